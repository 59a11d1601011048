"""Notes that radios transmit at the same time, where the device's groups already sum them."""

import re
from collections.abc import Sequence

from mpe_report.device.groups import among
from mpe_report.device.model import Groups, Mode
from mpe_report.reading.tables import families, labels, notes
from mpe_report.reading.tables.vocabulary import has, lowered, words

_BETWEEN = re.compile(r"(?i)[,，、+&/和与與及]|\b(?:and|with|or)\b")


def is_summed(sentence: str, declared: Groups, modes: Sequence[Mode]) -> bool:
    """Not if it may mean two bands or chains of one radio, or a radio that the device lacks."""
    said = lowered(sentence)
    if not has(said, "{at_once}") or notes.bears_on_exposure(words("{at_once}").sub("", said)):
        return False
    if has(said, "{all_radios}") and not (notes.has_scope(said) or _BETWEEN.search(said)):
        named = [{radio} for radio in {mode.radio for mode in modes}]
    else:
        named = [_radios_in(part, modes) for part in _BETWEEN.split(sentence) if part.strip()]
    radios = set[str]().union(*named)
    if len(named) < 2 or not all(named) or len(radios) < sum(map(len, named)):
        return False
    groups = among(declared, modes)
    return any(radios <= {own.radio for own in group if own.serials is None} for group in groups)


def _radios_in(text: str, modes: Sequence[Mode]) -> set[str]:
    """Those with a mode of its one technology, in its band if it names one."""
    named, bands = labels.families_in(text), labels.bands_in(text)
    spans = [span for band in bands for span in labels.spans_of(band)]
    if named[1:] or bands[1:] or not (named or spans):
        return set()
    return {
        mode.radio
        for mode in modes
        if not named or families.named_by([mode.name, mode.band.label, mode.radio]) in named
        if not spans or any(map(mode.band.span.overlaps, spans))
    }

"""Figures in notes and unknown columns, each given to the modes that it may raise."""

import contextlib
import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence

from mpe_report.device.gains import SPOT_REACH, Gains
from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.tolerance import parse_tolerance
from mpe_report.device.typed import Refusal, plain
from mpe_report.device.units import AGREEMENT, GAIN, POWER
from mpe_report.reading.origin import Unread
from mpe_report.reading.tables import labels
from mpe_report.reading.tables.cells import amount, power_in
from mpe_report.reading.tables.figures import Figures, total_mw
from mpe_report.reading.tables.notes import FIGURE_CLAIMS, POWER_CLAIMS, UNIT_CLAIMS
from mpe_report.reading.tables.surroundings import Remark
from mpe_report.reading.tables.terms import Terms
from mpe_report.reading.tables.vocabulary import has, lowered
from mpe_report.rules.physics import decibels, linear
from mpe_report.rules.spectrum import Span

# A cell's first number, and the first unit of power or gain after it.
_FIGURE = re.compile(r"(?i)(-?\d+(?:[.,]\d+)?).*?(?<![a-z])(db[imwd]c?|[mk]?w|watts?)\b")


def by_mode(
    remarks: Mapping[Figures, Sequence[Remark]], terms: Terms
) -> dict[Figures, list[Unread]]:
    holders: dict[Remark, list[Figures]] = {}
    for mode, own in remarks.items():
        for remark in (remark for remark in own if remark.claim.kind in FIGURE_CLAIMS):
            holders.setdefault(remark, []).append(mode)
    unread = {mode: list(_in_other_units(mode, own)) for mode, own in remarks.items()}
    for remark, modes in holders.items():
        claim = remark.claim
        if claim.kind in POWER_CLAIMS:
            is_repeated = any(_gives(mode, claim.amount) for mode in modes)
            modes = _highest(modes, is_repeated)
            is_tabled = remark.passage.is_figure or remark.column
            if is_tabled and not (is_repeated or _is_maximum(remark)):
                claim = claim._replace(kind="target")  # like those of the table that is read
        elif claim.kind == "array":
            modes = [mode for mode in modes if not mode.is_single]
        elif claim.kind == "gain":
            spans = {span for mode in modes for span in mode.spans if labels.bands_in(claim.scope)}
            if claim.amount <= highest_gain_dbi(modes, spans, terms):
                continue
        for mode in modes:
            found = Unread(claim.kind, claim.amount, remark.text, remark.column)
            unread[mode].append(found)
    return unread


def _in_other_units(mode: Figures, remarks: Sequence[Remark]) -> Iterator[Unread]:
    """A note may give the mode's figures another unit than they are read in."""
    for remark in remarks:
        claim = remark.claim
        if claim.kind not in UNIT_CLAIMS or remark.passage.is_figure:
            continue
        kind, keys = (GAIN, ("gain",)) if claim.kind == "gain-unit" else (POWER, POWER_KEYS)
        found = (_FIGURE.search(plain(cell.text)) for cell in mode.cells if cell.header.key in keys)
        figures = [(float(own[1].replace(",", ".")), own[2].lower()) for own in found if own]
        pairs = [
            (kind.convert(number, claim.unit), kind.convert(number, unit))
            for number, unit in figures
            if unit in kind.units
        ]
        if any(said == read for said, read in pairs):
            continue  # it is about that column
        if kind is POWER:
            pairs = [(decibels(said), decibels(read)) for said, read in pairs if said > 0 < read]
        if pairs:
            yield Unread(claim.kind, max(said - read for said, read in pairs), remark.text)


def _is_maximum(remark: Remark) -> bool:
    text = lowered(remark.passage.text)
    return remark.claim.kind == "eirp" or "±" in text or has(text, "{maximum}|limit|measured")


def _highest(modes: Sequence[Figures], is_repeated: bool) -> list[Figures]:
    """The highest of each band; or of all, where the power only repeats one of the table's."""
    bands: dict[object, list[Figures]] = {}
    for mode in modes:
        bands.setdefault(is_repeated or mode.spans, []).append(mode)
    return [max(own, key=total_mw) for own in bands.values()]


def _gives(mode: Figures, power_mw: float) -> bool:
    row = mode.by_key()
    with contextlib.suppress(Refusal):  # reported when the mode is made
        extras = [
            1,
            *(linear(parse_tolerance(str(cell.text))) for cell in row.get("tolerance", ())),
        ]
        cells = [cell for key in ("power", "eirp") for cell in row.get(key, ())]
        own = [
            total_mw(mode),
            *(p for c in cells for p in (amount(c, POWER), power_in(c).nominal_mw)),
        ]
        return any(
            1 / AGREEMENT <= p * extra / power_mw <= AGREEMENT for p in own for extra in extras
        )
    return False


def highest_gain_dbi(modes: Sequence[Figures], spans: Collection[Span], terms: Terms) -> float:
    """Of the radio: in those bands, or else in any."""
    values = terms.defaults.values
    names = {name for choice in values.get("antenna", ()) for name in choice}
    antennas = [
        own for name, own in terms.antennas.items() if name in names
    ] or terms.antennas.values()
    given: list[Gains] = list(values.get("gain") or (own.keys.gain for own in antennas if own))
    found = [
        gain.gain_dbi
        for gains in given
        for gain in gains
        if not (spans and gain.span) or any(map(gain.span.widened(SPOT_REACH).overlaps, spans))
    ]
    in_rows_dbi = highest_in_rows_dbi(modes)
    return max([*(gain_dbi + decibels(AGREEMENT) for gain_dbi in found), in_rows_dbi])


def highest_in_rows_dbi(modes: Sequence[Figures]) -> float:
    """With what rounding may have taken off it."""
    found = [-math.inf]
    for cell in (cell for mode in modes for cell in mode.cells if cell.header.key == "gain"):
        with contextlib.suppress(Refusal):  # reported when the mode is made
            found.append(decibels(amount(cell, GAIN) * AGREEMENT))
    return max(found)

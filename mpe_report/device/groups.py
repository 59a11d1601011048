"""The radios that transmit together, where a radio turns out to be several."""

from collections.abc import Iterable, Sequence

from mpe_report.device.model import Mode

Groups = tuple[tuple[str, ...], ...]


def with_parts(declared: Sequence[tuple[str, ...]], modes: Iterable[Mode]) -> Groups:
    """The parts of a radio transmit together, and each with whatever the whole did."""
    parts: dict[str, dict[str, None]] = {}
    for mode in modes:
        parts.setdefault(mode.declared_radio, {})[mode.radio] = None
    grouped = {radio for group in declared for radio in group}
    lone = [(radio,) for radio, own in parts.items() if len(own) > 1 and radio not in grouped]
    return tuple(
        tuple(part for radio in group for part in parts.get(radio, [radio]))
        for group in (*declared, *lone)
    )

"""The radios that transmit together, for the modes at hand."""

import re
from collections.abc import Iterable, Sequence

from mpe_report.device.bands import Band
from mpe_report.device.model import Groups, Mode, Partner


def selected(radio: str, chosen: Sequence[Mode], modes: Iterable[Mode]) -> Partner:
    """Some of a radio's modes, called by their bands where they are all that it has there."""
    serials = frozenset(mode.serial for mode in chosen)
    left = [mode for mode in modes if mode.serial not in serials]
    others, namesakes = {mode.band for mode in left}, {mode.name_in_band for mode in left}
    shared = {band for band in {m.band for m in chosen} if any(_takes_in(band, o) for o in others)}

    def name(mode: Mode) -> str:
        if mode.name_in_band in namesakes:  # as two ranges of n77 are
            return f"{mode.name_in_band}, {mode.band.span}"
        return mode.name_in_band if mode.band in shared else mode.band.label

    names = set(map(name, chosen))
    *short, last = sorted((own.removeprefix(f"{radio} ") for own in names), key=_by_number)
    joint = "; " if any("," in own for own in short) else ", "
    return Partner(
        radio, serials, f"{radio} ({' or '.join(filter(None, [joint.join(short), last]))})"
    )


def _takes_in(band: Band, other: Band) -> bool:
    """Would its name seem to cover the other?"""
    are_numbered = band.numbers and other.numbers
    return band.label == other.label or (not are_numbered and band.span.overlaps(other.span))


def _by_number(name: str) -> str:
    return re.sub(r"\d+", lambda number: number[0].zfill(9), name)


def among(declared: Groups, modes: Iterable[Mode]) -> Groups:
    """Without the partners that have none of these modes, as in another market.

    Where a radio is several, its parts transmit together, and each with whatever the whole did.
    """
    parts: dict[str, dict[str, list[Mode]]] = {}
    for mode in modes:
        parts.setdefault(mode.declared_radio, {}).setdefault(mode.radio, []).append(mode)

    def partners(partner: Partner) -> Iterable[Partner]:
        for part, own in parts.get(partner.radio, {}).items():
            if partner.serials is None:
                yield Partner(part)
            elif chosen := [mode for mode in own if mode.serial in partner.serials]:
                yield selected(part, chosen, own)

    whole = {partner.radio for group in declared for partner in group if partner.serials is None}
    lone = [(Partner(radio),) for radio in parts if radio not in whole]
    groups: dict[tuple[str, ...], tuple[Partner, ...]] = {}
    for group in (*declared, *lone):
        found = tuple(own for partner in group for own in partners(partner))
        if len(found) > 1:
            groups.setdefault(tuple(sorted(found)), found)
    return tuple(groups.values())

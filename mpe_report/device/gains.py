"""An antenna's gain as data sheets give it, and the gain that holds over one mode's band."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from mpe_report.device.bands import channels, parse_bands, written
from mpe_report.device.fields import single
from mpe_report.device.numerals import tidy
from mpe_report.device.typed import Refusal, each, plain, respelt
from mpe_report.device.units import GAIN
from mpe_report.rules.physics import DIPOLE_GAIN_DBI
from mpe_report.rules.spectrum import Span

# A gain at one frequency speaks for those within this share of it.
SPOT_REACH = 0.05
_PLAIN_DB = re.compile(r"(?i)(?<![a-z])db(?![a-z(]| ?\((?:i|d)\)| [id]\b)")


class GainRange(NamedTuple):
    span: Span | None  # None for every frequency
    gain_dbi: float
    in_db: bool = False  # written in plain dB, and so far taken for dBi
    stands_for: Span | None = None  # the Wi-Fi band that a key like `5 GHz` means
    is_circular: bool = False  # written in dBic, which counts as dBi

    @property
    def is_spot(self) -> bool:
        return bool(self.span and not self.span.is_range)


Gains = tuple[GainRange, ...]


class NoGain(Exception):
    def __init__(self, gap: Span) -> None:
        self.gap = gap


def parse_gain(text: str) -> GainRange:
    """
    >>> parse_gain("3 dBd").gain_dbi, parse_gain("3 dB").in_db
    (5.15, True)
    """
    spelt = plain(text)
    if not _PLAIN_DB.search(spelt) or not re.fullmatch(r"[^±]*\d ?(?i:db)[^\d]*", spelt):
        return GainRange(None, GAIN.parse(text), is_circular="dbic" in spelt.lower())
    return GainRange(None, GAIN.parse(respelt(text, with_reference(spelt, "dBi"))), in_db=True)


def with_reference(text: str, unit: str) -> str:
    return _PLAIN_DB.sub(unit, plain(text))


def read_gains(node: Any) -> Gains:
    read_gain = single(parse_gain)
    if not isinstance(node, dict):
        return (read_gain(node),)
    if not node:
        raise Refusal("no gain is given: write one figure, or one for each frequency range")
    keyed = zip(each(single(_spans), node), each(read_gain, node.values()), strict=True)
    return tuple(
        gain._replace(span=span, stands_for=stands_for)
        for spans, gain in keyed
        for span, stands_for in spans
    )


def _spans(text: str) -> list[tuple[Span, Span | None]]:
    spelt = re.sub(r"(?i)^([\d.,]+ ?G)$", r"\1Hz", plain(text))
    spans: list[tuple[Span, Span | None]] = []
    for one in parse_bands(text if spelt == plain(text) else respelt(text, spelt)):
        wifi = written.wifi_at(one.band.span) if one.whole else None
        spans.append((one.band.span, wifi.antenna_span if wifi else one.nickname))
    return spans


def referred_to(gains: Gains, unit: str | None) -> Gains:
    """With plain dB settled as `unit`."""
    extra_db = DIPOLE_GAIN_DBI if unit == "dBd" else 0.0
    return tuple(
        r._replace(gain_dbi=tidy(r.gain_dbi + extra_db), in_db=False) if r.in_db and unit else r
        for r in gains
    )


def touching(gains: Gains, span: Span) -> list[GainRange]:
    return [r for r in gains if any(s.overlaps(span) for s in _covered([r], span))]


def over(gains: Gains, span: Span, is_wifi: bool) -> list[GainRange]:
    """The gains that may apply somewhere in a band, or `NoGain` for a part that has none."""
    if not gains[0].span:
        return list(gains)
    found = touching(gains, span)
    spots = [r for r in gains if r.is_spot]
    # Among other spots, `2.4 GHz` and `5 GHz` are spots as well as bands.
    if not any(_reaches(r, span) for r in spots if not r.stands_for):
        spots = []

    def gaps(covered: Iterable[Span]) -> list[Span]:
        every = _gaps(covered, span) if found else [span]
        return [gap for gap in every if not (found and is_wifi and channels.is_unused_by_wifi(gap))]

    for gap in gaps(_covered(found, span)):
        if not all(any(_reaches(r, Span(mhz, mhz)) for r in spots) for mhz in gap):
            raise NoGain(gap)
    between = gaps(r.span or span for r in found)
    return found + [spot for gap in between for spot in _neighbours(spots, gap)]


def _covered(gains: Iterable[GainRange], everywhere: Span) -> Iterator[Span]:
    for gain in gains:
        yield from filter(None, (gain.span or everywhere, gain.stands_for))


def _gaps(covered: Iterable[Span], span: Span) -> list[Span]:
    gaps, reached_mhz = [], span.low_mhz
    for own in sorted(covered):
        if reached_mhz < min(own.low_mhz, span.high_mhz):
            gaps.append(Span(reached_mhz, min(own.low_mhz, span.high_mhz)))
        reached_mhz = max(reached_mhz, own.high_mhz)
    return [*gaps, Span(reached_mhz, span.high_mhz)] if reached_mhz < span.high_mhz else gaps


def _reaches(spot: GainRange, span: Span) -> bool:
    return bool(spot.span and span.widened(SPOT_REACH).overlaps(spot.span))


def _neighbours(spots: Sequence[GainRange], gap: Span) -> list[GainRange]:
    """The nearest on each side."""
    near = [(spot.span.low_mhz, spot) for spot in spots if spot.span and _reaches(spot, gap)]
    below_mhz = max((mhz for mhz, _ in near if mhz <= gap.low_mhz), default=None)
    above_mhz = min((mhz for mhz, _ in near if mhz >= gap.high_mhz), default=None)
    return [spot for mhz, spot in near if mhz in (below_mhz, above_mhz)]

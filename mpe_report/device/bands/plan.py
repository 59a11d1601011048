"""The bands of `bands.toml`, as values."""

import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from mpe_report.device.numerals import tidy
from mpe_report.rules import power_caps
from mpe_report.rules.power_caps import PowerCap
from mpe_report.rules.spectrum import Span


class Band(NamedTuple):
    span: Span
    name: str | None = None
    cap: PowerCap | None = None
    numbers: tuple[int, ...] = ()  # of the 3GPP bands that its name stands for

    @property
    def label(self) -> str:
        return self.name or str(self.span)

    def cap_in(self, span: Span) -> PowerCap | None:
        """Where only this part of it is used."""
        return power_caps.lowest(power_caps.in_range(number, span) for number in self.numbers)

    def cap_by_frequency(self, span: Span) -> PowerCap | None:
        return power_caps.lowest(power_caps.by_frequency(number, span) for number in self.numbers)


class Uplink(NamedTuple):
    span: Span
    systems: tuple[str, ...]


class Named(NamedTuple):
    band: Band
    respelt: str
    also: str
    has_other_bands: bool


class WifiBand(NamedTuple):
    band: Band
    nickname_mhz: float
    antenna_span: Span
    channels_mhz: dict[int, float]
    wide_mhz: dict[int, float]
    said_by: str


def _span(edges_mhz: list[float]) -> Span:
    return Span(float(edges_mhz[0]), float(edges_mhz[1]))


def _named(name: str, row: dict[str, Any]) -> Named:
    band = Band(_span(row["mhz"]), name)
    return Named(band, row.get("respelt", ""), row.get("also", ""), "has_other_bands" in row)


def _wifi(row: dict[str, Any]) -> WifiBand:
    def centres_mhz(lists: list[list[int]]) -> dict[int, float]:
        numbers = (n for first, last, step in lists for n in range(first, last + 1, step))
        return {n: float(row["except"].get(str(n), row["base"] + 5 * n)) for n in numbers}

    channels = centres_mhz(row["channels"]), centres_mhz(row["wide"])
    band = NAMED[row["name"]].band
    return WifiBand(band, row["nickname"], _span(row["antenna"]), *channels, row["said_by"])


_DATA = tomllib.loads(Path(__file__).with_name("bands.toml").read_text("utf-8"))
UPLINKS = {int(n): Uplink(_span(row), tuple(row[2:])) for n, row in _DATA["uplinks"].items()}
DOWNLINK_ONLY: list[int] = _DATA["cellular"]["downlink_only"]
ROMAN: dict[int, str] = {int(n): roman for n, roman in _DATA["cellular"]["roman"].items()}
NICKNAMES: dict[float, list[int]] = {int(mhz): bands for mhz, bands in _DATA["nicknames"].items()}
NAMED = {name: _named(name, row) for name, row in _DATA["named"].items()}
RESPELT: dict[str, list[int]] = _DATA["respelt"]
SYSTEMS: dict[str, str] = _DATA["systems"]
REMARKS: str = _DATA["words"]["remarks"]
WIFI = tuple(map(_wifi, _DATA["wifi"]))
WORLD_WIFI_2G4 = WIFI[0].band.span._replace(high_mhz=float(_DATA["wifi_world"]["top_2g4"]))
UWB = {
    int(channel): Span(*(tidy(mhz + side * _DATA["uwb"]["width"] / 2) for side in (-1, 1)))
    for channel, mhz in _DATA["uwb"]["centres"].items()
}


def cellular_band(system: str, number: int) -> Band:
    """
    >>> [cellular_band(system, 5).name for system in ("LTE", "NR", "WCDMA", "GSM")]
    ['LTE B5', 'n5', 'WCDMA V', 'GSM 850']
    """
    name = f"B{number}"
    if system == "LTE":
        name = f"LTE {name}"
    elif system == "NR":
        name = f"n{number}"
    elif system == "WCDMA":
        name = f"WCDMA {ROMAN[number]}"
    elif system == "GSM":
        name = f"GSM {next(mhz for mhz, bands in NICKNAMES.items() if number in bands)}"
    return Band(UPLINKS[number].span, name, power_caps.BY_BAND.get(number), (number,))


def joined(bands: Iterable[Band], name: str | None) -> Band:
    """One band that covers them all, under the lowest of their caps."""
    bands = list(bands)
    span = Span(min(b.span.low_mhz for b in bands), max(b.span.high_mhz for b in bands))
    numbers = tuple(dict.fromkeys(number for band in bands for number in band.numbers))
    return Band(span, name, power_caps.lowest(band.cap for band in bands), numbers)

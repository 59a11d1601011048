"""Frequencies beside a name. They narrow its band, are its nickname, or leave a doubt."""

import re
from typing import NamedTuple

from mpe_report.device.bands import cellular, names, plan, ranges
from mpe_report.device.bands.plan import NAMED, NICKNAMES, WIFI, Band, WifiBand
from mpe_report.device.bands.systems import CELLULAR, Context, system_of
from mpe_report.device.typed import Refusal, plain
from mpe_report.rules.spectrum import Span

# A name may come with another range, as Zigbee does at 868 MHz, but not one this many times off.
_UNIT_SLIP = 5
# Labs round an uplink's edges outwards; an unlicensed band's vary by country.
_ROUNDING_MHZ, _BY_COUNTRY = 1.0, 0.05

_WIDEST_CHANNEL_MHZ = 100
_UNII_BAND = re.compile(r"(?i)5g ?b(and)? ?[1-4]")
# A bare number in a mode's name is more often a bandwidth or a count of slots.
_GIVES_BAND = re.compile(r"(?i)(band|(?<![a-z])[bn]|teb) ?\d|[4-9]\d\d|\d{4}|\b[iv]+\b")


class Written(NamedTuple):
    """A band as it was written."""

    band: Band  # the usual reading
    whole: Band | None = None  # the other one, where there is a doubt
    is_foreign: bool = False  # to its name; or else the doubt is that it is a nickname
    nickname: Span | None = None  # that gave way to its uplink
    is_name: bool = False  # with no frequencies beside it

    def meant(self, whole_band: bool | None) -> Band:
        return (whole_band and self.whole) or self.band


def wifi_nickname(frequencies: str) -> WifiBand | None:
    """
    >>> wifi_nickname("5 GHz").band.name, wifi_nickname("5000 MHz")
    ('Wi-Fi 5 GHz', None)
    """
    match = re.fullmatch(r"(?i)(2[.,]4|5|6) ?G(?:Hz)?", frequencies)
    mhz = float(match[1].replace(",", ".")) * 1000 if match else 0
    return wifi_at(Span(mhz, mhz))


def wifi_at(span: Span) -> WifiBand | None:
    return next((wifi for wifi in WIFI if span == (wifi.nickname_mhz,) * 2), None)


def is_nickname(frequency_mhz: float, band: Band) -> bool:
    if wifi := wifi_at(Span(frequency_mhz, frequency_mhz)):
        return wifi.band == band
    return names.is_cellular(band.label) and cellular.is_nickname(frequency_mhz, band.span)


def _nicknamed(wifi: WifiBand, system: str | None) -> Band:
    is_other = system in ("Bluetooth", "Zigbee") and wifi is WIFI[0]
    return NAMED[system].band if system and is_other else wifi.band


def alone(span: Span, frequencies: str, context: Context) -> Written:
    """Frequencies without a name, unless the mode's or the radio's is one."""
    system = system_of(context)
    if wifi := wifi_nickname(frequencies):
        return Written(Band(span), _nicknamed(wifi, system))
    own = _in_name(context) if context and (system is None or system in CELLULAR) else None
    band = Band(span, cap=own.cap_by_frequency(span) if own and own.span.overlaps(span) else None)
    if system not in CELLULAR:
        return Written(band)
    if not span.is_range and span.low_mhz in NICKNAMES:
        for name in [own.label] if own else [*context, system or ""]:
            if bands := names.read(f"{name} {span.low_mhz:g}", context):
                return Written(band, plan.joined(bands, None if bands[1:] else bands[0].name))
    return _against(Written(band), own)


def named(band: Band, text: str, context: Context) -> Written:
    """A name alone."""
    # `5G Band 1` is NR's n1, and what Wi-Fi reports call U-NII-1.
    if _UNII_BAND.fullmatch(text) and system_of(context) not in CELLULAR:
        return Written(band, WIFI[1].band, is_foreign=True)
    own = _in_name(context) if system_of(context) in CELLULAR else None
    return _against(Written(band, is_name=True), own)


def _in_name(context: Context) -> Band | None:
    """The cellular band that the nearest name starts with, as `LTE B12 QPSK 10 MHz` does."""
    words = plain(context[0][:200]).split()[:8]
    for name in (" ".join(words[:count]) for count in range(len(words), 0, -1)):
        if _GIVES_BAND.search(name) and (bands := cellular.read(name, system_of(context))):
            return plan.joined(bands, name)
    return None


def _against(written: Written, own: Band | None) -> Written:
    if own and not own.span.overlaps(written.band.span):
        return Written(written.band, own, is_foreign=True)
    return written


def beside(name: str, span: Span, frequencies: str, context: Context) -> tuple[Written, ...]:
    respelt, mhz = names.respelt_band(name), None if span.is_range else span.low_mhz
    if _UNII_BAND.fullmatch(name) and WIFI[1].band.span.overlaps(span):
        return (Written(Band(span, name)),)
    is_width = bool(mhz and mhz <= _WIDEST_CHANNEL_MHZ)
    if is_width and (uplinks := cellular.read(f"{name} ({frequencies})", system_of(context))):
        return tuple(Written(uplink, nickname=span) for uplink in uplinks)
    if mhz in NICKNAMES and (uplinks := cellular.read(f"{name} {mhz:g}", system_of(context))):
        own = names.read(name, context) or uplinks
        if len(own) == len(uplinks):  # or else it names a band of its own
            return tuple(Written(uplink, nickname=span) for uplink in own)
    if respelt and _is_far(span, respelt.span):
        raise Refusal(f"{span} is far from {respelt.name}, {respelt.span}: check the unit")
    band, wifi = Band(span, respelt.name if respelt else name), wifi_nickname(frequencies)
    bands = _named(name, span, context)
    if not bands:
        system = system_of([name, *context])
        is_meant = wifi and system in ("Wi-Fi", "Bluetooth", "Zigbee")
        return (Written(band, _nicknamed(wifi, system) if wifi and is_meant else None),)

    whole = plan.joined(bands, band.name)
    is_cellular = names.is_cellular(name, context)
    if is_cellular:
        if whole.span.overlaps(span):
            band = band._replace(cap=whole.cap_in(span), numbers=whole.numbers)
        uplink = Span(whole.span.low_mhz - _ROUNDING_MHZ, whole.span.high_mhz + _ROUNDING_MHZ)
        fits = uplink.covers(span) and all(own.span.overlaps(span) for own in bands)
    else:
        is_anywhere = band.name in NAMED and NAMED[band.name].has_other_bands
        fits = is_anywhere or whole.span.widened(_BY_COUNTRY).overlaps(span)
    is_round = mhz and (wifi or f"{mhz:g}" in name or (is_cellular and mhz % 100 == 0))
    if not fits or (is_round and whole.span.is_range):
        return (Written(band, whole, is_foreign=not fits),)
    return (Written(band),)


def _is_far(one: Span, other: Span) -> bool:
    return not 1 / _UNIT_SLIP < one.low_mhz / other.low_mhz < _UNIT_SLIP


def _named(name: str, span: Span, context: Context) -> tuple[Band, ...]:
    """Beside its frequencies any name will do, so one that cannot be read is only a label."""
    try:
        # In `2437 MHz (20 MHz)` the band stands first, and in `900 MHz (902-928 MHz)` last.
        if match := ranges.with_unit(name):
            own = ranges.span_of(match, name)
            is_band = own.is_range or (_is_far(own, span) and not span.is_range)
            return (Band(own),) if is_band else ()
        return names.read(name, context)
    except Refusal:
        return ()

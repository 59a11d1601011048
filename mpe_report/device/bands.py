"""Bands: a frequency, a range or a name."""

import re
from typing import NamedTuple

from mpe_report.device.numerals import NUMBER
from mpe_report.device.typed import Refusal, nearest, plain, quote, squash, warn
from mpe_report.device.units import FREQUENCY, unit_key
from mpe_report.rules import power_caps as caps
from mpe_report.rules.spectrum import Span


class Band(NamedTuple):
    span: Span
    name: str | None = None
    cap: caps.PowerCap | None = None

    @property
    def label(self) -> str:
        return self.name or str(self.span)


# Uplinks by 3GPP band number, in MHz. Bands without a cap are not US bands.
UPLINKS: dict[int, tuple[float, float, caps.PowerCap | None]] = {
    1: (1920, 1980, None),
    2: (1850, 1910, caps.PCS),
    3: (1710, 1785, None),
    4: (1710, 1755, caps.AWS),
    5: (824, 849, caps.CELLULAR),
    7: (2500, 2570, caps.BRS),
    8: (880, 915, None),
    12: (699, 716, caps.LOWER_700),
    13: (777, 787, caps.UPPER_700),
    14: (788, 798, caps.PUBLIC_SAFETY_700),
    17: (704, 716, caps.LOWER_700),
    20: (832, 862, None),
    25: (1850, 1915, caps.PCS),
    26: (814, 849, caps.CELLULAR),
    28: (703, 748, None),
    30: (2305, 2315, caps.WCS),
    38: (2570, 2620, caps.BRS),
    41: (2496, 2690, caps.BRS),
    48: (3550, 3700, caps.CBRS),
    66: (1710, 1780, caps.AWS),
    70: (1695, 1710, caps.AWS),
    71: (663, 698, caps.LOWER_700),
    77: (3300, 4200, caps.C_BAND),
    78: (3300, 3800, caps.C_BAND),
    85: (698, 716, caps.LOWER_700),
}
_NR_ONLY = (77, 78)
_WCDMA = {1: "I", 2: "II", 4: "IV", 5: "V", 8: "VIII"}
_GSM = {850: 5, 900: 8, 1800: 3, 1900: 2}
_WIFI = "(?:wifi|wlan)"
# A name, its range, and a pattern for its other spellings once squashed.
_UNLICENSED = (
    ("ISM 915", 902, 928, r"ism9(?:00|02|15)(?:mhz)?|9(?:00|15)(?:mhz)?ism"),
    ("ISM 2.4 GHz", 2400, 2483.5, r"ism(?:2\.4(?:g|ghz)?|2400(?:mhz)?)|2\.4g(?:hz)?ism"),
    ("Bluetooth", 2402, 2480, r"(?:bt|bluetooth)(?:classic|br|edr|br[/+]edr)?"),
    ("Bluetooth LE", 2402, 2480, r"ble|btle|bluetoothlowenergy"),
    ("Zigbee", 2405, 2480, r"zigbee2\.4g(?:hz)?"),
    ("Wi-Fi 2.4 GHz", 2412, 2462, rf"{_WIFI}2\.4(?:g|ghz)?|2\.4g(?:hz)?{_WIFI}"),
    ("Wi-Fi 5 GHz", 5150, 5895, rf"{_WIFI}5g(?:hz)?|5g(?:hz)?{_WIFI}"),
    ("Wi-Fi 6 GHz", 5925, 7125, rf"{_WIFI}6g(?:hz)?|6g(?:hz)?{_WIFI}"),
    ("U-NII-1", 5150, 5250, ""),
    ("U-NII-2A", 5250, 5350, ""),
    ("U-NII-2C", 5470, 5725, r"unii2e(?:xt|xtended)?"),
    ("U-NII-3", 5725, 5850, ""),
    ("U-NII-4", 5850, 5895, ""),
    ("U-NII-5", 5925, 6425, ""),
    ("U-NII-6", 6425, 6525, ""),
    ("U-NII-7", 6525, 6875, ""),
    ("U-NII-8", 6875, 7125, ""),
    ("NFC", 13.56, 13.56, ""),
)


def _cellular(name: str, number: int) -> Band:
    low_mhz, high_mhz, cap = UPLINKS[number]
    return Band(Span(float(low_mhz), float(high_mhz)), name, cap)


_ALL = (
    *(_cellular(f"LTE B{number}", number) for number in UPLINKS if number not in _NR_ONLY),
    *(_cellular(f"n{number}", number) for number in UPLINKS),
    *(_cellular(f"WCDMA {roman}", number) for number, roman in _WCDMA.items()),
    *(_cellular(f"GSM {mhz}", number) for mhz, number in _GSM.items()),
    *(Band(Span(float(low), float(high)), name) for name, low, high, _ in _UNLICENSED),
)
NAMED = {squash(band.label): band for band in _ALL}


def _usual_form(form: str) -> str:
    """A squashed name, respelt as the key that `NAMED` would have."""
    duplex, band = "(?:fdd|tdd)?", "(?:band|b)?"
    lte = "(?:4g)?(?:lte|eutra|ltem|(?:lte)?catm1?|nbiot)"
    if match := re.fullmatch(rf"{duplex}{lte}{duplex}{band}0?(\d+)", form):
        return f"lteb{match[1]}"
    # Wi-Fi reports call the U-NII bands "Band 1" to "Band 8", so those need their system.
    if match := re.fullmatch(r"(?:band|b)(\d\d)", form):
        return f"lteb{match[1]}"
    if match := re.fullmatch(rf"(?:5g(?:nr)?|nr)(?:fr1)?{band}n?(\d+)", form):
        return f"n{match[1]}"
    if match := re.fullmatch(rf"(?:wcdma|umts|hspa\+?){duplex}{band}(\d|[iv]+)", form):
        return "wcdma" + (_WCDMA.get(int(match[1]), "") if match[1].isdigit() else match[1]).lower()
    if match := re.fullmatch(r"(?:wcdma|umts)(850|900|1900)(?:mhz)?", form):
        return "wcdma" + _WCDMA[_GSM[int(match[1])]].lower()
    if match := re.fullmatch(r"(?:e?gsm|e?gprs|edge|pcs|dcs)(\d+)(?:mhz)?", form):
        return f"gsm{match[1]}"
    others = (squash(name) for name, _, _, pattern in _UNLICENSED if re.fullmatch(pattern, form))
    return next(others, form.replace("uniiband", "unii"))


def named_band(text: str) -> Band | None:
    form = squash(text)
    return NAMED.get(form) or (NAMED.get(_usual_form(form)) if form else None)


# A name may come with another range, as Zigbee does at 868 MHz, but not one this many times off.
_UNIT_SLIP = 5
_WORD = r"[A-Za-z]+"
RANGE = re.compile(
    rf"({NUMBER}) ?({_WORD})??(?: ?(?:-+|~|to) ?({NUMBER}) ?({_WORD})?)?", re.IGNORECASE
)


def _span(match: re.Match[str], text: str) -> Span:
    def edge(token: str, unit: str) -> float:
        # Whatever the file's style, `2,412 MHz` is too likely a microwave band to read as 2.412.
        in_mhz = unit_key(unit).startswith("m")
        return FREQUENCY.read(token, unit, text, lambda fraction: in_mhz and fraction < 10)

    low, low_unit, high, high_unit = match.groups("")
    span = Span(edge(low, low_unit or high_unit), edge(high or low, high_unit or low_unit))
    if span.low_mhz > span.high_mhz:
        raise Refusal(f"{quote(text)} runs downwards: write the lower frequency first")
    return span


def parse_frequency(text: str) -> float:
    match = RANGE.fullmatch(plain(text))
    if not match:
        FREQUENCY.refuse(text)
    if match[3]:
        raise Refusal(f"{quote(text)} is a range: write it under `band`")
    return _span(match, text).low_mhz


def parse_band(text: str) -> Band:
    """A frequency, a range, a name, or a name with its range in brackets.

    >>> parse_band("2.412GHz ~ 2.462GHz").label, parse_band("LTE Band 12").span
    ('2412-2462 MHz', Span(low_mhz=699.0, high_mhz=716.0))
    """
    if band := named_band(text):
        return band
    spelt = plain(text).replace("...", "~")
    if match := RANGE.fullmatch(spelt):
        span = _span(match, text)
        if re.fullmatch(r"(?i)(2[.,]4|5|6) ?GHz", spelt):
            message = (
                f"{quote(text)} is read as the one frequency {span}; for a band, give its range"
            )
            warn(text, "band-nickname", message)
        return Band(span)
    both = re.fullmatch(r"(.+?) ?(?:\((.+)\)|: (.+))", spelt)
    name, frequencies = (both[1], both[2] or both[3]) if both else ("", "")
    if is_range(name) and not is_range(frequencies):
        name, frequencies = frequencies, name
    if match := RANGE.fullmatch(frequencies):
        span = _span(match, text)
        band = named_band(name) or Band(span, name)
        if band.cap and not band.span.covers(span):
            raise Refusal(f"{span} is not within the uplink of {band.name}, {band.span}")
        if not 1 / _UNIT_SLIP < span.low_mhz / band.span.low_mhz < _UNIT_SLIP:
            raise Refusal(f"{span} is far from {band.name}, {band.span}: check the unit")
        return band._replace(span=span)
    raise Refusal(f"{quote(text)} is not a band that we know: {_advice(text)}")


def _advice(text: str) -> str:
    by_range = "give its range in MHz"
    if number := re.fullmatch(r"(?:band|b)([1-8])", squash(text)):
        return f"say whose it is, like `LTE B{number[1]}`, or {by_range}"
    meant = nearest(text, (band.label for band in _ALL))
    # A band with another number is another band, however alike the names are.
    if meant and re.findall(r"\d+", text) not in ([], re.findall(r"\d+", meant)):
        return f"{by_range}; the nearest name, {quote(meant)}, is another band"
    return f"did you mean `{meant}`? Otherwise {by_range}" if meant else by_range


def is_range(text: str) -> bool:
    match = RANGE.fullmatch(plain(text))
    return bool(match and match[3])

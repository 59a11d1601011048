"""Wi-Fi and UWB channels."""

import re

from mpe_report.device.bands.plan import UWB, WIFI, Band, WifiBand
from mpe_report.device.bands.systems import Context, system_of
from mpe_report.device.typed import Refusal, listed, plain, quote
from mpe_report.rules.spectrum import Span

_CHANNEL = r"(?<![a-z])(?:ch|chan|channel)s?\.? ?#?"
_CHANNELS = re.compile(
    rf"(?P<before>.*?)[ ,(:-]*{_CHANNEL}(?P<first>\d+)"
    rf"(?: ?(?:-|~|to) ?(?:{_CHANNEL})?(?P<last>\d+))?\)?"
)
# All that may stand before a channel. Anything else may be a band that would be lost.
_BEFORE = re.compile(
    r"(?:wi-? ?fi(?: ?[4-7]e?(?![.\d]| ?g))?|wlan"
    r"|(?:ieee ?)?(?:802\.)?11 ?[a-z]{1,2}(?:/[a-z]{1,2})*"
    r"|[256](?:\.\d)? ?g(?:hz)?|u-?nii[ -]?\d[ac]?|(?:v?ht|he|eht)\d+|uwb|[ ()_-])*"
)
_BONDED_AT_6_GHZ = r"11 ?(ax|be)|\b(he|eht)\d|wi-? ?fi ?[67]"
# From here up, a gap between channels is one that Wi-Fi leaves alone.
_GAPPED = Span(WIFI[1].band.span.low_mhz, WIFI[2].band.span.high_mhz)
_CENTRES_MHZ = frozenset(mhz for wifi in WIFI[1:] for mhz in wifi.channels_mhz.values())


def read(spelt: str, context: Context) -> Band | None:
    match = _CHANNELS.fullmatch(spelt.lower())
    if not match or not _BEFORE.fullmatch(match["before"]):
        return None
    numbers = int(match["first"]), int(match["last"] or match["first"])
    context = (match["before"], *context)
    system = system_of(context) or ("Wi-Fi" if match["before"] else None)
    if numbers[0] > numbers[1] or system not in ("UWB", "Wi-Fi"):
        return None
    if system == "Wi-Fi":
        return Band(_wifi_span(spelt, numbers, context), spelt)
    if not UWB.keys() >= set(numbers):
        known = ", ".join(map(str, UWB))
        raise Refusal(f"{quote(spelt)} is not among UWB channels {known}: give its range in MHz")
    return Band(Span(UWB[numbers[0]].low_mhz, UWB[numbers[1]].high_mhz), spelt)


def _wifi_span(spelt: str, numbers: tuple[int, int], context: Context) -> Span:
    texts = [plain(text[:200]).lower() for text in context]
    # A Wi-Fi 6E radio has all three bands, so only the channel's own `6E` says which.
    texts[1:] = [text.replace("6e", "6") for text in texts[1:]]
    said = ([wifi for wifi in WIFI if re.search(wifi.said_by, text)] for text in texts)
    possible = next(filter(None, said), list(WIFI))

    def centres_mhz(wifi: WifiBand) -> dict[int, float]:
        return wifi.channels_mhz | wifi.wide_mhz

    found = [wifi for wifi in possible if centres_mhz(wifi).keys() >= set(numbers)]
    if not any(re.search(_BONDED_AT_6_GHZ, text) for text in texts):
        found = [wifi for wifi in found if wifi.channels_mhz.keys() >= set(numbers)] or found
    if not found:
        owner = possible[0].band.name if len(possible) == 1 else "Wi-Fi"
        raise Refusal(f"{quote(spelt)} is not a channel of {owner}: give its frequency in MHz")
    if len(found) > 1:
        channels = "-".join(map(str, dict.fromkeys(numbers)))
        names = listed(f"{wifi.band.name} channel {channels}" for wifi in found)
        raise Refusal(f"{quote(spelt)} is in more than one band: write {names}")
    return Span(*sorted(centres_mhz(found[0])[number] for number in numbers))


def is_wifi(band: Band, context: Context) -> bool:
    """By its names or, without any, by running from one channel to another."""
    system = system_of([band.name or "", *context])
    if system or re.search("[A-Za-z]{4}", band.name or ""):
        return system == "Wi-Fi"
    return _CENTRES_MHZ.issuperset(band.span)


def is_unused_by_wifi(gap: Span) -> bool:
    """
    >>> is_unused_by_wifi(Span(5350, 5470)), is_unused_by_wifi(Span(5250, 5470))
    (True, False)
    """
    has_channel = any(gap.low_mhz < mhz < gap.high_mhz for mhz in _CENTRES_MHZ)
    return _GAPPED.covers(gap) and not has_channel

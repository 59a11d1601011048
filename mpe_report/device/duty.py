"""Duty cycles: a share, a product of factors, an on-time in a period, or decibels."""

import math
import re
from typing import NamedTuple

from mpe_report.device.numerals import NUMBER, SIGNED, digits, tidy
from mpe_report.device.typed import Refusal, plain, quote
from mpe_report.device.units import AGREEMENT, TIME, figures_of, unit_key
from mpe_report.rules.base import AVERAGING_MIN
from mpe_report.rules.physics import linear

GSM_SLOTS = 8
# The slots of a frame. With its idle frames, labs also count GSM's as 8.3.
_SLOTS = {"GSM": (GSM_SLOTS, 8.3), "DECT": (24,)}
_LEAST = 1e-9
_MOST_CORRECTION_DB = 30
_WINDOW_S = AVERAGING_MIN * 60
_TIMES = re.compile(
    rf"(?P<on>{NUMBER}) ?(?P<on_unit>[a-z]+)?? ?(?:on\b)?,? ?"
    r"(?P<joint>[/:]|\b(?:in every|out of|in|of|every|per)\b)? ?"
    rf"(?P<period>{NUMBER})? ?(?P<unit>[a-z]+)(?: period| (?P<off>off))?"
)


class Duty(NamedTuple):
    share: float = 1.0
    # Where it was written in dB, the share if that is 20·log.
    field_share: float | None = None
    # Where a long period makes it higher, the share in the busiest averaging time.
    window_share: float | None = None
    correction_db: float = 0.0  # a positive figure, which is added to a measured power


def is_whole_slots(share: float, system: str | None) -> bool:
    """
    >>> is_whole_slots(0.25, "GSM"), is_whole_slots(0.3, "GSM"), is_whole_slots(0.5, "LTE")
    (True, False, False)
    """
    counts = (share * slots for slots in _SLOTS.get(system or "", ()))
    return share < 1 and any(math.isclose(count, round(count), rel_tol=0.01) for count in counts)


def parse_duty(text: str) -> Duty:
    """
    >>> [parse_duty(text).share for text in ("1:2", "50% x 20%", "2.5 ms / 100 ms", "-10 dB")]
    [0.5, 0.1, 0.025, 0.1]
    """
    if re.fullmatch(r"(>=?|≥) ?9\d(\.\d+)? ?%", plain(text)):
        return Duty()
    spelt = re.sub(r"^(?:≤|<=?) ?", "", figures_of(text)).lower()
    twice = re.fullmatch(r"(.+?) ?(?:\((.+)\)|= ?(.+))", spelt)
    if not twice:
        return _duty(spelt, text)
    both = _duty(twice[1], text), _duty(twice[2] or twice[3], text)
    other, duty = sorted(both, key=lambda d: (d.field_share is None, d.window_share or 0, d.share))
    for share in filter(None, (other.share, other.field_share)):
        if 1 / AGREEMENT <= share / duty.share <= AGREEMENT:
            return duty
    # Wi-Fi reports print the correction beside the share that it makes up for.
    for correction, own in ((other, duty), (duty, other)):
        restored = linear(correction.correction_db) * own.share
        if correction.correction_db and math.isclose(restored, 1, rel_tol=AGREEMENT - 1):
            return own
    raise Refusal(f"the two duty cycles in {quote(text)} do not agree: keep the right one")


def _duty(spelt: str, text: str) -> Duty:
    if level := re.fullmatch(rf"({SIGNED}) ?db", spelt):
        level_db = float(digits(level[1], text, lambda number: abs(number) < 100))
        if -90 <= level_db < 0:
            return Duty(linear(level_db), field_share=linear(level_db / 2))
        if 0 <= level_db <= _MOST_CORRECTION_DB:
            return Duty(correction_db=level_db)
        raise _impossible(text)
    parts = re.split(r" ?[x×*·] ?", spelt)
    factors = [_factor(part, text, counts=len(parts) > 1) for part in parts]
    share = math.prod(share for share, _ in factors)
    share = tidy(share) if len(factors) > 1 else share
    if not _LEAST <= share <= 1:
        raise _impossible(text)
    # A count of bursts stands with the times, and a share of the time multiplies them.
    counts = math.prod(factor for factor, _ in factors if factor > 1)
    stretch = math.prod(
        _stretch(min(f * counts, 1), period_s) for f, period_s in factors if period_s
    )
    return Duty(share, window_share=min(tidy(share * stretch), 1) if stretch > AGREEMENT else None)


def _stretch(share: float, period_s: float) -> float:
    """How much higher the share is in the busiest averaging time.

    >>> round(_stretch(0.2, 300), 3), _stretch(0.01, 3600)
    (1.667, 10.0)
    """
    periods, rest_s = divmod(_WINDOW_S, period_s)
    on_s = share * period_s
    return (periods * on_s + min(on_s, rest_s)) / _WINDOW_S / share


def _factor(spelt: str, text: str, counts: bool) -> tuple[float, float]:
    """A share or, where `counts`, a number of bursts; and its period in seconds, if it has one."""
    match = re.fullmatch(rf"({SIGNED}) ?(?:(%|percent)|[/:] ?({NUMBER}))?", spelt)
    if not match:
        return _times(spelt, text)
    whole = float(digits(match[3], text, lambda _: True)) if match[3] else 100 if match[2] else 1
    part = float(digits(match[1], text, lambda number: number <= whole))
    if not match[2] and not match[3] and part > 1:
        if counts and part.is_integer():
            return part, 0
        if not counts and part <= 100:
            how = f"write `{match[1]}%`"
            if part < 10:  # where one part in so many is the larger share
                how += f" if it is a percentage, or `1/{match[1]}` if it means 1 in {match[1]}"
            raise Refusal(f"{quote(text)} has no unit: {how}")
    if not 0 < part <= whole:
        raise _impossible(text)
    return part / whole, 0


def _times(spelt: str, text: str) -> tuple[float, float]:
    match = _TIMES.fullmatch(spelt)
    if not match or unit_key(match["unit"]) not in TIME.units or _is_unclear(match):
        how = "give it in `%`, or as the on-time over the period, each with its unit"
        raise Refusal(f"cannot read {quote(text)} as a duty cycle: {how}")
    on_s = TIME.read(match["on"], match["on_unit"] or match["unit"], text)
    period_s = TIME.read(match["period"] or "1", match["unit"], text)
    period_s += on_s if match["off"] else 0
    if on_s > period_s:
        raise _impossible(text)
    return tidy(on_s / period_s), period_s


def _is_unclear(match: re.Match[str]) -> bool:
    return not (match["period"] or match["on_unit"]) or not (match["joint"] or match["off"])


def _impossible(text: str) -> Refusal:
    return Refusal(
        f"{quote(text)} is not a possible duty cycle: it must be above 0 and at most 100%"
    )

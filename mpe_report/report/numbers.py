"""Figures as they are printed. None stays None, so that an empty column can be left out."""

import math
import re
from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple

from mpe_report.rules.physics import decibels, linear
from mpe_report.rules.rounding import round_down, round_up, within
from mpe_report.rules.spectrum import Span

NBSP = "\u00a0"
_SMALLEST_PLAIN = 1e-6
_CM_PER_INCH = 2.54
_PER_CM = {"mm": 10, "cm": 1, "m": 0.01}


def optional(show: Callable[..., str]) -> Callable[..., Any]:
    @wraps(show)
    def show_or_not(value: float | None, *args: Any, **options: Any) -> str | None:
        return None if value is None else show(value, *args, **options)

    return show_or_not


def _decimals(value: float, decimals: int, significant: int) -> int:
    magnitude = int(f"{value:.{max(significant - 1, 0)}e}".partition("e")[2])
    return max(decimals, significant - 1 - magnitude) if value and significant else decimals


@optional
def fixed(value: float, decimals: int = 2, significant: int = 0) -> str:
    """With at least these decimals and these significant digits.

    >>> fixed(0.46659, 4, 2), fixed(0.0000314, 4, 2), fixed(-0.001), fixed(3.1e-9, 4, 2)
    ('0.4666', '0.000031', '0.00', '3.1E-09')
    """
    if significant and 0 < abs(value) < _SMALLEST_PLAIN:
        return f"{value:.{significant - 1}E}"
    return f"{value:z.{_decimals(value, decimals, significant)}f}".replace("-", "−")


@optional
def plain(value: float, significant: int = 8) -> str:
    """A figure that was typed, or a constant, without padding."""
    return re.sub(r"(?:(\.\d*[1-9])|\.)0*(?=E|$)", r"\1", fixed(value, 0, significant))


@optional
def db(value: float) -> str:
    return str(fixed(value, 2))


@optional
def dbm(power_mw: float) -> str:
    return str(db(decibels(power_mw)))


@optional
def db_down(value: float) -> str:
    return str(db(round_down(value, 2)))


@optional
def numeric(gain_db: float) -> str:
    return str(fixed(linear(gain_db), 0, 4))


@optional
def power(value: float, fine: bool = False) -> str:
    return str(fixed(value, 0, 5) if fine or value >= 100 else fixed(value, 2, 4))


@optional
def power_down(value: float) -> str:
    """A power that may be used, so never above the true one."""
    decimals = _decimals(value, 0, 4)
    return str(fixed(math.floor(value * 10**decimals) / 10**decimals, 0, 4))


class Pair(NamedTuple):
    value: str | None
    sign: str
    limit: str | None


def against(
    value: float | None,
    limit: float | None,
    decimals: int = 0,
    significant: int = 4,
    limit_digits: int = 4,
) -> Pair:
    """A value and its limit, with the digits that it takes to show which is the higher.

    >>> against(1.00002, 1, 4, 2)
    Pair(value='1.00002', sign='>', limit='1.0000')
    """
    if value is None or limit is None:
        return Pair(fixed(value, decimals, significant), "", fixed(limit, 0, limit_digits))
    passes = within(value, limit)
    for extra in range(14):
        places = _decimals(value, decimals + extra * bool(decimals), significant + extra)
        limit_places = _decimals(limit, 0, limit_digits + extra)
        if (round(value, places) <= round(limit, limit_places)) == passes:
            break
    shown = fixed(value, places, significant)
    return Pair(shown, "≤" if passes else ">", fixed(limit, limit_places))


def density(value: float | None, limit: float | None, fine: bool = False) -> Pair:
    return against(value, limit, 4, 4 if fine else 2)


@optional
def ratio(value: float) -> str:
    return against(value, 1, 4, 2).value or "" if value else "0"


@optional
def percent(share: float) -> str:
    return f"{against(share * 100, 100, 1, 2).value}%"


@optional
def mhz(frequency_mhz: float) -> str:
    """A limit that is lowest just under a boundary is judged there."""
    typed = round(frequency_mhz, 9)
    if math.nextafter(typed, 0) == frequency_mhz:
        return f"<{NBSP}{plain(typed)}"
    return str(plain(frequency_mhz, 10 if round(frequency_mhz, 6) == typed else 5))


def span(edges: Span) -> str:
    return "–".join(f"{edge:,.10g}" if edge >= 1e4 else mhz(edge) for edge in dict.fromkeys(edges))


def span_mhz(edges: Span) -> str:
    return f"{span(edges)}{NBSP}MHz"


@optional
def ghz(frequency_mhz: float, significant: int = 8) -> str:
    return str(plain(frequency_mhz / 1000, significant))


@optional
def length_in(distance_cm: float, unit: str) -> str:
    return str(plain(distance_cm * _PER_CM[unit]))


@optional
def power_in(power_mw: float, unit: str, fine: bool = False) -> str:
    return str(power(power_mw / 1000 if unit == "W" else power_mw, fine))


@optional
def watts(power_mw: float) -> str:
    """A cap, without padding."""
    return str(plain(power_mw / 1000, 4))


@optional
def duty(share: float) -> str:
    """In percent."""
    return str(plain(share * 100, 4))


@optional
def distance(distance_cm: float, unit: str = "") -> str:
    """A distance that was declared or stated, in this unit or the one that suits its size."""
    unit = unit or unit_of(distance_cm)
    return f"{length_in(distance_cm, unit)}{NBSP}{unit}"


def unit_of(distance_cm: float) -> str:
    return "mm" if distance_cm < 10 else "cm" if distance_cm < 100 else "m"


@optional
def reach(distance_cm: float, unit: str = "cm") -> str:
    """A minimum distance, rounded up.

    >>> reach(88.91), reach(247.7, "m"), reach(0.41, "m"), reach(0.004)
    ('89.0', '2.48', '0.005', '0.1')
    """
    if unit == "m":
        decimals = 3 if distance_cm < 50 else 2  # a whole centimetre is too coarse for less
        return str(fixed(round_up(distance_cm / 100, decimals), decimals))
    return str(fixed(round_up(distance_cm * _PER_CM[unit], 1), 1))


@optional
def reach_in(distance_cm: float, unit: str) -> str:
    return f"{reach(distance_cm, unit)}{NBSP}{unit}"


def imperial(distance_cm: float) -> str:
    inches = distance_cm / _CM_PER_INCH
    if inches > 120:
        return f"{plain(round_up(inches / 12, 1))}{NBSP}ft"
    return f"{plain(round_up(inches, 0 if inches > 4 else 1))}{NBSP}in"


FILTERS: dict[str, Callable[..., Any]] = {
    show.__name__: show
    for show in (
        *(fixed, plain, db, dbm, db_down, numeric, power, power_down, against, density),
        *(ratio, percent, mhz, span, distance, reach, imperial),
        *(ghz, length_in, reach_in, power_in, watts, duty),
    )
}

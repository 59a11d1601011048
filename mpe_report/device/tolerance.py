"""Tune-up tolerances, alone or after the figure that they belong to."""

import re

from mpe_report.device import hints
from mpe_report.device.numerals import NUMBER, SIGNED, digits
from mpe_report.device.typed import Refusal, listed, quote
from mpe_report.device.units import POWER, UNIT, Kind, figures_of, unit_key
from mpe_report.rules.physics import decibels

MOST_TOLERANCE_DB = 20.0
# Labs head both tolerances and maximum powers "Tolerance (dBm)". No tolerance is this wide.
WIDEST_TOLERANCE_DB = 6.0
_SPREAD = rf"(?P<sign>[±+-])? ?(?P<first>{NUMBER}) ?(?P<first_unit>{UNIT})??"
_SPREAD += rf"(?: ?[/,~]? ?(?P<other_sign>[+-]) ?(?P<other>{NUMBER}) ?(?P<other_unit>{UNIT})?)?"


def with_plus_minus(text: str) -> str:
    return re.sub(r"\+ ?/? ?-|- ?/ ?\+", "±", figures_of(text))


def _upper_end(spread: str, text: str) -> tuple[str, str]:
    """The number and unit of the upper end of `±1 dB`, `+1/-2 dB`, `-2/+1 dB` or `20%`."""
    match = re.fullmatch(_SPREAD, spread)
    signs = (match["sign"], match["other_sign"]) if match else None
    if not match or signs not in [(None, None), ("±", None), ("+", None), ("+", "-"), ("-", "+")]:
        how = "write its upper end after a `+`, with `dB` or `%`"
        if signs == ("-", None):
            mended = with_plus_minus(text).replace(spread, f"±{spread[1:]}", 1)
            how = f"it has no upper end; if it goes both ways, write {quote(mended)}"
        raise Refusal(f"cannot read the tolerance in {quote(text)}: {how}")
    upper, lower = ("other", "first") if match["sign"] == "-" else ("first", "other")
    return match[upper], match[f"{upper}_unit"] or match[f"{lower}_unit"] or ""


def _tolerance_db(token: str, unit: str, text: str) -> float:
    key = unit_key(unit)
    if not unit:
        spellings = listed(hints.with_unit(text, token, unit) for unit in ("dB", "%"))
        raise Refusal(f"in {quote(text)}, the tolerance has no unit: write {spellings}")
    if key not in ("db", "dbm", "dbw", "dbuv/m", "dbua/m", "%", "percent"):
        why = f"{quote(unit)} is not a unit of tolerance"
        raise Refusal(f"in {quote(text)}, {why}: give it in `dB` or `%`")

    def in_db(number: float) -> float:
        return number if key.startswith("db") else decibels(1 + number / 100)

    tolerance_db = in_db(float(digits(token, text, lambda number: number <= 100)))
    if tolerance_db > MOST_TOLERANCE_DB:
        raise Refusal(f"{quote(text)} has a tolerance above {MOST_TOLERANCE_DB:g} dB: check it")
    return tolerance_db


def parse_tolerance(text: str) -> float:
    """The upper end, in dB.

    >>> parse_tolerance("+1/-2 dB")
    1.0
    """
    return _tolerance_db(*_upper_end(with_plus_minus(text), text), text)


def with_tolerance(kind: Kind, spelt: str, text: str) -> tuple[float, float | None]:
    """A value and the tolerance after it; either may lend its unit to the other."""
    spelt = re.sub(r" ?\(([±+-][^()]*)\)", r" \1", spelt)
    match = re.fullmatch(rf"({SIGNED}) ?({UNIT})?(?:,? ?([±+-].*))?", spelt)
    if not match:
        kind.refuse(text)
    token, unit, spread = match[1], match[2] or "", match[3]
    if not spread:
        return kind.read(token, unit, text), None
    # `15 ± 1 dB dBm` arises where a table's header adds its unit to a cell.
    if not unit and (both := re.fullmatch(r"(.*(?:dB|%)) (\S+)", spread, re.IGNORECASE)):
        spread, unit = both.groups()
    upper, upper_unit = _upper_end(spread, text)
    if not unit and unit_key(upper_unit) in kind.units:
        unit = upper_unit
    value = kind.read(token, unit, text)
    upper_key = unit_key(upper_unit)
    if kind is POWER and upper_key in kind.units and not upper_key.startswith("db"):
        extra_mw = kind.read(upper, upper_unit, text) if re.search("[1-9]", upper) else 0
        return value, decibels(1 + extra_mw / value)
    if not upper_unit and unit_key(unit).startswith("db"):
        upper_unit = "dB"
    return value, _tolerance_db(upper, upper_unit, text)


def of_field_db(tolerance_db: float, text: str) -> float:
    """A percentage was read as one of a power. Of a field, it is twice as many decibels.

    >>> round(of_field_db(parse_tolerance("20%"), "20%"), 2), of_field_db(1.0, "1 dB")
    (1.58, 1.0)
    """
    return tolerance_db * (2 if re.search(r"(?i)%|percent", figures_of(text)) else 1)

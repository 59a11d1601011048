"""Powers, tolerances, field strengths, duty cycles and the other values of a mode."""

import re
from decimal import Decimal
from typing import NamedTuple

from mpe_report.device import hints
from mpe_report.device.numerals import NUMBER, SIGNED, digits
from mpe_report.device.typed import Refusal, listed, plain, quote
from mpe_report.device.units import (
    DISTANCE,
    FIELD,
    KINDS,
    POWER,
    UNIT,
    Kind,
    figures_of,
    unit_key,
)
from mpe_report.rules.physics import decibels, eirp_from_field_mw, field_v_m, linear

MOST_TOLERANCE_DB = 20.0
# What rounding can put between two spellings of one figure: 0.05 dB.
AGREEMENT = 1.012
_SPREAD = rf"(?P<sign>[±+-])? ?(?P<first>{NUMBER}) ?(?P<first_unit>{UNIT})??"
_SPREAD += rf"(?: ?[/,~]? ?(?P<other_sign>[+-]) ?(?P<other>{NUMBER}) ?(?P<other_unit>{UNIT})?)?"


class Power(NamedTuple):
    nominal_mw: float
    tolerance_db: float | None = None  # where the text carries one


class FieldStrength(NamedTuple):
    level_dbuv_m: float
    distance_cm: float
    tolerance_db: float | None = None

    @property
    def level_v_m(self) -> float:
        return field_v_m(self.level_dbuv_m)

    @property
    def as_eirp(self) -> Power:
        return Power(eirp_from_field_mw(self.level_dbuv_m, self.distance_cm), self.tolerance_db)


class Figure(NamedTuple):
    """A figure that someone printed, with the size of its last digit."""

    text: str
    number: float
    step: float
    unit: str
    kind: str | None


def _spelt(text: str) -> str:
    return re.sub(r"\+ ?/? ?-|- ?/ ?\+", "±", figures_of(text))


def _upper_end(spread: str, text: str) -> tuple[str, str]:
    """The number and unit of the upper end of `±1 dB`, `+1/-2 dB`, `-2/+1 dB` or `20%`."""
    match = re.fullmatch(_SPREAD, spread)
    signs = (match["sign"], match["other_sign"]) if match else None
    if not match or signs not in [(None, None), ("±", None), ("+", None), ("+", "-"), ("-", "+")]:
        how = "write its upper end after a `+`, with `dB` or `%`"
        if signs == ("-", None):
            mended = _spelt(text).replace(spread, f"±{spread[1:]}", 1)
            how = f"it has no upper end; if it goes both ways, write {quote(mended)}"
        raise Refusal(f"cannot read the tolerance in {quote(text)}: {how}")
    upper, lower = ("other", "first") if match["sign"] == "-" else ("first", "other")
    return match[upper], match[f"{upper}_unit"] or match[f"{lower}_unit"] or ""


def _tolerance_db(token: str, unit: str, text: str) -> float:
    key = unit_key(unit)
    if not unit:
        spellings = listed(hints.with_unit(text, token, unit) for unit in ("dB", "%"))
        raise Refusal(f"in {quote(text)}, the tolerance has no unit: write {spellings}")
    if key not in ("db", "dbm", "dbw", "dbuv/m", "%", "percent"):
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
    return _tolerance_db(*_upper_end(_spelt(text), text), text)


def _with_tolerance(kind: Kind, spelt: str, text: str) -> tuple[float, float | None]:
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


def parse_power(text: str) -> Power:
    """A power, with any tolerance in dB. Of a tune-up range, the upper end counts.

    >>> parse_power("100 mW +1/-2 dB")
    Power(nominal_mw=100.0, tolerance_db=1.0)
    """
    spelt = re.sub(r"^(?:≤|<=?) ?", "", _spelt(text))
    twice = re.fullmatch(r"(.*[A-Za-z]) ?\((\d.*[A-Za-z])\)", spelt)
    if not twice:
        return _power(spelt, text)
    powers = {part: _power(part, text) for part in twice.groups()}
    lower, higher = sorted(twice.groups(), key=lambda part: maximum_mw(powers[part]))
    if maximum_mw(powers[higher]) > maximum_mw(powers[lower]) * AGREEMENT:
        how = f"keep the right one; the higher is {quote(higher)}"
        raise Refusal(f"the two powers in {quote(text)} do not agree: {how}")
    return powers[higher]


def _power(spelt: str, text: str) -> Power:
    radiated = r"(?i) ?\(?\be\.?(i\.?)?r\.?p\b\.?\)?"
    if kind := re.search(radiated, spelt):
        line = f"{'eirp' if kind[1] else 'erp'}: {re.sub(radiated, '', plain(text)).strip()}"
        raise Refusal(f"the key says what a power is: write {quote(line)}")
    ends = re.fullmatch(rf"({SIGNED}) ?({UNIT})?? ?(?:~|-|to) ?({SIGNED}) ?({UNIT})?", spelt)
    if ends and (unit_key(ends[4]) in POWER.units if ends[4] else not ends[2]):
        low_mw = POWER.read(ends[1], ends[2] or ends[4] or "", text)
        high_mw = POWER.read(ends[3], ends[4], text)
        if high_mw < low_mw:
            how = "write the lower power first, or put `±` before a tolerance"
            raise Refusal(f"{quote(text)} runs downwards: {how}")
        return Power(high_mw, 0.0)
    return Power(*_with_tolerance(POWER, spelt, text))


def parse_field_strength(text: str) -> FieldStrength:
    match = re.fullmatch(
        r"(.+?),? ?(?:\(?(?:@|\bat\b)|\((?=\d)) ?(.+?)\)?", _spelt(text), re.IGNORECASE
    )
    if not match:
        mended = quote(f"{plain(text)} @ ... m")
        raise Refusal(f"{quote(text)} lacks the measuring distance: fill it in, as {mended}")
    level_dbuv_m, tolerance_db = _with_tolerance(FIELD, match[1], text)
    if re.fullmatch(NUMBER, match[2]):
        mended = quote(re.sub(r"(\)?)$", r" m\1", plain(text), count=1))
        raise Refusal(f"the measuring distance in {quote(text)} has no unit: write {mended}")
    distance_cm = DISTANCE.parse(match[2])
    if distance_cm < 1:
        raise Refusal(f"the measuring distance in {quote(text)} must be at least 1 cm")
    return FieldStrength(level_dbuv_m, distance_cm, tolerance_db)


def parse_distance(text: str) -> float:
    distance_cm = DISTANCE.parse(text, prefix="(?:(?:≥|>=?) ?)?")
    if 0 < distance_cm < 0.001:
        raise Refusal(f"{quote(text)} is too small to mean anything: write `0 mm` for contact")
    return distance_cm


def parse_duty_cycle(text: str) -> float:
    """A share of the time.

    >>> [parse_duty_cycle(text) for text in ("50%", "1/8", "1:2", "0.25")]
    [0.5, 0.125, 0.5, 0.25]
    """
    if re.fullmatch(r"(>=?|≥) ?9\d(\.\d+)? ?%", plain(text)):
        return 1.0
    match = re.fullmatch(rf"(?i)({SIGNED}) ?(?:(%|percent)|[/:] ?({NUMBER}))?", plain(text))
    if not match:
        raise Refusal(f"cannot read {quote(text)} as a duty cycle: give it in `%`")
    whole = float(digits(match[3], text, lambda _: True)) if match[3] else 100 if match[2] else 1
    part = float(digits(match[1], text, lambda number: number <= whole))
    if not match[2] and not match[3] and 1 < part <= 100:
        raise Refusal(f"{quote(text)} has no unit: write `{match[1]}%`")
    if not (whole and 1e-9 <= part / whole <= 1):
        raise Refusal(f"{quote(text)} is not a possible duty cycle: it is above 0, up to 100%")
    return part / whole


def parse_figure(text: str) -> Figure:
    match = re.fullmatch(rf"({SIGNED}) ?({UNIT})?", plain(text))
    unit = (match[2] or "") if match else ""
    kind = next((kind.name for kind in KINDS if unit_key(unit) in kind.units), None)
    if not match or (unit not in ("", "%") and not kind):
        raise Refusal(f"cannot read {quote(text)}: write the number and its unit as printed")
    printed = Decimal(digits(match[1], text, lambda _: True))
    if abs(printed.adjusted()) > 30:
        raise Refusal(f"{quote(text)} is not a possible figure")
    step = 10.0 ** int(printed.as_tuple().exponent)
    return Figure(plain(text), float(printed), step, unit, kind)


def maximum_mw(power: Power, tolerance_db: float = 0.0) -> float:
    """The tune-up maximum; `tolerance_db` serves where the power has none of its own."""
    own_db = power.tolerance_db
    return power.nominal_mw * linear(tolerance_db if own_db is None else own_db)

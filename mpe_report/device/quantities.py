"""Field strengths, measured fields, caps, distances, and figures that someone printed."""

import math
import re
from decimal import Decimal
from typing import NamedTuple

from mpe_report.device.numerals import NUMBER, SIGNED, digits
from mpe_report.device.powers import Power, maximum_mw, parse_power
from mpe_report.device.tolerance import of_field_db, with_plus_minus, with_tolerance
from mpe_report.device.typed import Refusal, plain, quote, respelt, squash
from mpe_report.device.units import DISTANCE, FIELD, UNIT, Kind, kind_of
from mpe_report.rules.fcc_aperture import LEAST_EFFICIENCY
from mpe_report.rules.physics import eirp_from_field_mw, field_v_m, linear
from mpe_report.rules.power_caps import PowerCap

NO_CAP = PowerCap(math.inf, "EIRP", "")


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


class FieldReading(NamedTuple):
    """E in V/m or H in A/m, as it was measured near the product."""

    value: float
    distance_cm: float
    tolerance_db: float | None = None

    @property
    def maximum(self) -> float:
        return self.value * linear((self.tolerance_db or 0) / 2)


class Figure(NamedTuple):
    """A figure that someone printed, with the size of its last digit."""

    text: str
    number: float
    step: float
    unit: str
    kind: str | None


def _at_distance(kind: Kind, text: str, unit: str) -> tuple[float, float, float | None]:
    """A figure, the distance that it was measured at, which is usually in `unit`, its tolerance."""
    match = re.fullmatch(
        r"(.+?),? ?(?:\(?(?:@|\bat\b)|\((?=\d)) ?(.+?)\)?", with_plus_minus(text), re.IGNORECASE
    )
    if not match:
        mended = quote(f"{plain(text)} @ ... {unit}")
        raise Refusal(f"{quote(text)} has no measuring distance: add it, like {mended}")
    value, tolerance_db = with_tolerance(kind, match[1], text)
    if re.fullmatch(NUMBER, match[2]):
        mended = quote(re.sub(r"(\)?)$", rf" {unit}\1", plain(text), count=1))
        raise Refusal(f"the measuring distance in {quote(text)} has no unit: write {mended}")
    return value, DISTANCE.parse(match[2]), tolerance_db


def parse_field_strength(text: str) -> FieldStrength:
    field = FieldStrength(*_at_distance(FIELD, text, "m"))
    if field.distance_cm < 1:
        raise Refusal(f"the measuring distance in {quote(text)} must be at least 1 cm")
    return field


def parse_reading(kind: Kind, text: str) -> FieldReading:
    """One that is below some figure counts as that figure."""
    value, distance_cm, tolerance_db = _at_distance(kind, respelt(text, text.lstrip("<≤= ")), "cm")
    return FieldReading(value, distance_cm, tolerance_db and of_field_db(tolerance_db, text))


def parse_cap(text: str) -> PowerCap:
    """
    >>> parse_cap("5 W e.r.p.")[:2]
    (5000.0, 'ERP')
    """
    if squash(text) in ("none", "nocap"):
        return NO_CAP
    kinds = re.compile(r"(?i) ?\(?(?<![a-z])e\.?(i\.?)?r\.?p\b\.?\)?:? ?")
    found = kinds.findall(plain(text))
    power = parse_power(respelt(text, kinds.sub(" ", plain(text)).strip()))
    if len(found) != 1:
        raise Refusal(f"{quote(text)} must say whether it is `ERP` or `EIRP`, after its unit")
    if power.per_mhz or power.tolerance_db or power.chains:
        raise Refusal(f"{quote(text)} is not one value: give the cap on the total power")
    return PowerCap(maximum_mw(power), "EIRP" if found[0] else "ERP", "")


def parse_distance(text: str) -> float:
    distance_cm = DISTANCE.parse(text, prefix="(?:(?:≥|>=?) ?)?")
    if 0 < distance_cm < 0.001:
        raise Refusal(f"{quote(text)} is too small: write `0 mm` for contact")
    return distance_cm


def parse_diameter(text: str) -> float:
    diameter_cm = DISTANCE.parse(text)
    if not 0.1 <= diameter_cm <= 20_000:
        raise Refusal(f"{quote(text)} is not a possible diameter: it must be from 1 mm to 200 m")
    return diameter_cm


def parse_efficiency(text: str) -> float:
    """
    >>> parse_efficiency("65 %"), parse_efficiency("0,65")
    (0.65, 0.65)
    """
    match = re.fullmatch(rf"({NUMBER}) ?(%?)", plain(text))
    share = (
        float(digits(match[1], text, lambda n: n <= 100)) / (100 if match[2] else 1) if match else 0
    )
    if not LEAST_EFFICIENCY <= share <= 1:
        how = f"give it in percent with the % sign, from {LEAST_EFFICIENCY:.0%} to 100%"
        raise Refusal(f"{quote(text)} is not a possible efficiency of a dish: {how}")
    return share


def kind_name(unit: str) -> str | None:
    """As a `Figure` holds it."""
    return kind.name if (kind := kind_of(unit)) else None


def parse_figure(text: str) -> Figure:
    match = re.fullmatch(rf"({SIGNED}) ?({UNIT})?", plain(text))
    unit = (match[2] or "") if match else ""
    kind = kind_name(unit)
    if not match or (unit not in ("", "%") and not kind):
        raise Refusal(f"cannot read {quote(text)}: write the number and its unit as printed")
    printed = Decimal(digits(match[1], text, lambda _: True))
    if abs(printed.adjusted()) > 30:
        raise Refusal(f"{quote(text)} is not a possible figure: check it")
    step = 10.0 ** int(printed.as_tuple().exponent)
    return Figure(plain(text), float(printed), step, unit, kind)

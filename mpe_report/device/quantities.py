"""Field strengths, distances, and figures that someone printed."""

import re
from decimal import Decimal
from typing import NamedTuple

from mpe_report.device.numerals import NUMBER, SIGNED, digits
from mpe_report.device.powers import Power
from mpe_report.device.tolerance import with_plus_minus, with_tolerance
from mpe_report.device.typed import Refusal, plain, quote
from mpe_report.device.units import DISTANCE, FIELD, KINDS, UNIT, unit_key
from mpe_report.rules.physics import eirp_from_field_mw, field_v_m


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


def parse_field_strength(text: str) -> FieldStrength:
    match = re.fullmatch(
        r"(.+?),? ?(?:\(?(?:@|\bat\b)|\((?=\d)) ?(.+?)\)?", with_plus_minus(text), re.IGNORECASE
    )
    if not match:
        mended = quote(f"{plain(text)} @ ... m")
        raise Refusal(f"{quote(text)} lacks the measuring distance: fill it in, as {mended}")
    level_dbuv_m, tolerance_db = with_tolerance(FIELD, match[1], text)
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

"""The right values of a reported figure, in the unit in which it was printed."""

import math

from mpe_report.device.units import (
    DENSITY,
    DISTANCE,
    E_FIELD,
    GAIN,
    H_FIELD,
    POWER,
    SAR,
    Kind,
    kind_of,
    unit_key,
)
from mpe_report.review.audit.case import Case
from mpe_report.rules import physics
from mpe_report.rules.base import Finding, Method
from mpe_report.rules.exemption import sar_limit_w_kg
from mpe_report.rules.physics import FREE_SPACE_OHMS, W_M2_PER_MW_CM2
from mpe_report.rules.rounding import round_half_up

LIMITS = ("limit", "threshold")
STEPS = ("power", "gain", "eirp", "erp")  # on the way to a result
FIELDS = {"e_field": E_FIELD, "h_field": H_FIELD}
RATIO_SCALES = {"": 1, "%": 100}
Values = tuple[Kind | None, list[float | None]]


def readings(case: Case, quantity: str, unit: str) -> list[float]:
    """The usual reading first. Empty where the case has no such figure in such a unit."""
    own = _readings(case, quantity, unit_key(unit))
    other = _readings(case.twin, quantity, unit_key(unit)) if case.twin and own else own
    return own if len(own) == len(other) and all(map(math.isclose, own, other)) else []


def density_mw_cm2(case: Case) -> float | None:
    source = case.radiating
    if not (source.eirp_mw and source.distance_cm):
        return None
    reflection = case.conditions.reflection
    return physics.power_density_mw_cm2(source.eirp_mw, source.distance_cm, reflection)


def field_of(kind: Kind, density_mw_cm2: float) -> float:
    """E or H of a plane wave.

    >>> round(field_of(E_FIELD, 1), 1), round(field_of(H_FIELD, 1), 3)
    (61.4, 0.163)
    """
    e_v_m = math.sqrt(FREE_SPACE_OHMS * W_M2_PER_MW_CM2 * density_mw_cm2)
    return e_v_m if kind is E_FIELD else e_v_m / FREE_SPACE_OHMS


def field_kind(unit: str) -> Kind | None:
    return next((kind for kind in FIELDS.values() if unit_key(unit) in kind.units), None)


def finding_for(case: Case, unit: str) -> Finding | None:
    """A figure in mW belongs to the exemption that an evaluated mode has alone."""
    finding = case.finding
    return finding and (finding.working.get("alone", finding) if unit in POWER.units else finding)


def _readings(case: Case, quantity: str, unit: str) -> list[float]:
    finding = finding_for(case, unit)
    if case.rule and not finding:
        return []
    if finding and case.source.measurement and finding.method == Method.MEASURED_FIELD:
        return _of_fields(finding, quantity, unit)
    if quantity == "ratio":
        ratios = ratios_of(case)
        if finding and "e_ratio" in finding.working:  # labs print E over its limit, too
            ratios += [math.sqrt(finding.working[name]) for name in ("e_ratio", "h_ratio")]
        return [RATIO_SCALES[unit] * ratio for ratio in ratios if unit in RATIO_SCALES]
    if quantity == "margin":
        return [-physics.decibels(ratio) for ratio in ratios_of(case) if ratio and unit == "db"]
    if not unit and quantity in FIELDS:
        unit = unit_key(FIELDS[quantity].usual[0])
    elif not unit and finding and quantity in ("power_density", "value", *LIMITS):
        unit = unit_key(finding.unit)
    kind, values = _step(case, quantity) if quantity in STEPS else _result(case, quantity, unit)
    known = [value for value in values if value is not None]
    if kind is None:
        return [] if unit else known
    return [kind.express(value, unit) for value in known] if unit in kind.units else []


def _of_fields(finding: Finding, quantity: str, unit: str) -> list[float]:
    """The unit says which field. Labs print a ratio squared or not, and for E or for H."""
    checks = [(kind, finding.working.get(name[0])) for name, kind in FIELDS.items()]
    if quantity == "ratio":
        shares = sorted((check.share for _, check in checks if check), reverse=True)
        scale = RATIO_SCALES.get(unit)
        return [scale * share**power for share in shares for power in (2, 1)] if scale else []
    unit = unit or unit_key(FIELDS[quantity].usual[0] if quantity in FIELDS else finding.unit)
    # A band may have a limit for heating and another for nerve stimulation.
    kinds = {"V/m": E_FIELD, "A/m": H_FIELD}
    checks += (
        (kinds[check.unit], check)
        for check in finding.working.get("checks", ())
        if check.level.is_stimulation
    )
    return [
        kind.express(check.limit if quantity in LIMITS else check.value, unit)
        for kind, check in checks
        if check and unit in kind.units
        if quantity in (*LIMITS, "value") or FIELDS.get(quantity) is kind
    ]


def _figures(finding: Finding) -> list[float]:
    """KDB 447498 v06 rounds in three places, and labs follow all, some or none of them."""
    variants = finding.working.get("variants", ())
    return [*variants, *(round_half_up(variant, 1) for variant in variants)]


def ratios_of(case: Case) -> list[float]:
    """Where a table sets S, E and H apart, a lab may work from any one of them."""
    finding = case.finding
    if not finding:
        density, limit = density_mw_cm2(case), case.printed_limit_mw_cm2
        return [density / limit] if density and limit else []
    ratios = [figure / finding.limit for figure in _figures(finding) if finding.limit]
    alone = [finding.working.get(name) for name in ("s_ratio", "e_ratio", "h_ratio")]
    return [ratio for ratio in [*ratios, finding.ratio, *alone] if ratio is not None]


def _step(case: Case, quantity: str) -> Values:
    """A power may be printed before its duty cycle, or after."""
    if quantity == "gain":
        return GAIN, [case.gain_dbi, case.directional_gain_dbi]
    power_mw = case.source.power_mw if quantity == "power" else case.source.eirp_mw
    if power_mw and quantity == "erp":
        power_mw = physics.erp_mw(power_mw)
    return POWER, [power_mw / case.duty_cycle, power_mw] if power_mw else []


def _result(case: Case, quantity: str, unit: str) -> Values:
    finding, source, density = finding_for(case, unit), case.source, density_mw_cm2(case)
    by_density = not finding or finding.method == Method.POWER_DENSITY
    if quantity == "min_distance":
        if finding and finding.min_distance_cm is None:
            return DISTANCE, []
        scaled = [source.distance_cm * math.sqrt(ratio) for ratio in ratios_of(case)]
        return DISTANCE, [finding.min_distance_cm if finding else None, *scaled]
    if quantity == "max_gain":
        if case.gain_dbi is None or (case.rule and not case.rule.is_limit):
            return GAIN, []
        alone = [case.gain_dbi - physics.decibels(ratio) for ratio in ratios_of(case) if ratio]
        return GAIN, [*alone, *case.other_gains_dbi] if alone else []
    if quantity == "estimated_sar":
        share = finding.share if finding and finding.share_basis == "estimated" else None
        return SAR, [share and share * sar_limit_w_kg(case.conditions)]
    if quantity == "power_density":
        return DENSITY, [density]
    kind = FIELDS.get(quantity) or field_kind(unit)
    if kind and (quantity in FIELDS or (quantity == "value" and by_density)):
        return kind, [density and field_of(kind, density)]
    if not finding:
        return DENSITY, [density] * (quantity == "value")
    if kind and quantity in LIMITS:
        return kind, [_field_limit(finding, kind)]
    return _compared(case, finding, quantity in LIMITS, unit in POWER.units)


def _field_limit(finding: Finding, kind: Kind) -> float | None:
    """Where the table sets none, that of a plane wave at the limit on S."""
    level = finding.working.get("level")
    if not (level and finding.limit):
        return None
    if law := level.e_v_m if kind is E_FIELD else level.h_a_m:
        return float(law.at(finding.frequency_mhz))
    return field_of(kind, DENSITY.convert(finding.limit, unit_key(finding.unit)))


def _compared(case: Case, finding: Finding, is_limit: bool, in_power_units: bool) -> Values:
    figure = finding.limit if is_limit else finding.value
    if not finding.unit:
        if in_power_units and is_limit:
            return POWER, [finding.threshold_mw]
        if in_power_units:
            return POWER, [case.source.power_mw, finding.working.get("whole_mw") or None]
        return None, [figure] if is_limit else [*_figures(finding)]
    unit = unit_key(finding.unit)
    kind = kind_of(unit)
    assert kind
    return kind, [] if figure is None else [kind.convert(figure, unit)]

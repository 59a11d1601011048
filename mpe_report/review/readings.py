"""The right values of a reported figure, in the unit in which it was printed."""

from typing import NamedTuple

from mpe_report.device.model import Reported
from mpe_report.device.units import (
    DENSITY,
    DISTANCE,
    E_FIELD,
    GAIN,
    H_FIELD,
    KINDS,
    POWER,
    Kind,
    unit_key,
)
from mpe_report.rules import physics
from mpe_report.rules.base import CannotJudge, Conditions, Finding, Method, Rule, Source
from mpe_report.rules.rounding import round_half_up

LIMITS = ("limit", "threshold")


class Case(NamedTuple):
    """One mode as its author may have calculated it."""

    rule: Rule
    conditions: Conditions
    source: Source
    gain_dbi: float | None
    other_gains_dbi: tuple[float, ...] = ()  # that a cap, or the other radios, allow


def readings(case: Case, reported: Reported) -> list[float]:
    """The usual reading first. Empty where the rule has no such figure in such a unit."""
    try:
        finding = case.rule.judge(case.source, case.conditions)
    except CannotJudge:
        return []
    quantity, figure = reported.quantity, reported.figure
    unit = unit_key(figure.unit)
    if case.source.measurement and finding.method == Method.MEASURED_FIELD:
        return _of_fields(finding, quantity, unit)
    if figure.kind == POWER.name:  # of the exemption that an evaluated mode has alone
        finding = finding.working.get("alone", finding)
    if quantity == "ratio":
        scale = {"": 1, "%": 100}.get(unit)
        return [scale * ratio for ratio in _ratios(finding)] if scale else []
    kind, values = _internal(case, finding, quantity, figure.kind == POWER.name)
    if not unit and quantity not in ("min_distance", "max_gain"):
        unit = unit_key(finding.unit)
    known = [value for value in values if value is not None]
    if kind is None:
        return [] if unit else known
    return [kind.express(value, unit) for value in known] if unit in kind.units else []


def _of_fields(finding: Finding, quantity: str, unit: str) -> list[float]:
    """The unit says which field. Labs print a ratio squared or not, and for E or for H."""
    checks = [(kind, finding.working.get(name)) for name, kind in (("e", E_FIELD), ("h", H_FIELD))]
    if quantity == "ratio":
        shares = sorted((check.share for _, check in checks if check), reverse=True)
        scale = {"": 1, "%": 100}.get(unit)
        return [scale * share**power for share in shares for power in (2, 1)] if scale else []
    unit = unit or unit_key(finding.unit)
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
        if check and unit in kind.units and quantity in (*LIMITS, "value")
    ]


def _figures(finding: Finding) -> list[float]:
    """KDB 447498 v06 rounds in three places, and labs follow all, some or none of them."""
    variants = finding.working.get("variants", ())
    return [*variants, *(round_half_up(variant, 1) for variant in variants)]


def _ratios(finding: Finding) -> list[float]:
    ratios = [figure / finding.limit for figure in _figures(finding) if finding.limit]
    return [ratio for ratio in [*ratios, finding.ratio] if ratio is not None]


def _internal(
    case: Case, finding: Finding, quantity: str, in_power_units: bool
) -> tuple[Kind | None, list[float | None]]:
    source = case.source
    if quantity == "min_distance":
        return DISTANCE, [finding.min_distance_cm]
    if quantity == "max_gain":
        if case.gain_dbi is None or not (finding.ratio and case.rule.is_limit):
            return GAIN, []
        return GAIN, [case.gain_dbi - physics.decibels(finding.ratio), *case.other_gains_dbi]
    if quantity == "power_density":
        if not (source.eirp_mw and source.distance_cm):
            return DENSITY, []
        reflection = case.conditions.reflection
        return DENSITY, [
            physics.power_density_mw_cm2(source.eirp_mw, source.distance_cm, reflection)
        ]
    figure = finding.limit if quantity in LIMITS else finding.value
    if not finding.unit:
        if in_power_units and quantity in LIMITS:
            return POWER, [finding.threshold_mw]
        if in_power_units:
            return POWER, [source.power_mw, finding.working.get("whole_mw") or None]
        return None, [figure] if quantity in LIMITS else [*_figures(finding)]
    unit = unit_key(finding.unit)
    kind = next(kind for kind in KINDS if unit in kind.units)
    return kind, [] if figure is None else [kind.convert(figure, unit)]

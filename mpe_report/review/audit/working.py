"""How a right figure is worked out, in one line that a lab can follow with a calculator."""

import re
from decimal import Decimal

from mpe_report.device.units import POWER, unit_key
from mpe_report.review.audit.case import Case
from mpe_report.review.audit.readings import LIMITS, STEPS, density_mw_cm2, field_kind, finding_for
from mpe_report.rules.base import Finding, Method, Tier
from mpe_report.rules.fcc_sar_exclusion import NEAREST_MM
from mpe_report.rules.physics import DIPOLE_GAIN_DBI, FREE_SPACE_OHMS, decibels, linear

TIER_NAMES = {Tier.GENERAL: "general population", Tier.OCCUPATIONAL: "occupational"}


def shown(value: float, unit: str = "", significant: int = 4) -> str:
    """
    >>> shown(0.000111534, "mW/cm2"), shown(99526.8), shown(-3.1426, "dBi"), shown(2.5, "%")
    ('0.0001115 mW/cm²', '99527', '-3.14 dBi', '2.5%')
    """
    if unit.lower().startswith("db"):
        text = f"{value:z.2f}"
    elif abs(value) >= 10**significant:
        text = f"{value:.0f}"
    else:
        text = f"{value:z.{significant}g}"
        text = f"{Decimal(text):f}" if abs(value) >= 1e-7 else text
    return f"{text}{' ' * (unit not in ('', '%'))}{unit.replace('m2', 'm²')}"


def with_unit(text: str, unit: str) -> str:
    """A figure as it was printed, with its column's unit where it has none.

    >>> with_unit("14 to 14.5", "GHz"), with_unit("2 W/m2", "W/m2"), with_unit("1e-3", "%")
    ('14 to 14.5 GHz', '2 W/m2', '1e-3%')
    """
    has_unit = re.search(r"(?i)[a-df-z%]", text.replace("to", "")) or unit in ("", "numeric")
    return text if has_unit else f"{text}{' ' * (unit != '%')}{unit}"


def working(case: Case, quantity: str, unit: str) -> str:
    """Up to the last equals sign."""
    finding, source = finding_for(case, unit_key(unit)), case.source
    if quantity in LIMITS and finding:
        return _limit(case, finding, unit)
    if source.measurement and quantity not in ("ratio", "margin"):
        return "The measured field"
    if quantity in STEPS:
        return _step(case, quantity, unit)
    kind = field_kind(unit)
    if kind or quantity in ("e_field", "h_field"):
        is_magnetic = quantity == "h_field" or "a/m" in unit.lower()
        field = f"√(30 × {_eirp(case, 'W')}) / {shown(source.distance_cm / 100, 'm')}"
        return f"H = {field} / {FREE_SPACE_OHMS:g} Ω" if is_magnetic else f"E = {field}"
    is_density = not finding or finding.method == Method.POWER_DENSITY
    if quantity == "power_density" or (quantity == "value" and is_density):
        return f"S = {_eirp(case)} / (4π × ({shown(source.distance_cm, 'cm')})²)"
    if quantity == "value" and finding:
        return _value(case, finding, unit)
    if quantity == "estimated_sar":
        return "The estimated SAR of KDB 447498 D01 v06, 4.3.2"
    value, limit = _compared(case)
    if quantity == "min_distance":
        return f"R = √({_eirp(case)} / (4π × {limit}))"
    if quantity == "max_gain":
        return f"{shown(case.gain_dbi or 0, 'dBi')} - 10 log({value} / {limit})"
    return f"-10 log({value} / {limit})" if quantity == "margin" else f"{value} / {limit}"


def _compared(case: Case) -> tuple[str, str]:
    """The value and the limit whose quotient is the ratio."""
    if not (finding := case.finding):
        figures = (density_mw_cm2(case), case.printed_limit_mw_cm2)
        return shown(figures[0] or 0, "mW/cm²"), shown(figures[1] or 0, "mW/cm²")
    limit = finding.working.get("ceiling", finding.limit)
    value, bound = shown(finding.value or 0, finding.unit), shown(limit or 0, finding.unit)
    return (f"({value}", f"{bound})²") if case.source.measurement else (value, bound)


def _eirp(case: Case, unit: str = "mW", is_result: bool = True) -> str:
    """As the product of what was printed."""
    source, scale = case.source, POWER.convert(1, unit.lower())
    has_gain = case.is_conducted and case.gain_dbi is not None
    power_mw = (source.power_mw if has_gain else source.eirp_mw) or 0
    text = shown(power_mw / case.duty_cycle / scale, unit)
    if has_gain:
        text += f" × {shown(linear(case.gain_dbi or 0))}"
        text += f" / {shown(linear(case.cable_loss_db))} (loss)" * bool(case.cable_loss_db)
    if is_result:
        text += f" × {shown(case.duty_cycle * 100, '%')}" * (case.duty_cycle != 1)
        text += f" × {case.conditions.reflection:g} (reflection)" * (
            case.conditions.reflection != 1
        )
    return text


def _step(case: Case, quantity: str, unit: str) -> str:
    gain = shown(case.gain_dbi or 0, "dBi")
    if quantity == "gain":
        return "The gain" if unit.lower() == "dbi" else gain
    peak_dbm = decibels((case.source.power_mw or 1) / case.duty_cycle)
    if quantity == "power":
        nominal = f"{shown(peak_dbm - case.tolerance_db, 'dBm')} + {shown(case.tolerance_db, 'dB')}"
        return nominal if case.tolerance_db else f"The conducted power, {shown(peak_dbm, 'dBm')}"
    text = shown(decibels((case.source.eirp_mw or 1) / case.duty_cycle), "dBm")
    if case.is_conducted:
        text = f"{shown(peak_dbm, 'dBm')} + {gain}".replace("+ -", "- ")
        text += f" - {shown(case.cable_loss_db, 'dB')}" * bool(case.cable_loss_db)
    return f"{quantity.upper()} = {text}" + f" - {DIPOLE_GAIN_DBI} dB" * (quantity == "erp")


def _value(case: Case, finding: Finding, unit: str) -> str:
    if finding.unit or unit:
        names = finding.compares
        return (
            f"The higher of {' and '.join(names)}" if names[1:] else "".join(names) or "The value"
        )
    distance_mm = max(case.source.distance_cm * 10, NEAREST_MM)
    power = shown(case.source.power_mw or 0, "mW")
    return f"({power} / {shown(distance_mm, 'mm')}) × √{shown(finding.frequency_mhz / 1000, '', 6)}"


def _limit(case: Case, finding: Finding, unit: str) -> str:
    assert case.rule
    parts = [case.rule.citation(case.conditions), TIER_NAMES[case.conditions.tier]]
    is_known = not case.twin or case.twin.source.span == case.source.span
    parts += [f"at {shown(finding.frequency_mhz, 'MHz', 6)}"] * is_known
    if finding.method == Method.EXEMPTION and case.rule.uses_distance:
        parts += [shown(case.source.distance_cm * 10, "mm")]
        parts += ["for a limb"] * case.conditions.extremity
    text, level = ", ".join(parts), finding.working.get("level")
    if not level:
        return f"{text}: the limit"
    laws = {"v/m": level.e_v_m, "a/m": level.h_a_m, unit_key(finding.unit): level.density}
    law = laws.get(unit_key(unit or finding.unit))
    return f"{text}: {law.text if law and law.varies else 'the limit'}"

"""Mistakes that filings are known to make, each as the calculation that it leads to."""

from collections.abc import Iterator

from mpe_report.device.model import PowerKind
from mpe_report.engine.assessment import Row
from mpe_report.review.readings import Case
from mpe_report.rules import RULES
from mpe_report.rules.physics import DIPOLE_GAIN_DBI, erp_mw, linear

TENFOLD = "a factor of ten"


def slips(case: Case, row: Row) -> Iterator[tuple[str, Case]]:
    source, budget = case.source, row.budget

    def scaled(radiated: float, conducted: float = 1) -> Case:
        eirp_mw = source.eirp_mw and source.eirp_mw * radiated
        power_mw = source.power_mw and source.power_mw * conducted
        return case._replace(source=source._replace(eirp_mw=eirp_mw, power_mw=power_mw))

    yield "ERP taken as EIRP", scaled(linear(-DIPOLE_GAIN_DBI))
    yield "EIRP taken as ERP", scaled(linear(DIPOLE_GAIN_DBI))
    without_tolerance = linear(-budget.tolerance_db)
    yield "tune-up tolerance left out", scaled(without_tolerance, without_tolerance)
    yield "duty cycle left out", scaled(1 / budget.duty_cycle, 1 / budget.duty_cycle)
    if (gain_dbi := budget.gain_dbi) is not None and row.mode.kind == PowerKind.CONDUCTED:
        yield "antenna gain left out", scaled(linear(-gain_dbi))
        yield "gain in dBi divided by 20, not by 10", scaled(linear(-gain_dbi / 2))
        yield "cable loss left out", scaled(linear(budget.cable_loss_db))
        if gain_dbi > 0:
            yield "gain in dBi used as the numeric gain", scaled(gain_dbi / linear(gain_dbi))
    elif gain_dbi is not None:
        yield "antenna gain added to a radiated power", scaled(linear(gain_dbi))
    if source.eirp_mw:
        for name, power_mw in (("ERP", erp_mw(source.eirp_mw)), ("EIRP", source.eirp_mw)):
            radiated = case._replace(source=source._replace(power_mw=power_mw))
            yield f"radiated power ({name}) used where conducted power governs", radiated
    free_space = case.conditions._replace(reflection=1)
    yield "reflection factor left out", case._replace(conditions=free_space)
    for tier in set(case.rule.tiers) - {case.conditions.tier}:
        other_tier = case._replace(conditions=case.conditions._replace(tier=tier))
        yield f"the wrong tier's limit ({tier})", other_tier
    for rule in RULES.values():
        if rule.is_limit and case.rule.is_limit and rule is not case.rule:
            yield f"the wrong country's limit ({rule.market})", case._replace(rule=rule)
    for factor in (10, 0.1):
        yield TENFOLD, scaled(factor, factor)

"""The `reported` figures of a device file."""

from collections.abc import Iterator, Sequence
from functools import partial

from mpe_report.device.groups import among
from mpe_report.device.model import PowerKind, Reported, ReportedSum
from mpe_report.device.typed import quote
from mpe_report.device.units import DENSITY, SAR
from mpe_report.engine.assessment import Assessment, Group, Row
from mpe_report.engine.module_gain import lower_gains_dbi
from mpe_report.engine.results import Results
from mpe_report.errors import InputError, Location, Problem
from mpe_report.review.audit import dishes
from mpe_report.review.audit.case import Case
from mpe_report.review.audit.dishes import StudyJudge
from mpe_report.review.audit.judging import Judge, by_route
from mpe_report.review.audit.outcome import Audit, AuditedRow, AuditFinding, Check, Subject
from mpe_report.review.audit.readings import LIMITS, RATIO_SCALES, STEPS, ratios_of, readings
from mpe_report.review.audit.slips import (
    DUTY_LEFT_OUT,
    LOSS_LEFT_OUT,
    REFLECTION_LEFT_OUT,
    TOLERANCE_LEFT_OUT,
    slips,
)
from mpe_report.review.audit.sums import Addend, check_sum
from mpe_report.review.audit.working import shown
from mpe_report.rules.aperture import CM_PER_M, efficiency_of, gain_dbi
from mpe_report.rules.exemption import sar_limit_w_kg
from mpe_report.rules.fcc_aperture import EFFICIENCY_PLAY
from mpe_report.rules.physics import decibels, linear, wavelength_cm
from mpe_report.rules.rounding import within


def audit(results: Results) -> list[AuditFinding]:
    return audit_device(results).findings


def audit_device(results: Results) -> Audit:
    """Under the usual readings, which are those that its author will have taken."""
    results = results.usual or results
    problems: list[Problem] = []
    rows = [*_modes(results, problems), *_sums(results, problems)]
    if not rows and not problems:
        example = "`reported: {power_density: 0.4668 mW/cm2}`"
        at = Location(str(results.device.files[0]))
        problems.append(at.problem(f"there is nothing to audit: give a mode {example}"))
    if problems:
        raise InputError(problems)
    return Audit(rows)


def _take(left: list[Reported], assessment: Assessment, results: Results) -> list[Reported]:
    """Each figure goes to the first assessment that fits it."""
    rule, tier = assessment.rule, assessment.conditions.tier
    # `eu` is a rule and a market. Where both could be meant, it is the rule.
    names = {"", rule.name} | ({rule.filed_in.key} - set(results.device.evaluation.rules))
    figures = [own for own in left if own.rule in names and own.tier in (None, tier)]
    left[:] = [own for own in left if own not in figures]
    return figures


def _left_over(left: Sequence[Reported], title: str) -> Iterator[Problem]:
    for reported in left:
        under = " and ".join(f"`{name}`" for name in (reported.rule, reported.tier) if name)
        where = f"under {under}" if under else "in any market that is evaluated"
        yield reported.at.problem(f"{title} is not evaluated {where}: move this figure")


def _no_such(reported: Reported, what: str, assessment: Assessment) -> Problem:
    return reported.at.problem(
        f"for this {what}, the rule `{assessment.rule.name}` has no `{reported.quantity}` to "
        f"compare with {quote(reported.figure.text)}: check its key and its unit"
    )


def _modes(results: Results, problems: list[Problem]) -> Iterator[AuditedRow]:
    modes = results.device.modes
    judged = [(a, {row.mode.serial: row for row in a.rows}) for a in results.assessments]
    other_mhz = {mode.band.span.low_mhz for mode in modes if not mode.band.span.is_range}
    slips_of = partial(slips, other_mhz=sorted(other_mhz))
    for mode in modes:
        left = list(mode.reported)
        for assessment, rows in judged:
            row = rows.get(mode.serial)
            if not (row and (figures := _take(left, assessment, results))):
                continue
            pairs = [(own.quantity, own.figure) for own in figures]
            judge = Judge(_cases(assessment, row, figures), slips_of, pairs)
            of_dish = _study_judge(assessment, row) if row.study else None
            tier = assessment.conditions.tier
            subject, findings = Subject(mode.radio, mode.name, assessment.rule.name, tier), []
            for reported in figures:
                if check := _check(reported, judge, of_dish):
                    findings.append(subject.finding(reported.quantity, reported.figure, check))
                else:
                    problems.append(_no_such(reported, "mode", assessment))
            yield AuditedRow(subject, list(_inputs(row)), findings)
        problems += _left_over(left, mode.title)


def _check(reported: Reported, judge: Judge, of_dish: StudyJudge | None) -> Check | None:
    """A dish has no figure that depends on a separation distance, and no other mode has regions."""
    quantity = reported.quantity
    if of_dish and quantity in dishes.QUANTITIES:
        return of_dish.check(quantity, reported.figure)
    is_usual = quantity not in dishes.QUANTITIES or quantity in ("gain", "min_distance")
    fits = quantity in (*STEPS, "limit", "ratio") if of_dish else is_usual
    return judge.check(quantity, reported.figure) if fits else None


def _study_judge(assessment: Assessment, row: Row) -> StudyJudge:
    """At the mode's own frequency and over its band, with the gain's efficiency or the declared."""
    budget, dish, mhz = row.budget, row.source.dish, row.mode.frequency_mhz
    assert dish and row.study
    studies = [row.study]
    if mhz:
        if not dish.has_gain and dish.efficiency:
            dish = dish._replace(gain_dbi=gain_dbi(dish.diameter_cm, dish.efficiency, mhz))
        efficiency = efficiency_of(dish, mhz)
        own = {"wavelength_m": wavelength_cm(mhz) / CM_PER_M, "gain": linear(dish.gain_dbi)}
        studies.insert(0, row.study._replace(efficiency=efficiency, **own))
    if dish.efficiency and within(studies[0].efficiency, dish.efficiency * (1 + EFFICIENCY_PLAY)):
        studies += [study._replace(efficiency=dish.efficiency) for study in list(studies)]
    factors = {
        TOLERANCE_LEFT_OUT: linear(-budget.tolerance_db),
        DUTY_LEFT_OUT: 1 / budget.duty_cycle,
        LOSS_LEFT_OUT: linear(budget.cable_loss_db),
        REFLECTION_LEFT_OUT: 1 / assessment.conditions.reflection,
    }
    return StudyJudge(studies, [row.finding.limit or 0], list(factors.items()))


def _inputs(row: Row) -> Iterator[tuple[str, str]]:
    mode, budget = row.mode, row.budget
    yield "Frequency", f"{mode.frequency_mhz:g} MHz" if mode.frequency_mhz else str(mode.band.span)
    if budget.maximum_mw:
        names = {PowerKind.CONDUCTED: "Max. power", PowerKind.ERP: "Max. ERP"}
        yield names.get(mode.kind, "Max. EIRP"), shown(decibels(budget.maximum_mw), "dBm")
    if budget.gain_dbi is not None:
        yield "Gain", shown(budget.gain_dbi, "dBi")
    if budget.cable_loss_db:
        yield "Cable loss", shown(budget.cable_loss_db, "dB")
    if budget.duty_cycle < 1:
        yield "Duty cycle", shown(budget.duty_cycle * 100, "%")
    if row.study:
        yield "Diameter", shown(row.study.diameter_m, "m")
    else:
        yield "Distance", shown(row.source.distance_cm, "cm")


def _case(assessment: Assessment, row: Row) -> Case:
    budget = row.budget
    return Case(
        assessment.rule,
        assessment.conditions,
        row.source,
        budget.gain_dbi,
        row.mode.kind == PowerKind.CONDUCTED,
        budget.tolerance_db,
        budget.duty_cycle,
        budget.cable_loss_db,
        lower_gains_dbi(assessment, row),
        budget.directional_gain_dbi,
    )


def _cases(assessment: Assessment, row: Row, figures: Sequence[Reported]) -> list[Case]:
    """At the mode's own frequency and over its band, by the route that the author took."""
    whole, mhz = _case(assessment, row), row.mode.frequency_mhz
    cases = [whole.at_mhz(mhz), whole] if mhz else [whole]
    limits = [(own.quantity, own.figure) for own in figures if own.quantity in LIMITS]
    return by_route(cases, limits)


def _sums(results: Results, problems: list[Problem]) -> Iterator[AuditedRow]:
    for printed in results.device.reported_sums:
        left = list(printed.figures)
        for assessment in results.assessments:
            group = _group(printed, assessment)
            if not (group and (figures := _take(left, assessment, results))):
                continue
            names = " + ".join(group.radios)
            subject = Subject(names, "", assessment.rule.name, assessment.conditions.tier)
            findings = []
            for reported in figures:
                if check := _check_sum(reported, assessment, group):
                    findings.append(subject.finding(reported.quantity, reported.figure, check))
                else:
                    problems.append(_no_such(reported, "group", assessment))
            yield AuditedRow(subject, (), findings)
        problems += _left_over(left, " + ".join(printed.radios))


def _group(printed: ReportedSum, assessment: Assessment) -> Group | None:
    """As it stands in that market, which may lack some of its radios."""
    radios = {partner.radio for partner in printed.radios}
    modes = [row.mode for row in assessment.rows if row.mode.declared_radio in radios]
    wanted = [sorted(own) for own in among((printed.radios,), modes)[:1]]
    return next((group for group in assessment.groups if sorted(group.radios) in wanted), None)


def _check_sum(reported: Reported, assessment: Assessment, group: Group) -> Check | None:
    scale: float | None = RATIO_SCALES.get(reported.figure.unit)
    if reported.figure.kind == SAR.name and not assessment.rule.is_limit:
        scale = sar_limit_w_kg(assessment.conditions)
    if reported.figure.kind == DENSITY.name:  # which holds where they share one limit
        cases = (_case(assessment, row) for row in group.rows)
        limits = (v for case in cases for v in readings(case, "limit", reported.figure.unit))
        scale = max(limits, default=None)
    if not scale or group.sum.total is None:
        return None
    addends = []
    terms = zip(group.radios, group.rows, group.sum.terms, group.whole_band.terms, strict=True)
    for name, row, term, whole in terms:
        case = _case(assessment, row)
        case = case.at_mhz(row.mode.frequency_mhz) if row.mode.frequency_mhz else case
        alone = ratios_of(case)[1:] if assessment.rule.is_limit else []
        ratios = (term.share or 0, whole.share or 0, *(alone or [term.share or 0] * 3))
        densities = [v for u in ("mW/cm2", "W/m2") for v in readings(case, "power_density", u)]
        fields = [*readings(case, "e_field", "V/m")[:1], *readings(case, "limit", "V/m")[:1]]
        shares = (fields[0], fields[0] / fields[1]) if fields[1:] else ()
        addends.append(Addend(name, ratios, tuple(densities), shares))
    return check_sum(reported.figure, addends, scale)

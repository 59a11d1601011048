"""A workbook in which a reviewer can follow the calculation, and change its inputs."""

import io
from collections.abc import Sequence
from datetime import datetime

import xlsxwriter

from mpe_report.device.model import PowerKind
from mpe_report.engine.assessment import Assessment, Group, Row
from mpe_report.engine.results import Results
from mpe_report.report.sheet import Cell, Formula, Given, Line, Sheet
from mpe_report.review.stamp import stamp_of
from mpe_report.rules.base import MOBILE_DISTANCE_CM, SAR_TOP_MHZ, Verdict
from mpe_report.rules.physics import DIPOLE_GAIN_DBI, decibels
from mpe_report.rules.power_density import PowerDensityRule
from mpe_report.rules.rounding import NOISE

POWER, EIRP, ERP, DISTANCE = "Average power (mW)", "EIRP (mW)", "ERP (mW)", "Distance (cm)"
_RERUN = "inputs changed: run mpe-report"
_ONE = f"1+{NOISE:G}"
_MOST_TERMS = 100  # of up to 60 characters; Excel takes 8,192 in a formula


def workbook(results: Results) -> bytes:
    device, saved = results.device, io.BytesIO()
    with xlsxwriter.Workbook(saved, {"in_memory": True}) as book:
        stamp = str(stamp_of(results))
        # Without a date of issue, the earliest that the file format has: never the clock's.
        day = device.report.date.timetuple()[:3] if device.report.date else (1980, 1, 1)
        book.set_properties(
            {"title": device.identity.name[:255], "comments": stamp, "created": datetime(*day)}
        )
        inputs = Sheet(
            book,
            "Inputs",
            f"RF exposure: {device.identity.name}",
            f"{stamp} · verdict as evaluated: {results.verdict}",
            *(f"Doubt: {ruling.message}." for ruling in results.deciding),
            *(f"Not read: {notice.message}." for notice in results.unread),
            "Change the blue figures, and the other sheets follow.",
        )
        sources = [inputs.add(_inputs(row)) for row in results.assessments[0].rows]
        for assessment in results.assessments:
            rule, tier = assessment.rule, assessment.conditions.tier
            title = f"{assessment.citation}: {rule.method}, {tier} exposure"
            sheet = Sheet(book, f"{rule.name} {tier}", title, _remark(assessment))
            pairs = zip(assessment.rows, sources, strict=True)
            lines = {row: sheet.add(_result(assessment, row, source)) for row, source in pairs}
            for group in assessment.groups:
                radios = [[lines[row] for row in assessment.by_radio[r]] for r in group.radios]
                sheet.add(_sum(assessment, group, radios))
    return saved.getvalue()


def _remark(assessment: Assessment) -> str:
    if assessment.rule.is_limit:
        return "The factors allow for a stricter field limit, and for the band's worst frequency."
    return "Routes and thresholds are as evaluated, so a changed input withdraws the verdict."


def _inputs(row: Row) -> dict[str, Cell]:
    mode, budget = row.mode, row.budget
    has_gain = budget.gain_dbi is not None
    net = "10^(({Gain (dBi)}-{Cable loss (dB)})/10)"
    maximum = "{Maximum (mW)}"
    if mode.kind == PowerKind.CONDUCTED:
        power, eirp = maximum, f"{maximum}*{net}" if has_gain else None
    else:
        eirp = f"{maximum}*10^({DIPOLE_GAIN_DBI}/10)" if mode.kind == PowerKind.ERP else maximum
        power = f"{eirp}/{net}" if has_gain else ""
    measured_dbm = decibels(budget.maximum_mw) if budget.uses_measured else None
    return {
        "Radio": mode.radio,
        "Mode": mode.full_name,
        "Band from (MHz)": mode.band.span.low_mhz,
        "Band to (MHz)": mode.band.span.high_mhz,
        "Declared as": mode.kind.value,
        "Nominal (dBm)": Given(decibels(sum(mode.nominal_mw))),
        "Tolerance (dB)": Given(budget.tolerance_db),
        "Measured, if higher (dBm)": Given(measured_dbm),
        "Maximum (mW)": Formula(
            "10^(MAX({Nominal (dBm)}+{Tolerance (dB)},{Measured, if higher (dBm)})/10)",
            budget.maximum_mw,
        ),
        "Gain (dBi)": Given(budget.gain_dbi) if has_gain else None,
        "Cable loss (dB)": Given(budget.cable_loss_db) if has_gain else None,
        "Duty cycle": Given(budget.duty_cycle),
        DISTANCE: Given(row.source.distance_cm),
        POWER: Formula(f"{power}*{{Duty cycle}}", budget.average_power_mw) if power else None,
        EIRP: Formula(f"{eirp}*{{Duty cycle}}", budget.eirp_mw) if eirp else None,
        ERP: Formula(f"{{{EIRP}}}/10^({DIPOLE_GAIN_DBI}/10)", budget.erp_mw) if eirp else None,
    }


def _density(assessment: Assessment, source: Line, per_mw_cm2: float) -> str:
    factors = [
        f"{factor:g}*" for factor in (assessment.conditions.reflection, per_mw_cm2) if factor != 1
    ]
    return f"{''.join(factors)}{source.link(EIRP)}/(4*PI()*{source.link(DISTANCE)}^2)"


def _result(assessment: Assessment, row: Row, source: Line) -> dict[str, Cell]:
    start: dict[str, Cell] = {
        "Radio": row.mode.radio,
        "Mode": row.mode.full_name,
        "Frequency (MHz)": row.finding.frequency_mhz,
        "Unit": row.finding.unit,
    }
    if isinstance(assessment.rule, PowerDensityRule):
        return start | _against_limit(
            row, source, _density(assessment, source, assessment.rule.per_mw_cm2)
        )
    return start | _against_threshold(assessment, row, source)


def _against_limit(row: Row, source: Line, density: str) -> dict[str, Cell]:
    finding, distance = row.finding, source.link(DISTANCE)
    verdict = f'IF({{Term}}<={_ONE},"{Verdict.PASS}","{Verdict.FAIL}")'
    if row.verdict == Verdict.EVALUATION_REQUIRED:
        verdict = f'"{row.verdict}"'
    elif row.source.span.low_mhz <= SAR_TOP_MHZ:
        verdict = f'IF({distance}<{MOBILE_DISTANCE_CM:g},"{Verdict.EVALUATION_REQUIRED}",{verdict})'
    value, limit, ratio, whole = finding.value, finding.limit, finding.ratio, row.whole_band.ratio
    if not (value and limit and ratio and whole):
        value = limit = ratio = whole = 0.0
    figures: dict[str, Cell] = {
        "Value": Formula(density, value),
        "Limit": Given(limit),
        "Field factor": value and ratio * limit / value,
        "Ratio": Formula("{Value}/{Limit}*{Field factor}", ratio),
        "Band factor": ratio and whole / ratio,
        "Term": Formula("{Ratio}*{Band factor}", whole),
        "Min. distance (cm)": Formula(f"{distance}*SQRT({{Term}})", row.min_distance_cm),
    }
    return (figures if value else dict.fromkeys(figures)) | {
        "Verdict": Formula(verdict, row.verdict.value)
    }


def _against_threshold(assessment: Assessment, row: Row, source: Line) -> dict[str, Cell]:
    finding, steps = row.finding, row.finding.working
    links = {"P": source.link(POWER), "ERP": source.link(ERP), "EIRP": source.link(EIRP)}
    value: Cell = finding.value
    if finding.compares:
        value = Formula(f"MAX({','.join(links[name] for name in finding.compares)})", finding.value)
    elif "whole_mm" in steps:
        figure = f"ROUND({links['P']},0)/{steps['whole_mm']:g}*SQRT({{Frequency (MHz)}}/1000)"
        value = Formula(f"ROUND({figure},1)", finding.value)
    elif "level" in steps:
        value = Formula(_density(assessment, source, 1), finding.value)
    evaluated = {
        POWER: row.source.power_mw,
        EIRP: row.source.eirp_mw,
        DISTANCE: row.source.distance_cm,
    }
    unchanged = ",".join(
        f"ABS({source.link(name)}-{figure!r})<={figure * 1e-9:G}"
        for name, figure in evaluated.items()
        if figure is not None
    )
    is_ratio = finding.ratio is not None and finding.share == finding.ratio
    return {
        "Route": finding.route,
        "Value": value,
        "Limit": finding.limit,
        "Ratio": None if finding.ratio is None else Formula("{Value}/{Limit}", finding.ratio),
        "Term": Formula("{Ratio}", finding.share) if is_ratio else finding.share,
        "Verdict": Formula(f'IF(AND({unchanged}),"{row.verdict}","{_RERUN}")', row.verdict.value),
    }


def _sum(assessment: Assessment, group: Group, radios: Sequence[Sequence[Line]]) -> dict[str, Cell]:
    subtotals: dict[str, Cell] = {}

    def add_up(name: str, column: str, function: str, values: Sequence[float]) -> str:
        """Over the radios, each of which has a value and the range `%s` in this column."""
        terms = [function % f"{own[0].cell(column)}:{own[-1].cell(column)}" for own in radios]
        if len(terms) <= _MOST_TERMS:
            return "+".join(terms)
        parts = []
        for first in range(0, len(terms), _MOST_TERMS):
            end = min(first + _MOST_TERMS, len(terms))
            head = f"{name}, radios {first + 1} to {end}"
            subtotals[head] = Formula("+".join(terms[first:end]), sum(values[first:end]))
            parts.append(f"{{{head}}}")
        return "+".join(parts)

    def count(name: str, verdict: str) -> str:
        """None of the rows has that verdict until an input is changed."""
        return add_up(name, "Verdict", f'COUNTIF(%s,"{verdict}")', [0] * len(radios))

    rows = [assessment.by_radio[radio] for radio in group.radios]
    is_limit = assessment.rule.is_limit
    summed = group.whole_band if is_limit else group.sum
    terms = zip(rows, summed.terms, strict=True)
    shares = (
        ((own[t.position].whole_band if is_limit else own[t.position].finding).share, t)
        for own, t in terms
    )
    # A rule may add something other than its rows' terms; that total is shown as evaluated.
    is_live = summed.total is not None and all(share == term.share for share, term in shares)
    total: Cell = summed.total
    if is_live:
        values = [term.share or 0.0 for term in summed.terms]
        total = Formula(add_up("Sum", "Term", "MAX(%s)", values), summed.total)
    required = Verdict.EVALUATION_REQUIRED
    if is_limit and is_live and all(row.verdict != required for own in rows for row in own):
        judged = f'IF({{Sum}}<={_ONE},"{Verdict.PASS}","{Verdict.FAIL}")'
        verdict = f'IF({count("Not judged", required)}>0,"{required}",{judged})'
    else:
        verdict = f'IF({count("Changed", _RERUN)}>0,"{_RERUN}","{group.verdict}")'
    return {
        "Radios": " + ".join(group.radios),
        "Sum": total,
        "Verdict": Formula(verdict, group.verdict.value),
        **subtotals,
    }

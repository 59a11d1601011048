"""A mode's line of a rule's sheet."""

from mpe_report.engine.assessment import Assessment, Row
from mpe_report.report.sheet import Cell, Formula, Given, Line
from mpe_report.report.workbook.dishes import dish_cells
from mpe_report.report.workbook.inputs import DISTANCE, EIRP, ERP, ONE, POWER, RERUN
from mpe_report.rules.base import MOBILE_DISTANCE_CM, Finding, Method, Verdict
from mpe_report.rules.power_density import PowerDensityRule


def result_line(assessment: Assessment, row: Row, source: Line) -> dict[str, Cell]:
    start: dict[str, Cell] = {
        "Radio": row.mode.radio,
        "Mode": row.mode.full_name,
        "Frequency (MHz)": row.finding.frequency_mhz,
        "Unit": row.finding.unit,
    }
    if row.finding.method == Method.MEASURED_FIELD:
        return start | _against_field_limits(assessment, row, source)
    if row.study:
        return start | dish_cells(assessment, row, source)
    if isinstance(assessment.rule, PowerDensityRule):
        return start | _against_limit(assessment, row, source)
    return start | _against_threshold(assessment, row, source)


def _density(assessment: Assessment, source: Line) -> str:
    factors = assessment.conditions.reflection, assessment.limits.per_mw_cm2
    scale = "".join(f"{factor:g}*" for factor in factors if factor != 1)
    return f"{scale}{source.link(EIRP)}/(4*PI()*{source.link(DISTANCE)}^2)"


def _against_field_limits(assessment: Assessment, row: Row, source: Line) -> dict[str, Cell]:
    """Which limit is the lowest depends on the duty cycle, so that is fixed."""
    finding = row.whole_band if assessment.rule.is_limit else row.finding
    cells: dict[str, Cell] = {}
    shares = []
    for name, unit, own in (("E", "V/m", row.mode.e_field), ("H", "A/m", row.mode.h_field)):
        check = finding.working.get(name.lower())
        value, limit = f"{name} ({unit})", f"{name} limit ({unit})"
        cells |= dict.fromkeys((value, limit))
        if check and own:
            averaged = f"*SQRT({source.link('Duty cycle')})" * (not check.level.is_stimulation)
            cells[value] = Formula(source.link(f"Max. {name}") + averaged, check.value)
            cells[limit] = check.limit
            shares.append(f"{{{value}}}/{{{limit}}}")
    ratio, required = finding.ratio, Verdict.EVALUATION_REQUIRED
    is_judged = ratio is not None and row.verdict != required
    # A reading that fails may have lacked what a pass needs.
    within = f'"{Verdict.PASS if row.verdict == Verdict.PASS else RERUN}"'
    summed = (p for g in assessment.groups if g.sum.stimulation for p in g.radios)
    if finding.stimulation and any(p.takes(row.mode) for p in summed):  # those sums are stored
        checks = ((n, finding.working[n[0].lower()]) for n in ("E (V/m)", "H (A/m)"))
        same = ",".join(f"ABS({{{n}}}/{check.value!r}-1)<=1E-9" for n, check in checks)
        within = f'IF(AND({same}),{within},"{RERUN}")'
    verdict = f'IF({{Term}}<={ONE},{within},"{Verdict.FAIL}")' if is_judged else f'"{required}"'
    return cells | {
        "Term": Formula(f"MAX({','.join(shares)})^2", ratio) if shares else None,
        "Verdict": Formula(verdict, row.verdict.value),
    }


def _against_limit(assessment: Assessment, row: Row, source: Line) -> dict[str, Cell]:
    finding, distance = row.finding, source.link(DISTANCE)
    density = _density(assessment, source)
    verdict = f'IF({{Term}}<={ONE},"{Verdict.PASS}","{Verdict.FAIL}")'
    if row.verdict == Verdict.EVALUATION_REQUIRED:
        verdict = f'"{row.verdict}"'
    elif row.source.span.low_mhz <= assessment.limits.near_top_mhz:
        verdict = f'IF({distance}<{MOBILE_DISTANCE_CM:g},"{Verdict.EVALUATION_REQUIRED}",{verdict})'
    if row.whole_band.loop_share:  # the estimate for a loop is not in the workbook
        verdict = f'IF({_unchanged(row, source)},"{row.verdict}","{RERUN}")'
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
    links = {
        n: source.link(c)
        for n, c in (("P", POWER), ("ERP", ERP), ("EIRP", EIRP))
        if c in source.columns
    }
    value: Cell = finding.value
    if finding.compares:
        value = Formula(f"MAX({','.join(links[name] for name in finding.compares)})", finding.value)
    elif "whole_mm" in steps:
        figure = f"ROUND({links['P']},0)/{steps['whole_mm']:g}*SQRT({{Frequency (MHz)}}/1000)"
        value = Formula(f"ROUND({figure},1)", finding.value)
    elif "level" in steps:
        value = Formula(_density(assessment, source), finding.value)
    is_ratio = finding.ratio is not None and finding.share == finding.ratio
    return {
        "Route": finding.route,
        "Method": row.method,
        "Value": value,
        "Limit": finding.limit,
        "Ratio": None
        if finding.ratio is None
        else Formula("{Value}/{Limit}" + _field_factor(finding), finding.ratio),
        "Term": Formula("{Ratio}", finding.share) if is_ratio else finding.share,
        "Verdict": Formula(
            f'IF({_unchanged(row, source)},"{row.verdict}","{RERUN}")', row.verdict.value
        ),
    }


def _field_factor(finding: Finding) -> str:
    """Where a limit on E or H is stricter than that on the power density."""
    return (
        f"*{finding.ratio / finding.working['s_ratio']!r}"
        if finding.ratio and "s_ratio" in finding.working
        else ""
    )


def _unchanged(row: Row, source: Line) -> str:
    evaluated = {
        POWER: row.source.power_mw,
        EIRP: row.source.eirp_mw,
        DISTANCE: row.source.distance_cm,
    }
    conditions = (
        f"ABS({source.link(name)}-{figure!r})<={figure * 1e-9:G}"
        for name, figure in evaluated.items()
        if figure is not None
    )
    return f"AND({','.join(conditions)})"

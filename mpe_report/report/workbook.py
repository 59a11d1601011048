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
from mpe_report.rules import MARKETS
from mpe_report.rules.base import MOBILE_DISTANCE_CM, SAR_TOP_MHZ, Finding, Method, Verdict
from mpe_report.rules.physics import DIPOLE_GAIN_DBI, W_M2_PER_MW_CM2, decibels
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
            *(f"Note: {notice.message}." for notice in results.reservations),
            "Change the blue figures, and the other sheets follow.",
        )
        rows = {_key(row): row for a in reversed(results.assessments) for row in a.rows}
        ordered = sorted(rows.values(), key=lambda row: (row.mode.is_measured, row.mode.serial))
        has_markets = any(mode.markets for mode in device.modes)
        sources = {_key(row): inputs.add(_inputs(row, has_markets)) for row in ordered}
        for assessment in results.assessments:
            rule, tier = assessment.rule, assessment.conditions.tier
            title = f"{', '.join(assessment.citations)}: {rule.method}, {tier} exposure"
            sheet = Sheet(book, f"{rule.name} {tier}", title, _remark(assessment))
            # Measured fields have columns of their own, so they come last.
            own = sorted(
                assessment.rows, key=lambda row: row.finding.method == Method.MEASURED_FIELD
            )
            lines = {row: sheet.add(_result(assessment, row, sources[_key(row)])) for row in own}
            for group in assessment.groups:
                radios = [[lines[row] for row in assessment.rows_of(r)] for r in group.radios]
                sheet.add(_sum(assessment, group, radios))
    return saved.getvalue()


def _remark(assessment: Assessment) -> str:
    if assessment.rule.is_limit:
        return "The factors allow for a stricter field limit, and for the band's worst frequency."
    return "Routes and thresholds are as evaluated, so a changed input withdraws the verdict."


def _key(row: Row) -> object:
    """Markets share a line of inputs where the mode is the same in them."""
    return row.budget, row.source.distance_cm


def _inputs(row: Row, has_markets: bool) -> dict[str, Cell]:
    mode = row.mode
    markets = ", ".join(MARKETS[key].short_name for key in mode.markets) or "All"
    return {
        "Radio": mode.radio,
        "Mode": mode.full_name,
        **({"Markets": markets} if has_markets else {}),
        "Band from (MHz)": mode.band.span.low_mhz,
        "Band to (MHz)": mode.band.span.high_mhz,
        **(_fields(row) if mode.is_measured else _powers(row)),
    }


def _fields(row: Row) -> dict[str, Cell]:
    cells: dict[str, Cell] = {}
    for name, unit, own in (("E", "V/m", row.mode.e_field), ("H", "A/m", row.mode.h_field)):
        level, tolerance = f"{name} ({unit})", f"{name} tolerance (dB)"
        cells[level] = own and Given(own.value)
        cells[tolerance] = own and Given(own.tolerance_db)
        cells[f"{name} measured at (cm)"] = own and own.distance_cm
        cells[f"Max. {name}"] = own and Formula(f"{{{level}}}*10^({{{tolerance}}}/20)", own.maximum)
    return cells | {
        "Duty cycle": row.mode.duty_cycle,
        DISTANCE: row.source.distance_cm,
        "Source": row.mode.source,
    }


def _powers(row: Row) -> dict[str, Cell]:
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
    if row.finding.method == Method.MEASURED_FIELD:
        return start | _against_field_limits(assessment, row, source)
    if isinstance(assessment.rule, PowerDensityRule):
        return start | _against_limit(
            row, source, _density(assessment, source, assessment.rule.per_mw_cm2)
        )
    return start | _against_threshold(assessment, row, source)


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
    within = f'"{Verdict.PASS if row.verdict == Verdict.PASS else _RERUN}"'
    summed = (p for g in assessment.groups if g.sum.stimulation for p in g.radios)
    if finding.stimulation and any(p.takes(row.mode) for p in summed):  # those sums are stored
        checks = ((n, finding.working[n[0].lower()]) for n in ("E (V/m)", "H (A/m)"))
        same = ",".join(f"ABS({{{n}}}/{check.value!r}-1)<=1E-9" for n, check in checks)
        within = f'IF(AND({same}),{within},"{_RERUN}")'
    verdict = f'IF({{Term}}<={_ONE},{within},"{Verdict.FAIL}")' if is_judged else f'"{required}"'
    return cells | {
        "Term": Formula(f"MAX({','.join(shares)})^2", ratio) if shares else None,
        "Verdict": Formula(verdict, row.verdict.value),
    }


def _against_limit(row: Row, source: Line, density: str) -> dict[str, Cell]:
    finding, distance = row.finding, source.link(DISTANCE)
    verdict = f'IF({{Term}}<={_ONE},"{Verdict.PASS}","{Verdict.FAIL}")'
    if row.verdict == Verdict.EVALUATION_REQUIRED:
        verdict = f'"{row.verdict}"'
    elif row.source.span.low_mhz <= SAR_TOP_MHZ:
        verdict = f'IF({distance}<{MOBILE_DISTANCE_CM:g},"{Verdict.EVALUATION_REQUIRED}",{verdict})'
    if row.whole_band.loop_share:  # the estimate for a loop is not in the workbook
        verdict = f'IF({_unchanged(row, source)},"{row.verdict}","{_RERUN}")'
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
        value = Formula(
            _density(assessment, source, 1 if finding.unit == "mW/cm²" else W_M2_PER_MW_CM2),
            finding.value,
        )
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
            f'IF({_unchanged(row, source)},"{row.verdict}","{_RERUN}")', row.verdict.value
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


def _ranges(lines: Sequence[Line], column: str) -> list[str]:
    """A range for each run of neighbouring lines."""
    runs: list[list[Line]] = []
    for line in sorted(lines, key=lambda line: line.row):
        if runs and runs[-1][-1].row + 1 == line.row:
            runs[-1].append(line)
        else:
            runs.append([line])
    return [f"{run[0].cell(column)}:{run[-1].cell(column)}" for run in runs]


def _sum(assessment: Assessment, group: Group, radios: Sequence[Sequence[Line]]) -> dict[str, Cell]:
    subtotals: dict[str, Cell] = {}

    def over(lines: Sequence[Line], column: str, function: str) -> str:
        ranges = _ranges(lines, column)
        if function.startswith("MAX"):
            return function % ",".join(ranges)
        return "+".join(function % own for own in ranges)

    def add_up(name: str, column: str, function: str, values: Sequence[float]) -> str:
        """Over the radios, each of which has a value and the range `%s` in this column."""
        terms = [over(own, column, function) for own in radios]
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

    rows = [assessment.rows_of(radio) for radio in group.radios]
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
    # Where more than this sum decides, a change withdraws the verdict.
    has_fields = not is_limit and any(row.mode.is_measured for own in rows for row in own)
    is_plain = not (summed.stimulation or summed.loop_total or has_fields)
    if (
        is_limit
        and is_live
        and is_plain
        and all(r.verdict != required for own in rows for r in own)
    ):
        judged = f'IF({{Sum}}<={_ONE},"{Verdict.PASS}","{Verdict.FAIL}")'
        verdict = f'IF({count("Not judged", required)}>0,"{required}",{judged})'
    elif not is_plain and is_live:
        same = f"AND(ABS({{Sum}}-{summed.total!r})<=1E-9,{count('Changed', _RERUN)}=0)"
        verdict = f'IF({same},"{group.verdict}","{_RERUN}")'
    else:
        verdict = f'IF({count("Changed", _RERUN)}>0,"{_RERUN}","{group.verdict}")'
    return {
        "Radios": " + ".join(group.radios),
        "Sum": total,
        "Verdict": Formula(verdict, group.verdict.value),
        **dict(zip(("Stimulation, E", "Stimulation, H"), summed.stimulation or (), strict=False)),
        **({"With the loop estimate": summed.loop_total} if summed.loop_total else {}),
        **subtotals,
    }

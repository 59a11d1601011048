"""Results for the terminal."""

from pathlib import Path

from mpe_report.cli.console import (
    print_deciding,
    print_notes,
    print_reservations,
    print_table,
    print_unread,
)
from mpe_report.device.ledger import Fate, Ledger, TableReading
from mpe_report.engine import remedy
from mpe_report.engine.assessment import Assessment, Row
from mpe_report.engine.module_gain import allowed_gain_dbi
from mpe_report.engine.results import Results
from mpe_report.report import numbers
from mpe_report.rules.aperture import Region
from mpe_report.rules.base import EVALUATED, Verdict

_HEAD = (
    *("Radio", "Mode", "MHz", "Power mW", "Gain dBi", "EIRP mW", "At cm", "Route"),
    *("Value", "Limit", "Unit", "Ratio", "Margin dB", "Min. cm", "Max. dBi", "Verdict"),
)
_NAMED_CELLS = 4
_HAS_SAR = "This rule does not assess the declared SAR: file its SAR report with this appendix."
_MEASURE = (
    "Give the result of a measurement: `sar` for a portable radio up to 6 GHz, or `e_field` and "
    "`h_field` for a coil or a loop. Any other measurement is filed beside this appendix."
)
_FILE_IT = "It needs an assessment by measurement, which is filed beside this appendix."


def print_results(path: Path, results: Results) -> None:
    market = results.device.market
    print(f"{path}: {results.device.identity.name}{f', {market.name}' if market else ''}")
    for table in results.device.tables:
        _print_columns(table)
    for ledger in results.device.ledgers:
        _print_ledger(ledger)
    for assessment in results.assessments:
        _print_assessment(assessment, results.device.has_distance)
    stated = numbers.distance(results.stated_distance_cm)
    manual = f"; the manual must state {stated}".replace(numbers.NBSP, " ") if stated else ""
    print(f"\nVerdict: {results.verdict}{manual}")
    print_notes(results.notes)
    print_deciding(ruling.message for ruling in results.deciding)
    print_unread(results.unread)
    print_reservations(results.reservations)
    print()


def _source(file: str, sheet: str | None) -> str:
    return f"{file}, sheet {sheet}" if sheet else file


def _print_columns(table: TableReading) -> None:
    line, number = "Row" if table.transposed else "Column", f", table {table.table}"
    print(f"\n{line}s of {_source(table.file, table.sheet)}{number * (table.table > 1)}")
    rows = [
        (c.letter, c.header, c.key or ("label" if c.is_label else "ignored"), c.remark)
        for c in table.columns
    ]
    print_table((line, "Header", "Key", "Remark"), rows, range(4))
    if table.note_rows:
        print(f"  Rows read as notes: {', '.join(map(str, table.note_rows))}")


def _print_ledger(ledger: Ledger) -> None:
    counts = ", ".join(f"{fate}: {ledger.cells_with(fate)}" for fate in Fate)
    print(f"\nCells of {_source(ledger.file, ledger.sheet)} ({counts})")
    rows = []
    for fate, reason, cells in (e for e in ledger.entries if e.reason or e.fate == Fate.HARMLESS):
        more = f" and {len(cells) - _NAMED_CELLS} more" if cells[_NAMED_CELLS:] else ""
        rows.append((fate, reason, "; ".join(cells[:_NAMED_CELLS]) + more))
    if rows:
        print_table(("Fate", "Reason", "Cells"), rows, range(3))


def _cells(assessment: Assessment, row: Row, has_distance: bool) -> list[str | None]:
    finding, budget = row.finding, row.budget
    show = numbers.density if finding.min_distance_cm else numbers.against
    value, _, limit = show(finding.value, finding.limit)
    if finding.unrounded is not None:
        value = f"{finding.value} ({numbers.fixed(finding.unrounded, 3, 3)} unrounded)"
        limit = str(finding.limit)
    judged = finding.verdict != Verdict.EVALUATION_REQUIRED
    return [
        *(row.mode.radio, row.mode.full_name, numbers.mhz(finding.frequency_mhz)),
        numbers.power(budget.power_mw),
        numbers.db(budget.gain_dbi),
        numbers.power(budget.eirp_mw),
        numbers.plain(row.source.distance_cm) if has_distance else None,
        *(_route(row), value, limit, finding.unit),
        numbers.ratio(finding.ratio),
        numbers.db_down(row.margin_db) if judged else None,
        numbers.reach(row.min_distance_cm) if judged else None,
        _allowed_gain(assessment, row) if judged else None,
        finding.verdict,
    ]


def _route(row: Row) -> str | None:
    if row.mode.is_measured or row.finding.route == EVALUATED:
        return f"evaluated: {row.finding.method}"
    return row.finding.route


def _allowed_gain(assessment: Assessment, row: Row) -> str | None:
    """With the other radios, and within the band's cap."""
    if row.max_gain_dbi is None or assessment.rule.is_for_dishes:
        return None
    return numbers.db_down(allowed_gain_dbi(assessment, row)) or "none"


def _print_near_fields(assessment: Assessment) -> None:
    for row in assessment.rows:
        checks = [(name, row.finding.working.get(name.lower())) for name in "EH"]
        if shares := [f"{name} is {numbers.percent(own.share)}" for name, own in checks if own]:
            print(f"  {row.mode.title}: {' and '.join(shares)} of its limit.")
        if loop := row.finding.working.get("loop"):
            value, _, limit = numbers.against(loop.h_a_m, loop.limit_a_m, 0, 3)
            print(f"  {row.mode.title}: as a small loop, {value} A/m; the limit is {limit} A/m.")
    for group in (group for group in assessment.groups if group.sum.stimulation):
        e_sum, h_sum = map(numbers.ratio, group.sum.stimulation or ())
        print(f"  {' + '.join(group.radios)}: nerve stimulation, {e_sum} for E and {h_sum} for H.")


def _print_study(row: Row) -> None:
    if not (study := row.study):
        return
    limit = row.finding.limit or 0
    inputs = f"{numbers.power(study.power_w)} W at the feed, efficiency {study.efficiency:.1%}"
    print(f"  {row.mode.title}: {inputs}: {row.verdict}")
    near_m, far_m = (numbers.fixed(m, 2, 4) for m in (study.near_end_m, study.far_start_m))
    extents = {Region.NEAR: f"to {near_m} m", Region.FAR: f"from {far_m} m"}
    lines = []
    for region, density in study.densities.items():
        shown = numbers.against(density, limit)
        finding = {"≤": "within", ">": "exceeds", "": "not calculated"}[shown.sign]
        name = region.replace("_", " ")
        lines.append((name, extents.get(region, ""), shown.value, shown.limit, finding))
    print_table(("Region", "Extent", row.finding.unit, "Limit", "Finding"), lines, (0, 1, 4))
    if row.min_distance_cm:
        print(f"  The safe distance on the axis is {numbers.reach(row.min_distance_cm, 'm')} m.")


def _print_assessment(assessment: Assessment, has_distance: bool) -> None:
    rule, tier = assessment.rule, assessment.conditions.tier
    name = f"{rule.market}, {rule.name}" if assessment.conditions.market else rule.name
    print(f"\n{name} ({assessment.citation}), {tier} exposure: {assessment.verdict}")
    for row in assessment.rows:
        _print_study(row)
    if rows := [_cells(assessment, row, has_distance) for row in assessment.rows if not row.study]:
        print_table(_HEAD, rows, (0, 1, 7, 10, -1))
    sums = [
        (
            " + ".join(g.radios),
            numbers.ratio(g.sum.total),
            numbers.reach(g.whole_band.min_distance_cm)
            if g.verdict != Verdict.EVALUATION_REQUIRED
            else None,
            g.verdict,
        )
        for g in assessment.groups
    ]
    if sums:
        print_table(("Together", "Sum", "Min. cm", "Verdict"), sums, (0, -1))
    _print_near_fields(assessment)
    if assessment.verdict == Verdict.PASS:
        return
    reasons = [(row.mode.title, row.finding.reason) for row in assessment.rows]
    reasons += [(" + ".join(group.radios), group.sum.reason) for group in assessment.groups]
    for reason in dict.fromkeys(reason for _, reason in reasons if reason):
        first, *others = (name for name, own in reasons if own == reason)
        print(f"  {first}{f' and {len(others)} more' * bool(others)}: {reason}")
    cure = remedy.for_all(assessment)
    measures = [
        cure.distance_cm and f"at {cure.distance_cm:g} cm",
        cure.cut_db and f"with {cure.cut_db:g} dB less power",
    ]
    if any(measures):
        print(f"  It would meet this rule {', or '.join(m for m in measures if m)}.")
    if assessment.verdict == Verdict.EVALUATION_REQUIRED and not assessment.only_awaits_answers:
        print(f"  {_next_step(assessment)}")


def _next_step(assessment: Assessment) -> str:
    if assessment.has_all_sar_declared:
        return _HAS_SAR
    if assessment.takes_measurements:
        return _MEASURE
    return _FILE_IT if assessment.conditions.market else assessment.rule.next_step

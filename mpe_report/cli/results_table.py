"""Each assessment's results, for the terminal."""

from mpe_report.cli.layout import print_table, say
from mpe_report.engine import remedy
from mpe_report.engine.assessment import Assessment, Row
from mpe_report.engine.module_gain import allowed_gain_dbi
from mpe_report.report import numbers
from mpe_report.rules.aperture import Region
from mpe_report.rules.base import EVALUATED, Verdict

_METHODS = {"sar": "SAR", "power-density": "power density", "measured-field": "measured field"}
_HAS_SAR = "This rule does not assess the declared SAR: file its SAR report with this appendix."
_MEASURE = (
    "Give the result of a measurement: `sar` for a portable radio up to 6 GHz, or `e_field` and "
    "`h_field` for a coil or a loop. Any other measurement is filed beside this appendix."
)
_FILE_IT = "It needs an assessment by measurement, which is filed beside this appendix."


def _cells(assessment: Assessment, row: Row, with_distance: bool) -> dict[str, str | None]:
    """By their heads."""
    finding, budget = row.finding, row.budget
    show = numbers.density if finding.min_distance_cm else numbers.against
    value, _, limit = show(finding.value, finding.limit)
    unrounded = None
    if finding.unrounded is not None:
        value, limit = str(finding.value), str(finding.limit)
        unrounded = numbers.fixed(finding.unrounded, 3, 3)
    judged = finding.verdict != Verdict.EVALUATION_REQUIRED
    return {
        "Mode": row.mode.full_name,
        "MHz": numbers.mhz(finding.frequency_mhz),
        "Power\nmW": numbers.power(budget.power_mw),
        "Gain\ndBi": numbers.db(budget.gain_dbi),
        "EIRP\nmW": numbers.power(budget.eirp_mw),
        "At\ncm": numbers.plain(row.source.distance_cm) if with_distance else None,
        "Route": None if _method(row) else finding.route,
        "Before\nrounding": unrounded,
        f"Value\n{finding.unit or ''}".strip(): value,
        f"Limit\n{finding.unit or ''}".strip(): limit,
        "Ratio": numbers.ratio(finding.ratio),
        "Margin\ndB": numbers.db_down(row.margin_db) if judged else None,
        "Min.\ndist.\ncm": numbers.reach(row.min_distance_cm) if judged else None,
        "Max.\ngain\ndBi": _allowed_gain(assessment, row) if judged else None,
        "Verdict": finding.verdict,
    }


def _method(row: Row) -> str | None:
    """Where it is not the rule's own."""
    is_evaluated = row.mode.is_measured or row.finding.route == EVALUATED
    return _METHODS.get(row.finding.method or "") if is_evaluated else None


def _print_rows(assessment: Assessment, rows: list[Row], with_distance: bool) -> None:
    """A table for each method and unit, so that the unit can stand in its head."""
    kinds: dict[tuple[str | None, str | None], list[Row]] = {}
    for row in rows:
        kinds.setdefault((_method(row), row.finding.unit), []).append(row)
    for number, ((method, _), own) in enumerate(kinds.items()):
        if number:
            print()
        cells = [_cells(assessment, row, with_distance) for row in own]
        titles = [row.mode.radio + f", evaluated by {method}" * bool(method) for row in own]
        head = list(cells[0])
        words = (0, head.index("Route"), -1)
        print_table(head, [list(line.values()) for line in cells], words, titles=titles)


def _allowed_gain(assessment: Assessment, row: Row) -> str | None:
    """With the other radios, and within the band's cap."""
    if row.max_gain_dbi is None or assessment.rule.is_for_dishes:
        return None
    return numbers.db_down(allowed_gain_dbi(assessment, row)) or "none"


def _print_near_fields(assessment: Assessment) -> None:
    for row in assessment.rows:
        checks = [(name, row.finding.working.get(name.lower())) for name in "EH"]
        if shares := [f"{name} is {numbers.percent(own.share)}" for name, own in checks if own]:
            say(f"{row.mode.title}: {' and '.join(shares)} of its limit.", 2)
        if loop := row.finding.working.get("loop"):
            value, _, limit = numbers.against(loop.h_a_m, loop.limit_a_m, 0, 3)
            say(f"{row.mode.title}: as a small loop, {value} A/m; the limit is {limit} A/m.", 2)
    for group in (group for group in assessment.groups if group.sum.stimulation):
        e_sum, h_sum = map(numbers.ratio, group.sum.stimulation or ())
        say(f"{' + '.join(group.radios)}: nerve stimulation, {e_sum} for E and {h_sum} for H.", 2)


def _print_study(row: Row) -> None:
    if not (study := row.study):
        return
    limit = row.finding.limit or 0
    inputs = f"{numbers.power(study.power_w)} W at the feed, efficiency {study.efficiency:.1%}"
    say(f"{row.mode.title}: {inputs}: {row.verdict}", 2)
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
        say(f"The safe distance on the axis is {numbers.reach(row.min_distance_cm, 'm')} m.", 2)


def title(assessment: Assessment) -> str:
    rule, tier = assessment.rule, assessment.conditions.tier
    name = f"{rule.market}, {rule.name}" if assessment.conditions.market else rule.name
    return f"{name} ({assessment.citation}), {tier} exposure"


def print_assessment(assessment: Assessment, has_distance: bool) -> None:
    rows = [row for row in assessment.rows if not row.study]
    distances_cm = {row.source.distance_cm for row in rows if has_distance}
    at = f", at {numbers.plain(min(distances_cm))} cm" if len(distances_cm) == 1 else ""
    say(f"\n{title(assessment)}{at}: {assessment.verdict}")
    for row in assessment.rows:
        _print_study(row)
    _print_rows(assessment, rows, len(distances_cm) > 1)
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
        print()
        print_table(("Transmitting together", "Sum", "Min. dist. cm", "Verdict"), sums, (0, -1))
    _print_near_fields(assessment)
    if assessment.verdict == Verdict.PASS:
        return
    reasons = [(row.mode.title, row.finding.reason) for row in assessment.rows]
    reasons += [(" + ".join(group.radios), group.sum.reason) for group in assessment.groups]
    for reason in dict.fromkeys(reason for _, reason in reasons if reason):
        first, *others = (name for name, own in reasons if own == reason)
        say(f"{first}{f' and {len(others)} more' * bool(others)}: {reason}", 2)
    cure = remedy.for_all(assessment)
    measures = [
        cure.distance_cm and f"at {cure.distance_cm:g} cm",
        cure.cut_db and f"with {cure.cut_db:g} dB less power",
    ]
    if any(measures):
        say(f"It would meet this rule {', or '.join(m for m in measures if m)}.", 2)
    if assessment.verdict == Verdict.EVALUATION_REQUIRED and not assessment.only_awaits_answers:
        say(_next_step(assessment), 2)


def _next_step(assessment: Assessment) -> str:
    if assessment.has_all_sar_declared:
        return _HAS_SAR
    if assessment.takes_measurements:
        return _MEASURE
    return _FILE_IT if assessment.conditions.market else assessment.rule.next_step

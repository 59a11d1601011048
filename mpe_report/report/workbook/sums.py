"""A group's line of a rule's sheet."""

from collections.abc import Sequence

from mpe_report.engine.assessment import Assessment, Group
from mpe_report.report.sheet import Cell, Formula, Line
from mpe_report.report.workbook.inputs import ONE, RERUN, WITH_CONTROLS
from mpe_report.rules.base import Verdict
from mpe_report.rules.rounding import within

_MOST_TERMS = 100  # of up to 60 characters; Excel takes 8,192 in a formula


def _ranges(lines: Sequence[Line], column: str) -> list[str]:
    """A range for each run of neighbouring lines."""
    runs: list[list[Line]] = []
    for line in sorted(lines, key=lambda line: line.row):
        if runs and runs[-1][-1].row + 1 == line.row:
            runs[-1].append(line)
        else:
            runs.append([line])
    return [f"{run[0].cell(column)}:{run[-1].cell(column)}" for run in runs]


def sum_line(
    assessment: Assessment, group: Group, radios: Sequence[Sequence[Line]]
) -> dict[str, Cell]:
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
    has_dish = group in assessment.dish_groups
    is_kept_out = has_dish and group.verdict == Verdict.PASS and not within(summed.total or 0, 1)
    stored = WITH_CONTROLS if is_kept_out else group.verdict.value
    is_plain = not (summed.stimulation or summed.loop_total or has_fields or has_dish)
    if (
        is_limit
        and is_live
        and is_plain
        and all(r.verdict != required for own in rows for r in own)
    ):
        judged = f'IF({{Sum}}<={ONE},"{Verdict.PASS}","{Verdict.FAIL}")'
        verdict = f'IF({count("Not judged", required)}>0,"{required}",{judged})'
    elif not is_plain and is_live:
        same = f"AND(ABS({{Sum}}-{summed.total!r})<=1E-9,{count('Changed', RERUN)}=0)"
        verdict = f'IF({same},"{stored}","{RERUN}")'
    elif has_dish:  # whose terms are those of one region
        worst = [max(row.finding.share or 0 for row in own) for own in rows]
        same = f"ABS({add_up('Worst', 'Term', 'MAX(%s)', worst)}-{sum(worst)!r})<=1E-9"
        verdict = f'IF({same},"{stored}","{RERUN}")'
    else:
        verdict = f'IF({count("Changed", RERUN)}>0,"{RERUN}","{group.verdict}")'
    return {
        "Radios": " + ".join(group.radios),
        "Sum": total,
        "Verdict": Formula(verdict, stored),
        **dict(zip(("Stimulation, E", "Stimulation, H"), summed.stimulation or (), strict=False)),
        **({"With the loop estimate": summed.loop_total} if summed.loop_total else {}),
        **subtotals,
    }

"""An audit on the console."""

from collections.abc import Sequence
from pathlib import Path

from mpe_report.cli import console
from mpe_report.engine.results import Results
from mpe_report.report.numbers import plain
from mpe_report.review.audit.outcome import Audit, AuditFinding
from mpe_report.review.audit.summary import by_reason, counted, headline, sentence

_NO_CAUSE = "no known slip reproduces it"
_MOST_LISTED = 12


def _cells(finding: AuditFinding) -> tuple[str | None, ...]:
    return (
        f"{plain(finding.computed, 5)} {finding.unit or ''}",
        "agrees" if finding.agrees else f"{finding.effect} exposure",
        None if finding.agrees else finding.cause or _NO_CAUSE,
    )


def _print_table(head: Sequence[str], rows: Sequence[Sequence[str | None]]) -> None:
    console.print_table(head, rows, range(len(head)))


def print_device(path: Path, audit: Audit, results: Results) -> None:
    wrong, findings = len(audit.wrong), audit.findings
    summary = f"{wrong} of {len(findings)} figures disagree" if wrong else "every figure agrees"
    print(f"{path}: {summary}; the device's own verdict is {results.verdict}")
    print(f"Checked: {counted(len(findings), 'figure')} in {counted(len(audit.rows), 'row')}.")
    console.print_deciding(ruling.message for ruling in results.deciding)
    has_tiers = len(results.device.evaluation.exposure) > 1
    rows = [
        (
            f.radio,
            f.mode,
            f.rule,
            f.exposure if has_tiers else None,
            f.quantity,
            f.printed,
            *_cells(f),
        )
        for f in findings
    ]
    head = ("Radio", "Mode", "Rule", "Exposure", "Figure", "Reported", "Computed", "Finding")
    _print_table((*head, "Cause"), rows)


def print_exhibit(path: Path, audit: Audit) -> None:
    """The figures that agree are only counted. `--json` and the note list them."""
    print(f"{path}: {headline(audit)}")
    if audit.wrong:
        print("\nFigures that disagree:")
        rows = [
            (f.place, f.mode or f.radio, f.quantity, f.printed, *_cells(f)) for f in audit.wrong
        ]
        _print_table(("Where", "Row", "Figure", "Printed", "Computed", "Finding", "Cause"), rows)
    if audit.remarks:
        print("\nA reviewer would add:")
    for remark in audit.remarks:
        print(f"  {sentence(remark.message)}")
    if audit.unchecked:
        print("\nNot checked:")
    for reason, figures in by_reason(audit.unchecked).items():
        print(f"  {sentence(reason)}")
        for figure in figures[:_MOST_LISTED]:
            would_be = f" (what was read gives {figure.would_be})" if figure.would_be else ""
            print(f"    {figure.place}{': ' * bool(figure.printed)}{figure.printed}{would_be}")
        if more := len(figures[_MOST_LISTED:]):
            print(f"    and {more} more, which --json and the note list")
    if audit.taken:
        print("\nTaken for the calculation:")
        rows = [(t.what, t.value, str(t.page or ""), t.source) for t in audit.taken]
        _print_table(("What", "Value", "Page", "From"), rows)

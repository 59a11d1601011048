"""An audit on the console. As in `check`, the result comes last."""

from collections.abc import Sequence
from pathlib import Path

from mpe_report.cli import console
from mpe_report.cli.layout import print_table, say
from mpe_report.engine.results import Results
from mpe_report.report.numbers import plain
from mpe_report.report.typesetting import upper_first
from mpe_report.review.audit.outcome import Audit, AuditFinding, Taken, Unchecked
from mpe_report.review.audit.summary import NAMES, by_reason, counted, headline, sentence
from mpe_report.review.audit.working import with_unit

_MOST_LISTED = 12


def _computed(finding: AuditFinding) -> str:
    return with_unit(plain(finding.computed, 5), finding.unit or "").replace("−", "-")


def _print_wrong(findings: Sequence[AuditFinding], places: Sequence[str]) -> None:
    if findings:
        print("\nFigures that disagree:")
    for finding, place in zip(findings, places, strict=True):
        printed = with_unit(finding.printed, finding.unit or "")
        cause = f"Likely cause: {finding.cause}." if finding.cause else "The cause is not known."
        say(place, 2)
        say(f"{NAMES[finding.quantity]}: printed {printed}, calculated {_computed(finding)}.", 4)
        say(f"It {finding.effect} the exposure. {cause}", 4)


def print_device(path: Path, audit: Audit, results: Results) -> None:
    wrong, findings = audit.wrong, audit.findings
    has_tiers = len(results.device.evaluation.exposure) > 1

    def owner(f: AuditFinding) -> tuple[str | None, ...]:
        return f.radio, f.mode, f.rule, f.exposure if has_tiers else None

    print(f"{path}\n")
    head = ("Radio", "Mode", "Rule", "Exposure", "Figure", "Reported", "Calculated", "Agrees")
    rows = [
        (*owner(f), f.quantity, f.printed, _computed(f), "yes" if f.agrees else "no")
        for f in findings
    ]
    print_table(head, rows, range(len(head)))
    _print_wrong(wrong, [", ".join(filter(None, owner(f))) for f in wrong])
    summary = (
        f"{len(wrong)} of {len(findings)} figures disagree" if wrong else "every figure agrees"
    )
    print(f"\nChecked: {counted(len(findings), 'figure')} in {counted(len(audit.rows), 'row')}.")
    say(f"Result: {summary}; the device's own verdict is {results.verdict}")
    console.print_deciding(ruling.message for ruling in results.deciding)
    print()


def _print_taken(taken: Sequence[Taken]) -> None:
    if taken:
        print("\nUsed for the check:")
    for own in taken:
        has_page = own.page and not own.source.startswith("page ")
        source = f"page {own.page}, {own.source}" if has_page else own.source
        say(f"{upper_first(own.what)}: {own.value}. Source: {source}", 2)


def _print_unchecked(unchecked: Sequence[Unchecked]) -> None:
    if unchecked:
        print("\nNot checked:")
    for reason, figures in by_reason(unchecked).items():
        say(sentence(reason), 2)
        for own in figures[:_MOST_LISTED]:
            would_be = f" (the inputs that were read give {own.would_be})" if own.would_be else ""
            say(f"{own.place}{': ' * bool(own.printed)}{own.printed}{would_be}", 4)
        if more := len(figures[_MOST_LISTED:]):
            print(f"    and {more} more; --json and -o NOTE.pdf list them all")


def _place(finding: AuditFinding) -> str:
    name = finding.mode or finding.radio
    return f"{finding.place} ({name})" if name else finding.place or ""


def print_exhibit(path: Path, audit: Audit) -> None:
    """The figures that agree are only counted. `--json` and the note list them."""
    print(path)
    _print_taken(audit.taken)
    _print_unchecked(audit.unchecked)
    _print_wrong(audit.wrong, list(map(_place, audit.wrong)))
    if audit.remarks:
        print("\nRemarks:")
    for remark in audit.remarks:
        say(sentence(remark.message), 2)
    print()
    say(f"Result: {headline(audit)}")
    print()

"""The end of a command's output: the verdict, and all that it depends on."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import typer

from mpe_report.cli.console import print_deciding, print_unread
from mpe_report.cli.layout import print_table, say
from mpe_report.cli.results_table import title
from mpe_report.engine.results import Results
from mpe_report.report import numbers
from mpe_report.rules.base import Verdict

_COLORS = {Verdict.PASS: "green", Verdict.FAIL: "red", Verdict.EVALUATION_REQUIRED: "yellow"}


class Line(NamedTuple):
    """Of a summary."""

    file: Path
    results: Results | None  # None for bad input
    output: str | None = None


def print_verdict(results: Results) -> None:
    stated = numbers.distance(results.stated_distance_cm)
    manual = f"; the manual must state {stated}".replace(numbers.NBSP, " ") if stated else ""
    is_qualified = results.verdict == Verdict.PASS and _is_qualified(results)
    color = _COLORS[Verdict.EVALUATION_REQUIRED if is_qualified else results.verdict]
    print(flush=True)
    # Typer drops the color where the output is no terminal.
    typer.secho(
        f"Verdict: {results.verdict}{manual}",
        fg=None if os.environ.get("NO_COLOR") else color,
        bold=True,
    )
    if results.assessments[1:]:
        for own in (own for own in results.assessments if own.verdict != Verdict.PASS):
            say(f"{title(own)}: {own.verdict}", 2)
    _print_qualifications(results)
    if count := len(set(results.warnings)):
        print(f"Warnings: {count}, listed above.")
    print()


def print_summary(lines: Sequence[Line]) -> None:
    rows = [(str(line.file), *_outcome(line.results), line.output) for line in lines]
    head = ("File", "Device", "Market", "Verdict", "Worst ratio", "Output")
    print_table(head, rows, (1, 2), paths=(0, 3, 5))
    for line in lines:
        if line.results:
            _print_qualifications(line.results, line.file)


def _outcome(results: Results | None) -> tuple[str | None, ...]:
    if not results:
        return None, None, "invalid", None
    name, market = results.device.identity.name, results.device.market
    return name, market and market.key, results.verdict, numbers.ratio(results.worst_ratio)


def _is_qualified(results: Results) -> bool:
    return bool(results.notes or results.deciding or results.unread or results.reservations)


def _print_qualifications(results: Results, file: Path | None = None) -> None:
    on = f" on {file}" if file else ""
    for sentence in results.notes:
        say(f"Note{on}: {sentence}")
    print_deciding((ruling.message for ruling in results.deciding), file)
    print_unread((notice.message for notice in results.unread), file)
    for notice in results.reservations:
        say(f"Note{on}: {notice.message}.")

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import typer

from mpe_report.cli import console, inputs
from mpe_report.cli.console import Inputs, Json, Markets, Status, Strict
from mpe_report.cli.layout import say
from mpe_report.errors import InputError, Notice

if TYPE_CHECKING:
    from mpe_report.cli.verdict import Line
    from mpe_report.engine.results import Results


def check(
    files: Inputs, market: Markets = None, as_json: Json = False, strict: Strict = False
) -> None:
    """Check a device file and print its results.

    FILE is a device file, or a folder of them. Name as many as you like. The verdict comes last,
    with anything that you must know before you rely on it.

    \b
    Example:
      mpe-report check device.yaml
    """
    from mpe_report.cli.verdict import print_summary

    markets = inputs.markets(market)
    checked = [_check(own.path, markets, as_json, strict) for own in inputs.find(files)]
    lines = [line for _, own in checked for line in own]
    if len(lines) > 1 and not as_json:
        print("Summary")
        print_summary(lines)
    raise typer.Exit(max(status for status, _ in checked))


def _check(
    path: Path, markets: list[str], as_json: bool, strict: bool
) -> tuple[Status, list[Line]]:
    from mpe_report.cli.verdict import Line, print_verdict
    from mpe_report.engine.export import invalid

    try:
        exhibits = inputs.exhibits(path, markets)
    except InputError as error:
        if as_json:
            console.print_json(invalid(str(path), error.problems))
        return console.report_error(error), [Line(path, None)]
    told: set[Notice] = set()
    for results in exhibits:
        if as_json:
            console.print_json(results.to_dict() | {"file": str(path)})
        else:
            _print_results(path, results)
        console.warn((own for own in dict.fromkeys(results.warnings) if own not in told), path)
        told.update(results.warnings)
        if not as_json:
            print_verdict(results)
    status = Status(any(own.verdict != "pass" for own in exhibits) or (strict and bool(told)))
    return status, [Line(path, results) for results in exhibits]


def _print_results(path: Path, results: Results) -> None:
    from mpe_report.cli.results_table import print_assessment
    from mpe_report.cli.tables_read import print_tables_read

    device = results.device
    say(f"{path}: {device.identity.name}{f', {device.market.name}' if device.market else ''}")
    print_tables_read(device)
    for assessment in results.assessments:
        print_assessment(assessment, device.has_distance)
    if results.warnings:
        print()

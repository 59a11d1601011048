from pathlib import Path

import typer

from mpe_report.cli import console, inputs
from mpe_report.cli.console import Inputs, Json, Markets, Status, Strict
from mpe_report.errors import InputError


def check(
    files: Inputs, market: Markets = None, as_json: Json = False, strict: Strict = False
) -> None:
    """Validate and calculate, and print the results."""
    markets = inputs.markets(market)
    raise typer.Exit(max(_check(own.path, markets, as_json, strict) for own in inputs.find(files)))


def _check(path: Path, markets: list[str], as_json: bool, strict: bool) -> Status:
    from mpe_report.cli.results_table import print_results
    from mpe_report.engine.export import invalid

    try:
        exhibits = inputs.exhibits(path, markets)
    except InputError as error:
        if as_json:
            console.print_json(invalid(str(path), error.problems))
        return console.report_error(error)
    for results in exhibits:
        if as_json:
            console.print_json(results.to_dict() | {"file": str(path)})
        else:
            print_results(path, results)
    warnings = dict.fromkeys(notice for results in exhibits for notice in results.warnings)
    console.warn(warnings, path)
    return Status(any(own.verdict != "pass" for own in exhibits) or (strict and bool(warnings)))

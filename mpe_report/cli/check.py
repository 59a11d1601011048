from pathlib import Path

import typer

from mpe_report.cli import console, inputs
from mpe_report.cli.console import Inputs, Json, Status, Strict
from mpe_report.errors import InputError


def check(files: Inputs, as_json: Json = False, strict: Strict = False) -> None:
    """Validate and calculate, and print the results."""
    raise typer.Exit(max(_check(found.path, as_json, strict) for found in inputs.find(files)))


def _check(path: Path, as_json: bool, strict: bool) -> Status:
    from mpe_report.cli.results_table import print_results
    from mpe_report.engine.export import invalid

    try:
        results = inputs.evaluate(path)
    except InputError as error:
        if as_json:
            console.print_json(invalid(str(path), error.problems))
        return console.report_error(error)
    if as_json:
        console.print_json(results.to_dict() | {"file": str(path)})
    else:
        print_results(path, results)
    console.warn(results.warnings, path)
    return Status(results.verdict != "pass" or (strict and bool(results.warnings)))

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from mpe_report.cli import console
from mpe_report.cli.console import Json
from mpe_report.errors import InputError, Notice, Problem
from mpe_report.version import FORMAT

Side = Annotated[Path, typer.Argument(help="A device file or a saved JSON result.")]


def diff(old: Side, new: Side, as_json: Json = False) -> None:
    """Show what changed between two revisions."""
    from mpe_report.cli.diff_table import print_comparison
    from mpe_report.review.diff import compare
    from mpe_report.review.saved import read_revision

    sides, problems = [], list[Problem]()
    for path in (old, new):
        try:
            sides.append(read_revision(path).result)
        except InputError as error:
            problems += error.problems
    answer = {
        "format": FORMAT,
        "old": str(old),
        "new": str(new),
        "errors": list(map(asdict, problems)),
    }
    if problems:
        if as_json:
            console.print_json(answer | {"changed": None})
        raise InputError(problems)
    comparison = compare(*sides)
    paths = {"old": old, "new": new}
    doubts = [
        doubt | {"side": side}
        for side, result in zip(paths, sides, strict=True)
        for doubt in result.get("doubts", ())
    ]
    if as_json:
        console.print_json(answer | asdict(comparison) | {"doubts": doubts})
    else:
        print_comparison(comparison)
        for doubt in (doubt for doubt in doubts if doubt["decides"]):
            console.print_deciding([doubt["message"]], paths[doubt["side"]])
    for doubt in doubts:
        console.warn([Notice(doubt["code"], doubt["message"])], paths[doubt["side"]])
    raise typer.Exit(int(comparison.changed))

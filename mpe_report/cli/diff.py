from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from mpe_report.cli import console, inputs
from mpe_report.cli.console import Json, Markets
from mpe_report.errors import InputError, Notice, Problem
from mpe_report.version import FORMAT


def diff(
    old: Annotated[Path, console.argument("OLD")],
    new: Annotated[Path, console.argument("NEW")],
    market: Markets = None,
    as_json: Json = False,
) -> None:
    """Show what changed between two revisions.

    OLD and NEW are device files, or results saved with `render -f json`. The exit status is 1 if
    anything changed.

    \b
    Example:
      mpe-report diff rev-a/device.json device.yaml
    """
    from mpe_report.review.saved import read_revision

    markets: Sequence[str | None] = inputs.markets(market)
    sides, problems = [], list[Problem]()
    for path in (old, new):
        try:
            sides.append(read_revision(path))
        except InputError as error:
            problems += error.problems
    answer = {"format": FORMAT, "old": str(old), "new": str(new), "errors": []}
    try:
        if problems:
            raise InputError(problems)
        if inputs.EACH in markets:
            markets = list(dict.fromkeys(key for side in sides for key in side.markets))
        # A saved exhibit says which market it is of.
        saved = {side.saved.get("market") for side in sides if side.saved} - {None}
        markets = markets or [saved.pop() if len(saved) == 1 else None]
        results = {key: [side.result(key) for side in sides] for key in markets}
    except InputError as error:
        if as_json:
            errors = list(map(asdict, error.problems))
            console.print_json(answer | {"errors": errors, "changed": None})
        raise
    paths = {"old": old, "new": new}
    changed = [_show(key, own, paths, answer if as_json else None) for key, own in results.items()]
    raise typer.Exit(int(any(changed)))


def _show(
    market: str | None,
    sides: list[dict[str, Any]],
    paths: dict[str, Path],
    answer: dict[str, Any] | None,
) -> bool:
    """As JSON, where there is an `answer` to add to."""
    from mpe_report.cli.diff_table import print_comparison
    from mpe_report.review.diff import compare
    from mpe_report.rules import MARKETS

    comparison = compare(sides[0], sides[1], market)
    doubts = [
        doubt | {"side": side}
        for side, result in zip(paths, sides, strict=True)
        for doubt in result.get("doubts", ())
    ]
    if answer:
        console.print_json(answer | {"market": market} | asdict(comparison) | {"doubts": doubts})
    else:
        if market:
            print(f"{MARKETS[market].name}:")
        print_comparison(comparison)
        for doubt in (doubt for doubt in doubts if doubt["decides"]):
            console.print_deciding([doubt["message"]], paths[doubt["side"]])
        if comparison.unread:
            print("\nThis comparison does not cover every power in the tune-up document.")
            console.print_unread(comparison.unread, paths["new"])
    for doubt in doubts:
        console.warn([Notice(doubt["code"], doubt["message"])], paths[doubt["side"]])
    return comparison.changed

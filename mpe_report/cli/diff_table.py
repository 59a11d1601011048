"""A comparison for the terminal, changed verdicts first."""

from collections.abc import Sequence
from typing import Any

from mpe_report.cli.layout import print_table
from mpe_report.report import numbers
from mpe_report.review import labels
from mpe_report.review.diff import Change, Comparison

_EXPOSURE = {True: "went up", False: "did not go up", None: "cannot be compared"}


def _section(title: str, head: Sequence[str], rows: Sequence[Sequence[str | None]]) -> None:
    if rows:
        print(f"\n{title}")
        print_table(head, rows, range(len(head)))


def _under(change: Change) -> list[str]:
    return [f"{change.rule}, {change.exposure}", labels.owner(change)]


def _result(row: dict[str, Any] | None) -> str | None:
    if not row or row["ratio"] is None:
        return row["verdict"] if row else None
    value, sign, limit = numbers.against(row["value"], row["limit"])
    unit = row["unit"] or f"(unrounded {numbers.fixed(row['unrounded'], 3, 3)})"
    return f"{value} {sign.replace('≤', '<=')} {limit} {unit}, ratio {numbers.ratio(row['ratio'])}"


def print_comparison(found: Comparison) -> None:
    if not found.changed:
        print("No change in the modes that were read." if found.unread else "No change.")
        return
    old, new = found.verdict["old"], found.verdict["new"]
    print(f"Verdict: {old}, unchanged" if old == new else f"Verdict changed: {old} -> {new}")
    head = ("Rule", "Where", "Before", "Now")
    _section("Changed verdicts", head, [[*_under(c), c.old, c.new] for c in found.verdicts])
    highest = [[*_under(c), *_ratios(c)] for c in found.highest_exposure]
    print(f"\nThe highest exposure {_EXPOSURE[found.exposure_increased]}.")
    if highest:
        print_table(head, highest, range(4))
    old, new = (
        "none" if cm is None else f"{cm:g} cm"
        for cm in map(found.stated_distance_cm.get, ("old", "new"))
    )
    print(
        f"\nStated distance: {old}, unchanged"
        if old == new
        else f"\nStated distance: {old} -> {new}"
    )
    for title, modes in (
        ("Modes added", found.modes_added),
        ("Modes removed", found.modes_removed),
    ):
        rows = [(mode["radio"], mode["mode"], mode.get("label")) for mode in modes]
        _section(title, ("Radio", "Mode", "Setting"), rows)
    inputs = [(labels.owner(c), labels.name(c), *labels.sides(c)) for c in found.inputs]
    _section("Changed inputs", ("Where", "What", "Before", "Now"), inputs)
    regions = ((labels.owner(c), labels.region(c), *labels.sides(c)) for c in found.regions)
    _section("Regions of the dish", ("Where", "What", "Before", "Now"), [*dict.fromkeys(regions)])
    _section("Results", head, [[*_under(c), _result(c.old), _result(c.new)] for c in found.results])
    _section("Sums", head, [[*_under(c), *_ratios(c)] for c in found.sums])


def _ratios(change: Change) -> list[str | None]:
    return [numbers.ratio(change.old), numbers.ratio(change.new)]

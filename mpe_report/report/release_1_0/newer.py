"""Devices of a shape that release 1.0 did not have, whose results its templates would misstate.

They took every rule to judge every mode by its power, at a distance, and groups to be of radios.
"""

from collections.abc import Iterator
from pathlib import Path

from mpe_report.errors import Problem
from mpe_report.report.release_1_0.files import own_text, refusal
from mpe_report.report.sandbox import variables_of
from mpe_report.report.view.common import cautioned
from mpe_report.report.view.overview import Overview
from mpe_report.rules.ised_exemption import ABOVE_TABLE_SHARE

# A file that reads one of these was made from 1.0's.
_OLD_NAMES = {"results", "device", "rows", "distances_cm", "comparison", "strictest", "a", "row"}
_FRAME = ("appendix.html", "macros.html", "part.html", "results.html", "power.html")
_SUMS = ("simultaneous.html", "simultaneous-groups.html", "simultaneous-none.html")
_FINDINGS = ("verdict.html", "overall.html", "not-met.html", "max-gain.html", "manual.html")
_OF_DISHES = (
    "appendix.html",
    "macros.html",
    "title.html",
    "verdict.html",
    "overall.html",
    "manual.html",
)


def _shapes(overview: Overview) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each with the files that it bears on."""
    device, assessments = overview.device, overview.results.assessments
    rules = [f"rules/{a.rule.name}.html" for a in assessments]
    rules += [
        f"rules/{'power-density' if a.rule.is_limit else 'exemption'}.html" for a in assessments
    ]
    every = (*_FRAME, *_SUMS, *_FINDINGS, *rules)
    if overview.markets_differ or any(map(overview.absent_radios, overview.markets)):
        yield "`markets` that differ", every
    if any(mode.is_measured for mode in device.modes):
        yield "`e_field` or `h_field`", (*every, "sources.html")
    elif any(a.rows_apart for a in assessments):
        yield "`markets` with an evaluated mode", every
    if any(partner.serials for group in device.groups for partner in group):
        yield "bands or modes under `simultaneous`", ("part.html", "manual.html", *_SUMS)
    if any(a.rule.is_for_dishes for a in assessments):
        yield "a dish with a `diameter`", _OF_DISHES
    elif not device.has_distance:
        yield "no `distance`", (*every, "title.html")
    for assessment, file in zip(assessments, rules, strict=False):
        if "no-gain" in cautioned(assessment):
            yield "a mode without `gain`", (file,)
        terms = (row.finding for group in assessment.groups for row in group.rows)
        if any(term.working.get("share_factor") == ABOVE_TABLE_SHARE for term in terms):
            yield "a Canadian term above 6 GHz", (file,)


def _is_old(house: Path, name: str) -> bool:
    text = own_text(house, name)
    return bool(text and f"default/{name}" not in text and variables_of(text) & _OLD_NAMES)


def misprints(overview: Overview, house: Path) -> Iterator[Problem]:
    shapes: dict[str, dict[str, None]] = {}
    for shape, names in _shapes(overview):
        for name in (name for name in names if _is_old(house, name)):
            shapes.setdefault(name, {})[shape] = None
    return (refusal(house / name, own) for name, own in shapes.items())

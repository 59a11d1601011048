"""The names that release 1.0's templates use.

Any of its files may stand among any of ours, so each side finds the other's variables here.
"""

from collections.abc import Callable
from typing import Any

from mpe_report.engine import module_gain, remedy
from mpe_report.report import charts, numbers
from mpe_report.report.release_1_0 import antennas
from mpe_report.report.view import arrays, common
from mpe_report.report.view.overview import Overview
from mpe_report.report.view.selection import worst_of
from mpe_report.review import labels
from mpe_report.review.diff import Comparison
from mpe_report.rules.base import AVERAGING_MIN
from mpe_report.rules.exemption import sar_limit_w_kg
from mpe_report.rules.physics import W_M2_PER_MW_CM2
from mpe_report.rules.rounding import within

# By the name that is missing: the names that it follows from, and how.
DERIVED: dict[str, tuple[str, Callable[..., Any]]] = {
    # For 1.0's files
    "a": ("assessment", lambda assessment: assessment.judged),
    "row": ("result", lambda result: result.row),
    "finding": ("row", lambda row: row.finding),
    "budget": ("row", lambda row: row.budget),
    "shown": ("finding", lambda finding: numbers.against(finding.value, finding.limit)),
    "group": ("sum", lambda total: total.group),
    "term": ("addend", lambda addend: addend.term),
    "worst": ("assessment", lambda assessment: assessment.worst_rows),
    "first_tier": ("assessment", lambda assessment: assessment.is_first),
    "exposure": ("ui assessment", lambda ui, view: f"{ui.short_tiers[view.tier]} exposure"),
    "depth": ("part", lambda part: part.depth),
    "tier_count": ("part", lambda part: len(part.tiers)),
    "rule": ("part", lambda part: part.rule),
    "namesakes": ("naming", lambda naming: naming.namesakes),
    # For ours
    "assessment": ("part a", lambda part, a: _tier(part, a)),
    "result": ("part a row", lambda part, a, row: _tier(part, a).result_of[row]),
    "sum": ("part a group", lambda part, a, group: _tier(part, a).sums[a.groups.index(group)]),
    "addend": (
        "part a row term",
        lambda part, a, row, term: part.addend_view(term, _tier(part, a).result_of[row]),
    ),
}


def _tier(part: Any, a: Any) -> Any:
    return next((view for view in part.tiers if view.judged is a), None)


def names(overview: Overview, comparison: Comparison | None) -> dict[str, Any]:
    return {
        "results": overview.results,
        "device": overview.device,
        "rows": overview.rows,
        "distances_cm": overview.distances_cm,
        "strictest": overview.strictest,
        "comparison": comparison,
        "within": within,
        "worst_rows": lambda a: list(map(worst_of, a.by_radio.values())),
        "cautioned": common.cautioned,
        "arrays": arrays.arrays,
        "antenna_conditions": antennas.conditions,
        "gain_limits": module_gain.gain_limits,
        "allowed_gains": module_gain.allowed_gains,
        "remedy": {"row": remedy.for_row, "group": remedy.for_group, "all": remedy.for_all},
        "charts": {"shares": charts.shares, "falloff": charts.falloff},
        "labels": {
            f.__name__: f for f in (labels.owner, labels.name, labels.sides, labels.standard)
        },
        "sar_limit_w_kg": sar_limit_w_kg,
        "averaging_min": AVERAGING_MIN,
        "w_m2_per_mw_cm2": W_M2_PER_MW_CM2,
    }

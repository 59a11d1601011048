"""The power cut or the distance with which something that does not pass would.

Each answer is found by asking the rule again, so it holds through rounding, steps and tables.
"""

import bisect
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple
from weakref import WeakKeyDictionary

from mpe_report.device.model import Groups
from mpe_report.engine.assess import Transmitter, passes
from mpe_report.engine.assessment import Assessment, Group, Row
from mpe_report.rules.base import Source, Verdict
from mpe_report.rules.physics import linear

_MOST_CUT_CENTIBELS = 15_000
# A threshold can fall where one regime hands over to the next, so each stretch is searched
# alone. They end at these distances, in millimetres.
_STRETCHES_MM = (50, 199, 400, 10**9)


class Remedy(NamedTuple):
    """Either measure is enough; None where it cannot help."""

    cut_db: float | None
    distance_cm: float | None
    power_mw: float | None = None  # one mode's maximum after the cut


# A group's remedy is often the whole device's, and a page asks for that twice.
_FOUND: WeakKeyDictionary[Assessment, dict[object, Remedy]] = WeakKeyDictionary()


def for_row(assessment: Assessment, row: Row) -> Remedy:
    remedy = _find(assessment, [row], ())
    if remedy.cut_db is None:
        return remedy
    return remedy._replace(power_mw=row.budget.maximum_mw / linear(remedy.cut_db))


def for_group(assessment: Assessment, group: Group) -> Remedy:
    """With every mode of its radios cut alike."""
    rows = list(dict.fromkeys(row for own in group.radios for row in assessment.rows_of(own)))
    return _find(assessment, rows, (group.radios,))


def for_all(assessment: Assessment) -> Remedy:
    """With every mode of the device cut alike."""
    if assessment.verdict == Verdict.PASS:
        return Remedy(None, None)
    return _find(assessment, assessment.rows, assessment.partners)


def _find(assessment: Assessment, rows: Sequence[Row], groups: Groups) -> Remedy:
    known, key = _FOUND.setdefault(assessment, {}), (frozenset(rows), groups)
    if key not in known:
        known[key] = _search(assessment, rows, groups)
    return known[key]


def _search(assessment: Assessment, rows: Sequence[Row], groups: Groups) -> Remedy:
    def passes_with(change: Callable[[Source], Source], some: Sequence[Row]) -> bool:
        judged = [Transmitter(row.mode, row.budget, change(row.source)) for row in some]
        return passes(assessment.rule, assessment.conditions, judged, groups)

    def cut_by(some: Sequence[Row], centibels: int) -> bool:
        factor = linear(-centibels / 100)
        return passes_with(
            lambda s: s._replace(
                power_mw=s.power_mw and s.power_mw * factor,
                eirp_mw=s.eirp_mw and s.eirp_mw * factor,
            ),
            some,
        )

    def moved_to(some: Sequence[Row], millimetres: int) -> bool:
        distance_cm = millimetres / 10
        return passes_with(lambda s: s._replace(distance_cm=max(s.distance_cm, distance_cm)), some)

    partners = {partner for group in groups for partner in group}
    shares = (rows, *map(assessment.rows_of, partners))
    worst = {max(own, key=lambda row: row.severity) for own in shares}

    def least(works: Callable[[Sequence[Row], int], bool], low: int, high: int) -> int | None:
        """The worst modes alone give a guess, which holds if it is the least for all of them."""
        few = [row for row in rows if row in worst]
        guess = _least(partial(works, few), low, high) if len(few) < len(rows) else None
        if guess and works(rows, guess) and (guess == low or not works(rows, guess - 1)):
            return guess
        return _least(partial(works, rows), low, high)

    centibels = least(cut_by, 1, _MOST_CUT_CENTIBELS)
    start_mm = int(min(row.source.distance_cm for row in rows) * 10)
    millimetres = None
    for end_mm in _STRETCHES_MM:
        if millimetres is None and start_mm < end_mm:
            millimetres = least(moved_to, start_mm + 1, end_mm)
            start_mm = end_mm
    return Remedy(centibels and centibels / 100, millimetres and millimetres / 10)


def _least(works: Callable[[int], bool], low: int, high: int) -> int | None:
    if not works(high):
        return None
    return low + bisect.bisect_left(range(low, high), True, key=works)

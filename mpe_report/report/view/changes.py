"""What differs from the previous revision."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from mpe_report.report.view.common import View, unique
from mpe_report.review import labels
from mpe_report.review.diff import Change, Comparison

_NOT_CALCULATED = ("report", "lab")


class Moved(NamedTuple):
    where: str
    what: str
    old: Any
    new: Any


def _judged(changes: Iterable[Change]) -> list[Moved]:
    return [Moved(labels.owner(c), labels.standard(c), c.old, c.new) for c in changes]


class Changes(View):
    comparison: Comparison

    @property
    def has_any(self) -> bool:
        lists = self.inputs, self.added, self.removed, self.ratios, self.sums, self.verdicts
        return any(lists)

    @property
    def former_verdict(self) -> str | None:
        """Where it has changed."""
        verdict = self.comparison.verdict
        return verdict["old"] if verdict["old"] != verdict["new"] else None

    @property
    def exposure_increased(self) -> bool | None:
        return self.comparison.exposure_increased

    @property
    def stated_cm(self) -> Moved | None:
        old, new = (self.comparison.stated_distance_cm[side] for side in ("old", "new"))
        return Moved("", "", old, new) if None not in (old, new) and old != new else None

    @property
    def verdicts(self) -> list[Moved]:
        return _judged(self.comparison.verdicts)

    @property
    def added(self) -> list[str]:
        return [labels.title(**mode) for mode in self.comparison.modes_added]

    @property
    def removed(self) -> list[str]:
        return [labels.title(**mode) for mode in self.comparison.modes_removed]

    @property
    def inputs(self) -> list[Moved]:
        changes = (c for c in self.comparison.inputs if c.section not in _NOT_CALCULATED)
        return [Moved(labels.owner(c), labels.name(c), *labels.sides(c)) for c in changes]

    @property
    def ratios(self) -> list[Moved]:
        return [
            moved._replace(old=moved.old and moved.old["ratio"], new=moved.new["ratio"])
            for moved in _judged(self.comparison.results)
        ]

    @property
    def regions(self) -> list[Moved]:
        changes = self.comparison.regions
        return unique(Moved(labels.owner(c), labels.region(c), *labels.sides(c)) for c in changes)

    @property
    def sums(self) -> list[Moved]:
        return _judged(self.comparison.sums)

    @property
    def highest(self) -> list[Moved]:
        return _judged(self.comparison.highest_exposure)

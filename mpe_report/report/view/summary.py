"""The verdict on the first page, and the overall conclusion."""

from typing import NamedTuple

from mpe_report.engine.assessment import Assessment
from mpe_report.engine.rulings import Ruling
from mpe_report.errors import Notice
from mpe_report.report import numbers
from mpe_report.report.view.assessment import AssessmentView
from mpe_report.report.view.common import View, unique
from mpe_report.report.view.overview import Overview
from mpe_report.report.view.part import Part
from mpe_report.rules.base import Rule, Verdict

_MOST_UNBROKEN_DOUBTS = 4


class Exposure(NamedTuple):
    """Under the strictest limit."""

    ratio: float | None
    is_sum: bool
    whole_band_ratio: float | None  # where it prints differently
    falls_to_limit_cm: float | None  # where it is exceeded


class Standards(NamedTuple):
    rule: Rule
    citations: list[str]
    is_like_last: bool  # a limit that follows a limit


class Summary(View):
    overview: Overview
    parts: list[Part]

    @property
    def verdict(self) -> Verdict:
        return self.overview.results.verdict

    @property
    def assessments(self) -> list[AssessmentView]:
        return [view for part in self.parts for view in part.tiers]

    @property
    def has_table(self) -> bool:
        return len(self.assessments) > 1

    @property
    def editions(self) -> list[str]:
        return unique(view.rule.edition(view.conditions) for view in self.assessments)

    @property
    def has_several_tiers(self) -> bool:
        return len({view.tier for view in self.assessments}) > 1

    @property
    def deciding_citations(self) -> list[str]:
        return unique(view.citation for view in self.assessments if view.verdict == self.verdict)

    @property
    def is_all_exempt(self) -> bool:
        is_evaluated = any(view.has_evaluated_modes for view in self.assessments)
        return not self.overview.strictest and not is_evaluated

    @property
    def exposure(self) -> Exposure | None:
        strictest = self.overview.strictest
        if not strictest or strictest.verdict != self.verdict:
            return None
        ratio, whole = strictest.worst_ratio, strictest.whole_band_ratio
        falls = self.verdict == Verdict.FAIL and self.overview.has_one_distance
        return Exposure(
            ratio,
            any(group.sum.total == ratio for group in strictest.groups),
            whole if numbers.percent(whole) != numbers.percent(ratio) else None,
            strictest.min_distance_cm if falls else None,
        )

    def standards(self, verdict: str) -> list[Standards]:
        """Of the parts that have this verdict."""
        found: list[Standards] = []
        for part in (part for part in self.parts if part.verdict == verdict):
            follows = bool(found) and found[-1].rule.is_limit and part.rule.is_limit
            found.append(Standards(part.rule, _citations(part.assessments, verdict), follows))
        return found

    @property
    def doubts(self) -> list[Ruling]:
        return self.overview.results.deciding

    @property
    def unread_tables(self) -> list[Notice]:
        return self.overview.results.unread

    @property
    def has_many_doubts(self) -> bool:
        return len(self.doubts) + len(self.unread_tables) > _MOST_UNBROKEN_DOUBTS


def _citations(assessments: tuple[Assessment, ...], verdict: str) -> list[str]:
    return unique(a.citation for a in assessments if a.verdict == verdict)

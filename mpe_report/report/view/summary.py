"""The verdict on the first page, and the overall conclusion."""

from functools import cached_property
from typing import NamedTuple

from mpe_report.engine.assessment import Assessment
from mpe_report.engine.rulings import Ruling
from mpe_report.errors import Notice
from mpe_report.report import numbers
from mpe_report.report.view.assessment import AssessmentView
from mpe_report.report.view.common import View, unique
from mpe_report.report.view.dishes import StudyPart
from mpe_report.report.view.overview import Overview
from mpe_report.report.view.part import Part
from mpe_report.report.view.result import Result
from mpe_report.rules.base import Method, Rule, Verdict
from mpe_report.rules.rounding import within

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
    is_mixed: bool  # an exemption with limits for the other modes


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
    def study(self) -> StudyPart | None:
        """The part on its dishes."""
        return next((part for part in self.parts if isinstance(part, StudyPart)), None)

    @property
    def has_table(self) -> bool:
        return len(self.assessments) > 1

    @property
    def editions(self) -> list[str]:
        return unique(edition for view in self.assessments for edition in _editions(view))

    @property
    def has_several_tiers(self) -> bool:
        return len({view.tier for view in self.assessments}) > 1

    @property
    def deciding_citations(self) -> list[str]:
        return _citations(self.overview.results.assessments, self.verdict)

    @property
    def _has_several_methods(self) -> bool:
        return any(part.evaluated for part in self.parts)

    @cached_property
    def _deciding(self) -> list[AssessmentView]:
        return [view for view in self.assessments if view.verdict == self.verdict]

    @property
    def total_ratio(self) -> float | None:
        """The highest sum, where it adds terms of several methods and agrees with the verdict."""
        # Where a limit cannot judge a mode, the sum of its far-field figures means nothing.
        views = (v for v in self._deciding if not (v.rule.is_limit and v.has_unjudged_modes))
        totals = (group.whole_band.total for view in views for group in view.judged.groups)
        highest = max(filter(None, totals), default=None)
        is_telling = highest and within(highest, 1) == (self.verdict == Verdict.PASS)
        return highest if self._has_several_methods and is_telling else None

    @property
    def stimulation_sum(self) -> float | None:
        """The highest, where it is exceeded."""
        sums = (view.judged.highest_stimulation_sum or 0 for view in self._deciding)
        return highest if not within(highest := max(sums), 1) else None

    def _highest(self, method: Method) -> Result | None:
        """Of the modes that this method judges, where it agrees with the verdict."""
        results = (r for view in self._deciding if view.part.evaluated for r in view.results)
        own = (r for r in results if r.row.method == method and r.row.verdict == self.verdict)
        highest = max(own, key=lambda result: result.finding.ratio or 0, default=None)
        return None if self.verdict == Verdict.EVALUATION_REQUIRED else highest

    @property
    def highest_field(self) -> Result | None:
        return self._highest(Method.MEASURED_FIELD)

    @property
    def highest_sar(self) -> Result | None:
        return self._highest(Method.SAR)

    @property
    def loop_ratio(self) -> float | None:
        """The highest ratio or sum with a small-loop estimate, where that is the highest of all."""
        highest = max(view.judged.highest_loop_ratio or 0 for view in self._deciding)
        usual = max(view.judged.whole_band_ratio or 0 for view in self._deciding)
        is_higher = highest > usual and numbers.percent(highest) != numbers.percent(usual)
        is_telling = within(highest, 1) == (self.verdict == Verdict.PASS)
        return highest if is_higher and is_telling else None

    @property
    def is_all_exempt(self) -> bool:
        is_evaluated = any(view.has_evaluated_modes for view in self.assessments)
        return not self.overview.strictest and not is_evaluated

    @property
    def exposure(self) -> Exposure | None:
        strictest = self.overview.strictest
        if not strictest or strictest.verdict != self.verdict or self._has_several_methods:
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
            rule, citations = part.rule, _citations(part.assessments, verdict)
            is_mixed = bool(part.evaluated) and not rule.is_limit
            last = found[-1] if found else None
            if last and ((is_mixed and last.is_mixed) or (rule.is_limit and last.rule.is_limit)):
                last.citations.extend(citations)
            else:
                found.append(Standards(rule, citations, is_mixed))
        return found

    @property
    def doubts(self) -> list[Ruling]:
        return self.overview.results.deciding

    @property
    def unread_tables(self) -> list[Notice]:
        return self.overview.results.unread

    @property
    def reservations(self) -> list[Notice]:
        return self.overview.results.reservations

    @property
    def has_many_doubts(self) -> bool:
        return len(self.doubts) + len(self.unread_tables) > _MOST_UNBROKEN_DOUBTS


def _citations(assessments: tuple[Assessment, ...], verdict: str) -> list[str]:
    return unique(own for a in assessments if a.verdict == verdict for own in a.citations)


def _editions(view: AssessmentView) -> list[str]:
    rules = (view.rule, view.limits) if view.judged.rows_apart else (view.rule,)
    dated = {rule.citation(view.conditions): rule.edition(view.conditions) for rule in rules}
    return [dated.get(citation, citation) for citation in view.judged.citations]

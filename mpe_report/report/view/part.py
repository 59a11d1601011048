"""One rule's part of the appendix.

A family of rules adds to these in a module of its own, which `parts` names.
"""

from functools import cached_property
from typing import ClassVar

from mpe_report.engine.assessment import Assessment, Row
from mpe_report.report.view.assessment import AssessmentView
from mpe_report.report.view.common import View, unique
from mpe_report.report.view.evaluated import Evaluated
from mpe_report.report.view.overview import Overview
from mpe_report.report.view.result import Addend, Result
from mpe_report.report.view.simultaneous import Simultaneous
from mpe_report.rules.base import Finding, Rule, Verdict, worst_verdict


def _weight(row: Row) -> tuple[float, ...]:
    loop_share = row.whole_band.loop_share or 0
    return (loop_share,) if loop_share > max(row.severity[1], 1) else row.severity[1:]


class Part(View):
    """One rule, under each tier that was asked for."""

    result_view: ClassVar[type[Result]] = Result
    addend_view: ClassVar[type[Addend]] = Addend

    rule: Rule
    assessments: tuple[Assessment, ...]
    overview: Overview

    @cached_property
    def tiers(self) -> list[AssessmentView]:
        return [AssessmentView(assessment, self) for assessment in self.assessments]

    @cached_property
    def simultaneous(self) -> Simultaneous:
        return Simultaneous(self.overview)

    @property
    def absent_radios(self) -> tuple[str, ...]:
        return self.overview.absent_radios(self.rule.filed_in)

    @cached_property
    def has_own_modes(self) -> bool:
        """Does its rule's own method judge any?"""
        return any(assessment.has_own_rows for assessment in self.assessments)

    @cached_property
    def evaluated(self) -> Evaluated | None:
        """The modes that another method judges."""
        return Evaluated(self) if any(a.rows_apart for a in self.assessments) else None

    @property
    def method(self) -> str:
        evaluated = self.evaluated
        if not evaluated:
            return self.rule.method
        other = "evaluation" if evaluated.has_sar or evaluated.has_density else "measured fields"
        return f"{self.rule.method} and {other}" if self.has_own_modes else other

    @property
    def is_first(self) -> bool:
        return self.assessments[0] is self.overview.results.assessments[0]

    @property
    def identifier(self) -> str:
        return self.overview.identifier(self.rule.filed_in)

    @property
    def edition(self) -> str:
        return self.rule.edition(self.worst.conditions)

    @property
    def has_figures(self) -> bool:
        """Of several limits, only the strictest has them."""
        is_rival = self.rule.is_limit and self.overview.strictest and not self.is_strictest
        return self.overview.device.report.figures and not is_rival

    @property
    def has_several_tiers(self) -> bool:
        return len(self.assessments) > 1

    @property
    def depth(self) -> int:
        """Of its sections' headings."""
        return 2 if self.overview.has_several_parts else 1

    @property
    def verdict(self) -> Verdict:
        return worst_verdict(assessment.verdict for assessment in self.assessments)

    @property
    def citations(self) -> list[str]:
        return unique(citation for own in self.assessments for citation in own.citations)

    @cached_property
    def worst(self) -> Assessment:
        return max(self.assessments, key=lambda a: (a.verdict.rank, a.whole_band_ratio or 0))

    @property
    def worst_tier(self) -> AssessmentView:
        return self.tiers[self.assessments.index(self.worst)]

    @property
    def is_strictest(self) -> bool:
        return self.worst is self.overview.strictest

    @cached_property
    def example(self) -> Row | None:
        """The mode to work through: the worst of those that have a figure."""
        rated = (row for row in self.worst.rows if row.finding.ratio is not None)
        return max(rated, key=_weight, default=None)

    @property
    def worked(self) -> Result | None:
        return self.worst_tier.result_of[self.example] if self.example else None

    @property
    def highest_sar(self) -> Result | None:
        """Of the modes that are judged by theirs."""
        declared = (result for result in self.worst_tier.results if result.is_declared)
        return max(declared, key=lambda result: result.finding.value or 0, default=None)

    @cached_property
    def findings(self) -> list[Finding]:
        return [row.finding for assessment in self.assessments for row in assessment.rows]

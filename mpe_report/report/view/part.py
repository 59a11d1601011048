"""One rule's part of the appendix: its tiers, their rows and their sums.

A family of rules adds to these in a module of its own, which `parts` names.
"""

from functools import cached_property
from typing import ClassVar, NamedTuple

from mpe_report.device.model import Mode
from mpe_report.engine import remedy
from mpe_report.engine.assessment import Assessment, Group, Row
from mpe_report.engine.budget import Budget
from mpe_report.engine.remedy import Remedy
from mpe_report.report import numbers
from mpe_report.report.view import figures
from mpe_report.report.view.common import View, cautioned, unique
from mpe_report.report.view.gain_table import GainTable, gain_table
from mpe_report.report.view.overview import Overview
from mpe_report.rules.base import Conditions, Finding, Rule, Term, Tier, Verdict, worst_verdict
from mpe_report.rules.exemption import sar_limit_w_kg

_EVALUATED = "evaluated"


class Result(View):
    """One mode under one rule and tier."""

    row: Row
    assessment: "AssessmentView"

    @property
    def mode(self) -> Mode:
        return self.row.mode

    @property
    def budget(self) -> Budget:
        return self.row.budget

    @property
    def finding(self) -> Finding:
        return self.row.finding

    @property
    def distance_cm(self) -> float:
        return self.row.source.distance_cm

    @property
    def is_marked(self) -> bool:
        """The worst of its radio's several modes."""
        return self.row in self.assessment.marked_rows

    @property
    def is_above_band_edge(self) -> bool:
        return self.finding.frequency_mhz != self.row.source.span.low_mhz

    @cached_property
    def shown(self) -> numbers.Pair:
        """Its value and limit, with the digits that show which is the higher."""
        return numbers.against(self.finding.value, self.finding.limit)

    @property
    def cure(self) -> Remedy:
        return remedy.for_row(self.assessment.judged, self.row)


class Addend(View):
    """What one radio adds to a sum."""

    term: Term
    result: Result


class Sum(View):
    """Radios that transmit together."""

    group: Group
    number: int
    assessment: "AssessmentView"

    @cached_property
    def addends(self) -> list[Addend]:
        make, result_of = self.assessment.part.addend_view, self.assessment.result_of
        pairs = zip(self.group.sum.terms, self.group.rows, strict=True)
        return [make(term, result_of[row]) for term, row in pairs]

    @property
    def total(self) -> float | None:
        return self.group.sum.total

    @property
    def route(self) -> str | None:
        is_evaluated = any(row.finding.route == _EVALUATED for row in self.group.rows)
        return _EVALUATED if is_evaluated else None

    @property
    def min_distance_cm(self) -> float | None:
        is_judged = self.group.verdict != Verdict.EVALUATION_REQUIRED
        return self.group.whole_band.min_distance_cm if is_judged else None

    @property
    def cure(self) -> Remedy:
        return remedy.for_group(self.assessment.judged, self.group)


class OffWorst(NamedTuple):
    """The modes that are printed at a kinder frequency than their band's worst."""

    are_several: bool
    highest: Finding


class AssessmentView(View):
    """The part under one tier."""

    judged: Assessment
    part: "Part"

    @property
    def rule(self) -> Rule:
        return self.judged.rule

    @property
    def conditions(self) -> Conditions:
        return self.judged.conditions

    @property
    def tier(self) -> Tier:
        return self.conditions.tier

    @property
    def citation(self) -> str:
        return self.judged.citation

    @property
    def verdict(self) -> Verdict:
        return self.judged.verdict

    @property
    def is_first(self) -> bool:
        return self is self.part.tiers[0]

    @cached_property
    def result_of(self) -> dict[Row, Result]:
        return {row: self.part.result_view(row, self) for row in self.judged.rows}

    @property
    def results(self) -> list[Result]:
        return list(self.result_of.values())

    @property
    def mode_count(self) -> int:
        return len(self.judged.rows)

    @cached_property
    def sums(self) -> list[Sum]:
        return [Sum(group, number, self) for number, group in enumerate(self.judged.groups, 1)]

    @cached_property
    def worst_rows(self) -> list[Row]:
        """Each radio's worst mode."""
        return [max(rows, key=lambda row: row.severity) for rows in self.judged.by_radio.values()]

    @cached_property
    def marked_rows(self) -> set[Row]:
        if self.part.overview.device.report.layout not in ("table", "per-radio"):
            return set()
        return {row for row in self.worst_rows if len(self.judged.by_radio[row.mode.radio]) > 1}

    @property
    def budgets_by_radio(self) -> dict[str, list[Budget]]:
        return {radio: [row.budget for row in rows] for radio, rows in self.judged.by_radio.items()}

    @cached_property
    def worst_cases(self) -> list[Row]:
        """Each radio's worst mode, and each that a sum takes."""
        return unique([*self.worst_rows, *(row for g in self.judged.groups for row in g.rows)])

    @property
    def other_unmet_budgets(self) -> list[Budget]:
        return [r.budget for r in self.unmet_results if r.row not in self.worst_cases]

    @cached_property
    def off_worst(self) -> OffWorst | None:
        findings = [row.whole_band for row in self.judged.rows if row.off_worst]
        if not findings:
            return None
        return OffWorst(len(findings) > 1, max(findings, key=lambda finding: finding.ratio or 0))

    @property
    def is_judged_at_band_edges(self) -> bool:
        has_range = any(row.mode.band.span.is_range for row in self.judged.rows)
        is_inside = any(result.is_above_band_edge for result in self.results)
        return has_range and not is_inside and not self.off_worst

    @property
    def whole_band_sum(self) -> float | None:
        """The highest, where it prints differently from that group's sum."""
        summed = (group for group in self.judged.groups if group.whole_band.total)
        group = max(summed, key=lambda group: group.whole_band.total or 0, default=None)
        if group and numbers.ratio(group.whole_band.total) != numbers.ratio(group.sum.total):
            return group.whole_band.total
        return None

    @property
    def highest_ratio(self) -> float | None:
        """None where a low one would mislead, beside a mode or group that has none."""
        judged = self.judged
        ratios = [r.whole_band.ratio for r in judged.rows]
        ratios += [group.whole_band.total for group in judged.groups]
        is_telling = None not in ratios or (judged.whole_band_ratio or 0) > 1
        return judged.whole_band_ratio if is_telling else None

    @property
    def min_distance_cm(self) -> float | None:
        return None if self.verdict == Verdict.EVALUATION_REQUIRED else self.judged.min_distance_cm

    @property
    def sar_limit_w_kg(self) -> float:
        return sar_limit_w_kg(self.conditions)

    @cached_property
    def cautions(self) -> dict[str, list[Row]]:
        return cautioned(self.judged)

    @property
    def has_evaluated_modes(self) -> bool:
        """Under an exemption, modes that are held against a limit instead."""
        return any(row.finding.route == _EVALUATED for row in self.judged.rows)

    @property
    def has_unjudged_modes(self) -> bool:
        return any(row.verdict == Verdict.EVALUATION_REQUIRED for row in self.judged.rows)

    @property
    def has_unsummed_groups(self) -> bool:
        return not all(group.sum.is_sum for group in self.judged.groups)

    @property
    def only_awaits_answers(self) -> bool:
        return self.verdict != Verdict.FAIL and self.judged.only_awaits_answers

    @property
    def unmet_results(self) -> list[Result]:
        return [result for result in self.results if result.row.verdict != Verdict.PASS]

    @property
    def unmet_sums(self) -> list[Sum]:
        return [total for total in self.sums if total.group.verdict != Verdict.PASS]

    @property
    def rows_with_declared_sar(self) -> list[Row]:
        """Of those that need further evaluation."""
        rows = (row for row in self.judged.rows if row.verdict == Verdict.EVALUATION_REQUIRED)
        return [row for row in rows if row.source.sar_w_kg]

    @cached_property
    def cure(self) -> Remedy:
        return remedy.for_all(self.judged)

    @cached_property
    def gain_table(self) -> GainTable | None:
        return gain_table(self.part.overview.device, self.judged)

    @cached_property
    def shares_figure(self) -> figures.Shares | None:
        return figures.shares(self.judged)

    @cached_property
    def distance_figure(self) -> figures.Falloff | None:
        return figures.falloff(self.judged)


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
        return unique(assessment.citation for assessment in self.assessments)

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
        return max(rated, key=lambda row: row.severity[1:], default=None)

    @property
    def worked(self) -> Result | None:
        return self.worst_tier.result_of[self.example] if self.example else None

    @cached_property
    def findings(self) -> list[Finding]:
        return [row.finding for assessment in self.assessments for row in assessment.rows]

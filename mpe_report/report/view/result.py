"""One row of a results table, and one sum."""

from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from mpe_report.engine import remedy
from mpe_report.engine.assessment import Group, Row
from mpe_report.engine.remedy import Remedy
from mpe_report.report import numbers
from mpe_report.report.view.common import RowView, View
from mpe_report.report.view.evaluated import Fields
from mpe_report.rules.base import (
    EVALUATED,
    STIMULATION_EXCEEDED,
    Finding,
    Method,
    Rule,
    Term,
    Verdict,
    worst_stimulation,
)
from mpe_report.rules.fcc_exemption import BLANKET_MW
from mpe_report.rules.rounding import within

if TYPE_CHECKING:
    from mpe_report.report.view.assessment import AssessmentView


def _as_declared(value: float | None, limit: float | None) -> numbers.Pair:
    sign = numbers.against(value, limit).sign
    return numbers.Pair(numbers.plain(value, 15), sign, numbers.plain(limit))


class Result(RowView):
    """One mode under one rule and tier."""

    assessment: "AssessmentView"

    @property
    def finding(self) -> Finding:
        return self.row.finding

    @property
    def distance_cm(self) -> float:
        return self.row.source.distance_cm

    @property
    def is_evaluated(self) -> bool:
        return self.finding.route == EVALUATED

    @property
    def is_declared(self) -> bool:
        """Is its value a SAR that was given, and not calculated?"""
        return self.is_evaluated and self.finding.share_basis == "declared"

    @property
    def has_passed_evaluation(self) -> bool:
        is_by_market = self.is_evaluated and self.assessment.conditions.market
        return bool(is_by_market) and self.judge is self.assessment.rule

    @property
    def is_measured(self) -> bool:
        return self.finding.method == Method.MEASURED_FIELD

    @property
    def fields(self) -> Fields:
        return Fields(self.row)

    @property
    def judge(self) -> Rule:
        """The rule in whose words its verdict is given."""
        is_by_limit = self.is_measured or (self.is_evaluated and self.row.verdict != Verdict.PASS)
        return self.assessment.limits if is_by_limit else self.assessment.rule

    @property
    def shown_ratio(self) -> numbers.Pair:
        return numbers.against(self.finding.ratio, 1, 4, 2, 1)

    @property
    def e_field(self) -> numbers.Pair:
        """With its limit, under a rule that judges the calculated fields too."""
        working = self.finding.working
        return numbers.against(working.get("e_v_m"), working.get("e_limit_v_m"), 0, 3)

    @property
    def h_field(self) -> numbers.Pair:
        working = self.finding.working
        return numbers.against(working.get("h_a_m"), working.get("h_limit_a_m"), 0, 3, 3)

    @property
    def is_marked(self) -> bool:
        """The worst of its radio's several modes."""
        return self.row in self.assessment.printed.marked_rows

    @cached_property
    def shown(self) -> numbers.Pair:
        """Its value and limit, with the digits that show which is the higher."""
        if self.is_declared:
            return _as_declared(self.finding.value, self.finding.limit)
        return numbers.against(self.finding.value, self.finding.limit)

    @cached_property
    def cure(self) -> Remedy:
        return remedy.for_row(self.assessment.judged, self.row)


class Working(NamedTuple):
    """A term, as a value over its limit."""

    shown: numbers.Pair
    unit: str
    is_squared: bool = False
    factor: float | None = None


class Stimulation(NamedTuple):
    partner: str
    e_share: float
    h_share: float


class Addend(View):
    """What one radio adds to a sum."""

    term: Term
    result: Result

    @property
    def share_factor(self) -> float | None:
        """On its ratio, where its rule estimates a share from that."""
        is_estimated = self.term.basis == "estimated"
        return self.result.finding.working.get("share_factor") if is_estimated else None

    @property
    def working(self) -> Working | None:
        result, source = self.result, self.result.row.source
        if self.term.share is None:
            return None
        if self.term.basis == "declared":
            return Working(_as_declared(source.sar_w_kg, result.assessment.sar_limit_w_kg), "W/kg")
        if self.term.basis == "1mw":
            return Working(numbers.against(source.power_mw, BLANKET_MW), "mW")
        finding = result.finding.working.get("term") or result.finding
        steps = finding.working
        if "s_ratio" in steps and not within(
            max(steps["e_ratio"], steps["h_ratio"]), steps["s_ratio"]
        ):
            if steps["e_ratio"] > steps["h_ratio"]:
                return Working(numbers.against(steps["e_v_m"], steps["e_limit_v_m"]), "V/m", True)
            return Working(numbers.against(steps["h_a_m"], steps["h_limit_a_m"]), "A/m", True)
        shown = numbers.against(finding.value, finding.limit)
        return Working(shown, finding.unit, result.is_measured, self.share_factor)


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
    def count(self) -> int:
        return len(self.group.radios)

    @property
    def total(self) -> float | None:
        return self.group.sum.total

    @property
    def has_rounding_gap(self) -> bool:
        if not (self.total and self.group.sum.is_sum):
            return False
        terms = [Decimal(numbers.ratio(term.share or 0)) for term in self.group.sum.terms]
        return sum(terms) != Decimal(numbers.ratio(self.total))

    @property
    def route(self) -> str | None:
        is_evaluated = any(addend.result.is_evaluated for addend in self.addends)
        return EVALUATED if is_evaluated else None

    @property
    def min_distance_cm(self) -> float | None:
        is_judged = self.group.verdict != Verdict.EVALUATION_REQUIRED
        is_far_field = not any(row.has_near_field for row in self._rows)
        return self.group.whole_band.min_distance_cm if is_judged and is_far_field else None

    @property
    def _rows(self) -> list[Row]:
        return [row for own in self.group.radios for row in self.assessment.judged.rows_of(own)]

    @property
    def judge(self) -> Rule:
        """The rule in whose words its verdict is given."""
        is_by_limit = self.route and self.assessment.judged.rows_apart
        return self.assessment.limits if is_by_limit else self.assessment.rule

    @property
    def verdict(self) -> Verdict:
        """Of this sum. Those for nerve stimulation have their own table."""
        if self.group.sum.reason != STIMULATION_EXCEEDED:
            return self.group.verdict
        are_met = all(row.verdict == Verdict.PASS for row in self._rows)
        if are_met and self.total and within(self.total, 1):
            return Verdict.PASS
        return Verdict.FAIL

    @property
    def stimulation_verdict(self) -> Verdict:
        return Verdict.PASS if within(max(self.group.sum.stimulation or [0]), 1) else Verdict.FAIL

    @property
    def stimulation(self) -> list[Stimulation]:
        found = []
        for partner in self.group.radios:
            rows = self.assessment.judged.rows_of(partner)
            if shares := worst_stimulation(row.finding for row in rows):
                found.append(Stimulation(partner, *shares))
        return found

    @cached_property
    def cure(self) -> Remedy:
        return remedy.for_group(self.assessment.judged, self.group)

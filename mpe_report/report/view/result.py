"""One row of a results table, and one sum."""

from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING

from mpe_report.engine import remedy
from mpe_report.engine.assessment import Group
from mpe_report.engine.remedy import Remedy
from mpe_report.report import numbers
from mpe_report.report.view.common import RowView, View
from mpe_report.rules.base import Finding, Term, Verdict

if TYPE_CHECKING:
    from mpe_report.report.view.assessment import AssessmentView

EVALUATED = "evaluated"  # the route of a mode that an exemption holds against a limit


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
    def is_marked(self) -> bool:
        """The worst of its radio's several modes."""
        return self.row in self.assessment.marked_rows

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
        return self.group.whole_band.min_distance_cm if is_judged else None

    @property
    def cure(self) -> Remedy:
        return remedy.for_group(self.assessment.judged, self.group)

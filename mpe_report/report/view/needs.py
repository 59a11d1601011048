"""What a tier that does not pass still needs."""

from functools import cached_property
from typing import TYPE_CHECKING

from mpe_report.engine.assessment import Row
from mpe_report.report.view.common import View, unique
from mpe_report.rules.base import SAR_TOP_MHZ, Verdict
from mpe_report.rules.exemption import sar_span

if TYPE_CHECKING:
    from mpe_report.report.view.assessment import AssessmentView


class Needs(View):
    assessment: "AssessmentView"

    @property
    def rows_to_measure(self) -> list[Row]:
        """Under a market's exemption, those that nothing judges or that give a sum no term."""
        unjudged = (
            r for r in self.assessment.judged.rows if r.verdict == Verdict.EVALUATION_REQUIRED
        )
        addends = (addend for total in self.assessment.unmet_sums for addend in total.addends)
        return unique([*unjudged, *(a.result.row for a in addends if a.term.share is None)])

    @property
    def needs_sar_only(self) -> bool:
        scope = sar_span(self.assessment.judged.limits)
        return all(scope.covers(row.source.span) for row in self.rows_to_measure)

    @property
    def rows_that_sar_may_help(self) -> list[Row]:
        """Exempt ones in a sum above 1."""
        addends = (addend for total in self.assessment.unmet_sums for addend in total.addends)
        rows = (a.result.row for a in addends if not a.result.is_evaluated)
        return unique(
            r for r in rows if not r.mode.sar_w_kg and r.source.span.high_mhz <= SAR_TOP_MHZ
        )

    @property
    def lacks_fields(self) -> bool:
        """Is a measurement of E and H, or another one, all that it still needs?"""
        unmet = [result.row for result in self.assessment.unmet_results]
        unmet = unmet or [
            row
            for total in self.assessment.unmet_sums
            for row in total.group.rows
            if row.has_near_field
        ]
        return bool(unmet) and all(row.has_near_field for row in unmet)

    @cached_property
    def has_power_cure(self) -> bool:
        return any(own.cure.cut_db for own in self.assessment.unmet_results) or any(
            own.cure.cut_db for own in self.assessment.unmet_sums
        )

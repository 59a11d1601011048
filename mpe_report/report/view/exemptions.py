"""The parts of the rules that hold a power against a threshold."""

from functools import cached_property
from typing import NamedTuple

from mpe_report.engine.assessment import Row
from mpe_report.report import numbers
from mpe_report.report.view.assessment import AssessmentView
from mpe_report.report.view.part import Part
from mpe_report.report.view.result import Addend, Result, Sum
from mpe_report.rules import eu_exemption, fcc_exemption, fcc_sar_exclusion, ised_exemption
from mpe_report.rules.base import MOBILE_DISTANCE_CM, SAR_TOP_MHZ, Finding, Verdict
from mpe_report.rules.spectrum import Span, Threshold


class ExemptionResult(Result):
    @property
    def compares_power(self) -> bool:
        """Does the conducted power count?"""
        return "P" in self.finding.compares or not self.finding.unit

    @property
    def compares_two(self) -> bool:
        return len(self.finding.compares) > 1

    @property
    def factor(self) -> float:
        """On the threshold, for a limb or for controlled use."""
        working = self.finding.working
        found: float = working["lookup"].factor if "lookup" in working else working.get("factor", 1)
        return found

    @property
    def shown_in_line(self) -> numbers.Pair:
        """A figure without a unit has been rounded by its rule."""
        finding = self.finding
        return (
            self.shown if finding.unit else numbers.against(finding.value, finding.limit, 1, 0, 2)
        )


class ExemptionPart(Part):
    result_view = ExemptionResult

    @property
    def length_unit(self) -> str:
        return "cm" if self.overview.has_distant_modes else "mm"

    @cached_property
    def _used(self) -> list[Finding]:
        return self.findings

    def is_used(self, threshold: Threshold) -> bool:
        return any(finding.working.get("row") == threshold for finding in self._used)


class FccExemptionResult(ExemptionResult):
    @property
    def formula_distance_cm(self) -> float:
        return min(max(self.distance_cm, fcc_exemption.SAR_NEAREST_CM), MOBILE_DISTANCE_CM)


class FccExemptionAddend(Addend):
    @property
    def source(self) -> Finding:
        """The route that gives the term, which may not be the one that exempts the mode."""
        found: Finding = self.result.finding.working.get("term") or self.result.finding
        return found

    @property
    def shown(self) -> numbers.Pair:
        return numbers.against(self.source.value, self.source.limit)


class FccExemptionPart(ExemptionPart):
    result_view = FccExemptionResult
    addend_view = FccExemptionAddend

    @cached_property
    def routes(self) -> set[str | None]:
        """Those that judge a mode, or give a term of a sum. A remedy may rest on any."""
        tried = ("sar", "erp") if self.verdict != Verdict.PASS else ()
        return {*tried, *(finding.route for finding in self._used)}

    @cached_property
    def _used(self) -> list[Finding]:
        sums = (
            total for view in self.tiers for total in view.sums if total.group.sum.basis == "sum"
        )
        terms = (row.finding.working.get("term") for total in sums for row in total.group.rows)
        return [*self.findings, *filter(None, terms)]

    @property
    def sum_bases(self) -> set[str | None]:
        return {total.group.sum.basis for view in self.tiers for total in view.sums}

    @cached_property
    def is_all_sar_based(self) -> bool:
        return not {finding.route for finding in self.findings} & {"1mw", "erp"}

    @property
    def has_distance_raised(self) -> bool:
        by_sar = (row for row in self.worst.rows if "factor" in row.finding.working)
        return any(row.source.distance_cm < fcc_exemption.SAR_NEAREST_CM for row in by_sar)

    @property
    def has_declared_route(self) -> bool:
        return any(row.mode.exemption_route for row in self.overview.rows)


class SarExclusionResult(ExemptionResult):
    @property
    def step(self) -> str | None:
        return self.finding.working.get("step")

    @property
    def distance_mm(self) -> float:
        return self.distance_cm * 10

    @property
    def is_beyond_step_a(self) -> bool:
        return round(self.distance_mm, 9) > fcc_sar_exclusion.STEP_A_FARTHEST_MM


class SarExclusionAddend(Addend):
    @property
    def sar_w_kg(self) -> float | None:
        share = self.term.share
        return share and share * self.result.assessment.sar_limit_w_kg


class SarExclusionPart(ExemptionPart):
    result_view = SarExclusionResult
    addend_view = SarExclusionAddend

    @property
    def is_extremity(self) -> bool:
        return self.worst.conditions.extremity

    @cached_property
    def steps(self) -> set[str | None]:
        """Those that apply. Step c) has a form for near and one for far."""
        results = (SarExclusionResult(row, self.worst_tier) for row in self.worst.rows)
        return {
            ("c-far" if r.is_beyond_step_a else "c-near") if r.step == "c" else r.step
            for r in results
        }

    @property
    def has_power_thresholds(self) -> bool:
        return bool(self.steps - {"a", None})

    def summed_sar(self, total: Sum) -> str | None:
        limit_w_kg = total.assessment.sar_limit_w_kg
        return numbers.against(total.total and total.total * limit_w_kg, limit_w_kg, 3, 2).value


class Column(NamedTuple):
    sign: str
    distance_mm: int
    threshold_mw: int


class IsedExemptionPart(ExemptionPart):
    @property
    def table(self) -> ised_exemption.SarTable:
        return ised_exemption.SAR_TABLES[self.worst.conditions.rss102_issue]

    def columns(self, frequency_mhz: int) -> list[Column]:
        distances_mm = ised_exemption.COLUMNS_MM
        last = "≥ " if self.table.last_column_holds_its_edge else "> "
        signs = ["≤ ", *[""] * (len(distances_mm) - 2), last]
        return list(map(Column, signs, distances_mm, self.table.rows_mw[frequency_mhz]))

    @cached_property
    def used_rows_mhz(self) -> list[int]:
        lookups = (f.working["lookup"] for f in self.findings if "lookup" in f.working)
        return sorted({frequency_mhz for lookup in lookups for frequency_mhz, _ in lookup.points})

    def is_first_row(self, frequency_mhz: int) -> bool:
        return frequency_mhz == min(self.table.rows_mw)

    @property
    def has_modes_past_last_row(self) -> bool:
        spans = (row.source.span for row in self.overview.rows)
        return any(s.overlaps(Span(max(self.table.rows_mw), SAR_TOP_MHZ)) for s in spans)

    @property
    def has_modes_above_table(self) -> bool:
        edge_mhz = ised_exemption.ABOVE_TABLE.low_mhz
        return any(row.mode.band.span.high_mhz >= edge_mhz for row in self.overview.rows)

    @property
    def has_terms_above_table(self) -> bool:
        factors = (finding.working.get("share_factor") for finding in self.findings)
        return ised_exemption.ABOVE_TABLE_SHARE in factors

    def factor(self, assessment: AssessmentView) -> float | None:
        """On the table's figures, where it is not 1."""
        factor = ised_exemption.FACTORS[assessment.tier, assessment.conditions.extremity]
        return None if factor == 1 else factor


class EuExemptionPart(ExemptionPart):
    @property
    def rows_without_gain(self) -> list[Row]:
        return [row for row in self.worst.rows if row.finding.compares == ("P",)]

    @property
    def has_radiated_power(self) -> bool:
        return (
            any("EIRP" in finding.compares for finding in self.findings)
            or not self.rows_without_gain
        )

    @property
    def has_modes_past_limbs(self) -> bool:
        return any("is_past_limbs" in finding.working for finding in self.findings)

    def trunk_level_mw(self, assessment: AssessmentView) -> float:
        return eu_exemption.LEVELS_MW[assessment.tier, False]

    def level_mw(self, assessment: AssessmentView) -> float:
        return eu_exemption.LEVELS_MW[assessment.tier, assessment.conditions.extremity]

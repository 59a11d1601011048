"""The part of a rule that limits power density."""

from functools import cached_property
from typing import NamedTuple

from mpe_report.report import numbers
from mpe_report.report.view.part import Part
from mpe_report.report.view.result import Result
from mpe_report.rules import usual_rule
from mpe_report.rules.base import Conditions, Rule, Tier, Verdict
from mpe_report.rules.physics import W_M2_PER_MW_CM2
from mpe_report.rules.power_density import Level, PowerDensityRule


class LimitRow(NamedTuple):
    level: Level
    applies: bool
    is_plane_wave: bool


class DensityResult(Result):
    @cached_property
    def shown(self) -> numbers.Pair:
        if self.is_measured:
            return numbers.against(self.finding.value, self.finding.limit)
        is_fine = self.assessment.part.overview.device.report.layout == "worst-case"
        return numbers.density(self.finding.value, self.finding.limit, is_fine)

    @property
    def shown_in_full(self) -> numbers.Pair:
        return numbers.density(self.finding.value, self.finding.limit, True)

    @property
    def density_w_m2(self) -> float:
        """Under a rule whose unit is mW/cm²."""
        return (self.finding.value or 0) * W_M2_PER_MW_CM2

    @property
    def _is_judged(self) -> bool:
        return self.finding.verdict != Verdict.EVALUATION_REQUIRED

    @property
    def margin_db(self) -> float | None:
        return self.row.margin_db if self._is_judged else None

    @property
    def min_distance_cm(self) -> float | None:
        """It holds for the whole band, so a row at a kinder frequency has it only if it must."""
        is_foreign = self.row.off_worst and not self.assessment.part.overview.is_solved
        is_shown = self._is_judged and not (is_foreign or self.row.has_near_field)
        return self.row.min_distance_cm if is_shown else None


class DensityPart(Part):
    result_view = DensityResult

    rule: PowerDensityRule

    @property
    def is_metric(self) -> bool:
        """Are its tables in W and m, and not in mW and cm?"""
        return self.rule.per_mw_cm2 != 1

    @property
    def length_unit(self) -> str:
        return "m" if self.is_metric else "cm"

    @property
    def power_unit(self) -> str:
        return "W" if self.is_metric else "mW"

    @property
    def is_by_field(self) -> bool:
        return self.overview.device.report.formula == "field-strength"

    @property
    def is_formula_metric(self) -> bool:
        return self.is_metric or self.is_by_field

    @cached_property
    def limit_tables(self) -> dict[Tier, list[LimitRow]]:
        is_both = self.overview.device.report.limit_tables == "both"
        tiers = self.rule.tiers if is_both else [view.tier for view in self.tiers]
        return {tier: self._limit_rows(tier) for tier in tiers}

    def _limit_rows(self, tier: Tier) -> list[LimitRow]:
        rows = [row for a in self.assessments if a.conditions.tier == tier for row in a.rows]
        spans = {row.source.span for row in rows if not row.mode.is_measured}
        used = [row.finding.working.get("level") for row in rows]
        return [
            LimitRow(
                level,
                level in used or any(span.overlaps(level.span) for span in spans),
                level.span.high_mhz <= self.rule.plane_wave_top_mhz,
            )
            for level in self.rule.tables[tier]
        ]

    @cached_property
    def _first_limit(self) -> Rule:
        every = (a for a in self.overview.results.assessments if not a.rule.is_for_dishes)
        return next((a.rule for a in every if a.rule.is_limit and a.has_own_rows), self.rule)

    @property
    def repeats_method(self) -> bool:
        """Has an earlier part given the formula?"""
        return self._first_limit is not self.rule

    @property
    def first_market(self) -> str:
        return self._first_limit.market

    @property
    def exemption(self) -> Rule | None:
        """That of its market."""
        return usual_rule(self.rule.filed_in, is_limit=False)

    @cached_property
    def needs_min_distance(self) -> bool:
        return self.overview.is_solved or self.verdict == Verdict.FAIL

    @property
    def has_marked_limits(self) -> bool:
        return any(row.applies for rows in self.limit_tables.values() for row in rows)

    @property
    def has_a_source_for_each_tier(self) -> bool:
        return len({self.rule.citation(Conditions(tier)) for tier in self.limit_tables}) > 1

    @property
    def has_occupational_limits(self) -> bool:
        return Tier.OCCUPATIONAL in self.limit_tables

    @property
    def lowest_mhz(self) -> float:
        """Where its tables start."""
        return self.rule.tables[Tier.GENERAL][0].span.low_mhz

    @property
    def has_modes_below_tables(self) -> bool:
        rows = (row for row in self.overview.rows if not row.mode.is_measured)
        return any(row.source.span.low_mhz < self.lowest_mhz for row in rows)

    @property
    def unapplied_tier(self) -> Tier | None:
        """One whose limits are printed, and not evaluated."""
        applied = {view.tier for view in self.tiers}
        return next((tier for tier in self.limit_tables if tier not in applied), None)

    @property
    def sentence_unit(self) -> str:
        """From a meter, that of its tables, so that a distance is rounded alike in both."""
        return self.length_unit if self.overview.length_unit == "m" else self.overview.length_unit

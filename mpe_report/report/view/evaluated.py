"""The modes that a part judges by another method than its rule's own."""

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from mpe_report.engine.assessment import Row
from mpe_report.report import numbers
from mpe_report.report.view.common import View, unique
from mpe_report.rules.base import MOBILE_DISTANCE_CM, Method, Tier
from mpe_report.rules.measured_fields import Check, FieldLevel
from mpe_report.rules.physics import decibels, field_from_eirp_v_m
from mpe_report.rules.power_density import PowerDensityRule
from mpe_report.rules.small_loop import Estimate

if TYPE_CHECKING:
    from mpe_report.report.view.part import Part


class Fields(View):
    """A mode's measured fields, as they were compared."""

    row: Row

    def _shown(self, name: str) -> numbers.Pair:
        check: Check | None = self.row.finding.working.get(name)
        if not check:  # with no limit to be held against
            reading = getattr(self.row.mode, f"{name}_field")
            return numbers.against(reading and reading.maximum, None)
        return numbers.against(check.value, check.limit)

    @property
    def e(self) -> numbers.Pair:
        return self._shown("e")

    @property
    def h(self) -> numbers.Pair:
        return self._shown("h")

    @property
    def measured_at(self) -> str:
        """In cm; that of E and that of H, where they differ."""
        readings = filter(None, (self.row.mode.e_field, self.row.mode.h_field))
        return " / ".join(dict.fromkeys(numbers.plain(own.distance_cm) for own in readings))

    @property
    def share(self) -> float | None:
        """Of the limit, before it is squared."""
        finding = self.row.finding
        return finding.value / finding.limit if finding.value and finding.limit else None


class Loop(NamedTuple):
    row: Row
    estimate: Estimate

    @property
    def level_dbuv_m(self) -> float:
        """With its tolerance and its duty cycle."""
        source = self.row.source
        return 2 * decibels(
            field_from_eirp_v_m(source.eirp_mw or 0, source.measured_at_cm or 1) * 1e6
        )

    @property
    def shown(self) -> numbers.Pair:
        return numbers.against(self.estimate.h_a_m, self.estimate.limit_a_m, 0, 3)


class Evaluated(View):
    part: "Part"

    @property
    def limits(self) -> PowerDensityRule:
        return self.part.worst.limits

    @cached_property
    def rows(self) -> list[Row]:
        return [row for assessment in self.part.assessments for row in assessment.rows_apart]

    def _by(self, method: Method) -> list[Row]:
        return [row for row in self.rows if row.finding.method == method]

    @property
    def has_sar(self) -> bool:
        return bool(self._by(Method.SAR))

    @property
    def has_density(self) -> bool:
        return bool(self._by(Method.POWER_DENSITY))

    @property
    def has_near_density(self) -> bool:
        rows = self._by(Method.POWER_DENSITY)
        return any(row.source.distance_cm < MOBILE_DISTANCE_CM for row in rows)

    @property
    def exempt_alone(self) -> list[Row]:
        """Those that are evaluated only because a sum needs a term."""
        return [row for row in self.part.worst.rows_apart if "alone" in row.finding.working]

    @property
    def highest_alone(self) -> numbers.Pair:
        """Of those, the highest power and its threshold."""
        findings = (row.finding.working["alone"] for row in self.exempt_alone)
        highest = max(findings, key=lambda finding: finding.ratio)
        return numbers.against(highest.value, highest.limit)

    @property
    def has_density_by_fields(self) -> bool:
        return any("e_ratio" in row.finding.working for row in self.rows)

    @property
    def has_raised_fields(self) -> bool:
        return any(row.budget.tolerance_db for row in self._by(Method.MEASURED_FIELD))

    @property
    def has_averaged_fields(self) -> bool:
        return any(row.mode.duty_cycle < 1 for row in self._by(Method.MEASURED_FIELD))

    @property
    def editions(self) -> list[str]:
        return unique(self.limits.edition(a.conditions) for a in self.part.assessments)

    @cached_property
    def field_tables(self) -> dict[Tier, list[FieldLevel]]:
        """The rows that some measured band touches. At an edge, the stricter one holds."""
        spans = [row.source.span for row in self._by(Method.MEASURED_FIELD)]
        tables = {
            tier: [
                level
                for level in self.limits.field_levels(tier)
                if any(
                    max(s.low_mhz, level.span.low_mhz) <= min(s.high_mhz, level.span.high_mhz)
                    for s in spans
                )
            ]
            for tier in (view.tier for view in self.part.tiers)
        }
        return {tier: levels for tier, levels in tables.items() if levels}

    def is_low(self, level: FieldLevel) -> bool:
        """Is it from below the rule's own table?"""
        return any(level in levels for levels in self.limits.low_levels.values())

    def source_of(self, level: FieldLevel, tier: Tier) -> str:
        conditions = self.part.worst.conditions._replace(tier=tier)
        return self.limits.low_citation if self.is_low(level) else self.limits.citation(conditions)

    def varies_with_frequency(self, tier: Tier) -> bool:
        laws = (law for level in self.field_tables[tier] for law in (level.e_v_m, level.h_a_m))
        return any(law and law.varies for law in laws)

    def has_other_conditions(self, tier: Tier) -> bool:
        return self.limits.low_has_conditions and any(map(self.is_low, self.field_tables[tier]))

    def borrows_public_limits(self, tier: Tier) -> bool:
        return tier not in self.limits.low_levels and any(map(self.is_low, self.field_tables[tier]))

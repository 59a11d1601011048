"""Judging by power density: the part that is the same in every country."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType
from typing import NamedTuple

from mpe_report.errors import Notice
from mpe_report.rules import measured_fields, physics, small_loop
from mpe_report.rules.base import (
    LIMIT_EXCEEDED,
    LOOP_TOO_STRONG,
    MOBILE_DISTANCE_CM,
    RADIO_NEEDS_EVALUATION,
    SAR_TOP_MHZ,
    CannotJudge,
    Conditions,
    Finding,
    Measurement,
    Member,
    Method,
    Rule,
    Source,
    Sum,
    Tier,
    Verdict,
)
from mpe_report.rules.measured_fields import FieldLevel
from mpe_report.rules.rounding import within
from mpe_report.rules.spectrum import Law, Span, first_highest


class Level(NamedTuple):
    """A row of a limit table, with S in the table's own unit."""

    span: Span
    e_v_m: Law | None
    h_a_m: Law | None
    density: Law
    averaging_min: Law


def levels(*rows: tuple[float, float, str, str, str, str]) -> tuple[Level, ...]:
    return tuple(
        Level(Span(low, high), Law(e) if e else None, Law(h) if h else None, Law(s), Law(minutes))
        for low, high, e, h, s, minutes in rows
    )


class PowerDensityRule(Rule):
    is_limit = True
    method = "power density"
    tables: Mapping[Tier, tuple[Level, ...]]
    unit = "W/m²"
    per_mw_cm2 = physics.W_M2_PER_MW_CM2
    # Why frequencies under the table need another assessment; without it they are an input error.
    below_table: str | None = None
    near_field_name = "λ/2π"
    plane_wave_top_mhz = 0  # up to here, the table marks S as a plane-wave equivalent
    # For measured fields below the tables. A tier without its own takes the public's.
    low_levels: Mapping[Tier, tuple[FieldLevel, ...]] = MappingProxyType({})
    low_citation = ""
    low_has_conditions = False  # beside its limits
    near_top_mhz = SAR_TOP_MHZ  # closer than 20 cm, a power density judges only above this
    too_near = (
        f"Closer than {MOBILE_DISTANCE_CM:g} cm and at or below {SAR_TOP_MHZ / 1000:g} GHz, SAR "
        "applies in place of power density."
    )
    near_fields_top_mhz = 10.0  # closer than 20 cm, a measured field judges up to here
    stimulation_top_mhz = 0.0  # up to here, nerve stimulation is assessed, in sums of its own

    def table_span(self, tier: Tier) -> Span:
        return Span(self.tables[tier][0].span.low_mhz, self.tables[tier][-1].span.high_mhz)

    def field_levels(self, tier: Tier) -> tuple[FieldLevel, ...]:
        """Every row with limits on E and H."""
        own = (FieldLevel(r.span, r.e_v_m, r.h_a_m) for r in self.tables[tier] if r.e_v_m)
        return (*self.low_levels.get(tier, self.low_levels.get(Tier.GENERAL, ())), *own)

    def near_field_cm(self, frequency_mhz: float) -> float:
        return physics.near_field_cm(frequency_mhz)

    def ceiling(self, level: Level, frequency_mhz: float) -> float:
        """The highest power density that the row allows."""
        return level.density.at(frequency_mhz)

    def fields(self, level: Level, frequency_mhz: float, density: float) -> dict[str, float]:
        """Field strengths, for a rule that judges them beside the power density."""
        return {}

    def judge(self, source: Source, conditions: Conditions) -> Finding:
        if source.measurement:
            levels, adds = self.field_levels(conditions.tier), bool(self.stimulation_top_mhz)
            return measured_fields.judge(levels, source, self.near_fields_top_mhz, adds)
        table, scope = self.tables[conditions.tier], self.table_span(conditions.tier)
        too_low = source.span.low_mhz < scope.low_mhz
        below_table = self.below_table
        if too_low and conditions.market and not below_table:
            below_table = f"Below {scope.low_mhz:g} MHz, E and H must be measured."
        if source.span.high_mhz > scope.high_mhz or (too_low and not below_table):
            message = (
                f"{source.span} is outside the frequency range of the rule `{self.name}` ({scope})"
            )
            fix = "check the unit; if it is right, `mpe-report limits` shows which rules apply"
            if too_low:
                fix = "check the unit; if it is right, give the measured `e_field` and `h_field`"
            raise CannotJudge("band", f"{message}: {fix}", source)
        eirp_mw, method = self.needs_eirp(source), Method.POWER_DENSITY
        choices = [
            (frequency_mhz, level)
            for frequency_mhz in source.span.candidates(level.span.low_mhz for level in table)
            for level in table
            if level.span.holds(frequency_mhz)
        ]
        if not choices:
            verdict = Verdict.EVALUATION_REQUIRED
            return Finding(
                verdict, source.span.low_mhz, self.unit, reason=below_table, method=method
            )
        frequency_mhz, level = choices[first_highest([1 / self.ceiling(r, f) for f, r in choices])]
        ceiling = self.ceiling(level, frequency_mhz)
        at_1_cm = self.per_mw_cm2 * physics.power_density_mw_cm2(eirp_mw, 1, conditions.reflection)
        density = at_1_cm / source.distance_cm**2 if source.distance_cm else None
        ratio = None if density is None else density / ceiling
        loop = _loop(source, choices)

        verdict, reason = Verdict.EVALUATION_REQUIRED, None
        if source.distance_cm < MOBILE_DISTANCE_CM and source.span.low_mhz <= self.near_top_mhz:
            reason = self.too_near
        elif ratio is None:
            reason = "Power density cannot be calculated in contact with the antenna."
        elif not within(ratio, 1):
            verdict, reason = Verdict.FAIL, LIMIT_EXCEEDED
        elif too_low:
            reason = below_table
        elif loop and not within(loop.ratio, 1):
            reason = LOOP_TOO_STRONG
        else:
            verdict = Verdict.PASS
        fields = {} if density is None else self.fields(level, frequency_mhz, density)
        return Finding(
            verdict,
            frequency_mhz,
            self.unit,
            density,
            level.density.at(frequency_mhz),
            ratio,
            reason,
            share=ratio,
            share_basis="limit",
            min_distance_cm=math.sqrt(at_1_cm / ceiling),
            working={"level": level, "ceiling": ceiling, "loop": loop, **fields},
            method=method,
            loop_share=loop.ratio if loop else None,
        )

    def add(self, radios: Sequence[Sequence[Member]], conditions: Conditions) -> Sum:
        result = super().add(radios, conditions)
        result = replace(result, min_distance_cm=_min_distance_cm(radios))
        # Only modes that power density can judge at all may make the group fail.
        judged = sum(max(_judged_ratio(m.finding) for m in radio) for radio in radios)
        if not within(judged, 1):
            return replace(result, verdict=Verdict.FAIL, reason="Together they exceed the limit.")
        if result.verdict != Verdict.EVALUATION_REQUIRED or result.reason == LOOP_TOO_STRONG:
            return result
        return replace(result, reason=RADIO_NEEDS_EVALUATION)

    def limits_at(self, source: Source, conditions: Conditions) -> Iterator[tuple[str, str]]:
        measured = source._replace(measurement=Measurement(1, 1, source.distance_cm))
        fields = self.judge(measured, conditions).working
        if source.span.high_mhz >= self.table_span(conditions.tier).low_mhz or not fields:
            yield from super().limits_at(source, conditions)
        for name in "EH" if fields else "":
            check = fields[name.lower()]
            yield f"measured {name}", f"{check.limit:.5g} {check.unit}"

    def cautions(
        self, source: Source, finding: Finding, conditions: Conditions
    ) -> Iterator[Notice]:
        edge_cm = self.near_field_cm(source.span.low_mhz)
        if source.distance_cm < edge_cm and not source.measurement:
            yield Notice(
                "near-field",
                f"{source.distance_cm:g} cm is in the near field (inside {self.near_field_name}, "
                f"{edge_cm:.1f} cm), where the far-field formula may underestimate the exposure",
            )


def _loop(source: Source, choices: Sequence[tuple[float, Level]]) -> small_loop.Estimate | None:
    """Closer than 20 cm the loop is no longer small, and the model is no guide."""
    if not source.measured_at_cm or source.distance_cm < MOBILE_DISTANCE_CM:
        return None
    estimates = (
        small_loop.estimate(source, frequency_mhz, level.h_a_m.at(frequency_mhz))
        for frequency_mhz, level in choices
        if level.h_a_m and small_loop.is_near(source, frequency_mhz)
    )
    return max(estimates, key=lambda estimate: estimate.ratio, default=None)


def _min_distance_cm(radios: Sequence[Sequence[Member]]) -> float | None:
    """A measured field keeps its share farther away, and says nothing of any nearer place."""
    reach_cm = math.hypot(*(max(m.finding.min_distance_cm or 0.0 for m in own) for own in radios))
    measured = [[m for m in radio if m.source.measurement] for radio in radios]
    left = 1 - sum(max(m.finding.ratio or 0.0 for m in own) for own in measured if own)
    if not reach_cm or left <= 0:
        return None
    measurements = (m.source.measurement for own in measured for m in own)
    return max([reach_cm / math.sqrt(left), *(own.distance_cm for own in measurements if own)])


def _judged_ratio(finding: Finding) -> float:
    return 0.0 if finding.verdict == Verdict.EVALUATION_REQUIRED else finding.ratio or 0.0

"""Judging by power density: the part that is the same in every country."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from mpe_report.errors import Notice
from mpe_report.rules import physics
from mpe_report.rules.base import (
    MOBILE_DISTANCE_CM,
    SAR_TOP_MHZ,
    CannotJudge,
    Conditions,
    Finding,
    Member,
    Rule,
    Source,
    Sum,
    Tier,
    Verdict,
)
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

    def near_field_cm(self, frequency_mhz: float) -> float:
        return physics.near_field_cm(frequency_mhz)

    def ceiling(self, level: Level, frequency_mhz: float) -> float:
        """The highest power density that the row allows."""
        return level.density.at(frequency_mhz)

    def fields(self, level: Level, frequency_mhz: float, density: float) -> dict[str, float]:
        """Field strengths, for a rule that judges them beside the power density."""
        return {}

    def judge(self, source: Source, conditions: Conditions) -> Finding:
        table = self.tables[conditions.tier]
        scope = Span(table[0].span.low_mhz, table[-1].span.high_mhz)
        too_low = source.span.low_mhz < scope.low_mhz
        if source.span.high_mhz > scope.high_mhz or (too_low and not self.below_table):
            message = f"{source.span} is outside the limits of the rule `{self.name}` ({scope})"
            fix = "check the unit; if it is right, `mpe-report limits` shows which rules apply"
            raise CannotJudge("band", f"{message}: {fix}", source)
        eirp_mw = self.needs_eirp(source)
        choices = [
            (frequency_mhz, level)
            for frequency_mhz in source.span.candidates(level.span.low_mhz for level in table)
            for level in table
            if level.span.holds(frequency_mhz)
        ]
        if not choices:
            verdict = Verdict.EVALUATION_REQUIRED
            return Finding(verdict, source.span.low_mhz, self.unit, reason=self.below_table)
        frequency_mhz, level = choices[first_highest([1 / self.ceiling(r, f) for f, r in choices])]
        ceiling = self.ceiling(level, frequency_mhz)
        at_1_cm = self.per_mw_cm2 * physics.power_density_mw_cm2(eirp_mw, 1, conditions.reflection)
        density = at_1_cm / source.distance_cm**2 if source.distance_cm else None
        ratio = None if density is None else density / ceiling

        verdict, reason = Verdict.EVALUATION_REQUIRED, None
        if source.distance_cm < MOBILE_DISTANCE_CM and source.span.low_mhz <= SAR_TOP_MHZ:
            reason = (
                f"Closer than {MOBILE_DISTANCE_CM:g} cm and at or below {SAR_TOP_MHZ / 1000:g} "
                "GHz, SAR applies in place of power density."
            )
        elif ratio is None:
            reason = "Power density cannot be calculated in contact with the antenna."
        elif not within(ratio, 1):
            verdict, reason = Verdict.FAIL, "The limit is exceeded."
        elif too_low:
            reason = self.below_table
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
            working={"level": level, "ceiling": ceiling, **fields},
        )

    def add(self, radios: Sequence[Sequence[Member]], conditions: Conditions) -> Sum:
        result = super().add(radios, conditions)
        distances_cm = [[m.finding.min_distance_cm or 0.0 for m in radio] for radio in radios]
        result = replace(result, min_distance_cm=math.hypot(*map(max, distances_cm)) or None)
        # Only modes that power density can judge at all may make the group fail.
        judged = sum(max(_judged_ratio(m.finding) for m in radio) for radio in radios)
        if not within(judged, 1):
            return replace(result, verdict=Verdict.FAIL, reason="Together they exceed the limit.")
        if result.verdict != Verdict.PASS:
            return replace(result, reason="Power density cannot judge all of these radios.")
        return result

    def cautions(self, source: Source, conditions: Conditions) -> Iterator[Notice]:
        edge_cm = self.near_field_cm(source.span.low_mhz)
        if source.distance_cm < edge_cm:
            yield Notice(
                "near-field",
                f"{source.distance_cm:g} cm is in the near field (inside {self.near_field_name}, "
                f"{edge_cm:.1f} cm), where the far-field formula may understate the exposure",
            )


def _judged_ratio(finding: Finding) -> float:
    return 0.0 if finding.verdict == Verdict.EVALUATION_REQUIRED else finding.ratio or 0.0

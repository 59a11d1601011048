"""United States: the SAR test exclusion of KDB 447498 D01 v06, 4.3.1 and 4.3.2."""

import math
from collections.abc import Collection, Iterator
from dataclasses import replace

from mpe_report.errors import Notice
from mpe_report.rules.base import (
    MOBILE_DISTANCE_CM,
    SAR_TOP_MHZ,
    Conditions,
    Finding,
    Rule,
    Source,
    Tier,
    Verdict,
)
from mpe_report.rules.exemption import (
    compare,
    failing_declared_sar,
    out_of_scope,
    sar_limit_w_kg,
    with_declared_sar,
)
from mpe_report.rules.fcc_exemption import FccExemption
from mpe_report.rules.markets import UNITED_STATES
from mpe_report.rules.rounding import round_half_up, within
from mpe_report.rules.spectrum import first_highest

# 4.3.1 a): the numeric threshold, for head and body (False) and extremities (True).
NUMERIC_THRESHOLDS = {False: 3.0, True: 7.5}
NEAREST_MM, STEP_A_FARTHEST_MM = 5.0, 50.0
STEP_C_TOP_MHZ = 100.0
# 4.3.1 b): beyond 50 mm each millimetre adds f/150 mW, with f no higher than 1500 MHz.
SLOPE_DIVISOR_MHZ, SLOPE_KNEE_MHZ = 150.0, 1500.0
# 4.3.2: estimated SAR up to 50 mm, and beyond.
ESTIMATE_DIVISORS = {False: 7.5, True: 18.75}
DISTANT_ESTIMATES_W_KG = {False: 0.4, True: 1.0}


def figure(power_mw: float, distance_mm: float, frequency_mhz: float) -> float:
    """(P/d)·√f of step a), before any rounding."""
    return power_mw / max(distance_mm, NEAREST_MM) * math.sqrt(frequency_mhz / 1000)


def rounded_figure(power_mw: float, distance_mm: float, frequency_mhz: float) -> float:
    """The figure that decides step a): whole mW and mm in, one decimal out.

    >>> rounded_figure(9.49, 5, 2480), rounded_figure(9.5, 5, 2480)
    (2.8, 3.1)
    """
    whole = figure(round_half_up(power_mw), round_half_up(distance_mm), frequency_mhz)
    return round_half_up(whole, 1)


def low_frequency_factor(frequency_mhz: float) -> float:
    return 1 + math.log10(STEP_C_TOP_MHZ / frequency_mhz)


def threshold_mw(frequency_mhz: float, distance_mm: float, extremity: bool = False) -> float:
    """The power threshold of step a), b) or c), up to 6 GHz and below 200 mm.

    >>> round(threshold_mw(835, 100), 2), round(threshold_mw(13.56, 5), 2)
    (442.49, 442.97)
    """
    if frequency_mhz < STEP_C_TOP_MHZ:
        at_100_mhz = threshold_mw(STEP_C_TOP_MHZ, max(distance_mm, STEP_A_FARTHEST_MM), extremity)
        halved = 2 if distance_mm <= STEP_A_FARTHEST_MM else 1
        return low_frequency_factor(frequency_mhz) * at_100_mhz / halved
    near_mm = min(distance_mm, STEP_A_FARTHEST_MM)
    slope_mw_mm = min(frequency_mhz, SLOPE_KNEE_MHZ) / SLOPE_DIVISOR_MHZ
    step_a_mw = NUMERIC_THRESHOLDS[extremity] / figure(1, near_mm, frequency_mhz)
    return step_a_mw + (distance_mm - near_mm) * slope_mw_mm


def _step_b_minimum_mhz(distance_mm: float, extremity: bool) -> float:
    """Where the falling and the rising term of step b) balance."""
    at_1_mhz = NUMERIC_THRESHOLDS[extremity] / figure(1, STEP_A_FARTHEST_MM, 1)
    return math.pow(at_1_mhz * SLOPE_DIVISOR_MHZ / (2 * (distance_mm - STEP_A_FARTHEST_MM)), 2 / 3)


class FccSarExclusion(Rule):
    name = "fcc-sar-exclusion"
    filed_in = UNITED_STATES
    method = "SAR test exclusion"
    outcome = "excluded"
    spares = "SAR testing"
    tiers = (Tier.GENERAL,)
    has_power_caps = True
    next_step = FccExemption.next_step
    numeric_thresholds, nearest_mm, step_a_mm = NUMERIC_THRESHOLDS, NEAREST_MM, STEP_A_FARTHEST_MM
    step_c_mhz, slope_divisor, slope_knee_mhz = STEP_C_TOP_MHZ, SLOPE_DIVISOR_MHZ, SLOPE_KNEE_MHZ
    estimate_divisors, distant_estimates_w_kg = ESTIMATE_DIVISORS, DISTANT_ESTIMATES_W_KG

    def citation(self, conditions: Conditions) -> str:
        return "KDB 447498 D01 v06"

    def edition(self, conditions: Conditions) -> str:
        return f"{self.citation(conditions)} (October 2015)"

    def judge(self, source: Source, conditions: Conditions) -> Finding:
        if source.measurement:
            self.needs_power(source)  # which refuses it, at any distance
        if source.distance_cm >= MOBILE_DISTANCE_CM:
            reason = f"At {MOBILE_DISTANCE_CM:g} cm or more, the MPE limits apply in place of SAR."
            finding = out_of_scope(source.span.low_mhz, reason, source.power_mw)
        elif source.span.high_mhz > SAR_TOP_MHZ:
            reason = f"The exclusion ends at {SAR_TOP_MHZ / 1000:g} GHz."
            finding = out_of_scope(source.span.high_mhz, reason, source.power_mw)
        else:
            finding = self._in_scope(source, conditions)
        finding = with_declared_sar(finding, source, conditions)
        return failing_declared_sar(finding, source, conditions)

    def _in_scope(self, source: Source, conditions: Conditions) -> Finding:
        power_mw, extremity = self.needs_power(source), conditions.extremity
        distance_mm = round(source.distance_cm * 10, 9)
        frequencies = source.span.both_sides([STEP_C_TOP_MHZ])
        if distance_mm > STEP_A_FARTHEST_MM:
            inner = [SLOPE_KNEE_MHZ, _step_b_minimum_mhz(distance_mm, extremity)]
            frequencies = source.span.candidates([*frequencies, *inner])
        findings = [self._at(f, power_mw, distance_mm, extremity) for f in frequencies]
        findings = [f for f in findings if f.verdict != Verdict.PASS] or findings
        finding = findings[first_highest([1 / (f.threshold_mw or 1) for f in findings])]

        estimate_w_kg = DISTANT_ESTIMATES_W_KG[extremity]
        if distance_mm <= STEP_A_FARTHEST_MM:
            at_top = figure(power_mw, distance_mm, source.span.high_mhz)
            estimate_w_kg = at_top / ESTIMATE_DIVISORS[extremity]
        # The estimate holds only for a source that is excluded on its own.
        excluded = finding.verdict == Verdict.PASS
        share = estimate_w_kg / sar_limit_w_kg(conditions) if excluded else None
        return replace(finding, share=share, share_basis="estimated")

    def _at(
        self, frequency_mhz: float, power_mw: float, distance_mm: float, extremity: bool
    ) -> Finding:
        allowed_mw = threshold_mw(frequency_mhz, distance_mm, extremity)
        if frequency_mhz < STEP_C_TOP_MHZ or distance_mm > STEP_A_FARTHEST_MM:
            base_mhz = max(frequency_mhz, STEP_C_TOP_MHZ)
            finding = compare(
                {"P": power_mw},
                allowed_mw,
                frequency_mhz,
                step="c" if frequency_mhz < STEP_C_TOP_MHZ else "b",
                p50_mw=threshold_mw(base_mhz, STEP_A_FARTHEST_MM, extremity),
                slope_mhz=min(base_mhz, SLOPE_KNEE_MHZ),
                factor=low_frequency_factor(frequency_mhz),
            )
            return replace(finding, threshold_mw=allowed_mw)
        value = rounded_figure(power_mw, distance_mm, frequency_mhz)
        limit = NUMERIC_THRESHOLDS[extremity]
        excluded = within(value, limit)
        powers_mw = (power_mw, round_half_up(power_mw))
        distances_mm = (distance_mm, round_half_up(distance_mm))
        return Finding(
            Verdict.PASS if excluded else Verdict.EVALUATION_REQUIRED,
            frequency_mhz,
            "",
            value,
            limit,
            ratio=value / limit,
            reason=None if excluded else "The rounded value is above the threshold.",
            unrounded=figure(power_mw, distance_mm, frequency_mhz),
            threshold_mw=allowed_mw,
            working={
                "step": "a",
                "whole_mw": powers_mw[1],
                "whole_mm": max(distances_mm[1], NEAREST_MM),
                # Labs apply all, part or none of the rounding.
                "variants": [figure(p, d, frequency_mhz) for p in powers_mw for d in distances_mm],
            },
        )

    def conflicts(self, rule_names: Collection[str]) -> Iterator[Notice]:
        if FccExemption.name in rule_names:
            yield Notice(
                "mixed-kdb-versions",
                "the FCC accepts KDB 447498 D01 v06 or the exemptions of 1.1307(b)(3) in one "
                f"application, not both; keep `{self.name}` or `{FccExemption.name}`",
            )

    def limits_at(self, source: Source, conditions: Conditions) -> Iterator[tuple[str, str]]:
        finding = self.judge(source, conditions)
        if finding.threshold_mw is None:
            yield "", finding.reason or ""
        else:
            yield f"step {finding.working['step']})", f"{finding.threshold_mw:.5g} mW"

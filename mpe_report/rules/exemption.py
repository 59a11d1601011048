"""What the exemptions share."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from mpe_report.errors import Notice
from mpe_report.rules.base import (
    EVALUATED,
    MOBILE_DISTANCE_CM,
    SAR_TOP_MHZ,
    CannotJudge,
    Conditions,
    Finding,
    Member,
    Method,
    Rule,
    Source,
    Sum,
    Tier,
    Verdict,
)
from mpe_report.rules.markets import FCC_SAR
from mpe_report.rules.power_density import PowerDensityRule
from mpe_report.rules.rounding import within
from mpe_report.rules.spectrum import Span, first_highest

# 47 CFR 1.1310(d)(1): SAR applies from here.
SAR_BOTTOM_MHZ = 0.1


class ExemptionRule(Rule):
    """An exemption, with the market's limits for the modes that it does not cover."""

    limits: PowerDensityRule

    @abstractmethod
    def exempt(self, source: Source, conditions: Conditions) -> Finding:
        """One source by the exemption alone."""

    def judge(self, source: Source, conditions: Conditions) -> Finding:
        if source.measurement:
            return self._measured(source, conditions)
        if not conditions.market:
            return self.exempt(source, conditions)
        try:
            finding = self.exempt(source._replace(in_group=False), conditions)
        except CannotJudge as error:
            evaluated = self._evaluated(source, conditions, is_exempt=False)
            if evaluated and evaluated.verdict != Verdict.EVALUATION_REQUIRED:
                return evaluated
            whose = f"the {self.method} of {self.citation(conditions)}"
            message = str(error).replace(f"the rule `{self.name}`", whose)
            raise CannotJudge(error.key, f"{message}; or give its measured `sar`", source) from None
        is_exempt = finding.verdict == Verdict.PASS
        has_term = finding.share is not None and within(finding.share, 1)
        if is_exempt and (has_term or not source.in_group):
            return finding
        evaluated = self._evaluated(source, conditions, is_exempt)
        is_sure = not is_exempt or source.distance_cm >= MOBILE_DISTANCE_CM
        if not evaluated or evaluated.ratio is None:
            return finding
        if evaluated.verdict == Verdict.FAIL:
            return evaluated if is_sure else finding
        if finding.verdict == Verdict.FAIL or (is_exempt and evaluated.verdict != Verdict.PASS):
            return finding
        return (
            replace(evaluated, working={**evaluated.working, "alone": finding})
            if is_exempt
            else evaluated
        )

    def _measured(self, source: Source, conditions: Conditions) -> Finding:
        finding = replace(self.limits.judge(source, conditions), route=EVALUATED)
        if finding.verdict == Verdict.EVALUATION_REQUIRED:
            finding = self._by_sar(source, conditions) or finding
        return failing_declared_sar(finding, source, conditions)

    def _by_sar(self, source: Source, conditions: Conditions) -> Finding | None:
        is_covered = sar_span(self.limits).covers(source.span)
        return by_declared_sar(source, conditions) if is_covered else None

    def _evaluated(self, source: Source, conditions: Conditions, is_exempt: bool) -> Finding | None:
        if finding := self._by_sar(source, conditions):
            return failing_declared_sar(finding, source, conditions)
        # Near the body a far-field figure is trusted only as the term of a very weak source.
        is_weak = is_exempt and source.span.low_mhz > SAR_TOP_MHZ
        if source.distance_cm < MOBILE_DISTANCE_CM and not is_weak:
            return None
        return by_power_density(self.limits, source, conditions)

    def add(self, radios: Sequence[Sequence[Member]], conditions: Conditions) -> Sum:
        summed = super().add(radios, conditions)
        if conditions.market and summed.verdict == Verdict.EVALUATION_REQUIRED:
            # An exempt mode's term is only an upper bound, so a lower SAR may replace it.
            measured = [[self._with_lower_sar(m, conditions) for m in radio] for radio in radios]
            summed = super().add(measured, conditions)
        # Only what is held against a limit on the fields can show that the limit is exceeded.
        terms = [(t, radio[t.position]) for t, radio in zip(summed.terms, radios, strict=True)]
        shares = {
            basis: sum(t.share or 0 for t, m in terms if t.basis == basis and _is_sure(m))
            for basis in ("density", "measured")
        }
        if within(sum(shares.values()), 1):
            return summed
        subject = "fields" if shares["measured"] else "power densities"
        reason = f"Their {subject} together exceed the limit."
        return replace(summed, verdict=Verdict.FAIL, reason=reason)

    def _with_lower_sar(self, member: Member, conditions: Conditions) -> Member:
        finding, by_sar = member.finding, self._by_sar(member.source, conditions)
        if (
            by_sar
            and finding.method == Method.EXEMPTION
            and (by_sar.share or 0) < (finding.share or 0)
        ):
            return member._replace(finding=with_declared_sar(finding, member.source, conditions))
        return member

    def cautions(
        self, source: Source, finding: Finding, conditions: Conditions
    ) -> Iterator[Notice]:
        is_distant = source.distance_cm >= MOBILE_DISTANCE_CM
        if source.measurement or (
            is_distant and finding.method == Method.POWER_DENSITY and conditions.market
        ):
            yield from self.limits.cautions(source, finding, conditions)
        if is_distant and conditions.market and finding.method == Method.SAR:
            density = by_power_density(self.limits, source, conditions)
            if density and density.verdict == Verdict.FAIL:
                yield Notice(
                    "density-above-limit",
                    "the calculated power density is above the limit, so the result depends only "
                    "on the declared SAR; check that the SAR report covers this use",
                )


def use_limits_or_measure(limits: Rule) -> str:
    """The next step for a source that is not exempt."""
    where = f"At {MOBILE_DISTANCE_CM:g} cm or more"
    return f"{where}, use the rule `{limits.name}`; otherwise measure SAR."


def _is_sure(member: Member) -> bool:
    if member.source.measurement:
        return member.finding.verdict != Verdict.EVALUATION_REQUIRED
    return member.source.distance_cm >= MOBILE_DISTANCE_CM


def sar_span(limits: PowerDensityRule) -> Span:
    """Where a SAR can judge a mode. It does not answer for nerve stimulation."""
    return Span(max(SAR_BOTTOM_MHZ, limits.stimulation_top_mhz), SAR_TOP_MHZ)


def sar_limit_w_kg(conditions: Conditions) -> float:
    limits = conditions.market.sar_limits if conditions.market else FCC_SAR
    tier = limits.general if conditions.tier == Tier.GENERAL else limits.occupational
    return tier[conditions.extremity]


def by_declared_sar(source: Source, conditions: Conditions) -> Finding | None:
    if (sar_w_kg := usable_sar_w_kg(source)) is None:
        return None
    limit_w_kg = sar_limit_w_kg(conditions)
    return Finding(
        Verdict.PASS if within(sar_w_kg, limit_w_kg) else Verdict.FAIL,
        source.span.low_mhz,
        "W/kg",
        sar_w_kg,
        limit_w_kg,
        sar_w_kg / limit_w_kg,
        share=sar_w_kg / limit_w_kg,
        share_basis="declared",
        route=EVALUATED,
        method=Method.SAR,
    )


def by_power_density(limits: Rule, source: Source, conditions: Conditions) -> Finding | None:
    try:
        finding = limits.judge(source, conditions)
    except CannotJudge:
        return None
    return replace(finding, route=EVALUATED, share_basis="density", min_distance_cm=None)


def compare(
    powers_mw: Mapping[str, float], threshold_mw: float, frequency_mhz: float, **working: Any
) -> Finding:
    """The highest of the powers against a threshold; the ratio is also its share of a sum."""
    power_mw = max(powers_mw.values())
    governs = list(powers_mw)[first_highest(list(powers_mw.values()))]
    exempt = within(power_mw, threshold_mw)
    return Finding(
        Verdict.PASS if exempt else Verdict.EVALUATION_REQUIRED,
        frequency_mhz,
        "mW",
        power_mw,
        threshold_mw,
        ratio=power_mw / threshold_mw,
        reason=None if exempt else "The power is above the threshold.",
        share=power_mw / threshold_mw,
        share_basis="threshold",
        compares=tuple(powers_mw),
        working={"governs": governs, **working},
    )


def out_of_scope(frequency_mhz: float, reason: str, power_mw: float | None = None) -> Finding:
    return Finding(Verdict.EVALUATION_REQUIRED, frequency_mhz, "mW", power_mw, reason=reason)


def usable_sar_w_kg(source: Source) -> float | None:
    """A declared SAR says nothing of frequencies at which SAR does not apply."""
    return source.sar_w_kg if source.span.high_mhz <= SAR_TOP_MHZ else None


def with_declared_sar(finding: Finding, source: Source, conditions: Conditions) -> Finding:
    """A reported SAR replaces the calculated share."""
    if (sar_w_kg := usable_sar_w_kg(source)) is None:
        return finding
    share = sar_w_kg / sar_limit_w_kg(conditions)
    return replace(finding, share=share, share_basis="declared")


def failing_declared_sar(finding: Finding, source: Source, conditions: Conditions) -> Finding:
    """No exemption outweighs a SAR that is known to be above the limit."""
    limit_w_kg = sar_limit_w_kg(conditions)
    if source.sar_w_kg is None or within(source.sar_w_kg, limit_w_kg):
        return finding
    reason = f"The declared SAR of {source.sar_w_kg:g} W/kg exceeds the {limit_w_kg:g} W/kg limit."
    return replace(finding, verdict=Verdict.FAIL, reason=reason)

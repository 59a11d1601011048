"""What the exemptions share."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from mpe_report.rules.base import SAR_TOP_MHZ, Conditions, Finding, Source, Tier, Verdict
from mpe_report.rules.rounding import within
from mpe_report.rules.spectrum import first_highest

# Local SAR limits by (tier, extremity): 47 CFR 1.1310(b) and (c). RSS-102 sets the same.
SAR_LIMITS_W_KG = {
    (Tier.GENERAL, False): 1.6,
    (Tier.GENERAL, True): 4.0,
    (Tier.OCCUPATIONAL, False): 8.0,
    (Tier.OCCUPATIONAL, True): 20.0,
}


def sar_limit_w_kg(conditions: Conditions) -> float:
    return SAR_LIMITS_W_KG[conditions.tier, conditions.extremity]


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

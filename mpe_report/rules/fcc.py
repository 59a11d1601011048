"""United States: the maximum permissible exposure limits of 47 CFR 1.1310."""

from collections.abc import Iterator

from mpe_report.errors import Notice
from mpe_report.rules.base import Conditions, Finding, Source, Tier, Verdict
from mpe_report.rules.markets import UNITED_STATES
from mpe_report.rules.measured_fields import field_levels
from mpe_report.rules.power_density import PowerDensityRule, levels
from mpe_report.rules.rounding import within

# 47 CFR 1.1310(e)(1), Table 1: MHz, E in V/m, H in A/m, S in mW/cm², averaging in minutes.
TABLES = {
    Tier.OCCUPATIONAL: levels(
        (0.3, 3.0, "614", "1.63", "100", "6"),
        (3.0, 30, "1842/f", "4.89/f", "900/f^2", "6"),
        (30, 300, "61.4", "0.163", "1.0", "6"),
        (300, 1500, "", "", "f/300", "6"),
        (1500, 100_000, "", "", "5", "6"),
    ),
    Tier.GENERAL: levels(
        (0.3, 1.34, "614", "1.63", "100", "30"),
        (1.34, 30, "824/f", "2.19/f", "180/f^2", "30"),
        (30, 300, "27.5", "0.073", "0.2", "30"),
        (300, 1500, "", "", "f/1500", "30"),
        (1500, 100_000, "", "", "1.0", "30"),
    ),
}
# KDB 680106 D01 v04, below that table: MHz, E in V/m, H in A/m.
LOW_LEVELS = {
    Tier.GENERAL: (
        *field_levels((0.003, 0.1, "83", "90"), is_stimulation=True),
        *field_levels((0.1, 0.3, "614", "1.63")),
    )
}
# The same: a charger needs no inquiry below this frequency and this share of the field limits.
INQUIRY_TOP_MHZ, INQUIRY_SHARE = 1.0, 0.5


class Fcc(PowerDensityRule):
    name = "fcc"
    filed_in = UNITED_STATES
    tables = TABLES
    unit = "mW/cm²"
    per_mw_cm2 = 1.0
    has_power_caps = True
    plane_wave_top_mhz = 30
    low_levels, low_citation = LOW_LEVELS, "KDB 680106 D01 v04"
    low_has_conditions = True
    near_fields_top_mhz = 4.0
    inquiry_share = INQUIRY_SHARE
    next_step = "Try an exemption (`fcc-exemption` or `fcc-sar-exclusion`), or measure SAR."

    def citation(self, conditions: Conditions) -> str:
        return "47 CFR § 1.1310"

    def cautions(
        self, source: Source, finding: Finding, conditions: Conditions
    ) -> Iterator[Notice]:
        yield from super().cautions(source, finding, conditions)
        may_be_charger = source.measurement and source.span.low_mhz < INQUIRY_TOP_MHZ
        is_high = within(INQUIRY_SHARE**2, finding.ratio or 0)
        if may_be_charger and is_high and finding.verdict == Verdict.PASS:
            yield Notice(
                "charger-inquiry",
                f"a measured field is {INQUIRY_SHARE:.0%} of its limit or more; it complies, but a "
                "wireless charger then needs an inquiry to the FCC (KDB 680106)",
            )

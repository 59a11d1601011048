"""United States: the maximum permissible exposure limits of 47 CFR 1.1310."""

from mpe_report.rules.base import Conditions, Tier
from mpe_report.rules.markets import UNITED_STATES
from mpe_report.rules.power_density import PowerDensityRule, levels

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


class Fcc(PowerDensityRule):
    name = "fcc"
    filed_in = UNITED_STATES
    tables = TABLES
    unit = "mW/cm²"
    per_mw_cm2 = 1.0
    has_power_caps = True
    plane_wave_top_mhz = 30
    next_step = "Try an exemption (`fcc-exemption` or `fcc-sar-exclusion`), or measure SAR."

    def citation(self, conditions: Conditions) -> str:
        return "47 CFR § 1.1310"

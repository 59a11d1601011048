"""Canada: the reference levels of RSS-102."""

from mpe_report.rules.base import Conditions, Tier
from mpe_report.rules.markets import CANADA
from mpe_report.rules.measured_fields import field_levels
from mpe_report.rules.power_density import PowerDensityRule, levels

# RSS-102 Issue 5, Tables 4 and 6, from 10 MHz up; Issue 6 keeps these values.
# MHz, E in V/m, H in A/m, S in W/m², reference period in minutes.
TABLES = {
    Tier.GENERAL: levels(
        (10, 20, "27.46", "0.0728", "2", "6"),
        (20, 48, "58.07/f^0.25", "0.1540/f^0.25", "8.944/f^0.5", "6"),
        (48, 300, "22.06", "0.05852", "1.291", "6"),
        (300, 6000, "3.142 f^0.3417", "0.008335 f^0.3417", "0.02619 f^0.6834", "6"),
        (6000, 15_000, "61.4", "0.163", "10", "6"),
        (15_000, 150_000, "61.4", "0.163", "10", "616000/f^1.2"),
        (150_000, 300_000, "0.158 f^0.5", "0.000421 f^0.5", "0.0000667 f", "616000/f^1.2"),
    ),
    Tier.OCCUPATIONAL: levels(
        (10, 20, "61.4", "0.163", "10", "6"),
        (20, 48, "129.8/f^0.25", "0.3444/f^0.25", "44.72/f^0.5", "6"),
        (48, 100, "49.33", "0.1309", "6.455", "6"),
        (100, 6000, "15.60 f^0.25", "0.04138 f^0.25", "0.6455 f^0.5", "6"),
        (6000, 15_000, "137", "0.364", "50", "6"),
        (15_000, 150_000, "137", "0.364", "50", "616000/f^1.2"),
        (150_000, 300_000, "0.354 f^0.5", "0.000940 f^0.5", "0.000333 f", "616000/f^1.2"),
    ),
}
# Safety Code 6, up to 10 MHz: MHz, E in V/m, H in A/m; for nerve stimulation, then for heating.
LOW_LEVELS = {
    Tier.GENERAL: (
        *field_levels((0.003, 10, "83", "90"), is_stimulation=True),
        *field_levels((0.1, 10, "", "0.73/f"), (1.1, 10, "87/f^0.5", "")),
    ),
    Tier.OCCUPATIONAL: (
        *field_levels((0.003, 10, "170", "180"), is_stimulation=True),
        *field_levels((0.1, 10, "", "1.6/f"), (1.29, 10, "193/f^0.5", "")),
    ),
}
PUBLISHED = {5: "March 2015", 6: "December 2023"}  # by issue
NERVE_STIMULATION_TOP_MHZ = TABLES[Tier.GENERAL][0].span.low_mhz
NERVE_STIMULATION = (
    f"Below {NERVE_STIMULATION_TOP_MHZ:g} MHz, RSS-102 calls for a nerve-stimulation assessment."
)


class Ised(PowerDensityRule):
    name = "ised"
    filed_in = CANADA
    tables = TABLES
    below_table = NERVE_STIMULATION
    low_levels, low_citation = LOW_LEVELS, "Safety Code 6"
    stimulation_top_mhz = NERVE_STIMULATION_TOP_MHZ
    next_step = "For a portable device try `ised-exemption`, or measure SAR."

    def citation(self, conditions: Conditions) -> str:
        return f"RSS-102 Issue {conditions.rss102_issue}"

    def edition(self, conditions: Conditions) -> str:
        return f"{self.citation(conditions)} ({PUBLISHED[conditions.rss102_issue]})"

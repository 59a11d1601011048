"""Australia: the whole-body reference levels of ARPANSA RPS S-1, which are ICNIRP 2020's."""

import math

from mpe_report.rules.base import MOBILE_DISTANCE_CM, Conditions, Tier
from mpe_report.rules.markets import ICNIRP_SAR, Market
from mpe_report.rules.power_density import PowerDensityRule, levels

AUSTRALIA = Market(
    key="australia",
    name="Australia",
    short_name="Australia",
    place="Australia",
    authority="Australia (ARPANSA RPS S-1)",
    identifier="model",
    spellings=("AU", "AUS", "ACMA", "ARPANSA", "RCM", "ANZ", "AS/NZS", "澳大利亚", "澳洲"),
    cited_as=r"arpansa|rps ?s-?1|\bacma\b|australia\b|icnirp.{0,12}2020",
    sar_limits=ICNIRP_SAR,
)
# Each row owns its upper edge, so 30 MHz itself has no level. At the other edges the rows agree.
LOWEST_MHZ = 30
_ABOVE_LOWEST_MHZ = math.nextafter(LOWEST_MHZ, math.inf)
# RPS S-1 (Rev. 1), whole body: MHz, no E, no H, S in W/m², averaging in minutes.
# The levels for local exposure are higher at every frequency.
TABLES = {
    Tier.GENERAL: levels(
        (_ABOVE_LOWEST_MHZ, 400, "", "", "2", "30"),
        (400, 2000, "", "", "f/200", "30"),
        (2000, 300_000, "", "", "10", "30"),
    ),
    Tier.OCCUPATIONAL: levels(
        (_ABOVE_LOWEST_MHZ, 400, "", "", "10", "30"),
        (400, 2000, "", "", "f/40", "30"),
        (2000, 300_000, "", "", "50", "30"),
    ),
}


class Australia(PowerDensityRule):
    name = "australia"
    filed_in = AUSTRALIA
    tables = TABLES
    below_table = (
        f"Up to {LOWEST_MHZ} MHz there is no power-density level, and the fields must be assessed "
        "directly."
    )
    near_top_mhz = math.inf
    too_near = f"Closer than {MOBILE_DISTANCE_CM:g} cm, this calculation cannot show compliance."

    def citation(self, conditions: Conditions) -> str:
        return "ARPANSA RPS S-1"

    def edition(self, conditions: Conditions) -> str:
        return f"{self.citation(conditions)} (Rev. 1)"

"""European Union: the reference levels of Recommendation 1999/519/EC."""

import math

from mpe_report.rules import physics
from mpe_report.rules.base import Conditions, Tier
from mpe_report.rules.markets import EUROPEAN_UNION
from mpe_report.rules.measured_fields import field_levels
from mpe_report.rules.physics import FREE_SPACE_OHMS
from mpe_report.rules.power_density import Level, PowerDensityRule, levels
from mpe_report.rules.spectrum import Law

# MHz, E in V/m, H in A/m, S in W/m², averaging in minutes (up to 10 GHz).
TABLES = {
    # 1999/519/EC, Annex III, Table 2
    Tier.GENERAL: levels(
        (10, 400, "28", "0.073", "2", "6"),
        (400, 2000, "1.375 f^0.5", "0.0037 f^0.5", "f/200", "6"),
        (2000, 300_000, "61", "0.16", "10", "6"),
    ),
    # ICNIRP 1998, Table 6
    Tier.OCCUPATIONAL: levels(
        (10, 400, "61", "0.16", "10", "6"),
        (400, 2000, "3 f^0.5", "0.008 f^0.5", "f/40", "6"),
        (2000, 300_000, "137", "0.36", "50", "6"),
    ),
}
# 1999/519/EC up to 10 MHz: MHz, E in V/m, H in A/m. Annex IV's levels for stimulation, which are
# those of Annex III, Table 2, up to 0.15 MHz; then the rest of that table.
LOW_LEVELS = {
    Tier.GENERAL: (
        *field_levels((0.003, 10, "87", "5"), is_stimulation=True),
        *field_levels((0.15, 1, "87", "0.73/f"), (1, 10, "87/f^0.5", "0.73/f")),
    )
}


class Eu(PowerDensityRule):
    """E, H and S are rounded separately in the table, so any of the three can govern."""

    name = "eu"
    filed_in = EUROPEAN_UNION
    tables = TABLES
    below_table = (
        f"Below {TABLES[Tier.GENERAL][0].span.low_mhz:g} MHz there is no power-density level, "
        "and the fields must be assessed directly."
    )
    # The averaging time above 10 GHz, with f in GHz.
    short_averaging_min = Law("68/f^1.05")
    near_field_name = "λ/4"
    low_levels, low_citation = LOW_LEVELS, "Recommendation 1999/519/EC"
    stimulation_top_mhz = LOW_LEVELS[Tier.GENERAL][0].span.high_mhz
    next_step = "For a portable device try `eu-exemption`, or measure SAR."

    def citation(self, conditions: Conditions) -> str:
        return self.low_citation if conditions.tier == Tier.GENERAL else "ICNIRP 1998"

    def near_field_cm(self, frequency_mhz: float) -> float:
        return physics.wavelength_cm(frequency_mhz) / 4

    def ceiling(self, level: Level, frequency_mhz: float) -> float:
        fields = self.fields(level, frequency_mhz, 1.0)
        return 1 / max(fields["s_ratio"], fields["e_ratio"], fields["h_ratio"])

    def fields(self, level: Level, frequency_mhz: float, density: float) -> dict[str, float]:
        assert level.e_v_m and level.h_a_m
        e_v_m = math.sqrt(FREE_SPACE_OHMS * density)
        h_a_m = e_v_m / FREE_SPACE_OHMS
        e_limit_v_m, h_limit_a_m = level.e_v_m.at(frequency_mhz), level.h_a_m.at(frequency_mhz)
        return {
            "e_v_m": e_v_m,
            "h_a_m": h_a_m,
            "e_limit_v_m": e_limit_v_m,
            "h_limit_a_m": h_limit_a_m,
            "s_ratio": density / level.density.at(frequency_mhz),
            "e_ratio": (e_v_m / e_limit_v_m) ** 2,
            "h_ratio": (h_a_m / h_limit_a_m) ** 2,
        }

"""The magnetic field near a loop antenna, from a field strength that was measured farther away.

The far-field formula understates it by 45 dB or more. The model is ours, and no rule's.
"""

import math
from typing import NamedTuple

from mpe_report.rules import physics
from mpe_report.rules.base import Source

TOP_MHZ = 30.0


class Estimate(NamedTuple):
    frequency_mhz: float
    h_a_m: float
    limit_a_m: float

    @property
    def ratio(self) -> float:
        return (self.h_a_m / self.limit_a_m) ** 2


def is_near(source: Source, frequency_mhz: float) -> bool:
    """Is the person nearer than the measurement was, and inside λ/2π?"""
    reach_cm = min(source.measured_at_cm or 0, physics.near_field_cm(frequency_mhz))
    return frequency_mhz < TOP_MHZ and source.distance_cm < reach_cm


def field_a_m(e_v_m: float, measured_at_cm: float, frequency_mhz: float, at_cm: float) -> float:
    """H on a small loop's axis, where E/377 was the strongest field at the measuring distance.

    >>> round(field_a_m(physics.field_v_m(70), 300, 13.56, 20), 4)
    0.0216
    """
    k = 1 / physics.near_field_cm(frequency_mhz)

    def on_axis(x: float) -> float:
        return 2 * math.sqrt(1 + (k * x) ** 2) / x**3

    def in_plane(x: float) -> float:
        return math.sqrt(1 - (k * x) ** 2 + (k * x) ** 4) / x**3

    strongest = max(on_axis(measured_at_cm), in_plane(measured_at_cm))
    return e_v_m / physics.FREE_SPACE_OHMS * on_axis(at_cm) / strongest


def estimate(source: Source, frequency_mhz: float, limit_a_m: float) -> Estimate:
    """From the source's EIRP, so with its tolerance and its duty cycle."""
    assert source.eirp_mw and source.measured_at_cm
    e_v_m = physics.field_from_eirp_v_m(source.eirp_mw, source.measured_at_cm)
    h_a_m = field_a_m(e_v_m, source.measured_at_cm, frequency_mhz, source.distance_cm)
    return Estimate(frequency_mhz, h_a_m, limit_a_m)

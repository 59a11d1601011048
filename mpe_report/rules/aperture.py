"""The fields of a dish, region by region: OET Bulletin 65, section 2, on aperture antennas."""

import math
from enum import StrEnum
from typing import NamedTuple

from mpe_report.rules.physics import W_M2_PER_MW_CM2, decibels, linear, wavelength_cm
from mpe_report.rules.rounding import within

SURFACE_FACTOR = 4  # on P/A, at a reflector or a feed
FAR_FIELD_FACTOR = 0.6  # on D²/λ
OFF_AXIS_DIVISOR = 100  # one diameter or more from the axis
CM_PER_M = 100


class Region(StrEnum):
    FEED = "feed"
    SURFACE = "surface"
    NEAR = "near"
    TRANSITION = "transition"
    FAR = "far"
    GROUND = "ground"
    OFF_AXIS = "off_axis"


class Dish(NamedTuple):
    """An antenna with a diameter, as it was declared."""

    diameter_cm: float
    efficiency: float | None
    feed_diameter_cm: float | None
    has_gain: bool  # or else that follows from its efficiency
    gain_dbi: float = 0.0  # in one mode
    is_alone: bool = True  # or else the mode has other antennas too


def gain_dbi(diameter_cm: float, efficiency: float, frequency_mhz: float) -> float:
    """G = 4πηA/λ².

    >>> round(gain_dbi(120, 0.65, 14_250), 2)
    43.2
    """
    return decibels(efficiency * (math.pi * diameter_cm / wavelength_cm(frequency_mhz)) ** 2)


def efficiency_of(dish: Dish, frequency_mhz: float) -> float:
    """η = Gλ²/4πA."""
    return linear(dish.gain_dbi - gain_dbi(dish.diameter_cm, 1, frequency_mhz))


def area_m2(diameter_m: float) -> float:
    return math.pi * diameter_m**2 / 4


class Study(NamedTuple):
    """One mode of one dish. Densities are in mW/cm².

    >>> study = Study(87.1, 1.2, 0.021038, 0.65, linear(43.2))
    >>> round(study.near_end_m, 3), round(study.near, 2), round(study.far, 3)
    (17.112, 20.02, 8.586)
    """

    power_w: float  # at the feed
    diameter_m: float
    wavelength_m: float
    efficiency: float
    gain: float  # numeric
    feed_diameter_m: float | None = None
    surface_factor: float = SURFACE_FACTOR

    @property
    def area_m2(self) -> float:
        return area_m2(self.diameter_m)

    @property
    def near_end_m(self) -> float:
        return self.diameter_m**2 / (4 * self.wavelength_m)

    @property
    def far_start_m(self) -> float:
        return FAR_FIELD_FACTOR * self.diameter_m**2 / self.wavelength_m

    def _over(self, area_m2: float) -> float:
        return self.power_w / area_m2 / W_M2_PER_MW_CM2

    @property
    def near(self) -> float:
        return SURFACE_FACTOR * self.efficiency * self._over(self.area_m2)

    @property
    def far(self) -> float:
        """Where the far field begins."""
        return self.on_axis(self.far_start_m)

    def transition(self, distance_m: float) -> float:
        return self.near * self.near_end_m / distance_m

    def on_axis(self, distance_m: float) -> float:
        if distance_m >= self.far_start_m:
            return self.gain * self._over(4 * math.pi * distance_m**2)
        return self.near if distance_m <= self.near_end_m else self.transition(distance_m)

    @property
    def densities(self) -> dict[Region, float | None]:
        """The highest in each region. None at a feed of unknown size."""
        feed_m = self.feed_diameter_m
        return {
            Region.FEED: feed_m and self.surface_factor * self._over(area_m2(feed_m)),
            Region.SURFACE: self.surface_factor * self._over(self.area_m2),
            Region.NEAR: self.near,
            Region.TRANSITION: self.near,
            Region.FAR: self.far,
            Region.GROUND: self._over(self.area_m2),
            Region.OFF_AXIS: self.near / OFF_AXIS_DIVISOR,
        }

    def far_reach_m(self, limit_mw_cm2: float) -> float:
        """Where the far-field formula gives the limit, whether or not the far field has begun."""
        return self.far_start_m * math.sqrt(self.far / limit_mw_cm2)

    def safe_distance_m(self, limit_mw_cm2: float) -> float:
        """From where the whole axis is within the limit; 0 if it is everywhere."""
        if not within(self.far, limit_mw_cm2):
            return self.far_reach_m(limit_mw_cm2)
        if within(self.near, limit_mw_cm2):
            return 0.0
        return min(self.near * self.near_end_m / limit_mw_cm2, self.far_start_m)

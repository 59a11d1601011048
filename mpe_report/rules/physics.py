"""Decibels, and the far-field formulas of OET Bulletin 65."""

import math

DIPOLE_GAIN_DBI = 2.15
FREE_SPACE_OHMS = 377.0
LIGHT_SPEED_CM_MHZ = 29_979.2458
W_M2_PER_MW_CM2 = 10.0
UT_PER_A_M = 0.4 * math.pi
# OET Bulletin 65, section 2: free space, ground reflection, full reflection.
REFLECTION_FACTORS = (1.0, 2.56, 4.0)


def linear(decibels: float) -> float:
    return float(10 ** (decibels / 10))


def decibels(ratio: float) -> float:
    return 10 * math.log10(ratio)


def erp_mw(eirp_mw: float) -> float:
    return eirp_mw / linear(DIPOLE_GAIN_DBI)


def wavelength_cm(frequency_mhz: float) -> float:
    return LIGHT_SPEED_CM_MHZ / frequency_mhz


def near_field_cm(frequency_mhz: float) -> float:
    """λ/2π, the edge of the reactive near field.

    >>> round(near_field_cm(146), 2)
    32.68
    """
    return wavelength_cm(frequency_mhz) / (2 * math.pi)


def aperture_far_field_cm(frequency_mhz: float, gain_dbi: float) -> float:
    """2D²/λ for a dish, with D estimated from its gain at a typical efficiency of 55%."""
    return 2 * linear(gain_dbi) * wavelength_cm(frequency_mhz) / (0.55 * math.pi**2)


def power_density_mw_cm2(eirp_mw: float, distance_cm: float, reflection: float = 1) -> float:
    """S = F·EIRP/4πR².

    >>> round(power_density_mw_cm2(linear(20.37 + 2), 20), 6)
    0.034334
    """
    return reflection * eirp_mw / (4 * math.pi * distance_cm**2)


def field_v_m(field_dbuv_m: float) -> float:
    return linear(field_dbuv_m / 2) * 1e-6


def eirp_from_field_mw(field_dbuv_m: float, distance_cm: float) -> float:
    """EIRP = (E·d)²/30, KDB 412172. It holds in the far field only.

    >>> round(eirp_from_field_mw(96.72, 300), 3)
    1.41
    """
    return (field_v_m(field_dbuv_m) * distance_cm / 100) ** 2 / 30 * 1000


def field_from_eirp_v_m(eirp_mw: float, distance_cm: float) -> float:
    """
    >>> round(field_from_eirp_v_m(1000, 100), 3)
    5.477
    """
    return math.sqrt(eirp_mw / eirp_from_field_mw(120, distance_cm))

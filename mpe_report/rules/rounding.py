"""Comparing and rounding without being misled by the last bit of a float."""

import math

# Far below any figure that is typed or printed; 0 dBm must equal 1 mW however it was reached.
NOISE = 1e-12


def within(value: float, limit: float) -> bool:
    """A value equal to its limit complies."""
    return value <= limit * (1 + NOISE)


def round_up(value: float, decimals: int = 0) -> float:
    """
    >>> round_up(88.91, 1), round_up(0.1 + 0.2, 1)
    (89.0, 0.3)
    """
    scale = 10.0**decimals
    return math.ceil(value * scale - abs(value) * scale * NOISE / 4) / scale


def round_down(value: float, decimals: int = 0) -> float:
    """For decibels, whose noise does not shrink towards zero.

    >>> round_down(9.699, 2), round_down(5.999999999999999, 2)
    (9.69, 6.0)
    """
    scale = 10.0**decimals
    return math.floor((value + NOISE) * scale) / scale


def round_half_up(value: float, decimals: int = 0) -> float:
    """
    >>> round_half_up(2.5), round_half_up(3.05, 1)
    (3.0, 3.1)
    """
    scale = 10.0**decimals
    return math.floor(value * scale * (1 + NOISE) + 0.5) / scale

"""The gain of antennas that transmit together, KDB 662911 D01."""

import math
from collections.abc import Sequence
from enum import StrEnum

from mpe_report.rules.physics import decibels, linear

# Cyclic delay diversity adds nothing up to this many antennas, and at most this much beyond.
CDD_FREE_ANTENNAS = 4
CDD_MOST_DB = 3.0


class Mimo(StrEnum):
    CORRELATED = "correlated"
    UNCORRELATED = "uncorrelated"
    CDD = "cdd"


def directional_gain_dbi(gains_dbi: Sequence[float], mimo: Mimo, streams: int = 1) -> float:
    """The gain to apply to the total power, shared equally over the chains.

    >>> round(directional_gain_dbi([2, 5], Mimo.CORRELATED), 3)
    6.639
    """
    count = len(gains_dbi)
    if count == 1:
        return gains_dbi[0]
    if mimo == Mimo.UNCORRELATED:
        return decibels(sum(map(linear, gains_dbi)) / count)
    if mimo == Mimo.CDD:
        array_db = min(decibels(count / streams) / 2, CDD_MOST_DB)
        return max(gains_dbi) + (array_db if count > CDD_FREE_ANTENNAS else 0)
    if streams > 1:
        return max(gains_dbi) + decibels(count / streams)
    return decibels(sum(linear(gain / 2) for gain in gains_dbi) ** 2 / count)


def chain_sum_mw(
    powers_mw: Sequence[float], gains_dbi: Sequence[float], mimo: Mimo, streams: int = 1
) -> float:
    """EIRP from each chain's own power, which unequal powers can lift above total × gain.

    >>> round(chain_sum_mw([100, 10], [8, 0], Mimo.UNCORRELATED))
    641
    """
    eirps_mw = [power * linear(gain) for power, gain in zip(powers_mw, gains_dbi, strict=True)]
    if mimo == Mimo.CORRELATED:
        return sum(map(math.sqrt, eirps_mw)) ** 2 / streams
    return sum(eirps_mw)

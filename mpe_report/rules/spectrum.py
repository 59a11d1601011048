"""Frequency ranges, and limits that vary with frequency."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mpe_report.rules.rounding import within


class Span(NamedTuple):
    """A range of frequencies, edges included."""

    low_mhz: float
    high_mhz: float

    def __str__(self) -> str:
        return "-".join(f"{edge:.10g}" for edge in dict.fromkeys(self)) + " MHz"

    @property
    def is_range(self) -> bool:
        return self.low_mhz < self.high_mhz

    def holds(self, frequency_mhz: float) -> bool:
        return self.low_mhz <= frequency_mhz <= self.high_mhz

    def covers(self, other: "Span") -> bool:
        return self.low_mhz <= other.low_mhz and other.high_mhz <= self.high_mhz

    def overlaps(self, other: "Span") -> bool:
        """Two ranges that only touch do not overlap; a single frequency on an edge does."""
        if self.covers(other) or other.covers(self):
            return True
        return self.low_mhz < other.high_mhz and other.low_mhz < self.high_mhz

    def widened(self, share: float) -> "Span":
        return Span(self.low_mhz * (1 - share), self.high_mhz * (1 + share))

    def candidates(self, boundaries_mhz: Iterable[float]) -> list[float]:
        """The edges and the boundaries between them: where a piecewise limit can be lowest."""
        return sorted({*self, *filter(self.holds, boundaries_mhz)})

    def both_sides(self, boundaries_mhz: Sequence[float]) -> list[float]:
        """The candidates for a limit whose boundaries belong to the row above."""
        below = [math.nextafter(boundary, 0) for boundary in boundaries_mhz]
        return self.candidates([*boundaries_mhz, *below])


def first_highest(scores: Sequence[float]) -> int:
    """The index of the highest score; the first, where several tie."""
    highest = max(scores)
    return next(index for index, score in enumerate(scores) if within(highest, score))


class Law:
    """One cell of a limit table. The report prints the text that the engine calculates with.

    >>> Law("180/f^2").at(10), Law("f/1500").at(900), Law("3 f^0.5").at(400)
    (1.8, 0.6, 60.0)
    """

    def __init__(self, text: str) -> None:
        match = re.fullmatch(r"([\d.]*)([/ ]?)(f?)(?:\^([\d.]+))?(?:/([\d.]+))?", text)
        if not match:
            raise ValueError(f"not a power law in f: {text}")
        factor, operator, variable, exponent, divisor = match.groups()
        self.text = text
        self.varies = bool(variable)
        self._factor = float(factor or 1)
        self._divisor = float(divisor or 1)
        self._exponent = float(exponent or 1) if variable else 0.0
        self._inverse = operator == "/"

    def at(self, frequency_mhz: float) -> float:
        power = float(frequency_mhz**self._exponent)
        return (self._factor / power if self._inverse else self._factor * power) / self._divisor


class Threshold(NamedTuple):
    """A row of a table with a single column."""

    span: Span
    law: Law


def thresholds(*rows: tuple[float, float, str]) -> tuple[Threshold, ...]:
    return tuple(Threshold(Span(low, high), Law(text)) for low, high, text in rows)

"""A doubt: evidence in the input that it can be read in two ways."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from mpe_report.errors import Location


class Reading(NamedTuple):
    """One way to read it, and the line of the device file that says so."""

    meaning: str  # a clause, to follow "if" or "we assume that"
    setting: object  # of the doubt's key
    key: str
    value: str

    @property
    def line(self) -> str:
        return f"{self.key}: {self.value}"


@dataclass(frozen=True)
class Doubt:
    code: str
    at: Location
    question: str
    key: str  # the mode's key that each reading sets
    readings: tuple[Reading, ...]  # the usual one and, unless it is open, the other
    home: str = ""  # where an answer goes, unless it replaces what was written
    antenna: str | None = None  # whose gain it is about, if not the mode's own
    # The exposure may be higher by an amount that no reading gives.
    is_open: bool = False

    @property
    def usual(self) -> Reading:
        return self.readings[0]

    @property
    def other(self) -> Reading:
        return self.readings[-1]


# The doubts that do not take their usual reading.
Choice = Mapping[Doubt, Reading]

"""What a table knows about a row, beyond the keys that it makes of it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from mpe_report.device.doubts import Doubt
from mpe_report.device.draft import RowFacts
from mpe_report.device.typed import Typed
from mpe_report.errors import Location
from mpe_report.rules.spectrum import Span

if TYPE_CHECKING:
    from mpe_report.reading.nodes import Block


@dataclass
class TableHome:
    """A table's rows share their doubts, and one answer settles each."""

    file: str
    where: str  # an answer goes
    shell: str = ""  # the start of a line with `file`, where the device file has none
    doubts: dict[tuple[str, str], Doubt] = field(default_factory=dict)

    def shared(self, doubt: Doubt) -> Doubt:
        return self.doubts.setdefault((doubt.code, doubt.question), doubt)

    def line(self, *entries: str) -> str:
        """How to add one of those keys."""
        if self.shell:
            return "write " + " or ".join(f"`{self.shell}{entry}}}`" for entry in entries)
        return "write " + " or ".join(f"`{entry}`" for entry in entries) + " beside `file`"


class Spare(NamedTuple):
    """A tolerance that stands near a power and is not added to it, or 0."""

    tolerance_db: float
    code: str = ""  # of its doubt, where it has one
    question: str = ""
    is_radios: bool = False


class ChainEvidence(NamedTuple):
    given: int = 0  # the count that the row's own labels give
    noted: int = 0  # that a note gives
    may_be_per_chain: Typed | None = None  # the words that suggest it
    are_several: bool = False
    have_no_array_gain: bool = False


class Unread(NamedTuple):
    """A figure in a note or an unknown column, which may raise the mode's exposure."""

    # power, target or eirp, in mW; gain or array, in dBi; extra, power-unit or gain-unit, in dB
    kind: str
    amount: float
    text: Typed
    column: str = ""


class Split(NamedTuple):
    """The transmitters that a radio may be, and which of them a row belongs to."""

    parts: tuple[str, ...]
    own: str | Callable[[Span], str]
    at: Location


class Origin(NamedTuple):
    table: TableHome | None = None
    context: tuple[str, ...] = ()  # names that say whose band it is
    facts: RowFacts = RowFacts()
    spare: Spare | None = None
    takes_tolerance: bool = False  # the radio's
    may_hold_duty: str = ""  # the words that suggest it
    chains: ChainEvidence = ChainEvidence()
    together: "Block | None" = None  # with the rows of its other antennas, where they may add
    unread: tuple[Unread, ...] = ()
    split: Split | None = None
    antenna: Typed | None = None  # its `Antenna` cell, which beside a gain is only a label
    lacks_radio: Location | None = None  # its blank cell
    doubts: tuple[Doubt, ...] = ()  # about its table's columns

"""How the tune-up documents were understood: each table's columns, and each cell's fate."""

from enum import StrEnum
from typing import NamedTuple


class Column(NamedTuple):
    letter: str
    header: str
    key: str | None  # None where the column gives none
    remark: str = ""
    is_label: bool = False  # of the modes, though it has no key


class TableReading(NamedTuple):
    file: str
    sheet: str | None
    columns: tuple[Column, ...]
    note_rows: tuple[int, ...]
    table: int = 1  # among those of its sheet or document
    transposed: bool = False  # so each `letter` is the number of a row


class Fate(StrEnum):
    """From the least to the most that is known of a cell."""

    HARMLESS = "harmless"
    LABEL = "label"
    USED = "used"
    DOUBT = "doubt"


class Entry(NamedTuple):
    """Cells that share a fate, for one reason."""

    fate: Fate
    reason: str
    cells: tuple[str, ...]


class Ledger(NamedTuple):
    """Every filled cell of one sheet or document."""

    file: str
    sheet: str | None
    entries: tuple[Entry, ...]

    def cells_with(self, fate: Fate) -> int:
        return sum(len(entry.cells) for entry in self.entries if entry.fate == fate)

"""Cells, the same for every source: the text that a person sees, its merge and its place."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from mpe_report.device.typed import quote
from mpe_report.errors import Location
from mpe_report.reading import limits

Position = tuple[int, int]  # row and column, from 1
TOO_LARGE = (
    f"the table is larger than the limit of {limits.MODES:,} modes "
    f"in {limits.TABLE_COLUMNS} columns"
)


class Place(NamedTuple):
    """Where a row stands in a Word file or a PDF, or what holds a text that is in no cell."""

    name: str
    table: int = 0  # none for a paragraph
    row: int = 1
    page: int = 0
    floats: bool = False  # like a comment or a footer, which heads nothing


@dataclass(eq=False)
class Grid:
    """A sheet; or a whole document, with a row for each paragraph and each row of its tables."""

    path: Path
    sheet: str | None = None
    rows: dict[int, dict[int, str]] = field(default_factory=dict)  # filled cells only
    numbers: set[Position] = field(default_factory=set)  # stored as numbers, so never ambiguous
    faults: dict[Position, str] = field(default_factory=dict)  # why a cell cannot be trusted
    origins: dict[Position, Position] = field(default_factory=dict)  # of merged cells
    struck: set[Position] = field(default_factory=set)  # wholly or in part
    places: dict[int, Place] = field(default_factory=dict)
    pictures: list[str] = field(default_factory=list)  # where one may hold a table
    field_counts: dict[int, int] = field(default_factory=dict)  # where commas separate them
    decimal_mark: str | None = None  # that its separator suggests
    is_hidden: bool = False
    is_cut_short: bool = False  # at the size limit
    is_document: bool = False

    @property
    def name(self) -> str:
        file = quote(self.path.name)
        return f"the sheet {quote(self.sheet)} of {file}" if self.sheet else file

    def at(self, row: int, column: int, header: str = "") -> Location:
        sheet = f"sheet {quote(self.sheet)}, " if self.sheet else ""
        place = self.places.get(row) or Place(f"row {row}", 1, row)
        cell = f"{sheet}{place.name}" + f", column {letter(column)}" * bool(place.table)
        cell += f" ({quote(header)})" if header else ""
        return Location(str(self.path), place.row, column, cell)

    def reference(self, row: int, column: int) -> str:
        """As short as will do within its sheet or document."""
        place = self.places.get(row)
        if not place:
            return f"{letter(column)}{row}"
        return (
            f"table {place.table} {letter(column)}{place.row}"
            if place.table
            else place.name.rpartition(", ")[2]
        )

    def is_prose(self, row: int) -> bool:
        return row in self.places and not self.places[row].table

    def own_cells(self, row: int) -> dict[int, str]:
        """Without the copies that a merge spreads."""
        return {
            c: text for c, text in self.rows.get(row, {}).items() if (row, c) not in self.origins
        }

    def append(self, text: str, place: Place) -> int:
        """A text in a row of its own, after all others."""
        row = next(reversed(self.places), 0) or max(self.rows, default=0) + 1
        self.places[row + 1] = place
        if text:
            self.rows[row + 1] = {1: text}
        return row + 1

    def merge(self, origin: Position, rows: range, columns: range) -> None:
        """A row with no cell of its own stays empty."""
        text = self.rows.get(origin[0], {}).get(origin[1])
        for row in (row for row in rows if text and row in self.rows):
            for column in (column for column in columns if (row, column) != origin):
                self.rows[row][column] = str(text)
                self.origins[row, column] = origin


def runs_of(numbers: Iterable[int]) -> list[list[int]]:
    """
    >>> runs_of([1, 5, 6, 7])
    [[1], [5, 6, 7]]
    """
    numbered = groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    return [[number for _, number in run] for _, run in numbered]


def letter(column: int) -> str:
    """
    >>> letter(1), letter(28)
    ('A', 'AB')
    """
    return letter((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""

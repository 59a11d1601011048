"""A part of a grid, upright or turned, in which tables are looked for."""

from collections.abc import Container, Iterator
from dataclasses import dataclass
from functools import cached_property

from mpe_report.errors import Location
from mpe_report.reading.tables.grid import Grid, Position, letter


@dataclass(eq=False)
class Area:
    grid: Grid
    rows: dict[int, dict[int, str]]
    transposed: bool = False  # so that its rows are the grid's columns

    def source(self, row: int, column: int) -> Position:
        return (column, row) if self.transposed else (row, column)

    def origin(self, row: int, column: int) -> Position:
        """The grid's cell that holds its text."""
        position = self.source(row, column)
        return self.grid.origins.get(position, position)

    def at(self, row: int, column: int, header: str = "") -> Location:
        return self.grid.at(*self.source(row, column), header)

    def name(self, column: int) -> str:
        """As `columns` takes it: a letter, or the number of a row."""
        return self.turned_name(column) if self.transposed else letter(column)

    def turned_name(self, row: int) -> str:
        return str(self.grid.places[row].row if row in self.grid.places else row)

    @cached_property
    def _own(self) -> dict[int, dict[int, str]]:
        if not self.grid.origins:
            return {row: dict(sorted(cells.items())) for row, cells in self.rows.items()}
        met: set[Position] = set()
        own: dict[int, dict[int, str]] = {}
        for row in sorted(self.rows):
            for column, text in sorted(self.rows[row].items()):
                if (origin := self.origin(row, column)) not in met:
                    met.add(origin)
                    own.setdefault(row, {})[column] = text
        return own

    def own(self, row: int) -> dict[int, str]:
        """Without the copies that a merge spreads, from left to right."""
        return self._own.get(row, {})

    def is_merged(self, one: Position, other: Position) -> bool:
        return self.origin(*one) == self.origin(*other)

    def origins(self, row: int) -> Iterator[Position]:
        return (self.origin(row, column) for column in self.own(row))

    def cut(self, rows: Container[int], columns: Container[int] | None = None) -> "Area":
        kept = (
            (row, {c: text for c, text in cells.items() if columns is None or c in columns})
            for row, cells in self.rows.items()
            if row in rows
        )
        return Area(self.grid, {row: cells for row, cells in kept if cells}, self.transposed)

    def turned(self) -> "Area":
        rows: dict[int, dict[int, str]] = {}
        for row, cells in sorted(self.rows.items()):
            for column, text in cells.items():
                rows.setdefault(column, {})[row] = text
        return Area(self.grid, dict(sorted(rows.items())), not self.transposed)

"""A worksheet filled by column name, in which a formula keeps its result and text stays text."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_col_to_name


class Formula(NamedTuple):
    """`{Name}` in the text is that column's cell of the same row."""

    text: str
    value: float | str | None


class Given(NamedTuple):
    """A figure that a reviewer may change."""

    value: float | None


Cell = Formula | Given | float | str | None


class Sheet:
    def __init__(self, book: Any, name: str, *notes: str) -> None:
        self.name, self._sheet = name, book.add_worksheet(name)
        self._head = book.add_format({"bold": True, "bg_color": "#E9EDF3", "text_wrap": True})
        self._given = book.add_format({"font_color": "#0000C0", "bg_color": "#FFFBE6"})
        self._sheet.set_column(0, 1, 24)
        self._sheet.set_column(2, 30, 13)
        self._sheet.set_landscape()
        self._sheet.fit_to_pages(1, 0)
        self._columns: dict[str, int] = {}
        self._rows = len(notes)
        for row, note in enumerate(notes):
            self._sheet.write_string(row, 0, note)

    def add(self, cells: Mapping[str, Cell]) -> "Line":
        """A row; where its columns are new, a blank row and a head come first."""
        if list(cells) != list(self._columns):
            self._columns = {name: column for column, name in enumerate(cells)}
            for name, column in self._columns.items():
                self._sheet.write_string(self._rows + 1, column, name, self._head)
            self._sheet.set_row(self._rows + 1, 45)
            self._rows += 2
        line = Line(self.name, self._rows + 1, self._columns)
        for column, cell in enumerate(cells.values()):
            place = self._rows, column
            if isinstance(cell, Formula):
                text = re.sub(r"\{(.+?)\}", lambda match: line.cell(match[1]), cell.text)
                self._sheet.write_formula(*place, f"={text}", None, cell.value)
            elif isinstance(cell, Given):
                self._sheet.write(*place, cell.value, self._given)
            elif isinstance(cell, str):
                self._sheet.write_string(*place, cell)
            elif cell is not None:
                self._sheet.write_number(*place, cell)
        self._rows += 1
        return line


class Line(NamedTuple):
    sheet: str
    row: int
    columns: Mapping[str, int]

    def cell(self, column: str) -> str:
        return f"{xl_col_to_name(self.columns[column])}{self.row}"

    def link(self, column: str) -> str:
        """The cell, as another sheet names it."""
        return f"{quote_sheetname(self.sheet)}!{self.cell(column)}"

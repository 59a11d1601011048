"""One row under its headers, as a line of figures and labels."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from mpe_report.reading.exhibits.cells import read_cell
from mpe_report.reading.exhibits.columns import classify, units_of
from mpe_report.reading.exhibits.model import BOUNDS, Column, Line, Printed
from mpe_report.reading.exhibits.rows import Cell, Row
from mpe_report.reading.exhibits.vocabulary import says

WRITTEN_SUM = re.compile(r"\d ?%? ?\+.*= ?\d")  # which is read as a sentence
_DECIMAL = re.compile(r"-?\d{1,2}[.,]\d\d+")  # is no name, whatever its header
_LONGEST_NAMING_HEADER = 12


@dataclass
class LineReader:
    has_commas: bool
    # A merged cell is read once, so that its rows share its figures.
    read: dict[tuple[Cell, Column], list[Printed] | None] = field(default_factory=dict)

    def line(self, row: Row, columns: Mapping[int, Column], heading: str = "") -> Line:
        line, cells = Line(row.place, heading=heading), dict[Cell, Column]()
        for number, cell in sorted(row.cells.items()):
            column = columns.get(number) or Column("", "")
            is_result = (
                column.quantity == "label" and not column.role and _DECIMAL.fullmatch(cell.text)
            )
            cells.setdefault(cell, column._replace(quantity="") if is_result else column)
        units = (cell.text for cell, column in cells.items() if column.quantity == "unit")
        unit = next((own for text in units for own in units_of(f"({text})")), None)
        for cell, column in cells.items():
            if unit and column.quantity in ("value", *BOUNDS) and not column.unit:
                column = classify(column.header, unit)
            text = " ".join(cell.text.split())
            line.cells.append((column.header, text))
            if column.quantity != "unit" and not WRITTEN_SUM.search(text):
                self._add(line, column, cell, text)
        return line

    def _figures(self, cell: Cell, column: Column) -> list[Printed] | None:
        if (cell, column) not in self.read:
            is_read = column.quantity != "label" and not cell.fault
            self.read[cell, column] = (
                read_cell(column, cell.text, self.has_commas) if is_read else None
            )
        return self.read[cell, column]

    def _add(self, line: Line, column: Column, cell: Cell, text: str) -> None:
        may_be_name = column.quantity in ("", "frequency", "sum") and not cell.is_figure
        if says(text, "{passes}|{fails}") and (text[1:] or says(column.header, "result|verdict")):
            line.passes = says(text, "{passes}") and line.passes is not False
        elif figures := self._figures(cell, column):
            line.figures += figures
        elif column.role == "radio":
            line.radio = text
        elif column.quantity == "label" or may_be_name or says(text, "{total_row}|^\\D*limit$"):
            if text.isdigit() and len(column.header) < _LONGEST_NAMING_HEADER:
                text = f"{column.header} {text}"
            line.labels += [] if says(text, r"^(\W*|n/?a|yes|no)$") else [text]
        elif (cell.fault or re.search(r"\d", text)) and not _is_harmless(column, text):
            line.unread.append((column, text))


def _is_harmless(column: Column, text: str) -> bool:
    """A pointer to a note, a standard's name, or a quotient of other cells' figures."""
    is_standard = (
        column.quantity == "limit" and not column.unit and re.search(r"[A-Z]{2}|[a-z]{5}", text)
    )
    is_quotient = "/" in column.header and not column.unit and re.search(r"\d ?/ ?\d", text)
    return bool(is_standard or is_quotient or says(text, "^(see )?note"))

"""A sheet of text cells, and reading one from CSV or TSV."""

import csv
import io
import re
from dataclasses import dataclass, field
from pathlib import Path

from mpe_report.device.typed import Refusal, quote
from mpe_report.errors import Location
from mpe_report.reading import files, limits
from mpe_report.reading.intake import Intake
from mpe_report.reading.tables.headers import heading_score

Position = tuple[int, int]  # row and column, from 1
TOO_LARGE = (
    f"the table is larger than the limit of {limits.MODES:,} modes "
    f"in {limits.TABLE_COLUMNS} columns"
)


@dataclass
class Grid:
    path: Path
    sheet: str | None = None
    rows: dict[int, dict[int, str]] = field(default_factory=dict)  # filled cells only
    numbers: set[Position] = field(default_factory=set)  # stored as numbers, so never ambiguous
    faults: dict[Position, str] = field(default_factory=dict)  # why a cell cannot be trusted
    origins: dict[Position, Position] = field(default_factory=dict)  # of merged cells
    field_counts: dict[int, int] = field(default_factory=dict)  # where commas separate them

    decimal_mark: str | None = None  # that its separator suggests

    def at(self, row: int, column: int, header: str = "") -> Location:
        sheet = f"sheet {quote(self.sheet)}, " if self.sheet else ""
        cell = f"{sheet}row {row}, column {letter(column)}"
        cell += f" ({quote(header)})" if header else ""
        return Location(str(self.path), row, column, cell)

    def own_cells(self, row: int) -> dict[int, str]:
        """Without the copies that a merge spreads."""
        return {
            c: text for c, text in self.rows.get(row, {}).items() if (row, c) not in self.origins
        }


def letter(column: int) -> str:
    """
    >>> letter(1), letter(28)
    ('A', 'AB')
    """
    return letter((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""


def read_separated(path: Path, intake: Intake) -> Grid:
    content = files.read_bytes(path, limits.TABLE_BYTES, intake)
    if content.startswith(b"PK\x03\x04"):
        raise Refusal(f"{quote(path.name)} is a workbook: rename it to end in `.xlsx`")
    text = files.decode(content, path, intake).rstrip("\n")
    # Excel's own hint at the separator; its line still counts as a row.
    text = re.sub(r'^"?sep=."?(?=\n)', "", text)
    lines = text.split("\n", limits.TABLE_ROWS)
    if len(lines) > limits.TABLE_ROWS:
        if lines.pop().strip("\n\t ,;"):
            raise Refusal(TOO_LARGE, Location(str(path)))
        text = "\n".join(lines)

    def score(separator: str) -> int:
        return max(heading_score(line[:5000].split(separator)) for line in lines[:60])

    separator = max("\t;,", key=score)
    width = max(line.count(separator) for line in lines) + 1
    if width > limits.TABLE_COLUMNS:
        raise Refusal(TOO_LARGE, Location(str(path)))
    grid = Grid(path, decimal_mark="," if separator == ";" else None)
    for row, fields in enumerate(_parse(text, separator, path), 1):
        if cells := {c: cell.strip() for c, cell in enumerate(fields, 1) if cell.strip()}:
            grid.rows[row] = cells
            if separator == ",":
                grid.field_counts[row] = len(fields)
    return grid


def _parse(text: str, separator: str, path: Path) -> list[list[str]]:
    import pandas

    # pandas passes over a line whose quotes are unbalanced, and a row must never be lost.
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    widths: list[int] = []
    try:
        widths.extend(map(len, reader))
    except csv.Error:
        message = "a quotation mark in this row is not closed where its cell ends"
        raise Refusal(message, Location(str(path), len(widths) + 1)) from None
    if not any(widths):
        return []
    if max(widths) > limits.TABLE_COLUMNS:
        raise Refusal(TOO_LARGE, Location(str(path)))
    frame = pandas.read_csv(
        io.StringIO(text),
        sep=separator,
        names=range(max(widths)),
        dtype=str,
        na_filter=False,
        skip_blank_lines=False,
        skipinitialspace=True,
    )
    return [row[:width] for row, width in zip(frame.to_numpy().tolist(), widths, strict=False)]

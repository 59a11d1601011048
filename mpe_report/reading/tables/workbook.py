"""Sheets of an Excel workbook. pandas hides merges and number formats, so this uses its engine."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils.cell import coordinate_to_tuple

from mpe_report.device.typed import Refusal, quote
from mpe_report.errors import Location
from mpe_report.reading import files, limits
from mpe_report.reading.intake import Intake
from mpe_report.reading.tables.grid import TOO_LARGE, Grid
from mpe_report.reading.tables.headers import is_unit

_MERGE = re.compile(rb"<(?:\w+:)?mergeCell [^>]*?ref=.([A-Z]+[0-9]+):([A-Z]+[0-9]+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_NO_VALUE = "its formula has no stored result: open the workbook in Excel and save it"
_DATE = "Excel has made this a date or a time: format the cell as text and type it again"


class Workbook:
    def __init__(self, path: Path, intake: Intake) -> None:
        self.path = path
        self.content = files.read_bytes(path, limits.TABLE_BYTES, intake)
        with self._reading(), zipfile.ZipFile(io.BytesIO(self.content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
                most = limits.UNPACKED_BYTES // limits.MEGABYTE
                raise Refusal(f"{quote(path.name)} unpacks to more than the limit of {most} MB")
            # Programs that write formulas store a 0, and ask Excel to calculate on opening.
            settings = archive.read("xl/workbook.xml")
            self.uncalculated = bool(re.search(rb'fullCalcOnLoad="(1|true)', settings))
            self.sheets = self._open(values=True)
        self.visible = [name for name, s in self.sheets.items() if s.sheet_state == "visible"]

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore"):
                yield
        except Refusal:
            raise
        except Exception:  # a damaged file fails anywhere in zipfile, the XML parser or openpyxl
            raise Refusal(
                f"{quote(self.path.name)} is damaged, has a password, or is no `.xlsx` workbook: "
                "open it in Excel and save it as one"
            ) from None

    def _open(self, values: bool) -> dict[str, Any]:
        book = openpyxl.load_workbook(
            io.BytesIO(self.content), read_only=True, data_only=values, keep_links=False
        )
        return {sheet.title: sheet for sheet in book.worksheets}

    def grid(self, name: str, first_rows: int | None = None) -> Grid:
        grid, sheet = Grid(self.path, name), self.sheets[name]
        with self._reading():
            for cell in _filled(sheet, first_rows):
                if cell.row not in grid.rows and len(grid.rows) == limits.TABLE_ROWS:
                    raise Refusal(TOO_LARGE, Location(str(self.path)))
                if text := _text(cell):
                    grid.rows.setdefault(cell.row, {})[cell.column] = text
                if cell.data_type == "n":
                    grid.numbers.add((cell.row, cell.column))
                elif isinstance(cell.value, datetime.date | datetime.time | datetime.timedelta):
                    grid.faults[cell.row, cell.column] = _DATE
            # The streaming reader, which bounds memory, has no public way to the merges.
            with sheet._get_source() as source:
                xml = source.read()
            if not first_rows and _FORMULA.search(xml):
                self._mark_uncalculated(grid, name)
            _spread_merges(grid, xml)
        return grid

    def _mark_uncalculated(self, grid: Grid, name: str) -> None:
        texts = {
            (cell.row, cell.column)
            for row in self.sheets[name].iter_rows(max_col=limits.TABLE_COLUMNS)
            for cell in row
            if cell.data_type in ("s", "str")
        }
        for cell in _filled(self._open(values=False)[name], None):
            if cell.data_type == "f" and (cell.row, cell.column) not in texts:
                stored = grid.rows.get(cell.row, {}).get(cell.column)
                if stored is None or (self.uncalculated and not stored.strip("0.%")):
                    grid.rows.setdefault(cell.row, {})[cell.column] = "0"
                    grid.faults[cell.row, cell.column] = _NO_VALUE


def _filled(sheet: Any, first_rows: int | None) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs state them wrongly
    for row in sheet.iter_rows(max_row=first_rows):
        yield from (cell for cell in row[: limits.TABLE_COLUMNS] if cell.value is not None)


def _text(cell: Any) -> str:
    """What the cell holds, in full precision, with the unit or zeros that its format shows."""
    if cell.data_type != "n":
        return str(cell.value).strip()
    shape = (cell.number_format or "").split(";")[0]
    literal = "".join(map("".join, re.findall(r'"([^"]*)"|\\(.)', shape))).strip()
    shape = re.sub(r'"[^"]*"|\\.', "", shape)
    means_something = is_unit(literal) or re.search(r"±.*\d", literal)
    unit = "%" if "%" in shape else f" {literal}" if means_something else ""
    text = f"{cell.value * (100 if '%' in shape else 1):.14g}"
    if (zeros := re.search(r"\.(0+)", shape)) and "e" not in text:
        whole, _, decimals = text.partition(".")
        text = f"{whole}.{decimals.ljust(len(zeros[1]), '0')}"
    return text + unit


def _spread_merges(grid: Grid, xml: bytes) -> None:
    last_row = max(grid.rows, default=0)
    last_column = max((max(cells) for cells in grid.rows.values()), default=0)
    spread = 0
    for first, last in _MERGE.findall(xml):
        origin = top, left = coordinate_to_tuple(first.decode())
        bottom, right = coordinate_to_tuple(last.decode())
        if left not in grid.rows.get(top, {}):
            continue
        for row in range(top, min(bottom, last_row) + 1):
            for column in range(left, min(right, last_column) + 1):
                spread += 1
                if spread > limits.EXPANDED_NODES:
                    raise Refusal(TOO_LARGE, Location(str(grid.path)))
                if (row, column) != origin and row in grid.rows:
                    grid.rows[row][column] = grid.rows[top][left]
                    grid.origins[row, column] = origin

"""The sheets of an Excel workbook. pandas hides merges and formats, so this uses its engine."""

import datetime
import html
import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import openpyxl
from lxml import etree
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.packaging.relationship import get_dependents
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import WorkSheetParser

from mpe_report.reading import limits
from mpe_report.reading.tables.grid import Grid, Place, Position, letter
from mpe_report.reading.tables.headers import is_unit
from mpe_report.reading.tables.sources import office
from mpe_report.reading.tables.sources.seen import SHIFTS, Run, Seen, seen

_MERGE = re.compile(rb"<(?:\w+:)?mergeCell [^>]*?ref=.([A-Z]+[0-9]+):([A-Z]+[0-9]+)")
_MARGIN = re.compile(rb"<(?:\w+:)?(?:odd|even|first)(Header|Footer)[^>]*>([^<]+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_NO_VALUE = "its formula has no stored result: open the workbook in Excel and save it"
_DATE = "Excel has made this a date or a time: format the cell as text and type it again"
_SPREAD = re.compile(r"(±|\+).*\d")


def read_workbook(path: Path, content: bytes) -> list[Grid]:
    with office.opened(path, content, "Excel", "Excel Workbook (.xlsx)") as archive:
        # Programs that write formulas store a 0, and ask Excel to calculate on opening.
        uncalculated = bool(
            re.search(rb'fullCalcOnLoad="(1|true)', archive.read("xl/workbook.xml"))
        )
        book = openpyxl.load_workbook(
            io.BytesIO(content), read_only=True, keep_links=False, rich_text=True
        )
        return [_grid(path, sheet, archive, uncalculated) for sheet in book.worksheets]


def _grid(path: Path, sheet: Any, archive: zipfile.ZipFile, uncalculated: bool) -> Grid:
    grid = Grid(path, sheet.title, is_hidden=sheet.sheet_state != "visible")
    xml = archive.read(sheet._worksheet_path)
    texts: set[Position] = set()
    floating: list[tuple[str, str]] = []
    for cell in _cells(sheet, xml, values=True):
        if cell.data_type in ("s", "str"):
            texts.add((cell.row, cell.column))
        if cell.value is None:
            continue
        if cell.row not in grid.rows and len(grid.rows) == limits.TABLE_ROWS:
            grid.is_cut_short = True
            break
        floating += _put(grid, cell)
    if _FORMULA.search(xml) and not grid.is_cut_short:
        for cell in _cells(sheet, xml, values=False):
            at = cell.row, cell.column
            if cell.data_type == "f" and at not in texts and at not in grid.struck:
                stored = grid.rows.get(cell.row, {}).get(cell.column)
                if stored is None or (uncalculated and not stored.strip("0.%")):
                    grid.rows.setdefault(cell.row, {})[cell.column] = "0"
                    grid.faults[at] = _NO_VALUE
    _spread_merges(grid, xml)
    for kind, text in _MARGIN.findall(xml):
        words = re.sub(r'&("[^"]*"|\d+|K\w{6}|[A-Z])', " ", html.unescape(text.decode()))
        floating.append((f"the page {kind.decode().lower()}", words.strip()))
    for name, text in [*floating, *_attached(grid, sheet, archive)]:
        grid.append(text, Place(name, floats=True))
    return grid


def _cells(sheet: Any, xml: bytes, values: bool) -> Iterator[Any]:
    """The streaming reader, which bounds memory, has no public way to rich text in a cell."""
    book = sheet.parent
    formats = book.epoch, book._date_formats, book._timedelta_formats
    parser = WorkSheetParser(io.BytesIO(xml), sheet._shared_strings, values, *formats, True)
    return (ReadOnlyCell(sheet, **cell) for _, cells in parser.parse() for cell in cells)


def _put(grid: Grid, cell: Any) -> list[tuple[str, str]]:
    """Returns what the cell shows that has no place in a table, with a name for it."""
    at, name = (cell.row, cell.column), f"{letter(cell.column)}{cell.row}"
    text, words = _number(cell) if cell.data_type == "n" else (cell.value, "")
    shown = _shown(text, bool(cell.font and cell.font.strike))
    if cell.column > limits.TABLE_COLUMNS:
        return [(f"cell {name}", shown.text)]
    if shown.has_struck:
        grid.struck.add(at)
    if shown.text:
        grid.rows.setdefault(cell.row, {})[cell.column] = shown.text
    if cell.data_type == "n":
        grid.numbers.add(at)
    elif isinstance(cell.value, datetime.date | datetime.time | datetime.timedelta):
        grid.faults[at] = _DATE
    return [(f"the format of {name}", words)] if words else []


def _shown(value: object, is_struck: bool) -> Seen:
    if not isinstance(value, CellRichText):
        text = unescape(str(value)).strip()
        return Seen("", bool(text)) if is_struck else Seen(text)
    return seen(
        Run(unescape(run.text), SHIFTS.get(run.font.vertAlign or "", 0), bool(run.font.strike))
        if isinstance(run, TextBlock)
        else Run(unescape(str(run)), 0, is_struck)
        for run in value
    )


def _number(cell: Any) -> tuple[str, str]:
    """In full precision, with the zeros, unit or tolerance that its format shows; and its words."""
    shapes = re.findall(r'(?:"[^"]*"|\\.|[^;])+', cell.number_format or "") or [""]
    shape = shapes[1 if cell.value < 0 and shapes[1:] else 0]
    pieces = re.findall(r'"([^"]*)"|\\(.)|\[[^]]*\]|[_*].|(±)|(.)', shape)
    literal = "".join("".join(piece[:3]) for piece in pieces).strip()
    digits = "".join(piece[3] for piece in pieces)
    if "±" in digits or re.search(r"±\d", shape):  # typed without quotes
        literal = "±" + re.sub(r'["\\]', "", shape.partition("±")[2])
    text = f"{cell.value * (100 if '%' in digits else 1):.14g}"
    if (zeros := re.search(r"\.(0+)", digits)) and "e" not in text:
        whole, _, decimals = text.partition(".")
        text = f"{whole}.{decimals.ljust(len(zeros[1]), '0')}"
    if "%" in digits:
        return f"{text}%", ""
    is_before = bool(pieces) and not pieces[0][3]
    if is_unit(literal) or (_SPREAD.search(literal) and not is_before):
        return f"{text} {literal}", ""
    if is_before and re.fullmatch(r"[\d.]+ ?(±|\+/?-)", literal):
        return f"{literal}{text}", ""
    return text, literal if re.search(r"[^\W\d]{2}", literal) else ""


def _spread_merges(grid: Grid, xml: bytes) -> None:
    last_row = max(grid.rows, default=0)
    last_column = max((max(cells) for cells in grid.rows.values()), default=0)
    spread = 0
    for first, last in _MERGE.findall(xml):
        top, left = coordinate_to_tuple(first.decode())
        bottom, right = coordinate_to_tuple(last.decode())
        if left not in grid.rows.get(top, {}):
            continue
        rows, columns = (
            range(top, min(bottom, last_row) + 1),
            range(left, min(right, last_column) + 1),
        )
        spread += len(rows) * len(columns)
        if spread > limits.EXPANDED_NODES:
            grid.is_cut_short = True
            return
        grid.merge((top, left), rows, columns)


def _attached(grid: Grid, sheet: Any, archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    """Comments and text boxes. A picture is only noted."""
    folder, _, name = sheet._worksheet_path.rpartition("/")
    relations = f"{folder}/_rels/{name}.rels"
    parser = etree.XMLParser(resolve_entities=False)
    for part in get_dependents(archive, relations) if relations in archive.namelist() else ():
        if (
            not part.Type.endswith(("/comments", "/drawing"))
            or part.target not in archive.NameToInfo
        ):
            continue
        xml = archive.read(part.target)
        if office.has_large_picture(xml):
            grid.pictures.append("")
        for holder in etree.fromstring(xml, parser).iter("{*}comment", "{*}p"):
            name = f"the comment on {holder.get('ref')}" if holder.get("ref") else "a text box"
            yield name, "".join(text.text or "" for text in holder.iter("{*}t")).strip()

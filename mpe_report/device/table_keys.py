"""The keys beside `file`, which say what to read of a tune-up document, and how."""

import re
from typing import Annotated, Any

from mpe_report.device import fields
from mpe_report.device.fields import REQUIRED, SCALAR, STRING, Read, key, listing, single, value
from mpe_report.device.mode_keys import AnswerKeys
from mpe_report.device.typed import Refusal, each, plain, quote

Rectangle = tuple[range, range]  # rows and columns, from 1
_LAST_ROW = 2**20


def column_number(letters: str) -> int:
    """
    >>> column_number("a"), column_number("AB")
    (1, 28)
    """
    return column_number(letters[:-1]) * 26 + ord(letters[-1].upper()) - 64 if letters else 0


def parse_range(text: str) -> Rectangle:
    """
    >>> parse_range("$B$2:D30")
    (range(2, 31), range(2, 5))
    """
    corner = r"([A-Z]{1,3})(\d{1,7})?"
    match = re.fullmatch(f"{corner}:{corner}", re.sub("[$ ]", "", plain(text).upper()))
    if not match:
        raise Refusal(f"{quote(text)} is not a range of cells: write it like `A2:D30`")
    top, bottom = sorted((int(match[2] or 1), int(match[4] or _LAST_ROW)))
    left, right = sorted((column_number(match[1]), column_number(match[3])))
    return range(top, bottom + 1), range(left, right + 1)


def parse_numbers(text: str) -> frozenset[int]:
    """
    >>> sorted(parse_numbers("3-4, 7"))
    [3, 4, 7]
    """
    parts = [re.fullmatch(r"(\d{1,5})(?: ?- ?(\d{1,5}))?", p) for p in re.split(", ?", plain(text))]
    runs = [range(int(part[1]), int(part[2] or part[1]) + 1) for part in parts if part]
    if len(runs) < len(parts) or not all(run and run.start for run in runs):
        raise Refusal(f"{quote(text)} is not a number from 1, or a range like `3-4`")
    return frozenset(number for run in runs for number in run)


def _columns(node: Any) -> tuple[tuple[str, str], ...]:
    if not isinstance(node, dict):
        raise Refusal("give each header or letter with its key, like `{C: power dBm, F: ignore}`")
    return tuple(zip(node, each(single(lambda text: text), node.values()), strict=True))


# Left as typed, so that each keeps its place.
_TEXT = value(lambda text: text, SCALAR)
_Names = Annotated[tuple[str, ...], listing(_TEXT)]


class TableKeys(AnswerKeys):
    """A tune-up document."""

    file: Annotated[str, Read(single(lambda text: text, 1000), STRING)] = key(
        "An .xlsx, .csv, .tsv, .docx or .pdf file.", "tune-up.xlsx", default=REQUIRED
    )
    sheet: _Names = key("The workbook's sheet, or a list of them.", "WLAN", default=())
    table: _Names = key("The table's number or heading, or a list of them.", 2, default=())
    pages: Annotated[tuple[frozenset[int], ...], listing(value(parse_numbers, SCALAR))] = key(
        "The pages of a PDF.", "3-4", default=()
    )
    cells: Annotated[Rectangle | None, value(parse_range)] = key(
        "The cells to read.", "A2:D30", alias="range"
    )
    technology: _Names = key("Only the rows of this technology or radio.", "Wi-Fi", default=())
    skip: _Names = key(
        "Sheets, tables, pages, rows or cells that are left out on purpose.",
        *("History", "table 3", "row 12"),
        default=(),
    )
    columns: Annotated[
        tuple[tuple[str, str], ...],
        Read(_columns, {"type": "object", "additionalProperties": fields.STRING}),
    ] = key(
        "A header or a letter, and its key with its unit.",
        {"Plage": "band MHz", "C": "power dBm", "F": "ignore"},
        default=(),
    )

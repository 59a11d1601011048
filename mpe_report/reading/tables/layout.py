"""Which rows of a sheet are its header, its modes and its notes."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mpe_report.device.bands import named_band
from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.typed import quote
from mpe_report.reading.intake import Intake
from mpe_report.reading.tables.grid import Grid
from mpe_report.reading.tables.headers import (
    Header,
    classify,
    heading_score,
    is_figure,
    is_qualifier,
)

TITLE_ROWS = 60
_NOTE_WORD = re.compile(r"(?i)[*\W]*(notes?|remarks?|comments?|source|legend|注|备注)\b")
_NOTE_MARK = re.compile(r"[*†‡#※]|\(?\d\)|\d\. ")
_SENTENCE_WORDS = 5
_LABELS = (None, "name", "radio", "antenna")


class Layout(NamedTuple):
    header_rows: tuple[int, ...]
    headers: dict[int, Header]  # by column


def find_layout(grid: Grid) -> Layout | None:
    """The first row that reads as a header, with its other half above or below it."""
    top = sorted(grid.rows)[:TITLE_ROWS]
    scores = {row: heading_score(grid.rows[row].values()) for row in top}
    main = next((row for row in top if scores[row] >= 2), None)
    if main is None:
        # A table whose only known column is its power.
        main = next((row for row in top if scores[row] and _heads_figures(grid, row)), None)
    if main is None:
        return None
    rows = [main]
    while len(rows) < 3 and _is_lower_half(grid, rows[-1] + 1):
        rows.append(rows[-1] + 1)
    if _is_upper_half(grid, main - 1, min(grid.rows[main])):
        rows.insert(0, main - 1)
    columns = sorted({column for row in rows if row >= main for column in grid.rows[row]})
    texts = {column: " ".join(_parts(grid, rows, column)) for column in columns}
    return Layout(tuple(rows), {column: classify(text) for column, text in texts.items()})


def _heads_figures(grid: Grid, row: int) -> bool:
    return any(
        classify(text).key in POWER_KEYS and is_figure(grid.rows.get(row + 1, {}).get(column, ""))
        for column, text in grid.rows[row].items()
    )


def _is_lower_half(grid: Grid, row: int) -> bool:
    cells = grid.own_cells(row) if row in grid.rows else {}
    if any(map(is_figure, cells.values())):
        return False
    # A mode's name, in the first column, may be anything.
    first = min(grid.rows[row - 1])
    return any(is_qualifier(text) for column, text in cells.items() if column > first)


def _is_upper_half(grid: Grid, row: int, first_column: int) -> bool:
    cells = grid.own_cells(row) if row in grid.rows else {}
    if first_column in cells or not heading_score(cells.values()):
        return False
    below = grid.rows[row + 1]
    return all(column in below and len(text) < 50 for column, text in cells.items())


def _parts(grid: Grid, rows: list[int], column: int) -> list[str]:
    parts: list[str] = []
    for row in reversed(rows):
        cells = grid.rows[row]
        text = cells.get(column)
        # A CSV file keeps a merged header in its first column only.
        if not text and parts and is_qualifier(parts[0]):
            text = next((cells[c] for c in range(column, 0, -1) if c in cells), None)
            own = classify(parts[0]).key
            if text and own not in (None, "power", classify(text).key):
                text = None
        if text and text not in parts:
            parts.insert(0, text)
    return parts


def mode_rows(grid: Grid, layout: Layout, notes: list[int], intake: Intake) -> Iterator[int]:
    """A row that might be a mode is one. The rest go to `notes`."""
    heads = [grid.rows[row] for row in layout.header_rows]
    measures = [c for c, header in layout.headers.items() if header.key not in _LABELS]
    rows = [row for row in sorted(grid.rows) if row > layout.header_rows[-1]]
    figured = {r for r in rows if any(is_figure(grid.own_cells(r).get(c, "")) for c in measures)}
    last_mode = max(figured, default=0)
    for row in rows:
        cells = grid.own_cells(row)
        if not cells or grid.rows[row] in heads:
            continue
        column, text = min(cells.items())
        alone, words = len(cells) == 1, len(re.findall(r"[^\W\d]{2,}", text))
        spans = alone and all((row, c) in grid.origins for c in measures if c > column)
        spans = spans and (row, column + 1) in grid.origins
        holds_values = any(c in measures and c != column for c in cells) and text[-1] != ":"
        is_below = row > last_mode and not holds_values
        is_apart = row - 1 not in grid.rows or row - 1 in notes
        is_prose = words >= _SENTENCE_WORDS or bool(re.search(r":( |$)", text))
        if row in figured and not (alone and is_prose):
            yield row
        elif _NOTE_WORD.match(text) or (alone and words > 1 and _NOTE_MARK.match(text)):
            notes.append(row)
        elif heading_score(cells.values()) >= 2:
            message = "a second table with other headers starts here: give it a sheet of its own"
            intake.refuse(grid.at(row, column), message)
            return
        elif is_below and (spans or is_prose):
            notes.append(row)
        elif spans or (is_below and is_apart and not _may_be_mode(text)):
            notes.append(row)
            message = f"row {row} of {quote(grid.path.name)}, {quote(text)}, is taken for a note"
            intake.warn(grid.at(row, column), "table-note", message)
        else:
            yield row


def _may_be_mode(text: str) -> bool:
    return bool(named_band(text[:100]) or (re.search(r"\d", text) and len(text.split()) < 4))

"""Which rows of a sheet are its header, its modes and its notes."""

import re
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from mpe_report.device.bands import respelt_band
from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.typed import quote
from mpe_report.reading.intake import Intake
from mpe_report.reading.tables.cells import is_blank
from mpe_report.reading.tables.grid import Grid
from mpe_report.reading.tables.headers import (
    Header,
    classify,
    heading_score,
    is_figure,
    is_qualifier,
    is_unit,
)

TITLE_ROWS = 60
_NOTE_WORD = re.compile(
    r"(?i)\W*(notes?|remarks?|comments?|source|legend|注|备注) ?\d* ?([:：.)]|$)"
)
_NOTE_MARK = re.compile(r"[*†‡#※]|\(?\d\)|\d\. ")
_SENTENCE_WORDS = 7
_LABELS = (None, "name", "radio", "antenna")


class Layout(NamedTuple):
    header_rows: tuple[int, ...]
    headers: dict[int, Header]  # by column

    @property
    def measures(self) -> list[int]:
        return [column for column, header in self.headers.items() if header.key not in _LABELS]


def find_layout(grid: Grid) -> Layout | None:
    """The first row that reads as a header, with its other half above or below it."""
    top = sorted(grid.rows)[:TITLE_ROWS]
    scores = {row: heading_score(grid.rows[row].values()) for row in top}
    layouts = [_layout_at(grid, row) for row in top if scores[row] >= 2]
    for layout in layouts:
        # A title can read as a header, but has no unit of power and heads no figures.
        later = (row for row in top if row > layout.header_rows[-1])
        body = takewhile(lambda row: scores[row] < 2, later)
        has_power = any(h.key in POWER_KEYS and h.unit for h in layout.headers.values())
        if has_power or any(_has_figures(grid, row, layout) for row in body):
            return layout
    # A table whose only known column is its power.
    lone = (row for row in top if scores[row] and _heads_powers(grid, row))
    return layouts[0] if layouts else next((_layout_at(grid, row) for row in lone), None)


def _layout_at(grid: Grid, main: int) -> Layout:
    rows = [main]
    while len(rows) < 3 and _is_lower_half(grid, rows[-1] + 1):
        rows.append(rows[-1] + 1)
    if _is_upper_half(grid, main - 1, min(grid.rows[main])):
        rows.insert(0, main - 1)
    columns = sorted({column for row in rows if row >= main for column in grid.rows[row]})
    return Layout(tuple(rows), {column: _header(grid, rows, column) for column in columns})


def _has_figures(grid: Grid, row: int, layout: Layout) -> bool:
    cells = grid.own_cells(row)
    return any(is_figure(cells.get(column, "")) for column in layout.measures)


def _heads_powers(grid: Grid, row: int) -> bool:
    return any(
        classify(text).key in POWER_KEYS and is_figure(grid.rows.get(row + 1, {}).get(column, ""))
        for column, text in grid.rows[row].items()
    )


def _is_lower_half(grid: Grid, row: int) -> bool:
    """Units, or words like `Max.` under nothing in the first column. A mode has more."""
    cells = {c: text for c, text in grid.own_cells(row).items() if not is_blank(text)}
    if not cells or any(is_figure(text) or respelt_band(text[:100]) for text in cells.values()):
        return False
    if min(grid.rows[row - 1]) in cells:
        return all(map(is_unit, cells.values()))
    known = [is_qualifier(text) or bool(classify(text).key) for text in cells.values()]
    above = (classify(grid.rows[row - 1].get(column, "")).key for column in cells)
    powers_known = all(own for own, key in zip(known, above, strict=True) if key in POWER_KEYS)
    return any(known) and powers_known


def _is_upper_half(grid: Grid, row: int, first_column: int) -> bool:
    cells = grid.own_cells(row)
    if first_column in cells or not heading_score(cells.values()):
        return False
    below = grid.rows[row + 1]
    return all(column in below and len(text) < 50 for column, text in cells.items())


def _may_head(upper: str | None, lower: str | None) -> bool:
    is_power = upper in (*POWER_KEYS, "measured", "tolerance", None)
    return lower in (None, upper) or (is_power and lower in ("power", "mimo", "tolerance"))


def _header(grid: Grid, rows: list[int], column: int) -> Header:
    parts: list[str] = []
    for row in reversed(rows):
        cells = grid.rows[row]
        text = cells.get(column)
        # A CSV file keeps a merged header in its first column only.
        if not text and parts and is_qualifier(parts[0]):
            text = next((cells[c] for c in range(column, 0, -1) if c in cells), None)
            text = text if text and _may_head(classify(text).key, classify(parts[0]).key) else None
        if text and text not in parts and not is_blank(text):
            parts.insert(0, text)
    header, lowest = classify(" ".join(parts)), classify(parts[-1] if parts else "")
    if lowest.key == "tolerance" and len(parts) > 1:
        return lowest._replace(text=header.text, unit=lowest.unit or header.unit)
    return header


def mode_rows(grid: Grid, layout: Layout, notes: list[int], intake: Intake) -> Iterator[int]:
    """A row that might be a mode is one. The rest go to `notes`."""
    heads, measures = [grid.rows[row] for row in layout.header_rows], layout.measures
    rows = [row for row in sorted(grid.rows) if row > layout.header_rows[-1]]
    figured = {row for row in rows if _has_figures(grid, row, layout)}
    last_mode = max(figured, default=0)
    for row in rows:
        cells = grid.own_cells(row)
        if not cells or grid.rows[row] in heads:
            continue
        column, text = min(cells.items())
        alone, words = len(cells) == 1, len(text.split())
        merged_over = [column + 1, *(c for c in measures if c > column)]
        spans = alone and all(grid.origins.get((row, c)) == (row, column) for c in merged_over)
        is_below = row > last_mode and (alone or text.endswith(":"))
        is_apart = is_below and (row - 1 not in grid.rows or row - 1 in notes)
        is_prose = words >= _SENTENCE_WORDS or (words > 2 and text.endswith("."))
        is_field = bool(re.match(r"[^\d:]+:", text))  # like `Prepared by: ...`
        if row in figured:
            yield row
        elif _NOTE_WORD.match(text) or (alone and words > 2 and _NOTE_MARK.match(text)):
            notes.append(row)
        elif heading_score(cells.values()) >= 2:
            message = "a second table with other headers starts here: give it a sheet of its own"
            intake.refuse(grid.at(row, column), message)
            return
        elif (is_below and spans) or (is_apart and (is_prose or is_field)):
            notes.append(row)
        elif spans or (is_below and is_prose) or (is_apart and not _may_be_mode(text)):
            notes.append(row)
            message = f"row {row} of {quote(grid.path.name)}, {quote(text)}, is taken for a note"
            intake.warn(grid.at(row, column), "table-note", message)
        else:
            yield row


def _may_be_mode(text: str) -> bool:
    return bool(respelt_band(text[:100]) or (re.search(r"\d", text) and len(text.split()) < 4))

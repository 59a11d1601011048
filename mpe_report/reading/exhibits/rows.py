"""A grid as its paragraphs, and the rows of each of its tables."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from mpe_report.reading.exhibits.cells import is_figure
from mpe_report.reading.exhibits.model import Paragraph, Place
from mpe_report.reading.tables.grid import Grid, runs_of

_FULL_LINE = 60


class Cell(NamedTuple):
    text: str
    origin: tuple[int, int]  # the same throughout a merge
    fault: str = ""

    @property
    def is_figure(self) -> bool:
        return bool(self.fault) or is_figure(self.text)


class Row(NamedTuple):
    place: Place
    cells: dict[int, Cell]

    @property
    def own(self) -> list[Cell]:
        """Without the copies that a merge spreads."""
        return list(dict.fromkeys(self.cells[column] for column in sorted(self.cells)))

    @property
    def figure_columns(self) -> set[int]:
        return {number for number, cell in self.cells.items() if cell.is_figure}

    @property
    def paragraph(self) -> Paragraph:
        return Paragraph(" ".join(" ".join(cell.text for cell in self.own).split()), self.place)


def rows_of(grid: Grid, start: int) -> Iterator[Paragraph | list[Row]]:
    """`start` is the count of rows in the sheets before."""
    paragraph: Paragraph | None = None
    # A page's header and footer come last in the grid, and are read as if they came first.
    floating = {row for row, place in grid.places.items() if place.floats}
    order = sorted(grid.rows, key=lambda row: (row not in floating, row))
    for table, numbers in groupby(order, _table_numbers(grid).__getitem__):
        rows = [_row(grid, number, start) for number in numbers]
        for own in (row.paragraph for row in rows if not table):
            if paragraph and _goes_on(paragraph, own):
                paragraph = paragraph._replace(text=f"{paragraph.text} {own.text}")
            else:
                yield from filter(None, [paragraph])
                paragraph = own
        if table:
            yield from filter(None, [paragraph])
            paragraph = None
            yield from ([_rejoined(rows)] if grid.is_document else _side_by_side(rows))
    yield from filter(None, [paragraph])


def _table_numbers(grid: Grid) -> dict[int, int]:
    """0 for text. On a sheet, a table ends at an empty row."""
    numbers, count = {}, 0
    for row in sorted(grid.rows):
        if place := grid.places.get(row):
            numbers[row] = place.table
            continue
        is_inside = bool(numbers.get(row - 1))
        is_table = is_inside or len(grid.own_cells(row)) > 1
        count += is_table and not is_inside
        numbers[row] = count * is_table
    return numbers


def _row(grid: Grid, number: int, start: int) -> Row:
    own = grid.places.get(number)
    name = own.name if own else f"row {number}"
    if own and own.page:  # a PDF's paragraphs and tables have no numbers that a reader could count
        name = f"page {own.page}" + f", row {own.row}" * bool(own.table)
    order = start if own and own.floats else start + number
    place = Place(
        f"{grid.sheet}, {name}" if grid.sheet else name, (own and own.page) or None, order
    )
    cells = {}
    for column, text in grid.rows[number].items():
        origin = grid.origins.get((number, column), (number, column))
        cells[column] = Cell(text, origin, grid.faults.get(origin, ""))
    return Row(place, cells)


def _goes_on(before: Paragraph, after: Paragraph) -> bool:
    """A PDF's lines may break a sentence, or a formula."""
    if re.search(r"[+=]$", before.text) or re.match(r"[+=]", after.text):
        return True
    is_open = len(before.text) > _FULL_LINE and not re.search(
        r"[.:;。)\d]$|/c?m[2²]?$", before.text
    )
    return (
        is_open and bool(after.place.page) and bool(re.match(r"[a-z(]|[\d.]+ ?c?m\b", after.text))
    )


def _rejoined(rows: Sequence[Row]) -> list[Row]:
    """A narrow column breaks a long figure in two, which then looks like two rows."""
    found: list[Row] = []
    for row in rows:
        if found and found[-1].place.name == row.place.name:
            above = found[-1].cells
            own = {n: cell for n, cell in row.cells.items() if above.get(n) != cell}
            if all(
                n in above and re.fullmatch(r"-?\d*\.\d* \d+", f"{above[n].text} {cell.text}")
                for n, cell in own.items()
            ):
                above |= {n: above[n]._replace(text=above[n].text + c.text) for n, c in own.items()}
                continue
        found.append(row)
    return found


def _side_by_side(rows: Sequence[Row]) -> Iterator[list[Row]]:
    """Cut at an empty column that has a wide table on either side."""
    filled = sorted({column for row in rows if len(row.own) > 1 for column in row.cells})
    runs = runs_of(filled)
    if len(runs) < 2 or min(map(len, runs)) < 4:
        yield list(rows)
        return
    for run in runs:
        cut = (row._replace(cells={c: row.cells[c] for c in run if c in row.cells}) for row in rows)
        yield [row for row in cut if row.cells]

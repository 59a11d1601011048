"""A document's paragraphs and tables, one after the other, as one grid."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from mpe_report.device.typed import Refusal
from mpe_report.reading import limits
from mpe_report.reading.tables.grid import TOO_LARGE, Grid, Place
from mpe_report.reading.tables.headers import is_figure
from mpe_report.reading.tables.sources.seen import Seen

# The second line of `17 ±1`, or of a range that was broken, is no figure of its own.
_GOES_ON = re.compile(r"^[±+~(]|[-–~±/]$")


class Box(NamedTuple):
    """A table's cell. Rows count from 0, and columns from 1."""

    rows: range
    columns: range
    content: Seen


class Flow:
    def __init__(self, path: Path) -> None:
        self.grid = Grid(path, is_document=True)
        self.tables = self.paragraphs = 0

    def _row(self, text: str, place: Place) -> int:
        if len(self.grid.places) >= 2 * limits.TABLE_ROWS:
            raise Refusal(TOO_LARGE)
        return self.grid.append(text, place)

    def add_paragraph(self, content: Seen, page: int = 0, floats_as: str = "") -> None:
        if not any(content):
            return
        self.paragraphs += 1
        name = f"{floats_as or 'paragraph'} {self.paragraphs}"
        place = Place(f"page {page}, {name}" if page else name, 0, 1, page, bool(floats_as))
        row = self._row(" ".join(content.text.split()), place)
        if content.has_struck:
            self.grid.struck.add((row, 1))

    def add_table(self, boxes: Sequence[Box], pages: Mapping[int, int] | None = None) -> None:
        """`pages` gives each row's, where the document has any."""
        if not any(any(box.content) for box in boxes):
            return
        if max(box.columns.stop for box in boxes) > limits.TABLE_COLUMNS + 1:
            raise Refusal(TOO_LARGE)
        self.tables += 1
        grid, counts = self.grid, _line_counts(boxes)
        starts: list[int] = []
        for index in range(max(box.rows.stop for box in boxes)):
            page = (pages or {}).get(index, 0)
            name = f"page {page}, " * bool(page) + f"table {self.tables}, row {index + 1}"
            place = Place(name, self.tables, index + 1, page)
            starts.append(min(self._row("", place) for _ in range(counts.get(index, 1))))
        starts.append(next(reversed(grid.places)) + 1)
        merges = []
        for box in boxes:
            top, left = starts[box.rows.start], box.columns.start
            rows, lines = range(top, starts[box.rows.stop]), box.content.text.split("\n")
            is_list = len(box.rows) == 1 and len(lines) == len(rows)
            for row, text in zip(rows, lines if is_list else [box.content.text], strict=False):
                if text:
                    grid.rows.setdefault(row, {})[left] = text
                    merges.append(
                        ((row, left), range(row, row + 1) if is_list else rows, box.columns)
                    )
            if box.content.has_struck:
                grid.struck.add((top, left))
        for merge in merges:
            grid.merge(*merge)


def _line_counts(boxes: Iterable[Box]) -> dict[int, int]:
    """A row whose cells each list the same number of lines is that many rows."""
    rows: dict[int, list[list[str]]] = {}
    for box in boxes:
        if len(box.rows) == 1 and "\n" in box.content.text:
            rows.setdefault(box.rows.start, []).append(box.content.text.split("\n"))
    counts = {}
    for index, cells in rows.items():
        lists = (c for c in cells if all(is_figure(t) and not _GOES_ON.search(t) for t in c))
        if len(lengths := set(map(len, lists))) == 1:
            counts[index] = lengths.pop()
    return counts

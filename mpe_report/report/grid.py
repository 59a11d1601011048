"""A table that templates fill row by row, whose columns follow the data."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

# Digits that fit across the page at the tables' usual size, and what a column's padding takes.
_PAGE_DIGITS, _PADDING_DIGITS = 116, 1.5
_WRAPPED_DIGITS = 20
_TAG, _LONG_WORD = re.compile("<[^>]*>"), re.compile(rf"\S{{{_WRAPPED_DIGITS}}}")


class Column(NamedTuple):
    label: str
    unit: str
    style: str  # empty for figures, `text` for words that may wrap


@dataclass
class Line:
    subject: Any  # what the line is about; lines of two grids join on their order
    group: str | None
    style: str
    gap: str  # what stands in a cell that it lacks
    cells: dict[str, str | None] = field(default_factory=dict)
    telling: set[str] = field(default_factory=set)  # cells that are reason to show their column


class Grid:
    def __init__(
        self, columns: dict[str, Column] | None = None, lines: Iterable[Line] = ()
    ) -> None:
        self._columns = columns or {}
        self.lines = list(lines)

    def line(
        self, subject: Any = None, group: str | None = None, style: str = "", gap: str = "–"
    ) -> None:
        self.lines.append(Line(subject, group, style, gap))

    def add(
        self,
        label: str,
        unit: str,
        text: str | None,
        telling: Any = True,
        style: str = "",
        key: str = "",
    ) -> None:
        """A cell of the last line. A column is printed if it has a filled, telling cell."""
        key = key or f"{label}|{unit}"
        self._columns.setdefault(key, Column(label, unit, style))
        self.lines[-1].cells[key] = text
        if telling and text is not None:
            self.lines[-1].telling.add(key)

    def words(self, label: str, text: str | None, telling: Any = True) -> None:
        self.add(label, "", text, telling, "text")

    @cached_property
    def columns(self) -> dict[str, Column]:
        telling = {key for line in self.lines for key in line.telling}
        return {key: column for key, column in self._columns.items() if key in telling}

    def joined(self, other: "Grid") -> "Grid":
        """With the other's columns after these; where both have one, the other's cell wins."""
        lines = (
            replace(b, cells=a.cells | b.cells, telling=a.telling | b.telling)
            for a, b in zip(self.lines, other.lines, strict=True)
        )
        return Grid(self._columns | other._columns, lines)

    def only(
        self, subjects: Iterable[Any] | None, without: Collection[str] = (), grouped: bool = False
    ) -> "Grid":
        """The lines of these subjects, or all, without the columns of these labels."""
        columns = {key: c for key, c in self._columns.items() if c.label not in without}
        kept = self.lines if subjects is None else map(self._by_subject.__getitem__, subjects)
        return Grid(columns, kept if grouped else (replace(line, group=None) for line in kept))

    @cached_property
    def _by_subject(self) -> dict[Any, Line]:
        return {line.subject: line for line in self.lines}

    def cells(self, line: Line) -> list[tuple[str, str]]:
        """Each printed cell's text and style. A word too long for its column may break anywhere."""
        cells = []
        for key, column in self.columns.items():
            text = line.cells.get(key)
            text = line.gap if text is None else text
            is_long = column.style and _LONG_WORD.search(_TAG.sub("", text))
            cells.append((text, f"{column.style} long" if is_long else column.style))
        return cells

    @property
    def style(self) -> str:
        """The classes that keep it on one page, and within the page's width."""
        size = "tighter" if self.overflow > 1.15 else "tight" if self.overflow > 1 else ""
        return ("together " if len(self.lines) <= 8 else "") + size

    @property
    def has_marked_lines(self) -> bool:
        return any(line.style for line in self.lines)

    def has(self, label: str) -> bool:
        return any(column.label == label for column in self.columns.values())

    @cached_property
    def overflow(self) -> float:
        """Its likely width over the page's; above 1 it needs a smaller type."""
        digits = 0.0
        for key, column in self.columns.items():
            texts = {line.cells.get(key) or "" for line in self.lines}
            widest = max((len(_TAG.sub("", text)) for text in texts), default=0)
            if column.style:
                widest = min(widest, _WRAPPED_DIGITS)
            head = max(map(len, f"{column.label} {column.unit}".split()), default=0)
            digits += max(widest, head) + _PADDING_DIGITS
        return digits / _PAGE_DIGITS

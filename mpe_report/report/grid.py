"""A table that templates fill row by row, whose columns follow the data."""

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

# Digits that fit across the page at the tables' usual size, and what a column's padding takes.
_PAGE_DIGITS, _PADDING_DIGITS = 116, 1.5
_WRAPPED_DIGITS, _SQUEEZED_DIGITS = 24, 12
_TIGHT = 1.13  # how much more the smaller type holds
_TAG, _LONG_WORD = re.compile("<[^>]*>"), re.compile(r"\S{20}")
_WIDE_LETTER = re.compile("[\u1100-\u11ff\u2e80-\uffff]")
_LEAST_ROWS = 3  # on each side of a page break
_MOST_UNBROKEN_ROWS = 7  # the longest table of limits
_MOST_SPANNED = 12  # a taller cell might not fit its page
_TOTAL = "total:"


class Column(NamedTuple):
    label: str
    unit: str
    style: str  # empty for figures, `text` for words that may wrap
    only: str = ""  # the one table that it belongs in
    spare: int = 0  # where the page is too narrow, the highest goes first


@dataclass
class Line:
    subject: Any  # what the line is about; lines of two grids join on their order
    group: str | None
    style: str
    gap: str  # what stands in a cell that it lacks
    cells: dict[str, str | None] = field(default_factory=dict)
    telling: set[str] = field(default_factory=set)  # cells that are reason to show their column
    spans: int = 1  # lines that its totals stand beside; 0 beside another line's


class Printed(NamedTuple):
    line: Line
    style: str
    cells: list[tuple[str, str, int]]  # text, style, and the rows that it spans


def _two_lines(label: str) -> list[str]:
    """
    >>> _two_lines("Higher of P and ERP"), _two_lines("Gain")
    (['Higher of', 'P and ERP'], ['Gain'])
    """
    splits = ([label[: gap.start()], label[gap.end() :]] for gap in re.finditer(" ", label))
    return min(splits, key=lambda lines: max(map(len, lines)), default=[label])


class Grid:
    def __init__(
        self, columns: dict[str, Column] | None = None, lines: Iterable[Line] = ()
    ) -> None:
        self._columns = columns or {}
        self.lines = list(lines)
        self._totalled: Line | None = None

    def line(
        self, subject: Any = None, group: str | None = None, style: str = "", gap: str = "–"
    ) -> None:
        self.lines.append(Line(subject, group, style, gap))
        self._totalled = None

    def total(self, count: int) -> None:
        """The cells that follow stand beside the last `count` lines, in columns of their own."""
        self._totalled, *others = self.lines[-count:]
        for line in others:
            line.gap = ""
        if count <= _MOST_SPANNED:
            self._totalled.spans = count
            for line in others:
                line.spans = 0

    def add(
        self,
        label: str,
        unit: str,
        text: str | None,
        telling: Any = True,
        style: str = "",
        key: str = "",
        only: str = "",
        spare: int = 0,
    ) -> None:
        """A cell of the last line. A column is printed if it has a filled, telling cell."""
        line = self._totalled or self.lines[-1]
        key = _TOTAL * bool(self._totalled) + (key or f"{label}|{unit}")
        if key not in self._columns:
            self._columns[key] = Column(label, unit, style, only, spare)
        line.cells[key] = text
        if telling and text is not None:
            line.telling.add(key)

    def words(self, label: str, text: str | None, telling: Any = True, **options: Any) -> None:
        self.add(label, "", text, telling, "text", **options)

    @cached_property
    def columns(self) -> dict[str, Column]:
        telling = {key for line in self.lines for key in line.telling}
        return {key: column for key, column in self._columns.items() if key in telling}

    def has(self, label: str) -> bool:
        return any(column.label == label for column in self.columns.values())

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
        kept = self.lines if subjects is None else [self._by_subject[own] for own in subjects]
        every = self._in_order_of(kept) if len(kept) == 1 else self._columns
        columns = {key: c for key, c in every.items() if c.label not in without}
        return Grid(columns, kept if grouped else (replace(line, group=None) for line in kept))

    def for_table(self, *names: str) -> "Grid":
        """Without the columns that belong in another."""
        return Grid({k: c for k, c in self._columns.items() if c.only in ("", *names)}, self.lines)

    def sparing(self, label: str) -> "Grid":
        """With this column as the last of the spare ones."""
        columns = {
            k: c._replace(spare=1) if c.label == label else c for k, c in self._columns.items()
        }
        return Grid(columns, self.lines)

    def by_kind(self) -> list["Grid"]:
        """A table for each set of figures that lines have, so that no column is mostly dashes."""
        figures = [key for key, c in self.columns.items() if not (c.style or c.spare)]
        kinds: dict[tuple[bool, ...], list[Line]] = {}
        for line in self.lines:
            kinds.setdefault(tuple(line.cells.get(k) is None for k in figures), []).append(line)
        return [Grid(self._in_order_of(lines), lines).fitted() for lines in kinds.values()]

    def _in_order_of(self, lines: Iterable[Line]) -> dict[str, Column]:
        keys = (key for line in lines for key in line.cells if key in self._columns)
        return {key: self._columns[key] for key in keys}

    def fitted(self) -> "Grid":
        """Without as many spare columns as it takes to fit the page."""
        columns, digits = dict(self.columns), dict(self._digits)
        for key in sorted(columns, key=lambda key: -columns[key].spare):
            if columns[key].spare and sum(digits.values()) > _PAGE_DIGITS:
                del columns[key], digits[key]
        return Grid(columns, self.lines)

    @cached_property
    def _by_subject(self) -> dict[Any, Line]:
        return {line.subject: line for line in self.lines}

    def cells(self, line: Line) -> list[tuple[str, str]]:
        """Each printed cell's text and style."""
        cells = []
        for key, column in self.columns.items():
            text = line.cells.get(key)
            text = line.gap if text is None else text
            cells.append((text, self._text_style(text) if column.style == "text" else column.style))
        return cells

    def _text_style(self, text: str) -> str:
        """A word too long for its column may break anywhere. A short text stays on one line."""
        words = _TAG.sub("", text)
        if _LONG_WORD.search(words):
            return "text long"
        is_short = len(words) <= _WRAPPED_DIGITS and not _WIDE_LETTER.search(words)
        return "text whole" if is_short and self.overflow <= _TIGHT else "text"

    def _holds(self, head: Callable[[Column], str]) -> bool:
        """Would the page, with each head on one line?"""
        heads = {key: len(head(column)) + _PADDING_DIGITS for key, column in self.columns.items()}
        return sum(max(heads[key], own) for key, own in self._digits.items()) <= _PAGE_DIGITS

    @property
    def heads(self) -> list[tuple[Column, list[str]]]:
        """With their labels' lines. Left to wrap, long labels would take the figures' room."""
        is_full = not self._holds(lambda column: column.label)
        return [
            (column, _two_lines(column.label) if is_full and not column.style else [column.label])
            for column in self.columns.values()
        ]

    @property
    def rows(self) -> list[Printed]:
        """A row of the style `keep` stays on the page of the next."""
        rows, count = [], len(self.lines)
        for number, line in enumerate(self.lines, 1):
            is_near_an_end = min(number, count - number) < _LEAST_ROWS
            keeps = number < count and (is_near_an_end or not self.lines[number].spans)
            spans = (line.spans if key.startswith(_TOTAL) else 1 for key in self.columns)
            cells = [(*cell, n) for cell, n in zip(self.cells(line), spans, strict=True) if n]
            rows.append(Printed(line, f"{line.style} {'keep' * keeps}".strip(), cells))
        return rows

    @property
    def may_break(self) -> bool:
        return len(self.lines) > _MOST_UNBROKEN_ROWS

    @property
    def style(self) -> str:
        """The classes that keep it on one page, and within the page's width."""
        squeezed = sum(self._width(key, _SQUEEZED_DIGITS) for key in self.columns) / _PAGE_DIGITS
        size = "tighter" if squeezed > _TIGHT else "tight" if self.overflow > 1 else ""
        size = "roomy" if self._holds(lambda column: f"{column.label} ({column.unit})") else size
        return size if self.may_break else f"together {size}".strip()

    @property
    def has_marked_lines(self) -> bool:
        return any(line.style for line in self.lines)

    @cached_property
    def _digits(self) -> dict[str, float]:
        """Each column's likely width, with only its long texts wrapped."""
        return {key: self._width(key, _WRAPPED_DIGITS) for key in self.columns}

    def _width(self, key: str, wrapped_at: int) -> float:
        column, texts = self.columns[key], {line.cells.get(key) or "" for line in self.lines}
        widest = max((len(_TAG.sub("", text)) for text in texts), default=0)
        head = max(map(len, [*_two_lines(column.label), column.unit]))
        return max(min(widest, wrapped_at) if column.style else widest, head) + _PADDING_DIGITS

    @cached_property
    def overflow(self) -> float:
        """Its likely width over the page's; above 1 it needs a smaller type."""
        return sum(self._digits.values()) / _PAGE_DIGITS

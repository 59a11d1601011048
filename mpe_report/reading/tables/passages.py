"""The text around a table, in pieces that each make sense alone."""

import re
from collections.abc import Container, Iterator, Mapping
from typing import NamedTuple

from mpe_report.errors import Location
from mpe_report.reading.tables.area import Area
from mpe_report.reading.tables.grid import Grid, Position
from mpe_report.reading.tables.headers import (
    classify,
    is_figure,
    is_only_label,
    is_qualifier,
    is_unit,
)
from mpe_report.reading.tables.labels import is_label
from mpe_report.reading.tables.vocabulary import has, lowered, words

_MARK = re.compile(r"[*†‡#※]|\(?\d\)|\d\. ")


class Passage(NamedTuple):
    text: str
    at: Location
    grid: Grid
    cells: tuple[Position, ...]
    is_figure: bool = False  # one of a table, with the words that head it


def starts_note(text: str) -> bool:
    return bool(words(r"\W*(?:{note}) ?\d* ?(?:[:.)]\W?|$)|note").match(_before_colon(text)))


def _before_colon(text: str) -> str:
    spelt = lowered(text)
    return re.split(r"(?<=[:.)])", spelt, maxsplit=1)[0].lstrip("*( ") if spelt else ""


def is_marked(text: str) -> bool:
    return bool(_MARK.match(text)) and len(lowered(text).split()) > 2


def passage_of(area: Area, row: int, cells: Mapping[int, str] | None = None) -> Passage:
    cells = cells or area.own(row)
    text = " ".join(" ".join(cells.values()).split())
    return Passage(
        text, area.at(row, min(cells)), area.grid, tuple(area.origin(row, c) for c in cells)
    )


def with_header(text: str, header: str, unit: str, before: str = "") -> str:
    """
    >>> with_header("5.2", "Gain (dBi)", "dBi", "Ant 1")
    'Ant 1 Gain (dBi) 5.2 dBi'
    """
    is_bare = is_figure(text) and not re.search("[A-Za-z%]", text)
    return " ".join(f"{before} {header} {text} {unit * is_bare}".split())


def passages_of(area: Area, taken: Container[Position]) -> Iterator[Passage]:
    """Of the cells that are not `taken`. A bare figure gets the unit of its column or its row."""
    heads: dict[int, str] = {}
    title, headed = "", set[int]()
    for row in sorted(area.rows):
        cells = {c: t for c, t in area.own(row).items() if area.origin(row, c) not in taken}
        is_table = len(cells) + len(heads) > 1 and not area.grid.is_prose(row)
        figures = {column: text for column, text in cells.items() if is_table and is_figure(text)}
        own = area.own(row)
        if row - 1 not in area.rows or area.grid.is_prose(row):
            heads = {}
        if len(own) == 1 and not figures:
            title = next(iter(own.values()))[:100]
        elif not any(map(is_figure, own.values())) and _may_head(own, heads):
            above = heads if row - 1 in headed else {}
            new = {
                c: f"{above.get(c, '')} {text}".strip()[-100:] for c, text in area.rows[row].items()
            }
            heads, headed = above | new, {row}
        names = [
            column for column in cells if column < max(figures, default=0) and column not in figures
        ]
        for column, text in figures.items():
            left = (t for c, t in area.rows[row].items() if c < column and not _is_bare(t))
            label, head = " ".join(dict.fromkeys(left))[-150:], heads.get(column, "")
            units = [t for t in cells.values() if is_unit(t)]
            units += [classify(own).unit for own in (label, head, title)]
            units += ["dBm"] * _may_be_power(text, label, head, title)
            # A row that names its own quantity is not of its column's.
            head = "" if classify(label).key in ("gain", "tolerance", "cable_loss") else head
            whole = with_header(text, head, next(filter(None, units), ""), label)
            own_cells = tuple(
                area.origin(row, c) for c in (column, *(c for c in names if c < column))
            )
            yield Passage(whole, area.at(row, column), area.grid, own_cells, True)
        if rest := {
            column: text for column, text in cells.items() if column not in (*figures, *names)
        }:
            yield passage_of(area, row, rest)


def _may_head(cells: Mapping[int, str], heads: Mapping[int, str]) -> bool:
    """Or is it only a row of words under the `heads` that there are?"""
    if not (cells and min(cells) in heads and min(cells) == min(heads)):
        return True
    return not any(
        re.search(r"\d [A-Za-z]", text) and not is_label(text) for text in cells.values()
    )


def _may_be_power(text: str, label: str, head: str, title: str) -> bool:
    """A bare figure beside a mode's name, under a header that names no other quantity."""
    is_level = re.fullmatch(r"[1-4]?\d([.,]\d+)?( ?±.*)?", text)
    is_bare = not head or is_only_label(head) or is_qualifier(head)
    others = (
        r"{lowers}|{elsewhere}|(channels?|mcs)(?! ?\d)|rates?|rb|bandwidth|index|setting|streams?"
    )
    is_named = is_label(label) or has(lowered(head), "{rate}")
    return bool(is_level and is_bare and is_named and not has(lowered(f"{title} {head}"), others))


def _is_bare(text: str) -> bool:
    return is_figure(text) and not re.search(r"(?i)hz|\d{3}[-~]\d{3}|g$", text)

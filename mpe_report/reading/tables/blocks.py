"""The tables of a sheet or document: stacked, side by side or transposed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import groupby, pairwise, takewhile

from mpe_report.device.typed import Refusal, squash
from mpe_report.reading import limits
from mpe_report.reading.tables import header_rows, outline
from mpe_report.reading.tables import layout as layouts
from mpe_report.reading.tables.area import Area
from mpe_report.reading.tables.body import Body, read_body
from mpe_report.reading.tables.grid import Position
from mpe_report.reading.tables.headers import AMOUNTS, Header, is_figure
from mpe_report.reading.tables.labels import names_band
from mpe_report.reading.tables.layout import Layout
from mpe_report.reading.tables.naming import Naming
from mpe_report.reading.tables.passages import Passage, is_marked, passage_of, starts_note
from mpe_report.reading.tables.transposed import transposed_at

_TITLES, _LONGEST_TITLE = 3, 150
_LABEL_KEYS = ("name", "band", "frequency", "radio", "antenna")


@dataclass(eq=False)
class TableBlock:
    area: Area
    layout: Layout
    rows: list[int]  # under the header
    titles: list[Passage] = field(default_factory=list)  # the nearest first
    number: int = 0

    @cached_property
    def body(self) -> Body:
        return read_body(
            self.area, self.layout, self.rows, self.titles[0].text if self.titles else ""
        )

    def relabel(self, layout: Layout) -> None:
        self.layout = layout
        for name in ("body", "cells", "extent"):
            self.__dict__.pop(name, None)

    def cells_of(self, rows: Sequence[int]) -> list[Position]:
        return [origin for row in rows for origin in self.area.origins(row)]

    @cached_property
    def cells(self) -> list[Position]:
        """Without its titles and notes."""
        body = self.body
        rows = (*self.layout.header_rows, *body.labels, *body.left_out)
        return self.cells_of([*rows, *(line.row for line in body.lines)])

    @cached_property
    def extent(self) -> tuple[int, int]:
        """Its first and last row in the grid."""
        rows = [row for row, _ in self.cells] or self.rows or [0]
        return min(rows), max(rows)

    @property
    def is_list(self) -> bool:
        """Of names with one value each, as on a cover page."""
        return self.area.transposed and len(self.rows) == 1

    @property
    def name(self) -> str:
        return f"table {self.number}"


def find_blocks(whole: Area, naming: Naming) -> list[TableBlock]:
    """Numbered as a person counts: in a document every table counts, with powers or without."""
    grid, blocks = whole.grid, list[TableBlock]()
    before, corner = list[Passage](), ""
    for number, area, titles in _areas(whole):
        own_corner = _corner(area, min(area.rows, default=0))
        above = outline.carried(titles, before, own_corner == corner)
        before, corner = above, own_corner
        found = [block for part in _parts(area, naming) for block in _stacked(part, above, naming)]
        if not found and number and blocks and (rest := _as_rest(area, blocks[-1], above)):
            found = [rest]
        if not any(b.layout.holds_powers for b in found) and (
            own := layouts.by_letters(area, naming)
        ):
            rows = [row for row in area.rows if row > own.header_rows[-1]]
            found = found or [TableBlock(area, own, rows, above)]
        for block in sorted(found, key=lambda block: block.extent[0]):
            block.number = number or len(blocks) + 1
            blocks.append(block)
        if len(blocks) > limits.TABLES:
            raise Refusal(f"{grid.name} holds more than the limit of {limits.TABLES} tables")
    return blocks


def _corner(area: Area, row: int) -> str:
    return next(iter(area.own(row).values()), "")


def _areas(whole: Area) -> Iterator[tuple[int, Area, list[Passage]]]:
    """Each table of a document with its headings, or a whole sheet."""
    grid = whole.grid
    if not grid.is_document:
        yield 0, whole.cut(whole.rows.keys() - grid.places.keys()), []
        return
    above: list[Passage] = []
    for number, rows in groupby(sorted(whole.rows), lambda row: grid.places[row].table):
        if number:
            yield number, Area(grid, {row: whole.rows[row] for row in rows}), above
            above = []
        else:
            texts = [passage_of(whole, row) for row in rows if not grid.places[row].floats]
            before = takewhile(lambda text: not _is_note(text.text), reversed(texts))
            above = [text for text in before if len(text.text) <= _LONGEST_TITLE][:_TITLES]


def _is_note(text: str) -> bool:
    """`1. WLAN 2.4 GHz` is a heading, and `1. Power is per chain.` is not."""
    is_numbered = text[:1].isdigit() and not text.endswith((".", "。"))
    return starts_note(text) or (is_marked(text) and not is_numbered)


def _as_rest(area: Area, before: TableBlock, titles: list[Passage]) -> TableBlock | None:
    """A table without a header goes on from the one before, if it has that one's columns."""
    columns = {column for cells in area.rows.values() for column in cells}
    first = area.rows[min(area.rows)]
    powers = [first.get(column, "") for column in before.layout.powers]
    has_powers = any(is_figure(text) and "hz" not in text.lower() for text in powers)
    if before.area.transposed or not has_powers or max(columns) != max(before.layout.headers):
        return None
    layout = before.layout._replace(header_rows=(min(area.rows) - 1,))
    return TableBlock(area, layout, sorted(area.rows), titles or before.titles)


def _parts(area: Area, naming: Naming) -> Iterator[Area]:
    """Cut at an empty column that has a table of its own on either side."""
    rows = [row for row in area.rows if len(area.own(row)) > 1]
    filled = sorted({column for row in rows for column in area.rows[row]})
    for gap in (right for left, right in pairwise(filled) if right - left > 1):
        sides = [area.cut(area.rows, c) for c in (range(gap), range(gap, 2 * limits.TABLE_COLUMNS))]
        left, right = (list(_stacked(side, [], naming)) for side in sides)
        if any(b.layout.holds_powers for b in left) and right and _stands_alone(right[0], left[0]):
            yield sides[0]
            yield from _parts(sides[1], naming)
            return
    yield area


def _stands_alone(right: TableBlock, left: TableBlock) -> bool:
    first = right.layout.headers[min(right.layout.headers)]
    is_labelled = first.key in _LABEL_KEYS or first.role in ("label", "channel")
    is_other = right.layout.holds_powers or right.extent != left.extent
    return right.area.transposed or (is_labelled and is_other)


def _stacked(area: Area, above: Sequence[Passage], naming: Naming) -> Iterator[TableBlock]:
    rows = sorted(area.rows)
    block: TableBlock | None = None
    free: list[int] = []  # rows since the last table's header
    outer, done, corner = list(above), 0, ""
    for row in (row for row in rows if row > done):
        is_inside = bool(block and block.layout.holds_powers and not block.area.transposed)
        is_inside = is_inside and row - 1 in area.rows and len(area.own(row - 1)) > 1
        if is_inside and not header_rows.may_be_header(area, row):
            free.append(row)
            continue
        before = [title for title in block.titles if title not in outer] if block else []
        carried = partial(outline.carried, before=before, looks_alike=_corner(area, row) == corner)
        titles = [*carried(_titles(area, free, row, bool(block))), *outer]
        found = _starting_at(area, row, [title.text for title in titles], is_inside, naming)
        if not found or (block and _goes_on(block, found, row)):
            free.append(row)
            continue
        top = row if found.area.transposed else found.layout.header_rows[0]
        own = _titles(area, [r for r in free if r < top], top, bool(block))
        found.titles = [*carried(own), *outer]
        if block:
            taken = {cell[0] for title in own for cell in title.cells}
            yield from _closed(block, [r for r in free if r < top and r not in taken], naming)
        elif own[1:]:
            outer = [*filter(outline.may_head_all, own[1:]), *outer]
        done = max(found.layout.headers) if found.area.transposed else found.layout.header_rows[-1]
        block, free, corner = found, [], _corner(area, row)
    if block:
        yield from _closed(block, free, naming)


def _titles(area: Area, free: Sequence[int], top: int, follows_table: bool) -> list[Passage]:
    titles: list[Passage] = []
    for row in reversed(free[-_TITLES - 1 :]):
        cells = list(area.own(row).values())
        is_text = bool(cells) and not any(map(is_figure, cells[1:])) and not _is_note(cells[0])
        is_text = is_text and (not is_figure(cells[0]) or names_band(cells[0]))
        # A lone name at the foot of the table before may be a mode that lacks its power.
        is_foot = follows_table and top - row > 1 and len(area.own(row - 1)) > 1
        is_row = follows_table and len(cells) > 1 and row - 1 in area.rows
        if not is_text or is_foot or is_row or (follows_table and titles and top - row > 2):
            break
        titles.append(passage_of(area, row))
        top = row
    return titles


def _starting_at(
    area: Area, row: int, titles: Sequence[str], is_inside: bool, naming: Naming
) -> TableBlock | None:
    layout = layouts.layout_at(area, row, titles, naming)
    is_sure = layout and layout.holds_powers and not layout.is_borrowed
    has_units = layout and any(header.role == "unit" for header in layout.headers.values())
    if not (is_sure or has_units or is_inside) and (turned := transposed_at(area, row, naming)):
        return TableBlock(*turned)
    return TableBlock(area, layout, []) if layout else None


def _goes_on(block: TableBlock, found: TableBlock, row: int) -> bool:
    """Is what reads as a header only a row of the table before?"""
    area, layout = block.area, found.layout
    if area.transposed or found.area.transposed or not block.layout.holds_powers:
        return False
    is_joined = len(area.own(layout.header_rows[0] - 1)) > 1
    if layout.headers == block.layout.headers:
        first = area.rows.get(layout.header_rows[-1] + 1, {})
        return is_joined or (min(layout.headers) not in first and row - 2 in area.rows)
    if header_rows.label_row(area, row) and not layout.is_plain:
        return True
    # Figures under the powers' columns are never given to a header that says nothing of them.
    below = area.rows.get(layout.header_rows[-1] + 1, {})
    heads = (layout.headers.get(c) for c in block.layout.powers if is_figure(below.get(c, "")))
    return not layout.holds_powers and any(not h or h.key in (None, "name", "band") for h in heads)


def _closed(block: TableBlock, rows: list[int], naming: Naming) -> Iterator[TableBlock]:
    """With its rows; and cut in two where its header starts again."""
    if block.area.transposed:
        yield block
        return
    headers = block.layout.headers
    first = headers[min(headers)]
    for column, header in headers.items():
        is_again = header.key not in AMOUNTS and _same_label(header, first)
        is_again = is_again or (header.key in _LABEL_KEYS[:2] and column - 1 not in headers)
        if is_again and len({power > column for power in block.layout.powers}) == 2:
            titles = [cell[0] for title in block.titles[:1] for cell in title.cells]
            own = {*titles, *block.layout.header_rows, *rows}
            for columns in (range(column), range(column, 2 * limits.TABLE_COLUMNS)):
                side = block.area.cut(own, columns)
                above = block.titles[any(row in side.rows for row in titles) :]
                yield from _stacked(side, above, naming)
            return
    yield replace(block, rows=rows)


def _same_label(one: Header, other: Header) -> bool:
    """Like `2.4 GHz Mode` and `5 GHz Mode`."""
    ends = {(h.key, h.role, squash(h.text.rpartition(" ")[2])) for h in (one, other)}
    return bool(one.text) and len(ends) == 1

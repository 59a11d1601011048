"""`sheet`, `table`, `pages`, `range` and `skip`: which part of a document is read."""

import re
from collections.abc import Iterator, Mapping, Sequence

from mpe_report.device.table_keys import parse_numbers, parse_range
from mpe_report.device.typed import Refusal, advice, listed, plain, quote, squash
from mpe_report.errors import Location
from mpe_report.reading.tables.blocks import TableBlock
from mpe_report.reading.tables.grid import Grid, Position
from mpe_report.reading.tables.sheets import Sheet

PICTURES = "pictures"
_NUMBERS = r"\d+(?: ?- ?\d+)?"
_PART = re.compile(
    rf"(?i)(?:(?:tables? ?)?(?P<tables>{_NUMBERS})\b)?[ ,]*(?:rows? ?(?P<rows>{_NUMBERS})"
    rf"|pages? ?(?P<pages>{_NUMBERS})|(?P<cells>[A-Z]{{1,3}}\d+(?::[A-Z]{{1,3}}\d+)?))?"
)


def place_of(text: str) -> Location | None:
    return getattr(text, "at", None)


def sheet_named(name: str, grids: Sequence[Grid]) -> Grid | None:
    exact = [grid for grid in grids if grid.sheet == name]
    alike = exact or [grid for grid in grids if grid.sheet and squash(grid.sheet) == squash(name)]
    return alike[0] if len(alike) == 1 else None


def sheets_named(names: Sequence[str], grids: Sequence[Grid]) -> Iterator[Grid]:
    for name in names:
        if not grids[0].sheet:
            raise Refusal("only a workbook has sheets: remove `sheet`", place_of(name))
        if not (grid := sheet_named(name, grids)):
            fix = advice(name, [grid.sheet or "" for grid in grids])
            raise Refusal(f"the workbook has no sheet {quote(name)}: {fix}", place_of(name))
        yield grid


def _headed(name: str, blocks: Sequence[TableBlock]) -> list[TableBlock]:
    form = squash(name)
    exact = [block for block in blocks if any(squash(t.text) == form for t in block.titles)]
    return exact or [b for b in blocks if any(form in squash(t.text) for t in b.titles[:1])]


def tables_named(
    names: Sequence[str], powers: Sequence[TableBlock], every: Sequence[TableBlock]
) -> list[TableBlock]:
    """By number or by heading, among those with `powers` if there are any."""
    blocks = powers or every
    chosen: set[TableBlock] = set()
    for name in names:
        match = re.fullmatch(rf"(?i)(?:tables? ?)?({_NUMBERS}(?:, ?{_NUMBERS})*)", plain(name))
        numbers = parse_numbers(match[1]) if match else frozenset()
        found = [b for b in blocks if b.number in numbers] if match else _headed(name, blocks)
        if not found:
            some = dict.fromkeys(str(block.number) for block in blocks if block.layout.holds_powers)
            fix = f"use {listed(some)}" if some else "say what its columns hold, with `columns`"
            raise Refusal(f"{quote(name)} is not a table of powers: {fix}", place_of(name))
        chosen.update(found)
    return [block for block in blocks if block in chosen]


def skipped(
    name: str, read: Sequence[Grid], sheets: Mapping[Grid, Sheet]
) -> Iterator[tuple[Grid, set[Position]]]:
    """The cells that one entry of `skip` names: of the sheets that are `read`, or of another."""
    grids = list(sheets)
    if whole := sheet_named(name, grids):
        yield whole, set(_cells(whole))
        return
    prefix, _, part = plain(name).rpartition("!")
    own = sheet_named(prefix.strip("' "), grids) if prefix else None
    found = [(grid, _part(part.strip(), sheets[grid])) for grid in ([own] if own else read)]
    if (prefix and not own) or not any(cells for _, cells in found):
        others = [grid.sheet for grid in grids if grid.sheet and grid not in read]
        forms = listed(
            [*others[:5], "table 2", "row 7", "page 3" if grids[0].is_document else "A9:D12"]
        )
        raise Refusal(
            f"{quote(name)} names nothing in the file: write it like {forms}", place_of(name)
        )
    yield from found


def _cells(grid: Grid) -> Iterator[Position]:
    yield from ((row, column) for row in grid.rows for column in grid.own_cells(row))
    yield from grid.struck


def _part(text: str, sheet: Sheet) -> set[Position]:
    grid, match = sheet.grid, _PART.fullmatch(text)
    if not match or not text:
        cells = {(r, 1) for r in grid.places if squash(grid.reference(r, 1)) == squash(text)}
        return cells or {cell for block in _headed(text, sheet.blocks) for cell in _whole(block)}
    tables, rows, pages = (
        parse_numbers(match[n]) if match[n] else None for n in ("tables", "rows", "pages")
    )
    corners = match["cells"] and parse_range(
        match["cells"] + f":{match['cells']}" * (":" not in text)
    )
    inside = {c for b in sheet.blocks if tables and b.number in tables for c in _whole(b)}

    def holds(cell: Position) -> bool:
        place = grid.places.get(cell[0])
        row = (place.row if place.table else 0) if place else cell[0]
        return bool(
            (not tables or cell in inside or (place and place.table in tables))
            and (not rows or row in rows)
            and (not pages or (place and place.page in pages))
            and (not corners or (row in corners[0] and cell[1] in corners[1]))
        )

    return set(filter(holds, _cells(grid)))


def _whole(block: TableBlock) -> list[Position]:
    return [*block.cells, *(cell for title in block.titles[:1] for cell in title.cells)]


def skip_name(grid: Grid, part: str, needs_sheet: bool) -> str:
    """How `skip` names a part, ready for a YAML line."""
    name = f"{grid.sheet}!{part}" if needs_sheet and part else part or grid.sheet or ""
    return as_yaml(name)


def as_yaml(text: str) -> str:
    is_plain = re.fullmatch(r"\w[\w .!()+/-]*", text) and text == text.strip()
    return text if is_plain else "'" + text.replace("'", "''") + "'"

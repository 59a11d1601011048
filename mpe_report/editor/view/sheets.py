"""The user's own sheet or document, each cell with its fate."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from mpe_report.device.ledger import Fate
from mpe_report.editor.edits.tables import Source
from mpe_report.editor.view import column_menus
from mpe_report.editor.view.forms import Field
from mpe_report.editor.view.places import Cell, Documents, identifier
from mpe_report.editor.yaml_text.tree import Node
from mpe_report.reading.tables.grid import Grid, Position, letter
from mpe_report.reading.tables.headers import UNKNOWN, Header

ERROR, UNREAD = "error", "unread"
_MOST_ROWS = 150  # until all are asked for
_SHORT_TEXT = 16  # is not wrapped
_REASONS = {
    "unread-table": "it was not evaluated",
    "table-note": "it may affect the exposure",
    "ignored-column": "its column is not recognized",
}


class Shown(NamedTuple):
    text: str = ""
    fate: str = ""
    reason: str = ""
    rows: int = 1
    columns: int = 1

    @property
    def is_short(self) -> bool:
        return len(self.text) <= _SHORT_TEXT


class Line(NamedTuple):
    number: int
    cells: list[Shown]
    menu: Field | None  # where the table is turned


class Stretch(NamedTuple):
    """Rows that no menu parts, so that a merge can span them."""

    menus: list[Field | None]
    lines: list[Line]


class Piece(NamedTuple):
    """A table, or a paragraph."""

    name: str
    stretches: list[Stretch]
    is_turned: bool = False
    paragraph: Shown | None = None


class Sheet(NamedTuple):
    id: str
    file: str
    name: str | None
    pieces: list[Piece]
    is_open: bool
    is_read: bool
    rows_left: int


class Sheets:
    def __init__(
        self, root: Node, documents: Documents, marks: Mapping[Cell, str], revealed: set[str]
    ) -> None:
        """`marks` holds the cells that have an error or a question."""
        self.root, self.documents, self.marks, self.revealed = root, documents, marks, revealed

    def of(self, source: Source) -> list[Sheet]:
        grids = self.documents.of[source].grids if source in self.documents.of else []
        own = (grid for grid in grids if grid.rows and self.documents.home(grid) == source)
        return sorted((self._sheet(source, grid) for grid in own), key=lambda s: not s.is_read)

    def _sheet(self, source: Source, grid: Grid) -> Sheet:
        document, own_id = self.documents.of[source], identifier("sheet", grid.path, grid.sheet)
        fates = {cell: (str(f), why) for cell, (f, why) in document.accounts[grid].fates.items()}
        marked = {cell: (mark, "") for (own, cell), mark in self.marks.items() if own is grid}
        over, beside = self._menus(source, grid)
        rows = sorted(grid.rows)
        wanted = {row for row, _ in (*marked, *over, *beside)}
        wanted |= {row for (row, _), (fate, _) in fates.items() if fate == Fate.DOUBT}
        if own_id not in self.revealed:
            rows = [row for n, row in enumerate(rows) if n < _MOST_ROWS or row in wanted]
        drawing = _Drawing(grid, fates | marked, over, beside)
        pieces = list(drawing.pieces(rows))
        is_read = grid in document.read or not document.read
        is_open = is_read or any(fate in (Fate.DOUBT, ERROR) for fate, _ in drawing.fates.values())
        left = len(grid.rows) - len(rows)
        return Sheet(own_id, grid.path.name, grid.sheet, pieces, is_open, is_read, left)

    def _menus(
        self, home: Source, grid: Grid
    ) -> tuple[dict[Position, Field], dict[Position, Field]]:
        """Those over columns and those beside rows, each by the cell where its header starts."""
        found: dict[tuple[bool, Position], tuple[list[Source], Header, list[str]]] = {}
        for source in self.documents.naming(str(grid.path)):
            for table in (own for own in self.documents.tables(source) if own.area.grid is grid):
                area, headers = table.area, table.headers
                top = min(row for row in area.rows if row >= table.block.layout.header_rows[0])
                for column, header in headers.items():
                    names = [*column_menus.names_of(header, [*headers.values()], area.name(column))]
                    place = area.transposed, area.source(top, column)
                    found.setdefault(place, ([], header, names))[0].append(source)
        if not self.documents.tables(home) and grid in self.documents.of[home].read:
            for rows in (own for is_prose, own in _parts(grid, sorted(grid.rows)) if not is_prose):
                for column in {column for row in rows for column in grid.rows[row]}:
                    found[False, (rows[0], column)] = [home], UNKNOWN, [letter(column)]
        menus: tuple[dict[Position, Field], dict[Position, Field]] = {}, {}
        for (is_turned, cell), (sources, header, names) in found.items():
            place_id = grid.path, grid.sheet, cell, is_turned
            menus[is_turned][cell] = column_menus.menu(self.root, sources, header, names, place_id)
        return menus


def _parts(grid: Grid, rows: Sequence[int]) -> Iterator[tuple[bool, list[int]]]:
    """Each table's rows, and each paragraph's with True."""

    def part(row: int) -> int:
        return -row if grid.is_prose(row) else grid.places[row].table if row in grid.places else 0

    return ((number < 0, list(own)) for number, own in groupby(rows, part))


class _Drawing(NamedTuple):
    grid: Grid
    fates: Mapping[Position, tuple[str, str]]
    over: Mapping[Position, Field]
    beside: Mapping[Position, Field]

    def pieces(self, rows: Sequence[int]) -> Iterator[Piece]:
        grid, heads = self.grid, {row for row, _ in self.over}
        for is_prose, own in _parts(grid, rows):
            if is_prose:
                yield Piece(grid.reference(own[0], 1), [], paragraph=self._shown((own[0], 1)))
                continue
            columns = {column for row in own for column in grid.rows[row]}
            columns |= {column for row, column in self.over if row in own}
            runs: list[list[int]] = []
            for row in own:
                runs += [[]] * (row in heads or not runs)
                runs[-1].append(row)
            stretches = [self._stretch(run, sorted(columns)) for run in runs]
            name = f"Table {grid.places[own[0]].table}" if own[0] in grid.places else ""
            yield Piece(name, stretches, any(row in own for row, _ in self.beside))

    def _stretch(self, rows: Sequence[int], columns: Sequence[int]) -> Stretch:
        grid, lines = self.grid, []
        origins = [[grid.origins.get((r, c), (r, c)) for c in columns] for r in rows]
        beside = {row: menu for (row, _), menu in self.beside.items()}
        for top, row in enumerate(rows):
            cells, left = [], 0
            for origin, same in groupby(origins[top]):
                width = len(list(same))
                if not top or origins[top - 1][left] != origin:
                    height = next(len([*g]) for _, g in groupby(o[left] for o in origins[top:]))
                    cells.append(self._shown(origin)._replace(rows=height, columns=width))
                left += width
            if cells[1:] and cells[0].rows == 1 and not any(cell.text for cell in cells[1:]):
                # A title or a note runs on over the empty cells, as in a spreadsheet.
                is_free = sum(cell.columns for cell in cells) == len(columns)
                cells = [cells[0]._replace(columns=len(columns))] if is_free else cells
            lines.append(Line(grid.at(row, 1).line, cells, beside.get(row)))
        menus = [self.over.get((rows[0], column)) for column in columns]
        return Stretch(menus if any(menus) else [], lines)

    def _shown(self, cell: Position) -> Shown:
        text = self.grid.rows.get(cell[0], {}).get(cell[1], "")
        fate, reason = self.fates.get(cell, (UNREAD * bool(text), ""))
        return Shown(text, fate, _REASONS.get(reason, reason))

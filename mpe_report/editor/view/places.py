"""From a problem's place in a file to its field, or to its cell in a document."""

import hashlib
from collections.abc import Iterator
from functools import cached_property, lru_cache
from pathlib import Path

from mpe_report.device.typed import squash
from mpe_report.editor.edits.tables import Source, file_named, sources_of
from mpe_report.editor.folder import real
from mpe_report.editor.workspace import Workspace
from mpe_report.editor.yaml_text.tree import MERGE, Node, Route, Tree
from mpe_report.errors import Location
from mpe_report.reading.tables.account import without_header
from mpe_report.reading.tables.document import Document
from mpe_report.reading.tables.grid import Grid, Position
from mpe_report.reading.tables.table import Table

Cell = tuple[Grid, Position]
_NAMED = (("radios",), ("antennas",))


def identifier(*parts: object) -> str:
    """Of an element. It is the same on every refresh, and holds none of the user's text."""
    return "e" + hashlib.blake2s(ascii(parts).encode(), digest_size=6).hexdigest()


@lru_cache(maxsize=4096)
def normal(route: Route) -> Route:
    return tuple(squash(step) if isinstance(step, str) else step for step in route)


def route_at(tree: Tree, line: int, column: int) -> Route:
    """Of the innermost key or item there."""
    offset, node = tree.offset(line, column), tree.root
    route: Route = ()
    while step := next((own for own in _steps(node, route) if own[1] <= offset <= own[2]), None):
        route, node = (*route, step[0]), step[3]
        if offset < node.lead:
            break
    return route


def _steps(node: Node, route: Route) -> Iterator[tuple[str | int, int, int, Node]]:
    is_named = normal(route) in _NAMED and not file_named(node)
    for number, own in enumerate(own for own in node.entries or () if own.name != MERGE):
        end = max(own.key.end, own.node.end)
        yield number if is_named else own.name, own.key.lead, end, own.node
    yield from ((n, item.lead, item.end, item) for n, item in enumerate(node.items or ()))


def owner(tree: Tree, route: Route) -> Route:
    """The mode, radio, antenna or section that a key there belongs to."""
    match normal(route):
        case ("radios", int(), "modes", int(), *_):
            return route[:4]
        case ("radios" | "antennas", int(), *_):
            return route[:2]
    node = tree.root.at(*route)
    is_block = node and (node.is_mapping or (len(route) == 1 and route[0] != "name"))
    return route if is_block or not route else owner(tree, route[:-1])


class Documents:
    """Those that the device names, and which radios read which of their cells."""

    def __init__(self, workspace: Workspace) -> None:
        own, tree = workspace.outcome.intake.documents.values(), workspace.tree
        self.every = [document for document in own if isinstance(document, Document)]
        self.sources = list(sources_of(tree.root)) if tree else []
        self.makes_radios = any(not source.radio for source in self.sources)
        by_path = {real(document.path): document for document in self.every}
        self.of: dict[Source, Document] = {}
        for source in self.sources:
            path = workspace.path_of(source.file)
            if source.file.isprintable() and workspace.may_open(path) and real(path) in by_path:
                self.of[source] = by_path[real(path)]

    def tables(self, source: Source) -> list[Table]:
        tables = self.of[source].tables if source in self.of else ()
        return [table for table in tables if table.terms.radio == source.radio]

    def naming(self, file: str) -> list[Source]:
        return [source for source, own in self.of.items() if own.path == Path(file)]

    def readers(self, cell: Cell) -> list[Source]:
        """Of its row; or else of its table, its sheet, or its document."""
        grid, position = cell
        sources = self.naming(str(grid.path))
        blocks = {s: [t.block for t in self.tables(s) if t.area.grid is grid] for s in sources}
        return (
            [source for source in sources if position in self._cells_read[source].get(grid, ())]
            or [s for s in sources if any(position in block.cells for block in blocks[s])]
            or [source for source in sources if blocks[source]]
            or sources
        )

    def readers_of_sheet(self, grid: Grid) -> list[Source]:
        sources = self.naming(str(grid.path))
        return [s for s in sources if any(table.area.grid is grid for table in self.tables(s))]

    def home(self, grid: Grid) -> Source | None:
        """The radio under which the page shows it."""
        return next(iter(self.readers_of_sheet(grid) or self.naming(str(grid.path))), None)

    @cached_property
    def _cells_read(self) -> dict[Source, dict[Grid, set[Position]]]:
        found: dict[Source, dict[Grid, set[Position]]] = {source: {} for source in self.of}
        for source, document in self.of.items():
            for figures in document.figures.get(source.radio, ()):
                for at in (figures.at, *(cell.text.at for cell in figures.cells)):
                    if cell := self.cell_at(at):
                        found[source].setdefault(cell[0], set()).add(cell[1])
        return found

    @cached_property
    def _rows(self) -> dict[tuple[str, int], list[tuple[Grid, int]]]:
        rows: dict[tuple[str, int], list[tuple[Grid, int]]] = {}
        for grid in (grid for document in self.every for grid in document.grids):
            for row in grid.rows:
                line = grid.places[row].row if row in grid.places else row
                rows.setdefault((str(grid.path), line), []).append((grid, row))
        return rows

    def cell_at(self, at: Location) -> Cell | None:
        """`cell` may be followed by a header, or by a whole message."""
        words = without_header(at).cell
        for grid, row in self._rows.get((at.file, at.line), ()) if words else ():
            own = grid.at(row, at.column).cell
            if words.startswith(own) and not words[len(own) :][:1].isalnum():
                return grid, grid.origins.get((row, at.column), (row, at.column))
        return None

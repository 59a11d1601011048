"""The sheets, tables and rows of a document that the keys beside `file` choose."""

from collections.abc import Sequence

from mpe_report.device.table_keys import TableKeys
from mpe_report.device.typed import Refusal, advice, listed, quote, squash
from mpe_report.errors import Location
from mpe_report.reading.tables import selection
from mpe_report.reading.tables.blocks import TableBlock
from mpe_report.reading.tables.document import Document
from mpe_report.reading.tables.grid import TOO_LARGE, Grid, Position
from mpe_report.reading.tables.layout import with_letters
from mpe_report.reading.tables.naming import Naming
from mpe_report.reading.tables.sheets import Sheet
from mpe_report.reading.tables.terms import Terms


class Choice:
    def __init__(self, document: Document, keys: TableKeys, terms: Terms) -> None:
        self.document, self.keys, self.terms = document, keys, terms
        self.naming = Naming(keys.columns)
        self.pages: set[int] = set().union(*keys.pages)
        self.skipped: dict[Grid, set[Position]] = {grid: set() for grid in document.grids}
        sheets = self._sheets()
        if exact := self._exact_names(sheets):
            self.naming = Naming(keys.columns, exact)
            sheets = self._sheets()
        self._skip(sheets)
        self.blocks = {sheet: self._blocks(sheet) for sheet in sheets}
        self._name_columns([block for blocks in self.blocks.values() for block in blocks])
        document.read.update(sheet.grid for sheet in sheets)

    @property
    def is_partial(self) -> bool:
        """May other radios read the rest of its sheets?"""
        is_short = any(len(blocks) < len(sheet.tables) for sheet, blocks in self.blocks.items())
        return is_short or bool(self.keys.technology or self.pages or self.keys.cells)

    def wants(self, block: TableBlock, row: int) -> bool:
        """A row is left out where all of its powers are skipped, or else its first cell."""
        area, skipped = block.area, self.skipped[block.area.grid]
        if not (skipped or self.pages):
            return True
        columns = [c for c in block.layout.powers if c in area.own(row)] or [min(area.own(row))]
        cells = [area.origin(row, column) for column in columns]
        is_on_page = not self.pages or area.grid.places[cells[0][0]].page in self.pages
        return is_on_page and not skipped.issuperset(cells)

    def _sheet(self, grid: Grid) -> Sheet:
        plain = self.document.sheet(grid)
        if not self.keys.cells:
            return Sheet(grid, self.naming) if self.naming else plain
        rows, columns = self.keys.cells
        # In a document, the range holds within each table.
        inside = {row for row in grid.rows if grid.is_prose(row) or grid.at(row, 1).line in rows}
        return Sheet(grid, self.naming, plain.whole.cut(inside, columns))

    def _sheets(self) -> list[Sheet]:
        grids = self.document.grids
        chosen = list(dict.fromkeys(selection.sheets_named(self.keys.sheet, grids)))
        left_out = [selection.sheet_named(name, grids) for name in self.keys.skip]
        visible = [grid for grid in grids if not grid.is_hidden and grid not in left_out]
        sheets = [self._sheet(grid) for grid in chosen or visible]
        sheets = sheets if chosen or len(sheets) < 2 else self._only_sheet(sheets)
        if any(sheet.grid.is_cut_short for sheet in sheets):
            raise Refusal(TOO_LARGE, Location(str(self.document.path)))
        return sheets

    def _only_sheet(self, sheets: list[Sheet]) -> list[Sheet]:
        """One whose table is plainly headed comes before the others, which are then warned of."""
        with_powers = [sheet for sheet in sheets if sheet.tables]
        plain = [s for s in with_powers if any(block.layout.is_plain for block in s.tables)]
        found = plain or with_powers or [sheet for sheet in sheets if sheet.blocks]
        if len(found) > 1:
            names = [sheet.grid.sheet or "" for sheet in with_powers or found]
            one, every = (", ".join(map(selection.as_yaml, own)) for own in (names[:1], names))
            line = self.terms.home.line(f"sheet: {one}", f"sheet: [{every}]")
            raise Refusal(f"the sheets {listed(names, 'and')} each hold a table: {line}")
        return found or sheets[:1]

    def _exact_names(self, sheets: Sequence[Sheet]) -> set[str]:
        """Where one header is just `Power`, an entry of that name is not for `Power (mW)` too."""
        blocks = (block for sheet in sheets if self.naming for block in self._blocks(sheet))
        given = [own for block in blocks for own in block.layout.given.values()]
        whole = {name for name, read in given if squash(name) == squash(read.text)}
        return whole & {name for name, read in given if squash(name) != squash(read.text)}

    def _skip(self, sheets: Sequence[Sheet]) -> None:
        document, read = self.document, [sheet.grid for sheet in sheets]
        every = {grid: document.sheet(grid) for grid in document.grids}
        every |= {sheet.grid: sheet for sheet in sheets if not self.keys.cells}
        for name in self.keys.skip:
            if name.strip().lower() == selection.PICTURES:
                document.skips_pictures = True
                continue
            for grid, cells in selection.skipped(name, read, every):
                self.skipped[grid] |= cells
                document.accounts[grid].skip(cells)

    def _blocks(self, sheet: Sheet) -> list[TableBlock]:
        if self.pages and not any(place.page for place in sheet.grid.places.values()):
            at = self.terms.beside.nodes["pages"].at
            raise Refusal("only a PDF has fixed pages: use `table` instead", at)
        if not self.keys.table:
            return sheet.tables or sheet.blocks[:1]
        powers = [block for block in sheet.blocks if block.layout.holds_powers]
        return selection.tables_named(self.keys.table, [] if self.naming else powers, sheet.blocks)

    def _name_columns(self, blocks: Sequence[TableBlock]) -> None:
        for block in blocks if self.naming else ():
            block.relabel(with_letters(block.area, block.layout, self.naming))
        named = {name for block in blocks for name in block.layout.named}
        headers = [h.text for block in blocks for h in block.layout.headers.values() if h.text]
        for name in self.naming.headers:
            if blocks and name not in named:
                fix = advice(name, headers) if headers else "use its letter"
                at = selection.place_of(name)
                raise Refusal(f"the table has no column {quote(name)}: {fix}", at)

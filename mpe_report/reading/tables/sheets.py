"""A sheet or document with its tables, and the text that belongs to each."""

from collections.abc import Sequence
from functools import cached_property

from mpe_report.reading.tables.area import Area
from mpe_report.reading.tables.blocks import TableBlock, find_blocks
from mpe_report.reading.tables.grid import Grid, Position
from mpe_report.reading.tables.labels import is_label
from mpe_report.reading.tables.naming import Naming
from mpe_report.reading.tables.notes import bears_on_exposure
from mpe_report.reading.tables.outline import may_head_all
from mpe_report.reading.tables.passages import Passage, passages_of
from mpe_report.reading.tables.vocabulary import has, lowered


class Sheet:
    """`within` limits where tables are looked for; text counts wherever it stands."""

    def __init__(self, grid: Grid, naming: Naming, within: Area | None = None) -> None:
        self.grid, self.whole = grid, Area(grid, dict(sorted(grid.rows.items())))
        self.blocks = find_blocks(within or self.whole, naming)

    @cached_property
    def tables(self) -> list[TableBlock]:
        """Those of powers. A cover page's list of facts is one only where there is no other."""
        found = [block for block in self.blocks if block.layout.holds_powers]
        return [block for block in found if not block.is_list] or found

    def passages(self, tables: Sequence[TableBlock]) -> list[Passage]:
        """All that is in none of those tables, with their titles."""
        titles = list(dict.fromkeys(title for block in tables for title in block.titles))
        taken: set[Position] = {cell for block in tables for cell in block.cells}
        taken |= {cell for title in titles for cell in title.cells}
        return [*titles, *passages_of(self.whole, taken)]

    @property
    def name(self) -> list[Passage]:
        """A sheet's name speaks of its tables as a title does."""
        grid = self.grid
        return [Passage(grid.sheet, grid.at(1, 1), grid, ())] if grid.sheet else []

    def owners(self, passage: Passage, tables: Sequence[TableBlock]) -> list[TableBlock]:
        """The tables that it heads, or else follows. None where it is about them all."""
        row, said = passage.cells[0][0], lowered(passage.text)
        before = [block for block in tables if block.extent[0] <= row]
        last = max((block.extent[0] for block in before), default=0)
        before = [block for block in before if block.extent[1] >= last]
        if headed := [block for block in tables if passage in block.titles]:
            is_named = is_label(passage.text) or has(said, "{power}")
            if is_named and headed[0].titles[0] == passage:
                return headed
            if not before:
                return [] if may_head_all(passage) else headed
            # Between two tables, a line like `Tolerance: ±1 dB` may belong to either.
            return [*before, *headed] if bears_on_exposure(passage.text) else headed
        floats = row in self.grid.places and self.grid.places[row].floats
        return [] if floats or has(said, "{of_all_tables}") else before

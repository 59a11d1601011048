"""The line to add to the device file, for each error about a table."""

from collections.abc import Sequence
from functools import cached_property

from mpe_report.device.units import kind_of
from mpe_report.errors import Location
from mpe_report.reading.origin import TableHome
from mpe_report.reading.tables.account import without_header
from mpe_report.reading.tables.headers import AMOUNTS, UNKNOWN
from mpe_report.reading.tables.naming import ignoring, in_unit_of, meaning_of
from mpe_report.reading.tables.selection import as_yaml, skip_name
from mpe_report.reading.tables.table import Table

_USUAL_UNITS = {
    **dict.fromkeys(AMOUNTS, "dBm"),
    **dict.fromkeys(("tolerance", "cable_loss"), "dB"),
    "frequency": "MHz",
    "gain": "dBi",
    "duty_cycle": "%",
    "distance": "cm",
    "field_strength": "dBuV/m",
}


class WaysOut:
    def __init__(self, home: TableHome, names_sheets: bool) -> None:
        self.home, self.names_sheets = home, names_sheets
        self.tables: list[Table] = []

    def add(self, table: Table) -> None:
        self.tables.append(table)
        self.__dict__.pop("_cells", None)

    def _column(self, table: Table, column: int) -> str:
        """Its header where that is clear, since a letter holds in every table."""
        texts = [header.text for header in table.headers.values()]
        text = table.headers.get(column, UNKNOWN).text
        is_clear = text and texts.count(text) == 1 and len(text) < 40
        has_others = table.block.number > 1 or table.area.grid.is_document or self.names_sheets
        return as_yaml(text) if is_clear and has_others else table.area.name(column)

    def for_column(self, table: Table, column: int, meanings: Sequence[str]) -> str:
        """Each in the header's own unit, if that is one of the same quantity."""
        header, entries = table.headers.get(column, UNKNOWN), []
        for meaning in meanings:
            if (kind := kind_of(header.unit)) and kind is kind_of(meaning.rpartition(" ")[2]):
                meaning = in_unit_of(header, meaning)
            name = self._column(table, column)
            if meaning == "ignore" and name == table.area.name(column):
                meaning = as_yaml(ignoring(header.text))
            entry = f"{name}: {meaning.strip()}"
            if meaning.endswith("chain 2"):
                key = header.key
                first = max(c for c, h in table.headers.items() if c < column and h.key == key)
                entry = f"{self._column(table, first)}: {meaning[:-1]}1, {entry}"
            entries.append(f"columns: {{{entry}}}")
        return self.home.line(*entries)

    @cached_property
    def _cells(self) -> dict[Location, tuple[Table, int, int]]:
        return {
            table.area.at(row, column): (table, row, column)
            for table in self.tables
            for row in table.block.rows
            for column in table.headers
        }

    def for_cell(self, at: Location) -> str:
        """To follow an error that names no line of its own."""
        if not (found := self._cells.get(without_header(at))):
            return ""
        table, row, column = found
        grid, header = table.area.grid, table.headers[column]
        part = f"table {table.block.number} " * grid.is_document + f"row {at.line}"
        if table.area.transposed:
            part = grid.reference(
                *table.area.source(row, min(table.block.layout.powers, default=column))
            )
        if row == table.block.body.stray_header:
            part = (
                f"table {table.block.number} " * grid.is_document
                + f"rows {at.line}-{grid.at(table.block.rows[-1], 1).line}"
            )
        skip = self.home.line(f"skip: {skip_name(grid, part, self.names_sheets)}")
        if not at.cell.endswith("`)") or header.key in (None, "band", "name"):
            return f". To leave it out, {skip}"
        unit = "" if header.unit else _USUAL_UNITS.get(header.key, "")
        other = self.for_column(table, column, [meaning_of(header, unit) if unit else "ignore"])
        if not unit and list(table.amounts) == [column]:
            return f". If this row is not a mode, {skip}"
        return f". If this row is not a mode, {skip}; to read its column in another way, {other}"

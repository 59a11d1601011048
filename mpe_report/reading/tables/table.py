"""One table, understood: what each column is used for, and so the fate of each cell."""

from collections.abc import Container, Iterator, Sequence
from functools import cached_property

from mpe_report.device.ledger import Fate, TableReading
from mpe_report.errors import Location
from mpe_report.reading.tables import columns
from mpe_report.reading.tables.blocks import TableBlock
from mpe_report.reading.tables.body import Line
from mpe_report.reading.tables.borrowing import density_named, unit_named
from mpe_report.reading.tables.cells import is_empty
from mpe_report.reading.tables.grid import Position
from mpe_report.reading.tables.headers import AMOUNTS, LABEL_ROLES, UNKNOWN, Header, with_labels
from mpe_report.reading.tables.labels import families_in
from mpe_report.reading.tables.layout import is_english
from mpe_report.reading.tables.passages import Passage
from mpe_report.reading.tables.terms import Terms
from mpe_report.reading.tables.vocabulary import has, lowered

_HARMLESS_ROLES = {
    "least": "cannot raise the power",
    "mpr": "an MPR, which is not subtracted",
    "remark": "",
}


class Table:
    def __init__(
        self,
        block: TableBlock,
        lines: Sequence[Line],
        near: Sequence[Passage],
        terms: Terms,
        is_in_dbm: bool,
    ) -> None:
        """`lines` are those that are read, and `near` is the text that belongs to the table.

        `is_in_dbm` says that the document gives its other powers so.
        """
        self.block, self.area, self.lines, self.terms = block, block.area, lines, terms
        self.header_row = block.layout.header_rows[-1]
        filled: dict[int, list[str]] = {column: [] for column in block.layout.headers}
        for line in lines:
            for column, text in self.area.rows[line.row].items():
                own = filled.setdefault(column, [])
                own += () if is_empty(text) else (text,)
        headers = {column: self._header(column) for column in sorted(filled)}
        corner = [header.text for header in headers.values() if header.key in (None, "name")]
        titles = [title.text for title in block.titles]
        notes = [note.text for note in near if has(lowered(note.text), "units?|in dbm")]
        unit = self.power_unit = next(filter(None, map(unit_named, (*corner, *titles, *notes))), "")
        said = [*titles[:1], *(n.text for n in near if has(lowered(n.text), "values|units?"))]
        names = (*titles, *(text for texts in filled.values() for text in texts[:1]))
        # Such radios are never rated in watts beside others in dBm.
        assumes_dbm = not unit and is_in_dbm and any(map(families_in, names))
        unit = unit or "dBm" * assumes_dbm
        per = next(filter(None, map(density_named, said)), "")
        self.headers = columns.settle(headers, filled, unit or "dBm" * bool(per), per, terms)
        if terms.value("tolerance_included"):
            self.headers = columns.with_tolerance_included(self.headers)
        has_unit = any(header.unit for header in headers.values() if header.key in AMOUNTS)
        # The powers whose unit only the document's other tables give.
        self.assumed = [
            column
            for column, header in self.amounts.items()
            if assumes_dbm and not has_unit and header.unit == "dBm"
        ]
        self.filled = {column for column, texts in filled.items() if texts}
        self.kind = columns.power_kind(self.headers.values())

    def _header(self, column: int) -> Header:
        layout, area = self.block.layout, self.area
        header = layout.headers.get(column, UNKNOWN)
        rows = (self.header_row, *(line.row for line in self.lines))
        if header.key in AMOUNTS and all(
            area.is_merged((r, column), (r, column - 1)) for r in rows
        ):
            return Header(header.text, None, role="copy")
        if header.key == "name" and layout.is_plain and header.text and not header.is_given:
            # Among English headers, one in Chinese alone gave no name to stored results.
            return (
                header
                if is_english(header.text) or header.text.isascii()
                else header._replace(key=None, role="label")
            )
        own = (line.column_labels[column] for line in self.lines if column in line.column_labels)
        return with_labels(header, next(own, ()))

    @cached_property
    def amounts(self) -> dict[int, Header]:
        return {column: header for column, header in self.headers.items() if header.key in AMOUNTS}

    @cached_property
    def every_chain(self) -> list[str]:
        headers = (header for header in self.headers.values() if header.key in (*AMOUNTS, "gain"))
        return list(dict.fromkeys(c for h in headers for c in (h.chain, *h.antennas.members) if c))

    def reading(self) -> TableReading:
        area, terms, grid = self.area, self.terms, self.area.grid
        has_tolerance = self.has("tolerance") or "tolerance" in terms.defaults.values
        own = columns.describe(self.headers, area, has_tolerance, terms.value("tolerance_included"))
        notes = () if area.transposed else tuple(area.at(r, 1).line for r in self.block.body.notes)
        number = self.block.number
        return TableReading(grid.path.name, grid.sheet, own, notes, number, area.transposed)

    def has(self, key: str) -> bool:
        return any(header.key == key for header in self.headers.values())

    def at(self, row: int, column: int) -> Location:
        return self.area.at(row, column, self.headers[column].text)

    def place_of(self, row: int, key: str) -> Location:
        return self.at(row, next(c for c, header in self.headers.items() if header.key == key))

    def is_ignored(self, column: int) -> bool:
        """With a warning: it is not understood, and may matter."""
        header = self.headers[column]
        is_known = header.role in (*LABEL_ROLES, *_HARMLESS_ROLES, "unit", "copy")
        is_harmless = header.harmless and bool(header.text or header.is_given)
        is_used = header.key or header.question or is_known
        return column in self.filled and not (is_used or is_harmless)

    @cached_property
    def _column_fates(self) -> dict[int, tuple[Fate, str]]:
        def fate(column: int, header: Header) -> tuple[Fate, str]:
            if header.key in ("name", "radio"):
                return Fate.LABEL, ""
            if header.key or header.role == "copy":
                return Fate.USED, ""
            if header.role in (*LABEL_ROLES, "unit"):
                return Fate.LABEL, ""
            if self.is_ignored(column):
                return Fate.DOUBT, "ignored-column"
            return Fate.HARMLESS, _HARMLESS_ROLES.get(header.role, "")

        return {column: fate(column, header) for column, header in self.headers.items()}

    def fates(self, row: int, remarks: Container[Position]) -> Iterator[tuple[Position, Fate, str]]:
        """Of a mode's row. That of its `remarks` depends on what they say."""
        for column, text in self.area.rows[row].items():
            cell, (fate, reason) = self.area.origin(row, column), self._column_fates[column]
            if is_empty(text):
                yield (
                    cell,
                    Fate.LABEL if column in self.amounts else Fate.HARMLESS,
                    "gives no value",
                )
            elif fate != Fate.HARMLESS or cell not in remarks:
                yield cell, fate, reason

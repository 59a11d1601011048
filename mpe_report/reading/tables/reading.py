"""One `modes` or `radios` that names a document: its tables' figures, and the text around them."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from mpe_report.device.table_keys import TableKeys
from mpe_report.device.typed import Refusal, advice, quote
from mpe_report.errors import Location
from mpe_report.reading.intake import Intake
from mpe_report.reading.tables import checks, families, selection
from mpe_report.reading.tables.blocks import TableBlock
from mpe_report.reading.tables.choice import Choice
from mpe_report.reading.tables.document import Document
from mpe_report.reading.tables.figures import Figures
from mpe_report.reading.tables.notes import POWER_CLAIMS, has_scope
from mpe_report.reading.tables.passages import Passage
from mpe_report.reading.tables.row_cells import RowReader
from mpe_report.reading.tables.row_modes import ModeFinder
from mpe_report.reading.tables.sheets import Sheet
from mpe_report.reading.tables.surroundings import Remark, from_afar, remarks_in
from mpe_report.reading.tables.table import Table
from mpe_report.reading.tables.terms import Terms
from mpe_report.reading.tables.ways_out import WaysOut

Owners = Mapping[Passage, Sequence[TableBlock]]  # none where it is about all tables
_LONGEST_HEADING = 100


class Taken(NamedTuple):
    table: Table
    modes: list[Figures]
    remarks: list[Remark]  # of the text around it
    in_rows: dict[int, list[tuple[Passage, str]]]  # as RowReader has them


class Reading:
    def __init__(self, document: Document, keys: TableKeys, terms: Terms, intake: Intake) -> None:
        self.document, self.keys, self.terms, self.intake = document, keys, terms, intake
        self.choice = Choice(document, keys, terms)
        self.ways_out = WaysOut(terms.home, len(self.choice.blocks) > 1)
        intake.ways_out[str(document.path)] = self.ways_out.for_cell

    def taken(self) -> list[Taken]:
        found: list[Taken] = []
        problems = len(self.intake.problems)
        for sheet, blocks in self.choice.blocks.items():
            if not blocks and self.keys.sheet[1:]:
                raise self._no_header(sheet.grid.at(min(sheet.grid.rows, default=1), 1))
            owners = self._owners(sheet, blocks)
            for block in blocks:
                with self.intake.placing(self.terms.beside.at):
                    found += self._take(block, owners)
        if not found and len(self.intake.problems) == problems:
            raise self._nothing()
        families.assign([mode for taken in found for mode in taken.modes])
        return self._of_technology(found) if self.keys.technology else found

    def _owners(self, sheet: Sheet, blocks: Sequence[TableBlock]) -> Owners:
        # The tables beyond `range` are no notes.
        outside = self.document.sheet(sheet.grid).tables if self.keys.cells else ()
        tables = list(dict.fromkeys([*blocks, *sheet.tables, *outside]))
        skipped = self.choice.skipped[sheet.grid]
        passages = (p for p in sheet.passages(tables) if p.cells[0] not in skipped)
        return {passage: sheet.owners(passage, tables) for passage in passages}

    def _take(self, block: TableBlock, owners: Owners) -> Iterator[Taken]:
        wanted = {
            row for row in block.rows if block.area.own(row) and self.choice.wants(block, row)
        }
        lines = [line for line in block.body.lines if line.row in wanted]
        if not lines:
            return
        near = [passage for passage, own in owners.items() if block in own or not own]
        table = Table(block, lines, near, self.terms, self.document.is_in_dbm)
        self.ways_out.add(table)
        self.document.tables.append(table)
        checks.check(table, wanted, self.ways_out, self.intake)
        checks.warn_of_hidden_columns(table, self.choice.naming, self.intake)
        self.intake.tables.append(table.reading())
        before = sorted(
            (p for p in owners if p.cells[0][0] < block.extent[0]), key=lambda p: p.cells
        )
        earlier = [p.text for p in reversed(before) if len(p.text) < _LONGEST_HEADING]
        reader = RowReader(table, self.choice.skipped[block.area.grid], self.intake)
        modes = list(ModeFinder(reader, earlier).modes())
        remarks = [r for r in remarks_in(near) if self._may_be_ours(r, block, owners)]
        others = {p: own for p, own in owners.items() if own and block not in own}
        far = [p for p, own in others.items() if not any(p in other.titles for other in own)]
        remarks += remarks_in(self.document.sheet(block.area.grid).name)
        titles = remarks_in(p for p in others if p not in far)
        remarks += (remark.weakened() for remark in titles if remark.claim.kind == "tolerance")
        has_tolerance = any(
            remark.claim.kind == "tolerance" and remark.claim.is_plain for remark in remarks
        )
        # A tolerance that closes the document is for each table that has none of its own.
        last = max((other.extent[1] for own in owners.values() for other in own), default=0)
        closing = [p for p in far if p.cells[0][0] > last and not has_tolerance]
        remarks += (remark for remark in remarks_in(closing) if remark.claim.kind == "tolerance")
        remarks += [*from_afar(far, is_general=False), *self._from_other_sheets]
        yield Taken(table, modes, remarks, reader.remarks)

    def _may_be_ours(self, remark: Remark, block: TableBlock, owners: Owners) -> bool:
        """Where radios share a document, a power in its general text may be any one's."""
        if remark.claim.kind not in POWER_CLAIMS or remark.passage in block.titles:
            return True
        is_general = self.keys.technology or not owners[remark.passage]
        return not (is_general and self.choice.is_partial) or has_scope(remark.claim.scope)

    @cached_property
    def _from_other_sheets(self) -> list[Remark]:
        """Those without a table, such as a sheet of notes or of antennas."""
        read = [sheet.grid for sheet in self.choice.blocks]
        others = (self.document.sheet(grid) for grid in self.document.grids if grid not in read)
        passages = (p for sheet in others if not sheet.tables for p in sheet.passages([]))
        kept = (p for p in passages if p.cells[0] not in self.choice.skipped[p.grid])
        return list(from_afar(kept, is_general=True))

    def _nothing(self) -> Refusal:
        block = next((block for own in self.choice.blocks.values() for block in own), None)
        if self.keys.pages or (self.keys.skip and (block or not self.choice.blocks)):
            return Refusal("no mode is left to read: check `pages` and `skip`")
        if block:
            at = block.area.at(block.layout.header_rows[-1], min(block.layout.headers))
            return Refusal("there is no mode under the header", at)
        return self._no_header(Location(str(self.document.path)))

    def _no_header(self, at: Location) -> Refusal:
        line = self.terms.home.line("columns: {A: name, B: band MHz, C: power dBm}")
        has_pictures = any(sheet.grid.pictures for sheet in self.choice.blocks)
        message = "no header row names a power" + ", and pictures cannot be read" * has_pictures
        return Refusal(f"{message}. To say what each column holds, {line}", at)

    def _of_technology(self, found: Sequence[Taken]) -> list[Taken]:
        modes = [mode for taken in found for mode in taken.modes]
        present = dict.fromkeys(mode.family for mode in modes if mode.family)
        kept: set[Figures] = set()
        for name in self.keys.technology:
            own = [mode for mode in modes if families.is_called(name, mode)]
            if modes and not own:
                fix = advice(name, present) if present else "remove it"
                at = selection.place_of(name)
                raise Refusal(f"no row has the technology {quote(name)}: {fix}", at)
            kept.update(own)
        parts = (taken._replace(modes=[m for m in taken.modes if m in kept]) for taken in found)
        return [taken for taken in parts if taken.modes]

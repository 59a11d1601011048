"""One tune-up document, however many radios read it, and what none of them did."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cached_property, partial
from itertools import count, filterfalse
from pathlib import Path

from mpe_report.device.ledger import Fate, Ledger
from mpe_report.device.model import Groups, Mode
from mpe_report.device.typed import quote, some_of, squash
from mpe_report.errors import Location
from mpe_report.reading.intake import Intake
from mpe_report.reading.tables import families, notes, summed
from mpe_report.reading.tables.account import SKIPPED, Account, without_header
from mpe_report.reading.tables.blocks import TableBlock
from mpe_report.reading.tables.figures import Figures
from mpe_report.reading.tables.grid import Grid, Position, runs_of
from mpe_report.reading.tables.headers import is_figure
from mpe_report.reading.tables.naming import Naming
from mpe_report.reading.tables.passages import Passage, with_header
from mpe_report.reading.tables.row_kinds import STRUCK_OUT
from mpe_report.reading.tables.selection import as_yaml, skip_name
from mpe_report.reading.tables.sheets import Sheet
from mpe_report.reading.tables.sources import read_grids
from mpe_report.reading.tables.surroundings import is_table_power
from mpe_report.reading.tables.table import Table

_SHOWN, _MOST_TO_SKIP = 3, 20


class Document:
    def __init__(self, path: Path, intake: Intake) -> None:
        self.path, self.intake = path, intake
        self.grids = read_grids(path, intake)
        self.accounts = {grid: Account(grid) for grid in self.grids}
        self.read: set[Grid] = set()
        self.tables: list[Table] = []  # as each radio understood them
        self.figures: dict[str, list[Figures]] = {}  # by the radio that names the document
        self.skips_pictures = self.is_answered = False
        self._sheets: dict[Grid, Sheet] = {}

    def sheet(self, grid: Grid) -> Sheet:
        """As it is understood with no help from the device file."""
        if grid not in self._sheets:
            self._sheets[grid] = Sheet(grid, Naming())
        return self._sheets[grid]

    @cached_property
    def is_in_dbm(self) -> bool:
        """Is that the only unit of its powers' headers?"""
        layouts = (block.layout for grid in self.grids for block in self.sheet(grid).tables)
        units = {own.headers[column].unit.lower() for own in layouts for column in own.powers}
        return units - {""} == {"dbm"}

    def close(
        self, doubts: Collection[tuple[Location, str]], groups: Groups, modes: Sequence[Mode]
    ) -> Iterator[Ledger]:
        """Gives a fate to each cell that has none, and warns of those that may matter."""
        is_summed = partial(summed.is_summed, declared=groups, modes=modes)
        for grid, account in self.accounts.items():
            sheet = self.sheet(grid)
            passages = sheet.passages(sheet.tables)
            self._tables_left(sheet, passages, account)
            self._struck(grid, account)
            self._text_left(passages, account, {without_header(at) for at, _ in doubts}, is_summed)
            self._sentences_left(account, is_summed)
            if grid.pictures and grid in self.read and not self.skips_pictures:
                where = f" {', '.join(grid.pictures[:_SHOWN])}".rstrip()
                message = (
                    f"{grid.name} has a picture{where}, which is not read; if it shows no power "
                    "that applies, write `skip: pictures` beside `file`"
                )
                self.intake.warn(Location(str(self.path)), "unread-picture", message)
            if account.fates:
                yield account.closed(doubts)

    def _tables_left(self, sheet: Sheet, passages: Sequence[Passage], account: Account) -> None:
        grid = sheet.grid
        left = {block: rows for block in sheet.tables if (rows := _rows_left(block, account))}
        figures = filter(is_table_power, passages)
        loose = [cell for p in figures if p.cells[0] not in account.fates for cell in p.cells]
        account.mark(loose, Fate.DOUBT, "unread-table")
        if grid not in self.read:
            cells = [cell for block, rows in left.items() for cell in block.cells_of(rows)]
            if cells := cells + loose:
                example = self._radio_for(grid, left) if left else ""
                self._warn_unread(grid, min(cells), grid.name, "", example)
        else:
            for part, cell in _parts_of(grid, loose).items():
                self._warn_unread(grid, cell, f"{part} of {grid.name}", part)
        for block, rows in left.items():
            cells = block.cells_of(rows)
            account.mark(cells, Fate.DOUBT, "unread-table")
            if grid not in self.read:
                continue
            part = what = block.name
            if len(rows) < len(block.body.lines) and not block.area.transposed:
                own = _rows_name(grid, rows[0], rows[-1])
                part = f"{block.name} {own}" if grid.is_document else own
                what = f"{own} of {block.name}" if grid.is_document else own
            elif block.titles:
                what += f" ({quote(block.titles[0].text)})"
            example = self._radio_for(grid, {block: rows})
            self._warn_unread(grid, cells[0], f"{what} of {grid.name}", part, example)
        for block in sheet.tables:
            account.remarks += _cut_off(block, account)
            kept = {passage.cells[0] for passage in account.remarks}
            account.mark(set(block.cells) - kept, Fate.HARMLESS, "of a table that is not read")

    def _radio_for(self, grid: Grid, left: Mapping[TableBlock, Sequence[int]]) -> str:
        """An entry of `radios` that reads those rows, where one is sure to read no others."""
        block, rows = next(iter(left.items()))
        texts = [*block.area.rows[rows[0]].values(), *(title.text for title in block.titles)]
        family = families.named_by(texts)
        keys = {"file": self.path.name, "sheet": grid.sheet if self.grids[1:] else ""}
        if len(rows) < len(block.body.lines):
            if not family or any(m.family == family for own in self.figures.values() for m in own):
                return ""
            keys["technology"] = family
        if grid in self.read and self.sheet(grid).tables[1:]:
            keys["table"] = str(block.number)
        names = (f"{family or 'Other'}{f' {n}' * (n > 1)}" for n in count(1))
        name = next(own for own in names if squash(own) not in map(squash, self.figures))
        entries = ", ".join(f"{key}: {as_yaml(value)}" for key, value in keys.items() if value)
        return f"{name}: {{modes: {{{entries}}}}}"

    def _warn_unread(
        self, grid: Grid, cell: Position, what: str, part: str, example: str = ""
    ) -> None:
        name = skip_name(grid, part, len(self.read) > 1)
        # Where the document makes all the radios, `radios` takes no entry.
        such = f", such as `{example}`," if example and "" not in self.figures else ""
        message = (
            f"{what} {'have' if what.startswith('rows') else 'has'} powers that were not "
            f"evaluated. Add them as a radio{such} or, if they do not apply, write "
            f"`skip: {name}` beside `file`"
        )
        self.intake.warn(grid.at(*cell), "unread-table", message)

    def _struck(self, grid: Grid, account: Account) -> None:
        gone = [cell for cell in sorted(grid.struck) if not account.is_skipped(cell)]
        emptied = (cell for cell in gone if cell[1] not in grid.rows.get(cell[0], {}))
        account.mark(emptied, Fate.HARMLESS, STRUCK_OUT)
        if gone and grid in self.read:
            places = some_of([grid.reference(*cell) for cell in gone])
            message = f"in {grid.name}, text that is struck out or hidden is not read: {places}"
            self.intake.warn(grid.at(*gone[0]), "struck-out", message)

    def _text_left(
        self,
        passages: Sequence[Passage],
        account: Account,
        asked: Collection[Location],
        is_summed: Callable[[str], bool],
    ) -> None:
        grid, unused = account.grid, []
        for passage in dict.fromkeys((*account.remarks, *passages)):
            cells = [cell for cell in passage.cells if cell not in account.fates]
            if account.is_skipped(passage.cells[0]):
                account.mark(cells, Fate.HARMLESS, SKIPPED)
            elif not (cells and notes.bears_on_exposure(passage.text)):
                account.mark(cells, Fate.HARMLESS)
            elif all(map(is_summed, notes.bearing_sentences(passage.text) or [passage.text])):
                account.mark(cells, Fate.HARMLESS, "these radios are summed")
            elif self.is_answered:
                account.mark(cells, Fate.HARMLESS, "settled by `unread_figures`")
            else:
                account.mark(cells, Fate.DOUBT, "table-note")
                unused += [] if without_header(passage.at) in asked else [passage]
        if unused:
            parts = (grid.reference(*passage.cells[0]) for passage in unused[:_MOST_TO_SKIP])
            names = ", ".join(skip_name(grid, part, self.read != {grid}) for part in parts)
            message = (
                f"{grid.name} has text that may affect the exposure, and is not used: "
                f"{some_of([quote(passage.text) for passage in unused])}. Read it; if it changes "
                f"no figure, write `skip: {f'[{names}]' if unused[1:] else names}` beside `file`"
            )
            self.intake.warn(unused[0].at, "table-note", message)

    def _sentences_left(self, account: Account, is_summed: Callable[[str], bool]) -> None:
        """Of notes that are read in part, which `skip` would leave out whole."""
        passages = sorted(account.understood, key=lambda passage: passage.cells)
        unused = ((p, list(filterfalse(is_summed, notes.not_understood(p.text)))) for p in passages)
        left = {passage: own for passage, own in unused if own}
        if left and not self.is_answered:
            account.mark((cell for p in left for cell in p.cells), Fate.DOUBT, "table-note")
            message = (
                f"{account.grid.name} has a note that is only partly used: "
                f"{some_of([quote(text) for own in left.values() for text in own])}. Read it; if "
                "it changes no figure, write `unread_figures: ignore` beside `file`"
            )
            self.intake.warn(next(iter(left)).at, "table-note", message)


def _parts_of(grid: Grid, cells: Sequence[Position]) -> dict[str, Position]:
    """As `skip` names them, each with its first cell: a document's tables, or runs of rows."""
    if grid.is_document:
        return {f"table {grid.places[cell[0]].table}": cell for cell in sorted(cells, reverse=True)}
    columns = dict(sorted(cells, reverse=True))  # each row's first
    runs = runs_of(sorted(columns))
    return {_rows_name(grid, run[0], run[-1]): (run[0], columns[run[0]]) for run in runs}


def _rows_name(grid: Grid, top: int, bottom: int) -> str:
    first, last = (grid.at(row, 1).line for row in (top, bottom))
    return f"row {first}" if first == last else f"rows {first}-{last}"


def _rows_left(block: TableBlock, account: Account) -> list[int]:
    area, powers = block.area, block.layout.powers
    return [
        line.row
        for line in block.body.lines
        if any(
            is_figure(area.rows[line.row].get(c, ""))
            and area.origin(line.row, c) not in account.fates
            for c in powers
        )
    ]


def _cut_off(block: TableBlock, account: Account) -> Iterator[Passage]:
    """The tolerances and gains that `range` left out of rows which were read."""
    area, headers = block.area, block.layout.headers
    for row in (line.row for line in block.body.lines):
        if any(account.fates.get(cell, ("",))[0] == Fate.USED for cell in area.origins(row)):
            for column, text in area.own(row).items():
                header, cell = headers.get(column), area.origin(row, column)
                if header and header.key in ("tolerance", "gain") and cell not in account.fates:
                    whole = with_header(text, header.text, header.unit)
                    yield Passage(whole, area.at(row, column), area.grid, (cell,))

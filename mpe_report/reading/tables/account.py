"""The ledger of one sheet or document, while it is read."""

from collections.abc import Collection, Iterable

from mpe_report.device.ledger import Entry, Fate, Ledger
from mpe_report.device.typed import quote, some_of
from mpe_report.errors import Location
from mpe_report.reading.tables.grid import Grid, Position
from mpe_report.reading.tables.passages import Passage

SKIPPED = "named by `skip`"
_ORDER = {fate: rank for rank, fate in enumerate(Fate)}


def without_header(at: Location) -> Location:
    return at._replace(cell=at.cell.partition(" (`")[0])


class Account:
    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.fates: dict[Position, tuple[Fate, str]] = {}
        self.remarks: list[Passage] = []  # in the rows of its tables
        self.understood: set[Passage] = set()  # at least in part

    def mark(self, cells: Iterable[Position], fate: Fate, reason: str = "") -> None:
        """Where two radios read one cell, the fate that says more of it stands."""
        for cell in cells:
            if cell not in self.fates or _ORDER[fate] > _ORDER[self.fates[cell][0]]:
                self.fates[cell] = fate, reason

    def is_skipped(self, cell: Position) -> bool:
        return cell in self.fates and self.fates[cell][1].startswith(SKIPPED)

    def skip(self, cells: Collection[Position]) -> None:
        """With their text, since a new revision may have other rows in that place."""
        rows: dict[int, list[str]] = {}
        for row, column in sorted(cells):
            if text := self.grid.rows.get(row, {}).get(column):
                rows.setdefault(row, []).append(text)
        text = some_of([quote(" | ".join(own)) for own in rows.values()])
        self.mark(cells, Fate.HARMLESS, f"{SKIPPED}: {text}" if text else SKIPPED)

    def closed(self, doubts: Collection[tuple[Location, str]]) -> Ledger:
        """`doubts` gives each one's place and code. Of two at one cell, the last stands."""
        grid = self.grid
        codes = {without_header(at): code for at, code in doubts if at.file == str(grid.path)}
        columns = {at.column for at in codes}
        cells: dict[tuple[Fate, str], list[str]] = {}
        for cell, fate in sorted(self.fates.items()):
            if cell[1] in columns and (code := codes.get(grid.at(*cell))):
                fate = Fate.DOUBT, code
            cells.setdefault(fate, []).append(grid.reference(*cell))
        entries = (Entry(*fate, tuple(own)) for fate, own in cells.items())
        return Ledger(
            grid.path.name, grid.sheet, tuple(sorted(entries, key=lambda e: -_ORDER[e.fate]))
        )

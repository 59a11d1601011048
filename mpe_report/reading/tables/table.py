"""One sheet, understood: its columns, and its rows by radio."""

import re
from collections.abc import Iterator

from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.model import TableReading
from mpe_report.device.numerals import decimal_mark
from mpe_report.device.typed import Refusal, Style, Typed, plain, quote, squash
from mpe_report.errors import Location
from mpe_report.reading.intake import Intake
from mpe_report.reading.keys import Given
from mpe_report.reading.nodes import Block
from mpe_report.reading.origin import TableHome
from mpe_report.reading.tables import columns, row_band, rows
from mpe_report.reading.tables.cells import Cell, Row, is_blank, with_unit
from mpe_report.reading.tables.grid import Grid, letter
from mpe_report.reading.tables.headers import Header
from mpe_report.reading.tables.layout import find_layout, mode_rows

_TEXT_KEYS = (None, "name", "radio", "antenna", "band")
_TOLERANCE = re.compile(r"(?i)(±|\+/-|tolerance\D{0,30}) ?\d")
_NO_HEADER = "no header row was found: name the columns, like `Frequency (MHz)`, `Power (dBm)`"


class Table:
    def __init__(
        self, grid: Grid, defaults: Given, answers: Given, home: TableHome, intake: Intake
    ) -> None:
        self.grid, self.defaults, self.intake = grid, defaults, intake
        included = (defaults.values | answers.values).get("tolerance_included")
        layout = find_layout(grid)
        if not layout:
            raise Refusal(_NO_HEADER, Location(str(grid.path)))
        self.header_row = layout.header_rows[-1]
        self.field_count = max(grid.field_counts.get(row, 0) for row in layout.header_rows)
        self.notes: list[int] = []
        self.rows = list(mode_rows(grid, layout, self.notes, intake))
        if not self.rows:
            raise Refusal("there is no mode under the header", grid.at(self.header_row, 1))
        filled: dict[int, list[str]] = {column: [] for column in layout.headers}
        for row in self.rows:
            for column, text in grid.rows[row].items():
                if not is_blank(text):
                    filled.setdefault(column, []).append(text)
        headers = {
            column: layout.headers.get(column, Header("", None)) for column in sorted(filled)
        }
        self.headers = columns.settle(headers, filled, "duty_cycle" in defaults.values)
        if included:
            self.headers = columns.with_tolerance_included(self.headers)
        self.kind = columns.power_kind(self.headers.values())
        self._check_columns(filled)
        typed = (
            text
            for row in self.rows
            for column, text in grid.rows[row].items()
            if (row, column) not in grid.numbers and self._key(column) not in _TEXT_KEYS
        )
        self.style = Style(decimal_mark(typed) or grid.decimal_mark, intake.notices)
        asides = [*range(1, layout.header_rows[0]), *self.notes]
        remarks = " ".join(text for row in asides for text in grid.rows.get(row, {}).values())
        expects_tolerance = self.has("tolerance") or bool(_TOLERANCE.search(plain(remarks)))
        nodes = {name: answers.nodes[name] for name in answers.values}
        self.sheet = rows.Sheet(defaults, nodes, home, expects_tolerance, included)
        self.number_style = Style(None, intake.notices)
        has_tolerance = self.has("tolerance") or "tolerance" in defaults.values
        described = columns.describe(self.headers, has_tolerance, included)
        intake.tables.append(TableReading(grid.path.name, grid.sheet, described, tuple(self.notes)))

    def _key(self, column: int) -> str | None:
        return self.headers[column].key if column in self.headers else None

    def has(self, key: str) -> bool:
        return any(header.key == key for header in self.headers.values())

    def _at(self, row: int, column: int) -> Location:
        return self.grid.at(row, column, self.headers[column].text)

    def _check_columns(self, filled: dict[int, list[str]]) -> None:
        questions = []
        for column, header in self.headers.items():
            at = self._at(self.header_row, column)
            if header.question:
                questions.append((f"this column can be read in two ways: {header.question}", at))
            elif not header.key and filled[column] and not (header.text and header.harmless):
                name = quote(header.text) if header.text else "which has no header"
                message = f"column {letter(column)} of {quote(self.grid.path.name)}, {name},"
                self.intake.warn(at, "ignored-column", f"{message} is ignored")
        if not questions and not self.kind and all(map(self.defaults.lacks, POWER_KEYS)):
            message = "no column holds the power: head it like `Max. power (dBm)` or `EIRP (dBm)`"
            questions.append((message, self.grid.at(self.header_row, min(self.headers))))
        if questions:
            raise Refusal.of(questions)

    def radios(self) -> dict[Typed | None, list[Block]]:
        radios: dict[Typed | None, list[Block]] = {}
        spellings: dict[str, Typed] = {}
        for number, cells in self._filled_down():
            at = self.grid.at(number, min(self.grid.rows[number]))
            with self.intake.placing(at):
                name = cells["radio"][0].text if "radio" in cells else None
                if self.has("radio") and not name:
                    raise Refusal("the radio is missing", self._place_of(number, "radio"))
                name = name and spellings.setdefault(squash(name), name)
                blocks = radios.setdefault(name, [])
                self._check_row(number)
                kind = self._kind_of(number, cells)
                blocks.append(rows.mode_block(cells, kind, self.sheet, at))
        return radios

    def _place_of(self, row: int, key: str) -> Location:
        return self._at(row, next(c for c, header in self.headers.items() if header.key == key))

    def _check_row(self, row: int) -> None:
        texts = self.grid.rows[row]
        may_be_split = any(
            t[-1].isdigit() and texts.get(c + 1, "")[:1].isdigit() for c, t in texts.items()
        )
        if self.grid.field_counts.get(row, 0) > self.field_count and may_be_split:
            raise Refusal(
                "the row has more cells than the header: a comma inside a value splits it, "
                "so use a decimal point, or put the value in quotes"
            )
        for column in self.grid.rows[row]:
            fault = self.grid.faults.get(self.grid.origins.get((row, column), (row, column)))
            if fault and self._key(column):
                raise Refusal(fault, self._at(row, column))

    def _kind_of(self, row: int, cells: Row) -> str | None:
        """Beside a gain, a radiated figure is a result, and cannot stand in for the power."""
        kind = next((key for key in POWER_KEYS if key in cells), None)
        if self.kind and kind != self.kind and (not kind or "gain" in cells):
            message = "the power is missing: fill it in, remove the row, or start a note `Note:`"
            raise Refusal(message, self._place_of(row, self.kind))
        return kind

    def _cells(self, row: int) -> dict[str, list[Cell]]:
        cells: dict[str, list[Cell]] = {}
        for column, text in sorted(self.grid.rows[row].items()):
            if (key := self._key(column)) and not is_blank(text):
                header = self.headers[column]
                origin = self.grid.origins.get((row, column), (row, column))
                style = self.number_style if origin in self.grid.numbers else self.style
                if key == "band" or key not in _TEXT_KEYS:
                    text = with_unit(text, header)
                cell = Cell(header, Typed(text, self._at(row, column), style))
                cells.setdefault(key, []).append(cell)
        return cells

    def _filled_down(self) -> Iterator[tuple[int, dict[str, list[Cell]]]]:
        """A merge that was saved as CSV leaves its radio or band in the first row only."""
        above: dict[str, list[Cell]] = {}
        carried: dict[str, list[int]] = {}
        for row in self.rows:
            cells = self._cells(row)
            above = {} if row - 1 in self.notes else above
            keys = ["radio"]
            same_radio = "radio" not in cells or _texts(cells, "radio") == _texts(above, "radio")
            has_band = "band" in cells or not self.defaults.lacks("band")
            if same_radio and not has_band and not row_band.names_its_own(cells, above):
                keys += ["band", "frequency"]
            typed = set(map(self._key, self.grid.rows[row]))  # `N/A` is no merge
            for key in keys:
                if key not in typed and key in above:
                    cells[key] = above[key]
                    carried.setdefault(key, []).append(row)
            above = cells
            yield row, cells
        for key, numbers in carried.items():
            shown = ", ".join(map(str, numbers[:10])) + ", ..." * (len(numbers) > 10)
            message = f"{quote(self.grid.path.name)}: the {key} above is used for the blank in row"
            self.intake.warn(self._place_of(numbers[0], key), "carried-down", f"{message} {shown}")


def _texts(cells: Row, key: str) -> list[str]:
    return [cell.text for cell in cells.get(key, ())]

"""A table's rows as typed cells, with what a merge left blank filled in."""

import re
from collections.abc import Container, Mapping, Sequence

from mpe_report.device.bands import is_range
from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.numerals import decimal_mark
from mpe_report.device.tolerance import WIDEST_TOLERANCE_DB
from mpe_report.device.typed import Refusal, Style, Typed, quote
from mpe_report.errors import Location
from mpe_report.reading.intake import Intake
from mpe_report.reading.tables import row_band
from mpe_report.reading.tables.body import Line
from mpe_report.reading.tables.borrowing import power_unit_in
from mpe_report.reading.tables.cells import Cell, Row, by_key, is_empty, with_unit, without_remarks
from mpe_report.reading.tables.grid import Position
from mpe_report.reading.tables.headers import (
    AMOUNTS,
    LABEL_ROLES,
    Header,
    is_figure,
    is_unit,
    with_labels,
)
from mpe_report.reading.tables.notes import has_figure
from mpe_report.reading.tables.passages import Passage, with_header
from mpe_report.reading.tables.table import Table
from mpe_report.reading.tables.vocabulary import GAIN_STATISTICS, first_of, has, lowered

_TEXT_KEYS = (None, "name", "radio", "antenna", "band", "markets", "source", "power_cap")
_CHANNEL_AND_MHZ = re.compile(r"(?i)(?:ch ?)?\d{1,3} ?[/(:\n] ?(\d{4}(?:\.\d+)?) ?(?:mhz)?\)?")
_LAST_FIGURE = re.compile(r"(?:^|^[\d.]+ ?[~-] ?|[:：=] ?)(\d+(?:\.\d+)?)(?: ?± ?[\d.]+)?$")
_SETTING = re.compile(r"(?i)([^()]+?) ?\(((?:power )?class ?[\d.]+|pc ?[\d.]+|hpue)\)")
_SHOWN_ROWS = 10
# Of these, a lower figure gives a lower exposure.
_MAXIMA = (*AMOUNTS, "h_field", "gain", "tolerance", "duty_cycle", "sar")


class RowReader:
    """Give it the lines in order."""

    def __init__(self, table: Table, skipped: Container[Position], intake: Intake) -> None:
        self.skipped = skipped
        self.table, self.area, self.intake = table, table.area, intake
        grid = table.area.grid
        typed = (
            text
            for line in table.lines
            for column, text in self.area.rows[line.row].items()
            if table.headers[column].key not in _TEXT_KEYS
            if self.area.origin(line.row, column) not in grid.numbers
        )
        self.style = Style(decimal_mark(typed) or grid.decimal_mark, intake.notices)
        self.number_style = Style(None, intake.notices)
        # By row: its text that is no figure of a mode, with the header of an unknown figure.
        self.remarks: dict[int, list[tuple[Passage, str]]] = {}
        self._carried: dict[str, list[int]] = {}
        self._above: list[Cell] = []
        self._breaks = set(table.block.body.notes)
        self._under_unit = _under_unit(table)

    def cells(self, line: Line) -> list[Cell]:
        above = [] if line.row - 1 in self._breaks else self._above
        self._above = self._filled_down(line.row, self._own(line), above)
        self._check(line.row)
        return self._above

    def _own(self, line: Line) -> list[Cell]:
        headers, texts, cells = self.table.headers, self.area.rows[line.row], []
        units = (texts.get(column, "") for column, h in headers.items() if h.role == "unit")
        unit = next(filter(is_unit, units), "")
        powers = (
            texts.get(c, "") for c, h in self.table.amounts.items() if h.unit.lower() == "dbm"
        )
        power_dbm = max(
            (float(m[0]) for t in powers if (m := re.match(r"\d+(\.\d+)?", t))), default=None
        )
        typical: dict[tuple[str | None, str], str] = {}
        for column, text in sorted(texts.items()):
            origin = self.area.origin(line.row, column)
            if is_empty(text) or headers[column].role == "copy" or origin in self.skipped:
                continue
            header = with_labels(headers[column], line.column_labels.get(column, ()))
            if unit and column in self._under_unit:
                header = header._replace(unit=unit)
            at = self.table.at(line.row, column)
            style = self.number_style if origin in self.area.grid.numbers else self.style
            for own, part in _settings(header, text):
                value, remark = _value_and_remark(part, own, power_dbm)
                if remark:
                    _check_remark(own, remark, at)
                    if own.key in POWER_KEYS and has(lowered(remark), r"^({typical})(?!\W*\d)"):
                        typical[own.key, own.role] = remark
                    own = _with_statistic(own, remark)
                    called = own.text if own.key in (None, "name") and is_figure(part) else ""
                    passage = Passage(remark, at, self.area.grid, (origin,))
                    self.remarks.setdefault(line.row, []).append((passage, called))
                cells.append(Cell(own, Typed(value, at, style), "%" not in part))
        return [_as_target(cell, typical) for cell in cells] if typical else cells

    def _check(self, row: int) -> None:
        grid, texts = self.area.grid, self.area.rows[row]
        if grid.field_counts and not self.area.transposed:
            most = max(grid.field_counts.get(r, 0) for r in self.table.block.layout.header_rows)
            pairs = ((text, texts.get(column + 1, "")) for column, text in texts.items())
            is_long = grid.field_counts.get(row, 0) > most > 0
            if is_long and any(one[-1].isdigit() and other[:1].isdigit() for one, other in pairs):
                raise Refusal(
                    "the row has more cells than the header: a comma inside a value splits it, "
                    "so use a decimal point, or put the value in quotes"
                )
        for column in texts if grid.faults else ():
            fault = grid.faults.get(self.area.origin(row, column))
            if fault and self.table.headers[column].key:
                raise Refusal(fault, self.table.at(row, column))

    def _filled_down(self, row: int, cells: list[Cell], above: Sequence[Cell]) -> list[Cell]:
        """A merge that was saved as CSV leaves its text in the first row only."""
        texts = self.area.rows[row]
        if not above or self.table.filled <= texts.keys():
            return cells
        own, before = by_key(cells), by_key(above)
        keys = ["radio"]
        same_radio = "radio" not in own or _texts(own, "radio") == _texts(before, "radio")
        has_band = "band" in own or not self.table.terms.defaults.lacks("band")
        if same_radio and not has_band and not row_band.names_its_own(own, before):
            keys += ["band", "frequency"]
        typed = {self.table.headers[column].key for column in texts}  # `N/A` is no merge
        for key in (key for key in keys if key not in typed and key in before):
            cells = [*cells, *before[key]]
            self._carried.setdefault(key, []).append(row)
        if "band" in own or any(is_range(text) for text in _texts(own, "frequency")):
            return cells
        # The labels to the left of a row's first cell still hold, but give it no name.
        left = {header.text for column, header in self.table.headers.items() if column < min(texts)}
        return [*(_as_label(c) for c in above if _is_label(c) and c.header.text in left), *cells]

    def warn_of_blanks(self) -> None:
        for key, rows in self._carried.items():
            numbers = [str(self.area.at(row, 1).line) for row in rows]
            shown = ", ".join(numbers[:_SHOWN_ROWS]) + ", ..." * (len(numbers) > _SHOWN_ROWS)
            name = quote(self.area.grid.path.name)
            message = f"{name}: the {key} above is used for the blank in row {shown}"
            self.intake.warn(self.table.place_of(rows[0], key), "carried-down", message)


def _under_unit(table: Table) -> list[int]:
    """The powers that a `Unit` column is for. Beside bare figures, `Power (W)` stays in W."""
    headers = table.headers.items()
    powers = [column for column, h in headers if h.key in AMOUNTS or h.role == "unnamed"]
    unknown = [column for column, h in headers if table.is_ignored(column) and not h.unit]
    bare = [column for column in powers if not power_unit_in(table.headers[column].text)]
    rows = (table.area.rows[line.row] for line in table.lines)
    has_bare = bare or any(is_figure(row.get(column, "")) for row in rows for column in unknown)
    return bare if has_bare else powers


def _settings(header: Header, text: str) -> list[tuple[Header, str]]:
    """A cell may list a power for each, as `23 dBm (Class 3)` above `26 dBm (Class 2)`."""
    lines = [_SETTING.fullmatch(line.strip()) for line in text.split("\n")] if "\n" in text else []
    found = {line[2]: line[1] for line in lines if line}
    if header.key not in AMOUNTS or not 1 < len(found) == len(lines):
        return [(header, text)]
    return [(header._replace(variant=name), power) for name, power in found.items()]


def _as_target(cell: Cell, typical: Mapping[tuple[str | None, str], str]) -> Cell:
    """As under `Typ. power`. The row's other chains and channels follow, so that they still add."""
    header = cell.header
    if header.role == "target" or not (remark := typical.get((header.key, header.role))):
        return cell
    text = f"{header.text} ({remark})"
    return cell._replace(header=header._replace(text=text, role="target", is_given=False))


def _with_statistic(header: Header, remark: str) -> Header:
    """Of a gain like `2 (typ)`, but not `2 (typ. 1.5)`. `columns` may say that it is the peak."""
    said = lowered(remark)
    is_settled = header.statistic == "average" or (header.is_given and header.statistic == "peak")
    if header.key != "gain" or is_settled or re.match(r"[a-z]+\W*\d[\d.]* ?(db\w?)?$", said):
        return header
    return header._replace(statistic=first_of(GAIN_STATISTICS, said) or header.statistic)


def _check_remark(header: Header, remark: str, at: Location) -> None:
    said = lowered(remark).removesuffix(" power")
    if header.key in _MAXIMA and has(said, "{minimum}"):
        message = f"the cell says {quote(remark)}, but the evaluation needs the maximum"
        raise Refusal(f"{message}: give the highest value", at)
    if (header.key, said) in (("eirp", "conducted"), ("erp", "conducted"), ("power", "radiated")):
        message = f"the cell says {quote(remark)}, but its column is read as `{header.key}`"
        raise Refusal(f"{message}: give each kind of power a column of its own", at)


def _value_and_remark(text: str, header: Header, power_dbm: float | None) -> tuple[str, str]:
    if header.key not in _TEXT_KEYS:
        text, remark = without_remarks(text)
        both = _CHANNEL_AND_MHZ.fullmatch(text) if header.key == "frequency" else None
        is_both = both and has(lowered(header.text), "ch|channel")
        return with_unit(both[1] if both and is_both else text, header), remark
    if header.key == "band":
        return with_unit(text, header), ""
    # A row like `Turbo mode | 20 | 22` names no modes.
    is_misnamed = (
        header.key == "name" and " " in header.text and re.fullmatch(r"[1-4]\d[\d.]*", text)
    )
    if (header.key or header.role == "label") and not is_misnamed:
        return text, text if not is_figure(text) and has_figure(text) else ""
    is_unknown = header.role in ("", "unnamed") and not header.is_given
    if is_unknown or header.role == "remark":
        is_open = header.role == "remark" or not header.harmless
        unit = header.unit or "dBm" * (is_open and _may_be_power(text, power_dbm))
        remark = with_header(text, header.text * is_figure(text), unit)
        remark += " dBm" * (unit == "dBm" and not (header.unit or is_figure(text)))
        return text, re.sub(r"^([1-4]\d(\.\d+)?)(?= (for|in|on|with) )", r"\1 dBm", remark)
    return text, ""


def _may_be_power(text: str, power_dbm: float | None) -> bool:
    """A bare number a little above the row's power may be its upper limit."""
    last = _LAST_FIGURE.search(text)
    is_other = has(lowered(text), r"setting|index|temp\w*|(channels?|ch|mcs|rb|bw) ?[:=]")
    if is_other or not (last and power_dbm):
        return False
    return 0 < float(last[1]) - power_dbm <= WIDEST_TOLERANCE_DB


def _texts(row: Row, key: str) -> list[str]:
    return [cell.text for cell in row.get(key, ())]


def _is_label(cell: Cell) -> bool:
    return cell.header.key == "name" or (not cell.header.key and cell.header.role in LABEL_ROLES)


def _as_label(cell: Cell) -> Cell:
    role = cell.header.role if cell.header.role in LABEL_ROLES else "label"
    return cell._replace(header=cell.header._replace(key=None, role=role))

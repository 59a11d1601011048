"""The headers of a table, and the lines under each."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from mpe_report.device.typed import plain
from mpe_report.reading.exhibits import turned
from mpe_report.reading.exhibits.columns import ONLY_UNIT, classify
from mpe_report.reading.exhibits.lines import WRITTEN_SUM, LineReader
from mpe_report.reading.exhibits.model import LEVELS, TUNE_UP, Column, Paragraph, Table
from mpe_report.reading.exhibits.rows import Row
from mpe_report.reading.exhibits.vocabulary import says

Columns = dict[int, Column]
_LAW = re.compile(r"(?i)\d ?\)?/ ?f\b|\bf ?/ ?\d|\d ?[x×*]? ?f\b")
_ENOUGH_ALONE = ("sum", "gain", "power_density", "e_field")
_LONGEST_ALONE = 60
_RESULT, _FEWEST_FIGURES = re.compile(r"0[.,]\d+[1-9]\d*|\d+[.,]\d{3,}"), 4


@dataclass
class TableReader:
    """It keeps the last header, for a table that goes on without one."""

    lines: LineReader
    columns: Columns = field(default_factory=dict)
    figure_columns: set[int] = field(default_factory=set)  # of the last line

    def read(self, rows: Sequence[Row], is_near: bool) -> Iterator[Table | Paragraph]:
        """Whatever is no row of figures comes back as text. `is_near`: to the table before."""
        figured = [row for row in rows if row.figure_columns]
        # On a sheet, an empty row may stand before a total.
        is_total = rows[0] in figured and not rows[0].place.page
        is_total = is_total and all(says(row.own[0].text, "{total_row}") for row in figured)
        is_alike = bool(figured) and figured[0].figure_columns == self.figure_columns
        if not (is_near and (is_alike or is_total)):
            self.columns = {}
        across = max(
            (len(_known(_columns([row]))) for row in rows if row not in figured), default=0
        )
        if turned.names_down(rows) > max(across, 1) or (_is_facts(rows) and not self.columns):
            self.columns = {}
            items = turned.read_turned(rows, self.lines)
        else:
            items = self._across(rows)
        yield from (item for item in items if isinstance(item, Paragraph) or _has_rows(item))

    def _across(self, rows: Sequence[Row]) -> Iterator[Table | Paragraph]:
        table, layers, heading = Table([]), list[Row](), ""
        for row in rows:
            if len(row.own) == 1 and not (layers and _is_layer(row, layers)):
                heading = row.paragraph.text if self.columns or layers else ""
                table.titles[:0] = [] if heading else [row.paragraph.text]
                yield row.paragraph
                continue
            if _is_layer(row, layers) or not (self.columns or row.figure_columns):
                layers.append(row)
                continue
            columns = _columns(layers)
            if len(_known(columns)) > 1 or (layers and not self.columns):
                yield table
                table = Table([], [heading] * bool(heading and table.lines) + table.titles)
                self.columns = columns
            else:
                yield from (layer.paragraph for layer in layers)
            layers = []
            yield from self._add(row, table, heading)
        yield from map(turned.labelled, layers)
        yield table

    def _add(self, row: Row, table: Table, heading: str) -> Iterator[Paragraph]:
        if not (_is_header(self.columns) and row.figure_columns):
            found = [cell.text for cell in row.own if _RESULT.fullmatch(cell.text)]
            is_wide = len(row.figure_columns) >= _FEWEST_FIGURES
            yield turned.labelled(row)._replace(unread=", ".join(found * is_wide))
            return
        table.lines.append(self.lines.line(row, self.columns, heading))
        self.figure_columns = row.figure_columns
        for text in filter(WRITTEN_SUM.search, (plain(cell.text) for cell in row.own)):
            yield Paragraph(f"Sum: {text}", row.place)


def _columns(layers: Sequence[Row]) -> Columns:
    numbers = sorted({number for layer in layers for number in layer.cells})
    cells = {n: dict.fromkeys(own.cells[n] for own in layers if n in own.cells) for n in numbers}
    return {n: classify(" ".join(cell.text for cell in own)) for n, own in cells.items()}


def _known(columns: Columns) -> set[Column]:
    return {own for own in columns.values() if own.quantity not in ("", "label", "unit")}


def _is_layer(row: Row, layers: Sequence[Row]) -> bool:
    """Is it a row of a header? Under `Power density at`, it may hold `20 cm`."""
    figures = [cell for cell in row.own if cell.is_figure]
    if any(not re.fullmatch(r"(?i)[\d.]+ ?(cm|m|g?hz)", cell.text) for cell in figures):
        return False
    if len(row.own) == 1:
        return len(row.cells) == 1 and bool(ONLY_UNIT.fullmatch(row.own[0].text))
    named = len(_known(_columns([row])))
    return named > len(figures) + 1 or (not figures and bool(layers or named or len(row.own) > 2))


def _is_header(columns: Columns) -> bool:
    """Or is it a formula, or a row of facts, which happens to hold such a word?"""
    known = _known(columns)
    is_formula = any(re.search(r"\d ?(V/m|m?W)? ?[×=]|^=|= ?$", own.header) for own in known)
    is_enough = all(
        (own.quantity in _ENOUGH_ALONE or own.role == TUNE_UP) and len(own.header) < _LONGEST_ALONE
        for own in known
    )
    is_enough = is_enough or any(says(own.header, "{result_unit}") for own in known)
    return bool(known) and not is_formula and (len(known) > 1 or is_enough)


def _is_facts(rows: Sequence[Row]) -> bool:
    """Names and values in turn, as on a cover page."""
    is_paired = all(len(row.own) in (2, 4) for row in rows)
    if not is_paired or any(cell.is_figure for row in rows for cell in row.own[::2]):
        return False
    has_heads = any(classify(cell.text).unit and not cell.is_figure for cell in rows[0].own[1::2])
    return not has_heads and len(_known(_columns(rows[:1]))) < 2


def _has_rows(table: Table) -> bool:
    """A table of the regulation's limits has none that count."""
    quantities = {printed.quantity for line in table.lines for printed in line.figures}
    texts = (text for line in table.lines for _, text in line.cells)
    is_of_limits = "averaging" in quantities or any(map(_LAW.search, texts))
    return bool(table.lines) and not (is_of_limits and quantities.isdisjoint(LEVELS))

"""A table whose quantities run down its first columns, so that each further column is a mode."""

from itertools import takewhile

from mpe_report.reading import limits
from mpe_report.reading.tables.area import Area
from mpe_report.reading.tables.borrowing import power_unit_in
from mpe_report.reading.tables.cells import is_empty
from mpe_report.reading.tables.headers import AMOUNTS, classify, is_figure
from mpe_report.reading.tables.layout import Layout, layout_at, of_rows
from mpe_report.reading.tables.naming import Naming


def transposed_at(area: Area, top: int, naming: Naming) -> tuple[Area, Layout, list[int]] | None:
    """Turned upright, with the rows under its header."""
    rows = _run(area, top, naming)
    for row in rows:
        if last := _end_of_label(area, row, naming):
            turned = area.cut(set(rows)).turned()
            heads = [column for column in turned.rows if column <= last]
            body = [column for column in turned.rows if column > last]
            layout = of_rows(turned, heads, body, naming)
            if layout.holds_powers:
                return turned, layout, body
    return None


def _run(area: Area, top: int, naming: Naming) -> list[int]:
    """Up to an empty row, a heading, its own first label again, or an upright table."""
    rows: list[int] = []
    for row in range(top, top + limits.TABLE_COLUMNS):
        if not area.own(row) or len({area.origin(row, column) for column in area.rows[row]}) < 2:
            break
        if rows and next(iter(area.own(row).values())) == next(iter(area.own(top).values())):
            break
        if rows and (layout := layout_at(area, row, (), naming)) and layout.is_plain:
            break
        rows.append(row)
    return rows


def _end_of_label(area: Area, row: int, naming: Naming) -> int:
    """The last column of the row's label, if that names a power and figures follow."""
    cells = sorted(area.rows[row].items())
    label = dict(takewhile(lambda cell: not (is_figure(cell[1]) or is_empty(cell[1])), cells))
    figure = next((text for _, text in cells if is_figure(text)), "")
    if not (label and figure):
        return 0
    layers = list(dict.fromkeys(label.values()))
    named = naming.by_text(*layers) or naming.by_letter(area.turned_name(row))
    header = naming.headers[named] if named else classify(*layers)
    is_power = header.key in AMOUNTS or (header.key == "tolerance" and "dbm" in header.unit.lower())
    is_declared = header.role in ("target", "tune-up") and len(layers[-1].split()) < 4
    return max(label) if is_power and (header.unit or power_unit_in(figure) or is_declared) else 0

"""Tables whose names run down the side: a list of values, or a column for each mode."""

import re
from collections.abc import Iterator, Sequence

from mpe_report.reading.exhibits.columns import ONLY_UNIT, classify, is_named, units_of
from mpe_report.reading.exhibits.lines import LineReader
from mpe_report.reading.exhibits.model import Paragraph, Table
from mpe_report.reading.exhibits.rows import Cell, Row
from mpe_report.reading.exhibits.vocabulary import says
from mpe_report.reading.tables.grid import letter


def _split(row: Row) -> tuple[str, list[Cell]]:
    """Its name, with any unit that has a cell of its own, and its values."""
    units = [cell for cell in row.own[1:] if ONLY_UNIT.fullmatch(" ".join(cell.text.split()))][:1]
    rest = [cell for cell in row.own if cell not in units]
    count = next((n for n, cell in enumerate(rest) if cell.is_figure), 1)
    name = " ".join(cell.text for cell in rest[:count])
    return name + "".join(f" ({cell.text.strip('()[]')})" for cell in units), rest[count:]


def names_down(rows: Sequence[Row]) -> int:
    """How many different quantities its first columns name."""
    named = ((name, values[0]) for name, values in map(_split, rows) if values)
    columns = (classify(n, next(iter(units_of(v.text)), None)) for n, v in named if v.is_figure)
    return len({own[1:4] for own in columns if is_named(own)})


def labelled(row: Row) -> Paragraph:
    """As `name: value` pairs."""
    text = ""
    for before, cell in zip([None, *row.own], row.own, strict=False):
        is_value = before and not before.is_figure and not ONLY_UNIT.fullmatch(cell.text)
        joint = ": " if is_value and not text.endswith((":", "=")) else " "
        own = re.sub(r"\n(?=[^\n]*=)", "; ", cell.text)  # a box of equations
        text += joint + ("?" if cell.fault else own)
    return Paragraph(" ".join(text.split()), row.place)


def read_turned(rows: Sequence[Row], reader: LineReader) -> Iterator[Table | Paragraph]:
    """With one value to a name it is a list, like one in the text."""
    values = [_split(row)[1] for row in rows]
    if sum(len(own) > 1 and all(cell.is_figure for cell in own) for own in values) < 2:
        yield from map(labelled, rows)
        return
    yield from (row.paragraph for row in rows if len(row.own) == 1)
    rows = [row for row in rows if len(row.own) > 1]
    numbers = {n for row in rows for n in row.figure_columns if row.cells[n] in _split(row)[1]}
    names = (
        (cell.text for cell in row.own if cell not in map(row.cells.get, numbers)) for row in rows
    )
    columns = {index: classify(" ".join(own) or "mode") for index, own in enumerate(names)}
    columns |= {
        n: classify("Mode")
        for n, own in columns.items()
        if says(own.header, r"^(item|parameter)s? units?$")
    }
    place, lines = rows[0].place, []
    for number in sorted(numbers):
        cells = {index: row.cells[number] for index, row in enumerate(rows) if number in row.cells}
        name = f"{re.sub(r', row [0-9]+$', '', place.name)}, column {letter(number)}"
        lines.append(reader.line(Row(place._replace(name=name), cells), columns))
    yield Table(lines)

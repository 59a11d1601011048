"""Rows pasted from a spreadsheet. No cell is dropped: what a grid cannot hold is a document."""

import re
from collections.abc import Sequence

from mpe_report.device.mode_keys import POWER_KEYS, ModeKeys
from mpe_report.device.typed import Refusal, quote
from mpe_report.editor.declared import keys_of
from mpe_report.editor.edits.edit import Edit
from mpe_report.editor.edits.values import is_bare, with_modes
from mpe_report.editor.shapes import Shape, from_text
from mpe_report.editor.yaml_text.changes import put
from mpe_report.editor.yaml_text.tree import Value, parse
from mpe_report.reading import files
from mpe_report.reading.tables import labels, notes
from mpe_report.reading.tables.headers import Header, classify, heading_score

Rows = Sequence[Sequence[str]]
_MOST_ROWS = 500
# Excel quotes a cell that has several lines, and leaves the quotes in any other as they are.
_CELL = re.compile(r'(?:"((?:[^"\t]|"")+)"|([^\t\n]*))([\t\n])')
_PLAIN_KEYS = ("name", "band", "tolerance", "gain", *POWER_KEYS)


class NeedsReading(Exception):
    """Its headers or labels say more than a grid's columns can."""


def _rows(pasted: str) -> list[list[str]]:
    """A blank row keeps its place, or the values under it would move up."""
    rows: list[list[str]] = [[]]
    for quoted, bare, end in _CELL.findall(files.with_newlines(pasted).rstrip("\n") + "\n"):
        rows[-1].append(" ".join((quoted.replace('""', '"') or bare).split()))
        rows += [[]] * (end == "\n")
    if len(rows) - 1 > _MOST_ROWS:
        raise Refusal(
            f"You can paste up to {_MOST_ROWS} rows: for more, drop the file on the radio"
        )
    return rows[:-1]


def _under_headers(rows: Rows) -> tuple[list[str], Rows]:
    """Each column's key, and the cells with their header's unit."""
    width = max(n + 1 for row in rows for n, cell in enumerate(row) if cell)
    top, *body = ([*row, *[""] * width][:width] for row in rows if any(row))
    headers = list(map(classify, top))
    keys = ["band" if own.key == "frequency" else own.key or "" for own in headers]
    names = " ".join(row[keys.index("name")] for row in body) if "name" in keys else ""
    has_spread = "tolerance" in keys or all("±" in "".join(row) for row in body)
    roles = ("", "target") if has_spread else ("", "maximum")
    if not (
        body
        and all(map(all, body))
        and len(set(keys)) == len(keys)
        and len(set(keys) & set(POWER_KEYS)) == 1
        and set(keys) <= set(_PLAIN_KEYS)
        and all(own == Header(own.text, own.key, own.unit, own.role) for own in headers)
        and all(own.role in roles for own in headers if own.key != "name")
        and not notes.bears_on_exposure(names)
        and not any(labels.antennas_in(names))
        and len(labels.families_in(names)) < 2
    ):
        raise NeedsReading

    def with_unit(cell: str, header: Header) -> str:
        return f"{cell} {header.unit}".strip() if is_bare(cell) else cell

    return keys, [list(map(with_unit, row, headers)) for row in body]


def paste(text: str, edit: Edit) -> str:
    """`route` leads to the first row, and `keys` are the columns from the first cell on."""
    keys: Sequence[str] = edit.keys
    rows: Rows = _rows(edit.value)
    *route, first = edit.route or (0,)
    if not (any(map(any, rows)) and route and isinstance(first, int)):
        return text
    is_modes = route[0] == "radios"
    if is_modes and any(heading_score(row) > 1 for row in rows):
        keys, rows = _under_headers(rows)
    if spare := next((cell for row in rows for cell in row[len(keys) :] if cell), None):
        raise Refusal(
            f"Nothing was pasted, because the grid has no column for {quote(spare)}. "
            "Add a column, or copy the rows with their header"
        )
    shapes = {key: own.shape for key, own in keys_of(ModeKeys).items() if is_modes}
    text = with_modes(text, edit.route)
    node = parse(text).root.at(*route)
    values: list[Value] = [own.value for own in node.as_list] if node else []
    first = min(first, len(values))
    over = len(values) - first
    for number, row in enumerate([*rows[:over], *filter(any, rows[over:])], first):
        old = next(iter(values[number:]), None)
        cells = {
            k: from_text(c, shapes.get(k, Shape.TEXT)) for k, c in zip(keys, row, strict=False)
        }
        merged = {**(old if isinstance(old, dict) else {}), **cells}
        values[number : number + 1] = [{k: own for k, own in merged.items() if own is not None}]
    return put(text, tuple(route), values)

"""Which rows make up a table's header, and the layers of it that stand over each column."""

import re
from collections.abc import Mapping, Sequence
from itertools import takewhile

from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.reading.tables import labels
from mpe_report.reading.tables.area import Area
from mpe_report.reading.tables.cells import is_blank
from mpe_report.reading.tables.headers import (
    AMOUNTS,
    classify,
    heading_score,
    is_figure,
    is_only_label,
    is_qualifier,
    is_unit,
)
from mpe_report.reading.tables.vocabulary import has, lowered, words

_MOST_ROWS = 5


def _only_words(text: str) -> str:
    """Without its unit and punctuation, and said once."""
    said = re.findall(r"[a-z0-9]+", re.sub(r"[(\[].*?[)\]]", "", lowered(text)))
    return " ".join(dict.fromkeys(said))


def label_row(area: Area, row: int) -> str:
    """`channel` or `frequency`, for a row like `Channel | 1 | 6 | 11`, which heads columns."""
    cells = [text for text in area.own(row).values() if not is_blank(text)]
    names = list(takewhile(lambda text: not is_figure(text), cells))
    if not names or len(names) == len(cells):
        return ""
    name = _only_words(names[-1])
    if not words("{column_label}").fullmatch(name):
        return ""
    return "frequency" if has(name, "freq|frequency") else "channel"


def column_label(kind: str, text: str) -> str:
    """A figure of a `label_row`, spelt so that it needs its row no more."""
    if re.search("[A-Za-z/(]", text):
        return text
    return f"CH{text}" if kind == "channel" else f"{text} MHz"


def _are_labels(figures: Sequence[str]) -> bool:
    """Frequencies, or channel numbers or data rates that rise."""
    headers = [classify(text) for text in figures]
    if all(header.frequency or header.band or header.variant for header in headers):
        return True
    are_whole = all(text.isdigit() or text == "5.5" for text in figures)
    return are_whole and len(figures) > 1 and float(figures[0]) < float(figures[1])


def may_be_header(area: Area, row: int) -> bool:
    cells = list(area.own(row).values())
    figures = [text for text in cells if is_figure(text)]
    if not figures or label_row(area, row):
        return bool(cells)
    return bool(words("{corner}").fullmatch(_only_words(cells[0]))) and _are_labels(figures)


def rows_around(area: Area, main: int) -> list[int]:
    """The header that the row `main` is part of."""
    rows = [main]
    while len(rows) < _MOST_ROWS and _is_lower(area, rows[-1] + 1, min(area.rows[main])):
        rows.append(rows[-1] + 1)
    while len(rows) < _MOST_ROWS and _is_upper(area, rows[0] - 1):
        rows.insert(0, rows[0] - 1)
    return rows


def _is_spanned(area: Area, row: int, column: int) -> bool:
    """Does the cell above it reach over a neighbour too? In CSV, a merge leaves blanks."""
    above, own = area.rows[row - 1], area.rows[row]
    if column not in above or (column + 1 in own and column + 1 not in above):
        return True
    return any(area.is_merged((row - 1, column), (row - 1, column + step)) for step in (-1, 1))


def _is_lower(area: Area, row: int, first: int) -> bool:
    """Units, or words like `Max.` under nothing in the `first` column. A mode has more."""
    cells = {c: text for c, text in area.own(row).items() if not is_blank(text)}
    if not cells or label_row(area, row):
        return bool(cells)
    spanned = {column for column in cells if _is_spanned(area, row, column)}
    if figures := {column: text for column, text in cells.items() if is_figure(text)}:
        are_under = figures.keys() <= spanned or (cells == figures and _are_channels(area, row - 1))
        is_beside_corner = area.is_merged((row - 1, first), (row, first))
        are_under |= is_beside_corner and all(map(labels.bands_in, cells.values()))
        return first not in cells and are_under and _are_labels(list(figures.values()))
    if first in cells:
        return all(map(is_unit, cells.values())) or (len(spanned) > 1 and _are_headers(cells))
    if any(labels.bands_in(text) for column, text in cells.items() if column not in spanned):
        return False
    if any(has(lowered(text), "{unsupported}|tbd") for text in cells.values()):
        return False
    above = area.rows[row - 1]
    of_powers = (c for c in cells if classify(above.get(c, "")).key in POWER_KEYS)
    are_known = all(_is_header(cells[c]) or c in spanned for c in of_powers)
    return are_known and (any(map(_is_header, cells.values())) or len(spanned) > 1)


def _are_channels(area: Area, row: int) -> bool:
    return sum(bool(classify(text).channel) for text in area.own(row).values()) > 1


def _is_header(text: str) -> bool:
    header = classify(text)
    return is_qualifier(text) or bool(header.key or header.is_labelled)


def _are_headers(cells: Mapping[int, str]) -> bool:
    is_mode = labels.is_label(cells[min(cells)])
    return not is_mode and all(_is_header(t) or classify(t).role for t in cells.values())


def _is_upper(area: Area, row: int) -> bool:
    cells, below = area.own(row), area.rows[row + 1]
    figures = [text for text in cells.values() if is_figure(text)]
    if not cells or any(len(text) > 80 for text in cells.values()):
        return False
    if not all(classify(text).frequency or classify(text).band for text in figures):
        return False
    if len(cells) > 1 and any(area.is_merged((row, c), (row + 1, c)) for c in cells):
        return True
    if min(cells) < min(below):  # a merge that was saved as CSV
        return len(cells) > 1 and heading_score(cells.values()) > 0
    is_over = min(below) not in cells and all(column in below for column in cells)
    return is_over and any(not re.search(r": ?\S", t) and _is_header(t) for t in cells.values())


def _may_head(upper: str, lower: str) -> bool:
    above, own = classify(upper), classify(lower)
    if is_only_label(upper) or (above.is_labelled and above.key in (None, "mimo")):
        return own.key in (None, *AMOUNTS, "tolerance", "gain", "frequency") and _is_header(lower)
    key = None if is_only_label(lower) else own.key
    is_power = above.key in (*AMOUNTS, "tolerance", None)
    is_part = is_power and key in ("power", "mimo", "tolerance", "measured")
    is_lower = is_qualifier(lower) or is_only_label(lower) or bool(own.channel)
    return (key in (None, above.key) or is_part) and is_lower


def _from_the_left(area: Area, rows: Sequence[int], row: int, column: int, lower: str) -> str:
    """A CSV file keeps a merged header in its first column only."""
    cells = area.rows[row]
    left = next((c for c in range(column, 0, -1) if c in cells), 0)
    if not left or area.is_merged((row, left), (row, left - 1)):
        return ""
    is_group = any(left in area.rows[below] for below in rows if below > row)
    between = range(left + 1, column + 1)
    is_parted = any(c in area.own(above) for above in rows if above < row for c in between)
    return cells[left] if is_group and not is_parted and _may_head(cells[left], lower) else ""


def layers_of(area: Area, rows: Sequence[int], column: int) -> list[str]:
    """The column's headers, the top one first."""
    layers: list[str] = []
    for row in reversed(rows):
        text, kind = area.rows[row].get(column, ""), label_row(area, row)
        if not text and layers:
            text = _from_the_left(area, rows, row, column, layers[0])
        if kind and is_figure(text):
            text = column_label(kind, text)
        elif kind and area.origin(row, column) in area.origins(row):
            continue  # it names the row, and not the column
        if text not in layers and not is_blank(text):
            layers.insert(0, text)
    return layers

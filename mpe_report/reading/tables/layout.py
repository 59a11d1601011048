"""A table's header: its rows, and what each column is called."""

import re
from collections.abc import Mapping, Sequence
from itertools import takewhile
from typing import NamedTuple

from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.tolerance import WIDEST_TOLERANCE_DB
from mpe_report.device.typed import plain
from mpe_report.reading.tables import header_rows, labels
from mpe_report.reading.tables.area import Area
from mpe_report.reading.tables.borrowing import borrowed
from mpe_report.reading.tables.cells import is_empty
from mpe_report.reading.tables.headers import (
    AMOUNTS,
    UNKNOWN,
    Header,
    classify,
    heading_score,
    is_figure,
    is_only_label,
    is_power_unit,
)
from mpe_report.reading.tables.naming import Naming

_ROWS_SEEN = 60
_LABELS = (None, "name", "radio", "antenna")
_WITH_ITS_POWER = re.compile(r"[+-]? ?[\d.,]+ ?[A-Za-z]* ?\(?(±|\+ ?/? ?-)|[\d.,]+ ?~")


class Layout(NamedTuple):
    header_rows: tuple[int, ...]
    headers: dict[int, Header]  # by column
    is_plain: bool = True  # it is upright, and its own English headers name the power
    named: frozenset[str] = frozenset()  # the entries of `columns` that it follows
    is_borrowed: bool = False  # its power is named by a title or by its cells
    # By column: its entry of `columns`, and its header as it reads without that.
    given: Mapping[int, tuple[str, Header]] = {}

    @property
    def measures(self) -> list[int]:
        return [column for column, header in self.headers.items() if header.key not in _LABELS]

    @property
    def powers(self) -> list[int]:
        """With those that raise a question."""
        return [
            column
            for column, header in self.headers.items()
            if header.key in AMOUNTS or any(answer.endswith("dBm") for answer in header.answers)
        ]

    @property
    def holds_powers(self) -> bool:
        return bool(self.powers)


def layout_at(area: Area, main: int, titles: Sequence[str], naming: Naming) -> Layout | None:
    """If that row is part of a header. `titles` has the nearest first."""
    if not header_rows.may_be_header(area, main):
        return None
    cells = area.own(main)
    score = heading_score(area.rows[main].values())
    score += sum(bool(naming.by_text(text)) for text in cells.values())
    is_over_figure = is_figure(area.own(main + 1).get(min(cells), ""))
    if (
        len(cells) == 1
        and score < 2
        and not (is_over_figure and classify(*cells.values()).key in AMOUNTS)
    ):
        return None
    rows = header_rows.rows_around(area, main)
    later = (row for row in range(rows[-1] + 1, rows[-1] + _ROWS_SEEN) if row in area.rows)
    body = list(takewhile(lambda row: heading_score(area.rows[row].values()) < 2, later))
    layout = of_rows(area, rows, body, naming)
    if not layout.holds_powers and (found := borrowed(area, rows, layout.headers, body, titles)):
        first = min(layout.headers)
        if not layout.headers[first].text:
            found[first] = Header("", "name")
        layout = layout._replace(headers=layout.headers | found, is_plain=False, is_borrowed=True)
    # A title can read as a header, but has no unit of power and heads no figures.
    if score >= 2:
        has_power = any(h.key in POWER_KEYS and h.unit for h in layout.headers.values())
        return layout if has_power or _heads(area, body, layout.measures + layout.powers) else None
    return layout if _heads(area, body[:5], layout.powers) and _is_next(area, body) else None


def _is_next(area: Area, body: Sequence[int]) -> bool:
    """Does nothing but a sub-heading or an unfilled mode stand between it and its figures?"""
    rows = (list(area.own(row).values()) for row in body)
    before = takewhile(lambda cells: not any(map(is_figure, cells)), rows)
    return all(len(cells) == 1 or any(map(is_empty, cells)) for cells in before)


def _heads(area: Area, body: Sequence[int], columns: Sequence[int]) -> bool:
    return any(is_figure(area.own(row).get(column, "")) for row in body for column in columns)


def of_rows(area: Area, rows: Sequence[int], body: Sequence[int], naming: Naming) -> Layout:
    headers: dict[int, Header] = {}
    given = {}
    for column in sorted({column for row in rows for column in area.rows[row]}):
        layers = header_rows.layers_of(area, rows, column)
        header = classify(*layers)
        if header.key == "tolerance":
            header = _tolerance_or_power(header, [area.rows[row].get(column, "") for row in body])
        elif area.is_merged((rows[-1], column), (rows[-1] + 1, column)) and layers:
            # It runs down beside the table.
            header = Header("", None, role="label") if labels.is_label(layers[-1]) else header
        elif not headers and layers and all(map(is_only_label, layers)):
            # A corner like `GSM850` heads the table, and not its first column.
            is_new = len(rows) > 1 or header.key in ("band", "frequency")
            header = Header(header.text, "name") if is_new else header
        if name := naming.by_text(*layers):
            given[column] = name, header
            header = naming.applied(name, header)
        headers[column] = header
    powers = (header.text for header in headers.values() if header.key in POWER_KEYS)
    is_plain = not area.transposed and any(map(is_english, powers))
    named = frozenset(name for name, _ in given.values())
    return Layout(tuple(rows), headers, is_plain, named, given=given)


def is_english(header: str) -> bool:
    """Does it say what its column holds even without its Chinese words?"""
    return bool(classify(re.sub(r"[^\x00-\u2fff]", "", header)).key)


def _tolerance_or_power(header: Header, cells: Sequence[str]) -> Header:
    """Labs head both `±1` and `17±1` as a tune-up tolerance."""
    texts = list(map(plain, cells))
    if any(map(_WITH_ITS_POWER.match, texts)):
        return header._replace(key=header.role or "power", role="target")
    widths = [float(match[0]) for text in texts if (match := re.match(r"\d+", text))]
    if is_power_unit(header.unit) and max(widths, default=0) > WIDEST_TOLERANCE_DB:
        question = "it may be a tolerance, or the maximum"
        answers = "max power dBm", "tolerance dB"
        return header._replace(key=None, question=question, answers=answers)
    return header


def by_letters(area: Area, naming: Naming) -> Layout | None:
    """For a table that only `columns` explains. Its header is the row above its first power."""
    columns = sorted({column for cells in area.rows.values() for column in cells} if naming else ())
    names = {column: name for column in columns if (name := naming.by_letter(area.name(column)))}
    powers = [column for column, name in names.items() if naming.headers[name].key in POWER_KEYS]
    first = (
        next((row for row in area.rows if _heads(area, [row], powers)), None) if powers else None
    )
    if first is None:
        return None
    texts = area.rows.get(first - 1, {})
    headers = {
        column: classify(texts[column]) if column in texts else UNKNOWN for column in columns
    }
    return with_letters(area, Layout((first - 1,), headers, False), naming)


def with_letters(area: Area, layout: Layout, naming: Naming) -> Layout:
    columns = {column for cells in area.rows.values() for column in cells} if naming else ()
    headers, named, given = dict(layout.headers), set(layout.named), dict(layout.given)
    for column in columns:
        name = naming.by_letter(area.name(column))
        if name and name not in layout.named:
            header = headers.get(column, UNKNOWN)
            given[column] = name, given[column][1] if column in given else header
            headers[column] = naming.applied(name, header)
            named.add(name)
    return layout._replace(
        headers=dict(sorted(headers.items())), named=frozenset(named), given=given
    )

"""Which rows under a header are modes, sub-headings, or neither."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from mpe_report.device.bands import respelt_band
from mpe_report.reading.tables import labels, row_kinds
from mpe_report.reading.tables.area import Area
from mpe_report.reading.tables.header_rows import column_label, label_row
from mpe_report.reading.tables.headers import UNKNOWN, heading_score, is_figure
from mpe_report.reading.tables.headings import Rank, is_heading, nested, spans_table
from mpe_report.reading.tables.layout import Layout
from mpe_report.reading.tables.notes import bears_on_exposure, claims_in
from mpe_report.reading.tables.passages import is_marked, starts_note
from mpe_report.reading.tables.vocabulary import has, lowered

_SENTENCE_WORDS = 7


class Line(NamedTuple):
    """A row that gives modes."""

    row: int
    headings: tuple[int, ...]  # their rows, the nearest first
    column_labels: Mapping[int, tuple[str, ...]]  # from rows of channels or frequencies above it


@dataclass
class Body:
    lines: list[Line] = field(default_factory=list)
    labels: list[int] = field(default_factory=list)  # sub-headings and repeated headers
    left_out: dict[int, str] = field(default_factory=dict)  # with the reason
    notes: list[int] = field(default_factory=list)
    doubtful: list[int] = field(default_factory=list)  # notes that may be modes
    stray_header: int | None = None


def read_body(area: Area, layout: Layout, rows: Sequence[int], title: str) -> Body:
    """A row that might be a mode is one."""
    body, heads = Body(), [area.rows.get(row) for row in layout.header_rows]
    rows = [row for row in rows if area.own(row)]
    listed = row_kinds.of_other_lists(area, rows, layout)
    figured = {row for row in rows if row not in listed and _has_figures(area, row, layout)}
    last_mode = max(figured, default=0)
    headings: dict[Rank, int] = {}
    column_labels: dict[int, tuple[str, ...]] = {}
    for row, after in zip(rows, [*rows[1:], 0], strict=False):
        is_last = row >= last_mode or after - row != 1
        if row in listed:
            body.notes.append(row)
        elif area.rows[row] in heads:
            body.labels.append(row)
        elif own := _column_labels(area, row, layout):
            above = column_labels if row - 1 in body.labels else {}
            column_labels = {column: (*above.get(column, ()), text) for column, text in own.items()}
            body.labels.append(row)
        elif is_last and row_kinds.is_summary(area, row, layout, [n.row for n in body.lines]):
            body.left_out[row] = "a summary of other rows"
        elif reason := row_kinds.why_unfilled(area, row, layout, title):
            body.left_out[row] = reason
        elif row not in figured and row < last_mode and is_heading(area, row, after, layout):
            body.labels.append(row)
            body.notes.append(row)
            headings = nested(headings, row, " ".join(area.own(row).values()))
        elif row not in figured and _is_note(area, row, layout, row > last_mode, body.notes):
            body.notes.append(row)
        elif row not in figured and _is_header(area, row):
            body.stray_header = row
            break
        elif row not in figured and _may_be_note(area, row, layout, row > last_mode, body.notes):
            body.notes.append(row)
            body.doubtful.append(row)
        else:
            body.lines.append(Line(row, tuple(reversed(headings.values())), column_labels))
    return body


def _column_labels(area: Area, row: int, layout: Layout) -> dict[int, str]:
    """Of a row like `Channel | 1 | 6 | 11`, in a table with no column of channels or units."""
    kind = label_row(area, row)
    roles = [layout.headers.get(column, UNKNOWN).role for column in area.own(row)] if kind else []
    if not kind or "unit" in roles or roles[0] == "channel":
        return {}
    return {c: column_label(kind, text) for c, text in area.rows[row].items() if is_figure(text)}


def _has_figures(area: Area, row: int, layout: Layout) -> bool:
    cells = area.own(row)
    if not any(is_figure(cells.get(column, "")) for column in layout.measures):
        return False
    is_band = min(cells) not in layout.powers and spans_table(area, row, layout)
    return not (is_band or row_kinds.is_aside(area, row, layout))


def _is_header(area: Area, row: int) -> bool:
    return len(area.own(row)) > 1 and heading_score(area.own(row).values()) >= 2


class _Text(NamedTuple):
    """A row without figures."""

    first: str
    is_alone: bool
    is_below: bool  # the last mode, as a line of text
    is_apart: bool  # from it too

    @classmethod
    def of(cls, area: Area, row: int, is_after: bool, notes: Sequence[int]) -> "_Text":
        first, *others = area.own(row).values()
        is_below = is_after and (not others or first.endswith(":"))
        is_apart = is_below and (row - 1 not in area.rows or row - 1 in notes[-1:])
        return cls(first, not others, is_below, is_apart)

    @property
    def is_prose(self) -> bool:
        count = len(self.first.split()) + len(re.findall("[\u4e00-\u9fff]", self.first)) // 2
        return count >= _SENTENCE_WORDS or (count > 2 and self.first.endswith((".", "。")))

    @property
    def may_be_mode(self) -> bool:
        is_short = re.search(r"\d", self.first) and len(self.first.split()) < 4
        return bool(is_short or respelt_band(self.first[:100]))


def _is_note(area: Area, row: int, layout: Layout, is_after: bool, notes: Sequence[int]) -> bool:
    text = _Text.of(area, row, is_after, notes)
    is_marked_note = starts_note(text.first) or (text.is_alone and is_marked(text.first))
    # `802.11n (3 dB less)` may be a mode, and `Tolerance: ±2 dB` is none.
    is_said = (
        text.is_alone and claims_in(text.first) and not has(lowered(text.first), "^({standard})")
    )
    if (
        is_marked_note
        or (is_said and bears_on_exposure(text.first))
        or row_kinds.is_aside(area, row, layout)
    ):
        return True
    is_field = re.match(r"[^\d:：]+[:：]", text.first)  # like `Model: ...`
    is_numbered = row - 1 in notes[-1:] and re.fullmatch(r"\d\d?[.)]?", text.first)
    is_signed = any(row_kinds.is_signature(area, own) for own in notes[-3:])
    return is_after and bool(
        (text.is_below and spans_table(area, row, layout))
        or (text.is_apart and (text.is_prose or is_field))
        or (is_numbered and not text.is_alone and len(area.own(row)) == 2)
        or (is_signed and not text.may_be_mode and not _is_header(area, row))
    )


def _may_be_note(
    area: Area, row: int, layout: Layout, is_after: bool, notes: Sequence[int]
) -> bool:
    text, cells = _Text.of(area, row, is_after, notes), area.own(row)
    if text.is_alone or text.is_below:
        is_text = (text.is_below and text.is_prose) or (text.is_apart and not text.may_be_mode)
        return is_text or spans_table(area, row, layout)
    is_footer = is_after and row - 1 not in area.rows and cells.keys().isdisjoint(layout.measures)
    return is_footer and not any(map(labels.is_label, cells.values()))

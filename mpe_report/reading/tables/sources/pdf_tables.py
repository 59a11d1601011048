"""The tables on a page: by their rules or, where they have none, by how their text lines up."""

import bisect
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import Any, NamedTuple

from pdfplumber import table as finder
from pdfplumber.utils.geometry import curve_to_edges, line_to_edge, rect_to_edges

from mpe_report.reading.tables.headers import is_figure
from mpe_report.reading.tables.sources.pdf_text import Line, Shape, joined, middle, text_of
from mpe_report.reading.tables.sources.seen import Seen

NEAR_PT = 3.0


class Patch(NamedTuple):
    """A cell, before the table's columns are known."""

    rows: range
    left: float
    right: float
    content: Seen


class Found(NamedTuple):
    top: float
    patches: list[Patch]


def rules_of(page: Any, chars: Sequence[Shape]) -> list[Shape]:
    """Word draws shading as boxes, which are no rules. Nor is a line through text: it strikes."""
    edges = [line_to_edge(line) for line in page.lines]
    for shape in (*page.rects, *page.curves):
        if min(shape["width"], shape["height"]) <= NEAR_PT:
            x, y = middle(shape)
            flat = (
                {"top": y, "bottom": y} if shape["width"] > shape["height"] else {"x0": x, "x1": x}
            )
            edges.append(line_to_edge(shape | flat))
        elif shape["stroke"]:
            edges += (
                rect_to_edges(shape) if shape["object_type"] == "rect" else curve_to_edges(shape)
            )
        elif shape.get("evenodd") and len(shape["path"]) > 5:  # a frame, as one box less another
            edges += curve_to_edges(shape)
    by_height = sorted(chars, key=lambda char: middle(char)[1])
    heights = [middle(char)[1] for char in by_height]
    return [e for e in edges if e["orientation"] and not _strikes(e, by_height, heights)]


def _strikes(edge: Shape, chars: Sequence[Shape], heights: Sequence[float]) -> bool:
    if edge["orientation"] != "h":
        return False
    y = edge["top"]
    near = chars[bisect.bisect(heights, y - 6) : bisect.bisect(heights, y + 6)]
    struck = [
        char
        for char in near
        if edge["x0"] < middle(char)[0] < edge["x1"] and char["upright"]
        if abs(middle(char)[1] - y) < char["size"] * 0.22
    ]
    # A rule between rows may pass behind the text of a merged cell.
    if sum(char["width"] for char in struck) < 0.6 * (edge["x1"] - edge["x0"]):
        return False
    for char in struck:
        char["is_struck"] = True
    return bool(struck)


def ruled(rules: list[Shape], chars: list[Shape]) -> tuple[list[Found], list[Shape]]:
    """The tables, and the characters that are in none."""
    edges = finder.merge_edges(rules, NEAR_PT, NEAR_PT, NEAR_PT, NEAR_PT)
    edges = [e for e in edges if max(e["x1"] - e["x0"], e["bottom"] - e["top"]) > NEAR_PT]
    edges += list(_open_sides(edges))
    ends = [edge | {"width": edge["x1"] - edge["x0"]} for edge in _open_ends(edges)]
    across = finder.merge_edges(
        [*(e for e in edges if e["orientation"] == "h"), *ends], 0, 0, NEAR_PT, 0
    )
    edges = [*across, *(edge for edge in edges if edge["orientation"] == "v")]
    points = finder.edges_to_intersections(edges, NEAR_PT, NEAR_PT)
    tables = []
    for cells in finder.cells_to_tables(finder.intersections_to_cells(points)):
        if len({left for left, *_ in cells}) < 2:
            continue  # only a frame
        tops = sorted({y for _, top, _, bottom in cells for y in (top, bottom)})
        spans = [range(tops.index(top), tops.index(bottom)) for _, top, _, bottom in cells]
        in_row: dict[int, list[int]] = {}
        for index, span in enumerate(spans):
            for row in span:
                in_row.setdefault(row, []).append(index)
        inside: dict[int | None, list[Shape]] = {}
        for char in chars:
            x, y = middle(char)
            near = in_row.get(bisect.bisect(tops, y) - 1, ())
            holder = next((i for i in near if cells[i][0] <= x < cells[i][2]), None)
            inside.setdefault(holder, []).append(char)
        chars = inside.get(None, [])
        patches = [
            Patch(span, cell[0], cell[2], text_of(inside.get(index, [])))
            for index, (cell, span) in enumerate(zip(cells, spans, strict=True))
        ]
        tables.append(Found(tops[0], patches))
    return tables, chars


def _open_sides(edges: Sequence[Shape]) -> Iterator[Shape]:
    """A table may have rules between its columns and none outside them."""
    across = sorted((e for e in edges if e["orientation"] == "h"), key=lambda e: e["top"])
    sides = set()
    for down in (edge for edge in edges if edge["orientation"] == "v"):
        met = [
            edge
            for edge in across
            if down["top"] - NEAR_PT <= edge["top"] <= down["bottom"] + NEAR_PT
            if edge["x0"] - NEAR_PT <= down["x0"] <= edge["x1"] + NEAR_PT
        ]
        if met:
            ends = min(edge["x0"] for edge in met), max(edge["x1"] for edge in met)
            sides |= {(x, down["top"], down["bottom"]) for x in ends}
    downs = [edge for edge in edges if edge["orientation"] == "v"]
    for x, top, bottom in sorted(sides):
        level = (e for e in downs if e["top"] < bottom and top < e["bottom"])
        if all(abs(edge["x0"] - x) > NEAR_PT for edge in level):
            yield {"x0": x, "x1": x, "top": top, "bottom": bottom, "orientation": "v"}


def _open_ends(edges: Sequence[Shape]) -> Iterator[Shape]:
    """A cell that a page break cuts has no rule there."""
    downs = [edge for edge in edges if edge["orientation"] == "v"]
    for end, outermost in (("top", min), ("bottom", max)) if downs else ():
        y = outermost(edge[end] for edge in downs)
        xs = [edge["x0"] for edge in downs if abs(edge[end] - y) <= NEAR_PT]
        level = (
            e["top"] for e in edges if e["orientation"] == "h" and abs(e["top"] - y) <= NEAR_PT
        )
        y = next(level, y)
        yield {"x0": min(xs), "x1": max(xs), "top": y, "bottom": y, "orientation": "h"}


def has_figures(line: Line) -> bool:
    return any(is_figure(phrase.content.text) for phrase in line.phrases[1:])


def aligned(lines: Sequence[Line]) -> Iterator[Found | Line]:
    """Runs of lines in columns become tables, and other lines stay."""
    run: list[Line] = []
    for line, after in zip(lines, [*lines[1:], None], strict=False):
        if run and line.top - run[-1].top > 3.5 * line.size:
            yield from _table_or_lines(run)
            run = []
        is_short = len(line.content.text) < 40 and after and len(after.phrases) > 1
        if len(line.phrases) > 1 or (run and is_short and _is_close(run[-1], line, after)):
            run.append(line)
        else:
            yield from (*_table_or_lines(run), line)
            run = []
    yield from _table_or_lines(run)


def _is_close(before: Line, line: Line, after: Line | None) -> bool:
    """A sub-heading keeps the table's pitch and type; the next table's heading does not."""
    pitches = line.top - before.top, (after or line).top - line.top
    return abs(line.size - before.size) < 0.5 and max(pitches) < 1.3 * min(pitches) + 1


def _table_or_lines(lines: list[Line]) -> Sequence[Found | Line]:
    figured = [line for line in lines if has_figures(line)]
    if len(lines) < 2 or not figured:
        return lines
    spans = _column_spans(figured)
    gutters = [(a[1] + b[0]) / 2 for a, b in pairwise(spans)]
    edges = [spans[0][0], *gutters, spans[-1][1]]
    pitch = median([b.top - a.top for a, b in pairwise(figured)] or [0])
    rows: list[dict[tuple[int, int], Seen]] = []
    for before, line in zip([None, *lines], lines, strict=False):
        is_wrapped = before and line.top - before.top < min(0.8 * pitch, 1.35 * line.size)
        reaches = []
        for left, right, _ in line.phrases:
            under = [n for n, (low, high) in enumerate(spans) if left < high and low < right]
            under = under or [bisect.bisect(gutters, (left + right) / 2)]
            reaches.append((under[0], under[-1]))
        # Several phrases under one are a row of their own, however near.
        below = (
            sum(a <= first <= b for first, _ in reaches) for a, b in (rows[-1] if rows else ())
        )
        if not is_wrapped or max(below, default=0) > 1:
            rows.append({})
        for reach, (*_, content) in zip(reaches, line.phrases, strict=True):
            reach = next((r for r in rows[-1] if r[0] <= reach[1] and reach[0] <= r[1]), reach)
            rows[-1][reach] = joined((rows[-1].get(reach, Seen("")), content), "\n")
    patches = [
        Patch(range(index, index + 1), edges[first], edges[last + 1], content)
        for index, (row, below) in enumerate(zip(rows, [*rows[1:], {}], strict=True))
        for (first, last), content in _centred(row, below).items()
    ]
    return [Found(lines[0].top, patches)]


def _column_spans(lines: Sequence[Line]) -> list[tuple[float, float]]:
    spans: list[tuple[float, float]] = []
    for left, right in sorted(phrase[:2] for line in lines for phrase in line.phrases):
        if spans and left < spans[-1][1]:
            spans[-1] = spans[-1][0], max(right, spans[-1][1])
        else:
            spans.append((left, right))
    return spans


def _centred(
    row: dict[tuple[int, int], Seen], below: dict[tuple[int, int], Seen]
) -> dict[tuple[int, int], Seen]:
    """A header over several columns is printed over the middle ones."""
    if any(is_figure(content.text) for content in row.values()):
        return row
    free = {first for first, _ in below} - {n for a, b in row for n in range(a, b + 1)} - {0}
    wider = {}
    for (first, last), content in row.items():
        while {first - 1, last + 1} <= free:
            first, last = first - 1, last + 1
            free -= {first, last}
        wider[first, last] = content
    return wider

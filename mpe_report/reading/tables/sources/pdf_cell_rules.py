"""Tables with rules under their rows only. Drawn cell by cell, these still show the columns."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import Any

from pdfplumber.utils.geometry import line_to_edge

from mpe_report.reading.tables.headers import is_figure
from mpe_report.reading.tables.sources.pdf_tables import NEAR_PT
from mpe_report.reading.tables.sources.pdf_text import Shape, lines_of, middle

_TALLEST_PT = 130  # of a cell that is merged over rows
_TALLEST_ROW_PT = 60


def with_columns(page: Any, rules: list[Shape], chars: Sequence[Shape]) -> list[Shape]:
    """The page's rules, and one at each side of every such cell."""
    rules = [*rules, *_borders(page)]
    downs = [edge for edge in rules if edge["orientation"] == "v"]
    across = [e for e in rules if e["orientation"] == "h" and e["x1"] - e["x0"] > NEAR_PT]
    across.sort(key=lambda edge: (round(edge["top"]), edge["x0"]))
    added: list[Shape] = []
    for _, level in groupby(across, lambda edge: round(edge["top"])):
        pieces = list(level)
        y = pieces[0]["top"]
        is_cut = any(abs(a["x1"] - b["x0"]) <= NEAR_PT for a, b in pairwise(pieces))
        is_ruled = any(e["top"] < y - 2 * NEAR_PT and y - NEAR_PT < e["bottom"] for e in downs)
        tops = [_top(piece, across, page) for piece in pieces] if is_cut and not is_ruled else [0.0]
        if not all(tops) or y - max(tops) > _TALLEST_ROW_PT:
            continue
        near = [char for char in chars if min(tops) < middle(char)[1] < y and char["text"].strip()]
        cells = {
            (x0, x1, top): [c for c in near if x0 <= middle(c)[0] < x1 and top < middle(c)[1]]
            for x0, x1, top in (
                (p["x0"], p["x1"], top) for p, top in zip(pieces, tops, strict=True)
            )
        }
        if any(map(_lists_figures, cells.values())):
            return rules  # a rule under several rows
        if all(
            x0 - 1 <= c["x0"] < c["x1"] <= x1 + 1 for (x0, x1, _), cs in cells.items() for c in cs
        ):
            for x0, x1, top in cells:
                added += [_edge(x0, x0, top, y), _edge(x1, x1, top, y), _edge(x0, x1, top, top)]
    return rules + added


def _edge(x0: float, x1: float, top: float, bottom: float) -> Shape:
    box = {"x0": x0, "x1": x1, "top": top, "bottom": bottom, "doctop": top}
    return line_to_edge(box | {"width": x1 - x0, "height": bottom - top})


def _borders(page: Any) -> Iterator[Shape]:
    """WeasyPrint draws a border as one box less another."""
    boxes = [box for box in page.rects if box.get("evenodd") and box["fill"]]
    for one, other in pairwise(boxes):
        gaps = {side: abs(one[side] - other[side]) for side in ("x0", "x1", "top", "bottom")}
        sides = [side for side, gap in gaps.items() if gap > 0.01]
        if sides in (["top"], ["bottom"]) and gaps[sides[0]] <= NEAR_PT:
            y = max(one[sides[0]], other[sides[0]])
            yield _edge(one["x0"], one["x1"], y, y)


def _top(piece: Shape, across: Sequence[Shape], page: Any) -> float:
    """The rule above it or, for a repeated header, the top of its shading; or 0."""
    x, y = middle(piece)
    tops = [
        e["top"] for e in across if e["x0"] <= x <= e["x1"] and NEAR_PT < y - e["top"] < _TALLEST_PT
    ]
    tops += [
        box["top"]
        for box in page.rects
        if abs(box["x0"] - piece["x0"]) + abs(box["x1"] - piece["x1"]) + abs(box["bottom"] - y)
        < NEAR_PT
        if box["height"] > NEAR_PT
    ]
    return float(max(tops, default=0))


def _lists_figures(chars: Sequence[Shape]) -> bool:
    return sum(is_figure(line.content.text) for line in lines_of(chars)) > 1

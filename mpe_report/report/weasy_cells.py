"""Spares WeasyPrint the work that it would repeat for each cell of a table.

A results table has thousands of cells, but few different ones. These functions wrap four of
WeasyPrint's own and leave the page as it was, which a test checks. They depend on its internals,
so any other major version does without them.
"""

import contextlib
from collections.abc import Callable, Hashable, Iterator
from functools import partial
from typing import Any

from weasyprint import draw, html
from weasyprint.draw.color import get_color
from weasyprint.formatting_structure.boxes import InlineBox, LineBox, TableCellBox, TextBox
from weasyprint.layout import block, preferred

Box = Any
Step = Callable[..., Any]


def _content(cell: Box) -> Hashable | None:
    """Equal for cells with the same text in the same styles; None unless it is plain text.

    WeasyPrint gives one style object to all the elements that it styles alike. Keep the cell
    with this key, so that no other style takes the same id.
    """
    # A collapsed border's width depends on the neighbors.
    if not isinstance(cell, TableCellBox) or cell.style["border_collapse"] == "collapse":
        return None
    content: list[object] = [id(cell.style)]
    waiting = list(cell.children)
    while waiting:
        box = waiting.pop()
        if type(box) not in (LineBox, InlineBox, TextBox) or box.element_tag not in ("td", "b"):
            return None
        if "id" in box.element.attrib:
            return None
        content += id(box.style), getattr(box, "text", len(box.children))
        waiting += box.children
    return tuple(content)


def _measured_once(measure: Step) -> Step:
    known: dict[Hashable, tuple[Box, tuple[float, float]]] = {}

    def widths(context: Any, cell: Box, outer: bool = True) -> Any:
        if (content := _content(cell)) is None:
            return measure(context, cell, outer)
        if (key := (content, outer)) not in known:
            known[key] = cell, measure(context, cell, outer)
        return known[key][1]

    return widths


def _laid_out_once(lay_out: Step) -> Step:
    known: dict[Hashable, tuple[Box, list[Any]]] = {}

    def layout(
        context: Any, box: Box, bottom_space: float, skip_stack: Any, *more: Any, **named: Any
    ) -> Any:
        afresh = partial(lay_out, context, box, bottom_space, skip_stack, *more, **named)
        if skip_stack is not None or (content := _content(box)) is None:
            return afresh()
        if (key := (content, box.width)) not in known:
            cell, resume_at, *rest = afresh()
            if cell and resume_at is None:
                _keep_shaped(cell)
                known[key] = cell.deepcopy(), rest
            return cell, resume_at, *rest
        first, rest = known[key]
        if context.overflows_page(bottom_space, box.position_y + first.border_height()):
            return afresh()
        cell = box.copy_with_children([line.deepcopy() for line in first.children])
        cell.height = first.height
        dx = box.content_box_x() - first.content_box_x()
        dy = box.content_box_y() - first.content_box_y()
        for line in cell.children:
            line.translate(dx, dy)
        return cell, None, *rest

    return layout


def _keep_shaped(cell: Box) -> None:
    """Its texts would be given to Pango again each time that they are drawn."""
    for box in cell.descendants():
        if isinstance(box, TextBox):
            box.pango_layout.reactivate(box.style)
            box.pango_layout.reactivate = box.pango_layout.deactivate = lambda *_: None


def _plain_hairlines(draw_border: Step) -> Step:
    """A hairline under a cell is one rectangle, where WeasyPrint clips a frame."""

    def border(stream: Any, box: Box) -> None:
        style = box.style
        if not (
            isinstance(box, TableCellBox)
            and 0 < box.border_bottom_width < 1  # px; viewers would thicken a wider rectangle
            and not (box.border_top_width or box.border_left_width or box.border_right_width)
            and box.border_bottom_left_radius == box.border_bottom_right_radius == (0, 0)
            and style["border_bottom_style"] == "solid"
            and style["border_image_source"][0] == "none"
            and style["visibility"] == "visible"
        ):
            draw_border(stream, box)
            return
        top = box.padding_box_y() + box.padding_height()
        with stream.artifact():
            stream.set_color(get_color(style, "border_bottom_color"))
            stream.rectangle(box.border_box_x(), top, box.border_width(), box.border_bottom_width)
            stream.fill()

    return border


def _without_markers(match: Step) -> Step:
    """Its own style sheet prepares a list marker and five for notes on every element."""

    def rules(element: Any) -> Any:
        found = match(element)
        if element.local_name not in ("tr", "td", "b"):
            return found
        return [rule for rule in found if not rule[2]]  # its pseudo-element

    return rules


@contextlib.contextmanager
def shortcuts() -> Iterator[None]:
    """For one document."""
    with contextlib.ExitStack() as undo:
        for owner, name, wrap in (
            (preferred, "table_cell_min_max_content_width", _measured_once),
            (block, "block_container_layout", _laid_out_once),
            (draw, "draw_border", _plain_hairlines),
            (html.UA_STYLESHEET.matcher, "match", _without_markers),
        ):
            undo.callback(setattr, owner, name, own := getattr(owner, name))
            setattr(owner, name, wrap(own))
        yield

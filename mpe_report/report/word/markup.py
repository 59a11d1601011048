"""The parts of Word's XML for which python-docx has no call."""

from collections.abc import Iterator
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from lxml.html import HtmlElement

# Word refuses a file whose properties are out of this order.
_ORDER = (
    *("pStyle", "keepNext", "keepLines", "pageBreakBefore", "widowControl", "numPr", "pBdr"),
    *("tblStyle", "tblW", "tcW", "gridSpan", "vMerge"),
    *("tblBorders", "tcBorders", "shd", "tblLayout"),
    *("tblCellMar", "tblLook", "noWrap", "vAlign", "tabs", "spacing", "ind", "contextualSpacing"),
    *("jc", "outlineLvl", "pgSz", "pgMar", "pgNumType", "cols", "docGrid"),
)
_RANKS = {qn(f"w:{name}"): rank for rank, name in enumerate(_ORDER)}


def node(tag: str, *children: Any, **attributes: object) -> Any:
    prefix = tag.partition(":")[0]
    made = OxmlElement(tag, {qn(f"{prefix}:{k}"): str(value) for k, value in attributes.items()})
    made.extend(children)
    return made


def place(properties: Any, child: Any) -> None:
    later = (c for c in properties if _RANKS.get(c.tag, -1) > _RANKS[child.tag])
    if (successor := next(later, None)) is None:
        properties.append(child)
    else:
        successor.addprevious(child)


def border(side: str, colour: str, eighths_pt: int, space_pt: int = 0) -> Any:
    return node(f"w:{side}", val="single", sz=eighths_pt, space=space_pt, color=colour)


def shading(colour: str) -> Any:
    return node("w:shd", val="clear", color="auto", fill=colour)


def contents(element: HtmlElement) -> Iterator[str | HtmlElement]:
    """Its text and its elements, in order."""
    if element.text:
        yield element.text
    for child in element:
        if isinstance(child.tag, str):
            yield child
        if child.tail:
            yield child.tail

"""The HTML's headings, paragraphs, lists, figures and tables, one after another."""

from collections.abc import Iterator
from html import escape
from itertools import groupby

from docx.document import Document
from docx.shared import Length, Pt
from lxml.html import HtmlElement, fragment_fromstring, tostring

from mpe_report.report.word.equations import equation
from mpe_report.report.word.inline import Look, add_drawing, add_text
from mpe_report.report.word.markup import contents
from mpe_report.report.word.page import add_bookmark, add_page_of
from mpe_report.report.word.styles import VERDICTS, callout_style
from mpe_report.report.word.tables import add_table

_BY_TAG = {
    "h1": "Title",
    **{f"h{level + 1}": f"Heading {level}" for level in range(1, 5)},
    "li": "List Bullet",
    "caption": "Caption",
    "figcaption": "Note",
}
_BY_CLASS = {
    "caption": "Caption",
    "note": "Note",
    "formula": "Formula",
    "end": "End Mark",
    "cover-title": "Cover Title",
    "cover-product": "Subtitle",
}
_BLOCKS = {*_BY_TAG, "p", "div", "section", "ul", "ol", "table", "figure", "svg"}
_SIGNATURE_ROOM = Pt(22)


def _holds_blocks(element: HtmlElement) -> bool:
    return any(child.tag in _BLOCKS for child in element)


def _is_inline(piece: str | HtmlElement) -> bool:
    return isinstance(piece, str) or not (piece.tag in _BLOCKS or _holds_blocks(piece))


def _children(container: HtmlElement) -> Iterator[HtmlElement]:
    """Text between blocks, which a house style may have, becomes a paragraph."""
    for _, run in groupby(contents(container), _is_inline):
        pieces = list(run)
        if any(isinstance(piece, str) and piece.strip() for piece in pieces):
            markup = (
                escape(own)
                if isinstance(own, str)
                else tostring(own, encoding=str, with_tail=False)
                for own in pieces
            )
            yield fragment_fromstring("".join(markup), "li" if container.tag == "li" else "p")
        else:
            yield from (piece for piece in pieces if not isinstance(piece, str))


class Body:
    def __init__(self, document: Document, width: Length, drawings: Iterator[str]) -> None:
        self.document, self.width, self.drawings = document, width, drawings
        self.new_page = False
        self.bookmarks = 0

    def add_all(self, container: HtmlElement, callout: str | None = None) -> None:
        if "callout" in container.classes:
            callout = callout_style(
                next((v for v in VERDICTS if f"is-{v}" in container.classes), "")
            )
        for element in _children(container):
            if element.tag == "table":
                if "signatures" in element.classes:
                    room = self.document.add_paragraph().paragraph_format
                    room.space_after, room.keep_with_next = _SIGNATURE_ROOM, True
                for caption in element.findall("caption"):
                    self._add_paragraph(caption, None)
                add_table(self.document, element, self.width)
                if callout:  # or it would run into the next one
                    self.document.add_paragraph().paragraph_format.space_after = Pt(0)
            elif element.tag == "svg":
                paragraph = self.document.add_paragraph()
                paragraph.paragraph_format.keep_with_next = True
                add_drawing(paragraph, next(self.drawings), self.width)
            elif _holds_blocks(element):
                self.add_all(element, callout)
                self.new_page |= "cover" in element.classes
            elif element.text_content().strip():
                self._add_paragraph(element, callout)

    def _add_paragraph(self, element: HtmlElement, callout: str | None) -> None:
        by_class = next((_BY_CLASS[name] for name in element.classes if name in _BY_CLASS), None)
        style = callout or by_class or _BY_TAG.get(str(element.tag))
        paragraph = self.document.add_paragraph(style=style)
        if self.new_page:
            paragraph.paragraph_format.page_break_before, self.new_page = True, False
        if "lead" in element.classes:
            paragraph.paragraph_format.keep_with_next = True
        if callout and element.tag == "li":
            paragraph.add_run("•\u2003")
            paragraph.paragraph_format.space_before = paragraph.paragraph_format.space_after = Pt(1)
        if "formula" in element.classes:
            paragraph._p.append(equation(element))
        else:
            add_text(paragraph, element, Look())
        if "contents" in element.classes and (links := element.xpath("a[starts-with(@href, '#')]")):
            add_page_of(paragraph, links[0].get("href")[1:], self.width)
        if name := element.get("id"):
            self.bookmarks += 1
            add_bookmark(paragraph, name, self.bookmarks)

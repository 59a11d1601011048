"""Paper, header, footer and watermark."""

from typing import Any

from docx.document import Document
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.shared import Emu, Length, Mm
from docx.text.paragraph import Paragraph
from lxml.html import HtmlElement
from markupsafe import escape

from mpe_report.report.word.markup import contents, node, place

_PAPER_MM = {"letter": (215.9, 279.4), "a4": (210, 297)}
_MARGIN_MM = 19
_LAST_PAGE = "mpe_report_end"
_WATERMARK = (
    '<w:pict xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office">'
    '<v:shapetype id="_x0000_t136" coordsize="21600,21600" o:spt="136" '
    'path="m0,0l21600,0m0,21600l21600,21600e">'
    '<v:path textpathok="t"/><v:textpath on="t" fitshape="t"/></v:shapetype>'
    '<v:shape id="PowerPlusWaterMarkObject1" type="#_x0000_t136" fillcolor="silver" stroked="f" '
    'style="position:absolute;width:380pt;height:130pt;rotation:325;z-index:-1;'
    "mso-position-horizontal:center;mso-position-horizontal-relative:margin;"
    'mso-position-vertical:center;mso-position-vertical-relative:margin">'
    '<v:fill opacity=".4"/><v:textpath style="font-family:Arial;font-size:1pt" string="{}"/>'
    "</v:shape></w:pict>"
)


def set_up(document: Document, paper: str, first_page: int) -> Length:
    """Returns the width of the text."""
    section, (width_mm, height_mm) = document.sections[0], _PAPER_MM[paper]
    section.page_width, section.page_height = Mm(width_mm), Mm(height_mm)
    section.left_margin = section.right_margin = Mm(_MARGIN_MM)
    section.top_margin, section.bottom_margin = Mm(24), Mm(24)
    section.header_distance = section.footer_distance = Mm(10)
    if first_page > 1:
        place(document.element.body.sectPr, node("w:pgNumType", start=first_page))
    return Emu(Mm(width_mm - 2 * _MARGIN_MM))


def furnish(document: Document, root: HtmlElement, width: Length, first_page: int) -> None:
    section = document.sections[0]
    # NUMPAGES counts pages; from another first number, the last one's own number is wanted.
    last = f"PAGEREF {_LAST_PAGE}" if first_page > 1 else "NUMPAGES"
    fields = {"page": "PAGE", "last-page": last}
    add_bookmark(document.paragraphs[-1], _LAST_PAGE, 0)
    for tag, story in (("header", section.header), ("footer", section.footer)):
        for element in root.iter(tag):
            for number, line in enumerate(element.findall("p") or [element]):
                paragraph = (
                    story.add_paragraph(style=tag.title()) if number else story.paragraphs[0]
                )
                paragraph.paragraph_format.tab_stops.add_tab_stop(width, WD_TAB_ALIGNMENT.RIGHT)
                for position, side in enumerate(line.findall("span") or [line]):
                    paragraph.add_run("\t" * bool(position))
                    _add_side(paragraph, side, fields, first_page)
    for mark in root.find_class("watermark"):
        shape: Any = parse_xml(_WATERMARK.format(escape(mark.text_content().upper())))
        section.header.paragraphs[0].add_run()._r.append(shape)


def _add_side(paragraph: Paragraph, side: HtmlElement, fields: dict[str, str], shown: int) -> None:
    for piece in contents(side):
        if isinstance(piece, str) or piece.get("class") not in fields:
            paragraph.add_run(piece if isinstance(piece, str) else piece.text_content())
            continue
        _add_field(paragraph, fields[piece.get("class", "")], str(shown))


def _add_field(paragraph: Paragraph, instruction: str, shown: str) -> None:
    """`shown` stands until the field is worked out."""
    for part in ("begin", "instruction", "separate", "result", "end"):
        run = paragraph.add_run(shown if part == "result" else "")
        if part == "instruction":
            run._r.append(node("w:instrText"))
            run._r[-1].text = instruction
        elif part != "result":
            run._r.append(node("w:fldChar", fldCharType=part))


def add_bookmark(paragraph: Paragraph, name: str, number: int) -> None:
    ends = node("w:bookmarkStart", id=number, name=name), node("w:bookmarkEnd", id=number)
    paragraph._p.extend(ends)


def add_page_of(paragraph: Paragraph, bookmark: str, width: Length) -> None:
    """At the right margin, as in a list of contents."""
    stops = paragraph.paragraph_format.tab_stops
    stops.add_tab_stop(width, WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    paragraph.add_run("\t")
    _add_field(paragraph, f"PAGEREF {bookmark} \\h", "")

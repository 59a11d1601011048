"""Text and pictures within a paragraph."""

import base64
import io
import re
from typing import NamedTuple

import resvg_py
from docx.shape import InlineShape
from docx.shared import Emu, Length, Mm, RGBColor
from docx.text.paragraph import Paragraph
from lxml.html import HtmlElement

from mpe_report.errors import OutputError
from mpe_report.report import assets
from mpe_report.report.word.markup import contents
from mpe_report.report.word.styles import VERDICTS

_PICTURE_PIXELS = 2100  # 300 dpi across the page
_LOGO_WIDTH, _LOGO_HEIGHT = Mm(62), Mm(18)


class Look(NamedTuple):
    bold: bool = False
    italic: bool = False
    script: str = ""
    colour: str = ""


def add_text(paragraph: Paragraph, element: HtmlElement, look: Look) -> None:
    _add(paragraph, element, look)
    if runs := [run for run in paragraph.runs if run.text]:
        runs[0].text = runs[0].text.lstrip(" ")
        runs[-1].text = runs[-1].text.rstrip(" ")


def _add(paragraph: Paragraph, element: HtmlElement, look: Look) -> None:
    for piece in contents(element):
        if isinstance(piece, str):
            _add_run(paragraph, re.sub(r"[ \t\n]+", " ", piece), look)
        elif piece.tag == "br":
            paragraph.add_run("\n")
        elif piece.tag == "img":
            _add_logo(paragraph, piece)
        elif piece.tag == "small":
            for run in paragraph.runs[-1:]:
                run.text = run.text.rstrip(" ")
            paragraph.add_run("\n")
            _add(paragraph, piece, look._replace(bold=False))
        elif "radicand" in piece.classes:
            _add_run(paragraph, "(", look)
            _add(paragraph, piece, look)
            _add_run(paragraph, ")", look)
        else:
            colour = next((VERDICTS[name][0] for name in piece.classes if name in VERDICTS), "")
            inner = Look(
                look.bold or piece.tag in ("b", "strong"),
                look.italic or piece.tag in ("i", "em"),
                str(piece.tag) if piece.tag in ("sub", "sup") else look.script,
                colour or look.colour,
            )
            _add(paragraph, piece, inner)


def _add_run(paragraph: Paragraph, text: str, look: Look) -> None:
    font = paragraph.add_run(text).font
    if look.bold:
        font.bold = True
    if look.italic:
        font.italic = True
    if look.script:
        font.subscript, font.superscript = look.script == "sub", look.script == "sup"
    if look.colour:
        font.color.rgb = RGBColor.from_string(look.colour)


def _png(svg: str) -> bytes:
    fonts = list(map(str, assets.font_paths().values()))
    try:
        return bytes(
            resvg_py.svg_to_bytes(
                svg,
                width=_PICTURE_PIXELS,
                font_files=fonts,
                sans_serif_family=assets.FAMILY,
                dpi=96,
            )
        )
    except ValueError as error:
        raise OutputError(f"an SVG picture cannot be drawn for Word ({error}): use a PNG") from None


def _add_picture(paragraph: Paragraph, content: bytes, width: Length | None = None) -> InlineShape:
    picture = paragraph.add_run().add_picture(io.BytesIO(content), width)
    picture._inline.attrib.update({"distL": "0", "distR": "0"})  # or LibreOffice indents it
    return picture


def add_drawing(paragraph: Paragraph, svg: str, width: Length) -> None:
    if re.search(r"href\s*=\s*[\"'](?!#|data:)", svg):
        raise OutputError("a template's SVG refers to another file: embed it")
    _add_picture(paragraph, _png(svg), width)


def _add_logo(paragraph: Paragraph, image: HtmlElement) -> None:
    """Only embedded pictures are taken; no address is followed."""
    match = re.fullmatch(r"data:image/([\w+]+);base64,(.*)", image.get("src", ""), re.DOTALL)
    if not match:
        return
    content = base64.b64decode(match[2])
    content = _png(content.decode()) if match[1] == "svg+xml" else content
    picture = _add_picture(paragraph, content)
    scale = min(_LOGO_WIDTH / picture.width, _LOGO_HEIGHT / picture.height)
    picture.width = Emu(int(picture.width * scale))
    picture.height = Emu(int(picture.height * scale))

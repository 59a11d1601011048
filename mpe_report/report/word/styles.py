"""Word's named styles, so that a lab can restyle the document in one place."""

from typing import Any

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor

from mpe_report.report.word.markup import border, node, place, shading

FONT = "Arial"  # on every computer that has Word; LibreOffice has a twin of the same widths
TABLE_TEXT_PT = {"Table Text": 8.0, "Table Text Small": 7.0, "Table Text Smallest": 5.5}
GREY = "555555"
# By verdict: the text's colour, and the tint behind it.
VERDICTS = {
    "pass": ("17622F", "EDF5EF"),
    "fail": ("B01818", "FBEEEE"),
    "evaluation-required": ("8A4B00", "FDF4E4"),
}


def define(document: Document, accent: str) -> None:
    accent = accent.lstrip("#").upper()

    def style(
        name: str,
        size_pt: float,
        before_pt: float,
        after_pt: float,
        colour: str = "1A1A1A",
        bold: bool = False,
    ) -> Any:
        if name not in document.styles:
            added = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
            added.base_style = document.styles["Normal"]
        made = document.styles[name]
        # The default document's theme fonts and rules would win over ours.
        for tag in ("w:rPr", "w:pPr/w:pBdr", "w:pPr/w:tabs"):
            for old in made.element.xpath(tag):
                old.getparent().remove(old)
        made.font.name, made.font.size, made.font.bold = FONT, Pt(size_pt), bold
        made.font.color.rgb = RGBColor.from_string(colour)
        spacing = made.paragraph_format
        spacing.space_before, spacing.space_after = Pt(before_pt), Pt(after_pt)
        spacing.line_spacing = 1
        return made

    style("Normal", 9.5, 4, 4)
    style("List Bullet", 9.5, 1, 1)
    title = style("Title", 21, 6, 7, accent, True)
    place(title.element.pPr, node("w:pBdr", border("bottom", accent, 12, 4)))
    for level, size_pt in enumerate((13.5, 11.5, 10.5, 10.5), 1):
        style(f"Heading {level}", size_pt, size_pt, 3, accent if level < 3 else "1A1A1A", True)
    style("Caption", 9, 9, 3, bold=True).paragraph_format.keep_with_next = True
    style("Cover Title", 28, 110, 4, accent, True)
    style("Subtitle", 16, 0, 40)
    style("Note", 8.5, 3, 5, GREY)
    style("Header", 8, 0, 0, GREY)
    style("Footer", 8, 0, 0, GREY)
    for name, size_pt in TABLE_TEXT_PT.items():
        style(name, size_pt, 2, 2)
    style("Formula", 10, 5, 5).paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    style("End Mark", 8.5, 12, 0, GREY).paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    for name, (colour, tint) in {"": (accent, "F1F4F8"), **VERDICTS}.items():
        callout = style(callout_style(name), 9.5, 6, 6)
        callout.paragraph_format.left_indent, callout.paragraph_format.keep_together = Pt(10), True
        edges = [border(side, tint, 4, 4) for side in ("top", "bottom")]
        edges.insert(1, border("left", colour, 24, 6))
        place(callout.element.pPr, node("w:pBdr", *edges))
        place(callout.element.pPr, shading(tint))
    for setting in document.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")


def callout_style(verdict: str) -> str:
    return f"Callout {verdict}".strip()

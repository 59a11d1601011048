"""HTML tables as real Word tables."""

from collections.abc import Sequence

from docx.document import Document
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Length
from docx.table import _Cell
from lxml.html import HtmlElement

from mpe_report.report.word.inline import Look, add_text
from mpe_report.report.word.markup import border, node, place, shading
from mpe_report.report.word.styles import GREY

_RULE, _HEAD, _MARKED = "C3C8CF", "E9EDF3", "F5F1DE"
_PADDING_TWIPS = 55
_WRAPPED_LETTERS = 45


def add_table(document: Document, element: HtmlElement, width: Length) -> None:
    rows = [[cell for cell in row if cell.tag in ("td", "th")] for row in element.iter("tr")]
    count = max(map(len, rows), default=0)
    if not count:
        return
    table = document.add_table(len(rows), count)
    table.autofit = False
    widths = _widths([row for row in rows if len(row) == count], element, width)
    for column, column_width in zip(table.columns, widths, strict=True):
        column.width = column_width
    if "bare" not in element.classes:
        sides = (border(side, _RULE, 4) for side in ("top", "bottom", "insideH"))
        place(table._tbl.tblPr, node("w:tblBorders", *sides))
    margins = (node(f"w:{side}", w=_PADDING_TWIPS, type="dxa") for side in ("left", "right"))
    place(table._tbl.tblPr, node("w:tblCellMar", *margins))
    is_small = bool({"tight", "tighter"} & set(element.classes))
    # python-docx searches all styles on every assignment by name, which a long table cannot afford.
    style_id = document.styles["Table Text Small" if is_small else "Table Text"].style_id

    for number, (source, cells, row) in enumerate(
        zip(element.iter("tr"), rows, table._tbl.tr_lst, strict=True), 1
    ):
        is_head = any(cell.tag == "th" for cell in cells)
        row.get_or_add_trPr().extend([node("w:cantSplit"), *[node("w:tblHeader")] * is_head])
        stays = is_head or "group" in source.classes or "together" in element.classes
        slots = iter(zip(row.tc_lst, widths, strict=True))
        for cell, (slot, slot_width) in zip(cells, slots, strict=False):
            covered = [
                next(slots)
                for _ in range(min(int(cell.get("colspan", 1)), count - len(cells) + 1) - 1)
            ]
            for other, _ in covered:
                row.remove(other)
            slot.width = Length(slot_width + sum(other_width for _, other_width in covered))
            slot.grid_span = 1 + len(covered)
            slot.p_lst[0].style = style_id
            _fill(_Cell(slot, table), cell, set(source.classes), stays and number < len(rows))


def _widths(
    rows: Sequence[Sequence[HtmlElement]], table: HtmlElement, width: Length
) -> list[Length]:
    def need(cell: HtmlElement) -> float:
        text = cell.text_content().strip()
        if {"facts", "bare"} & set(table.classes):
            return 1 if "gap" in cell.classes else 3.4 if "narrow" in cell.classes else 8
        if cell.tag == "th":
            return max(map(len, text.split()), default=0) + 1
        return min(len(text), _WRAPPED_LETTERS) * (0.8 if len(text) > 15 else 1)

    needs = [
        max(map(need, column)) + 1.5 * (not table.classes & {"bare", "facts"})
        for column in zip(*rows, strict=True)
    ]
    return [Length(int(width * own / sum(needs))) for own in needs]


def _fill(cell: _Cell, source: HtmlElement, row_classes: set[str], keep_with_next: bool) -> None:
    classes, is_head = set(source.classes), source.tag == "th"
    paragraph, properties = cell.paragraphs[0], cell._tc.get_or_add_tcPr()
    if not classes & {"text", "label"}:
        is_centred = "centre" in classes
        paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER if is_centred else WD_ALIGN_PARAGRAPH.RIGHT
    if keep_with_next:
        paragraph.paragraph_format.keep_with_next = True
    if "signature" in classes:
        place(properties, node("w:tcBorders", border("top", GREY, 4)))
    if is_head or "marked" in row_classes:
        place(properties, shading(_HEAD if is_head else _MARKED))
    if is_head:
        cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM
    is_bold = is_head or bool(row_classes & {"group", "total"})
    add_text(paragraph, source, Look(bold=is_bold, colour=GREY if "label" in classes else ""))

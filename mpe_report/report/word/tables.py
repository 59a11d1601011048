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
from mpe_report.report.word.styles import GREY, TABLE_TEXT_PT

_RULE, _HEAD, _MARKED = "C3C8CF", "E9EDF3", "F5F1DE"
_PADDING_TWIPS = 55
_LETTER_EM, _LONGEST_WORD, _WRAPPED_LETTERS = 0.61, 14, 60
_SHARES = {"gap": 1, "narrow": 3.4}


def _cells(table: HtmlElement) -> list[list[HtmlElement]]:
    """Row by row. A cell that spans rows stands in each of them."""
    rows: list[list[HtmlElement]] = []
    spanning: list[tuple[int, int, HtmlElement]] = []  # its last row, its column, itself
    for number, row in enumerate(table.iter("tr")):
        cells = [cell for cell in row if cell.tag in ("td", "th")]
        spanning = sorted((own for own in spanning if own[0] >= number), key=lambda own: own[1])
        for _, column, cell in spanning:
            cells.insert(column, cell)
        for column, cell in enumerate(cells):
            if cell.getparent() is row and (count := int(cell.get("rowspan", 1))) > 1:
                spanning.append((number + count - 1, column, cell))
        rows.append(cells)
    return rows


def add_table(document: Document, element: HtmlElement, width: Length) -> None:
    rows = _cells(element)
    count = max(map(len, rows), default=0)
    if not count:
        return
    table = document.add_table(len(rows), count)
    table.autofit = False
    widths, style = _widths([row for row in rows if len(row) == count], element, width)
    for column, column_width in zip(table.columns, widths, strict=True):
        column.width = column_width
    if "bare" not in element.classes:
        sides = (border(side, _RULE, 4) for side in ("top", "bottom", "insideH"))
        place(table._tbl.tblPr, node("w:tblBorders", *sides))
    margins = (node(f"w:{side}", w=_PADDING_TWIPS, type="dxa") for side in ("left", "right"))
    place(table._tbl.tblPr, node("w:tblCellMar", *margins))
    # python-docx searches all styles on every assignment by name, which a long table cannot afford.
    style_id = document.styles[style].style_id

    for number, (source, cells, row) in enumerate(
        zip(element.iter("tr"), rows, table._tbl.tr_lst, strict=True), 1
    ):
        is_caption = any("caption" in cell.classes for cell in cells)
        is_head = is_caption or any(cell.tag == "th" for cell in cells)
        row.get_or_add_trPr().extend([node("w:cantSplit"), *[node("w:tblHeader")] * is_head])
        stays = (
            is_head
            or bool({"group", "keep"} & set(source.classes))
            or "together" in element.classes
        )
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
            slot.p_lst[0].style = document.styles["Caption"].style_id if is_caption else style_id
            if is_caption:
                place(slot.get_or_add_tcPr(), node("w:tcBorders", node("w:top", val="nil")))
            if int(cell.get("rowspan", 1)) > 1:
                slot.vMerge = "restart" if cell.getparent() is source else "continue"
                _Cell(slot, table).vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.CENTER
                if cell.getparent() is not source:
                    continue
            _fill(_Cell(slot, table), cell, set(source.classes), stays and number < len(rows))


def _widths(
    rows: Sequence[Sequence[HtmlElement]], table: HtmlElement, width: Length
) -> tuple[list[Length], str]:
    """The columns' widths, and the largest text style in which no figure has to break."""
    columns = list(zip(*rows, strict=True))
    style = next(iter(TABLE_TEXT_PT))
    if {"facts", "bare"} & set(table.classes):
        shares = [
            min([8, *(_SHARES.get(name, 8) for name in cells[0].classes)]) for cells in columns
        ]
        return [Length(int(width * share / sum(shares))) for share in shares], style
    for style, size_pt in TABLE_TEXT_PT.items():  # noqa: B007 - the last one tried is used
        least, liked = zip(*(_needs_pt(cells, size_pt) for cells in columns), strict=True)
        if sum(least) <= width.pt:
            break
    wanted = sum(liked) - sum(least)
    granted = min(max(width.pt - sum(least), 0) / wanted, 1) if wanted else 0
    needs = [low + (high - low) * granted for low, high in zip(least, liked, strict=True)]
    return [Length(int(width * need / sum(needs))) for need in needs], style


def _needs_pt(cells: Sequence[HtmlElement], size_pt: float) -> tuple[float, float]:
    """The width of a column's longest word, and of its longest cell."""
    texts = [(cell.tag, cell.text_content().strip()) for cell in cells]
    word = min(max(len(word) for _, text in texts for word in text.split(" ")), _LONGEST_WORD)
    whole = min(max([word, *(len(text) for tag, text in texts if tag == "td")]), _WRAPPED_LETTERS)
    padding_pt = 2 * _PADDING_TWIPS / 20 + 1
    return word * size_pt * _LETTER_EM + padding_pt, whole * size_pt * _LETTER_EM + padding_pt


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

"""A Word document's paragraphs and tables, with its tracked changes accepted."""

import io
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import docx
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from lxml import etree

from mpe_report.reading.tables.grid import Grid
from mpe_report.reading.tables.headers import is_figure
from mpe_report.reading.tables.sources import office
from mpe_report.reading.tables.sources.flow import Box, Flow
from mpe_report.reading.tables.sources.seen import SHIFTS, Run, Seen, seen

_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_PARTS = {
    "footnotes": "footnote",
    "endnotes": "endnote",
    "comments": "comment",
    "header": "page header",
    "footer": "page footer",
}
_VALUE = qn("w:val")


def read_word(path: Path, content: bytes) -> Grid:
    with office.opened(path, content, "Word", "Word Document (.docx)"):
        document = docx.Document(io.BytesIO(content))
        reader = _Reader(Flow(path), document.styles.element)
        reader.add_body(document.element.body)
        for relation in document.part.rels.values():
            name = _PARTS.get(relation.reltype.rpartition("/")[2])
            if name and not relation.is_external:
                for paragraph in parse_xml(relation.target_part.blob).iter(qn("w:p")):
                    reader.flow.add_paragraph(seen(reader.runs(paragraph)), floats_as=name)
        return reader.flow.grid


def _name(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]


def _within(element: Any, *names: str) -> Iterator[Any]:
    """The outermost of those names, through any wrapper. A fallback repeats what is beside it."""
    for child in element:
        if _name(child) in names:
            yield child
        elif _name(child) != "Fallback":
            yield from _within(child, *names)


def _setting(element: Any, path: str) -> str | None:
    found = element.find("/".join(qn(f"w:{step}") for step in path.split("/")))
    return None if found is None else str(found.get(_VALUE, "on"))


class _Reader:
    def __init__(self, flow: Flow, styles: Any) -> None:
        self.flow = flow
        self.styles = {style.get(qn("w:styleId")): style for style in styles}

    def add_body(self, body: Any) -> None:
        items = ((item, self._columns_by_tabs(item)) for item in _within(body, "p", "tbl"))
        for is_tabbed, group in groupby(items, lambda pair: len(pair[1]) > 1):
            elements, lines = zip(*group, strict=True)
            if is_tabbed and any(is_figure(cell.text) for line in lines for cell in line[1:]):
                self.flow.add_table(
                    [
                        Box(range(row, row + 1), range(column, column + 1), cell)
                        for row, line in enumerate(lines)
                        for column, cell in enumerate(line, 1)
                    ]
                )
                continue
            for element in elements:
                if _name(element) == "tbl":
                    self._add_table(element)
                else:
                    self.flow.add_paragraph(seen(self.runs(element)))
                    self._add_inside(element)

    def _columns_by_tabs(self, item: Any) -> list[Seen]:
        runs = self.runs(item) if _name(item) == "p" else ()
        cells = (seen(own) for _, own in groupby(runs, lambda run: run.text == "\t"))
        return [cell for cell in cells if any(cell)]

    def _add_inside(self, paragraph: Any) -> None:
        for holder in _within(paragraph, "drawing", "pict", "object"):
            for box in _within(holder, "txbxContent"):
                self.add_body(box)
            if _name(holder) == "object" or office.has_large_picture(etree.tostring(holder)):
                self.flow.grid.pictures.append(f"after paragraph {self.flow.paragraphs}")

    def _add_table(self, table: Any) -> None:
        boxes: list[Box] = []
        above: dict[int, int] = {}
        cells = []
        for index, row in enumerate(_within(table, "tr")):
            left = 1 + int(_setting(row, "trPr/gridBefore") or 0)
            for cell in _within(row, "tc"):
                cells.append(cell)
                columns = range(left, left + int(_setting(cell, "tcPr/gridSpan") or 1))
                content = self._content(cell)
                continues = _setting(cell, "tcPr/vMerge") not in (None, "restart")
                if continues and left in above and not content.text:
                    box = boxes[above[left]]
                    boxes[above[left]] = box._replace(rows=range(box.rows.start, index + 1))
                elif _setting(cell, "tcPr/hMerge") not in (None, "restart") and left > 1:
                    wider = range(boxes[-1].columns.start, columns.stop)
                    boxes[-1] = boxes[-1]._replace(columns=wider)
                else:
                    above[left] = len(boxes)
                    boxes.append(Box(range(index, index + 1), columns, content))
                left = columns.stop
        has_tables = any(True for cell in cells for _ in _within(cell, "tbl"))
        if has_tables and not any(is_figure(box.content.text) for box in boxes):
            for cell in cells:  # it only lays out the page
                self.add_body(cell)
            return
        self.flow.add_table(boxes)
        for item in (item for cell in cells for item in _within(cell, "p", "tbl")):
            (self._add_table if _name(item) == "tbl" else self._add_inside)(item)

    def _content(self, cell: Any) -> Seen:
        paragraphs = (item for item in _within(cell, "p", "tbl") if _name(item) == "p")
        return seen(run for paragraph in paragraphs for run in (*self.runs(paragraph), Run("\n")))

    def runs(self, paragraph: Any) -> Iterator[Run]:
        for run in _within(paragraph, "r"):
            holders = [run, *self._styles(_setting(run, "rPr/rStyle"))]
            holders += self._styles(_setting(paragraph, "pPr/pStyle"))
            shift = SHIFTS.get(_format(holders, "vertAlign"), 0)
            formats = (_format(holders, name) for name in ("strike", "dstrike", "vanish"))
            is_struck = any(value in ("on", "1", "true") for value in formats)
            is_struck = is_struck or any(
                _name(a) in ("del", "moveFrom") for a in run.iterancestors()
            )
            for child in run:
                name = _name(child)
                if name == "sym":
                    yield Run(chr(int(child.get(qn("w:char")), 16)), shift, is_struck)
                elif name in ("t", "delText") or name in _CHARACTERS:
                    yield Run(_CHARACTERS.get(name) or child.text or "", shift, is_struck)

    def _styles(self, name: str | None) -> list[Any]:
        """It, and those that it is based on."""
        found: list[Any] = []
        while name and name in self.styles and self.styles[name] not in found:
            found.append(self.styles[name])
            name = _setting(found[-1], "basedOn")
        return found


def _format(holders: list[Any], name: str) -> str:
    return next(filter(None, (_setting(holder, f"rPr/{name}") for holder in holders)), "")

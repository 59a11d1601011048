"""A text PDF's paragraphs and tables. A table that runs over pages is one table."""

import bisect
import contextlib
import io
import itertools
import logging
import re
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from pathlib import Path
from typing import Any, NamedTuple

import pdfplumber
from pdfminer.pdfdocument import PDFEncryptionError

from mpe_report.device.typed import Refusal, quote
from mpe_report.reading import limits
from mpe_report.reading.tables.grid import Grid
from mpe_report.reading.tables.headers import is_figure
from mpe_report.reading.tables.sources import pdf_cell_rules, pdf_tables
from mpe_report.reading.tables.sources.flow import Box, Flow
from mpe_report.reading.tables.sources.office import PICTURE_CM
from mpe_report.reading.tables.sources.pdf_tables import NEAR_PT, Found, Patch
from mpe_report.reading.tables.sources.pdf_text import Line, joined, lines_of
from mpe_report.reading.tables.sources.seen import Seen

_PT_PER_CM = 72 / 2.54
_MARGIN = 0.13  # of the page's height, at its top and its bottom
_PAGE_NUMBER = re.compile(r"(?i)\W*(page|第)? ?\d+ ?页?( ?(/|of|共) ?\d+ ?页?)?\W*")
_STARTS_ITEM = re.compile(r"(?i)[*†‡•(]|\d+[.)] |(note|remark|table)\b")
_CONTINUED = re.compile(r"(?i)\bcont(inued|'d|\.)|续|續")
# It reports a PDF's harmless flaws through the root logger, which would print them.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())


class _Item(NamedTuple):
    page: int
    part: Found | Line
    in_margin: bool

    @property
    def content(self) -> Seen:
        if isinstance(self.part, Line):
            return self.part.content
        return joined((patch.content for patch in self.part.patches), " ")


def read_pdf(
    path: Path, content: bytes, numbers: Sequence[int] = (), is_exhibit: bool = False
) -> Grid:
    """`numbers` are those that its pages have in the document which they were cut from."""
    flow, name = Flow(path), quote(path.name)
    try:
        _check_unpacked(content, name, limits.REPORT_BYTES if is_exhibit else limits.PDF_TEXT_BYTES)
        with pdfplumber.open(io.BytesIO(content)) as pdf:
            if len(pdf.pages) > limits.PAGES:
                how = "save only the pages that are needed as a PDF"
                raise Refusal(f"{name} has more than the limit of {limits.PAGES} pages: {how}")
            pages = zip(pdf.pages, numbers or itertools.count(1), strict=False)
            items = [item for own in pages for item in _items(*own, flow.grid, is_exhibit)]
    except Refusal:
        raise
    except Exception as error:  # a damaged file fails anywhere in pdfminer
        if any(isinstance(cause, PDFEncryptionError) for cause in (error, *error.args)):
            raise Refusal(f"{name} has a password: save a copy without one") from None
        raise Refusal(f"{name} is damaged, or is not a PDF: ask for it again") from None
    if not any(re.search(r"\w", re.sub(r"\(cid:\d+\)", "", i.content.text)) for i in items):
        how = "ask for the Word or Excel file, or type its table into a workbook"
        raise Refusal(f"{name} is a scan: it holds pictures, and no text that can be read; {how}")
    _lay_out(items, flow)
    return flow.grid


def _check_unpacked(content: bytes, name: str, most_bytes: int) -> None:
    room = most_bytes
    for start in re.finditer(rb"(?<!end)stream\r?\n", content):
        if b"/Image" not in content[max(start.start() - 500, 0) : start.start()].split(b" obj")[-1]:
            packed = content[start.end() : content.find(b"endstream", start.end())]
            with contextlib.suppress(zlib.error):
                room -= len(zlib.decompressobj().decompress(packed, room + 1))
        if room < 0:
            most = most_bytes // limits.MEGABYTE
            raise Refusal(f"the text of {name} unpacks to more than the limit of {most} MB")


def _items(page: Any, number: int, grid: Grid, is_exhibit: bool) -> list[_Item]:
    chars = [char for char in page.chars if _is_seen(char, page)]
    rules = pdf_tables.rules_of(page, chars)
    if is_exhibit:  # a stored tune-up table must read as it did
        rules = pdf_cell_rules.with_columns(page, rules, chars)
    tables, rest = pdf_tables.ruled(rules, chars)
    lines = lines_of(rest)
    tops = [0, *sorted(table.top for table in tables), float("inf")]
    parts: list[Found | Line] = [*tables]
    for top, bottom in pairwise(tops):
        parts += pdf_tables.aligned([line for line in lines if top <= max(line.top, 0) < bottom])
    wide_pt, high_pt = (side * _PT_PER_CM for side in PICTURE_CM)
    if any(image["width"] >= wide_pt and image["height"] >= high_pt for image in page.images):
        grid.pictures.append(f"on page {number}")
    page.close()
    return [
        _Item(number, part, not _MARGIN < part.top / page.height < 1 - _MARGIN)
        for part in sorted(parts, key=lambda part: part.top)
    ]


def _is_seen(char: Any, page: Any) -> bool:
    """Slanted text is a watermark."""
    least, most = sorted(map(abs, char["matrix"][:2]))
    return bool(least < 0.1 * most and page.bbox[1] < char["bottom"] and char["top"] < page.bbox[3])


def _cut_cells(items: Sequence[_Item]) -> dict[int, list[Patch]]:
    """By the page of their blank half, the merged cells that a page break cuts."""
    cut: dict[int, list[Patch]] = {}
    tables = [(item.page, item.part.patches) for item in items if isinstance(item.part, Found)]
    for (page, above), (next_page, below) in pairwise(tables):
        bottom = max(patch.rows.stop for patch in above)
        last = [patch for patch in above if patch.rows.stop == bottom and next_page == page + 1]
        for one, other in product(last, below):
            is_in_line = max(abs(one.left - other.left), abs(one.right - other.right)) <= NEAR_PT
            if is_in_line and not other.content.text:
                cut.setdefault(next_page, []).append(one)
            elif is_in_line and not one.content.text:
                cut.setdefault(page, []).append(other)
    return cut


def _is_clipped(item: _Item, cut: Sequence[Patch]) -> bool:
    """A spreadsheet draws a merged cell's text on both of its pages, and hides one."""
    if isinstance(item.part, Found) or not item.in_margin:
        return False
    return all(
        any(p.left <= left and right <= p.right and p.content == content for p in cut)
        for left, right, content in item.part.phrases
    )


def _is_furniture(item: _Item, repeats: Counter[tuple[int, str]]) -> bool:
    """A page's header or footer, which would part a table from its rest."""
    if not item.in_margin:
        return False
    if isinstance(item.part, Found) and any(is_figure(p.content.text) for p in item.part.patches):
        return False
    return repeats[_look(item)] > 1 or bool(_PAGE_NUMBER.fullmatch(item.content.text))


def _look(item: _Item) -> tuple[int, str]:
    number = rf"(?i)(page|第)\W*{item.page}\b|\b{item.page} ?(/|of) ?\d"
    return round(item.part.top), re.sub(number, "", item.content.text)


def _lay_out(items: Sequence[_Item], flow: Flow) -> None:
    repeats = Counter(map(_look, items))
    cut = _cut_cells([item for item in items if not _is_furniture(item, repeats)])
    furniture = [
        i for i in items if _is_furniture(i, repeats) or _is_clipped(i, cut.get(i.page, ()))
    ]
    left_out = set(map(id, furniture))
    body = [item for item in items if id(item) not in left_out]
    lines = [item.part for item in body if isinstance(item.part, Line)]
    widest = max((line.phrases[-1].right for line in lines), default=0)
    runs: list[list[_Item]] = []
    for item in body:
        if (
            runs[1:]
            and _CONTINUED.search(runs[-1][0].content.text)
            and _goes_on(runs[-2][-1], item, 0)
        ):
            furniture += runs.pop() if isinstance(runs[-1][0].part, Line) else []
        item = _as_last_row(item, runs[-1][-1]) if runs else item
        if runs and _goes_on(runs[-1][-1], item, widest):
            runs[-1].append(item)
        else:
            runs.append([item])
    for run in runs:
        if isinstance(run[0].part, Line):
            flow.add_paragraph(joined((item.content for item in run), " "), run[0].page)
        else:
            flow.add_table(*_boxes([(i.page, i.part) for i in run if isinstance(i.part, Found)]))
    for item in furniture:
        flow.add_paragraph(item.content, item.page, "margin text")


def _as_last_row(item: _Item, before: _Item) -> _Item:
    """Without rules, a row that stands alone on its page looks like a line of text."""
    line, table = item.part, before.part
    if isinstance(line, Found) or isinstance(table, Line) or item.page != before.page + 1:
        return item
    if not pdf_tables.has_figures(line):
        return item
    edges, cells = _edges([table]), dict[int, Seen]()
    for left, right, content in line.phrases:
        column = bisect.bisect(edges[1:-1], (left + right) / 2)
        cells[column] = joined((cells.get(column, Seen("")), content), " ")
    patches = [Patch(range(1), edges[n], edges[n + 1], content) for n, content in cells.items()]
    return item._replace(part=Found(line.top, patches))


def _goes_on(before: _Item, item: _Item, widest: float) -> bool:
    one, other = before.part, item.part
    if isinstance(one, Line) and isinstance(other, Line):
        is_next = 0 < other.top - one.top < 1.7 * one.size and abs(one.size - other.size) < 0.5
        is_full = one.phrases[-1].right > 0.8 * widest and len(one.content.text) > 50
        return is_next and is_full and not _STARTS_ITEM.match(other.content.text)
    if isinstance(one, Line) or isinstance(other, Line) or item.page != before.page + 1:
        return False
    own, its = _edges([one]), _edges([other])
    return len(own) == len(its) or all(min(abs(x - y) for y in own) <= NEAR_PT for x in its)


def _edges(tables: Sequence[Found]) -> list[float]:
    edges: list[float] = []
    for x in sorted(x for table in tables for p in table.patches for x in (p.left, p.right)):
        if not edges or x - edges[-1] > NEAR_PT:
            edges.append(x)
    return edges


def _boxes(parts: Sequence[tuple[int, Found]]) -> tuple[list[Box], dict[int, int]]:
    first = _edges([parts[0][1]])
    boxes: list[Box] = []
    pages: dict[int, int] = {}
    for page, table in parts:
        edges = own if len(own := _edges([table])) == len(first) else first
        new = [_box(patch, edges) for patch in table.patches]
        repeated = _repeated_rows(boxes, new)
        shift = len(pages) - repeated
        new = [
            box._replace(rows=range(max(box.rows.start, repeated) + shift, box.rows.stop + shift))
            for box in new
            if box.rows.stop > repeated
        ]
        boxes += _not_continuing(new, boxes, len(pages))
        pages |= dict.fromkeys(range(len(pages), max((b.rows.stop for b in new), default=0)), page)
    return boxes, pages


def _box(patch: Patch, edges: Sequence[float]) -> Box:
    left, right = (min(range(len(edges)), key=lambda n: abs(edges[n] - x)) for x in patch[1:3])
    return Box(patch.rows, range(left + 1, max(right, left + 1) + 1), patch.content)


def _repeated_rows(old: Sequence[Box], new: Sequence[Box]) -> int:
    """How many rows of the header stand again at the top of a page."""

    def texts(boxes: Sequence[Box], row: int) -> list[str]:
        return sorted(box.content.text for box in boxes if box.rows.start == row)

    count = 0
    while texts(new, count) and texts(new, count) == texts(old, count):
        count += 1
    return count


def _not_continuing(new: Sequence[Box], boxes: list[Box], row: int) -> Iterator[Box]:
    """A merged cell that a page break cuts has its text on one page only."""
    last = {box.columns: n for n, box in enumerate(boxes) if box.rows.stop == row}
    starts = min(
        (b.columns.start for b in new if b.rows.start == row and b.content.text), default=0
    )
    for box in new:
        index = last.get(box.columns) if box.rows.start == row else None
        if index is not None and not (box.content.text and boxes[index].content.text):
            above = boxes[index]
            is_tall = max(len(above.rows), len(box.rows)) > 1
            if is_tall or (box.columns.start < starts and not is_figure(above.content.text)):
                content = joined((above.content, box.content), "")
                boxes[index] = Box(range(above.rows.start, box.rows.stop), box.columns, content)
                continue
        yield box

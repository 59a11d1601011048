"""Another lab's exhibit, read for its printed figures. Nothing here judges them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path

from mpe_report.device.typed import plain
from mpe_report.errors import Location
from mpe_report.reading import files, limits
from mpe_report.reading.exhibits import sentences
from mpe_report.reading.exhibits.lines import LineReader
from mpe_report.reading.exhibits.model import (
    BOUNDS,
    LEVELS,
    RESULTS,
    Exhibit,
    Paragraph,
    Place,
    Table,
)
from mpe_report.reading.exhibits.roles import settle
from mpe_report.reading.exhibits.rows import rows_of
from mpe_report.reading.exhibits.spots import lines_of
from mpe_report.reading.exhibits.study import is_study, read_study
from mpe_report.reading.exhibits.tables import TableReader
from mpe_report.reading.exhibits.vocabulary import says
from mpe_report.reading.intake import Intake
from mpe_report.reading.tables.grid import Grid
from mpe_report.reading.tables.sources import read_grids

_SHORTEST_LIST = 4
_TITLES, _LONGEST_TITLE = 2, 150
# A passage is about exposure for this many paragraphs and tables after a word that says so.
_REACH, _BEFORE = 25, 5
# A name ends with its sentence, or at the next label.
_NAME_END = (
    r"\.?$|;|(?<!\binc)(?<!\bltd)(?<!\bco)(?<!\bcorp)(?<!\brev)(?<!\bver)\. (?-i:[A-Z])"
    r"|[.,]? (?:(?:model|brand|trade|serial)(?: \w+\.?)?|fcc ?id|ic|applicant|manufacturer) ?:"
)
_IDENTITY = {
    "name": rf"(?<!test )(?:product|equipment|eut)(?: name)? ?: ?([^:]{{3,60}}?)(?:{_NAME_END})",
    "model": r"model(?: no\.?| name| number)? ?: ?([\w./-]*\w)",
    "fcc_id": r"fcc ?id\.? ?:? ?([A-Z0-9]{3,5}[A-Z0-9-]+)",
}


def read_exhibit(path: Path, intake: Intake | None = None) -> Exhibit:
    intake, exhibit = intake or Intake(), Exhibit(path)
    with intake.placing(Location(str(path))):
        grids = _grids(exhibit, intake)
        cells = [text for grid in grids for row in grid.rows.values() for text in row.values()]
        exhibit.has_commas = _has_commas(cells)
        items = list(_items(grids, exhibit))
        _identify(exhibit, items)
        _fill(exhibit, _about_exposure(items) if not exhibit.pages else items)
        if is_study(plain(" ".join(cells))):
            exhibit.study = read_study(list(lines_of(grids, exhibit.has_commas)))
        return exhibit
    raise intake.error()


def _has_commas(texts: Iterable[str]) -> bool:
    """Are its decimal marks commas? `2,412` says nothing, and `0,0217` does."""
    marks = Counter(
        re.findall(r"(?<![\w.,])(?:\d+(?=.(?!\d{3}\b))|0)([.,])\d+(?![\w.,])", "\n".join(texts))
    )
    return marks[","] * 3 > marks["."]


def _grids(exhibit: Exhibit, intake: Intake) -> list[Grid]:
    if exhibit.path.suffix.lower() != ".pdf":
        return read_grids(exhibit.path, intake)
    from mpe_report.reading.exhibits.pages import read_pages

    pages = read_pages(exhibit.path, files.read_bytes(exhibit.path, limits.REPORT_BYTES, intake))
    exhibit.pages, exhibit.pages_read = len(pages.texts), pages.read
    for number, text in enumerate(pages.texts, 1):
        if not text.strip():
            exhibit.unread.append((Place(f"page {number}", number), "it contains no text"))
    return [pages.grid]


def _items(grids: Sequence[Grid], exhibit: Exhibit) -> Iterator[Table | Paragraph]:
    """In the order of the document."""
    start = 0
    for grid in grids:
        reader, before = TableReader(LineReader(exhibit.has_commas)), list[Paragraph]()
        last: Table | None = None
        sheet = f"the sheet {grid.sheet}" if grid.sheet else "the document"
        if grid.is_hidden or grid.is_cut_short:
            why = "it is hidden" if grid.is_hidden else "it is too large to be read completely"
            exhibit.unread.append((Place(sheet), why))
        for where in grid.pictures:
            page = int(where.split()[-1]) if where.startswith("on page") else None
            place = Place(f"a picture {where or f'on {sheet}'}", page)
            exhibit.unread.append((place, "figures in a picture cannot be read"))
        for part in () if grid.is_hidden else rows_of(grid, start):
            if isinstance(part, Paragraph):
                before.append(part)
                yield part
                continue
            near = [own for own in before[::-1][:_TITLES] if own.place.order > start]
            titles = [own.text for own in near if len(own.text) <= _LONGEST_TITLE]
            for item in reader.read(part, len(before) <= _TITLES):
                if isinstance(item, Table) and last and _is_total_of(item, last):
                    last.lines += item.lines
                    continue
                if isinstance(item, Table):
                    last = item
                    item.titles += [*titles, *filter(None, [grid.sheet])]
                yield item
            before = []
        start += max(grid.rows, default=0)


def _is_total_of(table: Table, before: Table) -> bool:
    """On a sheet, an empty row may stand before it."""
    columns = {printed.column for printed in before.lines[0].figures}
    return all(
        line.is_total and {own.column for own in line.figures} & columns for line in table.lines
    )


def _about_exposure(items: list[Table | Paragraph]) -> list[Table | Paragraph]:
    """Of a whole test report, without the other tests' powers and distances."""

    def text(item: Table | Paragraph) -> str:
        return (
            item.text
            if isinstance(item, Paragraph)
            else " ".join(h for h, _ in item.lines[0].cells)
        )

    marks = [n for n, item in enumerate(items) if says(plain(text(item)), "{exposure}")]
    kept = {n for mark in marks for n in range(mark - _BEFORE, mark + _REACH)}
    return [item for n, item in enumerate(items) if n in kept or not marks]


def _identify(exhibit: Exhibit, items: Sequence[Table | Paragraph]) -> None:
    for key, pattern in _IDENTITY.items():
        texts = (plain(item.text) for item in items if isinstance(item, Paragraph))
        if match := next(filter(None, (re.search(rf"(?i)\b{pattern}", t) for t in texts)), None):
            exhibit.identity[key] = match[1]


def _is_of_limits(table: Table) -> bool:
    """By its title, where no formula in its cells shows it."""
    is_bare = not table.has(*LEVELS, *BOUNDS, "ratio", "sum") and table.has("frequency")
    return is_bare and any(says(title, "{limit}") for title in table.titles[:2])


def _fill(exhibit: Exhibit, items: Sequence[Table | Paragraph]) -> None:
    exhibit.paragraphs = sorted(
        (i for i in items if isinstance(i, Paragraph)), key=lambda p: p.place.order
    )
    exhibit.sums = list(sentences.sums_in(exhibit.paragraphs, exhibit.has_commas))
    tables = [item for item in items if isinstance(item, Table) and not _is_of_limits(item)]
    for is_text, run in groupby(items, lambda item: isinstance(item, Paragraph)):
        paragraphs = [item for item in run if isinstance(item, Paragraph)]
        for table in sentences.lists_in(paragraphs, exhibit.has_commas) if is_text else ():
            line = table.lines[0]
            is_whole = table.has(*LEVELS) and table.has(*RESULTS, *BOUNDS)
            table.is_sentence |= len(line.figures) < _SHORTEST_LIST
            if is_whole:
                tables.append(table)
            else:
                exhibit.loose += [(line.place, printed) for printed in line.figures]
    for table in tables:
        settle(table)
    exhibit.tables = sorted(tables, key=lambda table: table.place.order)

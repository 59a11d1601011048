"""A document line by line, each figure with the words around it. A dish's study is read so."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from mpe_report.device.quantities import Figure
from mpe_report.reading.exhibits.cells import UNSIGNED, figure_of, tidy_text
from mpe_report.reading.exhibits.columns import ONLY_UNIT, UNIT, spelt_unit, units_of
from mpe_report.reading.exhibits.model import Paragraph, Place
from mpe_report.reading.exhibits.rows import Row, rows_of
from mpe_report.reading.tables.grid import Grid

_NUMBER = rf"(?:\d{{1,3}}(?:,\d{{3}})+(?![\d.,]\d)|{UNSIGNED})"
_FIGURE = re.compile(
    rf"(?i)(?<![\w.^§])(?P<number>(?:(?<![\d )])-|(?<== )-)?{_NUMBER})"
    rf"(?: ?(?:[mg]hz)? ?(?:-|to) ?(?P<top>{_NUMBER}))?"
    rf"(?:[ -]?(?P<unit>{UNIT})(?![2^/]))?(?![a-z]|\.?\d)"
)
_OPERATOR_BEFORE = re.compile(r"(?i)([×*/^√·]|\dx|\) ?x| x)[ (]*$")
_OPERATOR_AFTER = re.compile(r"(?i) ?\)*(?:[×*/^·π]|x |x\d| ?[×*/^·]| x |(?<=\))2)")
_SENTENCE_END = re.compile(r"(?<=[a-z)2]{2}[.;]) (?=[A-Z])|(?<= m[.;]) (?=[A-Z])")
_WORDS_AFTER = 40


class Spot(NamedTuple):
    figure: Figure
    top: Figure | None  # of a range
    label: str  # its row's words, or those since the last figure
    wider: str  # its column's header, or its sentence up to it
    after: str = ""
    is_labelled: bool = True  # in a table, or after `=` or `:`
    is_cell: bool = False


class Line(NamedTuple):
    place: Place
    cells: list[tuple[str, str]]  # with their headers
    spots: list[Spot]

    @property
    def text(self) -> str:
        return " ".join(text for _, text in self.cells)


def lines_of(grids: Iterable[Grid], has_commas: bool) -> Iterator[Line]:
    start = 0
    for grid in (grid for grid in grids if not grid.is_hidden):
        for part in rows_of(grid, start):
            if isinstance(part, Paragraph):
                for sentence in _SENTENCE_END.split(tidy_text(part.text)):
                    yield Line(part.place, [("", sentence)], list(_in_text(sentence, has_commas)))
            else:
                yield from _in_table(part, has_commas)
        start += max(grid.rows, default=0)


def _figure(match: re.Match[str], unit: str, has_commas: bool) -> tuple[Figure, Figure | None]:
    unit = spelt_unit(match["unit"])[0] if match["unit"] else unit
    top = figure_of(match["top"], unit, "", has_commas) if match["top"] else None
    return figure_of(match["number"], unit, match[0], has_commas), top


def _in_text(text: str, has_commas: bool) -> Iterator[Spot]:
    """Without the figures inside a formula."""
    done = 0
    for match in _FIGURE.finditer(text):
        before, after = text[: match.start()], text[match.end() :]
        is_labelled = bool(re.search(r"[=:] ?$", before))
        if _OPERATOR_BEFORE.search(before) or _OPERATOR_AFTER.match(after):
            continue
        if not (match["unit"] or is_labelled or re.search(r"(?i)efficiency (of|is) $", before)):
            continue
        label, done = text[done : match.start()], match.end()
        unit = "".join(units_of(label)[-1:]) if re.search(r"\) ?[=:] ?$", label) else ""
        figure = _figure(match, unit, has_commas)
        yield Spot(*figure, label, before, after[:_WORDS_AFTER], is_labelled)


def _in_table(rows: Sequence[Row], has_commas: bool) -> Iterator[Line]:
    headers: dict[int, str] = {}
    is_head = True
    for row in rows:
        columns = {cell: column for column, cell in sorted(row.cells.items(), reverse=True)}
        texts = {columns[cell]: tidy_text(cell.text) for cell in row.own}
        figures = {n: match for n, text in texts.items() if (match := _alone(text, n, texts))}
        words = {n: text for n, text in texts.items() if n not in figures}
        label = " ".join(text for text in words.values() if not ONLY_UNIT.fullmatch(text))
        spots = []
        for column, text in texts.items():
            header = headers.get(column, "")
            if match := figures.get(column):
                unit = _unit(column, words, header)
                spots.append(Spot(*_figure(match, unit, has_commas), label, header, is_cell=True))
            elif not re.match(r"(?i)formula|from$|equation", header):
                spots += _in_cell(text, label.replace(text, "", 1), header, has_commas)
        cells = [(headers.get(column, ""), text) for column, text in texts.items()]
        if not (headers or figures) and len(texts) > 1:
            headers = {n: tidy_text(cell.text) for n, cell in row.cells.items()}
        elif (
            is_head and not (figures or spots) and any(map(units_of, texts.values()))
        ):  # its second line, as after a page break
            headers = {n: f"{own} {texts.get(n, '')}".strip() for n, own in headers.items()}
        is_head = is_head and not (figures or spots)
        yield Line(row.place, cells, spots)


def _in_cell(text: str, label: str, header: str, has_commas: bool) -> Iterator[Spot]:
    """A cell with more than a figure, like `7.3 m (24 ft)`."""
    for number, spot in enumerate(_in_text(text, has_commas)):
        if number or spot.label:
            yield spot._replace(wider=f"{header} {label} {spot.wider}")
        else:
            yield spot._replace(label=label, wider=header, after="", is_labelled=True, is_cell=True)


def _alone(text: str, column: int, texts: dict[int, str]) -> re.Match[str] | None:
    """A cell that is one figure, and not the number of its row."""
    is_count = column == min(texts) and re.fullmatch(r"\d\d?\.?", text)
    return None if is_count else _FIGURE.fullmatch(text)


def _unit(column: int, words: dict[int, str], header: str) -> str:
    """From the next cell, the header, the row's cell of units, or its label."""
    bare = {n: text.strip("()[] ") for n, text in words.items() if ONLY_UNIT.fullmatch(text)}
    found = [bare.get(column + 1, ""), *units_of(header)[:1], *bare.values()]
    found += re.findall(
        rf"(?i)(?:[(\[]|, |\bin )({UNIT})(?:[)\]]|$)", next(iter(words.values()), "")
    )
    return next(filter(None, (spelt_unit(own)[0] for own in found)), "")

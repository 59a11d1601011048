"""The few pages of a long PDF that are about exposure. Laying out a page takes far longer."""

import io
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import pypdfium2

from mpe_report.device.typed import Refusal, plain, quote
from mpe_report.reading import limits
from mpe_report.reading.exhibits.vocabulary import says
from mpe_report.reading.tables.grid import Grid
from mpe_report.reading.tables.sources.pdf import read_pdf

_ALL_UP_TO = 12
_FIGURES = re.compile(r"(?<![\w.])-?\d+[.,]\d+(?![\w.])")


class Pages(NamedTuple):
    grid: Grid
    texts: list[str]  # of every page
    read: list[int]  # the numbers of those that were laid out


def read_pages(path: Path, content: bytes) -> Pages:
    name = quote(path.name)
    try:
        with pypdfium2.PdfDocument(content) as pdf:
            if len(pdf) > limits.EXHIBIT_PAGES:
                raise Refusal(f"{name} has more than the limit of {limits.EXHIBIT_PAGES:,} pages")
            texts = [page.get_textpage().get_text_range() for page in pdf]
            chosen = _chosen(texts)
            if len(chosen) < len(texts):
                with pypdfium2.PdfDocument.new() as part:
                    part.import_pages(pdf, [number - 1 for number in chosen])
                    part.save(packed := io.BytesIO())
                content = packed.getvalue()
    except pypdfium2.PdfiumError:  # the table reader says whether it has a password, or is damaged
        return Pages(read_pdf(path, content, is_exhibit=True), [], [])
    return Pages(read_pdf(path, content, chosen, is_exhibit=True), texts, chosen)


def _chosen(pages: Sequence[str]) -> list[int]:
    """Those that may hold results, and the nearest others that speak of exposure."""
    if len(pages) <= _ALL_UP_TO:
        return list(range(1, len(pages) + 1))
    about, results = list[int](), list[int]()
    for number, text in enumerate(_without_furniture(pages), 1):
        # A table may go on without its header. Another test's has units of its own.
        goes_on = results[-1:] == [number - 1] and not says(pages[number - 1], "{other_test}")
        goes_on = goes_on and any(_FIGURES.findall(line)[1:] for line in text.splitlines()[:25])
        if says(text, "{exposure}"):
            (results if goes_on or says(text, "{power_unit}") else about).append(number)
        elif goes_on:
            results.append(number)
    about.sort(key=lambda number: min((abs(number - own) for own in results), default=0))
    first = next((number for number, text in enumerate(pages, 1) if text.strip()), 1)
    return sorted([*results, *about[:_ALL_UP_TO]]) or [first]


def _without_furniture(pages: Sequence[str]) -> list[str]:
    """A title that heads every page, like `RF Exposure and EMC Report`, says nothing of one."""
    lines = [[plain(line) for line in page.splitlines()] for page in pages]
    counts = Counter(
        shape
        for own in lines
        for shape in {re.sub(r"\d+", "", line) for line in own if not says(line, "{result_unit}")}
    )
    common = {line for line, count in counts.items() if count > len(pages) / 2 and len(line) > 12}
    kept = (
        [t for t in own if re.sub(r"\d+", "", t) not in common or _FIGURES.search(t)]
        for own in lines
    )
    return ["\n".join(own) for own in kept]

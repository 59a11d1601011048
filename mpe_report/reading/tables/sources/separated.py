"""A sheet from CSV or TSV."""

import csv
import io
import re
from pathlib import Path

from mpe_report.device.typed import Refusal, quote
from mpe_report.errors import Location
from mpe_report.reading import files, limits
from mpe_report.reading.intake import Intake
from mpe_report.reading.tables.grid import TOO_LARGE, Grid
from mpe_report.reading.tables.headers import heading_score, is_figure
from mpe_report.reading.tables.vocabulary import chinese_words

# What Excel saves CSV in, on Windows in Simplified and in Traditional Chinese.
_CHINESE = {"gb18030": "GBK", "cp950": "Big5"}


def _chinese_encoding(content: bytes) -> tuple[str, str] | None:
    """The one in which it has the most of the trade's words and signs, if it has any."""

    def score(encoding: str) -> int:
        try:
            text = content.decode(encoding)[:50_000]
        except UnicodeDecodeError:
            return 0
        return chinese_words(text) + len(re.findall("[±～（]", text))

    best = max(_CHINESE, key=score)
    return (best, _CHINESE[best]) if score(best) else None


def read_separated(path: Path, content: bytes, intake: Intake) -> Grid:
    if content.startswith(b"PK\x03\x04"):
        raise Refusal(f"{quote(path.name)} is a workbook: rename it to end in `.xlsx`")
    text = files.decode(content, path, intake, _chinese_encoding).rstrip("\n")
    # Excel's own hint at the separator; its line still counts as a row.
    text = re.sub(r'^"?sep=."?(?=\n)', "", text)
    lines = text.split("\n", limits.TABLE_ROWS)
    if len(lines) > limits.TABLE_ROWS:
        if lines.pop().strip("\n\t ,;"):
            raise Refusal(TOO_LARGE, Location(str(path)))
        text = "\n".join(lines)

    def score(separator: str) -> tuple[int, int]:
        """Without any header that we know, the separator that is on the most lines."""
        heading = max(heading_score(line[:5000].split(separator)) for line in lines[:60])
        parted = [line for line in lines if separator in line]
        # In a single column, a comma that only figures have is a decimal mark.
        is_used = not all(map(is_figure, parted)) or len(parted) == len(lines)
        return (heading, 0) if heading > 1 else (0, len(parted) * is_used)

    separator = max("\t;,", key=score)
    width = max(line.count(separator) for line in lines) + 1
    if width > limits.TABLE_COLUMNS:
        raise Refusal(TOO_LARGE, Location(str(path)))
    grid = Grid(path, decimal_mark="," if separator == ";" else None)
    for row, fields in enumerate(_parse(text, separator, path), 1):
        if cells := {c: cell.strip() for c, cell in enumerate(fields, 1) if cell.strip()}:
            grid.rows[row] = cells
            if separator == ",":
                grid.field_counts[row] = len(fields)
    return grid


def _parse(text: str, separator: str, path: Path) -> list[list[str]]:
    import pandas

    # pandas passes over a line whose quotes are unbalanced, and a row must never be lost.
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    widths: list[int] = []
    try:
        widths.extend(map(len, reader))
    except csv.Error:
        message = "a quotation mark in this row is not closed where its cell ends"
        raise Refusal(message, Location(str(path), len(widths) + 1)) from None
    if not any(widths):
        return []
    if max(widths) > limits.TABLE_COLUMNS:
        raise Refusal(TOO_LARGE, Location(str(path)))
    frame = pandas.read_csv(
        io.StringIO(text),
        sep=separator,
        names=range(max(widths)),
        dtype=str,
        na_filter=False,
        skip_blank_lines=False,
        skipinitialspace=True,
    )
    return [row[:width] for row, width in zip(frame.to_numpy().tolist(), widths, strict=False)]

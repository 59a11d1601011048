"""Sentences and tables that fit the terminal."""

import os
import re
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import zip_longest

COLUMNS = 100  # what a table of results needs, and takes where the output goes to a file
_NARROWEST = 30
_NARROWEST_CELL = 12
_UNBROKEN = re.compile(r"`[^`]{1,40}`|(?<=\d) (?=[A-Za-z])")  # a key to type; a figure's unit
_NBSP, _FILLER = "\u00a0", "\0"
Cells = Sequence[str | None]


def _room() -> int:
    # A Windows console breaks a line that fills its last column.
    return max(shutil.get_terminal_size((COLUMNS, 0)).columns, _NARROWEST) - 1


def _spread(text: str) -> str:
    """With a filler after each letter that takes two columns, so that its length is its width."""
    if text.isascii():
        return text
    return "".join(c + _FILLER * (unicodedata.east_asian_width(c) in "WF") for c in text)


def _wrap(text: str, width: int, indent: str = "", more: str = "", cut: bool = False) -> list[str]:
    """Lines with their fillers. A word is broken only with `cut`, or if it is Chinese."""
    text = _spread(text)
    is_wide = _FILLER in text
    lines = textwrap.wrap(
        text,
        width - is_wide,
        initial_indent=indent,
        subsequent_indent=indent + more,
        break_long_words=cut or is_wide,
        break_on_hyphens=cut,
    )
    return [_spread(line.replace(_FILLER, "")) for line in lines]


def _plain(line: str) -> str:
    return line.replace(_FILLER, "").replace(_NBSP, " ").replace("−", "-").rstrip()


def fitted(text: str, indent: int = 0) -> str:
    bound = _UNBROKEN.sub(lambda own: own[0].replace(" ", _NBSP), text)
    paragraphs = (_wrap(own, _room(), " " * indent, "  ") for own in bound.split("\n"))
    return "\n".join(_plain(line) for lines in paragraphs for line in lines or [""])


def say(text: str, indent: int = 0) -> None:
    """Wrapped for a terminal. In a file or a pipe it stays one line, which can be searched."""
    has_width = sys.stdout.isatty() or os.environ.get("COLUMNS")
    print(fitted(text, indent) if has_width else " " * indent + text)


def print_table(
    head: Sequence[str],
    rows: Sequence[Cells],
    words: Iterable[int] = (),
    *,
    paths: Iterable[int] = (),
    titles: Sequence[str] = (),
) -> None:
    """Columns of `words` are set left and may wrap; `paths` never wrap; figures are set right.

    Empty columns are left out. A head may have several lines. `titles`, one for each row, stand
    over their rows.
    """
    wrapping, whole = ({column % len(head) for column in own} for own in (words, paths))
    columns = [n for n in range(len(head)) if any(row[n] for row in rows)]
    heads = zip_longest(*(head[n].split("\n")[::-1] for n in columns), fillvalue="")
    body = [[_spread(row[n] or "-") for n in columns] for row in rows]
    lines = [*reversed(list(heads)), *body]
    titles = [""] * (len(lines) - len(body)) + list(titles)
    is_left = [n in wrapping | whole for n in columns]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    gaps = [2 + 2 * any(titles), *[2] * (len(columns) - 1)]
    # Figures that are narrower than their head can best spare a gap.
    slack = {i: widths[i] - max(len(row[i]) for row in body) for i in range(1, len(columns))}
    closing = sorted((i for i in slack if not is_left[i]), key=lambda i: -slack[i])
    _squeeze(widths, gaps, closing, [i for i, n in enumerate(columns) if n in wrapping])
    last_title = ""
    for line, title in zip_longest(lines, titles, fillvalue=""):
        if title != last_title:
            say(last_title := str(title), 2)
        cells = [
            _wrap(_plain(text), width, more=" ", cut=True) if len(text) > width else [text]
            for text, width in zip(line, widths, strict=True)
        ]
        for parts in zip_longest(*cells, fillvalue=""):
            places = zip(parts, widths, gaps, is_left, strict=True)
            spaced = (" " * g + (t.ljust(w) if left else t.rjust(w)) for t, w, g, left in places)
            print(_plain("".join(spaced)))


def _squeeze(widths: list[int], gaps: list[int], closing: list[int], wrapping: list[int]) -> None:
    """Figures move closer together first. Then the widest column of words gives way."""
    room = max(_room(), COLUMNS - 1)
    for column in closing:
        gaps[column] -= sum(widths) + sum(gaps) > room
    while wrapping and sum(widths) + sum(gaps) > room:
        widest = max(wrapping, key=widths.__getitem__)
        if widths[widest] <= _NARROWEST_CELL:
            return
        widths[widest] -= 1

"""What a person sees in formatted text."""

import re
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

SHIFTS = {"superscript": 1, "subscript": -1}
# The Symbol font's letters, which files store as private characters.
_SYMBOLS = str.maketrans(
    "\uf0b1\uf0b4\uf06d\uf02d\uf02b\uf0a3\uf0b3\uf070\uf07e\uf020", "±×µ-+≤≥π~ "
)


class Run(NamedTuple):
    text: str
    shift: int = 0  # as in SHIFTS
    is_struck: bool = False  # or deleted, or hidden


class Seen(NamedTuple):
    text: str
    has_struck: bool = False


def seen(runs: Iterable[Run]) -> Seen:
    """A raised mark points at a footnote, unless it is an exponent or a tolerance.

    >>> [seen([Run(a), Run(b, 1)]).text for a, b in (("20", "1"), ("mW/cm", "2"), ("20", "+1"))]
    ['20', 'mW/cm2', '20 +1']
    """
    text, has_struck = "", False
    for (shift, is_struck), alike in groupby(runs, lambda run: run[1:]):
        part = "".join(run.text for run in alike).translate(_SYMBOLS)
        if is_struck:
            has_struck = has_struck or bool(part.strip())
            text += " "
        elif shift > 0 and re.search(r"(?:^|[x×*·] ?)10$", text) and _is_exponent(text, part):
            text += f"^{part}"
        elif shift and re.match(r"\s*[+±−–-] ?\d", part):
            text += f" {part}"
        elif shift <= 0 or (part == "2" and re.search(r"/c?m$", text)):
            text += part
        elif not text.strip():  # it starts its own footnote
            text += f"({part.strip(' ().')}) "
        elif re.search(r"(?i)\d ?(db|%)|(?!note)\b[a-z]{3}", part):  # too long for a mark
            text += f" {part}"
        else:
            text += " "
    lines = (line.strip() for line in text.strip().splitlines())
    return Seen("\n".join(filter(None, lines)), has_struck)


def _is_exponent(before: str, raised: str) -> bool:
    """A 10 on its own is more often a figure with a footnote."""
    return len(before) > 2 and bool(re.fullmatch(r"[+−–-]?\d+", raised))

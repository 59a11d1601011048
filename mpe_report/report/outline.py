"""The numbers of sections, tables and figures, and the list of contents."""

from collections import Counter
from typing import NamedTuple


class Heading(NamedTuple):
    number: str
    text: str
    tag: str
    anchor: str


class Numbering:
    def __init__(self, prefix: str | None) -> None:
        self._prefix = prefix
        self._sections: list[int] = []
        self._counts: Counter[str] = Counter()
        self.contents: list[Heading] = []  # the top-level headings so far

    def section(self, depth: int) -> str:
        *parents, own = [*self._sections, *[0] * depth][:depth]
        self._sections = [*parents, own + 1]
        return ".".join(map(str, filter(None, [self._prefix, *self._sections])))

    def heading(self, depth: int, text: str) -> Heading:
        number = self.section(depth)
        anchor = "_".join(map(str, ["section", *self._sections]))
        heading = Heading(number, text, f"h{depth + 1}", anchor)  # the title is the only `h1`
        self.contents += [heading] * (depth == 1)
        return heading

    def next(self, kind: str) -> str:
        self._counts[kind] += 1
        return "-".join(map(str, filter(None, [self._prefix, self._counts[kind]])))

    def once(self, name: str) -> bool:
        """True the first time, for what is said only once."""
        self._counts[name] += 1
        return self._counts[name] == 1

"""The numbers of sections, tables and figures."""

from collections import Counter


class Numbering:
    def __init__(self, prefix: str | None) -> None:
        self._prefix = prefix
        self._sections: list[int] = []
        self._counts: Counter[str] = Counter()

    def section(self, depth: int) -> str:
        *parents, own = [*self._sections, *[0] * depth][:depth]
        self._sections = [*parents, own + 1]
        return ".".join(map(str, filter(None, [self._prefix, *self._sections])))

    def tag(self, depth: int) -> str:
        """The title is the only `h1`."""
        return f"h{depth + 1}"

    def next(self, kind: str) -> str:
        self._counts[kind] += 1
        return "-".join(map(str, filter(None, [self._prefix, self._counts[kind]])))

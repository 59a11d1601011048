"""A page's characters as lines, and as the text that a person sees."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from mpe_report.reading.tables.sources.seen import Run, Seen, seen

Shape = dict[str, Any]  # as pdfplumber gives it
# In font sizes: a gap between words, and one between columns.
_SPACE, _GUTTER = 0.15, 0.9
_SMALLER, _SHIFTED, _MOST_SHIFTED = 0.86, 0.12, 0.65


class Phrase(NamedTuple):
    left: float
    right: float
    content: Seen


class Line(NamedTuple):
    top: float
    size: float
    phrases: list[Phrase]

    @property
    def content(self) -> Seen:
        return joined((phrase.content for phrase in self.phrases), " ")


def joined(contents: Iterable[Seen], by: str) -> Seen:
    parts = list(contents)
    return Seen(by.join(p.text for p in parts if p.text), any(p.has_struck for p in parts))


def middle(shape: Shape) -> tuple[float, float]:
    return (shape["x0"] + shape["x1"]) / 2, (shape["top"] + shape["bottom"]) / 2


def lines_of(chars: Sequence[Shape]) -> list[Line]:
    """A raised mark belongs to the line of the larger characters beside it."""
    groups: list[list[Shape]] = []
    for char in sorted(_with_small_marks(chars), key=lambda char: -round(char["size"])):
        line = next((group for group in reversed(groups) if _holds(group[0], char)), None)
        if line:
            line.append(char)
        else:
            groups.append([char])
    groups.sort(key=lambda group: group[0]["top"])
    lines = (Line(g[0]["top"], g[0]["size"], list(_phrases(g))) for g in groups)
    return [line for line in lines if line.phrases]


def _with_small_marks(chars: Sequence[Shape]) -> Iterator[Shape]:
    """What is raised above the start of its word is a mark, even in type of the same size."""
    for before, char in zip([None, *chars], chars, strict=False):
        is_joined = before and abs(char["x0"] - before["x1"]) < char["size"] * _SPACE
        if not (before and is_joined and before["text"].strip()):
            first = char
        rise, most = char["matrix"][5] - first["matrix"][5], first["size"]
        is_mark = char["upright"] and _SHIFTED * most < rise <= _MOST_SHIFTED * most
        yield char | {"size": min(char["size"], most * 0.7)} if is_mark else char


def _holds(first: Shape, char: Shape) -> bool:
    reach = _MOST_SHIFTED if char["size"] < first["size"] * _SMALLER else 0.35
    return bool(abs(first["matrix"][5] - char["matrix"][5]) <= first["size"] * reach)


def _phrases(chars: list[Shape]) -> Iterator[Phrase]:
    size = chars[0]["size"]
    parts: list[list[Shape]] = []
    for char in sorted((c for c in chars if c["text"].strip()), key=lambda char: char["x0"]):
        if not parts or char["x0"] - parts[-1][-1]["x1"] > size * _GUTTER:
            parts.append([])
        parts[-1].append(char)
    for part in parts:
        yield Phrase(part[0]["x0"], part[-1]["x1"], seen(_runs(part)))


def _runs(chars: list[Shape]) -> Iterator[Run]:
    largest = max(chars, key=lambda char: char["size"])
    size, base = largest["size"], largest["matrix"][5]
    for before, char in zip([None, *chars], chars, strict=False):
        rise = (char["matrix"][5] - base) / size if char["size"] < size * _SMALLER else 0
        shift = (rise > _SHIFTED) - (rise < -_SHIFTED)
        if before and abs(char["x0"] - before["x0"]) < 0.5 and char["text"] == before["text"]:
            continue  # printed twice, to look bold
        space = " " * bool(before and char["x0"] - before["x1"] > size * _SPACE)
        yield Run(space + char["text"], shift, char.get("is_struck", False))


def text_of(chars: Sequence[Shape]) -> Seen:
    """Of one cell, whose text may be turned on its side."""
    if chars and not any(char["upright"] for char in chars):
        return Seen(" ".join("".join(char["text"] for char in chars).split()))
    return joined((line.content for line in lines_of(chars)), "\n")

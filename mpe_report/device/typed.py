"""Text as the user typed it, and the ways in which it is matched and refused."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Self, TypeVar

from mpe_report.errors import Location, Notice

T = TypeVar("T")


@dataclass
class Style:
    """What one file shares: its decimal mark, where it shows one, and the warnings it earns."""

    decimal_mark: str | None = None
    notices: list[Notice] = field(default_factory=list)


class Typed(str):
    """A value that knows where it stands."""

    at: Location
    style: Style

    def __new__(cls, text: str, at: Location, style: Style) -> Self:
        self = super().__new__(cls, text)
        self.at, self.style = at, style
        return self

    def respelt(self, text: str) -> "Typed":
        return Typed(text, self.at, self.style)


class Refusal(ValueError):
    """Why a value cannot be read. `parts` places each reason, where the value has several."""

    def __init__(self, message: str, at: Location | None = None) -> None:
        super().__init__(message)
        self.parts = [(message, at)]

    @classmethod
    def of(cls, parts: Sequence[tuple[str, Location | None]]) -> Self:
        refusal = cls(parts[0][0])
        refusal.parts = list(parts)
        return refusal


def each(read: Callable[[Any], T], nodes: Iterable[Any]) -> tuple[T, ...]:
    """Read every item, and refuse all the bad ones at once."""
    values: list[T] = []
    parts: list[tuple[str, Location | None]] = []
    for node in nodes:
        try:
            values.append(read(node))
        except Refusal as refusal:
            parts += [(why, at or getattr(node, "at", None)) for why, at in refusal.parts]
    if parts:
        raise Refusal.of(parts)
    return tuple(values)


def respelt(text: str, spelling: str) -> str:
    return text.respelt(spelling) if isinstance(text, Typed) else spelling


def warn(text: str, code: str, message: str) -> None:
    if isinstance(text, Typed):
        text.style.notices.append(Notice(code, message, text.at))


def quote(text: object) -> str:
    """A user's text, fit for one line of a message."""
    shown = "".join(c if c.isprintable() else " " for c in str(text)[:200])
    return f"`{shown[:57]}...`" if len(shown) > 60 else f"`{shown}`"


def listed(names: Iterable[object], last: str = "or") -> str:
    *others, final = map(quote, names)
    return f"{', '.join(others)} {last} {final}" if others else final


def some_of(texts: Sequence[str], most: int = 3) -> str:
    """
    >>> some_of("ab"), some_of("abcde")
    ('a; b', 'a; b; c and 2 more')
    """
    more = len(texts) - most
    return "; ".join(texts[:most]) + f" and {more} more" * (more > 0)


_PLAIN: dict[int, str | None] = {
    **dict.fromkeys(map(ord, "−‐‑‒–—―﹘﹣－⁃➖ー"), "-"),
    **dict.fromkeys(map(ord, "∼〜～˜⁓〰"), "~"),
    **dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad“”„"), None),
    **dict.fromkeys(map(ord, "µμΜ"), "u"),
    **dict.fromkeys(map(ord, "⁄∕"), "/"),
    ord("’"): "'",
}


def plain(text: str) -> str:
    """Typographic and full-width characters as their ASCII kin, and single spaces."""
    if not text.isascii():
        # A raised digit is a footnote or an exponent; folded, 2¹ would become 21.
        text = re.sub(r"^([\d.,]+ ?)[”″]$", r'\1"', text)
        text = re.sub(r"(?<=[\d.,])(?=[⁰¹²³⁴-⁹⁺⁻₀-₉¼-¾⅐-⅞①-⑳])", "^", text.translate(_PLAIN))
        text = unicodedata.normalize("NFKC", text).translate(_PLAIN)
    return " ".join(text.split())


@lru_cache(maxsize=1024)
def _squash(text: str) -> str:
    return re.sub(r"[\s_-]+", "", plain(text).casefold())


def squash(text: str) -> str:
    """The form in which names are compared: no case, spaces, hyphens or underscores."""
    return _squash(str(text))


def nearest(text: str, names: Iterable[str]) -> str | None:
    """The name that was most likely meant."""
    by_form = {squash(name): name for name in names}
    typed = squash(text[:100])
    close = difflib.get_close_matches(typed, by_form, 1, 0.75)
    inside = [form for form in by_form if len(form) > 2 and form in typed]
    inside.sort(key=lambda form: (not typed.endswith(form), -len(form)))
    ending = [form for form in inside if typed.endswith(form)] if " " in text or "_" in text else []
    loose = ending or close or inside or difflib.get_close_matches(typed, by_form, 1, 0.6)
    return by_form[loose[0]] if loose else None


def advice(text: str, names: Iterable[str]) -> str:
    names = list(names)
    meant = nearest(text, names)
    return f"did you mean {quote(meant)}?" if meant else f"use {listed(names[:30])}"

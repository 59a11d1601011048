"""Filters that turn text into markup. Whatever they are given is escaped first."""

import re
from collections.abc import Callable, Iterable
from datetime import date
from itertools import zip_longest
from typing import Any, TypeVar

from markupsafe import Markup, escape

from mpe_report.device.dates import MONTHS
from mpe_report.report.numbers import NBSP
from mpe_report.rules.spectrum import Law

Text = TypeVar("Text", bound=str)
_UNIT = r"(?:[mk]?W|[MG]Hz|dB[mid]?|dBµV|[cm]?m|[VA]/m|Ω|minutes|\{\{ [\w.]*unit \}\})(?![\w-])"
_GAPS = re.compile(
    rf"(?:(?<=\d)|(?<=\}}\}})) (?={_UNIT})"
    r"|(?<=47) (?=CFR)|(?:(?<=§)|(?<=Issue)|(?<=EN)|(?<=KDB)|(?<=NZS)) (?=\d)|(?<=BS) (?=EN)"
)
_FRACTION = '<span class="frac"><span class="upper">{}</span><span class="lower">{}</span></span>'
_BRACKETS = re.compile(r"(√?)\[([^\[\]]*)\]")


def bind_units(text: Text) -> Text:
    """With a no-break space between each figure and its unit, in a sentence or a template."""
    return text and type(text)(_GAPS.sub(NBSP, text))


def typeset(source: str) -> Markup:
    """A formula: `$P$` is a variable, `[a | b]` a fraction and `√[a]` a root.

    >>> print(typeset("$S$ = [1 | 2]").striptags())
    S = 12
    """

    def bracket(match: re.Match[str]) -> str:
        if match[1]:
            return f'<span class="root">√<span class="radicand">{match[2]}</span></span>'
        upper, _, lower = match[2].partition(" | ")
        return _FRACTION.format(upper, lower)

    text = re.sub(r"\$([^$]+)\$", r"<i>\1</i>", re.sub(r"[ \n]+", " ", escape(source)).strip())
    count = 1
    while count:
        text, count = _BRACKETS.subn(bracket, text)
    return Markup(text)


def law(cell: Law | None, frequency: str | None = None) -> Markup | None:
    """A cell of a limit table, with `f` as a variable or as this figure."""
    if cell is None:
        return None
    text = re.sub(r"\^([\d.]+)", r"<sup>\1</sup>", cell.text)
    if frequency is None:
        return Markup(text.replace(" ", NBSP).replace("f", "<i>f</i>"))
    return Markup(text.replace(" ", " × ").replace("f", escape(frequency.lstrip(f"<{NBSP}"))))


def series(items: Iterable[str], last: str = "and", then: str = "") -> Markup:
    """
    >>> print(series(["a", "b", "c"]))
    a, b and c
    """
    texts = [escape(item) for item in (*items, then) if item]
    joint = "; " if any("," in text for text in texts) else ", "
    return Markup(f" {last} ").join(filter(None, [Markup(joint).join(texts[:-1]), *texts[-1:]]))


def joined(items: Iterable[Any], joint: str) -> Markup | str:
    """Those that are not empty."""
    texts = list(filter(None, items))
    return (escape(joint) if any(isinstance(t, Markup) for t in texts) else joint).join(texts)


def in_pairs(facts: Iterable[tuple[str, Any]]) -> list[tuple[tuple[str, Any], ...]]:
    """The labelled values that are not empty, two to a row."""
    filled = [fact for fact in facts if fact[1]]
    return list(zip_longest(filled[::2], filled[1::2], fillvalue=("", "")))


def cited(citations: Iterable[str]) -> Markup:
    """Standards in a series, each kept on one line."""
    return bind_units(series(citations))


def css_string(text: str) -> Markup:
    """Text that can end neither its string nor its style element."""
    coded = (c if c.isalnum() or c in " .,-" else f"\\{ord(c):06x} " for c in str(text))
    return Markup(f'"{"".join(coded)}"')


def lines(text: str) -> Markup:
    return Markup("<br>").join(text.splitlines())


def quoted(text: str) -> str:
    """With the quotation marks of a page in place of a message's.

    >>> quoted("beside `gain`")
    'beside “gain”'
    """
    return re.sub("`([^`]*)`", r"“\1”", text)


def message(text: str) -> str:
    """A message of ours, as a page prints it."""
    return bind_units(quoted(text))


def sentence(text: str) -> str:
    return upper_first(quoted(text))


def long_date(day: date | None) -> str | None:
    return f"{day.day}{NBSP}{MONTHS[day.month - 1]} {day.year}" if day else None


def french(text: str) -> str:
    """A figure of ours, with a decimal comma."""
    return text and text.replace(",", NBSP).replace(".", ",")


def short(text: str, most: int = 80) -> str:
    """Cut to what a margin or a figure holds."""
    return text if len(text) <= most else text[: most - 1] + "…"


def upper_first(text: str) -> str:
    return text[:1].upper() + text[1:]


FILTERS: dict[str, Callable[..., Any]] = {
    show.__name__: show
    for show in (
        bind_units,
        typeset,
        law,
        series,
        cited,
        short,
        french,
        joined,
        in_pairs,
        sentence,
        message,
        css_string,
        lines,
        long_date,
        upper_first,
    )
}

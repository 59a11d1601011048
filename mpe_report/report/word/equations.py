"""A typeset formula as a Word equation, which stays editable."""

import re
from collections.abc import Iterable
from typing import Any

from docx.oxml.ns import qn
from lxml.html import HtmlElement

from mpe_report.report.word.markup import contents, node

_SCRIPTS = {"sup": ("m:sSup", "m:sup"), "sub": ("m:sSub", "m:sub")}
# What a script attaches to: the last number, word or sign before it.
_BASE = re.compile(r"[\w.]+$|.$")


def equation(formula: HtmlElement) -> Any:
    return node("m:oMathPara", node("m:oMath", *_math(formula)))


def _run(text: str, italic: bool = False) -> Any:
    letters = node("m:t")
    letters.text = text
    letters.set(qn("xml:space"), "preserve")
    font = node("w:rPr", node("w:rFonts", ascii="Cambria Math", hAnsi="Cambria Math"))
    return node("m:r", *([] if italic else [node("m:rPr", node("m:nor"))]), font, letters)


def _built(items: Iterable[Any]) -> list[Any]:
    built: list[Any] = []
    text = ""
    for item in [*items, None]:
        if isinstance(item, str):
            text += item
            continue
        built += [_run(text)] * bool(text) + [item] * (item is not None)
        text = ""
    return built


def _math(element: HtmlElement) -> list[Any]:
    items: list[Any] = []  # text, and finished elements
    opened: list[int] = []
    for piece in contents(element):
        if isinstance(piece, str):
            for text in filter(None, re.split(r"([()])", piece)):
                if text == ")" and opened:
                    start = opened.pop()
                    items[start:] = [node("m:d", node("m:e", *_built(items[start + 1 :])))]
                else:
                    opened += [len(items)] * (text == "(")
                    items.append(text)
        elif piece.tag in _SCRIPTS:
            whole, script = _SCRIPTS[str(piece.tag)]
            base = node("m:e", *_built(_take_base(items)))
            items.append(node(whole, base, node(script, *_math(piece))))
        else:
            items += _structure(piece)
    return _built(items)


def _take_base(items: list[Any]) -> list[Any]:
    if not items:
        return []
    last = items.pop()
    if isinstance(last, str) and (match := _BASE.search(last)):
        items.append(last[: match.start()])
        return [match[0]]
    return [last]


def _centred(element: HtmlElement) -> list[Any]:
    """LibreOffice sets a part flush left if it starts with text, so its number goes as maths."""
    number = re.match(r"\d+(\.\d+)?(?= |π|$)", element.text or "")
    if not number:
        return _math(element)
    element.text = (element.text or "")[number.end() :]
    return [_run(number[0], italic=True), *_math(element)]


def _structure(element: HtmlElement) -> list[Any]:
    if element.tag == "i":
        return [_run(element.text_content(), italic=True)]
    if "frac" in element.classes:
        upper, lower = element
        return [node("m:f", node("m:num", *_centred(upper)), node("m:den", *_centred(lower)))]
    if "root" in element.classes:
        square = node("m:radPr", node("m:degHide", val=1))
        return [node("m:rad", square, node("m:deg"), node("m:e", *_math(element[0])))]
    return _math(element)

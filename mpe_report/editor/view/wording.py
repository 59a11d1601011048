"""The reader's messages speak of lines in a file. Here they speak of fields and buttons."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup, escape

from mpe_report.editor.declared import choice_label, label_of
from mpe_report.editor.edits.tables import keys_in
from mpe_report.editor.shapes import Shape, as_text
from mpe_report.editor.yaml_text.tree import Value
from mpe_report.reading.tables.naming import is_ignoring
from mpe_report.report.typesetting import upper_first

_REWORDED = {
    r"^`\w+`: ": "",
    r"^[^:]* needs `\w+`: add ": "fill in ",
    r".* has no power: add .*": "fill in the power. For an EIRP, an ERP or a measured field, add "
    "its column",
    r".* has no band: add `band`, with its range": "fill in the band, or its range in MHz",
    r"the rule `\S+` needs the radiated power: add `gain` or `antenna`": "fill in the antenna's "
    "gain, or name an antenna",
    r"^`radios` (holds each radio by its name|is missing).*": "add a radio, or drop a tune-up "
    "document",
    r"^`device` is missing.*": "fill in the product's name",
    r"^`evaluation` is missing.*": "fill in the distance",
    r"^a group has two or more radios in brackets.*": "tick two or more radios, or remove the "
    "group",
    r"; list the groups under `simultaneous`.*": ", until you choose under Transmit together",
    r"its hex code in quotes, .*": "its hex code, like `#1d3a5f`",
    r"write the worst-case figure, and [^.]*(?=\. )": "correct the document, "
    "and drop it on the radio again",
    r"is not recognized and is ignored\. If it": "is not used. Choose its meaning in the menu "
    "above it or, if it",
    r"^`columns` ignores": "you left out",
    r"^`columns` reads (column .*) as (`[^`]*`, but its header)": r"you set \1 to \2",
    r"To read it, remove that entry": "To read it, choose its meaning in the menu above it",
    r"Add them as a radio.* or, if they do not apply,": "If they do not apply,",
    r"(no column holds the power\. If one does,) write .*": r"\1 choose its meaning in the "
    "menu above it",
    r"the value is missing: fill it in or remove the key": "fill in this field",
    r"To say what each column holds, write .*": "Choose the meaning of each column in the menu "
    "above it",
    r"if a column names it, write `[^`]*`( beside `file`)?": "if a column names it, choose Radio "
    "in the menu above that column",
}
_ADVICE = re.compile(r"\bwrite (`[^`]+`(?: or `[^`]+`)*)(?: beside `file`)?")


class Words(NamedTuple):
    text: str
    advice: str = ""  # the line that a button with this text writes beside `file`


def reworded(message: str) -> str:
    for pattern, words in _REWORDED.items():
        message = re.sub(pattern, words, message, count=1)
    return message


def sentence(text: str) -> str:
    return upper_first(text) + "." * (not text.removesuffix("`").endswith((".", "?", "。")))


def with_buttons(message: str) -> Iterator[Words]:
    start = 0
    for match in _ADVICE.finditer(message):
        lines = re.findall("`([^`]+)`", match[1])
        if all(map(keys_in, lines)):
            yield Words(message[start : match.start()])
            for number, line in enumerate(lines):
                yield from [Words(" or ")] * bool(number)
                yield Words(", ".join(map(_action, keys_in(line).items())), line)
            start = match.end()
    yield Words(message[start:].removeprefix("." * (message[start:] == ".")))


def _action(entry: tuple[str, Value]) -> str:
    key, value = entry
    if isinstance(value, dict):
        return ", ".join(
            f"ignore column {name}" if is_ignoring(str(own)) else f"read column {name} as {own}"
            for name, own in value.items()
        )
    text = as_text(value, Shape.SEVERAL)
    if key == "unread_figures" and text == "ignore":
        return "mark the notes as read"
    verbs = {"skip": "leave out", "sheet": "read sheet", "technology": "read only"}
    return (
        f"{verbs[key]} {text}"
        if key in verbs
        else f"set “{label_of(key)}” to {choice_label(key, text)}"
    )


def prose(text: str) -> Markup:
    """With what stands in backticks set apart."""
    text = re.sub(r"(?<=[.。]`)\.(?= |$)", "", text)  # a quoted sentence has its own full stop
    return Markup(re.sub("`([^`]*)`", r"<code>\1</code>", str(escape(text))))

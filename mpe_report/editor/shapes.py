"""A key's value as the one text of a field, and back. Quantities stay as they were typed."""

import contextlib
import re
from enum import StrEnum

from mpe_report.device.typed import Refusal
from mpe_report.editor.yaml_text.spelling import inline
from mpe_report.editor.yaml_text.tree import Value, parse


class Shape(StrEnum):
    TEXT = "text"
    LINES = "lines"  # an item on each line
    SEVERAL = "several"  # 20 dBm; 19 dBm
    PAIRS = "pairs"  # the same, or 699-960 MHz: 1 dBi; 1710-2200 MHz: 2 dBi
    ANTENNAS = "antennas"  # main + aux, or whip or yagi
    ANY = "any"  # of a key that no declaration describes


def as_text(value: Value, shape: Shape) -> str:
    """In YAML's brackets, where the plain form would be read as something else."""
    plain = _joined(value, shape)
    if shape == Shape.LINES or isinstance(value, str):
        return plain
    return plain if value in ((read := from_text(plain, shape)), [read]) else inline(value)


def _joined(value: Value, shape: Shape) -> str:
    if isinstance(value, str):
        return value
    if shape == Shape.ANTENNAS:
        choices = next(iter(value.values()), "") if isinstance(value, dict) else [value]
        chains = (own if isinstance(own, list) else [own] for own in choices)
        return " or ".join(" + ".join(map(str, own)) for own in chains)
    if isinstance(value, dict):
        return "; ".join(f"{key}: {_joined(own, shape)}" for key, own in value.items())
    return ("\n" if shape == Shape.LINES else "; ").join(_joined(own, shape) for own in value)


def from_text(text: str, shape: Shape) -> Value | None:
    """None for an empty field.

    >>> from_text("a + b or c", Shape.ANTENNAS), from_text("900 MHz: 1 dBi;", Shape.PAIRS)
    ({'any_of': [['a', 'b'], 'c']}, {'900 MHz': '1 dBi'})
    """
    if not (text := text.strip()) or shape == Shape.TEXT:
        return text or None
    if shape != Shape.LINES and text[0] in "[{":
        return _in_brackets(text)
    if shape == Shape.ANTENNAS:
        choices = [_one_or_list(own.split(" + ")) for own in re.split(r"(?i) or ", text)]
        return {"any_of": choices} if choices[1:] else choices[0]
    if shape == Shape.ANY:
        return text
    parts = [
        own for own in re.split("\n" if shape == Shape.LINES else "[;；]", text) if own.strip()
    ]
    pairs = [re.split("[:：]", own, maxsplit=1) for own in parts]
    if shape == Shape.PAIRS and pairs and all(len(pair) == 2 for pair in pairs):
        found: dict[str, Value] = {key.strip(): own.strip() for key, own in pairs}
        return found if len(found) == len(pairs) else text  # neither of two for one key is lost
    return _one_or_list(parts) or text


def _in_brackets(text: str) -> Value:
    """It stays text, for the reader to refuse, where YAML would cut a figure or drop a part."""
    with contextlib.suppress(Refusal):
        value = parse(f"value: {text}").root.members[0].node.value
        if not re.search(r"\d,\d", re.sub('".*?"', "", text)) and _bare(inline(value)) == _bare(
            text
        ):
            return value
    return text


def _bare(text: str) -> str:
    return re.sub(r"[\s\"']", "", text)


def _one_or_list(texts: list[str]) -> Value:
    return texts[0].strip() if len(texts) == 1 else [text.strip() for text in texts]

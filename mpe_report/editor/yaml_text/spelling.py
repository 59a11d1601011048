"""Values as YAML, laid out as a person would type them."""

import json
import re

from mpe_report.editor.yaml_text.tree import Value
from mpe_report.reading.yaml_tree import NULLS

_INDENT = "  "
_PLAIN = re.compile(r"""(?:[^-\s?:,\[\]{}#&*!|>'"%@`]|-(?=[^\s-]))(?:(?!:\s|\s#).)*(?<![\s:])""")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")
# A mapping with this many keys above it, such as a mode's, stands on one line.
_ONE_LINE_DEPTH = 3


class Alias(str):
    """Written as it is: `*name`."""


def inline(value: Value, in_brackets: bool = False) -> str:
    """
    >>> inline({"power": "17,5 dBm", "gain": ["-2 dBi", "#1"]})
    '{power: "17,5 dBm", gain: [-2 dBi, "#1"]}'
    """
    if isinstance(value, dict):
        entries = (f"{inline(key, True)}: {inline(own, True)}" for key, own in value.items())
        return f"{{{', '.join(entries)}}}"
    if isinstance(value, list):
        return f"[{', '.join(inline(item, True) for item in value)}]"
    is_plain = _PLAIN.fullmatch(value) and not _UNPRINTABLE.search(value) and value not in NULLS
    if isinstance(value, Alias) or (
        is_plain and not (in_brackets and re.search(r"[,\[\]{}?:]", value))
    ):
        return str(value)
    quoted = json.dumps(value, ensure_ascii=False)
    return _UNPRINTABLE.sub(lambda odd: f"\\u{ord(odd[0]):04x}", quoted)


def fits_a_line(value: Value, depth: int) -> bool:
    if isinstance(value, list):
        return all(isinstance(item, str) for item in value)
    return isinstance(value, str) or not value or depth >= _ONE_LINE_DEPTH


def lines_of(value: Value, depth: int) -> list[str]:
    """Of a mapping or a list, not yet indented."""
    if not isinstance(value, dict):
        return [f"- {inline(item)}" for item in value]
    lines = []
    for key, own in value.items():
        if fits_a_line(own, depth + 1):
            lines.append(f"{inline(key)}: {inline(own)}")
        else:
            lines += [f"{inline(key)}:", *(_INDENT + line for line in lines_of(own, depth + 1))]
    return lines

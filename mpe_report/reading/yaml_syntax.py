"""YAML's complaints, in the words of someone who is no programmer."""

import re
from collections.abc import Sequence

import yaml

from mpe_report.errors import Location
from mpe_report.reading import limits

# A pattern in the line at fault, and what to do about it.
_HINTS = (
    (r"^ *\t", "there is a tab in the indentation: indent with spaces only"),
    (r"^[^:#]*：", "the colon after the key is a full-width one: type `: `"),
    (r"^ *[–—•·] ", "a list item starts with a plain hyphen and a space: type `- `"),
    (r"^[ -]*[A-Za-z][\w -]*:[^\s/\\](?!.*: )", "put a space after the colon"),
    (r"^[ -]*[A-Za-z][\w -]*=[^:]*$", "write `key: value`, with a colon in place of `=`"),
    (r": +[>|] ?[^\s#+-]", "a value that starts with `>` or `|` needs quotes"),
    (r": +- ", "write a minus sign directly before its number, and a list on lines of its own"),
    (r": +[@%`*!&]", "a value that starts with a symbol needs quotes"),
    (r': +"[^"]*\\', "a backslash in double quotes is special: use `/`, or single quotes"),
    (r"^[^:#]*\w #[^:]*:", "`#` starts a comment: a name that contains it needs quotes"),
    (
        r"^[^{\[#]*: [^{\[#\"']*:( |$)",
        "a value that contains `: ` needs quotes; if it is a second key, start a new line",
    ),
)
TOO_DEEP = f"the nesting is deeper than the limit of {limits.DEPTH} levels"
_INDENTATION = (
    "the indentation is wrong here: start all keys of one block in the same column, "
    "and put a colon and a space after each"
)


def explain(error: yaml.YAMLError, file: str, lines: Sequence[str]) -> tuple[Location, str]:
    found, begun = getattr(error, "problem_mark", None), getattr(error, "context_mark", None)
    if not found:
        return Location(file), "this is not YAML: save the file as plain text"
    if "nesting" in (getattr(error, "problem", None) or ""):
        return Location(file, found.line + 1), TOO_DEEP
    if fence := next((n for n, line in enumerate(lines, 1) if line.startswith("```")), None):
        return Location(file, fence), "a line that starts with ``` is not YAML: delete each of them"
    context = getattr(error, "context", None) or ""
    suspects = [found.line, found.line - 1]
    if begun and "simple key" in context:
        suspects, found = [begun.line], begun
    elif begun and ("flow" in context or "quoted" in context):
        suspects = [begun.line]
    for number in (number for number in suspects if 0 <= number < len(lines)):
        for pattern, hint in _HINTS:
            if re.search(pattern, lines[number][:500]):
                return Location(file, number + 1, _indent(lines[number]) + 1), hint
    message = _INDENTATION
    if begun and "quoted" in context:
        found, message = begun, "this quotation mark is never closed"
    elif begun and "flow" in context:
        found, message = begun, "this bracket is not closed, or a comma is missing inside it"
    elif "simple key" in context:
        message = "this line has no colon: write `key: value`, or start a comment with `#`"
    return Location(file, min(found.line + 1, len(lines)), found.column + 1), message


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip(" "))

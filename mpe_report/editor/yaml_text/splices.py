"""The ways to change a file's text. Each result is parsed again, and must hold what was meant."""

import re
from collections.abc import Iterable, Sequence

from mpe_report.device.typed import Refusal
from mpe_report.editor.yaml_text.spelling import fits_a_line, inline, lines_of
from mpe_report.editor.yaml_text.tree import Member, Node, Value, parse

_BY_HAND = "Make this change on the YAML tab"
_COMMENT = re.compile(r"(?:(?<=\s)|^)#.*")


def replace(text: str, node: Node, value: Value) -> str:
    """A value, or a key."""
    parent, depth = node.parent, _depth(node)
    key = next((own.key for own in (parent and parent.entries) or () if own.node is node), None)
    is_new = node.is_block or not node.value
    if node.is_block and _COMMENT.search(text[node.end : _line_end(text, node.end)]):
        text = text[: node.end] + text[_line_end(text, node.end) :]  # it goes with its line
    if not parent:
        lines = _indented(lines_of(value, 0), 0) if value else "{}\n"
        new = _ended(text[: node.start]) + lines + text[node.end :].lstrip(" \n")
    elif key and parent.is_block and is_new and not fits_a_line(value, depth):
        rest = _cut(text, _after_key(text, key, node), node.end)
        lines = _indented(lines_of(value, depth), _column(text, key.lead) + 2)
        new = _insert_after_line(rest, key.end, lines)
    elif key and node.is_block:
        start = _after_key(text, key, node)
        line_end = _line_end(text, start)
        new = f"{text[:start]} {inline(value)}{text[start:line_end]}{text[node.end :]}"
        new = new if node.end > line_end else text
    else:
        before = text[: node.start]
        gap = " " * (node.start == node.end and not before.endswith(" "))
        after = text[node.end :]
        new = before + gap + inline(value, node.in_brackets) + " " * after.startswith("#") + after
    return _checked(new, node, _form_of(value))


def append(text: str, node: Node, added: list[Value] | dict[str, Value]) -> str:
    """Items to a list, or an entry to a mapping."""
    children, key = _children(node), next(iter(added)) if isinstance(added, dict) else None
    if not children:
        return replace(text, node, added)
    start, end = children[-1]
    if not node.is_block:
        is_alone = not text[_line_start(text, start) : start].strip()
        gap = f"\n{' ' * _column(text, start)}" if is_alone else " "
        new = f"{text[:end]},{gap}{inline(added)[1:-1]}{text[end:]}"
    else:
        column = _column(text, _dash(text, start) if key is None else start)
        lines = _indented(lines_of(added, _depth(node)), column)
        if key and (blank := _line_to_fill_in(text, node, key, column)):
            new = text[: blank.start()] + lines + text[blank.end() :]
        else:
            new = _insert_after_line(text, end, "\n" * (not node.parent and "\n\n" in text) + lines)
    return _checked(new, node, (key is not None, [*_parts(node), *_parts_of(added)]))


def remove(text: str, node: Node, position: int) -> str:
    children = _children(node)
    start, end = children[position]
    if not node.is_block:
        if position + 1 < len(children):
            end = children[position + 1][0]
        elif position:
            start = children[position - 1][1]
        elif comma := re.compile(r"\s*,").match(text, end):
            end = comma.end()
        new = text[:start] + _comments_between(text, children, position) + text[end:]
    else:
        start = start if node.entries else _dash(text, start)
        new = _without_lines(text, start, end)
        if len(children) == 1:
            new = _emptied(new, node)
    kept = [part for number, part in enumerate(_parts(node)) if number != position]
    return _checked(new, node, (node.is_mapping, kept))


def _comments_between(text: str, children: Sequence[tuple[int, int]], position: int) -> str:
    """Those in the gap that goes with an entry in brackets."""
    first = min(position, len(children) - 2)
    gap = text[children[first][1] : children[first + 1][0]] if first >= 0 else ""
    return gap.replace(",", " ", 1) if "#" in gap else ""


def _without_lines(text: str, start: int, end: int) -> str:
    """A comment on the same line as a single value stays."""
    line_start, line_end = _line_start(text, start), _line_end(text, end)
    comment = _COMMENT.search(text[end:line_end]) if "\n" not in text[start:end] else None
    if comment:
        return text[:start] + comment[0] + text[line_end:]
    if not text[line_start:start].strip():
        return text[:line_start] + text[line_end + 1 :]
    # It follows a list's dash, and the next key moves up to its place.
    rest = text[line_end:]
    is_next = rest.startswith(f"\n{' ' * (start - line_start)}")
    return text[:start] + (rest.lstrip() if is_next else rest)


def _emptied(text: str, node: Node) -> str:
    """With brackets where a block was, since nothing at all would be no list or mapping."""
    brackets, parent = "{}" if node.is_mapping else "[]", node.parent
    if not parent:
        return text
    key = next((own.key for own in parent.entries or () if own.node is node), None)
    at = _after_key(text, key, node) if key else len(text[: node.start].rstrip())
    rest = text[at:].lstrip(" ")
    return f"{text[:at]} {brackets}{'  ' * rest.startswith('#')}{rest}"


def _line_to_fill_in(text: str, node: Node, key: str, column: int) -> re.Match[str] | None:
    """`init --from` and `audit --save` leave such lines: `# gain: ...`."""
    comments = re.compile(r".*(?:\n *(?:#.*)?$)*\n?", re.MULTILINE).match(text, node.end)
    line = re.compile(rf"^ {{{column}}}# {re.escape(key)}: \.\.\.(?:\n|\Z)", re.MULTILINE)
    return line.search(text, node.start, comments.end() if comments else node.end)


def _children(node: Node) -> list[tuple[int, int]]:
    spans = [(key.lead, max(key.end, own.end)) for key, own in node.entries or ()]
    return spans or [(item.lead, item.end) for item in node.items or ()]


def _depth(node: Node) -> int:
    return _depth(node.parent) + 1 if node.parent else 0


def _line_start(text: str, at: int) -> int:
    return text.rfind("\n", 0, at) + 1


def _line_end(text: str, at: int) -> int:
    return end if (end := text.find("\n", at)) >= 0 else len(text)


def _column(text: str, at: int) -> int:
    return at - _line_start(text, at)


def _dash(text: str, item_start: int) -> int:
    """Only spaces and comments stand between it and its item."""
    end = item_start
    while True:
        start = _line_start(text, end)
        line = _COMMENT.sub("", text[start:end]).rstrip()
        if line or not start:
            return start + max(len(line) - 1, 0)
        end = start - 1


def _after_key(text: str, key: Node, node: Node) -> int:
    """After its colon, and after the value's anchor."""
    if node.anchor:
        return text.index(f"&{node.anchor}", node.lead) + len(node.anchor) + 1
    return text.find(":", key.end) + 1


def _cut(text: str, start: int, end: int) -> str:
    """Without that stretch, but with any comment that ends its first line."""
    line_end = _line_end(text, start)
    return text[: line_end if end > line_end else start] + text[max(start, end) :]


def _ended(text: str) -> str:
    return text if text.endswith("\n") or not text else f"{text}\n"


def _indented(lines: Iterable[str], column: int) -> str:
    return "".join(f"{' ' * column}{line}\n" for line in lines)


def _insert_after_line(text: str, at: int, lines: str) -> str:
    end = _line_end(text, at)
    return f"{text[:end]}\n{lines}{text[end + 1 :]}"


def _form(node: Node, changed: Node | None = None, form: object = None) -> object:
    """As it is written: aliases are not followed, and repeated keys are kept."""
    if node is changed:
        return form
    if node.target:
        return f"*{node.target.anchor}"
    if node.text is not None:
        return node.text
    return node.is_mapping, _parts(node, changed, form)


def _parts(node: Node, changed: Node | None = None, form: object = None) -> list[object]:
    def pair(member: Member) -> object:
        return [_form(own, changed, form) for own in member]

    return [*map(pair, node.entries or ()), *(_form(i, changed, form) for i in node.items or ())]


def _form_of(value: Value) -> object:
    return value if isinstance(value, str) else (isinstance(value, dict), _parts_of(value))


def _parts_of(value: Value) -> list[object]:
    if isinstance(value, dict):
        return [[key, _form_of(own)] for key, own in value.items()]
    return list(map(_form_of, value))


def _checked(new: str, node: Node, form: object) -> str:
    """`form` is the one that the node should now have."""
    root = node
    while root.parent:
        root = root.parent
    expected = _form(root, node, form)
    try:
        found = _form(parse(new).root)
    except Refusal as refusal:
        raise Refusal(f"{refusal}. {_BY_HAND}" if "*" in str(refusal) else _BY_HAND) from None
    if found != expected and (found, expected) != ("", (True, [])):
        raise Refusal(_BY_HAND)
    return new

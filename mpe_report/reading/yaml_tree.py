"""YAML as nodes. Scalars stay text, so `1.10`, `010` and `NO` are what was typed.

The tree is built from the parser's events, so depth and aliases are counted before they cost.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from mpe_report.device.fields import CONTROL_CHARACTER
from mpe_report.device.mode_keys import AntennaKeys, ModeKeys
from mpe_report.device.numerals import decimal_mark
from mpe_report.device.typed import Refusal, Style, Typed, quote, squash
from mpe_report.errors import Location
from mpe_report.reading import files, limits, yaml_syntax
from mpe_report.reading.intake import Intake
from mpe_report.reading.nodes import Block, Items, Node, as_list

LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
NULLS = ("~", "null", "Null", "NULL")
# Only these show a file's decimal mark: `802.11b` in a name says nothing about it.
_QUANTITY_KEYS = re.compile(
    "power|ei?rp|measured|gain|band|frequency|fieldstrength|tolerance|cableloss|dutycycle"
    "|distance|sar|antennaspacing"
)
_KEY_FORMS = map(squash, (*ModeKeys.by_key, *ModeKeys.synonyms, *AntennaKeys.by_key))
_ANY_KEY = re.compile(f"({'|'.join(_KEY_FORMS)})[:：=]")


class _Anchored(NamedTuple):
    node: Node
    size: int
    height: int


def with_plain_spaces(text: str) -> str:
    """Word's spaces look like any other; so does a tab on a line that holds nothing."""
    text = re.sub("[\u00a0\u2000-\u200a\u202f\u205f\u3000]", " ", text)
    return re.sub(r"(?m)^[ \t]++(?=#|$)", lambda match: " " * len(match[0]), text)


def read_yaml(path: Path, intake: Intake) -> Node:
    text = with_plain_spaces(files.read_text(path, limits.YAML_BYTES, intake))
    if odd := CONTROL_CHARACTER.search(text):
        before = text[: odd.start()].split("\n")
        at = Location(str(path), len(before), len(before[-1]) + 1)
        raise Refusal("there is an invisible control character here: type the line again", at)
    builder = _Builder(str(path), text, intake)
    try:
        return builder.document()
    except yaml.YAMLError as error:
        at, message = yaml_syntax.explain(error, str(path), builder.lines)
        raise Refusal(message, at) from None


class _Builder:
    def __init__(self, file: str, text: str, intake: Intake) -> None:
        self.file, self.intake = file, intake
        self.lines = text.split("\n")
        self.events: Iterator[Any] = yaml.parse(text, LOADER)
        self.style = Style(notices=intake.notices)
        self.anchors: dict[str, _Anchored] = {}
        self.quantities: list[str] = []
        self.size = self.deepest = 0
        self.section = ""

    def document(self) -> Node:
        root: Node = Typed("", Location(self.file), self.style)
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                node = self.node(event, 1, False)
                if root and node:
                    raise Refusal("a second document starts here: use a file for each", node.at)
                root = root or node
        self.style.decimal_mark = decimal_mark(self.quantities)
        return root

    def node(self, event: Any, depth: int, is_quantity: bool) -> Node:
        at = Location(self.file, event.start_mark.line + 1, event.start_mark.column + 1)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                how = "if this is text that starts with `*`, put it in quotes"
                raise Refusal(f"no `&{event.anchor}` is defined before this: {how}", at)
            node, size, height = self.anchors[event.anchor]
            self.count(size, depth + height, at)
            return node
        if event.tag not in (None, "tag:yaml.org,2002:str"):
            raise Refusal("`!` starts a YAML tag, which is not read: remove it, or use quotes", at)
        size_before, deepest_before, self.deepest = self.size, self.deepest, 0
        if isinstance(event, yaml.ScalarEvent):
            self.count(1 + len(event.value) // 100, depth - 1, at)
            if not event.style and event.end_mark:
                self.check_continued(at.line, event.end_mark.line + 1)
            is_null = not event.style and event.value in NULLS
            node = Typed("" if is_null else event.value, at, self.style)
            if is_quantity:
                self.quantities.append(node[:200])
        else:
            self.count(1, depth, at)
            build = self.block if isinstance(event, yaml.MappingStartEvent) else self.items
            node = build(at, depth, is_quantity, bool(event.flow_style))
        if event.anchor:
            size = self.size - size_before
            self.anchors[event.anchor] = _Anchored(node, size, self.deepest - depth)
        self.deepest = max(self.deepest, deepest_before)
        return node

    def check_continued(self, first: int, last: int) -> None:
        """YAML joins an over-indented `tolerance:2 dB` to the text above it, in silence."""
        for number, line in enumerate(self.lines[first:last], first + 1):
            form = squash(line[:100])
            # Elsewhere a paragraph may well have a line such as `Model:X`.
            is_key = self.section in ("radios", "antennas") and _ANY_KEY.match(form)
            if is_key or re.match(rf"({_QUANTITY_KEYS.pattern})[:：=±+\d]", form):
                how = "line it up with the other keys, and type `key: value`"
                message = f"this key is read as part of the line above: {how}"
                self.intake.refuse(Location(self.file, number), message)

    def count(self, size: int, depth: int, at: Location) -> None:
        self.size += size
        self.deepest = max(self.deepest, depth)
        if depth > limits.DEPTH:
            raise Refusal(yaml_syntax.TOO_DEEP, at)
        if self.size > limits.EXPANDED_NODES:
            message = f"the file expands to more than the limit of {limits.EXPANDED_NODES:,} values"
            raise Refusal(f"{message}: check its aliases", at)

    def children(self, depth: int, is_quantity: bool) -> Iterator[Node]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield self.node(event, depth + 1, is_quantity)

    def items(self, at: Location, depth: int, is_quantity: bool, in_brackets: bool) -> Items:
        items = Items(at)
        for node in self.children(depth, is_quantity):
            if in_brackets and is_quantity and items and (whole := self.split(items[-1], node)):
                items[-1] = whole
            else:
                items.append(node)
        return items

    def block(self, at: Location, depth: int, is_quantity: bool, in_brackets: bool) -> Block:
        block, merged = Block(at), list[Node]()
        first: dict[str, Typed] = {}
        last: Typed | None = None
        for key in self.children(depth, is_quantity):
            if not isinstance(key, Typed):
                raise Refusal("a key must be plain text: check the brackets and colons", key.at)
            form = squash(key[:50])
            self.section = form if depth == 1 else self.section
            holds_quantity = is_quantity or bool(_QUANTITY_KEYS.fullmatch(form))
            value = self.node(next(self.events), depth + 1, holds_quantity)
            if key == "<<":
                merged += as_list(value)
            elif in_brackets and value == "" and not self.has_colon(key):
                self.stray(key, block, last)
            elif key in block:
                message = f"{quote(key)} is already given on line {first[key].at.line}: keep one"
                self.intake.refuse(key.at, message)
            else:
                block[key], first[key], last = value, key, key
        for source in merged:
            if not isinstance(source, Block):
                raise Refusal("`<<` merges blocks of keys only: write `<<: *name`", source.at)
            taken = set(map(squash, block))
            block.update((key, node) for key, node in source.items() if squash(key) not in taken)
        return block

    def has_colon(self, key: Typed) -> bool:
        rest = self.lines[key.at.line - 1][key.at.column - 1 : key.at.column + len(key) + 20]
        return bool(re.match(r"[\"']? *:", rest.lstrip("\"'")[len(key) :]))

    def split(self, before: Node, after: Node) -> Typed | None:
        """The number that a decimal or thousands comma cut in two, if one did."""
        if not (isinstance(before, Typed) and isinstance(after, Typed)):
            return None
        adjacent = after.at[1:3] == (before.at.line, before.at.column + len(before) + 1)
        if not (adjacent and before[-1:].isdigit() and after[:1].isdigit()):
            return None
        whole = before.respelt(f"{before},{after}")
        self.intake.refuse(
            before.at,
            f"inside brackets, the comma splits {quote(whole)} in two: "
            "put the value in quotes, or write it without a comma",
        )
        return whole

    def stray(self, text: Typed, block: Block, last: Typed | None) -> None:
        """Text between two commas of `{...}` that has no colon."""
        if last and (whole := self.split(block[last], text)):
            block[last] = whole
        elif re.match(r"[A-Za-z_ -]+[:：]", text):
            self.intake.refuse(text.at, f"in {quote(text)}, type a plain colon and a space")
        else:
            self.intake.refuse(
                text.at,
                f"inside `{{...}}` a comma ends a value, which leaves {quote(text)} on its own: "
                "put text that contains a comma in quotes, or write `key: value`",
            )

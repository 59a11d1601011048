"""A file's values, each with the stretch of text that it stands in."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

import yaml

from mpe_report.device.typed import Refusal, squash
from mpe_report.reading import limits
from mpe_report.reading.yaml_tree import LOADER, NULLS, with_plain_spaces

Value = str | list["Value"] | dict[str, "Value"]
# Keys, and positions in a list. A position also finds a radio or an antenna, whatever its name.
Route = tuple[str | int, ...]
MERGE = "<<"
_PROPERTIES = re.compile(r"(?:[&!][^\s,\[\]{}]*[ \t]*)*")


class Member(NamedTuple):
    key: "Node"
    node: "Node"

    @property
    def name(self) -> str:
        return self.key.real.text or ""


@dataclass(eq=False)
class Node:
    lead: int  # where its anchor starts, or else its text
    start: int
    end: int
    text: str | None = None
    items: list["Node"] | None = None
    entries: list[Member] | None = None
    target: "Node | None" = None  # of an alias
    anchor: str | None = None
    is_block: bool = False  # on lines of its own, and not in brackets
    in_brackets: bool = False
    is_copied: bool = False
    size: int = 1  # with its aliases expanded
    height: int = 1
    parent: "Node | None" = field(default=None, repr=False)

    @property
    def real(self) -> "Node":
        return self.target or self

    @cached_property
    def members(self) -> list[Member]:
        """Its own, and then those that `<<` brings in."""
        entries = self.real.entries or []
        found = [member for member in entries if member.name != MERGE]
        for merged in (member.node.real for member in entries if member.name == MERGE):
            for source in merged.items or [merged]:
                taken = {squash(member.name) for member in found}
                found += (own for own in source.members if squash(own.name) not in taken)
        return found

    @property
    def is_mapping(self) -> bool:
        return self.real.entries is not None

    @property
    def as_list(self) -> list["Node"]:
        real = self.real
        return real.items if real.items is not None else [self] * (real.text != "")

    def member(self, step: str | int) -> Member | None:
        if isinstance(step, int):
            return next(iter(self.members[step : step + 1]), None)
        exact = (member for member in self.members if member.name == step)
        alike = (member for member in self.members if squash(member.name) == squash(step))
        return next(exact, None) or next(alike, None)

    def at(self, *route: str | int) -> "Node | None":
        if not route:
            return self
        step, child = route[0], None
        if self.is_mapping:
            child = (member := self.member(step)) and member.node
        elif isinstance(step, int):
            child = next(iter(self.as_list[step : step + 1]), None)
        return child.at(*route[1:]) if child else None

    @property
    def value(self) -> Value:
        real = self.real
        if real.entries is not None:
            return {member.name: member.node.value for member in self.members}
        return real.text or "" if real.items is None else [item.value for item in real.items]


class Tree:
    def __init__(self, text: str) -> None:
        self.text = text
        self.line_starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
        self._plain = with_plain_spaces(text)
        self._anchors: dict[str, Node] = {}
        try:
            self._events: Iterator[Any] = yaml.parse(self._plain, LOADER)
            roots = [self._node(e, 1, False) for e in self._events if isinstance(e, yaml.NodeEvent)]
        except yaml.YAMLError:
            raise Refusal("the file's YAML has a mistake") from None
        filled = [root for root in roots if root.text != ""]
        if filled[1:] or (filled and not filled[0].is_mapping):
            raise Refusal("the file does not hold one block of keys")
        self.root = filled[0] if filled else Node(len(text), len(text), len(text), "")

    def offset(self, line: int, column: int) -> int:
        """Of a place that is counted from 1."""
        lines = self.line_starts
        return min(lines[min(line, len(lines)) - 1] + column - 1, len(self.text))

    def _node(self, event: Any, depth: int, in_brackets: bool) -> Node:
        lead, end = (
            self.offset(mark.line + 1, mark.column + 1)
            for mark in (event.start_mark, event.end_mark)
        )
        node = Node(lead, lead, end, in_brackets=in_brackets)
        if isinstance(event, yaml.AliasEvent):
            if not (target := self._anchors.get(event.anchor or "")):
                raise Refusal(f"other lines copy this one, as `*{event.anchor}`")
            target.is_copied = True
            node.target, node.size, node.height = target, target.size, target.height
        else:
            properties = _PROPERTIES.match(self._plain, lead, end)
            node.start, node.anchor = properties.end() if properties else lead, event.anchor
            if isinstance(event, yaml.ScalarEvent):
                node.text = "" if not event.style and event.value in NULLS else event.value
                node.end = node.start + len(self._plain[node.start : end].rstrip())
            elif depth <= limits.DEPTH:
                self._fill(node, event, depth)
            if event.anchor:
                self._anchors[event.anchor] = node
        if depth + node.height > limits.DEPTH + 1 or node.size > limits.EXPANDED_NODES:
            raise Refusal("the file is nested too deeply, or too large")
        return node

    def _fill(self, node: Node, event: Any, depth: int) -> None:
        node.is_block, children = not event.flow_style, []
        while not isinstance(inner := next(self._events), yaml.CollectionEndEvent):
            children.append(child := self._node(inner, depth + 1, not node.is_block))
            child.parent = node
        mark = inner.end_mark
        assert mark
        node.end = self.offset(mark.line + 1, mark.column + 1)
        if node.is_block or self.text[node.end - 1] not in "]}":
            node.end = children[-1].end
        node.size += sum(child.size for child in children)
        node.height += max((child.height for child in children), default=0)
        if isinstance(event, yaml.SequenceStartEvent):
            node.items = children
        else:
            node.entries = list(map(Member, children[::2], children[1::2]))


@lru_cache(maxsize=8)
def parse(text: str) -> Tree:
    return Tree(text)

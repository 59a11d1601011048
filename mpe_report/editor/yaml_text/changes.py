"""Setting a value by its route, in the fewest splices."""

from itertools import zip_longest

from mpe_report.device.typed import Refusal, quote, squash
from mpe_report.editor.yaml_text import splices
from mpe_report.editor.yaml_text.spelling import Alias
from mpe_report.editor.yaml_text.tree import MERGE, Node, Route, Value, parse

GONE = "That entry is no longer in the file"


def put(text: str, route: Route, value: Value | None) -> str:
    """None removes it. What an alias or `<<` brings in is overridden, and its source stays."""
    node = parse(text).root
    if value_at(text, *route) == value:
        return text
    for depth, step in enumerate(route):
        rest = route[depth + 1 :]
        if node.entries is not None:
            member = node.member(step)
            name = member.name if member else _new_key(step)
            if not member or member not in node.entries:
                new = _with(member.node.value if member else None, rest, value)
                if new is None:
                    return splices.replace(text, node, _with(node.value, (name,), None) or {})
                return splices.append(text, node, {name: new})
            position, child = node.entries.index(member), member.node
        elif node.items is not None and isinstance(step, int):
            if step >= len(node.items):
                if step > len(node.items):
                    raise Refusal(GONE)
                return splices.append(text, node, [_with(None, rest, value) or {}])
            position, child = step, node.items[step]
        else:
            return splices.replace(text, node, _overridden(node, route[depth:], value))
        if value is None and not rest:
            return splices.remove(text, node, position)
        node = child
    assert value is not None
    return _assign(text, route, node, value)


def value_at(text: str, *route: str | int) -> Value | None:
    node = parse(text).root.at(*route)
    return node.value if node else None


def rename(text: str, route: Route, name: str) -> str:
    holder = parse(text).root.at(*route[:-1])
    if not holder or not (member := holder.member(route[-1])):
        raise Refusal(GONE)
    if member.name == name:
        return text
    if any(squash(own.name) == squash(name) for own in holder.members if own is not member):
        raise Refusal(f"The name {quote(name)} is taken: choose another")
    if member in (holder.entries or ()):
        return splices.replace(text, member.key, name)
    renamed = {name if own is member else own.name: own.node.value for own in holder.members}
    return put(text, route[:-1], renamed)


def _new_key(step: str | int) -> str:
    if isinstance(step, int):
        raise Refusal(GONE)
    return step


def _assign(text: str, route: Route, node: Node, value: Value) -> str:
    """Entry by entry, so that those which stay keep their lines."""
    if node.items and value and isinstance(value, list):
        olds = [item.value for item in node.items]
        while len(olds) > len(value):
            pairs = enumerate(zip_longest(olds, value))
            position = next(number for number, (old, new) in pairs if old != new)
            del olds[position]
            text = put(text, (*route, position), None)
        for position, item in enumerate(value[: len(olds)]):
            text = put(text, (*route, position), item)
        now, added = parse(text).root.at(*route), value[len(olds) :]
        return splices.append(text, now, added) if now and added else text
    if node.entries and isinstance(value, dict):
        names = [member.name for member in node.members]
        every = {*names, *value}
        if set(names) & set(value) and len(set(map(squash, every))) == len(every):
            for name in (name for name in names if name not in value):
                text = put(text, (*route, name), None)
            for name, own in value.items():
                text = put(text, (*route, name), own)
            return text
    return splices.replace(text, node, value)


def _overridden(node: Node, route: Route, value: Value | None) -> Value:
    """An alias, or a value of another shape, with a part of it changed."""
    new = _with(node.value, route, value)
    member = node.member(route[0])
    name = member.name if member else route[0]
    if node.target and node.is_mapping and isinstance(new, dict) and name in new:
        return {MERGE: Alias(f"*{node.target.anchor}"), str(name): new[str(name)]}
    return "" if new is None else new


def _with(old: Value | None, route: Route, value: Value | None) -> Value | None:
    if not route:
        return value
    step, rest = route[0], route[1:]
    if isinstance(step, int) and not (isinstance(old, dict) and step < len(old)):
        items = list(old) if isinstance(old, list) else [old] if old else []
        if step > len(items):
            raise Refusal(GONE)
        new = _with(next(iter(items[step:]), None), rest, value)
        return [*items[:step], *([] if new is None else [new]), *items[step + 1 :]]
    if old and not isinstance(old, dict):
        raise Refusal("This field cannot edit that part of the file: change it on the YAML tab")
    entries = dict(old) if isinstance(old, dict) else {}
    alike = (name for name in entries if squash(name) == squash(str(step)))
    name = [*entries][step] if isinstance(step, int) else next(alike, step)
    if (new := _with(entries.get(name), rest, value)) is None:
        return {key: own for key, own in entries.items() if key != name}
    return entries | {name: new}

"""Edits to fields and rows."""

import re

from mpe_report.device.mode_keys import FIELD_KEYS, POWER_KEYS
from mpe_report.device.typed import squash
from mpe_report.editor.edits import groups, tables
from mpe_report.editor.edits.edit import Edit
from mpe_report.editor.shapes import from_text
from mpe_report.editor.yaml_text.changes import put, value_at
from mpe_report.editor.yaml_text.tree import Node, Route, parse

# Each is left in the file when it is empty, for its error to point at.
_REQUIRED = ("device", "evaluation", "radios")


def is_bare(text: str) -> bool:
    """
    >>> is_bare("17 ± 1"), is_bare("2412-2462"), is_bare("17 dBm"), is_bare("-")
    (True, True, False, False)
    """
    return bool(re.fullmatch(r"[-+±−–~/.,\s\d]*\d", text))


def modes_of(radio: Node) -> list[Node]:
    """Those that are typed."""
    modes = radio.at("modes")
    return (modes.real.items or []) if modes else []


def has_typed_modes(text: str, route: Route) -> bool:
    """Rows, or a power of the radio's own, which makes it one mode."""
    if not (radio := parse(text).root.at(*route)):
        return False
    has_power = any(radio.at(key) for key in (*POWER_KEYS, *FIELD_KEYS))
    is_table = bool(tables.file_named(radio.at("modes")))
    return not is_table and (has_power or any(mode.value for mode in modes_of(radio)))


def with_modes(text: str, route: Route) -> str:
    """A radio without `modes` is one mode. It stays one when a second is added."""
    is_mode = len(route) > 3 and (route[0], route[2]) == ("radios", "modes")
    is_later = is_mode and isinstance(route[3], int) and route[3] > 0
    return put(text, route[:3], [{}]) if is_later and not value_at(text, *route[:3]) else text


def set_value(text: str, edit: Edit) -> str:
    match edit.route:
        case ("evaluation", "markets") if edit.value:
            return put(_set(text, edit), ("evaluation", "rules"), None)  # they choose the rules
        case ("radios", int(), *_, "one_radio") if not edit.value:
            return put(text, edit.route, "unknown")  # without the key, the answer would be yes
    return _set(text, edit)


def with_groups_following(old_text: str, text: str) -> str:
    """Where an edit has renamed modes, the groups that select them by name."""
    old_root, root = parse(old_text).root, parse(text).root
    radios = root.at("radios") if groups.groups_of(value_at(text, groups.KEY)) else None
    for name, radio in ((own.name, own.node) for own in (radios.members if radios else ())):
        before = old_root.at("radios", name)
        olds, news = (_mode_names(own) if own else [] for own in (before, radio))
        for old in dict.fromkeys(olds) if len(olds) <= len(news) else ():
            own = [new for was, new in zip(olds, news, strict=False) if was == old]
            if old and set(own) != {old}:
                # A mode without a name can only be selected with all of its radio.
                names = [*dict.fromkeys(own)] * all(own)
                text = groups.with_mode_renamed(text, name, old, names)
    return text


def _mode_names(radio: Node) -> list[str]:
    nodes = (mode.at("name") or radio.at("name") for mode in modes_of(radio) or [radio])
    return [(node and node.real.text) or "" for node in nodes]


def _set(text: str, edit: Edit) -> str:
    value, holder = from_text(edit.value, edit.shape), edit.route[:-1]
    if value and edit.route[-1:] == ("file",) and isinstance(value_at(text, *holder), str):
        return put(text, holder, value)
    text = tables.with_keys(text, edit.route) if value else text
    node = parse(text).root.at(*edit.route)
    if value is None:
        return _tidied(put(text, edit.route, None), holder) if node else text
    if isinstance(value, str) and node and node.real.items:
        value = [value]  # a list stays one, with its lines
    return put(with_modes(text, edit.route), edit.route, value)


def remove(text: str, edit: Edit) -> str:
    return _tidied(put(text, edit.route, None), edit.route[:-1])


def _tidied(text: str, route: Route) -> str:
    """Without a block or a last row that has nothing left in it."""
    if not route or value_at(text, *route) not in ({}, []):
        return text
    step, holder = route[-1], value_at(text, *route[:-1])
    if isinstance(step, int):
        is_needed = not isinstance(holder, list) or step + 1 < len(holder) or "modes" in route
    else:
        is_needed = len(route) == 1 and squash(step) in _REQUIRED
    return text if is_needed else _tidied(put(text, route, None), route[:-1])


def add_unit(text: str, edit: Edit) -> str:
    """To each figure of a column that has none."""
    rows = parse(text).root.at(*edit.route)
    for number, row in enumerate(rows.as_list if rows else ()):
        if (cell := row.at(edit.key)) and is_bare(figure := cell.real.text or ""):
            text = put(text, (*edit.route, number, edit.key), f"{figure} {edit.value}")
    return text


def reported_routes(root: Node) -> list[Route]:
    radios, groups = root.at("radios"), root.at("simultaneous")
    holders: list[Route] = [
        ("simultaneous", n) for n in range(len(groups.as_list if groups else ()))
    ]
    for number, (_, radio) in enumerate(radios.members if radios else ()):
        holders.append(("radios", number))
        holders += (("radios", number, "modes", row) for row in range(len(modes_of(radio))))
    return [(*route, "reported") for route in holders if root.at(*route, "reported")]


def forget_reported(text: str, _: Edit) -> str:
    for route in reported_routes(parse(text).root):
        text = put(text, route, None)
    return text

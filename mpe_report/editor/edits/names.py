"""Adding, renaming and removing radios and antennas, with the places that name them."""

import itertools
from collections.abc import Iterator, Mapping

from mpe_report.device.typed import Refusal, quote, squash
from mpe_report.editor.edits import groups
from mpe_report.editor.edits.edit import Edit
from mpe_report.editor.edits.values import modes_of
from mpe_report.editor.yaml_text import changes
from mpe_report.editor.yaml_text.changes import put, value_at
from mpe_report.editor.yaml_text.tree import Route, Value, parse

_NEW = {"radios": "Radio", "antennas": "Antenna"}
_GAIN_TABLE = ("report", "max_gain_table")


def names_in(text: str, section: str) -> list[str]:
    node = parse(text).root.at(section)
    return [member.name for member in node.members] if node else []


def free_name(text: str, section: str, name: str, first: int = 2) -> str:
    taken = set(map(squash, names_in(text, section)))
    names = itertools.chain([name] * (first > 1), (f"{name} {n}" for n in itertools.count(first)))
    return next(own for own in names if squash(own) not in taken)


def add(text: str, section: str, news: list[str]) -> str:
    if section not in _NEW:
        raise Refusal("Only a radio or an antenna has a name")
    name = free_name(text, section, _NEW[section], 1)
    return (
        add_radio(text, name, {}, news) if section == "radios" else put(text, (section, name), {})
    )


def add_radio(text: str, name: str, keys: Mapping[str, Value], news: list[str]) -> str:
    """What was said of the other radios does not hold for it, so it joins them all."""
    others = names_in(text, "radios")
    text = put(text, ("radios", name), dict(keys))
    if (joined := groups.with_radio(text, name, others)) != text:
        news.append(
            f"{quote(name)} is assumed to transmit with all the other radios. If it does not, "
            "untick it under Transmit together."
        )
    return joined


def _name_at(text: str, route: Route) -> str:
    match route:
        case (str() as section, int() as number) if number < len(names_in(text, section)):
            return names_in(text, section)[number]
    raise Refusal(changes.GONE)


def _renamed(value: Value, old: str, new: str) -> Value:
    if isinstance(value, str):
        return new if squash(value) == squash(old) else value
    if isinstance(value, list):
        return [_renamed(item, old, new) for item in value]
    return {key: _renamed(own, old, new) for key, own in value.items()}


def _antenna_routes(text: str) -> Iterator[Route]:
    radios = parse(text).root.at("radios")
    for number, (_, radio) in enumerate(radios.members if radios else ()):
        yield "radios", number, "antenna"
        yield from (("radios", number, "modes", n, "antenna") for n in range(len(modes_of(radio))))


def rename(text: str, edit: Edit) -> str:
    old, new = _name_at(text, edit.route), " ".join(edit.value.split())
    if not new:
        raise Refusal("The name cannot be empty")
    text, is_radio = changes.rename(text, edit.route, new), edit.route[0] == "radios"
    for route in [_GAIN_TABLE] if is_radio else list(_antenna_routes(text)):
        if value := value_at(text, *route):
            text = put(text, route, _renamed(value, old, new))
    if not is_radio:
        return text
    return groups.with_each_member(
        text, lambda own: own._replace(radio=str(_renamed(own.radio, old, new)))
    )


def remove_radio(text: str, edit: Edit) -> str:
    name = squash(_name_at(text, edit.route))
    text = put(text, edit.route, None)
    return groups.with_each_member(text, lambda own: None if squash(own.radio) == name else own)

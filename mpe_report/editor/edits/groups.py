"""`simultaneous`, in any of its forms, as groups of members."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from mpe_report.device.typed import Refusal, squash
from mpe_report.editor.edits.edit import Edit
from mpe_report.editor.shapes import Shape, from_text
from mpe_report.editor.yaml_text.changes import put, value_at
from mpe_report.editor.yaml_text.tree import Route, Value

KEY = "simultaneous"
GROUPS = "groups"


class Member(NamedTuple):
    radio: str
    modes: Value | None = None  # all of them, without a selection


class Group(NamedTuple):
    route: Route
    members: list[Member]


def _members(value: Value) -> list[Member]:
    if isinstance(value, list):
        return [member for item in value for member in _members(item)]
    return [Member(*pair) for pair in value.items()] if isinstance(value, dict) else [Member(value)]


def _value(members: list[Member]) -> Value:
    return [own.radio if own.modes is None else {own.radio: own.modes} for own in members]


def groups_of(value: Value | None) -> list[Group]:
    if not isinstance(value, list):
        return []
    found = []
    for number, entry in enumerate(value):
        own = {squash(k): v for k, v in entry.items()} if isinstance(entry, dict) else {}
        route: Route = (KEY, number, "radios") if "radios" in own else (KEY, number)
        found.append(Group(route, _members(own.get("radios", entry))))
    is_one = all(
        len(group.route) == 2 and len(group.members) == 1 and not isinstance(entry, list)
        for group, entry in zip(found, value, strict=True)
    )
    return [Group((KEY,), _members(value))] if value and is_one else found


def choose(text: str, edit: Edit) -> str:
    """Groups start as one with every radio, in `keys`, which can only overstate the sum."""
    if edit.value != GROUPS:
        return put(text, (KEY,), edit.value or None)
    return text if groups_of(value_at(text, KEY)) else put(text, (KEY,), [list(edit.keys)])


def add_group(text: str, _: Edit) -> str:
    groups = groups_of(value_at(text, KEY))
    if not groups or groups[0].route == (KEY,):
        return put(text, (KEY,), [*(_value(group.members) for group in groups), []])
    return put(text, (KEY, len(groups)), [])


def remove_group(text: str, edit: Edit) -> str:
    """Without any, nothing is said, and all radios are added again."""
    is_last = len(groups_of(value_at(text, KEY))) < 2
    return put(text, (KEY,) if is_last else edit.route[:2], None)


def _changed(text: str, edit: Edit, new: Member | None) -> str:
    """`key` names the radio, and `number` counts its places in the group."""
    group = next((g for g in groups_of(value_at(text, KEY)) if g.route == edit.route), None)
    if not group:
        raise Refusal("That group is no longer in the file")
    members = group.members
    places = [n for n, own in enumerate(members) if squash(own.radio) == squash(edit.key)]
    place = next(iter(places[edit.number :]), len(members))
    members[place : place + 1] = [new] if new else []
    return put(text, group.route, _value(members))


def tick_member(text: str, edit: Edit) -> str:
    return _changed(text, edit, Member(edit.key) if edit.value else None)


def select_modes(text: str, edit: Edit) -> str:
    return _changed(text, edit, Member(edit.key, from_text(edit.value, Shape.SEVERAL)))


def with_each_member(text: str, change: Callable[[Member], Member | None]) -> str:
    """A group that this leaves with one member goes."""
    groups = groups_of(value_at(text, KEY))
    for group in reversed(groups):
        members = list(filter(None, map(change, group.members)))
        if len(members) < min(len(group.members), 2):
            text = put(text, group.route[:2], None)
        elif members != group.members:
            text = put(text, group.route, _value(members))
    return put(text, (KEY,), "none") if groups and not value_at(text, KEY) else text


def with_radio(text: str, radio: str, others: Sequence[str]) -> str:
    """In every group, and paired with each radio that is in none."""
    value = value_at(text, KEY)
    groups = groups_of(value)
    if not others or not (groups or squash(str(value or "")) == "none"):
        return text
    whole = {squash(own.radio) for group in groups for own in group.members if not own.modes}
    pairs: list[Value] = [[other, radio] for other in others if squash(other) not in whole]
    for group in groups:
        text = put(text, group.route, _value([*group.members, Member(radio)]))
    now = value_at(text, KEY) if groups else []
    assert isinstance(now, list)
    is_flat = groups and groups[0].route == (KEY,)
    return put(text, (KEY,), [*([now] if is_flat else now), *pairs]) if pairs else text


def with_mode_renamed(text: str, radio: str, old: str, new: Sequence[str]) -> str:
    """Left as it was, the old name could select another mode that contains it."""

    def renamed(member: Member) -> Member:
        names = member.modes if isinstance(member.modes, list) else [member.modes or ""]
        if squash(member.radio) != squash(radio) or squash(old) not in map(squash, map(str, names)):
            return member
        found = [
            one for own in names for one in (new if squash(str(own)) == squash(old) else [own])
        ]
        return member._replace(modes=found[0] if len(found) == 1 else found or None)

    return with_each_member(text, renamed)

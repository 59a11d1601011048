"""The Transmit together tab."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mpe_report.device.typed import squash
from mpe_report.editor.edits import groups
from mpe_report.editor.edits.edit import Edit
from mpe_report.editor.edits.groups import GROUPS, KEY, Member
from mpe_report.editor.edits.names import names_in
from mpe_report.editor.shapes import Shape, as_text
from mpe_report.editor.view import verdicts
from mpe_report.editor.view.forms import Field
from mpe_report.editor.view.omissions import modes_in_no_group
from mpe_report.editor.view.places import identifier
from mpe_report.editor.view.remarks import Remark
from mpe_report.editor.view.setting import Setting
from mpe_report.editor.yaml_text.changes import value_at


class Seat(NamedTuple):
    """A radio's place in a group, taken or not."""

    id: str
    radio: str
    is_again: bool  # as for two carriers of one radio
    is_ticked: bool
    tick: Edit
    modes: Field


class Group(NamedTuple):
    id: str
    seats: list[Seat]
    remove: Edit
    remarks: Sequence[Remark]


class Together:
    def __init__(self, setting: Setting) -> None:
        text, results = setting.tree.text, setting.results
        value, self._remarks = value_at(text, KEY), setting.remarks
        self.radios = names_in(text, "radios")
        if setting.documents.makes_radios:
            made = setting.workspace.radios_made
            self.radios = [*results.device.declared_radios] if results else [*made]
            made[:] = self.radios
        self.choice = GROUPS if isinstance(value, list) else squash(str(value or ""))
        self.choose = Edit(action="together", keys=tuple(self.radios))
        found = groups.groups_of(value)
        self.groups = [self._group(number, group) for number, group in enumerate(found)]
        named = {squash(member.radio) for group in found for member in group.members}
        self.alone = [radio for radio in self.radios if found and squash(radio) not in named]
        self.alone += dict.fromkeys(mode.title for mode in modes_in_no_group(results))
        self.remarks = self._remarks.take("device", (KEY,))
        self.notes = setting.comments_on(KEY)
        self.headings = verdicts.headings(results) if results else []
        self.sums = verdicts.sum_lines(results) if results else []

    def _group(self, number: int, group: groups.Group) -> Group:
        known = set(map(squash, self.radios))
        others = (own.radio for own in group.members if squash(own.radio) not in known)
        seats = [
            self._seat(number, group, radio, place, member)
            for radio in (*self.radios, *dict.fromkeys(others))
            for place, member in enumerate(_places(group, radio))
        ]
        remove = Edit(action="remove-group", route=group.route)
        remarks = self._remarks.take("device", group.route[:2])
        return Group(identifier("group", number), seats, remove, remarks)

    def _seat(
        self, number: int, group: groups.Group, radio: str, place: int, member: Member | None
    ) -> Seat:
        tick = Edit(action="member", route=group.route, key=radio, number=place)
        modes = Field(
            identifier("selection", number, radio, place),
            f"Modes or bands of {radio} in group {number + 1}",
            tick.model_copy(update={"action": "selection"}),
            value=as_text(member.modes or "", Shape.SEVERAL) if member else "",
            inherited="All of its modes" * bool(member),
        )
        own_id = identifier("seat", number, radio, place)
        return Seat(own_id, radio, bool(place), bool(member), tick, modes)


def _places(group: groups.Group, radio: str) -> Iterator[Member | None]:
    """Those that it has, and a free one if it has none or stands with some of its modes only."""
    own = [member for member in group.members if squash(member.radio) == squash(radio)]
    yield from own
    if all(member.modes for member in own):
        yield None

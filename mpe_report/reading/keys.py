"""A block of keys against its model, with every problem reported and the good values kept."""

import dataclasses
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cache
from types import NoneType
from typing import Any, TypeVar, get_args

from mpe_report.device.fields import REQUIRED, Keys
from mpe_report.device.mode_keys import ModeKeys
from mpe_report.device.sections import Evaluation, Identity, ReportOptions
from mpe_report.device.typed import Refusal, listed, nearest, quote, squash
from mpe_report.errors import Location
from mpe_report.reading.intake import Intake
from mpe_report.reading.nodes import Block, Node, as_list, is_empty

K = TypeVar("K", bound=Keys)
SECTIONS = ("format", "device", "report", "evaluation", "antennas", "radios", "simultaneous")
_HOMES: dict[type[Keys], str] = {
    Identity: "under `device`",
    Evaluation: "under `evaluation`",
    ReportOptions: "under `report`",
    ModeKeys: "under a radio or a mode",
}


@dataclass
class Given:
    """The keys of one block, by their proper names."""

    at: Location
    nodes: dict[str, Node] = field(default_factory=dict)
    places: dict[str, Location] = field(default_factory=dict)  # of the keys themselves
    values: dict[str, Any] = field(default_factory=dict)
    # Keys that were meant but could not be read; nothing more is said about them.
    spoilt: set[str] = field(default_factory=set)

    def lacks(self, name: str) -> bool:
        return name not in self.nodes and name not in self.spoilt


@cache
def _forms(names: tuple[str, ...]) -> dict[str, str]:
    return {squash(name): name for name in names}


def match(
    node: Node,
    names: tuple[str, ...],
    what: str,
    intake: Intake,
    synonyms: Mapping[str, str] | None = None,
) -> Given:
    """Recognise keys in any case and spacing; refuse unknown and repeated ones."""
    given = Given(node.at)
    if not isinstance(node, Block):
        given.spoilt.update(names)
        how = f"indent them under it as `key: value` lines, such as {listed(names[:3])}"
        intake.refuse(node.at, f"{what} needs its keys: {how}")
        return given
    synonyms = synonyms or {}
    forms = _forms((*names, *synonyms))
    for key, value in node.items():
        name = forms.get(squash(key[:100]), "")
        name = synonyms.get(name, name)
        if not name:
            home = _home(key)
            meant = None if home else nearest(key, names)
            fix = home or (f"did you mean `{meant}`?" if meant else f"use {listed(names)}")
            intake.refuse(key.at, f"{quote(key)} is not a key of {what}: {fix}")
            given.spoilt.update(filter(None, [meant]))
        elif name in given.nodes:
            line = given.places[name].line
            intake.refuse(key.at, f"`{name}` is already given on line {line}: keep one")
        else:
            given.nodes[name], given.places[name] = value, key.at
    return given


def _home(key: str) -> str | None:
    form = squash(key[:100])
    homes = [home for model, home in _HOMES.items() if form in _forms(tuple(model.by_key))]
    homes += ["at the top level, not indented"] * (form in SECTIONS)
    return f"it belongs {' or '.join(homes)}" if homes else None


def read(
    model: type[Keys],
    node: Node,
    what: str,
    intake: Intake,
    others: tuple[str, ...] = (),
    blank_is_absent: Collection[str] = (),
) -> Given:
    """The values of a model's keys. `others` are further keys, which the caller reads."""
    fields = model.by_key
    given = match(node, (*fields, *others), what, intake, model.synonyms)
    for name, value in list(given.nodes.items()):
        if name in blank_is_absent and is_empty(value):
            del given.nodes[name]
        elif name in fields:
            try:
                given.values[name] = _value(fields[name], value, name, intake)
            except Refusal as refusal:
                given.spoilt.add(name)
                at = given.places[name] if is_empty(value) else value.at
                intake.absorb(refusal, at, "" if at.cell else f"`{name}`: ")
    return given


def _value(model_field: dataclasses.Field[Any], node: Node, name: str, intake: Intake) -> Any:
    kind, reader = get_args(model_field.type)
    if reader is NoneType:
        return build(kind, node, f"`{name}`", intake, blanks_allowed=True)[0]
    if reader is not Ellipsis:
        return reader.read(node)
    entries = (build(kind, item, f"an entry of `{name}`", intake)[0] for item in as_list(node))
    return tuple(filter(None, entries))


def missing(model: type[Keys], name: str, what: str) -> str:
    """With no example, since a figure of ours could be copied in place of the product's."""
    about = model.by_key[name].metadata["description"].removesuffix(".")
    return f"{what} needs `{name}`: add {about[0].lower()}{about[1:]}"


def build(
    model: type[K],
    node: Node,
    what: str,
    intake: Intake,
    others: tuple[str, ...] = (),
    blanks_allowed: bool = False,
) -> tuple[K | None, Given]:
    """The model itself, unless a key that it requires is missing or unreadable."""
    fields = model.by_key
    required = [name for name, f in fields.items() if f.default is REQUIRED]
    optional = fields.keys() - required if blanks_allowed else ()
    given = read(model, node, what, intake, others, optional)
    for name in filter(given.lacks, required):
        intake.refuse(node.at, missing(model, name, what))
    if not all(name in given.values for name in required):
        return None, given
    return model(**{fields[name].name: value for name, value in given.values.items()}), given

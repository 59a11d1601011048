"""Fields, forms and grids for any block of keys."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, NamedTuple

from mpe_report.device.fields import Keys
from mpe_report.device.typed import squash
from mpe_report.editor.declared import Control, Declared, choice_label, keys_of, label_of
from mpe_report.editor.edits.edit import Edit
from mpe_report.editor.shapes import Shape, as_text
from mpe_report.editor.view.places import identifier, normal
from mpe_report.editor.view.remarks import Remark, Remarks
from mpe_report.editor.yaml_text.tree import Node, Route

_HINTS = {
    Shape.LINES: "One on each line.",
    Shape.SEVERAL: "Separate several values with `;`.",
}


class Option(NamedTuple):
    value: str
    label: str
    is_chosen: bool = False


@dataclass
class Field:
    id: str
    label: str
    edit: Edit
    control: Control = Control.LINE
    value: str = ""
    help: str = ""
    options: Sequence[Option] = ()
    remarks: Sequence[Remark] = ()
    inherited: str = ""  # what holds while it is empty
    suggestions: str = ""  # the list of them, by its id
    is_required: bool = False
    key: str = ""

    @property
    def is_invalid(self) -> bool:
        return any(remark.is_error for remark in self.remarks)


class Adder(NamedTuple):
    """The keys that are not on the page yet. Each option's value is the id that it will have."""

    id: str
    options: Sequence[Option]


@dataclass
class Form:
    id: str
    label: str = ""
    help: str = ""
    parts: list["Field | Form | Grid"] = field(default_factory=list)
    adder: Adder | None = None
    remarks: Sequence[Remark] = ()
    control = Control.FORM


@dataclass
class Row:
    id: str
    number: int  # from 1
    cells: list[Field]
    remove: Edit | None
    own_remarks: list[Remark]  # that belong to no cell

    @property
    def remarks(self) -> list[Remark]:
        return [*(remark for cell in self.cells for remark in cell.remarks), *self.own_remarks]


@dataclass
class Grid:
    id: str
    label: str
    help: str
    columns: list[Declared]
    rows: list[Row]
    adder: Adder | None
    remarks: Sequence[Remark] = ()
    control = Control.ROWS


def spelt_keys(node: Node | None, model: type[Keys]) -> dict[str, str]:
    """Each of a block's keys by its proper name, with the file's spelling. Unknown ones too."""
    forms = {squash(key): key for key in model.by_key}
    forms |= {squash(other): key for other, key in model.synonyms.items()}
    names = [member.name for member in node.members] if node else []
    return {forms.get(squash(name), name): name for name in reversed(names)}


class Forms:
    def __init__(
        self, root: Node, file: Literal["device", "lab"], remarks: Remarks, revealed: set[str]
    ) -> None:
        self.root, self.file, self.remarks, self.revealed = root, file, remarks, revealed

    def id_of(self, *route: str | int) -> str:
        return _id_of(self.file, route)

    def field(self, holder: Route, declared: Declared, spelling: str | None = None) -> Field:
        route = (*holder, spelling or declared.key)
        node = self.root.at(*route)
        value = node.value if node else ""
        own = Field(
            self.id_of(*holder, declared.key),
            declared.label,
            Edit(action="set", file=self.file, route=route, shape=declared.shape),
            declared.control
            if declared.control not in (Control.FORM, Control.ROWS)
            else Control.LINE,
            as_text(value, declared.shape),
            help_of(declared),
            remarks=self.remarks.take(self.file, route),
            suggestions="antenna-names" * (declared.shape == Shape.ANTENNAS),
            is_required=declared.is_required,
            key=declared.key,
        )
        chosen = declared.chosen(value) if value and declared.choices else []
        if own.control == Control.MENU:
            own.options = _menu(declared, own.value, chosen)
        elif own.control == Control.CHECKS and chosen is not None:
            labels = {choice: choice_label(declared.key, choice) for choice in declared.choices}
            # `rules` gives way to `markets`, so its default may not hold.
            chosen = chosen or [declared.default] * (declared.key != "rules")
            own.options = [Option(one, label, one in chosen) for one, label in labels.items()]
        elif own.control == Control.CHECKS:
            own.control = Control.LINE
        return own

    def shown_keys(
        self,
        holder: Route,
        declared: Mapping[str, Declared],
        given: Collection[str],
        first: Sequence[str],
    ) -> tuple[list[str], Adder | None]:
        """Whatever the file gives is shown, and stays while it is emptied and typed again."""
        ids = {key: self.id_of(*holder, key) for key in (*declared, *given)}
        self.revealed.update(ids[key] for key in given)
        more = [key for key in ids if ids[key] in self.revealed and key not in first]
        shown = [*first, *more]
        left = [Option(ids[key], own.label) for key, own in declared.items() if key not in shown]
        left.sort(key=lambda option: option.label)
        return shown, Adder(self.id_of(*holder, "+"), left) if left else None

    def form(
        self,
        route: Route,
        model: type[Keys],
        first: Sequence[str] | None = None,
        apart: Collection[str] = (),
    ) -> Form:
        """With every key, or with the `first` and a menu of the rest. `apart` are the caller's."""
        declared = {key: own for key, own in keys_of(model).items() if key not in apart}
        spelt = {
            key: own
            for key, own in spelt_keys(self.root.at(*route), model).items()
            if squash(key) not in map(squash, apart)
        }
        asked = [key for key in declared if self.remarks.at(self.file, (*route, key))]
        keys, adder = self.shown_keys(
            route, declared, [*spelt, *asked], list(declared) if first is None else first
        )
        parts = [
            self._part(route, declared.get(key) or _unknown(key), spelt.get(key)) for key in keys
        ]
        return Form(self.id_of(*route), "", "", parts, adder)

    def _part(self, holder: Route, declared: Declared, spelling: str | None) -> Field | Form | Grid:
        route = (*holder, spelling or declared.key)
        if not declared.model:
            return self.field(holder, declared, spelling)
        is_form = declared.control == Control.FORM
        part = self.form(route, declared.model) if is_form else self.grid(route, declared.model)
        part.label, part.help = declared.label, declared.help
        part.remarks = self.remarks.take(self.file, route)
        return part

    def grid(
        self,
        route: Route,
        model: type[Keys],
        first: Sequence[str] | None = None,
        least_rows: int = 0,
        hidden: Collection[str] = (),
    ) -> Grid:
        """Its last row is blank, for the next entry. `hidden` keys show only with a remark."""
        node, declared = self.root.at(*route), keys_of(model)
        spelt = [spelt_keys(item, model) for item in (node.as_list if node else ())]
        asked = {
            str(remark.route[len(route) + 1])
            for remark in self.remarks.at(self.file, route)
            if remark.route[len(route) + 1 :]
        }
        given = dict.fromkeys(key for own in spelt for key in own if key not in hidden)
        given |= dict.fromkeys(key for key in (*declared, *hidden) if key in asked)
        keys, adder = self.shown_keys(
            route, declared, given, list(declared) if first is None else first
        )
        # In the order of a lab's table, which is that of the model's own keys.
        order = {key: n for n, key in enumerate(model.__annotations__) if key != "markets"}
        keys.sort(key=lambda key: order.get(key, len(declared)) if first else 0)
        columns = [declared.get(key) or _unknown(key) for key in keys]
        count = max(len(spelt), least_rows)
        rows = [
            self._row((*route, number), columns, next(iter(spelt[number:]), None))
            for number in range(count + 1)
        ]
        return Grid(self.id_of(*route), "", "", columns, rows, adder)

    def _row(
        self,
        route: Route,
        columns: Iterable[Declared],
        spelt: Mapping[str, str] | None,
    ) -> Row:
        cells = [self.field(route, _in_grid(own), (spelt or {}).get(own.key)) for own in columns]
        remove = None if spelt is None else Edit(action="remove", file=self.file, route=route)
        remarks = self.remarks.take(self.file, route)
        return Row(self.id_of(*route), int(route[-1]) + 1, cells, remove, remarks)


@lru_cache(maxsize=4096)
def _id_of(file: str, route: Route) -> str:
    return identifier(file, normal(route))


def help_of(declared: Declared) -> str:
    example = f"Example: {declared.example.removesuffix('.')}." if declared.example else ""
    is_typed = declared.control in (Control.LINE, Control.AREA) and ";" not in example
    hint = _HINTS.get(declared.shape, "") * is_typed
    return " ".join(filter(None, [declared.help, example, hint]))


def _in_grid(declared: Declared) -> Declared:
    return declared if declared.control == Control.MENU else declared._replace(control=Control.LINE)


def _unknown(key: str) -> Declared:
    return Declared(key, label_of(key), "Clear this field to remove the key.")


def _menu(declared: Declared, typed: str, chosen: list[str] | None) -> list[Option]:
    """What the file holds is always one of the options, even where it is no choice."""
    usual = choice_label(declared.key, declared.default)
    current = chosen[0] if chosen else typed
    choices = dict.fromkeys([*declared.choices, *filter(None, [current])])
    options = [Option(own, choice_label(declared.key, own), own == current) for own in choices]
    if current and "unknown" in choices:
        return options
    return [Option("", f"Not set: {usual}" if usual else "Not set", not current), *options]

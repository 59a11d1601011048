"""Each doubt as a question, with a button for each answer."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from mpe_report.device.doubts import Doubt, Reading
from mpe_report.editor.declared import label_of
from mpe_report.editor.edits.edit import Edit
from mpe_report.editor.view.places import Documents, identifier, normal, owner, route_at
from mpe_report.editor.view.remarks import TABS
from mpe_report.editor.view.wording import sentence
from mpe_report.editor.yaml_text.tree import Route, Tree
from mpe_report.engine.results import Results
from mpe_report.engine.rulings import Ruling

_TO_FILL_IN = "..."


class Answer(NamedTuple):
    label: str
    edit: Edit


@dataclass
class Question:
    """The doubts that one key settles together, so that no answer settles one unseen."""

    route: Route  # of that key
    column: str = ""  # each entry of `columns` is asked about alone
    rulings: list[Ruling] = field(default_factory=list)

    @property
    def id(self) -> str:
        return identifier("question", self.route, *filter(None, [self.column]))

    @property
    def tab(self) -> str:
        return TABS.get(str(normal(self.route)[0]), TABS["radios"])

    @property
    def decides(self) -> bool:
        return any(ruling.decides for ruling in self.rulings)

    @property
    def asked(self) -> list[tuple[str, Ruling]]:
        return [(sentence(ruling.doubt.question), ruling) for ruling in self.rulings]

    @property
    def figure_label(self) -> str:
        """Of the field that answers it, where no button can."""
        readings = (own for ruling in self.rulings for own in ruling.doubt.readings)
        return next((label_of(own.key) for own in readings if _TO_FILL_IN in own.value), "")

    @property
    def answers(self) -> list[Answer]:
        by_value: dict[str, list[Reading]] = {}
        for reading in (own for ruling in self.rulings for own in ruling.doubt.readings):
            by_value.setdefault(reading.value, []).append(reading)
        return [
            Answer(
                sentence("; ".join(dict.fromkeys(own.meaning for own in readings)))[:-1],
                self._edit(readings[0]),
            )
            for value, readings in by_value.items()
            if _TO_FILL_IN not in value
        ]

    def _edit(self, reading: Reading) -> Edit:
        if reading.key == "columns":  # which keeps its other entries
            return Edit(action="advice", tables=(self.route[:-1],), value=reading.line)
        return Edit(action="set", route=self.route, value=reading.value)


def questions_of(results: Results, tree: Tree, documents: Documents) -> list[Question]:
    found: dict[tuple[Route, str], Question] = {}
    for ruling in results.doubts:
        column = ruling.doubt.at.cell * (ruling.doubt.key == "columns")
        for route in dict.fromkeys(_routes(ruling, tree, documents)):
            found.setdefault((normal(route), column), Question(route, column)).rulings.append(
                ruling
            )
    return list(found.values())


def _routes(ruling: Ruling, tree: Tree, documents: Documents) -> Iterator[Route]:
    """Where its answer is written."""
    doubt, key = ruling.doubt, ruling.doubt.usual.key
    if not _is_in_table(doubt, documents):
        route = route_at(tree, doubt.at.line, doubt.at.column)
        if not doubt.home or not documents.makes_radios:
            yield (*owner(tree, route), key) if doubt.home else route
            return
    radios = {mode.declared_radio for mode in ruling.modes}
    for source in (own for own in documents.sources if not own.radio or own.radio in radios):
        is_beside_file = not source.radio or tree.root.at(*source.route, key)
        yield (*source.route[: None if is_beside_file else -1], key)


def _is_in_table(doubt: Doubt, documents: Documents) -> bool:
    return bool(doubt.at.cell or documents.naming(doubt.at.file))

"""Errors and warnings, each with the tab and the field or cell that it stands at."""

import contextlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from mpe_report.device.mode_keys import AntennaKeys, ModeKeys
from mpe_report.device.sections import Evaluation, Identity, Revision
from mpe_report.editor.declared import label_of
from mpe_report.editor.edits.edit import Edit
from mpe_report.editor.edits.tables import Source
from mpe_report.editor.folder import real
from mpe_report.editor.view import wording
from mpe_report.editor.view.places import Cell, Documents, identifier, normal, owner, route_at
from mpe_report.editor.workspace import Workspace
from mpe_report.editor.yaml_text.tree import Route, Tree
from mpe_report.errors import Location

YAML_TAB = "yaml"
TABS = {
    "device": "device",
    "evaluation": "device",
    "radios": "radios",
    "antennas": "antennas",
    "simultaneous": "together",
    "report": "report",
}
_MODELS = (ModeKeys, AntennaKeys, Evaluation, Identity, Revision)
_MISSING = re.compile(r"(?:needs|add) `(\w+)`|^`(\w+)` is missing")
_ROUTES_BY_CODE: dict[str, Route] = {"simultaneous-assumed": ("simultaneous",)}


@dataclass(eq=False)
class Remark:
    message: str  # as the command line has it
    is_error: bool
    at: Location | None = None
    text: str = ""  # as it reads at its field
    file: str = ""  # device or lab
    route: Route = ()
    line: int | None = None  # in the device file
    cell: Cell | None = None
    tables: tuple[Route, ...] = ()  # that its advice is for
    where: str = ""  # for the list of all of them
    more: Edit | None = None  # gives the powers that no radio reads to new ones
    is_placed: bool = False

    @property
    def id(self) -> str:
        return identifier("remark", self.message, self.at)

    @property
    def tab(self) -> str:
        if self.file == "lab":
            return TABS["report"]
        return TABS.get(str(normal(self.route)[0]), YAML_TAB) if self.route else YAML_TAB

    @property
    def has_place(self) -> bool:
        return bool(self.file)

    @property
    def summary(self) -> str:
        """Without its advice, which needs the page around it."""
        first, *advice = wording.with_buttons(self.text)
        sentences = re.sub(r"(?s)(.*)(\. |; |: ).*", r"\1", first.text)
        return wording.sentence(sentences if advice and self.tables else self.text)

    @property
    def parts(self) -> list[tuple[str, Edit | None]]:
        text = wording.sentence(self.text)
        words = wording.with_buttons(text) if self.tables else [wording.Words(text)]
        return [
            (own, Edit(action="advice", tables=self.tables, value=line) if line else None)
            for own, line in words
        ]


class Remarks:
    def __init__(self, workspace: Workspace, documents: Documents) -> None:
        self.workspace, self.documents = workspace, documents
        found: dict[object, Remark] = {}
        for remark in self._all():
            self._place(remark)
            where = self._where(remark)
            remark.where = "" if remark.text.startswith(where) else where
            found.setdefault((remark.text, remark.file, remark.route, remark.cell), remark)
        self.every: list[Remark] = list(found.values())
        self._waiting: dict[tuple[str, Route], list[Remark]] = {}
        for remark in self.every:
            self.move(remark, remark.route)

    def move(self, remark: Remark, route: Route) -> None:
        for length in range(1, len(remark.route) + 1):
            with contextlib.suppress(KeyError, ValueError):
                self._waiting[remark.file, normal(remark.route)[:length]].remove(remark)
        remark.route = route
        for length in range(1, len(route) + 1):
            self._waiting.setdefault((remark.file, normal(route)[:length]), []).append(remark)

    @property
    def errors(self) -> list[Remark]:
        return [remark for remark in self.every if remark.is_error]

    def at(self, file: str, route: Route) -> list[Remark]:
        """There or below, and not yet on the page."""
        return [own for own in self._waiting.get((file, normal(route)), ()) if not own.is_placed]

    def take(self, file: str, route: Route) -> list[Remark]:
        remarks = self.at(file, route)
        for remark in remarks:
            remark.is_placed = True
        return remarks

    def left_on(self, tab: str) -> list[Remark]:
        return [own for own in self.every if own.has_place and own.tab == tab and not own.is_placed]

    def _all(self) -> Iterator[Remark]:
        outcome = self.workspace.outcome
        for own in outcome.problems:
            at = Location(own.file, own.line, own.column, own.message)
            yield Remark(own.message, True, at, wording.reworded(own.message))
        for notice in outcome.warnings:
            remark = Remark(notice.message, False, notice.at, wording.reworded(notice.message))
            sources = self.documents.naming(notice.at.file) if notice.at else []
            if notice.code == "unread-table" and sources and sources[0].radio:
                remark.more = Edit(action="add-unread", value=sources[0].file)
            if notice.code in _ROUTES_BY_CODE:
                remark.file, remark.route = "device", _ROUTES_BY_CODE[notice.code]
            yield remark

    def _place(self, remark: Remark) -> None:
        workspace, at = self.workspace, remark.at
        if not at:
            return
        if sources := self.documents.naming(at.file):
            self._place_in_document(remark, at, sources)
        elif at.file == str(workspace.draft.path):
            self._place_in_yaml(remark, at, "device", workspace.tree)
        elif (lab := workspace.lab_path) and real(Path(at.file)) == lab:
            self._place_in_yaml(remark, at, "lab", workspace.tree_of(lab))
        else:
            remark.text = f"`{Path(at.file).name}`, line {at.line}: {remark.text}"
            named = (s for s in self.documents.sources if Path(s.file).name == Path(at.file).name)
            if source := next(named, None):
                remark.file, remark.route = "device", source.route

    def _place_in_yaml(self, remark: Remark, at: Location, file: str, tree: Tree | None) -> None:
        remark.file, remark.line = file, at.line if file == "device" else None
        if not tree:
            remark.text = f"line {at.line}: {remark.message}"
            return
        remark.route = route = route_at(tree, at.line, at.column)
        key = _missing_key(remark.message)
        if key in TABS and file == "device":
            remark.route = (key,)
        elif key:
            holder = owner(tree, route) if file == "device" or route[1:] else ()
            remark.route = route if tree.root.at(*holder, key) else (*holder, key)
        own = (s.route for s in self.documents.sources if _starts(remark.route, s.route))
        remark.tables = tuple(own) if file == "device" else ()

    def _place_in_document(self, remark: Remark, at: Location, sources: list[Source]) -> None:
        documents, remark.file = self.documents, "device"
        cell, key = documents.cell_at(at), _missing_key(remark.message)
        readers = documents.readers(cell) if cell else sources
        if key in ModeKeys.by_key and readers[0].radio:
            remark.route = (*readers[0].route[:2], key)
            remark.text = wording.reworded(re.sub(r"^.*?[A-Z\d)]: ", "", remark.message, count=1))
            return
        home = (cell and documents.home(cell[0])) or sources[0]
        # A row that one radio leaves out may still be an error for the next.
        is_skip = cell and "skip: " in remark.message and "columns: " not in remark.message
        wider = documents.readers_of_sheet(cell[0]) if cell and is_skip else []
        remark.route, remark.cell = home.route, cell
        remark.tables = tuple(source.route for source in wider or readers)

    def _where(self, remark: Remark) -> str:
        """Its radio or antenna, or else its field, unless its words name that."""
        tree, key = self.workspace.tree, re.match(r"`(\w+)`: ", remark.message)
        match normal(remark.route) if tree and remark.file == "device" else ():
            case (("radios" | "antennas") as section, int() as number, *_):
                holder = tree and tree.root.at(section)
                return member.name if holder and (member := holder.member(number)) else ""
        return "Lab profile" if remark.file == "lab" else label_of(key[1]) if key else ""


def _starts(route: Route, start: Route) -> bool:
    return normal(route)[: len(start)] == start


def _missing_key(message: str) -> str:
    match = _MISSING.search(message)
    if match and match[2] in TABS:
        return match[2]
    is_key = match and any(match[1] in model.by_key for model in _MODELS)
    return match[1] if match and is_key else ""

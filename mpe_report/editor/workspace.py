"""One open device file: its draft, and the results of that."""

import contextlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mpe_report import faults
from mpe_report.device.typed import Refusal, quote
from mpe_report.editor.access import Access
from mpe_report.editor.draft import Draft
from mpe_report.editor.folder import Folder, real
from mpe_report.editor.yaml_text.tree import Tree, parse
from mpe_report.engine.doubts import evaluate
from mpe_report.engine.results import Results
from mpe_report.errors import InputError, Location, Notice, Problem
from mpe_report.reading import files
from mpe_report.reading.intake import Intake
from mpe_report.reading.loader import load
from mpe_report.report import outputs


@dataclass(frozen=True)
class Outcome:
    intake: Intake  # with the documents as far as they were read
    results: Results | None = None
    problems: tuple[Problem, ...] = ()

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """Without the doubts."""
        if not self.results:
            return self.intake.warnings()
        doubts = {ruling.notice for ruling in self.results.doubts}
        return tuple(notice for notice in self.results.warnings if notice not in doubts)


class Workspace:
    def __init__(self, folder: Folder, path: Path, options: outputs.Options) -> None:
        self.folder, self.options, self.draft = folder, options, Draft(path)
        self.news: list[str] = []  # for the user, until the next change
        self.revealed: set[str] = set()  # fields that stay on the page while they are empty
        self.saved: Results | None = None  # of the file, when it was opened or last saved
        self.before_revision: Results | None = None  # of a file that has no saved results
        self.has_name = not self.draft.is_new  # or else its first save asks for one
        self.radios_made: list[str] = []  # by one document, when it could last be read
        self.evaluations = 0
        self.grids: dict[Path, tuple[bytes, list[Any]]] = {}
        self._last: tuple[object, Outcome] | None = None
        self._access = Access(folder)
        self._take_disk()
        try:
            if self.draft.recall(self.may_open):
                self.news.append("Your unsaved changes were restored.")
        except Refusal as refusal:
            self.news.append(f"{refusal}.")

    def _take_disk(self) -> None:
        """What the file on disk names may be opened, wherever it is."""
        if not self.draft.is_new:
            outcome = self._judged(Intake(grids=self.grids))
            self.saved = outcome.results
            self._access.grant(self.draft.stored[self.draft.path], outcome.intake.files)

    def path_of(self, name: str) -> Path:
        """Of a file that the device file names."""
        return files.beside(self.draft.path, name)

    def may_open(self, path: Path) -> bool:
        return path == self.draft.path or self._access.allows(path)

    def _stand_in(self, path: Path) -> bytes | None:
        if not self.may_open(path):
            raise Refusal(
                f"{quote(path.name)} is outside the editor's folder: copy it there, or start the "
                "editor in a folder that contains both files"
            )
        return self.draft.content(path if path == self.draft.path else real(path))

    def follow_disk(self) -> bool:
        """Has it taken a change from there?"""
        try:
            taken = self.draft.follow_disk()
        except Refusal as refusal:  # as while another program writes it
            self.news = [f"The file on disk cannot be read now: {refusal}."]
            return False
        if taken:
            self.news = [f"{quote(path.name)} changed on disk, and was reloaded." for path in taken]
            self._take_disk()
        return bool(taken)

    @property
    def compared_with(self) -> Results | None:
        return self.saved or self.before_revision

    def remember(self) -> None:
        try:
            self.draft.remember()
        except Refusal as refusal:
            self.news.append(f"{refusal}. If the editor stops, your changes will be lost.")

    def change(self, edit: Callable[[str], str]) -> None:
        """The device file's text, as one undo step."""
        path = self.draft.path
        self.draft.change(lambda texts: {path: edit(texts[path])})

    def discard(self) -> None:
        had_conflicts = bool(self.draft.conflicts)
        self.draft.discard()
        if had_conflicts:
            self._take_disk()

    def _judged(self, intake: Intake) -> Outcome:
        try:
            with faults.confined_to(self.draft.path):
                return Outcome(intake, evaluate(load(self.draft.path, intake)))
        except InputError as error:
            return Outcome(intake, problems=error.problems)

    def judged(self) -> Outcome:
        """Afresh, whatever the files' times say."""
        return self._judged(Intake(stand_in=self._stand_in, grids=self.grids))

    def forget_outcome(self) -> None:
        self._last = None

    @property
    def is_stale(self) -> bool:
        return not self._last or self._last[0] != self._inputs(self._last[1].intake.files)

    @property
    def outcome(self) -> Outcome:
        if not self._last or self.is_stale:
            outcome, self.evaluations = self.judged(), self.evaluations + 1
            self._last = self._inputs(outcome.intake.files), outcome
        return self._last[1]

    def _inputs(self, read: Iterable[Path]) -> object:
        house = self.options.templates.rglob("*") if self.options.templates else ()
        paths = [*filter(self.may_open, read), *house]
        return self.draft.path, self.draft.revision, list(map(files.signature, paths))

    @property
    def tree(self) -> Tree | None:
        """None while its YAML has a mistake."""
        return self.tree_of(self.draft.path)

    def tree_of(self, path: Path) -> Tree | None:
        with contextlib.suppress(Refusal):
            return parse(self.draft.texts[path])
        return None

    @property
    def lab_path(self) -> Path | None:
        """Of the profile that the device file names, if it can be edited."""
        node = self.tree.root.at("report", "lab") if self.tree else None
        if not node or not (name := node.real.text):
            return None
        with contextlib.suppress(Refusal):
            holder = Location(str(self.draft.path))
            named = files.named_path(name, holder, files.YAML_SUFFIXES, "a lab profile")
            if self.may_open(named) and (path := real(named)) != real(self.draft.path):
                self.draft.include(path)
                return path if self.draft.texts[path] else None
        return None

"""The Changes tab: what has moved since the last save, in the results and in the files."""

import difflib
from typing import NamedTuple

from mpe_report.editor.workspace import Workspace
from mpe_report.report.view.changes import Changes
from mpe_report.review.diff import compare

_KINDS = {"+": "added", "-": "removed", " ": "same", "@": "gap"}


class Lines(NamedTuple):
    file: str
    lines: list[tuple[str, str]]  # each with its kind


def lines_between(file: str, old: str, new: str) -> Lines:
    lines = [*difflib.unified_diff(old.splitlines(), new.splitlines(), n=1, lineterm="")][3:]
    return Lines(file, [(_KINDS[own[0]], "…" if own[0] == "@" else own) for own in lines])


class Moved:
    def __init__(self, workspace: Workspace) -> None:
        draft, old, new = workspace.draft, workspace.compared_with, workspace.outcome.results
        self.has_results, self.is_since_save = bool(new), bool(workspace.saved)
        self.verdict = new and new.verdict
        self.changes = old and new and Changes(comparison=compare(old.to_dict(), new.to_dict()))
        self.files = [
            lines_between(path.name, draft.stored[path].text, draft.texts[path])
            for path in draft.unsaved
        ]

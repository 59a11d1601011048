"""What every tab of a readable device file is drawn from."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from mpe_report.editor.edits.edit import Edit
from mpe_report.editor.view.forms import Field, Forms
from mpe_report.editor.view.places import Documents
from mpe_report.editor.view.questions import Question
from mpe_report.editor.view.remarks import Remarks
from mpe_report.editor.workspace import Workspace
from mpe_report.editor.yaml_text.tree import Member, Node, Route, Tree
from mpe_report.engine.results import Results

_COMMENT = re.compile(r"(?m)(?:^|(?<=\s))#+ *(.*)")
# Those that only say how to fill in the file by hand.
_ABOUT_LINES = re.compile(r"\.\.\.|mpe-report |yaml-language-server")


@dataclass
class Setting:
    workspace: Workspace
    tree: Tree
    documents: Documents
    remarks: Remarks
    questions: Sequence[Question]

    @property
    def results(self) -> Results | None:
        return self.workspace.outcome.results

    @cached_property
    def forms(self) -> Forms:
        return Forms(self.tree.root, "device", self.remarks, self.workspace.revealed)

    def name_field(self, route: Route, name: str, kind: str) -> Field:
        edit = Edit(action="rename", route=route)
        return Field(self.forms.id_of(*route, "title"), f"{kind} name", edit, value=name)

    def comments_in(self, member: Member) -> list[str]:
        """They may hold what the user must check, as in a file made from an old exhibit."""
        end = self.tree.text.find("\n", member.node.end)
        return self._comments(
            member.key.lead, end if end >= 0 else len(self.tree.text), member.node
        )

    def comments_on(self, section: str) -> list[str]:
        member = self.tree.root.member(section)
        return self.comments_in(member) if member else []

    @property
    def heading_comments(self) -> list[str]:
        return self._comments(0, self.tree.root.lead, None)

    def _comments(self, start: int, end: int, node: Node | None) -> list[str]:
        text, quoted = self.tree.text, list(_scalars_with_hash(node)) if node else []
        for own in reversed([own for own in quoted if start <= own.start < end]):
            text, end = text[: own.start] + text[own.end :], end - (own.end - own.start)
        found = (own.strip() for own in _COMMENT.findall(text[start:end]))
        return [own for own in dict.fromkeys(found) if own and not _ABOUT_LINES.search(own)]


def _scalars_with_hash(node: Node) -> list[Node]:
    children = [*(own for member in node.entries or () for own in member), *(node.items or ())]
    own = [node] * ("#" in (node.text or ""))
    return own + [found for child in children for found in _scalars_with_hash(child)]

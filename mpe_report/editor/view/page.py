"""The editor's page for one device, as the fragments that the browser swaps in."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

import jinja2

from mpe_report.editor.edits import Done
from mpe_report.editor.edits.edit import Edit
from mpe_report.editor.folder import safe_name
from mpe_report.editor.view import changes, forms, omissions, tabs, verdicts, wording
from mpe_report.editor.view.places import Documents, identifier
from mpe_report.editor.view.questions import questions_of
from mpe_report.editor.view.radios import Radios
from mpe_report.editor.view.remarks import YAML_TAB, Remark, Remarks
from mpe_report.editor.view.setting import Setting
from mpe_report.editor.view.together import Together
from mpe_report.editor.workspace import Workspace
from mpe_report.engine.rulings import some_titles
from mpe_report.report import numbers
from mpe_report.report.sandbox import OURS

TEMPLATES = OURS / "editor"
_MOST_LISTED, _MOST_QUOTED = 30, 2
_FORMS: dict[str, Callable[[Setting], object]] = {
    "device": tabs.Device,
    "radios": Radios,
    "antennas": tabs.Antennas,
    "together": Together,
    "report": tabs.Report,
}
_TABS = (*_FORMS, "changes", YAML_TAB)


class Tab(NamedTuple):
    key: str
    is_current: bool
    errors: int
    questions: int


def _sent(edit: Edit) -> str:
    return edit.model_dump_json(exclude_defaults=True)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    own = {"prose": wording.prose, "sentence": wording.sentence}
    environment.filters.update(numbers.FILTERS | own | {"sent": _sent})
    environment.globals.update(Edit=Edit, help_of=forms.help_of)
    return environment


def render(template: str, **context: Any) -> str:
    return _environment().get_template(template).render(context)


def stamp(workspace: Workspace) -> str:
    """It changes with whatever a page that is left alone must show."""
    draft = workspace.draft
    files = draft.path, draft.revision, draft.unsaved, [*draft.conflicts.values()]
    return identifier(files, workspace.news, workspace.evaluations, workspace.is_stale)


def _listed(remarks: Sequence[Remark]) -> list[tuple[Remark, int]]:
    """Those that read alike stand once, with the count of the others."""
    alike: dict[tuple[str, str], list[Remark]] = {}
    for remark in remarks:
        alike.setdefault((remark.where, remark.summary), []).append(remark)
    return [(own[0], len(own) - 1) for own in alike.values()]


def state(workspace: Workspace, done: Done) -> dict[str, Any]:
    draft, outcome, tree = workspace.draft, workspace.outcome, workspace.tree
    results, documents = outcome.results, Documents(workspace)
    remarks = Remarks(workspace, documents)
    questions = questions_of(results, tree, documents) if results and tree else []
    tab = done.tab if done.tab in _TABS else _TABS[0] if tree else YAML_TAB
    view: object = None
    if tab in _FORMS and tree:
        view = _FORMS[tab](Setting(workspace, tree, documents, remarks, questions))
    elif tab == "changes":
        view = changes.Moved(workspace)
    refusal = wording.sentence(done.refusal) if done.refusal else ""
    errors = _listed(remarks.errors)
    warnings = [own for own in remarks.every if not own.is_error]
    reserved = {own.message for own in (results.unread + results.reservations if results else ())}
    cards = verdicts.cards(results) if results else []
    skipped = list(omissions.skipped_powers(documents)) if results else []
    context = {
        "draft": draft,
        "news": workspace.news,
        "refusal": "" if done.asks_name else wording.prose(refusal),
        "conflicts": [
            changes.lines_between(path.name, draft.stored[path].text, file.text)
            for path, file in draft.conflicts.items()
        ],
        "tab": tab,
        "tabs": [
            Tab(
                key,
                key == tab,
                sum(own.has_place and own.tab == key for own in remarks.errors),
                sum(own.tab == key for own in questions),
            )
            for key in _TABS
        ],
        "view": view,
        "strays": remarks.left_on(tab) if view and tab in _FORMS else [],
        "remarks": remarks.every,
        "line_numbers": "\n".join(str(n + 1) for n in range(draft.text.count("\n") + 1)),
        "results": results,
        "cards": cards,
        "needs_measurement": any(card.needs_measurement for card in cards),
        "markets": results.device.evaluation.filed_in if results else [],
        "questions": questions,
        "deciding": [question for question in questions if question.decides],
        "errors": errors[:_MOST_LISTED],
        "more_errors": max(len(errors) - _MOST_LISTED, 0),
        "skipped": skipped[:_MOST_QUOTED],
        "more_skipped": len(skipped[_MOST_QUOTED:]),
        "ungrouped": some_titles(omissions.modes_in_no_group(results)),
        "beside_verdict": _listed([own for own in warnings if own.message in reserved]),
        "warnings": _listed([own for own in warnings if own.message not in reserved]),
    }
    return {
        "regions": {own: render(f"{own}.html", **context) for own in ("bar", "work", "verdicts")},
        "evaluation": identifier(id(workspace), workspace.evaluations) if results else "",
        "file": workspace.folder.name_of(draft.path),
        "title": f"{'• ' * bool(draft.unsaved)}{draft.path.name} – mpe-report",
        "tab": tab,
        "revision": draft.revision,
        "stamp": stamp(workspace),
        "is_overtaken": done.is_overtaken,
        "open_points": len(questions) + len(warnings),
        "is_unsaved": bool(draft.unsaved),
        "refusal": refusal.replace("`", ""),
        "asks_name": _suggested_name(workspace) if done.asks_name else "",
        "is_gone": draft.is_new and not draft.text,
    }


def _suggested_name(workspace: Workspace) -> str:
    """After the model or the product, where the file has only the usual name."""
    path, tree = workspace.draft.path, workspace.tree
    nodes = [tree.root.at("device", key) for key in ("model", "name")] if tree else []
    given = next((node.real.text for node in nodes if node and node.real.text), "")
    return safe_name(f"{given.replace('/', '-')}.yaml") if given else path.name

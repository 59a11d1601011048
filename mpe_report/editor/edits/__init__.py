"""Carrying out what the page asks for. Each edit turns a file's text into its next."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from mpe_report.device.typed import Refusal, quote
from mpe_report.editor.draft import Texts
from mpe_report.editor.edits import (
    documents,
    groups,
    lab,
    names,
    paste,
    revisions,
    saving,
    tables,
    values,
)
from mpe_report.editor.edits.edit import Edit, Upload
from mpe_report.editor.workspace import Workspace
from mpe_report.editor.yaml_text.tree import Route
from mpe_report.reading import files

_ON_TEXT: dict[str, Callable[[str, Edit], str]] = {
    "text": lambda _, edit: files.with_newlines(edit.value),
    "set": values.set_value,
    "remove": values.remove,
    "unit": values.add_unit,
    "forget-reported": values.forget_reported,
    "paste": paste.paste,
    "rename": names.rename,
    "remove-radio": names.remove_radio,
    "together": groups.choose,
    "add-group": groups.add_group,
    "remove-group": groups.remove_group,
    "member": groups.tick_member,
    "selection": groups.select_modes,
    "advice": tables.follow_advice,
    "column": tables.name_column,
}
# These mean the same whatever the page showed.
_OF_ANY_REVISION = ("show", "poll", "reveal")


@dataclass
class Done:
    tab: str
    refusal: str = ""
    asks_name: bool = False  # for a file that was never saved
    is_overtaken: bool = False  # the file is not what the page showed, so its rows may have moved


def carry_out(workspace: Workspace, edit: Edit, uploads: Sequence[Upload] = ()) -> Done:
    draft, done = workspace.draft, Done(edit.tab)
    is_change = edit.action not in _OF_ANY_REVISION
    if is_change and edit.id and edit.id == draft.last_edit:
        return done
    workspace.news = [] if is_change else workspace.news
    done.is_overtaken = bool(edit.revision) and edit.revision != draft.revision
    try:
        if is_change and edit.revision != draft.revision:
            typed = f" You had typed: {quote(edit.value)}" if edit.value else " Try again"
            raise Refusal(f"The file was changed elsewhere, so your last edit was not made.{typed}")
        _act(workspace, edit, uploads, done)
    except Refusal as refusal:
        done.refusal = str(refusal)
    # After the edit, so that a change on disk meets it as a conflict, and neither is lost.
    done.is_overtaken |= workspace.follow_disk()
    if is_change:
        draft.last_edit = edit.id
        workspace.remember()
    return done


def _act(workspace: Workspace, edit: Edit, uploads: Sequence[Upload], done: Done) -> None:
    draft = workspace.draft
    match edit.action:
        case "show" | "poll":
            pass
        case "add":
            workspace.change(lambda text: names.add(text, edit.key, workspace.news))
        case "add-unread":
            workspace.change(lambda text: documents.add_unread(workspace, text, edit.value))
        case "column" | "advice":
            _read_otherwise(workspace, edit)
        case "reveal":
            workspace.revealed.add(edit.value)
        case "undo":
            draft.undo()
        case "redo":
            draft.redo()
        case "discard":
            workspace.discard()
        case "save" if draft.is_new and not workspace.has_name:
            done.asks_name = True
        case "save" | "overwrite":
            done.is_overtaken = workspace.follow_disk()
            saving.save(workspace, replaces_others=edit.action == "overwrite")
        case "save-as":
            done.asks_name = True
            saving.give_name(workspace, edit.value)
            done.asks_name = False
            saving.save(workspace)
        case "new-lab":
            draft.change(lambda texts: lab.new_profile(workspace, texts))
        case "logo" if len(uploads) == 1:
            draft.change(lambda texts: lab.set_logo(workspace, texts, uploads[0]))
        case "radios" if uploads:
            documents.add_radios(workspace, uploads)
        case "revision" if len(uploads) == 1:
            done.tab = "changes" if _revise(workspace, edit.route, uploads[0]) else edit.tab
        case "logo" | "revision":
            raise Refusal("Drop one file here")
        case action if action in _ON_TEXT:
            _change_text(workspace, edit)
        case _:
            raise Refusal(f"{quote(edit.action)} is not something that the editor does")


def _change_text(workspace: Workspace, edit: Edit) -> None:
    path = workspace.lab_path if edit.file == "lab" else workspace.draft.path
    if not path:
        raise Refusal("This device has no lab profile")

    def changed(texts: Texts) -> Texts:
        text = _ON_TEXT[edit.action](texts[path], edit)
        may_rename = edit.action in ("set", "paste") and edit.route[:1] == ("radios",)
        return {path: values.with_groups_following(texts[path], text) if may_rename else text}

    try:
        workspace.draft.change(changed, edit.burst)
    except paste.NeedsReading:
        if values.has_typed_modes(workspace.draft.text, edit.route[:2]):
            raise Refusal(
                "Nothing was pasted. The grid has no columns for these headers, so the rows must "
                "be read as a tune-up table. Add a radio, and paste them there"
            ) from None
        upload = Upload("pasted-rows.tsv", edit.value.encode())
        _revise(workspace, edit.route[:3], upload)
        workspace.news = [
            "The grid has no columns for these headers, so the rows are read as a tune-up table."
        ]


def _read_otherwise(workspace: Workspace, edit: Edit) -> None:
    before = workspace.outcome
    _change_text(workspace, edit)
    if both := tables.other_column_named(before.intake, workspace.outcome.intake, edit):
        workspace.draft.take_back()
        raise Refusal(
            f"Nothing was changed, because the change would apply to {both}. Use a separate radio "
            "for each table, or give the column another header"
        )


def _revise(workspace: Workspace, route: Route, upload: Upload) -> bool:
    """Is there a comparison to show?"""
    before = workspace.outcome.results
    revisions.revise(workspace, route, upload)
    if not workspace.saved:
        workspace.before_revision = before or workspace.before_revision
    return bool(workspace.compared_with and workspace.outcome.results)

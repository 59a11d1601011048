"""Carrying out what the page asks for. Each edit turns a file's text into its next."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from mpe_report.device.typed import Refusal, listed, quote
from mpe_report.editor import folder
from mpe_report.editor.draft import Texts
from mpe_report.editor.edits import documents, groups, lab, names, paste, tables, values
from mpe_report.editor.edits.edit import Edit, Upload
from mpe_report.editor.workspace import Workspace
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
            raise Refusal(f"The file was changed elsewhere, so your last edit is not made.{typed}")
        _act(workspace, edit, uploads, done)
    except Refusal as refusal:
        done.refusal = str(refusal)
    # After the edit, so that a change on disk meets it as a conflict, and neither is lost.
    revision = draft.revision
    workspace.follow_disk()
    done.is_overtaken |= revision != draft.revision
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
            draft.change(lambda _: {draft.path: names.add(draft.text, edit.key, workspace.news)})
        case "add-unread":
            draft.change(
                lambda _: {draft.path: documents.add_unread(workspace, draft.text, edit.value)}
            )
        case "column" | "advice":
            before = workspace.outcome
            _change_text(workspace, edit)
            if both := tables.other_column_named(before.intake, workspace.outcome.intake, edit):
                draft.take_back()
                raise Refusal(
                    f"Not changed, because it would hold for {both}. Read each "
                    "table with a radio of its own, or give the column another header"
                )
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
            _save(workspace, replaces_others=edit.action == "overwrite")
        case "save-as":
            done.asks_name = True
            _name(workspace, edit.value)
            done.asks_name = False
            _save(workspace)
        case "new-lab":
            draft.change(lambda texts: lab.new_profile(workspace, texts, edit))
        case "logo" if len(uploads) == 1:
            draft.change(lambda texts: lab.set_logo(workspace, texts, uploads[0]))
        case "radios" if uploads:
            for upload in uploads:
                add_radios(workspace, upload)
        case "revision" if len(uploads) == 1:
            done.tab = _revise(workspace, edit, uploads[0])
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
        _revise(workspace, edit.model_copy(update={"route": edit.route[:3]}), upload)
        workspace.news = ["The grid has no columns for these headers, so it is read as a table."]


def add_radios(workspace: Workspace, upload: Upload) -> None:
    draft = workspace.draft
    draft.change(lambda _: {draft.path: documents.add_radios(workspace, draft.text, upload)})


def _revise(workspace: Workspace, edit: Edit, upload: Upload) -> str:
    """Gives the tab that shows what moved or, first, what is wrong."""
    draft, before = workspace.draft, workspace.outcome.results
    draft.change(
        lambda _: {draft.path: documents.revise(workspace, draft.text, edit.route, upload)}
    )
    if not workspace.saved:
        workspace.before_revision = before or workspace.before_revision
    return "changes" if workspace.compared_with and workspace.outcome.results else edit.tab


def _name(workspace: Workspace, typed: str) -> None:
    name = typed.strip()
    if not name:
        raise Refusal("Type a name for the file")
    name += "" if name.lower().endswith(files.YAML_SUFFIXES) else files.YAML_SUFFIXES[0]
    if name != folder.safe_name(name):
        raise Refusal(f"A file cannot have this name: try {quote(folder.safe_name(name))}")
    path = workspace.draft.path.with_name(name)
    if path != workspace.draft.path and (folder.is_taken(path) or path in workspace.draft.texts):
        raise Refusal(f"There is already a file {quote(name)}: choose another name")
    workspace.draft.move(path)
    workspace.has_name = True


def _save(workspace: Workspace, replaces_others: bool = False) -> None:
    names = [path.name for path in workspace.draft.unsaved]
    recoded = [path.name for path in workspace.draft.unsaved if workspace.draft.is_recoded(path)]
    backups = workspace.draft.save(replaces_others)
    workspace.saved, workspace.before_revision = workspace.outcome.results, None
    workspace.news = [f"Saved {listed(names, 'and')}." if names else "There is nothing to save."]
    workspace.news += [f"{quote(name)} is now UTF-8, to hold the new text." for name in recoded]
    workspace.news += [f"The version on disk is kept as {quote(own.name)}." for own in backups]

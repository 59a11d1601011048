"""Save, and the name that a new device gets at its first."""

from mpe_report.device.typed import Refusal, listed, quote
from mpe_report.editor import folder
from mpe_report.editor.workspace import Workspace
from mpe_report.reading import files


def give_name(workspace: Workspace, typed: str) -> None:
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


def save(workspace: Workspace, replaces_others: bool = False) -> None:
    draft = workspace.draft
    before = {path: draft.stored[path] for path in draft.unsaved}
    backups = draft.save(replaces_others)
    workspace.saved, workspace.before_revision = workspace.outcome.results, None
    names = [path.name for path in before]
    workspace.news = [f"Saved {listed(names, 'and')}." if names else "There is nothing to save."]
    for path in (path for path, file in before.items() if file.codec != draft.stored[path].codec):
        workspace.news.append(f"{quote(path.name)} is now UTF-8.")
    workspace.news += [f"The version on disk is kept as {quote(own.name)}." for own in backups]

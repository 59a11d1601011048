"""Choosing the lab profile, and its logo."""

from pathlib import Path

from mpe_report.device.typed import Refusal, quote
from mpe_report.editor import folder
from mpe_report.editor.draft import Texts
from mpe_report.editor.edits.edit import Upload
from mpe_report.editor.workspace import Workspace
from mpe_report.editor.yaml_text.changes import put
from mpe_report.errors import Location
from mpe_report.reading import files, logo
from mpe_report.reading.intake import Intake
from mpe_report.version import FORMAT

ROUTE = ("report", "lab")
_NEW_PROFILE = "# A lab profile. Each device file names it under `report.lab`.\n"
_NEW_PROFILE += f"format: {FORMAT}\n"


def new_profile(workspace: Workspace, texts: Texts) -> Texts:
    """At the top of the folder, for other devices to use too."""
    draft = workspace.draft
    path = folder.free_path(workspace.folder.path / "lab.yaml")
    draft.include(path)
    name = folder.relative(path, draft.path)
    return {path: texts.get(path) or _NEW_PROFILE, draft.path: put(draft.text, ROUTE, name)}


def set_logo(workspace: Workspace, texts: Texts, upload: Upload) -> Texts:
    files.named_path(upload.name, Location(""), logo.SUFFIXES, "a logo")
    logo.read_logo(Path(upload.name), Intake(stand_in=lambda _: upload.content))
    draft, profile = workspace.draft, workspace.lab_path
    holder = profile or draft.path
    if not profile and not (workspace.tree and workspace.tree.root.at(*ROUTE, "name")):
        raise Refusal("Choose a lab profile first")
    beside = holder if workspace.folder.holds(holder) else draft.path
    path = folder.keep(beside.with_name(upload.name), upload.content)
    workspace.news.append(f"The logo was copied to {quote(workspace.folder.name_of(path))}.")
    route = ("logo",) if profile else (*ROUTE, "logo")
    return {holder: put(texts[holder], route, folder.relative(path, holder))}

"""The start page."""

from typing import NamedTuple
from urllib.parse import quote

from mpe_report.editor.folder import Folder, unsaved_path
from mpe_report.editor.view.places import identifier
from mpe_report.editor.view.tabs import is_profile
from mpe_report.editor.yaml_text.changes import value_at
from mpe_report.reading.samples import samples


class Listed(NamedTuple):
    name: str
    address: str
    is_unsaved: bool


def key_of(folder: Folder) -> str:
    """Under which a browser keeps what was typed and not yet sent."""
    return identifier(folder.path)


class Start:
    def __init__(self, folder: Folder, query: str) -> None:
        self.folder = str(folder.path)
        paths = {folder.name_of(path): path for path in folder.yaml_files() if not is_profile(path)}
        self.files = [
            Listed(name, f"/{query}&file={quote(name)}", unsaved_path(path).exists())
            for name, path in paths.items()
            if name.isprintable()
        ]
        self.samples = {
            name: value_at(path.read_text("utf-8"), "device", "name")
            for name, path in samples().items()
        }

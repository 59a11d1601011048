"""The ways to start a device: from nothing, a sample, a tune-up document or an old exhibit."""

from collections.abc import Sequence
from pathlib import Path

from mpe_report.device.typed import Refusal, listed, quote
from mpe_report.editor import folder
from mpe_report.editor.edits import documents
from mpe_report.editor.edits.edit import Edit, Upload
from mpe_report.editor.folder import Folder
from mpe_report.editor.workspace import Workspace
from mpe_report.editor.yaml_text.changes import put
from mpe_report.errors import Location
from mpe_report.reading import files, limits, logo
from mpe_report.reading.intake import Intake
from mpe_report.reading.lab import is_lab_profile
from mpe_report.reading.samples import files_of, samples
from mpe_report.report.outputs import Options
from mpe_report.version import FORMAT

# It has no distance: one that the user never looked at could pass a portable device.
_BLANK = f"""format: {FORMAT}

device: {{}}

evaluation:
  markets: us

radios:
  Radio 1: {{}}
"""
_COMPANIONS = (*files.YAML_SUFFIXES, *files.TUNE_UP_SUFFIXES, *logo.SUFFIXES)


def _is_yaml(upload: Upload) -> bool:
    return upload.name.lower().endswith(files.YAML_SUFFIXES)


class Starts:
    def __init__(self, own_folder: Folder, options: Options) -> None:
        self.folder, self.options = own_folder, options

    def _new(self, name: str, text: str, place: Path | None = None) -> Workspace:
        path = folder.free_path((place or self.folder.path) / f"{Path(name).stem}.yaml")
        workspace = Workspace(self.folder, path, self.options)
        workspace.draft.texts = {path: text}
        return workspace

    def start(self, edit: Edit, uploads: Sequence[Upload]) -> tuple[Workspace, str]:
        """With the tab to begin on."""
        match edit.action:
            case "blank":
                return self._new("device", _BLANK), "device"
            case "sample":
                return self._sample(edit.value), "device"
            case "exhibit" if uploads:
                return self._exhibit(uploads), "device"
            case "documents" if uploads:
                return self._dropped(uploads), "device" if any(map(_is_yaml, uploads)) else "radios"
        raise Refusal("Choose a file to start from")

    def named(self, path: Path) -> Workspace:
        """The command's own: a device file that is there or is to be, or a tune-up document."""
        if path.suffix.lower() in files.TUNE_UP_SUFFIXES:
            content = files.read_bytes(path, limits.TABLE_BYTES, Intake())
            return self._dropped([Upload(path.name, content)])
        if path.suffix.lower() not in files.YAML_SUFFIXES:
            raise Refusal("name a device file (.yaml), a tune-up document or a folder")
        if path.exists() and is_lab_profile(path):
            raise Refusal("this is a lab profile: open a device, and edit it on the Report tab")
        workspace = Workspace(self.folder, path, self.options)
        if workspace.draft.is_new and not workspace.draft.text:
            workspace.draft.texts = {path: _BLANK}
        workspace.has_name = True
        return workspace

    def _sample(self, name: str) -> Workspace:
        if name not in samples():
            raise Refusal(f"There is no sample {quote(name)}")
        first, *others = (Upload(p.name, p.read_bytes()) for p in files_of(samples()[name]))
        return self._copy(first, others)

    def _dropped(self, uploads: Sequence[Upload]) -> Workspace:
        """Tune-up documents, or a device file with the files that it names."""
        if any(map(_is_yaml, uploads)):
            return self._device_file(uploads)
        workspace = self._new(uploads[0].name, _BLANK)
        documents.add_radios(workspace, uploads)
        workspace.draft.earlier = []
        return workspace

    def _device_file(self, uploads: Sequence[Upload]) -> Workspace:
        def is_device(upload: Upload) -> bool:
            intake = Intake(stand_in=lambda _: upload.content)
            return _is_yaml(upload) and not is_lab_profile(Path(upload.name), intake)

        devices = list(filter(is_device, uploads))
        if len(devices) != 1:
            raise Refusal("Drop one device file, with the tables and the lab profile that it names")
        for upload in uploads:
            files.named_path(upload.name, Location(""), _COMPANIONS, "a part of a device")
        if len({upload.name.casefold() for upload in uploads}) < len(uploads):
            raise Refusal("Two of these files have the same name")
        if all(folder.has_content(self.folder.path / name, own) for name, own in uploads):
            return Workspace(self.folder, self.folder.path / devices[0].name, self.options)
        return self._copy(devices[0], [own for own in uploads if own is not devices[0]], True)

    def _copy(self, device: Upload, others: Sequence[Upload], is_apart: bool = False) -> Workspace:
        """In a folder of its own, where a name in it could mean another product's file."""
        text = files.decode(device.content, Path(device.name), Intake())
        if not (others or is_apart):
            return self._new(device.name, text)
        place = self.folder.new_subfolder(Path(device.name).stem)
        for upload in others:
            folder.keep(place / upload.name, upload.content)
        workspace = self._new(device.name, text, place)
        names = listed((upload.name for upload in (device, *others)), "and")
        workspace.news.append(f"You are editing a copy of {names}, in {quote(place.name)}.")
        return workspace

    def _exhibit(self, uploads: Sequence[Upload]) -> Workspace:
        from mpe_report.reading.exhibits import read_exhibit
        from mpe_report.review.audit.summary import headline
        from mpe_report.review.exhibit import ExhibitAudit
        from mpe_report.review.exhibit.device_file import REPLACE_NAME, device_file

        if uploads[1:]:
            raise Refusal("Drop one exhibit")
        name, content = uploads[0]
        files.named_path(name, Location(""), files.TUNE_UP_SUFFIXES, "an exhibit")
        found = ExhibitAudit(read_exhibit(Path(name), Intake(stand_in=lambda _: content)))
        if not found.has_inputs:
            raise Refusal(
                f"{quote(name)} has no table of results with their powers. If it is a tune-up "
                "document, drop it in the box “From a tune-up document”"
            )
        text = device_file(found).replace(REPLACE_NAME, "")
        # The file's name is no name for the product.
        workspace = self._new(name, text if found.name else put(text, ("device", "name"), None))
        workspace.news.append(
            f"Read from {quote(name)}: {headline(found.audit)}. Check every value against it, "
            "and read the notes."
        )
        return workspace

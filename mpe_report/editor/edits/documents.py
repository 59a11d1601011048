"""Dropped tune-up documents, and the radios that are made of them."""

import contextlib
from collections.abc import Sequence
from functools import partial

from mpe_report.device.typed import Refusal, quote
from mpe_report.editor import folder
from mpe_report.editor.edits import names
from mpe_report.editor.edits.edit import Upload
from mpe_report.editor.edits.tables import sources_of
from mpe_report.editor.workspace import Workspace
from mpe_report.editor.yaml_text.changes import put, value_at
from mpe_report.editor.yaml_text.tree import Value, parse
from mpe_report.errors import InputError, Location
from mpe_report.reading import files
from mpe_report.reading.intake import Intake
from mpe_report.reading.tables.document import Document
from mpe_report.reading.tables.sources import read_grids
from mpe_report.reading.tables.survey import Radio, survey

_UNREAD = "unread-table"


def take(workspace: Workspace, upload: Upload) -> tuple[str, list[Radio]]:
    """Copies it beside the device file if it can be read. Gives the copy's name, and its radios."""
    path = folder.path_for(workspace.draft.path.with_name(upload.name), upload.content)

    def intake() -> Intake:
        return Intake(stand_in=lambda _: upload.content, grids=workspace.grids)

    files.named_path(path.name, Location(""), files.TUNE_UP_SUFFIXES, "a tune-up document")
    if not any(grid.rows for grid in read_grids(path, intake())):
        raise Refusal(f"{quote(upload.name)} holds no text that can be read")
    try:
        radios = survey(path, intake()).radios
    except InputError:  # its columns can be named on the page
        radios = [Radio("Radio", {})]
    if not path.exists():
        folder.keep(path, upload.content)
        other = "" if path.name == upload.name else f", as {quote(path.name)}"
        workspace.news.append(f"{quote(upload.name)} was copied to the device's folder{other}.")
    return path.name, radios


def modes_key(file: str, radio: Radio) -> dict[str, Value]:
    keys: dict[str, Value] = {"file": file}
    for key, own in radio.choice.items():
        keys |= {key: [*own] if own[1:] else own[0]} if own else {}
    return keys


def _with_radios(workspace: Workspace, text: str, file: str, radios: Sequence[Radio]) -> str:
    if any(not source.radio for source in sources_of(parse(text).root)):
        raise Refusal("All of this device's radios come from one document")
    blank = [name for name in names.names_in(text, "radios") if not value_at(text, "radios", name)]
    for name in blank if not isinstance(value_at(text, "simultaneous"), list) else ():
        text = put(text, ("radios", name), None)
    for radio in radios:
        keys = {"modes": modes_key(file, radio)} | ({"one_radio": "unknown"} if radio.parts else {})
        name = names.free_name(text, "radios", radio.name)
        text = names.add_radio(text, name, keys, workspace.news)
    return text


def add_radios(workspace: Workspace, uploads: Sequence[Upload]) -> None:
    for upload in uploads:
        workspace.change(partial(_with_document, workspace, upload))


def _with_document(workspace: Workspace, upload: Upload, text: str) -> str:
    file, radios = take(workspace, upload)
    if any(source.file == file for source in sources_of(parse(text).root)):
        return add_unread(workspace, text, file)
    return _with_radios(workspace, text, file, radios)


def add_unread(workspace: Workspace, text: str, file: str) -> str:
    """Radios for the powers in that document which none reads."""
    outcome, unread = workspace.outcome, set()
    path = folder.real(workspace.path_of(file))
    document = outcome.intake.documents.get(path) if outcome.results else None
    for grid, account in document.accounts.items() if isinstance(document, Document) else ():
        unread |= {grid.at(*cell) for cell, (_, why) in account.fates.items() if why == _UNREAD}
    radios = []
    if unread and isinstance(document, Document):
        with contextlib.suppress(InputError):
            radios = survey(document.path, Intake(grids=workspace.grids), unread).radios
    if not radios:
        how = "add a radio, and press “Use a document” on it"
        raise Refusal(f"No new radio was found in {quote(file)}. To read it again, {how}")
    return _with_radios(workspace, text, file, radios)

"""Dropped tune-up documents: as new radios, or as the next revision of one."""

import contextlib
import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from mpe_report.device.typed import Refusal, listed, quote, squash
from mpe_report.editor import folder
from mpe_report.editor.edits import names, values
from mpe_report.editor.edits.edit import Upload
from mpe_report.editor.edits.tables import Source, sources_of
from mpe_report.editor.workspace import Workspace
from mpe_report.editor.yaml_text.changes import put, value_at
from mpe_report.editor.yaml_text.spelling import inline
from mpe_report.editor.yaml_text.tree import Route, Value, parse
from mpe_report.errors import InputError, Location
from mpe_report.reading import files
from mpe_report.reading.intake import Intake
from mpe_report.reading.tables.document import Document
from mpe_report.reading.tables.sources import read_grids
from mpe_report.reading.tables.survey import Radio, survey

_UNREAD = "unread-table"


def _take(workspace: Workspace, upload: Upload) -> tuple[str, list[Radio]]:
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
        workspace.news.append(f"A copy of {quote(upload.name)} is beside the device file{other}.")
    return path.name, radios


def _modes(file: str, radio: Radio) -> Value:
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
        keys = {"modes": _modes(file, radio)} | ({"one_radio": "unknown"} if radio.parts else {})
        name = names.free_name(text, "radios", radio.name)
        text = names.add_radio(text, name, keys, workspace.news)
    return text


def add_radios(workspace: Workspace, uploads: Sequence[Upload]) -> None:
    for upload in uploads:
        workspace.change(partial(_with_document, workspace, upload))


def _with_document(workspace: Workspace, upload: Upload, text: str) -> str:
    file, radios = _take(workspace, upload)
    if any(source.file == file for source in sources_of(parse(text).root)):
        return add_unread(workspace, text, file)
    return _with_radios(workspace, text, file, radios)


def add_unread(workspace: Workspace, text: str, file: str) -> str:
    """Radios for the powers in that document which none reads."""
    outcome, unread = workspace.outcome, set()
    path = _path(workspace, file)
    document = outcome.intake.documents.get(path) if outcome.results else None
    for grid, account in document.accounts.items() if isinstance(document, Document) else ():
        unread |= {grid.at(*cell) for cell, (_, why) in account.fates.items() if why == _UNREAD}
    radios = []
    if unread and isinstance(document, Document):
        with contextlib.suppress(InputError):
            radios = survey(document.path, Intake(grids=workspace.grids), unread).radios
    if not radios:
        how = "add a radio, and press Use a document there"
        raise Refusal(f"No new radio was found in {quote(file)}. To read it once more, {how}")
    return _with_radios(workspace, text, file, radios)


def _path(workspace: Workspace, file: str) -> Path:
    return folder.real(workspace.draft.path.parent / file.strip().replace("\\", "/"))


def revise(workspace: Workspace, text: str, route: Route, upload: Upload) -> str:
    """Every radio that read the old document reads the new one, so that none is left stale."""
    file, radios = _take(workspace, upload)
    sources = list(sources_of(parse(text).root))
    old = next((source for source in sources if source.route == route), None)
    if not old:
        holder = parse(text).root.at("radios")
        name = member.name if holder and route[1:] and (member := holder.member(route[1])) else ""
        alike = (radio for radio in radios if squash(radio.name) == squash(name) or not radios[1:])
        if values.has_typed_modes(text, route[:2]):
            workspace.news.append(f"It replaces the modes that were typed for {quote(name)}.")
        return put(text, route, _modes(file, next(alike, Radio(name, {}))))

    old_path = _path(workspace, old.file)
    if old_path == _path(workspace, file):
        workspace.news.append(f"{quote(upload.name)} is the document that is already read.")
        return text
    readers = [source for source in sources if _path(workspace, source.file) == old_path]
    dropped: list[str] = []
    for source in readers:
        is_name = isinstance(value_at(text, *source.route), str)
        text = put(text, source.route if is_name else (*source.route, "file"), file)
        text = _without_old_places(text, source, dropped)
    whose = listed((source.radio for source in readers), "and") if old.radio else "every radio"
    workspace.news.append(f"{quote(file)} replaces {quote(old.file)} for {whose}.")
    if dropped:
        workspace.news.append(
            "These settings were about the rows, columns or notes of the old document, so they "
            f"are removed: {', '.join(f'`{line}`' for line in dict.fromkeys(dropped))}."
        )
    return text


def _without_old_places(text: str, source: Source, dropped: list[str]) -> str:
    """Row 12 may be another mode now, and a new note must not be passed over."""

    def drop(*route: str | int) -> None:
        nonlocal text
        text = put(text, route, None)
        if value_at(text, *route[:-1]) in ({}, []) and len(route) > len(source.route) + 1:
            text = put(text, route[:-1], None)

    table = source.route
    for holder in (table, table[:-1]) if source.radio else (table,):
        if value_at(text, *holder, "unread_figures") == "ignore":
            dropped.append("unread_figures: ignore")
            drop(*holder, "unread_figures")
    skip = parse(text).root.at(*table, "skip")
    for number, item in reversed(list(enumerate(skip.as_list if skip else ()))):
        if re.search(r"\d|^pictures$", str(item.value)):
            dropped.append(f"skip: {inline(item.value)}")
            drop(*table, "skip", *[number] * (item is not skip))
    columns = value_at(text, *table, "columns")
    for name, meaning in columns.items() if isinstance(columns, dict) else ():
        if re.fullmatch(r"[A-Za-z]{1,2}|\d+", name):
            dropped.append(f"columns: {inline({name: meaning})}")
            drop(*table, "columns", name)
    return text

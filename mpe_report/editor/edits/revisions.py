"""A document that is dropped on a radio. Nothing said of the old one may hide a part of it."""

import contextlib
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from mpe_report.device.fields import SWITCHES
from mpe_report.device.typed import Refusal, listed, quote, squash
from mpe_report.editor.declared import label_of
from mpe_report.editor.edits import documents, values
from mpe_report.editor.edits.edit import Upload
from mpe_report.editor.edits.tables import Source, sources_of
from mpe_report.editor.folder import real
from mpe_report.editor.workspace import Workspace
from mpe_report.editor.yaml_text.changes import put, value_at
from mpe_report.editor.yaml_text.tree import Route, Value, parse
from mpe_report.reading.intake import Intake
from mpe_report.reading.tables import families, notes
from mpe_report.reading.tables.document import Document
from mpe_report.reading.tables.survey import Radio

_YES, _NO = ([word for word in SWITCHES if SWITCHES[word] is own] for own in (True, False))
# The answers that can only lower the exposure, so that to take one back is always safe.
_KIND_ANSWERS = {
    **dict.fromkeys(("tolerance_included", "one_radio"), _YES),
    **dict.fromkeys(("per_chain", "gain_per_antenna", "antennas_add"), _NO),
    **dict.fromkeys(("whole_band", "megawatt", "duty_included"), _NO),
    "gain_unit": ["dbi"],
    "unread_figures": ["ignore"],
}
# Meanings of a column that hide nothing, whatever the document comes to say of it.
_LASTING = r"(?i)(name|mode|radio|band|frequency|antenna|markets|tolerance|chains|measured)"
_CHOICE_KEYS = ("sheet", "table", "pages", "technology")
_MOST_QUOTED = 5


def revise(workspace: Workspace, route: Route, upload: Upload) -> None:
    file, radios = documents.take(workspace, upload)
    sources = list(sources_of(parse(workspace.draft.text).root))
    if not (old := next((source for source in sources if source.route == route), None)):
        workspace.change(partial(_first_document, workspace, route, file, radios))
        return
    if (old_path := real(workspace.path_of(old.file))) == real(workspace.path_of(file)):
        workspace.news.append(f"{quote(upload.name)} is the same as the current document.")
        return
    readers = [own for own in sources if real(workspace.path_of(own.file)) == old_path]
    before = _document(workspace, old.file)
    found: dict[Source, Radio | None] = dict.fromkeys(readers)
    after = _tried(workspace, found, file)
    # One whose sheet or table is not there takes the rows that go by its name.
    for own in (
        own for own in readers if own.radio and not (after and after.figures.get(own.radio))
    ):
        found[own] = _namesake(radios, own.radio, is_only=not readers[1:])
    after = _tried(workspace, found, file) if any(found.values()) else after
    served = [own for own in readers if after and after.figures.get(own.radio)]
    # One that finds none of its rows there keeps the old document, unless they are all lost.
    moved = served if old in served else readers
    taken_back: list[str] = []
    new_words = _words(after) - _words(before)
    is_reworded = bool(_words(after, False) - _words(before, False))

    def revised(text: str) -> str:
        for source in moved:
            text = _with_file(text, source, file, found[source])
            text = _without_old_places(text, source, taken_back, is_reworded)
            if new_words:
                parts = _parts(before, source), _parts(after, source)
                text = _asked_again(text, source, parts, taken_back)
        return text

    workspace.change(revised)
    whose = listed((source.radio for source in moved), "and") if old.radio else "every radio"
    workspace.news.append(f"{quote(file)} replaces {quote(old.file)} for {whose}.")
    if kept := [own.radio for own in readers if own not in moved]:
        workspace.news.append(
            f"No rows for {listed(kept, 'or')} were found in it, so those still come from the old "
            "document."
        )
    if new_notes := sorted(new_words & _notes(after))[:_MOST_QUOTED]:
        workspace.news.append(f"It has new notes: {listed(new_notes, 'and')}.")
    if taken_back:
        workspace.news.append(
            "These settings applied to the old document, so they were removed: "
            f"{'; '.join(dict.fromkeys(taken_back))}."
        )


def _namesake(radios: Sequence[Radio], name: str, is_only: bool) -> Radio | None:
    """Or the document's only radio, for the only one that is to read it."""
    is_any = is_only and not radios[1:]
    return next((own for own in radios if is_any or squash(own.name) == squash(name)), None)


def _first_document(
    workspace: Workspace, route: Route, file: str, radios: Sequence[Radio], text: str
) -> str:
    holder = parse(text).root.at("radios")
    name = member.name if holder and route[1:] and (member := holder.member(route[1])) else ""
    radio = _namesake(radios, name, is_only=True) or Radio(name, {})
    if values.has_typed_modes(text, route[:2]):
        workspace.news.append(f"The document replaces the modes typed for {quote(name)}.")
    text = put(text, route, documents.modes_key(file, radio))
    return put(text, (*route[:2], "one_radio"), "unknown") if radio.parts else text


def _document(workspace: Workspace, file: str) -> Document | None:
    """As the radios read it or, where they cannot, as it is."""
    path = workspace.path_of(file)
    if isinstance(found := workspace.outcome.intake.documents.get(real(path)), Document):
        return found
    with contextlib.suppress(Refusal):
        return Document(path, Intake(grids=workspace.grids)) if workspace.may_open(path) else None
    return None


def _tried(
    workspace: Workspace, readers: Mapping[Source, Radio | None], file: str
) -> Document | None:
    def with_file(text: str) -> str:
        for source, radio in readers.items():
            text = _without_old_places(_with_file(text, source, file, radio), source, [], False)
        return text

    workspace.change(with_file)
    try:
        return _document(workspace, file)
    finally:
        workspace.draft.take_back()


def _with_file(text: str, source: Source, file: str, radio: Radio | None) -> str:
    """With `radio`, its rows are chosen anew."""
    chosen: dict[str, Value] = documents.modes_key(file, radio) if radio else {"file": file}
    if isinstance(value_at(text, *source.route), str):
        return put(text, source.route, chosen if len(chosen) > 1 else file)
    for key in ("file", *_CHOICE_KEYS) if radio else chosen:
        text = put(text, (*source.route, key), chosen.get(key))
    return text


def _notes(document: Document | None) -> set[str]:
    sheets = map(document.sheet, document.grids) if document else ()
    passages = (own.text for sheet in sheets for own in sheet.passages(sheet.tables))
    return set(map(str, filter(notes.bears_on_exposure, passages)))


def _words(document: Document | None, with_rows: bool = True) -> set[str]:
    """All that an answer may rest on: its notes, and its tables but for their powers."""

    def of_tables(document: Document) -> Iterator[str]:
        for block in (own for grid in document.grids for own in document.sheet(grid).tables):
            yield from (title.text for title in block.titles[:1])
            for row in (*block.layout.header_rows, *(block.rows if with_rows else ())):
                skipped = block.layout.powers if row in block.rows else ()
                yield from (own for c, own in block.area.own(row).items() if c not in skipped)

    return _notes(document) | set(of_tables(document) if document else ())


def _parts(document: Document | None, source: Source) -> set[str]:
    """Its bands or generations that may be on at once."""
    modes = document.figures.get(source.radio, ()) if document else ()
    return {part for mode in modes for part in families.parts_of(mode)}


def _asked_again(
    text: str, source: Source, parts: tuple[set[str], set[str]], taken_back: list[str]
) -> str:
    old, new = parts
    holders = (source.route, source.route[:-1]) if source.radio else (source.route,)
    was_asked = any(value_at(text, *holder, "one_radio") for holder in holders)
    for key, answers in _KIND_ANSWERS.items():
        for holder in holders:
            if squash(str(value_at(text, *holder, key))) in answers:
                text = put(text, (*holder, key), None)
                taken_back.append(f"your answer to “{label_of(key)}”")
    # A radio that has a name counts as one, unless it is asked about.
    is_open = not any(value_at(text, *holder, "one_radio") for holder in holders)
    if source.radio and is_open and len(new) > 1 and (was_asked or new - old):
        text = put(text, (*source.route[:-1], "one_radio"), "unknown")
    return text


def _without_old_places(text: str, source: Source, taken_back: list[str], is_reworded: bool) -> str:
    """Row 12 may be another mode now, column C another quantity, and an empty column filled.

    Under new headers or notes, a column may also have another unit, or a new one stand beside it.
    """
    skip, columns = (parse(text).root.at(*source.route, key) for key in ("skip", "columns"))
    items = [item.value for item in skip.as_list] if skip else []
    if places := [str(own) for own in items if re.search(r"\d|^pictures$", str(own))]:
        text = put(text, (*source.route, "skip"), [i for i in items if i not in places] or None)
        taken_back += (f"leaving out {place}" for place in places)
    if is_reworded and (cells := value_at(text, *source.route, "range")):
        text = put(text, (*source.route, "range"), None)
        taken_back.append(f"the range {cells}")
    meanings = {own.name: own.node.value for own in columns.members} if columns else {}
    stale = [
        name
        for name, meaning in meanings.items()
        if re.fullmatch(r"[A-Za-z]{1,2}|\d+", name)
        or squash(str(meaning)) == "ignore"
        or (is_reworded and not re.match(_LASTING, str(meaning)))
    ]
    if stale:
        kept = {name: own for name, own in meanings.items() if name not in stale}
        text = put(text, (*source.route, "columns"), kept or None)
        taken_back += (f"the meaning of column {name}" for name in stale)
    return text

"""Edits to the keys beside `file`, which say how a document is read."""

from collections.abc import Iterator
from typing import NamedTuple

from mpe_report.device.table_keys import TableKeys
from mpe_report.device.typed import Refusal, quote, squash
from mpe_report.editor.edits.edit import Edit
from mpe_report.editor.yaml_text.changes import put, value_at
from mpe_report.editor.yaml_text.tree import Node, Route, Value, parse
from mpe_report.reading.intake import Intake
from mpe_report.reading.tables.document import Document
from mpe_report.reading.tables.headers import Header


class Source(NamedTuple):
    """A `modes` or `radios` that names a document."""

    route: Route
    radio: str  # empty where the document makes the radios
    file: str


def file_named(node: Node | None) -> str:
    """Empty unless it names a document."""
    own = node and (node.at("file") if node.is_mapping else node)
    return (own and own.real.text) or ""


def sources_of(root: Node) -> Iterator[Source]:
    if file := file_named(radios := root.at("radios")):
        yield Source(("radios",), "", file)
    for number, member in enumerate(radios.members if radios and not file else ()):
        if own := file_named(member.node.at("modes")):
            yield Source(("radios", number, "modes"), " ".join(member.name.split()), own)


def with_keys(text: str, route: Route) -> str:
    """`modes: FILE` as `modes: {file: FILE}`, where the route leads into it."""
    for source in sources_of(parse(text).root):
        is_inside = route[: len(source.route)] == source.route != route
        if is_inside and isinstance(value_at(text, *source.route), str):
            return put(text, source.route, {"file": source.file})
    return text


def keys_in(line: str) -> dict[str, Value]:
    """Those that a message tells the user to write beside `file`.

    >>> keys_in("modes: {file: a.xlsx, skip: row 7}"), keys_in("power: 20 dBm")
    ({'skip': 'row 7'}, {})
    """
    try:
        value = parse(line).root.value
    except Refusal:
        return {}
    if isinstance(value, dict):
        value = value.get("modes") or value.get("radios") or value
    if not isinstance(value, dict) or not value.keys() <= TableKeys.by_key.keys():
        return {}
    return {key: own for key, own in value.items() if key != "file" and own}


def _as_list(value: Value | None) -> list[Value]:
    return value if isinstance(value, list) else [value] if value else []


def follow_advice(text: str, edit: Edit) -> str:
    """`skip` and `columns` keep what they already hold."""
    for table in edit.tables:
        for key, value in keys_in(edit.value).items():
            text = with_keys(text, route := (*table, key))
            old = value_at(text, *route)
            if isinstance(old, dict) and isinstance(value, dict):
                value = old | value
            elif key == "skip" and old:
                value = [*_as_list(old), *(v for v in _as_list(value) if v not in _as_list(old))]
            text = put(text, route, value)
    return text


def name_column(text: str, edit: Edit) -> str:
    """`keys` holds the column's names, the best first. Without a value, its header is read."""
    for table in edit.tables:
        text = with_keys(text, route := (*table, "columns"))
        old, names = value_at(text, *route), set(map(squash, edit.keys))
        columns = dict(old) if isinstance(old, dict) else {}
        name = next((own for own in columns if squash(own) in names), "".join(edit.keys[:1]))
        columns[name] = edit.value
        text = put(text, route, {key: own for key, own in columns.items() if own} or None)
    return text


def _columns(intake: Intake) -> dict[tuple[str, str], Header]:
    """Of every table that is read, by its name and the column's."""
    documents = (own for own in intake.documents.values() if isinstance(own, Document))
    return {
        (f"{table.block.name} of {table.area.grid.name}", table.area.name(column)): header
        for document in documents
        for table in document.tables
        for column, header in table.headers.items()
    }


def other_column_named(before: Intake, after: Intake, edit: Edit) -> str:
    """A letter holds in every table of a radio, where it may be a column with another meaning."""
    old = _columns(before)
    named = {
        place: header
        for place, header in _columns(after).items()
        if header.is_given and place in old and old[place] != header
    }
    columns = keys_in(edit.value).get("columns") if edit.action == "advice" else [edit.keys]
    if len({squash(old[place].text) for place in named}) <= len(columns or named):
        return ""
    return " and ".join(
        f"column {column} ({quote(old[table, column].text)}) in {table}" for table, column in named
    )

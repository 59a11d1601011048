"""The Radios tab: for each radio its settings, its modes or its document, and its results."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from mpe_report.device.ledger import Fate
from mpe_report.device.mode_keys import POWER_KEYS, AnswerKeys, ModeKeys
from mpe_report.device.table_keys import TableKeys
from mpe_report.editor.declared import label_of
from mpe_report.editor.edits.edit import Edit
from mpe_report.editor.edits.names import names_in
from mpe_report.editor.edits.tables import Source
from mpe_report.editor.edits.values import is_bare, modes_of
from mpe_report.editor.shapes import Shape, as_text
from mpe_report.editor.view import verdicts
from mpe_report.editor.view.forms import Field, Form, Grid, spelt_keys
from mpe_report.editor.view.places import normal, route_at
from mpe_report.editor.view.questions import Question
from mpe_report.editor.view.remarks import Remark
from mpe_report.editor.view.setting import Setting
from mpe_report.editor.view.sheets import ERROR, Sheet, Sheets
from mpe_report.editor.view.verdicts import ModeLine, Share
from mpe_report.editor.yaml_text.tree import Node, Route
from mpe_report.reading.modes import RIVALS
from mpe_report.reading.tables.cells import has_spread
from mpe_report.reading.tables.figures import Figures

_COLUMNS = ("name", "band", "power", "gain")
_APART = ("modes", "reported")
_UNITS = {
    **dict.fromkeys(("power", "eirp", "erp", "measured"), ("dBm", "mW", "W")),
    **dict.fromkeys(("band", "frequency"), ("MHz", "GHz")),
    **dict.fromkeys(("tolerance", "cable_loss"), ("dB",)),
    "gain": ("dBi", "dBd"),
    "distance": ("cm", "mm"),
}


class Unitless(NamedTuple):
    label: str
    units: list[Edit]


@dataclass
class Radio:
    id: str
    title: str
    revision: Edit  # what a document that is dropped on it does
    name: Field | None = None  # None where a document makes the radios
    remove: Edit | None = None
    form: Form | None = None
    grid: Grid | None = None
    shares: dict[int, Share] = field(default_factory=dict)  # by the number of the grid's row
    unitless: Sequence[Unitless] = ()
    unused: dict[str, str] = field(default_factory=dict)  # settings, and what replaces each
    file: str = ""
    left_out: str = ""
    table_form: Form | None = None
    sheets: Sequence[Sheet] = ()
    is_shown_elsewhere: bool = False
    table_remarks: Sequence[Remark] = ()
    questions: Sequence[Question] = ()
    lines: Sequence[ModeLine] = ()
    remarks: Sequence[Remark] = ()
    notes: Sequence[str] = ()

    @property
    def has_table_error(self) -> bool:
        parts = self.table_form.parts if self.table_form else ()
        return any(part.remarks for part in parts)


class Radios:
    def __init__(self, setting: Setting) -> None:
        self.setting, self.forms, self.tree = setting, setting.forms, setting.tree
        documents, results = setting.documents, setting.results
        places = (documents.cell_at(own.doubt.at) for own in (results.doubts if results else ()))
        marks = {cell: str(Fate.DOUBT) for cell in places if cell}
        marks |= {own.cell: ERROR for own in setting.remarks.errors if own.cell}
        self._sheets = Sheets(self.tree.root, documents, marks, self.forms.revealed)
        self._lines = verdicts.mode_lines(results) if results else []
        self.headings = verdicts.headings(results) if results else []
        self.is_one_document = documents.makes_radios
        self.antennas = names_in(self.tree.text, "antennas")
        self.radios = list(self._radios())

    def _radios(self) -> Iterator[Radio]:
        sources = {source.route: source for source in self.setting.documents.sources}
        if self.is_one_document:
            radio = self._radio(("radios",), "", ("radios",))
            self._with_table(radio, sources["radios",])
            yield radio
            return
        holder = self.tree.root.at("radios")
        for number, member in enumerate(holder.members if holder else ()):
            route = ("radios", number)
            radio = self._radio(route, " ".join(member.name.split()), (*route, "modes"))
            if source := sources.get((*route, "modes")):
                first = self._lacking(source)
                self._with_table(radio, source)
            else:
                first = []
                self._with_grid(radio, route, member.node)
            radio.form = self.forms.form(route, ModeKeys, first, _APART)
            radio.unused = _replaced_by_every_row(member.node)
            radio.name = self.setting.name_field(route, member.name, "Radio")
            radio.remove = Edit(action="remove-radio", route=route)
            radio.notes = self.setting.comments_in(member)
            radio.remarks = self.setting.remarks.take("device", route)
            yield radio

    def _lacking(self, source: Source) -> list[str]:
        """What its tables do not give."""
        tables = self.setting.documents.tables(source)

        def lacks(*keys: str) -> bool:
            return not tables or not all(any(map(table.has, keys)) for table in tables)

        gain = ["gain", *["antenna"] * bool(self.antennas)] * lacks("gain", "antenna")
        document = self.setting.documents.of.get(source)
        modes = document.figures.get(source.radio, ()) if document else ()
        has_tolerance = bool(modes) and all(map(_has_tolerance, modes))
        return gain + ["tolerance"] * (lacks("tolerance") and not has_tolerance)

    def _radio(self, route: Route, title: str, table: Route) -> Radio:
        questions = [q for q in self.setting.questions if normal(q.route)[: len(route)] == route]
        for question in (question for question in questions if question.figure_label):
            holder = question.route[:-1]
            is_row = isinstance(holder[-1], int) and holder[2:]
            self.forms.revealed.add(
                self.forms.id_of(*holder[: 3 if is_row else None], question.route[-1])
            )
        return Radio(
            self.forms.id_of(*route, "card"),
            title,
            Edit(action="revision", route=table),
            questions=questions,
            lines=[line for line in self._lines if title in ("", line.mode.declared_radio)],
        )

    def _with_table(self, radio: Radio, source: Source) -> None:
        node = self.tree.root.at(*source.route)
        given = spelt_keys(node, TableKeys)
        apart = [key for key in AnswerKeys.by_key if source.radio and key not in given]
        radio.file, radio.sheets = source.file, self._sheets.of(source)
        radio.is_shown_elsewhere = source in self.setting.documents.of and not radio.sheets
        skip = node.at("skip") if node else None
        radio.left_out = as_text(skip.value, Shape.SEVERAL) if skip else ""
        radio.table_form = form = self.forms.form(source.route, TableKeys, ["file"], apart)
        assert isinstance(form.parts[0], Field)
        form.parts[0].value = source.file
        radio.table_remarks = self.setting.remarks.take("device", source.route)

    def _with_grid(self, radio: Radio, route: Route, node: Node) -> None:
        remarks, given = self.setting.remarks, spelt_keys(node, ModeKeys)
        if not modes_of(node):
            # What its one mode lacks is asked for in that mode's row.
            for key in (key for key in _COLUMNS if key not in given):
                for remark in remarks.at("device", (*route, key)):
                    remarks.move(remark, (*route, "modes", 0, key))
        first = (*_COLUMNS, *["antenna"] * bool(self.antennas))
        has_mode = bool(given.keys() - _APART)
        radio.grid = grid = self.forms.grid((*route, "modes"), ModeKeys, first, has_mode, _APART)
        for row in grid.rows[: -1 if grid.rows[1:] else None]:
            own = _with_rivals(cell.key for cell in row.cells if cell.value)
            for cell in row.cells:
                if cell.key not in own and (value := node.at(given.get(cell.key, cell.key))):
                    cell.inherited = as_text(value.value, cell.edit.shape)
        radio.unitless = list(_unitless(grid, (*route, "modes")))
        by_row: dict[int, list[Share]] = {}
        for line in radio.lines:
            at = route_at(self.tree, line.mode.at.line, line.mode.at.column)
            number = at[3] if at[3:] and isinstance(at[3], int) else 0
            by_row.setdefault(number + 1, []).append(line.highest)
        radio.shares = {number: verdicts.highest(own) for number, own in by_row.items()}


def _has_tolerance(mode: Figures) -> bool:
    """In a column, in its power as in `18 ± 1.5`, or because that is a maximum."""
    powers = [cell for cell in mode.cells if cell.header.key in POWER_KEYS]
    return "tolerance" in mode.by_key() or any(
        cell.header.role == "maximum" or has_spread(cell.text) for cell in powers
    )


def _replaced_by_every_row(radio: Node) -> dict[str, str]:
    rows = [spelt_keys(mode, ModeKeys) for mode in modes_of(radio)]
    given = (key for key in spelt_keys(radio, ModeKeys) if key in ModeKeys.by_key and rows)
    rivals = {key: [_with_rivals([key]) & row.keys() for row in rows] for key in given}
    return {
        label_of(key): " or ".join(map(label_of, sorted(set().union(*own))))
        for key, own in rivals.items()
        if all(own)
    }


def _with_rivals(keys: Iterable[str]) -> set[str]:
    """A mode's own `eirp` replaces its radio's `power` too."""
    own = set(keys)
    return own.union(*(rivals for rivals in RIVALS if own & set(rivals)))


def _unitless(grid: Grid, route: Route) -> Iterator[Unitless]:
    for cells in zip(*(row.cells for row in grid.rows), strict=True):
        key = cells[0].key
        if key in _UNITS and any(cell.is_invalid and is_bare(cell.value) for cell in cells):
            units = [Edit(action="unit", route=route, key=key, value=own) for own in _UNITS[key]]
            yield Unitless(label_of(key), units)

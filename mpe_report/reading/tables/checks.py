"""What keeps a table from being read, and what it leaves out."""

from collections.abc import Container, Iterator

from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.typed import Refusal, quote, squash
from mpe_report.errors import Location
from mpe_report.reading.intake import Intake
from mpe_report.reading.tables.headers import is_figure
from mpe_report.reading.tables.naming import Naming, ignoring, is_ignoring, meaning_of
from mpe_report.reading.tables.passages import passage_of
from mpe_report.reading.tables.row_kinds import NO_POWER
from mpe_report.reading.tables.selection import as_yaml
from mpe_report.reading.tables.table import Table
from mpe_report.reading.tables.ways_out import WaysOut


def check(table: Table, wanted: Container[int], ways_out: WaysOut, intake: Intake) -> None:
    """`wanted` holds the rows that are not skipped."""
    area, body = table.area, table.block.body
    name = quote(area.grid.path.name)
    questions = list(_questions(table, ways_out)) or list(_no_power(table, ways_out))
    if (row := body.stray_header) and row in wanted:
        message = "a second table starts here, and none of its headers names a power"
        questions.append((message, area.at(row, min(area.own(row)))))
    if questions:
        raise Refusal.of(questions)
    for column in filter(table.is_ignored, table.headers):
        text, line = table.headers[column].text, ways_out.for_column(table, column, ["ignore"])
        called = quote(text) if text else "which has no header"
        message = (
            f"column {area.name(column)} of {name}, {called}, is not recognized and is ignored. "
            f"If it does not affect the exposure, {line}"
        )
        intake.warn(table.at(table.header_row, column), "ignored-column", message)
        intake.ignored_columns[intake.notices[-1]] = text
    for column in table.assumed[:1]:
        header = table.headers[column]
        line = ways_out.for_column(table, column, [meaning_of(header, "dBm")])
        message = (
            f"column {area.name(column)} of {area.grid.name}, {quote(header.text)}, gives no unit, "
            f"and is read in dBm like the document's other powers; if that is right, {line}"
        )
        intake.warn(table.at(table.header_row, column), "unit-assumed", message)
    unfilled = (row for row, reason in body.left_out.items() if reason == NO_POWER)
    others = dict.fromkeys(body.doubtful, "is read as a note")
    others |= dict.fromkeys(unfilled, "gives no power, and is left out")
    for row, what in others.items():
        if row in wanted and (passage := passage_of(area, row)).text.strip("/-–— "):
            message = f"row {passage.at.line} of {name}, {quote(passage.text)}, {what}"
            intake.warn(passage.at, "table-note", message)


def warn_of_hidden_columns(table: Table, naming: Naming, intake: Intake) -> None:
    """A letter that was ignored, or a label's, in one revision may be a gain's in the next."""
    area = table.area
    for column, (name, read) in sorted(table.block.layout.given.items()):
        meaning, quoting = naming.meanings[name], ignoring(read.text)
        is_by_letter = name == naming.by_letter(area.name(column)) and column in table.filled
        is_unmeant = quoting != "ignore" and squash(meaning) != squash(quoting)
        if is_by_letter and naming.headers[name].key in (None, "name") and is_unmeant:
            what = f"column {area.name(column)} of {area.grid.name}"
            what = (
                f"ignores {what}" if is_ignoring(meaning) else f"reads {what} as {quote(meaning)}"
            )
            line = table.terms.home.line(f"columns: {{{name}: {as_yaml(quoting)}}}")
            message = (
                f"`columns` {what}, but its header is {quote(read.text)}. To read it, remove that "
                f"entry. If it does not apply, {line}"
            )
            intake.warn(table.at(table.header_row, column), "ignored-column", message)


def _questions(table: Table, ways_out: WaysOut) -> Iterator[tuple[str, Location]]:
    for column, header in table.headers.items():
        if header.question and column in table.filled:
            line = ways_out.for_column(table, column, header.answers)
            message = f"this column can be read in two ways: {header.question}; {line}"
            yield message, table.at(table.header_row, column)


def _no_power(table: Table, ways_out: WaysOut) -> Iterator[tuple[str, Location]]:
    if table.kind or not all(map(table.terms.defaults.lacks, POWER_KEYS)):
        return
    rows = [table.area.rows[line.row] for line in table.lines]
    unused = (
        c
        for c, header in table.headers.items()
        if header.key in (None, "measured") and header.role != "least"
    )
    likely = (c for c in unused if any(is_figure(row.get(c, "")) for row in rows))
    line = ways_out.for_column(
        table, max(likely, default=max(table.headers) + 1), ["max power dBm"]
    )
    at = table.area.at(table.header_row, min(table.headers))
    yield f"no column holds the power. If one does, {line}", at

"""How each tune-up table was read, for the terminal."""

from mpe_report.cli.layout import print_table, say
from mpe_report.device.ledger import Fate, Ledger, TableReading
from mpe_report.device.model import Device
from mpe_report.device.typed import some_of

_NAMED_CELLS = 4


def print_tables_read(device: Device) -> None:
    for table in device.tables:
        _print_columns(table)
    for ledger in device.ledgers:
        _print_ledger(ledger)


def _source(file: str, sheet: str | None) -> str:
    return f"{file}, sheet {sheet}" if sheet else file


def _print_columns(table: TableReading) -> None:
    line, number = "Row" if table.transposed else "Column", f", table {table.table}"
    say(f"\n{line}s of {_source(table.file, table.sheet)}{number * (table.table > 1)}")
    rows = [
        (c.letter, c.header, c.key or ("label" if c.is_label else "ignored"), c.remark)
        for c in table.columns
    ]
    print_table((line, "Header", "Read as", "Remark"), rows, range(4))
    if table.note_rows:
        say(f"Rows read as notes: {', '.join(map(str, table.note_rows))}", 2)


def _print_ledger(ledger: Ledger) -> None:
    counts = ", ".join(f"{fate}: {ledger.cells_with(fate)}" for fate in Fate)
    say(f"\nCells of {_source(ledger.file, ledger.sheet)} ({counts})")
    named = (own for own in ledger.entries if own.reason or own.fate == Fate.HARMLESS)
    rows = [(fate, reason, some_of(cells, _NAMED_CELLS)) for fate, reason, cells in named]
    if rows:
        print_table(("Status", "Reason", "Cells"), rows, range(3))

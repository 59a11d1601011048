"""How each tune-up table was read, for the terminal."""

from mpe_report.cli.layout import print_table, say
from mpe_report.device.ledger import Fate, Ledger, TableReading
from mpe_report.device.model import Device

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
    rows = []
    for fate, reason, cells in (e for e in ledger.entries if e.reason or e.fate == Fate.HARMLESS):
        more = f" and {len(cells) - _NAMED_CELLS} more" if cells[_NAMED_CELLS:] else ""
        rows.append((fate, reason, "; ".join(cells[:_NAMED_CELLS]) + more))
    if rows:
        print_table(("Status", "Reason", "Cells"), rows, range(3))

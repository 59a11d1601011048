"""Entering in the ledger what a reading made of a table and of the text around it."""

from collections.abc import Container, Iterable, Mapping

from mpe_report.device.ledger import Fate
from mpe_report.reading.tables.account import Account
from mpe_report.reading.tables.grid import Grid, Position
from mpe_report.reading.tables.notes import FIGURE_CLAIMS, is_statement
from mpe_report.reading.tables.reading import Taken
from mpe_report.reading.tables.surroundings import Remark
from mpe_report.reading.tables.terms import Terms

_ANSWERS = {"per-chain": "per_chain", "chains-add": "per_chain", "at-once": "one_radio"}


def mark_table(taken: Taken, skipped: Container[Position], account: Account) -> None:
    table, block = taken.table, taken.table.block
    account.mark(block.cells_of([*block.layout.header_rows, *block.body.labels]), Fate.LABEL)
    titles = (title for title in block.titles if not is_statement(title.text))
    account.mark((cell for title in titles for cell in title.cells), Fate.LABEL)
    for row, reason in block.body.left_out.items():
        account.mark(block.cells_of([row]), Fate.HARMLESS, reason)
    for row in dict.fromkeys(mode.row for mode in taken.modes):
        remarks = [passage for passage, _ in taken.in_rows.get(row, ())]
        for cell, fate, reason in table.fates(row, [passage.cells[0] for passage in remarks]):
            account.mark([cell] * (cell not in skipped), fate, reason)
        account.remarks += remarks


def mark_notes(
    remarks: Iterable[Remark], accounts: Mapping[Grid, Account], terms: Terms, has_chains: bool
) -> None:
    """Those that were understood. The rest is warned of when the document is closed."""
    for claim, passage, _ in set(remarks):
        is_figure = claim.kind in (*FIGURE_CLAIMS, "tolerance") and claim.amount
        is_said = claim.is_plain or claim.kind in ("total", "over-time")
        is_said = is_said and (has_chains or claim.kind != "chains-add")
        is_answered = claim.kind in _ANSWERS and terms.value(_ANSWERS[claim.kind]) is not None
        if is_figure or is_said or is_answered:
            accounts[passage.grid].understood.add(passage)
            accounts[passage.grid].mark(passage.cells, Fate.USED, "a note, compared with the modes")

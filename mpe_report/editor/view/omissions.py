"""What a setting leaves out of the verdict, and may no longer be meant to."""

from collections.abc import Iterator

from mpe_report.device.model import Mode
from mpe_report.editor.view.places import Documents
from mpe_report.engine.results import Results
from mpe_report.reading.tables.headers import is_figure
from mpe_report.report.view.overview import Overview
from mpe_report.report.view.simultaneous import Simultaneous


def skipped_powers(documents: Documents) -> Iterator[str]:
    """Each row as it reads now: `skip` names a place, and what stands there can change."""
    for document in documents.every:
        for grid, account in document.accounts.items():
            for block in document.sheet(grid).tables:
                area = block.area
                for row in (line.row for line in block.body.lines):
                    powers = (c for c in block.layout.powers if is_figure(area.own(row).get(c, "")))
                    if any(account.is_skipped(area.origin(row, column)) for column in powers):
                        yield " | ".join(text for _, text in sorted(area.rows[row].items()))


def modes_in_no_group(results: Results | None) -> list[Mode]:
    """Of radios that stand in a group with other modes."""
    return [row.mode for row in Simultaneous(Overview(results)).lone_modes] if results else []

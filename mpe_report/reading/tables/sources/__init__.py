"""From a file to its grids. Each format's library is imported only for that format."""

from pathlib import Path

from mpe_report.reading import files, limits
from mpe_report.reading.intake import Intake
from mpe_report.reading.tables.grid import Grid


def read_grids(path: Path, intake: Intake) -> list[Grid]:
    """One for each sheet of a workbook, and one for any other file."""
    content, suffix = files.read_bytes(path, limits.TABLE_BYTES, intake), path.suffix.lower()
    if not suffix.startswith((".xls", *files.DOCUMENT_SUFFIXES)):
        from mpe_report.reading.tables.sources.separated import read_separated

        return [read_separated(path, content, intake)]  # never kept, since it may warn
    if path not in intake.grids or intake.grids[path][0] != content:
        intake.grids[path] = content, _grids(path, content, suffix)
    return intake.grids[path][1]


def _grids(path: Path, content: bytes, suffix: str) -> list[Grid]:
    if suffix == ".pdf":
        from mpe_report.reading.tables.sources.pdf import read_pdf

        return [read_pdf(path, content)]
    if suffix == ".docx":
        from mpe_report.reading.tables.sources.word import read_word

        return [read_word(path, content)]
    from mpe_report.reading.tables.sources.workbook import read_workbook

    return read_workbook(path, content)

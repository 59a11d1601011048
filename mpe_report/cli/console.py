"""Results go to standard output; errors, warnings and progress to standard error."""

import json
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from enum import IntEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from mpe_report.errors import InputError, Notice, OutputError
from mpe_report.faults import Fault

Json = Annotated[bool, typer.Option("--json", help="Print JSON, one line for each input.")]
Markets = Annotated[
    list[str] | None,
    typer.Option(
        "--market",
        "-m",
        metavar="MARKET",
        help="Only this market, such as us, eu or uk; or each of them. Repeatable.",
    ),
]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 if there are warnings.")]
Inputs = Annotated[
    list[Path], typer.Argument(metavar="FILE_OR_DIR...", help="Device files, or folders of them.")
]
Templates = Annotated[Path | None, typer.Option(metavar="DIR", help="A house style's folder.")]


class Status(IntEnum):
    OK = 0
    NOT_OK = 1
    BAD_INPUT = 2
    NO_OUTPUT = 3
    INTERRUPTED = 130


def tell(text: object) -> None:
    sys.stdout.flush()
    print(text, file=sys.stderr, flush=True)


def report_error(error: InputError | OutputError) -> Status:
    if isinstance(error, InputError):
        tell(error)
        return Status.NO_OUTPUT if isinstance(error, Fault) else Status.BAD_INPUT
    tell(f"error: {error}")
    return Status.NO_OUTPUT


def warn(notices: Iterable[Notice], file: Path) -> None:
    for notice in notices:
        tell(f"{notice.at or file}: warning: {notice.message} [{notice.code}]")


def print_deciding(messages: Iterable[str], file: Path | None = None) -> None:
    """The doubts on which a verdict rests, to go right after it."""
    for message in messages:
        print(f"Doubt{f' in {file}' if file else ''}: {message}.")


def print_unread(notices: Iterable[Notice], file: Path | None = None) -> None:
    """The tables that a verdict does not cover, to go right after it."""
    for notice in notices:
        print(f"Not read{f' for {file}' if file else ''}: {notice.message}.")


def print_notes(sentences: Iterable[str], file: Path | None = None) -> None:
    for sentence in sentences:
        print(f"Note{f' on {file}' if file else ''}: {sentence}")


def print_reservations(notices: Iterable[Notice], file: Path | None = None) -> None:
    print_notes((f"{notice.message}." for notice in notices), file)


def print_json(answer: dict[str, Any]) -> None:
    print(json.dumps(answer))


def _width(text: str) -> int:
    return len(text) + sum(unicodedata.east_asian_width(c) in "WF" for c in text)


def print_table(
    head: Sequence[str], rows: Sequence[Sequence[str | None]], words: Iterable[int] = ()
) -> None:
    """Columns that are empty throughout are left out. `words` are set left; figures, right."""
    left = {column % len(head) for column in words}
    columns = [n for n in range(len(head)) if any(row[n] for row in rows)]
    lines = [head, *([text or "-" for text in row] for row in rows)]
    widths = {n: max(_width(line[n]) for line in lines) for n in columns}
    for line in lines:
        gaps = {n: " " * (widths[n] - _width(line[n])) for n in columns}
        cells = (line[n] + gaps[n] if n in left else gaps[n] + line[n] for n in columns)
        print("  " + "  ".join(cells).replace("−", "-").replace("\u00a0", " ").rstrip())

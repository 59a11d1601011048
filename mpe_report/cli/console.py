"""Results go to standard output; errors, warnings and progress to standard error."""

import json
import sys
from collections.abc import Iterable
from enum import IntEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from mpe_report.cli.layout import fitted, say
from mpe_report.errors import InputError, Notice, OutputError
from mpe_report.faults import Fault

Json = Annotated[bool, typer.Option("--json", help="Print JSON, one line for each file.")]
Markets = Annotated[
    list[str] | None,
    typer.Option(
        "--market",
        "-m",
        metavar="MARKET",
        help="Only this market, such as us, eu or uk. Repeat it for more, or write `each` to "
        "get every market separately.",
    ),
]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with status 1 if there are warnings.")]
Templates = Annotated[
    Path | None, typer.Option(metavar="FOLDER", help="Use the house style in this folder.")
]


def argument(name: str) -> Any:
    """Its command's help describes it, since Typer would print its Python type."""
    return typer.Argument(metavar=name, hidden=True)


Inputs = Annotated[list[Path], argument("FILE")]


class Status(IntEnum):
    OK = 0
    NOT_OK = 1
    BAD_INPUT = 2
    NO_OUTPUT = 3
    INTERRUPTED = 130


def tell(text: object) -> None:
    sys.stdout.flush()
    # Programs read these line by line.
    print(fitted(str(text)) if sys.stderr.isatty() else text, file=sys.stderr, flush=True)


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
        say(f"Doubt{f' in {file}' if file else ''}: {message}.")


def print_unread(messages: Iterable[str], file: Path | None = None) -> None:
    """The tables that a verdict does not cover, to go right after it."""
    for message in messages:
        say(f"Not read{f' for {file}' if file else ''}: {message}.")


def print_json(answer: dict[str, Any]) -> None:
    print(json.dumps(answer))

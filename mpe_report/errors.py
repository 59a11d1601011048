"""What goes wrong, and where."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple


class Location(NamedTuple):
    """A place in a file, counted from 1. In a table, `cell` names the sheet, row and column."""

    file: str
    line: int = 1
    column: int = 1
    cell: str = ""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"

    def problem(self, message: str) -> "Problem":
        message = f"{self.cell}: {message}" if self.cell else message
        return Problem(self.file, self.line, self.column, message)


@dataclass(frozen=True)
class Problem:
    """One thing wrong with the input, and how to fix it."""

    file: str
    line: int
    column: int
    message: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}: {self.message}"


@dataclass(frozen=True)
class Notice:
    """A warning. Its message is saved in public outputs, so it never holds a path."""

    code: str
    message: str
    at: Location | None = None


class InputError(Exception):
    """The input cannot be used. `problems` lists everything found; `files`, what was read."""

    def __init__(self, problems: Iterable[Problem], files: Iterable[Path] = ()) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        self.files = tuple(files)
        super().__init__(self.problems, self.files)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class OutputError(Exception):
    """The output could not be made."""

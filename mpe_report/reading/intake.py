"""What gathers while a device file and the files that it names are read."""

import itertools
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NoReturn, Protocol

from mpe_report.device.ledger import Ledger, TableReading
from mpe_report.device.model import Groups, Mode
from mpe_report.device.typed import Refusal
from mpe_report.errors import InputError, Location, Notice, Problem
from mpe_report.reading import limits


class Document(Protocol):
    """A tune-up document, which radios share. It is closed with each doubt's place and code."""

    def close(
        self, doubts: Collection[tuple[Location, str]], groups: Groups, modes: Sequence[Mode]
    ) -> Iterable[Ledger]: ...


@dataclass
class Intake:
    problems: dict[Problem, None] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    tables: list[TableReading] = field(default_factory=list)
    uses: dict[tuple[str, Location], bool] = field(default_factory=dict)
    ignored_columns: dict[Notice, str] = field(default_factory=dict)  # each warning's header
    documents: dict[Path, Document] = field(default_factory=dict)
    # By file: what to add to an error about one of its cells.
    ways_out: dict[str, Callable[[Location], str]] = field(default_factory=dict)
    # For each radio that a table made: whether a text is another of its names.
    radio_names: dict[str, Callable[[str], bool]] = field(default_factory=dict)
    serials: Iterator[int] = field(default_factory=itertools.count)  # for the modes
    # For an editor: what to read in place of a file, if anything. It may refuse the path.
    stand_in: Callable[[Path], bytes | None] = lambda _: None
    # Also for an editor: the cells of each document, kept while its content is the same.
    grids: dict[Path, tuple[bytes, list[Any]]] = field(default_factory=dict)

    def refuse(self, at: Location, message: str) -> None:
        if (
            at.cell
            and at.file in self.ways_out
            and not re.search("`columns: |, columns: |add `", message)
        ):
            way_out = self.ways_out[at.file](at)
            message += way_out.removeprefix("." * message.endswith("?"))
        self.problems[at.problem(message)] = None
        if len(self.problems) == limits.PROBLEMS:
            self.stop(at, f"reading stopped after {limits.PROBLEMS} problems")

    def warn(self, at: Location, code: str, message: str) -> None:
        self.notices.append(Notice(code, message, at))

    def warnings(self) -> tuple[Notice, ...]:
        """What holds for many cells of a table is said once, at the first."""
        first: dict[object, Notice] = {}
        for notice in self.notices:
            first.setdefault(
                (notice.code, notice.message) if notice.at and notice.at.cell else notice, notice
            )
        return tuple(first.values())

    def note_use(self, key: str, at: Location, is_used: bool) -> None:
        """A key that modes inherit is of use if any of them needs it."""
        self.uses[key, at] = is_used or self.uses.get((key, at), False)

    def absorb(self, refusal: Refusal, at: Location, prefix: str = "") -> None:
        for message, own_at in refusal.parts:
            self.refuse(own_at or at, prefix + message)

    @contextmanager
    def placing(self, at: Location) -> Iterator[None]:
        """Record a refusal, at `at` unless it knows better, and go on after the block."""
        try:
            yield
        except Refusal as refusal:
            self.absorb(refusal, at)

    def stop(self, at: Location, message: str) -> NoReturn:
        self.problems[at.problem(message)] = None
        raise self.error()

    def error(self) -> InputError:
        # Garbled symbols are explained by the guess that garbled them.
        garbled = {problem.file for problem in self.problems if not problem.message.isascii()}
        for notice in self.notices:
            is_guess = notice.code == "encoding-guessed" and "Windows-1252" in notice.message
            if is_guess and notice.at and notice.at.file in garbled:
                self.problems[notice.at.problem(notice.message)] = None
        order = {file: n for n, file in enumerate(dict.fromkeys(map(str, self.files)))}
        problems = sorted(self.problems, key=lambda p: (order.get(p.file, 0), p.line, p.column))
        return InputError(problems, dict.fromkeys(self.files))

"""The device files that the arguments name."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import mpe_report
from mpe_report.errors import InputError, Location

if TYPE_CHECKING:
    from mpe_report.engine.results import Results


class Input(NamedTuple):
    path: Path
    subfolder: Path = Path()  # below the folder that was named


def find(arguments: Iterable[Path]) -> Iterator[Input]:
    """A folder without device files stands for itself, and fails when it is read."""
    for argument in arguments:
        found = list(_in_folder(argument)) if os.path.isdir(argument) else []  # noqa: PTH112 - never raises
        yield from found or [Input(argument)]


def _in_folder(top: Path) -> Iterator[Input]:
    from mpe_report.reading.files import YAML_SUFFIXES
    from mpe_report.reading.lab import is_lab_profile

    for folder, subfolders, names in os.walk(top):
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        for path in (Path(folder, name) for name in sorted(names)):
            is_hidden = path.name.startswith((".", "~"))
            if path.suffix.lower() in YAML_SUFFIXES and not is_hidden and not is_lab_profile(path):
                yield Input(path, path.parent.relative_to(top))


def evaluate(path: Path) -> Results:
    if os.path.isdir(path):  # noqa: PTH112 - never raises
        raise InputError([Location(str(path)).problem("this folder holds no device file (.yaml)")])
    return mpe_report.evaluate(mpe_report.load(path))

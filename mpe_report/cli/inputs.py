"""The device files that the arguments name."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import typer

import mpe_report
from mpe_report import faults
from mpe_report.cli import console
from mpe_report.errors import InputError, Location

if TYPE_CHECKING:
    from mpe_report.device.model import Device
    from mpe_report.engine.results import Results

EACH = "each"


class Input(NamedTuple):
    path: Path
    subfolder: Path = Path()  # below the folder that was named


def find(arguments: Sequence[Path]) -> Iterator[Input]:
    """A folder without device files stands for itself, and fails when it is read."""
    # `*.yaml` names the lab profile too. With no device file beside it, it is a mistake.
    profiles = set(filter(_is_lab_profile, arguments)) if len(arguments) > 1 else set()
    for argument in arguments:
        if argument in profiles and not profiles.issuperset(arguments):
            console.tell(f"{argument}: skipped, because it is a lab profile")
            continue
        found = list(_in_folder(argument)) if os.path.isdir(argument) else []  # noqa: PTH112 - never raises
        yield from found or [Input(argument)]


def _is_lab_profile(path: Path) -> bool:
    from mpe_report.reading.lab import is_lab_profile

    # The fault comes again, and is reported, when the file is read as a device's.
    with contextlib.suppress(Exception):
        return is_lab_profile(path)
    return False


def _in_folder(top: Path) -> Iterator[Input]:
    from mpe_report.reading.files import YAML_SUFFIXES

    for folder, subfolders, names in os.walk(top):
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        for path in (Path(folder, name) for name in sorted(names)):
            is_hidden = path.name.startswith((".", "~"))
            if path.suffix.lower() in YAML_SUFFIXES and not is_hidden and not _is_lab_profile(path):
                yield Input(path, path.parent.relative_to(top))


def markets(names: Sequence[str] | None) -> list[str]:
    """The keys of those that `--market` names, or `each`."""
    from mpe_report.device.market_names import parse_markets
    from mpe_report.device.typed import Refusal, squash

    if any(squash(name) in (EACH, "all") for name in names or ()):
        return [EACH]
    try:
        return list(dict.fromkeys(key for name in names or () for key in parse_markets(name)))
    except Refusal as refusal:
        raise typer.BadParameter(f"{refusal}, or `{EACH}`", param_hint="--market") from None


def distance_cm(text: str) -> float:
    """What `--distance` gives."""
    from mpe_report.device.quantities import parse_distance
    from mpe_report.device.typed import Refusal

    try:
        return parse_distance(text)
    except Refusal as refusal:
        # The shell splits `20 cm` in two.
        is_bare = text.replace(".", "", 1).isdecimal()
        message = f"write the unit with no space, as in `{text}cm`" if is_bare else str(refusal)
        raise typer.BadParameter(message, param_hint="--distance") from None


def load(path: Path) -> Device:
    if os.path.isdir(path):  # noqa: PTH112 - never raises
        raise InputError([Location(str(path)).problem("this folder holds no device file (.yaml)")])
    with faults.confined_to(path):
        return mpe_report.load(path)


def exhibits(path: Path, markets: Sequence[str]) -> list[Results]:
    """One for each market, or the whole without any."""
    device = load(path)
    every = [market.key for market in device.evaluation.filed_in]
    keys: Sequence[str | None] = every if EACH in markets else markets
    with faults.confined_to(path):
        return [mpe_report.evaluate(device, market=key) for key in keys or [None]]


def evaluate(path: Path) -> Results:
    return exhibits(path, ())[0]

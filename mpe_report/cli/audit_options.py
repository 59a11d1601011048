"""What the options of `audit` ask for."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import typer

import mpe_report
from mpe_report.cli import console, inputs
from mpe_report.device.market_names import parse_market
from mpe_report.device.typed import Refusal, listed, squash
from mpe_report.errors import InputError, OutputError
from mpe_report.reading.files import TUNE_UP_SUFFIXES, YAML_SUFFIXES
from mpe_report.reading.reported import TIERS
from mpe_report.review.exhibit import ExhibitAudit, Options
from mpe_report.rules import MARKETS, RULES

_NOTE_SUFFIXES = (".pdf", ".html")
_SHOWN = 5


def is_exhibit(path: Path) -> bool:
    return path.suffix.lower() in TUNE_UP_SUFFIXES and not path.is_dir()


@contextmanager
def _option(name: str) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise typer.BadParameter(str(refusal), param_hint=name) from None


def read(distance: str | None, rule: str | None, exposure: str | None) -> Options:
    distance_cm = None if distance is None else inputs.distance_cm(distance)
    with _option("--rule"):
        name = None if rule is None else _rule(rule)
    with _option("--exposure"):
        if exposure is not None and squash(exposure) not in TIERS:
            raise Refusal("use `general` or `occupational`")
    return Options(distance_cm, name, TIERS.get(squash(exposure or "")))


def _rule(text: str) -> str:
    try:
        return {squash(name): name for name in RULES}.get(squash(text)) or parse_market(text)
    except Refusal:
        raise Refusal(f"use {listed(dict.fromkeys([*RULES, *MARKETS]))}") from None


def check_outputs(
    paths: Sequence[Path], options: Options, save: Path | None, note: Path | None
) -> Path | None:
    """Before any work is done. Gives the device file's full name."""
    from mpe_report.report.saving import overwrites

    given = zip(("--distance", "--rule", "--exposure", "--save"), (*options, save), strict=True)
    for_exhibits = [name for name, value in given if value is not None]
    if for_exhibits and not all(map(is_exhibit, paths)):
        message = "it is for a filed exhibit (PDF, Word or Excel), not for a device file"
        raise typer.BadParameter(message, param_hint=for_exhibits[0])
    if (save or note) and paths[1:]:
        message = "it works with one file at a time: give only one"
        raise typer.BadParameter(message, param_hint="--save" if save else "-o")
    if note and note.suffix.lower() not in _NOTE_SUFFIXES:
        raise typer.BadParameter(f"end its name in {listed(_NOTE_SUFFIXES)}", param_hint="-o")
    if note and overwrites(note, paths):
        raise typer.BadParameter("that is the exhibit itself: choose another name", param_hint="-o")
    if save and save.suffix.lower() not in YAML_SUFFIXES:
        save = save.with_name(f"{save.name}.yaml")
    if save and save.exists():
        raise typer.BadParameter(f"{save} exists: choose another name", param_hint="--save")
    return save


def save(exhibit: ExhibitAudit, path: Path) -> None:
    from mpe_report.review.exhibit.device_file import device_file

    text = device_file(exhibit)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            file.write(text.encode())
    except OSError as error:
        raise OutputError(f"cannot write {path}: {error.strerror}") from None
    try:
        mpe_report.load(path)
    except InputError as error:
        console.tell(f"Wrote {path}. The exhibit does not give all that it needs:")
        for problem in error.problems[:_SHOWN]:
            console.tell(problem)
    else:
        console.tell(
            f'Wrote {path}. Next: check its comments, then run  mpe-report render "{path}"'
        )

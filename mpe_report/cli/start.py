"""Commands that hand the user something to start from. None of them overwrites."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

import typer

from mpe_report.cli.console import argument
from mpe_report.errors import InputError, Location, OutputError

_STARTER = "starter"


def init(
    file: Annotated[str | None, argument("FILE")] = None,
    example: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Start from a sample, such as gateway or wearable."),
    ] = None,
    document: Annotated[
        Path | None,
        typer.Option("--from", metavar="DOCUMENT", help="Start from this tune-up document."),
    ] = None,
) -> None:
    """Create a device file to fill in.

    FILE is its name. The default is device.yaml, or the sample's name. No file is overwritten.

    \b
    Examples:
      mpe-report init my-device.yaml
      mpe-report init my-device.yaml --from tune-up.xlsx
    """
    from mpe_report.device.typed import listed, squash
    from mpe_report.reading.samples import files_of, samples

    if document and example:
        raise typer.BadParameter("use either --from or --example, not both", param_hint="--from")
    if document:
        _init_from(document, _new_file(file, "device.yaml"))
        return
    by_form = {squash(name): path for name, path in samples().items()}
    sample = by_form.get(squash((example or _STARTER).removesuffix(".yaml")))
    if not sample:
        names = listed(samples())
        raise typer.BadParameter(f"there is no such sample: use {names}", param_hint="--example")
    target = _new_file(file, sample.name if example else "device.yaml")
    companions = {target.parent / path.name: path for path in files_of(sample)[1:]}
    if target in companions:
        raise InputError(
            [Location(str(target)).problem("the sample needs this name: choose another")]
        )
    _write({own: source.read_bytes() for own, source in ({target: sample} | companions).items()})
    print(f'Next: edit it, then run  mpe-report render "{target}"')


def _new_file(file: str | None, default_name: str) -> Path:
    from mpe_report.reading.files import YAML_SUFFIXES

    target = Path(file or default_name)
    if file and (target.is_dir() or file.endswith(("/", "\\"))):
        target /= default_name
    if target.suffix.lower() not in YAML_SUFFIXES:
        target = target.with_name(f"{target.name}.yaml")
    if target.exists():
        raise InputError([Location(str(target)).problem("this file exists: choose another name")])
    return target


def _init_from(document: Path, target: Path) -> None:
    from mpe_report.cli.draft_file import device_file
    from mpe_report.reading.tables.survey import survey

    found = survey(document)
    try:
        path = os.path.relpath(document.resolve(), target.resolve().parent)
    except ValueError:  # on another drive
        path = str(document.resolve())
    _write({target: device_file(found, document.stem, Path(path).as_posix()).encode()})
    print(f"Radios: {', '.join(radio.name for radio in found.radios)}")
    print(f'Next: fill in its commented lines, then run  mpe-report check "{target}"')


def templates(folder: Annotated[Path, argument("FOLDER")]) -> None:
    """Copy the templates to a folder, to make a house style."""
    from mpe_report.report.sandbox import OURS

    ours = (path for path in sorted(OURS.rglob("*")) if path.suffix in (".html", ".css"))
    _write(
        {
            folder / path.relative_to(OURS): path.read_bytes()
            for path in ours
            if not path.relative_to(OURS).parts[0].startswith(("preview", "audit", "editor"))
        }
    )
    print(f'Keep only the files that you change, then add  --templates "{folder}"')


def schema() -> None:
    """Print the device file's JSON Schema, for text editors."""
    from mpe_report.reading.schema import json_schema

    print(json.dumps(json_schema(), indent=2))


def _write(contents: Mapping[Path, bytes]) -> None:
    """All or none. A file that is already there with the same content is left alone."""
    try:
        taken = [
            t
            for t, c in contents.items()
            if t.exists() and not (t.is_file() and t.read_bytes() == c)
        ]
        if taken:
            message = "this file exists, so nothing was written: choose another folder"
            raise InputError(Location(str(target)).problem(message) for target in taken)
        for target in (target for target in contents if not target.exists()):
            target.parent.mkdir(parents=True, exist_ok=True)
            with target.open("xb") as file:
                file.write(contents[target])
            print(f"Wrote {target}")
    except OSError as error:
        raise OutputError(f"cannot write {error.filename}: {error.strerror}") from None

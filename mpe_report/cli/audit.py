from __future__ import annotations

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mpe_report import faults
from mpe_report.cli import console, inputs
from mpe_report.cli.console import Json, Status
from mpe_report.errors import InputError, Location, OutputError
from mpe_report.version import FORMAT

if TYPE_CHECKING:
    from mpe_report.review.audit.outcome import Audit
    from mpe_report.review.exhibit import ExhibitAudit, Options


def audit(
    files: console.Inputs,
    as_json: Json = False,
    distance: Annotated[
        str | None,
        typer.Option(metavar="20cm", help="The distance, for tables that print none."),
    ] = None,
    rule: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The exhibit's rule or market, such as fcc or eu."),
    ] = None,
    exposure: Annotated[
        str | None,
        typer.Option(metavar="CATEGORY", help="The exhibit's limits: general or occupational."),
    ] = None,
    save: Annotated[
        Path | None,
        typer.Option(metavar="FILE.yaml", help="Save the exhibit's inputs as a device file."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="NOTE.pdf",
            help="Write the findings as a note, in PDF or HTML.",
        ),
    ] = None,
) -> None:
    """Check the figures in someone else's exhibit.

    FILE is an exhibit in PDF, Word or Excel. It can also be a device file with `reported` figures,
    or a folder of device files. The exit status is 1 if a figure is wrong, or if a remark puts the
    conclusion in doubt.

    \b
    Example:
      mpe-report audit exhibit.pdf -o note.pdf
    """
    from mpe_report.cli import audit_options

    paths = [found.path for found in inputs.find(files)]
    options = audit_options.read(distance, rule, exposure)
    save = audit_options.check_outputs(paths, options, save, output)
    raise typer.Exit(max(_audit(path, as_json, options, save, output) for path in paths))


def _audit(
    path: Path, as_json: bool, options: Options, save: Path | None, note: Path | None
) -> Status:
    from mpe_report.cli import audit_options, audit_text
    from mpe_report.review.audit.outcome import Audit
    from mpe_report.review.audit.typed import audit_device

    exhibit = results = None
    try:
        with faults.confined_to(path):
            if audit_options.is_exhibit(path):
                exhibit = _exhibit(path, options)
                found = exhibit.audit
            else:
                found = audit_device(results := inputs.evaluate(path))
    except InputError as error:
        if as_json:
            console.print_json(_answer(path, Audit(()), error))
        return console.report_error(error)
    lack = InputError([Location(str(path)).problem(found.lack)]) if found.lack else None
    if as_json:
        console.print_json(_answer(path, found, lack))
    elif results:
        audit_text.print_device(path, found, results)
    else:
        audit_text.print_exhibit(path, found)
    console.warn(results.warnings if results else (), path)
    status = console.report_error(lack) if lack else Status(bool(found.wrong or found.deciding))
    try:
        if note and not lack:
            identity = results.device.identity.name if results else ""
            _write_note(note, path, found, identity or (exhibit.name if exhibit else ""))
        if save and exhibit and (exhibit.has_inputs or not lack):
            audit_options.save(exhibit, save)
    except (InputError, OutputError) as error:
        return max(status, console.report_error(error))
    return status


def _exhibit(path: Path, options: Options) -> ExhibitAudit:
    from mpe_report.reading.exhibits import read_exhibit
    from mpe_report.review.exhibit import ExhibitAudit

    return ExhibitAudit(read_exhibit(path), options)


def _answer(path: Path, found: Audit, error: InputError | None) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "file": str(path),
        "agrees": None if error else not found.wrong,
        "errors": list(map(asdict, error.problems)) if error else [],
        "findings": list(map(asdict, found.findings)),
        "rows": len(found.rows),
        "rows_checked": found.rows_checked,
        "figures_checked": len(found.findings),
        "unchecked": list(map(asdict, found.unchecked)),
        "taken": list(map(asdict, found.taken)),
        "remarks": list(map(asdict, found.remarks)),
    }


def _write_note(note: Path, path: Path, found: Audit, product: str) -> None:
    from mpe_report.report import audit_note, saving

    made = audit_note.make(found, path.name, product, note.suffix.lower().removeprefix("."))
    console.warn(made.notices + saving.write(note, made.content), note)
    console.tell(f"Wrote {note}")

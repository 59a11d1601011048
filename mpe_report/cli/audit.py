from dataclasses import asdict
from pathlib import Path

import typer

from mpe_report.cli import console, inputs
from mpe_report.cli.console import Inputs, Json, Status
from mpe_report.errors import InputError
from mpe_report.version import FORMAT


def audit(files: Inputs, as_json: Json = False) -> None:
    """Compare `reported` figures with the right ones."""
    raise typer.Exit(max(_audit(found.path, as_json) for found in inputs.find(files)))


def _audit(path: Path, as_json: bool) -> Status:
    from mpe_report.report.numbers import plain
    from mpe_report.review import audit

    answer = {"format": FORMAT, "file": str(path), "agrees": None, "errors": [], "findings": []}
    try:
        results = inputs.evaluate(path)
        findings = audit.audit(results)
    except InputError as error:
        if as_json:
            console.print_json(answer | {"errors": list(map(asdict, error.problems))})
        return console.report_error(error)
    wrong = sum(not finding.agrees for finding in findings)
    if as_json:
        console.print_json(answer | {"agrees": not wrong, "findings": list(map(asdict, findings))})
    else:
        summary = f"{wrong} of {len(findings)} figures disagree" if wrong else "every figure agrees"
        print(f"{path}: {summary}; the device's own verdict is {results.verdict}")
        console.print_deciding(ruling.message for ruling in results.deciding)
        rows = [
            (
                *(f.radio, f.mode, f.rule, f.quantity, f.printed),
                f"{plain(f.computed, 5)} {f.unit or ''}",
                "agrees" if f.agrees else f"{f.effect} exposure",
                None if f.agrees else f.cause or "no known slip reproduces it",
            )
            for f in findings
        ]
        head = ("Radio", "Mode", "Rule", "Figure", "Reported", "Computed", "Finding", "Cause")
        console.print_table(head, rows, range(len(head)))
    console.warn(results.warnings, path)
    return Status(bool(wrong))

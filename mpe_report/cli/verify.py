from pathlib import Path
from typing import Annotated

import typer

from mpe_report.cli import console, inputs
from mpe_report.version import VERSION


def verify(
    report: Annotated[Path, typer.Argument(help="A PDF that mpe-report made.")],
    file: Annotated[Path, typer.Argument(help="Its device file.")],
) -> None:
    """Tell whether a PDF is still the report of a device file."""
    from mpe_report.review.stamp import read_stamps

    stamps = read_stamps(report)
    results = inputs.evaluate(file)
    fingerprint = results.fingerprint
    if stale := [stamp for stamp in stamps if stamp.fingerprint != fingerprint]:
        is_usual = results.usual and results.usual.fingerprint == stale[0].fingerprint
        how = "It took the usual reading of each doubt below: confirm that, or render it again."
        print(
            f"stale: {report} was made from inputs {stale[0].fingerprint}, "
            f"and {file} now gives {fingerprint}. {how if is_usual else 'Render it again.'}"
        )
    else:
        print(f"current: {report} is the report of {file} (inputs {fingerprint}).")
        if stamps[0].version != VERSION:
            print(f"It was made by mpe-report {stamps[0].version}, and this is version {VERSION}.")
    console.print_deciding(ruling.message for ruling in results.deciding)
    console.warn((ruling.notice for ruling in results.doubts), file)
    raise typer.Exit(int(bool(stale)))

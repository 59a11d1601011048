from pathlib import Path
from typing import Annotated

import typer

import mpe_report
from mpe_report.cli import console, inputs
from mpe_report.cli.layout import say
from mpe_report.version import VERSION


def verify(
    report: Annotated[Path, console.argument("PDF")],
    file: Annotated[Path, console.argument("FILE")],
) -> None:
    """Check that a PDF still matches its device file.

    PDF is a report that mpe-report made, and FILE is its device file. The exit status is 1 if the
    PDF is out of date.

    \b
    Example:
      mpe-report verify device.pdf device.yaml
    """
    from mpe_report.review.stamp import read_stamps

    stamps, device = read_stamps(report), inputs.load(file)
    covered = ["", *(market.key for market in device.evaluation.filed_in)]
    if lost := [stamp.market for stamp in stamps if stamp.market not in covered]:
        say(f"stale: {report} is the exhibit for `{lost[0]}`, which {file} no longer evaluates.")
        raise typer.Exit(1)
    exhibits = {
        own.market: mpe_report.evaluate(device, market=own.market or None) for own in stamps
    }
    stale = [own for own in stamps if own.fingerprint != exhibits[own.market].fingerprint]
    stamp = (stale or stamps)[0]
    results = exhibits[stamp.market]
    fingerprint, market = results.fingerprint, results.device.market
    scope = f" for {market.place}" if market else ""
    if stale:
        is_usual = results.usual and results.usual.fingerprint == stamp.fingerprint
        how = "It took the usual reading of each doubt below. Confirm that, or render a new report."
        say(
            f"stale: {report} is out of date. It was made from inputs {stamp.fingerprint}, and "
            f"{file} now gives {fingerprint}{scope}. {how if is_usual else 'Render a new report.'}"
        )
    else:
        say(f"current: {report} is the report of {file}{scope} (inputs {fingerprint}).")
        if stamp.version != VERSION:
            print(f"It was made by mpe-report {stamp.version}, and this is version {VERSION}.")
    console.print_deciding(ruling.message for ruling in results.deciding)
    if results.unread:
        print("The report does not cover every power in the tune-up document.")
        console.print_unread(notice.message for notice in results.unread)
    console.warn((ruling.notice for ruling in results.doubts), file)
    raise typer.Exit(int(bool(stale)))

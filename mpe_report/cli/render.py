from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from mpe_report.cli.console import Inputs, Markets, Strict, Templates, tell


class Engine(StrEnum):
    AUTO = "auto"
    WEASYPRINT = "weasyprint"
    BROWSER = "browser"


PdfEngine = Annotated[Engine, typer.Option(help="auto: WeasyPrint, or without Pango a browser.")]


def render(
    files: Inputs,
    output: Annotated[
        str | None,
        typer.Option(
            "-o",
            "--output",
            metavar="PATH",
            help="A file, whose suffix picks the format, or a folder.",
        ),
    ] = None,
    formats: Annotated[
        list[str] | None,
        typer.Option(
            "-f", "--format", help="pdf (the default), html, docx, xlsx, csv or json. Repeatable."
        ),
    ] = None,
    market: Markets = None,
    previous: Annotated[
        Path | None,
        typer.Option(metavar="OLD", help="Add the changes from this device file or saved JSON."),
    ] = None,
    watch: Annotated[bool, typer.Option("--watch", help="Render again on every save.")] = False,
    jobs: Annotated[
        int | None, typer.Option("--jobs", "-j", min=1, help="Processes; one a core by default.")
    ] = None,
    templates: Templates = None,
    pdf_engine: PdfEngine = Engine.AUTO,
    pdfa: Annotated[bool, typer.Option("--pdfa", help="Write WeasyPrint's PDF/A-2b.")] = False,
    strict: Strict = False,
) -> None:
    """Write the appendix, beside its device file unless -o is given."""
    from mpe_report.cli import batch, inputs, targets
    from mpe_report.report import outputs

    if conflict := outputs.engine_conflict(pdf_engine, pdfa):
        raise typer.BadParameter(conflict)
    request = batch.Request(
        files,
        targets.destination(output, formats or []),
        outputs.Options(templates, pdf_engine.value, pdfa),
        previous,
        jobs,
        strict,
        inputs.markets(market),
    )
    if not watch:
        raise typer.Exit(batch.run(request).status)

    from mpe_report.cli.watching import Watcher

    watcher = Watcher(files, templates)
    while True:
        read = batch.run(request).read
        tell("Watching for changes; press Ctrl-C to stop.")
        watcher.wait(read)

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from mpe_report.cli.console import Inputs, Markets, Strict, Templates, tell


class Engine(StrEnum):
    AUTO = "auto"
    WEASYPRINT = "weasyprint"
    BROWSER = "browser"


PdfEngine = Annotated[
    Engine,
    typer.Option(
        metavar="ENGINE",
        help="What makes the PDF: weasyprint, browser or auto. With auto, Edge or Chrome makes it "
        "if WeasyPrint's Pango library is missing.",
    ),
]


def render(
    files: Inputs,
    output: Annotated[
        str | None,
        typer.Option(
            "-o",
            "--output",
            metavar="PATH",
            help="A folder, or a file such as report.docx. Its extension sets the format.",
        ),
    ] = None,
    formats: Annotated[
        list[str] | None,
        typer.Option(
            "-f",
            "--format",
            metavar="FORMAT",
            help="pdf (the default), html, docx, xlsx, csv or json. Repeat it for more.",
        ),
    ] = None,
    market: Markets = None,
    previous: Annotated[
        Path | None,
        typer.Option(
            metavar="OLD",
            help="Add a section on the changes since this device file or saved JSON result.",
        ),
    ] = None,
    watch: Annotated[
        bool, typer.Option("--watch", help="Render again whenever an input is saved.")
    ] = False,
    jobs: Annotated[
        int | None,
        typer.Option(
            "--jobs",
            "-j",
            min=1,
            metavar="N",
            help="How many files to make at once; by default, one for each processor core.",
        ),
    ] = None,
    templates: Templates = None,
    pdf_engine: PdfEngine = Engine.AUTO,
    pdfa: Annotated[
        bool, typer.Option("--pdfa", help="Write PDF/A-2b, for archives. It needs WeasyPrint.")
    ] = False,
    strict: Strict = False,
) -> None:
    """Write the appendix as PDF, Word or another format.

    FILE is a device file, or a folder of them. Without -o, each output goes in the folder of its
    device file.

    \b
    Examples:
      mpe-report render device.yaml
      mpe-report render device.yaml -f pdf -f docx --market each
    """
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

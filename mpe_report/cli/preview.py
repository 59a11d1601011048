from pathlib import Path
from typing import Annotated

import typer

from mpe_report.cli import console
from mpe_report.cli.console import Templates
from mpe_report.cli.render import Engine, PdfEngine

OpenBrowser = Annotated[
    bool, typer.Option("--open/--no-open", help="Open the page in the browser.")
]


def announce(what: str, address: str, open_browser: bool) -> None:
    import threading
    import webbrowser

    print(f"{what} at {address} (press Ctrl-C to stop)", flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()


def preview(
    file: Annotated[Path, console.argument("FILE")],
    templates: Templates = None,
    port: Annotated[
        int,
        typer.Option(min=0, max=65535, metavar="N", help="The port; 0 means any free one."),
    ] = 0,
    open_browser: OpenBrowser = True,
    pdf_engine: PdfEngine = Engine.AUTO,
) -> None:
    """Show the appendix in your browser.

    FILE is a device file. The page is updated whenever you save it.

    \b
    Example:
      mpe-report preview device.yaml
    """
    from mpe_report.cli.watching import Watcher
    from mpe_report.editor import serving
    from mpe_report.editor.preview import Preview
    from mpe_report.errors import InputError, Location
    from mpe_report.report.outputs import Options

    if not file.is_file():
        raise InputError([Location(str(file)).problem("there is no such file")])
    watcher, page = Watcher([file], templates), Preview(file, Options(templates, pdf_engine.value))

    def refresh() -> None:
        if isinstance(outcome := page.refresh(), InputError):
            console.report_error(outcome)
        else:
            console.warn(outcome.warnings, file)

    refresh()
    announce("Preview", serving.serve(page.routes(), serving.listen(port)), open_browser)
    while True:
        watcher.wait(page.read)
        refresh()

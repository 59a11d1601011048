from pathlib import Path
from typing import Annotated

import typer

from mpe_report.cli.console import Templates
from mpe_report.cli.render import Engine, PdfEngine


def preview(
    file: Annotated[Path, typer.Argument(help="A device file.")],
    templates: Templates = None,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any that is free.")] = 0,
    open_browser: Annotated[
        bool, typer.Option("--open/--no-open", help="Open the page in the browser.")
    ] = True,
    pdf_engine: PdfEngine = Engine.AUTO,
) -> None:
    """Show the appendix in the browser, refreshed on every save."""
    import threading
    import webbrowser

    from mpe_report.cli.live import LiveReport
    from mpe_report.cli.server import PreviewServer
    from mpe_report.cli.watching import Watcher
    from mpe_report.errors import InputError, Location
    from mpe_report.report.outputs import Options

    if not file.is_file():
        raise InputError([Location(str(file)).problem("there is no such file")])
    watcher = Watcher([file], templates)
    live = LiveReport(file, Options(templates, pdf_engine.value))
    read = live.refresh()
    with PreviewServer(live, port) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        print(f"Preview at {server.url} (press Ctrl-C to stop)", flush=True)
        if open_browser:
            threading.Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
        while True:
            watcher.wait(read)
            read = live.refresh()

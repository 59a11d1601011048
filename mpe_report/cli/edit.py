import contextlib
import sys
from pathlib import Path
from typing import Annotated

import typer

from mpe_report.cli.console import Templates, argument
from mpe_report.cli.preview import OpenBrowser, announce
from mpe_report.cli.render import Engine, PdfEngine

# Where a double click works, since it starts in the launcher's own folder.
_LAUNCHER_FOLDER = "mpe-report"


def edit(
    file: Annotated[Path | None, argument("FILE")] = None,
    templates: Templates = None,
    port: Annotated[
        int | None,
        typer.Option(
            min=0,
            max=65535,
            metavar="N",
            help="The port; 0 means any free one. By default, a folder keeps its port.",
        ),
    ] = None,
    open_browser: OpenBrowser = True,
    pdf_engine: PdfEngine = Engine.AUTO,
) -> None:
    """Open the editor in your browser.

    FILE is a device file, a tune-up document or a folder. The default is the current folder.

    \b
    Example:
      mpe-report edit
    """
    import time

    from mpe_report.device.typed import Refusal
    from mpe_report.editor import serving
    from mpe_report.editor.app import Editor
    from mpe_report.errors import InputError, Location
    from mpe_report.report.outputs import Options

    path = file or Path()
    try:
        if not (folder := path if path.is_dir() else path.parent).is_dir():
            raise Refusal("there is no such folder")
        editor = Editor(folder, Options(templates, pdf_engine.value))
        query = editor.query if path.is_dir() else editor.open(path.name)
    except Refusal as refusal:
        raise InputError([Location(str(path)).problem(str(refusal))]) from None
    listener = serving.listen_for(editor.folder.path) if port is None else serving.listen(port)
    announce("Editor", serving.serve(editor.routes(), listener) + query, open_browser)
    print(f"It works in {editor.folder.path}. Keep this window open.", file=sys.stderr, flush=True)
    while True:
        time.sleep(1)  # on Windows, Ctrl-C does not end a wait for a thread


def launcher_arguments(arguments: list[str]) -> list[str]:
    if arguments:
        return ["edit", *arguments]
    documents = Path.home() / "Documents"
    folder = (documents if documents.is_dir() else Path.home()) / _LAUNCHER_FOLDER
    with contextlib.suppress(OSError):  # the command then says that there is none
        folder.mkdir(exist_ok=True)
    return ["edit", str(folder)]

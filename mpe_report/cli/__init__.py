"""The command line. Each command imports its work when it runs, so that `--help` is quick."""

import contextlib
import gc
import sys
from typing import Annotated

import typer

from mpe_report.cli import (
    audit,
    check,
    diff,
    edit,
    limits,
    preview,
    render,
    start,
    verify,
    wildcards,
)
from mpe_report.cli.console import Status, report_error
from mpe_report.cli.process import Interrupts, close_streams, open_streams
from mpe_report.errors import InputError, OutputError
from mpe_report.faults import describe
from mpe_report.version import VERSION

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    no_args_is_help=True,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit status: 0 = complies; 1 = does not comply, or needs further evaluation; "
    "2 = an error in the input or the command; 3 = no output could be made, "
    "or an unexpected error.",
)
for _command in (
    *(edit.edit, start.init, check.check, render.render, preview.preview, diff.diff),
    *(verify.verify, audit.audit, limits.limits, start.templates, start.schema),
):
    app.command()(_command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"mpe-report {VERSION}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Make the RF exposure appendix of a radio filing.

    To start, run `mpe-report edit`. For help with a command, add --help to it.
    """


def run(arguments: list[str] | None = None) -> int:
    try:
        status = _invoke(wildcards.expand(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except KeyboardInterrupt:
        return Status.INTERRUPTED
    except BrokenPipeError:  # the reader has seen enough, as with `| head`
        return Status.NO_OUTPUT
    except Exception as error:
        with contextlib.suppress(OSError):
            print(f"error: {_what_failed(error)}", file=sys.stderr, flush=True)
        return Status.NO_OUTPUT
    return status


def _invoke(arguments: list[str]) -> int:
    try:
        app(arguments, prog_name="mpe-report")
    except (InputError, OutputError) as error:
        return report_error(error)
    except SystemExit as stop:
        # Typer answers a broken pipe, and any EOFError, by exiting with 1.
        if isinstance(cause := stop.__context__, OSError | typer.Abort):
            raise cause.__cause__ or cause from None
        return int(stop.code or 0)
    return Status.OK


def _what_failed(error: Exception) -> str:
    try:
        sys.stdout.flush()
    except OSError as failure:
        return f"cannot write to standard output: {failure.strerror}"
    return describe(error)


def main(arguments: list[str] | None = None) -> None:
    open_streams()
    interrupts = Interrupts()
    # Importing and laying out make many objects and little garbage: 500 modes need no collection.
    gc.set_threshold(500_000, 4, 20)
    status = run(arguments)
    close_streams()
    gc.freeze()  # spares the interpreter a last pass over them all
    sys.exit(interrupts.status or status)


def launch_editor() -> None:
    """`mpe-report-editor`, for a double click."""
    try:
        main(edit.launcher_arguments(sys.argv[1:]))
    except SystemExit as stop:
        has_failed = stop.code in (Status.BAD_INPUT, Status.NO_OUTPUT)
        if has_failed and sys.platform == "win32" and sys.stdin and sys.stdin.isatty():
            input("Press Enter to close this window.")  # or the error would vanish with it
        raise

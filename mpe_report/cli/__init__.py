"""The command line. Each command imports its work when it runs, so that `--help` is quick."""

import gc
import io
import sys
from typing import Annotated

import typer

from mpe_report.cli import audit, check, diff, limits, preview, render, start, verify
from mpe_report.cli.console import Status, report_error
from mpe_report.errors import InputError, OutputError
from mpe_report.version import VERSION

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    no_args_is_help=True,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit status: 0 complies; 1 does not; 2 bad input or usage; 3 no output could be made.",
)
for _command in (
    *(start.init, check.check, render.render, preview.preview, diff.diff, verify.verify),
    *(audit.audit, limits.limits, start.templates, start.schema),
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
    """Make the RF exposure appendix of a radio filing from a YAML device file."""


def run(arguments: list[str] | None = None) -> int:
    try:
        app(arguments, prog_name="mpe-report")
    except (InputError, OutputError) as error:
        return report_error(error)
    except SystemExit as stop:
        return int(stop.code or 0)
    return Status.OK


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows code page lacks ≤ and λ, and must not stop the command.
            stream.reconfigure(errors="replace")
    # Importing and laying out make many objects and little garbage.
    gc.set_threshold(100_000, 20, 20)
    status = run()
    gc.freeze()  # spares the interpreter a last pass over them all
    sys.exit(status)

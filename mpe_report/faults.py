"""Errors that nobody expected. None may exit with 1, which says that a device does not comply."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

from mpe_report.errors import InputError, Location

_VARIABLE = "MPE_REPORT_TRACEBACK"
_MOST_CHARACTERS = 300


class Fault(InputError):
    """It ends the work on one file, as bad input does, but is not the input's fault."""


def describe(error: BaseException) -> str:
    """One line; on request, the traceback after it."""
    text = " ".join(str(error).split())[:_MOST_CHARACTERS]
    line = f"unexpected {type(error).__name__}{f': {text}' if text else ''}"
    if os.environ.get(_VARIABLE, "0").strip() in ("", "0"):
        return f"{line} (set {_VARIABLE}=1 for the details)"
    import traceback

    return f"{line}\n{''.join(traceback.format_exception(error)).rstrip()}"


@contextlib.contextmanager
def confined_to(file: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise Fault([Location(str(file)).problem(describe(error))], [file]) from error

"""The documents that a page offers for download."""

import threading

from mpe_report.engine.results import Results
from mpe_report.errors import InputError, OutputError
from mpe_report.faults import describe
from mpe_report.report.outputs import FORMATS, Options, Output

DOWNLOADS = ("pdf", "docx")
_ONE_AT_A_TIME = threading.Lock()  # WeasyPrint's fonts are shared


def make(results: Results, kind: str, options: Options) -> Output:
    try:
        with _ONE_AT_A_TIME:
            return FORMATS[kind](results, options)
    except (InputError, OutputError) as error:
        raise OutputError(str(error)) from None
    except Exception as error:
        raise OutputError(f"the {kind} could not be made: {describe(error)}") from error

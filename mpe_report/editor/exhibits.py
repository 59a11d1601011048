"""The documents that a page offers for download."""

import io
import threading
import zipfile

import mpe_report
from mpe_report.device.typed import Refusal, listed
from mpe_report.engine.results import Results
from mpe_report.errors import InputError, OutputError
from mpe_report.faults import describe
from mpe_report.report.outputs import FORMATS, Options, Output

DOWNLOADS = ("pdf", "docx")
EACH = "each"
_ONE_AT_A_TIME = threading.Lock()  # WeasyPrint's fonts are shared


def make(results: Results, kind: str, options: Options) -> Output:
    try:
        with _ONE_AT_A_TIME:
            return FORMATS[kind](results, options)
    except (InputError, OutputError) as error:
        raise OutputError(str(error)) from None
    except Exception as error:
        raise OutputError(f"the {kind} could not be made: {describe(error)}") from error


def download(
    results: Results, stem: str, kind: str, market: str, options: Options
) -> tuple[str, Output]:
    """Whole, for one market, or for `each` in a ZIP file. They are named as `render` names them."""
    if kind not in DOWNLOADS:
        raise Refusal(f"ask for {listed(DOWNLOADS)}")
    if not market:
        return f"{stem}.{kind}", make(results, kind, options)
    every = [own.key for own in results.device.evaluation.filed_in]
    made = {
        f"{stem}-{key}.{kind}": make(mpe_report.evaluate(results.device, market=key), kind, options)
        for key in (every if market == EACH else [market])
    }
    if market != EACH:
        return made.popitem()
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, output in made.items():
            archive.writestr(name, output.content)
    notices = dict.fromkeys(notice for output in made.values() for notice in output.notices)
    return f"{stem}-{kind}.zip", Output(content.getvalue(), tuple(notices))

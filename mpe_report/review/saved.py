"""One side of a comparison: a device file, or a result that was saved as JSON."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from mpe_report.device.typed import Refusal
from mpe_report.engine.doubts import evaluate
from mpe_report.errors import Location
from mpe_report.reading import files, limits
from mpe_report.reading.intake import Intake
from mpe_report.reading.loader import load
from mpe_report.version import FORMAT

_MOST_BYTES = 100 * limits.MEGABYTE


class Revision(NamedTuple):
    result: dict[str, Any]
    files: tuple[Path, ...]


def read_revision(path: Path) -> Revision:
    intake = Intake()
    with intake.placing(Location(str(path))):
        if path.suffix.lower() == ".json":
            text = files.read_text(path, _MOST_BYTES, intake)
            if '"verdict"' in text or '"radios"' not in text:
                return Revision(_saved(text, path), (path,))
        device = load(path)
        return Revision(evaluate(device).to_dict(), device.files)
    raise intake.error()


def _saved(text: str, path: Path) -> dict[str, Any]:
    from mpe_report.review.saved_shape import misfit

    try:
        result = json.loads(text)
    except json.JSONDecodeError as error:
        why = "holds several results" if error.msg == "Extra data" else "is not valid JSON"
        at = Location(str(path), error.lineno, error.colno)
        raise Refusal(f"this file {why}: save one with `render -f json`", at) from None
    except (RecursionError, ValueError):
        result = None
    if not isinstance(result, dict):
        raise Refusal("this is not a saved result: save one with `render -f json`")
    if isinstance(result.get("format"), int) and result["format"] > FORMAT:
        raise Refusal(f"this result has format {result['format']}: upgrade mpe-report")
    if result.get("verdict") == "invalid":
        raise Refusal("this result was saved from a device file with errors, and holds no figures")
    if where := misfit(result):
        raise Refusal(f"this is not a whole saved result: `{where}` is missing or changed")
    return result

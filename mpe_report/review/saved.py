"""One side of a comparison: a device file, or a result that was saved as JSON."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from mpe_report.device.markets import evaluated_market
from mpe_report.device.model import Device
from mpe_report.device.typed import Refusal
from mpe_report.engine.doubts import evaluate
from mpe_report.errors import InputError, Location
from mpe_report.reading import files, limits
from mpe_report.reading.intake import Intake
from mpe_report.reading.loader import load
from mpe_report.review.one_market import markets_of
from mpe_report.rules import MARKETS
from mpe_report.version import FORMAT

_MOST_BYTES = 100 * limits.MEGABYTE


class Revision(NamedTuple):
    path: Path
    files: tuple[Path, ...]
    device: Device | None = None
    saved: dict[str, Any] | None = None

    @property
    def markets(self) -> list[str]:
        if self.device:
            return [market.key for market in self.device.evaluation.filed_in]
        return markets_of(self.saved or {})

    def result(self, market: str | None = None) -> dict[str, Any]:
        """A saved result is given whole, and a comparison takes the market's share of it."""
        if self.device:
            return evaluate(
                self.device, evaluated_market(self.device, market) if market else None
            ).to_dict()
        assert self.saved
        if market and market not in self.markets:
            message = f"this result does not cover {MARKETS[market].place}"
            raise InputError([Location(str(self.path)).problem(message)], self.files)
        return self.saved


def read_revision(path: Path) -> Revision:
    intake = Intake()
    with intake.placing(Location(str(path))):
        if path.suffix.lower() == ".json":
            text = files.read_text(path, _MOST_BYTES, intake)
            if '"verdict"' in text or '"radios"' not in text:
                return Revision(path, (path,), saved=_saved(text, path))
        if path.suffix.lower() == ".pdf":
            raise Refusal(
                "a PDF cannot be compared: give the result that was saved with `render -f json`, "
                "or a copy of the old device file"
            )
        device = load(path)
        return Revision(path, device.files, device)
    raise intake.error()


def _saved(text: str, path: Path) -> dict[str, Any]:
    from mpe_report.review.saved_shape import misfit

    try:
        result = json.loads(text)
    except json.JSONDecodeError as error:
        why = "contains several results" if error.msg == "Extra data" else "is not valid JSON"
        at = Location(str(path), error.lineno, error.colno)
        raise Refusal(f"this file {why}: save one with `render -f json`", at) from None
    except (RecursionError, ValueError):
        result = None
    if not isinstance(result, dict):
        raise Refusal("this is not a saved result: save one with `render -f json`")
    if isinstance(result.get("format"), int) and result["format"] > FORMAT:
        raise Refusal(f"this result has format {result['format']}: upgrade mpe-report")
    if result.get("verdict") == "invalid":
        raise Refusal(
            "this result was saved from a device file with errors, and contains no results"
        )
    if where := misfit(result):
        raise Refusal(f"this is not a complete saved result: `{where}` is missing or changed")
    return result

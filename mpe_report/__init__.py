"""RF exposure appendices from a YAML device description.

The five names in `__all__` are the whole public API. Each imports its work when it is called,
so that a command pays only for what it uses.
"""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

from mpe_report.errors import InputError, OutputError
from mpe_report.version import VERSION as __version__  # noqa: F401

if TYPE_CHECKING:
    from mpe_report.device.model import Device
    from mpe_report.engine.results import Results
    from mpe_report.errors import Notice

__all__ = ["InputError", "OutputError", "evaluate", "load", "render"]


def load(path: str | os.PathLike[str]) -> Device:
    """Read a device file and all that it names. An `InputError` lists every problem."""
    from mpe_report.reading import loader

    return loader.load(path)


def evaluate(device: Device, *, market: str | None = None) -> Results:
    """Judge a device, or one market's exhibit. This reads no file and no clock."""
    from mpe_report.device.markets import evaluated_market
    from mpe_report.engine import doubts

    return doubts.evaluate(device, None if market is None else evaluated_market(device, market))


def render(
    results: Results,
    path: str | os.PathLike[str],
    *,
    templates: str | os.PathLike[str] | None = None,
    pdf_engine: str = "auto",
    pdfa: bool = False,
    previous: Results | None = None,
) -> tuple[Notice, ...]:
    """Write the format that the path's suffix names, and return the warnings of doing so."""
    from mpe_report.report import outputs, saving

    path = Path(path)
    make = outputs.FORMATS.get(path.suffix.lower().removeprefix("."))
    if not make:
        raise OutputError(f"cannot write {path}: end its name in .{', .'.join(outputs.FORMATS)}")
    if conflict := outputs.engine_conflict(pdf_engine, pdfa):
        raise OutputError(conflict)
    if saving.overwrites(path, results.device.files + (previous.device.files if previous else ())):
        raise OutputError(f"cannot write {path}: it is one of the inputs")
    house = None if templates is None else Path(templates)
    output = make(
        results, outputs.Options(house, pdf_engine, pdfa, previous.to_dict() if previous else None)
    )
    return output.notices + saving.write(path, output.content)

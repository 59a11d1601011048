"""Where each output goes."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import typer

from mpe_report.cli.inputs import Input
from mpe_report.device.typed import advice
from mpe_report.report.outputs import FORMATS


class Destination(NamedTuple):
    formats: tuple[str, ...]
    folder: Path | None = None  # beside the input, without one
    file: Path | None = None

    def paths(self, source: Input, market: str | None = None) -> dict[str, Path]:
        if self.file:
            return {self.formats[0]: self.file}
        folder = self.folder / source.subfolder if self.folder else source.path.parent
        stem = "-".join(filter(None, [source.path.stem, market]))
        return {name: folder / f"{stem}.{name}" for name in self.formats}


def destination(output: str | None, formats: Sequence[str]) -> Destination:
    names = tuple(dict.fromkeys(n.strip(" .").lower() for text in formats for n in text.split(",")))
    for name in names:
        if name not in FORMATS:
            raise typer.BadParameter(
                f"`{name}` is not a format: {advice(name, FORMATS)}", param_hint="-f"
            )
    path = Path(output) if output else None
    suffix = path.suffix.lower().removeprefix(".") if path else ""
    # `rev-1.2` is a folder; `report.doc` is a mistake.
    if not path or path.is_dir() or str(output).endswith(("/", "\\")) or not suffix.isalpha():
        return Destination(names or ("pdf",), folder=path)
    if suffix not in FORMATS:
        message = (
            f"`.{suffix}` is not a format: {advice(suffix, FORMATS)} (end a folder's name with /)"
        )
        raise typer.BadParameter(message, param_hint="-o")
    if names not in ((), (suffix,)):
        raise typer.BadParameter(
            f"-f asks for another format than .{suffix}: give a folder", param_hint="-o"
        )
    return Destination((suffix,), file=path)

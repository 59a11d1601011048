"""The device files that are installed as examples."""

from functools import cache
from importlib import resources
from pathlib import Path

from mpe_report.reading.lab import is_lab_profile
from mpe_report.reading.loader import load


@cache
def samples() -> dict[str, Path]:
    folder = Path(str(resources.files("mpe_report.sample_inputs")))
    return {path.stem: path for path in sorted(folder.glob("*.yaml")) if not is_lab_profile(path)}


def files_of(sample: Path) -> tuple[Path, ...]:
    """Itself, and then those that it names."""
    return load(sample).files

"""The folder that the editor was started for. Nothing in it is replaced but by a save."""

import contextlib
import itertools
import os
import re
from collections.abc import Iterator
from pathlib import Path

from mpe_report.device.typed import Refusal, quote
from mpe_report.editor.text_file import write_whole
from mpe_report.reading.files import YAML_SUFFIXES

UNSAVED = ".unsaved"
_MOST_LISTED, _MOST_FOLDERS, _LONGEST_STEM = 300, 200, 60
_RESERVED = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d) *(\.|$)")


def real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def safe_name(name: str) -> str:
    """A file's own name, without its folders, that every system takes.

    >>> safe_name("..\\\\up/Tune-up: 2?.XLSX"), safe_name("nul.csv"), safe_name("..")
    ('Tune-up 2.XLSX', 'file-nul.csv', 'file')
    """
    last = re.split(r"[/\\]", name)[-1]
    own = " ".join("".join(c for c in last if c.isprintable() and c not in '<>:"|?*').split())
    path = Path(own.strip(" .~") or "file")
    return "file-" * bool(_RESERVED.match(path.name)) + path.stem[:_LONGEST_STEM] + path.suffix[:9]


def unsaved_path(path: Path) -> Path:
    """Where the changes to a device file are kept until they are saved."""
    return path.with_name(f".{path.name}{UNSAVED}")


def is_taken(path: Path) -> bool:
    return os.path.lexists(path) or os.path.lexists(unsaved_path(path))


def _numbered(path: Path) -> Iterator[Path]:
    yield path
    yield from (path.with_stem(f"{path.stem}-{number}") for number in itertools.count(2))


def free_path(path: Path) -> Path:
    return next(own for own in _numbered(path) if not is_taken(own))


def has_content(path: Path, content: bytes) -> bool:
    with contextlib.suppress(OSError):
        is_alike = path.is_file() and not path.is_symlink() and path.stat().st_size == len(content)
        return is_alike and path.read_bytes() == content
    return False


def path_for(path: Path, content: bytes) -> Path:
    """For the copy of a dropped file: with a number, where its name is another file's."""
    return next(own for own in _numbered(path) if has_content(own, content) or not is_taken(own))


def keep(path: Path, content: bytes) -> Path:
    if not (own := path_for(path, content)).exists():
        write_whole(own, content)
    return own


def relative(path: Path, holder: Path) -> str:
    """As the file `holder` names it."""
    try:
        return Path(os.path.relpath(path, holder.parent)).as_posix()
    except ValueError:  # on another drive
        return path.as_posix()


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = real(path)

    def holds(self, path: Path) -> bool:
        is_below = Path(os.path.normpath(path)).is_relative_to(self.path)
        return is_below and real(path).is_relative_to(self.path)

    def name_of(self, path: Path) -> str:
        return path.relative_to(self.path).as_posix()

    def device_path(self, name: str) -> Path:
        path = Path(os.path.normpath(self.path / name))
        if not name.isprintable() or path.suffix.lower() not in YAML_SUFFIXES:
            raise Refusal(f"{quote(name)} is not a device file")
        if not self.holds(path):
            raise Refusal(f"{quote(name)} is outside the editor's folder")
        return path

    def new_subfolder(self, name: str) -> Path:
        path = free_path(self.path / safe_name(name).replace(".", "-"))
        try:
            path.mkdir()
        except OSError as error:
            raise Refusal(f"Cannot make the folder {quote(path.name)}: {error.strerror}") from None
        return path

    def yaml_files(self) -> list[Path]:
        """In it and in its own subfolders, with those that were never saved."""
        folders = (own for own in _entries(self.path) if os.path.isdir(own))  # noqa: PTH112
        shown = (own for own in folders if not own.name.startswith(".") and self.holds(own))
        found: dict[Path, None] = {}
        for folder in [self.path, *itertools.islice(shown, _MOST_FOLDERS)]:
            for path in _entries(folder):
                name = path.name[1:].removesuffix(UNSAVED) if path.suffix == UNSAVED else path.name
                if name.lower().endswith(YAML_SUFFIXES) and not name.startswith((".", "~")):
                    found[folder / name] = None
        return list(itertools.islice(filter(self.holds, found), _MOST_LISTED))


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir(), key=lambda path: path.name.lstrip(".").casefold())
    except OSError:
        return []

"""The files that an open device may read and write: its folder's, and those that it named."""

import contextlib
import re
from collections.abc import Iterable
from pathlib import Path

from mpe_report.device.typed import Refusal
from mpe_report.editor.folder import Folder, real
from mpe_report.editor.text_file import TextFile
from mpe_report.reading.files import YAML_SUFFIXES


class Access:
    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._named: set[Path] = set()
        self._texts: dict[Path, str] = {}

    def grant(self, file: TextFile, read: Iterable[Path]) -> None:
        """For a device file that came from disk, and not from the page."""
        self._named.update(map(real, read))
        self._texts[file.path] = file.text

    def allows(self, path: Path) -> bool:
        return self._folder.holds(path) or self._was_named(path) or real(path) in self._named

    def _was_named(self, path: Path) -> bool:
        """By a file that had a mistake, so that reading stopped short of the name."""
        for holder, text in self._texts.items():
            own = path.relative_to(holder.parent) if path.is_relative_to(holder.parent) else path
            name = re.escape(own.as_posix())
            if re.search(rf"(?m)^[^#\n]*:\s+[\"']?{name}(?![\w.])", text.replace("\\", "/")):
                if path.suffix.lower() in YAML_SUFFIXES and path not in self._texts:
                    with contextlib.suppress(Refusal):  # a lab profile names its logo
                        self._texts[path] = TextFile.read(path).text
                self._named.add(real(path))
                return True
        return False

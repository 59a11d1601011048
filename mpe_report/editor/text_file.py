"""A device file or a lab profile as it is on disk, and writing it back in the same form."""

import contextlib
import os
import shutil
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from mpe_report.device.typed import Refusal, quote
from mpe_report.reading import files, limits
from mpe_report.reading.intake import Intake
from mpe_report.report.saving import partial_beside

_CODECS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", "cp1252")
_MARK = "\ufeff"


@dataclass(frozen=True)
class TextFile:
    path: Path
    content: bytes | None  # None where there is no such file

    @classmethod
    def read(cls, path: Path) -> "TextFile":
        is_there = os.path.lexists(path)
        return cls(path, files.read_bytes(path, limits.YAML_BYTES, Intake()) if is_there else None)

    @cached_property
    def text(self) -> str:
        return files.decode(self.content or b"", self.path, Intake())

    @cached_property
    def _as_written(self) -> tuple[str, str]:
        """Its codec, and its text with its own line ends."""
        for codec in _CODECS:
            with contextlib.suppress(UnicodeError):
                if files.with_newlines(raw := (self.content or b"").decode(codec)) == self.text:
                    return codec, raw
        return _CODECS[0], self.text

    @property
    def codec(self) -> str:
        return self._as_written[0]

    def encoded(self, text: str) -> bytes:
        """Lines that were there keep their ends. A sign that its code page lacks makes it UTF-8."""
        if text == self.text and self.content is not None:
            return self.content
        codec, raw = self._as_written
        ends = files.LINE_END.findall(raw)
        usual = Counter(ends).most_common(1)[0][0] if ends else "\n"
        own: dict[str, list[str]] = {}
        for line, end in zip(self.text.split("\n"), ends, strict=False):
            own.setdefault(line, []).append(end)
        *lines, last = text.split("\n")
        ended = (line + (own[line].pop(0) if own.get(line) else usual) for line in lines)
        whole = _MARK * raw.startswith(_MARK) + "".join(ended) + last
        with contextlib.suppress(UnicodeError, Refusal):
            if TextFile(self.path, content := whole.encode(codec)).text == text:
                return content
        return whole.encode()


def write_whole(path: Path, content: bytes) -> None:
    """All or nothing. A link is followed, and the file keeps its permissions."""
    target = Path(os.path.realpath(path))
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError
        with partial_beside(target) as partial:
            with partial.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, partial)
            partial.replace(target)
    except PermissionError:
        why = "it is read-only, or another program has it open"
        raise Refusal(f"Cannot write {quote(path.name)}: {why}") from None
    except OSError as error:
        raise Refusal(f"Cannot write {quote(path.name)}: {error.strerror}") from None

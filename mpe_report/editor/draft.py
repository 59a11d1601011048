"""A device file and its lab profile as they are being edited: undo, saving, and what is unsaved."""

import base64
import contextlib
import hashlib
import itertools
import json
from collections.abc import Callable, Mapping
from pathlib import Path

from mpe_report.device.typed import Refusal, quote
from mpe_report.editor import folder
from mpe_report.editor.text_file import TextFile, write_whole
from mpe_report.reading import files, limits
from mpe_report.reading.intake import Intake

Texts = Mapping[Path, str]
_UNDO_STEPS = 200


class Draft:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.stored = {path: TextFile.read(path)}  # what the edits were made to
        self.texts: Texts = {path: self.stored[path].text}
        self.undone: list[Texts] = []
        self.earlier: list[Texts] = []
        self.conflicts: dict[Path, TextFile] = {}  # edited here, and changed on disk
        self.last_edit = ""  # so that one which is sent again is not made twice
        self.burst = ""  # the run of keystrokes that the last edit belongs to

    @property
    def text(self) -> str:
        return self.texts[self.path]

    @property
    def is_new(self) -> bool:
        return self.stored[self.path].content is None

    @property
    def unsaved(self) -> list[Path]:
        return [path for path, text in self.texts.items() if text != self.stored[path].text]

    @property
    def revision(self) -> str:
        own = [self.text, *(self.texts[path] for path in self.unsaved if path != self.path)]
        return hashlib.sha256(json.dumps(own).encode()).hexdigest()[:16]

    def content(self, path: Path) -> bytes | None:
        """What a save would leave there, if it is one of its files."""
        is_own = path == self.path or path in self.unsaved
        return self.stored[path].encoded(self.texts[path]) if is_own else None

    def include(self, path: Path) -> None:
        """A lab profile, as it is now."""
        if path not in self.stored:
            text = (file := TextFile.read(path)).text
            self.stored[path] = file
            self.texts = {**self.texts, path: text}
            for steps in (self.earlier, self.undone):
                steps[:] = [{**texts, path: text} for texts in steps]

    def change(self, edit: Callable[[Texts], Texts], burst: str = "") -> None:
        """Each keystroke of a burst starts again from before it, so a field keeps its line."""
        if burst and burst == self.burst:
            self.texts = self.earlier.pop()
        self.burst = ""
        changed = edit(self.texts)
        if any(len(text.encode()) > limits.YAML_BYTES for text in changed.values()):
            most_mb = limits.YAML_BYTES // limits.MEGABYTE
            raise Refusal(f"A device file cannot be larger than {most_mb} MB")
        if (texts := {**self.texts, **changed}) != self.texts:
            self.earlier = [*self.earlier[-_UNDO_STEPS:], self.texts]
            self.texts, self.undone, self.burst = texts, [], burst

    def take_back(self) -> None:
        """The last change, as if it had not been made."""
        self._step(self.earlier, [])

    def undo(self) -> None:
        self._step(self.earlier, self.undone)

    def redo(self) -> None:
        self._step(self.undone, self.earlier)

    def _step(self, source: list[Texts], other: list[Texts]) -> None:
        if source:
            other.append(self.texts)
            self.texts, self.burst = source.pop(), ""

    def discard(self) -> None:
        """Back to the files as they are on disk now. Undo brings the edits back."""
        self.stored |= self.conflicts
        self.conflicts = {}
        self.change(lambda _: {path: file.text for path, file in self.stored.items()})

    def follow_disk(self) -> list[Path]:
        """Takes each file that has changed there and not here, and gives their paths."""
        taken, self.conflicts = [], {}
        for path, stored in self.stored.items():
            if (now := TextFile.read(path)) == stored:
                continue
            if now.content is None or now.text in (stored.text, self.texts[path]):
                self.stored[path] = now
            elif path in self.unsaved:
                self.conflicts[path] = now
            else:
                self.stored[path], self.texts = now, {**self.texts, path: now.text}
                # An undo from here would take back the other program's change as well.
                self.earlier, self.undone, self.burst = [], [], ""
                taken.append(path)
        return taken

    def save(self, replaces_others: bool = False) -> list[Path]:
        """Gives the copies that it kept of what another program had written."""
        self.follow_disk()
        if self.conflicts and not replaces_others:
            names = ", ".join(quote(path.name) for path in self.conflicts)
            raise Refusal(f"Not saved, because {names} has changed on disk")
        backups = list(map(_backup, self.conflicts.values()))
        # The device file comes last, so that it never names a profile that is not there.
        for path in sorted(self.unsaved, key=lambda path: path == self.path):
            write_whole(path, content := self.stored[path].encoded(self.texts[path]))
            self.stored[path] = TextFile(path, content)
            self.conflicts.pop(path, None)
        self.burst = ""
        return backups

    def move(self, path: Path) -> None:
        """One that was never saved, to a name that is free."""

        def moved(texts: Texts) -> Texts:
            return {path if own == self.path else own: text for own, text in texts.items()}

        self.texts, self.earlier = moved(self.texts), list(map(moved, self.earlier))
        self.undone = list(map(moved, self.undone))
        del self.stored[self.path]
        self._forget()
        self.path, self.stored[path] = path, TextFile(path, None)

    def remember(self) -> None:
        """On disk, for the next start of the editor."""
        if not self.unsaved:
            self._forget()
            return
        kept = {
            folder.relative(path, self.path): {
                "text": self.texts[path],
                "from": None if (own := self.stored[path].content) is None else _to_text(own),
            }
            for path in self.unsaved
        }
        content = json.dumps({"files": kept, "last_edit": self.last_edit}).encode()
        if not folder.has_content(target := folder.unsaved_path(self.path), content):
            if target.is_symlink():
                self._forget()
            write_whole(target, content)

    def recall(self, may_open: Callable[[Path], bool]) -> bool:
        """Were there changes to bring back?"""
        if not (source := folder.unsaved_path(self.path)).is_file() or source.is_symlink():
            return False
        try:
            kept = json.loads(files.read_bytes(source, 10 * limits.YAML_BYTES, Intake()))
            found = {}
            for name, own in kept["files"].items():
                path = self.path if name == self.path.name else folder.real(source.parent / name)
                content = None if own["from"] is None else base64.b64decode(own["from"])
                if not (path.suffix.lower() in files.YAML_SUFFIXES and may_open(path)):
                    raise Refusal(name)
                files.decode(content or b"", path, Intake())
                found[TextFile(path, content)] = files.with_newlines(own["text"])
            self.last_edit = str(kept["last_edit"])
        except (ValueError, KeyError, TypeError, AttributeError):
            aside = folder.free_path(source.with_name(f"{self.path.name}-unsaved.txt"))
            with contextlib.suppress(OSError):
                source.rename(aside)
            message = f"Your unsaved changes could not be restored. They are in {quote(aside.name)}"
            raise Refusal(message) from None
        self.stored |= {file.path: file for file in found}
        self.texts = {path: file.text for path, file in self.stored.items()}
        self.change(lambda _: {file.path: text for file, text in found.items()})
        self.earlier *= not self.is_new
        return True

    def _forget(self) -> None:
        with contextlib.suppress(OSError):
            folder.unsaved_path(self.path).unlink()


def _to_text(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _backup(file: TextFile) -> Path:
    # Not a .yaml file, or a run over the folder would take it for another device.
    names = (file.path.with_name(f"{file.path.name}.backup-{n}") for n in itertools.count(1))
    write_whole(path := next(n for n in names if not folder.is_taken(n)), file.content or b"")
    return path

"""Waiting for a save, for `preview` and `render --watch`."""

import time
from collections.abc import Iterable, Iterator
from pathlib import Path

import watchfiles

from mpe_report.reading import files

_SETTLE_S = 0.03
# Network drives send no events, so the files are also looked at this often.
_POLL_MS = 500
State = dict[Path, tuple[int, ...] | None]


class Watcher:
    """Files are known by path, so an editor that saves by renaming is followed."""

    def __init__(self, paths: Iterable[Path], templates: Path | None = None) -> None:
        self._paths, self._templates = list(paths), templates
        self._read: list[Path] = []
        self._seen = self._state()
        self._since_ns = time.time_ns()

    def _files(self) -> Iterator[Path]:
        yield from self._read
        for path in self._paths:
            if path.is_dir():
                yield from (p for p in path.rglob("*") if p.suffix.lower() in files.YAML_SUFFIXES)
            else:
                yield path
        if self._templates:
            yield from self._templates.rglob("*")

    def _state(self) -> State:
        return {path: files.signature(path) for path in self._files()}

    def wait(self, read: Iterable[Path]) -> None:
        """Return once a file differs from when the work that `read` these files began."""
        self._read = list(read)
        # A file that was first named in that work may have been saved while it ran.
        before = {
            path: self._seen.get(path, None if self._is_new(path, now) else now)
            for path, now in self._state().items()
        }
        gone = any(
            signature and not files.signature(path) for path, signature in self._seen.items()
        )
        if not gone and self._state() == before:
            folders = {folder for path in before if (folder := path.absolute().parent).is_dir()}
            events = watchfiles.watch(
                *folders or [Path.cwd()],
                watch_filter=None,
                recursive=False,
                step=10,
                rust_timeout=_POLL_MS,
                yield_on_timeout=True,
                ignore_permission_denied=True,
            )
            next((None for _ in events if self._state() != before), None)
        while (state := self._state()) != self._seen:
            self._seen, self._since_ns = state, time.time_ns()
            time.sleep(_SETTLE_S)

    def _is_new(self, path: Path, signature: tuple[int, ...] | None) -> bool:
        is_recent = bool(signature and self._since_ns <= signature[0] <= time.time_ns())
        return is_recent or path not in self._read

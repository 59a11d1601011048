"""Compiled templates, kept in the temporary folder. It only saves time, so any fault is a miss."""

import contextlib
import zlib
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket

from mpe_report.version import VERSION


class _Cache(jinja2.FileSystemBytecodeCache):
    """Jinja checks an entry against its source; zlib's checksum shows that it is whole."""

    def _path(self, bucket: Bucket) -> Path:
        return Path(self.directory, self.pattern % bucket.key)

    def load_bytecode(self, bucket: Bucket) -> None:
        try:
            bucket.bytecode_from_string(zlib.decompress(self._path(bucket).read_bytes()))
        except Exception:
            bucket.reset()

    def dump_bytecode(self, bucket: Bucket) -> None:
        with contextlib.suppress(OSError):
            self._path(bucket).write_bytes(zlib.compress(bucket.bytecode_to_string(), 1))


def open_cache(kind: str) -> jinja2.BytecodeCache | None:
    """One for each `kind` of environment, since a sandbox compiles its checks in."""
    try:
        return _Cache(pattern=f"mpe-report-{VERSION}-{kind}-%s.cache")
    except (OSError, RuntimeError):
        return None

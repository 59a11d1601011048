"""Writing an output without harm to what was there."""

import contextlib
import itertools
import os
import re
import secrets
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from mpe_report.errors import Notice, OutputError
from mpe_report.report import seals


def identity(path: Path) -> object:
    """Equal for two names of one file, whatever their links or letter case."""
    with contextlib.suppress(OSError):
        if (status := path.stat()).st_ino:
            return status.st_dev, status.st_ino
    return os.path.realpath(path).casefold()


def overwrites(path: Path, inputs: Iterable[Path]) -> bool:
    return identity(path) in map(identity, inputs)


def _is_foreign_table(path: Path) -> bool:
    """Some other device file's tune-up table may have the name that an output would take."""
    if path.suffix.lower() not in (".csv", ".xlsx") or not path.exists():
        return False
    with contextlib.suppress(zipfile.BadZipFile), zipfile.ZipFile(path) as book:
        about = "docProps/core.xml"
        return about not in book.namelist() or b"mpe-report" not in book.read(about)
    with path.open("rb") as file:
        start = file.read(4096)
    return b"rule,exposure," not in start[:20] and bool(re.search(rb"[,;\t]", start))


@contextlib.contextmanager
def partial_beside(target: Path) -> Iterator[Path]:
    """A name to write to first. Whatever has not then replaced the target is removed."""
    partial = target.with_name(f".mpe-report-{secrets.token_hex(6)}.tmp")
    try:
        yield partial
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def write(path: Path, content: bytes) -> tuple[Notice, ...]:
    """All or nothing, so that the last good report survives. Tells of a backup that it made."""
    target, kind = Path(os.path.realpath(path)), path.suffix.lower().removeprefix(".")
    try:
        if target.exists() and not target.is_file():
            raise OutputError(f"cannot write {path}: it is not a regular file")
        if _is_foreign_table(target):
            raise OutputError(f"cannot write {path}: it is a table that mpe-report did not make")
        target.parent.mkdir(parents=True, exist_ok=True)
        with partial_beside(target) as partial:
            partial.write_bytes(content)
            if target.exists() and not seals.may_replace(target.read_bytes(), content, kind):
                return (_replace_and_keep(target, partial),)
            partial.replace(target)
        return ()
    except PermissionError:
        raise OutputError(
            f"cannot write {path}: close it if a viewer has it open, or choose another folder"
        ) from None
    except OSError as error:
        raise OutputError(f"cannot write {path}: {error.strerror}") from None


def _replace_and_keep(target: Path, partial: Path) -> Notice:
    # The suffix stays last, so that a double click opens it.
    names = (target.with_stem(f"{target.stem}.backup-{n}") for n in itertools.count(1))
    backup = next(name for name in names if not os.path.lexists(name))
    try:
        target.rename(backup)
        partial.replace(target)
    finally:
        if not target.exists():
            backup.rename(target)
    return Notice(
        "backup-made",
        f"the old {target.name} may have been edited, or made by another program, "
        f"so it is kept as {backup.name}",
    )

"""Opening the files that the user names, and finding their encoding."""

import codecs
import re
import stat
from collections.abc import Callable, Collection
from pathlib import Path

from mpe_report.device.fields import parse_line
from mpe_report.device.typed import Refusal, listed, nearest, quote
from mpe_report.errors import Location
from mpe_report.reading import limits
from mpe_report.reading.intake import Intake

YAML_SUFFIXES = (".yaml", ".yml")
TABLE_SUFFIXES = (".xlsx", ".xlsm", ".csv", ".tsv")
DOCUMENT_SUFFIXES = (".docx", ".pdf")
TUNE_UP_SUFFIXES = (*TABLE_SUFFIXES, *DOCUMENT_SUFFIXES)
LINE_END = re.compile("\r\n?|[\n\x85\u2028\u2029]")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def beside(holder: Path, text: str) -> Path:
    """A path written in a file is relative to that file."""
    return holder.parent / text.strip().replace("\\", "/")


def named_path(text: str, holder: Location, suffixes: Collection[str], kind: str) -> Path:
    parse_line(text)
    path = beside(Path(holder.file), text)
    if path.suffix.lower() not in suffixes:
        raise Refusal(f"{quote(text)} is not {kind}: name a {listed(suffixes)} file")
    return path


def read_bytes(path: Path, most_bytes: int, intake: Intake) -> bytes:
    intake.files.append(path)
    name = quote(path.name or path)
    try:
        if (content := intake.stand_in(path)) is None:
            if not stat.S_ISREG(path.stat().st_mode):
                raise Refusal(f"{name} is not a regular file")
            with path.open("rb") as file:
                content = file.read(most_bytes + 1)
    except FileNotFoundError:
        raise Refusal(f"there is no file {name}{_similar(path)}") from None
    except OSError as error:
        hint = "; close it if another program has it open" * isinstance(error, PermissionError)
        raise Refusal(f"cannot read {name}: {error.strerror}{hint}") from None
    if len(content) > most_bytes:
        raise Refusal(f"{name} is larger than the limit of {most_bytes // limits.MEGABYTE} MB")
    return content


def read_text(path: Path, most_bytes: int, intake: Intake) -> str:
    return decode(read_bytes(path, most_bytes, intake), path, intake)


def signature(path: Path) -> tuple[int, ...] | None:
    """It changes when the file is saved, or replaced."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


def _similar(path: Path) -> str:
    suffix = path.suffix or ".y"  # a bare name most likely means a .yaml or .yml file
    try:
        names = [other.name for other in path.parent.iterdir() if suffix in other.name]
    except OSError:
        return f", and no folder {quote(path.parent)}"
    meant = nearest(path.name, names[:1000])
    if meant:
        return f": did you mean {quote(meant)}?"
    # In full, since `.` or `..` tells a user nothing, and `quote` would cut off its end.
    folder = "".join(filter(str.isprintable, str(path.parent.resolve())))
    return f" in the {'current ' * (path.parent == Path())}folder `{folder}`"


def decode(
    content: bytes,
    path: Path,
    intake: Intake,
    recognise: Callable[[bytes], tuple[str, str] | None] = lambda _: None,
) -> str:
    """The text, with newlines for line ends. `recognise` may find a codec, with its usual name."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    guess = None
    if not encoding and content[:400].count(0) > len(content[:400]) / 4:
        big_end = content[0:400:2].count(0) > content[1:400:2].count(0)
        encoding, guess = "utf-16-be" if big_end else "utf-16-le", "UTF-16"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        # Valid multi-byte characters elsewhere show that the file mixes two encodings.
        mixed = re.search("[\xa1-\xff–]", content.decode("utf-8", "ignore"))
        text, guess = content.decode("cp1252", "replace"), "Windows-1252"
        if other := None if encoding else recognise(content):
            text, guess = content.decode(other[0]), other[1]
        elif encoding or mixed or "\ufffd" in text:
            line = content.count(b"\n", 0, error.start) + 1
            message = "this is not text in an encoding that we can read: save it as UTF-8"
            raise Refusal(message, Location(str(path), line)) from None
    if "\0" in text:
        message = "this is not a text file: save it as plain text, in UTF-8"
        raise Refusal(message, Location(str(path)))
    if guess:
        message = (
            f"{quote(path.name)} does not state its encoding, and is read as {guess}; "
            "check its accents and symbols, or save it as UTF-8"
        )
        intake.warn(Location(str(path)), "encoding-guessed", message)
    return with_newlines(text)


def with_newlines(text: str) -> str:
    return LINE_END.sub("\n", text).replace("\ufeff", "")

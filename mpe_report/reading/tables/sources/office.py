"""What Word files and workbooks share: their container, and why one will not open."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mpe_report.device.typed import Refusal, quote
from mpe_report.reading import limits

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_STRICT = b"purl.oclc.org/ooxml"
_EMU_PER_CM = 360_000
# A smaller picture is a logo or a signature.
PICTURE_CM = 9.0, 2.5


@contextmanager
def opened(path: Path, content: bytes, program: str, kind: str) -> Iterator[zipfile.ZipFile]:
    """`kind` is what the program's Save As calls the format."""
    name, save = quote(path.name), f"open it in {program} and save it as {kind}"
    if content.startswith(_OLD_OFFICE):
        if _ENCRYPTED in content:
            raise Refusal(f"{name} has a password: open it in {program} and save it without one")
        raise Refusal(f"{name} is in the old format of {program}: {save}")
    try:
        with warnings.catch_warnings(action="ignore"), zipfile.ZipFile(io.BytesIO(content)) as zip_:
            if sum(member.file_size for member in zip_.infolist()) > limits.UNPACKED_BYTES:
                most = limits.UNPACKED_BYTES // limits.MEGABYTE
                raise Refusal(f"{name} unpacks to more than the limit of {most} MB")
            if "_rels/.rels" in zip_.namelist() and _STRICT in zip_.read("_rels/.rels"):
                raise Refusal(f"{name} is saved as Strict Open XML: {save}")
            yield zip_
    except Refusal:
        raise
    except Exception:  # a damaged file fails anywhere in zipfile, the XML parser or the library
        raise Refusal(f"{name} is damaged, or is not a `{path.suffix}` file: {save}") from None


def has_large_picture(xml: bytes) -> bool:
    for picture in re.findall(rb"(?s)<(?:\w+:)?pic[ >].*?</(?:\w+:)?pic>", xml):
        size = re.search(rb'ext cx="(\d+)" cy="(\d+)"', picture)
        sides_cm = [int(side) / _EMU_PER_CM for side in size.groups()] if size else PICTURE_CM
        if all(side >= least for side, least in zip(sides_cm, PICTURE_CM, strict=True)):
            return True
    return False

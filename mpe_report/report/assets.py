"""The typeface, which is the same on every machine."""

import base64
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

FAMILY = "Source Sans Pro"


class Face(NamedTuple):
    file: str
    weight: int
    style: str


FACES = (
    Face("SourceSansPro-Regular.ttf", 400, "normal"),
    Face("SourceSansPro-Semibold.ttf", 600, "normal"),
    Face("SourceSansPro-It.ttf", 400, "italic"),
)
# From a font's file name to the address at which a page finds it.
FontAddress = Callable[[str], str]


@cache
def font_paths() -> dict[str, Path]:
    package = find_spec("font_source_sans_pro")
    assert package and package.origin
    return {face.file: Path(package.origin).parent / "files" / face.file for face in FACES}


def data_url(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def embedded(file: str) -> str:
    return data_url(font_paths()[file].read_bytes(), "font/ttf")

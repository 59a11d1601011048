"""What the page asks for."""

from typing import Annotated, Literal, NamedTuple

from pydantic import BaseModel, Field, NonNegativeInt

from mpe_report.editor.shapes import Shape
from mpe_report.reading import limits

Steps = Annotated[tuple[NonNegativeInt | str, ...], Field(max_length=limits.DEPTH // 2)]


class Edit(BaseModel, frozen=True):
    action: str = "show"
    id: str = ""
    revision: str = ""  # of the draft that the page showed
    burst: str = ""  # the same for all keystrokes in one visit to a field
    tab: str = ""
    file: Literal["device", "lab"] = "device"
    route: Steps = ()
    shape: Shape = Shape.TEXT
    value: str = ""
    key: str = ""
    number: NonNegativeInt = 0
    keys: tuple[str, ...] = ()
    tables: tuple[Steps, ...] = ()  # the routes of those that name a document


class Upload(NamedTuple):
    name: str
    content: bytes

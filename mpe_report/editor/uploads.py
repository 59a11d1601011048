"""Dropped files. They come one after another in a request's body, and its query lists them."""

from pathlib import PurePath
from typing import Annotated

from pydantic import Field, NonNegativeInt, TypeAdapter
from starlette.requests import Request

from mpe_report.device.typed import Refusal, quote
from mpe_report.editor.edits.edit import Edit, Upload
from mpe_report.editor.folder import safe_name
from mpe_report.reading import files, limits

EDIT_BYTES = 4 * limits.YAML_BYTES  # JSON makes a text longer
_MOST_FILES = 20
_LIST = TypeAdapter(Annotated[list[tuple[str, NonNegativeInt]], Field(max_length=1000)])


class TooLarge(Exception):
    """More than the stated limits."""


def _most_bytes(name: str, action: str) -> int:
    suffix = PurePath(name).suffix.lower()
    if action == "exhibit" and suffix == ".pdf":
        return limits.REPORT_BYTES
    if suffix in files.YAML_SUFFIXES:
        return limits.YAML_BYTES
    return limits.TABLE_BYTES if suffix in files.TUNE_UP_SUFFIXES else limits.LOGO_BYTES


async def body(request: Request, most_bytes: int) -> bytes:
    content = bytearray()
    async for chunk in request.stream():
        content += chunk
        if len(content) > most_bytes:
            raise TooLarge("the request is larger than the limit")
    return bytes(content)


def announced(request: Request) -> tuple[Edit, list[tuple[str, int]]]:
    """The files' names and sizes, if they are within the limits."""
    edit = Edit.model_validate_json(request.query_params.get("edit", "{}"))
    listed = [
        (safe_name(n), s) for n, s in _LIST.validate_json(request.query_params.get("files", "[]"))
    ]
    for name, size in listed:
        if size > (most := _most_bytes(name, edit.action)):
            raise TooLarge(
                f"{quote(name)} is larger than the limit of {most // limits.MEGABYTE} MB"
            )
    if len(listed) > _MOST_FILES or sum(size for _, size in listed) > limits.REPORT_BYTES:
        raise TooLarge("there are too many files: drop them a few at a time")
    return edit, listed


async def read(request: Request) -> tuple[Edit, list[Upload]]:
    edit, listed = announced(request)
    total = sum(size for _, size in listed)
    content, start, found = await body(request, total), 0, []
    if len(content) < total:
        raise Refusal("the file was not received completely: drop it again")
    for name, size in listed:
        found.append(Upload(name, content[start : start + size]))
        start += size
    return edit, found

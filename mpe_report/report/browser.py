"""PDF by an installed Edge, Chrome or Chromium, for computers without Pango."""

import io
import logging
import os
import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import pypdf

from mpe_report.errors import OutputError
from mpe_report.report import scratch
from mpe_report.report.printing import Failure, print_page

TIME_LIMIT_S = 120
_ROWS_IN_THAT_TIME = 3000
_VARIABLE = "MPE_REPORT_BROWSER"
_COMMANDS = (
    *("msedge", "microsoft-edge", "google-chrome", "google-chrome-stable", "chrome"),
    *("chromium", "chromium-browser"),
)
_WINDOWS_PATHS = (
    "Microsoft/Edge/Application/msedge.exe",
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
)
_MAC_APPLICATIONS = ("Microsoft Edge", "Google Chrome", "Chromium")
_MARGIN_BOX = re.compile(r"(?i)@(top|bottom|left|right)-[a-z-]+\s*\{")
_FOOTER_ALONE = '<style>@page {{ @bottom-left {{ content: "{}" }} }}</style><p>Page'
# These go last for the rest of a batch, since each failure may take the whole time limit.
_failed: set[str] = set()


class Printed(NamedTuple):
    content: bytes
    browser: str
    failures: list[str]  # of the browsers that were tried before it


def _named() -> str:
    return os.environ.get(_VARIABLE, "").strip('" ')  # `set` keeps a path's quotes


def _candidates() -> Iterator[str]:
    yield from _COMMANDS
    for variable in ("PROGRAMFILES(X86)", "PROGRAMFILES", "LOCALAPPDATA"):
        if root := os.environ.get(variable):
            yield from (str(Path(root, path)) for path in _WINDOWS_PATHS)
    yield from (f"/Applications/{name}.app/Contents/MacOS/{name}" for name in _MAC_APPLICATIONS)


def _installed() -> list[str]:
    """The browser that MPE_REPORT_BROWSER names, or else each that is installed."""
    programs: dict[Path, str] = {}
    for found in filter(None, map(shutil.which, [_named()] if _named() else _candidates())):
        programs.setdefault(Path(found).resolve(), str(Path(found).absolute()))
    return sorted(programs.values(), key=_failed.__contains__)


def find() -> str | None:
    return next(iter(_installed()), None)


def why_none() -> str:
    if _named():
        return f"{_VARIABLE} names `{_named()}`, and there is no such program"
    return f"no Edge, Chrome or Chromium was found: install one, or set {_VARIABLE} to its path"


def write(html: str, stamp: str) -> Printed:
    failures: list[str] = []
    for program in _installed():
        try:
            return Printed(_checked(program, html, stamp), Path(program).stem, failures)
        except Failure as failure:
            _failed.add(program)
            failures.append(f"{Path(program).stem} {failure}")
    raise OutputError(
        f"{'; '.join(failures)}. Set {_VARIABLE} to the path of another Edge, Chrome or Chromium, "
        "or write `-f docx` and save that as PDF"
    )


def _checked(program: str, html: str, stamp: str) -> bytes:
    longest_word = max(stamp.split(), key=len)  # in a report, its fingerprint

    def printed(page: str) -> tuple[bytes, bool]:
        time_limit_s = TIME_LIMIT_S * (1 + page.count("<tr") // _ROWS_IN_THAT_TIME)
        with scratch.folder() as folder:
            pdf = print_page(program, page, folder, time_limit_s)
        logging.getLogger("pypdf").setLevel(logging.CRITICAL)
        try:
            reader = pypdf.PdfReader(io.BytesIO(pdf))
            ends = ("".join(reader.pages[n].extract_text().split()) for n in (0, -1))
            return _finished(reader, stamp), all(longest_word in text for text in ends)
        except Exception:  # pypdf raises many kinds on a damaged file
            raise Failure("made a PDF that cannot be read") from None

    content, has_footer = printed(html)
    # A house style may have a footer of its own, so a second page shows whether it is the browser.
    if has_footer or not _MARGIN_BOX.search(html) or printed(_FOOTER_ALONE.format(stamp))[1]:
        return content
    raise Failure("printed no header or footer, as versions before 131 do: update it")


def _finished(reader: pypdf.PdfReader, stamp: str) -> bytes:
    """With our stamp for the browser's description of this computer, and without the clock."""
    _drop_tags(reader.root_object)
    writer = pypdf.PdfWriter(clone_from=reader)
    title = writer.metadata.title if writer.metadata else None
    writer.metadata = {"/Title": title or "", "/Creator": stamp}
    finished = io.BytesIO()
    writer.write(finished)
    return finished.getvalue()


def _drop_tags(root: Any) -> None:
    """An object for each table cell is most of the file. The browser's flag takes bookmarks too."""
    root.pop("/StructTreeRoot", None)
    root.pop("/MarkInfo", None)
    bookmarks = [root["/Outlines"]] if "/Outlines" in root else []
    while bookmarks:
        bookmark = bookmarks.pop()
        bookmark.pop("/SE", None)
        bookmarks += [bookmark[link] for link in ("/First", "/Next") if link in bookmark]

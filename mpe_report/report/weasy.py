"""PDF by WeasyPrint."""

import contextlib
import io
import logging
import multiprocessing.util
import re
import sys
import threading
from collections.abc import Iterator
from functools import cache
from typing import Any

from mpe_report.errors import Notice
from mpe_report.report import assets, scratch, weasy_import

_INSTALL = {
    "win32": "install MSYS2 in C:\\msys64, and run `pacman -S mingw-w64-ucrt-x86_64-pango` in it",
    "darwin": "run `brew install pango`, and then "
    "`export DYLD_FALLBACK_LIBRARY_PATH=$(brew --prefix)/lib` so that Python finds it",
}
_INSTALL_ON_LINUX = (
    "run `sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0` "
    "(on Fedora, `sudo dnf install pango`)"
)
SHORTCUTS_VERSION = "70."  # whose internals `weasy_cells` knows
_FONT_SCHEME = "font:"
_PARAGRAPH = re.compile(r'(?s)<p\b(?! class="formula")[^>]*>.*?</p>')
_SPACE_BEFORE_TAG = re.compile(r"(?<![ \n])[ \n]+(?=<(?:b|i|span|/p)\b)")
# Pango is not safe across threads, and neither is redirecting output while it loads.
_ONE_AT_A_TIME = threading.RLock()


def how_to_install() -> str:
    return _INSTALL.get(sys.platform, _INSTALL_ON_LINUX)


@cache
def library() -> Any:
    """WeasyPrint, or None without Pango, in which case its import also prints a long notice."""
    quiet = io.StringIO()
    try:
        with (
            _ONE_AT_A_TIME,
            contextlib.redirect_stdout(quiet),
            contextlib.redirect_stderr(quiet),
            weasy_import.no_search(),
            weasy_import.font_tools_later(),
        ):
            import weasyprint
    except (OSError, ImportError):
        return None
    return weasyprint


def font_address(file: str) -> str:
    return _FONT_SCHEME + file


class _Log(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.missing: dict[str, None] = {}
        self.complaints: dict[str, None] = {}

    def emit(self, record: logging.LogRecord) -> None:
        if ".notdef" in str(record.msg) and isinstance(record.args, tuple):
            self.missing[str(record.args[0])] = None
        elif "harfbuzz" not in record.getMessage().lower():
            self.complaints[record.getMessage()[:200]] = None


@contextlib.contextmanager
def _listening() -> Iterator[_Log]:
    logger, log = logging.getLogger("weasyprint"), _Log()
    propagates, logger.propagate = logger.propagate, False
    logger.addHandler(log)
    try:
        yield log
    finally:
        logger.removeHandler(log)
        logger.propagate = propagates


def _fetcher() -> Any:
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class OwnAssets(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if path := assets.font_paths().get(url.removeprefix(_FONT_SCHEME)):
                return URLFetcherResponse(url, path.read_bytes(), {"Content-Type": "font/ttf"})
            return super().fetch(url, headers)

    return OwnAssets(allowed_protocols={"data"})


@cache
def _fonts(faces: tuple[str, ...]) -> Any:
    """Pages with the same `@font-face` rules share their loaded fonts, an eighth of a render."""
    from weasyprint.text.fonts import FontConfiguration

    fonts = FontConfiguration()
    # Its temporary folder must go, and a process may end without collecting it. WeasyPrint has no
    # public way to that, so a later version may lack this one.
    if remove_folder := getattr(fonts, "__del__", None):
        multiprocessing.util.Finalize(None, remove_folder, exitpriority=0)
    return fonts


def missing_glyphs(characters: str) -> Notice:
    named = ", ".join(f"{c} (U+{ord(c):04X})" for c in characters[:20])
    more = f" and {len(characters) - 20} more" * (len(characters) > 20)
    return Notice(
        "missing-glyph",
        f"no font on this computer has {named}{more}, so the PDF shows boxes in their place; "
        "install a font that has them, such as Noto Sans CJK",
    )


def _without_smoothing(_document: Any, pdf: Any) -> None:
    """PDF/A forbids it. CSS would not reach a picture inside an SVG logo."""
    for item in pdf.objects:
        getattr(item, "extra", {}).pop("Interpolate", None)


def _with_spaces_apart(html: str) -> str:
    """Where only the space at the end of a text does not fit, WeasyPrint ends its line after one
    word. A space in an element of its own does no harm.
    """
    return _PARAGRAPH.sub(lambda own: _SPACE_BEFORE_TAG.sub("<span> </span>", own[0]), html)


def _shortcuts() -> contextlib.AbstractContextManager[None]:
    if not library().VERSION.startswith(SHORTCUTS_VERSION):
        return contextlib.nullcontext()
    from mpe_report.report.weasy_cells import shortcuts

    return shortcuts()


def write(html: str, pdfa: bool) -> tuple[bytes, list[Notice]]:
    options = {"pdf_variant": "pdf/a-2b", "finisher": _without_smoothing} if pdfa else {}
    with _ONE_AT_A_TIME, _listening() as log, scratch.for_libraries(), _shortcuts():
        page = library().HTML(string=_with_spaces_apart(html), url_fetcher=_fetcher())
        fonts = _fonts(tuple(re.findall(r"(?i)@font-face[^}]*", html)))
        content = page.write_pdf(font_config=fonts, **options)
    notices = [Notice("pdf-engine", f"WeasyPrint says: {text}") for text in log.complaints]
    if log.missing:
        notices.append(missing_glyphs("".join(log.missing)))
    return content, notices

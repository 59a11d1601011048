"""PDF by an installed Edge, Chrome or Chromium, for computers without Pango."""

import contextlib
import io
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from mpe_report.errors import OutputError

TIME_LIMIT_S = 120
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
_FLAGS = (
    *("--headless", "--disable-gpu", "--no-first-run", "--no-default-browser-check"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    *("--disable-extensions", "--disable-quic", "--no-proxy-server", "--use-mock-keychain"),
    "--host-resolver-rules=MAP * ~NOTFOUND",
    *("--no-pdf-header-footer", "--generate-pdf-document-outline"),
)
# Holds even where a house style has replaced the page that carries our own policy.
_POLICY = (
    '<!DOCTYPE html><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" '
    "content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:\">"
)


def _candidates() -> Iterator[str]:
    yield from _COMMANDS
    for variable in ("PROGRAMFILES(X86)", "PROGRAMFILES", "LOCALAPPDATA"):
        if root := os.environ.get(variable):
            yield from (str(Path(root, path)) for path in _WINDOWS_PATHS)
    yield from (f"/Applications/{name}.app/Contents/MacOS/{name}" for name in _MAC_APPLICATIONS)


def find() -> str | None:
    """The browser that MPE_REPORT_BROWSER names, or else the first that is installed."""
    named = os.environ.get("MPE_REPORT_BROWSER")
    return next(filter(None, map(shutil.which, [named] if named else _candidates())), None)


def write(html: str, program: str, creator: str) -> bytes:
    with tempfile.TemporaryDirectory(prefix="mpe-report-", ignore_cleanup_errors=True) as folder:
        page, printed = Path(folder, "appendix.html"), Path(folder, "appendix.pdf")
        page.write_text(_POLICY + html, encoding="utf-8")
        command = [program, *_FLAGS, f"--user-data-dir={Path(folder, 'profile')}"]
        if sys.platform != "win32" and os.geteuid() == 0:
            command.append("--no-sandbox")  # it refuses to start as root otherwise
        _run([*command, f"--print-to-pdf={printed}", page.as_uri()])
        if not printed.exists() or not printed.stat().st_size:
            raise OutputError(f"{Path(program).name} made no PDF: write `-f html` and print that")
        return _signed(printed.read_bytes(), creator)


def _run(command: list[str]) -> None:
    name, quiet = Path(command[0]).name, subprocess.DEVNULL
    try:
        process = subprocess.Popen(
            command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True
        )
    except OSError as error:
        raise OutputError(f"{name} could not be started: {error.strerror}") from None
    try:
        process.wait(TIME_LIMIT_S)
    except subprocess.TimeoutExpired:
        raise OutputError(f"{name} made no PDF within {TIME_LIMIT_S} seconds") from None
    finally:
        if sys.platform != "win32":
            with contextlib.suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()


def _signed(content: bytes, creator: str) -> bytes:
    """With our stamp for the browser's description of this computer, and without the clock."""
    import pypdf

    writer = pypdf.PdfWriter(clone_from=io.BytesIO(content))
    title = writer.metadata.title if writer.metadata else None
    writer.metadata = {"/Title": title or "", "/Creator": creator}
    signed = io.BytesIO()
    writer.write(signed)
    return signed.getvalue()

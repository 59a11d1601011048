"""The preview: the last good report of a file that is edited elsewhere, and what is wrong now."""

import asyncio
import contextlib
import json
import threading
from collections.abc import AsyncIterator, Callable
from functools import partial
from pathlib import Path

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response, StreamingResponse
from starlette.routing import Route

import mpe_report
from mpe_report import faults
from mpe_report.device.typed import Refusal
from mpe_report.editor import exhibits, serving
from mpe_report.engine.results import Results
from mpe_report.errors import InputError, OutputError, Problem
from mpe_report.reading import files, limits
from mpe_report.reading.intake import Intake
from mpe_report.report import outputs
from mpe_report.report.sandbox import OURS, render_template

_MOST_SHOWN = 50
_KEEP_ALIVE_S = 15


class Preview:
    def __init__(self, file: Path, options: outputs.Options) -> None:
        self.file, self.options = file, options
        self.results: Results | None = None  # None while the input is bad
        self.read: tuple[Path, ...] = ()
        self.state: dict[str, str] = {"bar": "", "report": ""}
        self._listeners: set[Callable[[], object]] = set()
        self._lock = threading.Lock()

    def refresh(self) -> Results | InputError:
        results, report, self.read = None, self.state["report"], ()
        problems: tuple[Problem, ...] = ()
        outcome: Results | InputError
        try:
            with faults.confined_to(self.file):
                outcome = results = mpe_report.evaluate(mpe_report.load(self.file))
                self.read = results.device.files
                report = outputs.page(results, self.options, serving.font_address)
        except InputError as error:
            outcome, results, problems = error, None, error.problems
            self.read = self.read or error.files
        context = {
            "file": self.file.name,
            "problems": [(problem, _source_line(problem)) for problem in problems[:_MOST_SHOWN]],
            "more": max(len(problems) - _MOST_SHOWN, 0),
            "warnings": results.warnings if results else (),
            "has_report": bool(report),
        }
        self.results = results
        self.state = {"bar": render_template("preview-bar.html", context), "report": report}
        with self._lock:
            for wake in self._listeners:
                wake()
        return outcome

    def routes(self) -> list[Route]:
        return [
            serving.file_route("/", OURS / "preview.html"),
            serving.file_route("/preview.js", OURS / "preview.js"),
            *(Route(f"/report.{own}", partial(self._download, own)) for own in exhibits.DOWNLOADS),
            Route(
                "/events",
                lambda _: StreamingResponse(self._events(), media_type="text/event-stream"),
            ),
        ]

    def _download(self, kind: str, _: Request) -> Response:
        if not (results := self.results):
            return PlainTextResponse(
                "The report is out of date: fix the errors in the input first.", 409
            )
        try:
            output = exhibits.make(results, kind, self.options)
        except OutputError as error:
            return PlainTextResponse(str(error), 500)
        return serving.attachment(f"{self.file.stem}.{kind}", output.content)

    async def _events(self) -> AsyncIterator[str]:
        changed, sent = asyncio.Event(), None
        wake = partial(asyncio.get_running_loop().call_soon_threadsafe, changed.set)
        with self._lock:
            self._listeners.add(wake)
        try:
            while True:
                changed.clear()
                state = self.state
                yield ":\n\n" if state is sent else f"data: {json.dumps(state)}\n\n"
                sent = state
                with contextlib.suppress(TimeoutError):
                    await asyncio.wait_for(changed.wait(), _KEEP_ALIVE_S)
        finally:
            with self._lock:
                self._listeners.discard(wake)


def _source_line(problem: Problem) -> str | None:
    path, intake = Path(problem.file), Intake()
    with contextlib.suppress(Refusal, IndexError):
        text = files.read_text(path, limits.YAML_BYTES, intake)
        return text.split("\n")[problem.line - 1][:300]
    return None

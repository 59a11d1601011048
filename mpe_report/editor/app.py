"""The editor's addresses. All but its scripts and styles need the token."""

import json
import secrets
import threading
from collections.abc import Awaitable, Callable, Sequence
from pathlib import Path
from urllib.parse import quote as quote_address

from pydantic import ValidationError
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, PlainTextResponse, Response
from starlette.routing import Route

from mpe_report.device.typed import Refusal, quote
from mpe_report.editor import edits, exhibits, serving, uploads
from mpe_report.editor.edits.edit import Edit, Upload
from mpe_report.editor.folder import Folder, unsaved_path
from mpe_report.editor.starts import Starts
from mpe_report.editor.view import page, start, wording
from mpe_report.editor.workspace import Workspace
from mpe_report.errors import InputError, OutputError, Problem
from mpe_report.faults import describe
from mpe_report.report import outputs

_NO_RESULTS = "there is no appendix yet: fix the errors first"
Handler = Callable[[Request], Awaitable[Response]]


def _json(content: object) -> Response:
    return Response(json.dumps(content), media_type="application/json")


def _refusal(message: str, status: int) -> Response:
    return PlainTextResponse(wording.sentence(message).replace("`", ""), status)


def _told(problem: Problem) -> str:
    """One in a house style needs its place; any other is about the file that was just dropped."""
    name = Path(problem.file).name
    is_template = name.endswith((".html", ".css"))
    return f"`{name}`, line {problem.line}: {problem.message}" if is_template else problem.message


class Editor:
    def __init__(self, folder: Path, options: outputs.Options) -> None:
        self.folder, self.options = Folder(folder), options
        self.token = secrets.token_urlsafe(24)
        self._starts = Starts(self.folder, options)
        self._open: dict[str, Workspace] = {}
        self._lock = threading.RLock()

    def open(self, name: str) -> str:
        """The file that the command names, which may be new. Gives the query of its page."""
        path = self.folder.path / name
        name = self._keep(self._starts.named(path))
        return f"{self.query}&file={quote_address(name)}"

    @property
    def query(self) -> str:
        return f"?token={self.token}"

    def routes(self) -> list[Route]:
        static = (path for path in page.TEMPLATES.iterdir() if path.suffix in (".js", ".css"))
        return [
            *(serving.file_route(f"/editor/{path.name}", path) for path in static),
            Route("/", self._guarded(self._page)),
            Route("/start", self._guarded(self._start), methods=["POST"]),
            Route("/edit", self._guarded(self._edit), methods=["POST"]),
            Route("/upload", self._guarded(self._upload), methods=["POST"]),
            Route("/appendix", self._guarded(self._appendix)),
            Route("/limits", self._guarded(self._limits)),
            Route("/download", self._guarded(self._download)),
        ]

    def _guarded(self, handler: Handler) -> Handler:
        async def guarded(request: Request) -> Response:
            token = request.query_params.get("token", "")
            if not secrets.compare_digest(token.encode(), self.token.encode()):
                return _refusal("open the address that mpe-report printed when it started", 403)
            try:
                return await handler(request)
            except uploads.TooLarge as error:
                return _refusal(str(error), 413)
            except (ValidationError, ClientDisconnect):
                return _refusal("the editor does not understand this request", 400)
            except InputError as error:
                return _refusal("; ".join(map(_told, error.problems[:3])), 422)
            except Refusal as refusal:
                return _refusal(str(refusal), 422)
            except OutputError as error:
                return _refusal(str(error), 500)
            except Exception as error:
                return _refusal(describe(error), 500)

        return guarded

    async def _alone(self, work: Callable[[], Response]) -> Response:
        def locked() -> Response:
            with self._lock:
                return work()

        return await run_in_threadpool(locked)

    def _keep(self, workspace: Workspace) -> str:
        """A former name stays, for a page that has not yet heard of the new one."""
        self._open[name := self.folder.name_of(workspace.draft.path)] = workspace
        return name

    def _workspace(self, request: Request) -> Workspace:
        name = request.query_params.get("file", "")
        if name not in self._open:
            path = self.folder.device_path(name)
            if (name := self.folder.name_of(path)) not in self._open:
                if not (path.exists() or unsaved_path(path).exists()):
                    raise Refusal(f"there is no file {quote(name)}")
                self._keep(Workspace(self.folder, path, self.options))
        return self._open[name]

    async def _page(self, request: Request) -> Response:
        def work() -> Response:
            refusal = ""
            if "file" in request.query_params:
                try:
                    self._workspace(request).forget_outcome()
                    return HTMLResponse(
                        page.render("page.html", query=self.query, folder=start.key_of(self.folder))
                    )
                except Refusal as error:
                    refusal = str(error)
            view = start.Start(self.folder, self.query)
            html = page.render("start.html", view=view, refusal=refusal)
            return HTMLResponse(html.encode(errors="replace"), 404 if refusal else 200)

        return await self._alone(work)

    async def _start(self, request: Request) -> Response:
        edit, files = await uploads.read(request)

        def work() -> Response:
            workspace, tab = self._starts.start(edit, files)
            workspace.remember()
            return _json({"file": self._keep(workspace), "tab": tab})

        return await self._alone(work)

    def _answer(self, request: Request, edit: Edit, files: Sequence[Upload] = ()) -> Response:
        workspace = self._workspace(request)
        done = edits.carry_out(workspace, edit, files)
        self._keep(workspace)
        if edit.action == "poll" and edit.value == page.stamp(workspace):
            return _json({})
        return _json(page.state(workspace, done))

    async def _edit(self, request: Request) -> Response:
        edit = Edit.model_validate_json(await uploads.body(request, uploads.EDIT_BYTES))
        return await self._alone(lambda: self._answer(request, edit))

    async def _appendix(self, request: Request) -> Response:
        """Apart from the edit's answer, so that the browser draws that meanwhile."""

        def work() -> Response:
            with self._lock:
                results = self._workspace(request).outcome.results
            if not results:
                raise Refusal(_NO_RESULTS)
            return PlainTextResponse(outputs.page(results, self.options, serving.font_address))

        return await run_in_threadpool(work)

    async def _limits(self, request: Request) -> Response:
        uploads.announced(request)
        return _json({})

    async def _upload(self, request: Request) -> Response:
        edit, files = await uploads.read(request)
        return await self._alone(lambda: self._answer(request, edit, files))

    async def _download(self, request: Request) -> Response:
        kind, market = (request.query_params.get(key, "") for key in ("format", "market"))

        def work() -> Response:
            with self._lock:
                workspace = self._workspace(request)
                workspace.follow_disk()
                results, stem = workspace.judged().results, workspace.draft.path.stem
            if not results:
                raise Refusal(_NO_RESULTS)
            name, output = exhibits.download(results, stem, kind, market, self.options)
            response = serving.attachment(name, output.content)
            notices = [wording.sentence(notice.message) for notice in output.notices]
            response.headers["X-Notices"] = json.dumps(notices)
            return response

        return await run_in_threadpool(work)

"""Rendering many device files. All are read first, so that no output can land on an input."""

import contextlib
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import typer

from mpe_report.cli import console, inputs, verdict, workers
from mpe_report.cli.console import Status
from mpe_report.cli.targets import Destination
from mpe_report.engine.results import Results
from mpe_report.errors import InputError, Location, OutputError
from mpe_report.report import saving
from mpe_report.report.outputs import Options, Output

if TYPE_CHECKING:
    from mpe_report.review.saved import Revision

_MANY_ROWS = 3000


class Request(NamedTuple):
    arguments: Sequence[Path]
    destination: Destination
    options: Options
    previous: Path | None
    jobs: int | None
    strict: bool
    markets: Sequence[str] = ()


class Outcome(NamedTuple):
    status: Status
    read: list[Path]


@dataclass
class _Job:
    path: Path
    targets: dict[str, Path]
    results: Results | None = None
    status: Status = Status.OK
    written: list[Path] = field(default_factory=list)
    previous: dict[str, Any] | None = None

    def fail(self, error: InputError | OutputError) -> None:
        self.status = max(self.status, console.report_error(error))


def run(request: Request) -> Outcome:
    found = {saving.identity(one.path): one for one in inputs.find(request.arguments)}.values()
    if len(found) > 1 and (request.destination.file or request.previous):
        option = "--previous" if request.previous else "a file after -o"
        raise typer.BadParameter(
            f"{option} needs exactly one device file, but there are {len(found)}"
        )
    read, options, previous = [one.path for one in found], request.options, None
    if request.previous:
        from mpe_report.review.saved import read_revision

        try:
            previous = read_revision(request.previous)
        except InputError as error:
            return Outcome(console.report_error(error), [*read, *error.files])
        read += previous.files
    jobs: list[_Job] = []
    for one in found:
        try:
            jobs += _jobs(one, request, previous)
        except InputError as error:
            read += error.files
            jobs.append(_Job(one.path, {} if request.markets else request.destination.paths(one)))
            jobs[-1].fail(error)
    read += (path for job in jobs if job.results for path in job.results.device.files)
    if options.templates:
        read += options.templates.rglob("*")

    ready = list(_without_clashes(jobs, read))
    for job, results in ready:
        _tell_if_long(job, results)
    tasks = [
        (results, tuple(job.targets), replace(options, previous=job.previous))
        for job, results in ready
    ]
    with (
        _progress(len(tasks)) as advance,
        contextlib.closing(workers.make_all(tasks, request.jobs)) as made,
    ):
        for (job, results), outputs_made in zip(ready, made, strict=True):
            _write(job, results, outputs_made, request.strict)
            advance()
    verdict.print_summary([verdict.Line(job.path, job.results, _output(job)) for job in jobs])
    return Outcome(max(job.status for job in jobs), read)


def _jobs(source: inputs.Input, request: Request, previous: "Revision | None") -> list[_Job]:
    """One for each exhibit."""
    exhibits, jobs = inputs.exhibits(source.path, request.markets), []
    if request.destination.file and len(exhibits) > 1:
        message = f"-o names one file, but there are {len(exhibits)} markets: give a folder"
        raise typer.BadParameter(message)
    for results in exhibits:
        market = results.device.market and results.device.market.key
        jobs.append(_Job(source.path, request.destination.paths(source, market), results))
        try:
            jobs[-1].previous = previous.result(market) if previous else None
        except InputError as error:
            jobs[-1].fail(error)
    return jobs


def _without_clashes(jobs: Sequence[_Job], read: Sequence[Path]) -> Iterator[tuple[_Job, Results]]:
    protected = set(map(saving.identity, read))
    claims: dict[object, list[_Job]] = {}
    for job in jobs:
        for target in job.targets.values():
            claims.setdefault(saving.identity(target), []).append(job)
    for job in (job for job in jobs if job.results):
        for target in job.targets.values():
            rivals = [other for other in claims[saving.identity(target)] if other is not job]
            if saving.identity(target) in protected:
                clash = f"its output {target} is one of the inputs: choose another place with -o"
            elif rivals:
                clash = f"its output {target} is also the output of {rivals[0].path}: rename one"
            else:
                continue
            job.fail(InputError([Location(str(job.path)).problem(clash)]))
        if job.results and not job.status:
            yield job, job.results


def _tell_if_long(job: _Job, results: Results) -> None:
    rows, options = sum(len(own.rows) for own in results.assessments), results.device.report
    prints_all = options.rows != "worst-per-band" and options.layout != "worst-case"
    if rows >= _MANY_ROWS and prints_all and job.targets.keys() & {"pdf", "docx"}:
        console.tell(
            f"{job.path}: there are {rows:,} rows of results, so this may take minutes. "
            "For a short appendix, write `rows: worst-per-band` under `report`."
        )


def _write(
    job: _Job, results: Results, made: Sequence[Output | InputError | OutputError], strict: bool
) -> None:
    notices = list(results.warnings)
    if bad_input := next((output for output in made if isinstance(output, InputError)), None):
        job.fail(bad_input)
        return
    for target, output in zip(job.targets.values(), made, strict=True):
        try:
            if not isinstance(output, Output):
                raise output
            # A backup is no fault of the report, so it does not count under --strict.
            console.warn(saving.write(target, output.content), job.path)
            job.written.append(target)
            notices += output.notices
        except OutputError as error:
            job.fail(error)
    console.warn(notices, job.path)
    job.status = max(job.status, Status(results.verdict != "pass" or (strict and bool(notices))))


def _output(job: _Job) -> str:
    return ", ".join(map(str, job.written)) or "not written"


@contextlib.contextmanager
def _progress(total: int) -> Iterator[Callable[[], None]]:
    if total < 2 or not sys.stderr.isatty():
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import Progress

    # No refreshing thread: worker processes are forked while this is open.
    with Progress(console=Console(stderr=True), transient=True, auto_refresh=False) as progress:
        task = progress.add_task("Rendering", total=total)
        yield lambda: progress.update(task, advance=1, refresh=True)

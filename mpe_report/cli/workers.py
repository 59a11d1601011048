"""Making outputs, in a process pool where there are several devices.

Workers only return bytes. The parent writes them, so stopping a worker leaves no partial output.
"""

import contextlib
import os
from collections.abc import Generator, Sequence

from mpe_report.device.model import Device
from mpe_report.engine.doubts import evaluate
from mpe_report.engine.results import Results
from mpe_report.errors import InputError, OutputError
from mpe_report.faults import describe
from mpe_report.report.outputs import FORMATS, Options, Output

Task = tuple[Results, tuple[str, ...], Options]
Made = list[Output | InputError | OutputError]
_MOST_PROCESSES = 61  # Windows can wait for no more


def make(task: Task) -> Made:
    results, formats, options = task
    file, made = results.device.files[0], Made()
    for name in formats:
        try:
            made.append(FORMATS[name](results, options))
        except (InputError, OutputError) as error:
            made.append(error)
        except Exception as error:  # one device's trouble must not stop the others
            made.append(OutputError(f"the {name} of {file} could not be made: {describe(error)}"))
    return made


def _make_in_worker(task: tuple[Device, tuple[str, ...], Options]) -> Made:
    """Results know their rules by identity, which a copy for another process would lose."""
    device, formats, options = task
    return make((evaluate(device), formats, options))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def make_all(tasks: Sequence[Task], jobs: int | None) -> Generator[Made, None, None]:
    processes = min(jobs or _cores(), len(tasks), _MOST_PROCESSES)
    if processes <= 1:
        yield from map(make, tasks)
        return
    from mpe_report.cli import pool

    sent = [(results.device, formats, options) for results, formats, options in tasks]
    with contextlib.closing(pool.answers(_make_in_worker, sent, processes)) as answers:
        for (device, formats, _), made in zip(sent, answers, strict=True):
            message = f"a worker process ended before {device.files[0]} was made: try --jobs 1"
            yield made or [OutputError(message)] * len(formats)

import json
import os
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

import documents
import mpe_report
from helpers import device
from mpe_report import cli
from mpe_report.reading.exhibits import read_exhibit
from mpe_report.review.exhibit import ExhibitAudit, Options

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI installs every program that a test needs, so a skip there hides something."""
    report = yield
    if report.skipped and os.environ.get("MPE_REPORT_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"skipped: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def no_width(monkeypatch):
    """Importing readline sets one for the workers, and sentences would wrap at it."""
    monkeypatch.delenv("COLUMNS", raising=False)


@pytest.fixture
def write(tmp_path):
    """Writes text, bytes or a dict to a file in the test's own folder."""

    def write_file(content, name="device.yaml"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, dict):
            content = json.dumps(content, indent=1, ensure_ascii=False)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write_file


@pytest.fixture
def judge(write):
    return lambda content: mpe_report.evaluate(mpe_report.load(write(content)))


@pytest.fixture
def tabled(write):
    """A device whose one radio reads a document, which `documents.parse` describes."""

    def device_of(text, form="xlsx", beside=(), **keys):
        write(documents.WRITERS[form](documents.parse(text)), f"t.{form}")
        modes = {"file": f"t.{form}", **beside} if beside else f"t.{form}"
        radio = {"gain": "0 dBi", "modes": modes, **keys}
        return device({"Radio": {key: value for key, value in radio.items() if value is not None}})

    return device_of


@pytest.fixture
def audited(write):
    """The audit of an exhibit, which `documents.parse` describes."""

    def audit_of(text, form="docx", options=(), **layout):
        exhibit = read_exhibit(documents.saved(write, text, form, **layout))
        return ExhibitAudit(exhibit, Options(*options)).audit

    return audit_of


@pytest.fixture
def problems(write):
    def problems_of(content):
        with pytest.raises(mpe_report.InputError) as caught:
            mpe_report.load(write(content))
        return caught.value.problems

    return problems_of


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command in the test's own folder."""
    monkeypatch.chdir(tmp_path)

    def run_command(*arguments):
        status = cli.run(list(map(str, arguments)))
        return Ran(status, *capsys.readouterr())

    return run_command

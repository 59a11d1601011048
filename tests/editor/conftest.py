import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest
from playwright.sync_api import expect, sync_playwright

from editing import Session
from helpers import COMMAND
from mpe_report.report import browser

expect.set_options(timeout=60_000)


@pytest.fixture
def opened(write, tmp_path):
    """A device file in the editor, without a browser."""

    def session_of(content, name="device.yaml"):
        return Session(tmp_path, write(content, name))

    return session_of


class Served(NamedTuple):
    process: subprocess.Popen
    address: str
    folder: Path


@pytest.fixture
def serve(tmp_path):
    """Runs `mpe-report edit` in the folder `work`."""
    processes, folder = [], tmp_path / "work"
    folder.mkdir()

    def start(*arguments):
        command = [*COMMAND, "edit", "--no-open", *arguments]
        processes.append(subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True))
        return Served(processes[-1], processes[-1].stdout.readline().split()[2], folder)

    yield start
    for process in processes:
        process.kill()
        process.communicate()


@pytest.fixture
def page():
    """It may raise no error of its own, and may ask no other host."""
    if not browser.find():
        pytest.skip("needs Chromium, Chrome or Edge")
    with sync_playwright() as driver:
        chromium = driver.chromium.launch(executable_path=browser.find())
        own, faults = chromium.new_page(viewport={"width": 1280, "height": 720}), []
        own.set_default_timeout(60_000)
        own.on("pageerror", faults.append)
        own.on("console", lambda m: "Content Security" in m.text and faults.append(m.text))
        own.on("request", lambda r: "//127.0.0.1:" in r.url or faults.append(r.url))
        yield own
        assert [fault for fault in faults if not str(fault).startswith("data:")] == []

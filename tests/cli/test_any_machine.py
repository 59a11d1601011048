"""Names, streams and faults as users' computers bring them."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import mpe_report
from helpers import COMMAND, needs_posix, one
from mpe_report.cli import wildcards
from mpe_report.report import outputs

needs_full_device = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")


@pytest.mark.parametrize(
    ("argument", "names"),
    [
        ("dev[1].yaml", ["dev[1].yaml"]),
        ("dev[2].yaml", ["dev[2].yaml"]),
        ("dev[1]*", ["dev[1].yaml"]),
        ("dev?.yaml", ["dev1.yaml", "dev2.yaml"]),
        ("dev[12].yaml", ["dev1.yaml", "dev2.yaml"]),
        ("dev[2].y*", ["dev2.yaml"]),
        ("[a]/*.yaml", ["[a]/b.yaml"]),
        ("**/c.yaml", ["a/c.yaml"]),
        ("none*.yaml", ["none*.yaml"]),
    ],
)
def test_wildcards(run, write, argument, names):
    for name in ("dev[1].yaml", "dev1.yaml", "dev2.yaml", "[a]/b.yaml", "a/c.yaml"):
        write(one(), name)
    found = run("check", "--json", argument).json
    assert [Path(answer["file"]).as_posix() for answer in found] == names


def test_an_output_with_brackets_does_not_land_on_its_neighbour(run, write, tmp_path):
    neighbour = write("mine", "out1.html")
    assert run("render", write(one()), "-o", "out[1].html").status == 0
    assert (neighbour.read_text(), (tmp_path / "out[1].html").exists()) == ("mine", True)


def test_on_windows_a_variable_is_filled_in_unless_the_name_exists(write, monkeypatch, tmp_path):
    write("", "$JOB.yaml")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("JOB", "a")
    monkeypatch.setattr(sys, "platform", "win32")
    assert wildcards.expand(["$JOB.yaml", "$JOB.pdf"]) == ["$JOB.yaml", "a.pdf"]


@pytest.mark.parametrize("files", [["*.yaml"], ["a.yaml", "lab.yaml"]])
@pytest.mark.parametrize("command", [["check"], ["render", "-o", "a.json"]])
def test_a_lab_profile_among_device_files_is_skipped_aloud(run, write, command, files):
    write(one() | {"report": {"lab": "lab.yaml"}}, "a.yaml")
    write("name: Lab", "lab.yaml")
    done = run(*command, *files)
    assert (done.status, done.err) == (0, "lab.yaml: skipped, because it is a lab profile\n")


def test_lab_profiles_alone_and_broken_device_files_are_errors(run, write):
    labs = write("name: Lab", "lab.yaml"), write("name: Other", "other.yaml")
    assert run("check", labs[0]).status == run("check", *labs).status == 2
    assert run("check", write(one()), write("name: Unit\nradios: {}", "b.yaml")).status == 2


def fail_with(error):
    def fail(*_, **__):
        raise error

    return fail


@pytest.mark.parametrize("error", [ValueError("two\nlines"), EOFError(), MemoryError()])
@pytest.mark.parametrize("command", ["check", "render", "audit"])
def test_an_unexpected_error_is_one_line_and_status_3(run, write, monkeypatch, command, error):
    monkeypatch.setattr(mpe_report, "evaluate", fail_with(error))
    done = run(command, write(one()))
    [line] = done.err.splitlines()
    assert (done.status, f"unexpected {type(error).__name__}" in line) == (3, True)


@pytest.mark.parametrize("error", [KeyError("a"), EOFError()])
def test_an_unexpected_error_outside_any_file_is_status_3(run, monkeypatch, error):
    monkeypatch.setattr("mpe_report.reading.schema.json_schema", fail_with(error))
    done = run("schema")
    line = done.err.splitlines()[-1]
    assert (done.status, line.startswith(f"error: unexpected {type(error).__name__}")) == (3, True)


def test_the_traceback_comes_on_request(run, write, monkeypatch):
    monkeypatch.setitem(outputs.FORMATS, "html", fail_with(ValueError("odd")))
    done = run("render", write(one()), "-f", "html")
    assert (done.status, "Traceback" in done.err) == (3, False)
    assert "set MPE_REPORT_TRACEBACK=1" in done.err
    monkeypatch.setenv("MPE_REPORT_TRACEBACK", "1")
    assert "raise error" in run("render", "device.yaml", "-f", "html").err


def test_an_unexpected_error_stops_no_other_file(run, write, monkeypatch):
    load = mpe_report.load
    monkeypatch.setattr(mpe_report, "load", lambda p: load(p) if p.stem == "b" else 1 / 0)
    done = run("check", "--json", write(one(), "a.yaml"), write(one(), "b.yaml"))
    assert (done.status, [answer["verdict"] for answer in done.json]) == (3, ["invalid", "pass"])


@needs_full_device
@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("words", [["check", "device.yaml"], ["--help"], ["schema"]])
def test_a_full_disk_is_no_verdict(write, tmp_path, words, unbuffered):
    write(one())
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONUNBUFFERED": unbuffered}, "text": True}
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*COMMAND, *words], stdout=full, stderr=subprocess.PIPE, **options)
        mute = subprocess.run([*COMMAND, *words], stdout=full, stderr=full, **options)
    [line] = done.stderr.splitlines()
    assert (done.returncode, mute.returncode, "No space left" in line) == (3, 3, True)


@needs_posix
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_closed_pipe_is_no_verdict(write, unbuffered):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*COMMAND, "check", write(one())],
        stdout=writer,
        stderr=subprocess.PIPE,
        env=os.environ | {"PYTHONUNBUFFERED": unbuffered},
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (3, b"")


@needs_posix
def test_a_command_needs_no_standard_output(write):
    command = [*COMMAND, "check", write(one())]
    assert subprocess.run(command, preexec_fn=lambda: os.close(1)).returncode == 0


@pytest.mark.parametrize("code_page", ["cp1252", "gbk", "ascii"])
def test_redirected_output_is_utf_8(write, code_page):
    good, bad = write(one(name="天线 λ/4")), write(one(power="很高"), "bad.yaml")
    done = subprocess.run(
        [*COMMAND, "check", good, bad],
        env=os.environ | {"PYTHONIOENCODING": code_page},
        capture_output=True,
    )
    assert "天线 λ/4" in done.stdout.decode("utf-8")
    assert "很高" in done.stderr.decode("utf-8")

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import mpe_report
from helpers import COMMAND, SAMPLE_NAMES, SAMPLES, WIFI, device, needs_posix, one, spaced, until


def files(folder):
    return sorted(p.relative_to(folder).as_posix() for p in folder.rglob("*") if p.is_file())


def test_the_public_api():
    assert mpe_report.__all__ == ["InputError", "OutputError", "evaluate", "load", "render"]


def test_version_and_usage(run):
    assert run("--version")[:2] == (0, f"mpe-report {mpe_report.__version__}\n")
    assert [
        run(*words).status for words in (["check"], ["nonsense"], ["render", "a", "-f", "doc"])
    ] == [2] * 3


def test_check_prints_a_line_for_each_file_and_exits_with_the_highest(run, write):
    contents = [one(), one(power="9 W"), one(at="5 mm"), one(power="20")]
    paths = [write(content, f"{n}.yaml") for n, content in enumerate(contents)]
    assert [run("check", path).status for path in [*paths, "none.yaml"]] == [0, 1, 1, 2, 2]
    done = run("check", "--json", *paths)
    assert done.status == 2
    assert [a["verdict"] for a in done.json] == ["pass", "fail", "evaluation-required", "invalid"]
    assert [a["file"] for a in done.json] == list(map(str, paths))
    assert set(done.json[3]["errors"][0]) == {"file", "line", "column", "message"}
    assert set(done.json[3]) == set(done.json[0])
    assert set(done.json[0]["assessments"][0]["rows"][0]) >= {
        *("radio", "mode", "verdict", "frequency_mhz", "power_mw", "gain_dbi", "eirp_mw"),
        *("distance_cm", "value", "limit", "unit", "ratio", "min_distance_cm", "max_gain_dbi"),
        *("route", "unrounded", "threshold_mw"),
    }


def test_check_reads_well(run):
    out = spaced(run("check", SAMPLES / "gateway.yaml").out)
    assert "F Conducted Power Target (dBm) power" in out
    assert "A Market markets" in out
    assert "LTE B12 699 251.19 1.20 331.13 0.0659 0.4660 0.1414" in out
    assert out.endswith("Verdict: pass; the manual must state 20 cm")


def test_strict_fails_on_warnings(run, write):
    path = write(device({"A": WIFI, "B": WIFI}))
    done = run("check", path)
    assert (done.status, "[simultaneous-assumed]" in done.err) == (0, True)
    assert run("check", "--strict", path).status == 1


def test_check_loads_nothing_heavy(write):
    program = "import sys; from mpe_report import cli; cli.run(sys.argv[1:]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program, "check", write(one())]).split()
    assert not {b"weasyprint", b"pandas", b"jinja2", b"docx"} & set(loaded)


def test_limits(run):
    out = spaced(run("limits", "915", "MHz").out)
    for line in (
        "fcc general - - 0.61 mW/cm²",
        "sar 8.1328 mW",
        "erp 468.48 mW",
        "eu general - - 4.575",
    ):
        assert line in out
    assert run("limits", "915").status == 2
    assert "no limit at this frequency" in run("limits", "350GHz").out


def test_init_writes_a_clean_file_and_never_overwrites(run, tmp_path):
    assert run("init").status == run("render", "--strict", "device.yaml").status == 0
    (tmp_path / "device.yaml").write_text("mine")
    (tmp_path / "lab.yaml").write_text("mine")
    assert run("init").status == run("init", "--example", "gateway").status == 2
    assert (tmp_path / "device.yaml").read_text() == "mine"
    assert files(tmp_path) == ["device.pdf", "device.yaml", "lab.yaml"]


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_an_example_comes_with_its_files(run, name):
    assert run("init", "new/mine.yaml", "--example", name).status == 0
    assert run("check", "new/mine.yaml").status == ("fails" in name)


@pytest.mark.parametrize(
    ("options", "written"),
    [
        (["-f", "json", "-f", "CSV"], ["in/a.csv", "in/a.json"]),
        (["-o", "out/b.html"], ["out/b.html"]),
        (["-o", "rev-1.2", "-f", "json"], ["rev-1.2/a.json"]),
        (["-o", "b.html", "-f", "json"], []),
        (["-o", "b.doc"], []),
    ],
)
def test_where_outputs_go(run, write, tmp_path, options, written):
    assert run("render", write(one(), "in/a.yaml"), *options).status == (0 if written else 2)
    assert files(tmp_path) == sorted(["in/a.yaml", *written])


def test_the_last_good_report_survives(run, write, tmp_path, monkeypatch):
    assert run("render", write(one(power="9 W")), "-f", "html").status == 1
    good = (tmp_path / "device.html").read_bytes()
    assert run("render", write(one(power="9")), "-f", "html").status == 2

    def locked(*_):
        raise PermissionError

    monkeypatch.setattr(Path, "replace", locked)
    done = run("render", write(one()), "-f", "html")
    assert (done.status, "close it if a viewer has it open" in done.err) == (3, True)
    assert (tmp_path / "device.html").read_bytes() == good
    assert files(tmp_path) == ["device.html", "device.yaml"]


@pytest.mark.parametrize("start", ["spawn", None])
def test_a_folder(write, tmp_path, start):
    write(one() | {"report": {"lab": "lab.yaml"}}, "in/a.yaml")
    write(one(power="9 W"), "in/sub/a.yml")
    write("name: Lab", "in/lab.yaml")
    write("device: [", "in/broken.yaml")
    write("{}", "in/old.json")
    program = f"import multiprocessing as m; m.set_start_method({start!r}, True)"
    program += "; from mpe_report.cli import main; main()"
    command = [sys.executable, "-c", program, "render", "in", "-o", "out", "--jobs", "2"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 2
    assert files(tmp_path / "out") == ["a.pdf", "sub/a.pdf"]
    assert [line.split()[2:4] for line in done.stdout.splitlines()[1:]] == [
        ["pass", "0.0199"],
        ["invalid", "-"],
        ["fail", "1.7905"],
    ]


def test_no_output_lands_on_another_or_on_an_input(run, write, tmp_path):
    table = write("Band,EIRP (dBm)\nBLE,20", "t.csv")
    twins = write(one(), "x/a.yaml"), write(one(), "y/a.yaml")
    assert run("render", *twins, write(one(), "b.yaml"), "-o", "out", "-f", "json").status == 2
    assert files(tmp_path / "out") == ["b.json"]
    user = write(device({"R": {"modes": "t.csv"}}), "user.yaml")
    assert "one of the inputs" in run("render", write(one(), "t.yaml"), user, "-f", "csv").err
    assert (
        "one of the inputs"
        in run("render", "b.yaml", "--previous", "out/b.json", "-o", "out/b.json").err
    )
    with pytest.raises(mpe_report.OutputError, match="one of the inputs"):
        mpe_report.render(mpe_report.evaluate(mpe_report.load(user)), table)
    assert "did not make" in run("render", "t.yaml", "-f", "csv").err
    assert [run("render", "b.yaml", "-f", "csv,xlsx").status for _ in range(2)] == [0, 0]
    assert table.read_text().endswith("BLE,20")


@needs_posix
def test_a_terminal_shows_progress_and_ctrl_c_leaves_no_partial_file(write, tmp_path):
    for number in range(200):
        write(one(), f"in/{number}.yaml")
    reader, terminal = os.openpty()
    process = subprocess.Popen(
        [*COMMAND, "render", "in", "-o", "out", "--jobs", "2"],
        cwd=tmp_path,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    until(lambda: len(list(tmp_path.glob("out/*.pdf"))) > 1)
    os.killpg(process.pid, signal.SIGINT)
    assert process.wait(60) == 130
    shown = os.read(reader, 100_000)
    assert b"Rendering" in shown
    assert b"Traceback" not in shown
    assert all(
        path.read_bytes().rstrip().endswith(b"%%EOF") for path in (tmp_path / "out").iterdir()
    )

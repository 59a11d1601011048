"""What a person sees: it fits 100 columns, loses nothing, and ends with what matters."""

import os
import re
import subprocess
import unicodedata

import pytest
import typer

from helpers import COMMAND, SAMPLES, WIFI, device, in_markets, needs_posix, one, spaced
from mpe_report import cli

LONG = "802.11ax HE160 MCS11 with beamforming on all four chains"
AWKWARD = in_markets(
    {
        "Wi-Fi": WIFI
        | {
            "gain": "12 dB",  # 23 dBm and 12 dBi give 0.63 mW/cm², and 12 dBd gives 1.03
            "modes": [{"name": LONG, "power": "23 dBm"}, {"name": "模式" * 30}, {"name": "W" * 70}],
        },
        "BLE": WIFI | {"distance": "5 mm", "power": "-10 dBm"},
    },
    ["us", "canada"],
)


def widest(text):
    return max(
        sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in line)
        for line in text.splitlines()
    )


def on_a_terminal(*arguments, **environment):
    """Both streams, in the order that they are shown."""
    import pty
    import termios

    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (30, 100))
    usual = {key: own for key, own in os.environ.items() if key not in ("COLUMNS", "NO_COLOR")}
    with subprocess.Popen(
        [*COMMAND, *arguments], stdout=theirs, stderr=theirs, env=usual | environment
    ):
        os.close(theirs)
        shown = b""
        try:
            while more := os.read(ours, 65536):
                shown += more
        except OSError:  # how Linux says that the program has gone
            pass
    os.close(ours)
    return shown.decode().replace("\r\n", "\n")


def test_every_sample_fits_100_columns(run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")
    monkeypatch.chdir(SAMPLES)
    assert widest(run("check", ".").out) < 100


@needs_posix
def test_the_verdict_and_its_doubt_come_after_the_warnings(write):
    shown = on_a_terminal("check", write(AWKWARD))
    assert "\x1b[31m" in shown  # red
    before, _, end = re.sub(r"\x1b\[\d+m", "", shown).partition("Verdict: fail\n")
    assert "[gain-in-db]" in before and "warning:" not in end
    assert "United States, fcc-exemption" in end and "Doubt: " in end and "`gain: 12 dBi`" in end
    # A file's path is never broken.
    assert widest("\n".join(line for line in (before + end).splitlines() if "/" not in line)) < 100


@needs_posix
def test_a_pass_with_a_doubt_is_not_green(write):
    assert "\x1b[32m" in on_a_terminal("check", write(one()))
    assert "\x1b[33m" in on_a_terminal("check", write(one(at="minimum", gain="16 dB")))
    assert "\x1b[32m" not in on_a_terminal("check", write(one()), NO_COLOR="1")


def test_long_names_wrap_and_keep_every_letter(run, write):
    out = run("check", write(AWKWARD), "-m", "us").out.partition("Transmitting together")[0]
    tables = out.partition("\n")[2]
    assert widest(tables) < 100
    assert tables.count("模") == tables.count("式") == 30
    assert sum(len(word) for word in tables.split() if set(word) == {"W"}) == 70
    assert set(LONG.split()) <= set(tables.split())


def test_in_a_file_a_sentence_stays_on_one_line(run, write):
    ran = run("check", write(AWKWARD))
    (doubt,) = (line for line in ran.out.splitlines() if line.startswith("Doubt: "))
    assert doubt.endswith("dBd.") and "\x1b" not in ran.out
    assert all(line.endswith("]") for line in ran.err.splitlines())


def test_each_row_stands_under_its_own_unit_and_distance(run, write):
    radios = {"Near": WIFI | {"distance": "5 mm", "sar": "0.8 W/kg"}, "Far": WIFI}
    near, far = spaced(run("check", write(in_markets(radios))).out).split("Mode MHz")[1:]
    # 0.8 / 1.6 W/kg; and 100 mW against the threshold of 3060 mW at 20 cm.
    assert "W/kg W/kg" in near and "Near, evaluated by SAR" in near
    assert "0.5 0.8000 1.600 0.5000" in near
    assert "20 sar 100.0 3060" in far


def test_several_files_end_in_a_summary(run, write):
    write(one(power="40 dBm"), "hot.yaml")  # 10 W / (4π 400 cm²) = 1.9894 mW/cm²
    write(device(), "cool.yaml")
    write("radios: 7", "bad.yaml")
    summary = spaced(run("check", "hot.yaml", "bad.yaml", "cool.yaml").out.partition("Summary")[2])
    assert summary.endswith(
        "hot.yaml Unit fail 1.9894 bad.yaml - invalid - cool.yaml Unit pass 0.0199"
    )


@pytest.mark.parametrize("command", ["", *typer.main.get_command(cli.app).commands])
def test_help_is_whole_and_shows_no_python_types(run, command):
    out = run(*command.split(), "--help").out
    assert "<" not in out.replace("<=", "") and "...\n  " not in out.partition("Commands")[2]


@pytest.mark.parametrize("command", [("limits", "915MHz"), ("audit", "exhibit.pdf")])
def test_a_distance_that_the_shell_split(run, command):
    ran = run(*command, "--distance", "20", "cm")
    assert ran.status == 2 and "`20cm`" in ran.err


@pytest.mark.parametrize(("report", "is_told"), [({}, True), ({"rows": "worst-per-band"}, False)])
def test_a_long_wait_is_announced(run, write, monkeypatch, report, is_told):
    monkeypatch.setattr("mpe_report.cli.batch._MANY_ROWS", 2)
    file = write(in_markets(markets=["us", "eu"], report=report))
    ran = run("render", file, "-f", "docx", "--strict")
    assert (ran.status, "2 rows of results" in ran.err) == (0, is_told)

"""Browsers that misbehave, played by scripts. Those that print hand the work to the real one."""

import io
import json
import os
import sys
import tempfile

import psutil
import pypdf
import pytest

import mpe_report
from helpers import WIFI, device, needs_browser, needs_posix, one, pdf_text, sample
from mpe_report.report import browser, outputs, printing

pytestmark = needs_posix
REAL, PATH = browser.find(), os.environ["PATH"]
START = f"""#!{sys.executable}
import os, re, subprocess, sys, time
from pathlib import Path
os.environ["PATH"] = {PATH!r}
real = [{REAL!r}, *sys.argv[1:]]
pdf = Path(sys.argv[-2].partition("=")[2])
page = pdf.with_suffix(".html")
"""
WORKS = "os.execv(real[0], real)"
CRASHES = "print('[1:2:FATAL:main.cc:3] blocked by policy', file=sys.stderr); sys.exit(21)"
OLD = f"page.write_text(re.sub('@(top|bottom)-', '@no-', page.read_text())); {WORKS}"


@pytest.fixture
def browsers(write, tmp_path, monkeypatch):
    """Installs these and no others. Afterwards, nothing of theirs may be left."""
    temporary = tmp_path / "temporary"
    temporary.mkdir()

    def install(**scripts):
        for name, script in scripts.items():
            write(START + script, f"bin/{name}").chmod(0o755)

    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setenv("TMPDIR", str(temporary))
    monkeypatch.delenv("MPE_REPORT_BROWSER", raising=False)
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    monkeypatch.setattr(browser, "_MAC_APPLICATIONS", ())
    monkeypatch.setattr(browser, "_failed", set())
    yield install
    assert [path.name for path in temporary.iterdir() if "jinja2" not in path.name] == []
    commands = (" ".join(p.info["cmdline"] or ()) for p in psutil.process_iter(["cmdline"]))
    assert [command for command in commands if str(temporary) in command] == []


def pdf(results=None, engine="browser", **options):
    options = outputs.Options(pdf_engine=engine, **options)
    return outputs.FORMATS["pdf"](results or sample("key-fob"), options)


@needs_browser
def test_a_browser_that_restarts_itself_is_waited_for(browsers, monkeypatch):
    monkeypatch.setattr(printing, "RELAUNCH_S", 0.5)
    browsers(
        msedge="""
if os.fork():
    sys.exit(0)
os.setsid()
time.sleep(1.5)
subprocess.run(real)
time.sleep(600)
"""
    )
    assert "End of appendix" in pdf_text(pdf().content)


def test_a_browser_is_told_not_to_restart_or_to_try_a_password(browsers, tmp_path):
    heard = tmp_path / "heard"
    state = "(pdf.parent / 'profile/Local State').read_text()"
    browsers(msedge=f"Path({str(heard)!r}).write_text('\\n'.join([{state}, *real])); sys.exit(1)")
    with pytest.raises(mpe_report.OutputError):
        pdf()
    state, *flags = heard.read_text().splitlines()
    assert {"--edge-skip-compat-layer-relaunch", "--do-not-de-elevate"} < set(flags)
    assert json.loads(state)["password_manager"]["os_password_blank"] is False


@needs_browser
@pytest.mark.parametrize(
    ("script", "says"),
    [
        (CRASHES, 'ended with exit status 21 and made no PDF (it said "blocked by policy")'),
        ("", "ended with exit status 0 and made no PDF"),
        ("pdf.write_text('%PDF-1.4 half')", "ended with exit status 0 and made no PDF"),
        ("pdf.write_text('nonsense %%EOF')", "made a PDF that cannot be read"),
        (OLD, "printed no header or footer"),
    ],
    ids=["crashes", "silent", "half", "nonsense", "old"],
)
def test_when_one_fails_the_next_is_tried_and_then_goes_first(browsers, monkeypatch, script, says):
    monkeypatch.setattr(printing, "RELAUNCH_S", 0.2)
    browsers(msedge=script, chrome=WORKS)
    content, [notice] = pdf()
    assert sample("key-fob").fingerprint in pdf_text(content)
    assert (notice.code, f"msedge {says}" in notice.message) == ("browser-failed", True)
    if script == CRASHES:
        assert pdf().notices == ()


def test_when_all_fail_each_is_named_once(browsers, run, write, tmp_path, monkeypatch):
    browsers(msedge=CRASHES, chromium="subprocess.run([sys.executable, '-c', 'input()']); 1 / 0")
    (tmp_path / "bin/microsoft-edge").symlink_to("msedge")
    write(b"\0", "bin/chrome").chmod(0o755)
    done = run("render", write(one()), "--pdf-engine", "browser")
    assert (done.status, done.err.count("blocked by policy")) == (3, 1)
    for words in ("chrome could not be started", "ZeroDivisionError", "Set MPE_REPORT_BROWSER"):
        assert words in done.err
    assert not (tmp_path / "device.pdf").exists()


def test_the_browser_that_is_named_is_the_only_one(browsers, monkeypatch, tmp_path):
    browsers(msedge=WORKS, own=CRASHES)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPE_REPORT_BROWSER", '"bin/own"')
    with pytest.raises(mpe_report.OutputError, match="own ended with exit status 21"):
        pdf()
    monkeypatch.setenv("MPE_REPORT_BROWSER", "gone")
    with pytest.raises(mpe_report.OutputError, match="MPE_REPORT_BROWSER names `gone`"):
        pdf()


def test_a_browser_has_a_time_limit(browsers, monkeypatch):
    browsers(msedge="os.fork(); time.sleep(600)")
    monkeypatch.setattr(browser, "TIME_LIMIT_S", 0.5)
    with pytest.raises(mpe_report.OutputError, match="made no PDF within"):
        pdf()


@pytest.mark.parametrize(("rows", "limit_s"), [(2999, 120), (10_000, 480)])
def test_a_long_page_has_a_longer_limit(browsers, monkeypatch, rows, limit_s):
    def hangs(program, page, folder, time_limit_s):
        raise browser.Failure(f"made no PDF within {time_limit_s} seconds")

    browsers(msedge="pass")
    monkeypatch.setattr(browser, "print_page", hangs)
    with pytest.raises(mpe_report.OutputError, match=f"within {limit_s} seconds"):
        browser.write("<tr>" * rows, "stamp")


@needs_browser
def test_a_house_style_may_have_its_own_footer_and_the_browser_must_print_it(browsers, write):
    house = write("@page { @bottom-left { content: 'Our footer' } }", "house/house.css").parent
    browsers(msedge=WORKS)
    text = pdf_text(pdf(templates=house).content)
    assert ("Our footer" in text, sample("key-fob").fingerprint in text) == (True, False)
    browsers(msedge=OLD)
    with pytest.raises(mpe_report.OutputError, match="no header or footer"):
        pdf(templates=house)


@needs_browser
@pytest.mark.parametrize("modes", [1, 100])
def test_a_browsers_pdf_is_within_three_times_weasyprints(judge, modes):
    results = judge(device({"A": WIFI | {"modes": [{"name": f"M{n}"} for n in range(modes)]}}))
    content = pdf(results).content
    assert len(content) < 3 * len(pdf(results, "weasyprint").content)
    reader = pypdf.PdfReader(io.BytesIO(content), strict=True)
    last_bookmark = reader.outline[1][-1]
    assert reader.get_destination_page_number(last_bookmark) == len(reader.pages) - 1

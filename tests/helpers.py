import html
import math
import re
import shutil
import subprocess
import sys
import time
from functools import cache
from pathlib import Path

import pypdfium2
import pytest

import mpe_report
from mpe_report.device.bands import parse_bands
from mpe_report.device.duty import parse_duty
from mpe_report.report import browser, outputs
from mpe_report.rules import RULES

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "sample_inputs"
SAMPLE_NAMES = sorted(path.stem for path in SAMPLES.glob("*.yaml") if path.stem != "lab")
RULES_AT_A_DISTANCE = [name for name, rule in RULES.items() if not rule.is_for_dishes]
COMMAND = [sys.executable, "-m", "mpe_report"]
WIFI = {"band": "2412-2462 MHz", "power": "20 dBm", "gain": "0 dBi"}

needs_browser = pytest.mark.skipif(not browser.find(), reason="needs Chromium, Chrome or Edge")
needs_office = pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
needs_posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals or files")


def device(radios=None, rules="fcc", distance="20 cm", evaluation=(), **sections):
    return {
        "device": {"name": "Unit"},
        "evaluation": {"rules": rules, "distance": distance, **dict(evaluation)},
        "radios": radios or {"Wi-Fi": WIFI},
        **sections,
    }


def one(rules="fcc", at="20 cm", evaluation=(), **keys):
    """A device with one mode. A key set to None is left out."""
    mode = {key: value for key, value in (WIFI | keys).items() if value is not None}
    return device({"Radio": mode}, rules, at, evaluation)


def in_markets(radios=None, markets="us", distance="20 cm", evaluation=(), **sections):
    content = device(radios, None, distance, {"markets": markets, **dict(evaluation)}, **sections)
    del content["evaluation"]["rules"]
    return {"simultaneous": "all"} | content


def coil(e="3 V/m", h="0.4 A/m", at="20 cm", band="111-148 kHz", **keys):
    """A mode with measured fields. One that is None is left out."""
    fields = {key: f"{own} @ {at}" for key, own in (("e_field", e), ("h_field", h)) if own}
    return {"band": band, **fields, **keys}


def parse_band(text, *context):
    (written,) = parse_bands(text, context)
    return written.band


def parse_duty_cycle(text):
    return parse_duty(text).share


def near(expected, rel=1e-4):
    return expected and pytest.approx(expected, rel=rel)


def rows(results, assessment=0):
    return results.to_dict()["assessments"][assessment]["rows"]


def sums(results, assessment=0):
    return results.to_dict()["assessments"][assessment]["simultaneous"]


def eirps_dbm(results):
    """Time-averaged, of each mode."""
    return [round(10 * math.log10(row["eirp_mw"]), 2) for row in rows(results)]


def codes(results):
    return [warning.code for warning in results.warnings]


@cache
def sample(name):
    return mpe_report.evaluate(mpe_report.load(SAMPLES / f"{name}.yaml"))


@cache
def released_gateway():
    """Release 1.0's sample."""
    return mpe_report.evaluate(mpe_report.load(ROOT / "tests/formats/1/gateway/device.yaml"))


@cache
def sample_pdf(name):
    """WeasyPrint must have nothing to say about it."""
    output = outputs.FORMATS["pdf"](sample(name), outputs.Options(pdf_engine="weasyprint"))
    assert output.notices == ()
    return output.content


def spaced(text):
    return " ".join(text.split())


def pages(pdf):
    """Each page's text. PDFium marks a hyphen at a line's end with U+FFFE."""
    texts = (page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf))
    return [spaced(text.replace("\ufffe", "-")) for text in texts]


def pdf_text(pdf):
    return " ".join(pages(pdf))


def page_html(results, **options):
    return outputs.page(results, outputs.Options(**options), str)


def page_text(results, **options):
    body = page_html(results, **options).partition("<body>")[2]
    body = re.sub(r"</?(b|i|sub|sup|span)\b[^>]*>", "", body)
    return spaced(html.unescape(re.sub("<[^>]*>", " ", body)))


def office(path, target):
    """Has LibreOffice convert a file, and returns the new one."""
    folder = path.parent / "converted"
    profile = f"-env:UserInstallation={(path.parent / 'office').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", target, "--outdir", folder, path]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return folder / f"{path.stem}.{target}"


def until(condition, patience_s=60):
    deadline = time.monotonic() + patience_s
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)

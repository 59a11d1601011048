"""What makes WeasyPrint quicker must leave the page as WeasyPrint alone would make it."""

import io
import subprocess
import sys

import pdfplumber
import pypdfium2
import pytest
from PIL import ImageChops

from helpers import SAMPLES, device, pdf_text, sample
from mpe_report.report import outputs, weasy

NAMES = [
    "QPSK",
    "QPSK 1",
    "模式",
    "A long name that has to wrap in its column, twice",
    "1.000",
]
HOUSES = {
    "ours": "",
    "boxes": "td { border: 0.5pt dashed red; height: 22pt; vertical-align: top; padding: 1% }",
    "collapsed": "table { border-collapse: collapse } tr:nth-child(3n) td { border: 3pt solid }",
    "counted": "tr { counter-increment: row } td:first-child::before { content: counter(row) }",
    "striped": "tr:nth-child(even) { font-size: 7pt } td::first-letter { font-size: 11pt }",
    "split rows": "tr { break-inside: auto } td { white-space: normal; text-align: justify }",
}


def with_and_without(monkeypatch, results, **options):
    def pdf():
        return outputs.FORMATS["pdf"](results, outputs.Options(**options)).content

    assert weasy.library().VERSION.startswith(weasy.SHORTCUTS_VERSION), "check weasy_cells.py"
    quick = pdf()
    monkeypatch.setattr(weasy, "SHORTCUTS_VERSION", "none")
    return quick, pdf()


def letters(content):
    with pdfplumber.open(io.BytesIO(content)) as document:
        chars = document.chars
    kinds = [(c["page_number"], c["text"], c["fontname"], c["non_stroking_color"]) for c in chars]
    return kinds, [c[key] for c in chars for key in ("x0", "top", "size")]


def assert_alike(quick, plain):
    (kinds, places), (plain_kinds, plain_places) = letters(quick), letters(plain)
    assert kinds == plain_kinds
    assert places == pytest.approx(plain_places, abs=0.001)


@pytest.mark.parametrize("house", HOUSES)
def test_every_letter_of_a_long_table_keeps_its_place(judge, monkeypatch, tmp_path, house):
    modes = [
        {"name": f"{NAMES[n % 5]} {n // 10}", "band": band, "power": f"{10 + n % 4 * 9} ± 1 dBm"}
        for n, band in enumerate(["LTE B2"] * 5 + ["LTE B12"] * 5 + ["LTE B5"] * 15)
        if n < 10 or n % 10 < 5
    ]
    radios = {name: {"gain": "2 dBi", "modes": modes} for name in ("Main", "Second")}
    (tmp_path / "house").mkdir()
    (tmp_path / "house" / "house.css").write_text(HOUSES[house])
    results = judge(device(radios, simultaneous="all"))
    assert_alike(*with_and_without(monkeypatch, results, templates=tmp_path / "house"))


@pytest.mark.parametrize("name", ["gateway", "earth-station"])
def test_a_sample_looks_the_same(monkeypatch, name):
    quick, plain = with_and_without(monkeypatch, sample(name))
    assert len(quick) < len(plain)
    assert_alike(quick, plain)
    for pair in zip(*map(pypdfium2.PdfDocument, (quick, plain)), strict=True):
        # A hairline is rounded to pixels, so the pages are compared in patches.
        one, other = (page.render(scale=5).to_pil().convert("L").reduce(10) for page in pair)
        assert ImageChops.difference(one, other).getextrema()[1] < 12


def test_weasyprint_is_left_as_it_was(judge):
    from weasyprint.layout import block

    outputs.FORMATS["pdf"](judge(device()), outputs.Options())
    assert block.block_container_layout.__module__ == block.__name__


def test_font_tools_load_when_harfbuzz_cannot_subset(tmp_path):
    program = """
import sys, mpe_report
from mpe_report.report import weasy
fonts = weasy.library().pdf.fonts
assert "fontTools.subset" not in sys.modules
fonts.harfbuzz_subset = None
assert mpe_report.render(mpe_report.evaluate(mpe_report.load(sys.argv[1])), sys.argv[2]) == ()
assert sys.modules["fontTools.subset"].__file__
"""
    made = tmp_path / "made.pdf"
    subprocess.run([sys.executable, "-c", program, SAMPLES / "starter.yaml", made], check=True)
    assert "Complies" in pdf_text(made.read_bytes())

import csv
import io
import re
import zipfile
from collections import Counter
from dataclasses import replace

import docx
import openpyxl
import pytest
from lxml import etree
from pytest import approx

import mpe_report
from helpers import (
    RULES_AT_A_DISTANCE,
    SAMPLE_NAMES,
    WIFI,
    coil,
    device,
    in_markets,
    needs_office,
    office,
    one,
    pages,
    released_gateway,
    rows,
    sample,
    sample_pdf,
    spaced,
    sums,
)
from mpe_report.report import outputs

FACTS = re.compile(r"\d+\.\d+|\b(?:Pass|Fail|Exempt|Excluded|Complies|Does not comply)\b")


def made(results, kind):
    return io.BytesIO(outputs.FORMATS[kind](results, outputs.Options()).content)


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_word_carries_the_pdfs_figures_and_verdicts(name):
    body = etree.fromstring(zipfile.ZipFile(made(sample(name), "docx")).read("word/document.xml"))
    in_word = Counter(FACTS.findall(spaced(" ".join(body.xpath("//*[local-name()='t']/text()")))))
    # A script runs into its base when a PDF is read back, so figures are sought as text.
    in_pdf = " ".join(pages(sample_pdf(name)))
    assert len(in_word) > 10
    assert [fact for fact, times in in_word.items() if in_pdf.count(fact) < times] == []
    word_text = "".join(body.xpath("//*[local-name()='t']/text()"))
    results = set(re.findall(r"(?<= )\d+\.\d{2,}(?= )|\b(?:Pass|Fail|Exempt|Excluded)\b", in_pdf))
    assert [fact for fact in results if fact not in word_text] == []


def test_word_is_a_real_document():
    document = docx.Document(made(released_gateway(), "docx"))
    styles = {spaced(paragraph.text): paragraph.style.name for paragraph in document.paragraphs}
    assert styles["Appendix C – RF Exposure"] == "Title"
    assert styles["C.1 Transmitters and antennas"] == "Heading 1"
    assert styles["C.2.3 Results"] == "Heading 2"
    assert styles["Table C-1. Summary"] == "Caption"
    # A long table's caption is repeated with its head, and a sum stands beside its three radios.
    [long] = [t for t in document.tables if "C-6. Power density" in t.cell(0, 0).text]
    assert long.cell(0, 0).paragraphs[0].style.name == "Caption"
    assert len(long._tbl.xpath(".//w:tblHeader")) == 2
    kept = [bool(row.cells[0].paragraphs[0].paragraph_format.keep_with_next) for row in long.rows]
    assert kept == [True] * 4 + [False] * 6 + [True, True, False]
    sums = next(t for t in document.tables if "Sum" in [cell.text for cell in t.rows[0].cells])
    assert [row.cells[3].text for row in sums.rows] == ["Sum", *["0.2365"] * 3]
    assert document.element.xpath("//m:oMath//m:f")
    assert len(document.inline_shapes) == 2  # the logo, and the strictest sum
    assert document.sections[0].footer._element.xpath(".//w:instrText/text()") == [
        "PAGE",
        "NUMPAGES",
    ]
    header = document.sections[0].header.paragraphs[0].text
    assert all(text in header for text in ("RF-0142", "XXX-GW200", "IC 00000-GW200"))


def test_word_keeps_a_house_styles_text_between_blocks_and_its_captions(write, tmp_path):
    text = """Kept <b>on file</b> &lt; 5 years.<ul><li>Outer<ul><li>Inner</li></ul></li></ul>
        <table><caption>Equipment</caption><tr><td>Probe</td></tr></table> The end."""
    write(text, "house/sources.html")
    made = outputs.FORMATS["docx"](sample("starter"), outputs.Options(templates=tmp_path / "house"))
    found = [(p.text, p.style.name) for p in docx.Document(io.BytesIO(made.content)).paragraphs]
    start = found.index(("Kept on file < 5 years.", "Normal"))
    assert found[start + 1 : start + 5] == [
        ("Outer", "List Bullet"),
        ("Inner", "List Bullet"),
        ("Equipment", "Caption"),
        ("The end.", "Normal"),
    ]


@needs_office
def test_libreoffice_opens_the_word_document(judge, tmp_path):
    options = {"first_page": 7, "draft": True, "cover": True, "lab": {"name": "<Lab> & Co"}}
    mpe_report.render(judge(one() | {"report": options}), tmp_path / "a.docx")
    texts = pages(office(tmp_path / "a.docx", "pdf"))
    assert f"Page 7 of {6 + len(texts)}" in texts[0]
    assert "Complies" in texts[1]
    assert all("<Lab> & Co" in text for text in texts)


def records(sheet):
    """Each row under its nearest head."""
    head = None
    for values in sheet.iter_rows(values_only=True):
        if values[0] in ("Radio", "Radios"):
            head = values
        elif head and values[0]:
            yield dict(zip(head, values, strict=True))


def assert_agrees(book, results):
    for number, sheet in enumerate(book.worksheets[1:]):
        lines = list(records(sheet))
        measured = [r for r in rows(results, number) if r["method"] == "measured-field"]
        others = (r for r in rows(results, number) if r not in measured)
        expected = [(r["value"], r["ratio"], r["verdict"]) for r in others]
        expected += [(r["h_field_a_m"], r["ratio"], r["verdict"]) for r in measured]
        expected += [(s["sum"], s["verdict"]) for s in sums(results, number)]
        keys = ("Value", "Ratio", "Sum", "Verdict")
        fields = ("H (A/m)", "Term", "Verdict")
        found = [
            tuple(line[key] for key in (fields if fields[0] in line else keys) if key in line)
            for line in lines
        ]
        # Above the limit, a dish passes only with controls.
        expected = [
            (*line[:-1], "pass with controls")
            if "aperture" in sheet.title and line[-1] == "pass" and line[-2] > 1
            else line
            for line in expected
        ]
        assert found == [approx(line) for line in expected]


def recalculated(results, tmp_path, change=lambda book: None):
    book = openpyxl.load_workbook(made(results, "xlsx"))
    change(book)
    book.save(tmp_path / "book.xlsx")  # which drops every stored value
    return openpyxl.load_workbook(office(tmp_path / "book.xlsx", "xlsx"), data_only=True)


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_the_workbook_stores_its_values(name):
    assert_agrees(openpyxl.load_workbook(made(sample(name), "xlsx"), data_only=True), sample(name))


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_the_audit_of_our_own_workbook_finds_nothing(run, write, name):
    ran = run("audit", write(made(sample(name), "xlsx").read(), "book.xlsx"), "--json")
    assert (ran.status, ran.json[0]["remarks"]) == (0, [])


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("wearable", "used on a limb"),
        ("earbuds", "no two of its radios transmit simultaneously"),
        ("gateway", "No other combination transmits together"),
    ],
)
def test_the_workbook_states_the_conditions_of_use(name, words):
    def text(own):
        sheet = openpyxl.load_workbook(made(sample(own), "xlsx"))["Inputs"]
        return " ".join(str(cell.value) for cell in sheet["A"])

    assert (words in text(name), words in text("key-fob")) == (True, False)


def every_rule(distance, power="10 dBm"):
    radios = {
        "A": WIFI
        | {
            "power": power,
            "modes": [
                {"tolerance": "1 dB", "cable_loss": "2 dB"},
                {"measured": "12 dBm", "duty_cycle": "50%"},
            ],
        },
        "B": {"band": "LTE B12", "erp": "-5 dBm", "gain": "-3 dBi"},
    }
    return device(radios, RULES_AT_A_DISTANCE, distance, {"reflection": 2.56})


@needs_office
@pytest.mark.parametrize("distance", ["10 mm", "25 cm"])
def test_libreoffice_recalculates_what_the_engine_did(judge, tmp_path, distance):
    results = judge(every_rule(distance))
    assert_agrees(recalculated(results, tmp_path), results)


@needs_office
def test_a_changed_input_is_followed_or_withdraws_the_verdict(judge, tmp_path):
    def raise_power(book):
        book["Inputs"]["F6"] = book["Inputs"]["F7"] = 40

    book = recalculated(judge(every_rule("25 cm")), tmp_path, raise_power)
    for sheet in (own for own in book.worksheets if re.search("exemption|exclusion", own.title)):
        assert list(records(sheet))[-1]["Verdict"] == "inputs changed: run mpe-report"
        book.remove(sheet)
    raised = judge(every_rule("25 cm", "40 dBm"))
    assert raised.verdict == "fail"
    limits = tuple(own for own in raised.assessments if own.rule.is_limit)
    assert_agrees(book, replace(raised, assessments=limits))


def test_users_text_never_becomes_a_formula(judge):
    results = judge(device({"=1+1": WIFI | {"name": "@SUM(A1)", "gain": "-3 dBi"}, "B": WIFI}))
    book = openpyxl.load_workbook(made(results, "xlsx"))
    cells = [
        c for sheet in book for row in sheet.rows for c in row if str(c.value).startswith("=1+1")
    ]
    assert [cell.data_type for cell in cells] == ["s"] * 3
    first, _ = csv.DictReader(io.TextIOWrapper(made(results, "csv"), "utf-8-sig"))
    assert (first["radio"], first["mode"], first["gain_dbi"]) == ("'=1+1", "'@SUM(A1)", "-3.0")


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("name", ["a;=1+1;", 'a;"=1+1";', "a,b; @SUM(A1)", "a;-1+1;+1", "＝1+1"])
def test_no_cell_is_a_formula_however_excel_splits_the_csv(judge, name, separator):
    text = made(judge(device({name: WIFI | {"name": name}})), "csv").read().decode("utf-8-sig")
    cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
    assert [cell for cell in cells if cell.lstrip(' "').startswith(tuple("=+-@＝"))] == []
    assert next(csv.DictReader(io.StringIO(text)))["radio"].replace("'", "") == name


@needs_office
def test_a_large_groups_formulas_fit_excel_and_stay_live(judge, tmp_path):
    def crowd(last):
        radios = {f"R{n}": WIFI | {"power": "0 dBm"} for n in range(349)}
        return judge(device(radios | {"Last": WIFI | {"power": last}}, ["fcc", "fcc-exemption"]))

    def raise_power(book):
        assert max(len(str(c.value)) for s in book for row in s.rows for c in row) <= 8192
        book["Inputs"].cell(book["Inputs"].max_row, 6).value = 40

    results = crowd("0 dBm")
    # 1 mW at 20 cm is 1 / (4π × 400) of the limit of 1 mW/cm².
    *_, stored = records(
        openpyxl.load_workbook(made(results, "xlsx"), data_only=True).worksheets[1]
    )
    assert (stored["Sum"], stored["Sum, radios 301 to 350"]) == approx(
        (350 / 5026.55, 50 / 5026.55)
    )
    book = recalculated(results, tmp_path, raise_power)
    limit, exemption = (list(records(sheet))[-1] for sheet in book.worksheets[1:])
    assert (limit["Sum"], limit["Verdict"]) == (approx(10349 / 5026.55), "fail")
    assert exemption["Verdict"] == "inputs changed: run mpe-report"


def mixed(distance, h="0.4 A/m"):
    bands = [
        {"band": "LTE B2"},
        {"band": "LTE B20", "markets": "eu"},
        {"band": "LTE B12"},
        {"band": "LTE B66"},
    ]
    radios = {
        "Coil": coil(h=h, at="5 mm", tolerance="1 dB", duty_cycle="50%"),
        "LTE": {"power": "30 dBm", "gain": "0 dBi", "distance": "50 cm", "modes": bands},
        "Wi-Fi": WIFI | {"sar": "0.3 W/kg"},
    }
    groups = [
        ["Coil", {"LTE": ["LTE B2", "LTE B66"]}, "Wi-Fi"],
        [{"LTE": "LTE B2"}, {"LTE": "LTE B12"}],
    ]
    return in_markets(radios, ["us", "canada", "eu"], distance, simultaneous=groups)


@needs_office
@pytest.mark.parametrize("distance", ["5 mm", "20 cm"])
def test_libreoffice_recalculates_markets_fields_and_pairs(judge, tmp_path, distance):
    results = judge(mixed(distance))
    assert_agrees(recalculated(results, tmp_path), results)


@needs_office
def test_a_changed_reading_changes_the_sum(judge, tmp_path):
    def change(book):
        [cell] = [c for line in book["Inputs"].iter_rows() for c in line if c.value == 0.4]
        cell.value = 2.5

    book = recalculated(judge(mixed("20 cm")), tmp_path, change)
    assert_agrees(book, judge(mixed("20 cm", "2.5 A/m")))


@needs_office
def test_a_changed_reading_withdraws_a_sum_for_nerve_stimulation(judge, tmp_path):
    def change(book):
        [cell] = [c for line in book["Inputs"].iter_rows() for c in line if c.value == 0.5]
        cell.value = 2.5  # E still gives the higher ratio, and the shares of H now add to 1.1

    radios = {"A": coil("50 V/m", "0.5 A/m"), "B": coil("5 V/m", "3 A/m")}
    book = recalculated(judge(in_markets(radios, "eu")), tmp_path, change)
    assert "run mpe-report" in list(records(book.worksheets[1]))[-1]["Verdict"]

"""`audit` on a filed exhibit: its exit status, its note, and the device file that it saves."""

import html

import pypdfium2
import pytest
from exhibits import COVER, FCC, table

import documents
import mpe_report
from helpers import near, needs_browser, one, pdf_text, rows, spaced, sums
from mpe_report.report import weasy

RIGHT, WRONG = "802.11b | 2412 | 20 | 2 | 0.0315 | 1.0", "802.11g | 2437 | 24 | 2 | 0.0500 | 1.0"
LTE = "LTE Band 5 | 824 | 30 | 3 | 0.3969 | 0.549"


@pytest.fixture
def filed(write):
    return lambda text, form="docx": documents.saved(write, text, form).name


@pytest.mark.parametrize(
    ("text", "status", "agrees", "says"),
    [
        (table(RIGHT), 0, True, "2 figures checked in 1 row; these agree"),
        (table(RIGHT, WRONG), 1, False, "4 figures checked in 2 rows; 1 disagrees"),
        (table("Link | 2412 | 30 | 8 | 1.255 | 1.0"), 1, True, "compliance is not shown"),
        (COVER + FCC, 2, None, "no result was checked"),
    ],
)
@pytest.mark.parametrize("form", ["pdf", "docx", "xlsx"])
def test_exit_status(run, filed, form, text, status, agrees, says):
    done, as_json = (run("audit", filed(text, form), *flag) for flag in ([], ["--json"]))
    assert (done.status, as_json.status, as_json.json[0]["agrees"]) == (status, status, agrees)
    assert says in done.out


def test_the_text_fits_the_console_and_ends_with_the_result(run, filed, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    lines = run("audit", filed(table(LTE, RIGHT, WRONG), "pdf")).out.strip().splitlines()
    assert max(map(len, lines)) < 80
    assert "    Power density: printed 0.0500 mW/cm2, calculated 0.079201 mW/cm2." in lines
    assert lines[-1] == "Result: 6 figures checked in 3 rows; 1 disagrees"


def test_json_counts_and_lists(run, filed):
    text = table(RIGHT, WRONG, "802.11n | 2462 | tbd | 2 | 0.0400 | 1.0")
    (answer,) = run("audit", filed(text, "pdf"), "--json").json
    assert (answer["rows"], answer["figures_checked"]) == (3, 5)
    assert "0.0400 mW/cm2" in [own["printed"] for own in answer["unchecked"]]
    (found,) = (own for own in answer["findings"] if not own["agrees"])
    assert (found["reported"], found["computed"], found["page"]) == (0.05, near(0.0792), 1)


def test_a_scan_or_a_damaged_file_is_exit_2(run, write):
    with pypdfium2.PdfDocument.new() as scan:
        scan.new_page(595, 842)
        scan.save(write(b"", "scan.pdf"))
    for name in ("scan.pdf", write(b"%PDF-1.7 cut", "a.pdf").name, write("x", "a.docx").name):
        done = run("audit", name)
        assert (done.status, name in done.err, "agree" in done.out) == (2, True, False)


def test_a_missing_distance_is_asked_for(run, filed):
    name = filed(table(RIGHT, text="RF exposure under 47 CFR 1.1310"))
    done = run("audit", name)
    assert (done.status, "--distance" in done.err) == (2, True)
    assert run("audit", name, "--distance", "20cm").status == 0


@pytest.mark.parametrize(
    "options",
    [
        ["--distance", "far"],
        ["--rule", "mars"],
        ["--exposure", "some"],
        ["-o", "note.txt"],
        ["-o", "exhibit.pdf"],
        ["--save", "device.yaml"],
        ["exhibit.pdf", "-o", "note.pdf"],
        ["device.yaml", "--distance", "20cm"],
    ],
)
def test_bad_options_change_no_file(run, filed, write, tmp_path, options):
    filed(table(RIGHT), "pdf"), write(one())
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert run("audit", "exhibit.pdf", *options).status == 2
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_the_note_has_the_row_the_working_and_the_cause(run, filed, tmp_path):
    assert run("audit", filed(COVER + table(RIGHT, WRONG), "pdf"), "-o", "note.pdf").status == 1
    text = pdf_text((tmp_path / "note.pdf").read_bytes())
    for part in (
        "Yard Beacon",
        "4 figures checked in 2 rows; 1 disagrees",
        "802.11g 2437 24 2 0.0500 1.0",
        "251.2 mW × 1.585",
        "0.0792",
        "understates the exposure",
        "gain left out",
    ):
        assert part in text


@needs_browser
def test_the_note_without_weasyprint(run, filed, tmp_path, monkeypatch):
    monkeypatch.setattr(weasy, "library", lambda: None)
    run("audit", filed(table(WRONG)), "-o", "note.pdf")
    assert "gain left out" in pdf_text((tmp_path / "note.pdf").read_bytes())


def test_the_documents_text_stays_text_in_the_note(run, filed, tmp_path):
    name = "<script>x</script> & <b>"
    run("audit", filed(table(WRONG.replace("802.11g", name))), "-o", "note.html")
    page = (tmp_path / "note.html").read_text(encoding="utf-8")
    assert (html.escape(name) in page, "<script" in page) == (True, False)


def test_a_note_keeps_the_file_that_it_replaces(run, filed, write, tmp_path):
    write("my own notes", "note.html")
    run("audit", filed(table(RIGHT)), "-o", "note.html")
    assert b"my own notes" in [path.read_bytes() for path in tmp_path.iterdir()]


def test_no_note_is_written_where_nothing_was_checked(run, filed, tmp_path):
    assert run("audit", filed(FCC), "-o", "note.html").status == 2
    assert not (tmp_path / "note.html").exists()


def test_a_note_of_typed_figures(run, write, tmp_path):
    path = write(one(gain="2 dBi", reported={"power_density": "0.0199 mW/cm2"}))
    assert run("audit", path, "-o", "note.html").status == 1
    page = spaced((tmp_path / "note.html").read_text(encoding="utf-8"))
    assert ("0.03153" in page, "gain left out" in page) == (True, True)


def test_a_saved_file_gives_the_right_figures_and_the_same_findings(run, filed, tmp_path):
    together = "Simultaneous transmission: LTE + WLAN = 0.3969/0.549 + 0.0315/1 = 0.754"
    run("audit", filed(COVER + table(LTE, RIGHT, after=together), "pdf"), "--save", "old")
    results = mpe_report.evaluate(mpe_report.load(tmp_path / "old.yaml"))
    assert results.device.identity.name == "Yard Beacon"
    assert [row["eirp_mw"] for row in rows(results)] == [near(1995.3), near(158.49)]
    assert [own["sum"] for own in sums(results)] == [near(0.7541)]
    (answer,) = run("audit", "old.yaml", "--json").json
    assert answer["agrees"]
    assert {0.3969, 0.0315, 0.754} <= {own["reported"] for own in answer["findings"]}


def test_a_saved_file_has_the_tune_up_maximum_and_keeps_a_wrong_figure(run, filed):
    head = "Mode | Frequency (MHz) | Measured power (dBm) | Tune-up power (dBm) | Gain (dBi) | "
    text = table("a: #1 | 2412 | 20 | 23±1 | 2 | 0.0315", head=head + "Power density (mW/cm2)")
    run("audit", filed(text), "--save", "old.yaml")
    (found,) = run("audit", "old.yaml", "--json").json[0]["findings"]
    assert (found["reported"], found["computed"]) == (0.0315, near(0.0792))
    assert "a: #1" in found["radio"] + found["mode"]


def test_a_saved_file_invents_no_band(run, filed):
    head = "Mode | Power (dBm) | Gain (dBi) | Power density (mW/cm2)"
    done = run("audit", filed(table("Link | 20 | 2 | 0.0315", head=head)), "--save", "old.yaml")
    assert (done.status, "does not give all" in done.err + done.out) == (0, True)
    assert run("check", "old.yaml").status == 2


@pytest.mark.parametrize(
    ("text", "name", "model"),
    [
        ("Lab Ltd. Product: Wi-Fi range extender. FCC ID: XXX-EXT5.", "Wi-Fi range extender", None),
        ("Product: LTE tracker. Model: T9. Applicant: Kite Ltd.", "LTE tracker", "T9"),
        ("EUT: 2.4 GHz link, Model No.: L-1.5", "2.4 GHz link", "L-1.5"),
        ("Product name: Kite Inc. Hub. It is mains powered.", "Kite Inc. Hub", None),
        ("Test equipment: power meter. Model: T9.", "T9", "T9"),
        ("Report 7", "exhibit", None),
    ],
)
def test_a_saved_file_names_the_product(run, filed, tmp_path, text, name, model):
    run("audit", filed(f"{text}\n{table(RIGHT)}"), "--save", "old")
    identity = mpe_report.load(tmp_path / "old.yaml").identity
    assert (identity.name, identity.model or None) == (name, model)
    saved = (tmp_path / "old.yaml").read_text(encoding="utf-8")
    assert ("replace it with the product's" in saved) == (name == "exhibit")

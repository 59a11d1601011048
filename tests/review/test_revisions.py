import json

import openpyxl
import pypdf
import pytest
from pytest import approx

import documents
from helpers import SAMPLES, WIFI, device, needs_browser, one, pdf_text, sample
from mpe_report.review import labels
from mpe_report.review.diff import compare


def test_the_whole_story(run, tmp_path):
    assert run("init", "--example", "gateway").status == 0
    assert run("render", "gateway.yaml", "-f", "pdf", "-f", "json").status == 0
    assert run("verify", "gateway.pdf", "gateway.yaml").out.startswith("current")

    book = openpyxl.load_workbook("gateway-tune-up.xlsx", data_only=True)
    book["2.4 GHz"]["F6"], book["2.4 GHz"]["H6"] = 23, 24  # Excel would work out the second
    book.save("gateway-tune-up.xlsx")

    stale = run("verify", "gateway.pdf", "gateway.yaml")
    assert (stale.status, stale.out[:5]) == (1, "stale")
    changed = run("diff", "gateway.json", "gateway.yaml", "--json")
    assert changed.status == 1
    assert {change["mode"] for change in changed.json[0]["inputs"]} == {"802.11b"}
    assert changed.json[0]["exposure_increased"] is True

    assert run("render", "gateway.yaml", "--previous", "gateway.json").status == 0
    assert run("verify", "gateway.pdf", "gateway.yaml").status == 0
    text = pdf_text(tmp_path / "gateway.pdf")
    assert "Changes from the previous revision" in text
    assert "maximum power 19 dBm 24 dBm" in text


def test_spelling_order_and_comments_do_not_count(run, write):
    modes = [{"name": "x", "power": "100 mW"}, {"name": "x", "power": "19 ± 1 dBm"}]
    old = device(
        {"A": {"band": "2.412 to 2.462 GHz", "gain": "0 dBd", "modes": modes}, "B": WIFI},
        ["fcc", "eu"],
        "0.2 m",
        simultaneous=["A", "B"],
    )
    modes = [
        {"name": "x", "power": "19 dBm", "tolerance": "1 dB"},
        {"name": "x", "power": "20 dBm"},
    ]
    new = device(
        {"B": WIFI, "A": WIFI | {"gain": "2.15 dBi", "modes": modes}},
        ["eu", "fcc"],
        simultaneous="all",
        report={"layout": "table"},
    )
    files = write(old, "old.yaml"), write("# revised\n" + json.dumps(new), "new.yaml")
    assert run("diff", *files)[:2] == (0, "No change.\n")
    assert len({answer["fingerprint"] for answer in run("check", "--json", *files).json}) == 1


def test_changed_verdicts_come_first(run, write):
    old = device({"A": WIFI | {"modes": [{"name": "b"}, {"name": "g"}]}, "B": WIFI})
    new = device({"A": WIFI | {"modes": [{"name": "b", "power": "6 W"}, {"name": "n"}]}, "B": WIFI})
    files = write(old, "old.yaml"), write(new, "new.yaml")
    assert run("diff", *files).out.startswith("Verdict changed: pass -> fail")
    [answer] = run("diff", *files, "--json").json
    assert answer["modes_added"] == [{"radio": "A", "mode": "n"}]
    assert answer["modes_removed"] == [{"radio": "A", "mode": "g"}]
    assert answer["stated_distance_cm"] == {"old": 20, "new": None}
    assert [(s["old"], s["new"]) for s in answer["sums"]] == [approx((0.039789, 1.21356), rel=1e-4)]


@pytest.mark.parametrize(
    ("old", "new", "increased"),
    [
        (one(), one(power="19 dBm"), False),
        (one(), one("ised"), None),
        (one(at="minimum", power="39.9 dBm"), one(at="minimum", power="40 dBm"), True),
        (one(at="minimum", power="40 dBm"), one(at="minimum", power="39.5 dBm"), False),
        (
            one("fcc-sar-exclusion", "5 mm", power="2 mW"),
            one("fcc-sar-exclusion", "5 mm", power="2.2 mW"),
            True,
        ),
    ],
)
def test_whether_exposure_went_up(judge, old, new, increased):
    assert compare(judge(old).to_dict(), judge(new).to_dict()).exposure_increased is increased


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"gain": ["2 dBi", "3 dBi"]}, ("antennas", "0 dBi", "2 dBi + 3 dBi")),
        ({"duty_cycle": "1/8"}, ("duty cycle", "100%", "12.5%")),
        ({"band": "2412-2472 MHz"}, ("band", "2412–2462 MHz", "2412–2472 MHz")),
        ({"cable_loss": "1 dB"}, ("cable loss", "0 dB", "1 dB")),
        ({"measured": "19 dBm"}, ("measured power", "not given", "19 dBm")),
    ],
)
def test_changes_in_words(judge, keys, said):
    [change] = compare(
        judge(one(name="m")).to_dict(), judge(one(name="m", **keys)).to_dict()
    ).inputs
    assert (labels.name(change), *labels.sides(change)) == said


@pytest.mark.parametrize(
    ("edit", "says"),
    [
        (lambda text: text[:-9], "not valid JSON"),
        (lambda text: text + "\n" + text, "several results"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "upgrade mpe-report"),
        (lambda text: text.replace('"limit"', '"x"'), "assessments.0.rows.0.limit"),
    ],
)
def test_a_damaged_saved_result(run, write, edit, says):
    saved = write(edit(json.dumps(sample("starter").to_dict())), "old.json")
    done = run("diff", saved, SAMPLES / "starter.yaml")
    assert done.status == 2
    assert says in done.err


def test_a_result_redirected_by_powershell(run, write):
    saved = write(run("check", "--json", SAMPLES / "starter.yaml").out.encode("utf-16"), "old.json")
    assert run("diff", saved, SAMPLES / "starter.yaml").status == 0


@pytest.mark.parametrize("engine", ["weasyprint", pytest.param("browser", marks=needs_browser)])
def test_verify_reads_the_metadata_or_else_the_footer(run, write, engine):
    run("render", write(one()), "--pdf-engine", engine)
    merged = pypdf.PdfWriter()
    merged.append("device.pdf")
    merged.write("merged.pdf")
    assert [run("verify", pdf, "device.yaml").status for pdf in ("device.pdf", "merged.pdf")] == [
        0,
        0,
    ]
    write(one(power="20.01 dBm"))
    assert [run("verify", pdf, "device.yaml").status for pdf in ("device.pdf", "merged.pdf")] == [
        1,
        1,
    ]


def test_verify_refuses_what_we_did_not_make(run, write):
    blank = pypdf.PdfWriter()
    blank.add_blank_page(99, 99)
    blank.write("blank.pdf")
    assert "no fingerprint" in run("verify", "blank.pdf", write(one())).err
    assert run("verify", "device.yaml", "blank.pdf").status == 2


def test_a_radio_that_a_revision_adds_is_not_passed_over(write, run):
    def revise(**sheets):
        tables = {name: documents.parse(text) for name, text in sheets.items()}
        write(documents.as_xlsx(**tables), "tune-up.xlsx")

    wlan = "Band (MHz) | Max. power (dBm)\n2412-2462 | 20"
    revise(WLAN=wlan)
    write(device({"Wi-Fi": {"gain": "0 dBi", "modes": {"file": "tune-up.xlsx", "sheet": "WLAN"}}}))
    run("render", "device.yaml", "-f", "pdf", "-f", "json")
    revise(WLAN=wlan, LoRa="Band (MHz) | Max. power (dBm)\n902-928 | 36")

    ran = run("diff", "device.json", "device.yaml")
    assert ran.status == 1 and "cannot be compared" in ran.out
    assert "Not read for device.yaml: the sheet `LoRa`" in ran.out
    (answer,) = run("diff", "device.json", "device.yaml", "--json").json
    assert (answer["changed"], len(answer["unread"])) == (True, 1)
    assert "Not read: the sheet `LoRa`" in run("verify", "device.pdf", "device.yaml").out
    same = run("diff", "device.yaml", "device.yaml")
    assert same.status == 0 and "No change." not in same.out and "Not read" in same.out
    assert "`render -f json`" in run("diff", "device.pdf", "device.yaml").err

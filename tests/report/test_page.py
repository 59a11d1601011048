"""What a reviewer looks for on the page: its length, its breaks, and its wording."""

import io
import re

import pdfplumber
import pytest
from lxml import html

from helpers import (
    SAMPLE_NAMES,
    WIFI,
    device,
    needs_browser,
    one,
    page_html,
    page_text,
    pages,
    rows,
    sample,
    sample_pdf,
    spaced,
)
from mpe_report.report import outputs

ENGINES = ["weasyprint", pytest.param("browser", marks=needs_browser)]
MOST_PAGES = dict.fromkeys(["starter", "wifi-camera", "video-sender", "key-fob"], 2)
MOST_PAGES |= {"marine-vhf": 4, "wearable": 4, "gateway": 7}


def pdf(results, engine):
    return outputs.FORMATS["pdf"](results, outputs.Options(pdf_engine=engine)).content


def cells(results):
    """Of each table, row by row."""
    tables = html.fromstring(page_html(results)).iter("table")
    return [[[spaced(c.text_content()) for c in row] for row in t.iter("tr")] for t in tables]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("name", "most"), MOST_PAGES.items())
def test_it_is_no_longer_than_a_labs(name, most, engine):
    content = sample_pdf(name) if engine == "weasyprint" else pdf(sample(name), engine)
    assert len(pages(content)) <= most


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_no_page_ends_a_quarter_empty(name):
    with pdfplumber.open(io.BytesIO(sample_pdf(name))) as document:
        for page in document.pages[name == "vehicle-radio" : -1]:  # after its cover
            foot = max(char["bottom"] for char in page.chars if char["bottom"] < page.height - 62)
            assert foot > 57 + 0.75 * (page.height - 57 - 62)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("lines", [1, 5, 7, 9, 11])
def test_a_broken_table_has_three_rows_and_its_caption_on_each_page(judge, engine, lines):
    modes = [{"name": f"Mode {n}"} for n in range(8)]
    lab = {"name": "Lab", "address": ["Road"] * lines}
    content = device({"Wi-Fi": WIFI | {"modes": modes}, "B": WIFI}, report={"lab": lab})
    for text in pages(pdf(judge(content), engine)):
        count = text.count("2412–2462")
        assert count == 0 or (count >= 3 and "Table 2. Power density" in text)


def test_the_header_has_the_identifiers_of_the_markets_on_its_page(judge):
    modes = [{"name": f"Mode {n}"} for n in range(90)]
    identity = {"name": "Unit", "fcc_id": "XXX-1", "ic_id": "00000-1"}
    content = device({"A": WIFI | {"modes": modes}}, ["fcc", "ised"], device=identity)
    texts = pages(pdf(judge(content), "weasyprint"))
    headers = {
        ("United States" in t, "Canada" in t): ("XXX-1" in t, "00000-1" in t) for t in texts[1:-1]
    }
    assert headers == {case: case for case in [(True, False), (True, True), (False, True)]}
    assert "XXX-1" not in pages(pdf(judge(one("ised") | {"device": identity}), "weasyprint"))[1]


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_no_sample_has_an_empty_cell_or_a_word_that_labs_do_not_use(name):
    text = page_text(sample(name))
    assert re.findall(r"\+0\.00|[Jj]udged|Governs|Not shown|avour|metre|olour", text) == []
    for table in (t for t in cells(sample(name)) if any("Result" in row for row in t)):
        assert [row for row in table if "" in row or "–" in row] == []
    assert len(re.findall("no simultaneous|no two of its", text)) <= 1


def test_only_what_is_used_is_printed(judge):
    text = page_text(sample("wearable"))
    assert "SAR-based" in text and "MPE-based" not in text and "5800" not in text
    text = page_text(judge(one("fcc-exemption", "1 m")))
    assert "Thresholds of the MPE-based route" in text and "SAR-based threshold" not in text


def test_the_directional_gain_has_one_formula_and_a_table(judge):
    modes = [{"name": f"M{n}", "gain": [f"{n} dBi", "5 dBi"]} for n in (2, 3, 4)]
    modes += [{"name": "Uneven", "gain": ["8 dBi", "0 dBi"], "power": ["100 mW", "10 mW"]}]
    text = page_text(judge(device({"R": WIFI | {"modes": modes}})))
    assert text.count("10 log") == 1
    # (√631 + √10)² = 800 mW from 110 mW, which is 8.62 dB.
    assert "M2 2 2.00, 5.00 Correlated 6.64" in text and "Correlated 7.90 8.62" in text


def test_a_mode_of_another_kind_has_its_own_table(judge):
    nfc = {"band": "NFC", "field_strength": "60 dBuV/m @ 3 m"}
    results = judge(
        device({"Wi-Fi": WIFI | {"tolerance": "1 dB"}, "Tag": nfc}, simultaneous="none")
    )
    tables = [t for t in cells(results) if t[0][0] == "Radio" and len(t[0]) > 3]
    assert [[row[0] for row in table[1:]] for table in tables] == [["Wi-Fi"], ["Tag"]] * 2
    assert not [row for table in tables for row in table if "–" in row[2:]]


def test_the_worked_example_comes_after_its_figures():
    text = page_text(sample("key-fob"))
    assert text.index("0.5213 mW") < text.index("2.613") < text.index("3 mW5 mm")


def test_the_eu_has_e_and_its_limit_on_every_row(judge):
    modes = [{"band": "2412 MHz"}, {"band": "900 MHz"}]
    text = page_text(judge(device({"R": WIFI | {"modes": modes}}, "eu")))
    # √(30 × 0.1 W) / 0.2 m, against 61 and 1.375 × √900.
    assert "8.66 61.00" in text and "8.66 41.25" in text


def test_the_bars_are_named():
    [chart] = re.findall(r"(?s)<svg.*?</svg>", page_html(sample("gateway")))
    assert {"Wi-Fi 5 GHz", "Bluetooth", "Cellular", "Sum"} < set(
        re.findall(r">([^<]+)</text>", chart)
    )


def test_the_worst_of_each_band(judge):
    bands = ["LTE B2", "LTE B12", "2412 MHz", "2437 MHz", "5180 MHz"]
    modes = [{"name": f"M{n}", "band": bands[n % 5], "power": f"{n + 1} mW"} for n in range(60)]
    content = device({"R": {"gain": "0 dBi", "modes": modes}}, report={"rows": "worst-per-band"})
    results = judge(content)
    assert set(re.findall(r"M\d+", page_text(results))) == {"M55", "M56", "M58", "M59"}
    assert "All 60 modes were evaluated" in page_text(results) and len(rows(results)) == 60
    modes[0]["power"], modes[5]["power"] = "6 W", "7 W"
    assert {"M0", "M5"} < set(re.findall(r"M\d+", page_text(judge(content))))


TABLE = "Band,Channel,RB,Power (dBm)\nLTE B2,18607,1,{}\nLTE B2,18607,50,{}"


def test_rows_of_one_name_say_which_they_are_in_the_changes_too(judge, write):
    content = one(band=None, power=None, modes="t.csv")
    write(TABLE.format(23, 22), "t.csv")
    old = judge(content).to_dict()
    write(TABLE.format(22, 21), "t.csv")
    text = page_text(judge(content), previous=old)
    assert "CH18607, RB 1 maximum power 23 dBm 22 dBm" in text
    assert "CH18607, RB 50 maximum power 22 dBm 21 dBm" in text
    assert "LTE B2, CH18607, RB 50 1850–1910" in text and "LTE B2 LTE B2" not in text


@pytest.mark.parametrize(
    ("at", "power_dbm", "said"),
    [
        ("20 cm", 20, "The requirements are still met."),  # 0.02 mW/cm²
        ("20 cm", 40, "A limit is still exceeded."),  # 1.99 mW/cm²
        ("5 cm", 20, "Further evaluation is still required."),  # where SAR applies
    ],
)
def test_a_revision_names_the_verdict_that_stays(judge, at, power_dbm, said):
    old = judge(one(at=at, power=f"{power_dbm} dBm")).to_dict()
    text = page_text(judge(one(at=at, power=f"{power_dbm + 1} dBm")), previous=old)
    assert f"{said} The highest exposure has increased." in text


def test_so_do_typed_modes_of_one_name(judge):
    def with_powers(*powers):
        bands = ("2412 MHz", "2437 MHz")
        modes = [{"name": "b", "band": f, "power": p} for f, p in zip(bands, powers, strict=True)]
        return judge(device({"R": WIFI | {"modes": modes}}))

    text = page_text(
        with_powers("1 dBm", "3 dBm"), previous=with_powers("1 dBm", "2 dBm").to_dict()
    )
    assert "R, b, 2437 MHz maximum power 2 dBm 3 dBm" in text and "R, b at 2437 MHz" in text


@pytest.mark.parametrize(
    ("keys", "present", "absent"),
    [
        ({"band": "NB-IoT B71"}, "LTE B71, NB-IoT", None),
        ({"band": "Cat-M1 Band 12", "name": "QPSK"}, "LTE B12, QPSK, Cat-M1", None),
        ({"gain": "9 dBic"}, "declared in dBic", None),
        ({}, "no tolerance is added", "plus the tune-up tolerance"),
        ({"duty_cycle": "10%", "duty_included": True}, "Time-average max.", "Tune-up max."),
        ({"rules": "ised"}, "distance remains 20 cm", "obile"),
        ({"rules": "eu"}, "minimum distance is 2.9 cm", "obile"),
        ({"at": "5 mm", "sar": "1 W/kg"}, "The SAR declared for", "As declared, it needs"),
        ({"rules": "fcc-exemption", "at": "5 mm", "sar": "1 W/kg"}, "SAR declared", "it needs"),
    ],
)
def test_a_sentence_is_true_for_its_device(judge, keys, present, absent):
    text = page_text(judge(one(**keys)))
    assert present in text and str(absent) not in text


@pytest.mark.parametrize("layout", ["table", "per-radio", "per-mode", "worst-case"])
def test_a_mode_with_a_measured_sar_is_not_called_exempt_or_calculated(judge, layout):
    radios = {"Wi-Fi": WIFI | {"sar": "0.8 W/kg"}, "BLE": WIFI | {"power": "2 mW"}}
    text = page_text(judge(device(radios, "fcc-exemption", "10 mm", report={"layout": layout})))
    assert "Evaluation at 10 mm: Wi-Fi" in text and "the declared SAR of Wi-Fi" in text
    assert "must be filed" in text and "meets the exemption" not in text


def test_a_category_is_a_label_and_keeps_the_fingerprint(judge):
    assert judge(one(band="NB-IoT B71")).fingerprint == judge(one(band="LTE B71")).fingerprint
    labels = [row["label"] for row in rows(judge(one(band=["NB-IoT B1/3", "LTE B5"])))]
    assert labels == ["NB-IoT", "NB-IoT", None]


def test_a_table_says_frame_average_and_dbic(judge, tabled):
    text = page_text(judge(tabled("Band|Frame-average Power (dBm)|Gain (dBic)\nGSM850|24|3")))
    assert "Frame-average max." in text and "Tune-up max." not in text and "in dBic" in text


def test_only_rows_with_a_tolerance_are_said_to_have_one():
    text = page_text(sample("starter"))
    assert "Where a tolerance is shown" in text and "6.00 +" not in text


def test_page_one_gives_the_distance_that_every_mode_needs(judge):
    content = device({"A": WIFI, "B": WIFI | {"distance": "1.05 m"}})
    assert "Separation 1.05 m (some modes are evaluated at 20 cm)" in page_text(judge(content))


def test_the_terminal_does_not_advise_a_sar_test_that_was_made(run, write):
    assert "measure SAR" in run("check", write(one("fcc-exemption", "5 mm"))).out
    assert "measure SAR" not in run("check", write(one("fcc-exemption", "5 mm", sar="1 W/kg"))).out


def test_a_line_that_just_fits_is_not_broken_after_its_first_word(judge):
    change = {"class": "II", "original_grant": "2025-03-14", "reason": "Adds a Yagi antenna."}
    content = pdf(judge(one() | {"report": {"permissive_change": change}}), "weasyprint")
    with pdfplumber.open(io.BytesIO(content)) as document:
        assert "This evaluation is for a Class II" in document.pages[0].extract_text()

import contextlib
import re

import pytest
import yaml

import documents
from helpers import codes, device, eirps_dbm
from mpe_report import InputError

TWO = """
    Product | Camera
    Model | C-1

    Indoor
    Band | Max. power (dBm)
    U-NII-1 | 20
    U-NII-2A | 21

    Outdoor
    Band | Max. power (dBm)
    U-NII-3 | 22
    """


@pytest.mark.parametrize(
    ("form", "keys", "expected"),
    [
        ("docx", {"table": 3, "skip": 2}, [22]),
        ("docx", {"table": [2, "outdoor"]}, [20, 21, 22]),
        ("pdf", {"skip": "Indoor"}, [22]),
        ("docx", {"skip": "table 2 row 3"}, [20, 22]),
        ("xlsx", {"table": 1, "skip": "table 2"}, [20, 21]),
        ("xlsx", {"range": "A5:B6", "skip": "rows 7-11"}, [20]),
        ("csv", {"skip": ["A7:B7", "row 11"]}, [20]),
        ("xlsx", {"skip": "Power!row 6"}, [21, 22]),
    ],
)
def test_choosing_what_is_read(judge, tabled, form, keys, expected):
    results = judge(tabled(TWO, form, keys))
    assert (eirps_dbm(results), codes(results)) == (expected, [])


def test_rows_outside_the_range_are_named(judge, tabled):
    messages = [w.message for w in judge(tabled(TWO, beside={"range": "A5:B6"})).warnings]
    assert [re.search("`skip: (.*?)`", message)[1] for message in messages] == ["row 7", "table 2"]


def test_pages(judge, write):
    table = [["Band", "EIRP (dBm)"], *(["U-NII-1", str(n)] for n in range(20))]
    write(documents.as_pdf([table], height_mm=100), "t.pdf")
    parts = [judge(device({"R": {"modes": {"file": "t.pdf", "pages": p}}})) for p in (1, "2-9")]
    assert eirps_dbm(parts[0]) + eirps_dbm(parts[1]) == list(range(20))
    assert [codes(part) for part in parts] == [["unread-table"]] * 2


def test_each_radio_takes_its_technology(judge, write):
    write("Mode,EIRP (dBm)\n802.11b,20\nBLE,5\n802.11a,21", "t.csv")
    names = "Wi-Fi 5 GHz", "WLAN 2.4G", "Bluetooth"
    radios = {name: {"modes": {"file": "t.csv", "technology": name}} for name in names}
    results = judge(device(radios, simultaneous="all"))
    assert (eirps_dbm(results), codes(results)) == ([21, 20, 5], [])


@pytest.mark.parametrize(
    ("text", "columns", "expected"),
    [
        ("Plage | Niveau\n2412 | 20", {"Plage": "band MHz", "niveau": "power dBm"}, [20]),
        ("2412 | 100\n2437 | 10", {"A": "frequency MHz", "B": "eirp mW"}, [20, 10]),
        ("Band | P (dBm) | Écart\nBLE | 20 | 2", {"C": "tolerance dB"}, [22]),
        ("Band | Power (dBm) | Duty cycle (%)\nBLE | 20 | 50", {"Duty cycle": "ignore"}, [20]),
        ("Band | Gauche | Droite\nBLE | 20 | 21", {"B": "power dBm", "C": "power dBm"}, [20, 21]),
        (
            "Band | Gauche | Droite\nBLE | 20 | 20",
            {"B": "power dBm chain 1", "C": "power dBm chain 2"},
            [26.02],
        ),
        ("Band | BLE | U-NII-1\nNiveau | 3 | 4", {"Niveau": "max power dBm"}, [3, 4]),
    ],
)
@pytest.mark.parametrize("form", ["xlsx", "csv", "docx"])
def test_columns_settle_a_table(judge, tabled, text, columns, expected, form):
    results = judge(tabled(text, form, {"columns": columns}))
    assert (eirps_dbm(results), [c for c in codes(results) if c != "one-radio"]) == (expected, [])


@pytest.mark.parametrize(
    "text",
    [
        "Band | Power (dBm) | Total gain (dBi)\nBLE | 20 | 3",
        "Band | Left power (dBm) | Right power (dBm)\nBLE | 20 | 20",
        "Band | Radiated power (dBm)\nBLE | 20",
        "Band | Tolerance (dBm)\nBLE | 20",
        "Band | Measured (dBm)\nBLE | 20",
        "Band | Power\nBLE | 20",
        "Band | Max. power (dBm)\nBLE | 20\nBLE | TBD",
        "Band | Max. power (dBm)\nBLE | 20\nBLE | N/A",
        "Band | Max. power (dBm)\nBLE | 20\nMars | 20",
        "Band | Max. power (dBm) | Max. power (mW)\nBLE | 20 | 100\nBLE | 20 | 50",
        "Band | BLE | BLE\nMax. power (dBm) | 3 | ?",
        "Radio | Band | EIRP (dBm)\nA | BLE | 3\nB | BLE | 4",
        "Voie | Plage | Niveau\nA | 2412 | 20",
    ],
)
@pytest.mark.parametrize("form", ["xlsx", "docx"])
def test_each_error_shows_a_line_that_mends_it(judge, problems, tabled, text, form):
    content = tabled(text, form)
    lines = re.findall("`(modes: .*?)`", problems(content)[0].message)
    mended = 0
    for line in lines:
        content["radios"]["Radio"] |= yaml.safe_load(line)
        with contextlib.suppress(InputError):
            mended += bool(judge(content).device.modes)
    assert mended


def test_the_line_follows_a_question_without_a_full_stop(problems, tabled):
    content = tabled("Band | Antenna | Power (dBm)\nBLE | whipp | 3", gain=None)
    content["antennas"] = {"whip": {"gain": "0 dBi"}}
    assert "did you mean `whip`? If this is no mode" in problems(content)[0].message


@pytest.mark.parametrize(
    ("keys", "says"),
    [
        ({"table": 1}, "`1` is no table of powers: use `2` or `3`"),
        ({"sheet": "A"}, "only a workbook has sheets"),
        ({"pages": 1}, "only a PDF has fixed pages"),
        ({"pages": "4-3"}, "a run of them like `3-4`"),
        ({"range": "A2-D9"}, "write it like `A2:D30`"),
        ({"skip": "Annex"}, "names nothing in the file"),
        ({"skip": ["2", "3"]}, "no mode is left"),
        ({"columns": {"Bnad": "band"}}, "did you mean `Band`?"),
        ({"columns": {"B": "powr dBm"}}, "did you mean `power`?"),
        ({"columns": ["band"]}, "give each header or letter"),
        ({"technology": "LTE"}, "no row is of the technology `LTE`"),
    ],
)
def test_a_key_that_fits_nothing_is_refused_where_it_stands(problems, tabled, keys, says):
    [problem] = problems(tabled(TWO, "docx", keys))
    assert says in problem.message
    assert problem.file.endswith("device.yaml")

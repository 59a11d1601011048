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
    assert "did you mean `whip`? If this row is not a mode" in problems(content)[0].message


@pytest.mark.parametrize(
    ("keys", "says"),
    [
        ({"table": 1}, "`1` is not a table of powers: use `2` or `3`"),
        ({"sheet": "A"}, "only a workbook has sheets"),
        ({"pages": 1}, "only a PDF has fixed pages"),
        ({"pages": "4-3"}, "a range like `3-4`"),
        ({"range": "A2-D9"}, "write it like `A2:D30`"),
        ({"skip": "Annex"}, "names nothing in the file"),
        ({"skip": ["2", "3"]}, "no mode is left"),
        ({"columns": {"Bnad": "band"}}, "did you mean `Band`?"),
        ({"columns": {"B": "powr dBm"}}, "did you mean `power`?"),
        ({"columns": ["band"]}, "give each header or letter"),
        ({"technology": "LTE"}, "no row has the technology `LTE`"),
    ],
)
def test_a_key_that_fits_nothing_is_refused_where_it_stands(problems, tabled, keys, says):
    [problem] = problems(tabled(TWO, "docx", keys))
    assert says in problem.message
    assert problem.file.endswith("device.yaml")


def with_band(text):
    return "Band | " + text.replace("\n", "\nBLE | ")


# A table and its `columns`; the EIRP in dBm if the document is right, and if `columns` is.
MISMATCHES = [
    ("Power (dBm) | Gain (dBd)\n20 | 3", {"Gain": "gain dBi"}, 25.15, 23),
    ("Power (dBm) | Gain (dBd)\n20 | 3", {"C": "gain dBi"}, 25.15, 23),
    ("Power (dBm) | Gain (dBd)\n20 | 3", {"Gain": "gain dBi", "C": "gain"}, 25.15, 23),
    ("Power (dBm) | Total gain (dBd)\n20 | 3", {"C": "gain dBi"}, 25.15, 23),
    ("Power (dBm)\n20", {"Power": "power mW"}, 20, 13.01),
    ("Niveau W\n2", {"B": "max power dBm"}, 33.01, 2),
    ("ERP (dBm)\n20", {"B": "eirp dBm"}, 22.15, 20),
    ("Power (W ERP)\n1", {"B": "erp dBm"}, 32.15, 3.15),
    ("Power (dBm) | Gain dBd peak\n20 | 3", {"C": "gain dBi"}, 25.15, 23),
    ("ERP (W)\n1", {"B": "eirp dBm"}, 32.15, 1),
    ("Measured ERP (dBm)\n20", {"B": "eirp dBm"}, 22.15, 20),
    ("EIRP (dBm) | Gain (dBi)\n20 | 3", {"B": "power dBm"}, 20, 23),
    ("Conducted power (dBm) | Gain (dBi)\n20 | 3", {"B": "eirp dBm"}, 23, 20),
    ("Target power (dBm) | Tolerance (dB)\n20 | 2", {"B": "max power dBm"}, 22, 20),
    ("Power (dBm) | Tolerance (dB)\n20 | 2", {"C": "cable_loss dB"}, 22, 18),
    ("Power (dBm) | Tolerance (dB)\n20 | 2", {"C": "tolerance %"}, 22, 20.09),
    ("EIRP (dBm/100 kHz) | Bandwidth (MHz)\n10 | 1", {"B": "eirp dBm/MHz"}, 20, 10),
    # EIRP = E + 20 log d - 104.77
    ("Field strength (dBuV/m @ 10 m)\n100", {"B": "field_strength dBuV/m @ 3 m"}, 15.23, 4.77),
]


@pytest.mark.parametrize(("text", "columns", "by_document", "by_columns"), MISMATCHES)
def test_columns_that_contradict_a_header_cannot_pass_until_one_is_chosen(
    judge, tabled, text, columns, by_document, by_columns
):
    results = judge(tabled(with_band(text), beside={"columns": columns}))
    [ruling] = results.doubts
    assert (results.verdict, ruling.doubt.code) == ("evaluation-required", "column-mismatch")
    for reading, eirp_dbm in zip(ruling.doubt.readings, (by_document, by_columns), strict=True):
        answer = {"columns": columns | yaml.safe_load(reading.value)}
        answered = judge(tabled(with_band(text), beside=answer))
        assert (answered.verdict, answered.doubts) == ("pass", ())
        assert eirps_dbm(answered) == [eirp_dbm]


@pytest.mark.parametrize(
    ("text", "columns", "says"),
    [
        ("Band | EIRP (dBm) | Distance (mm)\nBLE | 3 | 300", {"Distance": "distance cm"}, "`mm`"),
        ("Frequency (GHz) | EIRP (dBm)\n24 | 3", {"Frequency": "frequency MHz"}, "`GHz`"),
        ("Band | EIRP (dBm) | Voie (MHz)\nBLE | 3 | 20", {"C": "duty_cycle %"}, "`MHz`"),
        ("Power (W)\nBand | Gauche\nBLE | 2", {"Gauche": "power dBm"}, "`W`"),
        ("Band | BLE | BLE\nEIRP (W) | 1 | 2", {"2": "eirp dBm"}, "`W`"),
        # The answer was for another revision.
        ("Band | EIRP (W)\nBLE | 2", {"B": "eirp dBm not mW"}, "`W`"),
    ],
)
def test_the_doubt_quotes_what_the_document_says(judge, tabled, text, columns, says):
    [ruling] = judge(tabled(text, beside={"columns": columns})).doubts
    assert ruling.is_open
    assert f"the document says {says}" in ruling.message


@pytest.mark.parametrize(
    ("text", "columns", "eirp_dbm"),
    [
        ("Power (dBm) | Gain (dBd)\n20 | 3", {"Gain (dBd)": "gain dBi"}, 23),
        ("ERP (dBm)\n20", {"ERP": "eirp dBm"}, 20),
        ("Power (dBm) | Gain (dB)\n20 | 3", {"C": "gain dBd"}, 25.15),
        ("Power (dBm) | Gain\n20 | 3 dBd", {"C": "gain dBi"}, 25.15),
        ("Power (dBm) | Tolerance (dBm)\n20 | 2", {"C": "tolerance dB"}, 22),
        ("Power (Watts)\n1", {"B": "eirp W"}, 30),
        ("Measured (dBm)\n20", {"B": "max power dBm"}, 20),
        ("Voie 2440 MHz\n20", {"B": "power dBm"}, 20),
        ("Voie M\n20", {"B": "power dBm"}, 20),
    ],
)
def test_columns_that_add_to_a_header_or_quote_it_raise_no_doubt(
    judge, tabled, text, columns, eirp_dbm
):
    results = judge(tabled(with_band(text), beside={"columns": columns}))
    assert (eirps_dbm(results), results.doubts) == ([eirp_dbm], ())


@pytest.mark.parametrize(
    ("text", "eirp_dbm"),
    [
        ("Power (dBm) | Total gain (dBd)\n20 | 3", 25.15),
        ("Radiated power (W)\n2", 33.01),
        ("Measured (W)\n2", 33.01),
        ("Radiated power (dBm/MHz) | Bandwidth (MHz)\n10 | 10", 20),
    ],
)
def test_the_line_that_an_error_shows_keeps_the_headers_unit(
    judge, problems, tabled, text, eirp_dbm
):
    content = tabled(with_band(text))
    line = re.search("`(modes: .*?)`", problems(content)[0].message)[1]
    content["radios"]["Radio"] |= yaml.safe_load(line)
    results = judge(content)
    assert (eirps_dbm(results), results.doubts) == ([eirp_dbm], ())


@pytest.mark.parametrize(
    ("meaning", "cell"),
    [("eirp dBm", "20 (conducted)"), ("power dBm", "20 dBm (Radiated)"), ("eirp dBm", "20 (ERP)")],
)
def test_a_cell_that_names_another_kind_of_power_is_refused(problems, tabled, meaning, cell):
    text = with_band(f"Niveau\n10\n{cell}")
    [problem] = problems(tabled(text, beside={"columns": {"B": meaning}}))
    assert "row 3, column B" in problem.message


def test_a_frame_average_that_columns_names_gets_no_second_credit(judge, tabled):
    text = with_band("Frame average power (dBm) | Duty cycle (%)\n20 | 10")
    [mode] = judge(tabled(text, beside={"columns": {"B": "power dBm"}})).device.modes
    assert (mode.maximum_mw, mode.duty_cycle) == ((100,), 1)


@pytest.mark.parametrize(("beside", "expected"), [({}, [20, 17]), ({"table": 1, "skip": 2}, [20])])
def test_an_entry_names_a_longer_header_only_if_none_is_exactly_its_own(
    judge, tabled, beside, expected
):
    text = "Band | Max. power (mW)\nU-NII-3 | 100\n\nBand | Max. power\nU-NII-1 | 17"
    columns = {"Max. power": "max power" if beside else "max power dBm"}
    results = judge(tabled(text, "docx", beside | {"columns": columns}))
    assert (eirps_dbm(results), codes(results)) == (expected, [])


@pytest.mark.parametrize("header", ["Gain (dBi)", "EIRP, dBm", "Tolerance (dB)", "Duty cycle (%)"])
@pytest.mark.parametrize("entry", ["ignore", "ignore Cable loss (dB)", "label", "channel", "name"])
def test_a_letter_does_not_hide_a_column_that_matters(judge, tabled, header, entry):
    text = with_band(f"Power (dBm) | {header}\n20 | 3")
    [warning] = judge(tabled(text, beside={"columns": {"C": entry}})).warnings
    assert (warning.code, f"`{header}`" in warning.message) == ("ignored-column", True)
    advised = yaml.safe_load(re.search("`(columns: .*?)`", warning.message)[1])
    for beside in (advised, {"columns": {header: "ignore"}}):
        results = judge(tabled(text, beside=beside))
        assert (eirps_dbm(results), codes(results)) == ([20], [])


def test_check_shows_what_a_letter_and_a_row_number_leave_out(run, write, tabled):
    text = "Band | Power (dBm) | Code\nBLE | 3 | x\nU-NII-1 | 27 | y"
    write(tabled(text, beside={"columns": {"C": "ignore"}, "skip": "row 3"}))
    ran = run("check", "device.yaml")
    assert re.search(r"C +Code +ignored", ran.out)
    assert "named by `skip`: `U-NII-1 | 27 | y`" in ran.out
    assert (ran.status, ran.err) == (0, "")


def test_a_letter_does_not_make_a_note_of_a_gain(judge, tabled):
    text = with_band("Power (dBm) | Gain (dBi)\n20 | 3")
    assert "ignored-column" in codes(judge(tabled(text, beside={"columns": {"C": "note"}})))

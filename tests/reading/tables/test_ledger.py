"""Nothing in a document is dropped in silence. The limit at 20 cm is 37.01 dBm."""

import io
import json
import os
import pickle
import re
import subprocess
import sys

import openpyxl
import pytest
import yaml

import documents
import mpe_report
from helpers import codes, device, eirps_dbm, page_text, sums

TARGET = "Mode | Band | Target power (dBm)\n802.11b | 2412-2462 MHz | 36\n\n"
MAXIMUM = "Mode | Band | Max. power (dBm)\n802.11b | 2412-2462 MHz | 36\n\n"


@pytest.mark.parametrize(
    ("text", "eirp_dbm"),
    [
        (TARGET + "Tolerance: ±2 dB", 38),
        ("Tune-up tolerance is +2/-1 dB.\n" + TARGET, 38),
        (TARGET + "Note: power accuracy 2 dB", 38),
        (TARGET + "Tolerance (dB) | 2", 38),
        (TARGET + "注：公差±2dB", 38),
        (TARGET + "Tolerance: ±1 dB at 2.4 GHz, ±3 dB at 5 GHz", 37),
        (TARGET.replace("Target p", "P") + "Tolerance: ±2 dB, including temperature", 38),
        (MAXIMUM + "Note: a tolerance of 2 dB is not included.", 38),
        (MAXIMUM + "Note: the tolerance of ±2 dB is included.", 36),
        (MAXIMUM + "Note: the power is the total of both chains.", 36),
        (MAXIMUM + "Rated output power: 35 dBm", 36),
        (MAXIMUM + "Frequency tolerance is listed apart", None),
    ],
)
def test_what_a_note_says_plainly_is_read(judge, tabled, text, eirp_dbm):
    results = judge(tabled(text))
    expected = ([eirp_dbm], []) if eirp_dbm else ([36], ["table-note"])
    assert (eirps_dbm(results), codes(results)) == expected


@pytest.mark.parametrize(
    ("text", "eirp_dbm"),
    [
        (MAXIMUM + "* In boost mode the power is raised to 38 dBm.", 38),
        (MAXIMUM + "Note: add 3 dB for the export version.", 39),
        (MAXIMUM + "Note: the EIRP reaches 10 W.", 40),
        (MAXIMUM + "Note: the optional antenna has 4 dBi.", 40),
        (MAXIMUM + "Antenna | Gain (dBi)\nDipole | 0\nPanel | 4", 40),
        ("Band | Max. power (dBm) | Turbo (dBm)\nU-NII-1 | 36 | 38", 38),
        ("Band | Max. power (dBm) | Offset (dB)\nU-NII-1 | 36 | 2", 38),
        ("Band | Max. power (dBm) | Remarks\nU-NII-1 | 36 | 38 dBm with the booster", 38),
        # The note's target takes the row's tolerance.
        (
            "Band | Target (dBm) | Tol. (dB)\nU-NII-1 | 35* | 1\n\n* PoE: the target is 37 dBm.",
            38,
        ),
    ],
)
@pytest.mark.parametrize("form", ["xlsx", "docx"])
def test_a_higher_figure_anywhere_is_a_doubt(judge, tabled, text, eirp_dbm, form):
    results = judge(tabled(text, form))
    assert (results.verdict, eirps_dbm(results)) == ("fail", [eirp_dbm])
    assert [ruling.doubt.code for ruling in results.deciding] == ["unread-figure"]
    settled = judge(tabled(text, form, unread_figures="ignore"))
    assert (settled.verdict, settled.doubts, eirps_dbm(settled)) == ("pass", (), [36])
    assert eirps_dbm(judge(tabled(text, form, unread_figures="apply"))) == [eirp_dbm]


@pytest.mark.parametrize(
    "note",
    [
        "Note: the duty cycle is 50%.",
        "Note: values are averaged.",
        "Connect the RF port to the meter.",
        "Note: the FCC limit is 40 dBm.",
        "Supply: PoE, 13 W",
        "Both antennas transmit simultaneously.",
        "Note: the power is reduced by 3 dB on battery.",
    ],
)
@pytest.mark.parametrize("form", ["xlsx", "docx", "pdf"])
def test_other_text_that_may_matter_is_named(judge, tabled, note, form):
    results = judge(tabled(MAXIMUM + note, form))
    assert (codes(results), eirps_dbm(results)) == (["table-note"], [36])
    assert note in results.warnings[0].message
    answer = yaml.safe_load(re.search("write `(.*?)`", results.warnings[0].message)[1])
    assert codes(judge(tabled(MAXIMUM + note, form, answer))) == []


@pytest.mark.parametrize(
    ("text", "keys", "code"),
    [
        (MAXIMUM + "Tolerance: ±2 dB", {}, "tolerance-not-added"),
        (MAXIMUM.replace("power", "tune-up"), {"tolerance": "2 dB"}, "tolerance-not-added"),
        (TARGET.replace("36", "36±1"), {"tolerance": "2 dB"}, "tolerance-dropped"),
        (TARGET.replace("36", "36±1") + "Tolerance: ±2 dB", {}, "tolerance-dropped"),
        ("Band | Target (dBm) | Tol. (dB)\nU-NII-1 | 9 | 2\nU-NII-3 | 36 |", {}, "no-tolerance"),
    ],
)
def test_no_tolerance_vanishes(judge, tabled, text, keys, code):
    results = judge(tabled(text, **keys))
    assert (codes(results), eirps_dbm(results)[-1]) == ([code], 38)
    settled = judge(tabled(text, tolerance_included=True, **keys))
    assert (codes(settled), settled.verdict) == ([], "pass")


@pytest.mark.parametrize("rest", ["Chain 1 has a booster", "The duty cycle is 50%"])
def test_the_rest_of_a_note_that_is_read_in_part_is_named(judge, tabled, rest):
    text = f"{TARGET}Note: the tolerance is ±1 dB. {rest}"
    results = judge(tabled(text))
    assert (eirps_dbm(results), codes(results)) == ([37], ["table-note"])
    assert f"`{rest}`" in results.warnings[0].message
    settled = judge(tabled(text, unread_figures="ignore"))
    assert (eirps_dbm(settled), codes(settled)) == ([37], [])


def test_a_tolerance_between_two_tables_belongs_to_the_one_above(judge, tabled):
    text = TARGET + "Tolerance: ±1 dB\nU-NII-1\nMode | Target (dBm)\n11a | 20\n\nTolerance: ±2 dB"
    assert eirps_dbm(judge(tabled(text, "docx"))) == [37, 22]


def test_a_duty_cycle_up_to_1_may_be_a_fraction(judge, tabled):
    text = "Band | Max. power (dBm) | Duty cycle (%)\nU-NII-1 | 20 | 100\nU-NII-3 | 41 | 0.5"
    results = judge(tabled(text))
    assert (codes(results), eirps_dbm(results)) == (["duty-fraction"], [20, 37.99])
    assert eirps_dbm(judge(tabled(text, duty_basis="percent"))) == [20, 17.99]


def test_an_unread_sheet_stands_beside_the_verdict_until_it_is_skipped(judge, write, run):
    tables = {name: documents.parse(MAXIMUM) for name in ("WLAN", "TxBF")}
    write(documents.as_xlsx(**tables, Odd=[[["Voie", "Niveau (dBm)"], ["A", "30"]]]), "t.xlsx")

    def reading(**keys):
        modes = {"file": "t.xlsx", "sheet": "WLAN", **keys}
        return device({"Radio": {"gain": "0 dBi", "modes": modes}})

    results = judge(reading())
    assert (results.verdict, codes(results)) == ("pass", ["unread-table"] * 2)
    assert "“TxBF” of “t.xlsx” has powers that were not evaluated" in page_text(results)
    assert "Not read: the sheet `TxBF`" in run("check", "device.yaml").out
    assert codes(judge(reading(skip=["txbf", "Odd"]))) == []


def test_radios_that_share_a_document_leave_nothing_unread(judge, write):
    write(documents.as_docx(documents.parse(MAXIMUM + "Band | EIRP (dBm)\nBLE | 3")), "t.docx")
    radios = {f"R{n}": {"gain": "0 dBi", "modes": {"file": "t.docx", "table": n}} for n in (1, 2)}
    assert codes(judge(device(radios, simultaneous="none"))) == []
    del radios["R2"]
    assert "`skip: table 2`" in judge(device(radios)).warnings[0].message


def test_a_comment_and_a_sheet_of_notes_are_read(judge, write):
    book = openpyxl.load_workbook(io.BytesIO(documents.as_xlsx(documents.parse(TARGET))))
    book.active["C2"].comment = openpyxl.comments.Comment("Tolerance ±1 dB", "")
    book.create_sheet("Notes")["A1"] = "The booster adds 3 dB."
    book.save(write(b"", "t.xlsx"))
    results = judge(device({"Radio": {"gain": "0 dBi", "modes": "t.xlsx"}}))
    assert (codes(results), eirps_dbm(results)) == (["unread-figure"], [40])


def test_every_filled_cell_has_one_fate(judge, tabled, run):
    text = """
        Tune-up procedure
        Mode | Band | Channel | Max. power (dBm) | Colour | Remarks
        11b | 2412-2462 MHz | 6 | 20 | red | fine
        11a | U-NII-1 | 36 | Not supported | |

        Note: 50% duty.
        """
    fates = {}
    for entry in judge(tabled(text)).to_dict()["ledger"]:
        fates.setdefault(entry["fate"], []).extend(entry["cells"])
    assert {fate: sorted(cells) for fate, cells in fates.items()} == {
        "used": ["B3", "D3"],
        "label": ["A1", "A2", "A3", "B2", "C2", "C3", "D2", "E2", "F2"],
        "harmless": ["A4", "B4", "C4", "D4", "F3"],
        "doubt": ["A6", "E3"],
    }
    assert "not supported" in run("check", "device.yaml").out


def test_the_ledger_is_the_same_in_every_run(write, tabled):
    text = "Mode | Band | Power at antenna port (dBm)\n11n 2x2 | 2412-2462 MHz | 10"
    command = [sys.executable, "-m", "mpe_report", "check", "--json"]
    command.append(write(tabled(text, gain="2 dBi")))
    [output] = {
        subprocess.run(
            command, env=os.environ | {"PYTHONHASHSEED": seed}, capture_output=True
        ).stdout
        for seed in "123456"
    }
    assert {w["code"] for w in json.loads(output)["warnings"]} == {"per-chain", "gain-per-antenna"}


# 35 dBm is 0.6291 of the limit at 2412 MHz, and 31 dBm is 0.5375 of that at 699 MHz.
MIXED = "Mode | Frequency (MHz) | EIRP (dBm)\n{} | 2412-2462 | 35\n{} | 699-716 | 31"


@pytest.mark.parametrize("names", [("802.11b", "LTE"), ("High", "QPSK")])
def test_two_families_under_one_radio_are_a_doubt(judge, tabled, names):
    text = MIXED.format(*names)
    results = judge(tabled(text, gain=None))
    assert (results.verdict, codes(results)) == ("fail", ["one-radio"])
    [group] = sums(results)
    assert group["radios"] == ["Radio (Wi-Fi)", "Radio (Cellular)"]
    assert group["sum"] == pytest.approx(1.1666, rel=1e-3)
    one, two = (judge(tabled(text, gain=None, one_radio=answer)) for answer in (True, False))
    assert (one.verdict, codes(one), sums(one)) == ("pass", [], [])
    assert (codes(two), two.fingerprint) == ([], results.fingerprint)


def test_the_parts_of_a_radio_join_its_groups(judge, tabled):
    content = tabled(MIXED.format("802.11b", "LTE").replace("35", "34"), gain=None)
    assert judge(content).verdict == "fail"
    content = tabled(MIXED.format("802.11b", "LTE").replace("35", "32"), gain=None)
    assert (judge(content).verdict, sums(judge(content))) == ("pass", [])
    content["radios"]["Other"] = {"band": "BLE", "eirp": "30 dBm"}
    results = judge(content | {"simultaneous": [["Radio", "Other"]]})
    assert sums(results)[0]["sum"] == pytest.approx(0.3153 + 0.5375 + 0.1989, rel=1e-3)


@pytest.mark.parametrize(
    "bands", [("U-NII-1", "WLAN 2.4G"), ("GSM850", "n77"), ("450-470 MHz", "806-824 MHz")]
)
def test_bands_of_one_family_are_no_doubt(judge, tabled, bands):
    assert codes(judge(tabled("Band | EIRP (dBm)\n{} | 20\n{} | 20".format(*bands)))) == []


HEADED = """
    Bluetooth
    Mode | EIRP (dBm)
    GFSK | 30

    WLAN 2.4 GHz
    Mode | EIRP (dBm)
    802.11n | 33

    WLAN 5 GHz
    Mode | EIRP (dBm)
    802.11n | {}
    """


@pytest.mark.parametrize(
    ("eirp_dbm", "radios", "total"),
    [
        (30, ["Bluetooth", "Wi-Fi"], 0.5959),
        (34, ["Bluetooth", "Wi-Fi (2.4 GHz)", "Wi-Fi (5 GHz)"], 1.0956),
    ],
)
def test_headings_make_radios_whose_bands_may_be_on_at_once(judge, write, eirp_dbm, radios, total):
    write(documents.as_docx(documents.parse(HEADED.format(eirp_dbm))), "t.docx")
    results = judge(device("t.docx", simultaneous=[["BT", "WLAN"]]))
    assert (codes(results), sums(results)[0]["radios"]) == (["one-radio"], radios)
    assert sums(results)[0]["sum"] == pytest.approx(total, rel=1e-3)
    again = mpe_report.evaluate(pickle.loads(pickle.dumps(results.device)))
    assert again.to_dict() == results.to_dict()


def test_a_unit_that_only_another_table_gives_is_told(judge, tabled):
    text = (
        "Mode | Band | Max. power (dBm)\nLTE | LTE B2 | 24\n\nMode | Band | Power\nLTE | LTE B5 | 2"
    )
    [warning] = judge(tabled(text, "docx")).warnings
    assert (warning.code, "columns: {Power: power dBm}" in warning.message) == (
        "unit-assumed",
        True,
    )


# The limit at 20 cm is reached at 37.01 dBm.
@pytest.mark.parametrize(
    ("table", "columns", "note", "usual_dbm", "other_dbm"),
    [
        ("Gain\nBLE | 30 | 6", {"Gain": "gain dBi"}, "All gains are in dBd", 36, 38.15),
        ("Gain (dBi)\nBLE | 30 | 6", {}, "Note: antenna gain is given in dBd, not dBi.", 36, 38.15),
        ("Gain (dBi)\nBLE | 30 | 6", {}, "Gains are relative to a half-wave dipole.", 36, 38.15),
        ("Gain (dBi)\nBLE | 30 | 6", {}, "Gain unit: dBd", 36, 38.15),
        ("Gain (dBi)\nBLE | 10 ± 1 | 0", {}, "All powers are in dBW.", 11, 41),
        ("Gain (dBi)\nBLE | 10 | 0", {}, "Note 1: the output power is given in W.", 10, 40),
    ],
)
@pytest.mark.parametrize("form", ["xlsx", "docx"])
def test_a_note_that_gives_another_unit_is_a_doubt(
    judge, tabled, form, table, columns, note, usual_dbm, other_dbm
):
    text = f"Band | Max. power (dBm) | {table}\n\n{note}"
    beside = {"columns": columns} if columns else {}
    results = judge(tabled(text, form, beside, gain=None))
    [ruling] = results.deciding
    assert (results.verdict, eirps_dbm(results)) == ("fail", [other_dbm])
    assert (ruling.doubt.code, "gives a unit" in ruling.message) == ("unread-figure", True)
    answered = judge(tabled(text, form, beside | {"unread_figures": "ignore"}, gain=None))
    assert (eirps_dbm(answered), answered.doubts) == ([usual_dbm], ())


@pytest.mark.parametrize(
    ("table", "note"),
    [
        ("Gain (dBd)\nBLE | 20 | 3", "All gains are in dBd."),
        ("Gain (dBi)\nBLE | 20 | 3", "Gains are in dBi, not in dBd."),
        ("Gain (dBi)\nBLE | 20 | 3", "The gain in dBd is the gain in dBi less 2.15."),
        ("Gain (dBi)\nBLE | 20 | 3", "All powers are in dBm."),
        ("Gain (dBi)\nBLE | 20 | 3", "P is the power in W."),
        ("Gain (dBi)\nBLE | 20 | 3", "Values are in W/kg."),
        ("Max. power (W) | Gain (dBi)\nBLE | 20 | 0.1 | 3", "The power is given in W."),
    ],
)
def test_a_note_that_agrees_with_the_units_is_no_doubt(judge, tabled, table, note):
    text = f"Band | Max. power (dBm) | {table}\n\n{note}"
    assert judge(tabled(text, "docx", gain=None)).doubts == ()


WIFI_ROW = "Mode | Band | Max. EIRP (dBm)\n802.11b | 2412-2462 MHz | 20\n"
LORA_ROWS = "LoRa SF7 | 902-928 MHz | 14\nLoRa SF9 | 902-928 MHz | 13"
LORA_TABLE = f"{WIFI_ROW}\nMode | Band | Max. EIRP (dBm)\n{LORA_ROWS}"


@pytest.mark.parametrize(
    ("text", "form", "beside", "start"),
    [
        (LORA_TABLE, "docx", {"table": 1}, "table 2 of `t.docx` has"),
        (LORA_TABLE, "xlsx", {"table": 1}, "table 2 of the sheet `Power` of `t.xlsx` has"),
        (WIFI_ROW + LORA_ROWS, "docx", {"technology": "Wi-Fi"}, "rows 3-4 of table 1 of `t.docx`"),
        (WIFI_ROW + LORA_ROWS, "csv", {"technology": "Wi-Fi"}, "rows 3-4 of `t.csv` have"),
    ],
)
def test_unread_powers_come_with_a_radio_that_reads_them(judge, tabled, text, form, beside, start):
    content = tabled(text, form, beside, gain=None) | {"simultaneous": "none"}
    [warning] = judge(content).warnings
    assert warning.message.startswith(start)
    content["radios"] |= yaml.safe_load(re.search("such as `(.*?)`", warning.message)[1])
    results = judge(content)
    assert (eirps_dbm(results), codes(results)) == ([20, 14, 13], [])


@pytest.mark.parametrize(
    ("note", "simultaneous", "is_warned"),
    [
        ("Note: LoRa and WLAN can transmit simultaneously.", "all", False),
        ("LoRa and WLAN 2.4 GHz transmit at the same time.", [["A", "B"]], False),
        ("All radios can transmit simultaneously.", "all", False),
        ("The tolerance is included. LoRa transmits together with Wi-Fi.", "all", False),
        ("注：LoRa和WLAN可以同时发射。", "all", False),
        ("LoRa and WLAN can transmit simultaneously.", "none", True),
        ("LoRa and WLAN can transmit simultaneously.", [["A", "C"]], True),
        ("All radios can transmit simultaneously.", [["A", "B"]], True),
        ("LoRa, WLAN and LTE can transmit simultaneously.", "all", True),
        ("LoRa, WLAN and the radar can transmit simultaneously.", "all", True),
        ("LoRa and WLAN 5 GHz can transmit simultaneously.", "all", True),
        ("Two LoRa channels can transmit simultaneously.", "all", True),
        ("LoRa and WLAN can transmit simultaneously. The duty cycle varies.", "all", True),
    ],
)
def test_a_note_of_radios_that_are_summed_raises_nothing(
    judge, write, note, simultaneous, is_warned
):
    write(documents.as_docx(documents.parse(f"{LORA_TABLE}\n\n{note}")), "t.docx")
    radios = {name: {"modes": {"file": "t.docx", "table": n}} for n, name in enumerate("AB", 1)}
    radios["C"] = {"band": "BLE", "eirp": "0 dBm"}
    assert codes(judge(device(radios, simultaneous=simultaneous))) == ["table-note"] * is_warned

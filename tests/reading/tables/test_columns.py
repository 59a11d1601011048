import datetime
import zipfile

import openpyxl
import pytest
import xlsxwriter
from pytest import approx

from helpers import codes, device, eirps_dbm, released_gateway, rows, sums
from mpe_report.reading import limits


def using(name="t.csv", **defaults):
    return device({"Radio": {"modes": name, **defaults}})


def figures(results):
    return [
        (r["frequency_mhz"], approx(r["power_mw"], rel=1e-6), approx(r["eirp_mw"], rel=1e-6))
        for r in rows(results)
    ]


@pytest.mark.parametrize(
    "table",
    [
        "band,power,gain\n2412-2462 MHz,20 dBm,10 dBi",
        "Frequency Range (MHz),Tune-up Power (dBm),Antenna Gain (dBi)\n2412-2462,20,10",
        "Frequency Range (MHz);Max. Power (W);Gain (dBd)\r\n2412 ~ 2462;0,1;7,85\r\n",
        "sep=;\nFreq. [GHz];Power/mW;Numeric gain\n2.412-2.462;100;10",
        "Band\tPower\tGain\n(MHz)\t(dBm)\t(dBi)\n2412–2462\t19±1\t10",
        "Tune-up,,\nModel: X,,\n\nBand,Power dBm,Gain dBi\n\nWLAN 2.4G,20,10\n,,\nNote: typical,,",
        "Band,Target Power (dBm),Tolerance (dB),Gain (dBi)\n2412-2462 MHz,19,±1,10",
        "Band,Target (dBm),Tolerance (dB),Max. Power (dBm),Gain (dBi)\n2412-2462 MHz,19,1,20,10",
        "Band,Max. Tune-up Power (dBm),Tolerance (dB),Gain (dBi)\n2412-2462 MHz,20,1,10",
        "Band,Tune-up tolerance (dBm),Gain (dBi)\n2412-2462 MHz,19±1,10",
        "Band,Power incl. tolerance (dBm),Max. (mW),Gain (dBi)\n2412-2462 MHz,20,100.0,10",
        "Band,Max. power,,Gain\n,dBm,mW,dBi\n2412-2462 MHz,20.00,100,10",
        "Mode,Low (MHz),High (MHz),Power (dBm),Gain (dBi),Channel\nb,2412,2462,20,10,1-11",
        "Band,Frequency Range (MHz),Power (dBm),Gain (dBi),EIRP (dBm)\nWLAN,2412-2462,20,10,30",
        "Band,Power (dBm) ±2 dB,Gain (dBi)\n2412-2462 MHz,18,10",
        "Band,Power (dBm),± dB,Gain (dBi)\n2412-2462 MHz,18,2,10",
        "Band,Power (dBm),Tol+ (dB),Tol- (dB),Gain (dBi)\n2412-2462 MHz,18,2,3,10",
        "Band,Power (dBm),Tolerance (dB),Gain (dBi)\n2412-2462 MHz,18,-1~+2,10",
        "Band,Power (dBm),Tolerance (dB),Gain (dBi)\n2412-2462 MHz,18,-1~2,10",
        "Band,Max. tune-up (dBm),,Gain (dBi)\n,Target,Tolerance,\n2412-2462 MHz,18,2,10",
        "Band,Power (dBm),,,Gain (dBi)\n,Low,Mid,High,\n2412-2462 MHz,20,19,18,10",
        "Band,Main (mW),Aux (mW),Gain (dBi),Directional gain (dBi)\n2412-2462 MHz,50,50,7,10",
        "Model Name,Dual Band Router\nMode,2.4 GHz Power (dBm),Gain (dBi)\nWLAN 2.4G,20,10",
        "Band,Power (dBm),Gain\n,-,dBi\n2412-2462 MHz,20,10",
        "Band,Power (dBm),Tol. (+dB),Tol. (-dB),Gain (dBi)\n2412-2462 MHz,18,2,3,10",
        "Band,Tune-up tolerance (dBm),Max. tune-up (dBm),Gain (dBi)\n2412-2462 MHz,19±1,20,10",
        '"Band","Power\n(dBm)","Gain\n(dBi)"\n"2412-2462 MHz","20,0","10"',
    ],
)
def test_every_ordinary_form_gives_the_clean_result(judge, write, table):
    write(table, "t.csv")
    results = judge(using())
    assert figures(results) == [(2412, 100, 1000)]
    assert codes(results) == []


@pytest.mark.parametrize(("header", "mw"), [("Max. Power (dBm)", 100), ("Power (dBm)", 1000)])
def test_an_inherited_tolerance_is_not_added_to_a_maximum(judge, write, header, mw):
    write(f"Mode,{header}\nb,20", "t.csv")
    assert figures(judge(using(band="BLE", gain="0 dBi", tolerance="10 dB"))) == [(2402, mw, mw)]


def test_of_two_columns_the_unrounded_one_counts(judge, write):
    write("Power (mW),Power (dBm)\n1,1.4", "t.csv")
    assert rows(judge(using(band="BLE", gain="0 dBi")))[0]["power_mw"] == approx(1.3804, rel=1e-4)


@pytest.mark.parametrize(
    "table",
    [
        "LTE Band,EIRP (dBm)\n2,20\n12,20",
        "Technology,Band,EIRP (dBm)\nLTE,B2,20\nLTE,B12,20",
        "Mode,Frequency (MHz),EIRP (dBm)\nLTE B2,1850-1910,20\nLTE B12,,20",
    ],
)
def test_a_band_named_by_its_neighbours(judge, write, table):
    write(table, "t.csv")
    assert [row["frequency_mhz"] for row in rows(judge(using()))] == [1850, 699]


def test_a_measuring_distance_is_not_the_users(judge, write):
    write("Band,Field strength (dBuV/m),Measurement distance (m)\nBLE,96.72,3", "t.csv")
    [row] = rows(judge(using()))
    assert (row["eirp_mw"], row["distance_cm"]) == approx((1.410, 20), rel=1e-3)


def test_a_column_for_each_chain(judge, write):
    write(
        "Mode,Ant 1 Power (dBm),Ant 2 Power (dBm),Ant 1 Gain (dBi),Ant 2 Gain (dBi)\n"
        "S,-,20,0,10\nM,20,20,0,0",
        "t.csv",
    )
    assert figures(judge(using(band="BLE"))) == [(2402, 100, 1000), (2402, 200, 400)]


@pytest.mark.parametrize(
    ("table", "code", "mw"),
    [
        ("Band,Power (dBm),Backoff (dB)\nBLE,20,3", "ignored-column", [100]),
        ("Band,Tune-up Power (dBm),Tolerance (dB)\nBLE,19,1", "tolerance-added", [100]),
        ("Band,Target Power (dBm)\nBLE,20", "no-tolerance", [100]),
        ("Band,Power (dBm),Tolerance (dB)\nBLE,19,1\nBLE,20,", "no-tolerance", [100, 100]),
        ("Band,Max. output (dBm),Tolerance (dB)\nBLE,20,1", "tolerance-not-added", [100]),
        ("Band,Max. Power (dBm),Tolerance (dB)\nBLE,20,1", "tolerance-not-added", [100]),
        ("Band,Avg. Power (dBm),Duty Cycle (%)\nBLE,20,50", "duty-credited", [100]),
        ("Band,Power (dBm),Result (dBm)\nBLE,20,19", "ignored-column", [100]),
        ("Band,Power (dBm),Duty Cycle (%)\nBLE,20,0.5", "duty-fraction", [100]),
        ("Band,Power (dBm)\nBLE,20\n,10", "carried-down", [100, 10]),
        ("Band,Power (dBm)\nBLE,20\n\nConfidential", "table-note", [100]),
    ],
)
def test_a_guess_is_said(judge, write, table, code, mw):
    write(table, "t.csv")
    results = judge(using(gain="0 dBi"))
    assert codes(results) == [code]
    assert [row["power_mw"] for row in rows(results)] == approx(mw)


@pytest.mark.parametrize(
    ("header", "defaults", "raised", "eirp_mw"),
    [
        ("Max. Power", {"tolerance": "2 dB"}, ["tolerance-not-added"], 100),
        ("Max. tune-up power", {"tolerance": "2 dB"}, ["tolerance-not-added"], 100),
        ("Power incl. tolerance", {"tolerance": "2 dB"}, ["unused-key"], 100),
        ("Average Power", {"duty_cycle": "50%"}, ["duty-credited"], 50),
        ("Average Power", {}, [], 100),
        ("Burst average power", {"duty_cycle": "50%"}, [], 50),
        ("Time-averaged power", {"duty_cycle": "50%"}, [], 100),
    ],
)
def test_a_radios_own_keys_beside_a_header(judge, write, header, defaults, raised, eirp_mw):
    write(f"Band,{header} (dBm)\nBLE,20", "t.csv")
    results = judge(using(gain="0 dBi", **defaults))
    assert (codes(results), rows(results)[0]["eirp_mw"]) == (raised, approx(eirp_mw))


@pytest.mark.parametrize(
    ("table", "row", "column", "says"),
    [
        ("Mode,Power (dBm)\nb,20\ng,\nn,20", 3, 2, "the power is missing"),
        ("Mode,Power (dBm)\nb,20\n\n802.11g", 4, 2, "the power is missing"),
        ("Mode,Power (dBm)\nb,20\ng,TBD", 3, 2, "cannot read `TBD`"),
        ("Mode,Power (dBm)\nb,20\ng,N/A", 3, 2, "the power is missing"),
        ("Mode,Power (dBm)\nb,20\nNote: x\ng,2O", 4, 2, "not a unit of power"),
        ("Mode,Power (dBm)\nb,20\nHigh power mode,", 3, 2, "the power is missing"),
        ("Mode,Band,Power (dBm)\nb,BLE,20\n\n* Turbo mode,BLE,", 4, 3, "the power is missing"),
        ("Mode,Channel,Power (dBm)\nb,Low,TBD\ng,Low,20", 2, 3, "cannot read `TBD`"),
        ("Mode,Power (dBm)\nb,20\nBluetooth Low Energy coded PHY,", 3, 2, "the power is missing"),
        ("Mode,Power (dBm)\nb,20\nSource based,TBD", 3, 2, "cannot read `TBD`"),
        ("EIRP (dBm),Test distance (m)\n40,3", 1, 2, "two ways"),
        ("EIRP (dBm),Required distance (cm)\n40,36", 1, 2, "two ways"),
        ("CH0 power (dBm),CH1 power (dBm)\n20,20", 1, 2, "two ways"),
        ("Power (dBm),Array gain (dBi)\n20,3", 1, 2, "two ways"),
        ("Power (dBm),Gain (dBi),Directional gain (dBi)\n20,8,3", 2, 3, "does not agree"),
        ("Power (dBm),Duty factor\n20,0.22", 1, 2, "two ways"),
        ("Power (dBm),Cable loss (dB) per 100 m\n20,9", 1, 2, "two ways"),
        ("Mode;Power (mW)\nb;5.000", 2, 2, "ambiguous"),
        ("Power at antenna (dBm),Cable loss (dB)\n20,3", 1, 2, "two ways"),
        ("Mode,Power\nb,20", 2, 2, "has no unit"),
        ("Mode,Power (dBm)\nb,20,5", 2, 1, "a comma inside a value"),
        ('Mode,Power (dBm)\n"b,20\ng,30', 2, 1, "quotation mark"),
        ("Power (dBm),Power (mW)\n19,85", 2, 1, "does not agree"),
        ("Target (dBm),Tolerance (dB),Max. (dBm)\n19,2,20", 2, 3, "does not agree"),
        ("Power (dBm),EIRP (dBm)\n20,26", 2, 2, "does not agree"),
        ("Mode,Tune-up tolerance (dBm)\nb,16", 1, 2, "two ways"),
        ("Mode,Power (dBm),Min. distance (cm)\nb,20,30", 1, 3, "two ways"),
        ("Mode,Gain (dBi)\nb,2", 1, 1, "no column holds the power"),
        ("Mode,Power (dBm)\nb,20\n\nMode,Band\ng,BLE,20", 4, 1, "a second table"),
        ("b,20\ng,20", 1, 1, "no header row"),
    ],
)
def test_refusals_are_located(problems, write, table, row, column, says):
    path = write(table, "t.csv")
    [problem] = problems(using(band="BLE", gain="0 dBi"))
    assert says in problem.message
    assert (problem.file, problem.line, problem.column) == (str(path), row, column)


RADIOS = "Radio,Band,Power (dBm),EIRP (dBm),Gain (dBi)\n"
RADIOS += "Wi-Fi,U-NII-1,20,,0\nBT,BLE,,10,\nWi-Fi,U-NII-3,10,,0"


def test_radios_from_a_table(judge, write):
    write(RADIOS, "t.tsv")
    results = judge(device("t.tsv"))
    assert [row["radio"] for row in rows(results)] == ["Wi-Fi", "Wi-Fi", "BT"]
    assert sums(results)[0]["sum"] == approx(110 / 5026.55, rel=1e-5)


def test_several_radios_are_never_taken_for_modes_of_one(problems, write):
    write(RADIOS, "t.csv")
    assert "several radios" in problems(using())[0].message


def test_the_manufacturers_workbook():
    results = released_gateway()
    wifi = [row for row in rows(results) if row["radio"] == "Wi-Fi"]
    assert [row["frequency_mhz"] for row in wifi] == [2412, 2412, 5150, 5150, 5725, 5925]
    assert [row["power_mw"] for row in wifi] == approx(
        [10 ** (d / 10) for d in (19, 20, 18, 19, 20, 16)]
    )
    assert codes(results) == []


@pytest.fixture
def workbook(tmp_path):
    def save(*lines, change=lambda sheet: None):
        book = openpyxl.Workbook()
        book.active.title = "WLAN"
        for line in lines:
            book.active.append(line)
        change(book.active)
        book.save(tmp_path / "t.xlsx")

    return save


def test_merges_and_percent_formats(judge, workbook):
    def change(sheet):
        sheet.merge_cells("A2:A3")
        sheet.merge_cells("B2:B3")
        sheet["E2"].number_format = "0%"

    head = ["Radio", "Band", "Power (mW)", "Gain (dBi)", "Duty Cycle (%)"]
    workbook(head, ["BT", "BLE", 1.125, 0, 0.5], [None, None, 100, 0, 25], change=change)
    results = judge(device("t.xlsx"))
    assert (figures(results), codes(results)) == ([(2402, 1.125, 0.5625), (2402, 100, 25)], [])


@pytest.mark.parametrize(
    ("cell", "says"),
    [
        ("=10+10", "no stored result"),
        ("#REF!", "cannot read"),
        (datetime.date(2026, 1, 8), "a date"),
    ],
)
def test_cells_that_cannot_be_trusted(problems, workbook, cell, says):
    workbook(["Band", "EIRP (dBm)"], ["BLE", cell])
    [problem] = problems(using("t.xlsx"))
    assert problem.message.startswith("sheet `WLAN`, row 2, column B")
    assert says in problem.message


def test_a_programs_placeholder_is_no_0_dbm(problems, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["Band", "EIRP (dBm)"])
        sheet.write_row("A2", ["BLE", "=20+20"])
    assert "no stored result" in problems(using("t.xlsx"))[0].message


def test_which_sheet(judge, problems, workbook):
    workbook(["Band", "EIRP (dBm)"], ["BLE", 20], change=lambda s: s.parent.copy_worksheet(s))
    assert "each hold a table" in problems(using("t.xlsx"))[0].message
    assert "did you mean `WLAN`" in problems(using({"file": "t.xlsx", "sheet": "WLNA"}))[0].message
    assert rows(judge(using({"file": "t.xlsx", "sheet": "wlan"})))[0]["eirp_mw"] == approx(100)


def test_sizes(problems, write, tmp_path):
    write(b"x" * (limits.TABLE_BYTES + 1), "t.csv")
    assert "limit of 20 MB" in problems(using())[0].message
    write("Band,EIRP (dBm)\n" + "BLE,1\n" * 5001, "t.csv")
    assert "5,000 modes" in problems(using())[0].message
    with zipfile.ZipFile(tmp_path / "t.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/big.xml", bytes(limits.UNPACKED_BYTES + 1))
    assert "unpacks to more than" in problems(using("t.xlsx"))[0].message


@pytest.mark.parametrize(
    ("text", "eirp_dbm"),
    [
        ("Band | Measured | Unit | Max. power (W)\nBLE | 20 | dBm | 2", 33.01),
        ("Band | Measured power | Unit | Max. power (W)\nBLE | 20 | dBm | 2", 33.01),
        ("Band | Max. power (dBm) | Unit\nBLE | 2 | W", 33.01),
    ],
)
def test_a_unit_column_for_other_figures_leaves_a_header_its_own(judge, tabled, text, eirp_dbm):
    assert eirps_dbm(judge(tabled(text))) == [eirp_dbm]


@pytest.mark.parametrize(
    "cells",
    [
        *(f"{power} | 2 | 1 | 50" for power in ("20 (min)", "20 dBm (Min.)", "20 min.", ">= 20")),
        "20 (guaranteed minimum) | 2 | 1 | 50",
        "20 (lower limit) | 2 | 1 | 50",
        "20 | 2 (min) | 1 | 50",
        "20 | 2 | 1 (minimum) | 50",
        "20 | 2 | 1 | 50 (min)",
        "20 | 2 | 1 | 50% (min)",
    ],
)
def test_a_minimum_in_a_cell_is_refused(problems, tabled, cells):
    head = "Band | Power (dBm) | Gain (dBi) | Tolerance (dB) | Duty cycle (%)"
    [problem] = problems(tabled(f"{head}\nBLE | 10 | 2 | 1 | 50\nBLE | {cells}", gain=None))
    assert "row 3, column" in problem.message


@pytest.mark.parametrize(
    "cells", ["20 (lowest channel) | 1 | 20", "20 (min. 18) | 1 | 20", "20 | 1 (min) | 20 (min)"]
)
def test_a_minimum_that_cannot_lower_the_exposure_is_read(judge, tabled, cells):
    head = "Band | Max. power (dBm) | Cable loss (dB) | Distance (cm)"
    assert eirps_dbm(judge(tabled(f"{head}\nBLE | {cells}"))) == [19]


@pytest.mark.parametrize(
    ("text", "keys", "eirp_dbm", "warned"),
    [
        ("Power (dBm)\nBLE | 20 (typ)", {}, 20, ["no-tolerance"]),
        ("Max. power (dBm)\nBLE | 20 (nominal)", {}, 20, ["no-tolerance"]),
        ("Max. power (dBm)\nBLE | 20 (typ.)", {"tolerance": "2 dB"}, 22, []),
        ("Max. power (dBm) | Tolerance (dB)\nBLE | 20 (typ) | 2", {}, 22, []),
        ("Max. power (dBm)\nBLE | 20 (typ. 18)", {}, 20, []),
        ("Power (dBm) | Max. power (dBm)\nBLE | 18 (typ) | 20", {}, 20, []),
        ("Power (dBm)\nBLE | 20 (typ)", {"tolerance_included": True}, 20, []),
        (
            "Ant 1 max. power (dBm) | Ant 2 max. power (dBm)\nBLE | 20 (typ) | 20",
            {"tolerance": "1 dB", "mimo": "uncorrelated"},
            24.01,
            [],
        ),
    ],
)
def test_a_typical_power_in_a_cell_is_a_target(judge, tabled, text, keys, eirp_dbm, warned):
    results = judge(tabled(f"Band | {text}", **keys))
    assert (eirps_dbm(results), codes(results)) == ([eirp_dbm], warned)


def test_an_average_in_a_cell_may_already_have_the_duty_cycle(judge, tabled):
    text = "Band | Max. power (dBm) | Duty cycle (%)\nBLE | 20 (avg) | 10"
    assert codes(judge(tabled(text))) == ["duty-credited"]

"""The ways in which documents say what raises the exposure. The limit at 20 cm is 37.01 dBm."""

import io

import openpyxl
import pytest

import documents
from helpers import codes, device, eirps_dbm, rows, sums

BAND = {"band": "2412-2462 MHz"}
TWO = BAND | {"gain": ["0 dBi", "0 dBi"], "mimo": "cdd"}
POWER = "Mode | Power (dBm)\n802.11n | 36\n\n"
MAXIMUM = "Mode | Max. power (dBm)\n802.11n | 35\n\n"
BANDS = "Band | Max. EIRP (dBm)\nWLAN 2.4G | 35\nU-NII-1 | 35\n\n"


@pytest.mark.parametrize(
    "note",
    [
        "Tolerance = 2",
        "The maximum is the target power plus 2 dB.",
        "Tolerance (+/-): 2",
        "plus or minus 2 dB",
        "Tune-up limit: target +2",
        "Manufacturing margin 2 dB",
        "All values are 2 dB below the maximum",
        "An uncertainty of 2 dB must be added",
        "Tolerance: 58.5 %",
        "Tolerance is ±1 dB for calibration and ±1 dB for temperature",
    ],
)
@pytest.mark.parametrize("place", ["{note}\n{table}", "{table}{note}"])
def test_a_tolerance_in_other_words_counts(judge, tabled, note, place):
    results = judge(tabled(place.format(note=note, table=POWER), **BAND))
    assert (results.verdict, eirps_dbm(results)) == ("fail", [38])


def test_a_note_right_under_the_table_is_no_mode(judge, tabled):
    assert eirps_dbm(judge(tabled(POWER.strip() + "\nTolerance: ±2 dB", **BAND))) == [38]


@pytest.mark.parametrize("header", ["Power w/o tolerance", "Max. power before tolerance"])
def test_a_power_without_its_tolerance_cannot_pass(judge, tabled, header):
    results = judge(tabled(POWER.replace("Power", header), **BAND))
    assert (results.verdict, codes(results)) == ("evaluation-required", ["no-tolerance"])


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Tolerance: see section 4", ["table-note"]),
        ("Output power at 50% load", ["table-note"]),
        ("Table 2: Tune-up tolerance", []),
        ("Maximum average output power including tolerance", []),
        ("Tune-up procedure\nModel: AB-100", []),
    ],
)
def test_a_title_that_says_more_than_a_name_is_a_note(judge, tabled, title, expected):
    assert codes(judge(tabled(f"{title}\n{MAXIMUM}", **BAND))) == expected


@pytest.mark.parametrize(
    "note",
    [
        "Each of the two antennas transmits this power.",
        "Ant 2 is the same as Ant 1.",
        "Note: it applies to Ant 1 and Ant 2.",
        "Total power is doubled in MIMO mode.",
        "The figures are not the sum of both chains.",
        "Note: per spatial stream",
        "Note: individual antenna power",
        "Total = value + 10log(N)",
        "注：两路功率相同",
    ],
)
def test_a_note_that_may_mean_per_chain_decides(judge, tabled, note):
    results = judge(tabled(MAXIMUM + note, **TWO))
    assert (results.verdict, eirps_dbm(results)) == ("fail", [38.01])


@pytest.mark.parametrize(
    "header",
    [
        "Power (dBm per port)",
        "Power (dBm each)",
        "Single Ant. Power (dBm)",
        "Ant 1/2 Power (dBm)",
        "Ant 1 & Ant 2 (dBm)",
        "Power x2 (dBm)",
        "Power per stream (dBm)",
        "Chain power (dBm)",
        "1TX power (dBm)",
    ],
)
def test_a_header_that_may_mean_per_chain_decides(judge, tabled, header):
    results = judge(tabled(f"Mode | {header}\n802.11n MIMO | 35", **TWO))
    assert (results.verdict, eirps_dbm(results)) == ("fail", [38.01])


@pytest.mark.parametrize("names", [("J1", "J2"), ("Left", "Right"), ("A", "B")])
@pytest.mark.parametrize(
    "text",
    [
        "Mode | Antenna | Max. power (dBm)\n11n MIMO | {} | 35\n11n MIMO | {} | 35",
        "Mode | Connector | Max. power (dBm)\n11n MIMO | {} | 35\n11n MIMO | {} | 35",
        "Mode | Max. power (dBm)\n11n MIMO {} | 35\n11n MIMO {} | 35",
    ],
)
def test_chains_with_other_names_add(judge, tabled, text, names):
    results = judge(tabled(text.format(*names), **TWO))
    assert (results.verdict, max(eirps_dbm(results))) == ("fail", 38.01)


def test_h_beside_v_is_no_channel(tabled, problems):
    text = "Mode | Max. power (dBm) | <\n^ | H | V\n11n MIMO | 35 | 35"
    assert "it may add to" in problems(tabled(text, **TWO))[0].message


@pytest.mark.parametrize(
    "text",
    [
        MAXIMUM + "Note: beamforming is supported.",
        "Mode | Beamforming | Max. power (dBm)\n11n | Yes | 35",
    ],
)
def test_beamforming_overrules_the_radios_cdd(judge, tabled, text):
    assert eirps_dbm(judge(tabled(text, **TWO))) == [38.01]
    denied = text.replace(" is ", " is not ").replace("Yes", "No")
    assert eirps_dbm(judge(tabled(denied, **TWO))) == [35]


@pytest.mark.parametrize(
    "text",
    [
        BANDS + "Note: both bands transmit simultaneously.",
        BANDS + "Note: the bands transmit together, but Bluetooth does not.",
        BANDS + "Note: DBDC",
        "Mode | Band | EIRP (dBm)\nCA_2A-4A PCC | LTE B2 | 35\nCA_2A-4A SCC | LTE B4 | 35",
        "Mode | Band | EIRP (dBm)\nEN-DC | LTE B2 | 35\n^ | n41 | 35",
        "Mode | Band | EIRP (dBm)\n5G Low | U-NII-1 | 35\n5G High | U-NII-3 | 35\n\nNote: DBS",
        BANDS + "注：不同频段可同时发射",
        "Radio 1\nBand | EIRP (dBm)\nU-NII-1 | 35\n\nRadio 2\nBand | EIRP (dBm)\nU-NII-3 | 35",
        "Module | Band | EIRP (dBm)\nA | U-NII-1 | 35\nB | U-NII-3 | 35",
        "Mode | Band | EIRP (dBm)\nRadio 1 11a | U-NII-1 | 35\nRadio 2 11a | U-NII-3 | 35",
        "Module | Band | EIRP (dBm)\nA | U-NII-1 | 35\nA | BLE | 35\nB | U-NII-3 | -20",
    ],
)
def test_transmitters_that_may_be_on_at_once_are_summed(judge, tabled, text):
    results = judge(tabled(text, gain=None))
    assert (results.verdict, codes(results)[0]) == ("fail", "one-radio")
    assert set(codes(judge(tabled(text, gain=None, one_radio=True)))) <= {"above-power-cap"}
    assert sums(results)[0]["sum"] == pytest.approx(2 * 0.6291, rel=1e-3)


@pytest.mark.parametrize(
    "note",
    ["Note: they cannot transmit simultaneously.", "注：2.4G和5G不能同时发射。", "註：不同時發射"],
)
def test_bands_that_are_never_on_at_once_raise_nothing(judge, tabled, note):
    results = judge(tabled(BANDS + note, gain=None))
    assert (results.verdict, codes(results)) == ("pass", [])


@pytest.mark.parametrize(
    "header",
    ["Rx duty cycle (%)", "Sleep duty (%)", "Test cable loss (dB)", "Body loss (dB)"],
)
def test_what_is_not_of_the_transmitter_earns_no_credit(judge, tabled, header):
    results = judge(tabled(f"Mode | Max. power (dBm) | {header}\n11b | 39 | 5", **BAND))
    assert eirps_dbm(results) == [39]


def test_a_cable_loss_beside_a_meter_reading_earns_no_credit(judge, tabled):
    text = "Mode | Max. power (dBm) | Reading (dBm) | Cable loss (dB)\n11b | 20 | 14 | 5"
    results = judge(tabled(text, **BAND))
    assert (eirps_dbm(results), "ignored-column" in codes(results)) == ([20], True)


@pytest.mark.parametrize(
    ("text", "keys", "eirp_dbm"),
    [
        ("Mode | Max. power (dBm) | Typ. duty (%) | Max. duty (%)\n11b | 39 | 10 | 100", BAND, 39),
        ("Mode | Max. power (dBm) | Gain (dBi)\n11b | 35 | 0", BAND | {"gain": "5 dBi"}, 40),
        ("Mode | Max. power (dBm) | Remarks\n11b | 36 | 38 for CH6", BAND, 38),
        ("Mode | Power (dBm) | Obergrenze\n11b | 36 | 38", BAND, 38),
        ("Mode | Power per chain (dBm)\n11ax 4×4 | 31", BAND | {"mimo": "cdd"}, 37.02),
        # Four slots of eight are 3.01 dB, whatever the radio says of one.
        (
            "Mode | Band | Max. power (dBm)\nGPRS 4 Tx slots | GSM850 | 39",
            {"duty_cycle": "1/8"},
            35.99,
        ),
    ],
)
def test_the_higher_of_two_statements_counts(judge, tabled, text, keys, eirp_dbm):
    assert eirps_dbm(judge(tabled(text, **keys))) == [eirp_dbm]


def test_a_key_that_every_row_replaces_is_named(judge, tabled):
    text = "Mode | Max. power (dBm) | Duty cycle (%)\n11b | 20 | 50"
    assert codes(judge(tabled(text, duty_cycle="100%", **BAND))) == ["unused-key"]


@pytest.mark.parametrize("text", ["Power spectral density\n" + MAXIMUM, MAXIMUM + "Unit: dBm/MHz"])
def test_a_density_may_be_named_around_the_table(judge, tabled, text):
    assert judge(tabled(text, **BAND)).verdict == "evaluation-required"
    assert eirps_dbm(judge(tabled(text, bandwidth="20 MHz", **BAND))) == [48.01]


def test_a_tolerance_that_the_range_cuts_off_is_named(judge, tabled):
    text = "Mode | Max. power (dBm) | Tol. (dB)\n11b | 20 | 2"
    assert codes(judge(tabled(text, beside={"range": "A1:B2"}, **BAND))) == ["table-note"]


def test_bare_figures_of_a_table_that_is_not_understood_may_be_powers(judge, tabled):
    text = MAXIMUM + "Modus | CH1 | CH6\n11g | 38 | 38"
    assert eirps_dbm(judge(tabled(text, "docx", **BAND))) == [38]


def test_a_sheets_name_and_its_page_footer_are_notes(judge, write):
    book = documents.as_xlsx(**{"Per chain": documents.parse(POWER)})
    book = openpyxl.load_workbook(io.BytesIO(book))
    book.active.oddFooter.center.text = "Tolerance: ±2 dB"
    book.save(write(b"", "t.xlsx"))
    assert eirps_dbm(judge(device({"Radio": {"modes": "t.xlsx", **TWO}}))) == [41.01]


def test_a_title_tells_siso_rows_from_mimo_rows(judge, tabled):
    results = judge(tabled(f"Table 1: SISO\n{MAXIMUM}Table 2: MIMO\n{MAXIMUM}", **TWO))
    assert [row["label"] for row in rows(results)] == ["SISO", "MIMO"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Mode | Band | High power | Low power\nFM | 400-470 MHz | 10 W | 1 W", [40, 30]),
        ("Frequency (MHz) | Power (dBm) | BW (MHz) | Measured (dBm)\n450 | 9 | 5 | 8", [9]),
        ("Mode | Band | Max. power (dBm)\n11b | 2412-2462 | 20", [20]),
        ("U-NII-1 maximum (dBm)\nMode | Data rate | CH36 | CH40\n11a | 6-24M | 18 | 19", [19]),
        (
            "Band | Measured (dBm) | < | < | Max. tune-up (dBm)\n^ | 1 | 2 | 5.5 | ^\n"
            "WLAN 2.4G | 19 | 19 | 18 | 20",
            [20],
        ),
        ("band | scs_khz | max_dbm | duty_cycle_pct\nn41 | 30 | 23 | 10", [13]),
        (
            "Mode | 2.4 GHz | 5 GHz\n^ | 2412-2462 MHz | 5180-5825 MHz\n11n | 20 dBm | 9 dBm",
            [20, 9],
        ),
        ("頻段 | 最大功率(dBm) | 備註\nBLE | 7 |\n\n測試人員： | | 核准：", [7]),
    ],
)
def test_other_layouts_of_the_trade(judge, tabled, text, expected):
    results = judge(tabled(text))
    assert (eirps_dbm(results), codes(results)) == (expected, [])


@pytest.mark.parametrize(
    ("text", "eirp_dbm"),
    [
        ("Band | Power (dBm) | Remark\nLTE B41 | 35±1 | PC2: 37±1", 38),
        ("Band | Max. power (dBm) | Note\nU-NII-1 | 35 | CH40~CH44: 38", 38),
        ("Band | Power (dBm)\nU-NII-1 | 35±1\n\nNote: tune-up of channel 40 is 37±1.", 38),
        ("Band | Max. power (dBm)\nU-NII-1 | 35\n\nDirectional gain = 0 + 10log(2) = 3.01", 38.01),
        ("Band | Max. power (dBm) | Array gain\nU-NII-1 | 35 | 3.01", 38.01),
        ("Band | Max. power (dBm)\nU-NII-1 | 35\n\nAntenna type | Whip\nGain (dBi) | 3", 38),
        ("Band | Mode | Max. power per carrier (dBm)\nLTE B41 | 2CC | 35", 38.01),
        ("Band | Target (dBm) | Tol. (dB) | Turbo (dBm)\nU-NII-1 | 34 | 1 | 37", 38),
        ("Band | Target (dBm) | Limit (dBm)\nU-NII-1 | 36 | 38", 38),
        ("Band | U-NII-1 | U-NII-3\nMax. power (dBm) | 30 | 35\nTurbo mode | 30 | 38", 38),
    ],
)
def test_a_higher_figure_counts_without_its_unit(judge, tabled, text, eirp_dbm):
    results = judge(tabled(text))
    assert (results.verdict, max(eirps_dbm(results))) == ("fail", eirp_dbm)


@pytest.mark.parametrize(
    "text",
    [
        "Mode | Max. power (dBm)\n11n 2T2R | 35\n\nNote: the above is 1TX power.",
        "Mode | Max. power (dBm)\n11n 2T2R | 35\n\nNote: the power is for single chain.",
        "Mode | SISO power (dBm)\n11n | 35\n\nNote: MIMO uses the same setting as SISO.",
        "Antenna 1\n" + MAXIMUM + "Note: in 2x2 MIMO, antenna 2 has the same power.",
        "Mode | Antenna | Max. power (dBm)\n11n MIMO | ANT1/ANT2 | 35",
        "模式 | 单路功率(dBm) | 天线数\n11n | 35 | 2",
    ],
)
def test_one_antennas_power_may_stand_for_mimo(judge, tabled, text):
    results = judge(tabled(text, **TWO))
    assert (results.verdict, max(eirps_dbm(results))) == ("fail", 38.01)


@pytest.mark.parametrize(
    "label",
    ["ANT1/ANT2", "Chain A/B", "Main/Aux", "Ant 1-2", "天线1/天线2", "Ant H/V", "Antennas 1/2"],
)
@pytest.mark.parametrize(
    "text",
    [
        "Mode | {} Max. power (dBm)\n11n | 35",
        "Mode | Antenna | Max. power (dBm)\n11n | {} | 35",
        "{}\nMode | Max. power (dBm)\n11n | 35",
    ],
)
def test_one_power_for_listed_antennas_may_be_that_of_each(judge, tabled, text, label):
    results = judge(tabled(text.format(label), **TWO))
    assert (results.verdict, eirps_dbm(results), codes(results)) == ("fail", [38.01], ["per-chain"])
    assert eirps_dbm(judge(tabled(text.format(label), **TWO, per_chain=False))) == [35]


@pytest.mark.parametrize(
    "rest", ["11n MIMO | 20", "\nTable 2\nMode | Max. power (dBm)\n11n MIMO | 20"]
)
def test_another_modes_mimo_row_does_not_settle_listed_antennas(judge, tabled, rest):
    results = judge(tabled(f"Mode | Ant 1/2 Max. power (dBm)\n11g | 35\n{rest}", **TWO))
    assert (results.verdict, eirps_dbm(results)[0]) == ("fail", 38.01)


def test_listed_antennas_count_the_chains(judge, tabled):
    text = "Mode | Chain 0-3 Max. power (dBm)\n11n | 33"
    assert eirps_dbm(judge(tabled(text, **BAND, mimo="cdd"))) == [39.02]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Mode | Ant 1 or Ant 2 Max. power (dBm)\n11n | 20", [25]),
        ("Mode | ANT1/ANT2 Max. power (dBm)\n11n SISO | 20", [25]),
        ("Mode | ANT1/ANT2 Max. power (dBm) | ANT1+ANT2 Max. power (dBm)\n11n | 20 | 23", [25, 28]),
        ("Ant 1 - 2.4 GHz\nMode | Max. power (dBm)\n11n | 20", [20]),
    ],
)
def test_a_list_of_antennas_is_not_its_first(judge, tabled, text, expected):
    content = tabled(text, **BAND, gain=None, antenna=["ANT1", "ANT2"], mimo="cdd")
    content["antennas"] = {"ANT1": {"gain": "0 dBi"}, "ANT2": {"gain": "5 dBi"}}
    results = judge(content)
    assert (sorted(eirps_dbm(results)), "per-chain" in codes(results)) == (expected, False)


@pytest.mark.parametrize(
    "text", [MAXIMUM.replace("11n", "11n (CH6: 38)"), MAXIMUM + "Note: channel 6 = 38"]
)
def test_a_channels_own_power_needs_no_unit(judge, tabled, text):
    results = judge(tabled(text, **BAND))
    assert (eirps_dbm(results), codes(results)) == ([38], ["unread-figure"])


@pytest.mark.parametrize("note", ["CH6: 2437", "CH36: 40 MHz"])
def test_a_channels_other_figures_are_no_power(judge, tabled, note):
    assert codes(judge(tabled(f"{MAXIMUM}Note: {note}", **BAND))) == []


def test_slots_may_run_across_under_a_corner_that_says_band(judge, tabled):
    text = """
        Band | Item | GPRS | <
        ^ | ^ | 1 Tx slot | 4 Tx slots
        GSM850 | Max. burst power (dBm) | 33 | 29
        ^ | Max. frame-average power (dBm) | 23.97 | 25.99
        GSM1900 | Max. burst power (dBm) | 30 | 26
        ^ | Max. frame-average power (dBm) | 20.97 | 22.99
        """
    found = [(row["frequency_mhz"], round(row["ratio"], 4)) for row in rows(judge(tabled(text)))]
    # The frame average in mW, over 5026.5 cm² and the limit.
    assert sorted(found) == [(824, 0.0903), (824, 0.1438), (1850, 0.0249), (1850, 0.0396)]


def test_a_name_with_brackets_may_stand_beside_its_range(judge, problems, tabled):
    head = "Band | Frequency range (MHz) | Max. power (dBm)\nLTE B2 | 1850-1910 | 23\n"
    assert rows(judge(tabled(head + "EDR (8DPSK) | 2402-2480 | 6")))[1]["frequency_mhz"] == 2402
    assert "not a band" in problems(tabled(head + "Low (868 MHz) | 2402-2480 | 6"))[0].message


def test_a_cell_with_a_power_for_each_class(judge, write):
    cell = "23 dBm ±2 dB (Class 3)\n26 dBm +1/-2 dB (Class 2)"
    table = [["Band", "Output power"], ["LTE B2", "23 dBm"], ["LTE B41", cell]]
    write(documents.as_xlsx([table]), "t.xlsx")
    results = judge(device({"Radio": {"gain": "0 dBi", "modes": "t.xlsx"}}))
    assert eirps_dbm(results) == [23, 25, 27]
    assert [row["label"] for row in rows(results)] == [None, "Class 3", "Class 2"]


def test_a_low_duty_cycle_that_counts_no_slots_stands(judge, tabled):
    text = "Mode | Band | Max. power (dBm)\nGPRS 4 Tx slots | GSM850 | 30"
    assert eirps_dbm(judge(tabled(text, duty_cycle="1%"))) == [10]


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("Chain 0 and Chain 1 transmit simultaneously.", ([23.01], [])),
        (
            "Both antennas can transmit simultaneously.",
            ([20, 20], ["chains-on-rows", "table-note"]),
        ),
    ],
)
def test_a_note_may_say_that_the_chains_add(judge, tabled, note, expected):
    table = MAXIMUM.replace("35", "20")
    results = judge(tabled(f"Chain 0\n{table}Chain 1\n{table}Note: {note}", "docx", **TWO))
    assert (eirps_dbm(results), codes(results)) == expected


@pytest.mark.parametrize(
    "other",
    [
        "Revision history\nRev. | Description | Author\nB | BLE added | QA",
        "Table 2: MPR (3GPP TS 36.101)\nModulation | 1.4 MHz | 3 MHz\nQPSK | > 5 | > 4",
        "2. Test equipment\nItem | Specification\nLoad | 50 ohm, 150 W\nMonitor | 30 - 1000 MHz",
    ],
)
@pytest.mark.parametrize("form", ["xlsx", "docx"])
def test_other_lists_are_no_modes(judge, tabled, other, form):
    results = judge(tabled(MAXIMUM + other, form, **BAND))
    assert (results.verdict, eirps_dbm(results)) == ("pass", [35])


def test_a_corner_may_name_the_bands_beside_it(judge, tabled):
    text = "Maximum power (dBm)\nBand | U-NII-5 | U-NII-7\n802.11a | 3 | 4\n802.11ax HE20 | 5 | 6"
    assert eirps_dbm(judge(tabled(text))) == [3, 4, 5, 6]

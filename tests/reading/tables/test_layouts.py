"""Each table has powers in dBm and a gain of 0 dBi, so the EIRPs can be read off it."""

import pytest

from helpers import codes, eirps_dbm, page_text, rows

WIFI, LTE_2, LTE_12 = 2412, 1850, 699
LAYOUTS = {
    "channel columns": (
        """
        WLAN 2.4 GHz
        Mode | Tune-up power (dBm) | < | <
        ^ | CH1 | CH6 | CH11
        802.11b | 17±1 | 19±1 | 18±1
        """,
        [(WIFI, 20)],
    ),
    "channels that give the band": (
        """
        Mode | Max. power (dBm) | < | <
        ^ | 1 | 6 | 11
        802.11n | 17 | 19 | 18
        """,
        [(2412, 17), (2437, 19), (2462, 18)],
    ),
    "frequency columns": (
        """
        Mode | Max. power (dBm) | <
        ^ | 903 MHz | 927 MHz
        LoRa | 20 | 21
        """,
        [(903, 20), (927, 21)],
    ),
    "band columns under a title": (
        """
        Target conducted power in dBm (tolerance +2 dB / -3 dB)
        Technology | Band 2 | Band 12
        LTE Cat M1 | 21 | 20
        """,
        [(LTE_2, 23), (LTE_12, 22)],
    ),
    "modulation columns": (
        """
        Band | Max. tune-up power (dBm) | <
        ^ | QPSK | 16QAM
        LTE B12 | 24 | 23
        """,
        [(LTE_12, 24), (LTE_12, 23)],
    ),
    "transposed, twice": (
        """
        IEEE 802.11b | < | <
        Frequency (MHz) | 2412 | 2462
        Target (dBm) | 15 | 16
        Tolerance ±(dB) | 1 | 1
        IEEE 802.11g | < | <
        Frequency (MHz) | 2412 | 2462
        Target (dBm) | 13 | 14
        Tolerance ±(dB) | 2 | 2
        """,
        [(2412, 16), (2462, 17), (2412, 15), (2462, 16)],
    ),
    "sub-headings": (
        """
        Mode | Max. tune-up (dBm)
        LTE Band 2 | <
        QPSK | 24
        LTE Band 12 | <
        QPSK | 23
        """,
        [(LTE_2, 24), (LTE_12, 23)],
    ),
    "stacked, with other headers": (
        """
        LTE Band 2
        Mode | Max. power (dBm)
        QPSK | 24

        LTE Band 12
        Mode | Target (dBm) | Tolerance (dB)
        QPSK | 22 | 1
        """,
        [(LTE_2, 24), (LTE_12, 23)],
    ),
    "side by side": (
        """
        LTE Band 2 | < | LTE Band 12 | <
        Mode | Max. power (dBm) | Mode | Max. power (dBm)
        QPSK | 24 | QPSK | 23
        16QAM | 22 | |
        """,
        [(LTE_2, 24), (LTE_2, 22), (LTE_12, 23)],
    ),
    "min, typ and max": (
        """
        Band | Output power (dBm) | < | <
        ^ | Min. | Typ. | Max.
        LTE B2 | 21 | 23 | 25
        """,
        [(LTE_2, 25)],
    ),
    "units in the cells": (
        """
        Frequency | Max. | Min.
        LTE B2 | 23 dBm ±2 dB | < -39 dBm
        """,
        [(LTE_2, 25)],
    ),
    "a data sheet": (
        """
        Parameter | Condition | Min | Typ | Max | Unit
        Output power | 802.11b | 17 | 19 | 21 | dBm
        Supply current | 802.11b | - | 310 | 360 | mA
        """,
        [(WIFI, 21)],
    ),
    "MPR": (
        """
        Band | Mode | Target (dBm) | MPR (dB) | Tolerance (dB) | Max. (dBm)
        LTE B2 | QPSK | 23 | 0 | 1 | 24
        LTE B2 | 64QAM | 23 | 2 | 1 | 22
        """,
        [(LTE_2, 24), (LTE_2, 22)],
    ),
    "MPR alone earns nothing": (
        """
        Band | Target (dBm) | MPR (dB) | Tolerance (dB)
        LTE B2 | 23 | 2 | 1
        """,
        [(LTE_2, 24)],
    ),
    # 2 slots of 8 are -6.02 dB, and 4 are -3.01 dB.
    "burst beside frame": (
        """
        GSM850 | Burst average power (dBm) | < | Tune-up limit (dBm) | Frame-average power (dBm) | < | Tune-up limit (dBm)
        Channel | 128 | 251 | ^ | 128 | 251 | ^
        GPRS 2 Tx slots | 31.2 | 31.4 | 32 | 25.18 | 25.38 | 25.98
        GPRS 4 Tx slots | 28.2 | 28.4 | 29.5 | 25.19 | 25.39 | 26.49
        """,  # noqa: E501
        [(824, 25.98), (824, 26.49)],
    ),
    "slots alone earn nothing": (
        """
        Band | Mode | Max. burst power (dBm)
        GSM850 | GPRS 1 Tx slot | 25
        """,
        [(824, 25)],
    ),
    "measured beside target": (
        """
        Band | Output power (dBm) | Tune-up power (dBm) | Tolerance (dB) | Max. tune-up (dBm)
        LTE B2 | 22.63 | 23 | 1 | 24
        """,
        [(LTE_2, 24)],
    ),
    "peak beside average": (
        """
        Band | Average power (dBm) | Peak power (dBm)
        LTE B2 | 20 | 25
        """,
        [(LTE_2, 25)],
    ),
    "an EIRP alone": (
        """
        Band | Max. power (dBm) | Gain (dBi) | EIRP (dBm)
        LTE B2 | 20 | 3 | 23
        LTE B12 | - | 3 | 24
        """,
        [(LTE_2, 23), (LTE_12, 24)],
    ),
    "unsupported, summary and signatures": (
        """
        Band | Mode | Max. tune-up (dBm)
        LTE B2 | QPSK | 24
        LTE B7 | QPSK | Not supported
        LTE B29 | QPSK | Rx only
        Maximum | < | 24

        Prepared by | Approved by | Date
        (signed) | (signed) | 2026
        """,
        [(LTE_2, 24)],
    ),
    "a mode called Max": (
        """
        Mode | Band | Max. power (dBm)
        Eco | LTE B2 | 20
        Max | ^ | 24
        """,
        [(LTE_2, 20), (LTE_2, 24)],
    ),
    "modes that sound like headers": (
        """
        Mode | Frequency (MHz) | Max. power (dBm)
        Single channel | 2412 | 20
        Frequency hopping | 2437 | 21
        Mode 3 | 2462 | 22
        """,
        [(2412, 20), (2437, 21), (2462, 22)],
    ),
    "a label down the side": (
        """
        2.4GHz WLAN | Mode | Channel | Tune-up limit (dBm)
        ^ | 802.11n | 1 | 17
        ^ | ^ | 6 | 19
        """,
        [(WIFI, 17), (WIFI, 19)],
    ),
    "Simplified Chinese": (
        """
        频段 | 发射频率(MHz) | 标称功率(dBm) | 公差(dB)
        LTE B2 | 1850～1910 | 23 | ±2
        """,
        [(LTE_2, 25)],
    ),
    "Traditional Chinese": (
        """
        模式 | 頻率(MHz) | 目標功率(dBm) | 誤差(dB) | 天線增益(dBi)
        802.11b | 2412-2462 | 18 | 1 | 2
        """,
        [(WIFI, 21)],
    ),
}
# CSV has no merges, so it says where it filled a blank, or cannot tell a side from a corner.
_MERGED = ("a mode called Max", "a label down the side")


@pytest.mark.parametrize("form", ["xlsx", "csv", "docx", "pdf"])
@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_is_read_unedited_and_raises_nothing(judge, tabled, name, form):
    text, expected = LAYOUTS[name]
    results = judge(tabled(text, form))
    frequencies = [row["frequency_mhz"] for row in rows(results)]
    assert list(zip(frequencies, eirps_dbm(results), strict=True)) == expected
    assert codes(results) == [] or (form == "csv" and name in _MERGED)


@pytest.mark.parametrize("form", ["xlsx", "csv"])
def test_tables_side_by_side_may_start_on_different_rows(judge, tabled, form):
    text = """
        Band | Max. power (dBm) | | |
        LTE B2 | 20 | | Band | EIRP (dBm)
        LTE B4 | 21 | | LTE B12 | 25
        """
    assert eirps_dbm(judge(tabled(text, form))) == [20, 21, 25]


def test_a_table_of_one_column_loses_no_row_to_the_next(judge, write, tabled):
    content = tabled("x", "csv", band="BLE")
    write("EIRP (dBm)\n5\n22\n7\n\nEIRP (dBm)\n6", "t.csv")
    assert eirps_dbm(judge(content)) == [5, 22, 7, 6]


def test_a_headings_band_replaces_the_radios_only_where_they_differ(judge, tabled):
    text = """
        Mode | Max. power (dBm)
        WLAN 2.4 GHz | <
        802.11n | 20
        WLAN 5 GHz | <
        802.11n | 21
        """
    modes = judge(tabled(text, band="2417-2457 MHz")).device.modes
    assert [mode.band.span for mode in modes] == [(2417, 2457), (5150, 5895)]


def test_a_label_is_printed_and_is_no_part_of_the_mode(judge, tabled):
    bare = judge(tabled("Mode | Band | Max. power (dBm)\nQPSK | LTE B2 | 20"))
    text = "Mode | Band | Channel | RB size | Max. power (dBm)\nQPSK | LTE B2 | 18900 | 50 | 20"
    results = judge(tabled(text))
    assert (rows(results)[0]["mode"], results.fingerprint) == ("QPSK", bare.fingerprint)
    assert rows(results)[0]["label"] == "CH18900, RB size 50"
    assert "CH18900, RB size 50" in page_text(results)


@pytest.mark.parametrize(
    ("mode", "allowed_dbi"),
    # The cap of 2 W EIRP is 33.01 dBm; a burst is 9.03 dB above one slot, and 3.01 dB above four.
    [("GPRS 1 Tx slot", 2.9794), ("GPRS 4 Tx slots", 9.0), ("GPRS", 2.9794)],
)
def test_a_cap_holds_for_the_burst_behind_a_frame_average(judge, tabled, mode, allowed_dbi):
    results = judge(tabled(f"Band | Mode | Frame average power (dBm)\nGSM 1900 | {mode} | 21"))
    assert eirps_dbm(results) == [21]
    assert rows(results)[0]["allowed_gain_dbi"] == pytest.approx(allowed_dbi, abs=1e-3)


@pytest.mark.parametrize(
    "text",
    [
        "Band | Max. power (dBm)\nLTE B2 |\nLTE B4 | 23",
        "Mode | Max. power (dBm)\nBluetooth |\n802.11b | 23",
        "Band | Power (dBm) | Gain (dBi) | EIRP (dBm)\nLTE B2 | | 3 | 3\nLTE B4 | 20 | 3 | 23",
    ],
)
def test_a_mode_without_its_power_is_no_heading_and_no_eirp(problems, tabled, text):
    assert "the power is missing" in problems(tabled(text))[0].message

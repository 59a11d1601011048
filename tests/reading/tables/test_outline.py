"""A heading holds for every table of its section, and for none after it."""

import pytest

import documents
from helpers import codes, device, eirps_dbm

UNEQUAL = {"gain": ["0 dBi", "5 dBi"], "mimo": "cdd"}
ONE = "Mode | Max. power (dBm)\n802.11n | 20\n\n"
TWO = "Mode | Ant 1 (dBm) | Ant 2 (dBm)\n802.11n | 20 | 20\n\n"
BANDS = f"U-NII-1\n{ONE}U-NII-3\n{ONE}"
SECTIONS = {
    "per chain": (
        f"1 SISO\n1.1 U-NII-1\n{ONE}2 MIMO (2TX, per chain)\n2.1 U-NII-1\n{ONE}2.2 U-NII-3\n{ONE}",
        [25, 28.01, 28.01],
    ),
    "antennas": (f"Ant 1 (MIMO)\n{BANDS}Ant 2 (MIMO)\n{BANDS}", [28.01, 28.01]),
    "SISO": (f"SISO\nU-NII-1\n{TWO}U-NII-3\n{TWO}", [20, 25, 20, 25]),
    "a new section": (f"1 SISO\n1.1 U-NII-1\n{TWO}2 U-NII-3\n{TWO}", [20, 25, 28.01]),
    "another technology": (
        f"SISO\nWLAN 2.4 GHz\n{TWO}LTE Band 2\n{TWO.replace('802.11n', 'QPSK')}",
        [20, 25, 28.01],
    ),
    "no title": (
        "U-NII-1 target power (dBm), tolerance ±1 dB\nMode | CH36 | CH40\n802.11a | 18 | 19\n\n"
        "Mode | CH44 | CH48\n802.11a | 21 | 19",
        [25, 27],
    ),
}


@pytest.mark.parametrize("name", SECTIONS)
@pytest.mark.parametrize("form", ["xlsx", "docx", "pdf"])
def test_an_outer_heading_reaches_its_own_tables(judge, tabled, name, form):
    text, expected = SECTIONS[name]
    assert eirps_dbm(judge(tabled(text, form, **UNEQUAL))) == expected


@pytest.mark.parametrize("form", ["xlsx", "docx"])
def test_beamforming_holds_for_its_second_band(judge, tabled, form):
    text = f"Non-beamforming\n{BANDS}Beamforming\n{BANDS}"
    results = judge(tabled(text, form, gain=["0 dBi", "0 dBi"], mimo="cdd"))
    assert eirps_dbm(results) == [20, 20, 23.01, 23.01]


def two_sheets(write, second, **keys):
    sheets = {"A": f"U-NII-1\n{ONE}", "B": second}
    write(documents.as_xlsx(**{k: documents.parse(v) for k, v in sheets.items()}), "t.xlsx")
    return device({"Radio": {"gain": "0 dBi", "modes": {"file": "t.xlsx", **keys}}})


TARGETS = "Band | QPSK | 16QAM\nLTE B2 | 24±1 | 23±1"
HEADLESS = "802.11a | 5725-5850 | 22±1"


@pytest.mark.parametrize("second", [TARGETS, HEADLESS, "Channel | MCS0 | MCS7\n149 | 23 | 17"])
def test_a_sheet_whose_headers_name_no_power_is_named(judge, write, second):
    assert codes(judge(two_sheets(write, second))) == ["unread-table"]
    assert codes(judge(two_sheets(write, second, skip="B"))) == []


def test_such_a_sheet_is_read_or_refused_once_it_is_asked_for(judge, problems, write):
    assert eirps_dbm(judge(two_sheets(write, TARGETS, sheet=["A", "B"]))) == [20, 25, 24]
    [problem] = problems(two_sheets(write, HEADLESS, sheet=["A", "B"]))
    assert "no header row names a power" in problem.message


def test_a_table_of_another_band_that_is_not_understood_is_named(judge, tabled):
    text = f"U-NII-1\n{ONE}Band | Low | High\nU-NII-3 | 23 | 22"
    assert codes(judge(tabled(text, "docx", **UNEQUAL))) == ["unread-table"]
    assert codes(judge(tabled(text, "docx", {"skip": "table 2"}, **UNEQUAL))) == []

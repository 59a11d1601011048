"""Two equal chains add 3.01 dB, and two equal correlated antennas another 3.01 dB."""

import pytest

from helpers import codes, device, eirps_dbm, rows

UNEQUAL = {"band": "2412-2462 MHz", "gain": ["0 dBi", "5 dBi"], "mimo": "cdd"}
EQUAL = {"band": "2412-2462 MHz", "gain": ["0 dBi", "0 dBi"]}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Mode | Ant 1 (dBm) | Ant 2 (dBm)\n11n | 20 | 20", [28.01]),
        ("Mode | Ant 1 (dBm) | Ant 2 (dBm)\n11n | 20 | /\n11g | / | 20", [20, 25]),
        ("Mode | Ant 2 (dBm) | Ant 1 (dBm)\n11n SISO | 20 | 21", [25, 21]),
        ("Mode | Aux (dBm) | Main (dBm)\n11n 1TX | 20 | 21", [25, 21]),
        ("Mode | Chain 0 (dBm) | Chain 1 (dBm) | MIMO (dBm)\n11g | 20 | 21 | -", [20, 26]),
        ("Mode | Ant 1 (dBm) | Ant 2 (dBm) | MIMO (dBm)\n11g | 20 | 20 |", [28.01]),
        ("Mode | Ant 1 (dBm) | Ant 2 (dBm) | Total (dBm)\n11n | 18 | 16 | 20", [25.12]),
        ("Mode | Ant 1 (dBm) | Ant 2 (dBm) | Ant 1+2 (dBm)\n11n | / | / | 23", [28]),
        ("Mode | SISO (dBm) | MIMO (dBm)\n11n | 20 | 22", [25, 27]),
        ("Mode | SISO (dBm) | MIMO, per chain (dBm)\n11n | 20 | 18", [25, 26.01]),
        (
            "Mode | SISO | < | MIMO | <\n^ | Ant A (dBm) | Ant B (dBm) | Ant A (dBm) | "
            "Ant B (dBm)\n11n | 20 | 19 | 17 | 17",
            [20, 24, 25.01],
        ),
        (
            "Mode | Ant 1 (dBm) | Ant 2 (dBm) | Ant 1+2(1) (dBm) | Ant 1+2(2) (dBm)\n"
            "11n | 20 | 19 | 17 | 17",
            [25.01, 20, 24],
        ),
        ("SISO\nMode | Ant 1 (dBm) | Ant 2 (dBm)\n11n | 20 | 20", [20, 25]),
        ("SISO and MIMO\nMode | Ant 1 (dBm) | Ant 2 (dBm)\n11n | 20 | 20", [28.01]),
        ("Mode | Antenna | Max. power (dBm)\n11n MIMO | 1 | 20\n^ | 2 | 20", [28.01]),
        ("Mode | Chain | Max. power (dBm)\n11n 2x2 | 0 | 20\n | 1 | 20", [28.01]),
        ("Mode | Antenna | Max. power (dBm)\n11g SISO | Ant 1 | 20\n^ | Ant 2 | 20", [20, 25]),
        # The total is of what was measured, so the chains' tune-up limits count.
        (
            "Mode | Antenna | Conducted power (dBm) | Tune-up limit (dBm)\n"
            "11AX20MIMO | Ant1 | 19 | 20\n^ | Ant2 | 19 | 20\n^ | Total | 22.01 | /",
            [28.01],
        ),
        (
            "MIMO, Antenna 1\nMode | Max. power (dBm)\n11n | 20\n\n"
            "MIMO, Antenna 2\nMode | Max. power (dBm)\n11n | 20",
            [28.01],
        ),
        (
            "Mode | Measured (dBm) | < | Tune-up limit (dBm)\n"
            "^ | Ant 1 | Ant 2 | ^\n11n | 19 | 19 | 20",
            [28.01],
        ),
    ],
)
@pytest.mark.parametrize("form", ["xlsx", "csv"])
def test_each_chain_meets_its_own_antenna(judge, tabled, text, expected, form):
    results = judge(tabled(text, form, **UNEQUAL))
    assert (eirps_dbm(results), codes(results)) == (expected, [])


def test_chains_find_their_antennas_by_name(judge, tabled):
    text = "Mode | Ant 1 (dBm) | Ant 2 (dBm)\n11a | / | 20"
    content = tabled(text, band="U-NII-1", gain=None, antenna=["ANT2", "ANT1"], streams=2)
    content["antennas"] = {"ANT1": {"gain": "1 dBi"}, "ANT2": {"gain": "7 dBi"}}
    assert eirps_dbm(judge(content)) == [27]


def test_a_beamforming_row_overrules_the_radios_cdd(judge, tabled):
    text = "Mode | Total power (dBm)\n11ax non-TxBF | 20\n11ax TxBF | 20"
    assert eirps_dbm(judge(tabled(text, **EQUAL, mimo="cdd"))) == [20, 23.01]


@pytest.mark.parametrize(
    "text",
    [
        "Mode | Max. power per chain (dBm)\n11n | 20",
        "Mode | Max. power (dBm)\n11n | 20 dBm/chain",
        "Mode | Max. power (dBm) | Remarks\n11n | 20 | per port",
        "Max. power of each chain\nMode | Max. power (dBm)\n11n | 20",
        "Mode | Max. power (dBm)\n11n | 20{1}\n\n(1) The figures are per antenna port.",
        "模式 | 最大功率(dBm)\n11n | 20\n\n注：以上为单路功率。",
    ],
)
@pytest.mark.parametrize("form", ["xlsx", "docx"])
def test_what_plainly_says_per_chain_is_read(judge, tabled, text, form):
    results = judge(tabled(text, form, **EQUAL))
    assert (eirps_dbm(results), codes(results)) == ([26.02], [])


def test_a_row_counts_its_own_chains(judge, tabled):
    text = "Mode | Power per chain (dBm)\n11b 1TX | 20\n11n 2TX | 20\n11ax 4TX | 20\n11g | 20"
    keys = UNEQUAL | {"gain": ["1 dBi", "2 dBi", "3 dBi", "0 dBi"]}
    assert eirps_dbm(judge(tabled(text, **keys))) == [23, 26.01, 29.02, 29.02]


def test_a_power_per_chain_needs_a_count(judge, tabled):
    text = "Band | Power per chain (dBm)\nU-NII-1 | 20"
    results = judge(tabled(text))
    assert (results.verdict, codes(results)) == ("evaluation-required", ["per-chain"])
    assert eirps_dbm(judge(tabled(text, chains=2))) == [26.02]
    assert judge(tabled(text, chains=1)).verdict == "pass"


def test_per_chain_serves_a_typed_mode_too(judge):
    modes = {"power": "20 dBm", "per_chain": True, **EQUAL}
    assert eirps_dbm(judge(device({"Radio": modes}))) == [26.02]


# The limit at 20 cm is 37.01 dBm.
DOUBTS = {
    "chains-on-rows": (
        "Mode | Antenna | Max. power (dBm)\n11n | Ant 1 | 33\n11n | Ant 2 | 33",
        EQUAL,
        "antennas_add",
        (33, 39.02),
    ),
    "per-chain": (
        "Mode | Max. power (dBm)\n11n | 33\n\nNote: each chain is calibrated to these values.",
        EQUAL,
        "per_chain",
        (36.01, 39.02),
    ),
    "gain-per-antenna": (
        "Mode | Total power (dBm) | Gain (dBi)\n11ax TxBF 4TX | 30 | 3",
        {"band": "U-NII-1", "gain": None},
        "gain_per_antenna",
        (33, 39.02),
    ),
}


@pytest.mark.parametrize("code", DOUBTS)
def test_a_doubt_about_chains_decides_until_it_is_answered(judge, tabled, code):
    text, keys, answer, eirps = DOUBTS[code]
    results = judge(tabled(text, **keys))
    assert (results.verdict, codes(results), max(eirps_dbm(results))) == ("fail", [code], eirps[1])
    for setting, eirp_dbm in zip((False, True), eirps, strict=True):
        settled = judge(tabled(text, beside={answer: setting}, **keys))
        assert (codes(settled), max(eirps_dbm(settled))) == ([], eirp_dbm)


@pytest.mark.parametrize(
    "text",
    [
        "Mode | Channel | Ant | Max. power (dBm)\n11n MIMO | 1 | 1 | 33\n11n MIMO | 6 | 2 | 33",
        "Mode | Ant | Max. power (dBm)\n11n MIMO | 1 | 33",
        "Mode | SISO (dBm) | MIMO (dBm)\n11n | 36 | 33",
        "Ant 1\nMode | Max. power (dBm)\n11n20 | 33\n\nAnt 2\nMode | Max. power (dBm)\nHT20 | 33",
    ],
)
def test_mimo_figures_that_may_be_a_chains_cannot_pass(judge, tabled, text):
    results = judge(tabled(text, **EQUAL))
    assert (results.verdict, max(eirps_dbm(results))) == ("fail", 39.02)
    assert [ruling.decides for ruling in results.doubts] == [True]


def test_antennas_add_though_the_mimo_figure_is_not_their_sum(judge, tabled):
    text = "Mode | Ant 1 (dBm) | Ant 2 (dBm) | MIMO (dBm)\n11n | 20 | 20 | 21"
    results = judge(tabled(text, **EQUAL))
    assert (eirps_dbm(results), codes(results)) == ([26.02, 24.01], ["chains-added"])
    settled = judge(tabled(text, antennas_add=False, **EQUAL))
    assert (eirps_dbm(settled), codes(settled)) == ([20, 20, 24.01], [])
    assert [row["label"] for row in rows(settled)] == ["Ant 1", "Ant 2", "MIMO"]

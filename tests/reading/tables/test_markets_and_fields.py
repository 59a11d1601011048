"""A table's `Market` column, and its measured fields."""

import pytest

from helpers import codes, near, rows

BOTH = {"markets": ["us", "eu"], "distance": "20 cm"}


def powers(results):
    return [[round(row["power_mw"]) for row in rows(results, n)] for n in (0, 1)]


@pytest.mark.parametrize("form", ["xlsx", "csv", "docx"])
@pytest.mark.parametrize("header", ["Market", "Target markets", "市场"])
def test_a_row_is_for_its_markets(judge, tabled, header, form):
    text = f"{header}|Band|Max. Power (mW)\nFCC / ISED|BLE|1\nCE|BLE|2\n"
    text += "All|BLE|3\n|BLE|4\nUS, EU|BLE|5"
    results = judge(tabled(text, form) | {"evaluation": BOTH})
    assert (powers(results), codes(results)) == ([[1, 3, 4, 5], [2, 3, 4, 5]], [])


@pytest.mark.parametrize("market", ["Japan", "CE / MIC", "non-US", "US except Alaska"])
def test_an_unknown_market_keeps_its_row_everywhere(judge, tabled, market):
    text = f"Market|Band|Max. Power (mW)\nFCC|BLE|1\n{market}|BLE|2"
    results = judge(tabled(text) | {"evaluation": BOTH})
    assert (powers(results), codes(results)) == ([[1, 2], [2]], ["unknown-market"])


def test_a_region_is_a_label_until_it_is_named(judge, tabled):
    text = "Region|Band|Max. Power (mW)\nFCC|BLE|1\nCE|BLE|2"
    assert powers(judge(tabled(text) | {"evaluation": BOTH})) == [[1, 2], [1, 2]]
    named = tabled(text, beside={"columns": {"Region": "markets"}})
    assert powers(judge(named | {"evaluation": BOTH})) == [[1], [2]]


def test_chains_add_within_their_market(judge, tabled):
    lines = [f"{m}|BLE|MIMO|{ant}|{mw}" for ant in (1, 2) for m, mw in (("FCC", 10), ("CE", 1))]
    text = "\n".join(["Market|Band|Mode|Chain|Max. Power (mW)", *lines])
    assert powers(judge(tabled(text) | {"evaluation": BOTH})) == [[20], [2]]


@pytest.mark.parametrize(
    ("head", "line", "columns"),
    [
        ("E-field (V/m) @ 20 cm|H-field (A/m) @ 20 cm", "3|0.4", {}),
        ("Test distance (cm)|E (V/m)|B (µT)", "20|3|0.50265", {}),
        ("Distance (cm)|E-field (V/m)|H-field (A/m)", "20|3|0.4", {}),
        ("X|Y", "3|112.041", {"X": "e_field V/m @ 20 cm", "Y": "h_field dBuA/m @ 20 cm"}),
    ],
)
def test_measured_fields(judge, tabled, head, line, columns):
    text = f"Mode|Frequency (kHz)|{head}\nTop|125|{line}"
    results = judge(tabled(text, beside=columns and {"columns": columns}, gain=None))
    [row] = rows(results)
    assert (row["e_field_v_m"], row["h_field_a_m"], results.verdict) == (3, near(0.4), "pass")


def test_a_row_with_one_field_does_not_pass(judge, tabled):
    text = "Mode|Frequency (kHz)|E (V/m) @ 20 cm|H (A/m) @ 20 cm\nTop|125|3|0.4\nSide|125|3|"
    assert [row["verdict"] for row in rows(judge(tabled(text, gain=None)))] == [
        "pass",
        "evaluation-required",
    ]


def test_h_beside_a_power_or_a_distant_field_strength_is_no_reading(judge, tabled):
    for text in (
        "Band|Max. Power (mW)|E (V/m)|H (A/m)\nBLE|1|0.87|0.0023",
        "Band|Field strength (dBuV/m @ 3 m)|H (dBuA/m)\nNFC|60|8.5",
    ):
        assert rows(judge(tabled(text)))[0]["method"] == "power-density"


@pytest.mark.parametrize("kind", ["maximum output power", "target power", "EIRP"])
@pytest.mark.parametrize("answer", [{}, {"unread_figures": "apply"}])
def test_a_power_in_a_note_leaves_measured_fields_as_they_are(judge, tabled, kind, answer):
    text = "Band (kHz) | H-field (A/m) @ 20 cm | E-field (V/m) @ 20 cm\n111-148 | 0.4 | 3"
    results = judge(tabled(f"{text}\n\nThe {kind} is 15 W.", "docx", answer, gain=None))
    [mode] = results.device.modes
    assert (mode.h_field.maximum, mode.e_field.maximum, results.doubts) == (0.4, 3, ())

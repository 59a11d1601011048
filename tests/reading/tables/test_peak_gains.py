"""Gains that are not the peak gain. The power is 20 dBm."""

import re

import pytest
import yaml

from helpers import codes, eirps_dbm


def table(headers, *rows, power="Max. power (dBm)"):
    lines = (f"M{n} | 2412-2462 MHz | 20 | {row}" for n, row in enumerate(rows))
    return "\n".join([f"Mode | Band | {power} | {headers}", *lines])


@pytest.mark.parametrize(
    ("headers", "cells", "words"),
    [
        ("Gain (dBi)", "2 (typ)", "typical gain"),
        ("Peak gain (dBi)", "2 (typical)", "typical gain"),
        ("Typ. gain (dBi)", "2", "typical gain"),
        ("Gain (dBi)", "2 (avg.)", "average gain"),
        ("Average gain (dBi)", "2", "average gain"),
        ("平均增益(dBi)", "2", "average gain"),
        ("Average directional gain (dBi)", "2", "average gain"),
        ("Average gain (dBi) | Peak gain (dBi)", "2 | -", "average gain"),
        ("Average gain (dBi) | Gain (numeric)", "2 | 1.585", "average gain"),
        ("Average gain (dBi) | Typ. peak gain (dBi)", "-1 | 2", "typical gain"),
        ("Avg. gain 2.4 GHz (dBi) | Peak gain 5 GHz (dBi)", "2 | 4", "average gain"),
    ],
)
def test_a_gain_below_the_peak_is_warned_of_once(judge, tabled, headers, cells, words):
    text = table(headers, cells, cells)
    results = judge(tabled(text, gain=None))
    assert (eirps_dbm(results), codes(results)) == ([22, 22], ["gain-assumed"])
    assert f"{words}, but" in results.warnings[0].message
    confirm = re.findall("(columns: {.*?})", results.warnings[0].message)[1]
    results = judge(tabled(text, beside=yaml.safe_load(confirm), gain=None))
    assert (eirps_dbm(results), codes(results)) == ([22, 22], [])


def test_the_radio_may_give_the_peak_gain(judge, tabled):
    text = table("Average gain (dBi)", "2")
    [warning] = judge(tabled(text, beside={"columns": {"D": "gain dBi"}}, gain=None)).warnings
    ignore = re.findall("(columns: {.*?})", warning.message)[0]
    results = judge(tabled(text, beside=yaml.safe_load(ignore), gain="5 dBi"))
    assert (eirps_dbm(results), codes(results)) == ([25], [])


@pytest.mark.parametrize("lower", ["Average gain", "Typ. gain", "Min. gain"])
@pytest.mark.parametrize("peak", ["Peak gain", "Max. gain", "Antenna gain"])
def test_the_peak_gain_is_used_where_there_are_both(judge, tabled, lower, peak):
    for headers, cells in ((lower, peak), "2 | 5"), ((peak, lower), "5 | 2"):
        text = table(" | ".join(f"{own} (dBi)" for own in headers), cells, "5 | 5")
        results = judge(tabled(text, gain=None))
        assert (eirps_dbm(results), codes(results)) == ([25, 25], [])


def test_a_gain_that_lowers_nothing_raises_nothing(judge, tabled):
    radiated = table("Average gain (dBi)", "2", power="Max. EIRP (dBm)")
    for text, eirp_dbm in (radiated, 20), (table("Gain (dBi)", "2 (typ. 1.5)"), 22):
        results = judge(tabled(text, gain=None))
        assert (eirps_dbm(results), codes(results)) == ([eirp_dbm], [])


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [("Min. gain", "3", []), ("Min. gain", "9", ["ignored-column"]), ("Rx gain", "9", [])],
)
def test_a_minimum_gain_must_not_exceed_the_radios(judge, tabled, header, cell, expected):
    results = judge(tabled(table(f"{header} (dBi)", cell), gain="3 dBi"))
    assert (eirps_dbm(results), codes(results)) == ([23], expected)

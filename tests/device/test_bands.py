"""Bands as tables write them. The uplinks in `uplinks.csv` are those of 3GPP Release 19."""

import csv
from pathlib import Path

import pytest
from pytest import approx

from helpers import codes, device, one, parse_band, rows
from mpe_report.device.bands import parse_bands
from mpe_report.device.typed import Refusal

UPLINKS = list(csv.DictReader(Path(__file__).with_name("uplinks.csv").read_text().splitlines()))
NICKNAMES = (600, 700, 800, 850, 900, 1700, 1800, 1900, 2100, 2300, 2500, 2600, 3500)


def frequencies(results):
    return [row["frequency_mhz"] for row in rows(results)]


def test_every_uplink_is_known():
    assert len(UPLINKS) == 97
    for row in UPLINKS:
        spellings = ["LTE B{}", "LTE Band {}", "E-UTRA {}"] * int(row["lte"])
        spellings += ["n{}", "5G NR n{}", "NR Band {}"] * int(row["nr"])
        spans = {parse_band(spelling.format(row["band"])).span for spelling in spellings}
        assert spans == {(float(row["low_mhz"]), float(row["high_mhz"]))}


def test_a_nickname_never_replaces_an_uplink():
    for row in UPLINKS:
        name = f"LTE B{row['band']}" if row["lte"] == "1" else f"n{row['band']}"
        uplink = float(row["low_mhz"]), float(row["high_mhz"])
        for mhz in NICKNAMES:
            try:
                (written,) = parse_bands(f"{name} ({mhz}MHz)")
            except Refusal as refusal:
                assert "check the unit" in str(refusal)
            else:
                assert (written.whole or written.band).span == uplink


@pytest.mark.parametrize(
    ("text", "span"),
    [
        ("LTE B40", (2300, 2400)),
        ("FDD Band 7", (2500, 2570)),
        ("TDD Band 38", (2570, 2620)),
        ("LTE CA_7C", (2500, 2570)),
        ("LTE B41 (HPUE)", (2496, 2690)),
        ("n41 PC2", (2496, 2690)),
        ("eMTC B13", (777, 787)),
        ("LTE B7 (2600MHz)", (2500, 2570)),
        ("LTE B5 (850MHz)", (824, 849)),
        ("LTE B4 (1700/2100MHz)", (1710, 1755)),
        ("UMTS B1 (2100MHz)", (1920, 1980)),
        ("UMTS 2100", (1920, 1980)),
        ("LTE B7 (2.6 GHz)", (2500, 2570)),
        ("LTE B2 (1850.7-1909.3 MHz)", (1850.7, 1909.3)),
        ("GPRS850 (4 Tx slots)", (824, 849)),
        ("LTE B2 (20 MHz)", (1850, 1910)),
        ("LTE B3 10MHz QPSK", (1710, 1785)),
        ("5G Band 4 (5745-5825 MHz)", (5745, 5825)),
        ("LTE 700", (699, 798)),
        ("DCS", (1710, 1785)),
        ("PCS", (1850, 1910)),
        ("GSM/EDGE 900", (880, 915)),
        ("BT 2.0", (2402, 2480)),
        ("Wi-Fi 2.4 GHz channel 1", (2412, 2412)),
        ("802.11b CH14", (2484, 2484)),
        ("WLAN ch 36-48", (5180, 5240)),
        ("Wi-Fi 5 GHz CH149", (5745, 5745)),
        ("Wi-Fi 6 GHz CH149", (6695, 6695)),
        ("Wi-Fi 6E channel 2", (5935, 5935)),
        ("UWB channel 5", (6240, 6739.2)),
        ("UWB channel 9", (7737.6, 8236.8)),
        ("DECT 6.0", (1920, 1930)),
        ("DECT EU", (1880, 1900)),
        ("LoRa EU868", (863, 870)),
        ("LoRaWAN US915", (902, 928)),
        ("AS923", (915, 928)),
        ("LoRa CN470", (470, 510)),
        ("Z-Wave EU", (868.4, 869.85)),
        ("Z-Wave (US)", (908.4, 916)),
    ],
)
def test_names(text, span):
    (written,) = parse_bands(text)
    assert (written.band.span, written.whole) == (approx(span), None)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("LTE B29", "no uplink"),
        ("n75", "no uplink"),
        ("LTE B77", "write `n77`"),
        ("LTE B2/4/99", "no band 99"),
        ("B5", "name the technology"),
        ("CA_2A-4A", "transmit together under `simultaneous`"),
        ("LTE B2+B4", "transmit together under `simultaneous`"),
        ("DC_2A_n41A", "transmit together under `simultaneous`"),
        ("Wi-Fi channel 149", "`Wi-Fi 5 GHz channel 149` or `Wi-Fi 6 GHz channel 149`"),
        ("Wi-Fi 2.4 GHz channel 36", "not a channel of"),
        ("UWB channel 4", "give its range"),
        ("802.11a", "we know: give its range"),
        ("Wi-Fi", "we know: give its range"),
        ("LTE", "we know: give its range"),
        ("BLE CH39", "we know: give its range"),
        ("LTE Cat M1", "it is a device category"),
        ("LoRa", "name the region"),
        ("DECT", "name the region"),
        ("Z-Wave", "name the region"),
        ("863-870 MHz 902-928 MHz", "not a band that we know"),
    ],
)
def test_what_is_not_settled_is_asked(text, says):
    with pytest.raises(Refusal) as caught:
        parse_bands(text)
    assert says in str(caught.value)


@pytest.mark.parametrize(
    ("band", "lowest_mhz"),
    [
        ("LTE FDD B1/3/7/8/20/28", [1920, 1710, 2500, 880, 832, 703]),
        ("LTE B2, B4, B5", [1850, 1710, 824]),
        ("B2/B4 LTE", [1850, 1710]),
        ("GSM 850/1900", [824, 1850]),
        ("n77/n79", [3300, 4400]),
        ("896-901 MHz / 935-940 MHz", [896, 935]),
        ("Wi-Fi 2.4/5 GHz", [2412, 5150]),
        (["LTE B12", "902-928 MHz"], [699, 902]),
    ],
)
def test_several_bands_make_a_mode_each(judge, band, lowest_mhz):
    results = judge(one(band=band))
    assert (frequencies(results), codes(results)) == (lowest_mhz, [])


def test_a_frequency_goes_with_the_band_that_holds_it(judge, problems):
    assert frequencies(judge(one(band="LTE B5/12", frequency="707.5 MHz"))) == [824, 707.5]
    assert frequencies(judge(one(band="LTE B5", frequency="850 MHz"))) == [824]
    assert "not in the band" in problems(one(band="LTE B5/12", frequency="751 MHz"))[0].message


def test_reported_figures_are_of_one_band(problems):
    [problem] = problems(one(band="LTE B5/12", reported={"limit": "0.55 mW/cm2"}))
    assert "a mode of its own" in problem.message


def test_the_mode_or_radio_says_whose_band_it_is(judge, problems):
    figures = {"power": "20 dBm", "gain": "0 dBi"}
    modes = [{"name": "LTE QPSK", "band": "B5"}, {"name": "802.11b", "band": "CH6"}]
    radios = {"LTE": {"band": "B5", **figures}, "Module": {"modes": modes, **figures}}
    assert frequencies(judge(device(radios))) == [824, 824, 2437]
    assert (
        "name the technology"
        in problems(device({"Wi-Fi": {"band": "Band 1", **figures}}))[0].message
    )


def test_a_wifi_6e_radio_has_all_three_bands():
    assert parse_band("CH6", "802.11n", "Wi-Fi 6E").span == (2437, 2437)
    with pytest.raises(Refusal, match="more than one band"):
        parse_band("CH1", "Wi-Fi 6E")


@pytest.mark.parametrize(
    ("text", "context", "whole"),
    [
        ("1850-1910 MHz", ["LTE Band 12 10MHz QPSK 1RB"], (699, 716)),
        ("1850-1910 MHz", ["B12", "LTE"], (699, 716)),
        ("LTE B2", ["LTE B12"], (699, 716)),
        ("850 MHz", ["Cellular"], (814, 849)),
        ("5G Band 4", ["802.11a"], (5150, 5895)),
        ("5G Band 1", ["Radio"], (5150, 5895)),
        ("5G Band 1", ["NR"], None),
        ("1850-1910 MHz", ["LTE 20 MHz QPSK"], None),
        ("1850-1910 MHz", ["LTE 5"], None),
        ("n77", ["NR 100 MHz CP-OFDM"], None),
        ("GSM 1900", ["GPRS 4 slots"], None),
        ("LTE B2", ["LTE B25"], None),
    ],
)
def test_a_name_nearby_may_say_otherwise(text, context, whole):
    (written,) = parse_bands(text, context)
    assert (written.whole and written.whole.span) == whole


def test_a_nickname_takes_the_gain_of_its_band(judge):
    results = judge(one(band="5 GHz", gain={"5150-5895 MHz": "3 dBi"}))
    assert (rows(results)[0]["gain_dbi"], codes(results)) == (3, ["band-nickname"])


def test_umts_2100_is_judged_at_its_uplink(judge):
    # 4.85 W at 20 cm is 9.649 W/m². The limit is 9.6 at 1920 MHz, and 10 at 2100.
    results = judge(one("eu", band="UMTS B1 (2100MHz)", power=None, gain=None, eirp="4.85 W"))
    assert (frequencies(results), results.verdict, codes(results)) == ([1920], "fail", [])


def test_a_gain_at_the_nickname_serves_the_uplink(judge):
    results = judge(one(band="UMTS B1 (2100MHz)", gain={"2100 MHz": "3 dBi"}))
    assert (rows(results)[0]["gain_dbi"], codes(results)) == (3, ["gain-assumed"])


@pytest.mark.parametrize(
    ("rules", "band", "top_mhz"),
    [
        ("eu", "Wi-Fi 2.4 GHz", 2472),
        ("fcc", "Wi-Fi 2.4 GHz", 2462),
        ("ised", "Wi-Fi 2.4 GHz", 2462),
        ("eu", "Wi-Fi 2.4 GHz (2412-2462 MHz)", 2462),
    ],
)
def test_wifi_has_13_channels_outside_north_america(judge, rules, band, top_mhz):
    results = judge(one(rules, band=band))
    assert results.device.modes[0].band.span == (2412, top_mhz)
    assert results.to_dict()["inputs"]["modes"][0]["band_mhz"] == [2412, 2462]  # as issued


@pytest.mark.parametrize(
    ("table", "lowest_mhz"),
    [
        ("LTE Band,Power (dBm)\n40,20\n2/4,20", [2300, 1850, 1710]),
        ("Mode,Band,Power (dBm)\nLTE,B1/3,20\nNR,79,20", [1920, 1710, 4400]),
        ("Band,Frequency (MHz),Power (dBm)\nWCDMA B1,2100,20\nLTE B40,2300,20", [1920, 2300]),
        ("Mode,Frequency (MHz),Power (dBm)\nFM,896-901 / 935-940,20", [896, 935]),
        ("Mode,Band,Power (dBm)\nQPSK,LTE B2,20\nLTE B31,,20", [1850, 452.5]),
        ("Mode,Power (dBm)\nDECT 6.0,20", [1920]),
    ],
)
def test_bands_in_tables(judge, write, table, lowest_mhz):
    write(table, "t.csv")
    results = judge(device({"Radio": {"modes": "t.csv", "gain": "0 dBi"}}))
    assert (frequencies(results), codes(results)) == (lowest_mhz, [])


def test_a_modes_name_lends_no_digit_to_its_band(judge, write):
    write("Mode,Band,Power (dBm)\nLTE B2,5,20", "t.csv")
    results = judge(device({"Radio": {"modes": "t.csv", "gain": "0 dBi"}}))
    assert (frequencies(results), codes(results)) == ([824], ["band-mismatch"])


def test_several_bands_count_towards_the_most_modes(problems):
    modes = [{"band": "LTE B1/2/3/4/5/7/8/12/13/14"}] * 501
    radios = {"LTE": {"power": "20 dBm", "gain": "0 dBi", "modes": modes}}
    assert "limit of 5,000 modes" in problems(device(radios))[0].message


def test_limits_takes_several_bands(run):
    out = run("limits", "LTE B5/12").out
    assert "at 824-849 MHz" in out and "at 699-716 MHz" in out

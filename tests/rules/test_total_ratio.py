"""Exempt, calculated and measured radios in one sum."""

from math import pi

import pytest

from helpers import WIFI, codes, coil, device, in_markets, near, one, page_text, rows, sums

BLE = {"band": "BLE", "power": "0 dBm", "gain": "0 dBi"}
UWB = {"band": "6240-6739.2 MHz", "eirp": "-14.3 dBm", "gain": "2 dBi"}
MEASURED = WIFI | {"sar": "0.8 W/kg"}
BLE_US = 1 / 2.7172  # 1.1307(b)(3)(i)(B) at 2480 MHz and 5 mm
BLE_CANADA = 0.25 / (3 - 30 / 1050)  # Table 11, between 2450 and 3500 MHz
UWB_DENSITY = 10**-1.43 / (4 * pi * 0.5**2)


def methods(results):
    return [row["method"] for row in rows(results)]


@pytest.mark.parametrize(
    ("market", "radios", "how", "total"),
    [
        ("us", [BLE, UWB], ["exemption", "power-density"], BLE_US + UWB_DENSITY),
        ("us", [BLE, MEASURED], ["exemption", "sar"], BLE_US + 0.5),
        ("canada", [BLE, MEASURED], ["exemption", "sar"], BLE_CANADA + 0.5),
        ("eu", [BLE, MEASURED], ["exemption", "sar"], 1 / 20 + 0.8 / 2),
        ("canada", [BLE, UWB], ["exemption", "exemption"], BLE_CANADA + 0.1 * 10**-1.43),
        ("us", [BLE, coil(at="5 mm")], ["exemption", "measured-field"], BLE_US + (0.4 / 1.63) ** 2),
        # H decides: 0.1989 W/m² over 377 × 0.16².
        (
            "eu",
            [BLE, WIFI | {"distance": "20 cm"}],
            ["exemption", "power-density"],
            0.05 + 0.020613,
        ),
    ],
)
def test_the_terms_add(judge, market, radios, how, total):
    results = judge(in_markets(dict(zip("AB", radios, strict=True)), market, "5 mm"))
    [group] = sums(results)
    assert (results.verdict, methods(results), group["sum"]) == ("pass", how, near(total))
    assert sum(term["term"] for term in group["terms"]) == near(total)


@pytest.mark.parametrize("market", ["us", "canada", "eu"])
def test_a_measured_mode_passes_alone_and_is_not_called_exempt(judge, market):
    results = judge(in_markets({"A": MEASURED | {"source": "Report 7"}}, market, "5 mm"))
    text = page_text(results)
    assert (results.verdict, rows(results)[0]["route"]) == ("pass", "evaluated")
    assert "Complies" in text and "Source of the SAR of A: Report 7." in text
    assert "xempt" not in text and "xclu" not in text


def test_rules_keep_their_meaning(judge):
    assert judge(device({"A": MEASURED}, "fcc-exemption", "5 mm")).verdict == "evaluation-required"
    both = device({"A": BLE, "B": UWB}, "fcc-exemption", "5 mm", simultaneous="all")
    assert judge(both).verdict == "evaluation-required"


@pytest.mark.parametrize(
    ("market", "radios", "verdict"),
    [
        ("us", [WIFI], "evaluation-required"),
        ("us", [{"band": "U-NII-7", "power": "14 dBm", "gain": "-10 dBi"}], "evaluation-required"),
        ("us", [MEASURED | {"band": "U-NII-7"}], "evaluation-required"),
        ("us", [BLE, UWB | {"distance": "0 mm"}], "evaluation-required"),
        # 1 mW at 1 mm is 8 mW/cm², but so near that shows nothing.
        ("us", [BLE, UWB | {"eirp": "0 dBm", "distance": "1 mm"}], "evaluation-required"),
        ("us", [MEASURED, BLE | {"band": "NFC"}], "evaluation-required"),
        ("us", [MEASURED, BLE | {"band": "NFC", "sar": "0.01 W/kg"}], "pass"),
        ("us", [MEASURED, MEASURED | {"sar": "0.9 W/kg"}], "evaluation-required"),
        ("us", [WIFI | {"sar": "1.8 W/kg"}], "fail"),
        ("eu", [WIFI | {"sar": "1.8 W/kg"}], "pass"),
        ("eu", [BLE | {"sar": "2.1 W/kg"}], "fail"),
        ("canada", [MEASURED | {"band": "6.78 MHz"}], "evaluation-required"),
        ("eu", [MEASURED | {"band": "6.78 MHz"}], "evaluation-required"),
        ("canada", [{"band": "BLE", "power": "20 dBm", "sar": "1 W/kg"}], "pass"),
        ("us", [BLE, WIFI | {"power": "6 W", "distance": "20 cm"}], "fail"),
    ],
)
def test_verdicts(judge, market, radios, verdict):
    content = in_markets(dict(zip("AB", radios, strict=False)), market, "5 mm")
    assert judge(content).verdict == verdict


def test_uwb_that_is_in_no_sum_stays_exempt(judge):
    results = judge(in_markets({"A": BLE, "B": UWB}, "us", "5 mm", simultaneous="none"))
    assert methods(results) == ["exemption", "exemption"]


def test_the_report_shows_each_term(judge):
    text = page_text(judge(in_markets({"A": BLE, "B": UWB, "C": MEASURED}, "us", "5 mm")))
    for term in (
        "SAR-based exemption 1.000 / 2.717 mW",
        "Power density 0.01183 / 1.000 mW/cm²",
        "Declared SAR 0.8 / 1.6 W/kg",
    ):
        assert term in text
    assert "The total exposure ratio is 0.8799" in text


@pytest.mark.parametrize(
    ("band", "term", "warns"), [("7737.6-8236.8 MHz", 0.1, False), ("5925-6425 MHz", 0.25, True)]
)
def test_canadas_term_above_6_ghz(judge, band, term, warns):
    radios = {"A": BLE | {"band": band, "power": "0.5 mW"}, "B": BLE}
    results = judge(device(radios, "ised-exemption", "10 mm", simultaneous="all"))
    assert sums(results)[0]["terms"][0]["term"] == near(term * 0.5)
    assert ("band-crosses-6ghz" in codes(results)) == warns
    assert f"{term} × 0.5000 / 1.000 mW" in page_text(results)


@pytest.mark.parametrize(
    ("band", "level_mw"), [("10 GHz", 40), ("9.9-10.1 GHz", 20), ("60 GHz", 20)]
)
def test_the_eus_limb_level_ends_at_10_ghz(judge, band, level_mw):
    results = judge(one("eu-exemption", "5 mm", {"body": "extremity"}, band=band, power="10 mW"))
    assert rows(results)[0]["limit"] == level_mw
    assert ("corrections" in results.to_dict()["inputs"]) == (level_mw == 20)


def test_the_eus_exclusion_needs_neither_gain_nor_distance(judge):
    content = one(power="11.64 dBm", gain=None) | {"evaluation": {"rules": "eu-exemption"}}
    results = judge(content)
    text, [row] = page_text(results), rows(results)
    assert (row["ratio"], row["distance_cm"], codes(results)) == (near(0.72941), None, ["no-gain"])
    assert "No antenna gain was declared" in text and "at any distance" in text
    assert " mm" not in text and results.to_dict()["stated_distance_cm"] is None
    assert (
        results.fingerprint
        != judge(one("eu-exemption", "0 mm", power="11.64 dBm", gain=None)).fingerprint
    )


@pytest.mark.parametrize(
    ("power", "at", "warns"),
    [("14 dBm", "10 mm", True), ("0 dBm", "10 mm", False), ("14 dBm", "20 cm", False)],
)
def test_a_portable_above_6_ghz_that_is_not_exempt(judge, power, at, warns):
    results = judge(one("fcc", at, band="U-NII-7", power=power, gain="-4 dBi"))
    assert (results.verdict, "portable-above-6ghz" in codes(results)) == ("pass", warns)
    opening = page_text(results).partition("Applicable standard")[0]
    assert ("measurement is usually required" in opening) == warns


def test_an_exempt_modes_sar_serves_a_sum_that_needs_it(judge):
    radios = {"A": BLE | {"power": "2.5 mW"}, "B": MEASURED}
    assert "A measured SAR may give a lower term for A." in page_text(
        judge(in_markets(radios, "us", "5 mm"))
    )
    radios["A"] |= {"sar": "0.16 W/kg"}
    results = judge(in_markets(radios, "us", "5 mm"))
    assert (results.verdict, sums(results)[0]["sum"]) == ("pass", near(0.6))
    assert "Declared SAR 0.16 / 1.6 W/kg" in page_text(results)


def test_the_radio_that_needs_a_measurement_is_named(judge):
    results = judge(in_markets({"Tag": BLE | {"band": "NFC"}, "B": MEASURED}, "us", "5 mm"))
    assert "A SAR measurement is needed for Tag." in page_text(results)


def test_a_sar_that_stands_for_a_failing_power_density_is_warned_of(judge):
    far = MEASURED | {"power": "6 W", "distance": "20 cm"}
    results = judge(in_markets({"A": BLE, "B": far}, "us", "5 mm"))
    assert codes(results) == ["density-above-limit"]
    assert "rests on the declared SAR alone" in page_text(results)


def test_the_cover_sheet_has_the_measured_sar(judge):
    modes = [{"name": "LE", "power": "2 mW"}, {"name": "EDR", "sar": "0.24 W/kg"}]
    text = page_text(judge(in_markets({"A": WIFI | {"modes": modes}}, "canada", "5 mm")))
    assert "SAR 0.24 W/kg Method Measured" in text.partition("cover sheet")[2]

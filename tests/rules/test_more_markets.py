"""The United Kingdom, Australia and New Zealand.

At 20 cm, 4πR² is 0.50265 m², so 1 W of EIRP gives 1.9894 W/m².
"""

import pytest

import mpe_report
from helpers import ROOT, codes, coil, in_markets, near, page_text, rows
from mpe_report.device.market_names import parse_market, parse_markets
from mpe_report.device.typed import Refusal
from mpe_report.rules import MARKETS

DENSITY_W_M2 = 1.98944


def watt(band, markets, distance="20 cm", exposure="general", **keys):
    radio = {"band": band, "eirp": "1 W", **keys}
    return in_markets({"Radio": radio}, markets, distance, {"exposure": exposure})


@pytest.mark.parametrize(
    ("band", "public", "workers"),
    [
        ("30.1 MHz", 2, 10),
        ("400 MHz", 2, 10),
        ("700-960 MHz", 3.5, 17.5),
        ("2000 MHz", 10, 50),
        ("2450 MHz", 10, 50),
        ("300 GHz", 10, 50),
    ],
)
def test_australia_judges_the_power_density_alone(judge, band, public, workers):
    results = judge(watt(band, "australia", exposure=["general", "occupational"]))
    found = [rows(results, tier)[0] for tier in (0, 1)]
    assert [row["limit"] for row in found] == near([public, workers])
    assert [row["ratio"] for row in found] == near([DENSITY_W_M2 / public, DENSITY_W_M2 / workers])
    assert results.verdict == "pass"


@pytest.mark.parametrize(
    ("band", "distance"),
    [
        ("30 MHz", "5 m"),
        ("27 MHz", "5 m"),
        ("30-50 MHz", "5 m"),
        ("2450 MHz", "19.9 cm"),
        ("60 GHz", "19.9 cm"),
    ],
)
def test_australia_cannot_judge_up_to_30_mhz_or_closer_than_20_cm(judge, band, distance):
    results = judge(watt(band, "australia", distance))
    assert results.verdict == "evaluation-required"
    assert "it needs an assessment by measurement" in page_text(results)


def test_australia_has_no_limits_for_measured_fields(judge):
    results = judge(in_markets({"Charger": coil()}, "australia"))
    assert results.verdict == "evaluation-required"
    assert "compared with the limit" not in page_text(results)


@pytest.mark.parametrize("market", ["uk", "new-zealand"])
def test_the_magnetic_field_decides_as_in_the_eu(judge, market):
    # H² = 1.9894/377, against 0.16².
    assert rows(judge(watt("2450 MHz", market)))[0]["ratio"] == near(0.20613)


@pytest.mark.parametrize(
    ("power", "verdict"), [("20 mW", "pass"), ("21 mW", "evaluation-required")]
)
def test_the_uk_has_the_low_power_exclusion(judge, power, verdict):
    radios = {"BLE": {"band": "2450 MHz", "power": power, "gain": "0 dBi"}}
    results = judge(in_markets(radios, "uk", "5 mm"))
    assert (results.assessments[0].rule.name, results.verdict) == ("uk-exemption", verdict)


@pytest.mark.parametrize("market", ["australia", "new-zealand"])
def test_a_market_without_an_exemption_leaves_a_declared_sar_to_its_own_report(
    judge, write, run, market
):
    content = watt("2450 MHz", market, "5 mm", sar="2.5 W/kg")
    results = judge(content)
    assert results.verdict == "evaluation-required"
    assert "sar-above-limit" in codes(results)
    assert "must be filed with this appendix and is not assessed here" in page_text(results)
    assert "EN 62479" not in page_text(results)
    assert "`sar`" not in run("check", write(content)).out


@pytest.mark.parametrize(
    ("market", "distance", "own"),
    [
        ("uk", "20 cm", "Radio Equipment Regulations 2017, the fields are calculated as in BS EN"),
        ("uk", "5 mm", "BS EN 62479 and BS EN 50663 exclude"),
        ("australia", "20 cm", "Complies with ARPANSA RPS S-1 at 20 cm"),
        ("new-zealand", "20 cm", "Complies with NZS 2772.1:1999 at 20 cm"),
    ],
)
def test_each_exhibit_has_its_own_citation(judge, market, distance, own):
    radios = {"BLE": {"band": "Bluetooth", "power": "0 dBm", "gain": "0 dBi"}}
    device = judge(in_markets(radios, list(MARKETS), distance)).device
    text = page_text(mpe_report.evaluate(device, market=market))
    assert own in text
    assert [word for word in ("2014/53", "European Union", "FCC", "ISED") if word in text] == []


@pytest.mark.parametrize(
    ("text", "markets"),
    [
        ("CE / UKCA", ("eu", "uk")),
        ("U.K.", ("uk",)),
        ("AU/NZ", ("australia", "new-zealand")),
        ("Australia and New Zealand", ("australia", "new-zealand")),
        ("RCM", ("australia", "new-zealand")),
        ("AS/NZS", ("australia", "new-zealand")),
        ("FCC, RCM", ("us", "australia", "new-zealand")),
    ],
)
def test_their_usual_names(text, markets):
    assert parse_markets(text) == markets


def test_one_exhibit_cannot_be_for_two_markets():
    with pytest.raises(Refusal, match="names several markets"):
        parse_market("RCM")


@pytest.mark.parametrize(("marked", "is_warned"), [("CE", True), ("CE/UKCA", False)])
def test_rows_for_the_eu_are_not_left_out_of_the_uk_in_silence(judge, marked, is_warned):
    modes = [{"band": "2450 MHz"}, {"band": "5500 MHz", "markets": marked}]
    results = judge(in_markets({"Wi-Fi": {"eirp": "1 W", "modes": modes}}, ["eu", "uk"]))
    for own in (results, mpe_report.evaluate(results.device, market="uk")):
        assert ("market-not-named" in codes(own)) == is_warned


def test_only_its_own_module_and_template_name_a_new_market():
    files = [*(ROOT / "mpe_report").rglob("*.py"), *(ROOT / "templates").rglob("*.html")]
    naming = {path.name for path in files if "zealand" in path.read_text("utf-8").lower()}
    assert naming == {"new_zealand.py", "__init__.py"}

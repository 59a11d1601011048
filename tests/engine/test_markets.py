"""Each market judges its own modes, and has an exhibit of its own."""

import copy
from math import pi

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mpe_report
from helpers import WIFI, codes, coil, device, in_markets, near, page_text, rows, sums

ALL = ["us", "canada", "eu"]
SPHERE_CM2 = 4 * pi * 20**2
LORA = {
    "gain": "3 dBi",
    "modes": [
        {"band": "902-928 MHz", "power": "27 dBm", "markets": ["us", "canada"]},
        {"band": "863-870 MHz", "erp": "14 dBm", "markets": "eu"},
    ],
}


def heads(results):
    return [(a["market"], a["rule"]) for a in results.to_dict()["assessments"]]


def exhibit(judge, content, market):
    return mpe_report.evaluate(judge(content).device, market=market)


@pytest.mark.parametrize(
    "make", [in_markets, lambda radios, _: device(radios, ["fcc", "ised", "eu"])]
)
def test_sums_take_only_the_markets_own_modes(judge, make):
    results = judge(make({"LoRa": LORA, "Wi-Fi": WIFI}, ALL))
    assert heads(results) == [("us", "fcc"), ("canada", "ised"), ("eu", "eu")]
    assert [rows(results, n)[0]["frequency_mhz"] for n in range(3)] == [902, 902, 863]
    assert sums(results)[0]["sum"] == near(1000 / SPHERE_CM2 / (902 / 1500) + 100 / SPHERE_CM2)


@pytest.mark.parametrize(
    ("written", "market"),
    [
        ("FCC", "us"),
        ("U.S.A.", "us"),
        ("united states", "us"),
        ("ISED", "canada"),
        ("IC", "canada"),
        ("CE", "eu"),
        ("EU (RED)", "eu"),
    ],
)
def test_spellings(judge, written, market):
    assert heads(judge(in_markets(markets=written)))[0][0] == market


def test_the_distance_chooses_each_markets_method(judge):
    modes = [{"markets": "all"}, {"power": "0 dBm", "distance": "5 mm", "markets": "canada"}]
    results = judge(in_markets({"A": WIFI | {"markets": "us", "modes": modes}}, ALL))
    assert heads(results) == [("us", "fcc"), ("canada", "ised-exemption"), ("eu", "eu")]
    assert heads(judge(in_markets(markets=ALL, distance="199 mm")))[2] == ("eu", "eu-exemption")


def test_one_assessment_for_each_market_and_tier(judge):
    results = judge(
        in_markets(markets=["eu", "us"], evaluation={"exposure": ["general", "occupational"]})
    )
    assert [market for market, _ in heads(results)] == ["eu", "eu", "us", "us"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (device(evaluation={"markets": "us"}), "`markets` and `rules` are both given"),
        (in_markets(markets="Japan"), "`Japan` is not a market"),
        (in_markets({"A": WIFI | {"markets": "UAE"}}), "`UAE` is not a market that we cover: use"),
        (
            in_markets({"A": WIFI | {"markets": "us"}}, ["us", "eu"]),
            "no mode is for the European Union",
        ),
        (device({"A": WIFI | {"markets": "eu"}}), "no mode is for the United States"),
        (in_markets() | {"evaluation": {"markets": "eu"}}, "needs `distance`"),
    ],
)
def test_refusals(problems, content, message):
    [problem] = problems(content)
    assert message in problem.message


def test_a_radio_that_a_market_lacks_is_said_to_be_unused(judge):
    content = in_markets({"LoRa": WIFI | {"markets": "us"}, "Wi-Fi": WIFI}, ["us", "canada"])
    results, canada = judge(content), exhibit(judge, content, "canada")
    assert codes(results) == codes(canada) == ["radio-not-in-market"]
    assert (len(sums(results)), sums(results, 1)) == (1, [])
    assert all("LoRa is not used in Canada." in page_text(own) for own in (results, canada))
    assert codes(exhibit(judge, content, "us")) == []


def test_a_mode_in_no_evaluated_market_is_warned_of(judge):
    results = judge(in_markets({"LoRa": LORA}))
    assert (codes(results), len(rows(results))) == (["mode-in-no-market"], 1)
    assert "863-870 MHz" in results.warnings[0].message


def test_a_mode_need_not_suit_another_markets_rule(judge):
    modes = [{}, {"band": "122 GHz", "markets": "eu"}]  # the FCC's table ends at 100 GHz
    assert judge(in_markets({"A": WIFI | {"modes": modes}}, ["us", "eu"])).verdict == "pass"


def test_wifi_has_channel_13_outside_north_america(judge):
    gains = {"2400-2465 MHz": "0 dBi", "2465-2500 MHz": "3 dBi"}
    content = in_markets({"A": WIFI | {"band": "Wi-Fi 2.4 GHz", "gain": gains}}, ["us", "eu"])
    assert [rows(judge(content), n)[0]["gain_dbi"] for n in (0, 1)] == [0, 3]
    assert "2412–2472" in page_text(exhibit(judge, content, "eu"))
    assert "2472" not in page_text(exhibit(judge, content, "us"))


def test_each_market_has_its_own_minimum_distance(judge):
    results = judge(in_markets({"A": WIFI | {"power": "10 W"}}, ["us", "canada"], "minimum"))
    # √(10 W / 4π / limit) is 28.2 cm at 1 mW/cm², and 38.5 cm at 5.366 W/m².
    assert [rows(results, n)[0]["distance_cm"] for n in (0, 1)] == [29, 39]
    assert results.stated_distance_cm == 39


FULL = in_markets(
    {
        "LoRa": LORA,
        "LTE": {
            "antenna": "cell",
            "power": "23 dBm",
            "modes": [
                {"band": "LTE B2", "markets": "us"},
                {"band": "LTE B20", "markets": ["eu", "canada"]},
            ],
        },
    },
    ALL,
    device={
        "name": "Unit",
        "model": "M-1",
        "fcc_id": "XXX-1",
        "ic_id": "00000-1",
        "hvin": "H-9",
        "contains": [{"name": "Modem", "fcc_id": "XXX-2", "ic_id": "00000-2"}],
    },
    antennas={"cell": {"gain": {"800-900 MHz": "1 dBi", "1800-2000 MHz": "2 dBi"}}},
    report={"permissive_change": {"class": 2}},
)


@pytest.mark.parametrize(
    ("market", "has", "lacks"),
    [
        (
            "us",
            ["XXX-1", "XXX-2", "902–928", "of the FCC for"],
            ["00000", "H-9", "863", "B20", "800–900", "RSS", "Europe", "produit"],
        ),
        ("canada", ["00000-1", "00000-2", "H-9", "Ce produit"], ["XXX", "863", "FCC", "Europe"]),
        ("eu", ["M-1", "863–870", "Modem"], ["XXX", "00000-", "902", "FCC", "RSS", "ermissive"]),
    ],
)
def test_an_exhibit_has_only_its_own_market(judge, market, has, lacks):
    text = page_text(exhibit(judge, FULL, market))
    assert [word for word in has if word not in text] + [
        word for word in lacks if word in text
    ] == []


@pytest.mark.parametrize(
    ("path", "value", "stale"),
    [
        (("radios", "LoRa", "modes", 1, "erp"), "40 dBm", ["eu"]),
        (("radios", "LoRa", "modes", 0, "power"), "26 dBm", ["us", "canada"]),
        (("radios", "LoRa", "modes", 0, "power_cap"), "4 W EIRP", ["us"]),
        (("radios", "LTE", "modes", 0, "markets"), ["us", "eu"], ["eu"]),
        (("antennas", "cell", "gain", "800-900 MHz"), "0 dBi", ["canada", "eu"]),
        (("device", "ic_id"), "00000-3", ["canada"]),
        (("device", "model"), "M-2", ALL),
        (("evaluation", "rss102_issue"), 5, ["canada"]),
        (("simultaneous",), "none", ALL),
    ],
)
def test_a_fingerprint_covers_its_own_market_only(judge, path, value, stale):
    changed = node = copy.deepcopy(FULL)
    for step in path[:-1]:
        node = node[step]
    node[path[-1]] = value
    prints = [
        [exhibit(judge, own, market).fingerprint for own in (FULL, changed)] for market in ALL
    ]
    assert [market for market, (old, new) in zip(ALL, prints, strict=True) if old != new] == stale
    assert judge(changed).fingerprint != judge(FULL).fingerprint


def test_naming_the_market_or_its_limits_is_the_same(judge):
    assert judge(in_markets()).fingerprint == judge(device()).fingerprint
    near_by = in_markets(distance="5 mm"), device(rules="fcc-exemption", distance="5 mm")
    assert len({judge(own).fingerprint for own in near_by}) == 2


def test_a_doubt_in_another_market_does_not_reach_the_exhibit(judge):
    modes = [{"markets": "us"}, {"power": "36 dBm", "gain": "0 dB", "markets": "eu"}]
    content = in_markets({"A": WIFI | {"modes": modes}}, ["us", "eu"])
    assert (judge(content).verdict, exhibit(judge, content, "eu").verdict) == ("fail", "fail")
    assert (exhibit(judge, content, "us").verdict, codes(exhibit(judge, content, "us"))) == (
        "pass",
        [],
    )


@pytest.mark.parametrize("market", ["eu", "Mars"])
def test_an_exhibit_needs_an_evaluated_market(judge, market):
    with pytest.raises(mpe_report.InputError, match="`us`"):
        exhibit(judge, in_markets(), market)


BANDS = ["Wi-Fi 2.4 GHz", "BLE", "LTE B12", "n78", "UWB channel 9", "146 MHz"]
AMOUNTS = st.one_of(
    st.fixed_dictionaries(
        {
            "band": st.sampled_from(BANDS),
            "power": st.integers(-10, 38).map("{} dBm".format),
            "gain": st.sampled_from(["-2 dBi", "4 dBi"]),
        },
        optional={"sar": st.just("0.4 W/kg"), "duty_cycle": st.just("25%")},
    ),
    st.sampled_from([coil(at="5 mm"), coil(h="2 A/m"), coil(band="6.78 MHz", h="0.02 A/m")]),
    st.just({"band": "NFC", "field_strength": "76 dBuV/m @ 3 m", "gain": "0 dBi"}),
)
SCOPES = st.lists(st.sampled_from(ALL), min_size=1, unique=True)


@st.composite
def devices(draw):
    distance = draw(st.sampled_from(["5 mm", "10 cm", "20 cm", "1 m", "minimum"]))
    distances = (
        [{}] if distance == "minimum" else [{}, {}, {"distance": "8 mm"}, {"distance": "30 cm"}]
    )
    radios = {
        radio: {
            "modes": [
                draw(AMOUNTS)
                | draw(st.sampled_from(distances))
                | {"name": f"m{n}", "markets": draw(SCOPES)}
                for n in range(draw(st.integers(2, 3)))
            ]
        }
        for radio in "ABC"
    }
    radios["A"]["modes"][0]["markets"] = "all"
    pairs = [[{"A": "m0"}, {"A": "m1"}, "B"], [{"B": ["m0", "m1"]}, {"C": "m1"}]]
    tiers = draw(st.sampled_from(["general", ["general", "occupational"]]))
    groups = draw(st.sampled_from(["all", "none", [["A", "B"], ["A", "B", "C"]], pairs]))
    layout = draw(st.sampled_from(["table", "per-radio", "per-mode", "worst-case"]))
    content = in_markets(
        radios,
        draw(SCOPES),
        distance,
        {"exposure": tiers},
        simultaneous=groups,
        report={"layout": layout},
    )
    if distance != "minimum" and draw(st.integers(0, 3)) == 0:
        content["evaluation"] = {
            "rules": ["fcc-exemption", "ised", "eu-exemption", "eu"],
            "distance": distance,
        }
    return content


@settings(max_examples=80)
@given(content=devices())
def test_an_exhibit_has_the_figures_of_its_part_of_the_whole(judge, content):
    whole = judge(content)
    parts = whole.to_dict()["assessments"]
    assert "End of appendix" in page_text(whole)
    for market in dict.fromkeys(part["market"] for part in parts):
        own = mpe_report.evaluate(whole.device, market=market)
        assert own.to_dict()["assessments"] == [part for part in parts if part["market"] == market]
        assert ("No statement can be given" in page_text(own)) == (own.verdict != "pass")

"""Groups that name some of a radio's modes, and the caps on a band's power."""

from math import log10, pi

import pytest

from helpers import WIFI, codes, device, near, one, page_text, rows, sums

# 27 dBm at 20 cm, against 1 mW/cm² and against f/1500.
HIGH = 10**2.7 / (4 * pi * 400)
B12, B71 = HIGH / (699 / 1500), HIGH / (663 / 1500)


def radio(*modes):
    modes = [{"band": mode} if isinstance(mode, str) else mode for mode in modes]
    return {"power": "24 dBm", "gain": "3 dBi", "modes": modes}


RADIOS = {"LTE": radio("LTE B2", "LTE B12", "LTE B71"), "NR": radio("n71", "n77")}


@pytest.mark.parametrize(
    ("groups", "totals"),
    [
        ([[{"LTE": "LTE B2"}, "NR"], ["LTE", {"NR": "n77"}]], [HIGH + B71] * 2),
        ([[{"LTE": ["B2", "Band 12"]}, {"NR": "n77"}]], [B12 + HIGH]),
        ([[{"lte": "LTE B2/12", "NR": "n77"}]], [B12 + HIGH]),
        ([{"LTE": "B2"}, {"NR": "n77"}], [2 * HIGH]),
        ([{"LTE": "B2", "NR": "n77"}, {"LTE": "B12", "NR": "n71"}], [2 * HIGH, B12 + B71]),
        ([[{"LTE": "B2"}, {"LTE": "B12"}]], [HIGH + B12]),
        ([[{"LTE": "B12"}, {"LTE": "B12"}]], [2 * B12]),
    ],
)
def test_sums(judge, groups, totals):
    results = judge(device(RADIOS, simultaneous=groups))
    assert [group["sum"] for group in sums(results)] == near(totals)
    assert {name for group in sums(results) for name in group["radios"]} <= set(RADIOS)


@pytest.mark.parametrize(
    ("modes", "wanted", "lone"),
    [
        (["LTE B2", "LTE B25", "n2"], "LTE B2", "LTE B25 and n2"),
        (["n77 (3450-3550 MHz)", "n77 (3700-3980 MHz)", "n78"], "n77", "n78"),
        (["LTE B41", "LTE B41 (HPUE)", "LTE B7"], "B41", "LTE B7"),
        ([{"name": "QPSK", "band": "1850-1910 MHz"}, "LTE B2", "LTE B12"], "LTE B2", "LTE B12"),
        (["U-NII-1", "5725-5850 MHz", "BLE"], "5 GHz", "Bluetooth LE"),
        ([{"name": n, "band": "BLE"} for n in ("11a HT20", "11a HT40", "11ax")], "11a", "11ax"),
    ],
)
def test_every_mode_that_matches_is_taken(judge, modes, wanted, lone):
    results = judge(
        device({"LTE": radio(*modes), "B": WIFI}, simultaneous=[[{"LTE": wanted}, "B"]])
    )
    assert f"transmitting only alone: LTE ({lone})." in page_text(results)


def test_a_member_is_not_called_by_a_band_that_says_more(judge):
    modes = [{"name": "n", "band": "2412-2462 MHz"}, {"name": "HT40", "band": "2422-2452 MHz"}]
    results = judge(device({"A": radio(*modes), "B": WIFI}, simultaneous=[[{"A": "n"}, "B"]]))
    assert sums(results)[0]["terms"][0]["member"] == "A (n in 2412-2462 MHz)"


def test_two_ranges_of_one_band_are_two_members(judge):
    low, high = "n77 (3450-3550 MHz)", "n77 (3700-3980 MHz)"
    radios = {"NR": radio(low, {"band": high, "power": "30 dBm"}), "B": WIFI}
    groups = [[{"NR": low}, {"NR": high}], [{"NR": low}, "B"], [{"NR": high}, "B"]]
    found = sums(judge(device(radios, simultaneous=groups)))
    wifi, strong = 100 / (4 * pi * 400), HIGH * 10**0.6
    assert [group["sum"] for group in found] == near([HIGH + strong, HIGH + wifi, strong + wifi])
    assert [term["member"] for term in found[0]["terms"]] == [
        "NR (n77, 3450-3550 MHz)",
        "NR (n77, 3700-3980 MHz)",
    ]


def test_a_radio_may_be_called_what_anothers_selection_is(judge):
    radios = {"LTE": radio("LTE B2", "LTE B12"), "LTE (B2)": WIFI}
    [group] = sums(judge(device(radios, simultaneous=[[{"LTE": "B2"}, "LTE (B2)"]])))
    assert group["sum"] == near(HIGH + 100 / (4 * pi * 400))


def test_a_radio_without_a_pair_in_a_market_is_warned_of(judge):
    lte = radio({"band": "LTE B2", "markets": "us"}, {"band": "LTE B3", "markets": "eu"})
    radios = {"LTE": lte, "B": WIFI}
    for wanted, warnings in (("B2", ["group-not-in-market"]), (["B2", "B3"], [])):
        results = judge(device(radios, ["fcc", "eu"], simultaneous=[[{"LTE": wanted}, "B"]]))
        assert codes(results) == warnings


@pytest.mark.parametrize(
    "band", ["n77 3550-3700 MHz / 3700-3980 MHz", "n77 (3550-3700, 3700-3980 MHz)"]
)
def test_each_range_of_a_band_has_its_own_cap(judge, band):
    assert [row["allowed_gain_dbi"] for row in rows(judge(one(at="10 m", band=band)))] == near(
        [3, 10]
    )


@pytest.mark.parametrize(
    ("group", "message"),
    [
        ([{"LTE": "LTE B4"}, "NR"], "no mode of `LTE` has the name or the band `LTE B4`"),
        ([{"LTE": "LTE B2/4"}, "NR"], "`LTE B4`"),
        ([{"LTE": ["B2", "QPSK"]}, "NR"], "`QPSK`"),
        ([{"LTE": []}, "NR"], "the list is empty"),
        ([{"GSM": "B2"}, "NR"], "there is no radio `GSM`"),
        (["LTE", "LTE"], "a radio is listed twice"),
        ([{"LTE": ["B2", "B12"]}], "two or more radios"),
    ],
)
def test_refusals(problems, group, message):
    [problem] = problems(device(RADIOS, simultaneous=[group]))
    assert message in problem.message


def test_a_fingerprint_follows_what_is_selected(judge):
    def fingerprint(wanted):
        return judge(device(RADIOS, simultaneous=[[{"LTE": wanted}, "NR"]])).fingerprint

    assert fingerprint(["B12", "B2"]) == fingerprint("LTE B2/12") != fingerprint("B2")


def test_a_mode_in_no_group_keeps_its_own_gain(judge):
    results = judge(device(RADIOS, "ised", simultaneous=[[{"LTE": "B2"}, "NR"]]))
    b2, b12, *_ = rows(results)
    assert (
        b12["allowed_gain_dbi"] == near(b12["max_gain_dbi"])
        and b2["allowed_gain_dbi"] < b2["max_gain_dbi"]
    )


def test_two_bands_of_one_radio_may_use_their_gains_together(judge):
    radios = {"A": radio("1900 MHz", "699 MHz")}
    results = judge(device(radios, simultaneous=[[{"A": "1900 MHz"}, {"A": "699 MHz"}]]))
    assert [row["allowed_gain_dbi"] for row in rows(results)] == near(
        [3 - 10 * log10(HIGH + B12)] * 2
    )


@pytest.mark.parametrize(
    ("keys", "eirp_dbm"),
    [
        ({"band": "n78 (3550-3700 MHz)"}, 23),
        ({"band": "n77 (3450-3980 MHz)"}, 23),
        ({"band": "n77 (3450-3550 MHz)"}, 30),
        ({"band": "n77 (3700-3980 MHz)"}, 30),
        ({"band": "n78 3550-3700 MHz"}, 23),
        ({"band": "n78 3550 MHz ~ 3700 MHz"}, 23),
        ({"band": "n78 [3550-3700 MHz]"}, 23),
        ({"band": "LTE B42 3450-3550 MHz"}, 30),
        ({"band": "n77"}, 30),
        ({"band": "n78", "frequency": "3600 MHz"}, 23),
        ({"band": "3550-3700 MHz", "name": "n78"}, 23),
        ({"band": "LTE B42"}, 23),
        ({"band": "LTE B43"}, 23),
        ({"band": "LTE B42 (3450-3550 MHz)"}, 30),
        ({"band": "LTE B42 (3400-3450 MHz)"}, None),
        ({"band": "LTE B8 (897.5-900.5 MHz)"}, 36.921),
        ({"band": "LTE B8"}, None),
        ({"band": "LTE B2 (1850-1900 MHz)"}, 33.01),
        ({"band": "450-470 MHz", "power_cap": "5 W ERP"}, 39.14),
        ({"band": "LTE B66", "power_cap": "EIRP 36 dBm"}, 36),
        ({"band": "LTE B66", "power_cap": "none"}, None),
    ],
)
def test_caps(judge, keys, eirp_dbm):
    [row] = rows(judge(one(at="10 m", **keys)))
    assert row["allowed_gain_dbi"] == near(eirp_dbm - 20 if eirp_dbm else row["max_gain_dbi"])


def test_the_report_says_where_a_cap_comes_from(judge):
    radios = {"A": radio("n77", {"band": "450 MHz", "power_cap": "5 W ERP"})}
    text = page_text(judge(device(radios, report={"max_gain_table": True})))
    assert "3450–3550 MHz and 3700–3980 MHz" in text and "5 W ERP As declared" in text


def test_a_pdf_that_allowed_too_much_gain_goes_stale(judge):
    def corrections(band, **report):
        return judge(one(band=band) | {"report": report}).to_dict()["inputs"].get("corrections")

    assert corrections("n78 (3550-3700 MHz)", max_gain_table=True) == ["cap-by-frequency"]
    assert (
        corrections("n78 (3550-3700 MHz)")
        is corrections("n78 (3700-3800 MHz)", max_gain_table=True)
        is None
    )
    assert corrections("LTE B48", max_gain_table=True) is None


def test_a_cap_of_ones_own(judge, problems, run, write):
    assert codes(judge(one(power_cap="50 mW EIRP"))) == ["above-power-cap"]
    assert codes(judge(one("eu", power_cap="50 mW EIRP"))) == ["unused-key"]
    assert "`ERP` or `EIRP`" in problems(one(power_cap="5 W"))[0].message
    # 1 W EIRP from 20 dBm, where the exposure limit alone would allow 17.01 dBi.
    assert run("check", write(one(band="LTE B66"))).out.splitlines()[7].split()[-2] == "10.00"

"""Chargers, NFC and RFID."""

from math import pi, sqrt

import pytest

from helpers import WIFI, codes, coil, device, in_markets, near, one, page_text, rows, sums

WORKERS = {"exposure": "occupational"}


def charger(market="us", distance="20 cm", evaluation=(), **keys):
    return in_markets({"Coil": coil(**keys)}, market, distance, evaluation)


@pytest.mark.parametrize(
    ("market", "tier", "band", "e_limit", "h_limit"),
    [
        ("us", {}, "85 kHz", 83, 90),
        ("us", {}, "100 kHz", 83, 1.63),
        ("us", {}, "100-205 kHz", 83, 1.63),
        ("us", {}, "111-148 kHz", 614, 1.63),
        ("us", WORKERS, "85 kHz", 83, 90),
        ("us", {}, "6.78 MHz", 824 / 6.78, 2.19 / 6.78),
        ("us", WORKERS, "13.56 MHz", 1842 / 13.56, 4.89 / 13.56),
        ("canada", {}, "85 kHz", 83, 90),
        ("canada", {}, "111-148 kHz", 83, 0.73 / 0.148),
        ("canada", {}, "6.78 MHz", 87 / sqrt(6.78), 0.73 / 6.78),
        ("canada", WORKERS, "125 kHz", 170, 12.8),
        ("canada", WORKERS, "6.78 MHz", 193 / sqrt(6.78), 1.6 / 6.78),
        ("canada", {}, "13.56 MHz", 27.46, 0.0728),
        ("eu", {}, "125 kHz", 87, 5),
        ("eu", WORKERS, "125 kHz", 87, 5),
        ("eu", {}, "110-205 kHz", 87, 0.73 / 0.205),
        ("eu", {}, "6.78 MHz", 87 / sqrt(6.78), 0.73 / 6.78),
        ("eu", {}, "13.56 MHz", 28, 0.073),
    ],
)
def test_limits(judge, market, tier, band, e_limit, h_limit):
    [row] = rows(judge(charger(market, evaluation=tier, band=band, h="0.05 A/m")))
    assert (row["e_limit_v_m"], row["h_limit_a_m"]) == (near(e_limit), near(h_limit))
    assert row["ratio"] == near(max(3 / e_limit, 0.05 / h_limit) ** 2)
    assert (row["verdict"], row["method"], row["min_distance_cm"]) == (
        "pass",
        "measured-field",
        None,
    )


@pytest.mark.parametrize(
    ("keys", "h_a_m"),
    [
        ({"h": "1.2566 µT"}, 1),
        ({"h": "114 dBµA/m"}, 0.50119),
        ({"h": "400 mA/m"}, 0.4),
        ({"h": "< 0.05 A/m"}, 0.05),
        ({"tolerance": "6 dB"}, 0.4 * 1.9953),
        ({"tolerance": "20%"}, 0.48),
        ({"h": "0.4 A/m +20%"}, 0.48),
        ({"h": "0.4 A/m ± 6 dB"}, 0.4 * 1.9953),
        ({"duty_cycle": "25%"}, 0.2),
        ({"duty_cycle": "25%", "band": "85 kHz"}, 0.4),
        ({"at": "15 cm"}, 0.4),
    ],
)
def test_what_is_compared(judge, keys, h_a_m):
    assert rows(judge(charger(**keys)))[0]["h_field_a_m"] == near(h_a_m)


@pytest.mark.parametrize(
    ("content", "verdict"),
    [
        (charger(h="1.8 A/m"), "fail"),
        (charger(e="620 V/m"), "fail"),
        (charger(h="1.8 A/m", at="15 cm"), "fail"),
        (charger(at="30 cm"), "evaluation-required"),
        (charger(h_field="0.4 A/m @ 21 cm"), "evaluation-required"),
        (charger(e=None), "evaluation-required"),
        (charger(h=None), "evaluation-required"),
        (charger(band="915 MHz", h="0.001 A/m"), "evaluation-required"),
        (charger("canada", band="915 MHz", h="0.001 A/m"), "pass"),
        (charger("us", "10 cm", at="10 cm", band="4 MHz", h="0.01 A/m"), "pass"),
        (charger("us", "10 cm", at="10 cm", band="6.78 MHz", h="0.01 A/m"), "evaluation-required"),
        (charger("us", "10 cm", at="10 cm", band="NFC", sar="0.1 W/kg"), "pass"),
        (charger("eu", "10 cm", at="10 cm", band="6.78 MHz", h="0.01 A/m"), "pass"),
        (charger("eu", "10 cm", at="10 cm", band="NFC", h="0.01 A/m"), "evaluation-required"),
        # Within the limits on heating, at 1% of the time, and above those on stimulation.
        (charger("eu", band="500 kHz", h="6 A/m", duty_cycle="1%"), "fail"),
        (charger("canada", e="84 V/m", duty_cycle="1%"), "fail"),
        (device({"Coil": coil()}, ["fcc", "ised", "eu", "fcc-exemption", "eu-exemption"]), "pass"),
        (
            in_markets({"A": {"band": "125 kHz", "field_strength": "70 dBuV/m @ 3 m"}}),
            "evaluation-required",
        ),
    ],
)
def test_verdicts(judge, content, verdict):
    results = judge(content)
    assert results.verdict == verdict
    assert ("No statement can be given" in page_text(results)) == (verdict != "pass")


def test_the_ratio_joins_the_sum_squared(judge):
    results = judge(in_markets({"Coil": coil(), "Wi-Fi": WIFI}))
    assert sums(results)[0]["sum"] == near((0.4 / 1.63) ** 2 + 100 / (4 * pi * 400))
    text = page_text(results)
    assert "24.5% 0.0602 Pass" in text and "(0.4000 / 1.630 A/m)²" in text
    assert "calculated minimum distance" not in text


@pytest.mark.parametrize("distance", ["10 cm", "20 cm"])
@pytest.mark.parametrize(
    ("market", "e_sum", "verdict"),
    [("us", None, "pass"), ("canada", 100 / 83, "fail"), ("eu", 100 / 87, "fail")],
)
def test_stimulation_adds_unsquared(judge, market, distance, e_sum, verdict):
    each = coil(e="50 V/m", at="10 cm")
    results = judge(in_markets({"A": each, "B": each}, market, distance))
    [group] = sums(results)
    assert (group["stimulation_e_sum"], group["verdict"], group["sum"] < 1) == (
        near(e_sum),
        verdict,
        True,
    )
    assert ("Sum for E" in page_text(results)) == bool(e_sum)


@pytest.mark.parametrize(
    ("market", "h", "warns"),
    [("us", "0.81 A/m", False), ("us", "0.82 A/m", True), ("eu", "4 A/m", False)],
)
def test_over_half_the_limit_needs_an_inquiry(judge, market, h, warns):
    results = judge(charger(market, h=h))
    assert (results.verdict, codes(results)) == ("pass", ["charger-inquiry"] * warns)
    assert ("inquiry" in page_text(results)) == warns


def test_a_solved_distance_leaves_room_for_the_reading(judge):
    radios = {"Coil": coil(h="1.304 A/m"), "Wi-Fi": WIFI | {"power": "10 W"}}
    # The coil takes 0.64, and √(10 W / 4π / 0.36 mW/cm²) is 47.02 cm.
    assert judge(in_markets(radios, distance="minimum")).stated_distance_cm == 48
    assert judge(charger(distance="minimum", at="30 cm")).stated_distance_cm == 30


def test_a_modes_fields_and_a_radios_power_replace_each_other(judge):
    radios = {
        "A": WIFI | {"power": "20 ± 2 dBm", "modes": [{}, coil()]},
        "B": coil() | {"modes": [{"h_field": "0.2 A/m @ 20 cm"}, WIFI]},
    }
    results = judge(in_markets(radios))
    assert [(r["e_field_v_m"], r["h_field_a_m"]) for r in rows(results)] == [
        (None, None),
        (3, 0.4),
        (3, 0.2),
        (None, None),
    ]
    assert codes(results) == []


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (charger(e=None, power="5 W"), "`h_field` and `power` are both given"),
        (charger(h_field="0.4 A/m"), "has no measuring distance"),
        (charger(h="3 V/m"), "not of magnetic field"),
        (charger(h="0 A/m"), "lowest reading"),
        (charger(h="0.4 A/m +3 dB", tolerance="1 dB"), "has a tolerance of its own"),
        (charger(measured="3 dBm"), "`measured` is a power"),
        (device({"A": coil()}, "fcc-sar-exclusion", "5 mm"), "cannot use measured fields"),
        (device({"A": coil()}, "fcc-sar-exclusion", "20 cm"), "cannot use measured fields"),
        (one(band="125 kHz"), "give the measured `e_field` and `h_field`"),
    ],
)
def test_refusals(problems, content, message):
    assert message in problems(content)[0].message


def test_a_field_that_drops_its_radios_tolerance_is_a_doubt(judge):
    radio = coil(h="0.4 A/m +2 dB") | {"modes": [{"h_field": "1.5 A/m @ 20 cm"}]}
    results = judge(in_markets({"A": radio}))
    assert (results.verdict, codes(results)[0]) == ("fail", "tolerance-dropped")


def test_keys_that_do_nothing_are_warned_of(judge):
    assert (
        codes(judge(charger(gain="3 dBi")))
        == codes(judge(one(source="Report 7")))
        == ["unused-key"]
    )


def nfc(level, at="3 m"):
    return {"band": "NFC", "field_strength": f"{level} dBuV/m @ {at}", "gain": "0 dBi"}


def test_a_loops_estimate_stands_beside_the_usual_figures(judge):
    results = judge(device({"NFC": nfc(70)}, "eu"))
    [row] = rows(results)
    assert (row["verdict"], row["loop_h_a_m"], row["eirp_mw"]) == (
        "pass",
        near(0.0216, 2e-3),
        near(0.003),
    )
    assert "Small-loop estimate" in page_text(results)
    assert "corrections" not in results.to_dict()["inputs"]


@pytest.mark.parametrize(
    ("content", "verdict"),
    [
        # 0.0216 A/m at 70 dBµV/m reaches the EU's 0.073 at 80.6, and the FCC's 0.1615 at 87.5.
        (device({"A": nfc(80)}, "eu"), "pass"),
        (device({"A": nfc(81)}, "eu"), "evaluation-required"),
        (device({"A": nfc(80) | {"tolerance": "1 dB"}}, "eu"), "evaluation-required"),
        (device({"A": nfc(87)}), "pass"),
        (device({"A": nfc(88)}), "evaluation-required"),
        (device({"A": nfc(87), "B": WIFI | {"power": "1 W"}}), "evaluation-required"),
        (device({"A": nfc(87), "B": WIFI | {"power": "1 W"}}, simultaneous="none"), "pass"),
        (device({"A": nfc(90)}, "eu", "3 m"), "pass"),
        (device({"A": nfc(90)}, "fcc-exemption"), "pass"),
        (
            in_markets(
                {"A": nfc(100) | {"distance": "20 cm"}, "B": WIFI | {"power": "1 mW"}}, "us", "5 mm"
            ),
            "evaluation-required",
        ),
    ],
)
def test_the_verdict_must_hold_with_the_estimate(judge, content, verdict):
    results = judge(content)
    assert results.verdict == verdict
    assert ("e_field and h_field" in page_text(results)) == (verdict != "pass")


def test_without_the_estimate_a_distant_measurement_is_warned_of(judge):
    assert codes(judge(device({"A": nfc(30, "30 m")}, "fcc-exemption"))) == ["loop-near-field"]


def test_the_verdict_gives_the_figure_that_decides(judge):
    def opening(content):
        return page_text(judge(content)).partition("Applicable standard")[0]

    both = opening(in_markets({"A": coil(e="50 V/m"), "B": coil(e="50 V/m")}, "eu"))
    assert "nerve stimulation is 1.1494" in both and "total exposure ratio" not in both
    assert "24.5% of its limit" in opening(charger())
    # (0.216 / 0.073)²
    assert "loop antenna, the highest result is 87" in opening(device({"A": nfc(90)}, "eu"))


def test_a_duty_correction_that_is_still_to_be_added_raises_the_fields(judge):
    def results(**answer):
        return judge(charger(h="1.5 A/m", duty_cycle="3 dB", **answer))

    # (1.5/1.63 A/m)², and 3 dB more.
    assert rows(results(duty_included=True))[0]["ratio"] == near(0.84685)
    assert rows(results(duty_included=False))[0]["ratio"] == near(1.68969)
    assert results().verdict == "fail"


def test_decibels_in_a_note_raise_fields_that_have_their_own_tolerance(judge, write):
    table = "Mode,E-field (V/m) @ 20 cm,H-field (A/m) @ 20 cm\nFull,3 V/m +0.1 dB,1.5 A/m +0.1 dB"
    write(f"{table}\n\nNote: add 3 dB for the booster.", "t.csv")
    results = judge(in_markets({"Coil": {"band": "127 kHz", "modes": "t.csv"}}))
    assert rows(results)[0]["ratio"] == near(1.72905)  # (1.5/1.63 A/m)², and 3.1 dB more

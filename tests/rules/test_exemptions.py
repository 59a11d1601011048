"""Expected values are the regulations' own, or worked by hand from their formulas."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from helpers import RULES_AT_A_DISTANCE, codes, device, near, one, rows, sums
from mpe_report.rules import RULES, fcc_sar_exclusion
from mpe_report.rules.base import Conditions, Source, Tier
from mpe_report.rules.fcc_exemption import erp_threshold_w, sar_threshold_mw
from mpe_report.rules.spectrum import Span


@pytest.mark.parametrize(
    ("mhz", "cm", "mw"),
    [
        *[(450, 1, 44.3725), (915, 0.5, 8.1328), (915, 20, 1866.6), (2402, 0.5, 2.7877)],
        *[(2450, 0.5, 2.7438), (2480, 0.5, 2.7172), (2450, 10, 818.68), (2450, 40, 3060)],
        *[(2450, 0, 2.7438), (2450, 40.1, None), (299, 1, None), (6001, 1, None)],
    ],
)
def test_sar_based_threshold(mhz, cm, mw):
    assert sar_threshold_mw(mhz, cm) == near(mw, 3e-5)


@pytest.mark.parametrize(
    ("mhz", "printed"),
    [(300, [39, 65, 88, 110]), (450, [22, 44, 67, 89]), (835, [9.2, 25, 44, 66])],
)
def test_fcc_19_126_table_1(mhz, printed):
    assert [float(f"{sar_threshold_mw(mhz, cm):.2g}") for cm in (0.5, 1, 1.5, 2)] == printed


@pytest.mark.parametrize(
    ("mhz", "m", "w"),
    [
        (2450, 0.2, 0.768),
        (915, 0.2, 0.46848),
        (444, 1, 5.6832),
        (146, 0.2, None),
        (146, 1, 3.83),
        (10, 10, 3450),
    ],
)
def test_mpe_based_threshold(mhz, m, w):
    assert erp_threshold_w(mhz, m) == approx(w)


@pytest.mark.parametrize(
    ("keys", "route", "value", "verdict"),
    [
        ({"power": "5 mW", "gain": "-5 dBi"}, "sar", 5, "evaluation-required"),  # P governs
        ({"power": "2 mW", "gain": "3 dBd"}, "sar", 3.9905, "evaluation-required"),  # ERP governs
        ({"power": "5 mW", "duty_cycle": "50%"}, "sar", 2.5, "pass"),
        ({"power": "5 mW", "cable_loss": "10 dB"}, "sar", 5, "evaluation-required"),
        ({"power": "0 dBm", "band": "13.56 MHz"}, "1mw", 1, "pass"),
        ({"power": "1 mW", "gain": None}, "1mw", 1, "pass"),
        ({"power": "2 mW", "exemption_route": "1mw"}, "1mw", 2, "evaluation-required"),
    ],
)
def test_fcc_routes(judge, keys, route, value, verdict):
    [row] = rows(judge(one("fcc-exemption", "5 mm", **keys)))
    assert (row["route"], row["value"], row["verdict"]) == (route, approx(value, rel=1e-4), verdict)


@pytest.mark.parametrize(("at", "mw"), [("5 mm", 2.5 * 2.7438), ("20 cm", 3060)])
def test_extremities_earn_their_factor_only_below_20_cm(judge, at, mw):
    results = judge(one("fcc-exemption", at, {"body": "extremity"}, band="2450 MHz"))
    assert rows(results)[0]["limit"] == near(mw)


def pair(first, second, rules="fcc-exemption", at="5 mm", **evaluation):
    radios = {
        name: {"band": "2450 MHz", "gain": "0 dBi"} | keys
        for name, keys in zip("AB", (first, second), strict=True)
    }
    return device(radios, rules, at, evaluation, simultaneous="all")


NFC = {"band": "13.56 MHz"}


@pytest.mark.parametrize(
    ("content", "total", "verdict"),
    [
        (pair({"power": "0.5 mW"}, {"power": "2 mW"}), 2.5 / 2.7438, "pass"),
        (pair({"power": "2 mW"}, {"power": "2 mW"}), 4 / 2.7438, "evaluation-required"),
        (pair(NFC | {"power": "0.01 mW"}, {"power": "2 mW"}), None, "evaluation-required"),
        (pair(NFC | {"power": "0.4 mW"}, {"power": "0.5 mW"}), 0.9, "pass"),
        (pair(NFC | {"power": "1 mW"}, {"power": "1 mW"}), None, "evaluation-required"),
        (pair(NFC | {"power": "1 mW"}, {"power": "1 mW"}, antenna_spacing="2 cm"), 1, "pass"),
        (pair({"power": "1 W", "sar": "0.8 W/kg"}, {"power": "1 mW"}), 0.5 + 1 / 2.7438, "pass"),
        (pair({"power": "4 W"}, {"power": "306 mW"}, at="20 cm"), 0.79577 + 0.1, "pass"),
        (pair({"power": "4 W"}, {"power": "4 W"}, at="20 cm"), 2 * 0.79577, "fail"),
        # SAR says nothing at 28 GHz, so the MPE-based ratio stands: 60.95 mW over 0.48 mW.
        (
            pair({"band": "28 GHz", "power": "100 mW", "sar": "0.1 W/kg"}, {"power": "1 mW"}),
            127.35,
            "evaluation-required",
        ),
    ],
)
def test_fcc_several_sources(judge, content, total, verdict):
    results = judge(content)
    assert sums(results)[0]["sum"] == near(total)
    assert results.verdict == verdict


def test_evaluated_serves_only_in_a_group(judge):
    assert (
        rows(judge(pair({"power": "4 W"}, {"power": "1 mW"}, at="20 cm")))[0]["route"]
        == "evaluated"
    )
    assert judge(one("fcc-exemption", power="4 W")).verdict == "evaluation-required"


@pytest.mark.parametrize("rule", ["fcc-exemption", "fcc-sar-exclusion", "ised-exemption"])
def test_a_declared_sar_above_the_limit_fails(judge, rule):
    assert judge(one(rule, "5 mm", power="1 mW", sar="1.7 W/kg")).verdict == "fail"


@pytest.mark.parametrize(
    ("mw", "mhz", "value", "unrounded", "verdict"),
    [
        (9.49, 2480, 2.8, 2.989, "pass"),
        (9.5, 2480, 3.1, 2.992, "evaluation-required"),
        (10, 2300, 3.0, 3.033, "pass"),
    ],
)
def test_v06_step_a_needs_no_gain(judge, mw, mhz, value, unrounded, verdict):
    [row] = rows(
        judge(one("fcc-sar-exclusion", "5 mm", power=f"{mw} mW", band=f"{mhz} MHz", gain=None))
    )
    assert (row["value"], row["limit"], row["verdict"]) == (value, 3.0, verdict)
    assert row["unrounded"] == approx(unrounded, abs=6e-4)


@pytest.mark.parametrize(
    ("mhz", "mm", "mw"),
    [(835, 100, 442.49), (2450, 60, 195.83), (13.56, 5, 442.97), (13.56, 100, 948.21)],
)
def test_v06_steps_b_and_c(mhz, mm, mw):
    assert fcc_sar_exclusion.threshold_mw(mhz, mm) == approx(mw, abs=0.006)


@pytest.mark.parametrize(
    ("mhz", "printed"),
    [(450, [22, 45, 67, 89, 112]), (2450, [10, 19, 29, 38, 48]), (5800, [6, 12, 19, 25, 31])],
)
def test_v06_appendix_a(mhz, printed):
    assert [round(fcc_sar_exclusion.threshold_mw(mhz, mm)) for mm in range(5, 30, 5)] == printed


@pytest.mark.parametrize(("at", "band"), [("200 mm", "2450 MHz"), ("5 mm", "U-NII-5")])
def test_v06_scope(judge, at, band):
    assert (
        judge(one("fcc-sar-exclusion", at, power="1 mW", band=band)).verdict
        == "evaluation-required"
    )


@pytest.mark.parametrize(("body", "w_kg"), [("head-body", 1.6), ("extremity", 4)])
def test_v06_estimated_sar(judge, body, w_kg):
    content = pair(
        {"power": "5 mW"}, {"power": "1 mW", "sar": "1 W/kg"}, "fcc-sar-exclusion", body=body
    )
    estimate = 2.45**0.5 / (7.5 if body == "head-body" else 18.75)
    assert sums(judge(content))[0]["sum"] == approx((estimate + 1) / w_kg)


@pytest.mark.parametrize(
    ("band", "at", "evaluation", "mw"),
    [
        ("13.56 MHz", "20 cm", {}, 1000),
        ("25 MHz", "20 cm", {}, 898),
        ("48 MHz", "20 cm", {}, 600),
        ("2400 MHz", "20 cm", {}, 2674.9),
        ("6000 MHz", "20 cm", {}, 5000),
        ("2450 MHz", "5 mm", {}, 3),
        ("2450 MHz", "5 mm", {"rss102_issue": 5}, 4),
        ("2175 MHz", "14 mm", {}, 8.5),
        ("150 MHz", "60 mm", {}, 362),
        ("5900 MHz", "5 mm", {}, 22 / 23),
        ("2450 MHz", "5 mm", {"body": "extremity"}, 7.5),
        ("2450 MHz", "5 mm", {"body": "extremity", "exposure": "controlled"}, 15),
        ("24 GHz", "5 mm", {}, 1),
        ("60 GHz", "5 mm", {}, None),
    ],
)
def test_ised_thresholds(judge, band, at, evaluation, mw):
    results = judge(one("ised-exemption", at, evaluation, band=band))
    assert rows(results)[0]["limit"] == near(mw)
    assert ("unconfirmed-table" in codes(results)) == (at != "20 cm")


def test_ised_sums_and_nerve_stimulation(judge):
    content = pair({"power": "3 mW"}, {"power": "1.5 mW"}, "ised-exemption")
    assert sums(judge(content))[0]["sum"] == approx(0.375)
    [row] = rows(judge(one("ised-exemption", band="125 kHz")))
    assert (row["ratio"], row["verdict"]) == (approx(0.1), "evaluation-required")


@pytest.mark.parametrize(
    ("evaluation", "mw"),
    [({}, 20), ({"body": "extremity"}, 40), ({"exposure": "occupational"}, 100)],
)
def test_eu_low_power_exclusion(judge, evaluation, mw):
    [row] = rows(judge(one("eu-exemption", "0 mm", evaluation, power="10 mW", gain="3 numeric")))
    assert (row["value"], row["limit"]) == (approx(30), mw)


def finding(rule, low, high, mw, cm):
    return rule.judge(Source(Span(low, high), cm, mw, mw), Conditions(Tier.GENERAL))


RULE, LOG_MHZ = st.sampled_from(RULES_AT_A_DISTANCE).map(RULES.get), st.floats(1, 4.4)


@given(RULE, LOG_MHZ, st.floats(-2, 5), st.floats(1, 100), st.floats(0.1, 100))
def test_more_power_never_lowers_a_ratio(rule, log_mhz, log_mw, factor, cm):
    low, high = (finding(rule, 10**log_mhz, 10**log_mhz, 10**log_mw * f, cm) for f in (1, factor))
    assert (high.ratio or 0) >= (low.ratio or 0)
    assert high.verdict.rank >= low.verdict.rank


@given(st.sampled_from(["fcc", "ised", "eu"]), LOG_MHZ, st.floats(0.1, 1000), st.floats(1, 100))
def test_less_distance_never_lowers_a_ratio(name, log_mhz, cm, factor):
    near, far = (finding(RULES[name], 10**log_mhz, 10**log_mhz, 100, cm * f) for f in (1, factor))
    assert near.ratio >= far.ratio


@given(RULE, LOG_MHZ, LOG_MHZ, st.floats(0, 1), st.floats(-1, 4), st.floats(0.1, 50))
def test_a_band_passes_only_if_every_frequency_in_it_does(rule, a, b, share, log_mw, cm):
    low, high = sorted((10**a, 10**b))
    inside = min(low + share * (high - low), high)
    band, point = (
        finding(rule, low, high, 10**log_mw, cm),
        finding(rule, inside, inside, 10**log_mw, cm),
    )
    assert band.verdict != "pass" or point.verdict == "pass"


@pytest.mark.parametrize("rule", RULES_AT_A_DISTANCE)
def test_check_gives_every_rules_next_step(run, write, rule):
    ran = run("check", write(one(rule, "5 mm", power="1 W")))
    assert RULES[rule].next_step in ran.out and "unexpected" not in ran.err

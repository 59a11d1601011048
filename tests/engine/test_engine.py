import math

import pytest
from pytest import approx

from helpers import WIFI, codes, device, near, one, rows, sample, sums
from mpe_report.engine import remedy
from mpe_report.engine.module_gain import allowed_gains, gain_limits
from mpe_report.report.numbers import db_down

SPHERE_CM2 = 4 * math.pi * 20**2
ANTENNAS = {
    "a": {"gain": "8 dBi"},
    "b": {"gain": "3 dBi", "cable_loss": "3 dB"},
    "wide": {
        "gain": {"2400-2420 MHz": "1 dBi", "2420-2500 MHz": "4 dBi", "2500-2700 MHz": "9 dBi"}
    },
}


def test_a_row(judge):
    [row] = rows(judge(one(power="20.37 dBm", gain="2 dBi")))
    assert row["value"] == row["ratio"] == approx(0.034334, rel=1e-4)
    assert row["max_gain_dbi"] == approx(16.6427, abs=1e-4)
    assert row["margin_db"] == approx(14.6427, abs=1e-4)
    assert row["min_distance_cm"] == approx(3.7059, rel=1e-4)
    assert (row["route"], row["unrounded"], row["unit"]) == (None, None, "mW/cm²")


@pytest.mark.parametrize(
    ("keys", "power_mw", "eirp_mw"),
    [
        ({"gain": "13 dBi", "cable_loss": "3 dB", "duty_cycle": "1/4"}, 100, 250),
        ({"power": None, "gain": None, "erp": "1 W"}, None, 1640.6),
        ({"power": None, "eirp": "1 W", "gain": "13 dBi", "cable_loss": "3 dB"}, 100, 1000),
        (
            {
                "power": None,
                "field_strength": "96.72 dBuV/m @ 3 m",
                "tolerance": "10 dB",
                "gain": "10 dBi",
            },
            1.4097,
            14.097,
        ),
        ({"measured": "19 dBm"}, 100, 100),
        ({"measured": "30 dBm"}, 1000, 1000),
        ({"antenna": "b", "cable_loss": "10 dB"}, 100, 10),
        ({"antenna": "wide"}, 100, 251.19),
        ({"antenna": {"any_of": ["b", "a"]}}, 100, 630.96),
        ({"antenna": {"any_of": ["wide", "a"]}, "power": None, "eirp": "21 dBm"}, 100, 125.89),
        ({"antenna": ["a", "a"]}, 100, 1261.9),
        (
            {"antenna": ["a", "b"], "power": ["20 dBm", "10 dBm"], "mimo": "uncorrelated"},
            110,
            640.96,
        ),
        (
            {"antenna": ["a", "b"], "power": ["10 dBm", "20 dBm"], "mimo": "uncorrelated"},
            110,
            402.03,
        ),
    ],
)
def test_power_budget(judge, keys, power_mw, eirp_mw):
    content = one(**({"gain": None} if "antenna" in keys else {}) | keys) | {"antennas": ANTENNAS}
    [row] = rows(judge(content))
    assert (row["power_mw"], row["eirp_mw"]) == (near(power_mw), near(eirp_mw))


def test_reflection(judge):
    assert rows(judge(one(evaluation={"reflection": 2.56})))[0]["value"] == approx(256 / SPHERE_CM2)


def at_ratio(ratio, band="2450 MHz", limit=1.0):
    return {"band": band, "eirp": f"{ratio * limit * SPHERE_CM2} mW"}


def test_radios_add_at_their_worst_modes_each_against_its_own_limit(judge):
    radios = {"A": {"modes": [at_ratio(0.5), at_ratio(0.6, "900 MHz", 0.6)]}, "B": at_ratio(0.61)}
    together = judge(device(radios))
    assert (sums(together)[0]["sum"], sums(together)[0]["min_distance_cm"]) == approx((1.21, 22))
    assert (together.verdict, together.stated_distance_cm) == ("fail", None)
    assert judge(device(radios, simultaneous="none")).verdict == "pass"
    assert judge(device(radios, distance="minimum")).stated_distance_cm == 22


def test_the_stated_distance(judge):
    assert judge(one(at="minimum")).stated_distance_cm == 20
    assert judge(device({"A": WIFI, "B": WIFI | {"distance": "1 m"}})).stated_distance_cm == 100


def test_fail_outranks_evaluation_required(judge):
    assert judge(device({"A": at_ratio(2), "B": WIFI | {"distance": "5 mm"}})).verdict == "fail"


@pytest.mark.parametrize(
    ("ratio", "judged_at", "verdict"), [(0.5, 928, "pass"), (1.01, 902, "fail")]
)
def test_frequency_never_changes_a_verdict(judge, ratio, judged_at, verdict):
    results = judge(
        device({"A": at_ratio(ratio, "902-928 MHz", 902 / 1500) | {"frequency": "928 MHz"}})
    )
    assert (rows(results)[0]["frequency_mhz"], results.verdict) == (judged_at, verdict)
    assert codes(results) == ["frequency-not-worst"]


def test_frequency_never_changes_a_sums_verdict(judge):
    mode = at_ratio(0.505, "902-928 MHz", 902 / 1500) | {"frequency": "928 MHz"}
    assert sums(judge(device({"A": mode, "B": mode})))[0]["sum"] == approx(1.01)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (one(), []),
        (one(measured="21 dBm"), ["measured-above-tune-up"]),
        (device({"A": WIFI, "B": WIFI}), ["simultaneous-assumed"]),
        (one("eu-exemption", power="1 mW", sar="3 W/kg"), ["sar-above-limit"]),
        (one(band="146 MHz"), ["near-field"]),
        (one("eu", band="300 MHz"), ["near-field"]),
        (one(at="1 m", band="5800 MHz", gain="30 dBi"), ["high-gain-antenna"]),
        (one(band="LTE B66", power="31 dBm", duty_cycle="10%"), ["above-power-cap"]),
        (one(evaluation={"exposure": "occupational"}), ["occupational-only"]),
        (one(["fcc-exemption", "fcc-sar-exclusion"], "5 mm"), ["mixed-kdb-versions"]),
        (
            one("fcc-exemption", band="NFC", power=None, field_strength="60 dBuV/m @ 3 m"),
            ["field-strength-near-field"],
        ),
    ],
)
def test_warnings(judge, content, expected):
    assert codes(judge(content)) == expected


def test_a_modules_gains():
    results = sample("cellular-module")
    limits = {g.row.mode.name: g for g in gain_limits(results.device, results.assessments[0])}
    assert {
        n: (db_down(g.alone_dbi), db_down(g.cap_dbi)) for n, g in limits.items() if "LTE" in n
    } == {
        "LTE B12": ("9.69", "12.92"),
        "LTE B13": ("10.15", "12.92"),
        "LTE B5": ("10.41", "16.60"),
        "LTE B66": ("13.01", "6.00"),
        "LTE B2": ("13.01", "9.01"),
    }
    left_db = 10 * math.log10(1 - 199.526 / SPHERE_CM2)
    assert limits["LTE B12"].allowed_dbi == approx(9.6966 + left_db, abs=1e-3)
    assert limits["GPRS 1900"].allowed_dbi == approx(3.0103, abs=1e-3)  # the cap takes no duty


@pytest.mark.parametrize(
    ("content", "cut_db", "distance_cm"),
    [
        (device({"A": at_ratio(3.99)}), 6.01, 40),
        (one(at="5 mm"), None, 20),
        (one("eu-exemption", "5 mm"), 6.99, None),
        (one("fcc-sar-exclusion", "5 mm", band="2480 MHz", power="9.5 mW"), 0.01, 0.6),
    ],
)
def test_remedies(judge, content, cut_db, distance_cm):
    assert remedy.for_all(judge(content).assessments[0])[:2] == (cut_db, distance_cm)


def test_the_frame():
    frame = sample("marine-vhf").to_frame()
    assert list(frame.rule) == ["fcc", "fcc", "ised", "ised"]
    assert list(frame.limit) == approx([1, 0.2, 8.083, 1.291], rel=1e-4)


PAIR = {"gain": ["8 dBi", "0 dBi"]}


@pytest.mark.parametrize(
    ("rules", "modes", "gain_dbi", "loss_db"),
    [
        ("fcc", [{"power": "24 dBm"}, PAIR | {"power": "23 dBm"}], 11.00, 0),
        ("fcc", [PAIR | {"power": ["20 dBm", "10 dBm"], "mimo": "uncorrelated"}], 16.59, 0),
        ("fcc", [{"power": "24 dBm"}, {"power": "26 dBm", "cable_loss": "3 dB"}], 13.01, 3),
        (["fcc", "ised-exemption"], [{}], 14.28, 0),  # 2684 mW at 2412 MHz
        (["fcc-exemption", "eu"], [{"band": "LTE B66", "power": "24 dBm"}], 6.00, 0),
    ],
)
def test_the_manuals_gain_is_each_antennas_under_every_rule(judge, rules, modes, gain_dbi, loss_db):
    results = judge(device({"R": WIFI | {"modes": modes}}, rules, report={"max_gain_table": True}))
    [allowed] = allowed_gains(results.device, results.assessments)
    assert (float(db_down(allowed.gain_dbi)), allowed.cable_loss_db) == (gain_dbi, loss_db)

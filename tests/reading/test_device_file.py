import pickle

import pytest
from pytest import approx

import mpe_report
from helpers import SAMPLE_NAMES, WIFI, codes, device, one, rows, sample

HEAD = "device: {name: Unit}\nevaluation: {distance: 20 cm}\n"


def radio(**keys):
    return device({"Radio": {"band": "2450 MHz", "gain": "0 dBi"} | keys})


def test_every_problem_at_once_in_place(problems):
    found = problems(
        "device:\n  model: X\nevaluation:\n  distance: 20\n  rules: fcc-exempt\n"
        "radios:\n  Wi-Fi:\n    band: 2412 MHz\n    power: 20\n    gian: 2 dBi\n    band: 1 GHz\n"
    )
    expected = [
        (2, 3, "needs `name`"),
        (4, 13, "`20 cm`"),
        (5, 10, "did you mean `fcc-exemption`?"),
        (9, 12, "`20 dBm`"),
        (10, 5, "did you mean `gain`?"),
        (11, 5, "already given on line 8"),
    ]
    assert [(p.line, p.column) for p in found] == [place[:2] for place in expected]
    assert all(says in p.message for p, (*_, says) in zip(found, expected, strict=True))
    assert str(found[0]).startswith(f"{found[0].file}:2:3: ")


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (device() | {"format": 2, "novelty": 1}, "upgrade mpe-report"),
        (device() | {"fcc_id": "X"}, "belongs under `device`"),
        (one(gain=None, **{"Antenna Gain": "2 dBi"}), "did you mean `gain`?"),
        (one(eirp="1 W"), "`power` and `eirp` are both given"),
        (one(power="20 ± 1 dBm", tolerance="1 dB"), "a tolerance of its own"),
        (one(power=None), "has no power"),
        (one(band=None), "has no band"),
        (one(gain=None), "add `gain` or `antenna`"),
        (one("fcc-sar-exclusion", "5 mm", power=None, gain=None, eirp="1 mW"), "add `gain`"),
        (one(tolerance=""), "the value is missing"),
        (one(frequency="900 MHz"), "not in the band"),
        (one(band="125 kHz"), "outside the frequency range"),
        (one(streams=2), "2 streams need as many antennas"),
        (one(power=["1 W"] * 3, gain=["1 dBi"] * 2), "3 powers for 2 antennas"),
        (one(gain={"2400-2420 MHz": "1 dBi", "2440-2500 MHz": "2 dBi"}), "2420-2440 MHz"),
        (one(gain=None, antenna="wip") | {"antennas": {"whip": {"gain": "2 dBi"}}}, "mean `whip`"),
        (one("fcc-exemption", "minimum"), "`distance: minimum` works with"),
        (one(at="minimum", distance="1 m"), "all modes at one distance"),
        (device({"A": WIFI, "B": WIFI}, simultaneous=[["A", "C"]]), "no radio `C`"),
        (device({"A": WIFI, "B": WIFI}, simultaneous=[["A"], ["B"]]), "two or more"),
        (device({"A": WIFI, "B": WIFI}, simultaneous=[]), "`none`, `all`"),
        (device(WIFI), "each radio by its name"),
        (radio(power="1 W", modes=[]), "`modes` must be a table"),
        (one(reported={"ised": {"limit": "1"}}), "not in `evaluation.rules`"),
    ],
)
def test_refusal(problems, content, says):
    found = problems(content)
    assert {says in problem.message for problem in found} == {True}


@pytest.mark.parametrize("model", ["1.10", "010", "NO", "1e3", "1:2", "2026-13-45", "0x1F"])
def test_text_stays_as_typed(judge, model):
    content = (
        HEAD.replace("Unit", f"Unit, model: {model} ") + "radios: {R: {band: BLE, eirp: 1 mW}}"
    )
    assert judge(content).device.identity.model == model


def test_keys_and_choices_in_any_case(judge):
    results = judge(
        "Device: {Name: U, FCC ID: X}\n"
        "EVALUATION: {Distance: 20CM, Rules: FCC, Exposure: Controlled}\n"
        "Report: {Layout: Per_Mode}\nRadios: {R: {Band: ble, EIRP: 2 W, Duty-Cycle: 50%}}"
    )
    assert results.device.identity.fcc_id == "X"
    assert results.device.report.layout == "per-mode"
    assert (rows(results)[0]["eirp_mw"], rows(results)[0]["limit"]) == (1000, 5)


@pytest.mark.parametrize(
    ("defaults", "own", "eirp_mw", "warnings"),
    [
        ({"power": "10 dBm", "tolerance": "10 dB"}, {"power": "20 dBm"}, 1000, []),
        ({"power": "10 dBm", "tolerance": "10 dB"}, {"power": "20 ± 0 dBm"}, 100, []),
        ({"power": "10 ± 3 dBm"}, {"tolerance": "10 dB"}, 100, []),
        ({"power": "10 ± 3 dBm"}, {"power": "20 dBm"}, 100, ["tolerance-dropped"]),
        ({"power": "10 dBm", "gain": "10 dBi", "cable_loss": "3 dB"}, {"eirp": "1 W"}, 1000, []),
        ({"power": "10 dBm", "gain": "10 dBi"}, {"gain": "3 numeric"}, 30, []),
        ({"power": "10 dBm"}, {"mimo": "correlated"}, 10, ["mimo-without-chains"]),
    ],
)
def test_inheritance(judge, defaults, own, eirp_mw, warnings):
    results = judge(radio(**defaults, modes=[own]))
    assert (rows(results)[0]["eirp_mw"], codes(results)) == (approx(eirp_mw), warnings)


def test_a_comma_before_three_digits_is_settled_by_the_file_aloud(judge, problems):
    assert "ambiguous" in problems(one(power="1,500 W"))[0].message
    for gain, mw in (("2.5 dBi", 1_500_000), ("2,5 dBi", 1500)):
        results = judge(one(power="1,500 W", gain=gain))
        assert (rows(results)[0]["power_mw"], codes(results)) == (mw, ["comma-settled"])
    assert "ambiguous" in problems(one(band="2,412 MHz", gain="2,5 dBi"))[0].message
    assert "ambiguous" in problems(one(power="1,500 W", name="802.11b"))[0].message


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (one(power="100 MW"), "megawatt"),
        (one(power="~50 mW"), "approximate"),
        (one(band="2.4 GHz"), "band-nickname"),
        (one() | {"antennas": {"spare": {"gain": "9 dBi"}}}, "unused-antenna"),
    ],
)
def test_a_guess_is_said(judge, content, code):
    assert codes(judge(content)) == [code]


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_a_device_survives_the_trip_to_a_worker(name):
    copy = pickle.loads(pickle.dumps(sample(name).device))
    assert mpe_report.evaluate(copy).to_dict() == sample(name).to_dict()

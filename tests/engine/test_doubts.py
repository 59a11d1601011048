"""Input that can be read in two ways. At 20 cm, 5026.5 mW EIRP reaches 1 mW/cm²."""

import pickle

import pytest

import mpe_report
from helpers import WIFI, codes, device, near, one, rows, sums

RADAR = {"band": "3 GHz", "power": "1 MW", "duty_cycle": "0.18%", "gain": "34 dBi"}
NO_POWER = {"power": None, "gain": None}
FIELD = NO_POWER | {"field_strength": "140 dBuV/m @ 3 m"}  # 10 V/m, which is 30 W


def doubts(results):
    return [(doubt["code"], doubt["decides"]) for doubt in results.to_dict()["doubts"]]


def dropped(power, **keys):
    return one(gain="6 dBi", power="20 ± 2 dBm", modes=[{"name": "High", "power": power, **keys}])


@pytest.mark.parametrize(
    ("content", "code", "ratio"),
    [
        (one(gain="2 dB"), "gain-in-db", 0.03153),
        (dropped("20 dBm"), "tolerance-dropped", 0.079201),
        (one(band="2.4 GHz"), "band-nickname", 0.019894),
        (one(band=None, frequency="5 GHz"), "band-nickname", 0.019894),
        (one(band="LTE B1 (5000 MHz)"), "band-mismatch", 0.019894),
        (one(name="LTE B5", band="1900 MHz"), "band-mismatch", 0.019894),
        (one(power="3+3 dBm"), "power-sum", 0.00079201),
        (one(**NO_POWER, eirp="20+20 dBm"), "power-sum", 0.039789),
        (one(duty_cycle="3 dB"), "duty-correction", 0.019894),
        (one(duty_cycle="36 s / 1 h"), "duty-period", 0.00019894),
        (one(**FIELD, duty_cycle="-20 dB"), "duty-in-db", 0.059683),
    ],
)
def test_one_that_changes_no_verdict_takes_the_usual_reading(judge, content, code, ratio):
    results = judge(content)
    assert (results.verdict, doubts(results), codes(results)) == ("pass", [(code, False)], [code])
    assert rows(results)[0]["ratio"] == near(ratio, 1e-3)


@pytest.mark.parametrize(
    ("content", "code", "ratio"),
    [
        (one(power="30 dBm", gain="6 dB"), "gain-in-db", 1.2994),
        (dropped("30 dBm"), "tolerance-dropped", 1.2552),
        (one(power="1 MW", duty_cycle="0.1%"), "megawatt", 198.94),
        (one(**NO_POWER, name="Radar", eirp="1 MW"), "megawatt", 198940),
        (one(band="LTE B5 (1900 MHz)", power="3 W"), "band-mismatch", 1.0865),
        (one(power="3+2 W"), "power-sum", 1.9894),
        (one(power="24 W", duty_cycle="1 min / 5 min"), "duty-period", 1.5915),
        (one(power="1+1 W", gain="2 dBi"), "power-sum", 1.2612),
        (one(**NO_POWER, eirp="33+33 dBm"), "power-sum", 1.5878),
        (one(power="35 dBm", duty_cycle="3 dB"), "duty-correction", 1.2552),
        (one(power="100 W", duty_cycle="36 s / 1 h"), "duty-period", 1.9894),
        (one(**FIELD, duty_cycle="-10 dB"), "duty-in-db", 1.8873),
    ],
)
def test_one_that_decides_takes_the_least_favourable(judge, content, code, ratio):
    results = judge(content)
    assert (results.verdict, doubts(results)) == ("fail", [(code, True)])
    assert rows(results)[0]["ratio"] == near(ratio, 1e-3)
    assert codes(results).count(code) == 1


def test_a_device_that_fails_either_way_keeps_its_usual_figures(judge):
    results = judge(one(power="40 dBm", gain="0 dB"))
    assert (doubts(results), rows(results)[0]["ratio"]) == ([("gain-in-db", False)], near(1.9894))


def test_a_wifi_radios_capital_mw_is_no_doubt(judge):
    results = judge(one(power="100MW"))
    assert (doubts(results), codes(results)) == ([], ["megawatt"])
    assert rows(results)[0]["ratio"] == near(0.019894)
    assert codes(judge(one(power="100MW", megawatt=False))) == []


def test_the_stated_distance_decides(judge):
    results = judge(one(at="minimum", **RADAR))
    assert (results.verdict, doubts(results)) == ("pass", [("megawatt", True)])
    assert rows(results)[0]["min_distance_cm"] == near(18968, 1e-3)


def test_a_gain_that_the_manual_allows_decides(judge):
    results = judge(dropped("20 dBm") | {"report": {"max_gain_table": True}})
    assert (results.verdict, doubts(results)) == ("pass", [("tolerance-dropped", True)])
    assert rows(results)[0]["power_mw"] == near(158.49)


def test_a_nickname_decides_an_exclusion(judge):
    # 13 mW at 10 mm gives 2.9 at 5000 MHz, and 3.2 at 5895 MHz.
    results = judge(one("fcc-sar-exclusion", "10 mm", band="5 GHz", power="13 mW"))
    assert (results.verdict, doubts(results)) == ("evaluation-required", [("band-nickname", True)])
    assert (rows(results)[0]["frequency_mhz"], rows(results)[0]["value"]) == (5895, 3.2)


def test_doubts_that_only_decide_together_are_found_and_no_others(judge):
    # Each is 0.3511 as dBi and 0.5760 as dBd.
    radio = WIFI | {"power": "1765 mW", "gain": "0 dB"}
    radios = {"A": radio, "B": radio, "C": WIFI | {"gain": "0 dB"}}
    results = judge(device(radios, simultaneous=[["A", "B"]]))
    assert [decides for _, decides in doubts(results)] == [True, True, False]
    assert (sums(results)[0]["sum"], rows(results)[2]["gain_dbi"]) == (near(1.1521), 0)


def test_an_antennas_doubt_is_asked_once_and_shown_as_judged(judge):
    modes = [{"name": "Low"}, {"name": "High", "power": "30 dBm"}]
    content = one(gain=None, antenna="whip", modes=modes) | {"antennas": {"whip": {"gain": "6 dB"}}}
    results = judge(content)
    assert doubts(results) == [("gain-in-db", True)]
    assert [row["gain_dbi"] for row in rows(results)] == [8.15, 8.15]
    assert results.to_dict()["inputs"]["antennas"] == {"whip": {"gain": [[None, 8.15]]}}
    content["antennas"]["whip"]["gain_unit"] = "dBd"
    assert judge(content).fingerprint == results.fingerprint


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (one(tolerance_included=False), "no-tolerance"),
        (one(power="10+10 dBm", gain=["0 dBi"] * 3), "power-sum"),
        # At 1 mW no gain is needed, and at 2 mW it is.
        (
            one("fcc-exemption", "5 mm", power="1 mW", gain=None, duty_cycle="3 dB"),
            "duty-correction",
        ),
    ],
)
def test_exposure_that_is_higher_by_an_unknown_amount_cannot_pass(judge, content, code):
    results = judge(content)
    assert (results.verdict, doubts(results)) == ("evaluation-required", [(code, True)])
    assert "compliance is not shown" in results.warnings[0].message


def test_readings_that_each_allow_more_somewhere_leave_the_gains_open(judge):
    # Band 2's cap allows less gain than the limit at 830 MHz, but it leaves more for the other.
    radios = {"LTE": WIFI | {"band": "LTE B2 (830 MHz)", "power": "30 dBm"}, "Wi-Fi": WIFI}
    results = judge(device(radios, simultaneous="all", report={"max_gain_table": True}))
    assert (results.verdict, doubts(results)) == ("evaluation-required", [("band-mismatch", True)])


def test_a_second_chain_may_lack_the_radios_tolerance(judge):
    # 2 x 100 mW + 2 dB, into 6 dBi + 3.01 dB.
    results = judge(dropped("100+100 mW", plus_means="chains", tolerance_included=False))
    assert rows(results)[0]["eirp_mw"] == near(2523.8)
    assert codes(judge(dropped("100+100 mW"))) == ["power-sum", "tolerance-dropped"]


def test_the_answer_to_another_doubt_settles_nothing(judge):
    results = judge(one(power="40 W", duty_cycle="3 min / 30 min", duty_basis="10log"))
    assert (results.verdict, doubts(results)) == ("fail", [("duty-period", True)])


@pytest.mark.parametrize(
    ("table", "code", "verdict"),
    [
        ("Mode,EIRP per MHz (dBm)\na,30", "no-bandwidth", "evaluation-required"),
        ("Average Power (dBm),Duty Factor (dB)\n36,3", "duty-correction", "fail"),
        ("Mean Power (dBm),Duty Cycle (%)\n38,25", "duty-credited", "fail"),
    ],
)
def test_a_column_that_may_hide_exposure(judge, write, table, code, verdict):
    write(table, "t.csv")
    results = judge(one(power=None, modes="t.csv"))
    assert (results.verdict, doubts(results)) == (verdict, [(code, True)])


def test_an_open_question_hides_no_failure(judge):
    assert judge(one(power="40 dBm", tolerance_included=False)).verdict == "fail"


MAXIMUM = "Mode,Max. Power (dBm),Tolerance (dB)\na,36,2\nb,20,1"
AVERAGE = "Mode,Average Power (dBm),Duty Cycle (%)\na,38,50\nb,20,50"


@pytest.mark.parametrize(
    ("table", "code", "key", "usual", "ratios"),
    [
        (MAXIMUM, "tolerance-not-added", "tolerance_included", True, (0.79201, 1.2552)),
        (AVERAGE, "duty-credited", "duty_included", False, (0.62762, 1.2552)),
    ],
)
@pytest.mark.parametrize("beside_file", [False, True])
def test_a_tables_doubt_is_one_and_has_one_answer(
    judge, write, table, code, key, usual, ratios, beside_file
):
    def answered(**answer):
        keys = {"modes": {"file": "t.csv", **answer}} if beside_file else answer
        return judge(one(**{"power": None, "modes": "t.csv", **keys}))

    write(table, "t.csv")
    results = answered()
    assert (doubts(results), rows(results)[0]["ratio"]) == ([(code, True)], near(ratios[1]))
    assert not any(column["remark"] for column in results.to_dict()["tables"][0]["columns"])
    [doubt] = results.to_dict()["doubts"]
    assert (doubt["file"], doubt["line"], doubt["column"]) == ("t.csv", 2, 2)
    assert {answer["key"] for answer in doubt["answers"]} == {key}
    for answer, ratio in zip((usual, not usual), ratios, strict=True):
        settled = answered(**{key: answer})
        assert (codes(settled), rows(settled)[0]["ratio"]) == ([], near(ratio))


def test_an_answer_settles_a_tune_up_column_too(judge, write):
    write("Mode,Tune-up Power (dBm),Tolerance (dB)\na,20,3", "t.csv")
    for included, power_mw in ((True, 100), (False, 199.53)):
        results = judge(one(power=None, modes={"file": "t.csv", "tolerance_included": included}))
        assert (codes(results), rows(results)[0]["power_mw"]) == ([], near(power_mw))


def test_a_table_of_radios_takes_its_answer_beside_file(judge, write):
    write("Radio,Band,Power (dBm),Gain (dB)\nWLAN,2412 MHz,30,6\nWLAN,2462 MHz,30,5", "t.csv")
    assert doubts(judge(device("t.csv"))) == [("gain-in-db", True)]
    results = judge(device({"file": "t.csv", "gain_unit": "dBi"}))
    assert (results.verdict, codes(results)) == ("pass", [])


def test_results_can_be_sent_to_a_worker_and_judged_again(judge):
    results = judge(dropped("30 dBm", band="2.4 GHz", gain="6 dB"))
    again = mpe_report.evaluate(pickle.loads(pickle.dumps(results.device)))
    assert again.to_dict() == results.to_dict()


def test_many_doubts_are_weighed_by_kind(judge):
    modes = [{"name": f"m{n}", "power": "20 dBm"} for n in range(99)] + [{"power": "30 dBm"}]
    results = judge(one(band="2.4 GHz", gain="6 dBi", power="20 ± 2 dBm", modes=modes))
    assert results.verdict == "fail"
    assert set(doubts(results)) == {("tolerance-dropped", True), ("band-nickname", False)}

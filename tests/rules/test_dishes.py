"""The radiation hazard study.

The filed 1.2 m study: 14,250 MHz, 87.1 W and 43.2 dBi. A is 1.1310 m², λ 0.021038 m and G 20,893.
"""

import io
import json
import re

import openpyxl
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import mpe_report
from helpers import WIFI, codes, coil, near, needs_office, office, page_html, page_text, rows, sums
from mpe_report.report import outputs
from mpe_report.rules import RULES
from mpe_report.rules.aperture import Dish, gain_dbi
from mpe_report.rules.base import Conditions, Member, Source
from mpe_report.rules.spectrum import Span

KU = {"diameter": "1.2 m", "gain": "43.2 dBi"}
UPLINK = {"band": "14250 MHz", "power": "87.1 W", "antenna": "dish"}
FENCED = {"controls": ["The site is fenced and locked."]}


def station(dish=(), uplink=(), others=(), evaluation=(), **sections):
    """A key set to None is left out."""

    def merged(usual, own):
        return {key: value for key, value in (usual | dict(own)).items() if value is not None}

    return {
        "device": {"name": "Station"},
        "evaluation": merged({"markets": "us"}, evaluation),
        "antennas": {"dish": merged(KU, dish)},
        "radios": {"Uplink": merged(UPLINK, uplink), **dict(others)},
        "simultaneous": "all",
        **sections,
    }


def regions(results):
    return rows(results)[0]["aperture"]


def test_a_filed_study(judge):
    results = judge(station({"efficiency": "65%"}))
    found = regions(results)
    assert results.assessments[0].rule.name == "fcc-aperture"
    assert (found["near_end_m"], found["far_start_m"]) == near((17.112, 41.068))
    assert (found["near_mw_cm2"], found["far_mw_cm2"]) == near((20.04, 8.586), 3e-4)
    assert (found["surface_mw_cm2"], found["ground_mw_cm2"]) == near((30.805, 7.701))
    assert (found["off_axis_mw_cm2"], found["feed_mw_cm2"]) == (near(0.2004, 3e-4), None)
    # √(87.1 × 20,893 / 40π)
    assert rows(results)[0]["min_distance_cm"] == near(12_034)
    assert (results.verdict, results.warnings, results.stated_distance_cm) == ("fail", (), None)


def test_a_filed_study_within_the_limit_says_that_its_feed_was_not_calculated(judge, write, run):
    dish, uplink = (
        {"diameter": "2.4 m", "gain": "49.2 dBi"},
        {"band": "14200 MHz", "power": "2.17 W"},
    )
    results = judge(station(dish, uplink))
    assert (regions(results)["surface_mw_cm2"], regions(results)["near_mw_cm2"]) == near(
        (0.192, 0.125), 2e-3
    )
    assert (results.verdict, rows(results)[0]["min_distance_cm"]) == ("pass", 0)
    said = "The region at the feed was not calculated, and is assumed to exceed the limit."
    assert said in page_text(results).partition("Applicable standard")[0]
    assert said in run("check", write(station(dish, uplink))).out


def test_a_feed_over_the_limit_fails_alone(judge):
    results = judge(station({"feed_diameter": "10 cm"}, {"power": "1 W"}))
    # 4 × 1 W / 0.007854 m²
    assert (regions(results)["feed_mw_cm2"], results.verdict) == (near(50.93), "fail")


@pytest.mark.parametrize(
    ("power", "efficiency", "safe_m"),
    [
        ("8.71 W", None, 34.30),  # 2.0044 × 17.112, in the transition region
        ("4 W", None, 0),  # the near field is 0.92 mW/cm²
        ("10.2 W", None, 41.181),  # the far field starts at 1.0055, above the transition's 0.978
        ("10 W", "70%", 41.068),  # the transition ends at 1.03, and the far field starts at 0.986
    ],
)
def test_the_safe_distance(judge, power, efficiency, safe_m):
    results = judge(station({"efficiency": efficiency}, {"power": power}))
    assert rows(results)[0]["min_distance_cm"] == near(safe_m * 100, 2e-4)


def test_controls_make_a_pass_that_says_so_everywhere(judge, write, run):
    results = judge(station(report=FENCED))
    assert (results.verdict, results.stated_distance_cm) == ("pass", 12_034)
    opening, _, rest = page_text(results).partition("Applicable standard")
    assert "complies only with the controls" in opening
    assert "120.34 m for the general population and 53.82 m for occupational exposure" in opening
    assert rest.count("The site is fenced and locked.") == 2  # and in the manual
    assert "any distance" not in opening + rest
    said = "complies only with the declared controls"
    assert said in " ".join(results.to_dict()["assessments"][0]["notes"])
    assert said in run("check", write(station(report=FENCED))).out
    assert said in run("render", write(station(report=FENCED)), "-f", "html").out


@pytest.mark.parametrize(
    "text", ["none", "N/A", "TBD", "-", False, True, "There are no controls.", "Not yet defined"]
)
def test_a_placeholder_is_no_control(problems, text):
    [problem] = problems(station(report={"controls": [text]}))
    assert "is not a control" in problem.message


@pytest.mark.parametrize("text", ["No one can reach the roof.", "Locked fence", "屋顶上锁"])
def test_a_short_or_negative_sentence_is_a_control(judge, text):
    assert judge(station(report={"controls": text})).verdict == "pass"


@pytest.mark.parametrize(("own", "gain_dbi"), [("43 dBi", 43), ("41 dB", 43.15)])
def test_a_modes_own_gain_keeps_its_radios_dish(judge, own, gain_dbi):
    mode = {"gain": own} | ({"gain_unit": "dBd"} if own.endswith("dB") else {})
    results = judge(station(uplink={"modes": [mode]}, evaluation={"distance": "1 km"}))
    assert (results.verdict, regions(results)["surface_mw_cm2"]) == ("fail", near(30.805))
    assert rows(results)[0]["gain_dbi"] == gain_dbi


def test_a_tables_gain_is_the_dishs_and_its_diameter_is_refused(judge, problems, write):
    content = station(uplink={"band": None, "power": None, "modes": "t.csv"})
    write("Frequency (MHz),Max. Power (W),Gain (dBi)\n14250,87.1,43\n", "t.csv")
    assert regions(judge(content))["surface_mw_cm2"] == near(30.805)
    write("Frequency (MHz),Max. Power (W),Diameter (m)\n14250,2,0.6\n", "t.csv")
    assert "describe each dish under `antennas`" in problems(content)[0].message
    cut_short = "Main reflector of the earth station as it is installed on site: diameter (m)"
    write(f"Frequency (MHz),Max. Power (W),{cut_short}\n14250,2,0.6\n", "t.csv")
    assert "describe each dish under `antennas`" in problems(content)[0].message


@pytest.mark.parametrize("is_whole", [False, True])
def test_a_row_with_a_gain_keeps_the_dish_that_it_names(judge, write, is_whole):
    content = station(uplink={"band": None, "power": None, "modes": "t.csv"})
    content["antennas"]["small"] = {"diameter": "0.6 m", "efficiency": "65%"}
    lines = [
        "Frequency (MHz),Max. Power (W),Antenna,Gain (dBi)",
        "14250,2,dish,43",
        "14250,2,small,37",
    ]
    if is_whole:
        content["radios"] = "t.csv"
        lines = [f"{'Up' if n else 'Radio'},{line}" for n, line in enumerate(lines)]
    write("\n".join(lines), "t.csv")
    results = judge(content)
    surfaces = [row["aperture"]["surface_mw_cm2"] for row in rows(results)]
    assert (surfaces, results.verdict) == (near([0.70736, 2.8294]), "fail")


def test_a_row_that_names_an_unknown_dish_is_refused(problems, write):
    write("Frequency (MHz),Max. Power (W),Antenna,Gain (dBi)\n14250,2,0.9 m,41\n", "t.csv")
    [problem] = problems(station(uplink={"band": None, "power": None, "modes": "t.csv"}))
    assert "it may be another dish" in problem.message


def test_a_radio_without_a_dish_falls_off_along_the_axis(judge):
    # Wi-Fi is 0.992 at 20 cm. The dish is 0.354 at its reflector, and 0.230 in its near field.
    others = {"Wi-Fi": WIFI | {"power": "4.985 W"}}
    content = station({}, {"power": "1 W"}, others, {"distance": "20 cm"}, report=FENCED)
    opening = page_text(judge(content)).partition("Applicable standard")[0]
    assert "in the near field and between the reflector and the ground." in opening
    assert "The safe distance on the axis is 0.227 m" in opening  # 20 cm × √(0.992/0.770)


@pytest.mark.parametrize(("gain", "doubts"), [("43.2 dB", 0), ("42 dB", 1)])
def test_plain_db_is_doubted_only_where_dbd_is_possible(judge, gain, doubts):
    assert len(judge(station({"gain": gain}, report=FENCED)).doubts) == doubts


def test_both_tiers_are_shown_whichever_decides(judge):
    results = judge(station(uplink={"power": "8.71 W"}, evaluation={"exposure": "occupational"}))
    text = page_text(results)
    assert results.verdict == "pass"
    assert "At the reflector surface 4P/A 3.081 Exceeds Within" in text
    assert "for occupational exposure only" in text
    assert results.stated_distance_cm == near(3430, 4e-4)  # the public's, as in the manual
    assert "Near field Transition Far field" in text
    assert "<svg" not in page_html(judge(station(report={"figures": False})))


def test_the_gain_follows_from_the_efficiency(judge):
    results = judge(station({"gain": None, "efficiency": 0.65}))
    assert regions(results)["near_mw_cm2"] == near(20.02, 3e-4)
    assert rows(results)[0]["gain_dbi"] == near(43.196)


def test_a_band_takes_its_lowest_frequency_for_the_efficiency_and_its_highest_for_distances(judge):
    results = judge(station(uplink={"band": "14000-14500 MHz", "frequency": "14250 MHz"}))
    # 20.044 × (14,250/14,000)² and 17.112 × 14,500/14,250
    assert (regions(results)["near_mw_cm2"], regions(results)["near_end_m"]) == near(
        (20.766, 17.412)
    )
    assert codes(results) == ["frequency-not-worst"]


@pytest.mark.parametrize(
    ("uplink", "evaluation", "factor"),
    [
        ({"cable_loss": "3 dB"}, {}, 0.50119),
        ({"power": "87.1 W +1 dB"}, {}, 1.2589),
        ({"duty_cycle": "25%"}, {}, 0.25),
        ({"power": None, "eirp": "62.6 dBW", "cable_loss": "3 dB"}, {}, 1),
        ({}, {"reflection": 2.56}, 2.56),
    ],
)
def test_the_power_at_the_feed(judge, uplink, evaluation, factor):
    results = judge(station(uplink=uplink, evaluation=evaluation))
    assert regions(results)["surface_mw_cm2"] == near(30.805 * factor)


@pytest.mark.parametrize(
    ("dish", "near_field", "warnings"),
    [
        ({"efficiency": "70%"}, 21.564, []),
        ({"efficiency": "75%"}, 23.104, ["dish-efficiency"]),
        ({"efficiency": "50%"}, 20.044, ["dish-efficiency"]),
        ({"diameter": "2.4 m"}, 20.044 / 16, ["dish-efficiency"]),
    ],
)
def test_efficiencies_that_differ_or_are_low(judge, dish, near_field, warnings):
    results = judge(station(dish))
    assert (regions(results)["near_mw_cm2"], codes(results)) == (near(near_field), warnings)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (station({"gain": "46 dBi"}), "an efficiency of 124.0%"),
        (station({"diameter": "12 m"}), "an efficiency of 0.7%"),
        (
            station({"gain": "37.2 dBi", "efficiency": "65%"}),
            "but the efficiency is declared as 65%",
        ),
        (station(evaluation={"markets": "Japan"}), "not a market"),
        (
            station({}, {"antenna": None, "gain": "43 dBi"}, (), {"distance": "1 km"}),
            "no mode uses the dish",
        ),
        (station({"diameter": "1.2"}), "has no unit"),
        (station({"diameter": "0 m"}), "not a possible diameter"),
        (station({"efficiency": 65}), "with the % sign"),
        (station({"efficiency": "0.65%"}), "with the % sign"),
        (station({"gain": None}), "needs `gain`"),
        (station({"feed_diameter": "7 m"}), "smaller than the dish"),
        (
            station({"diameter": None, "efficiency": "65%"}, evaluation={"distance": "1 m"}),
            "add `diameter`",
        ),
        (
            station({"diameter": None}, evaluation={"markets": None, "rules": "fcc-aperture"}),
            "has no dish",
        ),
        (station(uplink={"antenna": {"any_of": ["dish", "dish"]}}), "one dish at a time"),
        (station(uplink={"antenna": ["dish", "dish"]}), "one dish at a time"),
        (station(report={"max_gain_table": True}), "cannot be used with a dish"),
        (station(others={"Wi-Fi": WIFI}), "add the separation from Wi-Fi"),
        (
            station(others={"Wi-Fi": WIFI}, evaluation={"distance": "minimum"}),
            "cannot be used with a dish",
        ),
        (
            station(others={"Coil": coil()}, evaluation={"distance": "20 cm"}),
            "a device file of its own",
        ),
        (station(evaluation={"markets": ["us", "eu"]}), "needs `distance`"),
    ],
)
def test_refusals(problems, content, words):
    [problem] = problems(content)
    assert words in problem.message
    assert problem.line


@pytest.mark.parametrize(
    ("content", "warnings"),
    [
        (station(evaluation={"distance": "200 m"}), ["unused-key"]),
        (station(evaluation={"distance": "minimum"}), []),
        (
            station(evaluation={"markets": "eu", "distance": "20 m"}, report=FENCED),
            ["dish-not-studied", "high-gain-antenna", "unused-key"],
        ),
    ],
)
def test_a_key_without_effect_is_named_and_passes_nothing(judge, content, warnings):
    results = judge(content)
    assert (results.verdict, sorted(codes(results))) == ("fail", warnings)


def test_two_carriers_add_in_each_region_and_along_the_axis(judge):
    weak = {"power": "2 W"}
    results = judge(station(uplink=weak, others={"Second": UPLINK | weak}))
    assert [row["verdict"] for row in rows(results)] == ["pass", "pass"]
    assert (sums(results)[0]["sum"], results.verdict) == (near(30.805 * 4 / 87.1), "fail")
    results = judge(station(others={"Second": UPLINK}, report=FENCED))
    assert results.stated_distance_cm == near(12_034 * 2**0.5)


@given(st.floats(30, 900), st.floats(0.4, 0.9), st.floats(1, 1.3), st.floats(2, 6))
def test_two_halves_reach_as_far_as_the_whole(diameter_cm, efficiency, higher, log_mw):
    own_dbi = gain_dbi(diameter_cm, efficiency / higher, 14_250)
    dish, rule = Dish(diameter_cm, efficiency, None, True, own_dbi), RULES["fcc-aperture"]

    def member(power_mw):
        eirp_mw = power_mw * 10 ** (own_dbi / 10)
        source = Source(Span(14_250, 14_250), 0, power_mw, eirp_mw, dish=dish)
        return Member(source, rule.judge(source, Conditions()))

    summed = rule.add([[member(10**log_mw / 2)]] * 2, Conditions())
    whole = member(10**log_mw).finding
    assert (summed.total, summed.min_distance_cm) == pytest.approx(
        (whole.ratio, whole.min_distance_cm)
    )


@given(st.floats(30, 900), st.floats(0.4, 0.9), st.floats(0, 1), st.floats(2, 6), st.floats(1, 9))
def test_the_ku_band_or_more_power_is_no_better(diameter_cm, efficiency, share, log_mw, factor):
    own_dbi = gain_dbi(diameter_cm, efficiency, 13_750)
    dish = Dish(diameter_cm, None, None, True, own_dbi)

    def finding(span, power_mw):
        source = Source(span, 0, power_mw, power_mw * 10 ** (own_dbi / 10), dish=dish)
        return RULES["fcc-aperture"].judge(source, Conditions())

    inside = 13_750 + 750 * share
    least = finding(Span(inside, inside), 10**log_mw)
    most = finding(Span(13_750, 14_500), 10**log_mw * factor)
    assert least.ratio <= most.ratio * (1 + 1e-9)
    assert least.min_distance_cm <= most.min_distance_cm * (1 + 1e-9)


@pytest.mark.parametrize(
    ("power", "distance", "verdict"),
    [
        ("20 dBm", "20 cm", "pass"),
        ("40 dBm", "20 cm", "fail"),
        ("0 dBm", "5 cm", "evaluation-required"),
    ],
)
def test_controls_do_not_excuse_another_radio(judge, power, distance, verdict):
    others = {"Wi-Fi": WIFI | {"power": power}}
    results = judge(station(others=others, evaluation={"distance": distance}, report=FENCED))
    assert results.verdict == verdict
    assert [row["method"] for row in rows(results)] == ["aperture", "power-density"]
    assert "Radios without a dish" in page_text(results)
    assert ("20 cm (8 in) from the antennas of Wi-Fi" in page_text(results)) == (verdict == "pass")


def test_nor_two_that_exceed_the_limit_together(judge):
    strong = WIFI | {"power": "35 dBm"}  # 0.629 each
    content = station(
        others={"A": strong, "B": strong}, evaluation={"distance": "20 cm"}, report=FENCED
    )
    results = judge(content)
    assert results.verdict == "fail"
    assert "The limit is exceeded even without the dish." in page_text(results)


def test_a_doubt_decides_by_the_safe_distance(judge):
    radio = {"modes": [{"power": "87.1 W"}], "power": "80 W +1 dB"}
    results = judge(station(uplink=radio, report=FENCED))
    assert [ruling.decides for ruling in results.doubts] == [True]
    assert results.stated_distance_cm == near(12_034 * 10**0.05)


def test_a_doubt_decides_whether_the_controls_are_needed(judge):
    # The reflector has 0.92 mW/cm² at 2.6 W, and 1.16 with 1 dB more.
    radio = {"modes": [{"power": "2.6 W"}], "power": "2 W +1 dB"}
    assert "complies only with" in page_text(judge(station(uplink=radio, report=FENCED)))


def test_the_us_exhibit_has_no_distance_and_the_eu_no_controls(judge):
    evaluation = {"markets": ["us", "eu"], "distance": "minimum"}
    device = judge(station(evaluation=evaluation, report=FENCED)).device
    us, eu = (mpe_report.evaluate(device, market=key) for key in ("us", "eu"))
    assert us.fingerprint == judge(station(report=FENCED)).fingerprint
    assert "fenced" not in page_text(eu)
    assert (us.verdict, eu.verdict) == ("pass", "pass")


def test_a_larger_dish_that_reaches_farther_is_a_rise(write, run):
    old = write(station(report=FENCED), "old.yaml")
    new = write(station({"diameter": "2.4 m", "gain": "49.2 dBi"}, report=FENCED), "new.yaml")
    found = json.loads(run("diff", old, new, "--json").out)
    assert found["exposure_increased"] is True
    assert "diameter 1.2 m" in run("diff", old, new).out
    assert re.search(r"surface +30.81 mW/cm² +7.701 mW/cm²", run("diff", old, new).out)


@pytest.mark.parametrize(
    ("dish", "uplink", "highest"),
    [
        ({"feed_diameter": "10 cm", "diameter": "1.1 m"}, {}, 4436),
        ({}, {"power": "100 W"}, 35.368),
    ],
)
def test_the_feed_hides_no_rise_in_another_region(write, run, dish, uplink, highest):
    old = write(station({"feed_diameter": "10 cm"}), "old.yaml")
    found = json.loads(run("diff", old, write(station(dish, uplink)), "--json").out)
    [change] = found["highest_exposure"]
    assert (found["exposure_increased"], change["new"]) == (True, near(highest))
    assert change["old"] <= change["new"]


DISH = st.fixed_dictionaries(
    {"diameter": st.sampled_from(["30 cm", "1.2 m", "13 m"]), "efficiency": st.just("60%")},
    optional={"feed_diameter": st.just("10 cm"), "cable_loss": st.just("1 dB")},
)
MODE = st.builds(
    dict.__or__,
    st.sampled_from(
        [{"power": "1 mW"}, {"power": "2 W +1 dB"}, {"power": "3 kW"}, {"eirp": "50 dBW"}]
    ),
    st.fixed_dictionaries(
        {"band": st.sampled_from(["1200-1600 MHz", "6175 MHz", "27.5-30 GHz"])},
        optional={"duty_cycle": st.just("10%")},
    ),
)
RADIO = st.lists(MODE, min_size=1, max_size=2).map(lambda m: {"antenna": "dish", "modes": m})
STATION = st.fixed_dictionaries(
    {
        "device": st.just({"name": "Station"}),
        "antennas": st.fixed_dictionaries({"dish": DISH}),
        "radios": st.fixed_dictionaries(
            {"A": RADIO}, optional={"B": RADIO, "C": st.just(WIFI), "D": st.just(WIFI)}
        ),
        "evaluation": st.fixed_dictionaries(
            {
                "markets": st.sampled_from(["us", ["canada", "us", "australia"]]),
                "distance": st.sampled_from(["5 cm", "20 cm", "5 km"]),
                "exposure": st.sampled_from(
                    ["general", "occupational", ["general", "occupational"]]
                ),
            }
        ),
        "simultaneous": st.sampled_from(["all", "none"]),
        "report": st.fixed_dictionaries(
            {"layout": st.sampled_from(["table", "worst-case"]), "cover": st.booleans()},
            optional={"controls": st.just("The site is fenced.")},
        ),
    }
)


@settings(max_examples=150, phases=[Phase.generate])
@given(STATION)
def test_any_station_gets_a_report_that_claims_no_more_than_its_verdict(judge, content):
    results = judge(content)
    text = page_text(results)
    opening = text.partition("Applicable standard")[0]
    assert re.findall(r".{30}(?:\b(?:None|nan|inf|0\.0000)\b|[\[\]$|]).{9}", text) == []
    assert bool(re.search("Complies|The station complies only", opening)) == (
        results.verdict == "pass"
    )
    if results.verdict == "pass":
        assert ("only with the controls" in opening) == (results.worst_ratio > 1)
    assert outputs.FORMATS["xlsx"](results, outputs.Options()).content.startswith(b"PK")


@needs_office
def test_the_workbook_calculates_the_same(judge, write):
    others = {"Second": UPLINK | {"power": "8.71 W"}, "Wi-Fi": WIFI}
    content = station({"feed_diameter": "10 cm"}, (), others, {"distance": "20 cm"}, report=FENCED)
    made = outputs.FORMATS["xlsx"](judge(content), outputs.Options()).content
    # Saved again by openpyxl, it has no stored values, so LibreOffice must calculate them.
    openpyxl.load_workbook(io.BytesIO(made)).save(bare := write(b"", "bare.xlsx"))
    stored, worked = (
        [cell for row in book["fcc-aperture general"].values for cell in row if cell is not None]
        for book in (
            openpyxl.load_workbook(io.BytesIO(made), data_only=True),
            openpyxl.load_workbook(office(bare, "xlsx"), data_only=True),
        )
    )
    assert worked == [pytest.approx(cell) for cell in stored]
    assert near(12_034) in worked

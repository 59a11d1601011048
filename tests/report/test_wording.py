import math
import re

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import mpe_report
from helpers import RULES_AT_A_DISTANCE, WIFI, device, one, page_html, page_text, sample
from mpe_report.report import numbers, outputs

CLAIMS = re.compile(r"(?i)\bcomplies\b|\bcompliant\b|is within the limits|product meets|No routine")


def test_a_failing_device_is_told_what_would_pass():
    text = page_text(sample("outdoor-bridge-fails"))
    assert "Does not comply" in text
    # 8088 mW of EIRP in all, against the 5026.5 mW that 20 cm allows.
    assert "a separation distance of at least 25.4 cm, or 2.07 dB less power" in text
    assert not CLAIMS.search(text)


@pytest.mark.parametrize(
    ("content", "pieces"),
    [
        (one(at="5 mm"), ["Further evaluation is required", "SAR applies", "at least 20 cm"]),
        (one("fcc-exemption", "5 mm"), ["is not exempt", "SAR measurement", "less power"]),
        (one("fcc-exemption", power="4 W"), ["is not exempt", "power density against the limits"]),
        (one("ised", band="6.78 MHz"), ["nerve-stimulation"]),
        (device({"A": WIFI, "B": WIFI}), ["both radios are assumed to transmit"]),
        (device({"A": WIFI, "B": WIFI}, simultaneous="none"), ["no two of its radios"]),
        (one(measured="21 dBm"), ["above the tune-up maximum and is used"]),
        (one(band="LTE B66", gain="11 dBi"), ["above the limit of the band's US service rule"]),
        (
            device({"R": WIFI | {"gain": ["0 dBi"] * 2, "modes": [{"name": n} for n in "abcde"]}}),
            ["d and 1 more"],
        ),
        (
            one(
                ["fcc-sar-exclusion", "ised-exemption"],
                "5 mm",
                {"exposure": "controlled"},
                power="9 mW",
            ),
            ["occupational use only"],
        ),
        (
            one(gain=None, antenna={"any_of": ["a", "b"]})
            | {"antennas": {"a": {"gain": "3 dBi"}, "b": {"gain": "10 dBi", "cable_loss": "8 dB"}}},
            ["a 3.00 0.00 20 cm (8 in) b 10.00 8.00 20 cm (8 in)"],
        ),
        (
            device({"A": WIFI, "B": WIFI}, report={"max_gain_table": True}),
            ["Only one radio may", "16.92 0.00", "only exposure is considered"],
        ),
        # √(2 mW / (4π × 1 mW/cm²)) = 0.399 cm
        (one("ised", "5 mm", band="60 GHz", power="2 mW"), ["minimum distance is 4.0 mm"]),
        (one("eu", band="125 kHz"), ["it needs an assessment by measurement"]),
        (one("fcc-sar-exclusion", "5 mm", sar="0.8 W/kg"), ["comes from a separate evaluation"]),
        (
            device({"A": WIFI, "B": WIFI | {"band": "NFC", "power": "0.5 mW"}}, "fcc-exemption"),
            ["the 1 mW route cannot be used in the sum"],
        ),
        (
            device({"A": WIFI, "B": WIFI | {"band": "125 kHz"}}, ["ised", "eu"]),
            ["Method Result Canada"],
        ),
        (one(duty_cycle="50%"), ["Duty cycle %", "50% of the time in any 6-minute period"]),
        (one("fcc-exemption", "0 mm", power="2 mW"), ["is taken as 0.5 cm", "in direct contact"]),
        (
            one(evaluation={"exposure": "occupational"}),
            ["occupational use only", "at 20 cm, for occupational exposure only."],
        ),
        (one(band="NFC", power=None, field_strength="60 dBuV/m @ 3 m"), ["here it is an estimate"]),
    ],
)
def test_the_report_says_so(judge, content, pieces):
    text = page_text(judge(content))
    assert [piece for piece in pieces if piece not in text] == []


def test_the_manual_allows_a_gain_only_where_it_was_evaluated(judge):
    modes = [{"name": "Low", "power": "1 mW", "gain": "18 dBi"}, {"name": "High", "power": "2 W"}]
    text = page_text(judge(device({"R": WIFI | {"modes": modes}})))
    assert "R Low in 2412–2462 MHz 18.00 R High in 2412–2462 MHz 0.00" in text


def test_only_the_rows_that_apply_are_marked(judge):
    marked = re.findall(
        r'<tr class="marked[^"]*"><td class="centre">([^<]*)', page_html(judge(one(band="LTE B12")))
    )
    assert marked == ["300–1500"]


def test_figures_only_where_they_tell_something(judge):
    strong = {"A": WIFI | {"power": "1 W"}, "B": WIFI | {"power": "1 W"}}
    assert page_html(judge(device(strong))).count("<svg") == 2
    assert "<svg" not in page_html(judge(device(strong, report={"figures": "no"})))
    assert "<svg" not in page_html(judge(one()))


def test_no_figure_is_parted_from_its_unit():
    for name in ("gateway", "charger", "uwb-tag", "wearable", "outdoor-bridge-fails", "key-fob"):
        body = re.sub("Wi-Fi (2.4|5) GHz", "", page_html(sample(name)).partition("<body>")[2])
        assert (
            re.findall(r"\d (?:[cm]?m|m?W|[MG]Hz|dB[mi]?)\b", body.replace("433 MHz key", "")) == []
        )


@given(st.floats(1e-3, 1e4), st.floats(-11, 0), st.sampled_from([numbers.density, numbers.against]))
def test_a_failing_value_never_prints_as_its_limit(limit, log_excess, show):
    value, sign, printed_limit = show(limit * (1 + 10**log_excess), limit)
    assert sign == ">"
    assert float(value) > float(printed_limit)
    assert float(numbers.ratio(1 + 10**log_excess)) > 1


@given(st.floats(-20, 6))
def test_rounding_is_on_the_safe_side_and_never_to_zero(exponent):
    value = 10**exponent
    assert float(numbers.density(value, 1).value) == pytest.approx(value, rel=0.05)
    assert float(numbers.reach(value)) >= value * (1 - 1e-12)
    assert float(numbers.db_down(exponent).replace("−", "-")) <= exponent + 1e-11


MODE = st.fixed_dictionaries(
    {
        "band": st.sampled_from(
            ["NFC", "6.78 MHz", "27-150 MHz", "LTE B12", "BLE", "U-NII-5", "60 GHz"]
        ),
        "gain": st.sampled_from(["-20 dBi", "3 dBi", "30 dBi", ["2 dBi", "5 dBi"]]),
    },
    optional={
        "duty_cycle": st.just("10%"),
        "cable_loss": st.just("2 dB"),
        "measured": st.just("10 dBm"),
        "sar": st.sampled_from(["0.3 W/kg", "9 W/kg"]),
        "mimo": st.sampled_from(["cdd", "uncorrelated"]),
        "distance": st.sampled_from(["0 mm", "8 cm", "3 m"]),
        "exemption_route": st.sampled_from(["1mw", "sar", "erp"]),
    },
)
POWER = st.sampled_from(
    [
        {"power": "-10 dBm"},
        {"power": "20 ± 1 dBm"},
        {"erp": "50 W"},
        {"field_strength": "80 dBuV/m @ 3 m"},
    ]
)
RADIO = st.lists(st.builds(dict.__or__, MODE, POWER), min_size=1, max_size=2).map(
    lambda m: {"modes": m}
)
DEVICE = st.builds(
    device,
    st.dictionaries(st.sampled_from("ABC"), RADIO, min_size=1),
    st.lists(st.sampled_from(RULES_AT_A_DISTANCE), min_size=1, max_size=2),
    st.sampled_from(["5 mm", "10 cm", "20 cm", "5 m"]),
    st.fixed_dictionaries(
        {},
        optional={
            "exposure": st.sampled_from(["occupational", ["general", "occupational"]]),
            "body": st.just("extremity"),
            "reflection": st.just(4),
            "antenna_spacing": st.just("2 cm"),
        },
    ),
    report=st.fixed_dictionaries(
        {
            "layout": st.sampled_from(["table", "per-radio", "per-mode", "worst-case"]),
            "formula": st.sampled_from(["power-density", "field-strength"]),
        }
    ),
)


@settings(max_examples=400, phases=[Phase.generate])
@given(DEVICE)
def test_any_device_gets_a_report_that_claims_no_more_than_its_verdict(write, content):
    results = mpe_report.evaluate(mpe_report.load(write(content)))
    text = page_text(results)
    assert re.findall(r".{30}(?:\b(?:None|nan|inf|0\.0000)\b|[\[\]$|]).{9}", text) == []
    if "pass" not in {assessment.verdict for assessment in results.assessments}:
        assert not CLAIMS.search(text)
    assert ("No statement can be given" in text) == (results.verdict != "pass")
    assert ("Complies" in text) <= (results.verdict == "pass")
    assert outputs.FORMATS["xlsx"](results, outputs.Options()).content.startswith(b"PK")
    assert results.worst_ratio is None or math.isfinite(results.worst_ratio)

"""`filings.jsonl` holds figures from public FCC exhibits and manuals, model-transcribed."""

import json
from pathlib import Path

import pytest
from pytest import approx

from helpers import SAMPLES, device, one, rows
from mpe_report import InputError
from mpe_report.review.audit import audit

FILINGS = list(map(json.loads, Path(__file__).with_name("filings.jsonl").read_text().splitlines()))


@pytest.mark.parametrize("filing", FILINGS)
def test_public_filings(judge, filing):
    results = judge(device({"Radio": filing["mode"]}, evaluation=filing["evaluation"]))
    assert {key: rows(results)[0][key] for key in filing["right"]} == approx(
        filing["right"], rel=1e-3
    )
    assert all(finding.agrees for finding in audit(results)) == filing["agrees"]


# 31 dBm into 6 dBi at 20 cm and 900 MHz is 0.9971 mW/cm², against 0.6.
@pytest.mark.parametrize(
    ("quantity", "printed", "effect", "cause"),
    [
        ("power_density", "0.99 mW/cm2", None, None),
        ("power_density", "10.00 W/m2", None, None),
        ("power_density", "0.9900 mW/cm2", "understates", None),
        ("power_density", "0.6078 mW/cm2", "understates", "ERP taken as EIRP"),
        ("power_density", "0.7920 mW/cm2", "understates", "tune-up tolerance left out"),
        ("power_density", "0.2505 mW/cm2", "understates", "antenna gain left out"),
        ("power_density", "1.5027 mW/cm2", "overstates", "gain in dBi used as the numeric gain"),
        ("power_density", "0.4997 mW/cm2", "understates", "gain in dBi divided by 20, not by 10"),
        ("power_density", "0.9971 W/m2", "understates", "a factor of ten"),
        (
            "limit",
            "3.00 mW/cm2",
            "understates",
            "the limit of the wrong exposure category (occupational)",
        ),
        ("limit", "2.736 W/m2", "overstates", "the wrong country's limit (Canada)"),
        ("ratio", "166.2%", None, None),
        ("min_distance", "0.26 m", None, None),
        ("max_gain", "4.79 dBi", "understates", "tune-up tolerance left out"),
    ],
)
def test_causes_are_only_those_reproduced(judge, quantity, printed, effect, cause):
    content = one(band="900 MHz", power="30 ± 1 dBm", gain="6 dBi", reported={quantity: printed})
    [finding] = audit(judge(content))
    assert (finding.agrees, finding.effect, finding.cause) == (effect is None, effect, cause)


def test_radiated_power_where_conducted_governs(judge):
    [finding] = audit(
        judge(one("fcc-exemption", "10 cm", gain="-3 dBi", reported={"value": "30.55 mW"}))
    )
    assert finding.cause == "radiated power (ERP) used in place of the conducted power"


def test_another_route_than_ours_is_no_mistake(judge):
    reported = {"value": "60.95 mW", "threshold": "768 mW"}
    assert [f.agrees for f in audit(judge(one("fcc-exemption", reported=reported)))] == [True] * 2


def test_figures_under_a_rules_name(judge):
    content = one(["fcc", "ised"], reported={"limit": "1.00", "ised": {"limit": "5.37"}})
    assert [(f.rule, f.agrees) for f in audit(judge(content))] == [("fcc", True), ("ised", True)]


def test_an_old_spreadsheet(run, write):
    write("Band,EIRP (mW),Power Density (mW/cm²),Limit (mW/cm²)\nBLE,100,0.0020,1.0", "old.csv")
    done = run("audit", "--json", write(device({"R": {"modes": "old.csv"}})))
    [answer] = done.json
    assert (done.status, answer["agrees"]) == (1, False)
    assert {f["quantity"]: f["cause"] for f in answer["findings"]} == {
        "power_density": "a factor of ten",
        "limit": None,
    }


@pytest.mark.parametrize(
    "content", [one(), one(reported={"limit": "20 cm"}), one(reported={"min_distance": "3"})]
)
def test_nothing_to_compare_is_no_agreement(run, write, content):
    done = run("audit", "--json", write(content))
    assert (done.status, done.json[0]["agrees"]) == (2, None)


def test_the_sample(run):
    done = run("audit", SAMPLES / "audit-old-report.yaml")
    assert "1 of 4 figures disagree" in done.out
    assert "It understates the exposure. Likely cause: ERP taken as EIRP." in done.out


def verdicts(results):
    return {f.quantity: (f.agrees, f.cause) for f in audit(results)}


# 8.67 dBm into 2 dBi is 11.67 mW: at 20 cm, √(30 × 0.01167) / 0.2 = 2.958 V/m and 0.00785 A/m.
@pytest.mark.parametrize(
    ("quantity", "printed", "agrees", "cause"),
    [
        ("e_field", "2.96 V/m", True, None),
        ("e_field", "2.96", True, None),
        ("value", "2.96 V/m", True, None),
        ("h_field", "0.0078 A/m", True, None),
        ("e_field", "2.35 V/m", False, "antenna gain left out"),
        ("limit", "61.00 V/m", True, None),
        ("limit", "0.16 A/m", True, None),
        ("limit", "67.53 V/m", False, "the limit of another range (400-2000 MHz)"),  # 1.375 √2412
        ("limit", "137 V/m", False, "the limit of the wrong exposure category (occupational)"),
        ("power", "7.36 mW", True, None),
        ("power", "8.67 dBm", True, None),
        ("power", "8.57 dBm", False, None),
        ("gain", "1.58 numeric", True, None),
        ("gain", "2.00 numeric", False, "gain in dBi used as the numeric gain"),
        ("eirp", "10.67 dBm", True, None),
        ("eirp", "8.52 dBm", False, "ERP taken as EIRP"),
        ("erp", "7.11 mW", True, None),
        ("erp", "11.67 mW", False, "EIRP taken as ERP"),
        ("ratio", "4.85%", True, None),  # E over its limit
    ],
)
def test_fields_and_the_steps_on_the_way(judge, quantity, printed, agrees, cause):
    keys = {"band": "2412 MHz", "power": "8.67 dBm", "gain": "2 dBi"}
    results = judge(one("eu", reported={quantity: printed}, **keys))
    assert verdicts(results) == {quantity: (agrees, cause)}


# 200 W at 2600 MHz reaches 10 W/m² at 1.262 m, 61 V/m at 1.270 m and 0.16 A/m at 1.284 m.
@pytest.mark.parametrize(
    ("printed", "agrees"),
    [("1.262 m", True), ("1.270 m", True), ("1.284 m", True), ("1.24 m", False)],
)
def test_an_eu_figure_may_be_worked_from_one_quantity(judge, printed, agrees):
    keys = {"band": "2600 MHz", "power": None, "gain": None, "eirp": "200 W"}
    results = judge(one("eu", "minimum", reported={"min_distance": printed}, **keys))
    assert verdicts(results) == {"min_distance": (agrees, None)}


# 37.15 dBm at 20 cm is 1.032 mW/cm², and reaches 1 mW/cm² at 20.32 cm; 36.9 dBm is 0.974.
@pytest.mark.parametrize(
    ("power", "quantity", "printed", "agrees"),
    [
        ("37.15 dBm", "power_density", "1.0 mW/cm2", False),
        ("37.15 dBm", "power_density", "1.03 mW/cm2", True),
        ("37.15 dBm", "ratio", "1.0", False),
        ("37.15 dBm", "min_distance", "20 cm", False),
        ("37.15 dBm", "min_distance", "21 cm", True),
        ("37.15 dBm", "max_gain", "0 dBi", False),
        ("36.9 dBm", "power_density", "1.0 mW/cm2", True),
    ],
)
def test_rounding_may_not_hide_a_failure(judge, power, quantity, printed, agrees):
    cause = None if agrees else "rounding hides that the limit is exceeded"
    results = judge(one(power=power, reported={quantity: printed}))
    assert verdicts(results) == {quantity: (agrees, cause)}


def test_a_limit_may_not_be_rounded_past_the_value(judge):
    # 34.5 dBm is 0.5607 mW/cm², and the limit at 824 MHz is 0.5493.
    results = judge(one(band="824 MHz", power="34.5 dBm", reported={"limit": "0.6 mW/cm2"}))
    assert verdicts(results) == {"limit": (False, "rounding hides that the limit is exceeded")}


def test_a_limit_of_1_is_no_rounded_0_6(judge):
    [finding] = audit(judge(one(band="900 MHz", reported={"limit": "1 mW/cm2"})))
    assert finding.cause.startswith("the limit of another range (1500-100000 MHz)")


def test_distance_not_squared(judge):
    # 100 mW / (4π × 20)
    results = judge(one(reported={"power_density": "0.398 mW/cm2"}))
    assert verdicts(results) == {"power_density": (False, "distance not squared")}


def test_another_channels_frequency(judge):
    # 6.563 mW / 5 mm × √2.412 = 2.04, and × √2.462 = 2.06
    keys = {"band": "2462 MHz", "power": "8.171 dBm", "reported": {"value": "2.04"}}
    results = judge(one("fcc-sar-exclusion", "5 mm", **keys))
    assert verdicts(results) == {"value": (False, "another channel's frequency (2412 MHz)")}


@pytest.mark.parametrize(
    ("beside", "first"),
    [
        ({"eirp": "20.00 dBm", "gain": "10 dBi"}, "antenna gain left out"),
        ({"eirp": "30.00 dBm"}, "a factor of ten"),
    ],
)
def test_the_cause_that_the_other_figures_support_comes_first(judge, beside, first):
    results = judge(one(gain="10 dBi", reported={"power_density": "0.0199 mW/cm2", **beside}))
    causes = verdicts(results)["power_density"][1].split("; or ")
    assert (causes[0], len(causes)) == (first, 2)


def test_figures_under_a_tier(judge):
    reported = {
        "occupational": {"limit": "5.0 mW/cm2", "ised": {"limit": "31.7 W/m2"}},
        "ised": {"uncontrolled": {"limit": "31.7 W/m2"}},
        "general": {"limit": "1.0 mW/cm2"},
    }
    both = {"exposure": ["general", "occupational"]}
    found = audit(judge(one(["fcc", "ised"], evaluation=both, reported=reported)))
    assert [(f.rule, f.exposure, f.agrees) for f in found] == [
        ("fcc", "general", True),
        ("fcc", "occupational", True),
        ("ised", "general", False),
        ("ised", "occupational", True),
    ]


def test_a_tier_that_is_not_evaluated(problems):
    [problem] = problems(one(reported={"occupational": {"limit": "5.0"}}))
    assert "`occupational` is not in `evaluation.exposure`" in problem.message


def summed(printed, rules="fcc", lora="17.5 dBm", **more):
    radios = {
        "Wi-Fi": {"band": "2462 MHz", "power": "12.51 dBm", "gain": "0 dBi"},
        "LoRa": {"band": "925.7 MHz", "power": lora, "gain": "3 dBi"},
    }
    group = {"radios": list(radios), "reported": {"sum": printed}, **more}
    return device(radios, rules, simultaneous=[group])


# 0.003546 and 0.02232 mW/cm², against 1 and 0.6171. In V/m, 3.656 and 9.173 against 61 and 41.83.
@pytest.mark.parametrize(
    ("rules", "printed", "agrees", "cause"),
    [
        ("fcc", "0.0397", True, None),
        ("fcc", "3.97%", True, None),
        ("fcc", "0.0259", False, "densities added in place of ratios"),
        ("fcc", "0.0259 mW/cm2", False, "densities added in place of ratios"),
        ("fcc", "0.0362", False, "Wi-Fi left out of the sum"),
        ("eu", "0.0518", True, None),  # 0.003546 + 0.2232 / 4.6285
        ("eu", "0.279", False, "fields added in place of ratios"),
        ("eu", "12.83", False, "fields added in place of ratios"),
    ],
)
def test_a_printed_sum(judge, rules, printed, agrees, cause):
    assert verdicts(judge(summed(printed, rules))) == {"sum": (agrees, cause)}


def test_a_sum_may_not_hide_a_failure(judge):
    # 32 dBm into 3 dBi: 0.6291 / 0.6171 + 0.0035 = 1.023
    found = verdicts(judge(summed("1.0", lora="32 dBm")))
    assert found == {"sum": (False, "rounding hides that the limit is exceeded")}


def test_a_printed_sum_changes_no_result(judge):
    content = summed("0.5")
    plain = content | {"simultaneous": [["Wi-Fi", "LoRa"]]}
    assert judge(content).fingerprint == judge(plain).fingerprint


def test_a_group_with_a_wrong_key(problems):
    [problem] = problems(summed("0.5", sum="0.5"))
    assert "`sum` is not a key of a group" in problem.message


def test_nothing_to_audit_is_said_of_the_device_file_and_not_of_its_table(judge, tabled):
    results = judge(tabled("Band | Max. power (dBm)\nBLE | 3"))
    with pytest.raises(InputError) as caught:
        audit(results)
    [problem] = caught.value.problems
    assert problem.file.endswith("device.yaml")
    assert "nothing to audit" in problem.message

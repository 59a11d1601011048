"""`filings.jsonl` holds figures from public FCC exhibits and manuals, model-transcribed."""

import json
from pathlib import Path

import pytest
from pytest import approx

from helpers import SAMPLES, device, one, rows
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
        ("limit", "3.00 mW/cm2", "understates", "the wrong tier's limit (occupational)"),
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
    assert finding.cause == "radiated power (ERP) used where conducted power governs"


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
    assert "understates exposure  ERP taken as EIRP" in done.out

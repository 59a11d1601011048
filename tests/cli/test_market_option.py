"""`--market`, and the other commands on markets, measured fields and band pairs."""

import json
import shutil

import jsonschema
import pytest

from helpers import ROOT, SAMPLES, WIFI, coil, device, in_markets, pages, pdf_text, spaced


def product(us="20 dBm", eu="14 dBm", h="0.4 A/m", **sections):
    modes = [{"power": us, "markets": "us"}, {"power": eu, "markets": "eu"}]
    radios = {"Wi-Fi": WIFI | {"modes": modes}, "Coil": coil(h=h)}
    return in_markets(radios, ["us", "eu"], device={"name": "Unit", "fcc_id": "XXX-1"}, **sections)


def test_an_exhibit_for_each_market_stays_current_by_itself(run, write, tmp_path):
    write(product())
    assert run("render", "device.yaml", "--market", "each").status == 0
    assert sorted(path.name for path in tmp_path.glob("*.pdf")) == [
        "device-eu.pdf",
        "device-us.pdf",
    ]
    assert "XXX-1" not in pdf_text(tmp_path / "device-eu.pdf")
    write(product(eu="15 dBm"))
    assert [run("verify", f"device-{m}.pdf", "device.yaml").status for m in ("us", "eu")] == [0, 1]
    write(in_markets())
    assert "no longer evaluates" in run("verify", "device-eu.pdf", "device.yaml").out


def test_the_gateways_us_exhibit_is_short(run, tmp_path):
    assert (
        run("render", SAMPLES / "gateway.yaml", "--market", "FCC", "-o", "a.pdf", "--strict").status
        == 0
    )
    assert len(pages(tmp_path / "a.pdf")) <= 4


def test_workers_make_the_same_exhibits(run, write, tmp_path):
    modes = [{"name": "a", "gain": "1 dB"}, {"name": "b", "band": "Wi-Fi 2.4 GHz"}]
    write(
        in_markets(
            {"A": WIFI | {"modes": modes}}, ["us", "eu"], simultaneous=[[{"A": "a"}, {"A": "b"}]]
        )
    )
    for jobs in "12":
        assert (
            run(
                "render",
                "device.yaml",
                "-m",
                "us",
                "-m",
                "CE",
                "-f",
                "html",
                "-j",
                jobs,
                "-o",
                f"{jobs}/",
            ).status
            == 0
        )
    for name in ("device-us.html", "device-eu.html"):
        assert (tmp_path / "1" / name).read_bytes() == (tmp_path / "2" / name).read_bytes()


def test_the_status_is_that_of_the_markets_asked_for(run, write):
    write(product(eu="40 dBm"))
    assert [
        run("check", "device.yaml", "-m", m).status for m in ("us", "eu", "each", "canada", "x")
    ] == [0, 1, 1, 2, 2]
    answers = run("check", "--json", "device.yaml", "-m", "each").json
    assert [(own["market"], own["verdict"]) for own in answers] == [("us", "pass"), ("eu", "fail")]
    assert run("render", "device.yaml", "-m", "each", "-o", "a.html").status == 2


@pytest.mark.parametrize("old", ["old.yaml", "old.json"])
def test_diff_by_market(run, write, old):
    run("render", write(product(), "old.yaml"), "-f", "json")
    write(product(eu="15 dBm"))
    us, eu = run("diff", old, "device.yaml", "-m", "each", "--json").json
    assert (us["market"], us["changed"], eu["exposure_increased"]) == ("us", False, True)
    [whole] = run("diff", old, "device.yaml", "--json").json
    assert {(c["rule"], c["label"]) for c in whole["results"]} == {("eu", "EU")}


def test_a_saved_exhibit_is_compared_with_its_own_market(run, write):
    run("render", write(product()), "-f", "json", "-m", "us")
    write(product(eu="15 dBm"))
    assert run("diff", "device-us.json", "device.yaml").status == 0
    assert run("diff", "device-us.json", "device.yaml", "-m", "eu").status == 2
    write(product(us="21 dBm"))
    assert run("diff", "device-us.json", "device.yaml").status == 1


def test_previous_may_be_the_whole_result_of_release_1_0(run, tmp_path):
    shutil.copytree(ROOT / "tests/formats/1/gateway", tmp_path, dirs_exist_ok=True)
    assert (
        run("render", "device.yaml", "-m", "each", "--previous", "result.json", "-f", "html").status
        == 0
    )
    for market in ("us", "canada", "eu"):
        assert "no result, has changed" in (tmp_path / f"device-{market}.html").read_text("utf-8")


def test_diff_names_the_new_keys(run, write):
    write(product(), "old.yaml")
    new = product(h="0.5 A/m", simultaneous=[["Coil", {"Wi-Fi": "2412-2462 MHz"}]])
    new["radios"]["Wi-Fi"]["modes"][0] |= {"markets": "all", "power_cap": "4 W EIRP"}
    out = spaced(run("diff", "old.yaml", write(new)).out)
    for line in (
        "measured H-field 0.4 A/m at 20 cm 0.5 A/m at 20 cm",
        "markets us all",
        "not given 4 W EIRP",
        "Coil + Wi-Fi (2412-2462 MHz)",
    ):
        assert line in out


def test_audit(run, write):
    content = product()
    content["radios"]["Coil"]["reported"] = {
        "ratio": "24.5%",
        "limit": "1.63 A/m",
        "eu": {"limit": "614 V/m"},
    }
    content["radios"]["Wi-Fi"]["modes"][1]["reported"] = {"limit": "10 W/m2"}
    [answer] = run("audit", "--json", write(content)).json
    found = [(f["rule"], f["printed"], f["agrees"]) for f in answer["findings"]]
    assert sorted(found) == [
        ("eu", "10 W/m2", True),
        ("eu", "614 V/m", False),
        ("fcc", "1.63 A/m", True),
        ("fcc", "24.5%", True),
    ]


def test_audit_takes_what_a_lab_would_print(run, write):
    capped = WIFI | {
        "band": "450 MHz",
        "power_cap": "200 mW EIRP",
        "reported": {"max_gain": "3.01 dBi"},
    }
    uwb = {
        "band": "UWB channel 5",
        "power": "0.1 mW",
        "gain": "0 dBi",
        "reported": {"threshold": "1 mW"},
    }
    for content in (
        in_markets({"A": capped}),
        in_markets({"A": coil(reported={"limit": "90 A/m"})}, "canada"),
        in_markets({"A": uwb, "B": WIFI | {"power": "1 mW"}}, "us", "5 mm"),
    ):
        assert run("audit", write(content)).status == 0


def test_diff_does_not_pass_over_a_market_whose_method_changed(run, write):
    write(product(), "old.yaml")
    new = product()
    new["radios"]["Wi-Fi"]["modes"][1]["distance"] = "5 mm"
    [answer] = run("diff", "old.yaml", write(new), "--json").json
    assert answer["exposure_increased"] is None
    assert [change["key"] for change in answer["inputs"]] == ["rules", "distance_cm"]


def test_limits(run):
    out = spaced(run("limits", "125kHz", "--market", "canada").out)
    assert "measured E 83 V/m" in out and "measured H 5.84 A/m" in out and "fcc" not in out
    assert "0.2 W EIRP (47 CFR 96.41(b))" in run("limits", "n78 (3550-3700 MHz)").out


def test_the_schema_takes_the_new_keys(run):

    content = product(simultaneous=[["Coil", {"Wi-Fi": ["a", "b"]}]])
    validator = jsonschema.Draft202012Validator(json.loads(run("schema").out))
    assert validator.is_valid(content) and validator.is_valid(
        device() | {"evaluation": {"rules": "eu-exemption"}}
    )
    assert not validator.is_valid(product(simultaneous=[["Coil", {"Wi-Fi": {"a": "b"}}]]))

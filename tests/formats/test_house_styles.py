"""A house style made from release 1.0's templates must go on rendering. They are never edited."""

import random
import re
from functools import cache
from pathlib import Path

import pytest

import mpe_report
from helpers import (
    SAMPLE_NAMES,
    WIFI,
    coil,
    device,
    in_markets,
    one,
    page_html,
    page_text,
    released_gateway,
    sample,
)

RELEASED = Path(__file__).parent / "house-1.0"
FILES = sorted(p.relative_to(RELEASED).as_posix() for p in RELEASED.rglob("*") if p.is_file())
# The others have keys that release 1.0 did not know.
NEW_SAMPLES = (
    "key-fob",
    "wearable",
    "gateway",
    "charger",
    "earbuds",
    "earth-station",
    "payment-terminal",
    "router-5g",
    "uwb-tag",
)
OLD_SAMPLES = [name for name in SAMPLE_NAMES if name not in NEW_SAMPLES]
TAG = {"band": "BLE", "power": "3 ± 1 dBm", "gain": "-1.5 dBi"}
FOB = {"band": "433.92 MHz", "field_strength": "80 dBuV/m @ 3 m", "gain": "-6 dBi"}
EXEMPTIONS = ["fcc-exemption", "fcc-sar-exclusion", "ised-exemption", "eu-exemption"]
OTHERS = [
    device({"A": TAG, "B": FOB}, EXEMPTIONS, "10 mm"),
    device({"A": WIFI, "B": TAG}, EXEMPTIONS, "5 mm", report={"layout": "per-mode"}),
    device({"A": WIFI, "B": TAG}, ["eu", "ised-exemption"], report={"layout": "worst-case"}),
    device({"A": WIFI | {"band": "Wi-Fi 2.4 GHz"}, "B": FOB | {"band": "NFC"}}, ["fcc", "eu"]),
    device({"A": WIFI | {"sar": "0.5 W/kg"}, "B": TAG}, "fcc-exemption", "10 mm"),
    device({"A": WIFI, "B": TAG}, ["uk", "uk-exemption", "australia", "new-zealand"]),
]


@pytest.fixture
def house(write, tmp_path):
    """Some of 1.0's files, each changed as a lab would have, or they would give way to ours."""

    def house_of(*names, added="{# Ours #}"):
        for name in names:
            write((RELEASED / name).read_text("utf-8") + added, f"house/{name}")
        return tmp_path / "house"

    return house_of


@cache
def figures(results):
    """Each mode's gain, and its ratio under each rule, where they print with these decimals."""
    rows = [row for a in results.to_dict()["assessments"] for row in a["rows"]]
    ratios = {f"{row['ratio']:.4f}" for row in rows if (row["ratio"] or 0) > 0.001}
    return ratios | {f"{abs(row['gain_dbi']):.2f}" for row in rows if row["gain_dbi"]}


def check(folder, judge):
    for results in [*map(sample, OLD_SAMPLES), released_gateway(), *map(judge, OTHERS)]:
        text = page_text(results, templates=folder)
        assert figures(results) - set(re.findall(r"\d+\.\d+", text)) == set()
        assert ("No statement can be given" in text) == (results.verdict != "pass")
        assert "End of appendix" in text and not re.search(r"\b(None|Undefined)\b", text)
    # The tolerance, and the power with it.
    assert {"+1.00", "18.00"} < set(page_text(sample("starter"), templates=folder).split())
    assert "43.98" in page_text(sample("marine-vhf"), templates=folder)
    assert "imultaneous" in page_text(sample("marine-vhf"), templates=folder)


@pytest.mark.parametrize("file", FILES)
def test_each_alone(house, judge, file):
    check(house(file), judge)


def test_all_together(house, judge):
    check(house(*FILES), judge)


@pytest.mark.parametrize("seed", range(8))
def test_some_together(house, judge, seed):
    check(house(*random.Random(seed).sample(FILES, len(FILES) // 2)), judge)


@pytest.mark.parametrize("file", FILES)
def test_a_dish_is_refused_or_keeps_its_conditions(house, file):
    try:
        text = page_text(sample("earth-station"), templates=house(file))
    except mpe_report.InputError as error:
        assert f"{file}:1:1: the device file has a dish" in str(error).replace("\\", "/")
    else:
        assert "complies only with the controls" in text
        assert "keep the public out of its beam up to 112.58 m" in text


def test_a_changed_file_is_the_one_used(house):
    assert "Our words" in page_text(
        sample("starter"), templates=house("manual.html", added="Our words")
    )


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
def test_an_unchanged_file_gives_way_to_ours(write, tmp_path, line_end):
    for name in FILES:
        write((RELEASED / name).read_bytes().replace(b"\n", line_end), f"house/{name}")
    for results in (sample("gateway"), sample("wearable")):
        assert page_html(results, templates=tmp_path / "house") == page_html(results)


def test_its_blocks_and_names_serve_a_file_that_extends_ours(write):
    folder = write(
        '{% extends "default/rules/fcc.html" %}{% block columns %}{{ super() }}'
        '{% do grid.add("Headroom", "dB", row.margin_db|db ~ " " ~ a.conditions.tier) %}'
        "{% endblock %}",
        "house/rules/fcc.html",
    ).parent.parent
    # 100 mW at 20 cm is 0.0199 of the limit.
    assert "17.01 general" in page_text(sample("starter"), templates=folder)


def identified(**keys):
    return one() | {"device": {"name": "Unit", **keys}}


NEWER = [
    ("integral", "manual.html", one(integral=True)),
    ("source_based", "manual.html", one(duty_cycle="50%", source_based=True)),
    ("source", "sources.html", one(sar="0.2 W/kg", source="Report 7")),
    ("hvin", "title.html", identified(hvin="H-1")),
    ("contains", "title.html", identified(contains=[{"fcc_id": "XXX-1"}])),
    ("uncertainty", "appendix.html", one() | {"report": {"uncertainty": "1 dB"}}),
    ("permissive_change", "appendix.html", one() | {"report": {"permissive_change": {"class": 2}}}),
    ("rows", "results.html", one() | {"report": {"rows": "worst-per-band"}}),
    (
        "simultaneous_reason",
        "simultaneous-none.html",
        one() | {"report": {"simultaneous_reason": "Apart."}},
    ),
]


@pytest.mark.parametrize(("key", "file", "content"), NEWER)
def test_a_file_that_predates_a_key_is_refused_by_name(house, judge, key, file, content):
    results = judge(content)
    assert "End of appendix" in page_text(results, templates=house("style.css", "closing.html"))
    for folder in (house(file), house(*FILES)):
        with pytest.raises(mpe_report.InputError) as caught:
            page_text(results, templates=folder)
        [problem] = caught.value.problems
        assert (Path(problem.file), f"`{key}`" in problem.message) == (folder / file, True)


def test_a_file_of_a_labs_own_that_prints_the_key_is_not(write, judge):
    folder = write("<p>Version {{ identity.hvin }}</p>", "house/title.html").parent
    assert "Version H-1" in page_text(judge(identified(hvin="H-1")), templates=folder)


PAIRED = {"band": "LTE B2/12", "power": "20 dBm", "gain": "0 dBi"}
UWB = {"band": "UWB channel 9", "power": "0.5 mW", "gain": "0 dBi"}
SHAPES = {
    "markets": in_markets(
        {"A": WIFI | {"modes": [{"markets": "us"}, {"power": "17 dBm", "markets": "eu"}]}},
        ["us", "eu"],
    ),
    "fields": in_markets({"A": coil(), "B": WIFI}),
    "evaluated": in_markets({"A": WIFI | {"sar": "0.5 W/kg"}}, "canada", "5 mm"),
    "pairs": in_markets({"A": PAIRED, "B": WIFI}, simultaneous=[[{"A": "LTE B2"}, "B"]]),
    "no distance": one("eu-exemption", power="5 mW", gain=None)
    | {"evaluation": {"rules": "eu-exemption"}},
    "term": device({"A": UWB, "B": TAG}, "ised-exemption", "5 mm"),
}


def substance(text):
    return set(re.findall(r"0\.\d{4}\b", text))


@pytest.mark.parametrize("file", FILES)
def test_a_newer_shape_of_device_is_printed_whole_or_refused_by_name(house, judge, file):
    folder = house(file)
    for results in map(judge, SHAPES.values()):
        try:
            text = page_text(results, templates=folder)
        except mpe_report.InputError as error:
            [problem] = error.problems
            assert (Path(problem.file), "does not know" in problem.message) == (folder / file, True)
        else:
            assert substance(text) >= substance(page_text(results))
            assert not re.search(r"\b(None|Undefined)\b", text)


@pytest.mark.parametrize("shape", SHAPES)
def test_all_together_are_refused_for_a_newer_shape(house, judge, shape):
    with pytest.raises(mpe_report.InputError, match="does not know"):
        page_text(judge(SHAPES[shape]), templates=house(*FILES))

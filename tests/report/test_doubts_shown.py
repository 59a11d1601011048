"""A doubt that decides stands beside the verdict in every output, until it is answered."""

import csv
import io
import json

import docx
import openpyxl
import pytest

from helpers import codes, one, page_text, pages, spaced
from mpe_report.report import outputs

DECIDES = one(power="30 dBm", gain="6 dB")
HARMLESS = one(power="20 dBm", gain="6 dB")
ANSWER = "gain: 6 dBd"


def made(results, name):
    output = outputs.FORMATS[name](results, outputs.Options(pdf_engine="weasyprint"))
    assert output.notices == ()
    return output.content


def after_verdict(results, name):
    """The text that follows the verdict most closely."""
    if name == "pdf":
        return pages(made(results, name))[0].partition("Table 1")[0]
    if name == "html":
        return page_text(results).partition("Applicable standard")[0]
    content = io.BytesIO(made(results, name))
    if name == "docx":
        text = spaced(" ".join(p.text for p in docx.Document(content).paragraphs))
        return text.partition("Applicable standard")[0]
    if name == "xlsx":
        return openpyxl.load_workbook(content)["Inputs"]["A3"].value
    return next(csv.DictReader(io.TextIOWrapper(content, "utf-8-sig")))["doubt"]


@pytest.mark.parametrize("name", ["pdf", "html", "docx", "xlsx", "csv"])
def test_every_format_says_so(judge, name):
    assert ANSWER in after_verdict(judge(DECIDES), name)
    assert "dBd" not in after_verdict(judge(HARMLESS), name)


def test_the_json_lists_it(judge):
    answer = json.loads(made(judge(DECIDES), "json"))
    [doubt] = answer["doubts"]
    assert answer["warnings"] == [{"code": "gain-in-db", "message": doubt["message"]}]
    assert (doubt["file"], doubt["decides"], doubt["cell"]) == ("device.yaml", True, None)
    answers = [(own["key"], own["value"], own["used"]) for own in doubt["answers"]]
    assert answers == [("gain", "6 dBi", False), ("gain", "6 dBd", True)]


@pytest.mark.parametrize("file", ["verdict.html", "doubts.html", "appendix.html"])
def test_no_house_style_leaves_it_out(judge, write, file):
    house = write("<body><p>Our own words</p></body>", f"house/{file}").parent
    text = page_text(judge(DECIDES), templates=house)
    assert text.count(ANSWER) == 1


def test_users_text_stays_text(judge):
    assert "<i>x</i>" in page_text(judge(one(name="<i>x</i>", power="30 dBm", gain="6 dB")))[:600]


def test_an_open_question_is_not_blamed_on_the_rule(judge):
    text = page_text(judge(one("fcc-exemption", tolerance_included=False)))
    assert "must be answered first" in text and "is not exempt" not in text


@pytest.mark.parametrize("command", [["check"], ["render", "-f", "html"]])
def test_the_terminal_says_so(run, write, command):
    ran = run(*command, write(DECIDES))
    assert ran.status == 1 and ANSWER in ran.out.partition("Verdict")[2]
    assert ANSWER not in run(*command, write(HARMLESS)).out


def test_diff_repeats_the_doubts_of_both_sides(run, write):
    old, new = write(HARMLESS, "old.yaml"), write(DECIDES, "new.yaml")
    run("render", new, "-f", "json")
    for side in (new, "new.json"):
        ran = run("diff", old, side)
        assert ran.out.count(ANSWER) == 1 and ran.err.count("[gain-in-db]") == 2
        [answer] = run("diff", "--json", old, side).json
        assert [(d["side"], d["decides"]) for d in answer["doubts"]] == [
            ("old", False),
            ("new", True),
        ]
    same = run("diff", new, new)
    assert same.status == 0 and ANSWER in same.out


def test_verify_repeats_them(run, write):
    run("render", write(one(power="30 dBm", gain="6 dBi")))
    ran = run("verify", "device.pdf", write(DECIDES))
    assert ran.status == 1 and "It took the usual reading" in ran.out and ANSWER in ran.out
    run("render", write(HARMLESS))
    ran = run("verify", "device.pdf", "device.yaml")
    assert ran.status == 0 and "[gain-in-db]" in ran.err


def test_audit_takes_the_usual_reading(run, write):
    ran = run("audit", write(one(power="30 dBm", gain="6 dB", reported={"ratio": "0.792"})))
    assert ran.status == 0 and "own verdict is fail" in ran.out and ANSWER in ran.out


@pytest.mark.parametrize(
    "keys",
    [
        {"power": "30 dBm", "gain": "6 dB"},
        {"power": "30 dBm", "gain": {"2.4 GHz": "6 dB"}},
        {"power": "1MW ± 1 dB", "duty_cycle": "0.1%"},
        {"power": ["1 MW", "1 MW"], "duty_cycle": "0.1%"},
        {"band": "LTE B5 (1900 MHz)", "power": "3 W"},
        {"power": "1+1 W", "gain": "2 dBi"},
        {"power": "35 dBm", "duty_cycle": "3 dB"},
        {"power": "100 W", "duty_cycle": "36 s / 1 h"},
    ],
)
def test_each_answer_silences_it_and_gives_its_reading(judge, keys):
    results = judge(one(**keys))
    [doubt] = results.to_dict()["doubts"]
    usual, other = (judge(one(**keys | {a["key"]: a["value"]})) for a in doubt["answers"])
    assert doubt["code"] not in codes(usual) + codes(other)
    assert "unused-key" not in codes(usual) + codes(other)
    assert (usual.verdict, other.fingerprint) == ("pass", results.fingerprint)

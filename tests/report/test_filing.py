"""What filings carry beside the calculation."""

import io
import re

import docx
import pytest

import mpe_report
from helpers import WIFI, device, needs_office, office, one, page_text, pages, sample, spaced
from mpe_report.report import outputs

IDENTITY = {
    "name": "Kiosk",
    "model": "K-1",
    "ic_id": "12345A-K1",
    "contains": [
        {"name": "LTE module", "fcc_id": "XXX-CM4", "ic_id": "00000-CM4"},
        {"name": "<b>"},
    ],
    "hvin": "1.10",
    "pmn": "Example Kiosk",
    "fvin": "F-2",
    "hmn": "Example Host",
    "applicant_address": ["1 Sample Road", "Exampleton"],
    "hardware": "Rev. C",
    "software": "4.2",
    "description": "Stands in a shop.",
}
REPORT = {
    "permissive_change": {
        "class": "C2PC",
        "original_grant": "2025-03-14",
        "reason": "New antenna.",
    },
    "uncertainty": "± 1.2 dB for conducted power.",
    "decision_rule": "Simple acceptance.",
    "simultaneous_reason": "The earbuds are worn 15 cm apart.",
}
FILING = device({"L": WIFI, "R": WIFI}, "ised", device=IDENTITY, report=REPORT, simultaneous="none")
LONG = device(rules=["fcc", "ised", "eu"], report={"cover": True, "first_page": 11})


def made(results, kind):
    return outputs.FORMATS[kind](results, outputs.Options(pdf_engine="weasyprint")).content


def text_of(results, kind):
    if kind == "docx":
        body = docx.Document(io.BytesIO(made(results, kind))).element.body
        return spaced(" ".join(paragraph.text for paragraph in body.xpath("//w:p")))
    return " ".join(pages(made(results, kind))) if kind == "pdf" else page_text(results)


@pytest.mark.parametrize("kind", ["html", "pdf", "docx"])
def test_every_key_is_printed(judge, kind):
    text = text_of(judge(FILING), kind)
    pieces = [
        *("LTE module, FCC ID XXX-CM4, IC", "00000-CM4", "<b>", "HVIN 1.10", "PMN Example Kiosk"),
        *("FVIN F-2", "HMN Example Host", "Sample Road", "Rev. C", "4.2", "Stands in a shop."),
        *("Class II permissive change", "2025-03-14", "New antenna.", "± 1.2 dB", "Simple accept"),
        *("The earbuds are worn", "No uncertainty is added"),
    ]
    assert [piece for piece in pieces if piece not in text] == []
    assert "no two of its radios" not in text


def test_the_cover_sheet_of_rss_102(judge):
    sheet = page_text(judge(FILING)).partition("RSS-102 cover sheet")[2]
    # 0.1 W / (4π × 0.04 m²)
    for piece in ("Company number 12345A", "HVIN 1.10", "Uncontrolled", "0.2 m", "0.1989 W/m²"):
        assert piece in sheet
    assert "cover sheet" not in page_text(judge(one()))


def test_they_make_an_issued_report_stale_and_show_in_its_changes(judge, tmp_path):
    old, new = judge(FILING | {"device": IDENTITY | {"hvin": "1.9"}}), judge(FILING)
    assert old.fingerprint != new.fingerprint
    mpe_report.render(new, tmp_path / "a.html", previous=judge(one()))
    assert "Device HVIN 1.9 1.10" in page_text(new, previous=old.to_dict())


@pytest.mark.parametrize(
    ("report", "says"),
    [
        ({"permissive_change": {"class": "V"}}, "not one of the choices"),
        ({"permissive_change": {"clas": "II"}}, "did you mean `class`"),
        ({"permissive_change": "II"}, "`permissive_change`"),
        ({"rows": "worst"}, "worst-per-band"),
    ],
)
def test_a_slip_is_an_error(problems, report, says):
    assert says in problems(one() | {"report": report})[0].message


def test_standards_are_dated():
    text = page_text(sample("gateway")) + page_text(sample("wearable"))
    for edition in ("Edition 97-01", "Issue 6 (December 2023)", "62311:2020", "EN 62479:2010"):
        assert edition in text
    assert "Issue 5 (March 2015)" in page_text(sample("marine-vhf"))


def check_contents(texts):
    listed = re.findall(r"(\d [A-Z].*?) ?\.{5,} ?(\d+)", texts[0].partition("Contents")[2])
    assert len(listed) == 6
    for heading, page in listed:
        assert heading[:16] in texts[int(page) - 11]


def test_a_long_exhibit_lists_its_contents_with_their_pages(judge):
    check_contents(pages(made(judge(LONG), "pdf")))
    assert "Contents" not in page_text(sample("vehicle-radio")) + page_text(sample("gateway"))


@needs_office
def test_so_does_word(judge, tmp_path):
    mpe_report.render(judge(LONG), tmp_path / "a.docx")
    check_contents(pages(office(tmp_path / "a.docx", "pdf")))

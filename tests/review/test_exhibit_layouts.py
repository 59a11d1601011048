"""Finding an exhibit's figures, however its lab lays them out."""

import pypdfium2
import pytest
from exhibits import COVER, FCC, HEAD, agreeing, table, unchecked, wrong

import documents
from helpers import SAMPLE_NAMES, near, sample_pdf
from mpe_report.reading.exhibits import read_exhibit
from mpe_report.review.exhibit import ExhibitAudit

RIGHT, WRONG = "802.11b | 2412 | 20 | 2 | 0.0315 | 1.0", "802.11g | 2437 | 24 | 2 | 0.0972 | 1.0"
FORMS = [("docx", {}), ("xlsx", {}), *(("pdf", {"style": s}) for s in documents.PDF_STYLES)]


def found_both(audit):
    assert agreeing(audit, "power_density") == [0.0315]
    assert wrong(audit) == {0.0972: near(0.07920)}


@pytest.mark.parametrize(("form", "layout"), FORMS)
def test_results_are_found_among_a_cover_and_the_limits(audited, form, layout):
    audit = audited(COVER + table(RIGHT, WRONG), form, **layout)
    found_both(audit)
    assert (len(audit.rows), len(audit.findings), unchecked(audit)) == (2, 4, [])


LAYOUTS = {
    "units in a row of their own": """
        Mode | Freq. | Output power | Antenna gain | Power density | Limit
        ^ | MHz | dBm | dBi | mW/cm2 | mW/cm2
        802.11b | 2412 | 20 | 2 | 0.0315 | 1.0
        802.11g | 2437 | 24 | 2 | 0.0972 | 1.0""",
    "units in the cells": """
        Mode | Frequency | Power | Gain | Power density | Limit
        802.11b | 2412 MHz | 20 dBm | 2 dBi | 0.0315 mW/cm2 | 1 mW/cm2
        802.11g | 2.437 GHz | 24 dBm | 2 dBi | 0.0972 mW/cm2 | 1 mW/cm2""",
    "merged headers and cells": """
        Mode | Max. power | < | Antenna gain | < | S (mW/cm{2}) | Limit (mW/cm{2})
        ^ | (dBm) | (mW) | (dBi) | (numeric) | ^ | ^
        802.11b | 20 | 100.00 | 2 | 1.585 | 0.0315 | 1.0
        802.11g | 24 | 251.19 | ^ | ^ | 0.0972 | ^""",
    "headers that break inside words": """
        Mode | Frequen cy (MHz) | Pow er (dBm) | Anten na Gain (dBi) | Power Dens ity (mW/ cm2)
        802.11b | 2412 | 20 | 2 | 0.0315
        802.11g | 2437 | 24 | 2 | 0.0972""",
    "a mode to each column": """
        Mode | 802.11b | 802.11g
        Frequency (MHz) | 2412 | 2437
        Power (dBm) | 20 | 24
        Antenna gain (dBi) | 2 | 2
        Power density (mW/cm2) | 0.0315 | 0.0972""",
    "decimal commas": f"""
        {HEAD}
        802.11b | 2412 | 20,0 | 2,0 | 0,0315 | 1,0
        802.11g | 2437 | 24,0 | 2,0 | 0,0972 | 1,0""",
    "the gain in the text": """
        The antenna gain is 2 dBi.
        Mode | Power (dBm) | Power density (mW/cm2)
        802.11b | 20 | 0.0315
        802.11g | 24 | 0.0972""",
    "the powers in another table": """
        Mode | Tune-up power (dBm) | Gain (dBi)
        802.11b | 20 | 2
        802.11g | 24 | 2

        Results
        Mode | Power density (mW/cm2) | Limit (mW/cm2)
        802.11b | 0.0315 | 1.0
        802.11g | 0.0972 | 1.0""",
    "an EIRP alone": """
        Mode | EIRP (mW) | Power density (mW/cm2)
        802.11b | 158.49 | 0.0315
        802.11g | 398.11 | 0.0972""",
    "lists": """
        802.11b
        Frequency: 2412 MHz
        Maximum output power: 20 dBm
        Antenna gain: 2 dBi
        Power density: 0.0315 mW/cm2
        802.11g
        Frequency: 2437 MHz
        Maximum output power: 24 dBm
        Antenna gain: 2 dBi
        Power density: 0.0972 mW/cm2""",
}


@pytest.mark.parametrize("form", ["docx", "xlsx", "pdf"])
@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(audited, name, form):
    found_both(audited(FCC + LAYOUTS[name].strip("\n"), form))


def test_rows_that_name_the_bands_give_the_limit(audited):
    audit = audited(
        table(
            "LTE Band 5 | < | < | < | <",
            "QPSK | 24 | 3 | 0.0997 | 0.5493",  # 824 / 1500
            "LTE Band 12 | < | < | < | <",
            "QPSK | 24 | 3 | 0.0997 | 1.0",  # 699 / 1500
            head="Mode | Power (dBm) | Gain (dBi) | Power density (mW/cm2) | Limit (mW/cm2)",
        ),
        "pdf",
    )
    assert (agreeing(audit), wrong(audit)) == ([0.0997, 0.5493, 0.0997], {1.0: near(0.466)})


@pytest.mark.parametrize("repeats_header", [0, 1])
def test_a_table_is_followed_over_its_pages(audited, repeats_header):
    rows = [f"Mode {n} | 2412 | 20 | 2 | 0.0315 | 1.0" for n in range(30)]
    audit = audited(table(*rows, WRONG), "pdf", height_mm=110, repeats_header=repeats_header)
    assert (audit.rows_checked, wrong(audit)) == (31, {0.0972: near(0.07920)})
    assert audit.wrong[0].page >= 3


def test_only_the_exposure_pages_of_a_test_report_are_read(write):
    other = "Radiated emissions\nThe test distance is 3 m.\nFrequency (MHz) | Level (dBuV/m)\n"
    other += "120.5 | 31.2\n240.1 | 35.9"
    filler, exhibit = (
        pypdfium2.PdfDocument(documents.as_pdf(documents.parse(text)))
        for text in (other, table(RIGHT, WRONG))
    )
    with pypdfium2.PdfDocument.new() as report:
        for part in [filler] * 150 + [exhibit] + [filler] * 49:
            report.import_pages(part)
        report.save(path := write(b"", "report.pdf"))
    read = read_exhibit(path)
    assert (read.pages, read.pages_read) == (200, [151])
    found_both(audit := ExhibitAudit(read).audit)
    assert {own.page for own in audit.findings} == {151}
    taken = {(own.what, own.value, own.page) for own in audit.taken}
    assert {("distance", "20 cm", 151), ("pages", "only page 151", None)} <= taken


def test_a_formula_in_a_sentence(audited):
    text = "SAR test exclusion under KDB 447498 D01 v06.\n(7 mW / 5 mm) × √2.462 = {} < 3.0"
    assert agreeing(audited(text.replace("{}", "2.2")), "value") == [2.2]
    assert list(wrong(audited(text.replace("{}", "1.2")))) == [1.2]


def test_a_summary_that_repeats_a_figure_does_not_count_it_again(audited):
    audit = audited(table(RIGHT, after="The highest power density is 0.0315 mW/cm2."))
    assert (agreeing(audit), unchecked(audit)) == ([0.0315, 1.0], [])


def test_a_stale_summary_is_listed(audited):
    audit = audited(table(RIGHT, after="The highest power density is 0.0123 mW/cm2."))
    assert (unchecked(audit), wrong(audit)) == (["0.0123 mW/cm2"], {})


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_our_own_exhibits_audit_clean(write, name):
    audit = ExhibitAudit(read_exhibit(write(sample_pdf(name), "own.pdf"))).audit
    assert (audit.lack, audit.wrong, list(audit.remarks)) == ("", [], [])
    assert audit.rows_checked

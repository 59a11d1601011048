"""Auditing a radiation hazard study. The figures are those of a filed study of a 1.2 m dish."""

import pytest

import documents
from helpers import sample_pdf
from mpe_report.review.audit.dishes import HALF_SURFACE, LONG_WAVELENGTH

AS_FILED = {
    "surface": "30.805 mW/cm2",
    "near_field": "20.02 mW/cm2",
    "transition": "20.02 mW/cm2",
    "far_field": "8.586 mW/cm2",
    "ground": "77.01 W/m2",
    "off_axis": "0.2002 mW/cm2",
    "near_field_end": "17.112 m",
    "far_field_start": "41.068 m",
    "min_distance": "120.3 m",
    "wavelength": "0.021 m",
    "efficiency": "65%",
    "gain": "20893 numeric",
    "limit": "1.0 mW/cm2",
}
INPUTS = """
Radiation hazard study of an earth station

Parameter | Symbol | Value | Units
Antenna diameter | D | 1.2 | m
Frequency | F | 14250 | MHz
Transmit power | P | 87.10 | W
Antenna gain | G | 43.2 | dBi
Antenna efficiency | η | 0.65 | n/a
"""
REGIONS = """
Levels for the uncontrolled environment

Region | Distance (m) | Power density (mW/cm2) | Assessment
Near field | {near_end} | 20.02 | Potential hazard
Transition region | - | 20.02 | Potential hazard
Far field | 41.068 | {far} | {verdict}
Main reflector surface | - | {surface} | Potential hazard
Between reflector and ground | - | 7.701 | Potential hazard
"""
PROSE = """
Radiation hazard statement

The station has a 1.2 meter antenna transmitting at 14.25 GHz.

The amplifier gives 110 watts, with 1.014 dB of line loss.

The antenna has a gain of 43.2 dBi.

The near field reaches 17.1 m (56.1 ft).

Within it the density is up to 20.04 mW/cm2, and the limit is 1 mW/cm2.

The far field begins at 41.07 m. At the reflector surface the density is 15.40 mW/cm2.

The fence is 2.5 m high.
"""


def study(near_end="17.112", far="8.586", surface="30.805", verdict="Potential hazard"):
    return INPUTS + REGIONS.format(**locals())


def typed(reported, **uplink):
    return {
        "device": {"name": "Station"},
        "evaluation": {"rules": "fcc-aperture"},
        "antennas": {"dish": {"diameter": "1.2 m", "gain": "43.2 dBi", "efficiency": "65%"}},
        "radios": {
            "Uplink": {"band": "14250 MHz", "power": "87.1 W", "antenna": "dish"}
            | {"reported": reported, **uplink}
        },
    }


@pytest.mark.parametrize("band", [{}, {"band": "14-14.5 GHz", "frequency": "14250 MHz"}])
def test_typed_figures_agree(write, run, band):
    [answer] = run("audit", write(typed(AS_FILED, **band)), "--json").json
    assert (answer["agrees"], answer["figures_checked"]) == (True, len(AS_FILED))


@pytest.mark.parametrize(
    ("key", "printed", "cause", "effect"),
    [
        ("surface", "15.403 mW/cm2", HALF_SURFACE, "understates"),
        ("near_field_end", "1.711 m", LONG_WAVELENGTH, "understates"),
        ("far_field_start", "4.107 m", LONG_WAVELENGTH, "understates"),
        ("far_field", "858.6 mW/cm2", LONG_WAVELENGTH, "overstates"),
        ("wavelength", "0.21 m", LONG_WAVELENGTH, "understates"),
        ("near_field", "14.2 mW/cm2", None, "understates"),
    ],
)
def test_a_typed_slip_is_named(write, run, key, printed, cause, effect):
    [answer] = run("audit", write(typed({key: printed})), "--json").json
    assert [(f["agrees"], f["cause"], f["effect"]) for f in answer["findings"]] == [
        (False, cause, effect)
    ]


@pytest.mark.parametrize(
    "reported", [{"feed": "1 mW/cm2"}, {"power_density": "1 mW/cm2"}, {"surface": "3 m"}]
)
def test_a_figure_that_the_study_does_not_have_is_refused(write, run, reported):
    assert run("audit", write(typed(reported))).status == 2


def test_only_a_dish_has_regions(write, run):
    content = typed({"surface": "30.805 mW/cm2"}) | {"evaluation": {"distance": "200 m"}}
    assert "has no `surface`" in run("audit", write(content)).err


@pytest.mark.parametrize("form", ["docx", "xlsx", "pdf"])
def test_a_right_document_agrees(audited, form):
    audit = audited(study(), form)
    assert (len(audit.findings), audit.wrong, audit.unchecked, audit.remarks) == (7, [], [], [])


def test_a_documents_slips_are_named(audited):
    audit = audited(study(near_end="1.711", surface="15.403", far="6.1"))
    assert {own.printed: own.cause for own in audit.wrong} == {
        "1.711": LONG_WAVELENGTH,
        "6.1": None,
        "15.403": HALF_SURFACE,
    }


def test_an_exceeded_region_that_is_called_compliant_decides(audited):
    [remark] = audited(study(verdict="Satisfies FCC MPE")).deciding
    assert "8.586 mW/cm² is over the general population limit" in remark.message


def test_a_study_in_sentences(audited):
    audit = audited(PROSE)
    assert [(own.printed, own.cause) for own in audit.wrong] == [("15.40 mW/cm2", HALF_SURFACE)]
    assert len(audit.findings) == 5
    assert [own.printed for own in audit.unchecked] == ["2.5 m"]


def test_two_dishes_side_by_side_keep_their_columns(audited):
    audit = audited("""
        Earth station radiation hazard study

        Item | Unit | A | B
        Antenna diameter | m | 1.2 | 2.4
        Frequency | MHz | 14250 | 14200
        Power at the feed | W | 87.1 | 2.17
        Antenna gain | dBi | 43.2 | 49.2
        Near field | mW/cm2 | 20.04 | 0.125
        Far field | mW/cm2 | 8.586 | 0.0536
        Reflector surface | mW/cm2 | 0.192 | 30.805
    """)
    assert [own.printed for own in audit.wrong] == ["0.192", "30.805"]


def test_a_stale_efficiency_is_remarked_on(audited):
    audit = audited(study().replace("0.65", "0.50").replace("20.02", "15.40"))
    assert (audit.wrong, [remark.code for remark in audit.remarks]) == ([], ["dish-efficiency"])


def test_a_study_without_its_power_shows_nothing(audited):
    assert "its `power` could not be read" in audited(study().replace("87.10", "TBD")).lack


def test_a_study_is_saved_as_a_device_file(write, run, tmp_path):
    document = documents.saved(write, study(surface="15.403"), "docx")
    assert (
        run(
            "audit", document, "--save", tmp_path / "read.yaml", "-o", tmp_path / "note.html"
        ).status
        == 1
    )
    assert "At the reflector" in (tmp_path / "note.html").read_text("utf-8")
    [answer] = run("audit", tmp_path / "read.yaml", "--json").json
    assert [f["quantity"] for f in answer["findings"] if not f["agrees"]] == ["surface"]
    assert run("check", tmp_path / "read.yaml", "--json").json[0]["verdict"] == "fail"


def test_our_own_study_agrees(write, run):
    [answer] = run("audit", write(sample_pdf("earth-station"), "ours.pdf"), "--json").json
    assert (answer["agrees"], answer["unchecked"], answer["remarks"]) == (True, [], [])
    assert {"feed", "surface", "far_field", "min_distance"} <= {
        f["quantity"] for f in answer["findings"]
    }

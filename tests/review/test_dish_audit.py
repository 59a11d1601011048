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


@pytest.mark.parametrize(
    ("header", "verdict"),
    [
        *(
            ("Assessment", own)
            for own in ("Satisfies FCC MPE", "Does not exceed", "Acceptable", "✓")
        ),
        ("Compliant?", "Yes"),
        ("Exceeds the limit?", "No"),
        ("Hazard", "None"),
    ],
)
def test_an_exceeded_region_that_is_called_compliant_decides(audited, header, verdict):
    [remark] = audited(study(verdict=verdict).replace("Assessment", header)).deciding
    assert "8.586 mW/cm² is over the general population limit" in remark.message


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("In the far field it is 8.586 mW/cm2, which meets the general population limit.", 1),
        ("In the far field it is 8.586 mW/cm2, which is not within the occupational limit.", 0),
        (
            "Item | Near field | Off-axis\nS (mW/cm2) | 20.02 | 0.20\nPublic | Pass | Pass",
            1,
        ),
    ],
)
def test_a_verdict_in_a_sentence_or_under_a_regions_column(audited, text, count):
    assert len(audited(f"{study()}\n{text}").deciding) == count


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


def test_a_second_dish_is_held_to_its_own_inputs(audited):
    audit = audited(study() + study().replace("87.10", "174.2"))
    assert [own.computed / own.reported for own in audit.wrong] == pytest.approx([2] * 4, 1e-3)


def test_a_dish_in_each_row(audited):
    audit = audited("""
        Radiation hazard study: reflector surface, near field and far field

        Dish | Diameter (m) | Frequency (MHz) | Power (W) | Gain (dBi) | Near field (mW/cm2)
        A | 1.2 | 14250 | 87.1 | 43.2 | 20.04
        B | 2.4 | 14200 | 2.17 | 49.2 | 20.04
    """)
    assert [(own.agrees, round(own.computed, 2)) for own in audit.findings] == [
        (True, 20.04),
        (False, 0.13),
    ]


@pytest.mark.parametrize(
    ("line", "wrong", "unchecked"),
    [
        ("Safe distance, public: 120.3 m", 0, 0),
        ("Safe distance for workers: 53.8 m", 0, 0),
        ("Safe distance, public: 53.8 m", 1, 0),
        ("The safe distance for the general population is 30 meters.", 1, 0),
        ("Safe distance: 53.8 m", 0, 1),
        ("The separation is 395 feet for uncontrolled and 177 feet for controlled areas.", 0, 0),
        ("The public must be kept 60 meters away.", 1, 0),
        ("Near field: 0 to 17.1 m", 0, 0),
        ("Near field: 0 to 1.71 m", 1, 0),
        ("EIRP: 62.6 dBW", 0, 0),
        ("EIRP: 72.6 dBW", 1, 0),
        ("Far field at 100 m: 1.448 mW/cm2", 0, 1),
        ("Between reflector and ground, 20 dB down: 0.077 mW/cm2", 0, 1),
    ],
)
def test_other_figures(audited, line, wrong, unchecked):
    audit = audited(f"{study()}\n{line}")
    assert (len(audit.wrong), len(audit.unchecked)) == (wrong, unchecked)


def test_a_power_for_each_carrier_counts_as_often(audited):
    text = study().replace(
        "Transmit power | P | 87.10 | W",
        "Power per carrier | P | 87.10 | W\nCarriers | N | 2 | n/a",
    )
    assert {own.cause for own in audited(text).wrong} >= {"one carrier in place of all"}


def test_a_power_at_the_feed_that_does_not_follow_decides(audited):
    rows = "Amplifier power | | 200 | W\nLine loss | | 0.5 | dB\nPower at the feed"
    assert [own.code for own in audited(study().replace("Transmit power", rows)).deciding] == [
        "other-power"
    ]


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

"""What is held against what in an exhibit, and what is left unchecked."""

import pytest
from exhibits import FCC, HEAD, agreeing, remarks, table, unchecked, wrong

from helpers import near
from mpe_report.review.audit.summary import headline
from mpe_report.rules.base import Tier

DENSITY = "Power density (mW/cm2)"
PLAIN = f"Mode | Power (dBm) | Gain (dBi) | {DENSITY}"
EU = "Assessment under EN 62311 and 1999/519/EC. The calculation is for a distance of 35 cm.\n"
SAR = "SAR test exclusion under KDB 447498 D01 v06. The test separation distance is 5 mm.\n"


def test_without_a_frequency_the_density_is_checked_and_the_limit_is_not(audited):
    audit = audited(table("Link | 20 | 2 | 0.0315 | 0.6", head=f"{PLAIN} | Limit (mW/cm2)"))
    assert (agreeing(audit), unchecked(audit)) == ([0.0315], ["0.6 mW/cm2"])
    assert "no frequency" in audit.unchecked[0].reason
    assert headline(audit) == "1 figure checked in 1 row; it agrees; 1 figure not checked"


@pytest.mark.parametrize(
    ("head", "row", "expected"),
    [
        ("Power (dBm) | Power (mW) | Gain (dBi)", "20 | 79.43 | 2", {79.43: 100}),
        ("Power (dBm) | Gain (dBi) | Gain (numeric)", "20 | 2 | 2.00", {2: 1.5849}),
        ("Power (dBm) | Gain (dBi) | EIRP (dBm)", "20 | 2 | 19.85", {19.85: 22}),
        ("Power (dBm) | Gain (dBi) | ERP (dBm)", "20 | 2 | 22.00", {22: 19.85}),
        (
            "Target power (dBm) | Tolerance (dB) | Max. tune-up power (dBm) | Gain (dBi)",
            "19.0 | 1.0 | 19.0 | 2",
            {19: 20},
        ),
        (
            "Tune-up power (dBm) | Max. tune-up power (dBm) | Gain (dBi)",
            "19±1 | 19.0 | 2",
            {19: 20},
        ),
    ],
)
def test_a_row_is_held_against_itself(audited, head, row, expected):
    audit = audited(table(f"Link | {row} | 0.0315", head=f"Mode | {head} | {DENSITY}"))
    assert wrong(audit) == {printed: near(right) for printed, right in expected.items()}
    assert agreeing(audit, "power_density") == [0.0315]


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("Tune-up power (dBm) | Gain (dBi)", "22 +2/-3 | 2"),
        ("Tune-up power (dBm) | Gain (dBi)", "22~24 | 2"),
        ("Measured power (dBm) | Max. tune-up power (dBm) | Gain (dBi)", "22.0 | 24 | 2"),
        ("Power (dBm) | Gain (dBi) | Duty cycle (%)", "27.01 | 2 | 50"),
        ("Power (dBm) | Gain (dBi) | Cable loss (dB)", "24 | 4 | 2"),
        ("Power (W) | Gain (dBd)", "0.2512 | -0.15"),
        ("ERP (dBm)", "23.85"),
        (
            "Ant 1 power (dBm) | Ant 2 power (dBm) | Total power (dBm) | Gain (dBi)",
            "20.99 | 20.99 | 24.00 | 2",
        ),
    ],
)
def test_each_way_to_26_dbm(audited, head, row):
    """The second density is that of 24 dBm."""
    rows = f"A | {row} | 0.0792", f"B | {row} | 0.0500"
    audit = audited(table(*rows, head=f"Mode | {head} | {DENSITY}"))
    assert (agreeing(audit, "power_density"), wrong(audit)) == (
        [0.0792],
        {0.05: near(0.0792, 1e-3)},
    )


@pytest.mark.parametrize(
    ("density", "cause"),
    [
        ("0.0500", "gain left out"),  # 251.19 / 5026.55
        ("0.0999", "dBi used as the numeric gain"),  # 251.19 × 2 / 5026.55
        ("1.5840", "distance not squared"),  # 398.11 / (4π × 20)
        ("0.0315", "another row"),
        ("0.0666", None),
    ],
)
def test_a_cause_is_named_only_where_it_gives_the_figure(audited, density, cause):
    (found,) = audited(table("A | 20 | 2 | 0.0315", f"B | 24 | 2 | {density}", head=PLAIN)).wrong
    assert cause in found.cause if cause else found.cause is None
    assert found.effect == ("understates" if float(density) < 0.0792 else "overstates")


def test_the_cause_that_the_row_supports_stands_first(audited):
    """2.15 dB too little is the gain left out, or the ERP. The row prints that ERP."""
    head = f"Mode | Power (dBm) | Gain (dBi) | ERP (dBm) | {DENSITY}"
    (found,) = audited(table("Link | 30 | 2.15 | 30.00 | 0.1989", head=head)).wrong
    assert found.cause.startswith("ERP")


def test_a_figure_that_is_worked_from_a_wrong_one_is_wrong_too(audited):
    audit = audited(table("LTE | 824 | 24 | 3 | 0.0500 | 0.549 | 0.091", head=f"{HEAD} | Ratio"))
    assert wrong(audit) == {0.05: near(0.09971), 0.091: near(0.1815, 1e-3)}


def test_rounding_may_not_hide_a_failure(audited):
    """37.03 dBm gives 1.004 mW/cm²."""
    head = f"Mode | Frequency (MHz) | EIRP (dBm) | {DENSITY} | Limit (mW/cm2)"
    assert wrong(audited(table("Link | 2412 | 37.03 | 1.00 | 1.0", head=head))) == {1: near(1.004)}


def test_a_coarse_input_excuses_nothing(audited):
    """0.15 W would round to 0.2 W, and give 0.0298."""
    audit = audited(table("Link | 0.2 | 0.0300", head=f"Mode | EIRP (W) | {DENSITY}"))
    assert wrong(audit) == {0.03: near(0.039789)}


def test_fields_under_the_eu_levels(audited):
    """√(30 × 3.1623) / 0.35 = 27.83 V/m; 1.375 √880 = 40.79; 1.375 √1710 = 56.86."""
    audit = audited(
        table(
            "GSM 900 | 880 | 33 | 2 | 27.83 | 40.79",
            "DCS 1800 | 1710 | 30 | 0 | 1.565 | 68.78",  # √30 / 0.35 = 15.65
            head="Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | E-field (V/m) | Limit (V/m)",
            text=EU,
        ),
        "pdf",
    )
    assert agreeing(audit) == [27.83, 40.79]
    assert wrong(audit) == {1.565: near(15.649), 68.78: near(56.859)}


def test_an_exclusion_value_at_another_channel(audited):
    """40 / 25 × √2.480 = 2.520, and × √2.402 = 2.480."""
    head = "Mode | Frequency (MHz) | Power (mW) | Distance (mm) | Calculated value | Threshold"
    rows = "Low | 2402 | 40 | 25 | 2.480 | 3.0", "High | 2480 | 40 | 25 | 2.480 | 3.0"
    audit = audited(table(*rows, head=head, text=SAR), "pdf")
    (found,) = audit.wrong
    assert (found.mode, found.computed) == ("High", near(2.52, 0.01))
    assert "frequency" in found.cause


def test_the_limb_threshold_needs_a_limb(audited):
    head = "Mode | Frequency (MHz) | Power (mW) | Calculated value | Threshold"
    row = "BLE | 2480 | 20 | 6.3 | 7.5"
    limb = SAR + "It is worn on the wrist, so the 10-g extremity threshold applies.\n"
    assert agreeing(audited(table(row, head=head, text=limb))) == [6.3, 7.5]
    head_only = SAR + "The headset is assessed for 1-g head SAR.\n"
    assert wrong(audited(table(row, head=head, text=head_only))) == {7.5: 3}


@pytest.mark.parametrize(
    ("text", "expected"),
    [(FCC, {5: 1}), (FCC + "The radio is for occupational/controlled use only.\n", {})],
)
def test_the_tier_is_the_public_one_unless_the_text_says_otherwise(audited, text, expected):
    assert wrong(audited(table("Link | 2412 | 20 | 2 | 0.0315 | 5.0", text=text))) == expected


def test_two_markets_in_one_row(audited):
    """Canada's is 0.02619 × 2412^0.6834 = 5.366 W/m²."""
    head = "Mode | Frequency (MHz) | EIRP (dBm) | S (W/m2) | FCC limit (W/m2) | ISED limit (W/m2)"
    audit = audited(table("Link | 2412 | 22 | 0.315 | 10 | 10.0", head=head))
    assert (agreeing(audit), wrong(audit)) == ([0.315, 10], {10: near(5.366)})


def test_what_was_taken_is_given_with_its_page(audited):
    pages = {"more_css": "table { break-before: page }"}
    audit = audited(table("Link | 2412 | 20 | 2 | 0.0315 | 1.0"), "pdf", **pages)
    taken = {own.what: own for own in audit.taken}
    assert (taken["distance"].value, taken["distance"].page) == ("20 cm", 1)
    assert ("1.1310" in taken["rule"].value, taken["rule"].page) == (True, 1)
    assert {own.page for own in audit.findings} == {2}


def test_a_column_comes_before_an_option_and_an_option_before_the_text(audited):
    """At 40 cm, a quarter."""
    assert agreeing(audited(table("A | 24 | 2 | 0.0198", head=PLAIN), options=[40])) == [0.0198]
    assert list(wrong(audited(table("A | 24 | 2 | 0.0792", head=PLAIN), options=[40]))) == [0.0792]
    with_column = table("A | 24 | 2 | 0.0792 | 20", head=f"{PLAIN} | Distance (cm)")
    assert agreeing(audited(with_column, options=[40])) == [0.0792]


def test_options_settle_the_rule_and_the_tier(audited):
    text = table("Link | 2412 | 20 | 2 | 0.0315 | 5.0", text="The distance is 20 cm.")
    assert unchecked(audited(text)) == ["5.0 mW/cm2"]
    assert wrong(audited(text, options=[None, "fcc"])) == {5: 1}
    assert agreeing(audited(text, options=[None, "fcc", Tier.OCCUPATIONAL])) == [0.0315, 5]


@pytest.mark.parametrize(
    ("row", "listed"),
    [
        ("B | 24 | 2 | 0.07.92", "0.07.92"),
        ("B | 2O | 2 | 0.0792", "0.0792 mW/cm2"),
        ("B | see note | 2 | 0.0792", "0.0792 mW/cm2"),
    ],
)
def test_what_cannot_be_read_is_unchecked_and_not_wrong(audited, row, listed):
    audit = audited(table("A | 20 | 2 | 0.0315", row, head=PLAIN))
    assert (agreeing(audit), wrong(audit), listed in unchecked(audit)) == ([0.0315], {}, True)
    assert "1 of 2 rows" in headline(audit)


def test_an_unknown_column_may_explain_a_figure(audited):
    audit = audited(table("A | 24 | 2 | 0.0396 | 0.5", head=f"{PLAIN} | Kx"))
    (figure,) = (own for own in audit.unchecked if own.would_be)
    assert (figure.printed, figure.would_be, wrong(audit)) == ("0.0396 mW/cm2", "0.0792 mW/cm²", {})


@pytest.mark.parametrize(
    ("header", "cell", "explained"),
    [
        ("Antenna factor", "0.5", "0.0396"),
        ("Band factor", "2", "0.1584"),
        ("Power reduction (dB)", "3", "0.0397"),
        ("Uncertainty (dB)", "1", "0.0997"),
        ("Uncertainty (%)", "30", "0.1030"),
        ("Power type", "EIRP", "0.0500"),
        ("Type", "ERP", "0.0820"),
    ],
)
def test_a_cell_that_is_not_used_may_explain_a_figure(audited, header, cell, explained):
    audit = audited(table(f"A | 24 | 2 | {explained} | {cell}", head=f"{PLAIN} | {header}"))
    assert (wrong(audit), f"{explained} mW/cm2" in unchecked(audit)) == ({}, True)


@pytest.mark.parametrize(("header", "cell"), [("Uncertainty (dB)", "1"), ("Power type", "EIRP")])
def test_a_known_cell_excuses_only_the_figure_that_it_gives(audited, header, cell):
    audit = audited(table(f"A | 24 | 2 | 0.0250 | {cell}", head=f"{PLAIN} | {header}"))
    assert wrong(audit) == {0.025: near(0.0792)}


@pytest.mark.parametrize(("factor", "expected"), [("0.5", {}), ("7", {0.5: 1})])
def test_an_unknown_column_excuses_only_the_limit_that_it_gives(audited, factor, expected):
    row = f"A | 2412 | 20 | 2 | 0.0315 | 0.5 | {factor}"
    assert wrong(audited(table(row, head=f"{HEAD} | Kx"))) == expected


NO_POWER = "Mode | Frequency (MHz) | Power density (W/m2) | Limit (W/m2) | Ratio"


def test_an_unknown_column_may_explain_a_ratio_without_a_power(audited):
    audit = audited(table("A | 2412 | 2.000 | 10 | 0.300 | 1.5", head=f"{NO_POWER} | Kx", text=EU))
    assert (wrong(audit), "0.300" in unchecked(audit)) == ({}, True)


def test_a_ratio_without_a_power_may_follow_the_h_field(audited):
    """H allows 377 × 0.16² = 9.651 W/m²."""
    rows = "A | 2412 | 2.000 | 10 | 0.2072", "B | 2412 | 2.000 | 10 | 0.2200"
    audit = audited(table(*rows, "C | 2412 | 9.900 | 10 | 1.026", head=NO_POWER, text=EU))
    assert (agreeing(audit, "ratio"), wrong(audit)) == ([0.2072, 1.026], {0.22: near(0.2)})
    assert remarks(audit) == [("over-limit", True)]


def test_an_unknown_column_may_hold_the_terms_of_a_sum(audited):
    rows = (f"{name} | 2412 | 30 | 0 | 0.1989 | 1 | 0.1989 | 0.0995" for name in "AB")
    rows = map(" | ".join, zip(rows, ("0.199", "^"), strict=True))
    audit = audited(table(*rows, head=f"{HEAD} | Ratio | Term | Sum"))
    assert (wrong(audit), "0.199" in unchecked(audit)) == ({}, True)


@pytest.mark.parametrize("market", ["eu", "uk", "new-zealand"])
def test_our_own_workbook_has_no_wrong_figure(run, write, market):
    radios = {
        "Wi-Fi": {"band": "2412 MHz", "power": "20 dBm", "gain": "2 dBi"},
        "Link": {"band": "700-960 MHz", "frequency": "900 MHz", "eirp": "1 W", "gain": "3 dBi"},
    }
    evaluation = {"distance": "25 cm", "markets": market, "exposure": ["general", "occupational"]}
    write({"device": {"name": "Hub"}, "evaluation": evaluation, "radios": radios}, "hub.yaml")
    run("render", "hub.yaml", "-f", "xlsx")
    (answer,) = run("audit", "hub.xlsx", "--json").json
    ratios = [own["reported"] for own in answer["findings"] if own["quantity"] == "ratio"]
    # 158.49 mW at 25 cm is 0.20179 W/m², and H allows 9.651.
    assert (answer["agrees"], len(ratios), ratios[0]) == (True, 4, near(0.020909))


@pytest.mark.parametrize("result", ["", "N/A", "-"])
def test_a_row_without_a_result_is_listed(audited, result):
    audit = audited(table("A | 20 | 2 | 0.0315", f"B | 30 | 8 | {result}", head=PLAIN))
    assert [(own.printed, own.would_be) for own in audit.unchecked] == [("30 dBm", "1.255 mW/cm²")]
    assert "1 of 2 rows" in headline(audit)


def test_an_exclusion_value_above_6_ghz_is_not_confirmed(audited):
    head = "Mode | Frequency (MHz) | Power (mW) | Calculated value | Threshold"
    audit = audited(table("UWB | 8000 | 2 | 1.13 | 3.0", head=head, text=SAR))
    assert (audit.findings, sorted(unchecked(audit))) == ([], ["1.13", "3.0"])


@pytest.mark.parametrize("head", ["", "Betriebsart | Frequenz | Leistung | Gewinn | Dichte\n"])
def test_a_table_that_is_not_understood_is_listed(audited, head):
    other = f"One.\nTwo.\nThree.\n\n{head}WLAN | 2412 | 30 | 8 | 0.1255"
    assert "0.1255" in unchecked(audited(table("A | 20 | 2 | 0.0315", head=PLAIN, after=other)))


def test_a_distance_in_feet(audited):
    """50119 mW / (4π × 91.44²) = 0.477."""
    text = "MPE. The separation distance is 3 feet."
    assert agreeing(audited(table("VHF | 44 | 3 | 0.477", head=PLAIN, text=text))) == [0.477]


def test_an_antenna_without_a_result_is_listed(audited):
    head = f"Mode | Ant 1 power (dBm) | Ant 2 power (dBm) | Gain (dBi) | Ant 1 {DENSITY}"
    audit = audited(table("Link | 20 | 24 | 2 | 0.0315", head=head))
    assert (agreeing(audit), unchecked(audit)) == ([0.0315], ["24 dBm"])


@pytest.mark.parametrize(
    "text",
    [
        FCC + "The device complies.",
        FCC + "The power density is far below the limit, at 0.0315 mW/cm2.",
        table("A | 20 | 2 | 0.0315", head=PLAIN, text="RF exposure"),
        table("A | 20 | 100.0", head="Mode | Power (dBm) | Power (mW)"),
    ],
)
def test_without_a_checked_result_nothing_is_claimed(audited, text):
    audit = audited(text)
    assert audit.lack
    assert "agree" not in headline(audit)


@pytest.mark.parametrize(
    ("distance", "density"),
    [("0,2 m", 1.2552), ("20,0 cm", 1.2552), ("1,000 mm", 0.05021), ("1,000.0 mm", 0.05021)],
)
@pytest.mark.parametrize("is_in_header", [True, False])
def test_a_distance_with_a_comma(audited, distance, density, is_in_header):
    """0.01255 is the density at 2 m."""
    head = PLAIN.replace("density", f"density at {distance}") if is_in_header else PLAIN
    text = "RF exposure" if is_in_header else FCC.replace("20 cm", distance)
    audit = audited(table("A | 30 | 8 | 0.01255", head=head, text=text))
    assert wrong(audit) == {0.01255: near(density)}


@pytest.mark.parametrize(
    ("duty_cycle", "printed", "expected"),
    [
        ("1", "0.01255", {0.01255: near(1.2552)}),
        ("100", "0.01255", {0.01255: near(1.2552)}),
        ("50", "0.0251", {0.0251: near(0.6276)}),
        ("50", "0.6276", {}),
        ("8", "0.1569", {}),
    ],
)
def test_a_duty_cycle_without_a_unit(audited, duty_cycle, printed, expected):
    audit = audited(table(f"A | 30 | 8 | {printed} | {duty_cycle}", head=f"{PLAIN} | Duty cycle"))
    assert (wrong(audit), len(audit.findings)) == (expected, 1)


@pytest.mark.parametrize(
    ("words", "category", "is_source"),
    [
        (
            "is evaluated against the MPE limits of 1.1310 for the general population",
            "general",
            True,
        ),
        ("complies with the limits for uncontrolled exposure", "general", True),
        ("is evaluated against the limits for occupational exposure", "occupational", True),
        ("meets the limits for occupational exposure", "general", False),
        ("is evaluated at 20 cm, and limits for occupational use apply to staff", "general", False),
        ("is evaluated against the limits for occupational use if it is fenced", "general", False),
        ("is not intended for occupational use", "general", False),
    ],
)
def test_a_sentence_about_the_device_gives_its_category(audited, words, category, is_source):
    """The row's density agrees under either, and its limit under neither."""
    audit = audited(table("Link | 2412 | 20 | 2 | 0.0315 | 3.0", text=f"{FCC}The device {words}."))
    [taken] = [own for own in audit.taken if own.what == "exposure category"]
    assert (taken.value.split()[0], words[-30:] in taken.source) == (category, is_source)

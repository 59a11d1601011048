"""An exhibit's sums, and what a reviewer would add to figures that are right."""

import pytest
from exhibits import FCC, HEAD, agreeing, remarks, table, unchecked, wrong

from helpers import near

# The ratios are 0.39694 / 0.54933 = 0.72259, 0.03153 and 0.39694.
LTE = "LTE Band 5 | 824 | 30 | 3 | 0.3969 | 0.549"
BLUETOOTH = "Bluetooth | 2402 | 20 | 2 | 0.0315 | 1.0"
WLAN = "WLAN 2.4 GHz | 2412 | 30 | 3 | 0.3969 | 1.0"
TOGETHER = "Simultaneous transmission: "


def test_a_sum_in_a_sentence(audited):
    audit = audited(table(LTE, BLUETOOTH, after=TOGETHER + "0.3969/0.549 + 0.0315/1 = 0.754 < 1"))
    assert (agreeing(audit, "sum"), wrong(audit), remarks(audit)) == ([0.754], {}, [])


def test_a_sum_in_a_row(audited):
    rows = f"{LTE} | 0.723", f"{BLUETOOTH} | 0.032", "Total | < | < | < | < | < | 0.654"
    assert wrong(audited(table(*rows, head=f"{HEAD} | Ratio"))) == {0.654: near(0.7541, 2e-3)}


@pytest.mark.parametrize("rows", [(LTE, WLAN), (WLAN, LTE)])
@pytest.mark.parametrize("terms", ["0.3969 + 0.3969", "0.3969/1 + 0.3969/1"])
def test_densities_that_are_added_hide_a_failure(audited, rows, terms):
    audit = audited(table(*rows, after=f"{TOGETHER}{terms} = 0.7938 < 1"))
    assert wrong(audit) == {0.7938: near(1.1195, 1e-3)}
    assert "densities" in audit.wrong[0].cause


def test_densities_that_are_added_across_a_table(audited):
    across = "\nLTE (mW/cm2) | WLAN (mW/cm2) | Total (mW/cm2)\n0.3969 | 0.3969 | 0.7938"
    (found,) = audited(table(LTE, WLAN, after=TOGETHER + across)).wrong
    assert (found.reported, found.effect) == (0.7938, "understates")


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ("(27.83/40.79)² + (6.23/61)² = 0.476", {}),
        ("(27.83/40.79)^2 + (6.23/61)^2 = 0.476", {}),
        ("(27.83/61){2} + (6.23/61){2} = 0.219", {0.219: near(0.4759, 1e-3)}),
    ],
)
def test_a_sum_of_squared_fields(audited, terms, expected):
    audit = audited(
        table(
            "GSM 900 | 880 | 35 | 27.83 | 40.79",
            "WLAN | 2412 | 22 | 6.23 | 61",
            head="Mode | Frequency (MHz) | EIRP (dBm) | E-field (V/m) | Limit (V/m)",
            text="Assessment under EN 62311. The calculation is for a distance of 35 cm.",
            after=f"{TOGETHER}{terms} < 1",
        )
    )
    assert (len(audit.findings), wrong(audit), unchecked(audit)) == (5, expected, [])


def test_a_table_of_sums_with_an_old_density(audited):
    sums = "\nMode | Power density (mW/cm2) | Limit (mW/cm2) | Ratio | Sum\n"
    sums += "LTE Band 5 | 0.1969 | 0.549 | 0.359 | 0.756\nWLAN 2.4 GHz | 0.3969 | 1.0 | 0.397 | ^"
    assert wrong(audited(table(LTE, WLAN, after=TOGETHER + sums))) == {0.756: near(1.1195, 1e-3)}


def test_a_term_over_another_limit_than_its_rows(audited):
    audit = audited(table(LTE, BLUETOOTH, after=TOGETHER + "0.3969/1 + 0.0315/1 = 0.4284 < 1"))
    assert wrong(audit) == {0.4284: near(0.7541, 1e-3)}


@pytest.mark.parametrize("terms", ["0.3969/1 + 0.3969/0.55", "0.3969/0.55 + 0.3969/1"])
def test_two_radios_with_the_same_density(audited, terms):
    audit = audited(table(LTE, WLAN, after=f"{TOGETHER}{terms} = 1.119"))
    assert (agreeing(audit, "sum"), remarks(audit)) == ([1.119], [("over-limit", True)])


def test_a_term_is_that_of_the_radio_that_it_names(audited):
    rows = WLAN, WLAN.replace("WLAN 2.4 GHz", "Bluetooth"), LTE
    audit = audited(table(*rows, after=TOGETHER + "WLAN + Bluetooth = 0.3969 + 0.3969 = 0.7938"))
    assert agreeing(audit, "sum") == [0.7938]


def test_each_markets_sum_has_its_own_limits(audited):
    """Canada's are 0.02619 f^0.6834 W/m²: 2.576 at 824 MHz, and 5.351 at 2402 MHz."""
    sums = "0.997/5.49 + 0.315/10 = 0.213", "0.997/2.576 + 0.315/5.351 = 0.446"
    audit = audited(
        table(
            "LTE Band 5 | 824 | 27 | 0.997 | 5.49 | 2.576",
            "Bluetooth | 2402 | 22 | 0.315 | 10 | 5.351",
            head="Mode | f (MHz) | EIRP (dBm) | S (W/m2) | FCC limit (W/m2) | IC limit (W/m2)",
            after="\n".join(TOGETHER + own for own in sums),
        )
    )
    assert (agreeing(audit, "sum"), wrong(audit)) == ([0.213, 0.446], {})


def test_a_sum_of_figures_that_are_in_no_row_is_unchecked(audited):
    audit = audited(table(LTE, BLUETOOTH, after=TOGETHER + "0.111 + 0.222 = 0.333 < 1"))
    assert (agreeing(audit, "sum"), unchecked(audit)) == ([], ["0.333"])


@pytest.mark.parametrize(
    ("other", "total", "decides"), [(BLUETOOTH, "0.7541", False), (WLAN, "1.12", True)]
)
def test_several_radios_and_no_sum(audited, other, total, decides):
    audit = audited(table(LTE, other))
    assert remarks(audit) == [("no-sum", decides)]
    assert f"= {total}" in audit.remarks[0].message


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("WLAN 2.4 GHz and 5 GHz cannot transmit simultaneously.", []),
        ("WLAN 2.4 GHz and 5 GHz can transmit simultaneously.", [("no-sum", True)]),
    ],
)
def test_two_bands_that_are_said_to_transmit_together(audited, statement, expected):
    """0.39694 + 0.62912 = 1.026."""
    rows = WLAN, "WLAN 5 GHz | 5180 | 30 | 5 | 0.6291 | 1.0", BLUETOOTH
    text = f"{statement} Bluetooth and WLAN never transmit at the same time."
    assert remarks(audited(table(*rows, after=text))) == expected


def test_modes_of_one_radio_need_no_sum(audited):
    assert remarks(audited(table(LTE, "LTE Band 2 | 1850 | 30 | 3 | 0.3969 | 1.0"))) == []


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("The radios cannot transmit simultaneously.", []),
        ("The radios are not able to operate at the same time.", []),
        ("There is no simultaneous transmission.", []),
        ("LTE does not transmit at the same time as the others.", [("no-sum", False)]),
        ("The modules are not capable of simultaneous transmission.", []),
        ("Simultaneous transmission is not supported.", []),
        ("WLAN and Bluetooth cannot transmit simultaneously.", [("no-sum", True)]),
        ("The limit is not exceeded when the radios transmit simultaneously.", [("no-sum", True)]),
        ("No SAR test for simultaneous transmission is needed.", [("no-sum", True)]),
        ("It must not operate simultaneously with any other transmitter.", [("no-sum", True)]),
    ],
)
def test_never_together_holds_for_the_radios_that_it_names(audited, statement, expected):
    assert remarks(audited(table(LTE, WLAN, BLUETOOTH, after=statement))) == expected


def test_a_sum_without_the_radio_that_breaks_it(audited):
    text = table(LTE, WLAN, BLUETOOTH, after=TOGETHER + "0.3969/0.549 + 0.0315/1 = 0.754 < 1")
    assert remarks(audit := audited(text)) == [("short-sum", True)]
    assert "= 1.151" in audit.remarks[0].message


@pytest.mark.parametrize(
    ("row", "verdict", "decides"),
    [
        # At 20 cm, 6.2912 W/m² against 880 / 200, and 0.3153 against 10.
        ("GSM 900 | 880 | 35 | 27.83 | 40.79", "over the limit, at 143", True),
        ("WLAN | 2412 | 22 | 6.23 | 61", "within its limit", False),
    ],
)
def test_two_distances_give_the_verdict_at_the_nearer(audited, row, verdict, decides):
    audit = audited(
        table(
            row,
            head="Mode | Frequency (MHz) | EIRP (dBm) | E-field (V/m) | Limit (V/m)",
            text="Assessment under EN 62311. The calculation is for a distance of 35 cm.",
            after="Users must keep a separation distance of at least 20 cm from the antenna.",
        ),
        "pdf",
    )
    assert (wrong(audit), remarks(audit)) == ({}, [("two-distances", decides)])
    assert verdict in audit.remarks[0].message


def test_inches_are_no_second_distance(audited):
    assert remarks(audited(table(LTE, after="Keep a distance of at least 8 inches."))) == []


def test_a_minimum_distance_beyond_the_stated_one(audited):
    """√(10000 / 4π) = 28.2 cm."""
    head = "Mode | Frequency (MHz) | EIRP (dBm) | Limit (mW/cm2) | Minimum distance (cm)"
    audit = audited(table("Link | 2412 | 40 | 1.0 | 28.2", head=head))
    assert (agreeing(audit), remarks(audit)) == ([1, 28.2], [("two-distances", True)])


@pytest.mark.parametrize(
    ("verdict", "expected"),
    [("Pass", [("over-limit", True)]), ("P", [("over-limit", True)]), ("Fail", []), ("F", [])],
)
def test_a_right_figure_over_its_limit(audited, verdict, expected):
    row = f"Link | 2412 | 30 | 8 | 1.255 | 1.0 | {verdict}"
    audit = audited(table(row, head=f"{HEAD} | Verdict"))
    assert (wrong(audit), remarks(audit)) == ({}, expected)


def test_a_higher_gain_in_the_text(audited):
    audit = audited(table(WLAN, text=FCC + "The antenna gain is 8 dBi.\n"))
    assert remarks(audit) == [("other-gain", True)]
    assert "126" in audit.remarks[0].message


@pytest.mark.parametrize(
    ("declared", "expected"),
    [("29±1", []), ("30±1", [("other-power", False)]), ("34±1", [("other-power", True)])],
)
def test_results_that_lag_behind_the_tune_up_table(audited, declared, expected):
    """At 35 dBm, 1.255 mW/cm²."""
    tune_up = f"Mode | Tune-up power (dBm)\nWLAN 2.4 GHz | {declared}\nWLAN 5 GHz | 36±1\n\nResults"
    assert remarks(audited(table(WLAN, text=FCC + tune_up))) == expected


def test_a_tolerance_that_only_the_text_gives(audited):
    """0.39694 × 1.585 = 0.629."""
    head = HEAD.replace("Power (dBm)", "Target power (dBm)")
    (remark,) = audited(table(WLAN, head=head, after="The tune-up tolerance is ±2 dB.")).remarks
    assert (remark.code, "32.00 dBm" in remark.message, "62.9" in remark.message) == (
        "other-power",
        True,
        True,
    )


def test_a_measured_power_above_the_tune_up_maximum(audited):
    head = HEAD.replace("Power (dBm)", "Measured power (dBm) | Max. tune-up power (dBm)")
    audit = audited(table("Link | 2412 | 21.0 | 20.0 | 2 | 0.0315 | 1.0", head=head))
    assert remarks(audit) == [("above-tune-up", False)]


def test_a_limit_from_the_middle_of_the_band(audited):
    """836.5 / 1500 = 0.558, and 824 / 1500 = 0.549."""
    audit = audited(table("LTE | 824-849 | 24 | 3 | 0.0997 | 0.558"))
    assert (wrong(audit), remarks(audit)) == ({}, [("off-worst", False)])
    assert "0.549" in audit.remarks[0].message


@pytest.mark.parametrize(
    ("text", "figures"),
    [
        ("The device is evaluated at a distance of 20 cm, against the limits of 47 CFR 1.1310.", 1),
        ("This EUT complies with the FCC limits for the public at a separation of 20 cm.", 1),
        ("The FCC limits for mobile devices apply at a distance of 20 cm.", 0),
    ],
)
def test_a_distance_in_a_sentence_that_names_the_limits(audited, text, figures):
    audit = audited(table(WLAN, text=text))
    assert agreeing(audit, "power_density") == [0.3969] * figures


def test_a_rows_own_target_is_not_another_rows_power(audited):
    head = "Mode | MHz | Target (dBm) | Tolerance (dB) | Gain (dBi) | Power density (mW/cm2)"
    # 22 dBm and 6 dBi give 0.1255; with the tolerance, 0.1580.
    rows = "802.11a | 5180 | 17 | ±1 | 6 | 0.0500", "802.11ac | 5745 | 22 | ±1 | 6 | 0.1255"
    (found,) = audited(table(*rows, head=head)).wrong
    assert found.cause == "tune-up tolerance left out"

"""Expected values are the regulations' own, or worked by hand from their formulas."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from helpers import RULES_AT_A_DISTANCE
from mpe_report.rules import RULES, physics
from mpe_report.rules.base import CannotJudge, Conditions, Source, Tier
from mpe_report.rules.directional_gain import Mimo, chain_sum_mw, directional_gain_dbi
from mpe_report.rules.eu import Eu
from mpe_report.rules.spectrum import Span

GENERAL, WORK = Tier
LIMIT_RULES = [RULES[name] for name in RULES_AT_A_DISTANCE if RULES[name].is_limit]


def in_table(rule, log_mhz):
    return max(10**log_mhz, rule.tables[Tier.GENERAL][0].span.low_mhz)


def judge(rule, low, high=None, eirp_mw=1.0, cm=20.0, tier=GENERAL):
    return RULES[rule].judge(Source(Span(low, high or low), cm, None, eirp_mw), Conditions(tier))


@pytest.mark.parametrize(
    ("rule", "tier", "mhz", "limit"),
    [
        ("fcc", GENERAL, 1, 100),
        ("fcc", GENERAL, 1.34, 100),  # the row above gives 100.2
        ("fcc", GENERAL, 10, 1.8),
        ("fcc", GENERAL, 156.8, 0.2),
        ("fcc", GENERAL, 922, 0.614667),
        ("fcc", GENERAL, 100_000, 1),
        ("fcc", WORK, 2, 100),
        ("fcc", WORK, 10, 9),
        ("fcc", WORK, 156.8, 1),
        ("fcc", WORK, 900, 3),
        ("fcc", WORK, 2400, 5),
        ("ised", GENERAL, 15, 2),
        ("ised", GENERAL, 25, 1.7888),
        ("ised", GENERAL, 156.8, 1.291),
        ("ised", GENERAL, 3450, 6.853),
        ("ised", GENERAL, 60_000, 10),
        ("ised", GENERAL, 300_000, 20.01),
        ("ised", WORK, 75, 6.455),
        ("ised", WORK, 156.8, 8.083),
        ("ised", WORK, 420, 13.229),
        ("ised", WORK, 150_000, 49.95),
        ("eu", GENERAL, 100, 2),
        ("eu", GENERAL, 900, 4.5),
        ("eu", GENERAL, 2450, 10),
        ("eu", WORK, 900, 22.5),
        ("eu", WORK, 2450, 50),
    ],
)
def test_limit(rule, tier, mhz, limit):
    assert judge(rule, mhz, tier=tier).limit == approx(limit, rel=1e-4)


def test_prediction():
    assert physics.power_density_mw_cm2(10 ** (22.37 / 10), 20) == approx(0.034334, rel=1e-4)
    assert physics.eirp_from_field_mw(96.72, 300) == approx(1.410, rel=1e-3)
    assert judge("ised", 3450, eirp_mw=851e3).min_distance_cm == approx(314.4, rel=1e-3)
    controlled = judge("ised", 420, eirp_mw=100e3 * 10**1.5, tier=WORK)
    assert controlled.min_distance_cm == approx(436.15, rel=1e-4)


@pytest.mark.parametrize(
    ("rule", "low", "high", "worst"),
    [("fcc", 902, 928, 902), ("fcc", 3, 30, 30), ("fcc", 10, 500, 30), ("ised", 21, 40, 40)],
)
def test_least_favourable_frequency(rule, low, high, worst):
    assert judge(rule, low, high).frequency_mhz == worst


def test_eu_magnetic_field_can_fail_where_power_density_passes():
    finding = judge("eu", 2450, eirp_mw=0.98 * 4 * math.pi * 400)
    assert finding.value == approx(9.8)
    assert finding.ratio == approx(9.8 / 377 / 0.16**2)
    assert finding.verdict == "fail"


def test_a_value_equal_to_the_limit_complies():
    assert judge("fcc", 2450, eirp_mw=4 * math.pi * 400).verdict == "pass"
    assert judge("fcc", 2450, eirp_mw=4 * math.pi * 400.001).verdict == "fail"


@pytest.mark.parametrize("rule", ["fcc", "ised", "eu"])
def test_a_portable_device_never_passes_up_to_6_ghz(rule):
    assert judge(rule, 6000, cm=19.9).verdict == "evaluation-required"
    assert judge(rule, 5925, 6425, cm=5).verdict == "evaluation-required"
    assert judge(rule, 6001, cm=5).verdict == "pass"
    assert judge(rule, 60_000, cm=0).verdict == "evaluation-required"


@pytest.mark.parametrize("rule", ["ised", "eu"])
def test_below_10_mhz_needs_another_assessment(rule):
    assert judge(rule, 6.78).verdict == judge(rule, 3, 30).verdict == "evaluation-required"


@pytest.mark.parametrize(("rule", "mhz"), [("fcc", 0.125), ("fcc", 122_000), ("eu", 310_000)])
def test_no_extrapolation(rule, mhz):
    with pytest.raises(CannotJudge, match="outside the frequency range"):
        judge(rule, mhz)


@given(
    st.sampled_from(LIMIT_RULES),
    st.sampled_from(Tier),
    st.floats(1, 5),
    st.floats(1, 5),
    st.floats(0, 1),
)
def test_no_frequency_in_a_band_is_worse_than_the_one_chosen(rule, tier, one, other, share):
    low, high = sorted(in_table(rule, log_mhz) for log_mhz in (one, other))
    inside = min(low + share * (high - low), high)
    chosen = judge(rule.name, low, high, tier=tier)
    assert judge(rule.name, inside, tier=tier).ratio <= chosen.ratio * (1 + 1e-9)


@given(st.sampled_from(LIMIT_RULES), st.sampled_from(Tier), st.floats(1, 5), st.floats(-3, 9))
def test_the_ratio_is_1_at_the_minimum_distance(rule, tier, log_mhz, log_mw):
    keys = {"eirp_mw": 10**log_mw, "tier": tier}
    reach_cm = judge(rule.name, in_table(rule, log_mhz), **keys).min_distance_cm
    assert judge(rule.name, in_table(rule, log_mhz), cm=reach_cm, **keys).ratio == approx(1)


@given(st.sampled_from(LIMIT_RULES), st.sampled_from(Tier), st.floats(0, 1))
def test_a_tables_fields_agree_with_its_power_density(rule, tier, share):
    """To the rounding of the published columns, which is coarsest in the EU's."""
    for level in (level for level in rule.tables[tier] if level.e_v_m):
        mhz = level.span.low_mhz + share * (level.span.high_mhz - level.span.low_mhz)
        w_m2 = approx(
            level.density.at(mhz) * 10 / rule.per_mw_cm2, rel=0.05 if isinstance(rule, Eu) else 0.01
        )
        assert level.e_v_m.at(mhz) ** 2 / 377 == w_m2
        assert level.h_a_m.at(mhz) ** 2 * 377 == w_m2


@pytest.mark.parametrize(
    ("gains", "mimo", "streams", "dbi"),
    [
        ([3, 3], Mimo.CORRELATED, 1, 6.010),
        ([3, 3], Mimo.UNCORRELATED, 1, 3.000),
        ([2, 5], Mimo.CORRELATED, 1, 6.639),
        ([2, 5], Mimo.UNCORRELATED, 1, 3.754),
        ([1.41, 1.41, 1.41, 0.86], Mimo.CORRELATED, 1, 7.296),
        ([2, 5, 2, 2], Mimo.CORRELATED, 2, 8.010),
        ([2, 5, 2, 2], Mimo.CDD, 1, 5),
        ([2] * 8, Mimo.CDD, 1, 5),
        ([2] * 8, Mimo.CDD, 4, 3.505),
    ],
)
def test_directional_gain(gains, mimo, streams, dbi):
    assert directional_gain_dbi(gains, mimo, streams) == approx(dbi, abs=6e-4)


def test_the_chains_own_sum():
    assert chain_sum_mw([100, 10], [8, 0], Mimo.UNCORRELATED) == approx(641, abs=0.5)
    assert chain_sum_mw([100, 25], [0, 0], Mimo.CORRELATED) == approx(225)

"""The regulations, as data and pure functions. A new rule is a module, a template and a line."""

from mpe_report.rules import (
    australia,
    eu,
    eu_exemption,
    fcc,
    fcc_aperture,
    fcc_exemption,
    fcc_sar_exclusion,
    ised,
    ised_exemption,
    new_zealand,
    uk,
)
from mpe_report.rules.base import Rule
from mpe_report.rules.markets import Market

_REGISTRY: tuple[Rule, ...] = (
    fcc.Fcc(),
    ised.Ised(),
    eu.Eu(),
    fcc_exemption.FccExemption(),
    fcc_sar_exclusion.FccSarExclusion(),
    ised_exemption.IsedExemption(),
    eu_exemption.EuExemption(),
    fcc_aperture.FccAperture(),
    uk.Uk(),
    uk.UkExemption(),
    australia.Australia(),
    new_zealand.NewZealand(),
)
RULES = {rule.name: rule for rule in _REGISTRY}
MARKETS = {rule.filed_in.key: rule.filed_in for rule in _REGISTRY}


def usual_rule(market: Market, is_limit: bool) -> Rule | None:
    """The market's first table of limits, or its first exemption."""
    return next((r for r in _REGISTRY if r.filed_in is market and r.is_limit == is_limit), None)


def dish_rule(market: Market) -> Rule | None:
    return next((r for r in _REGISTRY if r.filed_in is market and r.is_for_dishes), None)


def foreign_keys(market: Market) -> set[str]:
    """The inputs that only other markets ask for."""
    return {key for other in MARKETS.values() for key in other.own_keys} - set(market.own_keys)

"""The regulations, as data and pure functions. A new rule is a module, a template and a line."""

from mpe_report.rules import (
    eu,
    eu_exemption,
    fcc,
    fcc_exemption,
    fcc_sar_exclusion,
    ised,
    ised_exemption,
)
from mpe_report.rules.base import Rule

_REGISTRY: tuple[Rule, ...] = (
    fcc.Fcc(),
    ised.Ised(),
    eu.Eu(),
    fcc_exemption.FccExemption(),
    fcc_sar_exclusion.FccSarExclusion(),
    ised_exemption.IsedExemption(),
    eu_exemption.EuExemption(),
)
RULES = {rule.name: rule for rule in _REGISTRY}

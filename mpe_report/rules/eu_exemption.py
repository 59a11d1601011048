"""European Union: the low-power exclusion of EN 62479 and EN 50663."""

from mpe_report.rules.base import Conditions, Finding, Rule, Source, Tier
from mpe_report.rules.exemption import compare, out_of_scope
from mpe_report.rules.markets import EUROPEAN_UNION
from mpe_report.rules.spectrum import Span

# EN 62479: its scope, and the low-power exclusion level by (tier, limbs).
SCOPE = Span(10, 300_000)
LEVELS_MW = {
    (Tier.GENERAL, False): 20.0,
    (Tier.GENERAL, True): 40.0,
    (Tier.OCCUPATIONAL, False): 100.0,
    (Tier.OCCUPATIONAL, True): 200.0,
}


class EuExemption(Rule):
    name = "eu-exemption"
    filed_in = EUROPEAN_UNION
    method = "low-power exclusion"
    outcome = "excluded"
    spares = "further assessment"
    next_step = "From 20 cm use the rule `eu`; closer than that, measure SAR."
    scope = SCOPE
    levels_mw = LEVELS_MW

    def citation(self, conditions: Conditions) -> str:
        return "EN 62479"

    def edition(self, conditions: Conditions) -> str:
        return "EN 62479:2010"

    def judge(self, source: Source, conditions: Conditions) -> Finding:
        powers_mw = {"P": self.needs_power(source), "EIRP": self.needs_eirp(source)}
        if not SCOPE.covers(source.span):
            reason = f"The exclusion covers {SCOPE} only."
            return out_of_scope(source.span.low_mhz, reason, max(powers_mw.values()))
        level_mw = LEVELS_MW[conditions.tier, conditions.extremity]
        return compare(powers_mw, level_mw, source.span.low_mhz)

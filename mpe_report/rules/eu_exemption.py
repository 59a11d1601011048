"""European Union: the low-power exclusion of EN 62479 and EN 50663."""

from collections.abc import Iterator

from mpe_report.errors import Notice
from mpe_report.rules.base import Conditions, Finding, Source, Tier
from mpe_report.rules.eu import Eu
from mpe_report.rules.exemption import (
    ExemptionRule,
    compare,
    failing_declared_sar,
    out_of_scope,
    use_limits_or_measure,
)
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
# 1999/519/EC, Annex II, Table 1: the limit on SAR in the limbs ends here, and their level with it.
LIMB_TOP_MHZ = 10_000.0


class EuExemption(ExemptionRule):
    name = "eu-exemption"
    filed_in = EUROPEAN_UNION
    method = "low-power exclusion"
    outcome = "excluded"
    spares = "further assessment"
    limits = Eu()
    next_step = use_limits_or_measure(limits)
    uses_distance = False
    scope, limb_top_mhz = SCOPE, LIMB_TOP_MHZ
    levels_mw = LEVELS_MW

    def citation(self, conditions: Conditions) -> str:
        return "EN 62479"

    def edition(self, conditions: Conditions) -> str:
        return "EN 62479:2010"

    def exempt(self, source: Source, conditions: Conditions) -> Finding:
        powers_mw = {"P": self.needs_power(source)}
        if source.eirp_mw is not None:
            powers_mw["EIRP"] = source.eirp_mw
        if not SCOPE.covers(source.span):
            reason = f"The exclusion covers {SCOPE} only."
            finding = out_of_scope(source.span.low_mhz, reason, max(powers_mw.values()))
        elif conditions.extremity and source.span.high_mhz > LIMB_TOP_MHZ:
            level_mw = LEVELS_MW[conditions.tier, False]
            finding = compare(powers_mw, level_mw, source.span.high_mhz, is_past_limbs=True)
        else:
            level_mw = LEVELS_MW[conditions.tier, conditions.extremity]
            finding = compare(powers_mw, level_mw, source.span.low_mhz)
        return failing_declared_sar(finding, source, conditions) if conditions.market else finding

    def cautions(
        self, source: Source, finding: Finding, conditions: Conditions
    ) -> Iterator[Notice]:
        yield from super().cautions(source, finding, conditions)
        if finding.compares == ("P",):
            yield Notice(
                "no-gain",
                "no gain is given, so only the conducted power is compared with the exclusion "
                "level; above 0 dBi the EIRP is higher, so add `gain` if it is known",
            )

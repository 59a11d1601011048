"""United Kingdom: the EU's levels and methods, under the British editions of its standards."""

from mpe_report.rules.base import Conditions, Tier
from mpe_report.rules.eu import Eu
from mpe_report.rules.eu_exemption import EuExemption
from mpe_report.rules.exemption import use_limits_or_measure
from mpe_report.rules.markets import ICNIRP_SAR, Market

UNITED_KINGDOM = Market(
    key="uk",
    name="United Kingdom",
    short_name="UK",
    place="the United Kingdom",
    authority="the United Kingdom",
    identifier="model",
    spellings=("U.K.", "UKCA", "GB", "Great Britain", "Britain", "United Kingdom", "英国"),
    cited_as=r"\bukca\b|\bbs en\b|radio equipment regulations 2017|2017(/| no\.? ?)1206",
    sar_limits=ICNIRP_SAR,
    law="regulation 6(1)(a) of the Radio Equipment Regulations 2017",
    often_under="eu",
)


class Uk(Eu):
    name = "uk"
    filed_in = UNITED_KINGDOM
    low_citation = "BS EN IEC 62311 (1999/519/EC)"
    next_step = "For a portable device try `uk-exemption`, or measure SAR."

    def citation(self, conditions: Conditions) -> str:
        is_public = conditions.tier == Tier.GENERAL
        return self.low_citation if is_public else "BS EN IEC 62311 (ICNIRP 1998)"


class UkExemption(EuExemption):
    name = "uk-exemption"
    filed_in = UNITED_KINGDOM
    limits = Uk()
    next_step = use_limits_or_measure(limits)

    def citation(self, conditions: Conditions) -> str:
        return "BS EN 62479"

    def edition(self, conditions: Conditions) -> str:
        return self.citation(conditions)

"""New Zealand: NZS 2772.1:1999, whose reference levels are those of ICNIRP 1998."""

from mpe_report.rules.base import MEASURE_INSTEAD, Conditions
from mpe_report.rules.eu import Eu
from mpe_report.rules.markets import ICNIRP_SAR, Market

NEW_ZEALAND = Market(
    key="new-zealand",
    name="New Zealand",
    short_name="NZ",
    place="New Zealand",
    authority="New Zealand (NZS 2772.1)",
    identifier="model",
    spellings=("NZ", "NZL", "RSM", "New Zealand", "RCM", "ANZ", "AS/NZS", "新西兰"),
    cited_as=r"(?<!as/)nzs ?2772\.1|new zealand(?! standard)",
    sar_limits=ICNIRP_SAR,
    often_under="australia",
)


class NewZealand(Eu):
    name = "new-zealand"
    filed_in = NEW_ZEALAND
    low_citation = "NZS 2772.1:1999"
    next_step = MEASURE_INSTEAD

    def citation(self, conditions: Conditions) -> str:
        return self.low_citation

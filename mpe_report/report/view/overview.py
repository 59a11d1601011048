"""What holds for the whole appendix, or for one market's parts of it."""

import re
from collections.abc import Mapping
from functools import cached_property

from mpe_report.device.markets import absent_radios
from mpe_report.device.model import Device, Groups
from mpe_report.device.sections import Lab, Signatory
from mpe_report.engine.assessment import Assessment, Row
from mpe_report.engine.results import Results
from mpe_report.report import numbers
from mpe_report.report.view.common import View, unique
from mpe_report.report.view.naming import Naming
from mpe_report.rules.base import MOBILE_DISTANCE_CM, Tier, Verdict
from mpe_report.rules.markets import Market

_FOOTER_LETTERS, _FOOTER_LINE_MM, _MARGIN_MM = 110, 4, 19
_SPARE_PAGES = 200
_MOST_SHORT_ROWS = 25
_COMPANY_NUMBER = re.compile(r"(?i)(?:IC:? ?)?(\d+[A-Z]?) ?- ?\S+")


class Overview(View):
    results: Results
    market: Market | None = None  # whose modes, groups and distances it has

    @property
    def device(self) -> Device:
        return self.results.device

    @cached_property
    def _assessments(self) -> list[Assessment]:
        return [a for a in self.results.assessments if self.market in (None, a.rule.filed_in)]

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        """The modes, for what is the same under every rule."""
        return self._assessments[0].rows if self.market else tuple(self.results.rows)

    @property
    def groups(self) -> Groups:
        return self._assessments[0].partners if self.market else self.device.groups

    @cached_property
    def naming(self) -> Naming:
        return Naming(tuple(row.mode for row in self.rows), names_markets=not self.market)

    @cached_property
    def markets_differ(self) -> bool:
        """In their modes, their gains or their distances."""
        every = self.results.assessments
        return len({tuple((r.budget, r.source.distance_cm) for r in a.rows) for a in every}) > 1

    def of(self, market: Market) -> "Overview":
        return Overview(self.results, market) if self.markets_differ else self

    def absent_radios(self, market: Market) -> tuple[str, ...]:
        return absent_radios(self.device, market)

    @property
    def cites_kdb(self) -> bool:
        return any(market.cites_kdb for market in self.markets)

    @property
    def has_distance(self) -> bool:
        return self.device.has_distance

    @property
    def has_several_modes(self) -> bool:
        return len(self.rows) > 1

    @cached_property
    def has_several_parts(self) -> bool:
        return len({assessment.rule for assessment in self.results.assessments}) > 1

    @cached_property
    def markets(self) -> list[Market]:
        return unique(assessment.rule.filed_in for assessment in self.results.assessments)

    @property
    def identifiers(self) -> list[str]:
        """The keys under `device` that its filings go by, or the model where one is not given."""
        return unique(map(self.identifier, self.markets))

    @property
    def has_several_identifiers(self) -> bool:
        return len(self.identifiers) > 1

    def header(self, report: str, identifiers: Mapping[str, str]) -> str:
        """With every market's identifier."""
        return " · ".join(filter(None, [report, *map(identifiers.__getitem__, self.identifiers)]))

    def identifier(self, market: Market) -> str:
        return market.identifier if getattr(self.device.identity, market.identifier) else "model"

    @property
    def category(self) -> str | None:
        """`portable`, `mixed`, or `mobile` where a market has that term."""
        if not self.has_distance:
            return None
        if self.has_portable_modes:
            return "mixed" if self.has_distant_modes else "portable"
        return "mobile" if any(market.has_mobile_class for market in self.markets) else None

    @property
    def company_number(self) -> str | None:
        """An ISED certification number is the company's number, a hyphen and the product's."""
        match = _COMPANY_NUMBER.fullmatch(self.device.identity.ic_id or "")
        return match[1] if match else None

    @property
    def is_long(self) -> bool:
        """Enough for a list of contents."""
        return self.has_several_parts or len(self.rows) * len(self.tiers) > _MOST_SHORT_ROWS

    @property
    def length_unit(self) -> str:
        """That of the separation distance, which other distances in its sentence take too."""
        return numbers.unit_of(self.farthest_cm)

    @cached_property
    def distances_cm(self) -> list[float]:
        """Of distances that were solved for each market, the largest holds for the product."""
        rows = (row for a in self._assessments for row in a.rows if not row.study)
        every = sorted({row.source.distance_cm for row in rows}) or [0.0]
        return every[-1:] if self.is_solved else every

    @property
    def has_a_distance_for_each_market(self) -> bool:
        firsts = (own.rows[0] for own in self.results.assessments)
        distances_cm = {row.source.distance_cm for row in firsts if not row.study}
        return self.is_solved and len(distances_cm) > 1

    @property
    def nearest_cm(self) -> float:
        return self.distances_cm[0]

    @property
    def farthest_cm(self) -> float:
        return self.distances_cm[-1]

    @property
    def has_one_distance(self) -> bool:
        return len(self.distances_cm) == 1

    @property
    def is_solved(self) -> bool:
        """Was the distance found, and not declared?"""
        return self.device.evaluation.distance_cm is None

    @property
    def has_portable_modes(self) -> bool:
        return self.nearest_cm < MOBILE_DISTANCE_CM

    @property
    def has_distant_modes(self) -> bool:
        return self.farthest_cm >= MOBILE_DISTANCE_CM

    @property
    def is_on_limb(self) -> bool:
        return self.device.evaluation.body == "extremity" and self.has_portable_modes

    @property
    def tiers(self) -> tuple[Tier, ...]:
        return self.device.evaluation.exposure

    @property
    def is_occupational_only(self) -> bool:
        return Tier.GENERAL not in self.tiers

    @property
    def reflection(self) -> float | None:
        """The factor on power density, where it is not 1."""
        factor = self.device.evaluation.reflection
        return None if factor == 1 else factor

    @cached_property
    def has_declared_frequency(self) -> bool:
        return any(mode.frequency_mhz for mode in self.naming.modes)

    @cached_property
    def strictest(self) -> Assessment | None:
        """The limit that the device comes nearest to, or exceeds the most."""
        judged = (a for a in self.results.assessments if a.verdict != Verdict.EVALUATION_REQUIRED)
        limits = [a for a in judged if a.rule.is_limit and not a.rule.is_for_dishes]
        if self.has_a_distance_for_each_market:
            limits = [a for a in limits if a.rows[0].source.distance_cm == self.results.farthest_cm]
        return max(limits, key=lambda a: (a.verdict.rank, a.whole_band_ratio or 0), default=None)

    @property
    def accent(self) -> str:
        return (self.device.lab or Lab).accent_colour

    @property
    def paper(self) -> str:
        lab = self.device.lab
        return self.device.report.paper or (lab and lab.paper) or "letter"

    @property
    def page_numbers(self) -> range:
        """More than can be needed, where they do not start at 1."""
        first, count = self.device.report.first_page, len(self.device.evaluation.rules)
        return range(first, first + len(self.rows) * count + _SPARE_PAGES if first > 1 else 0)

    def bottom_margin_mm(self, footer: str) -> int:
        return _MARGIN_MM + _FOOTER_LINE_MM * -(-len(footer) // _FOOTER_LETTERS)

    def signature_rows(self, *usual_roles: str) -> list[list[Signatory]]:
        """Two across, or three where there are three."""
        lab, signing = self.device.lab, list[Signatory]()
        if lab or self.device.report.cover:
            signing += (lab and lab.signatories) or [Signatory(role=role) for role in usual_roles]
        across = 3 if len(signing) == 3 else 2
        return [signing[start : start + across] for start in range(0, len(signing), across)]

"""Which radios transmit together. It is the same under every rule of a market."""

from functools import cached_property

from mpe_report.device.model import Groups, Mode
from mpe_report.engine.assessment import Row
from mpe_report.report.view.common import View, unique
from mpe_report.report.view.overview import Overview


class Simultaneous(View):
    overview: Overview

    @property
    def groups(self) -> Groups:
        return self.overview.groups

    @property
    def group_count(self) -> int:
        return len(self.groups)

    @cached_property
    def radios(self) -> tuple[str, ...]:
        return tuple(unique(row.mode.radio for row in self.overview.rows))

    @property
    def radio_count(self) -> int:
        return len(self.radios)

    @property
    def is_assumed(self) -> bool:
        return self.overview.device.groups_assumed

    @cached_property
    def is_same_in_every_market(self) -> bool:
        every = self.overview.results.assessments
        printed = (tuple(tuple(map(str, group)) for group in a.partners) for a in every)
        return len(set(zip(printed, (frozenset(a.by_radio) for a in every), strict=True))) == 1

    @property
    def topic(self) -> str:
        """For saying it once, or once for each market."""
        market = self.overview.market
        if market and not self.is_same_in_every_market:
            return f"simultaneous {market.key}"
        return "simultaneous"

    @cached_property
    def lone_radios(self) -> list[str]:
        grouped = {partner.radio for group in self.groups for partner in group}
        return [radio for radio in self.radios if radio not in grouped]

    @cached_property
    def lone_modes(self) -> list[Row]:
        """Of the radios that are in a group with other modes."""
        partners = {partner for group in self.groups for partner in group}

        def is_lone(mode: Mode) -> bool:
            return mode.radio not in self.lone_radios and not any(p.takes(mode) for p in partners)

        return [row for row in self.overview.rows if is_lone(row.mode)]

    @property
    def has_a_radio_twice(self) -> bool:
        return any(len({partner.radio for partner in own}) < len(own) for own in self.groups)

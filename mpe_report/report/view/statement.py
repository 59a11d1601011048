"""The statement for the user manual."""

from functools import cached_property
from typing import NamedTuple

from mpe_report.engine.assessment import Row
from mpe_report.engine.module_gain import Allowance, allowed_gains
from mpe_report.report.antennas import Condition, conditions
from mpe_report.report.view.common import View
from mpe_report.report.view.overview import Overview
from mpe_report.rules.base import AVERAGING_MIN, AVERAGING_TOP_MHZ

_MOST_UNBROKEN_LINES = 12


class Duty(NamedTuple):
    share: float
    rows: list[Row]  # empty where it holds for every mode
    minutes: int | None  # of the averaging period, where one figure holds


class Statement(View):
    overview: Overview

    @property
    def distance_cm(self) -> float | None:
        """None while compliance is not shown."""
        return self.overview.results.stated_distance_cm

    @property
    def duties(self) -> list[Duty]:
        by_share: dict[float, list[Row]] = {}
        for row in (row for row in self.overview.rows if row.budget.duty_cycle < 1):
            by_share.setdefault(row.budget.duty_cycle, []).append(row)
        duties = []
        for share, rows in sorted(by_share.items()):
            has_period = all(row.source.span.high_mhz <= AVERAGING_TOP_MHZ for row in rows)
            named = rows if len(rows) < len(self.overview.rows) else []
            duties.append(Duty(share, named, AVERAGING_MIN if has_period else None))
        return duties

    @cached_property
    def allowed_gains(self) -> list[Allowance]:
        """Of the radios under `max_gain_table`."""
        return allowed_gains(self.overview.device, self.overview.results.assessments)

    @cached_property
    def _tabled(self) -> set[str]:
        return {allowance.radio for allowance in self.allowed_gains}

    @property
    def gain_may_rise_on_one_radio(self) -> bool:
        return any(len(self._tabled.intersection(g)) > 1 for g in self.overview.device.groups)

    @property
    def bands_may_share_an_antenna(self) -> bool:
        return len(self.allowed_gains) > len(self._tabled)

    @property
    def has_other_radios(self) -> bool:
        return len(self._tabled) < len(self.overview.device.radios)

    @cached_property
    def antennas(self) -> list[Condition]:
        """As evaluated, of the other radios."""
        every = conditions(self.overview.results.assessments[0].by_radio)
        return [condition for condition in every if condition.radio not in self._tabled]

    @property
    def has_one_antenna(self) -> bool:
        return len(self.overview.device.radios) == 1 and not self.antennas[0].scope

    @property
    def has_cable_loss(self) -> bool:
        return any(chain.cable_loss_db for row in self.overview.rows for chain in row.budget.chains)

    @property
    def is_long(self) -> bool:
        return len(self.allowed_gains) + len(self.antennas) > _MOST_UNBROKEN_LINES

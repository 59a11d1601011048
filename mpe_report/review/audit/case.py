"""One mode, as the author of a report may have calculated it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from mpe_report.rules.base import CannotJudge, Conditions, Finding, Rule, Source
from mpe_report.rules.spectrum import Span


@dataclass(frozen=True)
class Case:
    rule: Rule | None
    conditions: Conditions
    source: Source
    gain_dbi: float | None
    is_conducted: bool = True  # or else its power was given as a radiated one
    tolerance_db: float = 0.0
    duty_cycle: float = 1.0
    cable_loss_db: float = 0.0
    other_gains_dbi: tuple[float, ...] = ()  # that a cap, or the other radios, allow
    directional_gain_dbi: float | None = None
    printed_limit_mw_cm2: float | None = None  # where the rule's own cannot be found
    last_factor: float = 1.0  # a slip after the EIRP, which leaves the printed EIRP right
    # The same with other stand-ins for what is not printed. Only what both give is known.
    twin: "Case | None" = None

    @cached_property
    def radiating(self) -> Source:
        eirp_mw = self.source.eirp_mw
        return self.source._replace(eirp_mw=eirp_mw and eirp_mw * self.last_factor)

    @cached_property
    def finding(self) -> Finding | None:
        try:
            return self.rule.judge(self.radiating, self.conditions) if self.rule else None
        except CannotJudge:
            return None

    def with_source(self, **changes: Any) -> Self:
        twin = self.twin and self.twin.with_source(**changes)
        return replace(self, source=self.source._replace(**changes), twin=twin)

    def at_mhz(self, frequency_mhz: float) -> Self:
        return self.with_source(span=Span(frequency_mhz, frequency_mhz))

    def scaled(self, radiated: float, conducted: float = 1) -> Self:
        eirp_mw, power_mw = self.source.eirp_mw, self.source.power_mw
        return self.with_source(
            eirp_mw=eirp_mw and eirp_mw * radiated, power_mw=power_mw and power_mw * conducted
        )

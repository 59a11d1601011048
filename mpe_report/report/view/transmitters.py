"""The antennas, and each mode's power from what was declared to what is radiated."""

from collections.abc import Mapping
from functools import cached_property

from mpe_report.device.mode_keys import AntennaKeys
from mpe_report.device.model import Mode, PowerKind
from mpe_report.engine.assessment import Row
from mpe_report.engine.budget import Budget
from mpe_report.report.view.arrays import Array, arrays
from mpe_report.report.view.common import View, cautioned
from mpe_report.report.view.overview import Overview


class Power(View):
    row: Row

    @property
    def mode(self) -> Mode:
        return self.row.mode

    @property
    def budget(self) -> Budget:
        return self.row.budget

    @property
    def antennas(self) -> str | None:
        return " + ".join(chain.antenna for chain in self.budget.chains if chain.antenna) or None

    @property
    def nominal_mw(self) -> float:
        return sum(self.mode.nominal_mw)

    @property
    def measured_mw(self) -> float | None:
        return sum(self.mode.measured_mw) or None

    @property
    def erp_mw(self) -> float | None:
        """The maximum, where ERP was declared."""
        return self.budget.maximum_mw if self.mode.kind == PowerKind.ERP else None

    @property
    def eirp_mw(self) -> float | None:
        """The maximum, where a radiated power was declared."""
        return None if self.mode.kind == PowerKind.CONDUCTED else self.budget.peak_eirp_mw


class Transmitters(View):
    overview: Overview

    @property
    def antennas(self) -> Mapping[str, AntennaKeys]:
        return self.overview.device.antennas

    @property
    def has_several_antennas(self) -> bool:
        return len(self.antennas) > 1

    @property
    def has_gains_by_frequency(self) -> bool:
        return any(gain.span for antenna in self.antennas.values() for gain in antenna.gain)

    @property
    def has_spot_gains(self) -> bool:
        return self.overview.device.has_spot_gains

    @cached_property
    def powers(self) -> list[Power]:
        return list(map(Power, self.overview.rows))

    @cached_property
    def cautions(self) -> dict[str, list[Row]]:
        return cautioned(*self.overview.results.assessments)

    @cached_property
    def arrays(self) -> list[Array]:
        return arrays(self.overview.rows)

    @property
    def strongest_field(self) -> Mode | None:
        """Of the modes that were declared by field strength."""
        measured = (power for power in self.powers if power.mode.field_strength)
        strongest = max(measured, key=lambda power: power.eirp_mw or 0, default=None)
        return strongest.mode if strongest else None

    @property
    def has_tolerance(self) -> bool:
        return any(power.budget.tolerance_db for power in self.powers)

    @property
    def has_density(self) -> bool:
        return any(power.mode.bandwidth_mhz for power in self.powers)

    @cached_property
    def has_duty_cycle(self) -> bool:
        return any(power.budget.duty_cycle < 1 for power in self.powers)

    @property
    def has_eirp(self) -> bool:
        return any(power.budget.eirp_mw for power in self.powers)

    @property
    def has_erp(self) -> bool:
        return any(power.erp_mw for power in self.powers)

    @property
    def has_conducted(self) -> bool:
        return any(power.eirp_mw is None for power in self.powers)

    @property
    def has_radiated(self) -> bool:
        return any(power.eirp_mw for power in self.powers)

    @property
    def has_cable_loss(self) -> bool:
        return any(power.budget.cable_loss_db for power in self.powers)

    @property
    def has_loss_after_power(self) -> bool:
        """Between a declared conducted power and its antenna."""
        return any(p.budget.cable_loss_db and p.eirp_mw is None for p in self.powers)

    @property
    def has_choice_of_antennas(self) -> bool:
        return any(len(power.mode.alternatives) > 1 for power in self.powers)

    @property
    def has_power_worked_back(self) -> bool:
        return any(power.eirp_mw and power.budget.power_mw for power in self.powers)

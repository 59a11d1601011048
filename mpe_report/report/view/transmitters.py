"""The antennas, and each mode's power from what was declared to what is radiated."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from mpe_report.device.bands import Band
from mpe_report.device.mode_keys import AntennaKeys
from mpe_report.device.model import Mode, PowerKind, antenna_names
from mpe_report.engine.assessment import Row
from mpe_report.engine.budget import Budget
from mpe_report.report import numbers
from mpe_report.report.grid import Grid
from mpe_report.report.view.arrays import Array, arrays
from mpe_report.report.view.common import RowView, View, cautioned, unique
from mpe_report.report.view.overview import Overview
from mpe_report.report.view.part import Part
from mpe_report.rules.directional_gain import Mimo

_MOST_LISTED_CHAINS = 2


class Power(RowView):
    @property
    def antennas(self) -> str | None:
        return antenna_names(self.budget.chains)

    @property
    def nominal(self) -> str | None:
        """In dBm, chain by chain."""
        return _by_chain(self.mode.nominal_mw)

    @property
    def measured(self) -> str | None:
        return _by_chain(self.mode.measured_mw)

    @property
    def tolerance_db(self) -> float | None:
        return self.budget.tolerance_db or None

    @property
    def tolerance(self) -> str | None:
        """In dB; that of E and that of H, where they differ."""
        readings = filter(None, (self.mode.e_field, self.mode.h_field))
        every = [own.tolerance_db or 0 for own in readings] or [self.budget.tolerance_db]
        return " / ".join(unique(f"+{numbers.db(db)}" for db in every)) if any(every) else None

    @property
    def has_chain_powers(self) -> bool:
        return len(self.mode.nominal_mw) > 1

    def maximum_mw(self, averaging: str) -> float | None:
        """The tune-up maximum, where it is a conducted power that is averaged in this way."""
        is_such = self.is_conducted and self.mode.averaging == averaging
        return sum(self.mode.maximum_mw) if is_such else None

    @property
    def measured_used_mw(self) -> float | None:
        """A conducted power that is above the tune-up maximum, and stands for it."""
        return self.budget.power_mw if self.is_conducted and self.budget.uses_measured else None

    @property
    def erp_mw(self) -> float | None:
        """The maximum, where ERP was declared."""
        return self.budget.maximum_mw if self.mode.kind == PowerKind.ERP else None

    @property
    def eirp_mw(self) -> float | None:
        """The maximum, where a radiated power was declared."""
        return None if self.is_conducted else self.budget.peak_eirp_mw

    @property
    def gain_after_dbi(self) -> float | None:
        """That which a conducted power is multiplied by. A radiated one has it already."""
        return self.budget.gain_dbi if self.is_conducted else None

    @property
    def loss_after_db(self) -> float | None:
        return self.budget.cable_loss_db if self.is_conducted else None

    @property
    def is_worked_back(self) -> bool:
        return not self.is_conducted and self.budget.power_mw is not None

    @property
    def is_derived(self) -> bool:
        """Is there more to say than the maximum that its results row has?"""
        mode = self.mode
        given = mode.measured_mw, mode.field_strength, mode.bandwidth_mhz, self.tolerance_db
        if mode.is_measured:
            return bool(self.tolerance_db) or mode.duty_cycle < 1
        return any(given) or self.has_chain_powers or self.is_worked_back

    @property
    def kind(self) -> str:
        if self.mode.is_measured:
            return "fields"
        if self.mode.bandwidth_mhz:
            return "density"
        return self.mode.averaging if self.is_conducted and self.mode.averaging else self.mode.kind


def _by_chain(powers_mw: Sequence[float]) -> str | None:
    shown = list(map(numbers.dbm, powers_mw))
    if len(shown) > _MOST_LISTED_CHAINS:
        shown = [f"{count} × {dbm}" for dbm, count in Counter(shown).items()]
    return " + ".join(shown) or None


class Antenna(NamedTuple):
    name: str
    keys: AntennaKeys
    radios: list[str]


class Evidence(NamedTuple):
    """A report that measured results come from."""

    source: str
    rows: list[Row]
    has_sar: bool
    has_fields: bool


class Transmitters(View):
    overview: Overview
    parts: list[Part]
    # A house style's results table may leave the powers to the table before it.
    stand_alone: bool = False

    @cached_property
    def antennas(self) -> list[Antenna]:
        device = self.overview.device
        chains = ((m.radio, c) for m in device.modes for own in m.alternatives for c in own)
        users = unique((chain.antenna, radio) for radio, chain in chains)
        return [
            Antenna(name, keys, [radio for own, radio in users if own == name])
            for name, keys in device.antennas.items()
        ]

    @cached_property
    def has_several_antennas(self) -> bool:
        return len(self.antennas) > 1

    @cached_property
    def _printed(self) -> list[Power]:
        """The modes that some results table shows."""
        shown = {
            row.budget for part in self.parts for view in part.tiers for row in view.printed.rows
        }
        return [power for power in self.powers if power.budget in shown]

    def tables(self, grid: Grid) -> dict[str, Grid]:
        """Of the modes whose power is derived, one for each kind of power."""
        if self.stand_alone:
            return {"power": grid.fitted()}
        kinds: dict[str, list[Budget]] = {}
        for power in (power for power in self._printed if power.is_derived):
            kinds.setdefault(power.kind, []).append(power.budget)
        return {kind: grid.for_table("tune-up").only(own).fitted() for kind, own in kinds.items()}

    @property
    def lists_every_mode(self) -> bool:
        return all(power.is_derived for power in self._printed)

    def averaged(self, averaging: str) -> list[Power]:
        return [power for power in self._printed if power.mode.averaging == averaging]

    @property
    def has_circular_gain(self) -> bool:
        return any(power.mode.has_circular_gain for power in self.powers)

    @property
    def has_chain_powers(self) -> bool:
        return any(power.has_chain_powers for power in self._printed)

    @property
    def has_bare_power(self) -> bool:
        """One that was declared without a tolerance."""
        return not all(power.tolerance_db for power in self._declared)

    @property
    def has_gains_by_frequency(self) -> bool:
        return any(gain.span for antenna in self.antennas for gain in antenna.keys.gain)

    @property
    def has_spot_gains(self) -> bool:
        return self.overview.device.has_spot_gains

    @cached_property
    def powers(self) -> list[Power]:
        return list(map(Power, self.overview.rows))

    @cached_property
    def _declared(self) -> list[Power]:
        return [power for power in self.powers if not power.mode.is_measured]

    @property
    def wider_band(self) -> Band | None:
        """That which some markets have, of a mode that is listed once for all."""
        wider = (power.mode.wider for power in self._printed if power.is_derived)
        return next((own.band for own in wider if own), None)

    @property
    def has_powers(self) -> bool:
        return bool(self._declared)

    @property
    def has_measured_fields(self) -> bool:
        return len(self._declared) < len(self.powers)

    @property
    def evidence(self) -> list[Evidence]:
        rows: dict[str, list[Row]] = {}
        for row in (row for row in self.overview.rows if row.mode.source):
            rows.setdefault(row.mode.source or "", []).append(row)
        return [
            Evidence(
                source, own, any(r.mode.sar_w_kg for r in own), any(r.mode.is_measured for r in own)
            )
            for source, own in rows.items()
        ]

    @cached_property
    def cautions(self) -> dict[str, list[Row]]:
        return cautioned(*self.overview.results.assessments)

    @cached_property
    def arrays(self) -> list[Array]:
        return arrays((power.row for power in self._printed), by_powers=False)

    @property
    def array_cases(self) -> list[str]:
        return unique(array.case for array in self.arrays)

    @property
    def has_antenna_cables(self) -> bool:
        return any(antenna.keys.cable_loss for antenna in self.antennas)

    @property
    def has_gain_spread(self) -> bool:
        """Could a power have been worked back with a higher gain?"""
        modes = (power.mode for power in self.powers if power.is_worked_back)
        feeds = ([chain for own in mode.alternatives for chain in own] for mode in modes)
        return any(own[1:] or own[0].gain_dbi != own[0].lowest_gain_dbi for own in feeds)

    @property
    def has_cdd(self) -> bool:
        return any(array.mode.mimo == Mimo.CDD for array in self.arrays)

    @property
    def has_own_sums(self) -> bool:
        return any(array.own_sum_governs for array in self.arrays)

    @property
    def strongest_field(self) -> Mode | None:
        """Of the modes that were declared by field strength."""
        measured = (power for power in self._printed if power.mode.field_strength)
        strongest = max(measured, key=lambda power: power.eirp_mw or 0, default=None)
        return strongest.mode if strongest else None

    @property
    def has_tolerance(self) -> bool:
        return any(power.budget.tolerance_db for power in self._declared)

    @property
    def has_declared_sar(self) -> bool:
        return any(power.mode.sar_w_kg for power in self.powers)

    @property
    def has_density(self) -> bool:
        return any(power.mode.bandwidth_mhz for power in self.powers)

    @cached_property
    def has_duty_cycle(self) -> bool:
        return any(power.budget.duty_cycle < 1 for power in self._declared)

    @property
    def has_eirp(self) -> bool:
        return any(power.budget.eirp_mw for power in self.powers)

    @property
    def has_erp(self) -> bool:
        return any(power.erp_mw for power in self.powers)

    @property
    def has_conducted(self) -> bool:
        return any(power.is_conducted for power in self.powers)

    @property
    def has_radiated(self) -> bool:
        return any(power.eirp_mw for power in self.powers)

    @property
    def has_cable_loss(self) -> bool:
        return any(power.budget.cable_loss_db for power in self.powers)

    @property
    def has_loss_after_power(self) -> bool:
        """Between a declared conducted power and its antenna."""
        return any(p.budget.cable_loss_db and p.is_conducted for p in self.powers)

    @property
    def has_choice_of_antennas(self) -> bool:
        return any(len(power.mode.alternatives) > 1 for power in self.powers)

    @property
    def has_power_worked_back(self) -> bool:
        return any(power.is_worked_back for power in self.powers)

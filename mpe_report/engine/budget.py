"""From a mode's declared power to the power at the transmitter and in the air."""

from dataclasses import dataclass

from mpe_report.device.model import Chain, Mode, PowerKind
from mpe_report.rules.directional_gain import chain_sum_mw, directional_gain_dbi
from mpe_report.rules.physics import DIPOLE_GAIN_DBI, decibels, erp_mw, linear
from mpe_report.rules.rounding import within


@dataclass(frozen=True, slots=True, eq=False)
class Budget:
    maximum_mw: float  # of the declared kind: the tune-up maximum, or a higher measured power
    uses_measured: bool
    tolerance_db: float
    duty_cycle: float
    power_mw: float | None  # conducted, before duty cycle
    peak_eirp_mw: float | None
    gain_dbi: float | None = None
    cable_loss_db: float = 0.0
    chains: tuple[Chain, ...] = ()  # the alternative that counts
    chain_powers_mw: tuple[float, ...] = ()
    # The formula's gain for several chains; `gain_dbi` is higher where their own sum governs.
    directional_gain_dbi: float | None = None

    @property
    def average_power_mw(self) -> float | None:
        return None if self.power_mw is None else self.power_mw * self.duty_cycle

    @property
    def eirp_mw(self) -> float | None:
        return None if self.peak_eirp_mw is None else self.peak_eirp_mw * self.duty_cycle

    @property
    def erp_mw(self) -> float | None:
        return None if self.eirp_mw is None else erp_mw(self.eirp_mw)

    @property
    def net_gains_dbi(self) -> list[float]:
        return [chain.gain_dbi - chain.cable_loss_db for chain in self.chains]


def budget_of(mode: Mode) -> Budget:
    if mode.is_measured:
        tolerance_db = max(own.tolerance_db or 0 for own in (mode.e_field, mode.h_field) if own)
        return Budget(0.0, False, tolerance_db, mode.duty_cycle, None, None)
    powers_mw = _judged_powers_mw(mode)
    total_mw = sum(powers_mw)
    declared = (
        total_mw,
        not within(total_mw, sum(mode.maximum_mw)),
        decibels(sum(mode.maximum_mw) / sum(mode.nominal_mw)),
        mode.duty_cycle,
    )
    if mode.kind != PowerKind.CONDUCTED:
        eirp_mw = total_mw * (linear(DIPOLE_GAIN_DBI) if mode.kind == PowerKind.ERP else 1)
        if not mode.alternatives:
            return Budget(*declared, None, eirp_mw)
        # The lowest gain that may apply gives the highest conducted power.
        chain = min(mode.every_chain, key=lambda chain: chain.lowest_gain_dbi - chain.cable_loss_db)
        loss_db = chain.cable_loss_db + mode.cable_loss_db
        power_mw = eirp_mw / linear(chain.lowest_gain_dbi - loss_db)
        return Budget(*declared, power_mw, eirp_mw, chain.lowest_gain_dbi, loss_db, (chain,))
    if not mode.alternatives:
        return Budget(*declared, total_mw, None, chain_powers_mw=powers_mw)

    budgets = []
    for chains in mode.alternatives:
        directional_dbi = None
        gain_dbi, loss_db = chains[0].gain_dbi, chains[0].cable_loss_db + mode.cable_loss_db
        if len(chains) > 1:
            net_dbi = [chain.gain_dbi - chain.cable_loss_db for chain in chains]
            gain_dbi = directional_dbi = directional_gain_dbi(net_dbi, mode.mimo, mode.streams)
            loss_db = mode.cable_loss_db
            if len(powers_mw) > 1:
                own_mw = chain_sum_mw(powers_mw, net_dbi, mode.mimo, mode.streams)
                if not within(own_mw, total_mw * linear(gain_dbi)):
                    gain_dbi = decibels(own_mw / total_mw)
        eirp_mw = total_mw * linear(gain_dbi - loss_db)
        budgets.append(
            Budget(
                *declared, total_mw, eirp_mw, gain_dbi, loss_db, chains, powers_mw, directional_dbi
            )
        )
    return max(budgets, key=lambda budget: budget.peak_eirp_mw or 0)


def _judged_powers_mw(mode: Mode) -> tuple[float, ...]:
    """The tune-up maximum, or the measured power where that is higher."""
    if len(mode.measured_mw) == len(mode.maximum_mw):
        return tuple(map(max, mode.maximum_mw, mode.measured_mw))
    excess = max(1, sum(mode.measured_mw) / sum(mode.maximum_mw))
    return tuple(power_mw * excess for power_mw in mode.maximum_mw)

"""Antennas that transmit together, gathered so that each gain is derived once."""

from collections import Counter
from collections.abc import Iterable

from mpe_report.device.model import Mode
from mpe_report.engine.assessment import Row
from mpe_report.engine.budget import Budget
from mpe_report.report.view.common import View
from mpe_report.rules.directional_gain import CDD_FREE_ANTENNAS, Mimo, chain_sum_mw


class Array(View):
    rows: list[Row]

    @property
    def mode(self) -> Mode:
        return self.rows[0].mode

    @property
    def budget(self) -> Budget:
        return self.rows[0].budget

    @property
    def count(self) -> int:
        return len(self.budget.chains)

    @property
    def case(self) -> str:
        """Which of KDB 662911's formulas holds."""
        if self.mode.mimo == Mimo.CDD:
            return "cdd" if self.count <= CDD_FREE_ANTENNAS else "cdd-many"
        has_streams = self.mode.mimo == Mimo.CORRELATED and self.mode.streams > 1
        return "streams" if has_streams else self.mode.mimo.value

    @property
    def highest_dbi(self) -> float:
        return max(self.budget.net_gains_dbi)

    @property
    def gain_counts(self) -> list[tuple[float, int]]:
        """Each gain, net of its own cable, with the number of antennas that have it."""
        return list(Counter(self.budget.net_gains_dbi).items())

    @property
    def own_sum_mw(self) -> float | None:
        """The EIRP of the chains' own powers, where each has one."""
        mode, budget = self.mode, self.budget
        if len(budget.chain_powers_mw) < 2:
            return None
        return chain_sum_mw(budget.chain_powers_mw, budget.net_gains_dbi, mode.mimo, mode.streams)

    @property
    def own_sum_governs(self) -> bool:
        return self.budget.gain_dbi != self.budget.directional_gain_dbi


def arrays(rows: Iterable[Row]) -> list[Array]:
    alike: dict[object, list[Row]] = {}
    for row in (row for row in rows if row.budget.directional_gain_dbi is not None):
        mode, budget = row.mode, row.budget
        powers_mw = budget.chain_powers_mw if len(budget.chain_powers_mw) > 1 else None
        key = (mode.radio, *budget.net_gains_dbi, mode.mimo, mode.streams, powers_mw)
        alike.setdefault(key, []).append(row)
    return list(map(Array, alike.values()))

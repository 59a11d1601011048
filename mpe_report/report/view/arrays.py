"""Antennas that transmit together, gathered so that each gain is derived once."""

from collections import Counter
from collections.abc import Iterable

from mpe_report.device.model import Mode
from mpe_report.engine.assessment import Row
from mpe_report.engine.budget import Budget
from mpe_report.report import numbers
from mpe_report.report.view.common import View
from mpe_report.rules.directional_gain import CDD_FREE_ANTENNAS, Mimo, chain_sum_mw

_MOST_LISTED = 4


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
    def gains(self) -> str:
        """In dBi, each net of its own cable."""
        if self.count <= _MOST_LISTED:
            return ", ".join(map(numbers.db, self.budget.net_gains_dbi))
        return ", ".join(f"{count} × {numbers.db(dbi)}" for dbi, count in self.gain_counts)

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


def arrays(rows: Iterable[Row], by_powers: bool = True) -> list[Array]:
    """Without `by_powers`, chains' own powers part modes only where they raise the gain."""
    alike: dict[object, list[Row]] = {}
    for row in (row for row in rows if row.budget.directional_gain_dbi is not None):
        mode, budget = row.mode, row.budget
        powers_mw = (
            budget.chain_powers_mw if by_powers and len(budget.chain_powers_mw) > 1 else None
        )
        key = (
            mode.radio,
            *budget.net_gains_dbi,
            mode.mimo,
            mode.streams,
            budget.gain_dbi,
            powers_mw,
        )
        alike.setdefault(key, []).append(row)
    return list(map(Array, alike.values()))

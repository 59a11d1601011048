"""Modes gathered by what their antennas share, so that the appendix says each thing once."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from mpe_report.device.model import PowerKind
from mpe_report.engine.results import Row
from mpe_report.rules.directional_gain import chain_sum_mw


class Array(NamedTuple):
    rows: list[Row]
    gain_counts: list[tuple[float, int]]  # net of each chain's own cable
    own_sum_mw: float | None  # where each chain has a power of its own


class Condition(NamedTuple):
    """The antennas that a manual may allow, for a radio or for some of its modes."""

    radio: str
    scope: list[str]  # bands or modes; empty for the whole radio
    gain_dbi: float  # of the highest chain
    cable_loss_db: float  # of the lowest


def arrays(rows: Iterable[Row]) -> list[Array]:
    alike: dict[object, list[Row]] = {}
    for row in (row for row in rows if row.budget.directional_gain_dbi is not None):
        mode, budget = row.mode, row.budget
        powers_mw = budget.chain_powers_mw if len(budget.chain_powers_mw) > 1 else None
        key = (mode.radio, *budget.net_gains_dbi, mode.mimo, mode.streams, powers_mw)
        alike.setdefault(key, []).append(row)
    return [_array(same) for same in alike.values()]


def _array(rows: list[Row]) -> Array:
    mode, budget, own_mw = rows[0].mode, rows[0].budget, None
    if len(budget.chain_powers_mw) > 1:
        own_mw = chain_sum_mw(budget.chain_powers_mw, budget.net_gains_dbi, mode.mimo, mode.streams)
    return Array(rows, list(Counter(budget.net_gains_dbi).items()), own_mw)


def conditions(by_radio: dict[str, list[Row]]) -> list[Condition]:
    """A gain is allowed only where it was evaluated: in its band or, failing that, its mode."""
    found = []
    for radio, rows in by_radio.items():
        alike: dict[tuple[float, float], list[Row]] = {}
        for row in (row for row in rows if row.mode.kind == PowerKind.CONDUCTED):
            if chains := row.budget.chains:
                loss_db = row.mode.cable_loss_db + min(chain.cable_loss_db for chain in chains)
                alike.setdefault((max(c.gain_dbi for c in chains), loss_db), []).append(row)
        bands = Counter(band for same in alike.values() for band in {r.mode.band for r in same})
        for feed, same in alike.items():
            modes = [row.mode for row in same] if len(same) < len(rows) else []
            names = (m.band.label if bands[m.band] == 1 else m.name_in_band for m in modes)
            found.append(Condition(radio, list(dict.fromkeys(names)), *feed))
    return found

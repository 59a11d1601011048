"""Modes gathered by what their antennas share, so that the appendix says each thing once."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from mpe_report.device.model import Mode, PowerKind
from mpe_report.engine.assessment import Row
from mpe_report.rules.directional_gain import chain_sum_mw


class Array(NamedTuple):
    rows: list[Row]
    gain_counts: list[tuple[float, int]]  # net of each chain's own cable
    own_sum_mw: float | None  # where each chain has a power of its own


class Feed(NamedTuple):
    gain_dbi: float  # of the highest chain
    cable_loss_db: float  # of the lowest


class Condition(NamedTuple):
    """The antennas that a manual may allow, for a radio or for some of its modes."""

    radio: str
    scope: list[str]  # bands or modes; empty for the whole radio
    feeds: tuple[Feed, ...]  # any one of them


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


def _feeds(mode: Mode) -> tuple[Feed, ...]:
    """Its choices of antenna, but for those that another one covers."""
    feeds = {
        Feed(
            max(c.gain_dbi for c in chains),
            mode.cable_loss_db + min(c.cable_loss_db for c in chains),
        )
        for chains in mode.alternatives
    }
    kept: list[Feed] = []
    for feed in sorted(feeds, key=lambda feed: (feed.cable_loss_db, -feed.gain_dbi)):
        if not kept or feed.gain_dbi > kept[-1].gain_dbi:
            kept.append(feed)
    return tuple(kept)


def conditions(by_radio: dict[str, list[Row]]) -> list[Condition]:
    """A gain is allowed only where it was evaluated: in its band or, failing that, its mode."""
    found = []
    for radio, rows in by_radio.items():
        alike: dict[tuple[Feed, ...], list[Mode]] = {}
        for mode in (row.mode for row in rows):
            feeds = _feeds(mode) if mode.kind == PowerKind.CONDUCTED else ()
            alike.setdefault(feeds, []).append(mode)
        for feeds, modes in alike.items():
            others = {m.band.span for key, rest in alike.items() if key != feeds for m in rest}
            names = (
                m.name_in_band if any(map(m.band.span.overlaps, others)) else m.band.label
                for m in modes
            )
            if feeds:
                found.append(Condition(radio, list(dict.fromkeys(names)) if others else [], feeds))
    return found

"""The antennas of release 1.0's statement for the manual, in the shape that it prints."""

from typing import NamedTuple

from mpe_report.device.model import Mode, PowerKind
from mpe_report.engine.assessment import Row


class Feed(NamedTuple):
    gain_dbi: float  # of the highest chain
    cable_loss_db: float  # of the lowest


class Condition(NamedTuple):
    """The antennas that a manual may allow, for a radio or for some of its modes."""

    radio: str
    scope: list[str]  # bands or modes; empty for the whole radio
    feeds: tuple[Feed, ...]  # any one of them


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

"""The antennas that a manual may allow, each where it was evaluated and at its own distance."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from mpe_report.device.model import Device, Mode, PowerKind
from mpe_report.engine.results import Results, judge
from mpe_report.report.view.common import unique
from mpe_report.report.view.naming import Naming


class _Feed(NamedTuple):
    name: str | None
    gain_dbi: float
    cable_loss_db: float
    number: int = 0  # among a mode's unnamed antennas, where they differ

    def covers(self, other: "_Feed") -> bool:
        return self.gain_dbi >= other.gain_dbi and self.cable_loss_db <= other.cable_loss_db


class Approved(NamedTuple):
    radio: str
    scope: list[str]  # bands or modes; empty for the whole radio
    scope_in_french: list[str]
    name: str | None
    title: str | None  # with its type and model
    gain_dbi: float
    cable_loss_db: float
    power_mw: float  # the highest that it was evaluated with
    is_choice: bool
    distance_cm: float | None


def approved(results: Results, radios: Sequence[str], naming: Naming) -> list[Approved]:
    device, found = results.device, []
    for radio in radios:
        rows = [row for row in results.rows if row.mode.radio == radio]
        feeds_of = [(row.mode, _feeds(device, row.mode)) for row in rows]
        for feed in unique(feed for _, feeds in feeds_of for feed in feeds):
            modes = [mode for mode, feeds in feeds_of if feed in feeds]
            # Another antenna that is as strong shows that this one would do there too.
            others = [
                mode
                for mode, feeds in feeds_of
                if feed not in feeds
                if any(own.name == feed.name for own in feeds)
                or not any(own.covers(feed) for own in feeds)
            ]
            found.append(
                Approved(
                    radio=radio,
                    scope=_scope(modes, others, naming),
                    scope_in_french=_scope(modes, others, naming.in_french),
                    name=feed.name,
                    title=_title(device, feed),
                    gain_dbi=feed.gain_dbi,
                    cable_loss_db=feed.cable_loss_db,
                    power_mw=max(sum(mode.maximum_mw) for mode in modes),
                    is_choice=bool(feed.name) and any(len(m.alternatives) > 1 for m in modes),
                    distance_cm=results.separation_cm,
                )
            )
    # A declared distance holds for all. A doubt was weighed for the stated distance alone.
    is_solved = device.evaluation.distance_cm is None
    return _at_own_distances(device, found) if is_solved and not results.doubts else found


def _feeds(device: Device, mode: Mode) -> list[_Feed]:
    if mode.kind != PowerKind.CONDUCTED:
        return []
    feeds = [
        _Feed(chain.antenna, chain.gain_dbi, mode.cable_loss_db + chain.cable_loss_db)
        for chains in mode.alternatives
        for chain in chains
        if not device.is_integral(mode, chain)
    ]
    if len(set(feeds)) > 1 and not feeds[0].name:
        return [feed._replace(number=number) for number, feed in enumerate(feeds, 1)]
    return unique(feeds)


def _title(device: Device, feed: _Feed) -> str | None:
    if not feed.name:
        return str(feed.number) if feed.number else None
    keys = device.antennas[feed.name]
    details = ", ".join(filter(None, [keys.type, keys.model]))
    return f"{feed.name} ({details})" if details else feed.name


def _scope(modes: Sequence[Mode], others: Iterable[Mode], naming: Naming) -> list[str]:
    """By band or, where that would take in a mode that it was not evaluated in, by mode."""
    spans = {mode.band.span for mode in others}
    names = (
        naming.name_in_band(m) if any(map(m.band.span.overlaps, spans)) else naming.band(m.band)
        for m in modes
    )
    return unique(names) if spans else []


def _at_own_distances(device: Device, antennas: list[Approved]) -> list[Approved]:
    """With the other radios at their worst. Of the antennas fitted, the largest distance holds."""
    choices = unique((own.radio, own.name) for own in antennas if own.is_choice)
    distances_cm = {
        choice: judge(_fitted_with(device, *choice)).separation_cm or 0 for choice in choices
    }
    if not choices or not all(distances_cm.values()):
        return antennas
    least_cm = min(distances_cm.values())
    return [a._replace(distance_cm=distances_cm.get((a.radio, a.name), least_cm)) for a in antennas]


def _fitted_with(device: Device, radio: str, name: str | None) -> Device:
    def fitted(mode: Mode) -> Mode:
        own = [chains for chains in mode.alternatives if any(c.antenna == name for c in chains)]
        if mode.radio != radio or not own:
            return mode
        built_in = (c for c in mode.alternatives if all(device.is_integral(mode, a) for a in c))
        kept = (*own, *built_in)
        wider = mode.wider and mode.wider._replace(
            alternatives=tuple(
                w
                for c, w in zip(mode.alternatives, mode.wider.alternatives, strict=True)
                if c in kept
            )
        )
        return replace(mode, alternatives=kept, wider=wider)

    return replace(device, modes=tuple(map(fitted, device.modes)))

"""A row's figures, sorted into modes by the labels that each carries."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.typed import Refusal, Typed
from mpe_report.device.units import POWER, unit_key
from mpe_report.errors import Location
from mpe_report.reading.tables import labels
from mpe_report.reading.tables.body import Line
from mpe_report.reading.tables.cells import Cell, agrees, amount, by_key
from mpe_report.reading.tables.headers import AMOUNTS, Header
from mpe_report.reading.tables.labels import Antennas
from mpe_report.rules.physics import decibels
from mpe_report.rules.spectrum import Span

# Tune-up tables round a total to the half decibel.
_ROUNDED_TOTAL_DB = 0.5


class Facets(NamedTuple):
    """What tells a column from others with the same key."""

    band: str = ""
    variant: str = ""
    frequency: str = ""
    channel: str = ""
    arrangement: str = ""


@dataclass(eq=False)
class Figures:
    """The cells of one mode, with every label that applies to them."""

    line: Line
    at: Location
    cells: list[Cell]
    own: tuple[str, ...] = ()  # the labels of its row and its columns
    around: tuple[str, ...] = ()  # sub-headings, titles and the sheet's name, the nearest first
    printed: tuple[str, ...] = ()  # those of its labels that are not in its name
    antennas: Antennas = field(default_factory=Antennas)
    chains: tuple[str, ...] = ()  # that it uses, where it names them
    band: dict[str, Typed | list[Typed]] = field(default_factory=dict)  # as keys of a mode
    spans: tuple[Span, ...] = ()
    family: str = ""
    may_be_per_chain: Typed | None = None
    is_overruled: bool = False  # its antennas add, though the row's MIMO figure is not their sum
    is_said_at_once: bool = False  # a note or a label speaks of transmitting at the same time
    siblings: Sequence["Figures"] = ()  # the rows of all antennas, where they may add
    made_from: Sequence["Figures"] = ()  # those, where they do

    @property
    def row(self) -> int:
        return self.line.row

    def by_key(self) -> dict[str, list[Cell]]:
        return by_key(self.cells)

    @property
    def is_single(self) -> bool:
        """Does it use one antenna only?"""
        return len(self.chains) == 1 or (not self.chains and self.antennas.arrangement == "siso")


def arrangement(header: Header) -> str:
    is_total = header.antennas.is_total and header.key in AMOUNTS
    return "mimo" if is_total else header.antennas.arrangement


def facets_of(header: Header, by_channel: bool) -> Facets:
    channel = header.channel if by_channel or header.frequency else ""
    return Facets(header.band, header.variant, header.frequency, channel, arrangement(header))


def _within(some: Facets, more: Facets) -> bool:
    return all(own in ("", other) for own, other in zip(some, more, strict=True))


def quantity_of(header: Header) -> tuple[object, ...]:
    return header.key, header.role, header.statistic, header.chain, unit_key(header.unit)


def split(cells: Sequence[Cell], by_channel: bool) -> Iterator[tuple[Facets, list[Cell]]]:
    """A mode for each set of labels. A figure with fewer serves all that lack their own.

    Unless `by_channel`, the channels of a band stay together, and the highest counts.
    """
    facets = [facets_of(cell.header, by_channel) for cell in cells]
    left = [index for index, cell in enumerate(cells) if cell.header.key in AMOUNTS]
    if not any(any(facets[index]) for index in left):
        yield Facets(), list(cells)
        return
    while left:
        kinds = dict.fromkeys(facets[index] for index in left)
        for leaf in [a for a in kinds if not any(a != b and _within(a, b) for b in kinds)]:
            members = _members(cells, facets, leaf)
            left = [index for index in left if index not in members]
            yield leaf, [cells[index] for index in members]


def _members(cells: Sequence[Cell], facets: Sequence[Facets], leaf: Facets) -> list[int]:
    def fits(index: int) -> bool:
        if cells[index].header.key in AMOUNTS:
            return _within(facets[index], leaf)
        return all(not (a and b) or a == b for a, b in zip(facets[index], leaf, strict=True))

    def gives_way(one: int, other: int) -> bool:
        is_wider = facets[one] != facets[other] and _within(facets[one], facets[other])
        is_same = quantity_of(cells[one].header) == quantity_of(cells[other].header)
        return is_wider and is_same and _within(facets[other], leaf)

    fitting = list(filter(fits, range(len(cells))))
    return [one for one in fitting if not any(gives_way(one, other) for other in fitting)]


def chains_of(cells: Iterable[Cell]) -> tuple[str, ...]:
    amounts = (cell.header for cell in cells if cell.header.key in AMOUNTS)
    return tuple(dict.fromkeys(header.chain for header in amounts if header.chain))


def apart(figures: Figures) -> Iterator[Figures]:
    """A mode for each antenna."""
    for chain in figures.chains:
        cells = [cell for cell in figures.cells if cell.header.chain in ("", chain)]
        antennas = figures.antennas._replace(arrangement="siso", chains=1, beamforms=False)
        printed = (*figures.printed, chain_label(chain))
        yield replace(figures, cells=cells, chains=(chain,), antennas=antennas, printed=printed)


def chain_label(chain: str) -> str:
    return chain.capitalize() if len(chain) > 2 and chain.isalpha() else f"Ant {chain.upper()}"


def parted_from_total(figures: Figures) -> list[Figures]:
    """The chains and the MIMO figure beside them, where that is not their sum."""
    amounts = [cell for cell in figures.cells if cell.header.key in AMOUNTS]
    totals = [cell for cell in amounts if not cell.header.chain and arrangement(cell.header)]
    for total in totals:
        alike = [
            c
            for c in amounts
            if quantity_of(c.header._replace(chain="")) == quantity_of(total.header)
        ]
        each_mw = {
            chain: max(amount(cell, POWER) for cell in alike if cell.header.chain == chain)
            for chain in chains_of(alike)
        }
        if not each_mw or agrees(total, sum(each_mw.values()), POWER):
            continue
        above_db = decibels(amount(total, POWER) / sum(each_mw.values()))
        is_rounded = abs(above_db) <= _ROUNDED_TOTAL_DB
        if total.header.antennas.is_total and not is_rounded:
            break  # and is refused with the row's other figures
        chains = replace(figures, cells=[cell for cell in figures.cells if cell not in totals])
        if is_rounded and above_db < 0:
            return [chains]
        members = total.header.antennas.members
        cells = [cell for cell in figures.cells if cell not in amounts or not cell.header.chain]
        whole = replace(figures, cells=cells, chains=members)
        if not is_rounded:
            printed = tuple(label for label in figures.printed if label != "MIMO")
            chains = replace(chains, is_overruled=True, printed=printed)
        return [chains, whole]
    return [figures]


def total_mw(figures: Figures) -> float:
    """Roughly, for finding the highest of several."""
    kind = next((k for k in AMOUNTS if any(c.header.key == k for c in figures.cells)), None)
    highest: dict[str, float] = {}
    for cell in (cell for cell in figures.cells if cell.header.key == kind != "field_strength"):
        try:
            power_mw = amount(cell, POWER)
        except Refusal:  # reported when the mode is made
            continue
        highest[cell.header.chain] = max(power_mw, highest.get(cell.header.chain, 0))
    whole_mw = highest.pop("", 0)
    return max(whole_mw, sum(highest.values()))


def with_results_on_highest(modes: Sequence[Figures], kind: str | None) -> None:
    """One EIRP beside several conducted powers is that of the highest."""
    if len(modes) < 2 or kind != "power":
        return
    highest = max(modes, key=total_mw)
    results = [c for c in highest.cells if c.header.key in POWER_KEYS and c.header.key != kind]
    for other in (mode for mode in modes if mode is not highest):
        if any(cell.header.key == kind for cell in other.cells):
            other.cells = [cell for cell in other.cells if cell not in results]


def antennas_of(texts: Iterable[str]) -> Antennas:
    """The nearest label that says SISO or MIMO decides, and those that agree add to it."""
    found = [own for own in map(labels.antennas_in, texts) if own.arrangement]
    if not found:
        return Antennas()
    agreeing = [own for own in found if own.arrangement == found[0].arrangement]
    driven = next((own for own in agreeing if own.beamforms or own.has_no_array_gain), found[0])
    return Antennas(
        found[0].arrangement,
        next((own.chains for own in agreeing if own.chains), 0),
        found[0].members,
        driven.beamforms,
        driven.has_no_array_gain and not driven.beamforms,
    )

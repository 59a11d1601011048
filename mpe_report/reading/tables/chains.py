"""The chains that a row names, and the antenna that each of them feeds."""

import re
from collections.abc import Collection, Iterable, Sequence

from mpe_report.device.typed import Typed, squash
from mpe_report.reading.nodes import Node, as_list
from mpe_report.reading.tables import labels
from mpe_report.reading.tables.cells import Cell
from mpe_report.reading.tables.figures import Figures
from mpe_report.reading.tables.terms import Terms
from mpe_report.reading.tables.vocabulary import has, lowered, words

Choices = list[list[Node]]  # of antenna, each its chains
_ORDER = {"main": "0", "primary": "0", "aux": "1", "secondary": "1"}


def named_in(figures: Figures) -> tuple[str, ...]:
    """The chains that its `Antenna` cell names, or else its nearest label that names any."""
    for cell in (cell for cell in figures.cells if is_antenna(cell)):
        one = labels.chain_named(cell.text)
        names = [one] if one else re.split(r" ?[+&] ?|,| and ", cell.text)
        chains = tuple(map(labels.chain_named, names))
        return chains if all(chains) else ()
    for text in (*figures.own, *figures.around):
        if members := labels.antennas_in(text).members:
            return members
        if labels.count_listed(text):
            return ()
        if found := words("{named_chain}").findall(lowered(text)):
            return ("".join(found[0]),) if len(set(found)) == 1 else ()
    return ()


def is_antenna(cell: Cell) -> bool:
    return cell.header.key == "antenna" or cell.header.role == "chain"


def is_sum(figures: Figures) -> bool:
    """Does its `Antenna` cell say so?"""
    return any(has(lowered(cell.text), "{total}") for cell in figures.cells if is_antenna(cell))


def in_order(chains: Iterable[str]) -> list[str]:
    """That of a device file's list of gains."""
    return sorted(set(chains), key=lambda chain: _ORDER.get(chain, chain))


def feeds(figures: Figures, every: Collection[str], terms: Terms) -> tuple[str, Choices] | None:
    """The key and antennas that replace the radio's, where the mode uses only some of them.

    `every` holds the chains of the whole table.
    """
    defaults = terms.defaults
    if not (figures.chains or figures.is_single):
        return None
    if "gain" in defaults.values:
        key, choices = "gain", [as_list(defaults.nodes["gain"])]
    elif "antenna" in defaults.values:
        key, choices = "antenna", [list(names) for names in defaults.values["antenna"]]
    else:
        style = figures.cells[0].text.style
        names: list[Node] = [Typed(name, figures.at, style) for name in terms.antennas]
        found = _by_name(figures.chains, every, names)
        return ("antenna", [found]) if found else None
    chosen = [own for choice in choices for own in _chosen(figures, every, choice)]
    return None if chosen == choices else (key, chosen)


def _by_name(chains: Sequence[str], every: Collection[str], names: Sequence[Node]) -> list[Node]:
    """Only where every chain of the table has an antenna of its name."""
    named = {
        labels.chain_named(name) or squash(name): name for name in names if isinstance(name, str)
    }
    is_clear = len(named) == len(names) and named.keys() >= {*every, *chains}
    return [named[chain] for chain in chains] if is_clear else []


def _chosen(figures: Figures, every: Collection[str], choice: list[Node]) -> Choices:
    order = in_order([*every, *figures.chains])
    if len(choice) == 1:
        return [choice]
    if own := _by_name(figures.chains, every, choice):
        return [own]
    if figures.chains and len(order) == len(choice):
        return [[choice[order.index(chain)] for chain in figures.chains]]
    # Nothing says which it is, so each may be.
    return [[one] for one in choice] if figures.is_single else [choice]

"""Rows that are the antennas of one mode."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from mpe_report.device.typed import squash
from mpe_report.device.units import AGREEMENT
from mpe_report.reading.tables import families, figures, labels
from mpe_report.reading.tables.cells import Cell
from mpe_report.reading.tables.chains import in_order, is_antenna, is_sum
from mpe_report.reading.tables.figures import Figures, chain_label, total_mw
from mpe_report.reading.tables.headers import AMOUNTS
from mpe_report.reading.tables.vocabulary import has, lowered, words

_OF_A_CHAIN = (*AMOUNTS, "gain", "tolerance")
Run = list[Figures]


def _is_of_all(mode: Figures) -> bool:
    texts = (lowered(cell.text) for cell in mode.cells if is_antenna(cell))
    return len(mode.chains) > 1 or any(has(text, "{all_antennas}") for text in texts)


def _chain(mode: Figures) -> str:
    """The one antenna that it names, in whatever words."""
    if mode.chains:
        return mode.chains[0] if len(mode.chains) == 1 else ""
    texts = (cell.text for cell in mode.cells if is_antenna(cell) and not _is_of_all(mode))
    return next((squash(text) for text in texts if not re.search(r"[+,;&/]|\bor\b", text)), "")


def _without_antenna(mode: Figures, texts: Iterable[str]) -> list[str]:
    antennas = {cell.text for cell in mode.cells if is_antenna(cell)}
    others = words(r"{named_chain}|table ?\d+\W*|^[\d.]+ ")
    said = (squash(others.sub("", lowered(text))) for text in texts if text not in antennas)
    return sorted(set(filter(None, said)))


def _every_label(mode: Figures) -> object:
    return mode.spans, *_without_antenna(mode, (*mode.own, *mode.around))


def _band(mode: Figures) -> object:
    is_wifi = mode.family == "Wi-Fi"
    return mode.family, *(
        families.parts_of(mode) if is_wifi else (round(s.low_mhz, -2) for s in mode.spans)
    )


def _name_and_band(mode: Figures) -> object:
    """Labs list each antenna at its own worst channel or rate."""
    names = (cell.text for cell in mode.cells if cell.header.key in ("name", "radio"))
    return _band(mode), *_without_antenna(mode, names)


def _band_if_headed(mode: Figures) -> object:
    """Where each antenna has a table of its own, they may spell a mode in two ways."""
    is_in_row = figures.chains_of(mode.cells) or any(map(is_antenna, mode.cells))
    return mode if is_in_row else _band(mode)


def _grouped(singles: Run) -> Iterator[tuple[Run, bool]]:
    """Each run, with whether its rows agree in every label."""
    for identity in (_every_label, _name_and_band, _band_if_headed):
        runs = list(_runs(singles, identity))
        yield from ((run, identity is _every_label) for run in runs if run[1:])
        singles = [run[0] for run in runs if not run[1:]]
    yield from (([mode], False) for mode in singles)


def _runs(modes: Iterable[Figures], identity: Callable[[Figures], object]) -> Iterator[Run]:
    """Each holds an antenna once."""
    groups: dict[object, list[Run]] = {}
    counts: dict[object, int] = {}
    for mode in modes:
        markets = (squash(cell.text) for cell in mode.cells if cell.header.key == "markets")
        runs = groups.setdefault(key := (identity(mode), *markets), [])
        counts[key, _chain(mode)] = count = counts.get((key, _chain(mode)), 0) + 1
        runs += [[]] if count > len(runs) else []
        runs[count - 1].append(mode)
    return (run for runs in groups.values() for run in runs)


def joined(modes: Sequence[Figures], antennas_add: bool | None) -> Iterator[Figures]:
    """Rows that differ only in their antenna add under a MIMO label, and may do so without one."""
    # Names like `Dipole` are alternatives, unless something says that antennas add.
    named = (m for m in modes if m.chains or antennas_add or m.antennas.arrangement == "mimo")
    singles = [mode for mode in named if _chain(mode) and mode.antennas.arrangement != "siso"]
    if antennas_add is False or not singles:
        yield from modes
        return
    totals = {_every_label(mode): mode for mode in modes if _is_of_all(mode)}
    # Where other rows name both antennas, one that names one uses only that.
    has_own_rows = any(mode.antennas.members for mode in totals.values())
    replaced: dict[Figures, Figures | None] = {}
    for run, is_sure in _grouped(singles):
        total = totals.get(_every_label(run[0]))
        is_mimo = any(mode.antennas.arrangement == "mimo" for mode in run)
        if not run[1:]:
            _note_lone_chain(run[0])
        elif total and _covers(total, run):
            continue
        elif antennas_add or (total and is_sum(total)) or (is_mimo and is_sure and run[0].chains):
            replaced |= dict.fromkeys(run[1:]) | {run[0]: added(run, run[0])}
            replaced |= {total: None} if total and is_sum(total) else {}
        elif is_mimo or not has_own_rows:
            for mode in run:
                mode.siblings = run
    yield from filter(None, (replaced.get(mode, mode) for mode in modes))


def _covers(total: Figures, run: Run) -> bool:
    """Is that row as high as the chains together? It then takes their antennas."""
    whole = added(run, run[0])
    total.chains = total.chains or whole.chains
    if not any(cell.header.key == "gain" for cell in total.cells):
        total.cells = [*total.cells, *(c for c in whole.cells if c.header.key == "gain")]
    keys = [
        {(c.header.key, c.header.role) for c in m.cells if c.header.key in _OF_A_CHAIN}
        for m in (whole, total)
    ]
    return keys[0] <= keys[1] and total_mw(total) * AGREEMENT >= total_mw(whole)


def _note_lone_chain(mode: Figures) -> None:
    """A MIMO row with one chain may stand for others like it."""
    if mode.chains and figures.antennas_of(mode.own).arrangement == "mimo":
        power = next((cell for cell in mode.cells if cell.header.key in AMOUNTS), mode.cells[0])
        mode.may_be_per_chain = power.text.respelt(f"MIMO, {chain_label(mode.chains[0])}")
        if not figures.chains_of(mode.cells):
            mode.chains = ()


def added(run: Sequence[Figures], first: Figures) -> Figures:
    """`first`, with a power for each chain. A credit that they do not share is not taken."""
    by_chain = {_chain(mode): mode for mode in run}
    chains = tuple(in_order(by_chain))
    shared = [
        cell
        for cell in first.cells
        if cell.header.key not in _OF_A_CHAIN and not is_antenna(cell)
        if cell.header.key not in ("duty_cycle", "cable_loss") or _is_in_all(cell, run)
    ]
    own = [
        cell._replace(header=cell.header._replace(chain=chain if _is_chains(cell) else ""))
        for chain in chains
        for cell in by_chain[chain].cells
        if cell.header.key in (*_OF_A_CHAIN, "distance") and cell.header.chain in ("", chain)
    ]
    printed = [label for label in first.printed if not labels.chain_named(label)]
    return replace(
        first,
        cells=[*shared, *own],
        chains=chains,
        printed=(*printed, " + ".join(map(chain_label, chains))),
        antennas=first.antennas._replace(arrangement="mimo"),
        siblings=(),
        made_from=run,
    )


def _is_chains(cell: Cell) -> bool:
    return cell.header.role != "directional" and not cell.header.antennas.is_total


def _is_in_all(cell: Cell, run: Sequence[Figures]) -> bool:
    return all(any(o.header == cell.header and o.text == cell.text for o in m.cells) for m in run)

"""The radios of a tune-up document, and what it leaves for a device file to say."""

from collections.abc import Container, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from mpe_report.device.table_keys import TableKeys
from mpe_report.device.typed import Refusal, squash
from mpe_report.errors import Location
from mpe_report.reading import files
from mpe_report.reading.intake import Intake
from mpe_report.reading.keys import Given
from mpe_report.reading.origin import TableHome
from mpe_report.reading.tables import families
from mpe_report.reading.tables.account import without_header
from mpe_report.reading.tables.chains import in_order
from mpe_report.reading.tables.document import Document
from mpe_report.reading.tables.figures import Figures, chain_label
from mpe_report.reading.tables.reading import Reading, Taken
from mpe_report.reading.tables.terms import Terms


class Radio(NamedTuple):
    name: str
    choice: dict[str, list[str]]  # the keys beside `file` that pick its rows
    lacks: tuple[str, ...] = ()  # of band, gain and tolerance
    antennas: tuple[str, ...] = ()  # one for each chain
    gains: tuple[str, ...] = ()  # the document's words on them
    parts: tuple[str, ...] = ()  # that may be on at once


class Survey(NamedTuple):
    radios: list[Radio]
    problems: list[str]


def survey(
    path: Path, intake: Intake | None = None, only: Container[Location] | None = None
) -> Survey:
    """`only` holds the cells of the modes that are wanted, if not all are."""
    intake, at = intake or Intake(), Location(str(path))
    with intake.placing(at):
        files.named_path(path.name, at, files.TUNE_UP_SUFFIXES, "a tune-up table")
        document = Document(path, intake)
        grids = [g for g in document.grids if not g.is_hidden and document.sheet(g).tables]
        sheets = tuple(grid.sheet for grid in grids if grid.sheet and document.grids[1:])
        terms = Terms("", Given(at), Given(at), {}, TableHome(path.name, ""))
        taken = Reading(document, TableKeys(file=path.name, sheet=sheets), terms, intake).taken()
        if not grids:
            raise Refusal("no table of powers was found in it")
        if only is not None:
            some = [own._replace(modes=[m for m in own.modes if _has(m, only)]) for own in taken]
            return Survey(list(_radios(some, sheets, is_part=True)), [])
        radios = list(_radios(taken, sheets)) or [
            Radio("Radio", {"sheet": list(sheets)}, ("gain",))
        ]
        return Survey(radios, [problem.message for problem in intake.problems])
    raise intake.error()


def _has(mode: Figures, cells: Container[Location]) -> bool:
    return any(without_header(cell.text.at) in cells for cell in mode.cells)


def _radios(
    taken: Sequence[Taken], sheets: Sequence[str], is_part: bool = False
) -> Iterator[Radio]:
    groups: dict[str, list[tuple[Taken, Figures]]] = {}
    spellings: dict[str, str] = {}
    modes = [(own, mode) for own in taken for mode in own.modes]
    # Rows of no known technology can only be told apart by their table.
    names = families.transmitters([mode for _, mode in modes])
    names |= {m: str(c.text) for _, m in modes for c in m.cells if c.header.key == "radio"}
    by_table = not all(names.values())
    for own, mode in modes:
        block = own.table.block
        title = " ".join(filter(None, (block.area.grid.sheet if sheets else "", block.name)))
        name = (title.capitalize() if taken[1:] else "Radio") if by_table else names[mode]
        groups.setdefault(spellings.setdefault(squash(name), name), []).append((own, mode))
    for name, members in groups.items():
        tables = list(dict.fromkeys(own.table for own, _ in members))
        figures = [mode for _, mode in members]
        choice = {"sheet": list(dict.fromkeys(str(t.area.grid.sheet) for t in tables if sheets))}
        if len(groups) > 1 or is_part:
            choice |= (
                {"table": [str(tables[0].block.number)]} if by_table else {"technology": [name]}
            )
        if is_part and not by_table and not choice["sheet"][1:]:
            choice["table"] = [str(table.block.number) for table in tables]
        is_family = name == figures[0].family
        remarks = [remark for own, _ in members for remark in own.remarks]
        chains = dict.fromkeys(chain for mode in figures for chain in mode.chains)
        count = max(mode.antennas.chains for mode in figures)
        parts = tuple(dict.fromkeys(part for mode in figures for part in families.parts_of(mode)))
        yield Radio(
            families.radio_name(name, figures) if is_family else name,
            choice,
            tuple(_lacks(figures, any(remark.claim.kind == "tolerance" for remark in remarks))),
            tuple(map(chain_label, in_order(chains) or [str(n + 1) for n in range(count)])),
            tuple(
                dict.fromkeys(r.passage.text for r in remarks if r.claim.kind in ("gain", "array"))
            ),
            parts if is_family and parts[1:] else (),
        )


def _lacks(modes: Sequence[Figures], has_noted_tolerance: bool) -> Iterator[str]:
    rows = [mode.by_key() for mode in modes]
    if not all(mode.spans for mode in modes):
        yield "band"
    if any("power" in row and "gain" not in row for row in rows):
        yield "gain"
    powers = (
        [cell for key in ("power", "eirp", "erp") for cell in row.get(key, ())]
        for row in rows
        if "tolerance" not in row
    )
    is_bare = (
        own and all(c.header.role in ("", "target") and "±" not in c.text for c in own)
        for own in powers
    )
    if any(is_bare) and not has_noted_tolerance:
        yield "tolerance"

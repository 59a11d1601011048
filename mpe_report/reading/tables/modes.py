"""From the figures that a reading took to blocks of keys, each with what else bears on it."""

import contextlib
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.tolerance import WIDEST_TOLERANCE_DB
from mpe_report.device.typed import Refusal, Typed, quote
from mpe_report.device.units import GAIN, POWER
from mpe_report.errors import Location
from mpe_report.reading.nodes import Block
from mpe_report.reading.tables import (
    chain_rows,
    labels,
    marking,
    mismatches,
    peak_gains,
    radio_keys,
    row_chains,
    rows,
    surroundings,
    unread,
)
from mpe_report.reading.tables.cells import Row, amount
from mpe_report.reading.tables.figures import Figures
from mpe_report.reading.tables.headers import is_figure
from mpe_report.reading.tables.notes import Claim
from mpe_report.reading.tables.passages import Passage, passage_of
from mpe_report.reading.tables.reading import Reading, Taken
from mpe_report.reading.tables.row_tolerance import Column
from mpe_report.reading.tables.surroundings import Remark, remarks_in
from mpe_report.reading.tables.table import Table
from mpe_report.reading.tables.vocabulary import has, lowered
from mpe_report.rules.physics import decibels, linear


class Made(NamedTuple):
    figures: Figures
    block: Block


class Maker:
    def __init__(self, reading: Reading) -> None:
        self.reading, self.terms, self.intake = reading, reading.terms, reading.intake
        self.taken = reading.taken()
        self.modes = [mode for taken in self.taken for mode in taken.modes]
        chains = [chain for taken in self.taken for chain in taken.table.every_chain]
        self.every_chain = {*chains, *(chain for mode in self.modes for chain in mode.chains)}
        self.has_mimo_rows = any(mode.antennas.arrangement == "mimo" for mode in self.modes)

    def made(self) -> list[Made]:
        source = {mode.at: taken for taken in self.taken for mode in taken.modes}
        modes = list(chain_rows.joined(self.modes, self._antennas_add()))
        own = {mode: self._remarks(mode, source[mode.at]) for mode in self.modes}
        by_line = {mode.at: remarks for mode, remarks in own.items()}
        remarks = {mode: own.get(mode) or self._of_rows(mode, by_line) for mode in modes}
        for mode in () if self.has_mimo_rows else modes:
            _note_untabled_mimo(mode, remarks[mode])
        mimo_rows = {mode.at for mode in modes if mode.antennas.arrangement == "mimo"}
        for mode in modes:
            row_chains.note_listed(mode, mode.at in mimo_rows)
        figures = unread.by_mode(remarks, self.terms)
        naming = self.reading.choice.naming
        doubts = {t.table: tuple(mismatches.doubts_of(t.table, naming)) for t in self.taken}
        made: list[Made] = []
        above: dict[Table, Typed] = {}
        for mode in modes:
            table = source[mode.at].table
            with self.intake.placing(mode.at):
                column = Column(table.has("tolerance"), above.get(table))
                kind, raising = _kind_of(mode, table), tuple(figures.get(mode, ()))
                around = rows.Around(
                    self.terms,
                    kind,
                    remarks[mode],
                    self.every_chain,
                    column,
                    raising,
                    _is_near(table),
                )
                mode.is_said_at_once = _is_said_at_once(mode, remarks[mode])
                block = _block(mode, around, table)
                if kind in (None, "power"):
                    peak_gains.warn(mode, table, self.reading.ways_out, self.intake)
                tables = (source[part.at].table for part in (mode, *mode.made_from))
                block.origin = block.origin._replace(
                    doubts=tuple(doubt for one in tables for doubt in doubts[one])
                )
                made.append(Made(mode, block))
                if tolerances := mode.by_key().get("tolerance"):
                    above[table] = tolerances[0].text
        self._warn_if_overruled(modes)
        blocks = [one.block for one in made]
        has_powers = any(taken.table.kind not in (None, "field_strength") for taken in self.taken)
        radio_keys.settle_tolerance(blocks, has_powers, self.terms, self.intake)
        radio_keys.note_replaced([one.figures for one in made], blocks, self.terms, self.intake)
        accounts = self.reading.document.accounts
        held = (remark for own in remarks.values() for remark in own)
        marking.mark_notes(held, accounts, self.terms, len(self.every_chain) > 1)
        for taken in self.taken:
            grid = taken.table.area.grid
            marking.mark_table(taken, self.reading.choice.skipped[grid], accounts[grid])
        return made

    def _antennas_add(self) -> bool | None:
        """As the device file says, or else as a note plainly does."""
        claims = (remark.claim for taken in self.taken for remark in taken.remarks)
        is_noted = any(claim.kind == "chains-add" and claim.is_plain for claim in claims)
        answer: bool | None = self.terms.value("antennas_add")
        return True if answer is None and is_noted else answer

    @staticmethod
    def _of_rows(mode: Figures, by_line: dict[Location, list[Remark]]) -> list[Remark]:
        """Of every row that a mode was made from."""
        places = (mode.at, *(part.at for part in mode.made_from))
        return list(dict.fromkeys(remark for at in places for remark in by_line[at]))

    def _remarks(self, mode: Figures, taken: Taken) -> list[Remark]:
        own = [
            remark._replace(column=header, claim=remark.claim._replace(scope=""))
            for passage, header in taken.in_rows.get(mode.row, ())
            for remark in remarks_in([passage])
        ]
        own += _of_carriers(mode, taken.table)
        headings = remarks_in(passage_of(taken.table.area, row) for row in mode.line.headings)
        return [*own, *surroundings.about(mode, [*headings, *taken.remarks], self.has_mimo_rows)]

    def _warn_if_overruled(self, modes: Sequence[Figures]) -> None:
        if first := next((mode for mode in modes if mode.is_overruled), None):
            home = self.terms.home
            message = (
                f"in {quote(home.file)}, the antennas' powers are added, though the MIMO figure "
                "beside them is not their sum; if they are SISO powers, "
            )
            self.intake.warn(first.at, "chains-added", message + home.line("antennas_add: false"))


def _is_said_at_once(mode: Figures, remarks: Sequence[Remark]) -> bool:
    is_noted = any(remark.claim.kind == "at-once" for remark in remarks)
    return is_noted or any(has(lowered(text), "{at_once}|scc") for text in mode.own)


def _of_carriers(mode: Figures, table: Table) -> Iterator[Remark]:
    """A power for each carrier, in a row that counts them."""
    for cell in (cell for cell in mode.cells if cell.header.key in POWER_KEYS):
        if has(lowered(cell.header.text), "(per|each) (carrier|cc)"):
            counts = re.findall(r"\b([2-8]) ?(?:cc|carriers?)\b", lowered(" ".join(mode.own)))
            passage = Passage(cell.header.text, cell.text.at, table.area.grid, ())
            yield from (Remark(Claim("extra", decibels(int(n))), passage) for n in counts[:1])


def _note_untabled_mimo(mode: Figures, remarks: Sequence[Remark]) -> None:
    """A note may say that MIMO, which has no rows, drives each antenna as this row does one."""
    for remark in (remark for remark in remarks if remark.claim.kind == "per-chain"):
        said = labels.antennas_in(remark.claim.scope)
        if mode.is_single and has(remark.claim.scope, "{mimo}"):
            mode.may_be_per_chain = remark.text
            mode.antennas = labels.Antennas("mimo", said.chains * (said.chains > 1))
            mode.chains = ()


def _block(mode: Figures, around: rows.Around, table: Table) -> Block:
    block = rows.mode_block(mode, around)
    if mode.siblings:
        together = Block(mode.at)  # empty where the rows cannot be added as they stand
        with contextlib.suppress(Refusal):
            together = rows.mode_block(chain_rows.added(mode.siblings, mode), around)
        block.origin = block.origin._replace(together=together)
    if table.has("radio") and "radio" not in mode.by_key():
        block.origin = block.origin._replace(lacks_radio=table.place_of(mode.row, "radio"))
    return block


def _is_near(table: Table) -> bool:
    """Were its field strengths measured close to the product?"""
    return any(h.key == "h_field" or h.role == "near" for h in table.headers.values())


def _kind_of(mode: Figures, table: Table) -> str | None:
    row = mode.by_key()
    kind = next((key for key in POWER_KEYS if key in row), None)
    if table.kind and kind != table.kind and (not kind or _is_only_the_gain(row, kind)):
        raise Refusal("the power is missing: fill it in", table.place_of(mode.row, table.kind))
    return kind


def _is_only_the_gain(row: Row, kind: str) -> bool:
    """A formula that adds the gain and tolerance to an empty cell gives an EIRP of no power."""
    gains = [cell for cell in row.get("gain", ()) if is_figure(cell.text)]
    if not gains or kind == "field_strength":
        return bool(gains)
    gain = max(amount(cell, GAIN) for cell in gains)
    return all(amount(cell, POWER) <= gain * linear(WIDEST_TOLERANCE_DB) for cell in row[kind])

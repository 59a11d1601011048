"""Sub-headings: rows inside a table that label the rows below them."""

import re
from enum import IntEnum

from mpe_report.reading.tables import labels
from mpe_report.reading.tables.area import Area
from mpe_report.reading.tables.headers import is_figure
from mpe_report.reading.tables.layout import Layout
from mpe_report.reading.tables.passages import is_marked, starts_note
from mpe_report.reading.tables.vocabulary import has, lowered

_LONGEST = 120


class Rank(IntEnum):
    """What a label names, from the widest to the narrowest."""

    FAMILY = 0
    BAND = 1
    ANTENNAS = 2
    STANDARD = 3
    SETTING = 4
    UNKNOWN = 5


def rank_of(text: str) -> Rank:
    said, families, bands = lowered(text), labels.families_in(text), labels.bands_in(text)
    if has(said, "{radio_number}"):
        return Rank.FAMILY
    if has(said, "{standard}") and not bands:
        return Rank.STANDARD
    if families and not (bands and re.search(r"\d", said)):
        return Rank.STANDARD if has(said, "{rate}") else Rank.FAMILY
    if labels.names_band(text):
        return Rank.BAND
    if labels.antennas_in(text).arrangement or has(said, "{chain}"):
        return Rank.ANTENNAS
    is_setting = is_figure(text) or labels.variant_in(text) or has(said, r"ch(annel)? ?\d+|{level}")
    return Rank.SETTING if is_setting else Rank.UNKNOWN


def spans_table(area: Area, row: int, layout: Layout) -> bool:
    """Is it one cell, merged over the powers?"""
    cells = area.own(row)
    column = min(cells)
    over = [column + 1, *(c for c in layout.powers or layout.measures if c > column)]
    return len(cells) == 1 and all(area.is_merged((row, c), (row, column)) for c in over)


def is_heading(area: Area, row: int, after: int, layout: Layout) -> bool:
    """Where no merge shows it, it must name something wider than the row `after` it does."""
    (column, text), *others = area.own(row).items()
    if others or starts_note(text) or is_marked(text) or len(text) > _LONGEST:
        return False
    if spans_table(area, row, layout):
        return True
    is_in_a_mode = len({area.origin(row, c) for c in area.rows[row]}) > 1
    if column in layout.powers or is_in_a_mode:
        return False
    below, own = area.rows[after].get(column, ""), rank_of(text)
    if not below:
        return own != Rank.UNKNOWN
    families = set(labels.families_in(text)), set(labels.families_in(below))
    if all(families) and families[0].isdisjoint(families[1]):
        return False
    return own < rank_of(below) and (own <= Rank.ANTENNAS or rank_of(below) != Rank.UNKNOWN)


def nested(headings: dict[Rank, int], row: int, text: str) -> dict[Rank, int]:
    """The rows of those that hold after this one, which ends the last of its kind."""
    rank, ranks = rank_of(text), list(headings)
    if rank <= Rank.BAND and labels.families_in(text) and Rank.BAND in ranks:
        ranks = ranks[: ranks.index(Rank.BAND)]
    kept = ranks[: ranks.index(rank)] if rank in ranks else ranks
    # One that we do not understand may say that SISO is over.
    kept = [own for own in kept if rank != Rank.UNKNOWN or own != Rank.ANTENNAS]
    return {own: headings[own] for own in kept} | {rank: row}

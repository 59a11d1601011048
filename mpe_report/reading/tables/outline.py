"""Which headings over one table still hold for the next, as `2 MIMO` does for `2.2 5 GHz`."""

import re
from collections.abc import Sequence

from mpe_report.reading.tables import labels
from mpe_report.reading.tables.headings import Rank, rank_of
from mpe_report.reading.tables.passages import Passage
from mpe_report.reading.tables.vocabulary import has, lowered

Titles = Sequence[Passage]  # the nearest first


def carried(own: Titles, before: Titles, looks_alike: bool) -> list[Passage]:
    """`own`, and those of the table `before` that stand outside the one which they replace."""
    if not own:
        return [title for title in before if looks_alike and not _is_siso(title)]
    ranks = [rank_of(title.text) for title in own]
    outermost = next((rank for rank in reversed(ranks) if rank != Rank.UNKNOWN), Rank.UNKNOWN)
    like = next((n for n, title in enumerate(before) if rank_of(title.text) == outermost), None)
    families = _families(own), _families(before)
    if like is None or (all(families) and families[0].isdisjoint(families[1])):
        return list(own)
    outer = (title for title in before[like + 1 :] if not _is_ended(title, own))
    return [*own, *(title for title in outer if outermost != Rank.UNKNOWN or not _is_siso(title))]


def may_head_all(title: Passage) -> bool:
    """Of those above a sheet's first table. One antenna or radio is seldom all that there is."""
    return not (_is_siso(title) or has(lowered(title.text), "{named_chain}|{radio_number}"))


def _is_siso(title: Passage) -> bool:
    """It lowers the figures, so it holds only where that is sure."""
    return labels.antennas_in(title.text).arrangement == "siso"


def _families(titles: Titles) -> set[str]:
    return {family for title in titles for family in labels.families_in(title.text)}


def _section(title: Passage) -> str:
    match = re.match(r"(\d+(?:\.\d+)*)\.? (?!(?i:[gm]hz|tx))", title.text)
    return f"{match[1]}." if match else ""


def _is_ended(title: Passage, own: Titles) -> bool:
    """Section 1 does not hold for 2.1."""
    return any(not section.startswith(_section(title)) for section in map(_section, own) if section)

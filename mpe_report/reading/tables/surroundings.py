"""What the notes, titles and remarks around a mode say about it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from mpe_report.device.typed import Style, Typed
from mpe_report.reading.tables import labels
from mpe_report.reading.tables.figures import Figures
from mpe_report.reading.tables.notes import POWER_CLAIMS, Claim, claims_in
from mpe_report.reading.tables.passages import Passage
from mpe_report.reading.tables.vocabulary import lowered, words

# These hold for the table that they follow, and for no other.
_OWN_TABLE_ONLY = (
    *POWER_CLAIMS,
    "power-unit",
    "total",
    "chains",
    "average",
    "extra",
    "beamforming",
)
# Below this, a figure in dBm is a receiver's or a spurious emission's.
_FAINT_MW = 0.001


class Remark(NamedTuple):
    claim: Claim
    passage: Passage
    column: str = ""  # the header over it, where it stands in the mode's own row

    @property
    def text(self) -> Typed:
        return Typed(self.passage.text, self.passage.at, Style())

    def weakened(self) -> "Remark":
        return self._replace(claim=self.claim._replace(is_plain=False))


def remarks_in(passages: Iterable[Passage]) -> list[Remark]:
    return [Remark(claim, passage) for passage in passages for claim in claims_in(passage.text)]


def is_table_power(passage: Passage) -> bool:
    """Is it a power of a table that is not understood?"""
    claims = claims_in(passage.text) if passage.is_figure else ()
    return any(claim.kind in POWER_CLAIMS and claim.amount > _FAINT_MW for claim in claims)


def from_afar(passages: Iterable[Passage], is_general: bool) -> Iterator[Remark]:
    """Of text on another sheet or, unless `is_general`, at another table. It is never plain."""
    for remark in remarks_in(passages):
        if not is_table_power(remark.passage) and (
            is_general or remark.claim.kind not in _OWN_TABLE_ONLY
        ):
            yield remark.weakened()


def _is_of_the_other(claim: Claim) -> bool:
    """`These are 1TX powers` bears on the MIMO rows, and `MIMO uses the same` on the others."""
    return claim.kind == "per-chain" and not claim.is_plain


def _standards(text: str) -> set[str]:
    found = (match[0] for match in words("{standard}").finditer(lowered(text)))
    return {part for own in found for part in own.rpartition("11")[2].strip().split("/")}


def about(figures: Figures, remarks: Sequence[Remark], has_mimo_rows: bool) -> Iterator[Remark]:
    """Those that may be about this mode. One that names other modes of its band is not plain."""
    for remark in remarks:
        scope = remark.claim.scope
        families = labels.families_in(scope)
        if families and figures.family and figures.family not in families:
            continue
        spans = [span for band in labels.bands_in(scope) for span in labels.spans_of(band)]
        if spans and figures.spans and not any(a.overlaps(b) for a in spans for b in figures.spans):
            continue
        arrangement, own = labels.antennas_in(scope).arrangement, figures.antennas.arrangement
        if arrangement and own and arrangement != own and not _is_of_the_other(remark.claim):
            continue
        named, its = _standards(scope), _standards(" ".join(figures.own))
        is_for_others = bool(named and its and named.isdisjoint(its))
        is_for_mimo = has_mimo_rows and not own and words("{mimo}").search(scope)
        yield remark.weakened() if is_for_others or is_for_mimo else remark


def highest(remarks: Iterable[Remark], kind: str) -> Remark | None:
    own = (remark for remark in remarks if remark.claim.kind == kind)
    return max(own, key=lambda remark: (remark.claim.amount, remark.claim.is_plain), default=None)

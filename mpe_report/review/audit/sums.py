"""A printed sum of radios that transmit together, against its terms."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mpe_report.device.quantities import Figure
from mpe_report.review.audit.judging import (
    HIDDEN,
    by_tens,
    hides,
    nearest_match,
    outcome,
    reproduces,
)
from mpe_report.review.audit.outcome import Check
from mpe_report.review.audit.working import shown

SUM = "sum"
DENSITIES, FIELDS = "densities added in place of ratios", "fields added in place of ratios"


class Addend(NamedTuple):
    """One radio's term. Its tuples line up with the other radios', where they are as long."""

    name: str
    ratios: tuple[float, ...]  # each right way to work it; the usual one first
    densities: tuple[float, ...] = ()  # in mW/cm² and in W/m²
    fields: tuple[float, ...] = ()  # E, and E over its limit
    printed: float | None = None  # the term as it was printed


def check_sum(figure: Figure, addends: Sequence[Addend], scale: float, slack: float = 0) -> Check:
    """`scale` is the printed sum's limit: 1, 100 for percent, or one with a unit."""
    ways = range(max(len(addend.ratios) for addend in addends))
    terms = [[own.ratios[min(way, len(own.ratios) - 1)] for own in addends] for way in ways]
    totals = {scale * sum(own): own for own in reversed(terms)}
    # A lab may add the terms as it rounded them.
    decimals = round(-math.log10(figure.step))
    rounded = {sum(round(scale * term, decimals) for term in own): own for own in terms}
    match = nearest_match(SUM, figure, [*totals, *rounded], slack)
    used = terms[0] if match is None else totals.get(match) or rounded[match]
    right, steps = scale * sum(used), " + ".join(shown(scale * term) for term in used)
    if match is not None:
        is_hidden = hides(figure.number, right, scale, slack)
        return outcome(SUM, figure, right, steps, [HIDDEN] if is_hidden else None)
    causes = [name for name, total in _slips(addends, scale) if reproduces(SUM, figure, total)]
    return outcome(SUM, figure, right, steps, [*causes, *by_tens(SUM, figure, totals)])


def _slips(addends: Sequence[Addend], scale: float) -> Iterator[tuple[str, float]]:
    for name, kind in ((DENSITIES, "densities"), (FIELDS, "fields")):
        for terms in zip(*(getattr(addend, kind) for addend in addends), strict=False):
            yield from ((name, sum(terms)), (name, scale * sum(terms)))
    printed = [addend.printed for addend in addends if addend.printed is not None]
    if len(printed) == len(addends):
        yield "one of its terms is wrong", scale * sum(printed)
    total = sum(addend.ratios[0] for addend in addends)
    for addend in addends:
        yield f"{addend.name} left out of the sum", scale * (total - addend.ratios[0])

"""A printed ratio or margin, against the value and the limit that stand beside it."""

from collections.abc import Callable, Container, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from mpe_report.device.units import DENSITY, E_FIELD, H_FIELD, POWER, SAR, unit_key
from mpe_report.reading.exhibits.model import Printed
from mpe_report.review.audit.judging import HIDDEN, agrees, by_tens, hides, outcome, reproduces
from mpe_report.review.audit.outcome import Check
from mpe_report.review.audit.readings import FIELDS
from mpe_report.review.audit.working import shown
from mpe_report.review.exhibit.figures import from_printed, scale_of, slack_of
from mpe_report.rules.physics import decibels

_KINDS = (DENSITY, E_FIELD, H_FIELD, POWER, SAR)
_ABSURD = 1e100  # as from mW in a column of dBm; its square is still a number


class Pair(NamedTuple):
    value: Printed
    limit: Printed
    right: tuple[float, float]  # of the two, in their printed units
    quotient: float  # of those
    as_printed: float
    slack: float  # from the rounding of whichever was not worked out again

    @property
    def is_field(self) -> bool:
        return self.value.quantity in FIELDS

    @property
    def bound(self) -> float:
        """The limit, in the value's unit."""
        return self.right[0] / self.quotient

    @property
    def ratio(self) -> float:
        return self.quotient**2 if self.is_field else self.quotient


def _quotient(value: Printed, limit: Printed, numbers: tuple[float, float]) -> float | None:
    units = unit_key(value.figure.unit), unit_key(limit.figure.unit)
    above, below = numbers
    if kind := next((kind for kind in _KINDS if all(unit in kind.units for unit in units)), None):
        above, below = map(kind.convert, numbers, units)
    is_sound = (kind or not any(units)) and 0 <= above < _ABSURD * below
    return above / below if is_sound else None


def pairs(
    values: Sequence[Printed],
    limits: Sequence[Printed],
    right: Callable[[Printed], float],
    checked: Container[Printed],
) -> list[Pair]:
    """The highest first."""
    found = []
    for value, limit in product(values, limits):
        rights = right(value), right(limit)
        quotient = _quotient(value, limit, rights)
        printed = _quotient(value, limit, (value.figure.number, limit.figure.number))
        slack = sum(slack_of(own.figure) for own in (value, limit) if own not in checked)
        if quotient is not None and printed is not None:
            found.append(Pair(value, limit, rights, quotient, printed, slack))
    return sorted(found, key=lambda pair: -pair.ratio)


def _ways(printed: Printed, pair: Pair, quotient: float) -> Iterator[tuple[float, str]]:
    """Each with its working. A field's ratio may be squared or not."""
    units = pair.value.figure.unit, pair.limit.figure.unit
    text = " / ".join(
        shown(number, unit, 6) for number, unit in zip(pair.right, units, strict=True)
    )
    for ratio, steps in [(quotient**2, f"({text})²")] * pair.is_field + [(quotient, text)]:
        if printed.quantity == "ratio":
            yield scale_of(printed.figure) * ratio, steps
        elif ratio > 0:
            yield -decibels(ratio), f"-10 log({steps})"


def check(
    printed: Printed, by_inputs: Check | None, found: Sequence[Pair], has_value: bool, is_sure: bool
) -> Check | None:
    """`by_inputs` is its check against the row's power, where that gives one."""
    figure, quantity = printed.figure, printed.quantity
    # Of an exemption's powers, one below the highest is wrong.
    is_settled = by_inputs and not has_value and by_inputs.effect != "overstates"
    if not found or is_settled or (by_inputs and by_inputs.agrees and is_sure):
        return by_inputs
    for pair in found:
        for right, steps in _ways(printed, pair, pair.quotient):
            if agrees(quantity, figure, right, pair.slack * (1 + pair.is_field)):
                bound = scale_of(figure) if quantity == "ratio" else None
                is_hidden = hides(figure.number, right, bound, pair.slack)
                return outcome(quantity, figure, right, steps, [HIDDEN] if is_hidden else None)
    causes = [
        from_printed(own)
        for pair in found
        if any(reproduces(quantity, figure, v) for v, _ in _ways(printed, pair, pair.as_printed))
        for own, right in zip((pair.value, pair.limit), pair.right, strict=True)
        if right != own.figure.number
    ]
    if not causes and reproduces(quantity, figure, found[0].value.figure.number):
        causes.append("not divided by the limit")
    way = next(_ways(printed, found[0], found[0].quotient), None)
    if not way or (by_inputs and by_inputs.cause and not causes):
        return by_inputs
    return outcome(quantity, figure, *way, [*causes, *by_tens(quantity, figure, way[:1])])

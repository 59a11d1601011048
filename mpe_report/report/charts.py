"""Where things lie in the two figures, as shares of the plot's width and height."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from mpe_report.engine.assessment import Assessment, Group
from mpe_report.rules.base import Verdict

# Below these ratios a figure would be an empty bar, or a curve flat on its axis.
_LEAST_SUM, _LEAST_RATIO = 0.05, 0.25
_MOST_BARS, _MOST_RADIOS = 10, 12
_CURVE_POINTS = 60


class Tick(NamedTuple):
    at: float
    value: float


class Segment(NamedTuple):
    start: float
    width: float
    radio: int


class Bar(NamedTuple):
    number: int
    group: Group
    segments: list[Segment]


class Shares(NamedTuple):
    bars: list[Bar]
    radios: list[str]
    ticks: list[Tick]
    limit: float


class Falloff(NamedTuple):
    curve: list[tuple[float, float]]
    distance_ticks: list[Tick]
    ratio_ticks: list[Tick]
    limit: float
    minimum: float
    stated: float
    stated_height: float


def _ticks(top: float) -> list[Tick]:
    """From zero to `top`, in steps of 1, 2, 2.5 or 5."""
    decade = 10 ** math.floor(math.log10(top / 5))
    step = next(decade * factor for factor in (1, 2, 2.5, 5, 10) if top / (decade * factor) <= 5)
    return [Tick(n * step / top, n * step) for n in range(int(top / step + 1e-9) + 1)]


def shares(assessment: Assessment) -> Shares | None:
    """The highest sums, radio by radio."""
    summed = [
        (number, group)
        for number, group in enumerate(assessment.groups, 1)
        if group.sum.total and group.sum.is_sum
        if group.verdict != Verdict.EVALUATION_REQUIRED or group.sum.total > 1
    ]
    summed = sorted(sorted(summed, key=lambda pair: -(pair[1].sum.total or 0))[:_MOST_BARS])
    highest = max((group.sum.total or 0 for _, group in summed), default=0)
    radios = list(dict.fromkeys(str(radio) for _, group in summed for radio in group.radios))
    if highest < _LEAST_SUM or len(radios) > _MOST_RADIOS:
        return None
    top = max(highest, 1)
    bars = [Bar(number, group, _segments(group, radios, top)) for number, group in summed]
    return Shares(bars, radios, _ticks(top), 1 / top)


def _segments(group: Group, radios: Sequence[str], top: float) -> list[Segment]:
    segments, start = [], 0.0
    for radio, term in zip(group.radios, group.sum.terms, strict=True):
        segments.append(Segment(start, (term.share or 0) / top, radios.index(radio)))
        start += segments[-1].width
    return segments


def falloff(assessment: Assessment) -> Falloff | None:
    """The worst mode or group against distance, where one distance holds for all."""
    stated_cm, *others = {row.source.distance_cm for row in assessment.rows}
    minimum_cm, ratio = assessment.min_distance_cm, assessment.whole_band_ratio or 0
    unjudged = any(row.verdict == Verdict.EVALUATION_REQUIRED for row in assessment.rows)
    unjudged = unjudged or assessment.has_near_fields
    if others or unjudged or not minimum_cm or not _LEAST_RATIO <= ratio <= 20:
        return None
    right_cm, top = 1.8 * max(stated_cm, minimum_cm), max(2.0, 1.3 * ratio)
    left_cm = minimum_cm / math.sqrt(top)
    steps = (
        left_cm * (right_cm / left_cm) ** (n / _CURVE_POINTS) for n in range(_CURVE_POINTS + 1)
    )
    curve = [(cm / right_cm, (minimum_cm / cm) ** 2 / top) for cm in steps]
    marks = (1 / top, minimum_cm / right_cm, stated_cm / right_cm, ratio / top)
    return Falloff(curve, _ticks(right_cm), _ticks(top), *marks)

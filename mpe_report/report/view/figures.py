"""Where things lie in the two figures, in the units of their drawings."""

from typing import NamedTuple

from mpe_report.engine.assessment import Assessment
from mpe_report.report import charts
from mpe_report.report.typesetting import short

_PITCH, _MOST_BARS = 12, 12


class Tick(NamedTuple):
    at: float
    label_at: float
    value: float


class Mark(NamedTuple):
    x: float
    y: float
    label_x: float
    anchor: str


class Falloff(NamedTuple):
    left: float
    middle: float
    right: float
    ratio_ticks: list[Tick]
    distance_ticks: list[Tick]
    limit: Tick
    minimum: Mark
    stated: Mark
    curve: list[tuple[float, float]]


def falloff(assessment: Assessment) -> Falloff | None:
    chart = charts.falloff(assessment)
    if not chart:
        return None

    def x(share: float) -> float:
        return round(38 + share * 452, 2)

    def y(share: float) -> float:
        return round(112 - share * 98, 2)

    def mark(at: float, height: float, to_right: bool) -> Mark:
        label_x = x(at + (0.008 if to_right else -0.008))
        return Mark(x(at), y(height), label_x, "start" if to_right else "end")

    is_stated_right = chart.stated >= chart.minimum
    return Falloff(
        *(x(0), x(0.5), x(1)),
        [Tick(y(tick.at), y(tick.at - 0.03), tick.value) for tick in chart.ratio_ticks],
        [Tick(x(tick.at), x(tick.at), tick.value) for tick in chart.distance_ticks],
        Tick(y(chart.limit), y(chart.limit + 0.04), 1),
        mark(chart.minimum, chart.limit, not is_stated_right),
        mark(chart.stated, chart.stated_height, is_stated_right),
        [(x(at), y(height)) for at, height in chart.curve],
    )


class Bar(NamedTuple):
    """A radio's share, which starts where the one above it ends; or their sum."""

    radio: str | None
    group: int
    share: float
    x: float
    y: float
    width: float
    text_y: float
    figure_x: float


class Shares(NamedTuple):
    height: float
    axis: float
    label_x: float
    ticks: list[Tick]
    bars: list[Bar]
    limit_x: float
    groups: list[int]


def shares(assessment: Assessment) -> Shares | None:
    """The highest sums, as many as fit."""
    chart = charts.shares(assessment)
    if not chart:
        return None
    left, width, bars = 130, 335, list[Bar]()

    def add(radio: str | None, group: int, start: float, length: float) -> None:
        x, y, wide = left + start * width, 13 + _PITCH * len(bars), length * width
        # A figure that would cross the limit's line stands after it.
        end = start + length
        figure_x = left + width * (chart.limit if 0 <= chart.limit - end < 0.1 else end) + 4
        share = length / chart.limit
        bars.append(Bar(radio, group, share, round(x, 2), y, round(wide, 2), y + 7.5, figure_x))

    for own in sorted(chart.bars, key=lambda bar: -(bar.group.sum.total or 0)):
        if bars and len(bars) + len(own.segments) >= _MOST_BARS:
            break
        for segment in own.segments:
            radio = chart.radios[segment.radio]
            name = short(radio, 24 if radio.isascii() else 13)
            add(name, own.number, segment.start, segment.width)
        add(None, own.number, 0, sum(segment.width for segment in own.segments))
    axis = 13 + _PITCH * len(bars)
    return Shares(
        *(axis + 12, axis, left - 5),
        [Tick(round(left + tick.at * width, 2), axis + 9, tick.value) for tick in chart.ticks],
        bars,
        round(left + chart.limit * width, 2),
        list(dict.fromkeys(bar.group for bar in bars)),
    )

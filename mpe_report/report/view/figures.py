"""Where things lie in the two figures, in the units of their drawings."""

from typing import NamedTuple

from mpe_report.engine.assessment import Assessment
from mpe_report.report import charts

_SHADES = ("#24354d", "#b9c6d8", "#5c7394", "#e2e7ee")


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


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    shade: str
    letter: str | None
    letter_x: float
    letter_y: float
    ink: str


class Bar(NamedTuple):
    number: int
    text_y: float
    boxes: list[Box]
    total: float | None
    total_x: float | None


class Key(NamedTuple):
    box: Box
    name: str
    name_x: float


class Shares(NamedTuple):
    height: float
    axis: float
    tick_y: float
    ticks: list[Tick]
    bars: list[Bar]
    limit_x: float
    keys: list[Key]


def shares(assessment: Assessment) -> Shares | None:
    chart = charts.shares(assessment)
    if not chart:
        return None
    left = 52 if len(assessment.groups) > 1 else 10
    width, axis = 484 - left, 14 + 24 * len(chart.bars)

    def box(radio: int, x: float, y: float, wide: float) -> Box:
        return Box(
            *(round(x, 2), y, round(wide, 2), 17 if y < axis else 11, _SHADES[radio % 4]),
            "ABCDEFGHIJKL"[radio] if wide >= 8 else None,
            round(x + wide / 2, 2),
            y + (11.5 if y < axis else 8.3),
            "#000" if radio % 2 else "#fff",
        )

    bars, keys = [], []
    for position, bar in enumerate(chart.bars):
        y, end = 15 + 24 * position, bar.segments[-1].start + bar.segments[-1].width
        boxes = [box(s.radio, left + s.start * width, y, s.width * width) for s in bar.segments]
        total_x = round(left + end * width + 4, 2) if end < chart.limit - 0.09 else None
        bars.append(Bar(bar.number, y + 11.5, boxes, bar.group.sum.total, total_x))
    for position, radio in enumerate(chart.radios):
        x, most = left + 150 * (position % 3), 28 if radio.isascii() else 15
        name = radio if len(radio) <= most else radio[: most - 1] + "…"
        keys.append(Key(box(position, x, axis + 18 + 14 * (position // 3), 11), name, x + 15))
    return Shares(
        *(axis + 20 + 14 * ((len(chart.radios) + 2) // 3), axis, axis + 10),
        [Tick(round(left + tick.at * width, 2), 0, tick.value) for tick in chart.ticks],
        bars,
        round(left + chart.limit * width, 2),
        keys,
    )

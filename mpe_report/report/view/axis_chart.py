"""Where things lie in a dish's figure of density along its axis. Both scales are logarithmic."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from mpe_report.report.view.figures import Tick
from mpe_report.rules.aperture import CM_PER_M, Region, Study
from mpe_report.rules.base import Tier

_LEFT, _RIGHT, _TOP, _BOTTOM = 44, 494, 26, 150


class Zone(NamedTuple):
    region: Region
    x: float
    width: float
    label_x: float


class LimitLine(NamedTuple):
    tier: Tier
    y: float
    label_x: float
    label_y: float
    anchor: str
    safe_x: float | None
    safe_cm: float


class AxisChart(NamedTuple):
    zones: list[Zone]
    distance_ticks: list[Tick]
    density_ticks: list[Tick]
    limits: list[LimitLine]
    curve: list[tuple[float, float]]
    left: float = _LEFT
    right: float = _RIGHT
    top: float = _TOP
    bottom: float = _BOTTOM
    height: float = _BOTTOM - _TOP
    middle: float = (_LEFT + _RIGHT) / 2


class _Scale(NamedTuple):
    low: float
    high: float
    start: float
    end: float

    def at(self, value: float) -> float:
        share = math.log(value / self.low) / math.log(self.high / self.low)
        return round(self.start + share * (self.end - self.start), 2)

    def ticks(self, steps: tuple[int, ...], label_offset: float) -> list[Tick]:
        first, last = (math.floor(math.log10(edge)) for edge in (self.low, self.high))
        every = 1 + (last - first) // 8
        values = (step * 10.0**n for n in range(first, last + 1, every) for step in steps)
        shown = (value for value in values if self.low <= value <= self.high)
        return [Tick(self.at(value), self.at(value) + label_offset, value) for value in shown]


def axis_chart(study: Study, limits_mw_cm2: Mapping[Tier, float]) -> AxisChart:
    safe_m = {tier: study.safe_distance_m(limit) for tier, limit in limits_mw_cm2.items()}
    near_m, far_m = study.near_end_m, study.far_start_m
    x = _Scale(near_m / 5, 4 * max(far_m, *safe_m.values()), _LEFT, _RIGHT)
    densities = [study.near, study.on_axis(x.high), *limits_mw_cm2.values()]
    y = _Scale(min(densities) / 2, max(densities) * 3, _BOTTOM, _TOP)
    edges = list(map(x.at, (x.low, near_m, far_m, x.high)))
    regions = zip((Region.NEAR, Region.TRANSITION, Region.FAR), edges, edges[1:], strict=False)
    corners = [(x.low, study.near), (near_m, study.near), (far_m, study.transition(far_m))]
    corners += [(far_m, study.far), (x.high, study.on_axis(x.high))]

    def limit_line(tier: Tier) -> LimitLine:
        """Its name stands on the side where the curve is not."""
        at, own_m = y.at(limits_mw_cm2[tier]), safe_m[tier]
        is_left = abs(y.at(study.near) - (at - 6)) > 7
        label_x, anchor = (_LEFT + 3, "start") if is_left else (_RIGHT - 3, "end")
        safe_x = x.at(own_m) if own_m else None
        return LimitLine(tier, at, label_x, at - 3, anchor, safe_x, own_m * CM_PER_M)

    return AxisChart(
        [Zone(region, a, round(b - a, 2), round((a + b) / 2, 2)) for region, a, b in regions],
        x.ticks((1, 2, 5) if x.high / x.low < 1e4 else (1,), 0),
        y.ticks((1,), 3),
        list(map(limit_line, limits_mw_cm2)),
        [(x.at(distance_m), y.at(density)) for distance_m, density in corners],
    )

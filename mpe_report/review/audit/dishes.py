"""The figures of a radiation hazard study: their right values, their working and their slips."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from mpe_report.device.quantities import Figure
from mpe_report.device.units import DENSITY, DISTANCE, GAIN, POWER, unit_key
from mpe_report.review.audit import judging
from mpe_report.review.audit.outcome import Check
from mpe_report.review.audit.readings import RATIO_SCALES
from mpe_report.review.audit.working import shown
from mpe_report.rules import aperture
from mpe_report.rules.aperture import CM_PER_M, Region, Study
from mpe_report.rules.physics import decibels

HALF_SURFACE = "2P/A in place of 4P/A"
LONG_WAVELENGTH = "a wavelength ten times too long"
# A study prints its gain and efficiency rounded, and may have used more digits.
SLACK = 0.01
# By their keys under `reported`.
REGIONS = {
    **{region.value: region for region in Region if region not in (Region.NEAR, Region.FAR)},
    **{"near_field": Region.NEAR, "far_field": Region.FAR},
}
LENGTHS = ("near_field_end", "far_field_start", "wavelength", "min_distance")
QUANTITIES = (*REGIONS, *LENGTHS, "efficiency", "gain")


class Slip(NamedTuple):
    name: str
    study: Study


def _values(study: Study, quantity: str, limits: Sequence[float]) -> list[float | None]:
    """In mW/cm², m and mW, the usual one first."""
    if quantity == "transition":  # at either end
        return [study.near, study.transition(study.far_start_m)]
    if quantity == "off_axis":  # beside the near field, or the far field
        return [study.densities[Region.OFF_AXIS], study.far / aperture.OFF_AXIS_DIVISOR]
    if quantity in REGIONS:
        return [study.densities[REGIONS[quantity]]]
    if quantity == "min_distance":
        return [*map(study.safe_distance_m, limits)]
    if quantity == "eirp":
        return [study.power_w * study.gain * 1000]
    lengths = (study.near_end_m, study.far_start_m, study.wavelength_m)
    others = dict(zip(LENGTHS, lengths, strict=False))
    return [(others | {"efficiency": study.efficiency, "gain": decibels(study.gain)})[quantity]]


def _slips(study: Study, powers: Iterable[tuple[str, float]]) -> Iterator[Slip]:
    yield Slip(HALF_SURFACE, study._replace(surface_factor=aperture.SURFACE_FACTOR / 2))
    longer = study._replace(wavelength_m=study.wavelength_m * 10)
    # The efficiency and the gain were both given, or one was worked from the other.
    yield Slip(LONG_WAVELENGTH, longer)
    yield Slip(LONG_WAVELENGTH, longer._replace(gain=study.gain / 100))
    yield Slip(LONG_WAVELENGTH, longer._replace(efficiency=study.efficiency * 100))
    for name, factor in powers:
        yield Slip(name, study._replace(power_w=study.power_w * factor))


@dataclass(frozen=True)
class StudyJudge:
    """Of one mode. Each of `studies` is a right way to work it, and the first is the usual one."""

    studies: Sequence[Study]
    limits_mw_cm2: Sequence[float]  # that a figure may be held against, the likeliest first
    power_slips: Sequence[tuple[str, float]] = ()  # each with its factor on the power
    distances_m: Sequence[float] = ()  # that stand beside the figure, and that it may be for

    def readings(self, study: Study, quantity: str, unit: str) -> list[float]:
        """In the printed unit; none where that does not fit."""
        values = [v for v in _values(study, quantity, self.limits_mw_cm2) if v is not None]
        if distances_m := self._inside(study, quantity):
            values = list(map(study.on_axis, distances_m)) + values
        if quantity == "min_distance":  # the far-field formula, where it gives the longer one
            own = map(study.far_reach_m, self.limits_mw_cm2)
            values += [max(pair) for pair in zip(own, list(values), strict=True)]
        if quantity == "efficiency":
            return [value * RATIO_SCALES[unit] for value in values if unit in RATIO_SCALES]
        others = {"gain": GAIN, "eirp": POWER}
        kind = DENSITY if quantity in REGIONS else others.get(quantity, DISTANCE)
        key = unit_key(unit or ("" if kind is DISTANCE else kind.usual[0]))
        scale = CM_PER_M if kind is DISTANCE else 1
        return [kind.express(value * scale, key) for value in values if key in kind.units]

    def _inside(self, study: Study, quantity: str) -> list[float]:
        near_m, far_m = study.near_end_m, study.far_start_m
        low_m, high_m = {"transition": (near_m, far_m), "far_field": (far_m, math.inf)}.get(
            quantity, (0, 0)
        )
        return [
            distance_m
            for distance_m in self.distances_m
            if low_m * (1 + SLACK) < distance_m < high_m
        ]

    def check(self, quantity: str, figure: Figure) -> Check | None:
        """None where the study has no such figure."""
        found = [(v, s) for s in self.studies for v in self.readings(s, quantity, figure.unit)]
        if not found:
            return None
        matches = [pair for pair in found if judging.agrees(quantity, figure, pair[0], SLACK)]
        matches.sort(key=lambda pair: abs(pair[0] - figure.number))
        right, study = (matches or found)[0]
        causes = None if matches else self._causes(quantity, figure, [value for value, _ in found])
        if matches and self._hides(quantity, figure, right):
            causes = [judging.HIDDEN]
        return judging.outcome(
            quantity, figure, right, self._working(study, quantity, figure, right), causes
        )

    def _hides(self, quantity: str, figure: Figure, right: float) -> bool:
        unit = unit_key(figure.unit or DENSITY.usual[0])
        limits = (DENSITY.express(own, unit) for own in self.limits_mw_cm2 if quantity in REGIONS)
        return any(judging.hides(figure.number, right, limit, SLACK) for limit in limits)

    def _causes(self, quantity: str, figure: Figure, right: Sequence[float]) -> list[str]:
        slips = (slip for study in self.studies for slip in _slips(study, self.power_slips))
        plain = replace(self, distances_m=())  # at any one distance, a slip proves little
        names = [
            name
            for name, study in slips
            for value in plain.readings(study, quantity, figure.unit)
            if judging.reproduces(quantity, figure, value, SLACK)
        ]
        return names or judging.by_tens(quantity, figure, right)

    def _working(self, study: Study, quantity: str, figure: Figure, right: float) -> str:
        """Up to the last equals sign."""
        power, area = shown(study.power_w, "W"), shown(study.area_m2, "m2")
        square, wavelength = f"({shown(study.diameter_m, 'm')})²", shown(study.wavelength_m, "m")
        factor, gain = aperture.SURFACE_FACTOR, shown(study.gain)
        near = f"{factor} × {shown(study.efficiency)} × {power} / {area}"
        far = f"{power} × {gain} / (4π × ({shown(study.far_start_m, 'm')})²)"
        # Where a quantity has several right values, each has its own working.
        position = self.readings(study, quantity, figure.unit).index(right)
        if quantity == "min_distance":
            is_cautious, own = divmod(position, len(self.limits_mw_cm2))
            how = (
                "By the far-field formula, which is conservative here,"
                if is_cautious
                else "On the axis,"
            )
            return f"{how} the safe distance for {shown(self.limits_mw_cm2[own], 'mW/cm2')}"
        inside_m = self._inside(study, quantity)
        if position < len(inside_m):
            return f"S on the axis at {shown(inside_m[position], 'm')}"
        position -= len(inside_m)
        ends = f" × {shown(study.near_end_m, 'm')} / {shown(study.far_start_m, 'm')}"
        feed = shown(aperture.area_m2(study.feed_diameter_m or 0), "m2")
        return {
            "feed": f"S = {factor} × {power} / {feed}",
            "surface": f"S = {factor} × {power} / {area}",
            "near_field": f"S = {near}",
            "transition": f"S = {near}{ends * position}",
            "far_field": f"S = {far}",
            "ground": f"S = {power} / {area}",
            "off_axis": f"S = {(near, far)[bool(position)]} / {aperture.OFF_AXIS_DIVISOR}",
            "near_field_end": f"R = {square} / (4 × {wavelength})",
            "far_field_start": f"R = {aperture.FAR_FIELD_FACTOR} × {square} / {wavelength}",
            "wavelength": "λ = c / f",
            "efficiency": "The aperture efficiency",
            "gain": "The gain",
            "eirp": f"EIRP = {power} × {gain}",
        }[quantity]

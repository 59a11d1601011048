"""The part of a radiation hazard study. It shows both tiers, whichever decide the verdict."""

import math
from functools import cached_property
from typing import NamedTuple

from mpe_report.engine.assess import under_tier
from mpe_report.engine.assessment import Assessment, Row
from mpe_report.report import numbers
from mpe_report.report.view.axis_chart import AxisChart, axis_chart
from mpe_report.report.view.common import RowView, View, unique
from mpe_report.report.view.part import Part
from mpe_report.report.view.power_density import DensityResult
from mpe_report.rules import aperture
from mpe_report.rules.aperture import CM_PER_M, Dish, Region, Study
from mpe_report.rules.base import Member, Tier
from mpe_report.rules.fcc_aperture import FccAperture, gain_efficiency, terms_in, total_of
from mpe_report.rules.physics import W_M2_PER_MW_CM2, decibels
from mpe_report.rules.power_density import Level
from mpe_report.rules.rounding import within


class RegionLine(NamedTuple):
    region: Region
    shown: str | None  # its density, with the digits that show on which side of a limit it is
    ratios: dict[Tier, float | None]  # None where it was not calculated
    is_partial: bool = False  # a sum that lacks a term

    def is_over(self, tier: Tier) -> bool:
        return not within(self.ratios[tier] or 0, 1)


class SafeDistance(NamedTuple):
    tier: Tier
    limit: float
    distance_cm: float
    region: Region | None  # in which the limit is reached; None where it is not
    is_at_step: bool  # where the far field begins, the density steps from above it to below

    @property
    def limit_w_m2(self) -> float:
        return self.limit * W_M2_PER_MW_CM2


class DishMode(RowView):
    """One mode of a dish."""

    limits: dict[Tier, float]

    @property
    def study(self) -> Study:
        assert self.row.study
        return self.row.study

    @property
    def dish(self) -> Dish:
        assert self.row.source.dish
        return self.row.source.dish

    @property
    def feed_area_m2(self) -> float | None:
        return self.study.feed_diameter_m and aperture.area_m2(self.study.feed_diameter_m)

    @property
    def eirp_dbw(self) -> float:
        return decibels((self.budget.peak_eirp_mw or 0) / 1000)

    @property
    def has_steps(self) -> bool:
        """From the transmitter's power to that at the feed."""
        return not math.isclose((self.budget.power_mw or 0) / 1000, self.study.power_w)

    @property
    def is_efficiency_declared(self) -> bool:
        return self.study.efficiency == self.dish.efficiency

    @property
    def gain_efficiency(self) -> float | None:
        return gain_efficiency(self.row.source, self.dish)

    @property
    def transition_end(self) -> float:
        return self.study.transition(self.study.far_start_m)

    @cached_property
    def regions(self) -> list[RegionLine]:
        return [self._line(*own) for own in self.study.densities.items()]

    def line(self, region: str) -> RegionLine:
        return next(own for own in self.regions if own.region == region)

    def _line(self, region: Region, density: float | None) -> RegionLine:
        texts = (numbers.against(density, limit).value for limit in self.limits.values())
        ratios = {tier: density and density / limit for tier, limit in self.limits.items()}
        return RegionLine(region, max(filter(None, texts), key=len, default=None), ratios)

    @property
    def safe_distances(self) -> list[SafeDistance]:
        study, found = self.study, []
        for tier, limit in self.limits.items():
            safe_m = study.safe_distance_m(limit)
            region = Region.FAR if safe_m > study.far_start_m else Region.TRANSITION
            is_at_step = safe_m == study.far_start_m
            found.append(
                SafeDistance(tier, limit, safe_m * CM_PER_M, region if safe_m else None, is_at_step)
            )
        return found

    @property
    def chart(self) -> AxisChart:
        return axis_chart(self.study, self.limits)


class DishGroup(NamedTuple):
    radios: tuple[str, ...]
    regions: list[RegionLine]
    safe_cm: dict[Tier, float | None]
    has_other_radios: bool


class Standing(View):
    """Of the whole station, under one tier."""

    judged: Assessment
    exceeded: list[Region]

    @property
    def tier(self) -> Tier:
        return self.judged.conditions.tier

    @property
    def safe_cm(self) -> float:
        return self.judged.safe_distance_cm

    @property
    def highest_ratio(self) -> float:
        ratios = [row.finding.ratio for row in self.judged.rows if row.study]
        return max(filter(None, ratios + [g.sum.total for g in self.judged.dish_groups]))

    @property
    def is_safe_off_axis(self) -> bool:
        return Region.OFF_AXIS not in self.exceeded


class StudyPart(Part):
    result_view = DensityResult

    rule: FccAperture

    @cached_property
    def _by_tier(self) -> dict[Tier, Assessment]:
        known = {own.conditions.tier: own for own in self.assessments}
        return {tier: known.get(tier) or under_tier(self.worst, tier) for tier in Tier}

    @cached_property
    def dishes(self) -> list[DishMode]:
        every = zip(self.worst.rows, *(own.rows for own in self._by_tier.values()), strict=True)
        return [
            DishMode(row, {t: own.finding.limit or 0 for t, own in zip(Tier, rows, strict=True)})
            for row, *rows in every
            if row.study
        ]

    @cached_property
    def farthest(self) -> DishMode:
        """The mode with the longest safe distance, or else the highest density."""
        return max(self.dishes, key=lambda d: (d.safe_distances[0].distance_cm, d.study.near))

    @property
    def detailed(self) -> list[DishMode]:
        printed = {*self.worst_tier.printed.rows, self.farthest.row}
        return [own for own in self.dishes if own.row in printed]

    @property
    def hides_dishes(self) -> bool:
        return len(self.detailed) < len(self.dishes)

    @property
    def has_ranges(self) -> bool:
        return any(own.mode.band.span.is_range for own in self.dishes)

    @property
    def other_rows(self) -> list[Row]:
        """Of radios without a dish."""
        return [row for row in self.worst.rows if not row.study]

    @property
    def levels(self) -> list[tuple[Tier, Level]]:
        """The rows of the table of limits that apply."""
        rows = ((tier, row) for tier, own in self._by_tier.items() for row in own.rows)
        return unique((t, level) for t, row in rows if (level := row.finding.working.get("level")))

    @property
    def has_varying_limit(self) -> bool:
        return any(level.density.varies for _, level in self.levels)

    @property
    def sums_other_radios(self) -> bool:
        return any(group.has_other_radios for group in self.groups)

    @cached_property
    def groups(self) -> list[DishGroup]:
        return [
            self._group(n) for n, g in enumerate(self.worst.groups) if g in self.worst.dish_groups
        ]

    def _group(self, number: int) -> DishGroup:
        partners = self.worst.groups[number].radios
        radios = {
            tier: [[Member(r.source, r.finding) for r in own.rows_of(p)] for p in partners]
            for tier, own in self._by_tier.items()
        }
        studies = [row.study for partner in partners for row in self.worst.rows_of(partner)]
        lines = []
        for region in Region:
            sums = {tier: total_of(terms_in(region, own)) for tier, own in radios.items()}
            is_whole = all(study.densities[region] for study in studies if study)
            ratios = {t: own if is_whole or not within(own, 1) else None for t, own in sums.items()}
            lines.append(RegionLine(region, None, ratios, not is_whole))
        safe_cm = {t: own.groups[number].sum.min_distance_cm for t, own in self._by_tier.items()}
        return DishGroup(partners, lines, safe_cm, None in studies)

    @cached_property
    def standings(self) -> dict[Tier, Standing]:
        lines = [line for own in self.dishes for line in own.regions]
        lines += [line for own in self.groups for line in own.regions]
        return {
            tier: Standing(
                own, [r for r in Region if any(ln.region == r and ln.is_over(tier) for ln in lines)]
            )
            for tier, own in self._by_tier.items()
        }

    @property
    def deciding(self) -> Standing:
        """Under the strictest tier that was asked for."""
        asked = {own.conditions.tier for own in self.assessments}
        return next(own for tier, own in self.standings.items() if tier in asked)

    @property
    def lacks_feed(self) -> bool:
        return not all(own.study.feed_diameter_m for own in self.dishes)

    @property
    def some_without_feed(self) -> list[str]:
        """Their names, where other dishes have one."""
        lacking = [own for own in self.dishes if not own.study.feed_diameter_m]
        names = unique(own.budget.chains[0].antenna or "" for own in lacking)
        return names if len(lacking) < len(self.dishes) else []

    @property
    def has_figures(self) -> bool:
        return self.overview.device.report.figures

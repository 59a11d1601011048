"""A device under one rule and tier. Every rule has this one shape."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from mpe_report.device.model import Groups, Mode, Partner
from mpe_report.engine.budget import Budget
from mpe_report.rules import small_loop
from mpe_report.rules.aperture import Study
from mpe_report.rules.base import (
    EVALUATED,
    Conditions,
    Finding,
    Method,
    Rule,
    Source,
    Sum,
    Verdict,
    cautious_share,
    worst_verdict,
)
from mpe_report.rules.exemption import ExemptionRule, usable_sar_w_kg
from mpe_report.rules.physics import decibels
from mpe_report.rules.power_density import PowerDensityRule
from mpe_report.rules.rounding import within

OPEN_QUESTION = "A question about its input is still open."


@dataclass(frozen=True, slots=True, eq=False)
class Row:
    """One mode under one rule and tier."""

    mode: Mode
    budget: Budget
    source: Source  # over the whole band
    finding: Finding  # as printed: at the mode's `frequency`, if that changes no verdict
    whole_band: Finding

    @property
    def verdict(self) -> Verdict:
        return self.finding.verdict

    @property
    def method(self) -> Method | None:
        """None where nothing gives it a figure."""
        return None if self.finding.ratio is None else self.finding.method

    @property
    def study(self) -> Study | None:
        """Of a dish that is judged by its regions, and at no distance."""
        return self.finding.working.get("study")

    @property
    def distance_cm(self) -> float | None:
        return None if self.study else self.source.distance_cm

    @property
    def has_near_field(self) -> bool:
        """That of a coil or a loop, which a far-field minimum distance does not allow for."""
        return self.mode.is_measured or bool(self.whole_band.loop_share)

    @property
    def is_unchecked_loop(self) -> bool:
        """Is it near a loop whose field neither an estimate nor a SAR allows for?"""
        is_checked = self.whole_band.loop_share or self.finding.method == Method.SAR
        return small_loop.is_near(self.source, self.source.span.low_mhz) and not is_checked

    @property
    def margin_db(self) -> float | None:
        return -decibels(self.finding.ratio) if self.finding.ratio else None

    @property
    def min_distance_cm(self) -> float | None:
        """Over the whole band, like the maximum gain: both end up in instructions."""
        return self.whole_band.min_distance_cm

    @property
    def max_gain_dbi(self) -> float | None:
        ratio = self.whole_band.ratio
        if self.min_distance_cm is None or self.budget.gain_dbi is None or not ratio or self.study:
            return None
        return self.budget.gain_dbi - decibels(ratio)

    @property
    def off_worst(self) -> bool:
        """Is it printed at a frequency that is kinder than the band's worst?"""
        return self.finding is not self.whole_band and _differs(self.finding, self.whole_band)

    @property
    def severity(self) -> tuple[int, float, float]:
        return self.verdict.rank, self.finding.ratio or 0, self.finding.unrounded or 0


def highest(ratios: Iterable[float | None]) -> float | None:
    return max((ratio for ratio in ratios if ratio is not None), default=None)


def _highest_share(rows: list[Row]) -> float:
    return max(cautious_share(row.whole_band) or 1 for row in rows)


def _differs(one: Finding, other: Finding) -> bool:
    figures = [(f.ratio, f.limit, f.threshold_mw) for f in (one, other)]
    return figures[0] != figures[1]


@dataclass(frozen=True, slots=True, eq=False)
class Group:
    """Radios that transmit together, under one rule and tier."""

    radios: tuple[Partner, ...]
    rows: tuple[Row, ...]  # the mode that stands for each radio
    sum: Sum
    whole_band: Sum

    @property
    def verdict(self) -> Verdict:
        return self.sum.verdict


@dataclass(frozen=True, eq=False)
class Assessment:
    rule: Rule
    conditions: Conditions
    rows: tuple[Row, ...]
    groups: tuple[Group, ...]

    @cached_property
    def verdict(self) -> Verdict:
        return worst_verdict([r.verdict for r in self.rows] + [g.verdict for g in self.groups])

    @property
    def notes(self) -> list[str]:
        """What must stand beside its verdict."""
        findings, sums = [row.finding for row in self.rows], [group.sum for group in self.groups]
        return list(self.rule.notes(findings, sums))

    @property
    def has_exceeded_regions(self) -> bool:
        return self.rule.is_for_dishes and not within(self.whole_band_ratio or 0, 1)

    @property
    def needs_controls(self) -> bool:
        """Does it pass only because people are kept out?"""
        return self.has_exceeded_regions and self.verdict == Verdict.PASS

    @property
    def only_awaits_answers(self) -> bool:
        """Is an open doubt all that keeps its modes from passing?"""
        return {r.finding.reason for r in self.rows if r.verdict != Verdict.PASS} == {OPEN_QUESTION}

    @property
    def judges_sar(self) -> bool:
        """Is a mode's declared SAR held against its limit, in place of the calculation?"""
        return bool(self.conditions.market) and not self.rule.is_limit

    @property
    def takes_measurements(self) -> bool:
        """Could a declared SAR or measured fields settle what it leaves open?"""
        if self.judges_sar:
            return True
        if not isinstance(self.rule, ExemptionRule | PowerDensityRule):
            return False
        tier = self.conditions.tier
        top_mhz = max((level.span.high_mhz for level in self.limits.field_levels(tier)), default=0)
        lowest_mhz = self.limits.table_span(tier).low_mhz if self.conditions.market else 0
        return any(
            (row.has_near_field or row.source.span.low_mhz < lowest_mhz)
            for row in self.rows
            if row.source.span.high_mhz <= top_mhz
        )

    @property
    def rows_with_declared_sar(self) -> list[Row]:
        """Of those that need further evaluation, the ones that have already had it."""
        rows = () if self.judges_sar else self._unsettled_rows
        return [row for row in rows if usable_sar_w_kg(row.source) is not None]

    @property
    def has_all_sar_declared(self) -> bool:
        return 0 < len(self.rows_with_declared_sar) == len(self._unsettled_rows)

    @cached_property
    def _unsettled_rows(self) -> list[Row]:
        unsettled = Verdict.EVALUATION_REQUIRED
        summed = (row for group in self.groups if group.verdict == unsettled for row in group.rows)
        return [row for row in self.rows if row.verdict == unsettled] or list(dict.fromkeys(summed))

    @property
    def citation(self) -> str:
        return self.rule.citation(self.conditions)

    @property
    def limits(self) -> PowerDensityRule:
        """Those that its evaluated and measured modes are held against."""
        limits = self.rule.limits if isinstance(self.rule, ExemptionRule) else self.rule
        assert isinstance(limits, PowerDensityRule)
        return limits

    @cached_property
    def rows_apart(self) -> list[Row]:
        """Those that are judged by a method which is not the rule's own."""
        is_by_market = bool(self.conditions.market)
        return [
            row
            for row in self.rows
            if row.mode.is_measured or (is_by_market and row.finding.route == EVALUATED)
        ]

    @property
    def has_own_rows(self) -> bool:
        return len(self.rows_apart) < len(self.rows)

    @cached_property
    def citations(self) -> list[str]:
        """Of everything that it is judged against."""
        found = [self.citation] * self.has_own_rows
        if self.rows_apart:
            limits = self.limits
            lowest_mhz = limits.table_span(self.conditions.tier).low_mhz
            spans = (row.source.span for row in self.rows_apart if row.mode.is_measured)
            found.append(limits.citation(self.conditions))
            found += [limits.low_citation] * any(span.low_mhz < lowest_mhz for span in spans)
        return list(dict.fromkeys(filter(None, found)))

    @cached_property
    def units(self) -> list[str]:
        return list(dict.fromkeys(row.finding.unit for row in self.rows))

    @cached_property
    def by_radio(self) -> dict[str, list[Row]]:
        radios: dict[str, list[Row]] = {}
        for row in self.rows:
            radios.setdefault(row.mode.radio, []).append(row)
        return radios

    @property
    def partners(self) -> Groups:
        return tuple(group.radios for group in self.groups)

    def rows_of(self, partner: Partner) -> list[Row]:
        return [row for row in self.by_radio[partner.radio] if partner.takes(row.mode)]

    @cached_property
    def shares_left(self) -> dict[Row, float]:
        """Of the limit, to each mode in a group, by the others. One with no share leaves none."""
        partners = {partner for group in self.groups for partner in group.radios}
        shares = {partner: _highest_share(self.rows_of(partner)) for partner in partners}
        left: dict[Partner, float] = {}
        for group in self.partners:
            for partner in group:
                taken = sum(shares[other] for other in group if other.radio != partner.radio)
                # A radio that is on in two bands may have one antenna, so both rise together.
                own = sum(shares[other] for other in group if other.radio == partner.radio)
                share = (1 - taken) * (shares[partner] / own)
                left[partner] = max(min(share, left.get(partner, 1)), 0)
        by_row: dict[Row, float] = {}
        for partner, share in left.items():
            by_row |= {row: min(share, by_row.get(row, 1)) for row in self.rows_of(partner)}
        return by_row

    @cached_property
    def worst_ratio(self) -> float | None:
        """The highest ratio or sum, as printed."""
        ratios = [row.finding.ratio for row in self.rows] + [g.sum.total for g in self.groups]
        return highest(ratios)

    @cached_property
    def whole_band_ratio(self) -> float | None:
        """The same, with every band at its least favourable frequency."""
        ratios = [row.whole_band.ratio for row in self.rows]
        ratios += [group.whole_band.total for group in self.groups]
        return highest(ratios)

    @cached_property
    def highest_loop_ratio(self) -> float | None:
        """The highest ratio or sum with the small-loop estimates."""
        ratios = [row.whole_band.loop_share for row in self.rows]
        return highest(ratios + [group.whole_band.loop_total for group in self.groups])

    @cached_property
    def highest_stimulation_sum(self) -> float | None:
        sums = (group.whole_band.stimulation or () for group in self.groups)
        return max((total for own in sums for total in own), default=None)

    @property
    def deciding_ratio(self) -> float | None:
        """The whole bands' ratio, or a further check's where that is what is exceeded."""
        checks = (self.highest_loop_ratio, self.highest_stimulation_sum)
        exceeded = [ratio for ratio in checks if ratio and not within(ratio, 1)]
        return max([*exceeded, self.whole_band_ratio or 0]) if exceeded else self.whole_band_ratio

    @cached_property
    def min_distance_cm(self) -> float | None:
        """Where the last mode or group reaches the limit."""
        distances = [row.min_distance_cm for row in self.rows]
        distances += [group.whole_band.min_distance_cm for group in self.groups]
        return max(filter(None, distances), default=None)

    @cached_property
    def dish_groups(self) -> list[Group]:
        return [g for g in self.groups if any(r.study for p in g.radios for r in self.rows_of(p))]

    @cached_property
    def safe_distance_cm(self) -> float:
        """On the axis of its dishes; 0 where that is within the limit throughout."""
        distances = [row.min_distance_cm for row in self.rows if row.study]
        distances += [group.sum.min_distance_cm for group in self.dish_groups]
        return max(filter(None, distances), default=0.0)

    @cached_property
    def has_near_fields(self) -> bool:
        return any(row.has_near_field for row in self.rows)

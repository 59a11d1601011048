"""A device under one rule and tier. Every rule has this one shape."""

from dataclasses import dataclass
from functools import cached_property

from mpe_report.device.model import Mode
from mpe_report.engine.budget import Budget
from mpe_report.rules.base import Conditions, Finding, Rule, Source, Sum, Verdict, worst_verdict
from mpe_report.rules.exemption import usable_sar_w_kg
from mpe_report.rules.physics import decibels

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
    def margin_db(self) -> float | None:
        return -decibels(self.finding.ratio) if self.finding.ratio else None

    @property
    def min_distance_cm(self) -> float | None:
        """Over the whole band, like the maximum gain: both end up in instructions."""
        return self.whole_band.min_distance_cm

    @property
    def max_gain_dbi(self) -> float | None:
        ratio = self.whole_band.ratio
        if self.min_distance_cm is None or self.budget.gain_dbi is None or not ratio:
            return None
        return self.budget.gain_dbi - decibels(ratio)

    @property
    def off_worst(self) -> bool:
        """Is it printed at a frequency that is kinder than the band's worst?"""
        return self.finding is not self.whole_band and _differs(self.finding, self.whole_band)

    @property
    def severity(self) -> tuple[int, float, float]:
        return self.verdict.rank, self.finding.ratio or 0, self.finding.unrounded or 0


def _differs(one: Finding, other: Finding) -> bool:
    figures = [(f.ratio, f.limit, f.threshold_mw) for f in (one, other)]
    return figures[0] != figures[1]


@dataclass(frozen=True, slots=True, eq=False)
class Group:
    """Radios that transmit together, under one rule and tier."""

    radios: tuple[str, ...]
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
    def only_awaits_answers(self) -> bool:
        """Is an open doubt all that keeps its modes from passing?"""
        return {r.finding.reason for r in self.rows if r.verdict != Verdict.PASS} == {OPEN_QUESTION}

    @property
    def rows_with_declared_sar(self) -> list[Row]:
        """Of those that need further evaluation, the ones that have already had it."""
        return [row for row in self._unsettled_rows if usable_sar_w_kg(row.source) is not None]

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

    @cached_property
    def units(self) -> list[str]:
        return list(dict.fromkeys(row.finding.unit for row in self.rows))

    @cached_property
    def by_radio(self) -> dict[str, list[Row]]:
        radios: dict[str, list[Row]] = {}
        for row in self.rows:
            radios.setdefault(row.mode.radio, []).append(row)
        return radios

    @cached_property
    def shares_left(self) -> dict[str, float]:
        """Of the limit, to each radio in a group, by the others. One with no share leaves none."""
        left: dict[str, float] = {}
        for group in self.groups:
            shares = [1 if term.share is None else term.share for term in group.whole_band.terms]
            for position, radio in enumerate(group.radios):
                taken = sum(shares[:position] + shares[position + 1 :])
                left[radio] = max(min(1 - taken, left.get(radio, 1)), 0)
        return left

    @cached_property
    def worst_ratio(self) -> float | None:
        """The highest ratio or sum, as printed."""
        ratios = [row.finding.ratio for row in self.rows] + [g.sum.total for g in self.groups]
        return max((ratio for ratio in ratios if ratio is not None), default=None)

    @cached_property
    def whole_band_ratio(self) -> float | None:
        """The same, with every band at its least favourable frequency."""
        ratios = [row.whole_band.ratio for row in self.rows]
        ratios += [group.whole_band.total for group in self.groups]
        return max((ratio for ratio in ratios if ratio is not None), default=None)

    @cached_property
    def min_distance_cm(self) -> float | None:
        """Where the last mode or group reaches the limit."""
        distances = [row.min_distance_cm for row in self.rows]
        distances += [group.whole_band.min_distance_cm for group in self.groups]
        return max(filter(None, distances), default=None)

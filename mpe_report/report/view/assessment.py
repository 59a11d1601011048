"""One rule under one tier: its results and sums, and what its conclusion says."""

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from mpe_report.device.model import PowerKind
from mpe_report.engine import remedy
from mpe_report.engine.alternatives import Alternative, alternatives
from mpe_report.engine.assessment import Assessment, Row
from mpe_report.engine.remedy import Remedy
from mpe_report.report import numbers
from mpe_report.report.typesetting import series
from mpe_report.report.view import figures
from mpe_report.report.view.common import View, cautioned, unique
from mpe_report.report.view.evaluated import Loop
from mpe_report.report.view.gain_table import GainTable, gain_table
from mpe_report.report.view.needs import Needs
from mpe_report.report.view.printed import Printed
from mpe_report.report.view.result import Result, Sum
from mpe_report.report.view.selection import worst_of
from mpe_report.rules.base import Conditions, Finding, Rule, Tier, Verdict
from mpe_report.rules.exemption import sar_limit_w_kg
from mpe_report.rules.physics import decibels

if TYPE_CHECKING:
    from mpe_report.report.view.part import Part


class OffWorst(NamedTuple):
    """The modes that are printed at a kinder frequency than their band's worst."""

    are_several: bool
    highest: Finding


class Choice(NamedTuple):
    row: Row
    antenna: Alternative


class AssessmentView(View):
    """The part under one tier."""

    judged: Assessment
    part: "Part"

    @property
    def rule(self) -> Rule:
        return self.judged.rule

    @property
    def conditions(self) -> Conditions:
        return self.judged.conditions

    @property
    def tier(self) -> Tier:
        return self.conditions.tier

    @property
    def citation(self) -> str:
        return series(self.judged.citations)

    @property
    def limits(self) -> Rule:
        return self.judged.limits

    @property
    def judge(self) -> Rule:
        """The rule in whose words its verdict is given."""
        return self.limits if self.has_evaluated_modes else self.rule

    @property
    def distance_cm(self) -> float:
        return self.part.overview.farthest_cm

    @property
    def verdict(self) -> Verdict:
        return self.judged.verdict

    @property
    def is_for_limbs(self) -> bool:
        """Does that change its thresholds?"""
        return self.conditions.extremity and not self.rule.is_limit

    @property
    def is_first(self) -> bool:
        return self is self.part.tiers[0]

    @cached_property
    def result_of(self) -> dict[Row, Result]:
        return {row: self.part.result_view(row, self) for row in self.judged.rows}

    @property
    def results(self) -> list[Result]:
        return list(self.result_of.values())

    @cached_property
    def sums(self) -> list[Sum]:
        return [Sum(group, number, self) for number, group in enumerate(self.judged.groups, 1)]

    @cached_property
    def worst_rows(self) -> list[Row]:
        """Each radio's worst mode."""
        return list(map(worst_of, self.judged.by_radio.values()))

    @cached_property
    def printed(self) -> Printed:
        return Printed(self)

    @cached_property
    def choices(self) -> list[Choice]:
        """Each named antenna that a radio may have, in the mode that is worst with it."""
        worst: dict[tuple[str, str], Choice] = {}
        rows = self.judged.rows if self.rule.is_limit else ()
        for row in (row for row in rows if row.mode.kind == PowerKind.CONDUCTED):
            for own in alternatives(self.judged, row):
                known = worst.get((row.mode.radio, own.name or ""))
                if own.name and (not known or (own.ratio or 0) > (known.antenna.ratio or 0)):
                    worst[row.mode.radio, own.name] = Choice(row, own)
        return list(worst.values())

    @cached_property
    def off_worst(self) -> OffWorst | None:
        findings = [row.whole_band for row in self.judged.rows if row.off_worst]
        if not findings:
            return None
        return OffWorst(len(findings) > 1, max(findings, key=lambda finding: finding.ratio or 0))

    @property
    def whole_band_sum(self) -> float | None:
        """The highest, where it prints differently from that group's sum."""
        summed = (group for group in self.judged.groups if group.whole_band.total)
        group = max(summed, key=lambda group: group.whole_band.total or 0, default=None)
        if group and numbers.ratio(group.whole_band.total) != numbers.ratio(group.sum.total):
            return group.whole_band.total
        return None

    @property
    def highest_sum(self) -> float | None:
        return max(filter(None, (total.total for total in self.sums)), default=None)

    @property
    def has_rounding_gap(self) -> bool:
        """Do some printed ratios not add up to their printed sum?"""
        return any(total.has_rounding_gap for total in self.sums)

    @property
    def highest_ratio(self) -> float | None:
        """None where a low one would mislead, beside a mode or group that has none."""
        judged = self.judged
        ratios = [r.whole_band.ratio for r in judged.rows]
        ratios += [group.whole_band.total for group in judged.groups]
        is_telling = None not in ratios or (judged.whole_band_ratio or 0) > 1
        return judged.deciding_ratio if is_telling else None

    @property
    def min_distance_cm(self) -> float | None:
        is_unknown = self.verdict == Verdict.EVALUATION_REQUIRED or self.judged.has_near_fields
        return None if is_unknown else self.judged.min_distance_cm

    @property
    def needs_controls(self) -> bool:
        return self.judged.needs_controls

    @property
    def loops(self) -> list[Loop]:
        rows = (row for row in self.judged.rows if row.whole_band.loop_share)
        return [Loop(row, row.whole_band.working["loop"]) for row in rows]

    @property
    def loop_sum(self) -> float | None:
        """The highest sum with the small-loop estimates."""
        return max(
            filter(None, (g.whole_band.loop_total for g in self.judged.groups)), default=None
        )

    @property
    def unchecked_loops(self) -> list[Row]:
        return [row for row in self.judged.rows if row.is_unchecked_loop]

    @cached_property
    def mixes_terms(self) -> bool:
        """Do its sums add terms that were obtained in several ways?"""
        has_sar = self.conditions.market and self.rows_summed_by_sar
        return bool(self.part.evaluated or has_sar)

    @property
    def sar_mass_g(self) -> int:
        return self.rule.filed_in.sar_limits.masses_g[self.conditions.extremity]

    @property
    def gain_headroom_dbi(self) -> float | None:
        """With which a mode that was judged without a gain would still pass."""
        ratio = self.judged.whole_band_ratio
        return -decibels(ratio) if ratio and "no-gain" in self.cautions else None

    @property
    def stimulation_sums(self) -> list[Sum]:
        return [total for total in self.sums if total.group.sum.stimulation]

    @property
    def exempt_rows(self) -> list[Row]:
        return [result.row for result in self.results if not result.is_evaluated]

    @property
    def evaluated_rows(self) -> list[Row]:
        return [result.row for result in self.results if result.is_evaluated]

    @property
    def sar_limit_w_kg(self) -> float:
        return sar_limit_w_kg(self.conditions)

    @cached_property
    def cautions(self) -> dict[str, list[Row]]:
        return cautioned(self.judged)

    @property
    def has_evaluated_modes(self) -> bool:
        """Under an exemption, modes that are held against a limit instead."""
        return any(result.is_evaluated for result in self.results)

    @property
    def has_unjudged_modes(self) -> bool:
        return any(row.verdict == Verdict.EVALUATION_REQUIRED for row in self.judged.rows)

    @property
    def has_unsummed_groups(self) -> bool:
        return not all(group.sum.is_sum for group in self.judged.groups)

    @property
    def only_awaits_answers(self) -> bool:
        return self.verdict != Verdict.FAIL and self.judged.only_awaits_answers

    @property
    def unmet_results(self) -> list[Result]:
        return [result for result in self.results if result.row.verdict != Verdict.PASS]

    @property
    def unmet_sums(self) -> list[Sum]:
        return [total for total in self.sums if total.group.verdict != Verdict.PASS]

    @property
    def rows_with_declared_sar(self) -> list[Row]:
        return self.judged.rows_with_declared_sar

    @property
    def rows_summed_by_sar(self) -> list[Row]:
        addends = (addend for total in self.sums for addend in total.addends)
        summed = (addend.result.row for addend in addends if addend.term.basis == "declared")
        return unique([*summed, *(result.row for result in self.results if result.is_declared)])

    @property
    def has_next_step(self) -> bool:
        """Is there an evaluation to advise, that has not been made?"""
        is_open = self.rule.is_limit or self.verdict != Verdict.FAIL
        return is_open and not self.judged.has_all_sar_declared

    @cached_property
    def needs(self) -> Needs:
        return Needs(self)

    @cached_property
    def cure(self) -> Remedy:
        return remedy.for_all(self.judged)

    @cached_property
    def gain_table(self) -> GainTable | None:
        return gain_table(self.part.overview.device, self.judged)

    @cached_property
    def shares_figure(self) -> figures.Shares | None:
        return figures.shares(self.judged) if self.judged is self.part.worst else None

    @cached_property
    def distance_figure(self) -> figures.Falloff | None:
        """A report on several rules has one figure at most."""
        is_second = self.part.overview.has_several_parts and self.shares_figure
        return None if is_second else figures.falloff(self.judged)

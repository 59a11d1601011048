"""One row under one rule, tier and distance. A row with several limits has several parts."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from mpe_report.device.units import POWER, SAR, unit_key
from mpe_report.reading.exhibits.model import (
    BOUNDS,
    LEVELS,
    MEASURED,
    RESULTS,
    TARGET,
    TUNE_UP,
    VALUES,
    Line,
    Printed,
)
from mpe_report.review.audit.case import Case
from mpe_report.review.audit.judging import Judge, nearest_match, outcome
from mpe_report.review.audit.outcome import Check
from mpe_report.review.audit.readings import FIELDS, field_kind, readings
from mpe_report.review.audit.slips import Slip
from mpe_report.review.audit.working import shown
from mpe_report.review.exhibit import quotients, reasons
from mpe_report.review.exhibit.bands import radio_name
from mpe_report.review.exhibit.cases import Cases
from mpe_report.review.exhibit.figures import cm_of, eirp_mw_of, quoted, scale_of, slack_of
from mpe_report.review.exhibit.inputs import Inputs
from mpe_report.review.exhibit.setting import Setting
from mpe_report.review.exhibit.stale import Neighbours, row_slips
from mpe_report.rules.base import MOBILE_DISTANCE_CM, Rule
from mpe_report.rules.physics import DIPOLE_GAIN_DBI, linear

_GAIN_PLAY_DB = 0.15  # between the EU's S, E and H
_QUOTIENTS = ("ratio", "margin")
_FIELD_SLACK = 0.015  # labs subtract 95.2 or 95.3 dB at 3 m


@dataclass(eq=False)
class Part:
    inputs: Inputs
    setting: Setting
    neighbours: Neighbours
    checks: dict[Printed, Check] = field(default_factory=dict)
    unchecked: dict[Printed, str] = field(default_factory=dict)
    # Of `checks`, what does not follow, where something that was not read may be why.
    doubtful: dict[Printed, str] = field(default_factory=dict)
    has_declared_eirp: bool = False  # above the one that its power and gain give
    field_ratio: float | None = None  # of a row without a power, where it follows E or H

    @property
    def line(self) -> Line:
        return self.inputs.line

    def of(self, *quantities: str) -> list[Printed]:
        return self.inputs.of(*quantities)

    @cached_property
    def radio(self) -> str:
        return radio_name(self.line, self.inputs.table.titles)

    @property
    def name(self) -> str:
        line = self.line
        return line.name or line.heading or line.radio or self.inputs.frequencies.band

    @property
    def title(self) -> str:
        """For a sentence."""
        return self.name or self.radio or f"the row at {self.line.place.name}"

    @cached_property
    def is_of_limit(self) -> bool:
        """Or of an exemption?"""
        units = (own.figure.unit for own in self.of("limit"))
        has_limit = any(unit.endswith("m2") or field_kind(unit) for unit in units)
        has_field = self.of("power_density", *FIELDS, "min_distance", "max_gain")
        return bool(has_limit or has_field or not self.of(*VALUES, "threshold", "sar"))

    @cached_property
    def rule(self) -> Rule | None:
        return self.setting.rule(self.is_of_limit)

    @property
    def distance_cm(self) -> float | None:
        own, stated = self.inputs.distance_cm, self.setting.distance
        return stated.value if own is None and stated else own

    @cached_property
    def _ways(self) -> Cases:
        return Cases(self.inputs, self.rule, self.setting.conditions, self.distance_cm)

    @property
    def has_power(self) -> bool:
        return "power" not in self._ways.lacks

    @cached_property
    def cases(self) -> list[Case]:
        return self._ways.all()

    def judge(self) -> Judge:
        """Its slips include working from the figures that have been found wrong so far."""
        figures = [(own.quantity, own.figure) for own in self.of(*BOUNDS, *RESULTS, "eirp", "erp")]
        wrong = [printed for printed, check in self.checks.items() if not check.agrees]

        def slips(case: Case) -> list[Slip]:
            return list(row_slips(case, self.inputs, wrong, self.neighbours))

        return Judge(self.cases, slips, figures, self.inputs.slack)

    @cached_property
    def case(self) -> Case:
        """The one that its lab took."""
        return max(self.cases, key=self.judge().support)

    @property
    def worst_case(self) -> Case:
        """The same, over its whole band."""
        case, spans = self.case, self.inputs.frequencies.spans
        whole = next((span for span in spans if span.covers(case.source.span)), None)
        return case.with_source(span=whole) if whole else case

    def check(self, earlier: Mapping[tuple[str, float], Check]) -> None:
        """`earlier` holds the wrong results of the tables before, which this may repeat."""
        inputs = self.inputs
        self.checks |= inputs.gains.checks
        for kind in ("power",) if inputs.follows_from_power else LEVELS:
            self.checks |= inputs.powers[kind].checks
        if inputs.table.is_sentence:
            unexplained = (own for own, c in self.checks.items() if not (c.agrees or c.cause))
            beside = {b for a, b in pairwise(inputs.figures) if a.column.header == b.column.header}
            self.doubtful |= {own: reasons.IN_SENTENCE for own in unexplained if own not in beside}
        self._check_field_strength()
        self._check_radiated()
        judge = self.judge()
        for printed in sorted(self.of(*BOUNDS, *RESULTS), key=lambda p: p.quantity in _QUOTIENTS):
            if inputs.measurement and printed.quantity in FIELDS:
                continue
            check = self._check(printed, judge)
            if check := check or earlier.get((printed.quantity, printed.figure.number)):
                self._record(printed, check)
            else:
                lacks = [*self._ways.lacks, *["rule"] * (not self.rule)]
                self.unchecked[printed] = reasons.lacking(printed.quantity, lacks, inputs)

    def _record(self, printed: Printed, check: Check) -> None:
        self.checks[printed] = check
        if not check.agrees and (why := next(self._doubts(printed, check), "")):
            self.doubtful[printed] = why

    def _doubts(self, printed: Printed, check: Check) -> Iterator[str]:
        if self.has_power or printed.quantity in BOUNDS:
            yield from reasons.doubts(printed, check, self.inputs, self.is_of_limit)
        elif printed.quantity in _QUOTIENTS:  # of the row's own value and limit
            yield from reasons.unread_in(self.inputs)
        yield from reasons.by_factors(printed, check, self.inputs)
        if printed.quantity not in BOUNDS:  # what follows from a doubtful step is no surer
            yield from (why for own, why in self.doubtful.items() if own.quantity in LEVELS)

    def _check(self, printed: Printed, judge: Judge) -> Check | None:
        quantity, figure = printed.quantity, printed.figure
        if quantity in BOUNDS and figure.kind == SAR.name and self.rule:
            limits = self.rule.filed_in.sar_limits
            match = nearest_match(quantity, figure, getattr(limits, self.setting.tier.value))
            return None if match is None else outcome(quantity, figure, match, "The limit on SAR")
        is_worked = not self.of("sar") and printed.column.role != MEASURED
        if quantity == "value" and not figure.unit and (finding := self.case.finding):
            is_worked = is_worked and finding.limit is not None  # or the rule does not cover it
        check = judge.check(quantity, figure) if is_worked else None
        if quantity in _QUOTIENTS:
            is_sure = not self.doubtful
            check = quotients.check(printed, check, self.pairs, bool(self.of(*VALUES)), is_sure)
            is_open = check and not (check.agrees or self.has_power)
            return (self._by_field_limits(printed) if is_open else None) or check
        if check and quantity == "max_gain" and printed is self.of(quantity)[-1]:
            return self._lowest_gain(printed, check)
        # Labs state a minimum distance of no less than 20 cm.
        is_mobile = quantity == "min_distance" and cm_of(printed) == MOBILE_DISTANCE_CM
        if check and is_mobile and check.effect == "overstates":
            return check._replace(agrees=True, effect=None, cause=None)
        return check

    def _by_field_limits(self, printed: Printed) -> Check | None:
        """A printed density gives the ratios of E and H too. None unless one agrees."""
        case = replace(self.case, twin=None)
        for density in (own.figure for own in self.of("power_density")[:1] if own.figure.number):
            for stand_in in readings(case, "power_density", density.unit):
                case = case.scaled(density.number / stand_in)
                judge = Judge([case], lambda _: (), (), slack_of(density))
                check = judge.check(printed.quantity, printed.figure)
                if check and check.agrees and case.finding and "h_ratio" in case.finding.working:
                    self.field_ratio = case.finding.ratio
                    return check
        return None

    def _lowest_gain(self, printed: Printed, check: Check) -> Check:
        """The last of several gains is the allowed one: that of the limit, or a lower one."""
        case, unit = replace(self.case, other_gains_dbi=(), twin=None), printed.figure.unit
        others = (own for own in self.of("max_gain")[:-1] if own.figure.unit == unit)
        gains = [*readings(case, "max_gain", unit)[:1], *map(self.right, others)]
        if not check.agrees or check.computed <= min(gains, default=check.computed) + _GAIN_PLAY_DB:
            return check
        steps = f"The lowest of {', '.join(shown(gain, unit) for gain in gains)}"
        return outcome(
            "max_gain",
            printed.figure,
            min(gains),
            steps,
            ["a higher gain taken in place of the lowest"],
        )

    def _check_field_strength(self) -> None:
        """The first power after a field strength was worked out from it, in one of several ways."""
        figures, eirps_mw = list(self.inputs.figures), self.inputs.field_eirps_mw
        source = next(iter(eirps_mw), None)
        later = figures[figures.index(source) :] if source else []
        printed = next((own for own in later if own.quantity in LEVELS and own.figure.unit), None)
        if not (source and printed):
            return
        unit, gains_dbi = (
            unit_key(printed.figure.unit),
            (0, DIPOLE_GAIN_DBI, *self.inputs.gains_dbi),
        )
        values = [POWER.express(eirps_mw[source] / linear(gain), unit) for gain in gains_dbi]
        match = nearest_match("power", printed.figure, values, _FIELD_SLACK)
        steps = f"From {quoted(source.figure)}"
        if match is not None:
            self.checks[printed] = outcome("power", printed.figure, match, steps)
        elif printed.column.role not in (TUNE_UP, TARGET):
            self.checks[printed] = outcome("power", printed.figure, values[0], steps, ())
            later_wrong = (own for own, check in self.checks.items() if not check.agrees)
            self.doubtful |= dict.fromkeys(later_wrong, reasons.BY_FIELD)

    def _check_radiated(self) -> None:
        """Results may be worked from the EIRP as it was rounded, or from a declared maximum."""
        inputs, judge = self.inputs, self.judge()
        radiated = [
            own for kind in inputs.radiated_kinds[1:] for own in inputs.powers[kind].figures
        ]
        if inputs.follows_from_power:
            radiated = [own for own in self.of("eirp", "erp") if own.figure.unit]
        for printed in radiated:
            check = judge.check(printed.quantity, printed.figure)
            if not check or self._is_before_tune_up(printed, check):
                continue
            is_maximum = printed.column.role == TUNE_UP and not inputs.powers["power"].has_maximum
            is_declared = is_maximum and check.effect == "overstates"
            self.has_declared_eirp |= is_declared
            if check.agrees or is_declared:
                case = max(
                    self.cases, key=lambda own: judge.gives(own, printed.quantity, printed.figure)
                )
                share = eirp_mw_of(printed) / (case.source.eirp_mw or 1)
                share = min(share, share * case.duty_cycle, key=lambda own: abs(own - 1))
                self.cases.insert(0 if is_declared else len(self.cases), case.scaled(share, share))
            if not is_declared:
                self._record(printed, check)

    def _is_before_tune_up(self, printed: Printed, check: Check) -> bool:
        """Is it the EIRP of the measured power, with the tune-up columns still to come?"""
        figures = list(self.inputs.figures)
        later = figures[figures.index(printed) + 1 :]
        is_lower = any(own.slip in (check.cause or "") for own in self.inputs.powers["power"].lower)
        return is_lower and any(own.column.role in (TUNE_UP, TARGET) for own in later)

    def right(self, printed: Printed) -> float:
        """As printed, unless that is shown to be wrong."""
        check = self.checks.get(printed)
        is_wrong = check and not check.agrees and printed not in self.doubtful
        return check.computed if check and is_wrong else printed.figure.number

    @property
    def pairs(self) -> list[quotients.Pair]:
        """Without a value of its own, an exemption compares one of the powers."""
        values, limits = self.of(*VALUES, "sar") or self.of(*LEVELS), self.of(*BOUNDS)
        return quotients.pairs(values, limits, self.right, self.checks)

    @property
    def is_worked_out(self) -> bool:
        """Does its ratio follow from its inputs?"""
        is_open = any(
            own.quantity in (*VALUES, "ratio") for own in (*self.doubtful, *self.unchecked)
        )
        return not (is_open or self.of("sar")) and bool(readings(self.case, "ratio", ""))

    @cached_property
    def ratio(self) -> float | None:
        """The right one, at the least favourable frequency that the row may be for."""
        if not self.of(*VALUES, *_QUOTIENTS, "sar", "threshold", "distance"):
            return None  # a minimum distance is worked at no distance
        if self.is_worked_out:
            case = self.worst_case
            return case.finding.ratio if case.finding else readings(case, "ratio", "")[0]
        printed = (self.right(own) / scale_of(own.figure) for own in self.of("ratio"))
        return self.field_ratio or next((pair.ratio for pair in self.pairs), next(printed, None))

"""The audit of a filed radiation hazard study."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from mpe_report.device.quantities import Figure
from mpe_report.device.typed import listed
from mpe_report.device.units import DENSITY, DISTANCE, unit_key
from mpe_report.reading.exhibits.model import Exhibit, Place
from mpe_report.reading.exhibits.study import INPUTS, Printed, StudyLine
from mpe_report.review.audit.dishes import REGIONS, SLACK, StudyJudge
from mpe_report.review.audit.outcome import (
    Audit,
    AuditedRow,
    Check,
    Remark,
    Subject,
    Taken,
    Unchecked,
)
from mpe_report.review.audit.working import TIER_NAMES, shown
from mpe_report.review.exhibit.figures import quoted
from mpe_report.review.exhibit.study_inputs import Station, stations
from mpe_report.rules.aperture import CM_PER_M
from mpe_report.rules.base import Tier
from mpe_report.rules.fcc_aperture import EFFICIENCY_PLAY, FccAperture
from mpe_report.rules.physics import linear
from mpe_report.rules.rounding import within

_UNNAMED = "the text does not say which region it is for"
_UNSURE = (
    "it differs from the calculation, but may be for another distance, angle, exposure category "
    "or antenna"
)
_NO_FEED = "no diameter of the feed was found"
_NO_INPUTS = "not all the inputs of its dish could be read"
_BY_HAND = "type its inputs into a device file, and its figures under `reported`"
_EITHER_END = "transition_end"
# Those that studies work at distances and angles of their own choosing.
_FREE = ("transition", "off_axis", _EITHER_END)


class Checked(NamedTuple):
    station: Station
    quantity: str
    figure: Figure
    check: Check


def _lengths_m(line: StudyLine) -> list[float]:
    figures = (own.figure for own in line.figures if own.figure.kind == DISTANCE.name)
    return [DISTANCE.convert(own.number, unit_key(own.unit)) / CM_PER_M for own in figures]


def _judge(station: Station, printed: Printed, line: StudyLine) -> StudyJudge:
    """A safe distance that names no tier must hold for the public."""
    limits, loss_db = station.limits_mw_cm2, station.value("loss") or 0
    slips = [("line loss left out", linear(loss_db))] * bool(loss_db)
    slips += [("one carrier in place of all", 1 / (station.value("carriers") or 1))]
    is_length = printed.figure.kind == DISTANCE.name
    own = [limits[printed.tier or Tier.GENERAL]] if is_length else list(limits.values())
    return StudyJudge(station.studies, own, slips, _lengths_m(line))


def _is_sure(printed: Printed, check: Check) -> bool:
    """That a figure which no slip explains is wrong, and not about something else."""
    if printed.quantity == "min_distance":  # a longer one is cautious, and may be a fence's
        return printed.is_sure and bool(printed.tier) and check.effect == "understates"
    if printed.quantity == "eirp":  # a lower one may be that of one carrier
        return printed.is_sure and check.effect == "overstates"
    return printed.is_sure and printed.quantity not in _FREE


def _crosses_limit(station: Station, **higher: float) -> bool:
    """Would some region, or some stretch of the axis, that is within a limit then exceed it?"""
    study, limits = station.studies[0], station.limits_mw_cm2.values()
    raised = study._replace(**higher)
    pairs = zip(study.densities.values(), raised.densities.values(), strict=True)
    is_farther = any(raised.safe_distance_m(own) > study.safe_distance_m(own) for own in limits)
    return is_farther or any(a <= limit < b for a, b in pairs if a and b for limit in limits)


def _low_inputs(station: Station) -> Iterator[Remark]:
    """The results follow from these as printed, and are too low if they are stale."""
    given = station.given
    efficiency, of_gain = station.value("efficiency"), station.gain_efficiency
    if efficiency and efficiency * (1 + EFFICIENCY_PLAY) < of_gain <= 1:
        message = (
            f"the efficiency is given as {efficiency:.0%}, but the gain means {of_gain:.0%}, "
            "which raises the near-field density in proportion"
        )
        decides = _crosses_limit(station, efficiency=of_gain)
        yield Remark("dish-efficiency", message, given["efficiency"].line.place.page, decides)
    if station.feed_w * (1 + 3 * SLACK) < station.after_loss_w:
        message = (
            f"the power at the feed is given as {shown(station.feed_w, 'W')}, but the "
            f"transmitter's power minus the loss is {shown(station.after_loss_w, 'W')}"
        )
        decides = _crosses_limit(station, power_w=station.after_loss_w)
        yield Remark("other-power", message, given["feed_power"].line.place.page, decides)
    if (carriers := station.value("carriers") or 1) > 1 and not station.has_power_per_carrier:
        message = f"the study names {carriers:g} carriers, and its power is taken as their total"
        yield Remark("other-power", message, given["carriers"].line.place.page, False)


def _exceeding(regions: Sequence[Checked], tier: Tier, place: Place) -> Iterator[Remark]:
    for own in regions:
        density = DENSITY.convert(own.check.computed, unit_key(own.figure.unit or "mW/cm2"))
        limit = own.station.limits_mw_cm2[tier]
        if not within(density, limit * (1 + SLACK * own.check.agrees)):
            message = (
                f"{place.name} calls a region compliant, but {shown(density, 'mW/cm2')} is over "
                f"the {TIER_NAMES[tier]} limit of {shown(limit, 'mW/cm2')}"
            )
            yield Remark("over-limit", message, place.page, True)


@dataclass
class StudyAudit:
    exhibit: Exhibit
    lines: Sequence[StudyLine]

    @cached_property
    def _under(self) -> list[list[Station]]:
        return stations(self.lines)

    @cached_property
    def stations(self) -> list[Station]:
        """Those that can be worked."""
        every = dict.fromkeys(station for own in self._under for station in own)
        return [station for station in every if station.can_be_worked]

    def _owners(
        self, printed: Printed, line: StudyLine, under: list[Station], is_first: bool
    ) -> list[Station]:
        """By its column, or the inputs before it. A repeated figure may be in a summary of all."""
        kind = printed.quantity, printed.tier, printed.figure.unit
        alike = [p for p in line.figures if (p.quantity, p.tier, p.figure.unit) == kind]
        if len(alike) == len(under) > 1 and line.is_row:
            return [own for own, p in zip(under, alike, strict=True) if p is printed]
        is_own = is_first and printed.is_sure
        return under if is_own else list(dict.fromkeys([*under, *self.stations]))

    def _check(
        self, printed: Printed, line: StudyLine, owners: list[Station]
    ) -> Checked | Unchecked:
        figure, place = printed.figure, line.line.place
        names = [printed.quantity, *printed.or_else]
        names += ["near_field_end", "far_field_start"] * (_EITHER_END in names)
        usable = [station for station in owners if station.can_be_worked]
        judges = {own: _judge(own, printed, line) for own in usable}
        found = [
            Checked(station, name, figure, check)
            for name in names
            if name not in ("", "limit", _EITHER_END)
            for station, judge in judges.items()
            if (check := judge.check(name, figure))
        ]
        if not found:
            reason = (
                _NO_INPUTS if not usable else _NO_FEED if printed.quantity == "feed" else _UNNAMED
            )
            return Unchecked(place.page, place.name, figure.text, reason)
        best = min(found, key=lambda own: (not own.check.agrees, not own.check.cause))
        is_named = bool(best.check.cause) and bool(figure.unit)
        if best.check.agrees or is_named or (len(owners) == 1 and _is_sure(printed, best.check)):
            return best
        right = shown(best.check.computed, figure.unit)
        return Unchecked(place.page, place.name, figure.text, _UNSURE, right)

    def _is_result(self, printed: Printed) -> bool:
        figure = printed.figure
        if printed.quantity in INPUTS:
            return printed.quantity == "gain" and not any(s.has_usable_gain for s in self.stations)
        if figure.kind != DENSITY.name or printed.is_sure:
            return True
        limits = (limit for own in self.stations for limit in own.limits_mw_cm2.values())
        return DENSITY.convert(figure.number, unit_key(figure.unit)) not in limits

    @cached_property
    def _outcomes(self) -> list[list[Checked | Unchecked]]:
        """For each line."""
        outcomes, seen = [], set[object]()
        for line, under in zip(self.lines, self._under, strict=True):
            results = list(filter(self._is_result, line.figures))
            kinds = [(under[0], own.quantity, own.tier) for own in results]
            outcomes.append(
                [
                    self._check(own, line, self._owners(own, line, under, kind not in seen))
                    for own, kind in zip(results, kinds, strict=True)
                ]
            )
            seen.update(kind for own, kind in zip(results, kinds, strict=True) if own.is_sure)
        return outcomes

    @property
    def checked(self) -> list[Checked]:
        return [own for line in self._outcomes for own in line if isinstance(own, Checked)]

    def _over_limit(
        self, line: StudyLine, own: list[Checked], last: dict[str, Checked]
    ) -> Iterator[Remark]:
        """Where it calls a region compliant that is not. `last` has the regions of earlier rows."""
        verdicts = list(line.verdicts())
        is_shared = len({(checked.station, checked.quantity) for checked in own}) > 1
        for said in (said for said in verdicts if said.complies):
            meant = [last[said.region]] if said.region in last else own
            # Among several figures, a verdict may be another's.
            if meant is own and is_shared and not all(other.complies for other in verdicts):
                continue
            # Under no known tier, only the higher limit shows a verdict to be wrong.
            tier = said.tier or (line.tier if line.is_row and not verdicts[1:] else None)
            yield from _exceeding(meant, tier or Tier.OCCUPATIONAL, line.line.place)

    @property
    def _taken(self) -> list[Taken]:
        taken = (
            Taken(name.replace("_", " "), quoted(printed.figure), line.place.page, line.place.name)
            for station in self.stations
            for name, (_, printed, line, _) in station.given.items()
        )
        return list(dict.fromkeys(taken))

    @cached_property
    def audit(self) -> Audit:
        unchecked = [Unchecked(p.page, p.name, "", why) for p, why in self.exhibit.unread]
        if not self.stations:
            lacks = self._under[0][0].lacks
            why = "its gain does not fit its diameter and frequency"
            why = f"its {listed(lacks, 'and')} could not be read" if lacks else why
            return Audit((), unchecked, lack=f"this is a study of a dish, and {why}: {_BY_HAND}")
        rows, remarks = [], [remark for own in self.stations for remark in _low_inputs(own)]
        last: dict[str, Checked] = {}
        for line, outcomes in zip(self.lines, self._outcomes, strict=True):
            place = line.line.place
            subject = Subject("", "", FccAperture.name, None, place.page, place.name)
            checked = [own for own in outcomes if isinstance(own, Checked)]
            unchecked += (own for own in outcomes if isinstance(own, Unchecked))
            findings = [subject.finding(own.quantity, own.figure, own.check) for own in checked]
            rows += [AuditedRow(subject, line.line.cells, findings)] * bool(findings)
            regions = [own for own in checked if own.quantity in REGIONS]
            last |= {own.quantity: own for own in regions}
            remarks += self._over_limit(line, regions, last)
        lack = f"this is a study of a dish, and no region's figure could be read: {_BY_HAND}"
        lack *= not any(own.quantity in REGIONS for own in self.checked)
        return Audit(rows, unchecked, self._taken, list(dict.fromkeys(remarks)), lack)

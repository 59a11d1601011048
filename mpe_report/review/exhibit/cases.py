"""Each calculation that a lab may rightly have made from one row's inputs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, product
from typing import NamedTuple

from mpe_report.device.units import DENSITY, unit_key
from mpe_report.reading.exhibits.model import AVERAGE, BOUNDS
from mpe_report.review.audit.case import Case
from mpe_report.review.audit.judging import agrees, by_route, nearest_match
from mpe_report.review.audit.readings import field_kind, field_of, readings
from mpe_report.review.exhibit.bands import band_named
from mpe_report.review.exhibit.inputs import Inputs
from mpe_report.rules.base import Conditions, Rule, Source
from mpe_report.rules.physics import DIPOLE_GAIN_DBI, decibels, linear
from mpe_report.rules.spectrum import Span

_MOST_CASES = 96
_STEPS_IN_BAND = 120


class _Known(NamedTuple):
    """The figures of one calculation. None for what the exhibit does not give."""

    power_mw: float | None
    eirp_mw: float | None  # where it does not follow from the power
    gain_dbi: float | None
    span: Span | None
    duty_cycle: float
    loss_db: float


class _StandIn(NamedTuple):
    power_mw: float
    gain_dbi: float
    span: Span
    distance_cm: float


class _Power(NamedTuple):
    mw: float | None = None
    is_average: bool = False  # over time, already


# For what is not given. A figure that comes out the same with both does not depend on it.
_STAND_INS = (_StandIn(1, 0, Span(900, 900), 1.1), _StandIn(2, 4, Span(5000, 5000), 31))


@dataclass
class Cases:
    inputs: Inputs
    rule: Rule | None
    conditions: Conditions
    distance_cm: float | None

    def all(self) -> list[Case]:
        """The usual one first."""
        inputs = self.inputs
        cases = list(map(self._with_twin, self._known))
        if any(own.column.scope.is_limb for own in inputs.of(*BOUNDS)):
            other = self.conditions._replace(extremity=not self.conditions.extremity)
            cases += map(replace(self, conditions=other)._with_twin, self._known)
        bounds = [(own.quantity, own.figure) for own in inputs.of(*BOUNDS)]
        cases = by_route(cases, bounds, or_nearest=True)
        if inputs.of("max_gain"):
            cases = list(map(self._with_other_gains, cases))
        span = self._inside_band(cases)
        return [*(case.with_source(span=span) for case in cases if span), *cases]

    @property
    def lacks(self) -> list[str]:
        known = self._known[0]
        is_given = {
            "power": known.power_mw or known.eirp_mw or self.inputs.measurement,
            "gain": known.gain_dbi is not None or known.eirp_mw or not known.power_mw,
            "distance": self.distance_cm is not None,
            "frequency": known.span,
        }
        return [name for name in is_given if not is_given[name]]

    def _powers(self, kind: str) -> list[_Power]:
        """An ERP as its EIRP."""
        factor = linear(DIPOLE_GAIN_DBI * (kind == "erp"))
        powers = self.inputs.powers[kind]
        levels = powers.governing
        ways = ((mw, level) for level in levels for mw in (level.mw, *level.also_mw))
        figures, duties = list(self.inputs.figures), self.inputs.of("duty_cycle")
        is_after = any(
            figures.index(d) < figures.index(p) for d in duties[:1] for p in powers.figures[:1]
        )
        # One that is worked back from a radiated power may have the duty cycle in it.
        may_be_average = is_after and kind == "power" and bool(self.inputs.radiated_kinds)
        return [_Power(mw * factor, level.role == AVERAGE or may_be_average) for mw, level in ways]

    @cached_property
    def _known(self) -> list[_Known]:
        inputs, conducted = self.inputs, self._powers("power")
        radiated = [own for kind in inputs.radiated_kinds[:1] for own in self._powers(kind)]
        if not (radiated or conducted):
            radiated = list(map(_Power, inputs.field_eirps_mw.values()))
        pairs = list(product(conducted or [_Power()], radiated or [_Power()]))
        if conducted and inputs.gains_dbi:
            pairs = [] if inputs.follows_from_power else pairs
            pairs += product(conducted, [_Power()])
        spans: Sequence[Span | None] = inputs.frequencies.spans or [None]
        gains: Sequence[float | None] = [*inputs.gains_dbi] or [None]
        found = []
        ways = product(inputs.duty_cycles, inputs.losses_db, spans, gains, pairs)
        for duty_cycle, loss_db, span, gain_dbi, (power, eirp) in islice(ways, _MOST_CASES):
            known = _Known(power.mw, eirp.mw, gain_dbi, span, duty_cycle, loss_db)
            peaks = [
                own.mw and own.mw / duty_cycle if own.is_average else own.mw
                for own in (power, eirp)
            ]
            found += [known._replace(power_mw=peaks[0], eirp_mw=peaks[1]), known]
        return list(dict.fromkeys(found))

    def _with_twin(self, known: _Known) -> Case:
        one, other = (self._case(known, stand_in) for stand_in in _STAND_INS)
        return one if one == other else replace(one, twin=other)

    def _case(self, known: _Known, stand_in: _StandIn) -> Case:
        # Without a frequency, the printed limit stands for the rule's.
        rule = self.rule if self.rule and (known.span or not self.rule.is_limit) else None
        gain_dbi = stand_in.gain_dbi if known.gain_dbi is None else known.gain_dbi
        net = linear(gain_dbi - known.loss_db)
        power_mw = known.power_mw or (known.eirp_mw / net if known.eirp_mw else stand_in.power_mw)
        if known.eirp_mw and not known.power_mw and known.gain_dbi is None:
            power_mw = known.eirp_mw  # a lab that prints only a radiated power compares that
        source = Source(
            known.span or stand_in.span,
            stand_in.distance_cm if self.distance_cm is None else self.distance_cm,
            power_mw * known.duty_cycle,
            (known.eirp_mw or power_mw * net) * known.duty_cycle,
            measurement=self.inputs.measurement,
        )
        return Case(
            rule,
            self.conditions,
            source,
            known.gain_dbi if known.eirp_mw else gain_dbi,
            is_conducted=not known.eirp_mw,
            duty_cycle=known.duty_cycle,
            cable_loss_db=known.loss_db,
            printed_limit_mw_cm2=next(self._printed_limits_mw_cm2(), None),
        )

    def _printed_limits_mw_cm2(self) -> Iterator[float]:
        for figure in (own.figure for own in self.inputs.of("limit") if own.figure.number > 0):
            unit = unit_key(figure.unit)
            if unit in DENSITY.units:
                yield DENSITY.convert(figure.number, unit)
            elif kind := field_kind(unit):
                yield (kind.convert(figure.number, unit) / field_of(kind, 1)) ** 2

    def _with_other_gains(self, case: Case) -> Case:
        """At the band's cap, and with the share of the limit that the other radios leave."""
        alone = readings(case, "max_gain", "dBi")[:1]
        left = (own.figure.number for own in self.inputs.of("share_left") if own.figure.number > 0)
        gains_dbi = tuple(gain + decibels(share) for share in left for gain in alone)
        band = band_named(self.inputs.line)
        if band and band.cap and alone and self.rule and self.rule.has_power_caps:
            peak_mw = (case.source.eirp_mw or 1) / case.duty_cycle
            gains_dbi += ((case.gain_dbi or 0) + decibels(band.cap.eirp_mw / peak_mw),)
        twin = case.twin and replace(case.twin, other_gains_dbi=gains_dbi)
        return replace(case, other_gains_dbi=gains_dbi, twin=twin)

    def _inside_band(self, cases: Sequence[Case]) -> Span | None:
        """A lab may work a band at any of its channels, without saying which."""
        spans = dict.fromkeys(case.source.span for case in cases if case.source.span.is_range)
        for printed in self.inputs.of(*BOUNDS, "value") if spans and self.rule else ():
            quantity, figure = printed.quantity, printed.figure
            values = [v for case in cases for v in readings(case, quantity, figure.unit)]
            if not values or nearest_match(quantity, figure, values) is not None:
                continue
            steps = (step / _STEPS_IN_BAND for step in range(_STEPS_IN_BAND + 1))
            tried = (cases[0].at_mhz(a + (b - a) * step) for step in steps for a, b in spans)
            found = {v: c.source.span for c in tried for v in readings(c, quantity, figure.unit)}
            value = min(found, key=lambda own: abs(own - figure.number), default=None)
            slack = self.inputs.slack * (quantity == "value")
            if value is not None and agrees(quantity, figure, value, slack):
                return found[value]
        return None

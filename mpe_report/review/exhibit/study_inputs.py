"""The dishes that a filed study describes, and the ways in which their inputs may be used."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from mpe_report.device.units import DISTANCE, FREQUENCY, GAIN, POWER, Kind, unit_key
from mpe_report.reading.exhibits.spots import Line
from mpe_report.reading.exhibits.study import INPUTS, Printed, StudyLine
from mpe_report.reading.exhibits.vocabulary import says
from mpe_report.rules import aperture
from mpe_report.rules.aperture import CM_PER_M, Dish, Study
from mpe_report.rules.base import Tier
from mpe_report.rules.fcc import TABLES
from mpe_report.rules.fcc_aperture import LEAST_EFFICIENCY
from mpe_report.rules.physics import linear, wavelength_cm

_KINDS: dict[str, Kind] = {
    **dict.fromkeys(("diameter", "feed_diameter"), DISTANCE),
    **dict.fromkeys(("power", "feed_power"), POWER),
    "frequency": FREQUENCY,
}
_POWERS = {"power", "feed_power"}
_FROM_POWER = {*_POWERS, "carriers", "loss", "duty_cycle"}
_SAME = 0.02  # one input, printed again with other digits or in another unit


class Given(NamedTuple):
    value: float  # in the usual unit of its kind; a share as a fraction
    printed: Printed
    line: Line
    top: float | None = None


@dataclass(frozen=True, eq=False)
class Station:
    """One dish in one band."""

    given: dict[str, Given]

    def value(self, name: str) -> float | None:
        return self.given[name].value if name in self.given else None

    @property
    def lacks(self) -> list[str]:
        needs = (("diameter",), ("frequency",), ("power", "feed_power"), ("gain", "efficiency"))
        return [names[0] for names in needs if self.given.keys().isdisjoint(names)]

    @property
    def can_be_worked(self) -> bool:
        return not self.lacks and bool(self.studies) and all(self.limits_mw_cm2.values())

    @property
    def frequencies_mhz(self) -> list[float]:
        low_mhz, _, _, top_mhz = self.given["frequency"]
        return [(low_mhz + top_mhz) / 2, low_mhz, top_mhz] if top_mhz else [low_mhz]

    @property
    def limits_mw_cm2(self) -> dict[Tier, float]:
        """0 outside the table."""
        mhz = self.frequencies_mhz[0]
        levels = {tier: (own for own in TABLES[tier] if own.span.holds(mhz)) for tier in Tier}
        return {t: min((own.density.at(mhz) for own in levels[t]), default=0) for t in Tier}

    def _is_per_carrier(self, name: str) -> bool:
        own = self.given.get(name)
        return bool(own and says(own.line.text, "(per|each) carrier|/ ?carrier"))

    @property
    def has_power_per_carrier(self) -> bool:
        return any(map(self._is_per_carrier, _POWERS))

    def _total_w(self, name: str) -> float:
        carriers = self.value("carriers") if self._is_per_carrier(name) else 1
        return (self.value(name) or 0) / 1000 * (carriers or 1)

    @property
    def after_loss_w(self) -> float:
        """By the transmitter's power; 0 where that or the loss is not printed."""
        loss_db = self.value("loss")
        is_known = loss_db is not None or "feed_power" not in self.given
        return self._total_w("power") / linear(loss_db or 0) * is_known

    @property
    def feed_w(self) -> float:
        """Before any duty cycle, which the printed one may hold."""
        printed_w, duty = self._total_w("feed_power"), self.value("duty_cycle") or 1
        peak_w = self._total_w("power") / linear(self.value("loss") or 0)
        is_averaged = duty < 1 and math.isclose(printed_w, peak_w * duty, rel_tol=_SAME)
        return peak_w if is_averaged or not printed_w else printed_w

    @property
    def gain_efficiency(self) -> float:
        """0 without a gain."""
        gain_dbi = self.value("gain")
        dish = Dish(self.value("diameter") or 0, None, None, True, gain_dbi or 0)
        return aperture.efficiency_of(dish, self.frequencies_mhz[0]) if gain_dbi else 0

    @property
    def has_usable_gain(self) -> bool:
        """One that was worked from a wrong wavelength is a result, and no input."""
        return LEAST_EFFICIENCY <= self.gain_efficiency <= 1

    @cached_property
    def studies(self) -> list[Study]:
        """Empty where its inputs contradict each other."""
        diameter_cm, feed_cm = self.value("diameter") or 0, self.value("feed_diameter")
        duty, found = self.value("duty_cycle") or 1, []
        shares = dict.fromkeys([duty, 1, duty / linear(self.value("radome_loss") or 0)])
        for mhz in self.frequencies_mhz:
            whole = linear(aperture.gain_dbi(diameter_cm, 1, mhz))
            gains = [linear(self.value("gain") or 0)] * self.has_usable_gain
            declared = [own for own in [self.value("efficiency")] if own]
            for efficiency in [*declared, *(gain / whole for gain in gains)]:
                found += [
                    Study(
                        self.feed_w * share,
                        diameter_cm / CM_PER_M,
                        wavelength_cm(mhz) / CM_PER_M,
                        efficiency,
                        gains[0] if gains else efficiency * whole,
                        feed_cm and feed_cm / CM_PER_M,
                    )
                    for share in shares
                ]
        return found


def _given(printed: Printed, line: Line) -> Given | None:
    """None where no dish has such a value."""
    figure, name, unit = printed.figure, printed.quantity, unit_key(printed.figure.unit)
    value, top, least, most = figure.number, None, 1e-3, 100.0
    if kind := _KINDS.get(name):
        value, most = kind.convert(value, unit), kind.most
        top = kind.convert(printed.top.number, unit) if printed.top else None
    elif name == "gain":
        is_numeric = not unit.startswith("db") and value > GAIN.most
        unit = "numeric" if is_numeric else unit if unit in GAIN.units else "dbi"
        value, most = GAIN.convert(value, unit), GAIN.most
    elif name in ("loss", "radome_loss"):
        value, least = abs(value), 0
    elif name != "carriers":
        value, most = value / (100 if unit or value > 1 else 1), 1
        least = LEAST_EFFICIENCY if name == "efficiency" else 1e-6
    return Given(value, printed, line, top) if least <= value <= most else None


def _inputs(line: StudyLine) -> dict[str, list[Given]]:
    """One for each column. A figure in another unit is the same one again."""
    found = {}
    for name in INPUTS:
        own = [printed for printed in line.figures if printed.quantity == name]
        own = [p for p in own if p.figure.unit == own[0].figure.unit] if line.is_row else own[:1]
        if given := list(filter(None, (_given(printed, line.line) for printed in own))):
            found[name] = given
    return found


def _differs(new: Sequence[Given], old: Sequence[Given]) -> bool:
    return any(all(abs(a.value - b.value) > _SAME * b.value for b in old) for a in new)


def _is_own_station(line: StudyLine) -> bool:
    """A row with inputs beside its results."""
    return line.is_row and line.has_densities and bool(_inputs(line))


def _blocks(lines: Sequence[StudyLine]) -> list[dict[str, list[Given]]]:
    """Each line's. Inputs that are stated anew after some results are another dish's or band's."""
    block: dict[str, list[Given]] = {}
    blocks, settled, inherited, has_results = [], set[str](), set[str](), False
    for line in lines:
        is_own = _is_own_station(line)
        for name, found in () if is_own else _inputs(line).items():
            is_sure, known = found[0].printed.is_sure, block.get(name, [])
            if is_sure and has_results and name in settled and _differs(found, known):
                # What is not stated again still holds, but for the steps from a new power.
                block, settled, has_results = dict(block), set(), False
                inherited = set(block)
            if is_sure and name in _POWERS:
                for old in (inherited & _FROM_POWER) - settled:
                    del block[old]
                inherited, known = set(), block.get(name, [])
            is_narrower = name == "frequency" and known and known[0].top and not found[0].top
            if not known or (is_sure and (name not in settled or is_narrower)):
                block[name] = found
            settled |= {name} if is_sure else set()
        has_results |= line.has_densities and not is_own
        blocks.append(block)
    return blocks


def _columns(block: dict[str, list[Given]]) -> list[Station]:
    count = max(map(len, block.values()), default=1)
    fitting = {name: own for name, own in block.items() if len(own) in (1, count)}
    return [Station({n: own[i % len(own)] for n, own in fitting.items()}) for i in range(count)]


def _of_row(line: StudyLine, shared: Sequence[Station]) -> Station:
    """With what it lacks from the inputs that hold for the whole document."""
    own = {name: given[0] for name, given in _inputs(line).items()}
    usual = shared[0].given if len(shared) == 1 else {}
    stale = set(_POWERS) if own.keys() & _POWERS else set()
    stale |= _FROM_POWER if "feed_power" in own else set()
    if any(_differs([own[n]], [usual[n]]) for n in {"diameter", "frequency"} & {*own} & {*usual}):
        stale |= {"gain", "feed_diameter"}
    return Station({name: given for name, given in usual.items() if name not in stale} | own)


def stations(lines: Sequence[StudyLine]) -> list[list[Station]]:
    """For each line, those that it stands under: one, or one for each column."""
    blocks = _blocks(lines)
    columns = {id(block): _columns(block) for block in blocks}
    shared = [station for own in columns.values() for station in own]
    return [
        [_of_row(line, shared)] if _is_own_station(line) else columns[id(block)]
        for line, block in zip(lines, blocks, strict=True)
    ]

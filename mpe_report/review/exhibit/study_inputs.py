"""The dishes that a filed study describes, and the ways in which their inputs may be used."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mpe_report.device.units import DISTANCE, FREQUENCY, GAIN, POWER, Kind, unit_key
from mpe_report.reading.exhibits.spots import Line
from mpe_report.reading.exhibits.study import INPUTS, Printed, StudyLine
from mpe_report.rules import aperture
from mpe_report.rules.aperture import CM_PER_M, Dish, Study
from mpe_report.rules.base import Tier
from mpe_report.rules.fcc import TABLES
from mpe_report.rules.fcc_aperture import LEAST_EFFICIENCY
from mpe_report.rules.physics import decibels, linear, wavelength_cm

_KINDS: dict[str, Kind] = {
    **dict.fromkeys(("diameter", "feed_diameter"), DISTANCE),
    **dict.fromkeys(("power", "feed_power"), POWER),
    "frequency": FREQUENCY,
}
_SAME = 0.02  # one input, printed again with other digits or in another unit


class Given(NamedTuple):
    value: float  # in the usual unit of its kind; a share as a fraction
    printed: Printed
    line: Line
    top: float | None = None

    @property
    def text(self) -> str:
        """As printed, with its unit."""
        figure = self.printed.figure
        has_unit = not figure.text[-1].isdigit() or not figure.unit
        return figure.text if has_unit else f"{figure.text} {figure.unit}"


class Station(NamedTuple):
    """One dish in one band."""

    given: dict[str, Given]

    def value(self, name: str) -> float | None:
        return self.given[name].value if name in self.given else None

    @property
    def lacks(self) -> list[str]:
        needs = (("diameter",), ("frequency",), ("power", "feed_power"), ("gain", "efficiency"))
        return [names[0] for names in needs if self.given.keys().isdisjoint(names)]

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

    @property
    def after_loss_w(self) -> float:
        """By the transmitter's power; 0 where that or the loss is not printed."""
        loss_db = self.value("loss")
        is_known = loss_db is not None or "feed_power" not in self.given
        return (self.value("power") or 0) / linear(loss_db or 0) / 1000 * is_known

    @property
    def feed_w(self) -> float:
        return (self.value("feed_power") or 0) / 1000 or self.after_loss_w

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

    @property
    def studies(self) -> list[Study]:
        """Empty where its inputs contradict each other."""
        diameter_cm, feed_cm = self.value("diameter") or 0, self.value("feed_diameter")
        duty, found = self.value("duty_cycle") or 1, []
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
                    for share in dict.fromkeys([duty, 1])
                ]
        return found


def _given(printed: Printed, line: Line) -> Given | None:
    figure, name, unit = printed.figure, printed.quantity, unit_key(printed.figure.unit)
    if kind := _KINDS.get(name):
        value = kind.convert(figure.number, unit)
        top = printed.top and kind.convert(printed.top, unit)
        return (
            Given(value, printed, line, top) if max(kind.least, 1e-3) < value <= kind.most else None
        )
    if name == "gain":
        is_numeric = not unit.startswith("db") and figure.number > GAIN.most
        value = (
            decibels(figure.number)
            if is_numeric
            else GAIN.convert(figure.number, unit if unit in GAIN.units else "dbi")
        )
        return Given(value, printed, line) if 0 < value <= GAIN.most else None
    if name == "loss":
        return Given(abs(figure.number), printed, line) if abs(figure.number) < 100 else None
    share = figure.number / (100 if unit or figure.number > 1 else 1)
    least = LEAST_EFFICIENCY if name == "efficiency" else 1e-6
    return Given(share, printed, line) if least <= share <= 1 else None


def _on_line(name: str, figures: Sequence[Printed], line: Line) -> list[Given]:
    """One for each column. A figure in another unit is the same one again."""
    own = [printed for printed in figures if printed.quantity == name]
    own = [printed for printed in own if printed.figure.unit == own[0].figure.unit]
    return list(
        filter(
            None, (_given(printed, line) for printed in own if line.cells[1:] or printed is own[0])
        )
    )


def _blocks(lines: Sequence[StudyLine]) -> Iterator[dict[str, list[Given]]]:
    """Inputs that are stated anew after some results are those of another dish or band."""
    block: dict[str, list[Given]] = {}
    settled: set[str] = set()
    has_results = False
    for line, figures, _ in lines:
        for name in INPUTS:
            found, known = _on_line(name, figures, line), block.get(name, [])
            if not found:
                continue
            is_sure = found[0].printed.is_sure
            is_new = any(
                all(abs(own.value - old.value) > _SAME * old.value for old in known)
                for own in found
            )
            if is_sure and is_new and name in settled and has_results:
                yield dict(block)
                settled, has_results = set(), False
                if name in ("power", "feed_power"):
                    block = {n: v for n, v in block.items() if n not in ("power", "feed_power")}
            is_narrower = name == "frequency" and known and known[0].top and not found[0].top
            if not known or (is_sure and (name not in settled or is_narrower)):
                block[name] = found
            settled |= {name} if is_sure else set()
        has_results |= any(own.quantity == "near_field" for own in figures)
    yield block


def stations(lines: Sequence[StudyLine]) -> list[Station]:
    found = []
    for block in _blocks(lines):
        count = max(map(len, block.values()), default=1)
        fitting = {name: own for name, own in block.items() if len(own) in (1, count)}
        found += [
            Station({n: own[i % len(own)] for n, own in fitting.items()}) for i in range(count)
        ]
    return found

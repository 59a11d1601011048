"""A row's powers against each other, and which of them its results should follow."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from mpe_report.device.units import POWER, unit_key
from mpe_report.reading.exhibits.model import AVERAGE, FORMULA, MEASURED, TARGET, TUNE_UP, Printed
from mpe_report.reading.exhibits.vocabulary import says
from mpe_report.review.audit.judging import agrees, by_tens, is_decibels, outcome, reproduces
from mpe_report.review.audit.outcome import Check
from mpe_report.review.audit.slips import TOLERANCE_LEFT_OUT
from mpe_report.review.audit.working import shown
from mpe_report.review.exhibit.figures import MOST_SLACK, from_printed, mw_of, slack_of
from mpe_report.rules.physics import decibels, linear

_SAME_POWER = 0.999


@dataclass(eq=False)
class Level:
    """One power, which the row may print in several units."""

    mw: float
    slack: float
    role: str
    text: str  # its working
    chain: str = ""
    units: set[str] = field(default_factory=set)  # that it is printed in; none if we added it up
    also_mw: list[float] = field(default_factory=list)  # as it was rounded in those
    is_rms: bool = False  # by its header; such a power does not restate a peak
    nominal: tuple[float, float] | None = None  # in dBm, with the tolerance that was added
    is_sure: bool = True  # or else its header says that it is a maximum already

    @property
    def slip(self) -> str:
        """That of working from it, where a higher one governs."""
        if self.role == TARGET:
            return TOLERANCE_LEFT_OUT
        if self.chain:
            return f"calculated from the power of one antenna, {self.text}"
        name = "measured power" if self.role == MEASURED else "power"
        return f"calculated from the {name} of {self.text}, not from the tune-up maximum"


class _Step(NamedTuple):
    """From a level to a figure that restates it."""

    level: Level
    share: float = 1.0
    text: str = ""


def _at_duty(level: Level, duty_cycle: float) -> _Step:
    return _Step(level, duty_cycle, f" × {shown(duty_cycle * 100, '%')}")


@dataclass
class Powers:
    """Of one kind: conducted, EIRP or ERP. Each figure is held against those to its left."""

    figures: Sequence[Printed]
    tolerance: Printed | None
    order: Sequence[Printed]  # all of the row's figures
    duty_cycles: Sequence[float]
    loss_db: float
    levels: list[Level] = field(default_factory=list)
    checks: dict[Printed, Check] = field(default_factory=dict)
    has_total: bool = False

    def __post_init__(self) -> None:
        bases = self._bases()
        for printed in self.figures:
            self._add(printed)
            if printed in bases:
                self._add_maximum(printed)

    def _bases(self) -> list[Printed]:
        """Those that a tolerance is added to: the targets, or else the power before it."""
        targets = [own for own in self.figures if own.column.role == TARGET]
        spread = [own for own in targets if own.spread_db is not None]
        if spread or not self.tolerance:
            return spread
        at = self.order.index(self.tolerance)
        left = targets or [own for own in self.figures if self.order.index(own) < at]
        left = [own for own in left if is_decibels(own.figure)] or left
        return list({own.column.scope.chain: own for own in left}.values())

    def _add_maximum(self, base: Printed) -> None:
        added_db = base.spread_db or 0
        if base.spread_db is None and self.tolerance:
            own = self.tolerance.figure
            added_db = decibels(1 + abs(own.number) / 100) if own.unit == "%" else abs(own.number)
        base_dbm, column = decibels(mw_of(base)), base.column
        maximum = Level(
            linear(base_dbm + added_db),
            slack_of(base.figure),
            TUNE_UP,
            f"{shown(base_dbm, 'dBm')} + {shown(added_db, 'dB')}",
            column.scope.chain,
            nominal=(base_dbm, added_db),
            is_sure=column.role == TARGET or not says(column.header, "max|{with}"),
        )
        self.levels.append(maximum)

    def _add(self, printed: Printed) -> None:
        figure, column, unit = printed.figure, printed.column, unit_key(printed.figure.unit)
        digits = 1 if figure.step < 0.1 else 0.5  # a whole dB, or a tenth of one, is not cut off
        for level, share, text in self._sources(printed):
            right = POWER.express(level.mw * share, unit)
            if agrees("power", figure, right, level.slack, digits):
                self.checks[printed] = outcome("power", figure, right, level.text + text)
                rounded_mw = mw_of(printed) / share
                is_close = abs(rounded_mw / level.mw - 1) < MOST_SLACK or column.role == FORMULA
                level.also_mw += [rounded_mw] * is_close
                level.units |= {unit} if share == 1 else set()
                return
        if step := self._owed(printed):
            right = POWER.express(step.level.mw * step.share, unit)
            text, causes = step.level.text + step.text, self._causes(printed, right)
            self.checks[printed] = outcome("power", figure, right, text, causes)
            step.level.units.add(unit)
            return
        role, text = column.role, f"{figure.number:g} {figure.unit}"
        is_measured = any(level.role == MEASURED for level in self.levels)
        if not role and is_measured and says(column.header, r"\bmax(?!.*peak)"):
            role = TUNE_UP
        self.levels.append(
            Level(
                mw_of(printed),
                slack_of(figure),
                role,
                text,
                column.scope.chain,
                {unit},
                is_rms=says(column.header, "{average}"),
            )
        )

    def _of_chain(self, printed: Printed) -> list[Level]:
        """The nearest first."""
        return [own for own in reversed(self.levels) if own.chain == printed.column.scope.chain]

    def _sources(self, printed: Printed) -> Iterator[_Step]:
        """What it may restate."""
        role, unit = printed.column.role, unit_key(printed.figure.unit)
        if printed.spread_db is not None:
            return
        if total := self._total(printed):
            self.levels.append(total)
            self.has_total = True
        for level in self._of_chain(printed):
            is_other = role != level.role and (
                role == TARGET or (role == MEASURED and level.role in (TUNE_UP, TARGET))
            )
            is_below = role == TUNE_UP != level.role
            if is_other or (is_below and self.has_maximum):
                continue
            if not is_below and (unit not in level.units or role == FORMULA):
                yield _Step(level)
            yield from (_at_duty(level, own) for own in self.duty_cycles if own < 1)
            if self.loss_db:
                yield _Step(level, linear(-self.loss_db), f" - {shown(self.loss_db, 'dB')}")

    def _total(self, printed: Printed) -> Level | None:
        """The sum of the chains, for the first column that says it gives that."""
        column = printed.column
        alike = [level for level in self.levels if level.role == column.role]
        is_first = not column.scope.chain and all(level.chain for level in alike)
        return _added(alike) if is_first and says(column.header, "{total}") else None

    def _owed(self, printed: Printed) -> _Step | None:
        """What it must restate, by its header and its place."""
        column, figure, levels = printed.column, printed.figure, self._of_chain(printed)
        if printed.spread_db is not None or not levels:
            return None
        if column.role == AVERAGE and not any(level.role == AVERAGE for level in levels):
            duty_cycle = next(iter(self.duty_cycles), 1)
            return _at_duty(levels[0], duty_cycle) if duty_cycle < 1 else None
        if column.role == FORMULA:  # which may take an EIRP that stands before it
            has_radiated = any(own.quantity in ("eirp", "erp") for own in self.order)
            return None if has_radiated else _Step(levels[0])
        open_ = [level for level in levels if unit_key(figure.unit) not in level.units]
        if not (column.role or is_decibels(figure)) and levels[0] in open_:
            is_other = says(column.header, "{average}") and not levels[0].is_rms
            return None if is_other and not self.has_maximum else _Step(levels[0])
        # A measured maximum has odd decimals; a declared one is a whole or a half dB.
        is_declared = not column.role and says(column.header, "max") and figure.number * 2 % 1 == 0
        owed = (own for own in open_ if own.role == column.role or (is_declared and not own.units))
        return next((_Step(level) for level in owed if level.is_sure), None)

    def _causes(self, printed: Printed, right: float) -> list[str]:
        figure, unit = printed.figure, unit_key(printed.figure.unit)
        wrong = (own for own, check in self.checks.items() if not check.agrees)
        slips = [(from_printed(own), POWER.express(mw_of(own), unit)) for own in wrong]
        slips += [(level.slip, POWER.express(level.mw, unit)) for level in self.levels]
        if not is_decibels(figure):
            last_mw = self.levels[-1].mw
            slips += [
                ("the figure in dBm printed as if it were linear", decibels(last_mw)),
                ("power in dBm divided by 20, not by 10", POWER.express(last_mw**0.5, unit)),
                *(("mW taken as W, or W as mW", right * factor) for factor in (1e3, 1e-3)),
            ]
        causes = [name for name, value in slips if reproduces("power", figure, value)]
        return causes + by_tens("power", figure, [right])

    @property
    def has_maximum(self) -> bool:
        return any(level.role == TUNE_UP for level in self.levels)

    @property
    def has_chains(self) -> bool:
        """Whose total the row does not print."""
        return len({level.chain for level in self.levels} - {""}) > 1 and not self.has_total

    @cached_property
    def governing(self) -> list[Level]:
        """The tune-up maximum and whatever is above it; without one, any. The usual one first."""
        roles = dict.fromkeys(level.role for level in self.levels)
        totals = (_added([own for own in self.levels if own.role == role]) for role in roles)
        levels = [*self.levels, *filter(None, totals)]
        levels = [level for level in levels if not (level.chain and self.has_total)]
        tops = [level.mw for level in levels if level.role == TUNE_UP and level.is_sure]
        least_mw = min(tops, default=0) * _SAME_POWER
        kept = [own for own in levels if own.role == AVERAGE or own.mw >= least_mw]
        return sorted(kept, key=lambda own: (own.role != AVERAGE, own.role != TUNE_UP, -own.mw))

    @property
    def lower(self) -> list[Level]:
        return [level for level in self.levels if level not in self.governing]


def _added(levels: Sequence[Level]) -> Level | None:
    """Of two or more chains."""
    chains = list({level.chain: level for level in levels if level.chain}.values())
    if len(chains) < 2:
        return None
    text = " + ".join(shown(level.mw, "mW") for level in chains)
    slack = max(level.slack for level in chains)
    return Level(sum(level.mw for level in chains), slack, chains[0].role, text)

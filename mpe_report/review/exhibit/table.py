"""One table: the setting that its figures follow, and each row's parts under it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from mpe_report.device.typed import squash
from mpe_report.reading.exhibits.columns import scope_of
from mpe_report.reading.exhibits.model import (
    BOUNDS,
    LEVELS,
    RESULTS,
    VALUES,
    Line,
    Printed,
    Scope,
    Table,
)
from mpe_report.reading.exhibits.statements import Statements
from mpe_report.review.exhibit.inputs import Inputs
from mpe_report.review.exhibit.part import Part
from mpe_report.review.exhibit.setting import Setting, unit_of
from mpe_report.review.exhibit.stale import neighbours_in

_ROWS_TRIED = 12
_CARRIED = ("gain", "distance", "frequency", "cable_loss")
_BORROWED = ((*LEVELS, "tolerance"), ("gain",), ("frequency",), ("duty_cycle",), ("cable_loss",))


def is_same_mode(one: Line, other: Line) -> bool:
    names = [squash(f"{line.radio} {line.name}") for line in (one, other)]
    spans = [
        {(own.figure.number, own.top) for own in line.of("frequency")} for line in (one, other)
    ]
    is_named, has_spans = all(names), all(spans)
    is_alike = (not is_named or names[0] == names[1]) and (
        not has_spans or bool(spans[0] & spans[1])
    )
    return (is_named or has_spans) and is_alike


@dataclass
class TableAudit:
    table: Table
    statements: Statements

    def __post_init__(self) -> None:
        distances_cm = [stated.value for stated in self.statements.distances]
        self.neighbours = neighbours_in(self.table, distances_cm)
        self.inputs = {line: list(self._inputs(line)) for line in self.table.lines}

    def parts(self, choices: Mapping[str, Sequence[Any]]) -> list[Part]:
        """Each choice gives way to another only where more figures then agree."""
        setting = Setting()._replace(**{name: own[0] for name, own in choices.items()})
        lines = self.table.lines
        sample = lines[:: max(len(lines) // _ROWS_TRIED, 1)]
        best = self._agreeing(setting, sample)
        others = [{name: other} for name, own in choices.items() for other in own]
        for other in others * 2:  # one choice may only pay once another is made
            tried = setting._replace(**other)
            if not all(best) and tried != setting:
                agreeing = self._agreeing(tried, sample)
                setting, best = (tried, agreeing) if sum(agreeing) > sum(best) else (setting, best)
        return self._parts(setting, lines)

    def _agreeing(self, setting: Setting, lines: Sequence[Line]) -> list[bool]:
        judges = {part: part.judge() for part in self._parts(setting, lines)}
        figures = (
            (own, judge) for part, judge in judges.items() for own in part.of(*BOUNDS, *RESULTS)
        )
        return [judge.agrees(own.quantity, own.figure) for own, judge in figures]

    def _parts(self, setting: Setting, lines: Sequence[Line]) -> list[Part]:
        return [
            Part(inputs, setting.under(scope, line.place), self.neighbours)
            for line in lines
            for scope, inputs in self.inputs[line]
        ]

    def _inputs(self, line: Line) -> Iterator[tuple[Scope, Inputs]]:
        """One for each market, tier, distance or antenna that the row has results for."""
        named = scope_of(" ".join([*line.labels, line.heading]))
        named = named._replace(chain="", distance_cm=scope_of(line.heading).distance_cm)
        borrowed = self._borrowed(line)
        lender = next(iter(borrowed.values()), None)
        scopes = {printed: self._scope(printed, line) for printed in (*borrowed, *line.figures)}
        results = [scopes[own] for own in line.of(*RESULTS, *BOUNDS)]
        values = (
            dict.fromkeys(filter(None, own)) or [none]
            for *own, none in zip(*results, Scope(), strict=True)
        )
        for scope in map(Scope._make, product(*values)):
            figures = [own for own in scopes if scopes[own].fits(scope)]
            yield (
                scope.within(named),
                Inputs(figures, line, self.table, self.statements, lender),
            )

    def _borrowed(self, line: Line) -> dict[Printed, Line]:
        """What its table lacks, from the one row of its name in another; blanks, from above."""
        table, found = self.table, dict[Printed, Line]()
        if table.is_list or not line.of(*VALUES, "min_distance"):
            return found
        blank = [
            kind for kind in _CARRIED if table.has(kind) and line.of(*LEVELS) and not line.of(kind)
        ]
        for above in table.lines[: table.lines.index(line)][::-1] if blank else ():
            if len(line.cells) < len(above.cells):
                found |= dict.fromkeys(above.of(*blank), above)
                blank = [kind for kind in blank if not above.of(kind)]
        wanted = [kinds for kinds in _BORROWED if not table.has("sum", *kinds)]
        if table.has("eirp", "erp") or (table.has("gain") and table.has("power")):
            wanted = [kinds for kinds in wanted if kinds == ("frequency",)]
        others = (other for other in self.statements.exhibit.tables if other is not table)
        for other in (
            sorted(others, key=lambda own: own.place.away_from(table.place)) if wanted else ()
        ):
            alike = [own for own in other.lines if is_same_mode(line, own)]
            for kinds in [kinds for kinds in wanted if len(alike) == 1 and alike[0].of(*kinds)]:
                found |= dict.fromkeys(alike[0].of(*kinds), alike[0])
                wanted.remove(kinds)
        return found

    def _scope(self, printed: Printed, line: Line) -> Scope:
        """Two limits in two units are two markets', even where their headers do not say so."""
        scope = printed.column.scope._replace(is_limb=False)
        if printed.quantity not in (*RESULTS, *BOUNDS):
            return scope._replace(distance_cm=None)
        units = {own.figure.unit for own in line.of("limit") if own.figure.unit.endswith("m2")}
        named = (
            own.value
            for own in self.statements.markets
            if unit_of(own.value) == printed.figure.unit
        )
        is_open = len(units) > 1 and printed.quantity == "limit" and not scope.market
        return scope._replace(market=next(named, "")) if is_open else scope

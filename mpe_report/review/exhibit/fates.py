"""Each printed figure's one fate, where it stands in several rows or parts, or adds some up."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from mpe_report.device.quantities import Figure
from mpe_report.device.typed import quote
from mpe_report.device.units import DISTANCE, unit_key
from mpe_report.reading.exhibits.model import BOUNDS, Exhibit, Place, Printed, Table
from mpe_report.review.audit.judging import agrees, outcome
from mpe_report.review.audit.outcome import Check
from mpe_report.review.audit.sums import SUM
from mpe_report.review.audit.working import shown
from mpe_report.review.exhibit import reasons
from mpe_report.review.exhibit.part import Part
from mpe_report.review.exhibit.sums import Summed, TabledSum, written_sum

_UNUSED = {"": "its column is not understood", "other": "this kind of figure is not checked"}
_OF_LAYOUT = (reasons.UNKNOWN_COLUMN, reasons.COMBINED, reasons.BORROWED)
_APART = "its row has no result for the antenna, market or exposure category that its column names"
_MERGED = "it covers several rows, and is neither their highest value nor their sum"


class Fate(NamedTuple):
    """With neither a check nor a reason, it is an input."""

    part: Part
    check: Check | None = None
    reason: str = ""
    would_be: str | None = None


class PlacedSum(NamedTuple):
    summed: Summed
    place: Place
    passes: bool | None  # as printed


def _unknown_terms(summed: Summed) -> str | None:
    """The header of an unknown column of its rows that adds up to it."""
    columns: dict[str, list[Figure]] = {}
    for line in dict.fromkeys(part.line for part in summed.parts):
        for printed in (
            own for own in line.of("") if all(own.figure is not t.figure for t in summed.terms)
        ):
            columns.setdefault(printed.column.header, []).append(printed.figure)
    totals = {h: sum(f.number for f in own) for h, own in columns.items() if len(own) > 1}
    return next((h for h, total in totals.items() if agrees(SUM, summed.total, total)), None)


class Fates:
    def __init__(self, exhibit: Exhibit, parts: Sequence[Part]) -> None:
        self.tables: dict[Table, list[Part]] = {}
        holders: dict[Printed, list[Part]] = {}
        for part in parts:
            self.tables.setdefault(part.inputs.table, []).append(part)
            for printed in set(part.inputs.figures) & set(part.line.figures):
                holders.setdefault(printed, []).append(part)
        self.of = {printed: self._fate(printed, own) for printed, own in holders.items()}
        for part in parts:
            for printed in part.line.figures:
                self.of.setdefault(printed, Fate(part, None, _APART))
        self.sums: list[PlacedSum] = []
        for own in self.tables.values():
            totals = {total: part for part in reversed(own) for total in part.line.of(SUM)}
            for total, part in reversed(totals.items()):
                summed = self._placed(
                    TabledSum(total, part, parts).summed(), part.line.place, part.line.passes
                )
                self._add_sum(total, part, summed)
        self.written = [
            (own, self._placed(written_sum(own, parts), own.paragraph.place, None))
            for own in exhibit.sums
        ]

    def _placed(self, summed: Summed | str, place: Place, passes: bool | None) -> Summed | str:
        """A sum of figures that are in no row is not shown to be right by adding up."""
        if isinstance(summed, str):
            return summed
        self.sums.append(PlacedSum(summed, place, passes))
        if summed.strays and summed.check.agrees:
            term = summed.strays[0].figure.text
            return f"it adds up, but its term {term} is not in any row that was checked"
        if not summed.check.agrees and (header := _unknown_terms(summed)) is not None:
            return f"it adds a column that is not understood: {quote(header)}"
        return summed

    def _fate(self, printed: Printed, parts: Sequence[Part]) -> Fate:
        rows = list(
            {part.line: part for part in reversed(parts) if printed in part.checks}.values()
        )
        if not rows:
            reason = next((own.unchecked[printed] for own in parts if printed in own.unchecked), "")
            return Fate(parts[0], None, reason or _UNUSED.get(printed.quantity, ""))
        if printed.quantity in BOUNDS:  # a merged limit must hold in each of its rows
            part = min(reversed(rows), key=lambda own: own.checks[printed].agrees)
        else:
            part = max(reversed(rows), key=lambda own: own.checks[printed].computed)
        check, why = part.checks[printed], part.doubtful.get(printed, "")
        terms = [own.checks[printed].computed for own in reversed(rows)]
        if not check.agrees and printed.quantity not in BOUNDS and terms[1:]:
            if agrees(printed.quantity, printed.figure, sum(terms), part.inputs.slack):
                steps = " + ".join(map(shown, terms))
                check = outcome(printed.quantity, printed.figure, sum(terms), steps)
            elif not math.isclose(min(terms), max(terms)):
                why = _MERGED
        elif why and self._agrees_elsewhere(printed, part):
            why = ""
        if why and not check.agrees:
            return Fate(part, None, why, shown(check.computed, printed.figure.unit))
        return Fate(part, check)

    def _agrees_elsewhere(self, printed: Printed, part: Part) -> bool:
        """In a row that leaves the same things open, which then do not explain this one."""

        def left_open(own: Part) -> object:
            inputs = own.inputs
            is_plain = inputs.gains.is_plain and not inputs.powers["power"].has_chains
            return [unknown.figure.number for unknown in own.of("")], is_plain, own.radio

        if not part.doubtful[printed].startswith(_OF_LAYOUT) or printed.quantity in BOUNDS:
            return False
        alike = (own for own in self.tables[part.inputs.table] if left_open(own) == left_open(part))
        checks = (check for own in alike for check in own.checks.items())
        return any(check.agrees and other.column == printed.column for other, check in checks)

    def _add_sum(self, total: Printed, part: Part, summed: Summed | str) -> None:
        if isinstance(summed, str):
            self.of[total] = Fate(part, None, summed)
            return
        self.of[total] = Fate(part, summed.check)
        for printed in part.line.figures:  # a term that is a row's ratio repeats that
            is_term = any(
                t.figure is printed.figure and t.right is None for t in summed.terms if t.part
            )
            if is_term and not self.of[printed].check:
                self.of[printed] = Fate(part)
        distances_cm = {own.distance_cm for own in summed.parts}
        if len(distances_cm) != 1 or not summed.scale:
            return
        at_cm, ratio = distances_cm.pop() or 0, summed.check.computed / summed.scale
        for reach in (own for own in part.line.of("min_distance") if not self.of[own].check):
            right = DISTANCE.express(at_cm * math.sqrt(ratio), unit_key(reach.figure.unit))
            if agrees(reach.quantity, reach.figure, right):
                steps = f"{shown(at_cm, 'cm')} × √{shown(ratio)}"
                self.of[reach] = Fate(part, outcome(reach.quantity, reach.figure, right, steps))

"""What only a table as a whole can say of a column."""

from collections.abc import Sequence
from dataclasses import dataclass

from mpe_report.reading.exhibits.columns import classify
from mpe_report.reading.exhibits.model import (
    BOUNDS,
    LEVELS,
    OR_CAP,
    TARGET,
    TUNE_UP,
    VALUES,
    Column,
    Table,
)
from mpe_report.reading.exhibits.vocabulary import says
from mpe_report.rules.fcc_sar_exclusion import NUMERIC_THRESHOLDS

_FIELDS = ("power_density", "e_field", "h_field")
_MOBILE = {20, 0.2, 200}  # the usual distance, in its three units
_MOST_TOLERANCE_DB, _LEAST_MHZ = 3, 100


@dataclass
class _Among:
    """One column among the others of its table."""

    column: Column
    all_numbers: dict[Column, set[float]]
    is_list: bool

    @property
    def columns(self) -> list[Column]:
        return list(self.all_numbers)

    @property
    def numbers(self) -> set[float]:
        return self.all_numbers[self.column]

    def beside(self, *quantities: str) -> list[Column]:
        return [own for own in self.columns if own.quantity in quantities and own != self.column]

    def is_after(self, others: Sequence[Column]) -> bool:
        return all(self.columns.index(own) < self.columns.index(self.column) for own in others)

    def as_(self, quantity: str, condition: object = True) -> Column:
        return self.column._replace(quantity=quantity, role="") if condition else self.column

    @property
    def has_result(self) -> bool:
        return bool(self.beside(*VALUES, "threshold", "ratio", "max_gain"))

    @property
    def is_round(self) -> bool:
        """As a distance that was chosen is, and one that was worked out is not."""
        return all(
            round(n * 20 if self.column.unit == "m" else n, 6) % 1 == 0 for n in self.numbers
        )

    def min_distance(self) -> Column:
        is_one = len(self.numbers) == 1 or not self.beside(*_FIELDS)
        has_other = self.beside("distance") or any(
            c.scope.distance_cm for c in self.beside(*VALUES)
        )
        is_needed = self.has_result and self.beside(*VALUES, *LEVELS) and not has_other
        may_be_input = self.column.role or self.numbers <= _MOBILE
        return self.as_(
            "distance"
            if is_needed and may_be_input and is_one and self.is_round
            else "min_distance"
        )

    def distance(self) -> Column:
        if not self.column.unit:
            return self.column
        if self.is_list and self.beside(*_FIELDS) and self.is_after(self.beside(*_FIELDS)):
            return self.as_("min_distance", not self.is_round and self.column.unit == "cm")
        is_alike = any(own.scope != self.column.scope for own in self.beside("distance"))
        is_last = not self.has_result and bool(self.beside("limit")) == bool(self.beside(*LEVELS))
        return self.as_("min_distance", is_last and (is_alike or not self.is_round))

    def power_density(self) -> Column:
        # `where S = 1 mW/cm²`, over the inputs of a distance; or `MPE` beside a power density.
        is_given = self.beside(*LEVELS) and not any(
            self.is_after([own]) for own in self.beside(*LEVELS)
        )
        is_given = is_given and self.beside("min_distance") and not self.beside("distance")
        is_mpe = says(self.column.header, r"^mpe\W*(\(|$)") and self.beside(
            "power_density", "min_distance"
        )
        # In a language that we do not know, the limit is the higher of two.
        alike = [
            own
            for own in self.beside("power_density")
            if (own.unit, own.scope) == (self.column.unit, self.column.scope)
        ]
        is_higher = len(alike) == 1 and self.is_after(alike) and not self.is_list
        is_higher = (
            is_higher
            and min(self.numbers) > 2 * max(self.all_numbers[alike[0]])
            and "density" not in self.column.header.lower()
        )
        return self.as_("limit", (is_given or is_mpe or is_higher) and not self.beside("limit"))

    def tolerance(self) -> Column:
        """Labs head a target, or a maximum, with that word too."""
        if not self.column.role and any(own.role for own in self.beside("tolerance")):
            return self.column._replace(quantity="power", unit="dBm", role=TARGET)
        has_target = any(
            c.role in (TARGET, TUNE_UP) and c.unit == "dBm" for c in self.beside(*LEVELS)
        )
        is_spread = len(self.numbers) == 1 and 0 < max(self.numbers) <= _MOST_TOLERANCE_DB
        if self.column.unit == "dBm" and not (has_target or is_spread):
            return self.column._replace(quantity="power", role=TUNE_UP)
        return self.column._replace(unit="%" if self.column.unit == "%" else "dB")

    def threshold(self) -> Column:
        if self.column.role == OR_CAP and (
            self.beside(*_FIELDS) or not self.beside(*LEVELS, "value")
        ):
            return self.as_("other")
        is_open = not self.column.unit and self.beside(*BOUNDS) and not self.beside("value")
        is_constant = self.numbers <= set(NUMERIC_THRESHOLDS.values())
        return self.as_("value") if is_open and not is_constant else self.limit()

    def limit(self) -> Column:
        """That of a ratio or a sum is 1, and needs no check. We hold none on B."""
        if self.column.unit == "uT":
            return self.as_("other")
        is_unity = not self.column.unit and self.numbers <= {1, 100}
        is_of_ratio = is_unity and bool(self.beside("sum", "ratio") or not self.beside(*LEVELS))
        has_other = any(own.unit for own in self.beside(*BOUNDS)) or not self.beside(*VALUES)
        return self.as_("label", self.column.unit == "%" or (is_of_ratio and has_other))

    def value(self) -> Column:
        if self.column.unit:
            return self.column
        if self.numbers <= set(NUMERIC_THRESHOLDS.values()) and self.beside("value"):
            return self.as_("threshold", not self.beside(*BOUNDS))
        return self.as_("ratio", self.beside(*_FIELDS))

    def gain(self) -> Column:
        is_last = self.beside("limit") and self.is_after(self.beside("max_gain", "limit"))
        has_result = self.beside(*VALUES, "ratio", "min_distance")
        return self.as_("max_gain", says(self.column.header, "^max") and is_last and not has_result)

    def frequency(self) -> Column:
        is_mhz = not self.column.unit and min(self.numbers) >= _LEAST_MHZ
        return self.column._replace(unit="MHz") if is_mhz else self.column

    def by_neighbours(self) -> Column:
        """The methods above are named for the quantities."""
        settled: Column = getattr(self, self.column.quantity, lambda: self.column)()
        return settled

    def by_units(self) -> Column:
        """A result and its limit share a unit, which may be printed over one of them only."""
        column, is_limit = self.column, self.column.quantity == "limit"
        if column.unit or column.quantity not in ("value", "power_density", "limit"):
            return column
        units = (own.unit for own in self.beside(*(VALUES if is_limit else ["limit"])))
        unit = next((own for own in units if own not in ("", "W/kg")), "")
        if not unit or (unit.endswith("W") and not is_limit):
            return column
        return column._replace(
            quantity=classify("Limit" if is_limit else "", unit).quantity, unit=unit
        )


def settle(table: Table) -> None:
    for step in (_Among.by_neighbours, _Among.by_units):
        numbers: dict[Column, set[float]] = {}
        for printed in (printed for line in table.lines for printed in line.figures):
            numbers.setdefault(printed.column, set()).add(printed.figure.number)
        among = (_Among(column, numbers, table.is_list) for column in numbers)
        table.relabel({own.column: step(own) for own in among}.__getitem__)
    summed = {printed.column for printed in table.lines[0].of(*VALUES, "ratio", "sar")}
    totals = [line for line in table.lines[2:] if line.is_total and not line.of("sum")]
    for line in (
        own for own in table.lines[2:] if says(own.name, "limit$") and len(own.figures) == 1
    ):
        table.relabel(lambda column: column._replace(quantity="label"), [line])
    if totals:
        table.relabel(lambda c: c._replace(quantity="sum" if c in summed else "label"), totals)

"""A filed exhibit as it was printed: its tables' figures, and its text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from mpe_report.device.quantities import Figure, kind_name
from mpe_report.reading.exhibits.vocabulary import says
from mpe_report.rules.base import Tier

if TYPE_CHECKING:
    from mpe_report.reading.exhibits.study import StudyLine

LEVELS = ("power", "eirp", "erp")
# What is worked out from the inputs, and what it is held against.
VALUES = ("power_density", "e_field", "h_field", "value", "estimated_sar")
RESULTS = (*VALUES, "ratio", "margin", "min_distance", "max_gain")
BOUNDS = ("limit", "threshold")
# A minimum distance may be the stated one; a limit on power may be that of another test.
OR_INPUT, OR_CAP = "or_input", "or_cap"
SPREAD = "spread"  # the role of a tolerance that is printed with its ±
# The roles of a power. FORMULA is for any figure that stands in a formula.
TUNE_UP, TARGET, MEASURED, AVERAGE, FORMULA = "tune-up", "target", "measured", "average", "formula"


class Place(NamedTuple):
    name: str
    page: int | None = None
    order: int = 0  # in the whole document

    def away_from(self, other: "Place") -> tuple[bool, int]:
        """Whatever stands before it counts as nearer than what follows."""
        return self.order > other.order, abs(self.order - other.order)


class Scope(NamedTuple):
    """What a header, a row or a title says that its figures are for."""

    market: str = ""
    tier: Tier | None = None
    is_limb: bool = False
    distance_cm: float | None = None
    chain: str = ""

    def within(self, outer: "Scope") -> "Scope":
        return Scope._make(own or other for own, other in zip(self, outer, strict=True))

    def fits(self, other: "Scope") -> bool:
        return all(not (a and b) or a == b for a, b in zip(self, other, strict=True))


class Column(NamedTuple):
    header: str
    quantity: str  # empty where it is not understood
    unit: str = ""
    role: str = ""
    scope: Scope = Scope()


@dataclass(frozen=True, eq=False)
class Printed:
    """One figure. A cell that is merged over several rows is the same object in each."""

    column: Column
    figure: Figure  # with the column's unit, where it has none of its own
    spread_db: float | None = None  # of `13 ± 1`, or a range of powers
    top: float | None = None  # of a range of frequencies

    @property
    def quantity(self) -> str:
        return self.column.quantity

    def in_column(self, column: Column) -> "Printed":
        figure = self.figure._replace(unit=column.unit, kind=kind_name(column.unit))
        return self if column == self.column else replace(self, column=column, figure=figure)


@dataclass(eq=False)
class Line:
    """A row of a table, a list of labelled values, or a calculation in a sentence."""

    place: Place
    cells: list[tuple[str, str]] = field(default_factory=list)  # with their headers
    figures: list[Printed] = field(default_factory=list)
    unread: list[tuple[Column, str]] = field(default_factory=list)  # figures that we cannot read
    labels: list[str] = field(default_factory=list)
    heading: str = ""  # of the rows that it stands among
    radio: str = ""
    passes: bool | None = None  # as printed

    def of(self, *quantities: str) -> list[Printed]:
        return [printed for printed in self.figures if printed.quantity in quantities]

    @property
    def is_total(self) -> bool:
        texts = (self.radio, *self.labels)
        return not self.of(*LEVELS) and any(says(text, "{total_row}") for text in texts)

    @property
    def name(self) -> str:
        return ", ".join(dict.fromkeys(self.labels))


class Paragraph(NamedTuple):
    text: str
    place: Place
    unread: str = ""  # of a row under no header that we know, what looks like a result


@dataclass(eq=False)
class Table:
    lines: list[Line]
    titles: list[str] = field(default_factory=list)  # the nearest first
    is_list: bool = False  # of labelled values, in the text
    is_sentence: bool = False  # whose figures may not belong together

    @property
    def place(self) -> Place:
        return self.lines[0].place

    @cached_property
    def _quantities(self) -> set[str]:
        return {printed.quantity for line in self.lines for printed in line.figures}

    def has(self, *quantities: str) -> bool:
        return not self._quantities.isdisjoint(quantities)

    def relabel(self, new: Callable[[Column], Column], lines: Sequence[Line] = ()) -> None:
        """Put its figures, or those of some lines, into other columns."""
        figures = {printed for line in lines or self.lines for printed in line.figures}
        moved = {printed: printed.in_column(new(printed.column)) for printed in figures}
        for line in lines or self.lines:
            line.figures = [moved[printed] for printed in line.figures]
        self.__dict__.pop("_quantities", None)


class Term(NamedTuple):
    figure: Figure
    limit: Figure | None  # of a term that is printed as a quotient
    is_squared: bool = False


class WrittenSum(NamedTuple):
    """Like `0.12/1 + 0.05/0.6 = 0.203`."""

    terms: list[Term]
    total: Figure
    paragraph: Paragraph
    names: list[str]  # of its radios, where it gives them


@dataclass
class Exhibit:
    path: Path
    has_commas: bool = False  # as its decimal marks
    tables: list[Table] = field(default_factory=list)
    paragraphs: list[Paragraph] = field(default_factory=list)
    sums: list[WrittenSum] = field(default_factory=list)
    loose: list[tuple[Place, Printed]] = field(default_factory=list)  # results in other sentences
    unread: list[tuple[Place, str]] = field(default_factory=list)  # pictures and tables, with why
    identity: dict[str, str] = field(default_factory=dict)  # by the keys under `device`
    study: "list[StudyLine] | None" = None  # where it is that of a dish
    pages: int = 0
    pages_read: list[int] = field(default_factory=list)

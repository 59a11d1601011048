"""A term of a printed sum, and the row that it comes from."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mpe_report.device.quantities import Figure
from mpe_report.device.typed import squash
from mpe_report.reading.exhibits.model import VALUES, Place, Printed, Term
from mpe_report.reading.tables.labels import bands_in, families_in
from mpe_report.review.audit.judging import COARSEST, agrees
from mpe_report.review.audit.readings import RATIO_SCALES
from mpe_report.review.audit.sums import Addend
from mpe_report.review.audit.working import shown
from mpe_report.review.exhibit.bands import family_of, fits
from mpe_report.review.exhibit.figures import scale_of
from mpe_report.review.exhibit.part import Part
from mpe_report.review.exhibit.quotients import Pair
from mpe_report.review.exhibit.setting import Setting

_SAME_LIMIT = 0.02  # a sum may take it at another channel of the band


class Found(NamedTuple):
    figure: Figure
    limit: Figure | None  # where it is printed as a quotient
    is_squared: bool = False
    part: Part | None = None
    source: Printed | None = None  # that row's figure, which it repeats
    right: float | None = None  # where it repeats none, the ratio of the row that it names

    @property
    def as_printed(self) -> float:
        divisor = scale_of(self.figure) * ((self.limit and self.limit.number) or 1)
        return float((self.figure.number / divisor) ** (1 + self.is_squared))

    @property
    def pair(self) -> Pair | None:
        """Its row's value and limit."""
        is_any = not self.source or self.source.quantity == "ratio"
        pairs = self.part.pairs if self.part else ()
        return next((pair for pair in pairs if is_any or pair.value is self.source), None)

    @property
    def bound(self) -> float | None:
        """What a value that is no ratio is held against, in its own unit."""
        pair = self.pair
        if self.limit or not (pair and pair.value is self.source and pair.quotient):
            return self.limit.number if self.limit else None
        return pair.bound

    @property
    def excess(self) -> float:
        """Its divisor over the nearest limit of its row; 1 where the two are the same."""
        pairs = self.part.pairs if self.part else ()
        bounds = [p.bound for p in pairs if p.value is self.source and p.quotient]
        if not (self.limit and bounds):
            return 1
        divisor = self.limit.number
        bound = min(bounds, key=lambda own: abs(own - divisor))
        allowed = min(self.limit.step / 2, COARSEST * bound) + _SAME_LIMIT * bound
        return 1 if abs(divisor - bound) <= allowed else divisor / bound

    @property
    def ratio(self) -> float:
        """As printed, unless its row shows that to be wrong. A bare value takes its row's limit."""
        if self.right is not None:
            return self.right
        part, source, pair = self.part, self.source, self.pair
        correction = part.right(source) / source.figure.number if part and source else 1
        if source and source.quantity == "ratio":
            unsquared = pair.quotient * scale_of(self.figure) if pair and pair.is_field else None
            is_own = unsquared is None or not agrees("ratio", self.figure, unsquared)
        else:
            is_own = not pair or bool(self.limit and pair.ratio == pair.as_printed)
            is_own = is_own and self.excess <= 1
        return self.as_printed * correction if is_own or not pair else pair.ratio

    @property
    def addend(self) -> Addend:
        part, source, pair = self.part, self.source, self.pair
        if not part:
            densities = (self.figure.number,) * bool(self.limit)
            return Addend(self.figure.text, (self.ratio,), densities, printed=self.as_printed)
        ratios, check = [self.ratio], part.checks.get(source) if source else None
        if source and check and check.agrees and not (pair and pair.is_field):
            ratios.append(self.ratio * check.computed / source.figure.number)  # before its rounding
        densities = tuple(part.right(own) for own in part.of("power_density")[:1])
        fields = (pair.right[0], pair.quotient) if pair and pair.is_field else ()
        return Addend(part.radio or part.title, tuple(ratios), densities, fields, self.as_printed)


def _repeats(one: Figure, other: Figure) -> bool:
    """`other` is the term, which may leave out its unit."""
    value, own = (figure.number / scale_of(figure) for figure in (one, other))
    step = max(one.step / scale_of(one), other.step / scale_of(other))
    is_alike = other.unit in (*RATIO_SCALES, one.unit)
    return (
        bool(value and own) and is_alike and abs(value - own) <= min(step * 0.51, COARSEST * value)
    )


def alike(place: Place, parts: Sequence[Part], setting: Setting | None = None) -> list[Part]:
    """The rows that a sum may add, the nearest before it first: those of one market and tier."""
    worked = (part for part in parts if part.has_power or part.checks)
    near = sorted(worked, key=lambda part: part.line.place.away_from(place))
    scopes = [own.scope for own in (setting, *(part.setting for part in near)) if own]
    found = ([part for part in near if part.setting.scope == scope] for scope in scopes)
    return next(filter(None, found), [])


def _find(term: Term, rows: Sequence[Part], name: str = "") -> Found:
    """As a ratio of one of them, or else as a value, or else by its name."""
    scale = scale_of(term.figure)
    for part in () if term.limit else rows:
        if source := next(
            (own for own in part.of("ratio") if _repeats(own.figure, term.figure)), None
        ):
            return Found(*term, part, source)
    for part in () if term.limit else rows:
        quotients = (
            pair.as_printed * scale
            for pair in part.pairs
            if pair.as_printed != pair.value.figure.number
        )
        if any(agrees("ratio", term.figure, quotient, steps=0.6) for quotient in quotients):
            return Found(*term, part)
    values = ((part, own) for part in rows for own in part.of(*VALUES))
    if found := [Found(*term, *own) for own in values if _repeats(own[1].figure, term.figure)]:
        return min(found, key=lambda own: (own.excess != 1, own.excess > 1))
    row = named(name, rows) if name and term.figure.unit in RATIO_SCALES else None
    is_plain = all(part.is_of_limit for part in rows)  # an exemption's term need not be its ratio
    return Found(*term, row, right=row.ratio) if row and is_plain else Found(*term)


def find_each(terms: Iterable[tuple[Term, str]], rows: Sequence[Part]) -> list[Found]:
    found: list[Found] = []
    for term, name in terms:
        found.append(find_after(found, term, rows, name))
    return found


def find_after(found: Sequence[Found], term: Term, rows: Sequence[Part], name: str) -> Found:
    """Two radios may print the same figure, so the rows of those already found are tried last."""
    used = [own.part for own in found if own.part]
    radios, called = {part.radio for part in used}, named(name, rows) if name else None
    others = (part for part in rows if part not in used)
    fresh = _find(term, sorted(others, key=lambda p: (p is not called, p.radio in radios)))
    return fresh if fresh.source else _find(term, rows, name)


def named(name: str, rows: Sequence[Part]) -> Part | None:
    """The worst that the name fits, in the nearest table that has one."""
    near = [part for part in rows if part.has_power and part.ratio is not None]
    found = [part for part in near if squash(name) in map(squash, (part.name, part.radio))]
    if not found and (families_in(name) or bands_in(name)):
        about = (
            (p, family_of(p.line, p.inputs.table.titles), p.inputs.frequencies.spans) for p in near
        )
        found = [
            part for part, family, spans in about if (family or spans) and fits(name, family, spans)
        ]
    in_table = (part for part in found if part.inputs.table is found[0].inputs.table)
    return max(in_table, key=lambda part: part.ratio or 0, default=None)


def stale_for(repeat: Part, rows: Sequence[Part]) -> Part | None:
    """The row that a table of sums names, where it gives a lower value that no row has."""
    values = [] if repeat.has_power or not repeat.is_of_limit else repeat.of(*VALUES)
    worked = [part for part in rows if part.has_power]
    if not values or _find(Term(values[0].figure, None), worked).source:
        return None
    row = named(repeat.name, worked)
    is_higher = row and repeat.ratio and (row.ratio or 0) > repeat.ratio * (1 + COARSEST)
    return row if is_higher else None


def of_row(part: Part) -> Found:
    """For a sum that prints no terms."""
    ratio = part.ratio or 0
    return Found(Figure(shown(ratio), ratio, 0, "", None), None, part=part, right=ratio)

"""The sums of an exhibit, in its tables and its sentences, against the rows that they add."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from mpe_report.device.quantities import Figure
from mpe_report.device.typed import squash
from mpe_report.reading.exhibits.model import (
    BOUNDS,
    VALUES,
    Line,
    Printed,
    Table,
    Term,
    WrittenSum,
)
from mpe_report.reading.exhibits.sentences import names_in
from mpe_report.review.audit.outcome import Check
from mpe_report.review.audit.readings import RATIO_SCALES
from mpe_report.review.audit.sums import SUM, check_sum
from mpe_report.review.exhibit.part import Part
from mpe_report.review.exhibit.terms import (
    Found,
    alike,
    find_after,
    find_each,
    named,
    of_row,
    stale_for,
)

_OF_ROW = (*VALUES, "sar")


class Summed(NamedTuple):
    total: Figure
    check: Check
    terms: Sequence[Found]
    scale: float  # what stands for the limit, in the sum's unit; 0 where that is not known

    @property
    def strays(self) -> list[Found]:
        """The terms that are in no row."""
        return [term for term in self.terms if not term.part]

    @property
    def parts(self) -> list[Part]:
        return [term.part for term in self.terms if term.part]


def _summed(total: Figure, terms: Sequence[Found]) -> Summed:
    addends, bounds = [term.addend for term in terms], [term.bound for term in terms]
    rounded = (term for term in terms if term.figure.number and not term.source)
    rounding = sum(own.ratio * own.figure.step / 2 / abs(own.figure.number) for own in rounded)
    slack = rounding / (sum(term.ratio for term in terms) or 1)
    scale = RATIO_SCALES.get(total.unit) or max(filter(None, bounds), default=1)
    check = check_sum(total, addends, scale, slack)
    # Values that share one limit may be added as they are.
    is_shared = len(set(bounds)) == 1 and not any(addend.fields for addend in addends)
    if not check.agrees and is_shared and bounds[0]:
        plain = check_sum(total, addends, bounds[0], slack)
        if plain.agrees:
            return Summed(total, plain, terms, bounds[0])
    is_ratio = total.unit in RATIO_SCALES or any(bounds)
    return Summed(total, check, terms, scale * is_ratio * all(t.limit or t.part for t in terms))


def written_sum(written: WrittenSum, parts: Sequence[Part]) -> Summed | str:
    """Or why it cannot be checked."""
    rows, names = alike(written.paragraph.place, parts), written.names
    if not written.terms:
        return _without_terms(written.total, names, rows)
    names = names if len(names) == len(written.terms) else [""] * len(written.terms)
    pairs = list(zip(written.terms, names, strict=True))
    # Several markets' sums may follow all of their tables.
    settings = {part.setting.scope: part.setting for part in parts}.values()
    choices = (rows, *(alike(written.paragraph.place, parts, own) for own in settings))
    return _summed(written.total, min((find_each(pairs, own) for own in choices), key=_misfits))


def _misfits(terms: Sequence[Found]) -> int:
    return sum(not t.part or t.right is not None or t.excess != 1 for t in terms)


def _without_terms(total: Figure, names: Sequence[str], rows: Sequence[Part]) -> Summed | str:
    """By the radios that it names. Without names it may add any, so it is never wrong."""
    called = [named(name, rows) for name in names]
    is_plain = all(part.is_of_limit for part in rows)
    if is_plain and called[1:] and all(called) and len(set(called)) == len(called):
        return _summed(total, [of_row(row) for row in called if row])
    radios = dict.fromkeys(part.radio or part.name for part in rows)
    terms = [of_row(row) for name in radios if (row := named(name, rows))]
    summed = _summed(total, terms) if len(terms) > 1 else None
    return summed if summed and summed.check.agrees else "its terms were not found"


@dataclass
class TabledSum:
    total: Printed
    part: Part  # the first that holds it
    parts: Sequence[Part]

    def __post_init__(self) -> None:
        self.table = self.part.inputs.table
        self.holders = [line for line in self.table.lines if self.total in line.figures]
        self.rows = alike(self.part.line.place, self.parts, self.part.setting)

    def summed(self) -> Summed | str:
        """Or why it cannot be checked."""
        figure = self.total.figure
        if not (found := [_summed(figure, terms) for terms in self._groups() if len(terms) > 1]):
            return _without_terms(figure, names_in(self.part.line.name), self.rows)
        is_sure = len(self.holders) > 1 or len(found[0].terms) == len(found[-1].terms)
        otherwise = found[0] if is_sure else "the table does not say which rows it adds"
        return next((own for own in found if own.check.agrees), otherwise)

    def _groups(self) -> Iterator[list[Found]]:
        """Each set of terms that it may add, the likeliest first."""
        line, *others = self.holders
        if not others and len(across := self._terms(line)) > 1:
            yield across
            return
        lines = self.holders if others else _rows_of(line, self.table)
        terms = [term for own in lines for term in self._terms(own)[:1]]
        names = set(map(squash, names_in(line.name)))
        called = [
            t for t in terms if t.part and names & {squash(t.part.name), squash(t.part.radio)}
        ]
        terms = called if 1 < len(names) <= len(called) else terms
        yield terms
        by_ratio = sorted(terms, key=lambda term: term.ratio)
        yield list({(term.part and term.part.radio) or term: term for term in by_ratio}.values())

    def _terms(self, line: Line) -> list[Found]:
        """Its values in the sum's unit; or its ratios; or its values; or its unnamed figures."""
        scope = self.total.column.scope._replace(chain="")
        figures = [printed for printed in line.figures if printed.column.scope.fits(scope)]
        in_unit = (
            own.quantity for own in figures if own.figure.unit == self.total.figure.unit != ""
        )
        kinds = [*(kind for kind in in_unit if kind in _OF_ROW), "ratio", *_OF_ROW, ""]
        by_kind = ([own for own in figures if own.quantity == kind] for kind in kinds)
        terms, found = next(filter(None, by_kind), []), []
        bounds = [own.figure for own in figures if own.quantity in BOUNDS]
        for index, term in enumerate(terms):
            limits = [b for b in bounds if b.unit == term.figure.unit and term.quantity in _OF_ROW]
            limit = limits[index if len(limits) == len(terms) else 0] if limits else None
            holder = next((part for part in self.parts if term in part.checks), None)
            name = term.column.header if terms[1:] else line.name or line.radio
            if holder and (row := stale_for(holder, self.rows)):
                found.append(Found(term.figure, limit, part=row, right=row.ratio))
            elif holder and term.figure.number:
                found.append(Found(term.figure, limit, part=holder, source=term))
            else:
                found.append(find_after(found, Term(term.figure, limit), self.rows, name))
        return found


def _rows_of(line: Line, table: Table) -> list[Line]:
    """Of a sum in a cell of its own: those since the last sum, or those up to the next."""
    at = table.lines.index(line)
    before = list(takewhile(lambda other: not other.of(SUM), table.lines[:at][::-1]))[::-1]
    after = list(takewhile(lambda other: not other.of(SUM), table.lines[at + 1 :]))
    if line.is_total:
        return before
    if len(before) + len(after) + 1 == len(table.lines):
        return table.lines
    if table.lines[0].of(SUM):
        return [line, *after]
    return [*before, line] if table.lines[-1].of(SUM) else []

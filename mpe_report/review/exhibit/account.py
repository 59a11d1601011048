"""The rows of an audit, and all that it did not check."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from mpe_report.reading.exhibits.model import (
    BOUNDS,
    LEVELS,
    OR_INPUT,
    RESULTS,
    VALUES,
    Exhibit,
    Line,
    Place,
    Table,
    WrittenSum,
)
from mpe_report.reading.exhibits.vocabulary import says
from mpe_report.review.audit.outcome import AuditedRow, Subject, Unchecked
from mpe_report.review.audit.readings import readings
from mpe_report.review.audit.sums import SUM
from mpe_report.review.audit.working import shown
from mpe_report.review.exhibit.fates import Fates
from mpe_report.review.exhibit.figures import quoted
from mpe_report.review.exhibit.part import Part
from mpe_report.review.exhibit.repeats import Repeats
from mpe_report.review.exhibit.sums import Summed

_LISTED = (*RESULTS, *BOUNDS, SUM)
_QUOTED = 100
_COARSER_STEP = 0.005  # powers have two decimals, and results more
_BARE = "its row has no result that can be read"
_NO_RESULTS = (
    "no results were found to check. `audit` needs a table or a list with a power and its power "
    "density, field strength or threshold; type anything else into a device file, under `reported`"
)


def _subject(part: Part) -> Subject:
    rule, place = part.rule, part.line.place
    tier = part.setting.tier.value if rule else None
    return Subject(part.radio, part.name, rule.name if rule else None, tier, place.page, place.name)


def _unchecked(place: Place, printed: str, reason: str, would_be: str | None = None) -> Unchecked:
    return Unchecked(place.page, place.name, printed, reason, would_be)


def _may_hide_results(table: Table) -> bool:
    """In cells that cannot be read, or in unknown columns with a result's unit or decimals."""
    if any(own.quantity in RESULTS for line in table.lines for own, _ in line.unread):
        return True
    steps = [printed.figure.step for line in table.lines for printed in line.of("")]
    has_unit = any(says(header, "{result_unit}") for header, _ in table.lines[0].cells)
    return bool(steps) and not table.has(*VALUES) and (has_unit or min(steps) < _COARSER_STEP)


@dataclass
class Account:
    exhibit: Exhibit
    fates: Fates

    def __post_init__(self) -> None:
        self.is_repeat = Repeats(self.fates.of)

    @cached_property
    def lines(self) -> dict[Line, Part]:
        """Those that count, each with its first part."""
        tables = (own for table, own in self.fates.tables.items() if self._counts(table))
        first: dict[Line, Part] = {}
        for part in (part for parts in tables for part in parts):
            first.setdefault(part.line, part)
        return dict(sorted(first.items(), key=lambda own: own[0].place.order))

    def _counts(self, table: Table) -> bool:
        """Not if it only repeats other tables, as a summary or a worked example does."""
        figures = [printed for line in table.lines for printed in line.figures]
        checks = [check for own in figures if (check := self.fates.of[own].check)]
        is_new = any(own.quantity in _LISTED and not self.is_repeat(own, table) for own in figures)
        is_wrong = not all(check.agrees for check in checks)
        return (
            is_new or _may_hide_results(table) or is_wrong or (bool(checks) and not table.is_list)
        )

    @cached_property
    def rows(self) -> list[AuditedRow]:
        rows = [(line.place, self._row(line, part)) for line, part in self.lines.items()]
        written = (
            (own, summed) for own, summed in self.fates.written if isinstance(summed, Summed)
        )
        rows += [(own.paragraph.place, _sum_row(own, summed)) for own, summed in written]
        return [row for _, row in sorted(rows, key=lambda own: own[0].order) if row]

    def _row(self, line: Line, first: Part) -> AuditedRow | None:
        fates = ((printed, self.fates.of[printed]) for printed in line.figures)
        findings = [
            _subject(fate.part).finding(printed.quantity, printed.figure, fate.check)
            for printed, fate in fates
            if fate.check and fate.part.line is line
        ]
        is_listed = findings or any(self._unchecked_in(line))
        return AuditedRow(_subject(first), line.cells, findings) if is_listed else None

    def _unchecked_in(self, line: Line) -> Iterator[Unchecked]:
        place, name = line.place, line.name or line.radio or line.heading
        place = place._replace(name=f"{place.name} ({name})" if name else place.name)
        for printed in line.figures:
            part, _, reason, would_be = self.fates.of[printed]
            may_repeat = printed.quantity in _LISTED and not (would_be or line.of(*LEVELS))
            is_repeat = may_repeat and self.is_repeat(printed, part.inputs.table)
            if reason and part.line is line and not is_repeat:
                yield _unchecked(place, quoted(printed.figure), reason, would_be)
        yield from self._without_result(line, place)
        for _, text in line.unread:
            yield _unchecked(place, text, "it cannot be read as one figure")

    def _without_result(self, line: Line, place: Place) -> Iterator[Unchecked]:
        """A row with a power, in a table whose other rows have a result."""
        part = self.lines[line]
        is_bare = line.of(*LEVELS) and not (line.of(*RESULTS, SUM) or line.unread)
        others = (own for own in part.inputs.table.lines if is_bare and own.of(*LEVELS))
        if results := [printed for own in others for printed in own.of(*VALUES)]:
            quantity, unit = results[0].quantity, results[0].figure.unit
            values = readings(part.case, quantity, unit)
            would_be = shown(values[0], unit) if values else None
            power = quoted(line.of(*LEVELS)[-1].figure)
            yield _unchecked(place, power, _BARE, would_be)

    @cached_property
    def unread_sums(self) -> list[Unchecked]:
        paragraphs = () if self.fates.sums or self.fates.written else self.exhibit.paragraphs
        found = (own for own in paragraphs if says(own.text, "{sum_sentence}"))
        why = "it may contain a sum in a form that cannot be read"
        return [_unchecked(own.place, own.text[-_QUOTED:], why) for own in found]

    @property
    def has_sum(self) -> bool:
        is_tabled = any(printed.quantity == SUM for printed in self.fates.of)
        return bool(is_tabled or self.fates.written or self.unread_sums)

    def _in_text(self) -> Iterator[Unchecked]:
        for row in (own for own in self.exhibit.paragraphs if own.unread):
            yield _unchecked(row.place, row.unread, "the header of its table is not understood")
        for written, summed in self.fates.written:
            if isinstance(summed, str):
                yield _unchecked(written.paragraph.place, written.total.text, summed)
        for place, printed in self.exhibit.loose:
            is_result = printed.quantity in (*VALUES, "min_distance")
            if is_result and printed.column.role != OR_INPUT and not self.is_repeat(printed):
                why = "it is in the text, and its inputs are not next to it"
                yield _unchecked(place, quoted(printed.figure), why)

    @cached_property
    def unchecked(self) -> list[Unchecked]:
        in_rows = (own for line in self.lines for own in self._unchecked_in(line))
        unread = (_unchecked(place, "", why) for place, why in self.exhibit.unread)
        return list(dict.fromkeys([*in_rows, *self._in_text(), *self.unread_sums, *unread]))

    def _reason(self, *quantities: str) -> str:
        figures = (printed for line in self.lines for printed in line.of(*quantities))
        return next(filter(None, (self.fates.of[printed].reason for printed in figures)), "")

    @cached_property
    def lack(self) -> str:
        """Why no claim can be made: not one result was checked, and nothing was found wrong."""
        findings = [finding for row in self.rows for finding in row.findings]
        checked = {finding.quantity for finding in findings}
        # An exemption that compares a declared power has a threshold, and no other result.
        enough = (*RESULTS, SUM, *(() if self._reason(*RESULTS) else BOUNDS))
        if checked.intersection(enough) or not all(finding.agrees for finding in findings):
            return ""
        reason = (self._reason(*RESULTS) or self._reason(*BOUNDS)).replace(
            "its row", "the first row"
        )
        return f"no result could be checked: {reason}" if reason else _NO_RESULTS


def _sum_row(written: WrittenSum, summed: Summed) -> AuditedRow:
    place, parts = written.paragraph.place, summed.parts
    subject = _subject(parts[0]) if parts else Subject("", "", None, None)
    names = " + ".join(part.radio or part.title for part in parts)
    subject = subject._replace(radio=names, mode="", page=place.page, place=place.name)
    finding = subject.finding(SUM, written.total, summed.check)
    return AuditedRow(subject, [("", written.paragraph.text)], [finding])

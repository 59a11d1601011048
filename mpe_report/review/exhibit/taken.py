"""What the rows were worked under, and where each thing was found."""

from collections.abc import Iterator, Sequence

from mpe_report.reading.exhibits.model import BOUNDS, VALUES
from mpe_report.reading.exhibits.statements import Stated, Statements
from mpe_report.reading.tables.grid import runs_of
from mpe_report.review.audit.outcome import Taken
from mpe_report.review.audit.working import TIER_NAMES, shown
from mpe_report.review.exhibit.figures import quoted
from mpe_report.review.exhibit.part import Part
from mpe_report.review.exhibit.setting import IN_TABLE

_IN_TEXT = "the text"


def taken_by(parts: Sequence[Part], statements: Statements) -> Iterator[Taken]:
    """Each value once, at its first place."""
    exhibit, first = statements.exhibit, dict[tuple[str, str], Taken]()
    if len(exhibit.pages_read) < exhibit.pages:
        pages = f"only page{'s' * bool(exhibit.pages_read[1:])} {_ranges(exhibit.pages_read)}"
        why = f"its {exhibit.pages} pages were searched for exposure; the others were not read"
        yield Taken("pages", pages, None, why)
    for what, stated in (own for part in parts for own in _of(part)):
        first.setdefault((what, stated.text), Taken(what, stated.text, stated.page, stated.source))
    order = list(dict.fromkeys(what for what, _ in first))
    yield from sorted(first.values(), key=lambda own: order.index(own.what))
    for stated in statements.never_together[:1] if parts[1:] else ():
        yield Taken(
            "simultaneous transmission", "as stated in the text", stated.page, stated.source
        )


def _ranges(numbers: Sequence[int]) -> str:
    """
    >>> _ranges([1, 5, 6, 7])
    '1, 5-7'
    """
    runs = runs_of(numbers)
    return ", ".join("-".join(map(str, dict.fromkeys((run[0], run[-1])))) for run in runs)


def _of(part: Part) -> Iterator[tuple[str, Stated]]:
    setting, rule, place = part.setting, part.rule, part.line.place
    if rule and setting.market:
        named = setting.named_rule
        source = named if named and named.source and named.value == rule.name else setting.market
        yield "rule", source._replace(text=f"{rule.citation(setting.conditions)} ({rule.name})")
        if len(rule.tiers) > 1 and part.of(*BOUNDS, "ratio", "min_distance", "max_gain"):
            yield "exposure category", setting.tier._replace(text=TIER_NAMES[setting.tier.value])
    if (not rule or rule.uses_distance) and part.of(*VALUES, "threshold", "ratio", "max_gain"):
        if printed := [own for own in part.of("distance") if own.figure.unit]:
            yield "distance", Stated(0, quoted(printed[-1].figure), place, IN_TABLE)
        elif setting.distance:
            yield "distance", setting.distance
    if setting.limb and not part.is_of_limit:
        yield "part of the body", setting.limb
    if setting.reflection:
        yield "reflection factor", setting.reflection
    yield from _from_elsewhere(part)


def _from_elsewhere(part: Part) -> Iterator[tuple[str, Stated]]:
    inputs, case, place = part.inputs, part.case, part.line.place
    if case.gain_dbi in inputs.stated_gains and part.is_of_limit:
        at, printed = inputs.stated_gains[case.gain_dbi]
        yield "antenna gain", Stated(0, quoted(printed.figure), at, _IN_TEXT)
    if inputs.may_be_radiated and not part.doubtful:
        yield "antenna gain", Stated(0, "0 dBi", place, "none is printed, and the results use none")
    for at, _ in inputs.stated("duty_cycle")[:1] if case.duty_cycle != 1 else ():
        yield "duty cycle", Stated(0, shown(case.duty_cycle * 100, "%"), at, _IN_TEXT)
    for at, _ in inputs.stated("cable_loss")[:1] if case.cable_loss_db else ():
        yield "cable loss", Stated(0, shown(case.cable_loss_db, "dB"), at, _IN_TEXT)
    if inputs.lender:
        is_above = inputs.lender in inputs.table.lines
        text, source = (
            ("blank cells", "the row above")
            if is_above
            else ("values missing from a table", "the row of the same name in another table")
        )
        yield "inputs", Stated(0, text, place, source)
    frequencies = inputs.frequencies
    if frequencies.is_stated and part.of(*BOUNDS, "value"):
        yield "frequencies", Stated(0, ", ".join(map(str, frequencies.spans)), None, _IN_TEXT)
    elif frequencies.spans and not frequencies.is_printed and part.of(*BOUNDS, "value"):
        yield "frequencies", Stated(0, "each row's band", place, "the band's name")

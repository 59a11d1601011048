"""A higher power that the exhibit gives for a row, apart from its results."""

from collections.abc import Iterator, Sequence

from mpe_report.reading.exhibits.model import AVERAGE, MEASURED, RESULTS, TARGET, TUNE_UP
from mpe_report.reading.exhibits.statements import Statements
from mpe_report.review.audit.outcome import Remark
from mpe_report.review.audit.working import shown
from mpe_report.review.exhibit.part import Part
from mpe_report.review.exhibit.remarks import bound_of, listed, share
from mpe_report.review.exhibit.table import is_same_mode
from mpe_report.rules.physics import decibels, linear

_SAME_DB = 0.1


def _top_mw(part: Part, *roles: str) -> float:
    levels = part.inputs.powers["power"].levels
    return max((own.mw for own in levels if not roles or own.role in roles), default=0)


def _tolerance_db(said: Statements) -> float | None:
    """The one that the text gives, unless it says that the powers include it."""
    stated = {own.figure for _, own in said.exhibit.loose if own.quantity == "tolerance"}
    if len(stated) != 1 or said.saying("includ.*({tolerance})"):
        return None
    (tolerance,) = stated
    return abs(tolerance.number) if tolerance.unit == "dB" else None


def _declared(part: Part, tabled: Sequence[Part], tolerance_db: float | None) -> tuple[float, str]:
    """With where it stands. Of several rows of one name, any may be this one's."""
    alike = [own for own in tabled if is_same_mode(part.line, own.line)] if part.line.name else []
    if row := min(alike, key=lambda own: _top_mw(own, TUNE_UP), default=None):
        return _top_mw(row, TUNE_UP), f"at {row.line.place.name}"
    if tolerance_db and _top_mw(part, TARGET, MEASURED) == _top_mw(part):
        return _top_mw(part) * linear(tolerance_db), "with the tolerance in the text"
    return 0, ""


def other_power(parts: Sequence[Part], every: Sequence[Part], said: Statements) -> Iterator[Remark]:
    """Results that were not made again when the tune-up table changed."""
    tabled = [
        own
        for own in every
        if own.line.name and _top_mw(own, TUNE_UP) and not own.inputs.table.has(*RESULTS)
    ]
    found, tolerance_db = {}, _tolerance_db(said)
    for part in (own for own in parts if own.ratio and own.is_worked_out and _top_mw(own)):
        # A tune-up table gives the power of a burst.
        is_averaged = any(own.column.role == AVERAGE for own in part.of("power"))
        declared_mw, where = _declared(part, tabled, tolerance_db)
        more = declared_mw / _top_mw(part)
        if more > linear(_SAME_DB) and not (is_averaged or part.inputs.is_gsm):
            found[part] = ((part.ratio or 0) * more, declared_mw, where)
    if found:
        worst = max(found, key=found.__getitem__)
        ratio, declared_mw, where = found[worst]
        used, declared = (shown(decibels(mw), "dBm") for mw in (_top_mw(worst), declared_mw))
        text = f"the power of {listed(part.title for part in found)} is below the tune-up maximum. "
        text += f"{worst.title} is calculated with {used}, but has {declared} {where}. "
        text += f"With that power, its result is {share(ratio)} of its {bound_of(worst)}"
        yield Remark("other-power", text, worst.line.place.page, ratio > 1 >= (worst.ratio or 0))

"""The tolerance of a mode, from its row, the notes around it and the device file."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from mpe_report.device.tolerance import parse_tolerance
from mpe_report.device.typed import Typed, quote, warn
from mpe_report.device.units import POWER
from mpe_report.reading.origin import Spare
from mpe_report.reading.tables.cells import Cell, amount, parsed, power_in, same
from mpe_report.reading.tables.headers import Header
from mpe_report.reading.tables.surroundings import Remark, highest
from mpe_report.reading.tables.terms import Terms
from mpe_report.reading.tables.vocabulary import has, lowered
from mpe_report.rules.physics import decibels

_SAME_DB = 0.005


class Column(NamedTuple):
    """The table's column of tolerances."""

    exists: bool
    above: Typed | None  # its last filled cell before this row


class Tolerance(NamedTuple):
    text: Typed | None  # to add, in place of the radio's
    spare: Spare | None = None
    is_on_top: bool = False  # of a maximum, because a note says so
    takes_radios: bool = False


def says_tolerance_is_in(header: Header) -> bool:
    return bool(re.search(r"tune|incl|tol", lowered(header.text))) or header.is_given


def in_row(cells: Sequence[Cell]) -> Typed | None:
    """Where chains or channels each have one, the widest."""
    if len({cell.header._replace(text="") for cell in cells if cell.header.is_labelled}) > 1:
        return max((cell.text for cell in cells), key=lambda text: parsed(parse_tolerance, text))
    return same(cells) if cells else None


class _Near(NamedTuple):
    """What the device file and the notes say of it."""

    radio_db: float | None
    answer: bool | None  # `tolerance_included`
    note_db: float  # that a note gives plainly
    included: bool | None  # where the plain notes agree on it
    any_note: Remark | None  # with the widest, plain or not

    @classmethod
    def of(cls, remarks: Sequence[Remark], terms: Terms) -> "_Near":
        said = [remark for remark in remarks if remark.claim.kind == "tolerance"]
        plain = [remark.claim for remark in said if remark.claim.is_plain]
        verdicts = {claim.included for claim in plain} - {None}
        return cls(
            terms.defaults.values.get("tolerance"),
            terms.value("tolerance_included"),
            max((claim.amount for claim in plain), default=0.0),
            verdicts.pop() if len(verdicts) == 1 else None,
            highest(said, "tolerance"),
        )


def settle(
    powers: Sequence[Cell],
    cell: Typed | None,
    column: Column,
    remarks: Sequence[Remark],
    terms: Terms,
) -> Tolerance:
    """`cell` is the row's own, in that `column`."""
    near, roles = _Near.of(remarks, terms), {power.header.role for power in powers}
    own_db = [p.tolerance_db for power in powers if (p := power_in(power)).tolerance_db is not None]
    cell_db = parsed(parse_tolerance, cell) if cell else None
    if own_db:  # 0 for a range, whose upper end is the maximum
        return Tolerance(cell, _if_narrower(max(own_db), near) if any(own_db) else None)
    if cell_db is not None and roles != {"maximum"}:
        _warn_if_twice(powers, near.answer)
        return Tolerance(cell, _if_narrower(cell_db, near))
    if "maximum" not in roles:
        return _from_around(powers, column, near)
    given_db = max(cell_db or 0.0, near.radio_db or 0.0, near.note_db)
    if near.answer is None and near.included is False and given_db and roles == {"maximum"}:
        return Tolerance(_as_text(given_db, powers), is_on_top=True, takes_radios=True)
    is_radios = bool(given_db) and given_db == near.radio_db != cell_db
    return Tolerance(cell, _beside_maximum(powers, given_db, is_radios, near))


def _as_text(tolerance_db: float, powers: Sequence[Cell]) -> Typed:
    return powers[0].text.respelt(f"{tolerance_db:.12g} dB")


def _if_narrower(used_db: float, near: _Near) -> Spare | None:
    wider_db = max(near.radio_db or 0.0, near.note_db)
    if wider_db <= used_db + _SAME_DB:
        return None
    is_radios = wider_db > near.note_db
    whose = "the radio's" if is_radios else "a note's"
    question = f"the table's tolerance is narrower than {whose} {wider_db:.3g} dB"
    return Spare(wider_db, "tolerance-dropped", question, is_radios)


def _from_around(powers: Sequence[Cell], column: Column, near: _Near) -> Tolerance:
    """For a power that is no maximum, in a row that gives no tolerance."""
    power, is_target = powers[0], any(cell.header.role == "target" for cell in powers)
    if near.included and near.radio_db is None and near.answer is None and not is_target:
        return Tolerance(None, Spare(0.0))
    if near.note_db or near.radio_db is not None:
        _warn_if_twice(powers, False if near.included is False else near.answer)
        is_wider = near.note_db > (near.radio_db or 0)
        return Tolerance(
            _as_text(near.note_db, powers) if is_wider else None, takes_radios=not is_wider
        )
    spare = _elsewhere(column.above, near)
    if not spare and has(lowered(power.header.text).replace("/", " "), "{without}"):
        question = (
            f"{quote(power.header.text)} excludes the tolerance, and none is given; add `tolerance`"
        )
        spare = Spare(0.0, "no-tolerance", question)
    is_expected = (is_target or near.any_note or column.exists) and not power.header.is_given
    if is_expected and not spare and near.answer is None:
        how = "add `tolerance` to the radio or, if it is the maximum, `tolerance_included: true`"
        message = f"no tolerance is given for {quote(power.header.text)}; {how}"
        warn(power.text, "no-tolerance", message)
    return Tolerance(None, None if near.answer else spare)


def _warn_if_twice(powers: Sequence[Cell], included: bool | None) -> None:
    header, is_tune_up = powers[0].header, all(p.header.role == "tune-up" for p in powers)
    if is_tune_up and included is not False and not header.is_given:
        how = "if that power already includes it, write `tolerance_included: true`"
        message = f"the tolerance is added to {quote(header.text)}; {how}"
        warn(powers[0].text, "tolerance-added", message)


def _elsewhere(above: Typed | None, near: _Near) -> Spare | None:
    """The tolerance that a power without one may have."""
    if above:
        above_db = parsed(parse_tolerance, above)
        question = f"a blank tolerance may mean the {above_db:.3g} dB above it"
        return Spare(above_db, "no-tolerance", question)
    if not near.any_note:
        return None
    text, note_db = quote(near.any_note.passage.text), near.any_note.claim.amount
    if note_db:
        return Spare(
            note_db, "no-tolerance", f"the tolerance in {text} may also apply to other powers"
        )
    question = f"{text} says that a tolerance must be added, but gives none; add `tolerance`"
    return Spare(0.0, "no-tolerance", question) if near.included is False else None


def _beside_maximum(powers: Sequence[Cell], given_db: float, is_radios: bool, near: _Near) -> Spare:
    maximum = next(cell for cell in powers if cell.header.role == "maximum")
    header = maximum.header
    targets = [c for c in powers if c.header.role == "target" and c.header.chain == header.chain]
    lead_db = (decibels(amount(maximum, POWER) / amount(target, POWER)) for target in targets)
    if any(own_db >= given_db - _SAME_DB for own_db in lead_db):
        return Spare(0.0)
    if not given_db and near.included is False:
        return _elsewhere(None, near) or Spare(0.0)
    if not given_db and near.any_note and not near.any_note.claim.included:
        given_db = near.any_note.claim.amount
    is_explicit = has(lowered(header.text), r"incl\w*|with|plus") or near.included
    if not given_db or is_explicit or (says_tolerance_is_in(header) and not is_radios):
        return Spare(given_db)
    whose = "the radio's" if is_radios else "the"
    question = f"{quote(header.text)} may or may not include {whose} tolerance"
    return Spare(given_db, "tolerance-not-added", question)

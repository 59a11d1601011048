"""What each column is used for, once its cells and its neighbours are known."""

import re
from collections.abc import Iterable, Mapping, Sequence

from mpe_report.device.ledger import Column
from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.typed import quote, squash
from mpe_report.reading.tables import column_clues as clues
from mpe_report.reading.tables import labels
from mpe_report.reading.tables.area import Area
from mpe_report.reading.tables.column_clues import Cells, Headers
from mpe_report.reading.tables.figures import facets_of, quantity_of
from mpe_report.reading.tables.headers import AMOUNTS, LABEL_ROLES, UNKNOWN, Header
from mpe_report.reading.tables.row_tolerance import says_tolerance_is_in
from mpe_report.reading.tables.terms import Terms
from mpe_report.reading.tables.vocabulary import has, lowered

_AT_ANTENNA = re.compile(r"(?i)\b(at|into|to) (the )?antenna")
# Qualcomm calls its chains CH0 and CH1.
_CHAIN_NUMBERS = ("01", "12", "012", "123", "0123", "1234")


def settle(headers: Headers, cells: Cells, unit: str, per: str, terms: Terms) -> dict[int, Header]:
    """The text around the table may give the powers' `unit`, and the `per` of a density."""
    settled = {c: h if h.is_given else clues.by_cells(h, cells[c]) for c, h in headers.items()}
    if not (terms.has_band or any(h.key in ("band", "frequency") for h in settled.values())):
        settled |= clues.frequencies(settled, cells)
    settled |= clues.units(settled, cells, unit)
    settled |= clues.unnamed_powers(settled, cells)
    if per and not any(header.per for header in settled.values()):
        powers = (c for c, h in settled.items() if h.key in AMOUNTS and not h.is_given)
        settled |= {column: settled[column]._replace(per=per) for column in powers}
    settled |= clues.densities(settled, cells)
    if "duty_cycle" not in (*terms.defaults.values, *(h.key for h in settled.values())):
        settled |= clues.duty_corrections(settled, cells)
    settled |= _twins({column: header for column, header in settled.items() if cells[column]})
    filled = [header for column, header in settled.items() if cells[column]]
    for column, header in settled.items():
        if header.key == "antenna" and any(other.key == "gain" for other in filled):
            settled[column] = header._replace(key="name", role="chain")
        elif header.key == "antenna" and not _names_antennas(cells[column], terms):
            settled[column] = header._replace(key=None, role="chain")
        elif not (header.question or header.is_given):
            settled[column] = _beside(header, filled)
    return settled


def _beside(header: Header, others: Sequence[Header]) -> Header:
    """As the other filled columns leave it."""
    kind = power_kind(others)
    powers = [other for other in others if other.key == kind and kind]
    roles = {power.role for power in powers if power.statistic != "frame"}
    are_frames = bool(powers) and not roles
    if header.key == "measured_at" and all(other.key != "field_strength" for other in others):
        question = "it may be the separation distance, or the distance of a measurement"
        return header._replace(question=question, answers=(f"distance {header.unit}", "ignore"))
    if header.key == "cable_loss" and any(_AT_ANTENNA.search(power.text) for power in powers):
        question = "this loss may already be subtracted from the power at the antenna"
        return header._replace(question=question, answers=("ignore", "cable_loss dB"))
    if header.key == kind and header.role == "tune-up" and roles & {"target", ""}:
        return header._replace(role="maximum", is_promoted=True)
    # A loss that a net gain holds, or that was the test bench's, would be credited twice.
    is_spent = header.key == "cable_loss" and any(
        has(lowered(other.text), "{net_of_loss}") for other in others if other != header
    )
    # Otherwise H is a result, or restates a distant field strength.
    has_near_field = any(
        other.key == "field_strength" and (other.role == "near" or "db" not in other.unit.lower())
        for other in others
    )
    if (
        (header.key in POWER_KEYS and header.statistic == "frame" and header.key != kind)
        or (header.key == "duty_cycle" and are_frames)
        or is_spent
        or (header.key == "h_field" and not has_near_field)
        or (header.key == "measured" and kind and header.role != kind)
        or (header.key == "measured" and header.statistic == "frame" and not are_frames)
    ):
        return header._replace(key=None, role="other", harmless=False)
    return header


def _names_antennas(texts: Sequence[str], terms: Terms) -> bool:
    """Or only chains, such as `Ant 1`, of a radio that has its antennas or gains?"""
    names = {name.strip() for text in texts for name in re.split(r"[+,;&]|\bor\b", text)}
    if set(map(squash, names)) <= set(map(squash, terms.antennas)):
        return True
    if not terms.antennas:
        return "gain" not in terms.defaults.values
    return not all(labels.chain_named(n) or has(lowered(n), "{all_antennas}|siso") for n in names)


def _twins(headers: Headers) -> dict[int, Header]:
    """Two units of one quantity must agree. In one unit, they are two quantities."""
    amounts = {
        c: h for c, h in headers.items() if h.key in (*AMOUNTS, "gain", "cable_loss") and h.unit
    }
    channels = [re.sub(r"\D", "", h.channel) for h in amounts.values() if h.key in POWER_KEYS]
    may_be_chains = all(channels) and "".join(sorted(channels)) in _CHAIN_NUMBERS
    # Without an `L` beside it, `H` may be a polarisation.
    may_be_chains |= {header.channel.upper() for header in amounts.values()} == {"H", ""}
    found: dict[int, Header] = {}
    firsts: dict[object, int] = {}
    for before, (column, header) in zip(
        [UNKNOWN, *amounts.values()], amounts.items(), strict=False
    ):
        first = firsts.setdefault(
            (quantity_of(header), facets_of(header, not may_be_chains)), column
        )
        if first == column:
            continue
        if header.is_given:
            found |= {
                c: amounts[c]._replace(variant=amounts[c].text or str(c)) for c in (first, column)
            }
        elif before.statistic == "frame" != header.statistic:
            found[column] = header._replace(statistic="frame")
        else:
            question = f"it may add to {quote(amounts[first].text)}, or be an alternative to it"
            own = f"{header.role.replace('maximum', 'max')} {header.key} {header.unit}".strip()
            answers = (f"{own} chain 2", own) if header.key != "cable_loss" else ("ignore",)
            found[column] = header._replace(question=question, answers=answers)
    return found


def with_tolerance_included(headers: Mapping[int, Header]) -> dict[int, Header]:
    """The user's word makes a maximum of a power whose header leaves that open."""
    kind = power_kind(headers.values())
    is_open = {h.role for h in headers.values() if h.key == kind} <= {"", "tune-up"}
    return {
        column: header._replace(role="maximum") if is_open and header.key == kind else header
        for column, header in headers.items()
    }


def power_kind(headers: Iterable[Header]) -> str | None:
    """Conducted power if there is any; radiated columns beside it are its results."""
    keys = {header.key for header in headers}
    return next((key for key in POWER_KEYS if key in keys), None)


def describe(
    headers: Mapping[int, Header], area: Area, has_tolerance: bool, tolerance_included: bool | None
) -> tuple[Column, ...]:
    kind = power_kind(headers.values())
    powers = [header for header in headers.values() if header.key == kind]
    roles = {header.role for header in powers}
    # Where a doubt or its answer may add the tolerance, no remark may deny it.
    is_settled = roles != {"maximum"} or not has_tolerance or tolerance_included
    if tolerance_included is None:
        is_settled = is_settled or says_tolerance_is_in(powers[0])

    def remark(header: Header) -> str:
        if header.key in POWER_KEYS and header.key != kind:
            return "only compared with the row's other figures"
        if (
            header.key == kind
            and header.statistic == "frame"
            and any(h.statistic != "frame" for h in powers)
        ):
            return "gives the duty cycle"
        if header.key == "tolerance" and roles == {"maximum"}:
            return "not added: the maximum includes it" if is_settled else ""
        if header.key == kind and header.role == "maximum" and is_settled:
            return "a maximum: no tolerance is added"
        return f"chain {header.chain}" if header.chain and header.key else ""

    return tuple(
        Column(area.name(c), h.text, h.key, remark(h), not h.key and h.role in LABEL_ROLES)
        for c, h in headers.items()
    )

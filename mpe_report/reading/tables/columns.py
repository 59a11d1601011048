"""What each column is used for, once its cells and its neighbours are known."""

import re
from collections.abc import Iterable, Mapping

from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.model import Column
from mpe_report.device.tolerance import WIDEST_TOLERANCE_DB
from mpe_report.device.typed import plain, quote
from mpe_report.device.units import POWER, unit_key
from mpe_report.reading.tables.grid import letter
from mpe_report.reading.tables.headers import Header, is_figure

_AT_ANTENNA = re.compile(r"(?i)\b(at|into|to) (the )?antenna")
_BANDWIDTH = re.compile(r"(?i)^(?!.*\b(resolution|ref|meas))(.*\b(bandwidth|o?bw)\b)")
_DUTY = re.compile(r"(?i)\bduty|\bdccf\b")
_TWIN_ADVICE = "keep one, or head chains `Ant 1`, `Ant 2` and a measured power `Measured`"


def settle(
    headers: Mapping[int, Header], cells: Mapping[int, list[str]], inherits_duty: bool
) -> dict[int, Header]:
    """`cells` holds each column's filled cells."""
    settled = {column: _by_cells(header, cells[column]) for column, header in headers.items()}
    settled |= _densities(settled, cells)
    if not inherits_duty and all(header.key != "duty_cycle" for header in settled.values()):
        settled |= _duty_corrections(settled, cells)
    keys = {h.key for column, h in settled.items() if cells[column]}
    kind = power_kind(h for column, h in settled.items() if cells[column])
    powers = [h for column, h in settled.items() if h.key == kind and cells[column]]
    roles = {header.role for header in powers}
    for column, header in settled.items():
        averaged = header.key in POWER_KEYS and header.role == "averaged"
        twins = [
            h.text for c, h in settled.items() if c < column and cells[c] and _are_twins(h, header)
        ]
        if twins and cells[column]:
            question = f"it may add to {quote(twins[0])} or stand in for it; {_TWIN_ADVICE}"
            settled[column] = header._replace(question=question)
        elif header.key == "measured_at" and "field_strength" not in keys:
            question = "rename it `Distance` to judge at it, or else remove it"
            settled[column] = header._replace(question=question)
        elif header.key == "cable_loss" and any(_AT_ANTENNA.search(h.text) for h in powers):
            question = "the power at the antenna may already be net of it, so remove one of them"
            settled[column] = header._replace(question=question)
        elif header.key == "antenna" and "gain" in keys:
            settled[column] = header._replace(key="name")
        elif header.key == kind and header.role == "tune-up" and roles & {"target", ""}:
            settled[column] = header._replace(role="maximum")
        elif (
            (averaged and (header.key != kind or roles != {"averaged"}))
            or (header.key == "duty_cycle" and roles == {"averaged"})
            or (header.key == "measured" and kind and header.role != kind)
        ):
            settled[column] = header._replace(key=None, harmless=False)
    return settled


def _densities(headers: Mapping[int, Header], cells: Mapping[int, list[str]]) -> dict[int, Header]:
    """A total makes a density needless. Without one, the bandwidth is needed."""
    powers = {c: h for c, h in headers.items() if h.key in POWER_KEYS and cells[c]}
    has_total = any(not header.per for header in powers.values())
    dense = {c: h._replace(key=None) for c, h in headers.items() if h.per and has_total}
    if has_total and not any("hz" in text.lower() for column in powers for text in cells[column]):
        return dense
    widths = (c for c, h in headers.items() if powers and not h.key and _BANDWIDTH.search(h.text))
    return dense | {column: headers[column]._replace(key="bandwidth") for column in widths}


def _duty_corrections(
    headers: Mapping[int, Header], cells: Mapping[int, list[str]]
) -> dict[int, Header]:
    """A column in positive dB may have to be added. One in negative dB earns no credit."""
    return {
        column: header._replace(key="duty_cycle", unit="dB")
        for column, header in headers.items()
        if not header.key and _DUTY.search(header.text) and unit_key(header.unit) == "db"
        if all(re.fullmatch(r"\+?[12]?\d([.,]\d\d?\d?)?( ?dB)?", text) for text in cells[column])
    }


def with_tolerance_included(headers: Mapping[int, Header]) -> dict[int, Header]:
    """The user's word makes a maximum of a power whose header leaves that open."""
    kind = power_kind(headers.values())
    is_open = {h.role for h in headers.values() if h.key == kind} <= {"", "tune-up"}
    return {
        column: header._replace(role="maximum") if is_open and header.key == kind else header
        for column, header in headers.items()
    }


def _are_twins(one: Header, other: Header) -> bool:
    """Two units of one quantity must agree. In one unit, they are two quantities."""
    same = (one.key, one.role, one.chain, unit_key(one.unit)) == (
        other.key,
        other.role,
        other.chain,
        unit_key(other.unit),
    )
    is_amount = one.key in (*POWER_KEYS, "gain", "cable_loss", "measured") and bool(one.unit)
    return same and is_amount and not (one.is_channel and other.is_channel)


def power_kind(headers: Iterable[Header]) -> str | None:
    """Conducted power if there is any; radiated columns beside it are its results."""
    keys = {header.key for header in headers}
    return next((key for key in POWER_KEYS if key in keys), None)


def _by_cells(header: Header, texts: list[str]) -> Header:
    spelt = [plain(text) for text in texts]
    if header.key == "tolerance":
        if any(
            re.match(r"[+-]? ?[\d.,]+ ?[A-Za-z]* ?(±|\+ ?/? ?-)|[\d.,]+ ?~", text) for text in spelt
        ):
            return header._replace(key=header.role or "power", role="target")
        widths = [float(match[0]) for text in spelt if (match := re.match(r"\d+", text))]
        if unit_key(header.unit) in POWER.units and max(widths, default=0) > WIDEST_TOLERANCE_DB:
            question = "rename it `Max. power (dBm)` or `Tolerance (dB)`"
            return header._replace(key=None, question=question)
    bare = [text.replace(",", ".") for text in spelt if re.fullmatch(r"\d*[.,]?\d+", text)]
    if header.key == "duty_cycle" and bare:
        if header.role == "factor" and not header.unit:
            question = "it may be in dB, a fraction or 1 in N, so give `Duty cycle (%)` instead"
            return header._replace(question=question)
        if header.unit == "%" and max(map(float, bare)) <= 1:
            question = f"{bare[0]} may be a fraction or a percentage, so type `%` in its cells"
            return header._replace(question=question)
    if "." in (header.key or "") and not any(map(is_figure, texts)):
        return header._replace(key=None)
    if header.key == "mimo" and any(text.lower() in ("siso", "mimo") for text in spelt):
        return header._replace(key="name")
    return header


def says_tolerance_is_in(header: Header) -> bool:
    return bool(re.search(r"(?i)tune|incl|tol", header.text))


def describe(
    headers: Mapping[int, Header], has_tolerance: bool, tolerance_included: bool | None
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
        if header.key == "tolerance" and roles == {"maximum"}:
            return "not added: the maximum includes it" if is_settled else ""
        if header.key == kind and header.role == "maximum" and is_settled:
            return "a maximum: no tolerance is added"
        return f"chain {header.chain}" if header.chain and header.key else ""

    return tuple(Column(letter(c), h.text, h.key, remark(h)) for c, h in headers.items())

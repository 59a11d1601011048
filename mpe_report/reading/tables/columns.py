"""What each column is used for, once its cells and its neighbours are known."""

import re
from collections.abc import Iterable, Mapping, Sequence

from mpe_report.device.bands import is_range
from mpe_report.device.ledger import Column
from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.typed import plain, quote, squash
from mpe_report.device.units import unit_key
from mpe_report.reading.tables import labels
from mpe_report.reading.tables.area import Area
from mpe_report.reading.tables.figures import facets_of
from mpe_report.reading.tables.headers import AMOUNTS, LABEL_ROLES, Header, classify, is_figure
from mpe_report.reading.tables.row_tolerance import says_tolerance_is_in
from mpe_report.reading.tables.terms import Terms
from mpe_report.reading.tables.vocabulary import has, lowered
from mpe_report.rules.directional_gain import Mimo

Cells = Mapping[int, list[str]]  # each column's filled ones
_AT_ANTENNA = re.compile(r"(?i)\b(at|into|to) (the )?antenna")
_BANDWIDTH = re.compile(r"(?i)^(?!.*\b(resolution|ref|meas))(.*\b(bandwidth|o?bw)\b)")
_DUTY = re.compile(r"(?i)\bduty|\bdccf\b")
# Without a unit, only these can be nothing but MHz.
_SURELY_MHZ = r"([3-9]\d\d|[1-7]\d\d\d)(\.\d+)?"


def settle(
    headers: Mapping[int, Header], cells: Cells, power_unit: str, terms: Terms
) -> dict[int, Header]:
    """`power_unit` is the one that the text around the table gives."""
    settled = {c: h if h.is_given else _by_cells(h, cells[c]) for c, h in headers.items()}
    if not (terms.has_band or any(h.key in ("band", "frequency") for h in settled.values())):
        settled |= _frequencies(settled, cells)
    settled |= _units(settled, cells, power_unit)
    settled |= _unnamed_powers(settled, cells)
    settled |= _densities(settled, cells)
    if "duty_cycle" not in (*terms.defaults.values, *(h.key for h in settled.values())):
        settled |= _duty_corrections(settled, cells)
    settled |= _twins({column: header for column, header in settled.items() if cells[column]})
    keys = {h.key for column, h in settled.items() if cells[column]}
    kind = power_kind(h for column, h in settled.items() if cells[column])
    powers = [h for column, h in settled.items() if h.key == kind and cells[column]]
    roles = {header.role for header in powers if header.statistic != "frame"}
    are_frames = bool(powers) and not roles
    for column, header in settled.items():
        if header.question:
            continue
        if header.key == "antenna" and "gain" in keys:
            settled[column] = header._replace(key="name", role="chain")
        elif header.key == "antenna" and not _names_antennas(cells[column], terms):
            settled[column] = header._replace(key=None, role="chain")
        elif header.is_given:
            continue
        elif header.key == "measured_at" and "field_strength" not in keys:
            question = "it may be the distance to judge at, or that of a measurement"
            settled[column] = header._replace(
                question=question, answers=(f"distance {header.unit}", "ignore")
            )
        elif header.key == "cable_loss" and any(_AT_ANTENNA.search(h.text) for h in powers):
            question = "the power at the antenna may already be net of it"
            settled[column] = header._replace(
                question=question, answers=("ignore", "cable_loss dB")
            )
        elif header.key == kind and header.role == "tune-up" and roles & {"target", ""}:
            settled[column] = header._replace(role="maximum", is_promoted=True)
        elif (
            (header.key in POWER_KEYS and header.statistic == "frame" and header.key != kind)
            or (header.key == "duty_cycle" and are_frames)
            or (header.key == "measured" and kind and header.role != kind)
            or (header.key == "measured" and header.statistic == "frame" and not are_frames)
        ):
            settled[column] = header._replace(key=None, role="other", harmless=False)
    return settled


def _names_antennas(texts: Sequence[str], terms: Terms) -> bool:
    """Or only chains, such as `Ant 1`, of a radio that has its antennas or gains?"""
    names = {squash(name) for text in texts for name in re.split(r"[+,;&]|\bor\b", text)}
    if names <= set(map(squash, terms.antennas)):
        return True
    are_chains = all(
        labels.chain_named(n) or has(lowered(n), "{total}|siso|mimo|all|both") for n in names
    )
    has_own = bool(terms.defaults.values.keys() & {"gain", "antenna"})
    return not (are_chains and (has_own or terms.antennas)) and (
        bool(terms.antennas) or not has_own
    )


def _frequencies(headers: Mapping[int, Header], cells: Cells) -> dict[int, Header]:
    """A column that nothing names, and that holds only ranges of frequencies."""
    return {
        column: header._replace(key="frequency")
        for column, header in headers.items()
        if cells[column] and not (header.key or header.role or header.harmless)
        if all(is_range(text) and labels.spans_of(text) for text in cells[column])
    }


def _units(headers: Mapping[int, Header], cells: Cells, power_unit: str) -> dict[int, Header]:
    """For headers that have none, where the rest of the table leaves no other."""
    own = {h.unit for h in headers.values() if h.key in AMOUNTS and h.unit}
    power_unit = (min(own) if len(own) == 1 else "") or ("" if own else power_unit)
    units = dict.fromkeys(("power", "eirp", "erp", "measured"), power_unit)
    units["tolerance"] = "dB" * unit_key(power_unit).startswith("db")
    found = {}
    for column, header in headers.items():
        spelt = (
            re.fullmatch(rf"{_SURELY_MHZ}( ?[-~/] ?{_SURELY_MHZ})*", plain(t))
            for t in cells[column]
        )
        is_bare = any(is_figure(t) and not re.search("[A-Za-z%]", t) for t in cells[column])
        unit = "MHz" * all(spelt) if header.key == "frequency" else units.get(header.key or "")
        if unit and is_bare and not header.unit:
            found[column] = header._replace(unit=unit)
    return found


def _unnamed_powers(headers: Mapping[int, Header], cells: Cells) -> dict[int, Header]:
    """`CH6 (dBm)` or `Average` is a power beside others like it, and not beside the one power."""
    powers = [header for header in headers.values() if header.key in POWER_KEYS]
    found = {}
    for column, header in headers.items():
        is_unnamed = header.role == "unnamed" or (
            header.key in (None, "mimo") and not header.role and not header.unit
        )
        if not (powers and is_unnamed and cells[column] and all(map(is_figure, cells[column]))):
            continue
        is_like = header.is_labelled and all(power.is_labelled for power in powers)
        if (
            is_like
            or header.statistic == "frame"
            or has(lowered(header.text), "^(typ|typical|max|maximum)")
        ):
            said = classify(powers[0].key or "", header.text)
            if said.key in POWER_KEYS:
                found[column] = said._replace(text=header.text, unit=header.unit or powers[0].unit)
    return found


def _twins(headers: Mapping[int, Header]) -> dict[int, Header]:
    """Two units of one quantity must agree. In one unit, they are two quantities."""
    found: dict[int, Header] = {}
    first: dict[tuple[object, ...], int] = {}
    amounts = {
        c: h for c, h in headers.items() if h.key in (*AMOUNTS, "gain", "cable_loss") and h.unit
    }
    channels = sorted(
        re.sub(r"(?i)^ch ?", "", h.channel) for h in amounts.values() if h.key in POWER_KEYS
    )
    # Qualcomm calls its chains CH0 and CH1.
    may_be_chains = "".join(channels) in ("01", "12", "012", "123", "0123", "1234") and all(
        channels
    )
    before = None
    for column, header in amounts.items():
        facets = facets_of(header, by_channel=not may_be_chains)
        identity = (
            header.key,
            header.role,
            header.statistic,
            header.chain,
            unit_key(header.unit),
            facets,
        )
        if identity not in first:
            first[identity] = column
        elif header.is_given:
            for c in (first[identity], column):
                found[c] = amounts[c]._replace(variant=amounts[c].text or f"column {c}")
        elif before and before.statistic == "frame" != header.statistic:
            found[column] = header._replace(statistic="frame")
        else:
            question = f"it may add to {quote(amounts[first[identity]].text)}, or stand in for it"
            own = f"{header.role.replace('maximum', 'max')} {header.key} {header.unit}".strip()
            answers = (f"{own} chain 2", own) if header.key != "cable_loss" else ("ignore",)
            found[column] = header._replace(question=question, answers=answers)
        before = header
    return found


def _densities(headers: Mapping[int, Header], cells: Cells) -> dict[int, Header]:
    """A total makes a density needless. Without one, the bandwidth is needed."""
    powers = {c: h for c, h in headers.items() if h.key in POWER_KEYS and cells[c]}
    has_total = any(not header.per for header in powers.values())
    dense = {
        c: h._replace(key=None, role="other") for c, h in headers.items() if h.per and has_total
    }
    if has_total and not any("hz" in text.lower() for column in powers for text in cells[column]):
        return dense
    widths = (c for c, h in headers.items() if powers and not h.key and _BANDWIDTH.search(h.text))
    return dense | {column: headers[column]._replace(key="bandwidth") for column in widths}


def _duty_corrections(headers: Mapping[int, Header], cells: Cells) -> dict[int, Header]:
    """A column in positive dB may have to be added. One in negative dB earns no credit."""
    return {
        column: header._replace(key="duty_cycle", unit="dB")
        for column, header in headers.items()
        if not (header.key or header.is_given)
        and _DUTY.search(header.text)
        and unit_key(header.unit) == "db"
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


def power_kind(headers: Iterable[Header]) -> str | None:
    """Conducted power if there is any; radiated columns beside it are its results."""
    keys = {header.key for header in headers}
    return next((key for key in POWER_KEYS if key in keys), None)


def _by_cells(header: Header, texts: list[str]) -> Header:
    spelt = [plain(text) for text in texts]
    bare = [text.replace(",", ".") for text in spelt if re.fullmatch(r"\d*[.,]?\d+", text)]
    if header.key == "duty_cycle" and bare and header.role == "factor" and not header.unit:
        answers = "duty_cycle dB", "duty_cycle", "ignore"
        return header._replace(question="it may be in dB, a fraction or 1 in N", answers=answers)
    if "." in (header.key or "") and not any(map(is_figure, texts)):
        return header._replace(key=None)
    if header.key == "mimo" and any(text.lower() in ("siso", "mimo") for text in spelt):
        return header._replace(key="name")
    if header.key == "mimo" and not {squash(text) for text in texts} & {*Mimo, "beamforming"}:
        return header if all(map(is_figure, texts)) else header._replace(key=None, role="label")
    if not (header.key or header.role or header.question) and texts:
        is_spread = all(re.match(r"±|\+ ?/? ?-", text) for text in spelt) or has(
            lowered(header.text), "spread|variation|deviation"
        )
        is_db = unit_key(header.unit) == "db" or all(text.endswith("dB") for text in spelt)
        if is_spread and is_db and not has(lowered(header.text), "{elsewhere}|gain|flatness"):
            return header._replace(key="tolerance", harmless=False)
        are_labels = all(labels.is_label(text) for text in texts if not is_figure(text))
        if are_labels and not all(map(is_figure, texts)):
            return header._replace(role="label")
    return header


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

"""What a column holds, where its header leaves that to its cells or its neighbours."""

import re
from collections.abc import Mapping, Sequence

from mpe_report.device.bands import is_range
from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.typed import plain, squash
from mpe_report.device.units import unit_key
from mpe_report.reading.tables import labels
from mpe_report.reading.tables.headers import AMOUNTS, Header, classify, is_figure
from mpe_report.reading.tables.vocabulary import has, lowered
from mpe_report.rules.directional_gain import Mimo

Headers = Mapping[int, Header]
Cells = Mapping[int, list[str]]  # each column's filled ones
_BANDWIDTH = re.compile(r"(?i)^(?!.*\b(resolution|ref|meas))(.*\b(bandwidth|o?bw)\b)")
_MODE = "^({standard}|{slots})"
_DUTY = re.compile(r"(?i)\bduty|\bdccf\b")
# Without a unit, only these can be nothing but MHz.
_ONE_MHZ = r"([3-9]\d\d|[1-7]\d\d\d)(\.\d+)?"
_SURELY_MHZ = re.compile(rf"{_ONE_MHZ}( ?[-~/] ?{_ONE_MHZ})*")


def by_cells(header: Header, texts: Sequence[str]) -> Header:
    spelt = [plain(text) for text in texts]
    has_bare = any(re.fullmatch(r"\d*[.,]?\d+", text) for text in spelt)
    if header.key == "duty_cycle" and has_bare and header.role == "factor" and not header.unit:
        answers = "duty_cycle dB", "duty_cycle", "ignore"
        return header._replace(question="it may be in dB, a fraction or 1 in N", answers=answers)
    if (
        header.key == "frequency"
        and texts
        and all(has(lowered(t), "^{named_chain}$") for t in texts)
    ):
        return header._replace(key=None, role="chain", unit="")  # under a corner that is merged
    are_modes = (has(lowered(t), _MODE) and not labels.names_band(t) for t in texts)
    if header.key in ("band", "frequency") and texts and all(are_modes):
        return header._replace(key="name", unit="")  # the corner names the row beside it
    if "." in (header.key or "") and not any(map(is_figure, texts)):
        return header._replace(key=None)
    if header.key == "mimo" and any(text.lower() in ("siso", "mimo") for text in spelt):
        return header._replace(key="name")
    if header.key == "mimo" and set(map(squash, texts)).isdisjoint([*Mimo, "beamforming"]):
        return header if all(map(is_figure, texts)) else header._replace(key=None, role="label")
    is_unknown = not (header.key or header.role or header.question)
    return _unknown(header, spelt) if is_unknown and texts else header


def _unknown(header: Header, texts: Sequence[str]) -> Header:
    said = lowered(header.text)
    is_spread = all(re.match(r"±|\+ ?/? ?-", t) for t in texts) or has(said, "{spread}")
    is_db = unit_key(header.unit) == "db" or all(text.endswith("dB") for text in texts)
    if is_spread and is_db and not has(said, "{elsewhere}|gain|flatness"):
        return header._replace(key="tolerance", harmless=False)
    words = [text for text in texts if not is_figure(text)]
    is_switch = header.is_labelled and all(has(lowered(text), "^({yes}|{no})$") for text in words)
    is_label = words and (is_switch or all(map(labels.is_label, words)))
    return header._replace(role="label") if is_label else header


def frequencies(headers: Headers, cells: Cells) -> dict[int, Header]:
    """A column that nothing names, and that holds only ranges of frequencies."""
    return {
        column: header._replace(key="frequency")
        for column, header in headers.items()
        if cells[column] and not (header.key or header.role or header.harmless)
        if all(is_range(text) and labels.spans_of(text) for text in cells[column])
    }


def units(headers: Headers, cells: Cells, named: str) -> dict[int, Header]:
    """For headers that have none, where the others or the unit `named` around leave no choice."""
    own = {header.unit for header in headers.values() if header.key in AMOUNTS and header.unit}
    power_unit = "" if len(own) > 1 else min(own, default=named)
    by_key = dict.fromkeys(("power", "eirp", "erp", "measured"), power_unit)
    by_key["tolerance"] = "dB" * unit_key(power_unit).startswith("db")
    found = {}
    for column, header in ((c, header) for c, header in headers.items() if not header.unit):
        unit = by_key.get(header.key or "")
        spelt = [plain(text) for text in cells[column]]
        are_ranges = header.key == "band" and all(re.search("[-~]", text) for text in spelt)
        if (header.key == "frequency" or are_ranges) and all(map(_SURELY_MHZ.fullmatch, spelt)):
            unit = "MHz"
        if unit and any(is_figure(t) and not re.search("[A-Za-z%]", t) for t in cells[column]):
            found[column] = header._replace(unit=unit)
    return found


def unnamed_powers(headers: Headers, cells: Cells) -> dict[int, Header]:
    """`CH6 (dBm)` is a power beside others like it, and not beside the one power."""
    powers = [header for header in headers.values() if header.key in POWER_KEYS]
    only_targets = all(power.role == "target" for power in powers)
    only_targets = only_targets and all(header.key != "tolerance" for header in headers.values())
    found = {}
    for column, header in headers.items() if powers else ():
        said = lowered(header.text)
        is_bare = header.key in (None, "mimo") and not (header.role or header.unit)
        if header.role == "other" and only_targets and has(said, "^limit"):
            found[column] = header._replace(role="unnamed")  # it may be the tune-up limit
        elif (is_bare or header.role == "unnamed") and any(map(is_figure, cells[column])):
            is_like = header.is_labelled and all(power.is_labelled for power in powers)
            is_kin = header.statistic == "frame" or has(said, "^(typ|typical|max|maximum)")
            own = classify(powers[0].key or "", header.text)
            if (is_like or is_kin) and own.key in POWER_KEYS and not header.is_given:
                found[column] = own._replace(text=header.text, unit=header.unit or powers[0].unit)
    return found


def densities(headers: Headers, cells: Cells) -> dict[int, Header]:
    """A total makes a density needless. Without one, the bandwidth is needed."""
    powers = {c: h for c, h in headers.items() if h.key in POWER_KEYS and cells[c]}
    has_total = any(not header.per for header in powers.values())
    dense = {c: h._replace(key=None, role="other") for c, h in headers.items() if h.per}
    if has_total and not any("hz" in text.lower() for column in powers for text in cells[column]):
        return dense
    widths = (c for c, h in headers.items() if powers and not h.key and _BANDWIDTH.search(h.text))
    found = {column: headers[column]._replace(key="bandwidth") for column in widths}
    return dense | found if has_total else found


def duty_corrections(headers: Headers, cells: Cells) -> dict[int, Header]:
    """A column in positive dB may have to be added. One in negative dB earns no credit."""
    return {
        column: header._replace(key="duty_cycle", unit="dB")
        for column, header in headers.items()
        if not (header.key or header.is_given) and unit_key(header.unit) == "db"
        if _DUTY.search(header.text)
        if all(re.fullmatch(r"\+?[12]?\d([.,]\d\d?\d?)?( ?dB)?", text) for text in cells[column])
    }

"""A row of cells as the keys of a mode."""

import contextlib
import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from mpe_report.device.bands import is_range, named_band, parse_band
from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.quantities import parse_duty_cycle
from mpe_report.device.typed import Refusal, Style, Typed, plain, quote, warn
from mpe_report.device.units import DISTANCE, LOSS, POWER
from mpe_report.errors import Location
from mpe_report.reading.keys import Given
from mpe_report.reading.nodes import Block, Items, Node
from mpe_report.reading.tables import row_power
from mpe_report.reading.tables.cells import Cell, agrees, amount, disagreement, one_of
from mpe_report.rules.physics import decibels, erp_mw

Row = Mapping[str, Sequence[Cell]]  # filled cells, by key
_MAXIMUM = "`Max. tune-up power`"
_AS_THEY_ARE = ("mimo", "streams", "duty_cycle", "exemption_route", "sar", "field_strength")


def mode_block(
    row: Row, kind: str | None, defaults: Given, expects_tolerance: bool, at: Location
) -> Block:
    """`expects_tolerance` says that the sheet has a column for it, or mentions one."""
    values: dict[str, Typed | list[Typed] | Block] = dict(_band(row, defaults))
    if names := row.get("name"):
        texts = dict.fromkeys(_name(cell) for cell in names)
        values["name"] = names[0].text.respelt(" ".join(texts))
    for key in filter(row.__contains__, _AS_THEY_ARE):
        if key not in POWER_KEYS or key == kind:
            values[key] = _same(row[key])
    if "measured_at" in row and kind == "field_strength":
        level = _same(row[kind])
        if not re.search(r"@|\bat\b", level):
            values[kind] = level.respelt(f"{level} @ {_same(row['measured_at'])}")
    if "distance" in row:
        values["distance"] = one_of(row["distance"], DISTANCE).text
    if "cable_loss" in row:
        values["cable_loss"] = one_of(row["cable_loss"], LOSS).text
    if "antenna" in row:
        values["antenna"] = _antenna(_same(row["antenna"]))

    tolerance = _same(row["tolerance"]) if "tolerance" in row else None
    powers: dict[str, Cell] = {}
    if kind and kind != "field_strength":
        is_given = bool(tolerance) or "tolerance" in defaults.values
        _note_tolerance(row[kind], is_given, expects_tolerance)
        powers, tolerance = row_power.declared(row[kind], tolerance)
        first = next(iter(powers.values()))
        if first.header.role == "averaged":
            values["duty_cycle"] = first.text.respelt("100%")
        else:
            _note_average(first, row.get("duty_cycle", ()), defaults)
    if tolerance:
        values["tolerance"] = tolerance
    values |= row_power.power_and_gain(kind, powers, row.get("gain", ()))
    values |= row_power.measured(row.get("measured", ()))
    if reported := {k.removeprefix("reported."): row[k][0].text for k in row if "." in k}:
        values["reported"] = _block(reported, at)
    block = _block(values, at)
    block.check_eirp = partial(_check_radiated, row, kind)
    return block


def _block(values: Mapping[str, Typed | list[Typed] | Block], at: Location) -> Block:
    block = Block(at)
    for key, value in values.items():
        node: Node = _items(value) if isinstance(value, list) else value
        block[Typed(key, node.at, Style())] = node
    return block


def _items(nodes: Sequence[Node]) -> Items:
    items = Items(nodes[0].at)
    items.extend(nodes)
    return items


def _name(cell: Cell) -> str:
    """A bare number means little without its header."""
    is_antenna = cell.header.text.lower().startswith("ant") and cell.text[:1].isdigit()
    return f"antenna {cell.text}" if is_antenna else cell.text


def _wording(text: str) -> str:
    return plain(text).lower()


def _same(cells: Sequence[Cell], meaning: Callable[[str], object] = _wording) -> Typed:
    for cell in cells[1:]:
        if meaning(cell.text) != meaning(cells[0].text):
            raise disagreement(cell, f"{quote(cells[0].text)} under {quote(cells[0].header.text)}")
    return cells[0].text


def _antenna(text: Typed) -> Typed | list[Typed] | Block:
    choices = [
        _items([text.respelt(name) for name in re.split(r"\s*[+,;&]\s*", choice)])
        for choice in re.split(r"\s+or\s+", text)
    ]
    block = Block(text.at)
    block[text.respelt("any_of")] = _items(choices)
    return block


def band_in_name(row: Row) -> Typed | None:
    return next((cell.text for cell in row.get("name", ()) if named_band(cell.text)), None)


def _band_name(cell: Cell, row: Row) -> Typed:
    """`2` or `B2` is a band once its header, radio or mode says `LTE`."""
    systems = (other.text for key in ("name", "radio") for other in row.get(key, ()))
    spellings = (f"{system} {cell.text}".strip() for system in (cell.header.text, *systems, ""))
    return cell.text.respelt(next(filter(named_band, spellings), cell.text))


def _band(row: Row, defaults: Given) -> dict[str, Typed]:
    cells = row.get("frequency", ())
    edges = [[cell for cell in cells if cell.header.role == role] for role in ("low", "high")]
    ranges = [cell for cell in cells if not cell.header.role and is_range(cell.text)]
    singles = [cell for cell in cells if not cell.header.role and cell not in ranges]
    if all(edges):
        low, high = map(_same, edges)
        ranges.append(Cell(edges[0][0].header, low.respelt(f"{low} - {high}")))
    elif edge := edges[0] or edges[1]:
        raise Refusal("the band's other edge is missing", edge[0].text.at)
    names = [*row.get("band", ()), *(cell for cell in singles if named_band(cell.text))]
    singles = [cell for cell in singles if cell not in names]
    ranges += [cell for cell in names if is_range(cell.text)]
    name = next((_band_name(cell, row) for cell in names if cell not in ranges), None)
    if not (name or ranges or singles or "band" in defaults.values):
        name = band_in_name(row)

    values = {"frequency": _same_band(singles)} if singles else {}
    span = _same_band(ranges) if ranges else None
    if name and not span and singles and not named_band(name):
        span = values.pop("frequency")
    if name and span:
        return values | {"band": span.respelt(f"{name} ({span})")}
    return values | ({"band": band} if (band := span or name) else {})


def _same_band(cells: Sequence[Cell]) -> Typed:
    return _same(cells, lambda text: parse_band(text).span)


def _note_tolerance(powers: Sequence[Cell], is_given: bool, is_expected: bool) -> None:
    power, roles = powers[0], {cell.header.role for cell in powers}
    header = quote(power.header.text)
    if re.search(r"\d.*[±+~]", plain(power.text)):
        return
    includes_it = re.search(r"(?i)tune|incl|tol", power.header.text)
    if roles == {"tune-up"} and is_given:
        message = f"the tolerance is added to {header}; if that holds it, rename it {_MAXIMUM}"
        warn(power.text, "tolerance-added", message)
    elif roles == {"maximum"} and is_given and not includes_it:
        message = f"no tolerance is added to {header}; rename it `Target power` if it lacks it"
        message += f", or else {_MAXIMUM}"
        warn(power.text, "tolerance-not-added", message)
    elif "maximum" not in roles and not is_given and ("target" in roles or is_expected):
        message = f"no tolerance is given for {header}; add one, or rename it {_MAXIMUM}"
        warn(power.text, "no-tolerance", message)


def _note_average(power: Cell, duty_cells: Sequence[Cell], defaults: Given) -> None:
    """An average is usually taken over the burst. One over time would be credited twice."""
    if not re.search(r"(?i)^(?!.*burst).*\b(average|avg|av)\b", power.header.text):
        return
    with contextlib.suppress(Refusal):  # reported when the key is read
        duty = parse_duty_cycle(duty_cells[0].text) if duty_cells else None
        if (duty or defaults.values.get("duty_cycle", 1)) < 1:
            message = (
                f"the duty cycle is credited to {quote(power.header.text)}; rename it "
                "`Time-averaged power` if it holds it, or else `Burst average power`"
            )
            warn(power.text, "duty-credited", message)


def _check_radiated(row: Row, kind: str | None, eirp_mw: float) -> None:
    """A radiated column above what power and gain give means that something is left out."""
    for key, own_mw in (("eirp", eirp_mw), ("erp", erp_mw(eirp_mw))):
        for cell in row.get(key, ()) if key != kind else ():
            if amount(cell, POWER) > own_mw and not agrees(cell, own_mw, POWER):
                raise disagreement(cell, f"the row's other figures, {decibels(own_mw):.2f} dBm")

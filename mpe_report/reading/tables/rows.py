"""A row of cells as the keys of a mode."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.tolerance import parse_tolerance
from mpe_report.device.typed import Style, Typed, quote, warn
from mpe_report.device.units import DISTANCE, LOSS, POWER
from mpe_report.errors import Location
from mpe_report.reading.keys import Given
from mpe_report.reading.nodes import Block, Items, Node
from mpe_report.reading.origin import Origin, TableHome
from mpe_report.reading.tables import columns, row_band, row_power
from mpe_report.reading.tables.cells import (
    Cell,
    Row,
    agrees,
    amount,
    disagreement,
    one_of,
    parsed,
    power_in,
    same,
)
from mpe_report.rules.physics import decibels, erp_mw

_MAXIMUM = "`Max. tune-up power`"
_AS_THEY_ARE = (
    *("mimo", "streams", "duty_cycle", "bandwidth"),
    *("exemption_route", "sar", "field_strength"),
)
# An average is usually taken over the burst. One over time would be credited twice.
_AVERAGE = re.compile(r"(?i)^(?!.*burst).*\b(average|avg|av|mean|rms)\b")


class Sheet(NamedTuple):
    """What holds for every row."""

    defaults: Given
    answers: Mapping[str, Node]
    home: TableHome
    expects_tolerance: bool  # it has a column for one, or mentions one
    tolerance_included: bool | None


def mode_block(row: Row, kind: str | None, sheet: Sheet, at: Location) -> Block:
    values: dict[str, Node | list[Typed]] = dict(sheet.answers)
    values |= row_band.band_keys(row, "band" in sheet.defaults.values)
    if names := row.get("name"):
        texts = dict.fromkeys(_name(cell) for cell in names)
        values["name"] = names[0].text.respelt(" ".join(texts))
    for key in filter(row.__contains__, _AS_THEY_ARE):
        if key not in POWER_KEYS or key == kind:
            values[key] = same(row[key])
    if "measured_at" in row and kind == "field_strength":
        level = same(row[kind])
        if not re.search(r"@|\bat\b", level):
            values[kind] = level.respelt(f"{level} @ {same(row['measured_at'])}")
    if "distance" in row:
        values["distance"] = one_of(row["distance"], DISTANCE).text
    if "cable_loss" in row:
        values["cable_loss"] = one_of(row["cable_loss"], LOSS).text
    if "antenna" in row:
        values["antenna"] = _antenna(same(row["antenna"]))

    tolerance = same(row["tolerance"]) if "tolerance" in row else None
    powers: dict[str, Cell] = {}
    origin = Origin()
    if kind and kind != "field_strength":
        origin = _note_tolerance(row[kind], tolerance, sheet)
        powers, tolerance = row_power.declared(row[kind], tolerance)
        first = next(iter(powers.values()))
        if first.header.role == "averaged":
            values["duty_cycle"] = first.text.respelt("100%")
        elif _AVERAGE.search(first.header.text):
            origin = origin._replace(may_hold_duty=first.header.text)
    if tolerance:
        values["tolerance"] = tolerance
    values |= row_power.power_and_gain(kind, powers, row.get("gain", ()))
    values |= row_power.measured(row.get("measured", ()))
    if reported := {k.removeprefix("reported."): row[k][0].text for k in row if "." in k}:
        values["reported"] = _block(reported, at)
    block = _block(values, at)
    block.check_eirp = partial(_check_radiated, row, kind)
    headers = (cell.header.text for key in ("band", "frequency") for cell in row.get(key, ()))
    block.origin = origin._replace(table=sheet.home, band_header=next(headers, ""))
    return block


def _block(values: Mapping[str, Node | list[Typed]], at: Location) -> Block:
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


def _antenna(text: Typed) -> Typed | list[Typed] | Block:
    choices = [
        _items([text.respelt(name) for name in re.split(r"\s*[+,;&]\s*", choice)])
        for choice in re.split(r"\s+or\s+", text)
    ]
    block = Block(text.at)
    block[text.respelt("any_of")] = _items(choices)
    return block


def _note_tolerance(powers: Sequence[Cell], tolerance: Typed | None, sheet: Sheet) -> Origin:
    """Warns where a tolerance may be added twice or be missing. One left out is a doubt."""
    power, roles = powers[0], {cell.header.role for cell in powers}
    header = quote(power.header.text)
    if row_power.has_own_tolerance(powers[:1]):
        return Origin()
    given_db = sheet.defaults.values.get("tolerance")
    given_db = parsed(parse_tolerance, tolerance) if tolerance else given_db
    if roles == {"maximum"}:
        doubtful = "" if columns.says_tolerance_is_in(power.header) else power.header.text
        return Origin(spare_tolerance_db=given_db or 0.0, may_lack_tolerance=doubtful)
    if sheet.tolerance_included is False:
        return Origin()
    if roles == {"tune-up"} and given_db is not None:
        message = f"the tolerance is added to {header}; if that holds it, rename it {_MAXIMUM}"
        warn(power.text, "tolerance-added", message)
    is_expected = "target" in roles or sheet.expects_tolerance
    if "maximum" not in roles and given_db is None and is_expected:
        message = f"no tolerance is given for {header}; add one, or rename it {_MAXIMUM}"
        warn(power.text, "no-tolerance", message)
    return Origin()


def _check_radiated(row: Row, kind: str | None, eirp_mw: float) -> None:
    """A radiated column above what power and gain give means that something is left out."""
    for key, own_mw in (("eirp", eirp_mw), ("erp", erp_mw(eirp_mw))):
        for cell in row.get(key, ()) if key != kind else ():
            if power_in(cell).capital_m:
                warn(cell.text, "megawatt", "`MW` is read as milliwatts here")
            if amount(cell, POWER) > own_mw and not agrees(cell, own_mw, POWER):
                raise disagreement(cell, f"the row's other figures, {decibels(own_mw):.2f} dBm")

"""A mode's cells as its keys, which are then read like those that were typed."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from mpe_report.device.draft import RowFacts
from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.typed import Style, Typed, squash, warn
from mpe_report.device.units import DISTANCE, LOSS, POWER
from mpe_report.errors import Location
from mpe_report.reading.nodes import Block, Items, Node
from mpe_report.reading.origin import Origin, Unread
from mpe_report.reading.tables import (
    chains,
    families,
    row_chains,
    row_duty,
    row_markets,
    row_power,
    row_tolerance,
)
from mpe_report.reading.tables.cells import (
    Cell,
    Row,
    agrees,
    amount,
    disagreement,
    one_of,
    power_in,
    same,
)
from mpe_report.reading.tables.figures import Figures
from mpe_report.reading.tables.surroundings import Remark
from mpe_report.reading.tables.terms import Terms
from mpe_report.rules.physics import decibels, erp_mw

Values = dict[str, Node | list[Typed] | list[Node]]
_AS_THEY_ARE = (
    "mimo",
    "streams",
    "bandwidth",
    "exemption_route",
    "sar",
    "field_strength",
    "source",
    "power_cap",
)
_LONGEST_LABEL = 80


class Around(NamedTuple):
    """What a mode's row does not hold itself."""

    terms: Terms
    kind: str | None  # of the power
    remarks: Sequence[Remark]
    every_chain: Collection[str]
    column: row_tolerance.Column
    unread: tuple[Unread, ...] = ()
    is_near: bool = False  # its field strengths were measured close to the product


def mode_block(figures: Figures, around: Around) -> Block:
    row, kind, terms = figures.by_key(), around.kind, around.terms
    values: Values = {**figures.band, **_plain_keys(row, kind)}
    if name := _name(row):
        values["name"] = name
    if "markets" in row:
        values["markets"] = row_markets.scope(row["markets"])
    has_no_power = row.keys().isdisjoint(("power", "eirp", "erp"))
    if around.is_near and has_no_power:
        values |= _measured_fields(row, values.pop("field_strength", None) is not None)
    if "antenna" in row:
        values["antenna"] = _antenna(same(row["antenna"]))
    origin = Origin(terms.home, facts=RowFacts(_label(figures, name or "")), unread=around.unread)
    powers: dict[str, Cell] = {}
    measured = list(row.get("measured", ()))
    tolerance = row_tolerance.in_row(row.get("tolerance", ()))
    duty = row_duty.Duty(row_duty.in_row(row.get("duty_cycle", ())))
    if kind and kind != "field_strength":
        bursts, frames = row_duty.bursts_and_frames(row[kind])
        settled = row_tolerance.settle(bursts, tolerance, around.column, around.remarks, terms)
        powers, tolerance, others = row_power.declared(bursts, settled, row.get("mpr", ()))
        measured += others
        powers = row_power.for_each_chain(powers, measured)
        duty = row_duty.settle(figures, duty.text, powers, bursts, frames, around.remarks, terms)
        origin = origin._replace(spare=settled.spare, takes_tolerance=settled.takes_radios)
    values |= {
        key: text for key, text in (("tolerance", tolerance), ("duty_cycle", duty.text)) if text
    }
    values |= row_power.power_and_gain(kind, powers, row.get("gain", ()), figures)
    values |= row_power.measured(measured)
    if not values.keys() & {"gain", "antenna"}:
        values |= _feeds(figures, around)
    only = next(iter(powers.values())) if len(powers) == 1 else None
    settings, evidence = row_chains.settle(figures, only, around.remarks, terms)
    values = {k: Typed(str(v), figures.at, Style()) for k, v in settings.items()} | values
    if reported := {k.removeprefix("reported."): row[k][0].text for k in row if "." in k}:
        values["reported"] = _block(reported, figures.at)
    block = _block({**terms.answers, **values}, figures.at)
    block.check_eirp = partial(_check_radiated, row, kind)
    headers = (cell.header.text for key in ("band", "frequency") for cell in row.get(key, ()))
    block.origin = origin._replace(
        context=(next(headers, ""), families.system_in(figures) or ""),
        facts=origin.facts._replace(
            burst_share=duty.burst_share,
            may_be_fraction=duty.may_be_fraction,
            is_frame_average=duty.is_frame_average,
        ),
        may_hold_duty=duty.average,
        chains=evidence,
        antenna=next((cell.text for cell in figures.cells if chains.is_antenna(cell)), None),
    )
    return block


def _plain_keys(row: Row, kind: str | None) -> Values:
    values: Values = {}
    for key in filter(row.__contains__, _AS_THEY_ARE):
        if key not in POWER_KEYS or key == kind:
            values[key] = same(row[key])
    if "measured_at" in row and kind == "field_strength":
        values[kind] = _placed(same(row[kind]), row["measured_at"])
    if "distance" in row:
        values["distance"] = one_of(row["distance"], DISTANCE).text
    if "cable_loss" in row:
        values["cable_loss"] = one_of(row["cable_loss"], LOSS).text
    return values


def _measured_fields(row: Row, has_electric: bool) -> Values:
    columns = {"e_field": "field_strength"} if has_electric else {}
    places = row.get("measured_at") or row.get("distance", ())
    pairs = (columns | {"h_field": "h_field"}).items()
    return {key: _placed(same(row[column]), places) for key, column in pairs if column in row}


def _placed(level: Typed, places: Sequence[Cell]) -> Typed:
    """A field strength with its distance, unless it gives its own."""
    is_placed = not places or re.search(r"@|\bat\b", level)
    return level if is_placed else level.respelt(f"{level} @ {same(places)}")


def _block(values: Mapping[str, Node | Sequence[Node]], at: Location) -> Block:
    block = Block(at)
    for key, value in values.items():
        node = value if isinstance(value, Node) else _items(value)
        block[Typed(key, node.at, Style())] = node
    return block


def _items(nodes: Sequence[Node]) -> Items:
    items = Items(nodes[0].at)
    items.extend(nodes)
    return items


def _any_of(choices: Sequence[Sequence[Node]]) -> Block:
    return _block({"any_of": [_items(choice) for choice in choices]}, choices[0][0].at)


def _name(row: Row) -> Typed | None:
    names = row.get("name")
    if not names:
        return None

    def spelt(cell: Cell) -> str:
        """A bare number means little without its header."""
        is_antenna = cell.header.text.lower().startswith("ant") and cell.text[:1].isdigit()
        return f"antenna {cell.text}" if is_antenna else cell.text

    return names[0].text.respelt(" ".join(dict.fromkeys(map(spelt, names))))


def _label(figures: Figures, name: str) -> str:
    """What the mode's name and band do not already say."""
    said = [squash(word) for word in (name, *name.split(), *map(str, figures.band.values()))]
    texts = (" ".join(text.split()) for text in figures.printed if squash(text) not in said)
    label = ", ".join(dict.fromkeys(filter(str.isprintable, texts)))
    return label if len(label) <= _LONGEST_LABEL else f"{label[: _LONGEST_LABEL - 1]}…"


def _antenna(text: Typed) -> Block:
    choices = re.split(r"\s+or\s+", text)
    return _any_of([[text.respelt(n) for n in re.split(r"\s*[+,;&]\s*", c)] for c in choices])


def _feeds(figures: Figures, around: Around) -> Values:
    found = chains.feeds(figures, around.every_chain, around.terms)
    if not found:
        return {}
    key, choices = found
    if key == "antenna":
        return {key: _any_of(choices)}
    return {key: [gain for choice in choices for gain in choice]}


def _check_radiated(row: Row, kind: str | None, eirp_mw: float) -> None:
    """A radiated column above what power and gain give means that something is left out."""
    for key, own_mw in (("eirp", eirp_mw), ("erp", erp_mw(eirp_mw))):
        for cell in row.get(key, ()) if key != kind else ():
            if power_in(cell).capital_m:
                warn(cell.text, "megawatt", "`MW` is read as milliwatts here")
            if amount(cell, POWER) > own_mw and not agrees(cell, own_mw, POWER):
                raise disagreement(cell, f"the row's other figures, {decibels(own_mw):.2f} dBm")

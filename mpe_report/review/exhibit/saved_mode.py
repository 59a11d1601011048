"""One row of an exhibit as the keys of a mode."""

import math
from typing import Any

from mpe_report.device.mode_keys import ReportedKeys
from mpe_report.device.quantities import Figure
from mpe_report.reading.exhibits.model import AVERAGE, BOUNDS, LEVELS
from mpe_report.review.audit.readings import readings
from mpe_report.review.exhibit.figures import mw_of
from mpe_report.review.exhibit.part import Part
from mpe_report.rules.physics import decibels

FILL_IN = "..."
Keys = dict[str, Any]
_LONGEST_HEADING = 60


def quantity(value: float, unit: str) -> str:
    return f"{value:z.6g}{' ' * (unit != '%')}{unit}"


def as_printed(figure: Figure) -> str:
    decimals = max(-round(math.log10(figure.step)), 0)
    return f"{figure.number:.{decimals}f} {figure.unit}".strip().replace(" %", "%")


def keys_of(part: Part, usual_cm: float | None) -> Keys:
    line, case, frequencies = part.line, part.case, part.inputs.frequencies
    name = ", ".join(dict.fromkeys(filter(None, [line.heading[:_LONGEST_HEADING], line.name])))
    is_inside = frequencies.band and case.source.span != part.worst_case.source.span
    frequency_mhz = frequencies.frequency_mhz or (is_inside and case.source.span.low_mhz)
    distance_cm, sars = part.distance_cm, part.of("sar")
    power = _fields(part) or _power(part)
    keys = {
        "name": name,
        "band": frequencies.band or FILL_IN,
        "frequency": frequency_mhz and quantity(frequency_mhz, "MHz"),
        **power,
        "gain": _gain(part, power),
        "cable_loss": case.cable_loss_db and quantity(case.cable_loss_db, "dB"),
        "distance": distance_cm not in (None, usual_cm) and quantity(distance_cm or 0, "cm"),
        "exemption_route": case.source.route,
        "sar": sars and quantity(sars[0].figure.number, "W/kg"),
    }
    return {key: value for key, value in keys.items() if value}


def _fields(part: Part) -> Keys:
    if not (measured := part.inputs.measurement):
        return {}
    at = quantity(part.distance_cm, "cm") if part.distance_cm else FILL_IN
    fields = (("e_field", measured.e_v_m, "V/m"), ("h_field", measured.h_a_m, "A/m"))
    return {key: f"{quantity(value, unit)} @ {at}" for key, value, unit in fields if value}


def _power(part: Part) -> Keys:
    """The highest that the row prints, so that a slip in the exhibit is never carried over."""
    inputs, duty_cycle = part.inputs, part.case.duty_cycle
    kinds = ["power"] * bool(inputs.powers["power"].levels) + inputs.radiated_kinds
    if not kinds:  # from a field strength
        return {"eirp": quantity(decibels((part.case.source.eirp_mw or 1) / duty_cycle), "dBm")}
    is_conducted = inputs.follows_from_power and not part.has_declared_eirp
    kind = kinds[1] if kinds[0] == "power" and kinds[1:] and not is_conducted else kinds[0]
    levels = inputs.powers[kind].governing
    level = max(levels, key=lambda own: own.mw)
    averages = [own.mw for own in levels if own.role == AVERAGE]
    if averages and (level.role == AVERAGE or duty_cycle == 1):
        duty_cycle = max(averages) / level.mw
    text = quantity(decibels(level.mw), "dBm")
    if part.has_declared_eirp:
        text = quantity(decibels(max(map(mw_of, inputs.powers[kind].figures))), "dBm")
    elif level.nominal:
        text = f"{level.nominal[0]:z.6g} ± {level.nominal[1]:.6g} dBm"
    elif level.units and "dbm" not in level.units:
        text = quantity(level.mw, "mW")
    if any(column.quantity in (*LEVELS, "tolerance") for column, _ in part.line.unread):
        text = FILL_IN
    kind = "eirp" if inputs.may_be_radiated and not part.doubtful else kind
    return {kind: text, "duty_cycle": duty_cycle < 1 and quantity(duty_cycle * 100, "%")}


def _gain(part: Part, power: Keys) -> str:
    inputs = part.inputs
    if not (inputs.gains.dbi or inputs.stated_gains):
        is_needed = (
            "power" in power if part.is_of_limit else "power" not in power or not part.of("value")
        )
        return FILL_IN * is_needed
    # Without the rounding of a numeric gain.
    ways = list({round(dbi, 1): dbi for dbi in reversed(inputs.gains_dbi)}.values())
    is_open = any(own.quantity not in BOUNDS for own in part.doubtful)
    used = min(ways, key=lambda dbi: abs(dbi - (part.case.gain_dbi or 0)))
    return FILL_IN if is_open and ways[1:] else quantity(used, "dBi")


def reported_by(part: Part) -> Keys:
    """Its results, and its wrong steps. One of each kind; a wrong one before one that agrees."""
    found: Keys = {}
    for printed, check in sorted(part.checks.items(), key=lambda own: own[1].agrees):
        key, figure = printed.quantity, printed.figure
        is_kept = key in ReportedKeys.by_key and not (check.agrees and key in (*LEVELS, "gain"))
        if (
            is_kept
            and figure.text[0] != "<"
            and not part.of("sar")
            and readings(part.case, key, figure.unit)
        ):
            found.setdefault(key, as_printed(figure))
    return found

"""A device's inputs by meaning alone, for fingerprints and comparisons.

A key at its default is left out, so that adding a key to the format changes no fingerprint.
"""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import fields, is_dataclass
from datetime import date
from typing import Any

from mpe_report.device.model import Device, Mode
from mpe_report.engine.assessment import Assessment
from mpe_report.rules import RULES, power_caps
from mpe_report.rules.base import LOOP_TOO_STRONG
from mpe_report.rules.directional_gain import Mimo
from mpe_report.rules.physics import decibels

FINGERPRINT_DIGITS = 12


def _plain(value: Any) -> Any:
    if isinstance(value, float):
        return round(value, 9) + 0.0
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    if is_dataclass(value):
        items = ((field, getattr(value, field.name)) for field in fields(value))
        return {field.name: _plain(item) for field, item in items if item != field.default}
    if isinstance(value, str | date):
        return str(value)
    return value


def _mode(mode: Mode, device: Device) -> dict[str, Any]:
    usual_cm = device.evaluation.distance_cm
    # No other printed figure depends on the burst behind a frame average.
    is_capped = device.report.max_gain_table and mode.band.cap and mode.burst_share < 1
    nominal_dbm = [decibels(power_mw) for power_mw in mode.nominal_mw]
    maximum_dbm = [decibels(power_mw) for power_mw in mode.maximum_mw]
    field, cap, wider = mode.field_strength, mode.band.cap, mode.wider
    is_declared_otherwise = mode.duty_cycle < 1 and mode.source_based not in (None, mode.has_slots)
    is_other_gain = wider and wider.alternatives != mode.alternatives
    keys = {
        "radio": mode.radio,
        "mode": mode.name,
        "band_mhz": mode.named_span or mode.band.span,
        "band_name": mode.band.name,
        "frequency_mhz": mode.frequency_mhz,
        "power_kind": mode.kind,
        "nominal_dbm": nominal_dbm or None,
        "maximum_dbm": maximum_dbm or None,
        "e_field": mode.e_field,
        "h_field": mode.h_field,
        "source": mode.source,
        "markets": sorted(mode.markets) or None,
        "power_cap": (cap[:2] if cap else "none") if mode.has_own_cap else None,
        "measured_dbm": [decibels(power_mw) for power_mw in mode.measured_mw] or None,
        "field_strength": field and (field.level_dbuv_m, field.distance_cm),
        "bandwidth_mhz": mode.bandwidth_mhz,
        "antennas": sorted(mode.alternatives, key=repr) or None,
        "wider_antennas": sorted(wider.alternatives, key=repr) if is_other_gain and wider else None,
        "mimo": None if mode.mimo == Mimo.CORRELATED else mode.mimo,
        "streams": None if mode.streams == 1 else mode.streams,
        "cable_loss_db": mode.cable_loss_db or None,
        "duty_cycle": None if mode.duty_cycle == 1 else mode.duty_cycle,
        "burst_share": mode.burst_share if is_capped else None,
        "source_based": mode.source_based if is_declared_otherwise else None,
        "integral": mode.integral or None,
        "distance_cm": None if mode.distance_cm == usual_cm else mode.distance_cm,
        "exemption_route": mode.exemption_route,
        "sar_w_kg": mode.sar_w_kg,
        "open_question": bool(mode.open_doubts) or None,
    }
    return {name: _plain(value) for name, value in keys.items() if value is not None}


def canonical(device: Device, assessments: Sequence[Assessment]) -> dict[str, Any]:
    """Modes keep the file's order, which is that of the result rows."""
    lab = _plain(device.lab) or {}
    if device.logo:
        lab["logo"] = device.logo.digest
    evaluation = _plain(device.evaluation)
    for name in evaluation.keys() & {"markets", "rules", "exposure"}:
        evaluation[name].sort()
    distance_cm = device.evaluation.distance_cm
    if device.has_distance:
        evaluation["distance_cm"] = "minimum" if distance_cm is None else _plain(distance_cm)
    # Markets that only choose their tables of limits mean what those rules mean.
    rules = [RULES[name] for name in device.evaluation.rules]
    if all(rule.is_limit for rule in rules) and (distance_cm is not None or not rules[1:]):
        evaluation.pop("markets", None)
    antennas = {name: _plain(antenna) for name, antenna in device.antennas.items()}
    for antenna in antennas.values():
        antenna["gain"] = sorted([span, gain_dbi] for span, gain_dbi, *_ in antenna.get("gain", ()))
    unused = sorted(set(device.declared_radios) - {mode.declared_radio for mode in device.modes})
    groups = sorted(sorted(map(str, group)) for group in device.groups)
    others = {
        "unused_radios": unused,
        "corrections": sorted(set(_corrections(device, assessments))),
    }
    return {
        "device": _plain(device.identity),
        "report": _plain(device.report),
        "lab": lab,
        "evaluation": evaluation,
        "antennas": antennas,
        "modes": [_mode(mode, device) for mode in device.modes],
        "simultaneous": "assumed" if device.groups_assumed else groups,
    } | {name: value for name, value in others.items() if value}


def _corrections(device: Device, assessments: Sequence[Assessment]) -> Iterator[str]:
    """Where release 1.0 allowed too much, its PDF must not verify as current."""
    for assessment in assessments:
        sums = [group.sum for group in assessment.groups if group.sum.loop_total]
        if any(own.reason == LOOP_TOO_STRONG or device.report.max_gain_table for own in sums):
            yield "small-loop"
        has_caps = device.report.max_gain_table and assessment.rule.has_power_caps
        for row in assessment.rows:
            if row.finding.reason == LOOP_TOO_STRONG:
                yield "small-loop"
            if row.whole_band.working.get("is_past_limbs"):
                yield "limb-level"
            if has_caps and _has_lower_cap(row.mode):
                yield "cap-by-frequency"


def _has_lower_cap(mode: Mode) -> bool:
    """Than its band's name alone gave in release 1.0."""
    cap, numbers = mode.band.cap, set(mode.band.numbers)
    if mode.has_own_cap or not cap:
        return False
    had_cap = any(power_caps.BY_BAND.get(number) == power_caps.C_BAND for number in numbers)
    if had_cap:
        return cap == power_caps.CBRS
    return not numbers or bool(numbers & {*power_caps.SHARED_BANDS, power_caps.BROADBAND_900_BAND})


def fingerprint(inputs: dict[str, Any]) -> str:
    modes = sorted(json.dumps(mode, sort_keys=True) for mode in inputs["modes"])
    text = json.dumps(inputs | {"modes": modes}, sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:FINGERPRINT_DIGITS]

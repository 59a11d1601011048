"""A changed input in words, for the terminal and the appendix alike."""

from typing import Any

from mpe_report.review.diff import Change
from mpe_report.rules import RULES
from mpe_report.rules.rounding import round_up

_UNITS = {"mhz": "MHz", "dbm": "dBm", "db": "dB", "cm": "cm", "w_kg": "W/kg", "mw_cm2": "mW/cm²"}
_NAMES = {
    "nominal_dbm": "nominal power",
    "maximum_dbm": "maximum power",
    "measured_dbm": "measured power",
    "sar_w_kg": "SAR",
    "near_mw_cm2": "near field",
    "far_mw_cm2": "far field",
    "fcc_id": "FCC ID",
    "ic_id": "IC",
    **{key: key.upper() for key in ("hvin", "pmn", "fvin", "hmn")},
    "contains": "contained modules",
    "source_based": "source-based duty cycle",
    "integral": "integral antenna",
    "power_kind": "kind of power",
    "e_field": "measured E-field",
    "h_field": "measured H-field",
    "wider_antennas": "antennas outside the US and Canada",
    "unused_radios": "radios that are not used",
}
# What a mode's key means where it is left out.
_DEFAULTS = {"duty_cycle": 1.0, "cable_loss_db": 0.0, "streams": 1, "mimo": "correlated"}
_FIELD_UNITS = {"e_field": "V/m", "h_field": "A/m"}


def title(radio: str | None, mode: str, label: str | None = None) -> str:
    return ", ".join(filter(None, dict.fromkeys([radio, mode, label])))


def owner(change: Change) -> str:
    if change.radios:
        return " + ".join(change.radios)
    if change.mode:
        return title(change.radio, change.mode, change.label)
    return (change.section or "").capitalize()


def region(change: Change) -> str:
    """Only a safe distance depends on the tier."""
    return name(change) + f", {change.exposure}" * (change.key == "safe_distance_cm")


def standard(change: Change) -> str:
    rule = RULES.get(change.rule or "")
    return f"{rule.market} {rule.method}, {change.exposure}" if rule else ""


def name(change: Change) -> str:
    if change.section == "antennas":
        return change.key
    bare = next(
        (change.key.removesuffix(f"_{u}") for u in _UNITS if change.key.endswith(f"_{u}")),
        change.key,
    )
    return _NAMES.get(change.key, bare.replace("_", " "))


def sides(change: Change) -> tuple[str, str]:
    """Before and after, with as many digits as tell them apart."""
    if change.key == "markets" and change.mode:
        return ", ".join(change.old or ["all"]), ", ".join(change.new or ["all"])
    for digits in (4, 6, 12):
        texts = _shown(change.key, change.old, digits), _shown(change.key, change.new, digits)
        if texts[0] != texts[1]:
            break
    return texts


def _shown(key: str, value: Any, digits: int) -> str:
    key = key.removeprefix("wider_")
    value = _DEFAULTS.get(key) if value is None else value
    unit = next((f" {unit}" for suffix, unit in _UNITS.items() if key.endswith(f"_{suffix}")), "")
    match key, value:
        case _, None:
            return "not given"
        case "integral", True:
            return "integral"
        case _, bool():
            return "yes" if value else "no"
        case _, dict():
            return "; ".join(_shown(inner, item, digits) for inner, item in value.items())
        case "duty_cycle", float():
            return f"{value * 100:.{digits}g}%"
        case "band_mhz", [float() as low, float() as high]:
            return "–".join(dict.fromkeys([f"{low:.10g}", f"{high:.10g}"])) + unit
        case "field_strength", [float() as level, float() as distance_cm]:
            return f"{level:.{digits}g} dBµV/m at {distance_cm / 100:g} m"
        case "e_field" | "h_field", [float() as level, float() as distance_cm, tolerance_db]:
            more = f" +{tolerance_db:.{digits}g} dB" if tolerance_db else ""
            return f"{level:.{digits}g} {_FIELD_UNITS[key]}{more} at {distance_cm:g} cm"
        case "power_cap", [float() as power_mw, str() as kind]:
            return f"{power_mw / 1000:.{digits}g} W {kind}"
        case "diameter_cm" | "feed_diameter_cm", float():
            return f"{key.removesuffix('_cm').replace('_', ' ')} {value / 100:.{digits}g} m"
        case "safe_distance_cm", float():
            return f"{round_up(value / 100, digits // 2):g} m"
        case _, float() if key.endswith("_mw_cm2"):
            return f"{value:.{max(digits, len(f'{value:.0f}'))}g}{unit}"
        case "efficiency", float():
            return f"efficiency {value * 100:.{digits}g}%"
        case "cable_loss", float():
            return f"loss {value:.{digits}g} dB"
        case "gain", [span, float() as gain_dbi]:
            return f"{gain_dbi:.{digits}g} dBi" + (
                f" in {_shown('band_mhz', span, 0)}" if span else ""
            )
        case "antennas", [antenna, float() as gain_dbi, float() as lowest_dbi, float() as loss_db]:
            gains = " to ".join(dict.fromkeys(f"{g:.{digits}g}" for g in (lowest_dbi, gain_dbi)))
            return f"{antenna or ''} {gains} dBi{f', loss {loss_db:g} dB' * bool(loss_db)}".strip()
        case "antennas", [[list(), *_], *_]:
            return " or ".join(_shown(key, chains, digits) for chains in value)
        case "simultaneous", [] | [list(), *_]:
            return "; ".join(_shown(key, group, digits) for group in value) or "none"
        case "antennas" | "simultaneous", list():
            return " + ".join(_shown(key, item, digits) for item in value)
        case _, list():
            return ", ".join(_shown(key, item, digits) for item in value)
        case _, float():
            return f"{value:.{10 if abs(value) >= 100 else digits}g}{unit}"
    return str(value)

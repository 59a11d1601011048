"""The words of tune-up tables. A header that two labs would use differently is a question."""

import re

from mpe_report.device.units import DENSITY, DISTANCE, FREQUENCY, GAIN, POWER, SAR

# A key and its role; `?` and what to ask; or None, where the column is ignored.
Meaning = tuple[str | None, str]
_IGNORED: Meaning = None, ""

_CHAIN = re.compile(
    r"\b(?:ant|antenna|chain|port|tx|rf|core|path) ?(\d+|[a-d]|i+|iv)\b(?! ?(?:\d|and\b))"
    r"|\b(main|aux|primary|secondary)\b"
)
CHANNEL = re.compile(r"\b((low|mid|middle|high)(est)? (channel|ch)\b|(low|mid|middle|high)$)")
QUALIFIERS = re.compile(
    r"\b(max|maximum|min|minimum|target|nominal|tolerance|low|mid|high|start|stop|from|to|total"
    r"|siso|mimo|ch ?\d+)\b"
)
# Columns that say nothing about exposure, so that ignoring them needs no warning.
HARMLESS = re.compile(
    r"^(no|nr|s n|item|index|row|id)$|\b(channels?|ch|bandwidth|bw|rate|mcs|remarks?|notes?|minus"
    r"|comments?|result|verdict|conclusion|setting|class|type|downlink|dl|rx|date|slots?)\b"
)
_MAXIMUM = "max|maximum|pmax|upper|highest|incl|including|includes|with|plus"
_POWER = "power|pwr|output|tune ?up|target|nominal|rated|pmax|pout|conducted"
_REPORTED = ("limit", "density", "distance", "gain", "threshold", "ratio", "value")
_REPORTED_KEYS = {"density": "power_density", "distance": "min_distance", "gain": "max_gain"}
_PLAIN_KEYS = (
    ("^(radios?|transmitter|radio (name|module|technology))$", "radio"),
    ("mimo", "mimo"),
    ("streams?|nss", "streams"),
    ("route", "exemption_route"),
    ("^ant(enna)?s?( (name|id|port|no))?$", "antenna"),
    ("modes?|name|modulation|technology|standard|protocol|description", "name"),
)
_ROLES = (
    ("(time|frame|source based) ?(averaged?|avg)", "averaged"),
    (r"without|excl\w*|before", "target"),
    (r"(incl\w*|with|plus)\b.*\b(tolerance|tol|tune ?up)", "maximum"),
    ("target|nominal|rated|typical", "target"),
    (f"{_MAXIMUM}|limit", "maximum"),
    ("tune ?up", "tune-up"),
)


class _Words(str):
    def has(self, pattern: str) -> bool:
        return bool(re.search(rf"\b(?:{pattern})\b", self))


def chain_in(words: str) -> str:
    match = _CHAIN.search(words)
    return match[1] or match[2] if match else ""


def meaning(text: str, unit: str) -> Meaning:
    words = _Words(text)
    readers = (_reported, _duty_or_field, _gain_or_loss, _distance, _tolerance, _power, _frequency)
    if found := next(filter(None, (read(words, unit) for read in readers)), None):
        return found
    return next((key for pattern, key in _PLAIN_KEYS if words.has(pattern)), None), ""


def _reported(words: _Words, unit: str) -> Meaning | None:
    if unit in SAR.units or words in ("sar", "reported sar"):
        return _IGNORED if words.has("limit|estimated|measured") else ("sar", "")
    named = next((word for word in _REPORTED if words.has(word)), "")
    if unit in DENSITY.units or (words.has("density") and not words.has("spectral")):
        named = "limit" if named == "limit" else "density"
    elif not (
        words.has("^reported|^(mpe |exposure )?ratio$|^(exclusion |exemption )?threshold$")
        or (words.has("^(mpe |exposure )?limit$|^calculated value$") and not unit)
        or (named == "gain" and words.has(r"allow\w*|permi\w*"))
    ):
        return None
    return (f"reported.{_REPORTED_KEYS.get(named, named)}", "") if named else None


def _duty_or_field(words: _Words, unit: str) -> Meaning | None:
    if words.has("duty|dutycycle"):
        is_db = unit == "db" or words.has("correction")
        return _IGNORED if is_db else ("duty_cycle", "factor" * words.has("factor"))
    if words.has("field ?strength") or "v/m" in unit:
        return _IGNORED if words.has("limit") else ("field_strength", "")
    return None


def _gain_or_loss(words: _Words, unit: str) -> Meaning | None:
    if unit in POWER.units:
        return None
    if unit in GAIN.units or words.has("gain"):
        if words.has("limit"):
            return _IGNORED
        if words.has("array|beamforming|bf|total|combined|composite|net|effective|system|loss"):
            return "?", "rename it `Antenna gain` or `Directional gain` (before any loss)"
        return "gain", "directional" * words.has("directional")
    if words.has("loss|cableloss|attenuation"):
        if words.has("per"):
            return "?", "give the whole cable's loss, under `Cable loss (dB)`"
        return _IGNORED if words.has("return|path") else ("cable_loss", "")
    return None


def _distance(words: _Words, unit: str) -> Meaning | None:
    if unit in POWER.units or not (unit in DISTANCE.units or words.has("distance|separation")):
        return None
    kinds = "evaluation|exposure|prediction|user|antenna|to|from|body"
    least = "(min|minimum) (user|test separation)|test separation"
    if re.fullmatch(f"(({least}|{kinds}|distance|separation|r|d) ?)+", words):
        return "distance", ""
    if words.has("^(test|measurement|measuring|measured)"):
        return "measured_at", ""
    if not words.has("distance|separation"):
        return _IGNORED
    return "?", "rename it `Distance` to judge at it, or `Reported min distance`"


def _radiated(words: _Words) -> str:
    return next((key for key in ("eirp", "erp") if words.has(key)), "")


def _tolerance(words: _Words, unit: str) -> Meaning | None:
    if unit == "db" and words.has("^tune ?up$"):
        return "tolerance", ""
    if not words.has("tolerance|tol") or words.has(r"incl\w*|with|plus \w+|without|excl\w*"):
        return None
    if words.has("lower|min|minus|negative"):
        return _IGNORED
    is_maximum = unit in POWER.units and words.has(f"{_MAXIMUM}|limit")
    return None if is_maximum else ("tolerance", _radiated(words))


def _power(words: _Words, unit: str) -> Meaning | None:
    radiated = _radiated(words)
    if not (radiated or unit in POWER.units or words.has(_POWER)):
        return None
    if (
        words.has("min|minimum|lower|lowest|margin|threshold|psd|spectral|reduction|back ?off")
        or (words.has("limit") and not words.has("tune ?up|upper|tolerance"))
        or (
            words.has("setting|class|index|mode|state")
            and not (unit and words.has("tune ?up|target"))
        )
    ):
        return _IGNORED
    if words.has("(per|each) (chain|port|ant|antenna|path)"):
        return "?", "give the total power, or a column for each chain, like `Ant 1 power (dBm)`"
    if words.has("measured|measurement|meas|test result|reading"):
        return "measured", radiated or "power"
    if words.has("radiated") and not radiated:
        return "?", "rename it `EIRP` or `ERP`"
    if sum(map(words.has, ("eirp", "erp", "conducted"))) > 1:
        return "?", "rename it `Power`, `EIRP` or `ERP`"
    terse = "^(p|total|sum|siso|mimo|average|avg|peak)$"
    if not (radiated or chain_in(words) or words.has(f"{_POWER}|{_MAXIMUM}|{terse}")):
        return _IGNORED
    return radiated or "power", next((role for pattern, role in _ROLES if words.has(pattern)), "")


def _frequency(words: _Words, unit: str) -> Meaning | None:
    if not (unit in FREQUENCY.units or words.has("freq|frequency|frequencies|bands?|uplink")):
        return None
    if words.has("bandwidth|bw|width|spacing|downlink|dl|rx|receive"):
        return _IGNORED
    if words.has("low|lower|lowest|start|from|min"):
        return "frequency", "low"
    if words.has("high|higher|highest|upper|stop|end|to|max"):
        return "frequency", "high"
    is_name = words == "band" or (words.has("bands?") and not (unit or words.has("range")))
    return "band" if is_name else "frequency", ""

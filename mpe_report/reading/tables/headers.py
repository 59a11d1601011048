"""What a column holds, from its header as labs write it."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.numerals import SIGNED
from mpe_report.device.typed import plain
from mpe_report.device.units import DENSITY, DISTANCE, FREQUENCY, GAIN, KINDS, POWER, SAR, unit_key

_UNITS = {"%", *(unit for kind in KINDS for unit in kind.units)}
_CHAIN = re.compile(r"\b(?:ant|antenna|chain|port|tx|core|path) ?(\d+|[a-d])\b(?! ?(?:\d|and\b))")
_MAXIMUM = r"\b(max|maximum|pmax|upper|highest|incl|including|includes|with|plus)\b"
_POWER = r"\b(power|pwr|output|tune ?up|target|nominal|rated|pmax|pout|conducted)\b"
_QUALIFIERS = re.compile(
    r"\b(max|maximum|min|minimum|target|nominal|tolerance|low|high|start|stop|from|to|total)\b"
)
# Columns that say nothing about exposure, so that ignoring them needs no warning.
_HARMLESS = re.compile(
    r"^(no|nr|s n|item|index|row|id|)$|\b(channels?|ch|bandwidth|bw|rate|mcs|remarks?|notes?|"
    r"comments?|result|verdict|conclusion|setting|class|type|downlink|dl|rx|date|slots?)\b"
)
_REPORTED = (
    ("density", "power_density"),
    ("limit", "limit"),
    ("distance", "min_distance"),
    ("gain", "max_gain"),
    ("threshold", "threshold"),
    ("ratio", "ratio"),
    ("value", "value"),
)
_PLAIN_KEYS = (
    (r"^(radios?|transmitter|radio (name|module|technology))$", "radio"),
    (r"\bmimo\b", "mimo"),
    (r"\b(streams?|nss)\b", "streams"),
    (r"\broute\b", "exemption_route"),
    (r"^ant(enna)?s?( (name|id|port|no))?$", "antenna"),
    (r"\b(modes?|name|modulation|technology|standard|protocol|description)\b", "name"),
)


class Header(NamedTuple):
    text: str
    key: str | None  # None where the column is ignored
    unit: str = ""
    # Powers: target, tune-up, maximum or averaged. Frequencies: low or high. Gains: directional.
    role: str = ""
    chain: str = ""
    harmless: bool = False
    question: str = ""  # what to ask, where the header can be read in two ways


def is_unit(text: str) -> bool:
    return unit_key(plain(text).strip("()[]± ")) in _UNITS


def is_figure(text: str) -> bool:
    """Does the cell start as a quantity does? `802.11b` and `5G NR` do not."""
    match = re.match(rf"[±≤<>≥]? ?{SIGNED} ?([A-Za-z/]*)", plain(text[:100]))
    return bool(match and (match[1] in ("", "/", "to") or is_unit(match[1])))


def is_qualifier(text: str) -> bool:
    """Is it the lower half of a header, like `(dBm)`, `Max.` or `Ant 1`?"""
    words, unit = _split(text)
    return bool(unit or _QUALIFIERS.search(words) or _CHAIN.search(words))


def heading_score(cells: Iterable[str]) -> int:
    """How many different headers a row holds; none if it holds figures."""
    texts = {cell.strip('" ') for cell in cells} - {""}
    if any(is_figure(text) for text in texts):
        return 0
    return sum(bool(classify(text).key) for text in texts if not re.search(r": ?\S", text))


def _split(text: str) -> tuple[str, str]:
    """A header's words, in lower case, and its unit."""
    spelt, unit, where = plain(text[:200]), "", ""
    if at := re.search(r"(?i)(?:@|\bat\b) ?([\d.,]+ ?c?m)\b", spelt):
        spelt, where = spelt.replace(at[0], ""), f" @ {at[1]}"
    spelt = re.sub(r"±|\+ ?/? ?-", " ", spelt)
    in_brackets = re.finditer(r"[(\[] ?(?:in )?([^()\[\]]*)[)\]]", spelt)
    at_end = re.finditer(r"(?=(?:^|[ /_,])(?:in )?([^ _,]+?)[ *]*$)", spelt)
    for match in [*reversed(list(in_brackets)), *at_end]:
        if is_unit(match[1]):
            unit = match[1].strip()
            spelt = spelt[: match.start()] + " " + spelt[match.end(1) :]
            break
    spelt = re.sub(r"(?i)\be\.(i\.)?r\.p\b", lambda m: m[0].replace(".", ""), spelt)
    spelt = re.sub(r"\+ ?(?=[A-Za-z])", " plus ", spelt)
    return " ".join(re.findall(r"[a-z0-9]+", spelt.lower())), unit + where


def classify(text: str) -> Header:
    """
    >>> classify("Max. Tune-up Power (dBm)")[1:4]
    ('power', 'dBm', 'maximum')
    """
    words, unit = _split(text)
    chain = _CHAIN.search(words)
    header = Header(" ".join(text.split()), None, unit, chain=chain[1] if chain else "")
    if len(words) > 100:
        return header
    key, role = _key_and_role(words, unit_key(unit))
    if key == "?":
        return header._replace(question=role)
    if key == "gain" and not unit and re.search(r"numeric|linear", words):
        header = header._replace(unit="numeric")
    return header._replace(key=key, role=role, harmless=bool(_HARMLESS.search(words)))


def _key_and_role(words: str, unit: str) -> tuple[str | None, str]:
    def has(pattern: str) -> bool:
        return bool(re.search(pattern, words))

    if unit in SAR.units or words in ("sar", "reported sar"):
        return (None if has(r"limit|estimat|measured") else "sar"), ""
    if has(r"^reported\b") and (named := [key for word, key in _REPORTED if word in words]):
        return f"reported.{'limit' if 'limit' in named else named[0]}", ""
    if unit in DENSITY.units or (has(r"\bdensity\b") and not has("spectral")):
        return "reported.limit" if has("limit") else "reported.power_density", ""
    if has(r"^(mpe |exposure )?ratio$"):
        return "reported.ratio", ""
    if has(r"\bduty\b"):
        return (None if unit == "db" or has("correction") else "duty_cycle"), ""
    if has(r"\bfield strength\b|\bfieldstrength\b") or "v/m" in unit:
        return (None if has(r"\blimit\b") else "field_strength"), ""
    if unit not in POWER.units:
        if unit in GAIN.units or has(r"\bgain\b"):
            if has(r"allow|permi|limit"):
                return "reported.max_gain", ""
            return "gain", "directional" * has(r"directional|array|total|combined|composite")
        if has(r"\b(loss|attenuation)\b"):
            return (None if has(r"return|path") else "cable_loss"), ""
        if unit in DISTANCE.units or has(r"\b(distance|separation)\b"):
            if has(r"\b(min|minimum|safe|safety|mpe|compliance)\b") and not has("user|test"):
                return "?", "rename it `Distance` to judge at it, or `Reported min distance`"
            return ("distance" if has(r"distance|separation|^[rd]$") else None), ""
    radiated = next((key for key in ("eirp", "erp") if has(rf"\b{key}\b")), None)
    if has(r"\b(tolerance|tol)\b") and not has(r"\b(incl\w*|with|plus|without|excl\w*)\b"):
        if has(r"\b(lower|min|minus|negative)\b"):
            return None, ""
        if unit not in POWER.units or not (has(_MAXIMUM) or has(r"\blimit\b")):
            return "tolerance", radiated or ""
    if radiated or unit in POWER.units or has(_POWER) or words in POWER_KEYS:
        return _power(words, unit, radiated)
    if unit in FREQUENCY.units or has(r"\b(freq|frequency|frequencies|bands?|uplink)\b"):
        if has(r"\b(bandwidth|bw|width|spacing|downlink|dl|rx|receive)\b"):
            return None, ""
        if has(r"\b(low|lower|lowest|start|from|min)\b"):
            return "frequency", "low"
        if has(r"\b(high|higher|highest|upper|stop|end|to|max)\b"):
            return "frequency", "high"
        is_name = has(r"\bbands?\b") and not (unit or has(r"range"))
        return ("band" if is_name or words == "band" else "frequency"), ""
    return next((key for pattern, key in _PLAIN_KEYS if has(pattern)), None), ""


def _power(words: str, unit: str, radiated: str | None) -> tuple[str | None, str]:
    def has(pattern: str) -> bool:
        return bool(re.search(pattern, words))

    if has(r"\b(min|minimum|lower|lowest|margin|threshold|psd|spectral|reduction|back ?off)\b"):
        return None, ""
    if has(r"\blimit\b") and not has(r"tune ?up|upper|tolerance"):
        return None, ""
    if has(r"\b(setting|class|index|mode|state)\b") and not (unit and has("tune ?up|target")):
        return None, ""
    if has(r"\b(measured|measurement|meas|test result|reading)\b"):
        return "measured", radiated or "power"
    if has(r"\bradiated\b") and not radiated:
        return "?", "rename it `EIRP` or `ERP`"
    if radiated and has(r"\berp\b") and has(r"\beirp\b|\bconducted\b"):
        return "?", "rename it `Power`, `EIRP` or `ERP`"
    terse = r"^(p|total|sum|mimo|average|avg|peak)$"
    if not (radiated or any(map(has, (_POWER, _MAXIMUM, _CHAIN.pattern, terse)))):
        return None, ""
    roles = (
        (r"\b(time|frame|source based) ?(averaged?|avg)\b", "averaged"),
        (r"\b(without|excl\w*|before)\b", "target"),
        (r"\b(incl\w*|with|plus)\b.*\b(tolerance|tol|tune ?up)\b", "maximum"),
        (r"\b(target|nominal|rated|typical)\b", "target"),
        (rf"{_MAXIMUM}|\blimit\b", "maximum"),
        (r"\btune ?up\b", "tune-up"),
    )
    return radiated or "power", next((role for pattern, role in roles if has(pattern)), "")

"""What a column holds, from its header as labs write it."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from mpe_report.device.numerals import NUMBER, SIGNED
from mpe_report.device.typed import plain
from mpe_report.device.units import KINDS, POWER, unit_key
from mpe_report.reading.tables.vocabulary import CHANNEL, HARMLESS, QUALIFIERS, chain_in, meaning

_UNITS = {"%", *(unit for kind in KINDS for unit in kind.units)}
_PLUS_MINUS = r"(?:±|\+ ?/? ?-)"

_PER = re.compile(r"(?i)(?:/|\bper\b|\bin(?= ?(?:1 ?m|\d+ ?k))) ?((?:\d\d?|100)? ?mhz|\d* ?k?hz)\b")
_DENSITY = re.compile(r"(?i)\bpsd\b|(power )?(spectral )?density")


class Header(NamedTuple):
    text: str
    key: str | None  # None where the column is ignored
    unit: str = ""
    # Powers: target, tune-up, maximum or averaged. Frequencies: low or high. Gains: directional.
    role: str = ""
    chain: str = ""
    is_channel: bool = False  # one of several, of which the highest counts
    spread: str = ""  # a tolerance that the header gives for all of its cells
    harmless: bool = False
    per: str = ""  # the bandwidth that a density is given in, like `/MHz`
    question: str = ""  # what to ask, where the header can be read in two ways


def is_unit(text: str) -> bool:
    return unit_key(plain(text).strip("()[]± ")) in _UNITS


def is_figure(text: str) -> bool:
    """
    >>> [is_figure(text) for text in ("19±1", "2.4 GHz", "802.11b", "2.4 GHz Power (dBm)")]
    [True, True, False, False]
    """
    match = re.match(rf"[±≤<>≥~≈]? ?{SIGNED} ?([A-Za-z/]*)(.*)", plain(text[:100]))
    if not match or not (match[1] in ("", "/", "to") or is_unit(match[1])):
        return False
    return all(map(is_unit, re.findall(r"[A-Za-z/]{3,}", match[2])))


def is_qualifier(text: str) -> bool:
    """Is it the lower half of a header, like `(dBm)`, `Max.` or `Ant 1`?"""
    words, unit = _split(text)
    return bool(unit or QUALIFIERS.search(words) or chain_in(words))


def heading_score(cells: Iterable[str]) -> int:
    """How many different headers a row holds; none if it holds figures."""
    texts = {cell.strip('" ') for cell in cells} - {""}
    if any(is_figure(text) for text in texts):
        return 0
    headers = (classify(text) for text in texts if not re.search(r": ?\S", text))
    return sum(bool(header.key or header.question) for header in headers)


def _split(text: str) -> tuple[str, str]:
    """A header's words, in lower case, and its unit."""
    spelt, unit, where = plain(text[:200]), "", ""
    if at := re.search(r"(?i)(?:@|\bat\b) ?([\d.,]+ ?c?m)\b", spelt):
        spelt, where = spelt.replace(at[0], ""), f" @ {at[1]}"
    spelt = re.sub(rf"^{_PLUS_MINUS}", "tolerance ", spelt)
    spelt = re.sub(r"(?i)\b(tol\w*)\.? ?(\(?)-(?![\d/])", r"\1 minus \2", spelt)
    spelt = re.sub(rf"{_PLUS_MINUS}|(?<=\()\+", " ", spelt)
    in_brackets = re.finditer(r"[(\[] ?(?:in )?([^()\[\]]*)[)\]]", spelt)
    at_end = re.finditer(r"(?=(?:^|[ /_,])(?:in )?([^ _,]+?)[ *]*$)", spelt)
    for match in [*reversed(list(in_brackets)), *at_end]:
        if is_unit(match[1]):
            unit = match[1].strip()
            spelt = spelt[: match.start()] + " " + spelt[match.end(1) :]
            break
    spelt = re.sub(r"(?i)\be\.(i\.)?r\.p\b", lambda m: m[0].replace(".", ""), spelt)
    spelt = re.sub(r"\+ ?(?=[A-Za-z])", " plus ", spelt)
    spelt = re.sub(r"(?i)/ ?(?=chain|port|ant|path|\d* ?(m|ft)\b)", " per ", spelt)
    return " ".join(re.findall(r"[a-z0-9]+", spelt.lower())), unit + where


def classify(text: str) -> Header:
    """
    >>> classify("Max. Tune-up Power (dBm)")[1:4]
    ('power', 'dBm', 'maximum')
    """
    spelt = plain(text[:200])
    if per := _PER.search(spelt):
        total = classify(_DENSITY.sub("power", _PER.sub("", spelt)))
        if unit_key(total.unit) in POWER.units:
            return total._replace(text=" ".join(text.split()), per=f"/{per[1].strip()}")
    spread = re.search(rf"(?i){_PLUS_MINUS} ?{NUMBER}( ?(dB\b|%))?", spelt)
    words, unit = _split(spelt.replace(spread[0], " ") if spread else spelt)
    if spread:  # `with tolerance ±2 dB` gives it, and does not say that it is included
        words = re.sub(r"\b(with )?(tolerance|tol)\b", "", words).strip()
    is_power = unit_key(unit) in POWER.units
    is_channel = is_power and bool(CHANNEL.search(words))
    words = " ".join(CHANNEL.sub("power", words).split()) if is_channel else words
    key, role = meaning(words, unit_key(unit)) if len(words) <= 100 else (None, "")
    if key == "?":
        return Header(" ".join(text.split()), None, question=role)
    if key == "gain" and not unit and re.search(r"numeric|linear", words):
        unit = "numeric"
    return Header(
        " ".join(text.split()),
        key,
        unit,
        role,
        chain_in(words),
        is_channel,
        spread[0] if spread and role != "maximum" else "",
        harmless=not is_power and bool(HARMLESS.search(words)),
    )

"""What a column holds, from its header as labs write it."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from mpe_report.device import units
from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.numerals import NUMBER, SIGNED
from mpe_report.device.typed import plain
from mpe_report.device.units import KINDS, POWER, unit_key
from mpe_report.reading.tables import labels, vocabulary
from mpe_report.reading.tables.vocabulary import first_of, has, in_english, words

AMOUNTS = (*POWER_KEYS, "measured")
LABEL_ROLES = ("label", "channel", "chain", "chains", "slots")
_UNITS = {"%", *(unit for kind in KINDS for unit in kind.units)}
_UNIT_WORDS = {
    "in_power": POWER,
    "in_gain": units.GAIN,
    "in_db": units.LOSS,
    "in_frequency": units.FREQUENCY,
    "in_distance": units.DISTANCE,
    "in_field": units.FIELD,
    "in_sar": units.SAR,
    "in_density": units.DENSITY,
}
_LEVEL = re.compile(r"\b((low|mid|middle|high)(est)? (channel|ch)\b|(low|mid|middle|high)$)")
_CHANNEL = re.compile(r"(?i)(?<![a-z])(?:ch|chan|channel)\.? ?#?(\d+)(?: ?[-~] ?(?:ch ?)?\d+)?")
_FREQUENCY = re.compile(r"(?i)(?<![\d.])\d[\d.]*(?: ?[-~] ?\d[\d.]*)? ?(?:[MG]Hz|G\b)")
# Bare numbers from here up are frequencies in MHz, unless they stand under `Channel`.
_BARE_MHZ = 300, 7200
_PLUS_MINUS = r"(?:±|\+ ?/? ?-)"

_FIGURE = re.compile(rf"[±≤<>≥~≈]? ?{SIGNED} ?([A-Za-z/]*)(.*)")
_PER = re.compile(r"(?i)(?:/|\bper\b|\bin(?= ?(?:1 ?m|\d+ ?k))) ?((?:\d\d?|100)? ?mhz|\d* ?k?hz)\b")
_UNIT_PER_CHAIN = re.compile(r"(?i)(dBm|m?W)[ /,]+((per |each )?(chain|port|ant\w*|path)|each)\)")
_DENSITY = re.compile(r"(?i)\bpsd\b|(power )?(spectral )?density")


class Header(NamedTuple):
    text: str
    key: str | None  # None where the column gives no figure
    unit: str = ""
    # Powers: target, tune-up or maximum. Frequencies: low or high. Gains: directional.
    # Without a key: what else the column is, such as a label, a channel or a remark.
    role: str = ""
    chain: str = ""
    statistic: str = ""  # peak or average; of a power, burst or frame; of a gain, typical
    spread: str = ""  # a tolerance that the header gives for all of its cells
    harmless: bool = False
    per: str = ""  # the bandwidth that a density is given in, like `/MHz`
    question: str = ""  # what to ask, where the header can be read in two ways
    answers: Sequence[str] = ()  # to it, for `columns`
    is_given: bool = False  # by `columns`
    is_promoted: bool = False  # from tune-up to maximum, since a lower power stands beside it
    # What tells the column from others with its key.
    antennas: labels.Antennas = labels.Antennas()
    band: str = ""
    variant: str = ""
    frequency: str = ""
    channel: str = ""

    @property
    def is_labelled(self) -> bool:
        return any(self[-4:]) or bool(self.chain or self.antennas.arrangement)


UNKNOWN = Header("", None)


def is_unit(text: str) -> bool:
    return unit_key(plain(text).strip("()[]± ")) in _UNITS


def is_power_unit(text: str) -> bool:
    return unit_key(text) in POWER.units


def is_figure(text: str) -> bool:
    """
    >>> [is_figure(text) for text in ("19±1", "2.4 GHz", "802.11b", "2.4 GHz Power (dBm)")]
    [True, True, False, False]
    """
    return _is_figure(str(text[:100]))


@lru_cache(maxsize=4096)
def _is_figure(text: str) -> bool:
    if re.fullmatch(r"[\d.]+M", text):  # a data rate
        return False
    match = _FIGURE.match(re.sub(r"(?i)\((note|per|max|typ)[^)]*\)", "", plain(text)))
    if not match or not (match[1] in ("", "/", "to") or is_unit(match[1])):
        return False
    return all(map(is_unit, re.findall(r"[A-Za-z/]{3,}", match[2])))


def is_qualifier(text: str) -> bool:
    """Is it the lower half of a header, like `(dBm)`, `Max.` or `Ant 1`?"""
    spelt, unit = _split(text)
    return bool(unit or has(spelt, "{qualifier}|{chain}"))


def heading_score(cells: Iterable[str]) -> int:
    """How many different headers a row holds; none if it holds figures."""
    texts = {cell.strip('" ') for cell in cells} - {""}
    if any(is_figure(text) for text in texts):
        return 0
    headers = (classify(text) for text in texts if not re.search(r": ?\S", text))
    return sum(bool(header.key or header.question) for header in headers)


def _split(text: str) -> tuple[str, str]:
    """A header's words, in lower case, and its unit."""
    spelt, unit, where = in_english(text[:200]), "", ""
    if at := re.search(r"(?i)(?:@|\bat\b) ?([\d.,]+ ?c?m)\b", spelt):
        spelt, where = spelt.replace(at[0], ""), f" @ {at[1]}"
    spelt = re.sub(r"(?i)\bunits? ?: ?|\boutput (?=freq)", "", spelt)
    spelt = re.sub(r"(?:(?<=[a-z]{3}|Max|Min|Ant)|(?<=[TR]x))(?=[A-Z][a-z]{2})", " ", spelt)
    spelt = re.sub(r"(?i)(?<![a-z])(pct|percent)\b", "%", spelt)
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


def classify(*layers: str) -> Header:
    """From the rows of a header, the top one first.

    >>> classify("Max. Tune-up Power (dBm)")[1:4]
    ('power', 'dBm', 'maximum')
    >>> header = classify("MIMO", "Ant 2 (dBm)", "CH6")
    >>> header.antennas.arrangement, header.chain, header.channel
    ('mimo', '2', 'CH6')
    """
    return _classify(tuple(map(str, layers)))


@lru_cache(maxsize=4096)
def _classify(layers: tuple[str, ...]) -> Header:
    text = " ".join(" ".join(layers).split())
    named = [layer for layer in layers if not is_only_label(layer)]
    header = _quantity(" ".join(named or layers))
    lowest = _quantity(named[-1]) if named[1:] else header
    if lowest.key == "tolerance":
        header = lowest._replace(unit=lowest.unit or header.unit, chain=header.chain)
    return _labelled(header._replace(text=text), layers)


def with_labels(header: Header, below: Sequence[str]) -> Header:
    """With the channel and frequency that rows inside the table give its column."""
    if not below or header.key not in AMOUNTS:
        return header
    said = classify("power", *below)
    return header._replace(channel=said.channel or header.channel, frequency=said.frequency)


def is_only_label(layer: str) -> bool:
    """A band, a channel or a way of transmitting, with no word for a quantity."""
    if is_figure(layer) or _CHANNEL.fullmatch(plain(layer)):
        return True
    own = _quantity(layer)
    is_band = own.key in (None, "band", "frequency") and labels.names_band(layer)
    is_mode = own.key in (None, "name") and not (own.unit or own.question or own.chain)
    return (is_band and not is_power_unit(own.unit)) or (
        is_mode and labels.is_label(layer) and not is_qualifier(layer)
    )


def _labelled(header: Header, layers: Sequence[str]) -> Header:
    band = frequency = channel = ""
    for layer in map(in_english, layers):
        number = _CHANNEL.search(layer)
        rest = _PER.sub("", _CHANNEL.sub("", layer))
        bare = re.fullmatch(r"\W*(?:(\d{1,3})\W+)?(\d+(?:\.\d+)?)\W*", rest)
        says = " ".join(layers).lower()
        is_channels = "chan" in says and "freq" not in says and not (number or channel)
        if bare and _BARE_MHZ[0] <= float(bare[2]) <= _BARE_MHZ[1] and not is_channels:
            frequency, channel = f"{bare[2]} MHz", f"CH{bare[1]}" if bare[1] else channel
        elif bare:
            channel = f"CH{bare[2]}"
        elif labels.names_band(rest):
            bands = labels.bands_in(rest)
            if bands and re.fullmatch(r"(?i)[\d.]+ ?mhz", bands[0]):
                frequency = bands[0]
            else:
                band = rest
        level = words("{level}(?: (?:channel|ch\\.?))?|[lmh]ch|[lmh]").fullmatch(layer.lower())
        if number or (level and header.key != "frequency"):
            channel = number[0] if number else layer
    return header._replace(
        antennas=labels.antennas_in(header.text),
        band=band,
        variant=labels.variant_in(_PER.sub("", header.text)),
        frequency=frequency,
        channel=channel or header.channel,
    )


def _quantity(text: str) -> Header:
    spelt = labels.without_members(in_english(text[:200]))
    spelt = _UNIT_PER_CHAIN.sub(r"\1) per chain", spelt)
    if per := _PER.search(spelt):
        total = _quantity(_DENSITY.sub("power", _PER.sub("", spelt)))
        if is_power_unit(total.unit):
            return total._replace(per=f"/{per[1].strip()}")
    rest = _FREQUENCY.sub(" ", spelt)
    if _split(rest)[1] or has(rest.lower(), "{power}|gain"):  # then its `MHz` is not the unit
        spelt = rest
    spread = re.search(rf"(?i){_PLUS_MINUS} ?{NUMBER}( ?(dB\b|%))?", spelt)
    spelt = spelt.replace(spread[0], " ") if spread else spelt
    said, unit = _split(spelt)
    if vocabulary.chinese_words(text):  # in two languages, it says everything twice
        said = " ".join(dict.fromkeys(said.split()))
    if spread:  # `with tolerance ±2 dB` gives it, and does not say that it is included
        said = re.sub(r"\b(with )?(tolerance|tol)\b", "", said).strip()
    level = _LEVEL.search(said) if is_power_unit(unit) else None
    said = " ".join(_LEVEL.sub("power", said).split()) if level else said
    if len(said) > 100:
        return Header(text, None)
    found = vocabulary.meaning(said, _unit_word(unit))
    if found.ask:
        return Header(text, None, unit, question=found.ask, answers=tuple(found.columns))
    key, role = found.key, found.role
    radiated = next((kind for kind in ("eirp", "erp") if has(said, kind)), "")
    if key in ("power", "eirp", "erp"):
        role = first_of(vocabulary.ROLES, said)
    elif key in ("measured", "tolerance"):
        role = radiated or "power" * (key == "measured")
    if key == "gain" and not unit and re.search(r"numeric|linear", said):
        unit = "numeric"
    chain = None if labels.count_listed(text) else words("{chain}").search(said)
    return Header(
        text,
        key,
        unit,
        role,
        (chain[1] or chain[2]) if chain else "",
        first_of(vocabulary.GAIN_STATISTICS if key == "gain" else vocabulary.STATISTICS, said),
        spread[0] if spread and role != "maximum" else "",
        harmless=not is_power_unit(unit) and has(said, "{harmless}"),
        channel=level[0] if level else "",
    )


def _unit_word(unit: str) -> str:
    key = unit_key(unit.partition(" @ ")[0] if "v/m" in unit.lower() else unit)
    # In decibels it is a distant field strength, restated.
    if (magnetic := unit_key(unit.partition(" @ ")[0])) in units.H_FIELD.units:
        return "in_other" if magnetic.startswith("db") else "in_magnetic"
    kinds = (word for word, kind in _UNIT_WORDS.items() if key in kind.units)
    return next(kinds, "in_other") if key else "in_none"

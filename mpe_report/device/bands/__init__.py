"""Bands: a frequency, a range, a name, a name with its range, or several of these."""

import contextlib
import re
from collections.abc import Iterator

from mpe_report.device.bands import names, ranges, written
from mpe_report.device.bands.names import respelt_band
from mpe_report.device.bands.plan import Band
from mpe_report.device.bands.ranges import RANGE, is_range, parse_frequency
from mpe_report.device.bands.systems import Context
from mpe_report.device.bands.written import Written
from mpe_report.device.typed import Refusal, plain, quote

__all__ = [
    "Band",
    "Written",
    "is_range",
    "named_band",
    "parse_bands",
    "parse_frequency",
    "respelt_band",
]

_MAY_HIDE_A_BAND = re.compile(r"(?i)hz|\d ?g\b|\d{3}(?!\.11)|(band|(?<![a-z])[bn]|teb) ?[\div]")
_UNIT = re.compile(r"(?i)(?<=[\d ])[kmg]?hz\b")
# Outside brackets. Beside a unit, a comma between digits is a decimal or thousands mark.
_SEPARATOR = r"(?i) ?(?:[/;&、]|,? and |{comma}) ?(?![^(]*\))"
_LAST_WORD = re.compile(r"(?i)(?:\d[\d.]*(?: ?- ?\d+)?(?: ?g(?:hz)?| ?mhz|[a-e])?|[a-z]+)$")


def parse_bands(text: str, context: Context = ()) -> tuple[Written, ...]:
    """`context` holds the names around it, which say whose `B5` or `channel 1` it is.

    >>> [one.band.label for one in parse_bands("B2/4", ["QPSK", "LTE"])]
    ['LTE B2', 'LTE B4']
    """
    spelt = plain(re.sub(r"(?i)(?:(?<=\d)|(?<=hz)) *\r?\n *(?=\d)", "/", text)).replace("...", "~")
    spelt = re.sub(r"(?i)\[(\d[^\[\]]*hz)\]$", r"(\1)", spelt)
    if found := _one(spelt, text, context) or _several(spelt, text, context):
        return tuple(dict.fromkeys(found))
    for frequencies in (spelt, *(pair[1] for pair in _names_and_frequencies(spelt))):
        if (match := RANGE.fullmatch(frequencies)) and not _is_name(spelt):
            ranges.span_of(match, text)  # which says what its unit lacks
    raise Refusal(f"{quote(text)} is not a band that we know: {names.advice(text)}")


def _is_name(spelt: str) -> bool:
    """Though it looks like a number with its unit."""
    return bool(written.wifi_nickname(spelt) or spelt.startswith("802.11"))


def named_band(text: str, context: Context = ()) -> Band | None:
    """The first band of a text that is only a name."""
    with contextlib.suppress(Refusal):
        return next(iter(names.read(text, context)), None)
    return None


def _one(spelt: str, text: str, context: Context) -> tuple[Written, ...]:
    if match := ranges.with_unit(spelt):
        return (written.alone(ranges.span_of(match, text), spelt, context),)
    for name, frequencies in _names_and_frequencies(spelt):
        if match := ranges.with_unit(frequencies):
            return written.beside(name, ranges.span_of(match, text), frequencies, context)
    if bands := names.read(spelt, context):
        return tuple(written.named(band, spelt, context) for band in bands)
    # Without brackets, a name must not hide a band: `863-870 MHz 902-928 MHz`.
    both = re.fullmatch(
        r"(?i)(.*[^\s-]) (\d[\d.]* ?(?:[kmg]hz)? ?(?:-|~|to) ?\d[\d.]* ?\w+)", spelt
    )
    match = both and ranges.with_unit(both[2])
    if both and match and (re.fullmatch(r"[A-Za-z -]+", both[1]) or named_band(both[1])):
        return written.beside(both[1], ranges.span_of(match, text), both[2], context)
    return ()


def _names_and_frequencies(spelt: str) -> Iterator[tuple[str, str]]:
    if both := re.fullmatch(r"(.+?) ?(?:\((.+)\)|: (.+))", spelt):
        name, frequencies = both[1], both[2] or both[3]
        if is_range(name) and not is_range(frequencies):
            name, frequencies = frequencies, name
        yield name, re.sub(r"(?i)^(?:ul|uplink|tx):? ?", "", frequencies)
        if not _UNIT.search(frequencies):  # `2437 MHz (CH6)`
            yield frequencies, name
    # `LTE B41 (HPUE) (2496-2690 MHz)`, as a table's two columns give.
    last = re.fullmatch(r"(.+\)) ?\(([^()]+)\)", spelt)
    if last and (named_band(last[1]) or not _MAY_HIDE_A_BAND.search(last[1])):
        yield last[1], last[2]


def _split(spelt: str) -> list[str]:
    comma = r"(?<!\d),|,(?!\d)" if _UNIT.search(spelt) else ","
    return re.split(_SEPARATOR.format(comma=comma), spelt)


def _several(spelt: str, text: str, context: Context) -> tuple[Written, ...]:
    """Each part borrows what it lacks: its prefix from the one before, its unit from the last."""
    parts = _split(spelt)
    if len(parts) == 1 and (both := re.fullmatch(r"(.+?) ?\((.+)\)", spelt)):
        parts, shape = _split(both[2]), f"{both[1]} ({{}})"
    else:
        shape = "{}"
    if len(parts) == 1 or names.AGGREGATED.search(spelt):
        return ()
    unit = " ".join(_UNIT.findall(parts[-1])[-1:])
    found: list[Written] = []
    prefix = ""
    for part in parts:
        is_name = part[:1].isalpha()
        spellings = [part, prefix + part] if is_name else [prefix + part, part]
        around = (prefix, *context) if is_name and prefix else context
        if unit and not _UNIT.search(part):
            spellings += [f"{spelling} {unit}" for spelling in spellings]
        read = ((s, _one(shape.replace("{}", s), text, around)) for s in spellings)
        spelling, bands = next((pair for pair in read if pair[1]), ("", ()))
        if not bands:
            return ()
        found += bands
        prefix = "" if RANGE.fullmatch(spelling) else _LAST_WORD.sub("", spelling)
    return tuple(found)

"""What a label says of the figures that it stands over or beside."""

import contextlib
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from mpe_report.device.bands import named_band, parse_bands
from mpe_report.device.typed import Refusal
from mpe_report.reading.tables.vocabulary import FAMILIES, has, in_english, lowered, words
from mpe_report.rules.spectrum import Span

_COUNTS = {"two": 2, "three": 3, "four": 4, "eight": 8}
_MEMBER = r"(?:(?:{port})[ .#_-]*)?(?:\d|[a-d]|main|aux)"
_SEVERAL = rf"(?=(?:{{port}}|main)){_MEMBER}(?: ?(?:[+&]|and) ?{_MEMBER})+"
_RANGE = re.compile(r"(?i)(?<![\d.])\d[\d.]* ?(?:[MG]Hz)? ?(?:-|~|to) ?\d[\d.]* ?[MG]Hz")
_NICKNAME = re.compile(r"(?i)(?<![\d.])(2\.4|5(?:\.[23568])?|6) ?G(?:Hz)?(?![a-z])")
_SPOT = re.compile(r"(?i)(?<![\d.])(?:[3-9]\d\d|\d{4,5})(?:\.\d+)? ?MHz")
_BAND_NUMBER = re.compile(r"(?i)(band|(?<![a-z])[bn]|teb) ?\d|\d{3}|\b[iv]+\b")
_LONGEST_NAME_WORDS, _LEAST_BAND_MHZ = 4, 25
_VARIANT = "{standard}|{rate}|{modulation}|{condition}|{slots}|{mimo}|{chain_count}"


class Antennas(NamedTuple):
    """How many antennas a figure is for, and how they are driven."""

    arrangement: str = ""  # siso or mimo
    chains: int = 0
    members: tuple[str, ...] = ()  # the chains of `Ant 1+2`
    beamforms: bool = False
    has_no_array_gain: bool = False
    per_chain: bool = False
    is_total: bool = False


@lru_cache(maxsize=4096)
def _antennas(text: str) -> Antennas:
    several = words(_SEVERAL).search(text)
    members = (
        tuple(filter(None, map(chain_named, re.split(r"[+&]|\band\b", several[0]))))
        if several
        else ()
    )
    counts = [_count(match) for match in words("{chain_count}").finditer(text)]
    # In GSM, `2Tx` counts slots.
    counts = [] if has(text, "e?gprs|edge|gsm") else counts
    count = max([*counts, len(members)])
    is_mimo, is_siso = count > 1 or has(text, "{mimo}"), has(text, "{siso}")
    per_chain = has(text, "{per_chain}")
    return Antennas(
        "" if is_mimo == is_siso else "mimo" if is_mimo else "siso",
        count,
        members,
        has(text, "{beamforming}"),
        has(text, "{no_array_gain}"),
        per_chain,
        not per_chain and has(text, "{total}"),
    )


def _count(match: re.Match[str]) -> int:
    number = next(filter(None, match.groups()))
    return _COUNTS.get(number) or int(number)


def antennas_in(text: str) -> Antennas:
    """
    >>> [antennas_in(text)[:2] for text in ("11n 2x2", "Ant 0+1+2", "11a (1TX)", "GPRS 4Tx")]
    [('mimo', 2), ('mimo', 3), ('siso', 1), ('', 0)]
    """
    return _antennas(lowered(text))


def count_listed(text: str) -> int:
    """The antennas that a text lists, without saying that they add.

    >>> [count_listed(t) for t in ("ANT1/ANT2", "Chain 0-3", "Ant 1+2", "Ant 1 - 5 GHz")]
    [2, 4, 0, 0]
    """
    match = words("{listed_chains}").search(lowered(text))
    if not match:
        return 0
    if ends := re.search(r"(\d) ?(?:[~-]|to)\D*(\d)$", match[0]):
        return max(int(ends[2]) - int(ends[1]) + 1, 2)
    return max(len(re.split(r"[/,]|\bor\b", match[0])), 2)


def without_members(text: str) -> str:
    """`Ant 1+2` is a total, and `Ant 1+2(1)` is one of its chains."""
    several = words(_SEVERAL).search(text.lower())
    if not several:
        return text
    one = re.match(r" ?\((\d|[a-dA-D])\)", rest := text[several.end() :])
    return text[: several.start()] + (
        f" ant {one[1]} {rest[one.end() :]}" if one else f" total {rest}"
    )


def chain_named(text: str) -> str:
    """The chain that a text names, and nothing else.

    >>> [chain_named(text) for text in ("Ant. 1", "chain B", "02", "Main", "wifi0", "Dipole")]
    ['1', 'b', '2', 'main', '0', '']
    """
    pattern = r"(?:[a-z]{1,8}[ .#_-]*){0,2}?0?(\d)|(?:(?:{port})[ .#_-]*)*([a-d]|i+|iv)"
    pattern += r"|(?:(?:{port}) ?)?(main|aux|primary|secondary)(?: (?:{port}))?"
    match = words(pattern).fullmatch(
        re.sub(r" ?\(.*", "", without_members(lowered(text[:30]))).strip()
    )
    return next(filter(None, match.groups())) if match else ""


def slots_in(texts: Iterable[str]) -> int:
    match = next(filter(None, (words("{slots}").search(lowered(text)) for text in texts)), None)
    return _count(match) if match else 0


def variant_in(text: str) -> str:
    """The words that tell one way of transmitting from another, as they were typed.

    >>> variant_in("Max. power 802.11n HT20 (dBm)")
    '802.11n HT20'
    """
    spelt = in_english(text)
    found = (spelt[m.start() : m.end()] for m in words(_VARIANT).finditer(spelt.lower()))
    return " ".join(dict.fromkeys(word for word in found if word.lower() != "mimo"))


@lru_cache(maxsize=4096)
def _families(text: str) -> tuple[str, ...]:
    return tuple(
        name for name, pattern in FAMILIES.items() if has(re.sub(r"\d\.\dg", "", text), pattern)
    )


def families_in(text: str) -> tuple[str, ...]:
    return _families(lowered(text))


@lru_cache(maxsize=4096)
def _spans(text: str, context: tuple[str, ...]) -> tuple[Span, ...]:
    with contextlib.suppress(Refusal):  # reported when the key is read
        return tuple(one.meant(not one.is_foreign).span for one in parse_bands(text, context))
    return ()


def spans_of(text: str, context: Iterable[str] = ()) -> tuple[Span, ...]:
    """Of a text that is a band, or several."""
    return _spans(str(text), tuple(map(str, context)))


@lru_cache(maxsize=4096)
def _bands(text: str, system: str) -> tuple[str, ...]:
    ranges = [
        r for r in _RANGE.findall(text) if any(s.low_mhz > _LEAST_BAND_MHZ for s in spans_of(r))
    ]
    if ranges:
        return tuple(ranges)
    names = list(_names(re.findall(r"[\w.+/-]+", text.replace("_", " "))[:40], system))
    if not any("Cellular" in families_in(label) for label in (text, system)):
        nicknames = [f"Wi-Fi {ghz} GHz" for ghz in _NICKNAME.findall(text)]
        # `5 GHz U-NII-1` is one band, and `WLAN 2.4/5 GHz` is two.
        nicknames += ["Wi-Fi 2.4 GHz"] * bool(nicknames and re.search(r"2\.4 ?[/&+,]", text))
        named = [span for name in names for span in spans_of(name)]
        names += [n for n in nicknames if not any(spans_of(n)[0].overlaps(s) for s in named)]
    return tuple(dict.fromkeys(names or _SPOT.findall(text)))


def _names(tokens: list[str], system: str) -> Iterable[str]:
    while tokens:
        for count in range(min(len(tokens), _LONGEST_NAME_WORDS), 0, -1):
            name = " ".join(tokens[:count]).strip("./-")
            is_other = has(name.lower(), r"ch(an|annel)? ?\d*|{rate}|{modulation}|\d ?tx")
            is_other = is_other or bool(_NICKNAME.fullmatch(name))
            # The 2 of `GPRS 2 Tx slots` is no band.
            is_other = is_other or (
                families_in(name) == ("Cellular",) and not _BAND_NUMBER.search(name)
            )
            first = re.split("/", name)[0]
            if (
                not (is_other or tokens[0].strip(".").isdigit())
                and named_band(first, (system,))
                and spans_of(name, (system,))
            ):
                yield name
                break
        tokens = tokens[count:]


def bands_in(text: str, system: str = "") -> tuple[str, ...]:
    """The bands that a heading speaks of. `system` is a name like `LTE` that stands near it.

    >>> bands_in("Table 2: LTE Band 12 (QPSK)"), bands_in("5.8G, U-NII-3 and 2.4G")
    (('LTE Band 12',), ('U-NII-3', 'Wi-Fi 2.4 GHz'))
    """
    return _bands(in_english(text[:300]), str(system))


def names_band(text: str) -> bool:
    """Even one like `Band 2`, which needs another label to say whose it is."""
    return has(lowered(text), r"(band ?|b)(\d\d?|[iv]+)") or bool(bands_in(text))


def is_label(text: str) -> bool:
    """Does it name a technology, a band, a way of transmitting or antennas?"""
    is_chain = has(lowered(text), "{chain}")
    return bool(
        families_in(text)
        or variant_in(text)
        or antennas_in(text).arrangement
        or is_chain
        or names_band(text)
    )

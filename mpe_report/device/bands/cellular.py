"""Cellular bands as tables write them: `LTE FDD B1/3/7`, `CA_7C`, `WCDMA II`, `GSM 850/1900`."""

import re
from dataclasses import dataclass, field

from mpe_report.device.bands import plan
from mpe_report.device.bands.plan import NICKNAMES, UPLINKS, Band
from mpe_report.device.bands.systems import ANY_CELLULAR, CELLULAR, system_of
from mpe_report.rules.spectrum import Span

# A nickname may follow the downlink: band 4 is "2100", and transmits up to 1755 MHz.
_NICKNAME_REACH = 0.25
# Wi-Fi reports call the U-NII bands "Band 1" to "Band 8", so one digit needs its system.
_PLAINLY_CELLULAR = 10
_ALONE = {"pcs": 1900.0, "dcs": 1800.0}
_PLAIN_WORDS = {"lte", "nr", "5g nr", "wcdma", "umts", "gsm", "fdd", "tdd", "5g"}
_BY_ROMAN = {roman.lower(): number for number, roman in plan.ROMAN.items()}
_TOKEN = re.compile(
    "|".join(
        [
            *(f"(?P<{system}>{plan.SYSTEMS[system]})" for system in sorted(CELLULAR)),
            f"(?P<remark>{plan.REMARKS})",
            r"(?P<nr_prefix>n(?= ?\d))",
            r"(?P<prefix>bands?|b)",
            r"(?P<ghz>\d\d?(?:\.\d+)?) ?ghz|(?P<g>\d\.\d)g",
            r"(?P<mhz>[4-9]\d\d|\d{4})(?!\d) ?(?:mhz|m\b)?",
            r"(?P<number>\d{1,3})(?:[a-e](?![a-z\d]))?(?![\d.])",
            r"(?P<roman>[ivx]+)(?![a-z])",
            r"(?P<next>[/,;&、]|and)|(?P<open>[(\[])|(?P<close>[)\]])|(?P<dash>[-~])|[ _:]",
        ]
    )
)


@dataclass
class _Entry:
    """What stands between two separators."""

    system: str | None
    numbers: list[int] = field(default_factory=list)
    nicknames_mhz: list[float] = field(default_factory=list)
    word: str = ""

    @property
    def is_empty(self) -> bool:
        return not (self.numbers or self.nicknames_mhz)


def is_nickname(frequency_mhz: float, uplink: Span) -> bool:
    return frequency_mhz in NICKNAMES and uplink.widened(_NICKNAME_REACH).holds(frequency_mhz)


def read(spelt: str, system: str | None) -> tuple[Band, ...]:
    """Nothing unless every word is understood. `system` is the one that its neighbours name."""
    text = spelt.lower()
    tokens = list(_TOKEN.finditer(text))
    if sum(len(token[0]) for token in tokens) < len(text):
        return ()
    kinds = {token.lastgroup for token in tokens}
    aggregations = sum(token[0] == "ca" for token in tokens)
    if not kinds & {*CELLULAR, "nr_prefix"}:
        system = system or (ANY_CELLULAR if aggregations else None)
        if system not in CELLULAR and (system or "prefix" not in kinds):
            return ()
    elif system not in CELLULAR:  # as in `B2/B4 LTE`
        system = system_of([spelt]) or system
    entries = _entries(tokens, system)
    found = [_bands(entry) for entry in entries]
    bands = tuple(dict.fromkeys(band for own in found for band in own))
    # `CA 2/4` may be on at once, which the modes of one radio never are.
    if not all(found) or 0 < aggregations < len(bands):
        return ()
    words = {token[0] for token in tokens if token.lastgroup in (*CELLULAR, "remark")}
    is_plain = words <= _PLAIN_WORDS and entries and entries[0].system != ANY_CELLULAR
    if len(bands) == 1 and not is_plain:
        return (bands[0]._replace(name=spelt),)
    return bands


def _entries(tokens: list[re.Match[str]], system: str | None) -> list[_Entry]:
    entries, depth, after_dash = [_Entry(system)], 0, False
    for token in tokens:
        kind, entry = token.lastgroup or "", entries[-1]
        if kind in (*CELLULAR, "nr_prefix"):
            named = "NR" if kind == "nr_prefix" else kind
            is_remark = bool(entry.numbers) and token[0] in _ALONE
            if is_remark or (named == ANY_CELLULAR and entry.system in CELLULAR):
                continue
            if entry.word and named != entry.system and not entry.is_empty:
                entries.append(entry := _Entry(None, [0] if after_dash else []))
            entry.system, entry.word = named, token[0]
        elif kind in ("number", "roman"):
            number = int(token[kind]) if kind == "number" else _BY_ROMAN.get(token[0], 0)
            entry.numbers += _up_to(entry.numbers[-1], number) if after_dash else [number]
        elif kind in ("mhz", "ghz", "g"):
            entry.nicknames_mhz.append(round(float(token[kind]) * (1 if kind == "mhz" else 1000)))
        elif kind == "next" and not depth:
            entries.append(_Entry(entry.system))
        depth += (kind == "open") - (kind == "close")
        if kind not in ("", "prefix", "nr_prefix"):
            after_dash = kind == "dash" and bool(entry.numbers)
    following = _Entry(None)
    for entry in reversed(entries):
        if entry.word in _ALONE and entry.is_empty:
            entry.nicknames_mhz.append(_ALONE[entry.word])
        elif entry.word and entry.is_empty:  # the `GSM` of `GSM/EDGE 900`
            entry.numbers, entry.nicknames_mhz = following.numbers, following.nicknames_mhz
        following = entry
    return [entry for entry in entries if entry.word or not entry.is_empty]


def _up_to(first: int, last: int) -> list[int]:
    """`B1-5` is a run of bands. `B2-66` is a pair that is on at once, and gives no band."""
    return list(range(first + 1, last + 1)) if first < last < _PLAINLY_CELLULAR else [0]


def _bands(entry: _Entry) -> list[Band]:
    if not entry.numbers:
        bands = [_by_nickname(entry.system, mhz) for mhz in entry.nicknames_mhz]
        return list(filter(None, bands)) if all(bands) else []
    bands = [_by_number(entry, number) for number in entry.numbers]
    found = list(filter(None, bands))
    # Two frequencies inside a band are a range of it, and no nicknames.
    if any(sum(map(band.span.holds, entry.nicknames_mhz)) > 1 for band in found):
        return []
    reach = [band.span.widened(_NICKNAME_REACH) for band in found]
    fits = (mhz % 50 == 0 and any(s.holds(mhz) for s in reach) for mhz in entry.nicknames_mhz)
    return found if all(bands) and all(fits) else []


def _by_number(entry: _Entry, number: int) -> Band | None:
    system, uplink = entry.system, UPLINKS.get(number)
    if not uplink:
        return None
    if system is None and number >= _PLAINLY_CELLULAR:
        system = uplink.systems[0]
    elif system is None and any(number in NICKNAMES.get(mhz, ()) for mhz in entry.nicknames_mhz):
        system = ANY_CELLULAR
    is_used = system in (*uplink.systems, ANY_CELLULAR) or number in plan.RESPELT.get(
        system or "", ()
    )
    return plan.cellular_band(system, number) if system and is_used else None


def _by_nickname(system: str | None, frequency_mhz: float) -> Band | None:
    """`LTE 700` does not say which of its bands, so it stands for all of them."""
    bands = [
        plan.cellular_band(system, number)
        for number in NICKNAMES.get(frequency_mhz, ())
        if system and system in (*UPLINKS[number].systems, ANY_CELLULAR)
    ]
    if len(bands) > 1:
        return plan.joined(bands, f"{system} {frequency_mhz:g}")
    return bands[0] if bands else None

"""A power: with a tolerance, as a range, in two units, as a sum of chains or as a density."""

import re
from typing import NamedTuple

from mpe_report.device.numerals import NUMBER, SIGNED
from mpe_report.device.tolerance import WIDEST_TOLERANCE_DB, with_plus_minus, with_tolerance
from mpe_report.device.typed import Refusal, plain, quote
from mpe_report.device.units import AGREEMENT, BANDWIDTH, POWER, UNIT, unit_key
from mpe_report.rules.physics import decibels, linear

CAPITAL_M = re.compile(r"(?<![A-Za-z])M ?[Ww](?i:atts?)?")
# How far apart the powers of two chains may be, and how near for `3+3 dBm` to look like a pair.
_CHAINS_APART_DB, _TWINS_APART_DB = 3.0, 0.99
_PLUS = r"(?<=[\dA-Za-z%)])(?<![\d.][eE]) ?\+ ?(?=-?[\d.])"
_PER_BANDWIDTH = rf"(?i)(?<=[mWt])s? ?(?:/|per) ?\(?({NUMBER})? ?([kMG]?Hz)\)?"


class Power(NamedTuple):
    nominal_mw: float
    tolerance_db: float | None = None  # where the text carries one
    chains: tuple["Power", ...] = ()  # the figures of `20+20 dBm`, where they may be chains
    is_sum: bool = False  # of those chains; or else the second is usually a tolerance
    per_mhz: float | None = None  # the bandwidth that a density is given in
    capital_m: bool = False  # `MW`, which is milliwatts more often than not


def parse_power(text: str) -> Power:
    """A power, with any tolerance in dB. Of a tune-up range, the upper end counts.

    >>> parse_power("100 mW +1/-2 dB")[:2]
    (100.0, 1.0)
    """
    spelt = re.sub(r"^(?:≤|<=?) ?", "", with_plus_minus(text))
    twice = re.fullmatch(r"(.*[A-Za-z]) ?\((\d.*[A-Za-z]|[+-] ?[\d.,]+ ?(?i:dB[mW]))\)", spelt)
    if not twice:
        return _power(spelt, text)
    powers = {part: _power(part, text) for part in twice.groups()}
    lower, higher = sorted(twice.groups(), key=lambda part: maximum_mw(powers[part]))
    agree = maximum_mw(powers[higher]) <= maximum_mw(powers[lower]) * AGREEMENT
    if twice[2].startswith("+") and not agree:  # so it is a tolerance
        return _power(spelt, text)
    if powers[higher].per_mhz != powers[lower].per_mhz:
        raise Refusal(
            f"{quote(text)} gives both a spectral density and a total power: keep the total"
        )
    if not agree:
        how = f"keep the right one; the higher is {quote(higher)}"
        raise Refusal(f"the two powers in {quote(text)} do not agree: {how}")
    return powers[higher]._replace(capital_m=all(p.capital_m for p in powers.values()))


def _power(spelt: str, text: str) -> Power:
    radiated = r"(?i) ?\(?\be\.?(i\.?)?r\.?p\b\.?\)?"
    if kind := re.search(radiated, spelt):
        line = f"{'eirp' if kind[1] else 'erp'}: {re.sub(radiated, '', plain(text)).strip()}"
        raise Refusal(f"an EIRP or ERP has a key of its own: write {quote(line)}")
    widths = {BANDWIDTH.read(n or "1", unit, text) for n, unit in re.findall(_PER_BANDWIDTH, spelt)}
    if len(widths) > 1:
        POWER.refuse(text)
    spelt = re.sub(_PER_BANDWIDTH, "", spelt)
    capital_m = bool(CAPITAL_M.search(spelt))
    return _sum(spelt, text)._replace(per_mhz=min(widths, default=None), capital_m=capital_m)


def _sum(spelt: str, text: str) -> Power:
    """`20+20 dBm` is two chains, `20+1 dBm` has a tolerance, and `3+3 dBm` may be either."""
    chains = _chains(spelt, text)
    if not chains:
        return _single(spelt, text)
    levels_db = [decibels(chain.nominal_mw) for chain in chains]
    apart_db = max(levels_db) - min(levels_db)
    are_alike = apart_db <= _CHAINS_APART_DB + 1e-9
    try:
        power = _single(spelt, text)
    except Refusal:
        # Among three figures, a small last one may be a tolerance.
        if not are_alike and min(levels_db) <= WIDEST_TOLERANCE_DB:
            raise
        return total_of(chains)
    if (power.tolerance_db or 0) > WIDEST_TOLERANCE_DB:
        return total_of(chains) if are_alike else power._replace(chains=chains)
    # In dB a tolerance often is near a small power. In watts it seldom is half of it.
    looks_paired = apart_db <= _TWINS_APART_DB or (are_alike and "db" not in spelt.lower())
    return power._replace(chains=chains) if looks_paired else power


def _chains(spelt: str, text: str) -> tuple[Power, ...]:
    """The figures of a sum or a multiple. They share a unit and a tolerance that stands last."""
    if not re.search(r"[+xX×*]", spelt):
        return ()
    times = re.fullmatch(r"(\d\d?) ?[xX×*] ?(.+)|(.+?) ?[xX×*] ?(\d\d?)", spelt)
    terms = [times[2] or times[3]] * int(times[1] or times[4]) if times else re.split(_PLUS, spelt)
    if len(terms) > 2 and re.search(r"(?i)/|^[\d.,]+ ?(db|%)$", terms[-1]):
        terms[-2:] = [" +".join(terms[-2:])]
    units = [unit for unit in re.findall(r"[A-Za-z]+", spelt) if unit_key(unit) in POWER.units]
    if len(terms) < 2 or not units:
        return ()
    try:
        lent = (t if re.search(r"(?i)[a-df-z]", t) else f"{t} {units[-1]}" for t in terms)
        chains = [Power(*with_tolerance(POWER, term, text)) for term in lent]
    except Refusal:
        return ()
    last_db = chains[-1].tolerance_db
    return tuple(c._replace(tolerance_db=last_db) if c.tolerance_db is None else c for c in chains)


def total_of(chains: tuple[Power, ...]) -> Power:
    nominal_mw = sum(chain.nominal_mw for chain in chains)
    tolerance_db = decibels(sum(map(maximum_mw, chains)) / nominal_mw)
    has_tolerance = any(chain.tolerance_db is not None for chain in chains)
    return Power(nominal_mw, tolerance_db if has_tolerance else None, chains, is_sum=True)


def _single(spelt: str, text: str) -> Power:
    ends = re.fullmatch(rf"({SIGNED}) ?({UNIT})?? ?(?:~|-|to) ?({SIGNED}) ?({UNIT})?", spelt)
    if ends and (unit_key(ends[4]) in POWER.units if ends[4] else not ends[2]):
        low_mw = POWER.read(ends[1], ends[2] or ends[4] or "", text)
        high_mw = POWER.read(ends[3], ends[4], text)
        if high_mw < low_mw:
            how = "write the lower power first, or put `±` before a tolerance"
            raise Refusal(f"{quote(text)} goes from high to low: {how}")
        return Power(high_mw, 0.0)
    return Power(*with_tolerance(POWER, spelt, text))


def maximum_mw(power: Power, tolerance_db: float = 0.0) -> float:
    """The tune-up maximum; `tolerance_db` serves where the power has none of its own."""
    own_db = power.tolerance_db
    return power.nominal_mw * linear(tolerance_db if own_db is None else own_db)

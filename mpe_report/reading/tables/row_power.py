"""A row's power and gain, from columns that may repeat, split or derive them."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mpe_report.device.powers import maximum_mw
from mpe_report.device.tolerance import parse_tolerance
from mpe_report.device.typed import Refusal, Style, Typed, quote
from mpe_report.device.units import AGREEMENT, GAIN, POWER, Kind
from mpe_report.reading.tables.cells import (
    Cell,
    agrees,
    amount,
    disagreement,
    one_of,
    parsed,
    power_in,
)
from mpe_report.reading.tables.figures import Figures
from mpe_report.reading.tables.headers import Header
from mpe_report.reading.tables.peak_gains import gains_for
from mpe_report.reading.tables.row_tolerance import Tolerance
from mpe_report.reading.tables.vocabulary import has, lowered
from mpe_report.rules.physics import decibels, linear
from mpe_report.rules.rounding import within

Values = dict[str, Typed | list[Typed]]


def _by_chain(cells: Iterable[Cell], kind: Kind) -> dict[str, Cell]:
    """One cell for each chain, and under "" one for the whole."""
    chains: dict[str, list[Cell]] = {}
    for cell in cells:
        chains.setdefault(cell.header.chain, []).append(cell)
    return {chain: one_of(same, kind) for chain, same in chains.items()}


def _feeds(cells: Iterable[Cell]) -> dict[str, Cell]:
    """The chains' own powers where there are any, or else the total."""
    chains = _by_chain(cells, POWER)
    total = chains.pop("", None)
    if total and chains:
        summed_mw = sum(amount(cell, POWER) for cell in chains.values())
        if not agrees(total, summed_mw, POWER):
            raise disagreement(total, f"the sum of the chains, {decibels(summed_mw):.2f} dBm")
    return chains or ({"": total} if total else {})


def _has_own_tolerance(cells: Iterable[Cell]) -> bool:
    return any(power_in(cell).tolerance_db is not None for cell in cells)


class Declared(NamedTuple):
    powers: dict[str, Cell]  # by chain
    tolerance: Typed | None  # to add to them
    measured: Sequence[Cell] = ()


def declared(cells: Sequence[Cell], tolerance: Tolerance, mpr: Sequence[Cell]) -> Declared:
    """Beside a tune-up power that it does not fit, a plain `Power` is what was measured."""
    if tolerance.is_on_top:
        return Declared(_feeds(cells), tolerance.text)
    try:
        return _agreeing(cells, tolerance.text, mpr)
    except Refusal:
        plain = [cell for cell in cells if _may_be_measured(cell.header)]
        others = [cell for cell in cells if cell not in plain]
        is_maximum = all(
            cell.header.role == "maximum" and not cell.header.is_promoted for cell in others
        )
        looks_measured = all(re.search(r"[.,]\d[1-9]", cell.text) for cell in plain)
        if not (plain and others) or (is_maximum and tolerance.text and not looks_measured):
            raise
    if tolerance.text:
        others = [
            c._replace(header=c.header._replace(role="tune-up")) if c.header.is_promoted else c
            for c in others
        ]
    return _agreeing(others, tolerance.text, mpr)._replace(measured=plain)


def _may_be_measured(header: Header) -> bool:
    is_result = has(lowered(header.text), "results?|sample|actual|test")
    return (is_result or not header.role) and not header.is_given


def _agreeing(cells: Sequence[Cell], tolerance: Typed | None, mpr: Sequence[Cell]) -> Declared:
    maxima = _feeds(cell for cell in cells if cell.header.role == "maximum")
    targets = _feeds(cell for cell in cells if cell.header.role != "maximum")
    tolerance_db = parsed(parse_tolerance, tolerance) if tolerance else 0.0
    if not maxima:
        return Declared(targets, tolerance)
    first = next(iter(maxima.values()))
    nothing = None if _has_own_tolerance(maxima.values()) else first.text.respelt("0 dB")
    if not targets:
        return Declared(maxima, nothing)
    stated_mw = sum(amount(cell, POWER) for cell in maxima.values())
    derived_mw = sum(maximum_mw(power_in(c), tolerance_db) for c in targets.values())
    has_tolerance = bool(tolerance) or _has_own_tolerance(targets.values())
    share = amount(first, POWER) / stated_mw
    if not agrees(first, derived_mw * share, POWER) and (has_tolerance or stated_mw < derived_mw):
        reduced_mw = derived_mw / linear(_reduction_db(mpr))
        if agrees(first, reduced_mw * share, POWER) or (
            not has_tolerance and stated_mw > reduced_mw
        ):
            return Declared(maxima, nothing)
        what = "the target with its tolerance" if has_tolerance else "the target"
        raise disagreement(first, f"{what}, {decibels(derived_mw):.2f} dBm")
    # A maximum in mW is a rounding of the target's, but one in dBm that is higher counts.
    rounded = "db" not in first.text.lower()
    if has_tolerance and (rounded or within(stated_mw, derived_mw)):
        return Declared(targets, tolerance)
    return Declared(maxima, nothing)


def _reduction_db(mpr: Sequence[Cell]) -> float:
    """An MPR only explains a lower maximum; alone it earns no credit."""
    figures = (n for cell in mpr for n in re.findall(r"\d\d?(?:[.,]\d+)?", cell.text))
    return max((float(figure.replace(",", ".")) for figure in figures), default=0.0)


def for_each_chain(powers: dict[str, Cell], measured: Sequence[Cell]) -> dict[str, Cell]:
    """One tune-up power that each measured chain keeps to, and their sum does not, is each's."""
    chains = _by_chain((cell for cell in measured if cell.header.chain), POWER)
    if list(powers) != [""] or len(chains) < 2 or powers[""].header.antennas.is_total:
        return powers
    each_mw = [amount(cell, POWER) for cell in chains.values()]
    is_each = amount(powers[""], POWER) * AGREEMENT < sum(each_mw)
    return dict.fromkeys(chains, powers[""]) if is_each else powers


def power_and_gain(
    kind: str | None, powers: dict[str, Cell], gain_cells: Sequence[Cell], figures: Figures
) -> Values:
    values: Values = {}
    if kind and (kind == "power" or len(powers) == 1):
        values[kind] = _one_or_all([cell.text for cell in powers.values()])
    elif kind and powers:
        # Radiated powers take no list, so they stand as a sum.
        each = (f"{amount(cell, POWER):.12g} mW" for cell in powers.values())
        values[kind] = Typed(" + ".join(each), figures.at, Style())
    if kind != "power":  # beside an EIRP, a gain may read `Integral`
        gain_cells = [cell for cell in gain_cells if re.search(r"\d", cell.text)]
    gain_cells = gains_for(gain_cells, figures)
    if figures.is_single and any(cell.header.chain for cell in gain_cells):
        gain_cells = [cell for cell in gain_cells if cell.header.role != "directional"]
    directional = [cell for cell in gain_cells if cell.header.role == "directional"]
    gains = _by_chain((cell for cell in gain_cells if cell not in directional), GAIN)
    if directional:
        combined = one_of(directional, GAIN)
        least = min(gains.values(), key=lambda cell: amount(cell, GAIN), default=combined)
        if amount(combined, GAIN) * AGREEMENT < amount(least, GAIN):
            raise disagreement(combined, f"the antenna's own gain of {quote(least.text)}")
        if kind and (len(powers) > 1 or any(power_in(c).is_sum for c in powers.values())):
            # Beside a list of powers, one gain would be each chain's and be raised again.
            unit = "MW" if any(power_in(cell).capital_m for cell in powers.values()) else "mW"
            total = f"{sum(amount(cell, POWER) for cell in powers.values()):.12g} {unit}"
            total += " ± 0 dB" * _has_own_tolerance(powers.values())
            values[kind] = Typed(total, combined.text.at, Style())
        return values | {"gain": combined.text}
    whole = gains.pop("", None)
    if whole and gains:
        message = f"{quote(whole.header.text)} is given beside a gain for each chain"
        raise Refusal(f"{message}: it may be their `directional gain`", whole.text.at)
    if gains and powers and "" not in powers:
        for chain in powers.keys() - gains.keys():
            raise Refusal(f"chain {chain} has a power and no gain", powers[chain].text.at)
        gains = {chain: gains[chain] for chain in powers}
    elif figures.chains and gains.keys() >= set(figures.chains):
        gains = {chain: gains[chain] for chain in figures.chains}
    elif gains and figures.is_single:
        whole = max(gains.values(), key=lambda cell: amount(cell, GAIN))
    if whole or gains:
        values["gain"] = whole.text if whole else _one_or_all([c.text for c in gains.values()])
    return values


def measured(cells: Sequence[Cell]) -> Values:
    chains = _feeds(cells)
    return {"measured": _one_or_all([cell.text for cell in chains.values()])} if chains else {}


def _one_or_all(texts: list[Typed]) -> Typed | list[Typed]:
    return texts[0] if len(texts) == 1 else texts

"""A row's power and gain, from columns that may repeat, split or derive them."""

from collections.abc import Iterable, Sequence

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
from mpe_report.rules.physics import decibels
from mpe_report.rules.rounding import within

Values = dict[str, Typed | list[Typed]]


def by_chain(cells: Iterable[Cell], kind: Kind) -> dict[str, Cell]:
    """One cell for each chain, and under "" one for the whole."""
    chains: dict[str, list[Cell]] = {}
    for cell in cells:
        chains.setdefault(cell.header.chain, []).append(cell)
    return {chain: one_of(same, kind) for chain, same in chains.items()}


def _feeds(cells: Iterable[Cell]) -> dict[str, Cell]:
    """The chains' own powers where there are any, or else the total."""
    chains = by_chain(cells, POWER)
    total = chains.pop("", None)
    if total and chains:
        summed_mw = sum(amount(cell, POWER) for cell in chains.values())
        if not agrees(total, summed_mw, POWER):
            raise disagreement(total, f"the sum of the chains, {decibels(summed_mw):.2f} dBm")
    return chains or ({"": total} if total else {})


def has_own_tolerance(cells: Iterable[Cell]) -> bool:
    return any(power_in(cell).tolerance_db is not None for cell in cells)


def declared(
    cells: Sequence[Cell], tolerance: Typed | None
) -> tuple[dict[str, Cell], Typed | None]:
    """The powers to declare, by chain, and the tolerance to add to them."""
    for cell in cells:
        power_in(cell)
    maxima = _feeds(cell for cell in cells if cell.header.role == "maximum")
    targets = _feeds(cell for cell in cells if cell.header.role != "maximum")
    tolerance_db = parsed(parse_tolerance, tolerance) if tolerance else 0.0
    if not maxima:
        return targets, tolerance
    first = next(iter(maxima.values()))
    nothing = None if has_own_tolerance(maxima.values()) else first.text.respelt("0 dB")
    if not targets:
        return maxima, nothing
    stated_mw = sum(amount(cell, POWER) for cell in maxima.values())
    derived_mw = sum(maximum_mw(power_in(c), tolerance_db) for c in targets.values())
    has_tolerance = bool(tolerance) or has_own_tolerance(targets.values())
    same = agrees(first, derived_mw * amount(first, POWER) / stated_mw, POWER)
    if not same and (has_tolerance or stated_mw < derived_mw):
        what = "the target with its tolerance" if has_tolerance else "the target"
        raise disagreement(first, f"{what}, {decibels(derived_mw):.2f} dBm")
    # A maximum in mW is a rounding of the target's, but one in dBm that is higher counts.
    rounded = "db" not in first.text.lower()
    if has_tolerance and (rounded or within(stated_mw, derived_mw)):
        return targets, tolerance
    return maxima, nothing


def power_and_gain(kind: str | None, powers: dict[str, Cell], gain_cells: Sequence[Cell]) -> Values:
    values: Values = {}
    if kind and powers:
        values[kind] = _one_or_all([cell.text for cell in powers.values()])
    directional = [cell for cell in gain_cells if cell.header.role == "directional"]
    gains = by_chain((cell for cell in gain_cells if cell not in directional), GAIN)
    if directional:
        combined = one_of(directional, GAIN)
        least = min(gains.values(), key=lambda cell: amount(cell, GAIN), default=combined)
        if amount(combined, GAIN) * AGREEMENT < amount(least, GAIN):
            raise disagreement(combined, f"the antenna's own gain of {quote(least.text)}")
        if kind and (len(powers) > 1 or any(power_in(c).is_sum for c in powers.values())):
            # Beside a list of powers, one gain would be each chain's and be raised again.
            unit = "MW" if any(power_in(cell).capital_m for cell in powers.values()) else "mW"
            total = f"{sum(amount(cell, POWER) for cell in powers.values()):.12g} {unit}"
            total += " ± 0 dB" * has_own_tolerance(powers.values())
            values[kind] = Typed(total, combined.text.at, Style())
        return values | {"gain": combined.text}
    whole = gains.pop("", None)
    if whole and gains:
        message = f"{quote(whole.header.text)} stands beside a gain for each chain"
        raise Refusal(f"{message}: rename it `Directional gain`, or remove it", whole.text.at)
    if gains and powers and "" not in powers:
        for chain in powers.keys() - gains.keys():
            raise Refusal(f"chain {chain} has a power and no gain", powers[chain].text.at)
        gains = {chain: gains[chain] for chain in powers}
    if whole or gains:
        values["gain"] = whole.text if whole else _one_or_all([c.text for c in gains.values()])
    return values


def measured(cells: Sequence[Cell]) -> Values:
    chains = _feeds(cells)
    return {"measured": _one_or_all([cell.text for cell in chains.values()])} if chains else {}


def _one_or_all(texts: list[Typed]) -> Typed | list[Typed]:
    return texts[0] if len(texts) == 1 else texts

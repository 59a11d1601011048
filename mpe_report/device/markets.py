"""A device as one market sees it."""

from collections.abc import Collection, Sequence
from dataclasses import fields, replace
from functools import partial
from typing import Any

from mpe_report.device.doubts import Choice
from mpe_report.device.gains import SPOT_REACH
from mpe_report.device.groups import among
from mpe_report.device.market_names import parse_market
from mpe_report.device.mode_keys import AntennaKeys
from mpe_report.device.model import Device, Groups, Mode
from mpe_report.device.sections import ReportOptions
from mpe_report.device.typed import Refusal, listed
from mpe_report.errors import InputError, Location, Notice
from mpe_report.rules import MARKETS, RULES, foreign_keys
from mpe_report.rules.markets import Market


def modes_and_groups(
    modes: Sequence[Mode], declared: Groups, market: Market
) -> tuple[tuple[Mode, ...], Groups]:
    own = tuple(mode.in_market(market) for mode in modes if mode.is_in(market))
    return own, among(declared, own)


def absent_radios(device: Device, market: Market) -> tuple[str, ...]:
    """Those that have no mode there."""
    present = {mode.declared_radio for mode in device.modes if mode.is_in(market)}
    return tuple(radio for radio in device.declared_radios if radio not in present)


def without_unused_distance(device: Device) -> Device:
    """A study of dishes alone has none."""
    rules = (RULES[name] for name in device.evaluation.rules)
    if not all(rule.is_for_dishes for rule in rules) or not all(m.dish for m in device.modes):
        return device
    evaluation = _without(device.evaluation, ["distance_cm"])
    return replace(device, evaluation=evaluation, has_distance=False)


def evaluated_market(device: Device, name: str) -> Market:
    at, asked = Location(str(device.files[0]) if device.files else ""), device.evaluation.filed_in
    try:
        market = MARKETS[parse_market(name)]
    except Refusal as refusal:
        raise InputError([at.problem(str(refusal))], device.files) from None
    if market not in asked:
        how = f"add it to `evaluation`, or choose {listed(own.key for own in asked)}"
        message = f"this device is not evaluated for {market.place}: {how}"
        raise InputError([at.problem(message)], device.files)
    return market


def for_market(device: Device, market: Market) -> Device:
    """With nothing that only other markets need, so that a change to theirs leaves it alone."""
    device = device.as_read or device
    foreign, evaluation = foreign_keys(market), device.evaluation
    modes = tuple(_mode(mode, market, foreign) for mode in device.modes if mode.is_in(market))
    groups = among(device.declared_groups, modes)
    rules = tuple(name for name in evaluation.rules if RULES[name].filed_in is market)
    modules = (_without(module, foreign) for module in device.identity.contains)
    users: dict[str | None, list[Mode]] = {}
    for mode in modes:
        for antenna in {chain.antenna for chain in mode.every_chain}:
            users.setdefault(antenna, []).append(mode)
    exhibit = replace(
        device,
        market=market,
        identity=replace(
            _without(device.identity, foreign),
            contains=tuple(own for own in modules if own.name or own.fcc_id or own.ic_id),
        ),
        report=_report(_without(device.report, foreign), rules, modes),
        evaluation=replace(
            _without(evaluation, foreign),
            rules=rules,
            markets=(market.key,) if evaluation.markets else (),
        ),
        antennas={n: _antenna(n, a, users[n]) for n, a in device.antennas.items() if n in users},
        modes=modes,
        groups=groups,
        groups_assumed=device.groups_assumed and bool(groups),
        notices=_notices(device, market),
    )
    return without_unused_distance(exhibit)


def _without(keys: Any, names: Collection[str]) -> Any:
    return replace(keys, **{f.name: f.default for f in fields(keys) if f.name in names})


def _mode(mode: Mode, market: Market, foreign: Collection[str]) -> Mode:
    return replace(
        mode.in_market(market),
        markets=(),
        wider=None,
        exemption_route=None if "exemption_route" in foreign else mode.exemption_route,
        has_own_cap=mode.has_own_cap and "power_cap" not in foreign,
        reread=partial(_reread, mode, market) if mode.reread else None,
    )


def _reread(mode: Mode, market: Market, choice: Choice) -> Mode:
    assert mode.reread
    return _mode(mode.reread(choice), market, foreign_keys(market))


def _report(report: ReportOptions, rules: Sequence[str], modes: Sequence[Mode]) -> ReportOptions:
    wanted = report.max_gain_table
    if not isinstance(wanted, bool):
        wanted = tuple(name for name in wanted if any(m.declared_radio == name for m in modes))
    has_limit = any(RULES[name].is_limit and not RULES[name].is_for_dishes for name in rules)
    return replace(report, max_gain_table=(has_limit and wanted) or False)


def _antenna(name: str, antenna: AntennaKeys, modes: Sequence[Mode]) -> AntennaKeys:
    """Without its gains in bands that the market does not use."""
    spans = {mode.band.span for mode in modes}
    gains = tuple(
        gain
        for gain in antenna.gain
        if not (span := gain.stands_for or gain.span)
        or any(own.widened(SPOT_REACH * gain.is_spot).overlaps(span) for own in spans)
    )
    chains = (chain for mode in modes for chain in mode.every_chain)
    used = {dbi for c in chains if c.antenna == name for dbi in (c.gain_dbi, c.lowest_gain_dbi)}
    return replace(antenna, gain=gains) if used <= {g.gain_dbi for g in gains} else antenna


def _notices(device: Device, market: Market) -> tuple[Notice, ...]:
    """A table's warning stands at its first row and may hold for any, so it stays."""
    places: dict[bool, set[object]] = {True: set(), False: set()}
    for mode in device.modes:
        places[mode.is_in(market)].update([mode.at, *mode.places.values()])
    foreign = places[False] - places[True]
    return tuple(n for n in device.notices if not n.at or n.at.cell or n.at not in foreign)

"""Mistakes that filings are known to make, each as the calculation that it leads to."""

import copy
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from mpe_report.device.bands.plan import NAMED, UPLINKS, WIFI
from mpe_report.review.audit.case import Case
from mpe_report.rules import RULES
from mpe_report.rules.aperture import CM_PER_M
from mpe_report.rules.base import Tier
from mpe_report.rules.physics import DIPOLE_GAIN_DBI, decibels, erp_mw, linear
from mpe_report.rules.power_density import PowerDensityRule
from mpe_report.rules.spectrum import Span

TENFOLD = "a factor of ten"
TOLERANCE_LEFT_OUT = "tune-up tolerance left out"
DUTY_LEFT_OUT = "duty cycle left out"
LOSS_LEFT_OUT = "cable loss left out"
REFLECTION_LEFT_OUT = "reflection factor left out"
NUMERIC_GAIN = "gain in dBi used as the numeric gain"
HALVED_GAIN = "gain in dBi divided by 20, not by 10"


class Slip(NamedTuple):
    """Of those with one `name`, the one that comes nearest is given, with its `detail`."""

    name: str
    case: Case
    detail: str = ""
    is_shown: bool = False  # by a figure that the row prints


def slips(case: Case, other_mhz: Iterable[float] = ()) -> Iterator[Slip]:
    """`other_mhz`: the frequencies of the report's other rows."""
    case = replace(case, twin=None)
    yield from _of_powers(case)
    yield from _of_gains(case)
    if distance_cm := case.source.distance_cm:
        for factor in (distance_cm, distance_cm / CM_PER_M):
            yield Slip("distance not squared", replace(case, last_factor=factor))
    free_space = case.conditions._replace(reflection=1)
    yield Slip(REFLECTION_LEFT_OUT, replace(case, conditions=free_space))
    yield from _of_limits(case)
    for frequency_mhz in _other_channels(case.source.span, other_mhz):
        detail = f" ({frequency_mhz:g} MHz)"
        yield Slip("another channel's frequency", case.at_mhz(frequency_mhz), detail)
    for factor in (10, 0.1):
        yield Slip(TENFOLD, case.scaled(factor, factor))
        yield Slip(TENFOLD, replace(case, last_factor=factor))


def _of_powers(case: Case) -> Iterator[Slip]:
    for name, sign in (("ERP taken as EIRP", -1), ("EIRP taken as ERP", 1)):
        yield Slip(name, case.scaled(linear(sign * DIPOLE_GAIN_DBI)))
        yield Slip(name, replace(case, last_factor=linear(sign * DIPOLE_GAIN_DBI)))
    without_tolerance = linear(-case.tolerance_db)
    yield Slip(TOLERANCE_LEFT_OUT, case.scaled(without_tolerance, without_tolerance))
    always_on = replace(case.scaled(1 / case.duty_cycle, 1 / case.duty_cycle), duty_cycle=1)
    yield Slip(DUTY_LEFT_OUT, always_on)


def _of_gains(case: Case) -> Iterator[Slip]:
    gain_dbi, eirp_mw = case.gain_dbi, case.source.eirp_mw
    if gain_dbi is not None and case.is_conducted:
        yield Slip("antenna gain left out", case.scaled(linear(-gain_dbi)))
        yield Slip(HALVED_GAIN, with_gain(case, gain_dbi / 2))
        yield Slip(LOSS_LEFT_OUT, case.scaled(linear(case.cable_loss_db)))
        if gain_dbi > 0:
            yield Slip(NUMERIC_GAIN, with_gain(case, decibels(gain_dbi)))
    elif gain_dbi is not None:
        yield Slip("antenna gain added to a radiated power", case.scaled(linear(gain_dbi)))
    for name, power_mw in (("ERP", erp_mw(eirp_mw)), ("EIRP", eirp_mw)) if eirp_mw else ():
        name = f"radiated power ({name}) used in place of the conducted power"
        yield Slip(name, case.with_source(power_mw=power_mw))


def with_gain(case: Case, gain_dbi: float) -> Case:
    scaled = case.scaled(linear(gain_dbi - (case.gain_dbi or 0)))
    return replace(scaled, gain_dbi=gain_dbi, directional_gain_dbi=None)


def _of_limits(case: Case) -> Iterator[Slip]:
    rule, tier = case.rule, case.conditions.tier
    for other in (own for own in (rule.tiers if rule else ()) if own != tier):
        conditions = case.conditions._replace(tier=other)
        yield Slip(
            f"the limit of the wrong exposure category ({other})",
            replace(case, conditions=conditions),
        )
    if not isinstance(rule, PowerDensityRule):
        on_limb = case.conditions._replace(extremity=True)
        yield Slip("the threshold for a limb", replace(case, conditions=on_limb))
        return
    # Several countries have the same limits, and the first stands for them.
    known = {_limits_of(rule, tier)}
    for foreign in (own for own in RULES.values() if isinstance(own, PowerDensityRule)):
        if _limits_of(foreign, tier) not in known:
            known.add(_limits_of(foreign, tier))
            yield Slip(f"the wrong country's limit ({foreign.market})", replace(case, rule=foreign))
    table = rule.tables[tier]
    own = [n for n, level in enumerate(table) if level.span.overlaps(case.source.span)]
    for level in (table[n] for n in range(len(table)) if n not in own and {n - 1, n + 1} & {*own}):
        stretched = copy.copy(rule)
        whole = Span(table[0].span.low_mhz, table[-1].span.high_mhz)
        stretched.tables = {tier: (level._replace(span=whole),)}
        yield Slip(f"the limit of another range ({level.span})", replace(case, rule=stretched))


def _limits_of(rule: PowerDensityRule, tier: Tier) -> tuple[str, ...]:
    return rule.unit, *(level.density.text for level in rule.tables[tier])


def _other_channels(span: Span, other_mhz: Iterable[float]) -> list[float]:
    """Those that reports work with: each band's lowest, middle and highest."""
    named = [own.band.span for own in NAMED.values()] + [own.span for own in UPLINKS.values()]
    bands = [band for band in (span, *named) if band.covers(span)]
    channels = [mhz for own in WIFI for mhz in own.channels_mhz.values()]
    is_wifi = span.low_mhz in channels
    if is_wifi:
        bands = [own.band.span for own in WIFI if own.band.span.covers(span)]
    usual = [mhz for band in bands for mhz in (*band, sum(band) / 2)]
    found = dict.fromkeys([*other_mhz, *usual])
    return [mhz for mhz in found if Span(mhz, mhz) != span]

"""The slips that only a whole exhibit shows: a figure taken from the wrong column or row."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from mpe_report.device.duty import GSM_SLOTS
from mpe_report.reading.exhibits.model import Printed, Table
from mpe_report.review.audit.case import Case
from mpe_report.review.audit.slips import Slip, slips, with_gain
from mpe_report.review.audit.working import shown
from mpe_report.review.exhibit.bands import span_of
from mpe_report.review.exhibit.figures import dbi_of, eirp_mw_of, from_printed, mw_of
from mpe_report.review.exhibit.inputs import Inputs
from mpe_report.rules.base import MOBILE_DISTANCE_CM
from mpe_report.rules.physics import decibels

_MOST_OTHERS = 8  # among more, one would fit by chance


class Neighbours(NamedTuple):
    """The inputs of a table's rows, and the distances of the text."""

    powers_mw: Sequence[float]
    gains_dbi: Sequence[float]
    frequencies_mhz: Sequence[float]
    distances_cm: Sequence[float]


def neighbours_in(table: Table, distances_cm: Sequence[float]) -> Neighbours:
    powers = (own for line in table.lines for own in line.of("power")[-1:] if own.figure.unit)
    gains = (own for line in table.lines for own in line.of("gain") if own.figure.unit == "dBi")
    spans = (span_of(own) for line in table.lines for own in line.of("frequency"))
    found = (
        map(mw_of, powers),
        (dbi for dbi in map(dbi_of, gains) if dbi is not None),
        (span.low_mhz for span in spans if span),
        (*distances_cm, MOBILE_DISTANCE_CM),
    )
    values = (list(dict.fromkeys(own)) for own in found)
    return Neighbours(*(own if len(own) <= _MOST_OTHERS else [] for own in values))


def row_slips(
    case: Case, inputs: Inputs, wrong: Sequence[Printed], others: Neighbours
) -> Iterator[Slip]:
    """`wrong` holds the steps on the way that the row has wrong."""
    case = replace(case, twin=None)
    source = case.source
    peak_mw = ((source.power_mw if case.is_conducted else source.eirp_mw) or 1) / case.duty_cycle

    def at_mw(power_mw: float) -> Case:
        return case.scaled(power_mw / peak_mw, power_mw / peak_mw)

    for printed in wrong:
        name = from_printed(printed)
        if printed.quantity == "gain" and (gain_dbi := dbi_of(printed)) is not None:
            yield Slip(name, with_gain(case, gain_dbi), is_shown=True)
        elif printed.quantity == "power":
            yield Slip(name, at_mw(mw_of(printed)), is_shown=True)
        elif printed.quantity in ("eirp", "erp"):
            share = eirp_mw_of(printed) / (source.eirp_mw or 1)
            for duty_cycle in {1, case.duty_cycle}:
                yield Slip(name, case.scaled(share * duty_cycle), is_shown=True)
    own_levels = inputs.powers["power" if case.is_conducted else "eirp"].lower
    for level in own_levels:
        yield Slip(level.slip, at_mw(level.mw), is_shown=True)
    yield from slips(case, others.frequencies_mhz)
    if peak_mw > 1:
        yield Slip("power in dBm used as mW", at_mw(decibels(peak_mw)))
    for gain_dbi in others.gains_dbi if case.is_conducted else ():
        yield Slip("another row's gain", with_gain(case, gain_dbi), f" ({shown(gain_dbi, 'dBi')})")
    own_mw = [level.mw for level in own_levels]
    for power_mw in (power_mw for power_mw in others.powers_mw if power_mw not in own_mw):
        yield Slip("another row's power", at_mw(power_mw), f" ({shown(decibels(power_mw), 'dBm')})")
    for distance_cm in others.distances_cm:
        moved = case.with_source(distance_cm=distance_cm)
        yield Slip("another distance", moved, f" ({shown(distance_cm, 'cm')})")
    if inputs.is_gsm:
        for slots in range(1, GSM_SLOTS // 2 + 1):
            averaged = at_mw(peak_mw * slots / GSM_SLOTS)
            yield Slip("a duty cycle that is not printed", averaged, f" ({slots}/{GSM_SLOTS})")

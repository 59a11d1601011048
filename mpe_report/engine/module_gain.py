"""The highest gain that each of a module's antennas may have, band by band."""

import bisect
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from mpe_report.device.bands import Band
from mpe_report.device.model import Device, PowerKind
from mpe_report.engine.assess import Transmitter, passes
from mpe_report.engine.assessment import Assessment, Row
from mpe_report.engine.budget import Budget, budget_of
from mpe_report.rules.base import Verdict, cautious_share
from mpe_report.rules.physics import decibels, linear

_SEARCHED_CENTIBELS = range(-10_000, 10_000)


class GainLimit(NamedTuple):
    row: Row  # the band's most restrictive mode
    alone_dbi: float
    share_left: float | None  # of the limit, by the other radios; None outside any group
    together_dbi: float | None
    cap_dbi: float | None

    @property
    def allowed_dbi(self) -> float | None:
        """None where the other radios leave nothing."""
        if self.share_left is not None and self.together_dbi is None:
            return None
        gains = (self.alone_dbi, self.together_dbi, self.cap_dbi)
        return min(gain for gain in gains if gain is not None)


class Allowance(NamedTuple):
    """What the manual may allow in a band, under every rule of the report."""

    radio: str
    band: Band
    gain_dbi: float
    cable_loss_db: float  # the most that any of its modes relies on
    evaluated_dbi: float
    serials: frozenset[int]  # of its modes


def _isotropic(row: Row) -> Budget:
    """The mode with every antenna at 0 dBi, so that EIRP over this is a gain for each of them."""
    mode = row.mode
    if mode.kind != PowerKind.CONDUCTED:
        power_mw = (row.budget.power_mw or 0,)
        mode = replace(mode, kind=PowerKind.CONDUCTED, maximum_mw=power_mw, measured_mw=())
    flat = tuple(tuple(c._replace(gain_dbi=0.0) for c in chains) for chains in mode.alternatives)
    return budget_of(replace(mode, alternatives=flat))


def _gain_for(eirp_mw: float, isotropic_mw: float | None) -> float:
    return decibels(eirp_mw / (isotropic_mw or 1))


def _bands(device: Device, assessment: Assessment) -> dict[tuple[str, Band], list[Row]]:
    wanted = device.report.max_gain_table
    bands: dict[tuple[str, Band], list[Row]] = {}
    for row in assessment.rows:
        is_listed = wanted if isinstance(wanted, bool) else row.mode.declared_radio in wanted
        if is_listed and row.mode.alternatives:
            bands.setdefault((row.mode.radio, row.mode.band), []).append(row)
    return bands


def gain_limits(device: Device, assessment: Assessment) -> list[GainLimit]:
    """For each band that this limit can judge, with the other radios as evaluated."""
    return [
        _limit(assessment, rows)
        for rows in _bands(device, assessment).values()
        if all(row.verdict != Verdict.EVALUATION_REQUIRED for row in rows)
    ]


def allowed_gain_dbi(assessment: Assessment, row: Row) -> float | None:
    """For this mode alone. None where no limit of power density judges it by its gain."""
    if row.max_gain_dbi is None or row.verdict == Verdict.EVALUATION_REQUIRED:
        return None
    return _limit(assessment, [row]).allowed_dbi


def lower_gains_dbi(assessment: Assessment, row: Row) -> tuple[float, ...]:
    """At the cap, and with the other radios too, where the exposure limit alone allows more."""
    if allowed_gain_dbi(assessment, row) is None:
        return ()
    limit = _limit(assessment, [row])
    gains = (limit.cap_dbi, limit.allowed_dbi)
    return tuple(gain for gain in gains if gain is not None and gain < limit.alone_dbi)


def _alone_dbi(row: Row) -> float:
    allowed_mw = (row.budget.eirp_mw or 1) / (cautious_share(row.whole_band) or 1)
    return _gain_for(allowed_mw, _isotropic(row).eirp_mw)


def _cap_dbi(rows: Sequence[Row]) -> float | None:
    """A cap holds while the transmitter is on, so the duty cycle earns nothing."""
    cap = rows[0].mode.band.cap
    if not cap:
        return None
    return min(
        _gain_for(cap.eirp_mw * r.mode.burst_share, _isotropic(r).peak_eirp_mw) for r in rows
    )


def _limit(assessment: Assessment, rows: Sequence[Row]) -> GainLimit:
    row = min(rows, key=_alone_dbi)
    alone_dbi, left = _alone_dbi(row), assessment.shares_left
    share_left = together_dbi = None
    if grouped := [own for own in rows if own in left]:
        # Of a band's modes, only some may be in a group.
        tightest = min(grouped, key=lambda own: linear(_alone_dbi(own)) * left[own])
        share_left = left[tightest]
        together_dbi = _alone_dbi(tightest) + decibels(share_left) if share_left else None
    cap_dbi = _cap_dbi(rows) if assessment.rule.has_power_caps else None
    return GainLimit(row, alone_dbi, share_left, together_dbi, cap_dbi)


def _still_exempt_dbi(assessment: Assessment, rows: Sequence[Row]) -> float:
    """The highest gain with which an exemption still holds, found by asking it."""
    isotropic_mw = {row: _isotropic(row).eirp_mw or 0 for row in rows}
    groups = assessment.partners

    def is_lost(centibels: int) -> bool:
        eirps_mw = {row: eirp_mw * linear(centibels / 100) for row, eirp_mw in isotropic_mw.items()}
        judged = [
            Transmitter(
                r.mode, r.budget, r.source._replace(eirp_mw=eirps_mw.get(r, r.source.eirp_mw))
            )
            for r in assessment.rows
        ]
        return not passes(assessment.rule, assessment.conditions, judged, groups)

    return (
        _SEARCHED_CENTIBELS.start + bisect.bisect(_SEARCHED_CENTIBELS, False, key=is_lost) - 1
    ) / 100


def allowed_gains(device: Device, assessments: Sequence[Assessment]) -> list[Allowance]:
    """For a device that passes."""
    bounds: dict[tuple[str, Band], list[float | None]] = {}
    judged: dict[tuple[str, Band], list[Row]] = {}
    limited = set()
    for assessment in assessments:
        for (radio, band), rows in _bands(device, assessment).items():
            # A band that is wider in some markets is still one band of the manual.
            key = radio, band._replace(span=rows[0].mode.named_span or band.span)
            judged.setdefault(key, []).extend(rows)
            if assessment.rule.is_limit:
                limited.add(key)
                bound = _limit(assessment, rows).allowed_dbi
            elif assessment.conditions.market:  # a declared SAR holds for its own antenna only
                bound = _evaluated_dbi(rows)
            else:
                bound = _still_exempt_dbi(assessment, rows)
            cap_dbi = _cap_dbi(rows) if assessment.rule.has_power_caps else None
            bounds.setdefault(key, []).extend([bound, cap_dbi])
    for key in bounds.keys() - limited:
        bounds[key].append(_evaluated_dbi(judged[key]))
    return [
        Allowance(
            key[0],
            rows[0].mode.band,
            min(bound for bound in bounds[key] if bound is not None),
            max(r.mode.cable_loss_db + c.cable_loss_db for r in rows for c in _isotropic(r).chains),
            _evaluated_dbi(rows),
            frozenset(row.mode.serial for row in rows),
        )
        for key, rows in sorted(judged.items(), key=lambda pair: pair[1][0].mode.serial)
    ]


def _evaluated_dbi(rows: Sequence[Row]) -> float:
    return min(chain.gain_dbi for row in rows for chain in row.budget.chains)

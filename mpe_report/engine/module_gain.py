"""The highest antenna gain that a module may use in each band."""

from typing import NamedTuple

from mpe_report.device.bands import Band
from mpe_report.device.model import Device
from mpe_report.engine.results import Assessment, Row
from mpe_report.rules.base import Verdict
from mpe_report.rules.physics import decibels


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


def gain_limits(device: Device, assessment: Assessment) -> list[GainLimit]:
    """For each band of the radios that the report asks for, with the others as evaluated."""
    wanted = device.report.max_gain_table
    bands: dict[tuple[str, Band], list[Row]] = {}
    for row in assessment.rows:
        listed = wanted if isinstance(wanted, bool) else row.mode.radio in wanted
        if listed and row.max_gain_dbi is not None and row.verdict != Verdict.EVALUATION_REQUIRED:
            bands.setdefault((row.mode.radio, row.mode.band), []).append(row)
    return [_limit(assessment, rows) for rows in bands.values()]


def _limit(assessment: Assessment, rows: list[Row]) -> GainLimit:
    row = min(rows, key=lambda row: row.max_gain_dbi or 0)
    alone_dbi, radio, cap = row.max_gain_dbi or 0.0, row.mode.radio, row.mode.band.cap
    # A radio with no share is unknown, and so leaves nothing.
    taken = [
        sum(
            1 if term.share is None else term.share
            for other, term in zip(group.radios, group.whole_band.terms, strict=True)
            if other != radio
        )
        for group in assessment.groups
        if radio in group.radios
    ]
    share_left = max(1 - max(taken), 0) if taken else None
    together_dbi = alone_dbi + decibels(share_left) if share_left else None
    cap_dbi = None
    if cap and assessment.rule.has_power_caps:
        # A cap holds while the transmitter is on, so the duty cycle earns nothing.
        cap_dbi = min(
            decibels(cap.eirp_mw / r.budget.power_mw) + r.budget.cable_loss_db
            for r in rows
            if r.budget.power_mw
        )
    return GainLimit(row, alone_dbi, share_left, together_dbi, cap_dbi)


def allowed_gains(device: Device, assessments: tuple[Assessment, ...]) -> list[GainLimit]:
    """For the manual: each band's strictest limit under any rule and tier."""
    bands: dict[tuple[str, Band], list[GainLimit]] = {}
    for limit in (limit for a in assessments for limit in gain_limits(device, a)):
        bands.setdefault((limit.row.mode.radio, limit.row.mode.band), []).append(limit)
    return [min(limits, key=_strictness) for limits in bands.values()]


def _strictness(limit: GainLimit) -> float:
    return -float("inf") if limit.allowed_dbi is None else limit.allowed_dbi

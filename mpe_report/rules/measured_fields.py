"""Judging the fields that were measured near a charger, or an NFC or RFID reader."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from mpe_report.rules.base import (
    LIMIT_EXCEEDED,
    MOBILE_DISTANCE_CM,
    Finding,
    Measurement,
    Method,
    Source,
    Verdict,
)
from mpe_report.rules.rounding import within
from mpe_report.rules.spectrum import Law, Span, first_highest


class FieldLevel(NamedTuple):
    """A row of limits on E in V/m and H in A/m."""

    span: Span
    e_v_m: Law | None
    h_a_m: Law | None
    is_stimulation: bool = False  # it holds at every instant, so a duty cycle earns nothing


def field_levels(
    *rows: tuple[float, float, str, str], is_stimulation: bool = False
) -> tuple[FieldLevel, ...]:
    return tuple(
        FieldLevel(Span(low, high), Law(e) if e else None, Law(h) if h else None, is_stimulation)
        for low, high, e, h in rows
    )


class Check(NamedTuple):
    """One field against the limit that it comes nearest to."""

    value: float  # time-averaged, where that limit allows it
    limit: float
    unit: str
    frequency_mhz: float
    level: FieldLevel

    @property
    def share(self) -> float:
        return self.value / self.limit


def _checks(
    levels: Sequence[FieldLevel], span: Span, measured: Measurement, name: str, unit: str
) -> list[Check]:
    field: float | None = getattr(measured, name)
    return [
        Check(
            field * (1 if level.is_stimulation else math.sqrt(measured.duty_cycle)),
            law.at(frequency_mhz),
            unit,
            frequency_mhz,
            level,
        )
        for frequency_mhz in span.candidates(edge for level in levels for edge in level.span)
        for level in levels
        if field and level.span.holds(frequency_mhz) and (law := getattr(level, name))
    ]


def _worst(checks: Sequence[Check]) -> Check | None:
    return checks[first_highest([check.share for check in checks])] if checks else None


def judge(
    levels: Sequence[FieldLevel], source: Source, near_top_mhz: float, adds_stimulation: bool
) -> Finding:
    """The ratio is the higher of (E/limit)² and (H/limit)². A reading is never scaled."""
    measured, span = source.measurement, source.span
    assert measured
    e_checks = _checks(levels, span, measured, "e_v_m", "V/m")
    h_checks = _checks(levels, span, measured, "h_a_m", "A/m")
    e, h = _worst(e_checks), _worst(h_checks)
    worst = _worst([check for check in (e, h) if check])
    top_mhz = max((level.span.high_mhz for level in levels), default=0)
    verdict, reason = Verdict.EVALUATION_REQUIRED, None
    if not worst or span.high_mhz > top_mhz:
        reason = f"The limits on E and H end at {top_mhz:g} MHz; above that, declare the power."
        reason = reason if levels else "This method has no limits on E and H."
        return Finding(verdict, span.high_mhz, "A/m", reason=reason, method=Method.MEASURED_FIELD)

    ratio, stimulation = worst.share**2, None
    if source.distance_cm < MOBILE_DISTANCE_CM and span.high_mhz > near_top_mhz:
        reason = (
            f"Closer than {MOBILE_DISTANCE_CM:g} cm and above {near_top_mhz:g} MHz, SAR applies "
            "in place of measured fields."
        )
    elif not within(ratio, 1):
        verdict, reason = Verdict.FAIL, LIMIT_EXCEEDED
    elif not (e and h):
        reason = f"The {'magnetic' if e else 'electric'} field was not measured. Both are needed."
    elif not within(measured.distance_cm, source.distance_cm):
        reason = (
            f"A field measured at {measured.distance_cm:g} cm cannot show compliance at "
            f"{source.distance_cm:g} cm."
        )
    else:
        verdict = Verdict.PASS
    e_peak, h_peak = (
        _worst([c for c in cs if c.level.is_stimulation]) for cs in (e_checks, h_checks)
    )
    if adds_stimulation and e_peak and h_peak and verdict != Verdict.EVALUATION_REQUIRED:
        stimulation = e_peak.share, h_peak.share
    return Finding(
        verdict,
        worst.frequency_mhz,
        worst.unit,
        worst.value,
        worst.limit,
        ratio,
        reason,
        share=ratio,
        share_basis="measured",
        method=Method.MEASURED_FIELD,
        stimulation=stimulation,
        working={"e": e, "h": h, "checks": (*e_checks, *h_checks)},
    )

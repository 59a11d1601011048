"""Each market's verdict with what would pass, and each mode's share of the limit."""

from collections.abc import Sequence
from typing import NamedTuple

from mpe_report.device.model import Mode, PowerKind
from mpe_report.editor.declared import label_of
from mpe_report.engine import remedy
from mpe_report.engine.assessment import Row
from mpe_report.engine.results import Results
from mpe_report.report.view.assessment import AssessmentView
from mpe_report.report.view.evaluated import Fields
from mpe_report.report.view.overview import Overview
from mpe_report.report.view.parts import parts_of
from mpe_report.rules.base import Method, Tier, Verdict


class Card(NamedTuple):
    market: str
    method: str  # where the market has several
    citation: str
    is_occupational: bool
    verdict: Verdict
    is_exempt: bool
    has_thresholds: bool
    ratio: float | None
    field_share: float | None
    distance_cm: float | None
    cure: remedy.Remedy
    reason: str | None
    needs_measurement: bool
    notes: list[str]
    safe_distance_cm: float


class Share(NamedTuple):
    ratio: float | None
    verdict: Verdict

    @property
    def bar_percent(self) -> int:
        return round(100 * min(self.ratio or 0, 1))


class ModeLine(NamedTuple):
    mode: Mode
    power_mw: float | None
    kind: str  # where the power is not conducted
    gain_dbi: float | None
    shares: list[Share | None]  # under each heading; None where it is not in that market

    @property
    def highest(self) -> Share:
        return highest(list(filter(None, self.shares)))


class SumLine(NamedTuple):
    radios: str
    shares: list[Share | None]


def _share(row: Row) -> float | None:
    """Of a measured field, as the appendix has it: the field's share, whose square is the ratio."""
    return Fields(row=row).share if row.mode.is_measured else row.whole_band.ratio


def highest(shares: Sequence[Share]) -> Share:
    return max(shares, key=lambda share: (share.verdict.rank, share.ratio or 0))


def _has_two_methods(results: Results) -> bool:
    """In one market."""
    rules = {assessment.rule for assessment in results.assessments}
    return len(rules) > len({rule.filed_in for rule in rules})


def cards(results: Results) -> list[Card]:
    return [_card(view, results) for part in parts_of(Overview(results)) for view in part.tiers]


def _card(view: AssessmentView, results: Results) -> Card:
    assessment = view.judged
    distances_cm = {row.distance_cm for row in assessment.rows}
    reasons = [row.finding.reason for row in assessment.rows if row.verdict != Verdict.PASS]
    reasons += [group.sum.reason for group in assessment.groups if group.verdict != Verdict.PASS]
    rows = assessment.rows
    fields = [_share(row) for row in rows if row.mode.is_measured]
    has_ratio = assessment.groups or len(fields) < len(rows)
    is_open = assessment.verdict == Verdict.EVALUATION_REQUIRED
    return Card(
        assessment.rule.market,
        assessment.rule.method * _has_two_methods(results),
        assessment.citation,
        assessment.conditions.tier != Tier.GENERAL,
        assessment.verdict,
        all(row.method == Method.EXEMPTION for row in rows),
        any(row.method == Method.EXEMPTION for row in rows),
        view.highest_ratio if has_ratio and not assessment.needs_controls else None,
        max(filter(None, fields), default=None),
        distances_cm.pop() if results.device.has_distance and len(distances_cm) == 1 else None,
        remedy.for_all(assessment),
        next(filter(None, reasons), None) if is_open else None,
        is_open and assessment.takes_measurements and not assessment.only_awaits_answers,
        assessment.notes,
        assessment.safe_distance_cm,
    )


def headings(results: Results) -> list[str]:
    """As short as tells the assessments apart."""
    every = results.assessments
    names = [[own.rule.filed_in.short_name] for own in every]
    if _has_two_methods(results):
        names = [[*name, own.rule.method] for name, own in zip(names, every, strict=True)]
    if len({own.conditions.tier for own in every}) > 1:
        names = [[*name, own.conditions.tier] for name, own in zip(names, every, strict=True)]
    return [", ".join(name) for name in names]


def mode_lines(results: Results) -> list[ModeLine]:
    by_serial = [{row.mode.serial: row for row in own.rows} for own in results.assessments]

    def line(serial: int) -> ModeLine:
        rows = [own.get(serial) for own in by_serial]
        first: Row = next(filter(None, rows))
        mode, budget = first.mode, first.budget
        is_conducted = mode.kind == PowerKind.CONDUCTED
        kind = PowerKind.EIRP if mode.kind == PowerKind.FIELD_STRENGTH else mode.kind
        return ModeLine(
            mode,
            None if mode.is_measured else budget.maximum_mw,
            "" if is_conducted or mode.is_measured else label_of(kind),
            budget.gain_dbi,
            [Share(_share(row), row.verdict) if row else None for row in rows],
        )

    return list(map(line, sorted({serial for own in by_serial for serial in own})))


def sum_lines(results: Results) -> list[SumLine]:
    sums = [
        {" + ".join(g.radios): Share(g.whole_band.total, g.verdict) for g in own.groups}
        for own in results.assessments
    ]
    names = dict.fromkeys(name for own in sums for name in own)
    return [SumLine(name, [own.get(name) for own in sums]) for name in names]

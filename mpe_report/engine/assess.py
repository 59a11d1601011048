"""Judging every mode and group under every rule and tier."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from mpe_report.device.model import Mode
from mpe_report.device.sections import Evaluation
from mpe_report.engine.assessment import OPEN_QUESTION, Assessment, Group, Row
from mpe_report.engine.budget import Budget, budget_of
from mpe_report.errors import Problem
from mpe_report.rules import RULES
from mpe_report.rules.base import (
    MOBILE_DISTANCE_CM,
    CannotJudge,
    Conditions,
    Finding,
    Member,
    Rule,
    Source,
    Sum,
    Verdict,
)
from mpe_report.rules.spectrum import Span

Groups = Sequence[tuple[str, ...]]


class Transmitter(NamedTuple):
    mode: Mode
    budget: Budget
    source: Source


def rules_and_conditions(evaluation: Evaluation) -> Iterator[tuple[Rule, Conditions]]:
    """A rule that lacks a tier is applied with the one it has, which is the stricter."""
    for rule in map(RULES.__getitem__, evaluation.rules):
        for tier in [tier for tier in evaluation.exposure if tier in rule.tiers] or rule.tiers:
            conditions = Conditions(
                tier,
                evaluation.body == "extremity",
                evaluation.reflection,
                evaluation.rss102_issue,
                evaluation.antenna_spacing_cm,
            )
            yield rule, conditions


def transmitters(modes: Sequence[Mode], groups: Groups, distance_cm: float) -> list[Transmitter]:
    grouped = {radio for group in groups for radio in group}
    found = []
    for mode in modes:
        budget = budget_of(mode)
        source = Source(
            mode.band.span,
            distance_cm if mode.distance_cm is None else mode.distance_cm,
            budget.average_power_mw,
            budget.eirp_mw,
            mode.sar_w_kg,
            mode.exemption_route,
            mode.radio in grouped,
        )
        found.append(Transmitter(mode, budget, source))
    return found


def assess(
    rule: Rule, conditions: Conditions, judged: Sequence[Transmitter], groups: Groups
) -> Assessment:
    whole = [_unless_open(t.mode, rule.judge(t.source, conditions)) for t in judged]
    shown = [_at_frequency(rule, conditions, *pair) for pair in zip(judged, whole, strict=True)]
    positions: dict[str, list[int]] = {}
    for index, transmitter in enumerate(judged):
        positions.setdefault(transmitter.mode.radio, []).append(index)

    def add(findings: list[Finding]) -> list[Sum]:
        members = [Member(t.source, f) for t, f in zip(judged, findings, strict=True)]
        radios = {radio: [members[i] for i in indices] for radio, indices in positions.items()}
        return [rule.add([radios[radio] for radio in group], conditions) for group in groups]

    whole_sums = sums = add(whole)
    if any(t.mode.frequency_mhz for t in judged):
        sums = add(shown)
        if [s.verdict for s in sums] != [s.verdict for s in whole_sums]:
            shown, sums = whole, whole_sums
    rows = tuple(Row(*t, *findings) for t, *findings in zip(judged, shown, whole, strict=True))

    def group_of(radios: tuple[str, ...], printed: Sum, whole_band: Sum) -> Group:
        terms = zip(radios, printed.terms, strict=True)
        counted = tuple(rows[positions[radio][term.position]] for radio, term in terms)
        return Group(radios, counted, printed, whole_band)

    return Assessment(rule, conditions, rows, tuple(map(group_of, groups, sums, whole_sums)))


def _unless_open(mode: Mode, finding: Finding) -> Finding:
    if mode.open_doubts and finding.verdict == Verdict.PASS:
        return replace(finding, verdict=Verdict.EVALUATION_REQUIRED, reason=OPEN_QUESTION)
    return finding


def _at_frequency(
    rule: Rule, conditions: Conditions, transmitter: Transmitter, whole: Finding
) -> Finding:
    """The finding at the mode's own `frequency`, unless the whole band decides otherwise."""
    frequency_mhz = transmitter.mode.frequency_mhz
    if frequency_mhz is None:
        return whole
    source = transmitter.source._replace(span=Span(frequency_mhz, frequency_mhz))
    try:
        pinned = rule.judge(source, conditions)
    except CannotJudge:
        return whole
    grounds = [(f.verdict, f.route, f.reason) for f in (pinned, whole)]
    return pinned if grounds[0] == grounds[1] and pinned.ratio is not None else whole


def passes(
    rule: Rule, conditions: Conditions, judged: Sequence[Transmitter], groups: Groups
) -> bool:
    try:
        return assess(rule, conditions, judged, groups).verdict == Verdict.PASS
    except CannotJudge:
        return False


def objections(evaluation: Evaluation, modes: Sequence[Mode], groups: Groups) -> Iterator[Problem]:
    """What keeps the rules from judging these modes, so that loading can report it."""
    distance_cm = evaluation.distance_cm
    judged = transmitters(modes, groups, MOBILE_DISTANCE_CM if distance_cm is None else distance_cm)
    reported = set()
    for rule, conditions in rules_and_conditions(evaluation):
        for mode, error in _objections(rule, conditions, judged, groups):
            if (id(mode), error.key) not in reported:
                reported.add((id(mode), error.key))
                yield mode.place(error.key).problem(str(error))


def _objections(
    rule: Rule, conditions: Conditions, judged: Sequence[Transmitter], groups: Groups
) -> Iterator[tuple[Mode, CannotJudge]]:
    radios: dict[str, list[Member]] = {}
    for mode, _, source in judged:
        try:
            member = Member(source, rule.judge(source, conditions))
            radios.setdefault(mode.radio, []).append(member)
        except CannotJudge as error:
            yield mode, error
    for group in groups:
        try:
            rule.add([radios[radio] for radio in group if radio in radios], conditions)
        except CannotJudge as error:
            yield next(t.mode for t in judged if t.source is error.source), error

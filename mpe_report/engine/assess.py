"""Judging every mode and group under every rule and tier."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from mpe_report.device.markets import modes_and_groups
from mpe_report.device.model import Groups, Mode, Partner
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
    Measurement,
    Member,
    Method,
    Rule,
    Source,
    Sum,
    Tier,
    Verdict,
)
from mpe_report.rules.spectrum import Span


class Transmitter(NamedTuple):
    mode: Mode
    budget: Budget
    source: Source


def rules_and_conditions(
    evaluation: Evaluation, has_controls: bool = False
) -> Iterator[tuple[Rule, Conditions]]:
    """A rule that lacks a tier is applied with the one it has, which is the stricter."""
    for rule in map(RULES.__getitem__, evaluation.rules):
        for tier in [tier for tier in evaluation.exposure if tier in rule.tiers] or rule.tiers:
            conditions = Conditions(
                tier,
                evaluation.body == "extremity",
                evaluation.reflection,
                evaluation.rss102_issue,
                evaluation.antenna_spacing_cm,
                rule.filed_in if evaluation.markets else None,
                has_controls,
            )
            yield rule, conditions


def source_of(mode: Mode, budget: Budget, distance_cm: float, in_group: bool) -> Source:
    """`distance_cm` serves where the mode has none of its own."""
    measurement, e, h = None, mode.e_field, mode.h_field
    if e or h:
        farthest_cm = max(reading.distance_cm for reading in (e, h) if reading)
        measurement = Measurement(e and e.maximum, h and h.maximum, farthest_cm, mode.duty_cycle)
    return Source(
        mode.band.span,
        distance_cm if mode.distance_cm is None else mode.distance_cm,
        budget.average_power_mw,
        budget.eirp_mw,
        mode.sar_w_kg,
        mode.exemption_route,
        in_group,
        measurement,
        mode.field_strength and mode.field_strength.distance_cm,
        mode.dish and mode.dish._replace(gain_dbi=budget.gain_dbi or 0),
    )


def transmitters(
    modes: Sequence[Mode],
    groups: Groups,
    distance_cm: float,
    budgets: dict[object, Budget],
) -> list[Transmitter]:
    """Through `budgets`, a mode that is the same in several markets has one budget in all."""
    grouped = {position for own in _positions(modes, groups).values() for position in own}
    found = []
    for position, mode in enumerate(modes):
        key = mode.serial, mode.alternatives
        budget = budgets[key] = budgets.get(key) or budget_of(mode)
        source = source_of(mode, budget, distance_cm, position in grouped)
        found.append(Transmitter(mode, budget, source))
    return found


def _positions(modes: Sequence[Mode], groups: Groups) -> dict[Partner, list[int]]:
    """Of each partner's modes."""
    radios: dict[str, list[int]] = {}
    for position, mode in enumerate(modes):
        radios.setdefault(mode.radio, []).append(position)
    return {
        partner: [n for n in radios.get(partner.radio, ()) if partner.takes(modes[n])]
        for partner in {partner for group in groups for partner in group}
    }


def assess(
    rule: Rule, conditions: Conditions, judged: Sequence[Transmitter], groups: Groups
) -> Assessment:
    whole = [_unless_open(t.mode, rule.judge(t.source, conditions)) for t in judged]
    shown = [_at_frequency(rule, conditions, *pair) for pair in zip(judged, whole, strict=True)]
    positions = _positions([t.mode for t in judged], groups)

    def add(findings: list[Finding]) -> list[Sum]:
        members = [Member(t.source, f) for t, f in zip(judged, findings, strict=True)]
        radios = {partner: [members[i] for i in own] for partner, own in positions.items()}
        return [rule.add([radios[partner] for partner in group], conditions) for group in groups]

    whole_sums = sums = add(whole)
    if any(t.mode.frequency_mhz for t in judged):
        sums = add(shown)
        if [s.verdict for s in sums] != [s.verdict for s in whole_sums]:
            shown, sums = whole, whole_sums
    rows = tuple(Row(*t, *findings) for t, *findings in zip(judged, shown, whole, strict=True))

    def group_of(radios: tuple[Partner, ...], printed: Sum, whole_band: Sum) -> Group:
        terms = zip(radios, printed.terms, strict=True)
        counted = tuple(rows[positions[radio][term.position]] for radio, term in terms)
        return Group(radios, counted, printed, whole_band)

    return Assessment(rule, conditions, rows, tuple(map(group_of, groups, sums, whole_sums)))


def under_tier(assessment: Assessment, tier: Tier) -> Assessment:
    if assessment.conditions.tier == tier:
        return assessment
    judged = [Transmitter(row.mode, row.budget, row.source) for row in assessment.rows]
    conditions = assessment.conditions._replace(tier=tier)
    return assess(assessment.rule, conditions, judged, assessment.partners)


def _unless_open(mode: Mode, finding: Finding) -> Finding:
    if mode.open_doubts and finding.verdict == Verdict.PASS:
        return replace(finding, verdict=Verdict.EVALUATION_REQUIRED, reason=OPEN_QUESTION)
    return finding


def _at_frequency(
    rule: Rule, conditions: Conditions, transmitter: Transmitter, whole: Finding
) -> Finding:
    """The finding at the mode's own `frequency`, unless the whole band decides otherwise."""
    frequency_mhz = transmitter.mode.frequency_mhz
    if frequency_mhz is None or whole.method == Method.APERTURE:  # whose distances are instructions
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


def objections(
    evaluation: Evaluation, modes: Sequence[Mode], declared: Groups
) -> Iterator[Problem]:
    """What keeps the rules from judging these modes, so that loading can report it."""
    distance_cm = MOBILE_DISTANCE_CM if evaluation.distance_cm is None else evaluation.distance_cm
    reported, budgets = set(), dict[object, Budget]()
    for rule, conditions in rules_and_conditions(evaluation):
        own, groups = modes_and_groups(modes, declared, rule.filed_in)
        judged = transmitters(own, groups, distance_cm, budgets)
        for mode, error in _objections(rule, conditions, judged, groups):
            if (mode.serial, error.key) not in reported:
                reported.add((mode.serial, error.key))
                yield mode.place(error.key).problem(str(error))


def _objections(
    rule: Rule, conditions: Conditions, judged: Sequence[Transmitter], groups: Groups
) -> Iterator[tuple[Mode, CannotJudge]]:
    members: dict[int, Member] = {}
    for position, (mode, _, source) in enumerate(judged):
        try:
            members[position] = Member(source, rule.judge(source, conditions))
        except CannotJudge as error:
            yield mode, error
    positions = _positions([t.mode for t in judged], groups)
    radios = {p: [members[n] for n in own if n in members] for p, own in positions.items()}
    for group in groups:
        try:
            rule.add([radios[partner] for partner in group if radios[partner]], conditions)
        except CannotJudge as error:
            yield next(t.mode for t in judged if t.source is error.source), error

"""Judging a device under the usual readings of its doubts, and under the least favourable ones."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import product, zip_longest
from typing import NamedTuple

from mpe_report.device.doubts import Choice, Doubt
from mpe_report.device.groups import among
from mpe_report.device.markets import for_market
from mpe_report.device.model import Device, Mode
from mpe_report.engine.assess import source_of
from mpe_report.engine.assessment import Assessment, Row
from mpe_report.engine.budget import budget_of
from mpe_report.engine.module_gain import allowed_gains
from mpe_report.engine.results import Results, judge
from mpe_report.engine.rulings import Ruling
from mpe_report.rules.base import CannotJudge, Verdict
from mpe_report.rules.markets import Market
from mpe_report.rules.rounding import round_down

# Beyond this many doubts times modes, doubts of one kind are tried together, not one by one.
_MOST_TRIED_ALONE = 5000
# Radios that add up are never better off than one, though no mode alone shows it.
_SPLITS = "one_radio"
Picks = Sequence[Choice]  # for each mode


class _Outcome(NamedTuple):
    """What a doubt may decide. The higher each figure, the less favourable."""

    verdict: int
    unmet: int
    distance_cm: float
    ranks: tuple[int, ...]  # of every verdict; a radio that is split adds to their end
    gains: tuple[float, ...]  # less each allowed gain

    def exceeds(self, other: "_Outcome") -> bool:
        """In anything. Gains that are allowed at different distances do not compare."""
        if self.distance_cm != other.distance_cm:
            return self > other
        ranks = zip_longest(self.ranks, other.ranks, fillvalue=Verdict.PASS.rank)
        pairs = (*ranks, *zip(self.gains, other.gains, strict=False))
        return any(own > its for own, its in pairs)


def evaluate(device: Device, market: Market | None = None) -> Results:
    device = for_market(device, market) if market else device.as_read or device
    usual = judge(device)
    modes: dict[Doubt, list[int]] = {}
    for position, mode in enumerate(device.modes):
        for doubt in mode.doubts:
            modes.setdefault(doubt, []).append(position)
    if not modes:
        return usual

    picks, worst = _least_favourable(usual)
    if worst:
        picks = _deciding(usual, picks, worst)
        results = _judge(device, picks) if any(picks) else usual
    else:
        results = _left_open(device, picks)
    taken = {doubt: reading for choice in picks for doubt, reading in choice.items()}
    rulings = tuple(
        Ruling(
            doubt,
            tuple(results.device.modes[position] for position in positions),
            taken.get(doubt, doubt.usual),
            decides=doubt in taken or doubt.is_open,
            is_open=any(doubt in results.device.modes[p].open_doubts for p in positions),
        )
        for doubt, positions in modes.items()
    )
    warnings = (*(ruling.notice for ruling in rulings), *results.warnings)
    return replace(results, warnings=warnings, doubts=rulings, usual=usual)


def _reread(mode: Mode, choice: Choice) -> Mode:
    return mode.reread(choice) if choice and mode.reread else mode


def _judge(device: Device, picks: Picks) -> Results:
    units = {doubt.antenna: str(r.setting) for choice in picks for doubt, r in choice.items()}
    antennas = {n: a.referred_to(units[n]) if n in units else a for n, a in device.antennas.items()}
    try:
        modes = tuple(map(_reread, device.modes, picks))
        groups = among(device.declared_groups, modes)
        return judge(replace(device, modes=modes, groups=groups, antennas=antennas, as_read=device))
    except CannotJudge:
        # The other reading needs something that the file does not give.
        return _left_open(device, picks)


def _left_open(device: Device, picks: Picks) -> Results:
    modes = tuple(
        replace(mode, open_doubts=(*mode.open_doubts, *choice))
        for mode, choice in zip(device.modes, picks, strict=True)
    )
    return judge(replace(device, modes=modes, as_read=device))


def _outcome(results: Results) -> _Outcome:
    ranks = [row.verdict.rank for a in results.assessments for row in a.rows]
    ranks += [assessment.has_exceeded_regions for assessment in results.assessments]
    groups = zip_longest(*(assessment.groups for assessment in results.assessments))
    ranks += [(group.verdict if group else Verdict.PASS).rank for own in groups for group in own]
    distance_cm = results.longest_cm
    gains: list[float] = []
    if results.verdict == Verdict.PASS and results.device.report.max_gain_table:
        allowed = allowed_gains(results.device, results.assessments)
        gains_dbi = {n: round_down(own.gain_dbi, 2) for own in allowed for n in own.serials}
        gains = [-gains_dbi.get(mode.serial, 0) for mode in results.device.modes]
    return _Outcome(results.verdict.rank, sum(ranks), distance_cm, tuple(ranks), tuple(gains))


def _choices(mode: Mode) -> Iterator[Choice]:
    """The mildest first. Doubts with one key, as of several antennas' gains, go together."""
    alike: dict[str, list[Doubt]] = {}
    for doubt in (doubt for doubt in mode.doubts if not doubt.is_open):
        alike.setdefault(doubt.key, []).append(doubt)
    for others in product(*((False, True)[key == _SPLITS :] for key in alike)):
        chosen = (same for same, is_other in zip(alike.values(), others, strict=True) if is_other)
        yield {doubt: doubt.other for same in chosen for doubt in same}


def _severity(mode: Mode, assessment: Assessment, usual: Row) -> list[float]:
    """First what decides the mode's own verdict, then what it adds to a sum."""
    mode = mode.in_market(assessment.rule.filed_in)
    in_group = bool(mode.part_of) or usual.source.in_group
    source = source_of(mode, budget_of(mode), usual.source.distance_cm, in_group)
    try:
        finding = assessment.rule.judge(source, assessment.conditions)
    except CannotJudge:
        return [Verdict.EVALUATION_REQUIRED.rank, math.inf, math.inf]
    share = math.inf if finding.share is None else finding.share
    figures = (share, finding.ratio, finding.unrounded, source.eirp_mw, source.power_mw)
    return [finding.verdict.rank, *(float(f"{figure or 0:.9g}") for figure in figures)]


def _candidates(usual: Results) -> Iterator[Picks]:
    """No reading is the worst for every rule, or for every mode that shares a doubt."""
    device = usual.device
    readings = [[(c, _reread(mode, c)) for c in _choices(mode)] for mode in device.modes]
    for assessment in usual.assessments:
        worst: list[list[Choice]] = []
        rows = {row.mode.serial: row for row in assessment.rows}
        for own, mode in zip(readings, device.modes, strict=True):
            row = rows.get(mode.serial)
            scores = [_severity(m, assessment, row) if row and own[1:] else [] for _, m in own]
            worst.append([c for (c, _), s in zip(own, scores, strict=True) if s == max(scores)])
        # Where it is all the same to a mode, it follows the others.
        wanted = {doubt for choices in worst for doubt in choices[0]}
        yield [max(choices, key=lambda c: len(wanted & c.keys())) for choices in worst]
    yield [own[-1][0] for own in readings]


def _least_favourable(usual: Results) -> tuple[Picks, _Outcome | None]:
    """The worst picks and their outcome; or, where no pass is the worst, the contested ones."""
    tried: list[Picks] = []
    for picks in _candidates(usual):
        if picks not in tried:
            tried.append(picks)
    outcomes = [(_outcome(_judge(usual.device, picks)), picks) for picks in tried]
    worst, picks = max(outcomes, key=lambda pair: pair[0])
    for outcome, rival in outcomes:
        if worst.verdict == Verdict.PASS.rank and outcome.exceeds(worst):
            both = [{**own, **other} for own, other in zip(picks, rival, strict=True)]
            contested = (own.keys() ^ other.keys() for own, other in zip(picks, rival, strict=True))
            return _only(both, set().union(*contested)), None
    return picks, worst


def _only(picks: Picks, doubts: Collection[Doubt]) -> Picks:
    return [{d: reading for d, reading in choice.items() if d in doubts} for choice in picks]


def _deciding(usual: Results, picks: Picks, worst: _Outcome) -> Picks:
    """Those that change the outcome alone, and as many more as it takes to reach the worst."""

    def outcome(doubts: Collection[Doubt]) -> _Outcome:
        return _outcome(_judge(usual.device, _only(picks, doubts)))

    suspects = dict.fromkeys(doubt for choice in picks for doubt in choice)
    best = _outcome(usual)
    if not worst.exceeds(best):
        return _only(picks, ())
    sets = [{doubt} for doubt in suspects]
    if len(suspects) * len(picks) > _MOST_TRIED_ALONE:
        codes = dict.fromkeys(doubt.code for doubt in suspects)
        sets = [{doubt for doubt in suspects if doubt.code == code} for code in codes]
    kept = set(suspects)
    for doubts in sets if len(sets) > 1 else ():
        if not outcome(doubts).exceeds(best) and outcome(kept - doubts) == worst:
            kept -= doubts
    return _only(picks, kept)

"""Figures that someone printed, against the ones that follow from their own inputs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from mpe_report.device.model import Reported
from mpe_report.device.quantities import Figure
from mpe_report.device.typed import quote
from mpe_report.engine.assessment import Assessment, Row
from mpe_report.engine.module_gain import lower_gains_dbi
from mpe_report.engine.results import Results
from mpe_report.errors import InputError, Location
from mpe_report.review.readings import LIMITS, Case, readings
from mpe_report.review.slips import TENFOLD, slips
from mpe_report.rules.rounding import within
from mpe_report.rules.spectrum import Span

RELATIVE_TOLERANCE = 0.005
# For these, a figure that is too high makes the exposure look smaller.
_ALLOWANCES = (*LIMITS, "max_gain")


@dataclass(frozen=True)
class AuditFinding:
    radio: str
    mode: str
    rule: str
    quantity: str
    printed: str
    reported: float
    computed: float  # in the reported figure's unit
    unit: str | None
    agrees: bool
    effect: str | None  # understates or overstates
    cause: str | None


def audit(results: Results) -> list[AuditFinding]:
    """Under the usual readings, which are those that its author will have taken."""
    results = results.usual or results
    judged = [(a, {row.mode.serial: row for row in a.rows}) for a in results.assessments]
    findings, problems = [], []
    for mode in results.device.modes:
        left = list(mode.reported)  # each is taken by the first tier of its rule
        for assessment, rows in judged:
            row, rule = rows.get(mode.serial), assessment.rule
            # `eu` is a rule and a market. Where both could be meant, it is the rule.
            names = {"", rule.name} | ({rule.filed_in.key} - set(results.device.evaluation.rules))
            figures = [own for own in left if row and own.rule in names]
            if not (row and figures):
                continue
            left = [own for own in left if own not in figures]
            cases = _cases(assessment, row, figures)
            for reported in figures:
                if finding := _finding(cases, row, reported):
                    findings.append(finding)
                    continue
                problems.append(
                    reported.at.problem(
                        f"for this mode, the rule `{rule.name}` has no `{reported.quantity}` to "
                        f"hold against {quote(reported.figure.text)}: check its key and its unit"
                    )
                )
        for reported in left:
            message = f"{mode.title} is not judged under `{reported.rule}`: move this figure"
            problems.append(reported.at.problem(message))
    if not findings and not problems:
        example = "`reported: {power_density: 0.4668 mW/cm2}`"
        at = Location(results.device.modes[0].at.file)
        problems.append(at.problem(f"there is nothing to audit: give a mode {example}"))
    if problems:
        raise InputError(problems)
    return findings


def _agrees(figure: Figure, value: float, steps: float = 1) -> bool:
    slack = max(figure.step * steps, abs(value) * RELATIVE_TOLERANCE)
    return within(abs(figure.number - value), slack * (1 + 1e-9))


def _cases(assessment: Assessment, row: Row, figures: Sequence[Reported]) -> list[Case]:
    """At the mode's own frequency and over its band, by the route that the author took."""
    source, mhz = row.source, row.mode.frequency_mhz
    sources = [source._replace(span=Span(mhz, mhz)), source] if mhz else [source]
    gains_dbi = lower_gains_dbi(assessment, row)

    def by(route: str | None) -> list[Case]:
        rule, conditions, gain_dbi = assessment.rule, assessment.conditions, row.budget.gain_dbi
        return [
            Case(rule, conditions, s._replace(route=route), gain_dbi, gains_dbi) for s in sources
        ]

    limits = [reported for reported in figures if reported.quantity in LIMITS]
    for route in [source.route, *(() if source.route else assessment.rule.routes)]:
        values = ((r, value) for r in limits for case in by(route) for value in readings(case, r))
        if any(_agrees(reported.figure, value) for reported, value in values):
            return by(route)
    return by(source.route)


def _finding(cases: Sequence[Case], row: Row, reported: Reported) -> AuditFinding | None:
    figure = reported.figure
    values = [value for case in cases for value in readings(case, reported)]
    if not values:
        return None
    matches = [value for value in values if _agrees(figure, value)]
    computed = min(matches, key=lambda value: abs(value - figure.number), default=values[0])
    effect = cause = None
    if not matches:
        too_kind = (figure.number > computed) == (reported.quantity in _ALLOWANCES)
        effect = "understates" if too_kind else "overstates"
        cause = "; or ".join(dict.fromkeys(_causes(cases, row, reported, values))) or None
    names = (row.mode.radio, row.mode.name, cases[0].rule.name, reported.quantity)
    numbers = (figure.number, computed, figure.unit or None)
    return AuditFinding(*names, figure.text, *numbers, bool(matches), effect, cause)


def _causes(
    cases: Sequence[Case], row: Row, reported: Reported, right: Sequence[float]
) -> Iterator[str]:
    """Only slips whose result rounds to the printed figure."""
    figure = reported.figure
    # A short figure matches by chance unless it must match closely; a zero matches anything.
    steps = 1 if abs(figure.number) >= 100 * figure.step else 0.5
    tried = [
        (name, value)
        for case in cases
        for name, slipped in slips(case, row)
        for value in readings(slipped, reported)[:1]
    ]
    if not figure.unit.lower().startswith("db"):
        tried += [(TENFOLD, value * factor) for value in right for factor in (10, 0.1)]
    return (name for name, value in tried if figure.number and _agrees(figure, value, steps))

"""A mode with each of its choices of antenna."""

from dataclasses import replace
from typing import NamedTuple

from mpe_report.device.model import Chain, antenna_names
from mpe_report.engine.assessment import Assessment, Row
from mpe_report.engine.budget import Budget, budget_of
from mpe_report.rules.base import Verdict


class Alternative(NamedTuple):
    chains: tuple[Chain, ...]
    budget: Budget
    ratio: float | None  # over the whole band
    min_distance_cm: float | None

    @property
    def name(self) -> str | None:
        return antenna_names(self.chains)


def alternatives(assessment: Assessment, row: Row) -> list[Alternative]:
    """Empty where there is no choice."""
    choices = row.mode.alternatives
    return [_judged(assessment, row, chains) for chains in choices] if len(choices) > 1 else []


def _judged(assessment: Assessment, row: Row, chains: tuple[Chain, ...]) -> Alternative:
    budget = budget_of(replace(row.mode, alternatives=(chains,)))
    source = row.source._replace(power_mw=budget.average_power_mw, eirp_mw=budget.eirp_mw)
    finding = assessment.rule.judge(source, assessment.conditions)
    is_judged = finding.verdict != Verdict.EVALUATION_REQUIRED
    return Alternative(
        chains, budget, finding.ratio, finding.min_distance_cm if is_judged else None
    )

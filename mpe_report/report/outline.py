"""The appendix's parts, and the numbers of its sections, tables and figures."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from mpe_report.engine.assessment import Assessment, Row
from mpe_report.engine.results import Results
from mpe_report.rules.base import Rule, Verdict, worst_verdict


class Numbering:
    def __init__(self, prefix: str | None) -> None:
        self._prefix = prefix
        self._sections: list[int] = []
        self._counts: Counter[str] = Counter()

    def section(self, depth: int) -> str:
        *parents, own = [*self._sections, *[0] * depth][:depth]
        self._sections = [*parents, own + 1]
        return ".".join(map(str, filter(None, [self._prefix, *self._sections])))

    def next(self, kind: str) -> str:
        self._counts[kind] += 1
        return "-".join(map(str, filter(None, [self._prefix, self._counts[kind]])))


@dataclass(frozen=True)
class Part:
    """One rule, under each tier that was asked for."""

    rule: Rule
    assessments: tuple[Assessment, ...]

    @property
    def verdict(self) -> Verdict:
        return worst_verdict(assessment.verdict for assessment in self.assessments)

    @property
    def citations(self) -> list[str]:
        return list(dict.fromkeys(assessment.citation for assessment in self.assessments))

    @cached_property
    def worst(self) -> Assessment:
        return max(self.assessments, key=lambda a: (a.verdict.rank, a.whole_band_ratio or 0))

    @cached_property
    def example(self) -> Row | None:
        """The mode to work through: the worst of those that have a figure."""
        rated = (row for row in self.worst.rows if row.finding.ratio is not None)
        return max(rated, key=lambda row: row.severity[1:], default=None)


def parts(results: Results) -> list[Part]:
    rules = dict.fromkeys(assessment.rule for assessment in results.assessments)
    return [Part(rule, tuple(a for a in results.assessments if a.rule is rule)) for rule in rules]


def namesakes(rows: Iterable[Row]) -> set[tuple[str, str]]:
    """Radios' mode names that need their band beside them."""
    counts = Counter(
        (row.mode.radio, name) for row in rows for name in {row.mode.name, row.mode.full_name}
    )
    return {names for names, count in counts.items() if count > 1}


def strictest(results: Results) -> Assessment | None:
    """The limit that the product comes nearest to, or exceeds the most."""
    judged = (a for a in results.assessments if a.verdict != Verdict.EVALUATION_REQUIRED)
    limits = (a for a in judged if a.rule.is_limit)
    return max(limits, key=lambda a: (a.verdict.rank, a.whole_band_ratio or 0), default=None)


def worst_rows(assessment: Assessment) -> list[Row]:
    """Each radio's worst mode."""
    return [max(rows, key=lambda row: row.severity) for rows in assessment.by_radio.values()]

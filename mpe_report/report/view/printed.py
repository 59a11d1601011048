"""Which of a tier's rows are printed, in which tables and under which captions."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from mpe_report.engine.assessment import Row
from mpe_report.engine.budget import Budget
from mpe_report.report.grid import Grid
from mpe_report.report.view.common import View, unique
from mpe_report.report.view.selection import Section, sections, worst_per_band

if TYPE_CHECKING:
    from mpe_report.report.view.assessment import AssessmentView


class Printed(View):
    assessment: "AssessmentView"

    @property
    def budgets(self) -> list[Budget] | None:
        """Of its modes, where other markets have others."""
        return (
            [row.budget for row in self.assessment.judged.rows]
            if self.assessment.part.overview.market
            else None
        )

    @property
    def mode_count(self) -> int:
        return len(self.assessment.judged.rows)

    @property
    def _layout(self) -> str:
        return self.assessment.part.overview.device.report.layout

    @cached_property
    def marked_rows(self) -> set[Row]:
        if self._layout not in ("table", "per-radio"):
            return set()
        counts = Counter(row.mode.radio for row in self.rows)
        return {row for row in self.assessment.worst_rows if counts[row.mode.radio] > 1}

    @cached_property
    def worst_cases(self) -> list[Row]:
        """Each radio's worst mode, each that a sum takes, and the one that is worked through."""
        summed = (row for group in self.assessment.judged.groups for row in group.rows)
        return unique([*self.assessment.worst_rows, *summed, *self._example])

    @property
    def _example(self) -> list[Row]:
        example = self.assessment.part.example
        return [example] if example and self.assessment.judged is self.assessment.part.worst else []

    @cached_property
    def rows(self) -> list[Row]:
        """Those that are printed."""
        if self._layout == "worst-case":
            kept = {*self.worst_cases, *(result.row for result in self.assessment.unmet_results)}
        elif self.assessment.part.overview.device.report.rows == "worst-per-band":
            kept = {*worst_per_band(self.assessment.judged), *self._example}
        else:
            kept = set(self.assessment.judged.rows)
        return [row for row in self.assessment.judged.rows if row in kept]

    @property
    def hides_modes(self) -> bool:
        return len(self.rows) < self.mode_count

    @property
    def sections(self) -> list[Section]:
        """Under `worst-case`, of the modes that are not listed one by one."""
        listed = set(self.worst_cases if self._layout == "worst-case" else ())
        rows = [row for row in self.rows if row not in listed]
        return sections(rows, self._layout) if rows else []

    def rows_in(self, table: Grid) -> list[Row]:
        return [self._by_budget[line.subject] for line in table.lines]

    @cached_property
    def _by_budget(self) -> dict[Budget, Row]:
        return {row.budget: row for row in self.assessment.judged.rows}

    def method_of(self, rows: Sequence[Row]) -> str | None:
        """Where these rows share one that is not the rule's own."""
        methods = {row.finding.method if row in self._apart else None for row in rows}
        return methods.pop() if len(methods) == 1 else None

    def is_whole_method(self, rows: Sequence[Row]) -> bool:
        """Where there are several methods, are these all the printed rows of one?"""
        method = self.method_of(rows)
        return bool(self._apart) and len(rows) == sum(
            self.method_of([r]) == method for r in self.rows
        )

    @cached_property
    def _apart(self) -> set[Row]:
        return set(self.assessment.judged.rows_apart)

    def is_evaluated(self, rows: Sequence[Row]) -> bool:
        return all(self.assessment.result_of[row].is_evaluated for row in rows)

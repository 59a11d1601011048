"""What an evaluation gives: a device under every rule and tier."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from mpe_report.device.markets import modes_and_groups
from mpe_report.device.model import Device
from mpe_report.engine import export, inputs
from mpe_report.engine.assess import assess, rules_and_conditions, transmitters, under_tier
from mpe_report.engine.assessment import Assessment, Row, highest
from mpe_report.engine.budget import Budget
from mpe_report.engine.cautions import cautions
from mpe_report.engine.rulings import Ruling
from mpe_report.errors import Notice
from mpe_report.rules.base import MOBILE_DISTANCE_CM, Conditions, Rule, Tier, Verdict, worst_verdict
from mpe_report.rules.rounding import round_up

if TYPE_CHECKING:
    import pandas

UNREAD_TABLE = "unread-table"


@dataclass(frozen=True, eq=False)
class Results:
    device: Device
    assessments: tuple[Assessment, ...]
    warnings: tuple[Notice, ...]
    doubts: tuple[Ruling, ...] = ()
    usual: "Results | None" = None  # where there are doubts, under their usual readings

    @property
    def deciding(self) -> list[Ruling]:
        return [ruling for ruling in self.doubts if ruling.decides]

    @property
    def unread(self) -> list[Notice]:
        """Tables of powers that the verdict does not cover."""
        return [notice for notice in self.warnings if notice.code == UNREAD_TABLE]

    @property
    def reservations(self) -> list[Notice]:
        """Passes that an authority seldom accepts without a measurement."""
        return [notice for notice in self.warnings if notice.code == "portable-above-6ghz"]

    @cached_property
    def rows(self) -> list[Row]:
        """One for each mode, in the file's order, under the first rule that judges it."""
        rows = {row.budget: row for a in reversed(self.assessments) for row in a.rows}
        return sorted(rows.values(), key=lambda row: (row.mode.serial, row.mode.band.span))

    @property
    def verdict(self) -> Verdict:
        return worst_verdict(assessment.verdict for assessment in self.assessments)

    @property
    def stated_distance_cm(self) -> float | None:
        """The separation that the manual must state; None while compliance is not shown."""
        is_stated = self.device.has_distance or self.longest_cm
        return self.longest_cm if self.verdict == Verdict.PASS and is_stated else None

    @property
    def farthest_cm(self) -> float:
        """Of the distances at which modes are judged."""
        rows = (row for a in self.assessments for row in a.rows if not row.study)
        return max((row.source.distance_cm for row in rows), default=0.0)

    @property
    def separation_cm(self) -> float | None:
        """That, where the manual states it."""
        return (
            self.farthest_cm if self.verdict == Verdict.PASS and self.device.has_distance else None
        )

    @cached_property
    def safe_distance_cm(self) -> float:
        """For the public, on the axis of its dishes, whichever tier decides. 0 where none is."""
        studies = (own for own in self.assessments if own.rule.is_for_dishes)
        return max((under_tier(own, Tier.GENERAL).safe_distance_cm for own in studies), default=0)

    @property
    def longest_cm(self) -> float:
        return max(self.farthest_cm, round_up(self.safe_distance_cm))

    @property
    def notes(self) -> list[str]:
        """What must stand beside the verdict."""
        return list(dict.fromkeys(note for own in self.assessments for note in own.notes))

    @property
    def worst_ratio(self) -> float | None:
        return highest(assessment.deciding_ratio for assessment in self.assessments)

    @cached_property
    def fingerprint(self) -> str:
        return inputs.fingerprint(inputs.canonical(self.device, self.assessments))

    def to_dict(self) -> dict[str, Any]:
        """The results as `check --json` prints them."""
        return export.as_dict(self)

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each mode under each rule and tier."""
        import pandas

        return pandas.DataFrame(export.records(self))


def judge(device: Device) -> Results:
    """With each mode as it stands, whatever its doubts."""
    plan = list(rules_and_conditions(device.evaluation, bool(device.report.controls)))
    # A market's distance is solved for it alone, as in its own exhibit. Named rules share one.
    plans = [[own for own in plan if own[0].filed_in is m] for m in device.evaluation.filed_in]
    budgets: dict[object, Budget] = {}
    assessments = tuple(
        assessment
        for own in (plans if device.evaluation.markets else [plan])
        for assessment in _at_one_distance(device, own, budgets)
    )
    return Results(device, assessments, (*device.notices, *cautions(device, assessments)))


def _at_one_distance(
    device: Device, plan: Sequence[tuple[Rule, Conditions]], budgets: dict[object, Budget]
) -> list[Assessment]:
    markets = {
        market: modes_and_groups(device.modes, device.declared_groups, market)
        for market in {rule.filed_in for rule, _ in plan}
    }

    def assess_all(distance_cm: float) -> list[Assessment]:
        judged = {m: transmitters(*own, distance_cm, budgets) for m, own in markets.items()}
        return [assess(r, c, judged[r.filed_in], markets[r.filed_in][1]) for r, c in plan]

    if device.evaluation.distance_cm is not None:
        return assess_all(device.evaluation.distance_cm)
    first = assess_all(MOBILE_DISTANCE_CM)
    measurements = (row.source.measurement for a in first for row in a.rows)
    reaches_cm = [a.min_distance_cm or 0 for a in first if not a.rule.is_for_dishes]
    reaches_cm += [measurement.distance_cm for measurement in measurements if measurement]
    return assess_all(max(round_up(max(reaches_cm, default=0)), MOBILE_DISTANCE_CM))

"""What an evaluation gives: a device under every rule and tier."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from mpe_report.device.model import Device
from mpe_report.engine import export, inputs
from mpe_report.engine.assess import assess, rules_and_conditions, transmitters
from mpe_report.engine.assessment import Assessment
from mpe_report.engine.cautions import cautions
from mpe_report.engine.rulings import Ruling
from mpe_report.errors import Notice
from mpe_report.rules.base import MOBILE_DISTANCE_CM, Verdict, worst_verdict
from mpe_report.rules.rounding import round_up

if TYPE_CHECKING:
    import pandas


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
        return [notice for notice in self.warnings if notice.code == "unread-table"]

    @property
    def verdict(self) -> Verdict:
        return worst_verdict(assessment.verdict for assessment in self.assessments)

    @property
    def stated_distance_cm(self) -> float | None:
        """The separation that the manual must state; None while compliance is not shown."""
        if self.verdict != Verdict.PASS:
            return None
        return max(row.source.distance_cm for row in self.assessments[0].rows)

    @property
    def worst_ratio(self) -> float | None:
        ratios = (assessment.whole_band_ratio for assessment in self.assessments)
        return max((ratio for ratio in ratios if ratio is not None), default=None)

    @cached_property
    def fingerprint(self) -> str:
        return inputs.fingerprint(inputs.canonical(self.device))

    def to_dict(self) -> dict[str, Any]:
        """The results as `check --json` prints them."""
        return export.as_dict(self)

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each mode under each rule and tier."""
        import pandas

        return pandas.DataFrame(export.records(self))


def judge(device: Device) -> Results:
    """With each mode as it stands, whatever its doubts."""
    plan = list(rules_and_conditions(device.evaluation))

    def assess_all(distance_cm: float) -> tuple[Assessment, ...]:
        judged = transmitters(device.modes, device.groups, distance_cm)
        return tuple(assess(rule, conditions, judged, device.groups) for rule, conditions in plan)

    distance_cm = device.evaluation.distance_cm
    if distance_cm is None:
        reaches_cm = [a.min_distance_cm or 0 for a in assess_all(MOBILE_DISTANCE_CM)]
        distance_cm = max(round_up(max(reaches_cm)), MOBILE_DISTANCE_CM)
    assessments = assess_all(distance_cm)
    return Results(device, assessments, (*device.notices, *cautions(device, assessments)))

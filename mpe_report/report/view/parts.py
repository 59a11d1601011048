"""The view that each family of rules has. A new table of limits needs none of its own."""

from mpe_report.report.view.dishes import StudyPart
from mpe_report.report.view.exemptions import (
    EuExemptionPart,
    ExemptionPart,
    FccExemptionPart,
    IsedExemptionPart,
    SarExclusionPart,
)
from mpe_report.report.view.overview import Overview
from mpe_report.report.view.part import Part
from mpe_report.report.view.power_density import DensityPart
from mpe_report.rules.base import Rule
from mpe_report.rules.eu_exemption import EuExemption
from mpe_report.rules.fcc_aperture import FccAperture
from mpe_report.rules.fcc_exemption import FccExemption
from mpe_report.rules.fcc_sar_exclusion import FccSarExclusion
from mpe_report.rules.ised_exemption import IsedExemption
from mpe_report.rules.power_density import PowerDensityRule

_VIEWS: dict[type, type[Part]] = {
    PowerDensityRule: DensityPart,
    FccAperture: StudyPart,
    FccExemption: FccExemptionPart,
    FccSarExclusion: SarExclusionPart,
    IsedExemption: IsedExemptionPart,
    EuExemption: EuExemptionPart,
    Rule: ExemptionPart,
}


def parts_of(overview: Overview) -> list[Part]:
    assessments, parts = overview.results.assessments, []
    for rule in dict.fromkeys(assessment.rule for assessment in assessments):
        view = next(_VIEWS[family] for family in type(rule).__mro__ if family in _VIEWS)
        parts.append(
            view(rule, tuple(a for a in assessments if a.rule is rule), overview.of(rule.filed_in))
        )
    return parts

"""A dish's line of the sheet of a radiation hazard study."""

from mpe_report.engine.assessment import Assessment, Row
from mpe_report.report.sheet import Cell, Formula, Given, Line
from mpe_report.report.workbook.inputs import EIRP, ONE, RERUN, WITH_CONTROLS
from mpe_report.rules import aperture
from mpe_report.rules.aperture import Region
from mpe_report.rules.base import Verdict
from mpe_report.rules.physics import W_M2_PER_MW_CM2
from mpe_report.rules.rounding import within

_GAIN, _DIAMETER, _FEED = "Gain (numeric)", "Diameter (m)", "Feed diameter (m)"
_POWER, _NEAR_END, _FAR_START = (
    "Power at the feed (W)",
    "Near field ends (m)",
    "Far field starts (m)",
)


def _name(region: Region) -> str:
    return region.replace("_", " ").capitalize()


def dish_cells(assessment: Assessment, row: Row, source: Line) -> dict[str, Cell]:
    """The efficiency follows from the gain, so a changed gain withdraws the verdict."""
    study, finding, factor = row.study, row.finding, aperture.SURFACE_FACTOR
    assert study
    gain = f"10^({source.link('Gain (dBi)')}/10)"
    power = f"{assessment.conditions.reflection:g}*{source.link(EIRP)}/{{{_GAIN}}}/1000"
    over = f"{{{_POWER}}}/{W_M2_PER_MW_CM2:g}/(PI()*{{%s}}^2/4)"
    near, far = (f"{{{_name(region)}}}" for region in (Region.NEAR, Region.FAR))
    formulas = {
        Region.FEED: f"{factor}*{over % _FEED}",
        Region.SURFACE: f"{factor}*{over % _DIAMETER}",
        Region.NEAR: f"{factor}*{{Efficiency}}*{over % _DIAMETER}",
        Region.TRANSITION: near,
        Region.FAR: f"{{{_POWER}}}*{{{_GAIN}}}/{W_M2_PER_MW_CM2:g}/(4*PI()*{{{_FAR_START}}}^2)",
        Region.GROUND: over % _DIAMETER,
        Region.OFF_AXIS: f"{near}/{aperture.OFF_AXIS_DIVISOR}",
    }
    regions = {_name(r): s and Formula(formulas[r], s) for r, s in study.densities.items()}
    safe = (
        f"100*IF({far}>{{Limit}},{{{_FAR_START}}}*SQRT({far}/{{Limit}}),"
        f"IF({near}>{{Limit}},MIN({near}*{{{_NEAR_END}}}/{{Limit}},{{{_FAR_START}}}),0))"
    )
    exceeded = WITH_CONTROLS if assessment.conditions.has_controls else Verdict.FAIL
    verdict = f'IF({{Term}}<={ONE},"{Verdict.PASS}","{exceeded}")'
    if row.verdict == Verdict.EVALUATION_REQUIRED:
        verdict = f'"{row.verdict}"'
    stored = exceeded if row.verdict == Verdict.PASS and not within(finding.ratio or 0, 1) else None
    square = f"{{{_DIAMETER}}}^2/{{Wavelength (m)}}"
    return {
        _DIAMETER: study.diameter_m,
        _FEED: study.feed_diameter_m,
        "Wavelength (m)": study.wavelength_m,
        "Efficiency": study.efficiency,
        _GAIN: Formula(gain, study.gain),
        _POWER: Formula(power, study.power_w),
        _NEAR_END: Formula(f"{square}/4", study.near_end_m),
        _FAR_START: Formula(f"{aperture.FAR_FIELD_FACTOR}*{square}", study.far_start_m),
        **regions,
        "Value": Formula("MAX({Feed}:{Off axis})", finding.value),
        "Limit": Given(finding.limit),
        "Ratio": Formula("{Value}/{Limit}", finding.ratio),
        "Term": Formula("{Ratio}", finding.ratio),
        "Safe distance (cm)": Formula(safe, finding.min_distance_cm),
        "Verdict": Formula(
            f'IF(ABS({{{_GAIN}}}/{study.gain!r}-1)<=1E-9,{verdict},"{RERUN}")',
            str(stored or row.verdict),
        ),
    }

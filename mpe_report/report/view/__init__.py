"""What the appendix shows, decided here so that templates hold only wording, markup and columns.

House templates rely on these names, which docs/reports.md lists: add to them, never change them.
"""

from typing import Any

from mpe_report.engine.results import Results
from mpe_report.report import assets
from mpe_report.report.grid import Grid
from mpe_report.report.outline import Numbering
from mpe_report.report.view.changes import Changes
from mpe_report.report.view.overview import Overview
from mpe_report.report.view.parts import parts_of
from mpe_report.report.view.simultaneous import Simultaneous
from mpe_report.report.view.statement import Statement
from mpe_report.report.view.summary import Summary
from mpe_report.report.view.transmitters import Transmitters
from mpe_report.review.diff import Comparison
from mpe_report.review.stamp import stamp_of
from mpe_report.rules import aperture, base, directional_gain, physics

CONSTANTS: dict[str, Any] = {
    "Grid": Grid,
    "mobile_cm": base.MOBILE_DISTANCE_CM,
    "averaging_top_mhz": base.AVERAGING_TOP_MHZ,
    "sar_top_mhz": base.SAR_TOP_MHZ,
    "dipole_dbi": physics.DIPOLE_GAIN_DBI,
    "free_space_ohms": physics.FREE_SPACE_OHMS,
    "cdd_free_antennas": directional_gain.CDD_FREE_ANTENNAS,
    "cdd_most_db": directional_gain.CDD_MOST_DB,
    "surface_factor": aperture.SURFACE_FACTOR,
    "far_field_factor": aperture.FAR_FIELD_FACTOR,
    "off_axis_divisor": aperture.OFF_AXIS_DIVISOR,
    "font_family": assets.FAMILY,
}


def names(
    results: Results, comparison: Comparison | None, font_address: assets.FontAddress
) -> dict[str, Any]:
    device, overview = results.device, Overview(results)
    parts, naming = parts_of(overview), overview.naming
    return CONSTANTS | {
        "identity": device.identity,
        "options": device.report,
        "lab": device.lab,
        "logo": device.logo and assets.data_url(device.logo.content, device.logo.media_type),
        "accent": overview.accent,
        "paper": overview.paper,
        "fonts": [(face, font_address(face.file)) for face in assets.FACES],
        "stamp": str(stamp_of(results)),
        "numbering": Numbering(device.report.numbering or device.report.appendix),
        "naming": naming,
        "overview": overview,
        "summary": Summary(overview, parts),
        "changes": comparison and Changes(comparison),
        "transmitters": Transmitters(overview, parts),
        "simultaneous": Simultaneous(overview),
        "parts": parts,
        "statement": Statement(overview, naming),
    }

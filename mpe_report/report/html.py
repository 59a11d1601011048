"""The appendix as HTML, from which the PDF and the Word document are made."""

import re
from pathlib import Path
from typing import Any

from mpe_report.device.sections import Lab
from mpe_report.engine import module_gain, remedy
from mpe_report.engine.assessment import Assessment, Row
from mpe_report.engine.cautions import row_cautions
from mpe_report.engine.results import Results
from mpe_report.report import antennas, assets, charts, outline
from mpe_report.report.grid import Grid
from mpe_report.report.sandbox import render_template
from mpe_report.review import labels
from mpe_report.review.diff import Comparison
from mpe_report.review.stamp import stamp_of
from mpe_report.rules import base, directional_gain, exemption, physics
from mpe_report.rules.rounding import within


def _cautioned(*assessments: Assessment) -> dict[str, list[Row]]:
    """The modes that each warning holds for, by its code."""
    rows: dict[str, dict[int, Row]] = {}
    for assessment in assessments:
        for position, row in enumerate(assessment.rows):
            for notice in row_cautions(assessment, row):
                rows.setdefault(notice.code, {})[position] = row
    return {code: list(by_position.values()) for code, by_position in rows.items()}


_HELPERS: dict[str, Any] = {
    "Grid": Grid,
    "within": within,
    "worst_rows": outline.worst_rows,
    "cautioned": _cautioned,
    "arrays": antennas.arrays,
    "antenna_conditions": antennas.conditions,
    "gain_limits": module_gain.gain_limits,
    "allowed_gains": module_gain.allowed_gains,
    "remedy": {"row": remedy.for_row, "group": remedy.for_group, "all": remedy.for_all},
    "charts": {"shares": charts.shares, "falloff": charts.falloff},
    "labels": {f.__name__: f for f in (labels.owner, labels.name, labels.sides, labels.standard)},
    "sar_limit_w_kg": exemption.sar_limit_w_kg,
    "mobile_cm": base.MOBILE_DISTANCE_CM,
    "averaging_min": base.AVERAGING_MIN,
    "averaging_top_mhz": base.AVERAGING_TOP_MHZ,
    "sar_top_mhz": base.SAR_TOP_MHZ,
    "dipole_dbi": physics.DIPOLE_GAIN_DBI,
    "free_space_ohms": physics.FREE_SPACE_OHMS,
    "w_m2_per_mw_cm2": physics.W_M2_PER_MW_CM2,
    "cdd_free_antennas": directional_gain.CDD_FREE_ANTENNAS,
    "cdd_most_db": directional_gain.CDD_MOST_DB,
    "font_family": assets.FAMILY,
}


def accent_of(results: Results) -> str:
    return (results.device.lab or Lab).accent_colour


def paper_of(results: Results) -> str:
    device = results.device
    return device.report.paper or (device.lab and device.lab.paper) or "letter"


def appendix(
    results: Results,
    templates: Path | None = None,
    comparison: Comparison | None = None,
    font_address: assets.FontAddress = assets.embedded,
) -> str:
    device, rows = results.device, results.assessments[0].rows
    logo = device.logo and assets.data_url(device.logo.content, device.logo.media_type)
    context = _HELPERS | {
        "results": results,
        "device": device,
        "identity": device.identity,
        "options": device.report,
        "lab": device.lab,
        "logo": logo,
        "accent": accent_of(results),
        "paper": paper_of(results),
        "fonts": [(face, font_address(face.file)) for face in assets.FACES],
        "stamp": str(stamp_of(results)),
        "parts": outline.parts(results),
        "numbering": outline.Numbering(device.report.numbering or device.report.appendix),
        "rows": rows,
        "distances_cm": sorted({row.source.distance_cm for row in rows}),
        "namesakes": outline.namesakes(rows),
        "strictest": outline.strictest(results),
        "comparison": comparison,
    }
    page = render_template("appendix.html", context, templates)
    if (results.deciding or results.unread) and 'id="doubts"' not in page:
        return _beside_verdict(page, render_template("doubts.html", context))
    return page


def _beside_verdict(page: str, notice: str) -> str:
    """A house style may not leave out a doubt that decides, or a table that was not read."""
    places = (r'(?s)<div class="callout is-.*?</div>', r"<main\b[^>]*>", r"<body\b[^>]*>")
    end = next((match.end() for place in places if (match := re.search(place, page))), 0)
    return page[:end] + notice + page[end:]

"""The appendix as HTML, from which the PDF and the Word document are made."""

import re
from pathlib import Path

from mpe_report.engine.results import Results
from mpe_report.report import assets, release_1_0, view
from mpe_report.report.sandbox import render_template
from mpe_report.review.diff import Comparison


def appendix(
    results: Results,
    templates: Path | None = None,
    comparison: Comparison | None = None,
    font_address: assets.FontAddress = assets.embedded,
) -> str:
    context = view.names(results, comparison, font_address)
    if templates:
        context |= release_1_0.names(context["overview"], comparison)
    page = render_template("appendix.html", context, templates)
    if (results.deciding or results.unread) and 'id="doubts"' not in page:
        return _beside_verdict(page, render_template("doubts.html", context))
    return page


def _beside_verdict(page: str, notice: str) -> str:
    """A house style may not leave out a doubt that decides, or a table that was not read."""
    places = (r'(?s)<div class="callout is-.*?</div>', r"<main\b[^>]*>", r"<body\b[^>]*>")
    end = next((match.end() for place in places if (match := re.search(place, page))), 0)
    return page[:end] + notice + page[end:]

"""The appendix as HTML, from which the PDF and the Word document are made."""

import re
from dataclasses import replace
from pathlib import Path

from mpe_report.engine.results import Results
from mpe_report.errors import InputError
from mpe_report.report import assets, view
from mpe_report.report.release_1_0 import files, newer
from mpe_report.report.release_1_0.names import names
from mpe_report.report.sandbox import render_template
from mpe_report.review.diff import Comparison


def appendix(
    results: Results,
    templates: Path | None = None,
    comparison: Comparison | None = None,
    font_address: assets.FontAddress = assets.embedded,
) -> str:
    context = view.names(results, comparison, font_address)
    if not templates:
        return render_template("appendix.html", context)
    if problems := list(newer.misprints(context["overview"], templates)):
        raise InputError(problems)
    context |= names(context["overview"], comparison)
    if files.leaves_powers_apart(templates):
        context["transmitters"] = replace(context["transmitters"], stand_alone=True)
    read: set[str] = set()
    page = render_template("appendix.html", context, templates, read)
    if problems := list(files.misprints(results.device, templates, read)):
        raise InputError(problems)
    if (results.deciding or results.unread or results.reservations) and 'id="doubts"' not in page:
        return _beside_verdict(page, render_template("doubts.html", context))
    return page


def _beside_verdict(page: str, notice: str) -> str:
    """A house style may not leave out a doubt that decides, or a table that was not read."""
    places = (r'(?s)<div class="callout is-.*?</div>', r"<main\b[^>]*>", r"<body\b[^>]*>")
    end = next((match.end() for place in places if (match := re.search(place, page))), 0)
    return page[:end] + notice + page[end:]

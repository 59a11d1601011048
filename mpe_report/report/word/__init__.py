"""The appendix as an editable Word document, converted from its HTML."""

import io
import re
from datetime import datetime

import docx
from lxml import html

from mpe_report.engine.results import Results
from mpe_report.report.view.overview import Overview
from mpe_report.report.word import page, styles
from mpe_report.report.word.blocks import Body
from mpe_report.review.stamp import stamp_of

# An HTML parser would fold the case of an SVG's attributes.
_SVG = re.compile(r"<svg\b.*?</svg>", re.DOTALL)


def convert(appendix: str, results: Results) -> bytes:
    drawings = _SVG.findall(appendix)
    root = html.document_fromstring(
        _SVG.sub("<svg></svg>", appendix), html.HTMLParser(huge_tree=True)
    )
    options, lab = results.device.report, results.device.lab
    document, overview = docx.Document(), Overview(results)
    styles.define(document, overview.accent)
    width = page.set_up(document, overview.paper, options.first_page)
    Body(document, width, iter(drawings)).add_all([*root.iter("body", "main")][-1])
    page.furnish(document, root, width, options.first_page)

    properties = document.core_properties
    properties.title = (root.findtext(".//title") or "")[:255]
    properties.author = properties.last_modified_by = lab.name[:255] if lab else ""
    properties.comments = str(stamp_of(results))
    if options.date:
        properties.created = properties.modified = datetime(*options.date.timetuple()[:3])
    saved = io.BytesIO()
    document.save(saved)
    return saved.getvalue()

"""Every format by its name."""

import csv
import io
import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from mpe_report.engine.export import records
from mpe_report.engine.results import Results
from mpe_report.errors import Notice, OutputError
from mpe_report.report import assets
from mpe_report.report.seals import sealed
from mpe_report.review.diff import compare
from mpe_report.review.stamp import stamp_of
from mpe_report.rules.rounding import round_up

PDF_ENGINES = ("auto", "weasyprint", "browser")
FCC_ATTACHMENT_MB = 6  # a limit of its Equipment Authorization System, not of a rule
# Excel runs a cell that starts like a formula. In much of the world it splits a CSV at semicolons,
# and our quotes then hold nothing together.
_BEFORE_FORMULA = re.compile(r'(?:^|[;\t\r\n])[\s"]*(?=[-=+@－＝＋＠])')
Page = Callable[[assets.FontAddress], str]


@dataclass(frozen=True)
class Options:
    templates: Path | None = None
    pdf_engine: str = "auto"
    pdfa: bool = False
    previous: dict[str, Any] | None = None  # an earlier revision's result


class Output(NamedTuple):
    content: bytes
    notices: tuple[Notice, ...] = ()


def engine_conflict(pdf_engine: str, pdfa: bool) -> str | None:
    if pdf_engine not in PDF_ENGINES:
        return f"`{pdf_engine}` is not a PDF engine: use {', '.join(PDF_ENGINES)}"
    return (
        "only WeasyPrint writes PDF/A, not a browser" if pdfa and pdf_engine == "browser" else None
    )


def page(results: Results, options: Options, fonts: assets.FontAddress = assets.embedded) -> str:
    from mpe_report.report.html import appendix

    comparison = compare(options.previous, results.to_dict()) if options.previous else None
    return appendix(results, options.templates, comparison, fonts)


def pdf_of(html: Page, stamp: str, options: Options) -> Output:
    """`stamp` stands in the page's footer."""
    from mpe_report.report import weasy

    if options.pdf_engine != "browser" and weasy.library():
        content, notices = weasy.write(html(weasy.font_address), options.pdfa)
    else:
        content, notices = _pdf_by_browser(html, stamp, options)
    return Output(sealed(content, "pdf"), tuple(notices))


def _pdf(results: Results, options: Options) -> Output:
    content, notices = pdf_of(partial(page, results, options), str(stamp_of(results)), options)
    if (size_mb := len(content) / 1e6) > FCC_ATTACHMENT_MB:
        message = (
            f"the PDF has {round_up(size_mb, 1)} MB, and the FCC takes attachments of up "
            f"to {FCC_ATTACHMENT_MB} MB: use a smaller logo, or fewer modes"
        )
        notices += (Notice("pdf-too-large", message),)
    return Output(content, notices)


def _pdf_by_browser(html: Page, stamp: str, options: Options) -> tuple[bytes, list[Notice]]:
    from mpe_report.report import browser, glyphs, weasy

    pango = f"WeasyPrint needs Pango, which is missing: {weasy.how_to_install()}"
    if options.pdf_engine == "weasyprint" or options.pdfa:
        raise OutputError(f"only WeasyPrint writes PDF/A. {pango}" if options.pdfa else pango)
    if not browser.find():
        lacking = browser.why_none()
        raise OutputError(lacking if options.pdf_engine == "browser" else f"{pango}; and {lacking}")
    text = html(assets.embedded)
    content, name, failures = browser.write(text, stamp)
    notices = [weasy.missing_glyphs(lost)] if (lost := glyphs.lost(text, content)) else []
    if failures:
        message = (
            f"{'; '.join(failures)}. So {name} made the PDF: "
            "set MPE_REPORT_BROWSER to its path, and it will be the only one used"
        )
        notices.append(Notice("browser-failed", message))
    if options.pdf_engine == "auto":
        message = f"Pango is missing, so {name} made the PDF in place of WeasyPrint"
        notices.append(Notice("pdf-by-browser", message))
    return content, notices


def _html(results: Results, options: Options) -> Output:
    return Output(sealed(page(results, options).encode(), "html"))


def _docx(results: Results, options: Options) -> Output:
    from mpe_report.report.word import convert

    return Output(sealed(convert(page(results, options, str), results), "docx"))


def _xlsx(results: Results, options: Options) -> Output:
    from mpe_report.report.workbook import workbook

    return Output(sealed(workbook(results), "xlsx"))


def _csv(results: Results, options: Options) -> Output:
    def inert(value: object) -> object:
        return _BEFORE_FORMULA.sub(r"\g<0>'", value) if isinstance(value, str) else value

    text, rows = io.StringIO(), records(results)
    csv.writer(text).writerows([rows[0], *(map(inert, row.values()) for row in rows)])
    return Output(text.getvalue().encode("utf-8-sig"))  # the mark tells Excel that it is UTF-8


def _json(results: Results, options: Options) -> Output:
    return Output(json.dumps(results.to_dict(), indent=1).encode() + b"\n")


FORMATS: dict[str, Callable[[Results, Options], Output]] = {
    "pdf": _pdf,
    "html": _html,
    "docx": _docx,
    "xlsx": _xlsx,
    "csv": _csv,
    "json": _json,
}

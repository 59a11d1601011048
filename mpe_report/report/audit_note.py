"""The findings of an audit, as a note for the lab that made the report."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from mpe_report.device.sections import Lab
from mpe_report.device.typed import squash
from mpe_report.report import assets, outputs
from mpe_report.report.sandbox import render_template
from mpe_report.report.seals import sealed
from mpe_report.review.audit.outcome import Audit, AuditedRow, AuditFinding
from mpe_report.review.audit.summary import NAMES, by_reason, headline, sentence
from mpe_report.review.audit.working import shown, with_unit
from mpe_report.version import VERSION

_WIDEST_ROW = 12  # cells, beyond which a row is printed in two
_MARK = f"mpe-report {VERSION}"


class Cell(NamedTuple):
    header: str
    text: str
    is_wrong: bool


class Figure(NamedTuple):
    name: str
    printed: str
    right: str
    working: str
    effect: str | None
    cause: str | None


@dataclass(frozen=True)
class Row:
    title: str
    place: str
    lines: Sequence[Sequence[Cell]]
    wrong: Sequence[Figure]
    agreeing: Sequence[Figure]


def _unbroken(text: str) -> str:
    """A line may not break inside a unit."""
    return re.sub(r"(?<=[WVA]) ?/ ?(?=c?m)", "/\u2060", text.replace("m2", "m²"))


def _figure(finding: AuditFinding) -> Figure:
    unit = (finding.unit or "").replace("numeric", "")
    texts = with_unit(finding.printed, unit), shown(finding.computed, unit), finding.working
    printed, right, working = map(_unbroken, texts)
    return Figure(NAMES[finding.quantity], printed, right, working, finding.effect, finding.cause)


def _row(row: AuditedRow) -> Row:
    subject, wrong = row.subject, [own for own in row.findings if not own.agrees]
    cells = [
        Cell(
            _unbroken(header),
            text,
            any(own.printed in (text, *text.split()) for own in wrong),
        )
        for header, text in row.cells
    ]
    width = -(-len(cells) // -(-len(cells) // _WIDEST_ROW)) if cells else 1
    names = [subject.radio] * (squash(subject.radio) not in squash(subject.mode)) + [subject.mode]
    return Row(
        ", ".join(filter(None, names)),
        subject.place or " ".join(filter(None, [subject.rule, subject.exposure])),
        [cells[start : start + width] for start in range(0, len(cells), width)],
        list(map(_figure, wrong)),
        [_figure(own) for own in row.findings if own.agrees],
    )


def _page(audit: Audit, file: str, product: str, font_address: assets.FontAddress) -> str:
    rows = list(map(_row, audit.rows))
    is_clean = not (audit.wrong or audit.deciding)
    context = {
        "file": file,
        "product": product,
        "mark": _MARK,
        "headline": sentence(headline(audit)),
        "outcome": ("evaluation-required" if audit.unchecked or audit.remarks else "pass")
        if is_clean
        else "fail",
        "wrong_rows": [row for row in rows if row.wrong],
        "agreeing_rows": [row for row in rows if row.agreeing],
        "remarks": [sentence(remark.message) for remark in audit.remarks],
        "unchecked": [(sentence(why), own) for why, own in by_reason(audit.unchecked).items()],
        "taken": audit.taken,
        "has_pages": any(own.page for own in audit.taken),
        "accent": Lab.accent_colour,
        "font_family": assets.FAMILY,
        "fonts": [(face, font_address(face.file)) for face in assets.FACES],
    }
    return render_template("audit-note.html", context)


def make(audit: Audit, file: str, product: str, kind: str) -> outputs.Output:
    """`kind` is pdf or html."""
    if kind == "html":
        return outputs.Output(sealed(_page(audit, file, product, assets.embedded).encode(), kind))
    return outputs.pdf_of(
        lambda fonts: _page(audit, file, product, fonts), _MARK, outputs.Options()
    )

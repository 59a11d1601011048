"""A workbook in which a reviewer can follow the calculation, and change its inputs."""

import io
from collections.abc import Iterator
from datetime import datetime

import xlsxwriter

from mpe_report.device.model import Device
from mpe_report.engine.assessment import Assessment, Row
from mpe_report.engine.results import Results
from mpe_report.report.sheet import Sheet
from mpe_report.report.workbook.inputs import input_line
from mpe_report.report.workbook.results import result_line
from mpe_report.report.workbook.sums import sum_line
from mpe_report.review.stamp import stamp_of
from mpe_report.rules.base import Method

_APART = (Method.MEASURED_FIELD, Method.APERTURE)


def workbook(results: Results) -> bytes:
    device, saved = results.device, io.BytesIO()
    with xlsxwriter.Workbook(saved, {"in_memory": True}) as book:
        stamp = str(stamp_of(results))
        # Without a date of issue, the earliest that the file format has: never the clock's.
        day = device.report.date.timetuple()[:3] if device.report.date else (1980, 1, 1)
        book.set_properties(
            {"title": device.identity.name[:255], "comments": stamp, "created": datetime(*day)}
        )
        inputs = Sheet(
            book,
            "Inputs",
            f"RF exposure: {device.identity.name}",
            f"{stamp} · verdict as evaluated: {results.verdict}",
            *_conditions(results.device),
            *results.notes,
            *(f"Doubt: {ruling.message}." for ruling in results.deciding),
            *(f"Not read: {notice.message}." for notice in results.unread),
            *(f"Note: {notice.message}." for notice in results.reservations),
            "Change the blue figures, and the other sheets follow.",
        )
        rows = {_key(row): row for a in reversed(results.assessments) for row in a.rows}
        ordered = sorted(rows.values(), key=lambda row: (row.mode.is_measured, row.mode.serial))
        has_markets = any(mode.markets for mode in device.modes)
        sources = {_key(row): inputs.add(input_line(row, has_markets)) for row in ordered}
        for assessment in results.assessments:
            rule, tier = assessment.rule, assessment.conditions.tier
            title = f"{', '.join(assessment.citations)}: {rule.method}, {tier} exposure"
            sheet = Sheet(book, f"{rule.name} {tier}", title, _remark(assessment))
            # Measured fields and dishes have columns of their own, so they come last.
            own = sorted(assessment.rows, key=lambda row: row.finding.method in _APART)
            lines = {
                row: sheet.add(result_line(assessment, row, sources[_key(row)])) for row in own
            }
            for group in assessment.groups:
                radios = [[lines[row] for row in assessment.rows_of(r)] for r in group.radios]
                sheet.add(sum_line(assessment, group, radios))
    return saved.getvalue()


def _conditions(device: Device) -> Iterator[str]:
    """What the limits and the sums depend on, and no column shows."""
    if device.evaluation.body == "extremity":
        yield "The device is used on a limb, so any limits for extremities apply."
    if len(device.radios) > 1 and not device.groups:
        yield "As declared for the device, no two of its radios transmit simultaneously."
    elif device.groups and not device.groups_assumed:
        yield "The declared groups of radios are summed. No other combination transmits together."


def _remark(assessment: Assessment) -> str:
    if assessment.rule.is_for_dishes:
        return " ".join(["Each region has its highest power density.", *assessment.notes])
    if assessment.rule.is_limit:
        return "The factors allow for a stricter field limit, and for the band's worst frequency."
    return "Routes and thresholds are as evaluated, so a changed input withdraws the verdict."


def _key(row: Row) -> object:
    """Markets share a line of inputs where the mode is the same in them."""
    return row.budget, row.distance_cm

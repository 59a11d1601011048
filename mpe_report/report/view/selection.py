"""Which modes a results table shows, and in which table."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from mpe_report.device.bands.names import is_cellular
from mpe_report.engine.assessment import Assessment, Row
from mpe_report.engine.budget import Budget
from mpe_report.rules.base import Verdict

# Channels that are given by their frequencies belong to one band if they are this close.
_SAME_BAND = 0.03


class Section(NamedTuple):
    """The modes of one table, or of several where they are of different kinds."""

    rows: list[Row]
    implied: Sequence[str] = ()  # the columns that its caption stands for

    @property
    def budgets(self) -> list[Budget]:
        return [row.budget for row in self.rows]


def worst_of(rows: Iterable[Row]) -> Row:
    return max(rows, key=lambda row: row.severity)


def worst_per_band(assessment: Assessment) -> list[Row]:
    """And every mode that a sum takes, or that does not pass."""
    kept = {worst_of(band) for rows in assessment.by_radio.values() for band in _bands(rows)}
    kept |= {row for group in assessment.groups for row in group.rows}
    return [row for row in assessment.rows if row in kept or row.verdict != Verdict.PASS]


def _bands(rows: Sequence[Row]) -> Iterator[list[Row]]:
    bands: dict[object, list[Row]] = {}
    channels: list[list[Row]] = []
    for row in sorted(rows, key=lambda row: row.mode.band.span):
        span, name = row.mode.band.span, row.mode.band.name
        if name and is_cellular(name):
            bands.setdefault(name, []).append(row)
        elif span.is_range:
            bands.setdefault(span, []).append(row)
        elif channels and channels[-1][-1].mode.band.span.widened(_SAME_BAND).overlaps(span):
            channels[-1].append(row)
        else:
            channels.append([row])
    yield from (*bands.values(), *channels)


def sections(rows: Sequence[Row], layout: str) -> list[Section]:
    if layout == "per-mode":
        return [Section([row], ("Radio", "Mode")) for row in rows]
    if layout != "per-radio":
        return [Section(list(rows))]
    by_radio: dict[str, Section] = {}
    for row in rows:
        by_radio.setdefault(row.mode.radio, Section([], ("Radio",))).rows.append(row)
    return list(by_radio.values())

"""The evaluation needs an antenna's peak gain. A table may give an average, typical or minimum."""

import contextlib
import math
from collections.abc import Sequence

from mpe_report.device.gains import SPOT_REACH
from mpe_report.device.typed import Refusal, quote
from mpe_report.device.units import GAIN, unit_key
from mpe_report.reading.intake import Intake
from mpe_report.reading.tables import labels
from mpe_report.reading.tables.cells import Cell, agrees, amount, with_unit
from mpe_report.reading.tables.figures import Figures
from mpe_report.reading.tables.naming import meaning_of
from mpe_report.reading.tables.table import Table
from mpe_report.reading.tables.unread import highest_gain_dbi
from mpe_report.reading.tables.vocabulary import has, lowered
from mpe_report.reading.tables.ways_out import WaysOut
from mpe_report.rules.physics import decibels

_BELOW_PEAK = {"average": 2, "typical": 1}  # the higher, the farther
_WARNINGS = {
    "average": ("an average gain", "is often several dB higher"),
    "typical": ("a typical gain", "may be higher"),
}


def gains_for(cells: Sequence[Cell], figures: Figures) -> list[Cell]:
    """Of a column for each band, those of the mode's; of several that remain, the highest."""
    fitting = _fitting(cells, figures)
    alike: dict[tuple[str, ...], Cell] = {}
    kept = []
    for cell in fitting:
        header = cell.header
        if any(amount(own, GAIN) >= amount(cell, GAIN) for own in _nearer_peak(cell, fitting)):
            continue
        if any((header.band, header.frequency, header.variant, header.channel)):
            own = header.role, header.chain, header.unit
            alike[own] = max(cell, alike.get(own, cell), key=lambda c: amount(c, GAIN))
        else:
            kept.append(cell)
    return [*kept, *alike.values()]


def _fitting(cells: Sequence[Cell], figures: Figures) -> Sequence[Cell]:
    def fits(cell: Cell) -> bool:
        bands = (*labels.bands_in(cell.header.band), cell.header.frequency)
        spans = [
            span.widened(SPOT_REACH) for band in bands if band for span in labels.spans_of(band)
        ]
        return not spans or any(span.overlaps(own) for span in spans for own in figures.spans)

    return list(filter(fits, cells)) or cells


def _nearer_peak(cell: Cell, cells: Sequence[Cell]) -> list[Cell]:
    """Of the same antenna. The same gain in another unit only restates it."""
    header = cell.header
    return [
        other
        for other in cells
        if (other.header.role, other.header.chain) == (header.role, header.chain)
        and _BELOW_PEAK.get(other.header.statistic, 0) < _BELOW_PEAK.get(header.statistic, 0)
        and (
            unit_key(other.header.unit) == unit_key(header.unit)
            or not agrees(other, amount(cell, GAIN), GAIN)
        )
    ]


def warn(figures: Figures, table: Table, ways_out: WaysOut, intake: Intake) -> None:
    """Of a mode with a conducted power. With a radiated one, a lower gain lowers nothing."""
    row = figures.by_key()
    gains = _fitting([c for c in row.get("gain", ()) if any(map(str.isdigit, c.text))], figures)
    directional = [cell for cell in gains if cell.header.role == "directional"]

    def column_of(cell: Cell) -> int:
        """The rows of a mode's antennas may come from several tables."""
        headers = table.headers.items()
        alike = [column for column, header in headers if header.text == cell.header.text]
        own = [column for column in alike if table.at(figures.row, column) == cell.text.at]
        return next(iter(own or alike), min(table.headers))

    def named(cell: Cell) -> str:
        return f"the column {quote(cell.header.text)} of {table.area.grid.name}"

    for cell in gains if figures.is_single else directional or gains:
        if cell.header.statistic in _WARNINGS and not _nearer_peak(cell, gains):
            what, how = _WARNINGS[cell.header.statistic]
            ignore, confirm = (
                ways_out.for_column(table, column_of(cell), [meaning])
                for meaning in ("ignore", f"peak {meaning_of(cell.header, '')}")
            )
            message = (
                f"{named(cell)} gives {what}, but the evaluation needs the peak gain, which {how}. "
                f"Give the radio the peak gain from the antenna's data sheet, and {ignore}. "
                f"If the column already gives the peak gain, {confirm}"
            )
            intake.warn(cell.text.at, "gain-assumed", message)
    for cell in _fitting([c for c in row.get("least", ()) if _is_minimum(c)], figures):
        text = cell.text.respelt(with_unit(cell.text, cell.header._replace(key="gain")))
        with contextlib.suppress(Refusal):
            least_dbi = decibels(amount(cell._replace(text=text), GAIN))
            if least_dbi > highest_gain_dbi([figures], figures.spans, table.terms) > -math.inf:
                message = (
                    f"{named(cell)} gives a minimum gain that is higher than the gain that is "
                    "evaluated. Correct the peak gain or, if the column does not apply, "
                    f"{ways_out.for_column(table, column_of(cell), ['ignore'])}"
                )
                intake.warn(cell.text.at, "ignored-column", message)


def _is_minimum(cell: Cell) -> bool:
    said = lowered(cell.header.text)
    return has(said, "gain|dbi|dbd") and not has(said, "rx|receive|lna")

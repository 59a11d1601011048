"""The frequencies and the radio of a row, from its figures or its names."""

from collections.abc import Sequence
from typing import NamedTuple

from mpe_report.device.bands import Band, named_band
from mpe_report.device.bands.plan import WIFI
from mpe_report.device.typed import plain
from mpe_report.device.units import FREQUENCY, unit_key
from mpe_report.reading.exhibits.cells import tidy_text
from mpe_report.reading.exhibits.model import Line, Printed
from mpe_report.reading.exhibits.statements import Statements
from mpe_report.reading.exhibits.vocabulary import says
from mpe_report.reading.tables import labels
from mpe_report.reading.tables.families import named_by
from mpe_report.reading.tables.vocabulary import FAMILIES, SPECTRUM, STANDARDS, has, lowered, words
from mpe_report.rules.spectrum import Span

_MIXED_FAMILIES = ("Sub-GHz", "802.15.4")  # whose members go by their own names
_MOST_STATED, _WIDEST_BAND = 12, 1.2
_ROUNDED_GHZ_MHZ = 100  # `2.4 GHz` may be the band's name


class Frequencies(NamedTuple):
    spans: Sequence[Span] = ()  # the row is somewhere in one of these
    band: str = ""  # as a device file writes it, where it is one band
    frequency_mhz: float | None = None  # that it is worked at, inside that band
    is_printed: bool = False
    is_stated: bool = False  # in the text, for all rows


def span_of(printed: Printed) -> Span | None:
    unit, low = unit_key(printed.figure.unit), printed.figure.number
    if unit not in FREQUENCY.units:
        return None
    span = Span(*(FREQUENCY.convert(edge, unit) for edge in (low, printed.top or low)))
    return span if FREQUENCY.least <= span.low_mhz <= span.high_mhz <= FREQUENCY.most else None


def family_of(line: Line, titles: Sequence[str]) -> str:
    """A title names the rows' technology only where they name none."""
    family = named_by([line.radio, line.name, *line.labels, line.heading])
    spans = list(filter(None, map(span_of, line.of("frequency"))))
    possible = next((own for span, own in SPECTRUM if spans and span.covers(spans[0])), None)
    titled = named_by([title for title in titles[:2] if len(title) < 60])
    return family or (titled if not possible or titled in possible else "")


def of_row(figures: Sequence[Printed], line: Line, titles: Sequence[str]) -> Frequencies:
    printed = [(own, span) for own in figures if (span := span_of(own))]
    if printed:
        return _printed(printed)
    family = family_of(line, titles)
    around = [
        title for title in titles[:2] if len(title) < 90 and named_by([title]) in (family, "")
    ]
    system = " ".join([line.radio, line.heading, *around])
    for text in map(
        tidy_text, filter(None, (*line.labels, line.name, line.radio, line.heading, *around))
    ):
        names = labels.bands_in(text, system) or [
            name for name, pattern in STANDARDS.items() if has(lowered(text), pattern)
        ]
        if spans := [span for name in names for span in labels.spans_of(name, (system,))]:
            is_spot = not names[1:] and names[0][0].isdigit() and "g" not in names[0].lower()
            own = names[0] if labels.spans_of(names[0]) and not is_spot else str(spans[0])
            return Frequencies(spans, "" if spans[1:] else own)
    if family == "Wi-Fi":
        return Frequencies([own.band.span for own in WIFI])
    spans = list(labels.spans_of(family)) if family == "Bluetooth" else []
    return Frequencies(spans, family if spans else "")


def of_text(statements: Statements, of_row: Frequencies) -> Frequencies:
    """For a row that names no one band."""
    if any(table.has("frequency") and not table.is_list for table in statements.exhibit.tables):
        return of_row
    loose = (printed for _, printed in statements.exhibit.loose if printed.quantity == "frequency")
    stated = {span_of(own) for own in loose if says(own.column.header, "{own_frequency}")}
    spans = [s for s in stated if s and (not of_row.spans or any(map(s.overlaps, of_row.spans)))]
    if not 0 < len(spans) <= _MOST_STATED:
        return of_row
    whole = Span(min(spans).low_mhz, max(span.high_mhz for span in spans))
    if whole.high_mhz < whole.low_mhz * _WIDEST_BAND or not spans[1:]:
        return Frequencies([whole], str(whole), is_stated=True)
    return Frequencies(sorted(spans), is_stated=True)


def _printed(found: Sequence[tuple[Printed, Span]]) -> Frequencies:
    spans = list(dict.fromkeys(span for _, span in found))
    spots, ranges = ([own for own in spans if own.is_range == flag] for flag in (False, True))
    if len(spots) == 2 and not ranges:  # the band's two ends
        spots, ranges = [], [Span(*sorted(own.low_mhz for own in spots))]
    first = found[0][0].figure
    if spots and first.unit == "GHz" and first.step * 1000 >= _ROUNDED_GHZ_MHZ:
        named = labels.spans_of(f"Wi-Fi {first.number:g} GHz")
        return Frequencies([*spots, *ranges, *named], str(spots[0]), None, True)
    inside = spots[0].low_mhz if spots and ranges and ranges[0].covers(spots[0]) else None
    return Frequencies(
        [*spots, *ranges] if inside else spots or ranges,
        str((ranges if inside else spots or ranges)[0]),
        inside,
        True,
    )


def band_named(line: Line) -> Band | None:
    texts = (*line.labels, line.heading, line.radio)
    names = (name for text in texts for name in labels.bands_in(text, line.radio))
    return next(filter(None, (named_band(name, (line.radio,)) for name in names)), None)


def radio_name(line: Line, titles: Sequence[str]) -> str:
    """Its `Radio` cell, unless that names a mode; or else its technology."""
    family = family_of(line, titles)
    is_mode = labels.variant_in(line.radio) or (
        family == "Cellular" and labels.names_band(line.radio)
    )
    if line.radio and not (family and is_mode):
        return line.radio
    if family not in _MIXED_FAMILIES:
        return family
    texts = (plain(text) for text in (line.radio, line.name, line.heading, *titles))
    found = ((text, words(FAMILIES[family]).search(text.lower())) for text in texts)
    return next((text[match.start() : match.end()] for text, match in found if match), family)


def fits(label: str, family: str, spans: Sequence[Span]) -> bool:
    """May what it labels be for this row?"""
    families = labels.families_in(label)
    named = [span.widened(0.1) for name in labels.bands_in(label) for span in labels.spans_of(name)]
    is_in_band = not (named and spans) or any(a.overlaps(b) for a in named for b in spans)
    return is_in_band and (not (families and family) or family in families)

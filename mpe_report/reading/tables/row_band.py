"""A row's band, from columns that may name it, give its edges or give a channel."""

import re
from collections.abc import Iterable, Sequence

from mpe_report.device.bands import is_range, named_band, parse_bands, respelt_band
from mpe_report.device.typed import Refusal, Typed, quote, warn
from mpe_report.errors import Location
from mpe_report.reading.tables import families, labels
from mpe_report.reading.tables.cells import Cell, Row, same
from mpe_report.reading.tables.figures import Figures
from mpe_report.reading.tables.labels import spans_of
from mpe_report.reading.tables.terms import Terms
from mpe_report.reading.tables.vocabulary import STANDARDS, has, lowered, words
from mpe_report.rules.spectrum import Span


def _in_name(row: Row) -> Typed | None:
    texts = [cell.text for cell in row.get("name", ())]
    return next(filter(respelt_band, texts), None) or next(filter(named_band, texts), None)


def names_its_own(row: Row, above: Row) -> bool:
    """Does the mode's name give a band, other than the one in the row above?"""
    name = _in_name(row)
    if not name or respelt_band(name):
        return bool(name)
    cells = (cell for key in ("band", "frequency") for cell in above.get(key, ()))
    spans = [span for cell in cells for span in spans_of(cell.text, (name, cell.header.text))]
    return not any(span.overlaps(own) for span in spans for own in spans_of(name))


def _band_name(cell: Cell, row: Row) -> Typed:
    """`2` or `B2` is a band once its header, radio or mode says `LTE`."""
    is_number = cell.text[:1].isdigit()
    systems = (other.text for key in ("name", "radio") for other in row.get(key, ()))
    # After `LTE B2`, a `5` would make band 25.
    apart = (s for s in (cell.header.text, *systems, "") if not (respelt_band(s) and is_number))
    spellings = (f"{system} {cell.text}".strip() for system in apart)
    return cell.text.respelt(next(filter(respelt_band, spellings), cell.text))


def _is_spread(text: str) -> bool:
    """A range, or several frequencies."""
    return is_range(text) or (len(spans_of(text)) > 1 and not named_band(text))


def _in_row(row: Row, inherits_band: bool) -> dict[str, Typed]:
    cells = row.get("frequency", ())
    edges = [[cell for cell in cells if cell.header.role == role] for role in ("low", "high")]
    ranges = [cell for cell in cells if not cell.header.role and _is_spread(cell.text)]
    singles = [cell for cell in cells if not cell.header.role and cell not in ranges]
    if all(edges):
        low, high = map(same, edges)
        ranges.append(Cell(edges[0][0].header, low.respelt(f"{low} - {high}")))
    elif edge := edges[0] or edges[1]:
        raise Refusal("the band's other edge is missing", edge[0].text.at)
    is_name = respelt_band if "band" in row else named_band
    names = [*row.get("band", ()), *(cell for cell in singles if is_name(cell.text))]
    singles = [cell for cell in singles if cell not in names]
    ranges += [cell for cell in names if is_range(cell.text)]
    name = next((_band_name(cell, row) for cell in names if cell not in ranges), None)
    if not (name or ranges or singles or inherits_band):
        name = _in_name(row)

    values = {"frequency": _same_band(singles)} if singles else {}
    span = _same_band(ranges) if ranges else None
    if name and not span and singles and not respelt_band(name):
        span = values.pop("frequency")
    if name and span:
        return values | {"band": span.respelt(f"{name} ({span})")}
    return values | ({"band": band} if (band := span or name) else {})


def _same_band(cells: Sequence[Cell]) -> Typed:
    return same(cells, lambda text: [one.band.span for one in parse_bands(text)])


def settle(figures: Figures, column_band: str, earlier: Sequence[str], terms: Terms) -> None:
    """From its row, or else its labels. `earlier` holds the headings of the tables before it."""
    row = figures.by_key()
    own = _in_row(row, "band" in terms.defaults.values or bool(column_band))
    system = families.system_in(figures) or ""
    headers = [cell.header.text for key in ("band", "frequency") for cell in row.get(key, ())]
    context = (*(cell.text for cell in row.get("name", ())), *headers[:1], system, terms.radio)
    text = own.get("band") or own.get("frequency")
    figures.band = dict(own)
    figures.spans = spans_of(text, context) if text else terms.spans
    if text and (figures.spans or is_range(text)):
        return
    place = text or figures.cells[0].text
    if not text and terms.has_band:
        found = _nearest(figures, (column_band, *figures.around), system)
        if any(span.overlaps(its) for span in _spans(found, system) for its in terms.spans):
            return
    elif text:
        # A cell like `WLAN 2.4G band` says more than a name, and one like `WLAN` says less.
        found = _nearest(figures, [text], system)
        has_more = re.search(r"\d", _without(text, found)) and "Wi-Fi" not in "".join(found)
        if not found and labels.families_in(text) and not re.search(r"\d", text):
            found = _by_labels(figures, column_band, system)
        elif has_more:
            return
    else:
        found = _by_labels(figures, column_band, system) or _by_channel(figures, context)
        if not found and (found := _nearest(figures, earlier, system)):
            message = (
                f"rows without a band take {quote(found[0])} from other rows or an earlier heading"
            )
            warn(Typed("", Location(place.at.file), place.style), "carried-down", message)
    if found:
        bands = [place.respelt(band) for band in found]
        figures.band["band"] = bands if bands[1:] else bands[0]
        figures.spans = _spans(found, system or context[0])


def _without(text: str, bands: Iterable[str]) -> str:
    for band in bands:
        text = text.replace(band, "")
    return text


def _spans(bands: Iterable[str], system: str) -> tuple[Span, ...]:
    return tuple(span for band in bands for span in spans_of(band, [system]))


def _by_labels(figures: Figures, column_band: str, system: str) -> list[str]:
    if column_band and not labels.bands_in(column_band, system):
        return [column_band]  # which is then refused, since no other band may stand for it
    found = _nearest(figures, (column_band, *figures.own, *figures.around), system)
    return found or of_standards(figures.own)


def of_standards(texts: Iterable[str]) -> list[str]:
    """The bands that names like `802.11b` have to themselves."""
    said = [word for text in texts for word in re.split(r"[ ,;()_-]+", lowered(text))]
    return [band for band, name in STANDARDS.items() if any(map(words(name).fullmatch, said))]


def _nearest(figures: Figures, texts: Iterable[str], system: str) -> list[str]:
    """The bands of the first text that names any which the mode's own labels allow."""
    family, implied = families.named_by(figures.own), _spans(of_standards(figures.own), "")
    for text in filter(None, texts):
        own = family or families.named_by([text, *figures.around])
        bands = [
            band
            for band in labels.bands_in(text, system)
            if not own or families.named_by([band]) in ("", own)
            if not implied or any(a.overlaps(b) for a in implied for b in _spans([band], system))
        ]
        if bands:
            return bands
    return []


def _by_channel(figures: Figures, context: Sequence[str]) -> list[str]:
    numbers = (
        re.fullmatch(r"ch(?:an|annel)?\.? ?(\d+(?: ?[-~] ?\d+)?)", lowered(t)) for t in figures.own
    )
    names = [f"channel {number[1]}" for number in numbers if number]
    # Only 802.11ax and later have a channel 1 at 6 GHz.
    if not has(lowered(" ".join(figures.own)), r"\S*(ax|be)\d*|(he|eht)\d+"):
        names += [
            f"Wi-Fi 2.4 GHz {name}" for name in names if families.named_by(context) == "Wi-Fi"
        ]
    return [name for name in names if spans_of(name, context)][:1]

"""A row's band, from columns that may name it, give its edges or give a channel."""

import contextlib
from collections.abc import Sequence

from mpe_report.device.bands import is_range, named_band, parse_bands, respelt_band
from mpe_report.device.typed import Refusal, Typed
from mpe_report.reading.tables.cells import Cell, Row, same
from mpe_report.rules.spectrum import Span


def _in_name(row: Row) -> Typed | None:
    texts = [cell.text for cell in row.get("name", ())]
    return next(filter(respelt_band, texts), None) or next(filter(named_band, texts), None)


def _spans(text: str, context: Sequence[str] = ()) -> list[Span]:
    with contextlib.suppress(Refusal):  # reported when the key is read
        return [one.band.span for one in parse_bands(str(text), context)]
    return []


def names_its_own(row: Row, above: Row) -> bool:
    """Does the mode's name give a band, other than the one in the row above?"""
    name = _in_name(row)
    if not name or respelt_band(name):
        return bool(name)
    cells = (cell for key in ("band", "frequency") for cell in above.get(key, ()))
    spans = [span for cell in cells for span in _spans(cell.text, (name, cell.header.text))]
    return not any(span.overlaps(own) for span in spans for own in _spans(name))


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
    return is_range(text) or (len(_spans(text)) > 1 and not named_band(text))


def band_keys(row: Row, inherits_band: bool) -> dict[str, Typed]:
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

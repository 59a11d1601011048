"""Rows under a header that look like modes, and are none."""

import re
from collections.abc import Sequence

from mpe_report.reading.tables import labels
from mpe_report.reading.tables.area import Area
from mpe_report.reading.tables.cells import is_blank, is_empty
from mpe_report.reading.tables.headers import AMOUNTS, classify, is_figure, is_power_unit
from mpe_report.reading.tables.layout import Layout
from mpe_report.reading.tables.vocabulary import has, lowered, words

STRUCK_OUT, NO_POWER = "struck out", "gives no power"
_ROUNDING = 0.051
_OTHER_QUANTITIES = ("gain", "tolerance", "duty_cycle", "cable_loss")


def is_signature(area: Area, row: int) -> bool:
    return bool(words("{signature}").match(lowered(next(iter(area.own(row).values())))))


def of_other_lists(area: Area, rows: Sequence[int], layout: Layout) -> set[int]:
    """Under the table: signatures, antennas and their gains, MPR, equipment or revisions."""
    found: set[int] = set()
    for row in rows:
        if row - 1 in found or _starts_list(area, row, layout):
            found.add(row)
    return found


def _starts_list(area: Area, row: int, layout: Layout) -> bool:
    first, *others = map(lowered, area.own(row).values())
    is_title = not others and len(area.own(row - 1)) < 2
    if is_title and has(first, r"^(table)?[\W\d]*({other_table})( ?\(.*)?\W*$"):
        return True
    if row - 1 in area.rows:
        return False
    if others and is_signature(area, row):
        return True
    said = " ".join((first, *others, *map(lowered, area.own(row + 1).values())))
    has_power = any(is_figure(area.rows[row].get(column, "")) for column in layout.powers)
    return has(first, r"^\W*[\d. ]*ant(enna)?s?") and has(said, "gains?|dbi") and not has_power


def is_aside(area: Area, row: int, layout: Layout) -> bool:
    """A signature, or another quantity, whose figure happens to stand in a column of powers."""
    units = (area.rows[row].get(c, "") for c, h in layout.headers.items() if h.role == "unit")
    if any(not (is_blank(unit) or is_power_unit(unit)) for unit in units):
        return True
    first = next(iter(area.own(row).values()))
    said = "" if is_figure(first) else lowered(first)
    if is_signature(area, row) or has(said, "sensitivity|max(imum|.)? input"):
        return True
    if not (has(said, "gain|{tolerance}|duty|{loss}") and classify(first).key in _OTHER_QUANTITIES):
        return False
    # `High gain` and `50% duty` name modes.
    return not (has(said, "mode|high|low") or re.search(r"\d ?(%|db)", said))


def why_unfilled(area: Area, row: int, layout: Layout, title: str) -> str:
    """Why a row has no power, where it says so. Otherwise its power is missing."""
    cells = area.rows[row]
    powers = [cells.get(column, "") for column in layout.powers]
    if not powers or not all(map(is_empty, powers)):
        return ""
    if all(
        area.origin(row, c) in area.grid.struck for c in (min(layout.headers), layout.powers[0])
    ):
        return STRUCK_OUT
    if len(area.own(row)) > 1 and any(has(lowered(t), "{unsupported}") for t in cells.values()):
        return "not supported"
    # Alone, a dash may stand for a figure that is still to come. For SISO or MIMO, hardly.
    are_apart = sum(layout.headers[column].is_labelled for column in layout.powers) > 1
    is_filler = all(map(is_blank, area.own(row).values()))
    is_meant = are_apart or is_filler or labels.antennas_in(title).arrangement
    return NO_POWER if is_meant and all(powers) else ""


def is_summary(area: Area, row: int, layout: Layout, above: Sequence[int]) -> bool:
    """Only where it gives nothing that the rows `above` it do not. `Max` may name a mode."""
    cells = {column: text for column, text in area.own(row).items() if not is_blank(text)}
    if len(cells) < 2 or min(cells) != min(layout.headers):
        return False
    name = " ".join(dict.fromkeys(re.sub(r" ?[(:].*", "", lowered(cells.pop(min(cells)))).split()))
    keys = {layout.headers[column].key if column in layout.headers else None for column in cells}
    if not words("{summary}").fullmatch(name) or not keys <= {*AMOUNTS, "tolerance", "gain"}:
        return False
    return all(
        _is_repeated(text, [area.rows[own].get(column, "") for own in above], name)
        for column, text in cells.items()
    )


def _is_repeated(text: str, others: Sequence[str], name: str) -> bool:
    own, numbers = _highest(text), [n for n in map(_highest, others) if n is not None]
    if own is None or not numbers:
        return text in others
    is_lower = has(name, r"min\w*|av\w*|mean") and own < max(numbers)
    return is_lower or abs(own - max(numbers)) <= _ROUNDING


def _highest(text: str) -> float | None:
    match = re.fullmatch(r"(-?\d+(?:\.\d+)?)(?: ?± ?(\d+(?:\.\d+)?))?", text)
    return float(match[1]) + float(match[2] or 0) if match else None

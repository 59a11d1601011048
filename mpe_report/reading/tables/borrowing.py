"""Headers like `Ant 1` or `Max.` hold powers if a title, a `Unit` column or their cells say so."""

import re
from collections.abc import Mapping, Sequence

from mpe_report.device.typed import plain
from mpe_report.reading.tables import labels
from mpe_report.reading.tables.area import Area
from mpe_report.reading.tables.header_rows import label_row, layers_of
from mpe_report.reading.tables.headers import (
    AMOUNTS,
    Header,
    classify,
    is_figure,
    is_only_label,
    is_power_unit,
    is_qualifier,
)
from mpe_report.reading.tables.vocabulary import ROLES, STATISTICS, first_of, has, lowered

# Hardly anything but a power is written like `22±1`.
_TARGET = re.compile(r"[1-4]\d(\.\d+)? ?(±|\+/-) ?[0-3](\.\d+)?")
_POWER_UNIT = re.compile(r"(?<![A-Za-z/])((?i:dbm|dbw|watts?)|mW|W)(?![A-Za-z/-])")


def power_unit_in(text: str) -> str:
    match = _POWER_UNIT.search(plain(text[:300]))
    return match[1] if match else ""


def unit_named(text: str) -> str:
    """Only one that stands without a figure, as in `Power (dBm)` or `Unit: dBm`."""
    return power_unit_in(re.sub(r"\d ?(dBm|m?W)|(?<![(\[:])(?<!in )(?<!: )W\b", "", plain(text)))


def density_named(text: str) -> str:
    """`/MHz`, for a text that speaks of a density and of no total."""
    said = lowered(text)
    per = re.search(r"(?<!\d )(?<!\d)\b(?:dbm|mw) ?(/ ?\d* ?[km]hz)", said)
    if has(said, r"and|limits?|(output|total) power") or "&" in said:
        return ""
    return per[1] if per else "/MHz" * has(said, "spectral density|psd")


def _title_of_powers(titles: Sequence[str]) -> str:
    """The nearest that names a quantity, if that is a power which is sent."""
    for title in titles:
        said = lowered(title)
        is_power = has(said, "{any_power}") or bool(unit_named(title))
        if (
            (has(said, "{elsewhere}") and not has(said, "{sent}"))
            or has(said, "{never_sent}|^limits?|reduction|back-? ?off|^mpr")
            or (has(said, "gains?|dbi") and not is_power)
        ):
            return ""
        if is_power:
            return title
    return ""


def _as_header(title: str, titles: Sequence[str]) -> str:
    """Only those words of a title that say what kind of power it is."""
    said = " ".join(re.findall(r"[a-z0-9]+", lowered(title).replace(".", "")))
    kind = next((word for word in ("measured", "eirp", "erp") if has(said, word)), "")
    if kind == "measured" and has(said, "target|tune ?up"):
        kind = ""
    # In `with a tolerance of ±2 dB`, the tolerance is not yet in the power.
    own = re.sub(r"\b(with|plus)\b", "", said) if re.search(r"\d ?db\b", said) else said
    role = first_of(ROLES, own)
    role += " tune-up" * (role == "maximum" and has(said, "tune ?up"))
    unit = next(filter(None, map(unit_named, (title, *titles))), "")
    return f"{role} {first_of(STATISTICS, said)} {kind} power" + f" ({unit})" * bool(unit)


def _is_bare(header: Header, layers: Sequence[str]) -> bool:
    """Does it only tell its column from the others?"""
    said = (is_only_label(t) or is_qualifier(t) or has(lowered(t), "^({bare})") for t in layers)
    if not layers or not all(said) or header.role == "least" or header.question:
        return False
    if re.search(r"\b\d+ ?W$", header.text):  # a rating, and no unit
        return False
    if header.is_labelled:
        return header.key in (None, "band", "frequency", "mimo", "name")
    return header.key in (None, "mimo") and (not header.unit or is_power_unit(header.unit))


def borrowed(
    area: Area,
    rows: Sequence[int],
    headers: Mapping[int, Header],
    body: Sequence[int],
    titles: Sequence[str],
) -> dict[int, Header]:
    """Those of the `headers` that turn out to hold powers. `titles` has the nearest first."""
    first, *others = headers
    title = _title_of_powers([headers[first].text, *titles])
    if not title and any(has(lowered(text), "{other_table}") for text in titles):
        return {}
    body = [row for row in body if not label_row(area, row)]
    units = [column for column, header in headers.items() if header.role == "unit"]
    has_unit = any(is_power_unit(area.rows[row].get(c, "")) for row in body for c in units)
    has_modes = any(labels.is_label(text) for row in body for text in area.own(row).values())
    is_other = any(has(lowered(text), "gains?|dbi|{elsewhere}|{lowers}") for text in titles[:1])
    found = {}
    for column in (column for column in others if not headers[column].is_given):
        header, layers = headers[column], layers_of(area, rows, column)
        figures = [text for row in body if is_figure(text := area.own(row).get(column, ""))]
        in_cells = any(map(power_unit_in, figures))
        is_said = in_cells or header.role == "unnamed"
        is_said |= has_modes and not is_other and all(map(_TARGET.fullmatch, figures))
        if figures and _is_bare(header, layers) and (title or has_unit or is_said):
            own = (layer for layer in layers if lowered(layer) != "limit")
            found[column] = classify(_as_header(title, titles), *own)._replace(text=header.text)
        elif in_cells and has_modes and not (header.key or header.role or header.unit):
            found[column] = classify("power", *layers)._replace(text=header.text)
    return found if any(header.key in AMOUNTS for header in found.values()) else {}

"""A filed radiation hazard study of a dish: its inputs, and the figures of its regions."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mpe_report.device.quantities import Figure
from mpe_report.device.units import DENSITY, DISTANCE, FREQUENCY, GAIN, LOSS, POWER
from mpe_report.reading.exhibits.spots import Line, Spot
from mpe_report.reading.exhibits.vocabulary import STUDY_REGIONS, says, tier_in, words
from mpe_report.rules.base import Tier

INPUTS = (
    *("diameter", "feed_diameter", "frequency", "gain", "efficiency"),
    *("power", "feed_power", "loss", "duty_cycle"),
)
_ENDS = {"near_field": "near_field_end", "far_field": "far_field_start"}
_NAMED_BY = {"gain": r"gain|\bg\b", "frequency": r"freq|\bf\b", "power": r"power|\bp\b|output|hpa"}
_LONGEST_TITLE = 12  # words
_WIDEST_BAND = 1.5  # a wider range is a row of a table of limits
# A label that only restates the figure before it, in another unit.
_RESTATES = re.compile(r"(?i)[\s(=,/≈~]*(or|about)?[\s(]*")


class Printed(NamedTuple):
    quantity: str  # empty where its words do not say
    figure: Figure
    top: float | None = None
    tier: Tier | None = None
    is_sure: bool = True  # or else it stands in a sentence, or only the text before it names it
    or_else: tuple[str, ...] = ()  # what that text names


class StudyLine(NamedTuple):
    line: Line
    figures: list[Printed]
    tier: Tier | None  # of the section that it stands in


def is_study(text: str) -> bool:
    return all(says(text, f"{{{name}}}") for name in ("dish", "near_field", "far_field", "regions"))


def region_in(text: str) -> str:
    """
    >>> region_in("Between main reflector and ground"), region_in("near field, off-axis")
    ('ground', 'off_axis')
    """
    if name := next((name for name in STUDY_REGIONS if says(text, f"{{{name}}}")), ""):
        return name
    found = [(m.start(), name) for name in _ENDS for m in words(f"{{{name}}}").finditer(text)]
    return max(found, default=(0, ""))[1]


def read_study(lines: Sequence[Line]) -> list[StudyLine]:
    study, heading, topic, tier = [], "", "", None
    for line in lines:
        figures: list[Printed] = []
        for spot in line.spots:
            last = figures[-1] if figures else None
            if last and _RESTATES.fullmatch(spot.label) and last.figure.kind == spot.figure.kind:
                figures.append(last._replace(figure=spot.figure))
            else:
                figures += _labelled(spot, () if line.cells[1:] else (topic, heading))
        if not line.cells[1:]:
            topic = line.text if region_in(line.text) else topic
            is_title = len(line.text.split()) < _LONGEST_TITLE and not re.search(
                r"=|\.$", line.text
            )
            if is_title and (
                _length_in(line.text) or region_in(line.text) or says(line.text, "{other_section}")
            ):
                heading = topic = line.text
        if not figures and any(says(line.text, f"{{{own}}}") for own in Tier):
            tier = tier_in(line.text)
        study.append(StudyLine(line, figures, tier))
    return study


def _labelled(spot: Spot, before: Sequence[str]) -> Iterator[Printed]:
    figure, tier = spot.figure, tier_in(spot.label) or tier_in(spot.wider) or tier_in(spot.after)
    if name := _input(spot):
        is_named = says(spot.label, _NAMED_BY.get(name, "."))
        yield Printed(name, figure, spot.top, is_sure=spot.is_labelled and is_named)
    elif figure.kind == DENSITY.name and _is_limit(spot):
        yield Printed("limit", figure, is_sure=False)
    elif figure.kind == DENSITY.name or (figure.kind == DISTANCE.name and not _is_size(spot)):
        name_in = region_in if figure.kind == DENSITY.name else _length_in
        own = name_in(spot.label) or name_in(spot.wider)
        first, *others = dict.fromkeys(filter(None, [own, *map(name_in, before)])) or [""]
        is_result = own or re.search(r"= ?$", spot.wider)
        is_sure = spot.is_labelled and bool(is_result) and not others
        yield Printed(first, figure, spot.top, tier, is_sure, tuple(others))


def _is_size(spot: Spot) -> bool:
    """An area whose square was lost in a PDF, or a diameter that is only repeated."""
    return says(spot.label[-60:], r"\barea\b") or says(
        f"{spot.wider[:20]}|{spot.after}", "^diameter|to the side"
    )


def _is_limit(spot: Spot) -> bool:
    """By its own words, and not those of its row's verdict."""
    near = spot.wider if spot.is_labelled and not spot.after and spot.wider else spot.label[-60:]
    is_named = says(near, "{a_limit}") or says(spot.after, "^ (for (the )?)?{a_limit}")
    return is_named and not region_in(near)


def _length_in(text: str) -> str:
    if says(text, "{wavelength}") and not region_in(text):
        return "wavelength"
    if says(text, "{safe_distance}"):
        return "min_distance"
    region = region_in(text)
    return _ENDS.get(region, "transition_end" if region == "transition" else "")


def _input(spot: Spot) -> str:
    figure, label = spot.figure, spot.label[-80:]
    near = label if spot.is_labelled else f"{label} {re.split('[,;]| and ', spot.after)[0]}"
    if says(label, "{receive}"):
        return ""
    if figure.kind == DISTANCE.name:
        if says(label, "{feed_size}") or says(spot.after, "^\\W*(diameter )?{feed_part}"):
            return "feed_diameter"
        is_size = says(label, "{dish_size}") or says(spot.after, "^\\W*{dish_after}")
        return "diameter" if is_size and not _length_in(label) else ""
    if figure.kind == FREQUENCY.name:
        is_band = (spot.top or 0) <= figure.number * _WIDEST_BAND
        is_of_limits = says(f"{label} {spot.after}", "{a_limit}|above|below")
        return "frequency" if is_band and not is_of_limits else ""
    if figure.kind == POWER.name:
        if says(near, "eirp|radiated"):
            return ""
        return "feed_power" if says(near, "{at_feed}") else "power"
    if figure.unit in ("", "%") and says(near, "duty"):
        return "duty_cycle"
    if figure.unit in ("", "%") and says(
        near, "efficiency" if says(label, "gain") else "efficiency|η"
    ):
        return "efficiency"
    if figure.kind == LOSS.name and says(near, "loss"):
        return "loss"
    is_gain = figure.kind == GAIN.name or (figure.unit in ("", "dB") and says(label, "gain"))
    return "gain" if is_gain and not says(near, "{off_axis}|sidelobe") else ""

"""A filed radiation hazard study of a dish: its inputs, and the figures of its regions."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mpe_report.device.quantities import Figure
from mpe_report.device.units import DENSITY, DISTANCE, FREQUENCY, GAIN, LOSS, POWER
from mpe_report.reading.exhibits.spots import Line, Spot
from mpe_report.reading.exhibits.vocabulary import STUDY_REGIONS, says, words
from mpe_report.rules.base import Tier

INPUTS = (
    *("diameter", "feed_diameter", "frequency", "gain", "efficiency"),
    *("power", "feed_power", "carriers", "loss", "radome_loss", "duty_cycle"),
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
    top: Figure | None = None  # of a band
    tier: Tier | None = None
    is_sure: bool = True  # or else its words leave room for another meaning
    or_else: tuple[str, ...] = ()  # what the text before it names


class Said(NamedTuple):
    """A verdict, as printed."""

    complies: bool
    tier: Tier | None
    region: str = ""  # where its column is a region's


class StudyLine(NamedTuple):
    line: Line
    figures: list[Printed]
    tier: Tier | None  # of the section that it stands in

    @property
    def is_row(self) -> bool:
        return len(self.line.cells) > 1

    @property
    def has_densities(self) -> bool:
        return any(own.figure.kind == DENSITY.name and own.is_sure for own in self.figures)

    def verdicts(self) -> Iterator[Said]:
        """Those in a table's row, or in a sentence that has one density."""
        if not self.is_row:
            said = words("{within_limit}")
            densities = {own.quantity for own in self.figures if own.figure.kind == DENSITY.name}
            for match in said.finditer(self.line.text) if len(densities - {"limit"}) == 1 else ():
                yield from [Said(True, _tier_in(match[0]))] * (
                    not says(self.line.text, "{only_if}")
                )
        for header, text in self.line.cells[1:]:
            asks_hazard = says(header, "{hazard}") and not says(header, "assess|finding")
            if says(text, "{yes}|{no}"):
                complies = says(text, "{yes}") != asks_hazard
            elif says(text, "{meets}|{hazard}"):
                complies = says(text, "{not_over}") or not says(text, "{hazard}")
            else:
                continue
            tier = _tier_in(text) or _tier_in(header) or _tier_in(self.line.cells[0][1])
            yield Said(complies, tier, region_in(header))


def is_study(text: str) -> bool:
    return all(says(text, f"{{{name}}}") for name in ("dish", "near_field", "far_field", "regions"))


def region_in(text: str) -> str:
    """
    >>> region_in("Between main reflector and ground"), region_in("near field, off-axis")
    ('ground', 'off_axis')
    """
    text = re.sub(r"(?i)\b(beyond|after|past) the [\w -]+,", "", text)
    if name := next((name for name in STUDY_REGIONS if says(text, f"{{{name}}}")), ""):
        return name
    found = [(m.start(), name) for name in _ENDS for m in words(f"{{{name}}}").finditer(text)]
    return max(found, default=(0, ""))[1]


def _tiers_in(text: str) -> list[Tier]:
    patterns = {
        Tier.GENERAL: r"{general}|\b(public|general)\b",
        Tier.OCCUPATIONAL: "{occupational}",
    }
    return [tier for tier, pattern in patterns.items() if says(text, pattern)]


def _tier_in(text: str) -> Tier | None:
    found = _tiers_in(text)
    return found[0] if len(found) == 1 else None


def _is_heading(text: str) -> bool:
    is_title = len(text.split()) < _LONGEST_TITLE and not re.search(r"=|\.$", text)
    is_section = says(text, r"{other_section}|^\d+(\.\d+)*\.? [a-z]{4}")
    return is_title and bool(is_section or _length_in(text) or region_in(text))


def read_study(lines: Sequence[Line]) -> list[StudyLine]:
    study, heading, topic, tier = [], "", "", None
    for line in lines:
        figures: list[Printed] = []
        for spot in (end for own in line.spots for end in _ends(own)):
            last = figures[-1] if figures else None
            if last and _RESTATES.fullmatch(spot.label) and last.figure.kind == spot.figure.kind:
                figures.append(last._replace(figure=spot.figure))
            else:
                figures += _labelled(spot, () if line.cells[1:] else (topic, heading))
        if not line.cells[1:] and _is_heading(line.text):
            heading = topic = line.text
        elif not line.cells[1:] and region_in(line.text):
            topic = line.text
        if not figures and _tiers_in(line.text):
            tier = _tier_in(line.text)
        study.append(StudyLine(line, figures, tier))
    return study


def _ends(spot: Spot) -> list[Spot]:
    """A result like `0 to 17.1 m` or `9.20 to 3.84 mW/cm2` is two, but for its zero."""
    figure = spot.figure
    if not spot.top or figure.kind not in (DISTANCE.name, DENSITY.name):
        return [spot]
    top = spot.top._replace(text=figure.text)
    return [spot._replace(figure=own, top=None) for own in (figure, top) if own.number]


def _labelled(spot: Spot, before: Sequence[str]) -> Iterator[Printed]:
    figure = spot.figure
    if figure.kind == POWER.name and says(_near(spot), "eirp|radiated"):
        is_plain = spot.is_labelled and not says(_near(spot), "carrier|densit|horizon|{off_axis}")
        yield Printed("eirp", figure, is_sure=is_plain)
    elif name := _input(spot):
        is_named = says(spot.label, _NAMED_BY.get(name, "."))
        yield Printed(name, figure, spot.top, is_sure=spot.is_labelled and is_named)
    elif figure.kind == DENSITY.name and _is_limit(spot):
        yield Printed("limit", figure, is_sure=False)
    elif figure.kind == DENSITY.name:
        yield _result(spot, [region_in(text) for text in (spot.label, spot.wider, *before)])
    elif figure.kind == DISTANCE.name and not _is_size(spot):
        yield _result(spot, [_length_in(text) for text in (spot.label, spot.wider, *before)])
    elif spot.is_cell and not (figure.unit or says(_near(spot), r"\b(area|sum|ratio|limit)\b")):
        # A density, if the header with its unit was not found.
        yield from (
            Printed(name, figure, is_sure=False) for name in [region_in(spot.label)] if name
        )


def _result(spot: Spot, names: Sequence[str]) -> Printed:
    """`names` are those that its label, its wider words, the last topic and its heading give."""
    own = names[0] or names[1]
    first, *others = dict.fromkeys(filter(None, [own, *names[2:]])) or [""]
    follows = re.match(r" for (the )?[\w-]+( population)?", spot.after)
    tier = (follows and _tier_in(follows[0])) or _tier_in(spot.label) or _tier_in(spot.wider)
    if spot.is_labelled:
        is_result = names[3:] == [first] and re.search(r"= ?$", spot.wider)
        is_sure = bool(own or is_result) and not others
    else:
        is_sure = bool(names[0]) and not re.search(r"\d", spot.wider)
    is_qualified = says(f"{spot.label}\n{spot.wider}", "{qualified}")
    return Printed(first, spot.figure, None, tier, is_sure and not is_qualified, tuple(others))


def _is_size(spot: Spot) -> bool:
    """An area whose square was lost in a PDF, or a distance from the axis."""
    return says(spot.label[-60:], r"\barea\b") or says(spot.after, "to the side")


def _is_limit(spot: Spot) -> bool:
    """By its own words, and not those of its row's verdict."""
    near = spot.wider if spot.is_cell and spot.wider else spot.label[-60:]
    is_named = says(near, "{a_limit}|[<≤] ?$") or says(spot.after, "^ (for (the )?)?{a_limit}")
    # A column for each tier may hold a region's density.
    return is_named and not region_in(near) and not (spot.is_cell and not says(near, "limit|mpe"))


def _length_in(text: str) -> str:
    if says(text, "{wavelength}") and not region_in(text):
        return "wavelength"
    if says(text, "{safe_distance}"):
        return "min_distance"
    region = region_in(text)
    return _ENDS.get(region, "transition_end" if region == "transition" else "")


def _near(spot: Spot) -> str:
    """The words that may name it."""
    if spot.is_labelled:
        return f"{spot.label[-80:]} {spot.wider * spot.is_cell}"
    return f"{spot.label[-80:]} {re.split('[,;]| and ', spot.after)[0]}"


def _input(spot: Spot) -> str:
    figure, label, near = spot.figure, spot.label[-80:], _near(spot)
    if says(near if spot.is_cell else label, "{receive}"):
        return ""
    if figure.kind == DISTANCE.name:
        return _size(label, spot.after) or (_size(spot.wider, "") if spot.is_cell else "")
    if figure.kind == FREQUENCY.name:
        is_band = (spot.top or figure).number <= figure.number * _WIDEST_BAND
        is_of_limits = says(f"{label} {spot.after}", "{a_limit}|above|below")
        return "frequency" if is_band and not is_of_limits else ""
    if figure.kind == POWER.name:
        return "feed_power" if says(near, "{at_feed}") else "power"
    if figure.kind == LOSS.name and says(near, "loss"):
        return "radome_loss" if says(near, "radome") else "loss"
    if figure.unit in ("", "%"):
        efficiency = "efficiency" if says(label, "gain") else "efficiency|η"
        patterns = {"duty_cycle": "duty", "carriers": "carriers", "efficiency": efficiency}
        if name := next((name for name, own in patterns.items() if says(near, own)), ""):
            return name
    is_gain = figure.kind == GAIN.name or (figure.unit in ("", "dB") and says(near, "gain"))
    return "gain" if is_gain and not says(near, "{off_axis}") else ""


def _size(label: str, after: str) -> str:
    if says(label, "{feed_size}") or says(after, r"^\W*(diameter )?{feed_part}"):
        return "feed_diameter"
    is_size = says(label, "{dish_size}") or says(after, r"^\W*{dish_after}")
    return "diameter" if is_size and not (_length_in(label) or says(label, "{off_axis}")) else ""

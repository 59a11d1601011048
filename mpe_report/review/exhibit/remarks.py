"""What a reviewer would add, even to figures that are right."""

import math
from collections.abc import Iterable, Iterator, Sequence

from mpe_report.device.units import DISTANCE, unit_key
from mpe_report.reading.exhibits.model import BOUNDS, MEASURED, TUNE_UP, VALUES, Place
from mpe_report.reading.exhibits.statements import Stated, Statements
from mpe_report.review.audit.judging import agrees, is_over
from mpe_report.review.audit.outcome import Remark
from mpe_report.review.audit.readings import readings
from mpe_report.review.audit.working import shown
from mpe_report.review.exhibit.figures import cm_of
from mpe_report.review.exhibit.part import Part
from mpe_report.rules.base import MOBILE_DISTANCE_CM, Tier, Verdict
from mpe_report.rules.fcc_sar_exclusion import NEAREST_MM
from mpe_report.rules.physics import linear
from mpe_report.rules.rounding import within

_MOST_NAMED = 4
_SAME_DB = 0.051
_SAME_DISTANCE = 0.02  # 8 inches stand for 20 cm
UNSAID = ", and the exhibit does not say so"


def listed(names: Iterable[str]) -> str:
    *others, last = dict.fromkeys(names)
    if len(others) >= _MOST_NAMED:
        others, last = others[: _MOST_NAMED - 1], f"{len(others) - _MOST_NAMED + 2} more"
    return " and ".join(filter(None, [", ".join(others), last]))


def _in_text(place: Place | None) -> str:
    return f"the text on page {place.page}" if place and place.page else "the text"


def share(ratio: float) -> str:
    """With the digits that show which side of the limit it is on."""
    digits = next((n for n in range(3, 8) if (float(shown(ratio, "", n)) > 1) == (ratio > 1)), 8)
    return shown(ratio * 100, "%", digits)


def bound_of(part: Part) -> str:
    return "limit" if part.is_of_limit else "threshold"


def _over(ratios: dict[Part, float | None]) -> list[Part]:
    """By more than the rounding of their inputs; the highest first."""
    over = (p for p in ratios if is_over(ratios[p] or 0, p.inputs.slack * p.is_of_limit))
    return sorted(over, key=lambda part: -(ratios[part] or 0))


def _are_over(over: Sequence[Part], ratio: float | None) -> str:
    names = dict.fromkeys(part.title for part in over)
    verb, up_to = ("are", "up to ") if len(names) > 1 else ("is", "up to " * bool(over[1:]))
    return (
        f"{listed(names)} {verb} over the {bound_of(over[0])}, at {up_to}{share(ratio or 0)} of it"
    )


def over_limit(parts: Sequence[Part], said: Statements) -> Iterator[Remark]:
    over = _over({part: part.ratio for part in parts if part.line.passes is not False})
    denied = [part for part in over if part.line.passes or not said.admits]
    for group in filter(None, (denied, [part for part in over if part not in denied])):
        text = _are_over(group, group[0].ratio) + UNSAID * (group is denied)
        yield Remark("over-limit", text, group[0].line.place.page, group is denied)


def two_distances(parts: Sequence[Part], said: Statements) -> Iterator[Remark]:
    used = {
        part: part.distance_cm
        for part in parts
        if part.distance_cm and part.ratio is not None and part.of(*VALUES, "threshold")
        if not part.inputs.measurement and (not part.rule or part.rule.uses_distance)
    }
    minima = (cm_of(own) for part in parts for own in part.of("min_distance"))
    seen = [*used.values(), *said.tabled_distances_cm, *filter(None, minima)]
    for stated in said.distances:
        is_seen = any(math.isclose(stated.value, own, rel_tol=_SAME_DISTANCE) for own in seen)
        if is_seen or max([stated.value, *seen]) * 10 <= NEAREST_MM:
            continue
        seen.append(stated.value)
        # A mobile device's distance says nothing of a table for a portable one.
        is_mobile = stated.value >= MOBILE_DISTANCE_CM
        alike = {p: cm for p, cm in used.items() if (cm >= MOBILE_DISTANCE_CM) == is_mobile}
        if group := {part: cm for part, cm in used.items() if stated.value < cm} or alike:
            yield _at_nearer(stated, group)


def _at_nearer(stated: Stated, used_cm: dict[Part, float]) -> Remark:
    farthest_cm, page = max(used_cm.values()), stated.page
    text = f"the results are calculated at {shown(farthest_cm, 'cm')}, "
    text += f"but {_in_text(stated.place)} says {stated.text}: {stated.source} "
    text += f"At {shown(min(stated.value, farthest_cm), 'cm')}, "
    ratios: dict[Part, float | None] = {}
    for part, own_cm in used_cm.items():
        nearer_cm = min(stated.value, own_cm)
        finding = part.worst_case.with_source(distance_cm=nearer_cm).finding
        ratios[part] = finding.ratio if finding else None
        if part.is_of_limit and nearer_cm:
            ratios[part] = (part.ratio or 0) * (own_cm / nearer_cm) ** 2
        is_outside = finding and finding.verdict == Verdict.EVALUATION_REQUIRED and part.is_of_limit
        if (is_outside or ratios[part] is None) and nearer_cm < own_cm:
            why = f". {finding.reason.rstrip('.')}" if finding and finding.reason else ""
            return Remark(
                "two-distances", f"{text}these results do not show compliance{why}", page, True
            )
    if over := _over(ratios):
        is_new = any(not _over({part: part.ratio}) for part in over)
        return Remark("two-distances", text + _are_over(over, ratios[over[0]]), page, is_new)
    worst = max(ratios, key=lambda part: ratios[part] or 0)
    text += f"every row is within its {bound_of(worst)}; "
    text += f"the highest is {worst.title}, at {share(ratios[worst] or 0)} of it"
    return Remark("two-distances", text, page, False)


def other_gain(parts: Sequence[Part], said: Statements) -> Iterator[Remark]:
    """Only where the text has one gain and the tables one, so that both are the same antenna's."""
    loose = (own for own in said.exhibit.loose if own[1].quantity == "gain")
    stated = {own.figure.number: (at, own) for at, own in loose if own.figure.unit == "dBi"}
    tabled = {own.figure.number for p in parts for own in p.of("gain") if own.figure.unit == "dBi"}
    if len(stated) == len(tabled) == 1 and (more_db := max(stated) - max(tabled)) > _SAME_DB:
        place, printed = stated[max(stated)]
        text = f"the results are calculated with a gain of {shown(max(tabled), 'dBi')}, "
        text += f"but {_in_text(place)} says {printed.figure.text}"
        ratios = [part.ratio * linear(more_db) for part in parts if part.ratio and part.is_of_limit]
        if ratios:
            text += f". With that gain, the highest result is {share(max(ratios))} of its limit"
        yield Remark("other-gain", text, place.page, not within(max(ratios, default=0), 1))


def too_near(parts: Sequence[Part], said: Statements) -> Iterator[Remark]:
    """Where the results are minimum distances, and the text allows less."""
    rows = (part for part in parts if part.ratio is None and not part.inputs.table.is_list)
    public = [part for part in rows if part.setting.tier.value == Tier.GENERAL]
    reaches = {
        DISTANCE.convert(part.right(own), unit_key(own.figure.unit)): part
        for part in public
        for own in part.of("min_distance")
        if own in part.checks
    }
    stated = max(said.distances, key=lambda own: own.value, default=None)
    loose = (own for _, own in said.exhibit.loose if own.quantity in ("distance", "min_distance"))
    allowed_cm = max([*filter(None, map(cm_of, loose)), stated.value if stated else 0])
    if stated and max(reaches, default=0) > allowed_cm * (1 + _SAME_DISTANCE):
        text = f"{reaches[max(reaches)].title} needs {shown(max(reaches), 'cm')}, but "
        text += f"{_in_text(stated.place)} says {stated.text}: {stated.source} "
        text += "It is over the limit at that distance"
        yield Remark("two-distances", text, stated.page, True)


def above_tune_up(parts: Sequence[Part]) -> Iterator[Remark]:
    ratios = {}
    for part in parts:
        levels = [level for level in part.inputs.powers["power"].levels if not level.chain]
        top_mw, measured_mw = (
            max((level.mw for level in levels if level.role == role), default=0)
            for role in (TUNE_UP, MEASURED)
        )
        if top_mw and measured_mw > top_mw * linear(_SAME_DB) and part.is_worked_out:
            used_mw = (part.case.source.power_mw or 1) / part.case.duty_cycle
            ratios[part] = (part.ratio or 0) * max(measured_mw / used_mw, 1)
    if ratios:
        worst = max(ratios, key=ratios.__getitem__)
        text = f"the measured power of {listed(part.title for part in ratios)} is above the "
        text += f"tune-up maximum. With it, the highest result is {share(ratios[worst])} of its "
        text += bound_of(worst)
        is_new = ratios[worst] > 1 >= (worst.ratio or 0)
        yield Remark("above-tune-up", text, worst.line.place.page, is_new)


def off_worst(parts: Sequence[Part]) -> Iterator[Remark]:
    """A limit that is right for a channel inside the printed band, but not for the whole of it."""
    lowest: dict[Part, str] = {}
    for part in parts:
        frequencies, limits = part.inputs.frequencies, part.of(*BOUNDS)
        if frequencies.is_printed and limits and part.case.source.span not in frequencies.spans:
            quantity, figure = limits[0].quantity, limits[0].figure
            worst = readings(part.worst_case, quantity, figure.unit)[:1]
            if worst and not agrees(quantity, figure, worst[0]):
                lowest[part] = shown(worst[0], figure.unit)
    for first in list(lowest)[:1]:
        text = f"the {bound_of(first)} of {listed(part.title for part in lowest)} is not taken at "
        text += "the band's worst-case frequency. "
        text += f"For {first.title} it is {lowest[first]} at that frequency"
        yield Remark("off-worst", text, first.line.place.page, False)

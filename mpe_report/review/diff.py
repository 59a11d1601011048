"""What changed between two results, by meaning."""

import json
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from mpe_report.engine.results import UNREAD_TABLE
from mpe_report.review.one_market import (
    Json,
    market_of,
    markets_of,
    members,
    narrowed,
    positions,
    safe_distance_cm,
)
from mpe_report.rules import MARKETS

_SECTIONS = ("device", "evaluation", "report", "lab")
_RESULTS = ("value", "limit", "ratio", "min_distance_cm")


@dataclass(frozen=True)
class Change:
    """One value before and after. What it does not belong to is None."""

    key: str
    old: Any
    new: Any
    section: str | None = None
    rule: str | None = None
    exposure: str | None = None
    radio: str | None = None
    mode: str | None = None
    radios: list[str] | None = None
    label: str | None = None  # what tells the mode from others of its name


@dataclass
class Comparison:
    changed: bool = False
    verdict: Json = field(default_factory=dict)
    stated_distance_cm: Json = field(default_factory=dict)
    # None where the two sides share no rule, or a mode has no ratio.
    exposure_increased: bool | None = None
    highest_exposure: list[Change] = field(default_factory=list)
    verdicts: list[Change] = field(default_factory=list)
    modes_added: list[Json] = field(default_factory=list)
    modes_removed: list[Json] = field(default_factory=list)
    inputs: list[Change] = field(default_factory=list)
    results: list[Change] = field(default_factory=list)  # `old` and `new` hold a row's figures
    sums: list[Change] = field(default_factory=list)
    regions: list[Change] = field(default_factory=list)  # of a dish, with its safe distance
    unread: list[str] = field(default_factory=list)  # the new side's tables that were not read


def same(old: Any, new: Any) -> bool:
    if isinstance(old, float | int) and isinstance(new, float | int):
        return math.isclose(old, new, rel_tol=1e-8)
    return bool(old == new)


def compare(old: Json, new: Json, market: str | None = None) -> Comparison:
    """Of one market, where that is asked for or only one side is a market's exhibit."""
    sides, unread = (old.get("market"), new.get("market")), _unread(new)
    # Release 1.0 kept no ledger, and said nothing of what it did not read.
    has_more_unread = "ledger" in old and len(unread) > len(_unread(old))
    if (market := market or sides[0] or sides[1]) and not all(sides):
        old, new = narrowed(old, market), narrowed(new, market)
    found = Comparison(
        verdict={"old": old["verdict"], "new": new["verdict"]},
        stated_distance_cm={"old": old["stated_distance_cm"], "new": new["stated_distance_cm"]},
        unread=unread,
    )
    old_modes, new_modes = old["inputs"]["modes"], new["inputs"]["modes"]
    pairs = _pair(_labelled(old), _labelled(new))
    old_names, new_names = _names(old), _names(new)
    kept = set(pairs.values())
    found.modes_added = [name for index, name in enumerate(new_names) if index not in pairs]
    found.modes_removed = [name for index, name in enumerate(old_names) if index not in kept]
    found.inputs += _input_changes(old["inputs"], new["inputs"])
    for index, mode in enumerate(new_modes):
        if index in pairs:
            found.inputs += _differences(old_modes[pairs[index]], mode, "mode", **new_names[index])

    earlier = {(a["rule"], a["exposure"]): a for a in old["assessments"]}
    shared = [(earlier[k], a) for a in new["assessments"] if (k := _rule(a)) in earlier]
    is_solved = all(r["inputs"]["evaluation"].get("distance_cm") == "minimum" for r in (old, new))
    for before, after in shared:
        found.highest_exposure.append(_highest_change(before, after, is_solved))
        was = _rows(old, before)
        earlier_rows = {index: was[own] for index, own in pairs.items() if own in was}
        rows = [
            (earlier_rows.get(n, {}), row, new_names[n]) for n, row in _rows(new, after).items()
        ]
        _compare_assessment(before, after, rows, found)
    rises = [c.new > c.old and not same(c.old, c.new) for c in found.highest_exposure if _both(c)]
    rises += (rise for before, after in shared for rise in _further_rises(before, after))
    rises += (c.new > c.old for c in found.regions if _both(c))
    lists = (found.modes_added, found.modes_removed, found.inputs, found.results, found.sums)
    found.changed = any(lists) or bool(found.verdicts) or has_more_unread
    rated = all(row["ratio"] is not None for _, after in shared for row in after["rows"])
    # A market whose method has changed has no figure to compare.
    compared = {market_of(after) for _, after in shared}
    rated = rated and set(markets_of(old)) & set(markets_of(new)) <= compared
    rated = rated and not has_more_unread
    if any(rises) or not found.changed or (rises and rated):
        found.exposure_increased = any(rises)
    return found


def _unread(result: Json) -> list[str]:
    return [own["message"] for own in result.get("warnings", ()) if own["code"] == UNREAD_TABLE]


def _further_rises(old: Json, new: Json) -> Iterator[bool]:
    """In the sums that are held against 1 beside the usual one, and in a dish's reach."""
    for key in ("stimulation_e_sum", "stimulation_h_sum", "loop_sum"):
        was, now = (
            max((g.get(key) or 0 for g in s["simultaneous"]), default=0) for s in (old, new)
        )
        if was and now > was and not same(was, now):
            yield True
    was, now = map(safe_distance_cm, (old, new))
    if now > was and not same(was, now):
        yield True


def _both(change: Change) -> bool:
    return change.old is not None and change.new is not None


def _name(mode: Json) -> Json:
    return {"radio": mode["radio"], "mode": mode["mode"]}


def _rows(result: Json, assessment: Json) -> dict[int, Json]:
    """By the position of each one's mode."""
    return dict(zip(positions(result, market_of(assessment)), assessment["rows"], strict=True))


def _labelled(result: Json) -> list[Json]:
    """Its modes. A result of release 1.0 has no labels."""
    rows = (pair for own in result["assessments"] for pair in _rows(result, own).items())
    labels = {position: row.get("label") for position, row in rows}
    return [mode | {"label": labels.get(n)} for n, mode in enumerate(result["inputs"]["modes"])]


def _band(mode: Json) -> str:
    edges_mhz = [mode["frequency_mhz"]] if mode.get("frequency_mhz") else mode["band_mhz"]
    return "–".join(dict.fromkeys(f"{mhz:.10g}" for mhz in edges_mhz)) + " MHz"


def _markets(mode: Json) -> str:
    return " and ".join(MARKETS[key].short_name for key in mode.get("markets", ()))


def _antennas(mode: Json) -> str:
    return " + ".join(str(c[0]) for chains in mode.get("antennas", ()) for c in chains if c[0])


def _names(result: Json) -> list[Json]:
    """Each mode's radio and name, and a label with whatever tells it from its namesakes."""
    modes = _labelled(result)
    marks = [[mode["label"]] for mode in modes]
    for mark in (lambda mode: mode.get("band_name"), _band, _markets, _antennas):
        alike: dict[str, list[int]] = {}
        for index, mode in enumerate(modes):
            alike.setdefault(json.dumps([_name(mode), marks[index]]), []).append(index)
        for indices in (own for own in alike.values() if len(own) > 1):
            found = [mark(modes[index]) for index in indices]
            for index, text in zip(indices, found, strict=True):
                marks[index] += [text] * (len(set(found)) > 1)
    labels = (", ".join(filter(None, own)) for own in marks)
    return [_name(m) | ({"label": t} if t else {}) for m, t in zip(modes, labels, strict=True)]


def _rule(assessment: Json) -> tuple[str, str]:
    return assessment["rule"], assessment["exposure"]


def _setting(mode: Json) -> list[Any]:
    return [_name(mode), mode["band_mhz"], mode.get("frequency_mhz"), mode.get("antennas")]


def _pair(old_modes: list[Json], new_modes: list[Json]) -> dict[int, int]:
    """Old positions by new. Modes that share a name are told apart by their other keys."""
    likenesses: tuple[Callable[[Json], Any], ...] = (
        lambda mode: mode,
        lambda mode: [_setting(mode), mode["label"], mode.get("markets")],
        lambda mode: (
            [_name(mode), mode["band_mhz"], mode["markets"]] if "markets" in mode else mode
        ),
        lambda mode: [_setting(mode), mode["label"]],
        lambda mode: (mode["label"] and [_name(mode), mode["band_mhz"], mode["label"]]) or mode,
        lambda mode: mode | {"label": None},
        _setting,
        lambda mode: [_name(mode), mode["band_mhz"]],
        lambda mode: [_name(mode), mode.get("markets")],
        _name,
    )
    pairs: dict[int, int] = {}
    for likeness in likenesses:
        waiting: dict[str, list[int]] = {}
        for index in sorted(set(range(len(old_modes))) - set(pairs.values()), reverse=True):
            waiting.setdefault(json.dumps(likeness(old_modes[index]), sort_keys=True), []).append(
                index
            )
        for index, mode in enumerate(new_modes):
            if index not in pairs and (
                alike := waiting.get(json.dumps(likeness(mode), sort_keys=True))
            ):
                pairs[index] = alike.pop()
    return pairs


def _differences(old: Json, new: Json, section: str, **owner: Any) -> Iterator[Change]:
    for key in old | new:
        if not same(old.get(key), new.get(key)):
            yield Change(key, old.get(key), new.get(key), section, **owner)


def _input_changes(old: Json, new: Json) -> Iterator[Change]:
    for section in _SECTIONS:
        changes = {
            change.key: change for change in _differences(old[section], new[section], section)
        }
        # `markets` stands among the inputs only where it means more than its rules.
        yield from (c for key, c in changes.items() if key != "markets" or "rules" not in changes)
    yield from _differences(old["antennas"], new["antennas"], "antennas")
    if (unused := old.get("unused_radios")) != new.get("unused_radios"):
        yield Change("unused_radios", unused, new.get("unused_radios"), "evaluation")
    if old["simultaneous"] != new["simultaneous"]:
        yield Change("simultaneous", old["simultaneous"], new["simultaneous"], "evaluation")


def _highest(assessment: Json, factor: float = 1) -> float | None:
    """Over whole bands, and before a rule's own rounding, which could hide a rise.

    `factor` is that of another distance, which changes all but the measured fields.
    """
    ratios = []
    for group in (group for group in assessment["simultaneous"] if group["whole_band_sum"]):
        measured = sum(t["term"] for t in group.get("terms", ()) if t["basis"] == "measured")
        ratios.append(measured + (group["whole_band_sum"] - measured) * factor)
    for row in assessment["rows"]:
        is_rounded = row["unrounded"] is not None and row["limit"]
        ratio = row["unrounded"] / row["limit"] if is_rounded else row["whole_band_ratio"]
        ratios.append(ratio and ratio * (1 if row.get("method") == "measured-field" else factor))
    return max((ratio for ratio in ratios if ratio is not None), default=None)


def _feeds(assessment: Json) -> set[bool]:
    """Whether each dish's was calculated."""
    dishes = (row["aperture"] for row in assessment["rows"] if row.get("aperture"))
    return {bool(own["feed_mw_cm2"]) for own in dishes}


def _without_feeds(assessment: Json) -> Json:
    """A feed is the highest region by far, so it compares only with another feed."""
    rows = [
        row | {"whole_band_ratio": row["aperture"]["surface_mw_cm2"] / row["limit"]}
        if row.get("aperture")
        else row
        for row in assessment["rows"]
    ]
    return assessment | {"rows": rows, "simultaneous": []}


def _highest_change(old: Json, new: Json, is_solved: bool) -> Change:
    """A solved distance moves with the power, so both are then taken at the old one."""
    if _feeds(old) and _feeds(new) and _feeds(old) != _feeds(new):
        old, new = _without_feeds(old), _without_feeds(new)
    old_cm, new_cm = (side["rows"][0]["distance_cm"] for side in (old, new))
    highest = _highest(new, (new_cm / old_cm) ** 2 if is_solved and old_cm and new_cm else 1)
    return Change("ratio", _highest(old), highest, rule=new["rule"], exposure=new["exposure"])


def _regions(row: Json) -> Json:
    densities = {key: own for key, own in row["aperture"].items() if key.endswith("_mw_cm2")}
    return densities | {"safe_distance_cm": row["min_distance_cm"]}


def _compare_assessment(
    old: Json, new: Json, rows: list[tuple[Json, Json, Json]], found: Comparison
) -> None:
    """`rows` holds each new row between the one that it was, if any, and its name."""
    under: Json = {"rule": new["rule"], "exposure": new["exposure"]}

    def verdicts(before: Json, after: Json, **owner: Any) -> None:
        if before and after and before["verdict"] != after["verdict"]:
            change = Change("verdict", before["verdict"], after["verdict"], **under, **owner)
            found.verdicts.append(change)

    verdicts(old, new)
    for before, row, name in rows:
        verdicts(before, row, **name)
        if before.get("aperture") and row.get("aperture"):
            found.regions += _differences(
                _regions(before), _regions(row), "regions", **under, **name
            )
        if not before or not all(same(before[key], row[key]) for key in (*_RESULTS, "unrounded")):
            shown = (*_RESULTS, "unit", "unrounded", "verdict")
            was, now = (
                {key: side[key] for key in shown} if side else None for side in (before, row)
            )
            found.results.append(Change("result", was, now, **under, **name))
    sides = [{tuple(sorted(members(g))): g for g in side["simultaneous"]} for side in (old, new)]
    for radios, group in (sides[0] | sides[1]).items():
        before, after = (side.get(radios, {}) for side in sides)
        verdicts(before, after, radios=members(group))
        if not (before and after and same(before["sum"], after["sum"])):
            totals = before.get("sum"), after.get("sum")
            found.sums.append(Change("sum", *totals, **under, radios=members(group)))

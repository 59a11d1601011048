"""One market's share of a result that covers several."""

from collections.abc import Collection
from typing import Any

from mpe_report.rules import MARKETS, RULES, foreign_keys
from mpe_report.rules.base import Verdict, worst_verdict
from mpe_report.rules.rounding import round_up

Json = dict[str, Any]


def market_of(assessment: Json) -> str | None:
    """A result of release 1.0 names only the rule."""
    rule = RULES.get(assessment["rule"])
    return assessment.get("market") or (rule.filed_in.key if rule else None)


def markets_of(result: Json) -> list[str]:
    return list(dict.fromkeys(filter(None, map(market_of, result["assessments"]))))


def positions(result: Json, market: str | None) -> list[int]:
    """In `inputs.modes`, of the modes that have a row in this market."""
    modes = result["inputs"]["modes"]
    return [n for n, mode in enumerate(modes) if market in mode.get("markets", [market])]


def members(group: Json) -> list[str]:
    """Its radios, each with the modes that were selected of it."""
    return [term["member"] for term in group.get("terms", ())] or group["radios"]


def safe_distance_cm(assessment: Json) -> float:
    """On the axis of its dishes."""
    rows = [row for row in assessment["rows"] if row.get("aperture")]
    radios = {row["radio"] for row in rows}
    groups = (group for group in assessment["simultaneous"] if radios & {*group["radios"]})
    return max((own.get("min_distance_cm") or 0 for own in (*rows, *groups)), default=0)


def _without(keys: Json, names: Collection[str]) -> Json:
    return {name: value for name, value in keys.items() if name not in names}


def narrowed(result: Json, market: str) -> Json:
    """What a whole result and that market's exhibit both hold, in the same form."""
    foreign, inputs = foreign_keys(MARKETS[market]), result["inputs"]
    assessments = [own for own in result["assessments"] if market_of(own) == market]
    modes = [
        _without(inputs["modes"][position], {*foreign, "markets", "wider_antennas"})
        for position in positions(result, market)
    ]
    used = {chain[0] for mode in modes for chains in mode.get("antennas", ()) for chain in chains}
    device = _without(inputs["device"], foreign)
    modules = [_without(module, foreign) for module in device.pop("contains", ())]
    groups = [group for own in assessments[:1] for group in own["simultaneous"]]
    verdict = worst_verdict(Verdict(own["verdict"]) for own in assessments)
    distances_cm = [row["distance_cm"] for own in assessments for row in own["rows"]]
    distances_cm += (round_up(safe_distance_cm(own)) or None for own in assessments)
    farthest_cm = max((cm for cm in distances_cm if cm is not None), default=None)
    rules = sorted({own["rule"] for own in assessments})
    return result | {
        "market": market,
        "verdict": verdict.value,
        "stated_distance_cm": farthest_cm if verdict == Verdict.PASS else None,
        "assessments": assessments,
        "inputs": {
            "device": device | {"contains": list(filter(None, modules)) or None},
            "report": _without(inputs["report"], {*foreign, "max_gain_table"}),
            "lab": inputs["lab"],
            "evaluation": _without(inputs["evaluation"], {*foreign, "markets"}) | {"rules": rules},
            # Each mode has the gains of its own band.
            "antennas": {
                n: _without(a, ["gain"]) for n, a in inputs["antennas"].items() if n in used
            },
            "modes": modes,
            "simultaneous": sorted(sorted(members(group)) for group in groups),
        },
    }

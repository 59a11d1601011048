"""The markets and the distance that `evaluation` gives, held against the modes."""

from collections.abc import Sequence
from dataclasses import replace

from mpe_report.device.model import Mode
from mpe_report.device.sections import Evaluation
from mpe_report.device.typed import listed, quote
from mpe_report.engine.rulings import some_titles
from mpe_report.reading.intake import Intake
from mpe_report.reading.keys import Given, missing
from mpe_report.rules import MARKETS, RULES, dish_rule, usual_rule
from mpe_report.rules.base import MOBILE_DISTANCE_CM
from mpe_report.rules.markets import Market

LIMIT_RULES = [name for name, rule in RULES.items() if rule.is_limit and not rule.is_for_dishes]


def check_keys(evaluation: Evaluation, given: Given, has_dishes: bool, intake: Intake) -> None:
    if not (given.lacks("markets") or given.lacks("rules")):
        if {"markets", "rules"} <= given.places.keys():
            message = (
                "`markets` and `rules` are both given: keep `markets`, which chooses the rules"
            )
            intake.refuse(max(given.places["markets"], given.places["rules"]), message)
        given.spoilt.add("rules")
    if has_dishes and given.spoilt & {"markets", "rules"}:
        is_used = False  # as far as can be known
    elif evaluation.markets:
        is_used = not (has_dishes and all(map(dish_rule, evaluation.filed_in)))
    else:
        is_used = any(RULES[name].uses_distance for name in evaluation.rules)
    if given.lacks("distance") and is_used:
        intake.refuse(given.at, missing(Evaluation, "distance", "`evaluation`"))
        given.spoilt.add("distance")


def evaluated_modes(
    evaluation: Evaluation, given: Given, modes: Sequence[Mode], intake: Intake
) -> tuple[Mode, ...]:
    """Those that are in some market of the evaluation."""
    markets = evaluation.filed_in
    left_out = [mode for mode in modes if not any(map(mode.is_in, markets))]
    if left_out:
        keys = listed(dict.fromkeys(key for mode in left_out for key in mode.markets), "and")
        message = (
            f"{some_titles(left_out)}: used only in {keys}, which `evaluation` does not include, "
            "so the report leaves it out"
        )
        intake.warn(left_out[0].place("markets"), "mode-in-no-market", message)
    at = given.places.get("markets") or given.places.get("rules") or given.at
    for market in markets if not intake.problems else ():
        if not any(mode.is_in(market) for mode in modes):
            how = f"add `{market.key}` to the `markets` of a mode, or do not evaluate that market"
            intake.refuse(at, f"no mode is for {market.place}: {how}")
        elif others := _only_for_neighbour(modes, market):
            message = (
                f"{some_titles(others)}: marked for {MARKETS[market.often_under].place}, and so "
                f"left out for {market.place}; if it is used there, mark it `{market.key}` too"
            )
            intake.warn(at, "market-not-named", message)
    return tuple(mode for mode in modes if any(map(mode.is_in, markets)))


def _only_for_neighbour(modes: Sequence[Mode], market: Market) -> list[Mode]:
    """Rows marked `CE` are often meant for the UK too. A radio with none there has its warning."""
    if any(market.key in mode.markets for mode in modes):
        return []
    present = {mode.radio for mode in modes if mode.is_in(market)}
    return [mode for mode in modes if market.often_under in mode.markets and mode.radio in present]


def with_rules(evaluation: Evaluation, modes: Sequence[Mode]) -> Evaluation:
    """A market's study for a dish; its limits if every mode is 20 cm away; or its exemption."""
    if not evaluation.markets:
        return evaluation
    rules, usual_cm = [], evaluation.distance_cm
    for market in evaluation.filed_in:
        own_cm = (mode.distance_cm for mode in modes if mode.is_in(market))
        is_near = usual_cm is not None and any(
            (usual_cm if distance_cm is None else distance_cm) < MOBILE_DISTANCE_CM
            for distance_cm in own_cm
        )
        rule = usual_rule(market, is_limit=not is_near) or usual_rule(market, is_limit=True)
        if any(mode.dish for mode in modes if mode.is_in(market)):
            rule = dish_rule(market) or rule
        assert rule
        rules.append(rule.name)
    return replace(evaluation, rules=tuple(rules))


def check_distances(
    evaluation: Evaluation, given: Given, modes: Sequence[Mode], intake: Intake
) -> None:
    plain = [mode for mode in modes if not mode.dish]
    unplaced = [mode for mode in plain if mode.distance_cm is None]
    if evaluation.markets and unplaced and given.lacks("distance"):
        message = f"`evaluation` needs `distance`: add the separation from {some_titles(unplaced)}"
        intake.refuse(given.at, f"{message}; or, if it uses the dish, name that as its `antenna`")
        return
    if all(RULES[name].is_for_dishes for name in evaluation.rules) and not plain:
        return
    placed = [mode for mode in modes if mode.distance_cm is not None]
    if placed and given.lacks("distance"):
        intake.refuse(placed[0].place("distance"), "give `evaluation` a `distance` too")
    if evaluation.distance_cm is not None:
        return
    studied = [RULES[name].filed_in for name in evaluation.rules if RULES[name].is_for_dishes]
    if any(mode.is_in(market) for market in studied for mode in plain):
        message = "`distance: minimum` cannot be used with a dish: give the separation distance"
        intake.refuse(given.nodes["distance"].at, f"{message} from {some_titles(plain)}")
    if others := [name for name in evaluation.rules if not RULES[name].is_limit]:
        message = f"`distance: minimum` works with {listed(LIMIT_RULES, 'and')} only"
        intake.refuse(given.nodes["distance"].at, f"{message}: {quote(others[0])} needs a distance")
    for mode in placed:
        message = "`distance: minimum` evaluates all modes at one distance: remove this distance"
        intake.refuse(mode.place("distance"), message)

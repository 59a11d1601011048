"""A `reported` block: figures that someone printed, under their rules and tiers."""

from collections.abc import Iterator

from mpe_report.device.fields import Keys
from mpe_report.device.model import Reported
from mpe_report.device.sections import TIER_SYNONYMS, Evaluation
from mpe_report.reading import keys
from mpe_report.reading.intake import Intake
from mpe_report.reading.nodes import Node
from mpe_report.rules import MARKETS, RULES
from mpe_report.rules.base import Tier

_MARKETS = {name: rule.filed_in for name, rule in RULES.items()} | MARKETS
TIERS = {tier.value: tier for tier in Tier} | {
    n: t for n, t in TIER_SYNONYMS.items() if " " not in n
}


def read_reported(
    model: type[Keys], node: Node | None, evaluation: Evaluation | None, intake: Intake
) -> tuple[Reported, ...]:
    def level(node: Node, what: str, rule: str, tier: Tier | None) -> Iterator[Reported]:
        inner = (*(() if rule else _MARKETS), *(() if tier else TIERS))
        given = keys.read(model, node, f"`{what}`", intake, inner)
        for quantity, figure in given.values.items():
            yield Reported(rule, quantity, figure, given.nodes[quantity].at, tier)
        for name in (name for name in given.nodes if name in inner):
            if evaluation and (key := _lacking_key(name, evaluation)):
                message = f"`{name}` is not in `evaluation.{key}`: add it there"
                intake.refuse(given.places[name], message)
            under = (rule, TIERS[name]) if name in TIERS else (name, tier)
            yield from level(given.nodes[name], name, *under)

    return () if node is None else tuple(level(node, "reported", "", None))


def _lacking_key(name: str, evaluation: Evaluation) -> str:
    """The key that would have to name it, and does not."""
    if name in TIERS:
        return "" if TIERS[name] in evaluation.exposure else "exposure"
    is_by_market = evaluation.markets or name in MARKETS
    if _MARKETS[name] in evaluation.filed_in if is_by_market else name in evaluation.rules:
        return ""
    return "markets" if evaluation.markets else "rules"

"""The rule, tier and distance that a table may be worked under, the likeliest first."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from mpe_report.reading.exhibits.columns import scope_of
from mpe_report.reading.exhibits.model import BOUNDS, LEVELS, VALUES, Place, Scope, Table
from mpe_report.reading.exhibits.statements import Stated, Statements
from mpe_report.reading.exhibits.vocabulary import says
from mpe_report.review.audit.working import shown
from mpe_report.rules import MARKETS, RULES
from mpe_report.rules.base import Conditions, Rule, Tier
from mpe_report.rules.ised_exemption import SAR_TABLES
from mpe_report.rules.power_density import PowerDensityRule

IN_TABLE = "the table"
_MOST_TRIED = 6
_NONE: list[object] = [None]
_USUAL_TIER = Stated(Tier.GENERAL, "", None, "the default; occupational exposure is not stated")


class Options(NamedTuple):
    """What the user says, for whatever the table itself does not."""

    distance_cm: float | None = None
    rule: str | None = None  # or a market
    tier: Tier | None = None


class Setting(NamedTuple):
    market: Stated | None = None
    named_rule: Stated | None = None  # where the market has several of a kind
    tier: Stated = _USUAL_TIER
    distance: Stated | None = None
    limb: Stated | None = None
    reflection: Stated | None = None
    issue: int = Conditions().rss102_issue
    has_workers_directive: bool = False  # whose levels are not those that we hold

    def rule(self, is_limit: bool) -> Rule | None:
        if not self.market or (self.market.value == "canada" and self.issue not in SAR_TABLES):
            return None
        if self.has_workers_directive and (self.market.value, self.tier.value) == (
            "eu",
            Tier.OCCUPATIONAL,
        ):
            return None
        market = MARKETS[self.market.value]
        fitting = [r for r in RULES.values() if r.filed_in is market and r.is_limit == is_limit]
        named = (rule for rule in fitting if self.named_rule and rule.name == self.named_rule.value)
        return next(named, next(iter(fitting), None))

    @property
    def scope(self) -> tuple[str | None, Tier]:
        """Its market and its tier."""
        return self.market.value if self.market else None, self.tier.value

    @property
    def conditions(self) -> Conditions:
        reflection = self.reflection.value if self.reflection else 1.0
        return Conditions(self.tier.value, bool(self.limb), reflection, self.issue)

    def under(self, scope: Scope, place: Place) -> "Setting":
        """What a row or a column says holds before the rest."""

        def own(value: object, text: str = "") -> Stated:
            return Stated(value, text, place, IN_TABLE)

        distance_cm = scope.distance_cm
        return self._replace(
            market=own(scope.market) if scope.market else self.market,
            tier=own(scope.tier) if scope.tier else self.tier,
            distance=own(distance_cm, shown(distance_cm, "cm")) if distance_cm else self.distance,
            limb=own(True, "a limb") if scope.is_limb else self.limb,
        )


def _nearest_first(found: Iterable[Stated], place: Place) -> list[Stated]:
    """What stands before the table, then what follows it; each value once."""

    first: dict[object, Stated] = {}
    for stated in sorted(found, key=lambda own: (own.place or place).away_from(place)):
        first.setdefault(stated.value, stated)
    return list(first.values())[:_MOST_TRIED]


@dataclass
class Choices:
    """It follows the document, since a table that names no market has that of the one before."""

    statements: Statements
    options: Options
    last_order: int = -1
    markets: list[Stated] = field(default_factory=list)
    is_of_exemption: bool = False

    def of(self, table: Table) -> dict[str, Sequence[object]]:
        """By the fields of `Setting`. The table's own figures then choose among them."""
        said, place = self.statements, table.place
        scope, title = self._title(table)
        titles = (Stated(None, "", p.place) for p in said.exhibit.paragraphs if p.text == title)
        at = next((own.place for own in _nearest_first(titles, place)), place)
        source = f'"{title}"'
        tiers = _nearest_first(said.tiers, place)
        is_public = not tiers or any(own.value == Tier.GENERAL for own in tiers)
        general = [own for own in tiers if own.value == Tier.GENERAL] or [_USUAL_TIER]
        choices: dict[str, Sequence[object]] = {
            "market": [*self._markets(table, Stated(scope.market, "", at, source))] or _NONE,
            "named_rule": self._rules(table),
            "tier": [*general, *tiers] if is_public else [*tiers, *general],
            "distance": [*_nearest_first(said.distances, place)] or _NONE,
            "limb": [None, *_nearest_first(said.limbs, place)],
            "reflection": [None, *said.reflections],
            "has_workers_directive": [said.has_workers_directive],
            "issue": list(dict.fromkeys(said.issues)) or list(SAR_TABLES),
        }
        headers = [own.column for line in table.lines[:1] for own in line.of(*VALUES, *BOUNDS)]
        if any(says(own.header, "{head_or_body}") for own in headers):
            choices["limb"] = _NONE  # a column for a limb says so itself
        if scope.tier:
            choices["tier"] = [Stated(scope.tier, "", at, source)]
        if scope.distance_cm:
            own = Stated(scope.distance_cm, shown(scope.distance_cm, "cm"), at, source)
            choices["distance"] = [own, *filter(None, choices["distance"])]
        stretch = [p.text for p in said.exhibit.paragraphs if self._is_since(p.place, place)]
        self.is_of_exemption |= says(" ".join([*stretch, *table.titles]), "{exemption}")
        self.last_order = place.order if table.has(*LEVELS) else self.last_order
        return choices | self._given()

    def _is_since(self, own: Place | None, place: Place) -> bool:
        return bool(own and self.last_order < own.order <= place.order)

    def _title(self, table: Table) -> tuple[Scope, str]:
        titles = [text for text in table.titles if not says(text, "{boilerplate}|{not_separation}")]
        scopes = [(scope_of(text), text) for text in titles[:2] if len(text.split()) < 20]
        return next((own for own in scopes if any(own[0][:2]) or own[0].distance_cm), (Scope(), ""))

    def _markets(self, table: Table, titled: Stated) -> list[Stated]:
        """A unit tells two markets apart, where their limits both stand before the results."""
        named, place = self.statements.markets, table.place
        since = [own for own in named if self._is_since(own.place, place)]
        self.markets = _nearest_first(since, place) or self.markets or _nearest_first(named, place)
        if titled.value:
            return [titled]
        units = {own.figure.unit for line in table.lines for own in line.of("limit")}
        fitting = [own for own in self.markets if unit_of(own.value) in units]
        if "V/m" in units:
            fitting = [own for own in self.markets if own.value != "us"]
        others = [own for own in _nearest_first(named, place) if unit_of(own.value) in units]
        return list(dict.fromkeys([*fitting, *self.markets, *([] if fitting else others)]))

    def _rules(self, table: Table) -> list[Stated | None]:
        """A figure without a unit is that of the test exclusion."""
        if any(not own.figure.unit for line in table.lines for own in line.of("value")):
            return [Stated("fcc-sar-exclusion", "")]
        named = _nearest_first(self.statements.rules, table.place)
        return [*named] or [None, Stated("fcc-sar-exclusion", "")]

    def _given(self) -> dict[str, Sequence[object]]:
        options, given = self.options, dict[str, Sequence[object]]()
        if (distance_cm := options.distance_cm) is not None:
            given["distance"] = [Stated(distance_cm, shown(distance_cm, "cm"), None, "--distance")]
        if options.tier:
            given["tier"] = [Stated(options.tier, "", None, "--exposure")]
        if options.rule:
            market = RULES[options.rule].filed_in.key if options.rule in RULES else options.rule
            given["market"] = [Stated(market, "", None, "--rule")]
            if options.rule in RULES and not RULES[options.rule].is_limit:
                given["named_rule"] = [Stated(options.rule, "", None, "--rule")]
        return given


def unit_of(market: str) -> str:
    """Of its limits on power density."""
    rules = (r for r in RULES.values() if isinstance(r, PowerDensityRule))
    return next(r.unit for r in rules if r.filed_in.key == market).replace("²", "2")

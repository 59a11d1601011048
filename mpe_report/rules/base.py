"""The shape that every rule takes and gives."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from mpe_report.errors import Notice
from mpe_report.rules.aperture import Dish
from mpe_report.rules.markets import Market
from mpe_report.rules.rounding import within
from mpe_report.rules.spectrum import Span, first_highest

# 47 CFR 2.1091(b): a mobile device is used 20 cm or more from people. The other markets agree.
MOBILE_DISTANCE_CM = 20.0
# 47 CFR 1.1310(d)(2): up to 6 GHz, a portable device is judged by SAR.
SAR_TOP_MHZ = 6000.0
# The shortest averaging time in any market's table, up to the frequency at which one shortens it.
AVERAGING_MIN, AVERAGING_TOP_MHZ = 6, 10_000


class Verdict(StrEnum):
    """From best to worst."""

    PASS = "pass"
    EVALUATION_REQUIRED = "evaluation-required"
    FAIL = "fail"

    @property
    def rank(self) -> int:
        return _RANKS[self]


_RANKS = {verdict: rank for rank, verdict in enumerate(Verdict)}


def worst_verdict(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=_RANKS.__getitem__, default=Verdict.PASS)


class Tier(StrEnum):
    GENERAL = "general"
    OCCUPATIONAL = "occupational"


class Method(StrEnum):
    """How a mode is judged."""

    EXEMPTION = "exemption"
    POWER_DENSITY = "power-density"
    SAR = "sar"
    MEASURED_FIELD = "measured-field"
    APERTURE = "aperture"


EVALUATED = "evaluated"  # the route of a mode that an exemption holds against a limit
LIMIT_EXCEEDED = "The limit is exceeded."
RADIO_NEEDS_EVALUATION = "One of these radios needs further evaluation."
STIMULATION_EXCEEDED = "Together they exceed the nerve-stimulation limit."
MEASURE_INSTEAD = "Compliance must be shown by measurement, such as a SAR test."
LOOP_TOO_STRONG = (
    "With the field estimated for a small loop, the limit is not met. Measure E and H, and give "
    "them as e_field and h_field."
)


class Conditions(NamedTuple):
    """What holds for the whole device."""

    tier: Tier = Tier.GENERAL
    extremity: bool = False
    reflection: float = 1.0
    rss102_issue: int = 6
    antenna_spacing_cm: float | None = None
    # Where the user named a market and not a rule. What is not exempt is then evaluated.
    market: Market | None = None
    has_controls: bool = False  # that keep people out of a dish's regions


class Measurement(NamedTuple):
    """Fields that were measured near the product, with their tolerance."""

    e_v_m: float | None
    h_a_m: float | None
    distance_cm: float  # the farther of the two
    duty_cycle: float = 1.0


class Source(NamedTuple):
    """One mode as the rules see it. Powers are time-averaged, and None where unknown."""

    span: Span
    distance_cm: float
    power_mw: float | None
    eirp_mw: float | None
    sar_w_kg: float | None = None
    route: str | None = None
    in_group: bool = False
    measurement: Measurement | None = None  # in place of the powers
    measured_at_cm: float | None = None  # where the EIRP comes from a field strength
    dish: Dish | None = None


@dataclass(frozen=True, slots=True)
class Finding:
    """One source under one rule."""

    verdict: Verdict
    frequency_mhz: float
    unit: str
    value: float | None = None
    limit: float | None = None
    ratio: float | None = None
    reason: str | None = None  # why it does not pass
    share: float | None = None  # its term in a sum of radios
    share_basis: str | None = None
    min_distance_cm: float | None = None
    route: str | None = None
    unrounded: float | None = None
    threshold_mw: float | None = None
    compares: tuple[str, ...] = ()  # an exemption's value is the highest of these: P, ERP, EIRP
    working: Mapping[str, Any] = field(default_factory=dict)  # steps for the rule's template
    method: Method = Method.EXEMPTION
    stimulation: tuple[float, float] | None = None  # E and H over their levels, for their own sums
    loop_share: float | None = None  # by the small-loop estimate, with which a sum must hold too


class Member(NamedTuple):
    source: Source
    finding: Finding


class Term(NamedTuple):
    """What one radio adds to a sum, and which of its modes that is."""

    position: int
    share: float | None
    basis: str | None


@dataclass(frozen=True, slots=True)
class Sum:
    """Radios that transmit together, with a term for each."""

    verdict: Verdict
    terms: tuple[Term, ...]
    total: float | None
    reason: str | None = None
    basis: str | None = None
    min_distance_cm: float | None = None
    is_sum: bool = True  # or else `total` is the highest term
    stimulation: tuple[float, float] | None = None  # the sums for E and H, of two or more radios
    loop_total: float | None = None  # with the small-loop estimates


class CannotJudge(Exception):
    """The input lacks something, or is outside the rule. `key` is the one to point at."""

    def __init__(self, key: str, message: str, source: Source) -> None:
        super().__init__(message)
        self.key = key
        self.source = source


class Rule(ABC):
    """A regulation. Its part of the report is the template `rules/<name>.html`."""

    name: str
    filed_in: Market
    method: str
    outcome = "exempt"  # what a source that meets an exemption is called
    spares = "routine evaluation"  # and what it is then exempt from
    tiers: tuple[Tier, ...] = tuple(Tier)
    # A limit can be exceeded and solved for distance; an exemption is only met or not.
    is_limit = False
    is_for_dishes = False  # it judges their regions, and not a distance
    has_power_caps = False
    uses_distance = True
    routes: tuple[str, ...] = ()  # where any one of several is enough
    next_step = MEASURE_INSTEAD

    @property
    def market(self) -> str:
        return self.filed_in.name

    def edition(self, conditions: Conditions) -> str:
        """The citation with its date, where the citation alone does not give one."""
        return self.citation(conditions)

    @abstractmethod
    def citation(self, conditions: Conditions) -> str: ...

    @abstractmethod
    def judge(self, source: Source, conditions: Conditions) -> Finding:
        """One source at the least favourable frequency of its span."""

    def add(self, radios: Sequence[Sequence[Member]], conditions: Conditions) -> Sum:
        """Radios that transmit together, each at the mode with the highest share."""
        terms = tuple(map(highest_term, radios))
        shares = [term.share for term in terms if term.share is not None]
        total = sum(shares) if len(shares) == len(terms) else None
        stimulation = _stimulation(radios)
        loop_total = _loop_total(radios) if total else None
        verdict, reason = Verdict.EVALUATION_REQUIRED, None
        if stimulation and not within(max(stimulation), 1):
            verdict, reason = Verdict.FAIL, STIMULATION_EXCEEDED
        elif total is None:
            reason = "One of the radios has no ratio that can be used in the sum."
        elif not within(total, 1):
            reason = "The sum is above 1."
        elif loop_total and not within(loop_total, 1):
            reason = LOOP_TOO_STRONG
        elif any(m.finding.verdict != Verdict.PASS for radio in radios for m in radio):
            reason = "One of the radios does not meet this rule on its own."
        else:
            verdict = Verdict.PASS
        return Sum(verdict, terms, total, reason, stimulation=stimulation, loop_total=loop_total)

    def cautions(
        self, source: Source, finding: Finding, conditions: Conditions
    ) -> Iterator[Notice]:
        """What a reviewer would raise about one source."""
        return iter(())

    def notes(self, findings: Sequence[Finding], sums: Sequence[Sum]) -> Iterator[str]:
        """Sentences without which its verdict would mislead."""
        return iter(())

    def conflicts(self, rule_names: Collection[str]) -> Iterator[Notice]:
        """What a reviewer would raise about filing this rule beside the others."""
        return iter(())

    def limits_at(self, source: Source, conditions: Conditions) -> Iterator[tuple[str, str]]:
        """Labelled limits for a source of any power, for looking up."""
        finding = self.judge(source, conditions)
        if finding.limit is None:
            yield "", finding.reason or ""
        else:
            yield "", f"{finding.limit:.5g} {finding.unit}"

    def needs_eirp(self, source: Source) -> float:
        if source.eirp_mw is None:
            message = f"the rule `{self.name}` needs the radiated power: add `gain` or `antenna`"
            raise CannotJudge("power", message, source)
        return source.eirp_mw

    def needs_power(self, source: Source) -> float:
        if source.measurement:
            message = f"the rule `{self.name}` cannot use measured fields: name the market instead"
            raise CannotJudge("power", f"{message}, like `markets: {self.filed_in.key}`", source)
        if source.power_mw is None:
            message = (
                f"the rule `{self.name}` needs the conducted power: add `gain` or `antenna` "
                "to calculate it from the radiated power, or give `power` instead"
            )
            raise CannotJudge("power", message, source)
        return source.power_mw


def worst_stimulation(findings: Iterable[Finding]) -> tuple[float, float] | None:
    """Of one radio, whose worst E and worst H may be different modes'."""
    shares = [finding.stimulation for finding in findings if finding.stimulation]
    return (max(e for e, _ in shares), max(h for _, h in shares)) if shares else None


def _stimulation(radios: Sequence[Sequence[Member]]) -> tuple[float, float] | None:
    """These ratios add unsquared."""
    worst = [own for radio in radios if (own := worst_stimulation(m.finding for m in radio))]
    return (sum(e for e, _ in worst), sum(h for _, h in worst)) if len(worst) > 1 else None


def _loop_total(radios: Sequence[Sequence[Member]]) -> float | None:
    if not any(m.finding.loop_share for radio in radios for m in radio):
        return None
    return sum(max(cautious_share(m.finding) or 0 for m in radio) for radio in radios)


def cautious_share(finding: Finding) -> float | None:
    return finding.share and max(finding.share, finding.loop_share or 0)


def highest_term(modes: Sequence[Member]) -> Term:
    """A mode without a share leaves its radio without one."""
    shares = [float("inf") if m.finding.share is None else m.finding.share for m in modes]
    position = first_highest(shares)
    return Term(position, modes[position].finding.share, modes[position].finding.share_basis)

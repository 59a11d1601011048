"""United States: the radiation hazard study of a dish, against the limits of 47 CFR 1.1310."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from mpe_report.errors import Notice
from mpe_report.rules import aperture
from mpe_report.rules.aperture import CM_PER_M, Dish, Region, Study
from mpe_report.rules.base import (
    RADIO_NEEDS_EVALUATION,
    CannotJudge,
    Conditions,
    Finding,
    Member,
    Method,
    Source,
    Sum,
    Term,
    Verdict,
)
from mpe_report.rules.fcc import Fcc
from mpe_report.rules.physics import linear, wavelength_cm
from mpe_report.rules.rounding import within
from mpe_report.rules.spectrum import first_highest

# Ours. A diameter that is too large lowers every density, and shows only as a poor efficiency.
LEAST_EFFICIENCY, LOW_EFFICIENCY = 0.1, 0.3
EFFICIENCY_PLAY = 0.1  # between the declared one and the gain's
# Ours. The far field follows the gain, so one that is far too low would shorten the safe distance.
_MOST_ABOVE_GAIN = 1.5
_EXCEEDED = "A region exceeds the limit, and no controls are declared."
_HALVINGS = 60
Radios = Sequence[Sequence[Member]]


class FccAperture(Fcc):
    """Where a market chose it, a mode without a dish is judged at its distance, as by `fcc`."""

    name = "fcc-aperture"
    method = "radiation hazard study"
    is_for_dishes = True
    uses_distance = False

    def edition(self, conditions: Conditions) -> str:
        return f"{self.citation(conditions)}, by OET Bulletin 65"

    def judge(self, source: Source, conditions: Conditions) -> Finding:
        dish = source.dish
        if not dish and conditions.market and not source.measurement:
            return super().judge(source, conditions)
        if not dish:
            how = "name an `antenna` that has a `diameter`"
            how = "give it a device file of its own" if source.measurement else how
            message = f"a {self.method} needs a dish, and this mode has no dish: {how}"
            raise CannotJudge("power", message, source)
        study = study_of(source, dish, conditions)
        # For the limit alone, so at a distance at which it is judged.
        at_limit = super().judge(source._replace(distance_cm=CM_PER_M), conditions)
        if at_limit.verdict == Verdict.EVALUATION_REQUIRED or not (limit := at_limit.limit):
            message = f"{source.span} is too low for a dish: check the frequency and its unit"
            raise CannotJudge("band", message, source)
        highest = max(filter(None, study.densities.values()))
        is_met = within(highest, limit) or conditions.has_controls
        return replace(
            at_limit,
            verdict=Verdict.PASS if is_met else Verdict.FAIL,
            value=highest,
            ratio=highest / limit,
            reason=None if is_met else _EXCEEDED,
            share=highest / limit,
            min_distance_cm=study.safe_distance_m(limit) * CM_PER_M,
            working={"level": at_limit.working["level"], "study": study},
            method=Method.APERTURE,
        )

    def add(self, radios: Radios, conditions: Conditions) -> Sum:
        """Region by region, as if the radios stood in one place and pointed the same way."""
        members = [member for radio in radios for member in radio]
        if not any(member.source.dish for member in members):
            return super().add(radios, conditions)
        terms = max((terms_in(region, radios) for region in Region), key=total_of)
        total, verdict, reason = total_of(terms), Verdict.PASS, None
        plain = ([m for m in radio if not m.source.dish] for radio in radios)
        if super().add(list(filter(None, plain)), conditions).verdict == Verdict.FAIL:
            verdict, reason = Verdict.FAIL, "The limit is exceeded even without the dish."
        elif any(member.finding.verdict == Verdict.EVALUATION_REQUIRED for member in members):
            verdict, reason = Verdict.EVALUATION_REQUIRED, RADIO_NEEDS_EVALUATION
        elif not (within(total, 1) or conditions.has_controls):
            verdict, reason = Verdict.FAIL, _EXCEEDED
        return Sum(verdict, terms, total, reason, min_distance_cm=_safe_distance_cm(radios))

    def notes(self, findings: Sequence[Finding], sums: Sequence[Sum]) -> Iterator[str]:
        dishes = [finding for finding in findings if finding.method == Method.APERTURE]
        ratios = [*(finding.ratio for finding in dishes), *(own.total for own in sums)]
        every: list[Finding | Sum] = [*findings, *sums]
        is_met = all(own.verdict == Verdict.PASS for own in every)
        if any(own.reason == _EXCEEDED for own in every):
            yield "Say in the report's `controls` how people are kept out of the dish's regions."
        elif is_met and not within(max(filter(None, ratios)), 1):
            yield "The station exceeds the limit, and complies only with the declared controls."
        if not all(finding.working["study"].feed_diameter_m for finding in dishes):
            yield "The region at the feed was not calculated, and is assumed to exceed the limit."

    def limits_at(self, source: Source, conditions: Conditions) -> Iterator[tuple[str, str]]:
        """They are those of `fcc`."""
        return iter(())

    def cautions(
        self, source: Source, finding: Finding, conditions: Conditions
    ) -> Iterator[Notice]:
        dish = source.dish
        if not dish:
            yield from super().cautions(source, finding, conditions)
            return
        used, of_gain = finding.working["study"].efficiency, gain_efficiency(source, dish)
        both = sorted(filter(None, (of_gain, dish.efficiency)))
        if not within(both[-1], both[0] * (1 + EFFICIENCY_PLAY)):
            yield Notice(
                "dish-efficiency",
                f"the gain means an efficiency of {of_gain:.0%}, but {dish.efficiency:.0%} is "
                "declared; the near field is calculated with the higher efficiency, and the far "
                "field with the gain; check the gain, the efficiency, the diameter and the band",
            )
        elif used < LOW_EFFICIENCY:
            yield Notice(
                "dish-efficiency",
                f"an efficiency of {used:.0%} is low for a dish, and lowers the results; check "
                "the diameter, and that the gain is that of the transmit band",
            )


def gain_efficiency(source: Source, dish: Dish) -> float | None:
    return aperture.efficiency_of(dish, source.span.low_mhz) if dish.has_gain else None


def study_of(source: Source, dish: Dish, conditions: Conditions) -> Study:
    """The band's lowest frequency gives the highest efficiency; its highest, the longest reach."""
    if not dish.is_alone:
        # The choice with the highest EIRP is not the worst near a dish: the smallest is.
        how = "give each antenna a mode of its own, with the total power at its feed"
        raise CannotJudge("antenna", f"a study covers one dish at a time: {how}", source)
    of_gain, gain = gain_efficiency(source, dish), linear(dish.gain_dbi)
    least = max(LEAST_EFFICIENCY, (dish.efficiency or 0) / _MOST_ABOVE_GAIN)
    if of_gain and not (of_gain >= least and within(of_gain, 1)):
        right = f"must be from {LEAST_EFFICIENCY:.0%} to 100%"
        if dish.efficiency and of_gain < 1:
            right = f"is declared as {dish.efficiency:.0%}"
        message = (
            f"{dish.gain_dbi:.4g} dBi at {source.span.low_mhz:g} MHz means an efficiency of "
            f"{of_gain:.1%} for a dish of {dish.diameter_cm / CM_PER_M:g} m, but the efficiency "
            f"{right}: check the gain, the diameter and the band"
        )
        raise CannotJudge("antenna", message, source)
    return Study(
        (source.eirp_mw or 0) / gain / 1000 * conditions.reflection,
        dish.diameter_cm / CM_PER_M,
        wavelength_cm(source.span.high_mhz) / CM_PER_M,
        max(of_gain or 0, dish.efficiency or 0),
        gain,
        dish.feed_diameter_cm and dish.feed_diameter_cm / CM_PER_M,
    )


def terms_in(region: Region, radios: Radios) -> tuple[Term, ...]:
    """Each radio's worst mode there. One without a dish counts where the region begins."""
    studies = _studies(radios)
    starts_m = {
        Region.TRANSITION: min(own.near_end_m for own in studies),
        Region.FAR: min(own.far_start_m for own in studies),
    }

    def ratio(member: Member) -> float:
        finding = member.finding
        if (study := finding.working.get("study")) and finding.limit:
            return float((study.densities[region] or 0) / finding.limit)
        return _ratio_at(starts_m.get(region, 0), member)

    shares = (list(map(ratio, radio)) for radio in radios)
    return tuple(Term(first_highest(own), max(own), "limit") for own in shares)


def _studies(radios: Radios) -> list[Study]:
    return [own for radio in radios for m in radio if (own := m.finding.working.get("study"))]


def total_of(terms: Sequence[Term]) -> float:
    return sum(term.share or 0 for term in terms)


def _ratio_at(distance_m: float, member: Member) -> float:
    finding, own_m = member.finding, member.source.distance_cm / CM_PER_M
    if study := finding.working.get("study"):
        return float(study.on_axis(distance_m) / finding.limit)
    return (finding.ratio or 0) * ((own_m / distance_m) ** 2 if distance_m > own_m else 1)


def _safe_distance_cm(radios: Radios) -> float:
    def is_safe(distance_m: float) -> bool:
        return sum(max(_ratio_at(distance_m, m) for m in radio) for radio in radios) <= 1

    return CM_PER_M * _safe_from(is_safe, {own.far_start_m for own in _studies(radios)})


def _safe_from(is_safe: Callable[[float], bool], steps_m: set[float]) -> float:
    """The density falls with distance, but may step up where a far field begins."""
    far_m = max(steps_m)
    while not is_safe(far_m):
        far_m *= 2
    for near_m in sorted({0.0, *steps_m}, reverse=True):
        if not is_safe(near_m):
            for _ in range(_HALVINGS):
                middle_m = (near_m + far_m) / 2
                near_m, far_m = (near_m, middle_m) if is_safe(middle_m) else (middle_m, far_m)
            return far_m
        far_m = near_m
    return 0.0

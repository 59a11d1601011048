"""United States: the exemptions from routine evaluation of 47 CFR 1.1307(b)(3)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from mpe_report.rules import physics
from mpe_report.rules.base import (
    MOBILE_DISTANCE_CM,
    CannotJudge,
    Conditions,
    Finding,
    Member,
    Source,
    Sum,
    Term,
    Verdict,
)
from mpe_report.rules.exemption import (
    ExemptionRule,
    by_declared_sar,
    by_power_density,
    compare,
    failing_declared_sar,
    out_of_scope,
)
from mpe_report.rules.fcc import Fcc
from mpe_report.rules.markets import UNITED_STATES
from mpe_report.rules.rounding import within
from mpe_report.rules.spectrum import Span, Threshold, first_highest, thresholds

ROUTES = ("1mw", "sar", "erp")
# (i)(A). It names no frequencies, so we hold it to those for which 1.1310 has limits.
BLANKET_MW = 1.0
BLANKET_SCOPE = Span(0.1, 100_000)
# (ii)(A)
BLANKET_SPACING_CM = 2.0
# (i)(B): ERP at 20 cm in mW, with f in GHz; the constant in the exponent; the distances covered.
SAR_SCOPE = Span(300, 6000)
ERP20_MW_PER_GHZ, ERP20_MW, ERP20_KNEE_MHZ = 2040.0, 3060.0, 1500.0
EXPONENT_MW = 60.0
SAR_NEAREST_CM, SAR_FARTHEST_CM = 0.5, 40.0
# KDB 447498 D04
EXTREMITY_FACTOR = 2.5
# (i)(C), Table 1: ERP in W, times R² in m².
ERP_THRESHOLDS = thresholds(
    (0.3, 1.34, "1920"),
    (1.34, 30, "3450/f^2"),
    (30, 300, "3.83"),
    (300, 1500, "0.0128 f"),
    (1500, 100_000, "19.2"),
)
ERP_SCOPE = Span(ERP_THRESHOLDS[0].span.low_mhz, ERP_THRESHOLDS[-1].span.high_mhz)


def _erp20_and_exponent(frequency_mhz: float) -> tuple[float, float]:
    frequency_ghz = frequency_mhz / 1000
    erp20_mw = ERP20_MW_PER_GHZ * frequency_ghz if frequency_mhz < ERP20_KNEE_MHZ else ERP20_MW
    return erp20_mw, -math.log10(EXPONENT_MW / (erp20_mw * math.sqrt(frequency_ghz)))


def sar_threshold_mw(frequency_mhz: float, distance_cm: float) -> float | None:
    """Pth of 47 CFR 1.1307(b)(3)(i)(B); None outside 0.3-6 GHz and beyond 40 cm.

    >>> round(sar_threshold_mw(2450, 0.5), 4)
    2.7438
    """
    if not SAR_SCOPE.holds(frequency_mhz) or distance_cm > SAR_FARTHEST_CM:
        return None
    erp20_mw, exponent = _erp20_and_exponent(frequency_mhz)
    distance_cm = min(max(distance_cm, SAR_NEAREST_CM), MOBILE_DISTANCE_CM)
    return erp20_mw * math.pow(distance_cm / MOBILE_DISTANCE_CM, exponent)


def _erp_row(frequency_mhz: float) -> Threshold:
    rows = (row for row in ERP_THRESHOLDS if row.span.holds(frequency_mhz))
    return min(rows, key=lambda row: row.law.at(frequency_mhz))


def erp_threshold_w(frequency_mhz: float, distance_m: float) -> float | None:
    """ERP up to which one source is exempt, 47 CFR 1.1307(b)(3)(i)(C); None inside λ/2π.

    >>> round(erp_threshold_w(2450, 0.2), 3)
    0.768
    """
    if not ERP_SCOPE.holds(frequency_mhz):
        return None
    if distance_m * 100 < physics.near_field_cm(frequency_mhz):
        return None
    return _erp_row(frequency_mhz).law.at(frequency_mhz) * distance_m**2


def _lowest(thresholds_at: dict[float, float | None]) -> tuple[float, float] | None:
    """The worst frequency and its threshold, if the route covers every frequency."""
    known = [(mhz, threshold) for mhz, threshold in thresholds_at.items() if threshold]
    if len(known) < len(thresholds_at):
        return None
    return known[first_highest([1 / threshold for _, threshold in known])]


def _lowest_ratio(findings: Sequence[Finding]) -> Finding | None:
    return min((f for f in findings if f.ratio), key=lambda f: f.ratio or 0, default=None)


class FccExemption(ExemptionRule):
    name = "fcc-exemption"
    filed_in = UNITED_STATES
    method = "exemption"
    has_power_caps = True
    routes = ROUTES
    limits = Fcc()
    next_step = "At 20 cm or more, or above 6 GHz, use the rule `fcc`; otherwise measure SAR."
    blanket_mw, blanket_spacing_cm = BLANKET_MW, BLANKET_SPACING_CM
    erp20_mw_per_ghz, erp20_mw, erp20_knee_mhz = ERP20_MW_PER_GHZ, ERP20_MW, ERP20_KNEE_MHZ
    exponent_mw, extremity_factor = EXPONENT_MW, EXTREMITY_FACTOR
    sar_scope, sar_nearest_cm, sar_farthest_cm = SAR_SCOPE, SAR_NEAREST_CM, SAR_FARTHEST_CM
    erp_thresholds = ERP_THRESHOLDS

    def citation(self, conditions: Conditions) -> str:
        return "47 CFR § 1.1307(b)(3)"

    def exempt(self, source: Source, conditions: Conditions) -> Finding:
        routes: dict[str, Finding] = {}
        lacking: dict[str, CannotJudge] = {}
        for route in ROUTES:
            try:
                routes[route] = self._route(route, source, conditions)
            except CannotJudge as error:
                lacking[route] = error
        allowed = [source.route] if source.route else ROUTES
        tried = [routes[route] for route in allowed if route in routes]
        finding = _lowest_ratio(tried) or (tried[0] if tried else None)
        evaluated = self._third_sum(source, conditions) if source.in_group else None
        if finding is None or finding.verdict != Verdict.PASS:
            # A route that could not be tried might have been the one that exempts.
            untried = [lacking[route] for route in allowed if route in lacking]
            if untried and not (evaluated and evaluated.verdict == Verdict.PASS):
                raise untried[0]
            if evaluated:
                finding = evaluated
            elif finding:
                others = [f.reason for f in tried if f.ratio is None and f is not finding]
                reason = " ".join(filter(None, [finding.reason, *others]))
                finding = replace(finding, reason=reason)
        assert finding

        term: Finding | None = finding
        if finding.route == "1mw":  # (ii)(B) has no P/1 mW term
            term = _lowest_ratio([f for route, f in routes.items() if route != "1mw"])
            if evaluated and (term is None or term.verdict != Verdict.PASS):
                term = evaluated
        finding = replace(
            finding,
            share=term.ratio if term else None,
            share_basis=term.share_basis if term else None,
            working={**finding.working, "term": term, "lacking": tuple(lacking)},
        )
        return failing_declared_sar(finding, source, conditions)

    def _route(self, route: str, source: Source, conditions: Conditions) -> Finding:
        if route == "1mw":
            finding = self._blanket(source)
        elif route == "sar":
            finding = self._sar_based(source, conditions)
        else:
            finding = self._mpe_based(source)
        return replace(finding, route=route, share_basis=route)

    def _blanket(self, source: Source) -> Finding:
        if not BLANKET_SCOPE.covers(source.span):
            return out_of_scope(source.span.low_mhz, f"The 1 mW route covers {BLANKET_SCOPE}.")
        return compare({"P": self.needs_power(source)}, BLANKET_MW, source.span.low_mhz)

    def _sar_based(self, source: Source, conditions: Conditions) -> Finding:
        frequencies = source.span.candidates([ERP20_KNEE_MHZ])
        lowest = _lowest({f: sar_threshold_mw(f, source.distance_cm) for f in frequencies})
        if not lowest:
            reason = f"The SAR-based route covers {SAR_SCOPE}, up to {SAR_FARTHEST_CM:g} cm."
            return out_of_scope(source.span.low_mhz, reason)
        frequency_mhz, threshold_mw = lowest
        power_mw, erp_mw = self.needs_power(source), physics.erp_mw(self.needs_eirp(source))
        on_limb = conditions.extremity and source.distance_cm < MOBILE_DISTANCE_CM
        factor = EXTREMITY_FACTOR if on_limb else 1.0
        erp20_mw, exponent = _erp20_and_exponent(frequency_mhz)
        return compare(
            {"P": power_mw, "ERP": erp_mw},
            factor * threshold_mw,
            frequency_mhz,
            erp20_mw=erp20_mw,
            exponent=exponent,
            factor=factor,
        )

    def _mpe_based(self, source: Source) -> Finding:
        frequencies = source.span.candidates(row.span.low_mhz for row in ERP_THRESHOLDS)
        lowest = _lowest({f: erp_threshold_w(f, source.distance_cm / 100) for f in frequencies})
        if not lowest:
            edge_cm = physics.near_field_cm(source.span.low_mhz)
            reason = f"The MPE-based route starts at λ/2π, which is {edge_cm:.1f} cm here."
            if not ERP_SCOPE.covers(source.span):
                reason = f"The MPE-based route covers {ERP_SCOPE}."
            return out_of_scope(source.span.low_mhz, reason)
        frequency_mhz, threshold_w = lowest
        erp_mw = physics.erp_mw(self.needs_eirp(source))
        row = _erp_row(frequency_mhz)
        return compare({"ERP": erp_mw}, threshold_w * 1000, frequency_mhz, row=row)

    def _third_sum(self, source: Source, conditions: Conditions) -> Finding | None:
        """The evaluated term of (ii)(B): a declared SAR, or else the mode's own power density."""
        if finding := by_declared_sar(source, conditions):
            return finding
        nearest_cm = max(MOBILE_DISTANCE_CM, physics.near_field_cm(source.span.low_mhz))
        if source.distance_cm < nearest_cm:
            return None
        return by_power_density(self.limits, source, conditions)

    def add(self, radios: Sequence[Sequence[Member]], conditions: Conditions) -> Sum:
        summed = replace(super().add(radios, conditions), basis="sum")
        if summed.verdict != Verdict.EVALUATION_REQUIRED:
            return summed
        if blanket := self._all_tiny(radios, conditions):
            return blanket
        for member in (member for radio in radios for member in radio):
            if member.finding.share is None and member.finding.working.get("lacking"):
                self.needs_eirp(member.source)
        if summed.total is None:
            reason = (
                "One of the radios has no SAR-based, MPE-based or evaluated ratio at its "
                "frequency and distance, and the 1 mW route cannot be used in the sum."
            )
            return replace(summed, reason=reason)
        return summed

    def _all_tiny(self, radios: Sequence[Sequence[Member]], conditions: Conditions) -> Sum | None:
        """(ii)(A): less than 1 mW in all, or 1 mW each with the antennas apart."""
        terms = []
        for modes in radios:
            if any(m.finding.verdict != Verdict.PASS for m in modes):
                return None
            shares = [(m.source.power_mw or math.inf) / BLANKET_MW for m in modes]
            position = first_highest(shares)
            terms.append(Term(position, shares[position], "1mw"))
        shares = [term.share or 0 for term in terms]
        if not within(1, sum(shares)):
            return Sum(Verdict.PASS, tuple(terms), sum(shares), basis="total-power")
        spaced = within(BLANKET_SPACING_CM, conditions.antenna_spacing_cm or 0)
        if spaced and within(max(shares), 1):
            return Sum(Verdict.PASS, tuple(terms), max(shares), basis="spacing", is_sum=False)
        return None

    def limits_at(self, source: Source, conditions: Conditions) -> Iterator[tuple[str, str]]:
        for route in ROUTES:
            finding = self._route(route, source, conditions)
            yield route, f"{finding.limit:.5g} mW" if finding.limit else finding.reason or ""

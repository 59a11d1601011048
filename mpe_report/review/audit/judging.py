"""Whether a printed figure agrees, and which slip explains one that does not."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from mpe_report.device.quantities import Figure
from mpe_report.device.units import DISTANCE, GAIN, unit_key
from mpe_report.review.audit.case import Case
from mpe_report.review.audit.outcome import Check
from mpe_report.review.audit.readings import LIMITS, RATIO_SCALES, STEPS, readings
from mpe_report.review.audit.slips import TENFOLD, Slip
from mpe_report.review.audit.working import shown, working
from mpe_report.rules.physics import decibels
from mpe_report.rules.rounding import within

RELATIVE_TOLERANCE = 0.005
# One unit of the last digit would let `1` stand for a limit of 0.6, and `2` for a gain of 1.58.
COARSEST = 0.15
HIDDEN = "rounding hides that the limit is exceeded"
# For these, a figure that is too high makes the exposure look smaller.
_ALLOWANCES = (*LIMITS, "max_gain", "margin", "wavelength")
Reported = tuple[str, Figure]


def agrees(quantity: str, figure: Figure, value: float, slack: float = 0, steps: float = 1) -> bool:
    """`slack` is the share by which the rounding of printed inputs may move the value."""
    share, rounding = RELATIVE_TOLERANCE + slack, figure.step * steps
    if figure.text.startswith("<"):
        return within(value, figure.number * (1 + share))
    if quantity in (*LIMITS, "gain") and not is_decibels(figure):
        rounding = min(rounding, COARSEST * abs(value))
    elif quantity in STEPS and figure.step >= 1:
        rounding = min(rounding, figure.step / 2)
    allowed = abs(value) * share
    if is_decibels(figure):
        allowed = decibels(1 + share) if quantity in STEPS else max(allowed, decibels(1 + share))
    return within(abs(figure.number - value), max(rounding, allowed) * (1 + 1e-9))


def reproduces(quantity: str, figure: Figure, value: float, slack: float = 0) -> bool:
    """A short figure matches by chance unless it must match closely; a zero matches anything."""
    steps = 1 if abs(figure.number) >= 100 * figure.step else 0.5
    return (
        bool(figure.number)
        and figure.text[0] != "<"
        and agrees(quantity, figure, value, slack, steps)
    )


def is_decibels(figure: Figure) -> bool:
    return figure.unit.lower().startswith("db")


def nearest_match(
    quantity: str, figure: Figure, values: Iterable[float], slack: float = 0
) -> float | None:
    matches = (value for value in values if agrees(quantity, figure, value, slack))
    return min(matches, key=lambda value: abs(value - figure.number), default=None)


def hides(printed: float, right: float, bound: float | None, slack: float = 0) -> bool:
    return (
        bound is not None
        and within(printed, bound)
        and is_over(right / bound if bound else 0, slack)
    )


def is_over(ratio: float, slack: float) -> bool:
    """By more than the rounding of its inputs, which is never allowed to count for much."""
    return not within(ratio, 1 + min(slack, RELATIVE_TOLERANCE))


def outcome(
    quantity: str, figure: Figure, right: float, steps: str, causes: Iterable[str] | None = None
) -> Check:
    """Without `causes`, it agrees."""
    text = f"{steps} = {shown(right, figure.unit.replace('numeric', ''))}"
    if causes is None:
        return Check(right, True, None, None, text)
    too_kind = (figure.number > right) == (quantity in _ALLOWANCES)
    cause = "; or ".join(dict.fromkeys(causes)) or None
    return Check(right, False, "understates" if too_kind else "overstates", cause, text)


def by_tens(quantity: str, figure: Figure, values: Iterable[float]) -> list[str]:
    tenfold = (value * factor for value in values for factor in (10, 0.1))
    fits = not is_decibels(figure) and any(reproduces(quantity, figure, own) for own in tenfold)
    return [TENFOLD] * fits


@dataclass(frozen=True)
class Judge:
    """Of one row. Each of `cases` is a right way to work it, and the first is the usual one."""

    cases: Sequence[Case]
    slips_of: Callable[[Case], Iterable[Slip]]
    figures: Sequence[Reported]
    slack: float = 0.0

    def check(self, quantity: str, figure: Figure) -> Check | None:
        """None where the cases give no such figure."""
        found = [(v, case) for case in self.cases for v in readings(case, quantity, figure.unit)]
        if not found:
            return None
        slack = 0 if quantity in LIMITS else self.slack
        matches = [pair for pair in found if agrees(quantity, figure, pair[0], slack)]
        matches.sort(key=lambda pair: abs(pair[0] - figure.number))
        honest = [pair for pair in matches if not self._hides(quantity, figure, *pair)]
        right, case = (honest or matches or found)[0]
        causes = None
        if not honest:
            causes = [HIDDEN] if matches else self._causes(quantity, figure, [v for v, _ in found])
        return outcome(quantity, figure, right, working(case, quantity, figure.unit), causes)

    def _hides(self, quantity: str, figure: Figure, right: float, case: Case) -> bool:
        """Is the right figure on the failing side, and the printed one not?"""
        unit, printed = unit_key(figure.unit), figure.number
        if quantity in STEPS:
            return False
        if quantity in _ALLOWANCES:
            used = readings(case, "value", unit) if quantity in LIMITS else [0.0]
            if quantity == "max_gain":
                used = [GAIN.express(case.gain_dbi or 0, unit)]
            margin = decibels(1 + self.slack) if is_decibels(figure) else self.slack * abs(right)
            return bool(used) and right + margin + 1e-9 < min(used) <= printed
        if quantity == "ratio":
            bound: float | None = RATIO_SCALES[unit]
        elif quantity == "min_distance":
            bound = DISTANCE.express(case.source.distance_cm, unit) if not case.twin else None
        else:
            unit = unit or {"e_field": "v/m", "h_field": "a/m"}.get(quantity, "")
            limits = readings(case, "limit", unit) or [
                own.number
                for name, own in self.figures
                if name in LIMITS and own.unit == figure.unit
            ]
            bound = max(limits, default=None)
        return hides(printed, right, bound, self.slack)

    @cached_property
    def _slips(self) -> list[Slip]:
        return [slip for case in self.cases for slip in self.slips_of(case)]

    def _causes(self, quantity: str, figure: Figure, right: Sequence[float]) -> list[str]:
        """Only slips that reproduce it; first those that reproduce the row's other figures too."""
        best: dict[str, tuple[int, float, str]] = {}
        for name, case, detail, is_shown in self._slips:
            for value in readings(case, quantity, figure.unit)[:1]:
                if reproduces(quantity, figure, value):
                    rank = (
                        -self.support(case) - is_shown,
                        abs(value - figure.number),
                        name + detail,
                    )
                    best[name] = min(best.get(name, (0, math.inf, "")), rank)
        ranked = sorted(best.values(), key=lambda rank: rank[0])
        return [*(text for *_, text in ranked), *by_tens(quantity, figure, right)]

    def support(self, case: Case) -> int:
        """How many of the row's figures it gives."""
        return sum(self.gives(case, *reported) for reported in self.figures)

    def agrees(self, quantity: str, figure: Figure) -> bool:
        return any(self.gives(case, quantity, figure) for case in self.cases)

    def gives(self, case: Case, quantity: str, figure: Figure) -> bool:
        values, slack = readings(case, quantity, figure.unit), self.slack * (quantity not in LIMITS)
        return nearest_match(quantity, figure, values, slack) is not None


def by_route(cases: list[Case], limits: Sequence[Reported], or_nearest: bool = False) -> list[Case]:
    """Where any of a rule's routes is enough, by the one whose threshold was printed."""
    rule, own = cases[0].rule, cases[0].source.route
    gaps = []
    for route in (None, *rule.routes) if rule and rule.routes and not own else ():
        routed = [case.with_source(route=route) for case in cases]
        values = [
            (q, f, v) for q, f in limits for case in routed for v in readings(case, q, f.unit)
        ]
        if any(agrees(*value) for value in values):
            return routed
        gaps += [(abs(v - f.number) / (abs(v) + abs(f.number)), routed) for _, f, v in values if v]
    return (
        min(gaps, key=lambda gap: gap[0])[1] if gaps and or_nearest and not cases[0].twin else cases
    )

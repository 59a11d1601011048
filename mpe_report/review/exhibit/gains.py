"""A row's gains against each other, and those that its results may follow."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from mpe_report.device.quantities import Figure
from mpe_report.device.units import GAIN, unit_key
from mpe_report.reading.exhibits.model import Printed
from mpe_report.review.audit.judging import agrees, by_tens, is_decibels, outcome, reproduces
from mpe_report.review.audit.outcome import Check
from mpe_report.review.audit.slips import HALVED_GAIN, NUMERIC_GAIN
from mpe_report.review.exhibit.figures import dbi_of, slack_of
from mpe_report.rules.directional_gain import Mimo, directional_gain_dbi
from mpe_report.rules.physics import linear


@dataclass
class Gains:
    """The figure in dB is the declared one, wherever it stands."""

    figures: Sequence[Printed]
    checks: dict[Printed, Check] = field(default_factory=dict)
    # Each declared gain in dBi, and then as it was rounded in another unit.
    declared: dict[Printed, list[float]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        in_order = sorted(
            self.figures, key=lambda p: (not is_decibels(p.figure), not p.figure.unit)
        )
        for printed in (own for own in in_order if not self._restates(own)):
            units = [printed.figure.unit] if printed.figure.unit else ["dBi", "numeric"]
            if ways := [dbi for unit in units if (dbi := dbi_of(printed, unit)) is not None]:
                self.declared[printed] = ways

    def _restates(self, printed: Printed) -> bool:
        """Is it a gain of the row in another unit, rightly or not?"""
        column, figure = (
            printed.column,
            printed.figure._replace(unit=printed.figure.unit or "numeric"),
        )
        sources = [
            own
            for own in self.declared
            if own.figure.unit not in (printed.figure.unit, "")
            if own.column.scope.chain == column.scope.chain
        ]
        checks = {source: _restated(figure, source) for source in sources}
        if source := next((own for own in sources if checks[own].agrees), None):
            rounded = dbi_of(printed, figure.unit)
            self.declared[source] += [] if rounded is None else [rounded]
        elif printed.figure.unit:
            source = next((own for own in sources if own.column.role == column.role), None)
        if source:
            self.checks[printed] = checks[source]
        return bool(source)

    @property
    def _counting(self) -> list[Printed]:
        """A directional gain stands for those of the chains."""
        return [own for own in self.declared if own.column.role] or list(self.declared)

    @property
    def is_plain(self) -> bool:
        """Or are there several, and the row does not say how they combine?"""
        return len(self._counting) < 2

    @property
    def dbi(self) -> list[float]:
        """The likeliest first."""
        ways = [dbi for own in self._counting for dbi in self.declared[own]]
        if self.is_plain:
            return ways
        chains = [self.declared[own][0] for own in self._counting]
        return [*sorted(ways, reverse=True), *(directional_gain_dbi(chains, m, 1) for m in Mimo)]

    @property
    def slack(self) -> float:
        return max((slack_of(own.figure) for own in self._counting), default=0)


def _restated(figure: Figure, source: Printed) -> Check:
    dbi, number = dbi_of(source) or 0, source.figure.number
    right, text = GAIN.express(dbi, unit_key(figure.unit)), f"{number:g} {source.figure.unit}"
    if agrees("gain", figure, right, slack_of(source.figure)):
        return outcome("gain", figure, right, text)
    slips = {
        NUMERIC_GAIN: number,
        HALVED_GAIN: linear(dbi / 2),
        "the gain's sign dropped": linear(-dbi),
        "dBd taken as dBi": linear(number),
    }
    causes = [name for name, value in slips.items() if reproduces("gain", figure, value)]
    return outcome("gain", figure, right, text, [*causes, *by_tens("gain", figure, [right])])

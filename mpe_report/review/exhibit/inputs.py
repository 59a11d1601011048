"""The inputs of one row: its own, and those that only the text gives."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from mpe_report.device.bands.systems import system_of
from mpe_report.device.duty import GSM_SLOTS
from mpe_report.device.units import FIELD, POWER, unit_key
from mpe_report.reading.exhibits.model import LEVELS, MEASURED, TARGET, Line, Place, Printed, Table
from mpe_report.reading.exhibits.statements import Statements
from mpe_report.reading.exhibits.vocabulary import says
from mpe_report.reading.tables.labels import slots_in
from mpe_report.review.audit.judging import agrees
from mpe_report.review.audit.readings import FIELDS
from mpe_report.review.exhibit import bands
from mpe_report.review.exhibit.figures import cm_of, dbi_of, slack_of
from mpe_report.review.exhibit.gains import Gains
from mpe_report.review.exhibit.powers import Powers
from mpe_report.rules.base import Measurement
from mpe_report.rules.physics import decibels, eirp_from_field_mw, linear

_MOST_STATED = 12
_MOST_CREST_FACTOR = 25  # DECT has one slot in 24
_USUAL_RANGE_CM = 300  # of a radiated measurement
_NEARLY_ALWAYS_ON = 0.9  # a lab prints such a duty cycle, and seldom takes credit for it


def _duty_cycles(printed: Printed) -> list[float]:
    """Each way to read it, the likeliest first."""
    number, unit = printed.figure.number, printed.figure.unit
    if unit == "dB":
        ways = [linear(-abs(number)), *([1.0] if number > 0 else [])]
    elif unit == "%":
        is_plain = printed.figure.text.endswith("%") or not printed.figure.step
        ways = [number / 100, *([] if is_plain else [number])]
    else:
        # Neither 1 nor 100 may stand for 1%, which would let a result be 100 times too low.
        is_crest = 1 < number <= _MOST_CREST_FACTOR
        ways = [number, *[number / 100] * (number != 1), *([1 / number] if is_crest else [])]
    return [way for way in ways if 0 < way <= 1]


@dataclass
class Inputs:
    figures: Sequence[Printed]
    line: Line
    table: Table
    statements: Statements
    lender: Line | None = None  # of those that the row itself does not print

    def of(self, *quantities: str) -> list[Printed]:
        return [printed for printed in self.figures if printed.quantity in quantities]

    def _has_column(self, *quantities: str) -> bool:
        is_unread = any(column.quantity in quantities for column, _ in self.line.unread)
        return bool(is_unread or self.table.has(*quantities) or self.of(*quantities))

    def stated(self, quantity: str) -> list[tuple[Place, Printed]]:
        """From elsewhere in the exhibit, the nearest first, where its table has no such column."""
        found = () if self._has_column(quantity) else self.statements.figures(quantity)
        return sorted(found, key=lambda own: own[0].away_from(self.line.place))[:_MOST_STATED]

    @cached_property
    def duty_cycles(self) -> list[float]:
        if own := [way for printed in self.of("duty_cycle") for way in _duty_cycles(printed)]:
            return list(dict.fromkeys([*own, *([1.0] if own[0] >= _NEARLY_ALWAYS_ON else [])]))
        stated = (way for _, own in self.stated("duty_cycle") for way in _duty_cycles(own)[:1])
        return list(dict.fromkeys([*self._by_slots(), 1.0, *stated]))

    @cached_property
    def is_gsm(self) -> bool:
        return system_of([self.line.name, self.line.heading]) == "GSM"

    def _by_slots(self) -> list[float]:
        """A GSM row names its time slots, or prints an average. Labs round to whole dB."""
        if not self.is_gsm:
            return []
        has_average = any(says(own.column.header, "{average}") for own in self.of(*LEVELS)[1:])
        slots = slots_in([self.line.name, self.line.heading])
        counts = [slots] if slots else range(1, 5) if has_average else []
        shares = [count / GSM_SLOTS for count in counts]
        return [way for share in shares for way in (share, linear(round(decibels(share))))]

    @cached_property
    def losses_db(self) -> list[float]:
        own = [abs(printed.figure.number) for printed in self.of("cable_loss")]
        stated = (abs(printed.figure.number) for _, printed in self.stated("cable_loss"))
        return [sum(own)] if own else list(dict.fromkeys([0.0, *stated]))

    @cached_property
    def powers(self) -> dict[str, Powers]:
        """By kind. A target that names none is of the kind that its maximum has."""
        kinds = {printed: printed.quantity for printed in self.of(*LEVELS) if printed.figure.unit}
        maxima = [own for own in self._powers("power", kinds).levels if not own.units]
        if maxima and not any(abs(dbi) < 0.1 for dbi in self.gains.dbi):
            for printed in [own for own in kinds if own.quantity != "power"]:
                right = POWER.express(maxima[0].mw, unit_key(printed.figure.unit))
                if agrees("power", printed.figure, right):
                    kinds |= {own: printed.quantity for own in kinds if own.column.role == TARGET}
        return {kind: self._powers(kind, kinds) for kind in LEVELS}

    def _powers(self, kind: str, kinds: dict[Printed, str]) -> Powers:
        tolerance = next(iter(self.of("tolerance")), None)
        before = self.figures[: self.figures.index(tolerance)] if tolerance else []
        bases = [own for own in kinds if own.column.role == TARGET] or [*filter(kinds.get, before)]
        return Powers(
            [printed for printed in kinds if kinds[printed] == kind],
            tolerance if bases and kinds[bases[-1]] == kind else None,
            self.figures,
            self.duty_cycles,
            self.losses_db[0] * (kind == "power"),
        )

    @property
    def radiated_kinds(self) -> list[str]:
        """Of EIRP and ERP, the one that is printed first is the source of the other."""
        firsts = (self.powers[kind].figures[0] for kind in LEVELS[1:] if self.powers[kind].levels)
        kinds = {printed: kind for kind in LEVELS[1:] for printed in self.powers[kind].figures}
        return [kinds[printed] for printed in sorted(firsts, key=self.figures.index)]

    @cached_property
    def gains(self) -> Gains:
        """An exhibit's only gain may stand in dBi in its text, and be numeric in its table."""
        own, every = self.of("gain"), [printed for _, printed in self.statements.figures("gain")]
        in_dbi = list(
            {own.figure.number: own for own in every if own.figure.unit == "dBi"}.values()
        )
        is_numeric = len(own) == 1 and own[0].figure.unit == "numeric"
        if is_numeric and len(in_dbi) == 1 and self.statements.has_one_tabled_gain:
            return Gains([replace(in_dbi[0], column=own[0].column), *own])
        return Gains(own)

    @cached_property
    def stated_gains(self) -> dict[float, tuple[Place, Printed]]:
        """Those that are not said to be for another technology or band."""
        family, spans = bands.family_of(self.line, self.table.titles), self.frequencies.spans
        stated = [] if self.radiated_kinds else self.stated("gain")
        fitting = [own for own in stated if bands.fits(own[1].column.header, family, spans)]
        found = ((dbi_of(own[1]), own) for own in reversed(fitting or stated))
        return dict(reversed([(dbi, own) for dbi, own in found if dbi is not None]))

    @cached_property
    def may_be_radiated(self) -> bool:
        """With no gain anywhere, a lab's `power` is often its EIRP."""
        is_conducted = any(says(own.column.header, "{conducted}") for own in self.of("power"))
        has_other = self._has_column("gain", "eirp", "erp") or self.stated_gains or is_conducted
        return bool(self.of("power_density", "e_field", "min_distance")) and not has_other

    @cached_property
    def gains_dbi(self) -> list[float]:
        """Each that its results may follow."""
        own = self.gains.dbi or list(self.stated_gains) or [0.0] * self.may_be_radiated
        is_total = any(says(printed.column.header, "{total}") for printed in self.of("power"))
        is_counted = is_total and any(printed.column.role for printed in self.of("gain"))
        counts = [printed.figure.number for printed in self.of("chains") if not is_counted]
        added_db = [printed.figure.number for printed in self.of("array_gain")]
        added_db += [decibels(count) * n for count in counts if count >= 1 for n in (1, 2)]
        arrays = [gain + added for added in added_db for gain in own]
        # A directional gain holds the array's already, and a total power the count of chains.
        may_hold_them = counts or any(printed.column.role for printed in self.of("gain"))
        return list(dict.fromkeys([*arrays, *(own if may_hold_them or not arrays else [])]))

    @cached_property
    def follows_from_power(self) -> bool:
        """Is a printed EIRP or ERP a result, and not an input of its own?"""
        radiated = self.powers["eirp"].levels + self.powers["erp"].levels
        is_own = any(level.role in (TARGET, MEASURED) for level in radiated)
        is_first = [own.quantity for own in self.of(*LEVELS)][:1] == ["power"]
        return bool(self.powers["power"].levels and self.gains_dbi) and is_first and not is_own

    @cached_property
    def frequencies(self) -> bands.Frequencies:
        own = bands.of_row(self.of("frequency"), self.line, self.table.titles)
        return own if own.band or self.of("frequency") else bands.of_text(self.statements, own)

    @cached_property
    def distance_cm(self) -> float | None:
        """As the row prints it."""
        printed = self.of("distance") or (self.of("measured_at") if self.measurement else [])
        return next((cm for own in reversed(printed) if (cm := cm_of(own)) is not None), None)

    @cached_property
    def measurement(self) -> Measurement | None:
        """Fields that follow from no power were measured."""
        e_v_m, h_a_m = (
            max(
                (kind.convert(p.figure.number, unit_key(p.figure.unit)) for p in self.of(name)),
                default=None,
            )
            for name, kind in FIELDS.items()
        )
        is_measured = (e_v_m or h_a_m) and not self._has_column(*LEVELS, "power_density")
        return Measurement(e_v_m, h_a_m, 0) if is_measured else None

    @cached_property
    def field_eirps_mw(self) -> dict[Printed, float]:
        at_cm = next(map(cm_of, self.of("measured_at")), None)
        fields = (own for own in self.of("field_strength") if own.figure.number <= FIELD.most)
        ranges = {own: at_cm or own.column.scope.distance_cm or _USUAL_RANGE_CM for own in fields}
        return {own: eirp_from_field_mw(own.figure.number, cm) for own, cm in ranges.items()}

    @cached_property
    def slack(self) -> float:
        """By how much the rounding of the printed inputs may move a result."""
        power = next((own.governing[0].slack for own in self.powers.values() if own.levels), 0)
        gain = self.gains.slack if self.powers["power"].levels else 0
        return (
            power + gain + sum(slack_of(own.figure) for own in self.of("duty_cycle", "cable_loss"))
        )

"""The statement for the user manual."""

from functools import cached_property
from typing import NamedTuple

from markupsafe import Markup

from mpe_report.engine.assessment import Row
from mpe_report.engine.module_gain import Allowance, allowed_gains
from mpe_report.report.view.approved import Approved, approved
from mpe_report.report.view.common import View, unique
from mpe_report.report.view.naming import Naming
from mpe_report.report.view.overview import Overview
from mpe_report.rules.base import AVERAGING_MIN, AVERAGING_TOP_MHZ, MOBILE_DISTANCE_CM
from mpe_report.rules.fcc_exemption import SAR_NEAREST_CM

_MOST_UNBROKEN_LINES = 12


class Duty(NamedTuple):
    share: float
    modes: list[Markup]  # empty where it holds for every mode
    modes_in_french: list[Markup]
    minutes: int | None  # of the averaging period, where one figure holds


class Statement(View):
    overview: Overview
    naming: Naming

    @property
    def authorities(self) -> list[str]:
        return [market.authority for market in self.overview.markets]

    @property
    def needs_french(self) -> bool:
        return any(market.needs_french for market in self.overview.markets)

    @cached_property
    def distance_cm(self) -> float | None:
        """None while compliance is not shown."""
        return self.overview.results.separation_cm

    @property
    def use(self) -> str:
        """`distant`, `near`, or `worn`: so close that no distance can be asked of its user.

        `dish` where dishes are all that it has.
        """
        if all(row.study for own in self.overview.results.assessments for row in own.rows):
            return "dish"
        distance_cm = self.distance_cm or 0
        if distance_cm >= MOBILE_DISTANCE_CM:
            return "distant"
        return "near" if distance_cm > SAR_NEAREST_CM else "worn"

    @property
    def radios_beside_dishes(self) -> list[str]:
        """Those that the distance is for, where it is not for some dish."""
        rows = [row for own in self.overview.results.assessments for row in own.rows]
        radios = unique(row.mode.radio for row in rows if not row.study)
        return radios if any(row.study and row.mode.radio not in radios for row in rows) else []

    @property
    def is_for_limbs(self) -> bool:
        return self.overview.is_on_limb and self.use != "distant"

    @property
    def duties(self) -> list[Duty]:
        """Those that the user must keep to."""
        by_share: dict[float, list[Row]] = {}
        for row in self.overview.rows:
            if row.budget.duty_cycle < 1 and not row.mode.is_source_based:
                by_share.setdefault(row.budget.duty_cycle, []).append(row)
        duties = []
        for share, rows in sorted(by_share.items()):
            has_period = all(row.source.span.high_mhz <= AVERAGING_TOP_MHZ for row in rows)
            named = rows if len(rows) < len(self.overview.rows) else []
            modes = self.naming.briefly(named), self.naming.in_french.briefly(named)
            duties.append(Duty(share, *modes, AVERAGING_MIN if has_period else None))
        return duties

    @cached_property
    def _open_radios(self) -> list[str]:
        """Those with an antenna that a user could change."""
        device = self.overview.device
        return unique(mode.radio for mode in device.modes if not device.has_only_integral(mode))

    @property
    def is_all_integral(self) -> bool:
        return not self._open_radios

    @property
    def has_a_coil(self) -> bool:
        """Which works with another device placed on it."""
        return any(mode.is_measured for mode in self.overview.device.modes)

    @property
    def may_be_co_located(self) -> bool:
        """A finished product that is worn is not installed anywhere."""
        return not (self.is_all_integral and self.use == "worn")

    @cached_property
    def allowed_gains(self) -> list[Allowance]:
        """Of the radios under `max_gain_table`."""
        every = allowed_gains(self.overview.device, self.overview.results.assessments)
        return [own for own in every if own.radio in self._open_radios]

    @cached_property
    def _tabled(self) -> set[str]:
        return {allowance.radio for allowance in self.allowed_gains}

    @property
    def gain_may_rise_on_one_radio(self) -> bool:
        groups = ({partner.radio for partner in group} for group in self.overview.groups)
        return any(len(self._tabled & radios) > 1 for radios in groups)

    @property
    def bands_may_share_an_antenna(self) -> bool:
        return len(self.allowed_gains) > len(self._tabled)

    @cached_property
    def _other_radios(self) -> list[str]:
        """With antennas that must stay as they were evaluated."""
        return [radio for radio in self._open_radios if radio not in self._tabled]

    @cached_property
    def antennas(self) -> list[Approved]:
        """Of those radios."""
        dishes = {row.mode.radio for row in self.overview.rows if row.mode.dish}
        radios = [radio for radio in self._other_radios if radio not in dishes]
        # No gain is given for a dish: near it, a smaller one with less gain is worse.
        return approved(self.overview.results, radios, self.naming)

    @property
    def radios_as_supplied(self) -> list[str]:
        """Those of them that were evaluated by radiated power, so that no gain can be allowed."""
        listed = {antenna.radio for antenna in self.antennas}
        return [radio for radio in self._other_radios if radio not in listed]

    @property
    def is_all_as_supplied(self) -> bool:
        return bool(self.radios_as_supplied) and not (self.antennas or self.allowed_gains)

    @property
    def one_gain(self) -> Approved | None:
        """Where it holds for every antenna of the product, so that a sentence is enough."""
        gains = {(own.gain_dbi, own.cable_loss_db) for own in self.antennas}
        has_exceptions = any(own.scope or own.is_choice for own in self.antennas)
        if len(gains) != 1 or has_exceptions or self.radios_as_supplied or self.allowed_gains:
            return None
        return self.antennas[0]

    @property
    def has_cable_loss(self) -> bool:
        return any(antenna.cable_loss_db for antenna in self.antennas)

    @property
    def has_choice(self) -> bool:
        return any(antenna.is_choice for antenna in self.antennas)

    @property
    def has_own_distances(self) -> bool:
        return any(antenna.distance_cm != self.distance_cm for antenna in self.antennas)

    @property
    def has_tables(self) -> bool:
        return bool(self.allowed_gains or (self.antennas and not self.one_gain))

    @property
    def is_long(self) -> bool:
        return len(self.allowed_gains) + len(self.antennas) > _MOST_UNBROKEN_LINES

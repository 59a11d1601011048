"""A mode as it was written, from which each of its readings is made."""

import contextlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from mpe_report.device import gains
from mpe_report.device.bands import Band, Written
from mpe_report.device.doubts import Choice, Doubt
from mpe_report.device.gains import Gains, NoGain
from mpe_report.device.mode_keys import ModeKeys
from mpe_report.device.model import Chain, Mode, PowerKind, Reported, Wider
from mpe_report.device.numerals import tidy
from mpe_report.device.powers import Power, maximum_mw, total_of
from mpe_report.device.quantities import NO_CAP, FieldReading
from mpe_report.device.typed import Refusal, quote
from mpe_report.device.units import MW_PER_MEGAWATT
from mpe_report.errors import Location
from mpe_report.rules import aperture, power_caps
from mpe_report.rules.aperture import Dish
from mpe_report.rules.directional_gain import chain_sum_mw
from mpe_report.rules.physics import decibels, linear
from mpe_report.rules.spectrum import Span

# A note may hold any number. This much fails every limit, and far more would overflow.
_MOST_UNREAD_DB = 500.0


class Feed(NamedTuple):
    """One chain's antenna, before a band picks its gain."""

    antenna: str | None
    gains: Gains
    cable_loss_db: float = 0.0
    dish: Dish | None = None


Feeds = tuple[tuple[Feed, ...], ...]  # choices of antenna, each its chains


class RowFacts(NamedTuple):
    """What a table says of a mode, beyond its keys."""

    label: str = ""
    chains: int = 0  # that its labels count
    burst_share: float = 1.0
    may_be_fraction: bool = False  # its duty cycle in percent
    is_frame_average: bool = False


def declared_powers(keys: ModeKeys) -> tuple[Power, ...]:
    if readings := [reading for reading in (keys.e_field, keys.h_field) if reading]:
        # Only its tolerance is of use, which is inherited and doubted like that of any power.
        tolerances_db = [own.tolerance_db for own in readings if own.tolerance_db is not None]
        return (Power(1.0, max(tolerances_db) if len(tolerances_db) == len(readings) else None),)
    if keys.field_strength:
        return (keys.field_strength.as_eirp,)
    radiated = keys.eirp or keys.erp
    return (radiated,) if radiated else keys.power or ()


@dataclass(frozen=True)
class Draft:
    """A reading of a doubt only sets its key, so it is just what writing the answer would give."""

    radio: str
    keys: ModeKeys
    kind: PowerKind
    written: Written
    is_wifi: bool
    feeds: Feeds
    reported: tuple[Reported, ...]
    at: Location
    places: Mapping[str, Location]
    replaces_tolerance: bool = False  # that of a power which it inherits
    # For a power that has no tolerance, the one that stands near it, or 0.
    spare_tolerance_db: float | None = None
    named_span: Span | None = None
    facts: RowFacts = field(default_factory=RowFacts)
    part: str = ""  # the radio that it belongs to, if its own is several
    # What figures that were not read would add to its power and to its gain.
    unread_db: tuple[float, float] = (0.0, 0.0)
    together: "Draft | None" = None  # with the rows of its other antennas
    doubts: tuple[Doubt, ...] = ()
    wider: Written | None = None  # its band in the markets that have more of it
    serial: int = 0

    def mode(self, choice: Choice | None = None) -> Mode:
        readings = (choice or {}).items()
        answers: dict[str, Any] = {d.key: r.setting for d, r in readings if not d.antenna}
        keys = replace(self.keys, **answers) if answers else self.keys
        if self.together and keys.antennas_add:
            added = replace(
                self.together,
                doubts=self.doubts,
                unread_db=self.unread_db,
                part=self.part,
                serial=self.serial,
            )
            return replace(added.mode(choice), reread=self.mode)
        units = {d.antenna: str(r.setting) for d, r in readings} | {None: keys.gain_unit}

        def unit_of(feed: Feed) -> str | None:
            return units.get(None if keys.gain else feed.antenna)

        band, powers = self.written.meant(keys.whole_band), self._powers(keys)
        unread_db = self.unread_db if keys.unread_figures == "apply" else (0, 0)
        power_db, gain_db = (min(own_db, _MOST_UNREAD_DB) for own_db in unread_db)
        choices = (
            [self._chain(feed, unit_of(feed), band.span, gain_db) for feed in feeds]
            for feeds in self.feeds
        )
        alternatives = tuple(self._fitted(chains, len(powers), keys) for chains in choices)
        spare = linear((self.spare_tolerance_db or 0) if keys.tolerance_included is False else 0)
        maxima_mw = (max(maximum_mw(p, keys.tolerance), p.nominal_mw * spare) for p in powers)
        measured = self._of_every_chain(keys.measured or (), keys)
        is_part = bool(self.part) and keys.one_radio is False
        is_pinned = keys.frequency and band.span.is_range and band.span.holds(keys.frequency)
        mode = Mode(
            radio=self.part if is_part else self.radio,
            name=keys.name or band.label,
            band=_capped(band, keys),
            frequency_mhz=keys.frequency if is_pinned else None,
            kind=self.kind,
            nominal_mw=tuple(power.nominal_mw for power in powers),
            maximum_mw=tuple(power_mw * linear(power_db) for power_mw in maxima_mw),
            measured_mw=tuple(maximum_mw(p) * _factor(p, keys) for p in measured),
            field_strength=keys.field_strength,
            alternatives=alternatives,
            mimo=keys.mimo,
            streams=keys.streams,
            cable_loss_db=keys.cable_loss,
            duty_cycle=_share(keys, self.facts),
            distance_cm=keys.distance,
            exemption_route=keys.exemption_route,
            sar_w_kg=keys.sar,
            reported=self.reported,
            at=self.at,
            places=self.places,
            bandwidth_mhz=keys.bandwidth if self.is_density else None,
            named_span=self.named_span,
            label=self.facts.label,
            part_of=self.radio if is_part else None,
            burst_share=self.facts.burst_share,
            averaging=_averaging(keys, self.facts),
            source_based=keys.source_based,
            integral=keys.integral,
            has_circular_gain=any(g.is_circular for fs in self.feeds for f in fs for g in f.gains),
            markets=keys.markets,
            wider=self._wider(choice),
            source=keys.source if keys.sar or keys.e_field or keys.h_field else None,
            has_own_cap=keys.power_cap is not None,
            dish=self._dish(alternatives),
            serial=self.serial,
            open_doubts=tuple(doubt for doubt in self.doubts if doubt.is_open),
            doubts=self.doubts,
            reread=self.mode if self.doubts else None,
        )
        return self._measured(mode, keys, power_db) if keys.e_field or keys.h_field else mode

    def _dish(self, alternatives: tuple[tuple[Chain, ...], ...]) -> Dish | None:
        dish = next((feed.dish for feeds in self.feeds for feed in feeds if feed.dish), None)
        return dish and dish._replace(is_alone=sum(map(len, alternatives)) == 1)

    def _wider(self, choice: Choice | None) -> Wider | None:
        if not self.wider:
            return None
        span = self.written.band.span
        mode = replace(self, written=self.wider, wider=None, named_span=span).mode(choice)
        return Wider(mode.band, mode.alternatives)

    def _measured(self, mode: Mode, keys: ModeKeys, unread_db: float) -> Mode:
        tolerance_db = decibels(sum(mode.maximum_mw) / sum(mode.nominal_mw))
        correction = linear(_correction_db(keys) / 2)

        def raised(reading: FieldReading | None) -> FieldReading | None:
            if not reading:
                return None
            own_db = None if self.replaces_tolerance else reading.tolerance_db
            total_db = tolerance_db if own_db is None else own_db + unread_db
            return reading._replace(value=reading.value * correction, tolerance_db=total_db)

        e_field, h_field = raised(keys.e_field), raised(keys.h_field)
        return replace(
            mode, nominal_mw=(), maximum_mw=(), cable_loss_db=0.0, e_field=e_field, h_field=h_field
        )

    @property
    def is_density(self) -> bool:
        return any(power.per_mhz for power in declared_powers(self.keys))

    @property
    def has_antennas_for_sum(self) -> bool:
        """Is its power one sum, with an antenna for each figure or one for all?"""
        first, *others = declared_powers(self.keys)
        return not others and all(len(feeds) in (1, len(first.chains)) for feeds in self.feeds)

    def _powers(self, keys: ModeKeys) -> tuple[Power, ...]:
        """One for each chain, or their total."""
        powers = tuple(
            Power(
                part.nominal_mw * _factor(power, keys),
                None if self.replaces_tolerance else part.tolerance_db,
            )
            for power in declared_powers(keys)
            for part in self._parts(power, keys)
        )
        return self._of_every_chain(powers, keys)

    def chain_count(self, keys: ModeKeys) -> int:
        return keys.chains or self.facts.chains or max(map(len, self.feeds), default=1)

    def _of_every_chain(self, powers: tuple[Power, ...], keys: ModeKeys) -> tuple[Power, ...]:
        if not keys.per_chain or len(powers) != 1:
            return powers
        count, each = self.chain_count(keys), powers[0]
        is_one_gain = keys.gain_per_antenna is False and set(map(len, self.feeds)) == {1}
        if self.kind != PowerKind.CONDUCTED:
            times = max(chain_sum_mw([1] * count, [0] * count, keys.mimo, keys.streams), count)
        elif is_one_gain:
            times = count
        else:
            return powers * count
        return (each._replace(nominal_mw=each.nominal_mw * times),)

    def _fitted(self, chains: list[Chain], powers: int, keys: ModeKeys) -> tuple[Chain, ...]:
        """An antenna for each power. One gain beside a power for each chain is that of each."""
        count = powers if powers > 1 else len(chains)
        if count == 1 and keys.gain_per_antenna and self.kind == PowerKind.CONDUCTED:
            count = keys.chains or self.facts.chains or 2
        if count == len(chains):
            return tuple(chains)
        # Nothing says which antennas these chains use, so the strongest do.
        chains.sort(key=lambda chain: chain.cable_loss_db - chain.gain_dbi)
        return tuple(chains[:count] + chains[:1] * (count - len(chains)))

    def _parts(self, power: Power, keys: ModeKeys) -> tuple[Power, ...]:
        if not power.chains or (not power.is_sum and keys.plus_means in (None, "tolerance")):
            return (power,)
        total = total_of(power.chains)
        if self.kind != PowerKind.CONDUCTED:
            if keys.plus_means != "chains":
                return (total,)
            powers_mw = [chain.nominal_mw for chain in power.chains]
            added_mw = chain_sum_mw(powers_mw, [0.0] * len(powers_mw), keys.mimo, keys.streams)
            return (total._replace(nominal_mw=max(added_mw, total.nominal_mw)),)
        stays_apart = self.has_antennas_for_sum and keys.plus_means != "total"
        return power.chains if stays_apart else (total,)

    def _chain(self, feed: Feed, unit: str | None, span: Span, extra_db: float) -> Chain:
        """The highest and lowest gain that may apply in the band."""
        if not feed.gains and feed.dish and (efficiency := feed.dish.efficiency):
            low, high = (aperture.gain_dbi(feed.dish.diameter_cm, efficiency, mhz) for mhz in span)
            return Chain(feed.antenna, high + extra_db, low, feed.cable_loss_db)
        try:
            found = self._gains(gains.referred_to(feed.gains, unit), span)
        except NoGain as error:
            name = feed.antenna
            owner = f"the antenna {quote(name)} has no gain" if name else "no gain is given"
            how = "add that range to its `gain`"
            raise Refusal(f"{owner} for {error.gap}, which this mode uses: {how}") from None
        gains_dbi = [gain.gain_dbi for gain in found]
        return Chain(feed.antenna, max(gains_dbi) + extra_db, min(gains_dbi), feed.cable_loss_db)

    def _gains(self, given: Gains, span: Span) -> list[gains.GainRange]:
        try:
            return gains.over(given, span, self.is_wifi)
        except NoGain as error:
            # Whoever calls a band by a frequency gives its gain at one or the other.
            band, whole = self.written.band, self.written.whole
            others = (self.written.nickname, self.named_span, band.span, whole and whole.span)
            for other in filter(None, others):
                with contextlib.suppress(NoGain):
                    return gains.touching(given, span) + gains.over(given, other, self.is_wifi)
            raise error from None


def _capped(band: Band, keys: ModeKeys) -> Band:
    if keys.power_cap:
        return band._replace(cap=None if keys.power_cap == NO_CAP else keys.power_cap)
    if keys.frequency and band.numbers and band.span.holds(keys.frequency):
        there = band.cap_by_frequency(Span(keys.frequency, keys.frequency))
        return band._replace(cap=power_caps.lowest([band.cap, there]))
    return band


def _factor(power: Power, keys: ModeKeys) -> float:
    """From a figure as it was read to the whole power in mW."""
    factor = MW_PER_MEGAWATT if power.capital_m and keys.megawatt else 1.0
    if power.per_mhz and keys.bandwidth:
        # A signal that is narrower than the measuring bandwidth is all inside it.
        factor *= max(keys.bandwidth / power.per_mhz, 1)
    return factor * linear(_correction_db(keys))


def _correction_db(keys: ModeKeys) -> float:
    return keys.duty_cycle.correction_db if keys.duty_included is False else 0


def _averaging(keys: ModeKeys, facts: RowFacts) -> str:
    if facts.is_frame_average:
        return "frame"
    return "time" if keys.duty_included and keys.duty_cycle.share < 1 else ""


def _share(keys: ModeKeys, facts: RowFacts) -> float:
    duty = keys.duty_cycle
    others = {"20log": duty.field_share, "window": duty.window_share}
    others["fraction"] = min(tidy(duty.share * 100), 1) if facts.may_be_fraction else None
    return 1.0 if keys.duty_included else others.get(keys.duty_basis or "") or duty.share

"""A device with every default, reference and table resolved."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple, Self

from mpe_report.device.bands import Band
from mpe_report.device.bands.systems import system_of
from mpe_report.device.doubts import Choice, Doubt
from mpe_report.device.duty import is_whole_slots
from mpe_report.device.ledger import Ledger, TableReading
from mpe_report.device.mode_keys import AntennaKeys
from mpe_report.device.quantities import FieldReading, FieldStrength, Figure
from mpe_report.device.sections import Evaluation, Identity, Lab, ReportOptions
from mpe_report.errors import Location, Notice
from mpe_report.rules.aperture import Dish
from mpe_report.rules.base import Tier
from mpe_report.rules.directional_gain import Mimo
from mpe_report.rules.markets import Market
from mpe_report.rules.spectrum import Span


class PowerKind(StrEnum):
    """Named as the key that declares it."""

    CONDUCTED = "power"
    EIRP = "eirp"
    ERP = "erp"
    FIELD_STRENGTH = "field_strength"
    E_FIELD = "e_field"
    H_FIELD = "h_field"  # only where there is no `e_field` beside it


class Chain(NamedTuple):
    """One antenna, over the band of one mode."""

    antenna: str | None
    gain_dbi: float
    lowest_gain_dbi: float
    cable_loss_db: float


def antenna_names(chains: Iterable[Chain]) -> str | None:
    return " + ".join(chain.antenna for chain in chains if chain.antenna) or None


class Reported(NamedTuple):
    rule: str  # or a market; empty for the first that judges the mode
    quantity: str
    figure: Figure
    at: Location
    tier: Tier | None = None  # or else the first


class Wider(NamedTuple):
    """A band that has more channels in some markets, and the gains over it."""

    band: Band
    alternatives: tuple[tuple[Chain, ...], ...]


@dataclass(frozen=True, slots=True)
class Mode:
    radio: str
    name: str
    band: Band
    frequency_mhz: float | None
    kind: PowerKind
    # One value, or one for each chain. A field strength stands as its EIRP. Empty for E and H.
    nominal_mw: tuple[float, ...]
    maximum_mw: tuple[float, ...]
    measured_mw: tuple[float, ...]
    field_strength: FieldStrength | None
    # Choices of antenna, each the chains that transmit together. Empty without a gain.
    alternatives: tuple[tuple[Chain, ...], ...]
    mimo: Mimo
    streams: int
    cable_loss_db: float
    duty_cycle: float
    distance_cm: float | None
    exemption_route: str | None
    sar_w_kg: float | None
    reported: tuple[Reported, ...]
    at: Location = field(compare=False)
    places: Mapping[str, Location] = field(compare=False, repr=False)
    bandwidth_mhz: float | None = None  # over which a declared density was totalled
    named_span: Span | None = None  # where the band is wider in these markets than its name's
    label: str = ""  # what tells a table's rows apart, such as a channel; printed beside the name
    part_of: str | None = None  # the radio that was declared, where that is several
    burst_share: float = 1.0  # of the time, where the power is already an average over it
    averaging: str = ""  # `frame` or `time`, where it is
    source_based: bool | None = None  # as declared
    integral: bool = False  # whatever its antennas say
    has_circular_gain: bool = False
    markets: tuple[str, ...] = ()  # empty where it is in all that are evaluated
    wider: Wider | None = None
    e_field: FieldReading | None = None
    h_field: FieldReading | None = None
    source: str | None = None  # of its SAR or its measured fields
    has_own_cap: bool = False  # in place of its band's
    dish: Dish | None = None
    serial: int = field(default=0, compare=False)  # the same in every reading and market
    open_doubts: tuple[Doubt, ...] = ()  # these keep it from passing
    doubts: tuple[Doubt, ...] = field(default=(), compare=False, repr=False)
    reread: Callable[[Choice], "Mode"] | None = field(default=None, compare=False, repr=False)

    @property
    def is_measured(self) -> bool:
        """Does it have measured fields in place of a power?"""
        return bool(self.e_field or self.h_field)

    @property
    def every_chain(self) -> list[Chain]:
        """Of all its choices of antenna."""
        return [chain for chains in self.alternatives for chain in chains]

    def is_in(self, market: Market) -> bool:
        return not self.markets or market.key in self.markets

    def in_market(self, market: Market) -> "Mode":
        """With the band that it has there."""
        if not self.wider or market.has_narrow_wifi:
            return self
        band, alternatives = self.wider
        return replace(self, band=band, alternatives=alternatives, named_span=self.band.span)

    @property
    def is_named(self) -> bool:
        """Or does its name only repeat its frequencies?"""
        return self.name != str(self.band.span)

    @property
    def has_slots(self) -> bool:
        """Is its duty cycle a count of GSM's or DECT's time slots?"""
        system = system_of([self.band.name or "", self.name, self.radio])
        return is_whole_slots(self.duty_cycle, system)

    @property
    def is_source_based(self) -> bool:
        """Does the design enforce its duty cycle?"""
        return self.has_slots if self.source_based is None else self.source_based

    @property
    def declared_radio(self) -> str:
        return self.part_of or self.radio

    @property
    def full_name(self) -> str:
        if not self.label:
            return self.name
        return f"{self.name}, {self.label}" if self.is_named else f"{self.label}, {self.name}"

    @property
    def name_in_band(self) -> str:
        name, joint = self.full_name, "in" if self.band.span.is_range else "at"
        return name if self.name == self.band.label else f"{name} {joint} {self.band.label}"

    @property
    def title(self) -> str:
        """Radio and mode, for a sentence."""
        name = self.full_name
        return name if name.startswith(self.radio) else f"{self.radio}, {name}"

    @property
    def density_mw_mhz(self) -> float | None:
        return sum(self.nominal_mw) / self.bandwidth_mhz if self.bandwidth_mhz else None

    def place(self, key: str) -> Location:
        return self.places.get(key, self.at)


class Partner(str):
    """A radio in a group, or some of its modes. As text, it is what a report calls that."""

    radio: str
    serials: frozenset[int] | None  # of its modes; None for all

    def __new__(cls, radio: str, serials: frozenset[int] | None = None, text: str = "") -> Self:
        self = super().__new__(cls, text or radio)
        self.radio, self.serials = radio, serials
        return self

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.radio, self.serials, str(self)

    def __eq__(self, other: object) -> bool:
        """Two that read alike are still two, if their modes differ."""
        if isinstance(other, Partner):
            return self.__getnewargs__() == other.__getnewargs__()
        return super().__eq__(other) is True

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__

    def takes(self, mode: Mode) -> bool:
        return mode.radio == self.radio and (self.serials is None or mode.serial in self.serials)


Groups = tuple[tuple[Partner, ...], ...]


class ReportedSum(NamedTuple):
    radios: tuple[Partner, ...]
    figures: tuple[Reported, ...]


class Logo(NamedTuple):
    content: bytes  # cleaned of metadata
    media_type: str
    digest: str  # of the file as it was read


@dataclass(frozen=True)
class Device:
    identity: Identity
    report: ReportOptions
    evaluation: Evaluation
    antennas: Mapping[str, AntennaKeys]
    modes: tuple[Mode, ...]
    groups: Groups
    groups_assumed: bool = False
    declared_groups: Groups = ()  # before any radio is split into parts, or left out of a market
    declared_radios: tuple[str, ...] = ()  # with those that no evaluated market has
    market: Market | None = None  # where this is one market's exhibit
    has_distance: bool = True  # or else no rule uses one
    lab: Lab | None = None
    logo: Logo | None = None
    notices: tuple[Notice, ...] = ()
    tables: tuple[TableReading, ...] = ()
    ledgers: tuple[Ledger, ...] = ()
    files: tuple[Path, ...] = ()  # all that was read, the device file first
    # Where some doubt has taken its other reading, the device in its usual ones.
    as_read: "Device | None" = field(default=None, compare=False, repr=False)
    reported_sums: tuple[ReportedSum, ...] = ()

    def is_integral(self, mode: Mode, chain: Chain) -> bool:
        return mode.integral or bool(chain.antenna and self.antennas[chain.antenna].integral)

    def has_only_integral(self, mode: Mode) -> bool:
        chains, is_built_in = mode.every_chain, mode.integral or mode.is_measured
        return all(self.is_integral(mode, chain) for chain in chains) if chains else is_built_in

    @property
    def has_spot_gains(self) -> bool:
        gains = (gain for antenna in self.antennas.values() for gain in antenna.gain)
        return any(gain.is_spot and not gain.stands_for for gain in gains)

    @property
    def radios(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(mode.radio for mode in self.modes))

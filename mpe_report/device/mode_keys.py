"""The keys of an antenna and of a mode, as they stand in a file before inheritance."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Any, ClassVar, Self

from mpe_report.device import fields, market_names, powers, quantities
from mpe_report.device.bands import parse_frequency
from mpe_report.device.duty import Duty, parse_duty
from mpe_report.device.fields import (
    STRING,
    SWITCH,
    Keys,
    Read,
    choice,
    key,
    listing,
    single,
    value,
)
from mpe_report.device.gains import Gains, read_gains, referred_to
from mpe_report.device.powers import Power
from mpe_report.device.quantities import FieldReading, FieldStrength, Figure
from mpe_report.device.sections import Line
from mpe_report.device.tolerance import parse_tolerance
from mpe_report.device.typed import Refusal, squash
from mpe_report.device.units import BANDWIDTH, E_FIELD, H_FIELD, LOSS, SAR
from mpe_report.rules.aperture import Dish
from mpe_report.rules.base import AVERAGING_MIN
from mpe_report.rules.directional_gain import Mimo
from mpe_report.rules.fcc_exemption import ROUTES
from mpe_report.rules.power_caps import PowerCap

POWER_KEYS = ("power", "eirp", "erp", "field_strength")
FIELD_KEYS = ("e_field", "h_field")  # together, in place of a power
MOST_CHAINS = 256


def _bands(node: Any) -> tuple[str, ...]:
    """Left as text, since the names of the mode and its radio help to read it."""
    return fields.several(single(lambda text: text))(node)


def _alternatives(node: Any) -> tuple[tuple[str, ...], ...]:
    """Choices of antenna, each a list of chains. The names keep their places, for errors."""
    chains = fields.several(single(lambda name: name))
    if not isinstance(node, dict):
        return (chains(node),)
    if [squash(name) for name in node] != ["anyof"]:
        raise Refusal("write an antenna's name, a list of names, or `{any_of: [whip, yagi]}`")
    return fields.several(chains)(*node.values())


def _if_known(text: str) -> bool | None:
    return None if squash(text) == "unknown" else fields.parse_switch(text)


_GAIN = Read(read_gains, {"anyOf": [STRING, {"type": "object", "additionalProperties": STRING}]})
_NAMES = fields.one_or_list(fields.SCALAR)
_ANY_OF = {
    "type": "object",
    "properties": {"any_of": {"type": "array", "items": _NAMES}},
    "required": ["any_of"],
    "additionalProperties": False,
}
_Power = Annotated[Power | None, value(powers.parse_power)]
_Powers = Annotated[tuple[Power, ...] | None, listing(value(powers.parse_power))]
_Loss = Annotated[float, value(LOSS.parse)]
_Figure = Annotated[Figure | None, value(quantities.parse_figure, fields.SCALAR)]
_Diameter = Annotated[float | None, value(quantities.parse_diameter)]
_Switch = Annotated[bool | None, SWITCH]
_GainUnit = Annotated[str | None, choice(["dBi", "dBd"])]


class AntennaKeys(Keys):
    """An antenna that modes refer to by name."""

    type: Line = key("The kind of antenna.", "PIFA")
    model: Line = key("Its part number.", "ANT-24")
    gain: Annotated[Gains, _GAIN] = key(
        "The peak gain, or one for each frequency range.",
        "2 dBi",
        {"699-960 MHz": "1.2 dBi", "1710-2200 MHz": "2.5 dBi"},
        default=(),  # only a dish may lack it
    )
    cable_loss: _Loss = key("The loss in its own cable.", "0.5 dB", default=0.0)
    gain_unit: _GainUnit = key("Whether a gain that is given in dB is in dBi or dBd.")
    integral: Annotated[bool, SWITCH] = key(
        "Whether it is built in. The user manual then does not mention it.", default=False
    )
    diameter_cm: _Diameter = key("A dish's diameter.", "1.2 m", alias="diameter")
    efficiency: Annotated[float | None, value(quantities.parse_efficiency, fields.SCALAR)] = key(
        "A dish's aperture efficiency, with its gain or instead of it.", "65%"
    )
    feed_diameter_cm: _Diameter = key(
        "The diameter of a dish's feed horn or subreflector.", "7 cm", alias="feed_diameter"
    )

    @property
    def dish(self) -> Dish | None:
        if not self.diameter_cm:
            return None
        return Dish(self.diameter_cm, self.efficiency, self.feed_diameter_cm, bool(self.gain))

    def referred_to(self, unit: str) -> Self:
        return replace(self, gain=referred_to(self.gain, unit), gain_unit=None)


class AnswerKeys(Keys):
    """Each answers a question about the input, for a mode, a radio or a whole table."""

    bandwidth: Annotated[float | None, value(BANDWIDTH.parse)] = key(
        "The signal's bandwidth, to convert a power in dBm/MHz to a total.", "499.2 MHz"
    )
    tolerance_included: _Switch = key("Whether the power already includes the tune-up tolerance.")
    duty_included: _Switch = key("Whether the power already includes the duty cycle.")
    duty_basis: Annotated[
        str | None, choice(["10log", "20log", "period", "window", "percent", "fraction"])
    ] = key(
        "How to read the duty cycle. In dB: `10log` or `20log`. With a long period: `period` or "
        f"`window` (the worst {AVERAGING_MIN} minutes). Up to 1 in a table: "
        "`percent` or `fraction`."
    )
    gain_unit: _GainUnit = key("Whether a gain that is given in dB is in dBi or dBd.")
    megawatt: _Switch = key("Whether `MW` is megawatts, and not milliwatts.")
    plus_means: Annotated[str | None, choice(["tolerance", "chains", "total"])] = key(
        "Whether the `+` in a power adds a tolerance, another chain, or a part of the total."
    )
    whole_band: _Switch = key("Whether to evaluate the whole band, not only the given frequency.")
    per_chain: _Switch = key("Whether the power is per chain, and not the total of all chains.")
    gain_per_antenna: _Switch = key("Whether the gain is per antenna, not the directional gain.")
    chains: Annotated[int | None, fields.count(MOST_CHAINS)] = key(
        "How many chains there are, for `per_chain` and `gain_per_antenna`.", 2
    )
    antennas_add: _Switch = key("Whether a table's rows for several antennas transmit together.")
    one_radio: Annotated[bool | None, value(_if_known, {"enum": [True, False, "unknown"]})] = key(
        "Whether a table's technologies or bands never transmit at the same time."
    )
    unread_figures: Annotated[str | None, choice(["ignore", "apply"])] = key(
        "Whether the powers and gains in a table's notes and unknown columns apply to its modes."
    )


class ModeKeys(AnswerKeys):
    """One way of transmitting. On a radio, these keys are the defaults of its modes."""

    synonyms: ClassVar = {"market": "markets"}

    name: Line = key("The mode's name. The default is its band.", "802.11ax HE80")
    band: Annotated[tuple[str, ...], Read(_bands, _NAMES)] = key(
        "A frequency, a range or a band's name. Each of several bands becomes a mode.",
        *("2412-2462 MHz", "156.8 MHz", "LTE B12", "LTE B2/4/12"),
        default=(),
    )
    markets: Annotated[tuple[str, ...], market_names.SCOPE] = key(
        "The markets that it is used in. The default is all.", ["us", "canada"], "eu", default=()
    )
    frequency: Annotated[float | None, value(parse_frequency)] = key(
        "Print the limit at this frequency. The verdict still covers the whole band.", "922 MHz"
    )
    power: _Powers = key(
        "Conducted power: the total, or one for each chain.", "15 ± 1 dBm", "25 W +20%"
    )
    eirp: _Power = key("EIRP, instead of `power`.", "13 dBm")
    erp: _Power = key("ERP, instead of `power`.", "2 W")
    field_strength: Annotated[FieldStrength | None, value(quantities.parse_field_strength)] = key(
        "A radiated measurement, instead of `power`.", "96.7 dBuV/m @ 3 m"
    )
    e_field: Annotated[FieldReading | None, value(partial(quantities.parse_reading, E_FIELD))] = (
        key("The electric field measured near the product, instead of `power`.", "3 V/m @ 20 cm")
    )
    h_field: Annotated[FieldReading | None, value(partial(quantities.parse_reading, H_FIELD))] = (
        key("The magnetic field measured near the product, with `e_field`.", "0.4 A/m @ 20 cm")
    )
    tolerance: Annotated[float, value(parse_tolerance)] = key(
        "The tune-up tolerance, added to the power.", "1 dB", "20%", default=0.0
    )
    measured: _Powers = key(
        "The measured power: conducted, EIRP or ERP, like the declared power.", "18.4 dBm"
    )
    gain: Annotated[tuple[Gains, ...] | None, listing(_GAIN)] = key(
        "The peak gain, without naming an antenna; or one for each chain.",
        *("2 dBi", ["2 dBi", "3 dBi"], "3 dBd", "1.58 numeric"),
    )
    antenna: Annotated[
        tuple[tuple[str, ...], ...] | None, Read(_alternatives, {"anyOf": [_NAMES, _ANY_OF]})
    ] = key(
        "An antenna's name, several that transmit together, or alternatives.",
        "wifi0",
        ["wifi0", "wifi1"],
        {"any_of": ["whip", "yagi"]},
    )
    integral: Annotated[bool, SWITCH] = key(
        "Whether its antennas are built in. The user manual then does not mention them.",
        default=False,
    )
    mimo: Annotated[Mimo, choice(Mimo, {"beamforming": Mimo.CORRELATED})] = key(
        "Whether the chains' signals are correlated, for the directional gain.",
        default=Mimo.CORRELATED,
    )
    streams: Annotated[int, fields.count(MOST_CHAINS)] = key(
        "The number of spatial streams.", 2, default=1
    )
    cable_loss: _Loss = key(
        "The loss before the antenna, as a positive number.", "1 dB", default=0.0
    )
    duty_cycle: Annotated[Duty, value(parse_duty, fields.SCALAR)] = key(
        "The fraction of the time that it transmits.",
        "50%",
        "1/8",
        "2.5 ms / 100 ms",
        default=Duty(),
    )
    source_based: _Switch = key(
        "Whether the design enforces the duty cycle. The user manual then does not mention it."
    )
    distance: Annotated[float | None, value(quantities.parse_distance)] = key(
        "Its own separation distance, instead of `evaluation.distance`.", "5 mm"
    )
    exemption_route: Annotated[str | None, choice(ROUTES)] = key(
        "The only FCC exemption to use: `1mw`, `sar` (SAR-based) or `erp` (MPE-based)."
    )
    sar: Annotated[float | None, value(SAR.parse)] = key(
        "The reported SAR of an existing evaluation.", "0.35 W/kg"
    )
    source: Line = key("The report that `sar` or a measured field comes from.", "Report RF-0141")
    power_cap: Annotated[PowerCap | None, value(quantities.parse_cap)] = key(
        "The US service rule's cap on radiated power, instead of the band's.", "5 W ERP", "none"
    )

    @property
    def has_gain_in_db(self) -> bool:
        return any(gain.in_db for chain in self.gain or () for gain in chain)


class ReportedKeys(Keys):
    """Figures that someone else printed, for `audit`. Keep their digits and units."""

    synonyms: ClassVar = {
        "safe_distance": "min_distance",
        **{"near": "near_field", "near_end": "near_field_end"},
        **{"far": "far_field", "far_start": "far_field_start"},
    }

    power_density: _Figure = key("The power density.", "0.4668 mW/cm2")
    limit: _Figure = key("The limit.", "1.0 mW/cm2", "61 V/m")
    min_distance: _Figure = key("The minimum distance.", "2.48 m")
    max_gain: _Figure = key("The maximum gain.", "13.01 dBi")
    value: _Figure = key("The value that an exemption compares with its threshold.", "0.44", "2 mW")
    threshold: _Figure = key("The exemption threshold.", "3.0", "9.53 mW")
    ratio: _Figure = key("The value divided by the limit.", "0.2%")
    e_field: _Figure = key("The electric field.", "2.96 V/m")
    h_field: _Figure = key("The magnetic field.", "0.0079 A/m")
    power: _Figure = key("The conducted power, with its tolerance.", "25.12 mW")
    gain: _Figure = key(
        "The gain. With several chains, the directional gain.", "7.30 dBi", "1.58 numeric"
    )
    eirp: _Figure = key("The EIRP.", "27.30 dBm")
    erp: _Figure = key("The ERP.", "327.3 mW")
    feed: _Figure = key("A dish's power density at its feed.", "1261 mW/cm2")
    surface: _Figure = key("A dish's power density at its reflector.", "30.805 mW/cm2")
    near_field: _Figure = key("A dish's power density in its near field.", "20.02 mW/cm2")
    transition: _Figure = key("A dish's power density in its transition region.", "20.02 mW/cm2")
    far_field: _Figure = key("A dish's power density where its far field begins.", "8.586 mW/cm2")
    ground: _Figure = key(
        "A dish's power density between its reflector and the ground.", "7.701 mW/cm2"
    )
    off_axis: _Figure = key("A dish's power density one diameter off its axis.", "0.2002 mW/cm2")
    near_field_end: _Figure = key("Where a dish's near field ends.", "17.112 m")
    far_field_start: _Figure = key("Where a dish's far field begins.", "41.068 m")
    wavelength: _Figure = key("The wavelength of a dish's study.", "0.021 m")
    efficiency: _Figure = key("A dish's aperture efficiency.", "0.65", "65%")


class ReportedSumKeys(Keys):
    """What someone else printed for a group, for `audit`."""

    sum: _Figure = key("The sum of the ratios.", "0.0397", "4%")

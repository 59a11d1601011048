"""One mode, from its own keys and those that it inherits from its radio."""

from collections.abc import Mapping, Sequence
from typing import Any

from mpe_report.device.bands import Band
from mpe_report.device.mode_keys import MOST_CHAINS, POWER_KEYS, ModeKeys
from mpe_report.device.model import Chain, Mode, PowerKind, Reported
from mpe_report.device.quantities import Power, maximum_mw
from mpe_report.device.typed import Refusal, listed, quote
from mpe_report.errors import Location
from mpe_report.reading.antennas import Antennas, chain, named_chains
from mpe_report.reading.intake import Intake
from mpe_report.reading.keys import Given
from mpe_report.rules.directional_gain import Mimo
from mpe_report.rules.spectrum import Span

# One of each set at most; a mode's own replaces whichever it would inherit.
_RIVALS = (POWER_KEYS, ("gain", "antenna"))


def _powers(values: Mapping[str, Any]) -> tuple[Power, ...]:
    if "field_strength" in values:
        return (values["field_strength"].as_eirp,)
    radiated = values.get("eirp") or values.get("erp")
    return (radiated,) if radiated else tuple(values.get("power", ()))


def _carries_tolerance(values: Mapping[str, Any]) -> bool:
    return any(power.tolerance_db is not None for power in _powers(values))


def check_level(level: Given, intake: Intake) -> None:
    """Keys that contradict each other on one radio or one mode."""
    for rivals in _RIVALS:
        if len(both := [name for name in level.nodes if name in rivals]) > 1:
            intake.refuse(level.places[both[1]], f"{listed(both, 'and')} are both given: keep one")
            level.spoilt.update(both)
    if "tolerance" in level.values and _carries_tolerance(level.values):
        message = "the power has a tolerance of its own: keep the larger, or add the two together"
        intake.refuse(level.places["tolerance"], message)


def resolve(
    radio: str,
    defaults: Given,
    own: Given,
    antennas: Antennas,
    reported: tuple[Reported, ...],
    intake: Intake,
) -> Mode | None:
    """None where something is wrong, which is then recorded."""
    replaced = set(own.nodes)
    replaced.update(*(rivals for rivals in _RIVALS if replaced & set(rivals)))
    values = {name: v for name, v in defaults.values.items() if name not in replaced} | own.values
    places = {name: (own if name in own.values else defaults).nodes[name].at for name in values}
    spoilt = own.spoilt | (defaults.spoilt - replaced)
    kind = next((PowerKind(name) for name in POWER_KEYS if name in values), None)
    if not kind and spoilt.isdisjoint(POWER_KEYS):
        add = f"add {listed(POWER_KEYS)}"
        intake.refuse(own.at, f"{_title(radio, values)} has no power: {add}")
    if not {"band", "frequency"} & (values.keys() | spoilt):
        intake.refuse(own.at, f"{_title(radio, values)} has no band: add `band`, with its range")

    keys = ModeKeys(**values)
    band = keys.band or (Band(Span(keys.frequency, keys.frequency)) if keys.frequency else None)
    if not band or "band" in spoilt:
        return None
    places.setdefault("band", places.get("frequency", own.at))
    if keys.frequency and not band.span.holds(keys.frequency):
        message = f"{keys.frequency:.10g} MHz is not in the band {band.span}: correct one of them"
        intake.refuse(places["frequency"], message)
        return None
    powers = _powers(values)
    try:
        alternatives = _alternatives(keys, band.span, len(powers), antennas)
        _check_chains(keys, alternatives or (), powers, places)
    except Refusal as refusal:
        intake.absorb(refusal, places.get("antenna") or places.get("gain") or own.at)
        return None
    if not kind or spoilt or alternatives is None:
        return None

    places["power"] = places[kind]
    if "tolerance" in own.values:
        powers = tuple(Power(power.nominal_mw) for power in powers)
    name = keys.name or band.label
    had_tolerance = _carries_tolerance(defaults.values)
    if had_tolerance and not ("tolerance" in values or _carries_tolerance(values)):
        message = (
            f"{radio}, {name}: its power replaces the radio's and has no tolerance; "
            "add one, or `tolerance: 0 dB` if it is already the maximum"
        )
        intake.warn(places["power"], "tolerance-dropped", message)
    beamforms = "mimo" in values and keys.mimo == Mimo.CORRELATED and kind == PowerKind.CONDUCTED
    if beamforms and (keys.gain or "mimo" in own.values) and set(map(len, alternatives)) == {1}:
        message = f"{radio}, {name}: `mimo` adds no gain to one antenna; list each chain's antenna"
        intake.warn(places["mimo"], "mimo-without-chains", message)
    return Mode(
        radio=radio,
        name=name,
        band=band,
        frequency_mhz=keys.frequency if band.span.is_range else None,
        kind=kind,
        nominal_mw=tuple(power.nominal_mw for power in powers),
        maximum_mw=tuple(maximum_mw(power, keys.tolerance) for power in powers),
        measured_mw=tuple(map(maximum_mw, keys.measured or ())),
        field_strength=keys.field_strength,
        alternatives=alternatives,
        mimo=keys.mimo,
        streams=keys.streams,
        cable_loss_db=keys.cable_loss,
        duty_cycle=keys.duty_cycle,
        distance_cm=keys.distance,
        exemption_route=keys.exemption_route,
        sar_w_kg=keys.sar,
        reported=reported,
        at=own.at,
        places=places,
    )


def _title(radio: str, values: Mapping[str, Any]) -> str:
    return f"the mode {quote(values['name'])}" if "name" in values else f"a mode of {quote(radio)}"


def _alternatives(
    keys: ModeKeys, span: Span, powers: int, antennas: Antennas
) -> tuple[tuple[Chain, ...], ...] | None:
    if keys.gain:
        chains = tuple(chain(gains, span, None, 0.0) for gains in keys.gain)
        # One gain beside a power for each chain is the gain of each.
        return (chains * max(powers, 1) if len(chains) == 1 else chains,)
    choices = [named_chains(names, antennas, span) for names in keys.antenna or ()]
    return None if None in choices else tuple(filter(None, choices))


def _check_chains(
    keys: ModeKeys,
    alternatives: Sequence[Sequence[Chain]],
    powers: Sequence[Power],
    places: Mapping[str, Location],
) -> None:
    for count in map(len, alternatives):
        if count > MOST_CHAINS:
            raise Refusal(f"there are more than {MOST_CHAINS} chains: give the array's `eirp`")
        if len(powers) > 1 and len(powers) != count:
            message = f"there are {len(powers)} powers for {count} antenna{'s' * (count > 1)}"
            raise Refusal(f"{message}: give one for each, or their total", places["power"])
        if keys.streams > count:
            message = f"{keys.streams} streams need as many antennas, and this mode has {count}"
            raise Refusal(f"{message}: list them, like `antenna: [a, b]`", places["streams"])
    chains = max(len(powers), *map(len, alternatives), 1)
    if keys.measured and powers and len(keys.measured) not in (1, chains):
        message = f"there are {len(keys.measured)} measured powers for {chains} chains"
        raise Refusal(f"{message}: give one for each, or their total", places["measured"])

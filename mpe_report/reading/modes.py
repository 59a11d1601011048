"""An entry's modes, from its own keys and those that it inherits from its radio."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from mpe_report.device.bands import channels
from mpe_report.device.draft import Draft, Feed, Feeds, declared_powers
from mpe_report.device.mode_keys import FIELD_KEYS, MOST_CHAINS, POWER_KEYS, ModeKeys
from mpe_report.device.model import Mode, PowerKind, Reported
from mpe_report.device.powers import Power
from mpe_report.device.sections import Evaluation
from mpe_report.device.tolerance import of_field_db
from mpe_report.device.typed import Refusal, listed, quote
from mpe_report.errors import Location
from mpe_report.reading import dishes, mode_bands, mode_warnings, questions, table_questions
from mpe_report.reading import keys as key_reader
from mpe_report.reading.antennas import Antenna, Antennas, named
from mpe_report.reading.intake import Intake
from mpe_report.reading.keys import Given
from mpe_report.reading.nodes import Block
from mpe_report.reading.origin import Origin

# One of each set at most; a mode's own replaces whichever it would inherit.
RIVALS = (*((*POWER_KEYS, key) for key in FIELD_KEYS), ("gain", "antenna"))
_AMOUNTS = (*POWER_KEYS, *FIELD_KEYS)


class Setting(NamedTuple):
    """What a radio's modes are read against."""

    radio: str
    defaults: Given
    antennas: Antennas
    evaluation: Evaluation | None  # None where it could not be read


def _powers(values: Mapping[str, Any]) -> tuple[Power, ...]:
    given = {key: values[key] for key in _AMOUNTS if key in values}
    return declared_powers(ModeKeys(**given)) if given else ()


def check_level(level: Given, inherited: Mapping[str, Any], intake: Intake) -> None:
    """Keys that contradict each other on one radio or one mode."""
    for rivals in RIVALS:
        if len(both := [name for name in level.nodes if name in rivals]) > 1:
            intake.refuse(level.places[both[1]], f"{listed(both, 'and')} are both given: keep one")
            level.spoilt.update(both)
    if "tolerance" not in level.values:
        return
    is_sum = {**inherited, **level.values}.get("plus_means") in ("chains", "total")
    powers = [p.chains[0] if p.chains and is_sum else p for p in _powers(level.values)]
    if any(level.values[key].tolerance_db is not None for key in FIELD_KEYS if key in level.values):
        message = (
            "a measured field has a tolerance of its own: give each field its own tolerance, or "
            "use only `tolerance`"
        )
        intake.refuse(level.places["tolerance"], message)
    elif any(p.tolerance_db is not None for p in powers):
        message = "the power has a tolerance of its own: keep the larger, or add the two together"
        if any(power.chains and not power.is_sum for power in powers):
            message += "; if its figures are chains, add `plus_means: chains`"
        intake.refuse(level.places["tolerance"], message)


def _inherit(defaults: Given, own: Given) -> Given:
    replaced = set(own.nodes)
    replaced.update(*(rivals for rivals in RIVALS if replaced & set(rivals)))
    values = {name: v for name, v in defaults.values.items() if name not in replaced} | own.values
    nodes = {name: (own if name in own.values else defaults).nodes[name] for name in values}
    places = {name: node.at for name, node in nodes.items()}
    return Given(own.at, nodes, places, values, own.spoilt | (defaults.spoilt - replaced))


def resolve(
    setting: Setting, own: Given, reported: tuple[Reported, ...], origin: Origin, intake: Intake
) -> list[Mode]:
    """One for each band; none where something is wrong, which is then recorded."""
    given, modes = _inherit(setting.defaults, own), []
    distance_cm = setting.evaluation.distance_cm if setting.evaluation else None
    drafts = _drafts(setting, own, given, reported, origin, intake)
    together = _together(setting, origin) if drafts and origin.together else []
    with intake.placing(given.places.get("antenna") or given.places.get("gain") or own.at):
        for draft in drafts:
            draft = replace(
                draft, together=next((t for t in together if t.written == draft.written), None)
            )
            others = []
            if origin.table:
                draft, unread = table_questions.with_unread(draft, origin)
                others = list(table_questions.questions_of(draft, origin, unread))
            doubts = [
                *questions.doubts_of(draft, given.nodes, origin, distance_cm, others),
                *draft.doubts,
                *origin.doubts,
            ]
            mode = (replace(draft, doubts=tuple(dict.fromkeys(doubts))) if doubts else draft).mode()
            _check_chains(draft.keys, mode)
            mode_warnings.check(draft, mode, own, origin, intake)
            modes.append(mode)
    return [] if given.spoilt else modes


def _together(setting: Setting, origin: Origin) -> list[Draft]:
    """A row with those of its other antennas; nothing where they cannot be read as one."""
    block, aside = origin.together or Block(Location("")), Intake()
    own = key_reader.read(ModeKeys, block, "a mode", aside, ("reported",))
    drafts = _drafts(setting, own, _inherit(setting.defaults, own), (), block.origin, aside)
    with aside.placing(block.at):
        for draft in drafts:
            draft.mode()
    return [] if aside.problems else drafts


def _drafts(
    setting: Setting,
    own: Given,
    given: Given,
    reported: tuple[Reported, ...],
    origin: Origin,
    intake: Intake,
) -> list[Draft]:
    radio = setting.radio
    values, places, keys = given.values, given.places, ModeKeys(**given.values)
    kind = next((PowerKind(name) for name in _AMOUNTS if name in values), None)
    if not kind and given.spoilt.isdisjoint(_AMOUNTS):
        how = f"add {listed(POWER_KEYS)}; for a charger, {listed(FIELD_KEYS, 'and')}"
        intake.refuse(own.at, f"{_title(radio, keys)} has no power: {how}")
    if not {"band", "frequency"} & (values.keys() | given.spoilt):
        intake.refuse(own.at, f"{_title(radio, keys)} has no band: add `band`, with its range")
    context = tuple(filter(None, (keys.name, *origin.context, radio)))
    bands = mode_bands.read(keys, given, context, intake)
    places.setdefault("band", places.get("frequency", own.at))
    if kind:
        places["power"] = places[kind]
    is_measured = kind in FIELD_KEYS
    if is_measured and "tolerance" in values:
        keys = replace(keys, tolerance=of_field_db(keys.tolerance, str(given.nodes["tolerance"])))

    drafts = []
    with intake.placing(places.get("antenna") or places.get("gain") or own.at):
        choices = [named(names, setting.antennas) for names in keys.antenna or ()]
        antennas = [list(filter(None, choice)) for choice in choices]
        if not kind or antennas != choices:
            return []
        _check_powers(keys, places, len(bands), reported)
        # Alone, `frequency` has become the band.
        frequency_mhz = keys.frequency if keys.band else None
        feeds = () if is_measured else _feeds(keys, antennas, origin.chains.given == 1)
        if keys.gain and feeds:
            feeds = dishes.kept(feeds, setting.defaults, setting.antennas, origin.antenna)
        facts = table_questions.facts_of(origin, feeds)
        for written in bands:
            draft = Draft(
                radio=radio,
                keys=replace(keys, band=(), antenna=None, frequency=frequency_mhz),
                kind=kind,
                written=written,
                is_wifi=channels.is_wifi(written.band, context),
                feeds=feeds,
                reported=reported,
                at=own.at,
                places=places,
                replaces_tolerance="tolerance" in own.values,
                spare_tolerance_db=_spare_tolerance_db(setting.defaults, keys, given, origin),
                facts=facts._replace(label=mode_bands.label(keys, written, facts.label, context)),
                part=table_questions.part_of(origin, radio, written.band.span),
                doubts=tuple(dishes.possible_doubts(antennas, written.band.span)) if feeds else (),
                serial=next(intake.serials),
            )
            drafts.append(mode_bands.for_markets(draft, setting.evaluation))
    return drafts


def _title(radio: str, keys: ModeKeys) -> str:
    return f"the mode {quote(keys.name)}" if keys.name else f"a mode of {quote(radio)}"


def _feeds(keys: ModeKeys, antennas: Sequence[Sequence[Antenna]], is_single: bool) -> Feeds:
    if keys.gain and is_single:  # on any one of them
        return tuple((Feed(None, gains),) for gains in keys.gain)
    if keys.gain:
        return (tuple(Feed(None, gains) for gains in keys.gain),)
    return tuple(
        tuple(Feed(a.name, a.keys.gain, a.keys.cable_loss, a.keys.dish) for a in choice)
        for choice in antennas
    )


def _spare_tolerance_db(
    defaults: Given, keys: ModeKeys, given: Given, origin: Origin
) -> float | None:
    if origin.spare:
        return origin.spare.tolerance_db
    # The tolerance of `3+3 dBm` is gone if it turns out to be two chains.
    parts = (
        power.chains[0] if power.chains and keys.plus_means != "tolerance" else power
        for power in declared_powers(keys)
    )
    if "tolerance" in given.values or any(part.tolerance_db is not None for part in parts):
        return None
    radios_own = _powers(defaults.values)
    if keys.e_field or keys.h_field:
        pairs = ((defaults.values.get(key), getattr(keys, key)) for key in FIELD_KEYS)
        lost = (old for old, new in pairs if old and new and new.tolerance_db is None)
        return max((reading.tolerance_db or 0.0 for reading in lost), default=0.0)
    if not defaults.values.keys().isdisjoint(FIELD_KEYS):
        return 0.0  # a field's tolerance is not a power's
    replaced = () if declared_powers(keys) == radios_own else radios_own
    return max((power.tolerance_db or 0.0 for power in replaced), default=0.0)


def _check_powers(
    keys: ModeKeys, places: Mapping[str, Location], bands: int, reported: Sequence[Reported]
) -> None:
    powers = declared_powers(keys)
    counts = [len(names) for names in keys.antenna or ()]
    for count in [len(keys.gain)] if keys.gain and len(keys.gain) > 1 else counts:
        if len(powers) > 1 and len(powers) != count:
            message = f"there are {len(powers)} powers for {count} antenna{'s' * (count > 1)}"
            raise Refusal(f"{message}: give one for each, or their total", places["power"])
    # A table's power is left to a doubt, since its header may only seem to give a density.
    typed = () if places["power"].cell else powers
    for name, own in (("power", typed), ("measured", keys.measured or ())):
        if any(power.per_mhz for power in own) and not keys.bandwidth:
            how = "add `bandwidth`, with the width of the signal in MHz, or give the total power"
            raise Refusal(f"this power is a spectral density: {how}", places[name])
    if keys.measured and (keys.e_field or keys.h_field):
        message = "`measured` is a power, and this mode has measured fields: remove it"
        raise Refusal(message, places["measured"])
    if reported and bands > 1:
        message = "`reported` is for one band only: give each band a mode of its own"
        raise Refusal(message, reported[0].at)


def _check_chains(keys: ModeKeys, mode: Mode) -> None:
    for count in map(len, mode.alternatives):
        if count > MOST_CHAINS:
            raise Refusal(f"there are more than {MOST_CHAINS} chains: give the array's `eirp`")
        if keys.streams > count:
            message = f"{keys.streams} streams need as many antennas, but this mode has {count}"
            raise Refusal(f"{message}: list them, like `antenna: [a, b]`", mode.place("streams"))
    chains = max(len(mode.nominal_mw), *map(len, mode.alternatives), 1)
    if keys.measured and len(keys.measured) not in (1, chains):
        message = f"there are {len(keys.measured)} measured powers for {chains} chains"
        raise Refusal(f"{message}: give one for each, or their total", mode.place("measured"))

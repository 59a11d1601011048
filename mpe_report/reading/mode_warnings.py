"""The plain warnings of one mode: those that have no other reading to judge."""

from mpe_report.device import gains
from mpe_report.device.draft import Draft, declared_powers
from mpe_report.device.model import Mode, PowerKind
from mpe_report.reading.intake import Intake
from mpe_report.reading.keys import Given
from mpe_report.reading.origin import Origin
from mpe_report.rules.directional_gain import Mimo

# Such a key may have been meant for a value that is written in another way.
ACTS_ON = {
    "bandwidth": "a power in dBm/MHz",
    "megawatt": "a power in `MW`",
    "plus_means": "a power whose `+` can be read that way",
    "tolerance_included": "a power that has no tolerance of its own",
    "duty_basis": "a duty cycle in dB or with a long period",
    "gain_unit": "a `gain` in plain dB at the same level",
    "tolerance": "a table's rows that have no tolerance and are not a maximum",
    **dict.fromkeys(("duty_cycle", "distance"), "a table's rows that have none of their own"),
    "per_chain": "one power for several chains",
    "gain_per_antenna": "one gain for several antennas",
    "chains": "`per_chain` or `gain_per_antenna`",
    "antennas_add": "a table's rows",
    "one_radio": "a table's rows",
    "unread_figures": "a table's rows",
    "source_based": "a duty cycle under 100%",
    "source": "`sar` or a measured field",
    "power_cap": "a mode that is evaluated for the United States",
    **dict.fromkeys(("gain", "cable_loss"), "a power, and not to measured fields"),
    "whole_band": "a frequency that may mean a whole band",
}


def check(draft: Draft, mode: Mode, own: Given, origin: Origin, intake: Intake) -> None:
    keys, title = draft.keys, f"{mode.radio}, {mode.name}"
    beamforms = "mimo" in mode.places and keys.mimo == Mimo.CORRELATED
    is_alone = mode.kind == PowerKind.CONDUCTED and set(map(len, mode.alternatives)) == {1}
    is_chosen = origin.chains.given == 1 and "mimo" not in own.values  # from the radio's several
    if beamforms and is_alone and not is_chosen and (keys.gain or "mimo" in own.values):
        message = f"{title}: `mimo` adds no gain with only one antenna; list each chain's antenna"
        intake.warn(mode.place("mimo"), "mimo-without-chains", message)
    if keys.megawatt is None and all(doubt.key != "megawatt" for doubt in mode.doubts):
        for name, powers in (("power", declared_powers(keys)), ("measured", keys.measured or ())):
            if any(power.capital_m for power in powers):
                message = "`MW` is read as milliwatts; write `mW` for milliwatts, or `megawatt`"
                intake.warn(mode.place(name), "megawatt", message)
    has_stand_in = draft.written.nickname or draft.written.whole
    if has_stand_in and all(doubt.key != "whole_band" for doubt in mode.doubts):
        _check_gains(draft, mode, intake)
    _note_uses(draft, mode, intake)


def _check_gains(draft: Draft, mode: Mode, intake: Intake) -> None:
    for feed in (feed for feeds in draft.feeds for feed in feeds):
        try:
            gains.over(feed.gains, mode.band.span, draft.is_wifi)
        except gains.NoGain as error:
            message = (
                f"{mode.title}: no gain is given for {error.gap}, so the gain at the other "
                "frequencies that `band` may mean is used; add that range to `gain`"
            )
            intake.warn(mode.place("band"), "gain-assumed", message)


def _note_uses(draft: Draft, mode: Mode, intake: Intake) -> None:
    keys, declared = draft.keys, declared_powers(draft.keys)
    powers, duty = (*declared, *(keys.measured or ())), keys.duty_cycle
    uses = {
        "bandwidth": any(power.per_mhz for power in powers),
        "megawatt": any(power.capital_m for power in powers),
        "plus_means": any(
            p.chains and not (p.is_sum and keys.plus_means == "tolerance") for p in declared
        ),
        "tolerance_included": mode.maximum_mw == mode.nominal_mw or draft.spare_tolerance_db,
        "duty_basis": {
            **dict.fromkeys(("10log", "20log"), duty.field_share),
            **dict.fromkeys(("percent", "fraction"), draft.facts.may_be_fraction),
        }.get(str(keys.duty_basis), duty.window_share),
        "per_chain": len(declared) == 1,
        "gain_per_antenna": 1 in map(len, draft.feeds),
        "chains": keys.per_chain or keys.gain_per_antenna or mode.doubts,
        **dict.fromkeys(("antennas_add", "one_radio", "unread_figures"), draft.at.cell),
        "source_based": duty.share < 1 or mode.averaging or mode.doubts,
        "gain_unit": keys.has_gain_in_db,
        "whole_band": draft.written.whole or draft.written.is_name,
        "source": mode.source,
        **dict.fromkeys(("gain", "cable_loss"), not mode.is_measured),
    }
    for name, is_used in uses.items():
        if getattr(keys, name):
            intake.note_use(name, mode.place(name), bool(is_used))

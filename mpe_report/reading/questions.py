"""The evidence in a mode that it can be read in two ways, as doubts with their answers."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from mpe_report.device import gains
from mpe_report.device.doubts import Doubt, Reading
from mpe_report.device.draft import Draft, declared_powers
from mpe_report.device.mode_keys import FIELD_KEYS
from mpe_report.device.model import PowerKind
from mpe_report.device.powers import CAPITAL_M
from mpe_report.device.typed import Typed, plain, quote
from mpe_report.device.units import MW_PER_MEGAWATT, POWER
from mpe_report.engine.cautions import APERTURE_GAIN_DBI
from mpe_report.reading.nodes import Node
from mpe_report.reading.origin import Origin
from mpe_report.rules.base import AVERAGING_MIN
from mpe_report.rules.directional_gain import Mimo
from mpe_report.rules.physics import DIPOLE_GAIN_DBI

# With a dish's gain, these are the signs of a transmitter that may really have megawatts.
_PULSED_DUTY, _FAR_CM = 0.01, 200.0
_POWERFUL = re.compile(r"(?i)radar|broadcast")


class Option(NamedTuple):
    meaning: str
    setting: bool | str
    respelt: Callable[[str], str] | None = None  # the value, rewritten to say so


class Question(NamedTuple):
    code: str
    about: str  # the key whose value it points at
    text: str
    key: str
    options: tuple[Option, ...]  # the usual one first
    is_open: bool = False
    also_settled_by: tuple[str, ...] = ()
    node: Typed | None = None  # its evidence, where that is not the value itself

    def doubt(self, node: Node, origin: Origin, antenna: str | None = None) -> Doubt:
        table = origin.table if node.at.cell else None
        in_place = isinstance(node, Typed) and not table and all(o.respelt for o in self.options)

        def reading(option: Option) -> Reading:
            if in_place and option.respelt:
                value = option.respelt(plain(str(node)))
                return Reading(option.meaning, option.setting, self.about, value)
            value = str(option.setting)
            value = value.lower() if isinstance(option.setting, bool) else value
            return Reading(option.meaning, option.setting, self.key, value)

        text = f"in {quote(table.file)}, {self.text}" if table else self.text
        home = table.where if table else "" if in_place else f"beside `{self.about}`"
        readings = tuple(map(reading, self.options))
        doubt = Doubt(self.code, node.at, text, self.key, readings, home, antenna, self.is_open)
        return table.shared(doubt) if table else doubt


def gain_in_db(antenna: str | None = None) -> Question:
    whose = f"the gain of the antenna {quote(antenna)}" if antenna else "the gain"
    options = (
        Option("the gain is in dBi", "dBi", lambda text: gains.with_reference(text, "dBi")),
        Option("the gain is in dBd", "dBd", lambda text: gains.with_reference(text, "dBd")),
    )
    text = f"{whose} is given in dB, which may mean dBi or dBd ({DIPOLE_GAIN_DBI} dB higher)"
    return Question("gain-in-db", "gain", text, "gain_unit", options)


def doubts_of(
    draft: Draft,
    nodes: Mapping[str, Node],
    origin: Origin,
    distance_cm: float | None,
    others: Iterable[Question] = (),
) -> Iterator[Doubt]:
    """Those that the file does not answer. `distance_cm` is the evaluation's."""
    keys = draft.keys
    questions = [
        *_band(draft, nodes),
        *_megawatt(draft, distance_cm),
        *_plus(draft),
        *_density(draft),
        *_tolerance(draft, origin),
        *_duty(draft, origin),
        *_chains(draft),
        *others,
    ]
    if keys.has_gain_in_db and draft.feeds:
        questions.append(gain_in_db())
    for question in questions:
        # Two doubts may share a key, and the answer to one does not settle the other.
        settings = (*(option.setting for option in question.options), *question.also_settled_by)
        if getattr(keys, question.key) not in settings:
            yield question.doubt(
                nodes[question.about] if question.node is None else question.node, origin
            )


def _band(draft: Draft, nodes: Mapping[str, Node]) -> Iterator[Question]:
    band, whole = draft.written.band, draft.written.whole
    if not whole:
        return
    about = "band" if "band" in nodes else "frequency"
    named = f"{whole.name}, {whole.span}" if whole.name else str(whole.span)
    if draft.written.is_foreign:
        code, text = "band-mismatch", f"{band.span} does not match {named}"
        meanings = f"the mode uses {band.span}", f"the mode uses {whole.span}"
    else:
        code, text = "band-nickname", f"{band.span} may mean one frequency, or all of {named}"
        meanings = "only that frequency is used", "the whole band is used"
    options = Option(meanings[0], False), Option(meanings[1], True)
    yield Question(code, about, text, "whole_band", options)


def _megawatt(draft: Draft, distance_cm: float | None) -> Iterator[Question]:
    powers = [power for power in declared_powers(draft.keys) if power.capital_m]
    if not powers or max(p.nominal_mw for p in powers) * MW_PER_MEGAWATT > POWER.most:
        return
    highest = (gains.referred_to(feed.gains, "dBd") for feeds in draft.feeds for feed in feeds)
    if (
        any(gain.gain_dbi >= APERTURE_GAIN_DBI for own in highest for gain in own)
        or draft.keys.duty_cycle.share < _PULSED_DUTY
        or (draft.keys.distance or distance_cm or 0) >= _FAR_CM
        or _POWERFUL.search(f"{draft.radio} {draft.keys.name}")
    ):
        options = (
            Option("the power is in milliwatts", False, lambda text: CAPITAL_M.sub("mW", text)),
            Option("the power is in megawatts", True, _in_megawatts),
        )
        text = "`MW` may mean milliwatts or megawatts"
        yield Question("megawatt", draft.kind, text, "megawatt", options)


def _in_megawatts(text: str) -> str:
    return " ".join(CAPITAL_M.sub(" megawatt", text).split())


def _plus(draft: Draft) -> Iterator[Question]:
    powers = declared_powers(draft.keys)
    chains = Option("each value is the power of one chain", "chains")
    total = Option("the sum of the values is the total power", "total")
    sums = [power for power in powers if power.is_sum]

    def question(text: str, *options: Option, is_open: bool = False) -> Question:
        return Question("power-sum", draft.kind, text, "plus_means", options, is_open)

    if any(power.chains and not power.is_sum for power in powers):
        tolerance = Option("the second value is a tolerance", "tolerance")
        text = "the value after the `+` may be a tolerance, or the power of a second chain"
        yield question(text, tolerance, chains)._replace(also_settled_by=("total",))
    elif sums and draft.kind != PowerKind.CONDUCTED:
        if draft.keys.mimo == Mimo.CORRELATED:
            in_phase = chains._replace(meaning="the chains add in phase")
            text = "the radiated powers may be uncorrelated, or may add in phase"
            yield question(text, total, in_phase)
    elif sums and not draft.has_antennas_for_sum:
        text = "the numbers of chain powers and of antennas differ; list an antenna for each chain"
        yield question(text, total, is_open=True)


def _density(draft: Draft) -> Iterator[Question]:
    if draft.is_density and not draft.keys.bandwidth:
        text = "the power is a spectral density, and no column gives the `Bandwidth (MHz)`"
        width = Option("every row has that bandwidth", "... MHz")
        yield Question("no-bandwidth", draft.kind, text, "bandwidth", (width,), is_open=True)


def _chains(draft: Draft) -> Iterator[Question]:
    keys = draft.keys
    is_one = len(declared_powers(keys)) == 1 and draft.chain_count(keys) == 1
    if keys.per_chain and is_one and not (keys.chains or draft.facts.chains):
        text = "the power is given per chain, but the number of chains is not given"
        count = Option("that many chains transmit together", "...")
        yield Question("per-chain", draft.kind, text, "chains", (count,), is_open=True)


def _tolerance(draft: Draft, origin: Origin) -> Iterator[Question]:
    spare_db, key = draft.spare_tolerance_db, "tolerance_included"
    is_maximum = Option("the power is already the tune-up maximum", True)
    lacks_it = Option("the tolerance must be added", False)
    if spare_db == 0 and draft.keys.tolerance_included is False:
        text = "the power does not include a tolerance, and none is given; add `tolerance`"
        yield Question("no-tolerance", draft.kind, text, key, (is_maximum,), is_open=True)
    elif (spare := origin.spare) and spare.code:
        if spare.code == "tolerance-dropped":
            is_maximum, lacks_it = (
                Option("the table's tolerance applies", True),
                Option("the larger tolerance applies", False),
            )
        options = (is_maximum, lacks_it) if spare_db else (is_maximum,)
        yield Question(spare.code, draft.kind, spare.question, key, options, is_open=not spare_db)
    elif spare_db and not origin.spare:
        text = f"the mode's power has no tolerance, but the radio's has one of {spare_db:.3g} dB"
        yield Question("tolerance-dropped", draft.kind, text, key, (is_maximum, lacks_it))


def _duty(draft: Draft, origin: Origin) -> Iterator[Question]:
    duty = draft.keys.duty_cycle
    if origin.may_hold_duty and duty.share < 1:
        text = f"{quote(origin.may_hold_duty)} may be a burst average or a time average"
        options = (
            Option("the power is a burst average, so the duty cycle is applied", False),
            Option("the power is time-averaged, so the duty cycle is not applied again", True),
        )
        yield Question("duty-credited", draft.kind, text, "duty_included", options)
    if duty.correction_db:
        text = "the duty cycle is a positive correction in dB, which the power may already include"
        options = (
            Option("the power includes the correction", True),
            Option("the correction must be added to the power", False),
        )
        yield Question("duty-correction", "duty_cycle", text, "duty_included", options)
    if draft.keys.duty_included:
        return
    if duty.field_share and draft.kind in (PowerKind.FIELD_STRENGTH, *FIELD_KEYS):
        text = "for a field strength, a duty cycle in dB may be 10·log or 20·log"
        options = Option("10·log is meant", "10log"), Option("20·log is meant", "20log")
        yield Question("duty-in-db", "duty_cycle", text, "duty_basis", options)
    if duty.window_share:
        text = f"the duty cycle may be higher within {AVERAGING_MIN} minutes than over its period"
        options = (
            Option("the on-time is spread evenly over the period", "period"),
            Option("the on-time is one continuous transmission", "window"),
        )
        yield Question("duty-period", "duty_cycle", text, "duty_basis", options)

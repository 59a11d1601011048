"""The evidence in a table's labels and notes that a row can be read in two ways."""

from collections.abc import Iterator
from dataclasses import replace

from mpe_report.device.draft import Draft, Feeds, RowFacts, declared_powers
from mpe_report.device.model import Mode, PowerKind
from mpe_report.device.typed import Style, Typed, listed, quote
from mpe_report.device.units import AGREEMENT
from mpe_report.engine.budget import budget_of
from mpe_report.reading.origin import ChainEvidence, Origin, Unread
from mpe_report.reading.questions import Option, Question
from mpe_report.rules.directional_gain import directional_gain_dbi
from mpe_report.rules.physics import decibels, linear
from mpe_report.rules.spectrum import Span

_SAME_DB = decibels(AGREEMENT)
_OF_POWER = ("power", "target", "eirp", "extra", "power-unit")
_OF_GAIN = ("gain", "array", "gain-unit")


def questions_of(draft: Draft, origin: Origin, unread: list[Unread]) -> Iterator[Question]:
    yield from _chains(draft, origin.chains)
    if origin.together is not None:
        text = "rows that differ only in their antenna may transmit at the same time"
        options = Option("they are alternatives", False), Option("their powers add", True)
        is_open = not draft.together
        yield Question("chains-on-rows", draft.kind, text, "antennas_add", options, is_open)
    if draft.facts.may_be_fraction:
        text = "a duty cycle up to 1 may be a percentage, or a fraction"
        options = Option("it is a percentage", "percent"), Option("it is a fraction", "fraction")
        yield Question("duty-fraction", "duty_cycle", text, "duty_basis", options)
    for figure in unread:
        what = f"the column {quote(figure.column)}" if figure.column else quote(figure.text)
        raised = "gain" if figure.kind in _OF_GAIN else "power"
        given = "a unit" if figure.kind.endswith("-unit") else "a figure"
        text = f"{what} gives {given} that would raise the {raised}"
        options = Option("it does not apply", "ignore"), Option("it applies", "apply")
        yield Question(
            "unread-figure", draft.kind, text, "unread_figures", options, node=figure.text
        )
    if split := origin.split:
        parts = listed(split.parts, "and")
        text = f"{parts} are under one radio, and the modes of one radio are never summed"
        options = Option("they are never on at once", True), Option("they may be on at once", False)
        node = Typed("", split.at, Style())
        yield Question("one-radio", draft.kind, text, "one_radio", options, node=node)


def _chains(draft: Draft, evidence: ChainEvidence) -> Iterator[Question]:
    keys, count = draft.keys, draft.chain_count(draft.keys)
    if len(declared_powers(keys)) > 1 or evidence.given == 1:
        return
    if (words := evidence.may_be_per_chain) and (count > 1 or evidence.are_several):
        text = f"{quote(words)} may mean that the power is per chain"
        options = Option("it is the total", False), Option("it is per chain", True)
        # Without a count, the other reading has no figure.
        yield Question("per-chain", draft.kind, text, "per_chain", options, count < 2, node=words)
    has_one_gain = set(map(len, draft.feeds)) == {1} and draft.kind == PowerKind.CONDUCTED
    adds_gain = directional_gain_dbi([0] * max(count, 2), keys.mimo, keys.streams) > 0
    is_array = evidence.are_several and adds_gain and not evidence.have_no_array_gain
    if is_array and has_one_gain and not keys.per_chain:
        text = "a mode with several antennas has one gain, which may be per antenna"
        options = Option("it is their directional gain", False), Option("it is per antenna", True)
        yield Question("gain-per-antenna", draft.kind, text, "gain_per_antenna", options)


def facts_of(origin: Origin, feeds: Feeds) -> RowFacts:
    """The row's own count of chains holds. Without one, the highest that anything gives."""
    most = max([origin.chains.noted, *map(len, feeds)])
    return origin.facts._replace(chains=origin.chains.given or most * (most > 1))


def part_of(origin: Origin, radio: str, span: Span) -> str:
    own = origin.split.own if origin.split else ""
    return own and f"{radio} ({own if isinstance(own, str) else own(span)})"


def with_unread(draft: Draft, origin: Origin) -> tuple[Draft, list[Unread]]:
    """With what the highest figures that were not read would add to its power and its gain."""
    if not origin.unread:
        return draft, []
    mode = replace(draft, keys=replace(draft.keys, unread_figures=None)).mode()
    highest = []
    for kinds in (_OF_POWER, _OF_GAIN):
        found = [(_excess_db(mode, own), own) for own in origin.unread if own.kind in kinds]
        highest.append(max(found, key=lambda pair: pair[0], default=(0.0, None)))
    (power_db, _), (gain_db, _) = highest
    return replace(draft, unread_db=(power_db, gain_db)), [own for db, own in highest if db and own]


def _excess_db(mode: Mode, figure: Unread) -> float:
    """How much higher the mode's power or gain would be with that figure."""
    budget = budget_of(mode)
    own = {
        "power": budget.power_mw or budget.maximum_mw,
        "target": (budget.power_mw or budget.maximum_mw) / linear(budget.tolerance_db),
        "eirp": budget.peak_eirp_mw,
        "gain": max((chain.gain_dbi for chain in budget.chains), default=None),
        "array": budget.gain_dbi,
        **dict.fromkeys(("extra", "power-unit", "gain-unit"), 0.0),
    }[figure.kind]
    if own is None or (figure.kind in _OF_GAIN and mode.kind != PowerKind.CONDUCTED):
        return 0.0
    is_linear = figure.kind in ("power", "target", "eirp")
    if is_linear and mode.is_measured:  # a measured field does not follow from a power
        return 0.0
    above_db = (
        decibels(figure.amount * mode.burst_share / own) if is_linear else figure.amount - own
    )
    return above_db if above_db > _SAME_DB else 0.0

"""The `radios` section."""

from collections.abc import Iterator, Sequence
from functools import partial

from mpe_report.device.mode_keys import ModeKeys, ReportedKeys
from mpe_report.device.model import Mode
from mpe_report.device.sections import Evaluation
from mpe_report.device.typed import Refusal, Typed, quote, squash
from mpe_report.engine.budget import budget_of
from mpe_report.reading import keys, limits, modes
from mpe_report.reading.antennas import Antennas, new_name
from mpe_report.reading.intake import Intake
from mpe_report.reading.keys import Given
from mpe_report.reading.nodes import Block, Items, Node, is_empty
from mpe_report.reading.reported import read_reported

_TOO_MANY = f"the device exceeds the limit of {limits.MODES:,} modes: split the device file"


def _names_table(node: Node) -> bool:
    if isinstance(node, Block):
        return any(squash(key) == "file" and isinstance(node[key], Typed) for key in node)
    return isinstance(node, Typed) and not is_empty(node)


def read_radios(
    node: Node, antennas: Antennas, evaluation: Evaluation | None, intake: Intake
) -> dict[str, list[Mode]]:
    """Every radio that is named, with those of its modes that could be read."""
    radios: dict[str, list[Mode]] = {}
    count = 0
    for name, defaults, entries in _radios(node, antennas, intake):
        count += len(entries) or 1
        if count > limits.MODES:
            intake.stop(name.at, _TOO_MANY)
        with intake.placing(name.at):
            setting = modes.Setting(new_name(name, radios), defaults, antennas, evaluation)
            radios[setting.radio] = []
            for own in _modes(setting, entries, intake):
                radios[setting.radio] += own
                count += max(len(own) - 1, 0)
                if count > limits.MODES:
                    intake.stop(name.at, _TOO_MANY)
    return radios


def _radios(
    node: Node, antennas: Antennas, intake: Intake
) -> Iterator[tuple[Typed, Given, Sequence[Node]]]:
    if _names_table(node):
        from mpe_report.reading import tables

        with intake.placing(node.at):
            for name, rows in tables.read_radios(node, antennas, intake).items():
                yield name, Given(name.at), rows
    elif not isinstance(node, Block) or not any(isinstance(own, Block) for own in node.values()):
        shape = "`Wi-Fi: {band: ..., power: ..., gain: ...}`"
        intake.refuse(node.at, f"`radios` holds each radio by its name, like {shape}")
    else:
        for name, entry in node.items():
            what = f"the radio {quote(name)}"
            defaults = keys.read(ModeKeys, entry, what, intake, ("modes", "reported"))
            modes.check_level(defaults, {}, intake)
            yield name, defaults, _entries(name, defaults, antennas, intake)


def _entries(radio: Typed, defaults: Given, antennas: Antennas, intake: Intake) -> Sequence[Node]:
    node = defaults.nodes.get("modes")
    if node is None:
        return [Block(radio.at)] * defaults.lacks("modes")
    with intake.placing(node.at):
        if _names_table(node):
            from mpe_report.reading import tables

            return tables.read_modes(node, radio, defaults, antennas, intake)
        if not isinstance(node, Items) or not node:
            raise Refusal(
                "`modes` must be a table file, or a list with items like `- name: 802.11b`"
            )
        return node
    return []


def _modes(setting: modes.Setting, entries: Sequence[Node], intake: Intake) -> Iterator[list[Mode]]:
    """Those of each entry."""
    figures_of = partial(read_reported, ReportedKeys, evaluation=setting.evaluation, intake=intake)
    inherited = figures_of(setting.defaults.nodes.get("reported"))
    for entry in entries:
        own = keys.read(ModeKeys, entry, "a mode", intake, ("reported",))
        modes.check_level(own, setting.defaults.values, intake)
        reported = figures_of(own.nodes.get("reported")) or inherited
        block = entry if isinstance(entry, Block) else Block(entry.at)
        found = modes.resolve(setting, own, reported, block.origin, intake)
        if block.check_eirp and found:
            with intake.placing(own.at):
                if eirp_mw := max(budget_of(mode).peak_eirp_mw or 0 for mode in found):
                    block.check_eirp(eirp_mw)
        yield found

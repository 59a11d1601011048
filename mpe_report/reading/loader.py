"""A device file to a Device."""

import os
import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

from mpe_report.device.groups import among
from mpe_report.device.markets import without_unused_distance
from mpe_report.device.model import Device, Groups, Mode, ReportedSum
from mpe_report.device.sections import Evaluation, Identity, ReportOptions
from mpe_report.device.typed import Refusal, each, listed
from mpe_report.engine.assess import objections
from mpe_report.errors import Location
from mpe_report.reading import dishes, files, keys, markets
from mpe_report.reading.antennas import known_name, names_a_dish, read_antennas
from mpe_report.reading.groups import read_groups
from mpe_report.reading.intake import Intake
from mpe_report.reading.keys import Given
from mpe_report.reading.lab import check_format, read_lab
from mpe_report.reading.mode_warnings import ACTS_ON
from mpe_report.reading.nodes import Block, Node, is_empty
from mpe_report.reading.radios import read_radios
from mpe_report.reading.yaml_tree import read_yaml
from mpe_report.rules import RULES

_REQUIRED = {
    "device": "device: {name: Wi-Fi module}",
    "evaluation": "evaluation: {distance: ...}",
    "radios": "radios: {Wi-Fi: {band: ..., power: ..., gain: ...}}",
}


def load(path: str | os.PathLike[str], intake: Intake | None = None) -> Device:
    path, intake = Path(path), intake or Intake()
    start, device = Location(str(path)), None
    with intake.placing(start):
        if path.suffix.lower() in files.TABLE_SUFFIXES:
            raise Refusal(f"this is a table, not a device file. To make one, {_how_to_start(path)}")
        if path.suffix.lower() in (*files.DOCUMENT_SUFFIXES, ".html"):
            how = f". To make one from a tune-up document, {_how_to_start(path)}"
            how *= path.suffix.lower() in files.DOCUMENT_SUFFIXES
            raise Refusal(f"this is a report: name its device file, which ends in .yaml{how}")
        root = read_yaml(path, intake)
        if not isinstance(root, Block):
            what = "this is not a device file" if root else "the file is empty"
            raise Refusal(f"{what}: `mpe-report init` writes one to start from")
        check_format(root, intake)
        device = _device(keys.match(root, keys.SECTIONS, "a device file", intake), intake)
    if intake.problems or not device:
        raise intake.error()
    return device


def _how_to_start(document: Path) -> str:
    name = f'"{document}"' if re.search(r"[^\w./\\:-]", str(document)) else document
    return f"run `mpe-report edit {name}` or `mpe-report init --from {name}`"


def _device(top: Given, intake: Intake) -> Device | None:
    for name in filter(top.lacks, _REQUIRED):
        intake.refuse(top.at, f"`{name}` is missing: add it, like `{_REQUIRED[name]}`")
    sections = {name: node for name, node in top.nodes.items() if not is_empty(node)}

    def section(name: str) -> Node:
        return sections.get(name, Block(top.places.get(name, top.at)))

    identity = evaluation = None
    given = Given(top.at)
    if "device" in top.nodes:
        identity, _ = keys.build(Identity, section("device"), "`device`", intake, (), True)
    if "evaluation" in top.nodes:
        evaluation, given = keys.build(Evaluation, section("evaluation"), "`evaluation`", intake)
        if evaluation:
            markets.check_keys(evaluation, given, names_a_dish(sections.get("antennas")), intake)
        evaluation = None if given.spoilt & {"distance", "markets"} else evaluation
    report, options = keys.build(
        ReportOptions, section("report"), "`report`", intake, ("lab",), True
    )
    lab, logo = read_lab(options.nodes.get("lab"), intake)
    antennas = read_antennas(sections.get("antennas"), intake)
    radios = {}
    if "radios" in top.nodes:
        radios = read_radios(section("radios"), antennas, evaluation, intake)
    modes = every_mode = tuple(mode for modes in radios.values() for mode in modes)
    declared: Groups = ()
    sums: tuple[ReportedSum, ...] = ()
    if radios:
        with intake.placing(top.places.get("simultaneous", top.at)):
            declared, sums = read_groups(top.nodes.get("simultaneous"), radios, evaluation, intake)
    if evaluation and not given.spoilt:
        modes = markets.evaluated_modes(evaluation, given, modes, intake)
        evaluation = markets.with_rules(evaluation, modes)
        markets.check_distances(evaluation, given, modes, intake)
        intake.problems |= dict.fromkeys(objections(evaluation, modes, declared))
        _note_caps(evaluation, modes, intake)
        if not intake.problems:
            dishes.check_used(
                evaluation, antennas, every_mode, top.places.get("antennas", top.at), intake
            )
        dishes.check(evaluation, given, options, modes, intake)
    groups = among(declared, modes)
    if report and evaluation and report.max_gain_table:
        with intake.placing(options.nodes["max_gain_table"].at):
            report = _with_gain_table(report, evaluation, radios, modes)
    if intake.problems or not (identity and report and evaluation):
        return None

    used, named = _antennas_of(modes), _antennas_of(every_mode)
    if unused := [name for name in antennas if name not in named]:
        message = f"no mode uses {listed(unused[:10])}, so the report does not cover it"
        intake.warn(top.places["antennas"], "unused-antenna", message)
    for name, at in (use for use, is_used in intake.uses.items() if not is_used):
        message = f"`{name}` changes nothing here, since it applies only to {ACTS_ON[name]}"
        intake.warn(at, "unused-key", message)
    doubts = dict.fromkeys(
        (n.at, n.code) for n in intake.notices if n.at and n.code == "table-note"
    )
    doubts |= dict.fromkeys((doubt.at, doubt.code) for mode in every_mode for doubt in mode.doubts)
    documents = intake.documents.values()
    ledgers = [ledger for own in documents for ledger in own.close(doubts, declared, every_mode)]
    device = Device(
        identity=identity,
        report=report,
        evaluation=evaluation,
        antennas={a.name: a.keys for a in antennas.values() if a and a.name in used},
        modes=modes,
        groups=groups,
        declared_groups=declared,
        declared_radios=tuple(radios),
        has_distance="distance" in given.nodes,
        groups_assumed=bool(declared and groups) and "simultaneous" not in top.nodes,
        lab=lab,
        logo=logo,
        notices=intake.warnings(),
        tables=tuple(dict.fromkeys(intake.tables)),
        ledgers=tuple(ledgers),
        reported_sums=sums,
        files=tuple(dict.fromkeys(intake.files)),
    )
    return without_unused_distance(device)


def _antennas_of(modes: Sequence[Mode]) -> set[str | None]:
    return {chain.antenna for mode in modes for chain in mode.every_chain}


def _note_caps(evaluation: Evaluation, modes: Sequence[Mode], intake: Intake) -> None:
    capped = [RULES[name].filed_in for name in evaluation.rules if RULES[name].has_power_caps]
    for mode in (mode for mode in modes if mode.has_own_cap):
        intake.note_use("power_cap", mode.place("power_cap"), any(map(mode.is_in, capped)))


def _with_gain_table(
    report: ReportOptions, evaluation: Evaluation, radios: Collection[str], modes: Sequence[Mode]
) -> ReportOptions:
    if any(RULES[name].is_for_dishes for name in evaluation.rules):
        why = "a lower gain may increase its exposure"
        raise Refusal(f"`max_gain_table` cannot be used with a dish, since {why}: remove it")
    if not set(evaluation.rules) & set(markets.LIMIT_RULES):
        if evaluation.markets:
            raise Refusal("`max_gain_table` needs a market whose modes are all 20 cm or more away")
        raise Refusal(f"`max_gain_table` needs one of the rules {listed(markets.LIMIT_RULES)}")
    wanted = report.max_gain_table
    if not isinstance(wanted, bool) and radios:
        wanted = each(lambda name: known_name(name, radios, "radio"), wanted)
    listed_modes = [m for m in modes if isinstance(wanted, bool) or m.declared_radio in wanted]
    listed_modes = [mode for mode in listed_modes if not mode.is_measured]
    with_gain = {mode.radio for mode in listed_modes if mode.alternatives}
    for mode in listed_modes:
        if not mode.alternatives and (mode.radio in with_gain or not with_gain):
            message = "`max_gain_table` needs this mode's conducted power: add `gain` or `antenna`"
            raise Refusal(message, mode.place("power"))
    return replace(report, max_gain_table=wanted)

"""The `simultaneous` section."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from mpe_report.device import fields
from mpe_report.device.bands import Band, named_band, parse_bands
from mpe_report.device.bands.systems import ANY_CELLULAR, system_of
from mpe_report.device.groups import selected
from mpe_report.device.mode_keys import ReportedSumKeys
from mpe_report.device.model import Groups, Mode, Partner, ReportedSum
from mpe_report.device.sections import Evaluation
from mpe_report.device.typed import Refusal, Typed, each, listed, plain, quote, squash
from mpe_report.reading import keys, limits
from mpe_report.reading.antennas import known_name
from mpe_report.reading.intake import Intake
from mpe_report.reading.nodes import Block, Items, Node
from mpe_report.reading.reported import read_reported

_NAMED_MODES = 12
_GROUP_KEYS = ("radios", "reported")


def read_groups(
    node: Node | None,
    radios: Mapping[str, Sequence[Mode]],
    evaluation: Evaluation | None,
    intake: Intake,
) -> tuple[Groups, tuple[ReportedSum, ...]]:
    """The radios that transmit together; all of them, unless the file says otherwise."""
    if node is None or (isinstance(node, Typed) and squash(node) == "all"):
        return ((tuple(map(Partner, radios)),) if len(radios) > 1 else ()), ()
    if isinstance(node, Typed) and squash(node) == "none":
        return (), ()
    if not isinstance(node, Items) or not node:
        raise Refusal("`simultaneous` must be `none`, `all`, or groups like `- [Wi-Fi, Cellular]`")
    if len(node) > limits.GROUPS:
        raise Refusal(f"the device exceeds the limit of {limits.GROUPS:,} groups")
    seen: set[tuple[str, ...]] = set()
    was_read = not intake.problems  # or else a mode that is named may only be missing

    def radio(node: Node) -> str:
        text = fields.read_line(node)
        is_known = squash(text) in map(squash, radios)
        others = [
            name for name, is_its in intake.radio_names.items() if not is_known and is_its(text)
        ]
        return str(others[0]) if len(others) == 1 else known_name(text, radios, "radio")

    def partners(member: Node) -> tuple[Partner, ...]:
        if not isinstance(member, Block):
            return (Partner(radio(member)),)
        pairs = zip(each(radio, member), member.values(), strict=True)
        if not was_read:
            return tuple(Partner(name, frozenset(), f"{name} ({own})") for name, own in pairs)
        return tuple(_selection(name, wanted, radios[name]) for name, wanted in pairs)

    sums: list[ReportedSum] = []

    def has_keys(entry: Node) -> bool:
        """`{radios: [...], reported: ...}`, unless those are the names of radios."""
        names = set(map(squash, entry)) if isinstance(entry, Block) else set()
        return bool(names & set(_GROUP_KEYS) - set(map(squash, radios)))

    def with_sum(entry: Node) -> tuple[Partner, ...]:
        given = keys.match(entry, _GROUP_KEYS, "a group", intake)
        if "radios" not in given.nodes:
            raise Refusal("this group needs its `radios`, like `radios: [Wi-Fi, Cellular]`")
        found = group(given.nodes["radios"])
        figures = read_reported(ReportedSumKeys, given.nodes.get("reported"), evaluation, intake)
        sums.extend([ReportedSum(found, figures)] * bool(figures))
        return found

    def group(entry: Node) -> tuple[Partner, ...]:
        if has_keys(entry):
            return with_sum(entry)
        members = entry if isinstance(entry, Items) else [entry]
        found = sum(each(partners, members), ()) if not isinstance(entry, Typed) else ()
        if len(found) < 2:
            raise Refusal("a group has two or more radios in brackets, like `[Wi-Fi, Cellular]`")
        whole = [partner for partner in found if partner.serials is None]
        if len(set(whole)) < len(whole):
            raise Refusal(
                "a radio is listed twice in this group: define each transmitter as a radio, or "
                "name the bands that transmit together, like `[{LTE: LTE B2}, {LTE: LTE B12}]`"
            )
        if tuple(sorted(found)) in seen:
            raise Refusal("this group is already listed: keep one")
        seen.add(tuple(sorted(found)))
        return found

    is_one_group = all(_is_one_member(entry) and not has_keys(entry) for entry in node)
    return each(group, [node] if is_one_group else node), tuple(sums)


def _is_one_member(node: Node) -> bool:
    return isinstance(node, Typed) or (isinstance(node, Block) and len(node) == 1)


def _selection(radio: str, node: Node, modes: Sequence[Mode]) -> Partner:
    def matching(text: str) -> list[Mode]:
        named = [mode for mode in modes if _is_called(mode, text)]
        bands = {b: [m for m in modes if _is_in_band(m, b)] for b in _bands(str(text), radio)}
        found = [*named, *(mode for own in bands.values() for mode in own)]
        lacking = [band.label for band, own in bands.items() if not own]
        if found and lacking and not named:
            raise _no_mode(radio, lacking[0], modes, text)
        words = re.compile(rf"(?i)(?<![\w.]){re.escape(plain(text))}(?![\w.])")
        found = found or [mode for mode in modes if words.search(plain(mode.full_name))]
        if not found:
            raise _no_mode(radio, text, modes, text)
        return found

    try:
        chosen = fields.several(fields.single(matching))(node)
    except Refusal as refusal:
        raise Refusal.of([(why, at or node.at) for why, at in refusal.parts]) from None
    return selected(radio, [mode for own in chosen for mode in own], modes)


def _no_mode(radio: str, wanted: str, modes: Sequence[Mode], text: str) -> Refusal:
    names = list(dict.fromkeys(name for m in modes for name in (m.band.label, m.name)))
    message = f"no mode of {quote(radio)} has the name or the band {quote(wanted)}"
    return Refusal(f"{message}: use {listed(names[:_NAMED_MODES])}", getattr(text, "at", None))


def _is_called(mode: Mode, text: str) -> bool:
    return squash(text) in map(squash, (mode.name, mode.full_name, mode.band.label))


@lru_cache(maxsize=1024)
def _bands(text: str, radio: str) -> tuple[Band, ...]:
    """Where `5 GHz` may be one frequency or a whole band, the whole band."""
    try:
        found = parse_bands(text, (radio,))
    except Refusal:
        return ()
    return tuple(own.band if own.is_foreign else own.meant(True) for own in found)


def _is_in_band(mode: Mode, wanted: Band) -> bool:
    """By its frequencies, unless both have 3GPP's numbers: B2 lies inside B25, and equals n2."""
    if not wanted.span.overlaps(mode.band.span):
        return False
    own = mode.band if mode.band.numbers else named_band(mode.name, (mode.radio,))
    if not (own and own.numbers and wanted.numbers):
        return True
    systems = {_system(own), _system(wanted)} - {None, ANY_CELLULAR}
    return len(systems) < 2 and bool(set(own.numbers) & set(wanted.numbers))


def _system(band: Band) -> str | None:
    return system_of([band.label]) or ("NR" if re.match(r"(?i)n ?\d", band.label) else None)

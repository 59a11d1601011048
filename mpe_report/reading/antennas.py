"""The `antennas` section, and the antennas that a mode names."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from mpe_report.device.doubts import Doubt
from mpe_report.device.fields import read_line
from mpe_report.device.mode_keys import AntennaKeys
from mpe_report.device.typed import Refusal, advice, each, quote, squash
from mpe_report.reading import keys, questions
from mpe_report.reading.intake import Intake
from mpe_report.reading.nodes import Block, Node
from mpe_report.reading.origin import Origin


class Antenna(NamedTuple):
    name: str
    keys: AntennaKeys
    doubt: Doubt | None


# None stands for an antenna that is defined but could not be read.
Antennas = Mapping[str, Antenna | None]


def read_antennas(node: Node | None, intake: Intake) -> Antennas:
    antennas: dict[str, Antenna | None] = {}
    if isinstance(node, Block):
        for text, entry in node.items():
            with intake.placing(text.at):
                own, given = keys.build(AntennaKeys, entry, f"the antenna {quote(text)}", intake)
                name = new_name(text, antennas)
                is_whole = own and _is_whole(own, given, text, intake)
                antennas[name] = _antenna(name, own, given, intake) if own and is_whole else None
    elif node is not None:
        intake.refuse(node.at, "under `antennas`, give each one a name, like `whip: {gain: ...}`")
    return antennas


def names_a_dish(node: Node | None) -> bool:
    """Whether or not that antenna can be read."""
    entries = (own for _, own in node.items()) if isinstance(node, Block) else ()
    blocks = (entry for entry in entries if isinstance(entry, Block))
    return any(squash(name) == "diameter" for block in blocks for name, _ in block.items())


def _is_whole(own: AntennaKeys, given: keys.Given, name: str, intake: Intake) -> bool:
    is_dish, problems = not given.lacks("diameter"), len(intake.problems)
    if given.lacks("gain") and (given.lacks("efficiency") or not is_dish):
        how = "`efficiency`, or both" if is_dish else "one for each frequency range"
        message = f"the antenna {quote(name)} needs `gain`: add the peak gain, or {how}"
        intake.refuse(given.at, message)
    for key in (key for key in ("efficiency", "feed_diameter") if key in given.nodes):
        if not is_dish:
            intake.refuse(given.places[key], f"`{key}` is for a dish: add `diameter`, or remove it")
    if own.diameter_cm and (own.feed_diameter_cm or 0) >= own.diameter_cm:
        message = "the feed must be smaller than the dish: check both figures and their units"
        intake.refuse(given.nodes["feed_diameter"].at, message)
    is_read = given.spoilt.isdisjoint(("gain", "diameter", "efficiency"))
    return is_read and len(intake.problems) == problems and bool(own.gain or own.dish)


def _antenna(name: str, own: AntennaKeys, given: keys.Given, intake: Intake) -> Antenna:
    in_db = any(gain.in_db for gain in own.gain)
    if own.gain_unit:
        intake.note_use("gain_unit", given.nodes["gain_unit"].at, in_db)
        return Antenna(name, own.referred_to(own.gain_unit), None)
    question = questions.gain_in_db(name)
    return Antenna(
        name, own, question.doubt(given.nodes["gain"], Origin(), name) if in_db else None
    )


def new_name(text: str, taken: Mapping[str, object]) -> str:
    name = read_line(text)
    if name in taken:
        raise Refusal(f"{quote(name)} is already given: keep one")
    return name


def known_name(text: str, names: Iterable[str], kind: str) -> str:
    """The radio or antenna that `text` refers to, in any case and spacing if that is clear."""
    names = list(names)
    matches = [text] if text in names else [n for n in names if squash(n) == squash(text)]
    if len(matches) != 1:
        fix = advice(text, names[:500]) if names else f"define it under `{kind}s`"
        raise Refusal(f"there is no {kind} {quote(text)}: {fix}")
    return str(matches[0])


def named(names: Sequence[str], antennas: Antennas) -> list[Antenna | None]:
    return [antennas[name] for name in each(lambda n: known_name(n, antennas, "antenna"), names)]

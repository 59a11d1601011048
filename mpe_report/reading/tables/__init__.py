"""Tune-up documents: from a file to blocks of mode keys, which are read like any others."""

from collections.abc import Sequence
from functools import partial

from mpe_report.device.table_keys import TableKeys
from mpe_report.device.typed import Refusal, Style, Typed, listed, quote, squash
from mpe_report.reading import files, keys
from mpe_report.reading.antennas import Antennas
from mpe_report.reading.intake import Intake
from mpe_report.reading.keys import Given
from mpe_report.reading.nodes import Block, Node
from mpe_report.reading.origin import Split, TableHome
from mpe_report.reading.tables import families
from mpe_report.reading.tables.document import Document
from mpe_report.reading.tables.modes import Made, Maker
from mpe_report.reading.tables.reading import Reading
from mpe_report.reading.tables.selection import as_yaml
from mpe_report.reading.tables.terms import Terms


def read_modes(
    node: Node, radio: str, defaults: Given, antennas: Antennas, intake: Intake
) -> list[Block]:
    made, terms = _made(node, radio, defaults, antennas, intake)
    names = list(_by_radio_column(made))
    if len(names) > 1:
        # As modes of one radio they would never be summed.
        line = terms.home.line(f"technology: {as_yaml(names[0])}")
        raise Refusal(
            f"the table holds several radios ({listed(names[:5], 'and')}): name it under `radios` "
            f"instead or, to take one of them, {line}"
        )
    is_asked = "one_radio" in terms.defaults.values | terms.beside.values
    is_said = any(figures.is_said_at_once for figures, _ in made)
    if not _note_families(made) and (is_asked or is_said):
        _note_parts(made)
    return [block for _, block in made]


def read_radios(node: Node, antennas: Antennas, intake: Intake) -> dict[Typed, list[Block]]:
    """A `Radio` column wins; without one, each family of technology is a radio."""
    made, terms = _made(node, "", Given(node.at), antennas, intake)
    radios = _by_radio_column(made)
    for own in radios.values():
        _note_families(own)
    names = families.transmitters([figures for figures, _ in made])
    by_family: dict[str, list[Made]] = {}
    for one in (one for one in made if "radio" not in one.figures.by_key()):
        technology = (cell.text for cell in one.figures.cells if cell.header.role == "technology")
        if one.block.origin.lacks_radio:
            intake.refuse(one.block.origin.lacks_radio, "the radio is missing")
        elif family := names[one.figures] or next(technology, ""):
            by_family.setdefault(family, []).append(one)
        else:
            line = terms.home.line("columns: {A: radio}")
            how = f"name the table under a radio's `modes` or, if a column names it, {line}"
            raise Refusal(
                f"no `Radio` column or technology names the radio of this row: {how}",
                one.figures.at,
            )
    for family, own in by_family.items():
        name = families.radio_name(family, [figures for figures, _ in own])
        name = next((known for known in radios if squash(known) == squash(name)), name)
        radios.setdefault(Typed(name, own[0].figures.at, Style()), []).extend(own)
        intake.radio_names[name] = partial(families.is_name_of, family)
        _note_parts(own)
    return {name: [block for _, block in own] for name, own in radios.items()}


def _made(
    node: Node, radio: str, defaults: Given, antennas: Antennas, intake: Intake
) -> tuple[list[Made], Terms]:
    if isinstance(node, Block):
        own, given = keys.build(TableKeys, node, "a table", intake)
    else:
        own, given = TableKeys(file=str(node)), Given(node.at, {"file": node})
    named = given.nodes["file"]
    path = files.named_path(str(named), named.at, files.TUNE_UP_SUFFIXES, "a tune-up table")
    home = TableHome(path.name, f"under the radio {quote(radio)}" if radio else "beside `file`")
    if not isinstance(node, Block):
        home.shell = f"{'modes' if radio else 'radios'}: {{file: {as_yaml(str(named))}, "
        home.where = home.where if radio else "in `radios: {file: ..., ...}`"
    terms = Terms(radio, defaults, given, antennas, home)
    if not own or given.spoilt:
        return [], terms
    document = intake.documents.get(path.resolve())
    if not isinstance(document, Document):
        document = intake.documents[path.resolve()] = Document(path, intake)
    document.is_answered |= terms.value("unread_figures") is not None
    made = Maker(Reading(document, own, terms, intake)).made()
    document.figures[radio] = [figures for figures, _ in made]
    return made, terms


def _by_radio_column(made: Sequence[Made]) -> dict[Typed, list[Made]]:
    radios: dict[Typed, list[Made]] = {}
    spellings: dict[str, Typed] = {}
    for one in made:
        if cell := next((cell for cell in one.figures.cells if cell.header.key == "radio"), None):
            radios.setdefault(spellings.setdefault(squash(cell.text), cell.text), []).append(one)
    return radios


def _note_families(made: Sequence[Made]) -> bool:
    """Two families under one radio may be two transmitters."""
    names = families.transmitters([figures for figures, _ in made])
    found = list(dict.fromkeys(filter(None, names.values())))
    if len(found) > 1:
        for figures, block in made:
            split = Split(tuple(found), names[figures] or "other", made[0].figures.at)
            block.origin = block.origin._replace(split=split)
    return len(found) > 1


def _note_parts(made: Sequence[Made]) -> None:
    """So may the bands of a Wi-Fi radio that we made, or its LTE and NR."""
    parts = {figures: families.parts_of(figures) for figures, _ in made}
    found = tuple(dict.fromkeys(part for own in parts.values() for part in own))
    if len(found) > 1:
        for figures, block in made:
            name = "".join(parts[figures]) or "other"
            own = families.wifi_band if figures.family == "Wi-Fi" and parts[figures][1:] else name
            block.origin = block.origin._replace(split=Split(found, own, made[0].figures.at))

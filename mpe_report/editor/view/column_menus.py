"""The menu over each column of a table: how it was read, and what else it may hold."""

from collections.abc import Iterator, Sequence

from mpe_report.device.typed import squash
from mpe_report.editor.declared import Control, label_of
from mpe_report.editor.edits.edit import Edit
from mpe_report.editor.edits.tables import Source
from mpe_report.editor.view.forms import Field, Option
from mpe_report.editor.view.places import identifier
from mpe_report.editor.yaml_text.tree import Node
from mpe_report.reading.tables.headers import LABEL_ROLES, Header
from mpe_report.reading.tables.naming import ignoring

_LONGEST_NAME = 80
_ROLES = {"maximum": "max.", "target": "target", "directional": "directional"}
# As `columns` takes them.
MEANINGS = {
    "ignore": "Not used",
    "name": "Mode",
    "radio": "Radio",
    "label": "Label",
    "channel": "Channel",
    "note": "Note",
    "band MHz": "Band, MHz",
    "frequency MHz": "Frequency, MHz",
    "frequency GHz": "Frequency, GHz",
    "bandwidth MHz": "Bandwidth, MHz",
    "target power dBm": "Target power, dBm",
    **{f"max power {unit}": f"Max. power, {unit}" for unit in ("dBm", "mW", "W")},
    **{
        f"{role} power dBm chain {chain}": f"{name} power of antenna {chain}, dBm"
        for role, name in (("target", "Target"), ("max", "Max."))
        for chain in range(1, 5)
    },
    "measured dBm": "Measured power, dBm",
    "eirp dBm": "EIRP, dBm",
    "erp dBm": "ERP, dBm",
    "tolerance dB": "Tolerance, dB",
    "gain dBi": "Gain, dBi",
    "gain dBd": "Gain, dBd",
    "directional gain dBi": "Directional gain, dBi",
    "antenna": "Antenna",
    "chains": "Number of chains",
    "cable_loss dB": "Cable loss, dB",
    "duty_cycle %": "Duty cycle, %",
    "distance cm": "Distance, cm",
    "distance mm": "Distance, mm",
    "sar W/kg": "SAR, W/kg",
    "markets": "Markets",
}


def as_read(header: Header) -> str:
    if header.question:
        return "Choose"
    if not header.key:
        return "Label" if header.role in (*LABEL_ROLES, "unit") else "Not used"
    name = "Mode" if header.key == "name" else label_of(header.key)
    if role := _ROLES.get(header.role):
        name = f"{role.capitalize()} {name if name.isupper() else name.lower()}"
    name += f" of antenna {header.chain}" * bool(header.chain)
    return ", ".join(filter(None, [name, header.unit + header.per]))


def names_of(header: Header, others: Sequence[Header], letter: str) -> Iterator[str]:
    """Its header where that is clear, since a letter holds in every table that is read."""
    texts = [squash(own.text) for own in others]
    if 0 < len(header.text) < _LONGEST_NAME and texts.count(squash(header.text)) == 1:
        yield " ".join(header.text.split())
    yield letter


def menu(
    root: Node, sources: Sequence[Source], header: Header, names: Sequence[str], place: object
) -> Field:
    entries = ((name, root.at(*sources[0].route, "columns", name)) for name in names)
    name, given = next(((n, node.real.text or "") for n, node in entries if node), (names[0], ""))
    unused = ignoring(header.text) if name == names[-1] else "ignore"
    meanings = {unused if value == "ignore" else value: own for value, own in MEANINGS.items()}
    meanings |= {given: meanings.get(given, given)} if given else {}
    options = [Option("", "Read it from the header" if given else as_read(header), not given)]
    options += [Option(value, label, value == given) for value, label in meanings.items()]
    edit = Edit(action="column", tables=tuple(s.route for s in sources), keys=tuple(names))
    label = f"What column {names[0]} holds"
    return Field(identifier("menu", place), label, edit, Control.MENU, given, options=options)

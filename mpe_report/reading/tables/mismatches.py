"""Where `columns` gives a column another unit or quantity than the document does."""

import re
from collections.abc import Iterator

from mpe_report.device.doubts import Doubt
from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.typed import Style, Typed, listed, plain, quote, squash
from mpe_report.device.units import kind_of, unit_key
from mpe_report.reading.origin import Origin, TableHome
from mpe_report.reading.questions import Option, Question
from mpe_report.reading.tables.borrowing import power_unit_in
from mpe_report.reading.tables.headers import AMOUNTS, Header, classify, is_power_unit
from mpe_report.reading.tables.naming import Naming, in_unit_of, meaning_of, overruling
from mpe_report.reading.tables.selection import as_yaml
from mpe_report.reading.tables.table import Table
from mpe_report.reading.tables.vocabulary import has, lowered

_QUANTITIES = (*POWER_KEYS, "tolerance", "gain", "cable_loss", "duty_cycle", "distance", "sar")


def doubts_of(table: Table, naming: Naming) -> Iterator[Doubt]:
    """An entry may be older than the document. One that quotes what it overrules is meant."""
    layout, origin = table.block.layout, Origin(TableHome(table.terms.home.file, "beside `file`"))
    for column, (name, read) in sorted(layout.given.items()):
        given, (own, *known) = layout.headers[column], overruling(naming.meanings[name])
        if not given.key or column not in table.filled:
            continue
        is_power = given.key in AMOUNTS and read.key in (None, *AMOUNTS)
        read = read._replace(
            unit=read.unit or _unit_inside(read.text) or table.power_unit * is_power
        )
        quantity, unit = _other_quantity(given, read), _other_unit(given, read)
        said = list(filter(None, (quantity, unit)))
        if name != naming.by_letter(table.area.name(column)):
            known += (find(given, classify(name)) for find in (_other_quantity, _other_unit))
        if set(map(squash, said)) <= set(map(squash, known)):
            continue
        right = meaning_of(read._replace(key=_key(read)), "") if quantity else own
        right = in_unit_of(read if read.unit or read.key not in AMOUNTS else given, right)
        options = (
            Option("the document is right", _entry(name, right)),
            Option("the document is wrong", _entry(name, " not ".join((own, *said)))),
        )
        text = (
            f"`columns` reads column {table.area.name(column)} ({quote(read.text)}) as "
            f"{quote(own)}, but the document says {listed(said, 'and')}"
        )
        question = Question("column-mismatch", given.key, text, "columns", options, is_open=True)
        yield question.doubt(Typed("", table.at(table.header_row, column), Style()), origin)


def _entry(name: str, meaning: str) -> str:
    return f"{{{as_yaml(name)}: {as_yaml(meaning)}}}"


def _unit_inside(header: str) -> str:
    """
    >>> _unit_inside("Power (W ERP)"), _unit_inside("Gain dBd peak"), _unit_inside("Gain")
    ('W', 'dBd', '')
    """
    gain = re.search(r"(?i)\bdB[id]\b", plain(header))
    return gain[0] if gain else power_unit_in(re.sub(r"\d ?W\b", "", header))


def _key(header: Header) -> str | None:
    """A measured power has its kind as its role."""
    return header.role if header.key == "measured" else header.key


def _other_quantity(given: Header, read: Header) -> str:
    """A plain `Power` may be of any kind, and labs head powers as a `Tolerance (dBm)` too."""
    said, key = lowered(read.text), _key(read)
    if given.key not in _QUANTITIES or key not in _QUANTITIES:
        return ""
    if given.key == key:
        is_target = read.role == "target" and has(said, "target|nominal|{without}")
        return "target" * (is_target and given.role == "maximum")
    if key == "power":
        return "conducted" * has(said, "conducted")
    if key == "tolerance" and given.key in AMOUNTS and (is_power_unit(read.unit) or not read.unit):
        return ""
    return key


def _other_unit(given: Header, read: Header) -> str:
    """With a density's bandwidth, or the distance of a field strength."""
    (own, _, own_distance), (unit, _, distance) = (h.unit.partition(" @ ") for h in (given, read))
    widths = {re.sub(r"^/1(?=\D)", "/", squash(header.per)) for header in (given, read)} - {""}
    distances = {squash(own_distance), squash(distance)} - {""}
    is_other = len(widths) > 1 or len(distances) > 1
    if own and unit and not is_other:
        keys, kind = (unit_key(own), unit_key(unit)), kind_of(unit)
        is_akin = kind_of(own) is kind
        is_same = is_akin and (not kind or kind.convert(2, keys[0]) == kind.convert(2, keys[1]))
        # Plain dB only lacks its reference.
        is_vague = all(key.startswith("db") for key in keys) and (
            keys[1] == "db" or given.key == "tolerance"
        )
        # The end of `Channel M` or `2440 MHz` is no unit.
        text = plain(read.text)
        is_plain = re.search(rf"[(\[] ?{re.escape(unit)}", text) or (
            (is_akin or given.key == read.key) and not re.search(r"(?i)\d ?[kmg]hz\W*$", text)
        )
        is_other = bool(is_plain) and not (is_same or is_vague)
    return (read.unit + read.per) * is_other

"""One row's cells as typed values, and cells that state one quantity twice."""

import contextlib
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from mpe_report.device.gains import parse_gain, with_reference
from mpe_report.device.powers import Power, maximum_mw, parse_power
from mpe_report.device.quantities import parse_figure
from mpe_report.device.typed import Refusal, T, Typed, each, plain, quote
from mpe_report.device.units import AGREEMENT, GAIN, POWER, Kind, unit_key
from mpe_report.reading.tables.headers import Header, is_unit
from mpe_report.reading.tables.vocabulary import has, lowered
from mpe_report.rules.physics import decibels, linear

_COARSEST_DB = 0.1
_BLANK = re.compile(r"(?i)[-/\\ ]*|n/?\.?a\.?|[无無]")
_MARKS = re.compile(
    r"(?i)(?<=[\w%)]) ?(?:[*†‡#※]+$|\[\d\]|\(?note ?\d\)?|[⁽]?[⁰¹²³⁴-⁹]+[⁾]?(?=$| ?[±+d]))"
)
_REMARK = re.compile(
    r"(?i)(?<=[\dmwb]) ?(\((?!max|peak)[a-z]{3}[^()]*\)|(?:/ ?|per )(?:chain|port|ant\w*|path))$"
)


class Cell(NamedTuple):
    header: Header
    text: Typed  # with the header's unit, where the cell has none
    is_bare: bool = False  # of a unit of its own


Row = Mapping[str, Sequence[Cell]]  # filled cells, by key


def is_blank(text: str) -> bool:
    return bool(_BLANK.fullmatch(plain(text[:50])))


def is_empty(text: str) -> bool:
    """Does it say that there is no figure?"""
    return _is_empty(str(text[:50]))


@lru_cache(maxsize=4096)
def _is_empty(text: str) -> bool:
    return is_blank(text) or has(lowered(text), "^({unsupported})[^0-9]*$")


def by_key(cells: Iterable[Cell]) -> dict[str, list[Cell]]:
    """Those of a column without a key stand under its role."""
    row: dict[str, list[Cell]] = {}
    for cell in cells:
        row.setdefault(cell.header.key or cell.header.role, []).append(cell)
    return row


def without_remarks(text: str) -> tuple[str, str]:
    """A figure without its footnote marks, and the words after it.

    >>> without_remarks("20¹"), without_remarks("20 dBm/chain*"), without_remarks("1×10³")
    (('20', ''), ('20 dBm', 'per chain'), ('1×10³', ''))
    """
    if (text[-1:].isdigit() and text.isascii()) or re.search(r"[x×*·] ?10[^ \d]|/c?m²", text):
        return text, ""
    figure = _MARKS.sub("", text)
    remark = _REMARK.search(figure)
    if not remark or is_unit(remark[1]) or re.search(r"(?i)\bei?rp\b", remark[1]):
        return figure, ""
    return figure[: remark.start()].strip(), re.sub("^/ ?", "per ", remark[1]).strip("()")


def with_unit(text: str, header: Header) -> str:
    """
    >>> [with_unit(text, Header("", "power", "dBm")) for text in ("15 ± 1 dB", "2 W")]
    ['15 ± 1 dB dBm', '2 W']
    """
    unit, _, distance = header.unit.partition(" @ ")
    bare = re.sub(r"(?i)(?<=\d)e[+-]?\d|to|(?<=\d) ?x ?(?=[+-]?\d)", "", plain(text))
    if header.key in ("power", "eirp", "erp", "tolerance") and unit_key(unit) in POWER.units:
        bare = re.sub(r"(?i)(?<=\d)( ?[±+].*?)(db\b|%)", r"\1", bare)
    is_ratio = header.key == "duty_cycle" and re.search("[/:xX×*]", text)
    if header.key == "tolerance":
        text = re.sub(r"^([-−–][\d.]+ ?[~～] ?)(?=\d)", r"\1+", text)
    if unit and not is_ratio and not re.search('[A-Za-z%"]', bare):
        text = f"{text} {unit}"
    if header.key == "gain" and unit_key(unit) in ("dbi", "dbd"):
        text = with_reference(text, unit)
    if header.per and "hz" not in text.lower():
        text = re.sub(r"(?i)dB[mW]|[mun]?W\b", lambda match: match[0] + header.per, plain(text))
    if header.spread and header.key != "tolerance" and not has_spread(text):
        text = f"{text} {header.spread}"
    return f"{text} @ {distance}" if distance and not re.search(r"@|\bat\b", text) else text


def has_spread(text: str) -> bool:
    """The `+` of `2E+04` or `20+20` is none."""
    with contextlib.suppress(Refusal):
        if parse_power(text).tolerance_db is None:
            return False
    return bool(re.search(r"\d.*[±+]", plain(text)))


def parsed(parse: Callable[[str], T], text: Typed) -> T:
    """With any refusal placed at its cell."""
    return each(parse, [text])[0]


def power_in(cell: Cell) -> Power:
    return parsed(parse_power, cell.text)


def amount(cell: Cell, kind: Kind) -> float:
    """On a linear scale, with any tolerance."""
    if kind is POWER:
        if (power := power_in(cell)).per_mhz:
            message = "is a density, which cannot be compared with the row's other powers"
            raise Refusal(f"{quote(cell.text)} {message}: give the total", cell.text.at)
        return maximum_mw(power)
    if kind is GAIN:
        return linear(parsed(parse_gain, cell.text).gain_dbi)
    return parsed(kind.parse, cell.text)


def _is_rounding_of(cell: Cell, value: float, kind: Kind) -> bool:
    try:
        figure = parse_figure(cell.text)
    except Refusal:
        return abs(amount(cell, kind) - value) <= value * 1e-9
    own = amount(cell, kind)
    if unit_key(figure.unit).startswith("db") and kind in (POWER, GAIN):
        return abs(decibels(own / value)) <= min(figure.step, _COARSEST_DB) * 0.501
    return abs(own - value) * figure.number <= own * figure.step * 0.501


def agrees(cell: Cell, value: float, kind: Kind) -> bool:
    own = amount(cell, kind)
    return max(own, value) <= min(own, value) * AGREEMENT or _is_rounding_of(cell, value, kind)


def one_of(cells: Sequence[Cell], kind: Kind) -> Cell:
    """Of columns for one quantity, the one that the others were rounded from."""
    if len(cells) == 1:
        return cells[0]
    # Of several channels, or of a peak and an average, the highest counts.
    apart: dict[tuple[str, str], list[Cell]] = {}
    for cell in cells:
        apart.setdefault((cell.header.channel, cell.header.statistic), []).append(cell)
    if len(apart) > 1 and (
        all(channel for channel, _ in apart) or len({s for _, s in apart} - {""}) > 1
    ):
        return max((one_of(own, kind) for own in apart.values()), key=lambda c: amount(c, kind))
    for cell in cells:
        if all(_is_rounding_of(other, amount(cell, kind), kind) for other in cells):
            return cell
    highest = max(cells, key=lambda cell: amount(cell, kind))
    for cell in cells:
        if not agrees(cell, amount(highest, kind), kind):
            raise disagreement(cell, f"{quote(highest.text)} under {quote(highest.header.text)}")
    return highest


def _wording(text: str) -> str:
    return plain(text).lower()


def same(cells: Sequence[Cell], meaning: Callable[[str], object] = _wording) -> Typed:
    for cell in cells[1:]:
        if meaning(cell.text) != meaning(cells[0].text):
            raise disagreement(cell, f"{quote(cells[0].text)} under {quote(cells[0].header.text)}")
    return cells[0].text


def disagreement(cell: Cell, other: str) -> Refusal:
    message = f"{quote(cell.text)} does not agree with {other}: correct one, or ignore a column"
    return Refusal(message, cell.text.at)

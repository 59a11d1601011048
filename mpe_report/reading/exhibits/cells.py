"""The figures in one cell."""

import re
from dataclasses import replace
from decimal import Decimal

from mpe_report.device.numerals import with_exponents
from mpe_report.device.quantities import Figure, kind_name
from mpe_report.device.typed import plain
from mpe_report.device.units import POWER, unit_key
from mpe_report.reading.exhibits.columns import UNIT, classify, spelt_unit, units_in_order
from mpe_report.reading.exhibits.model import LEVELS, SPREAD, TARGET, VALUES, Column, Printed
from mpe_report.rules.physics import decibels

UNSIGNED = r"(?:\d{1,3}(?:,\d{3})+\.\d+|\d+(?:[.,]\d+)?|\.\d+)(?:e[+-]?\d{1,2})?"
NUMBER = rf"[+-]?{UNSIGNED}"
_SPREAD = rf"\(?(?:±|\+ ?/? ?-|\+(?= ?[\d.]+ ?(?:db)? ?[/,] ?-)) ?(?P<spread>{UNSIGNED})"
FIGURE = re.compile(
    rf"(?i)(?P<number>{NUMBER})(?: ?(?:[kmg]hz|dbm)? ?(?:-|~|to) ?(?P<top>{NUMBER}))?"
    rf"(?: ?(?:(?P<unit>{UNIT})|[(\[] ?(?P<bracketed>{UNIT}) ?[)\]]))?"
    rf"(?: ?{_SPREAD} ?(?P<of>dbm?|%)?(?: ?[/,] ?- ?{UNSIGNED} ?(?:dbm?)?)?\)?"
    r"(?: ?\((?P<after>dbm)\))?)?"
)
_BETWEEN = re.compile(r"(?i)(?:[\s()\[\]/,;=*†<>≤≥≈~±]|\bor\b|\b(?:max|min|typ|note ?\d?)\b\.?)*")
# Words beside a figure that leave it as it is.
_REMARK = re.compile(
    rf"(?i) of (the )?limit$|\(note ?\d\)"
    rf"|\((?!{UNIT}\))(?![^)]*(per|each|chain|port))[a-z .-]{{3,}}\)"
)
_GROUPED = r"(?<![\w.,])(\d\d?) (\d{3})(?!\d)"
_TERMS = re.compile(rf"{UNSIGNED} ?%?( ?\+ ?{UNSIGNED} ?%?)+")
_LONGEST_FIGURE = 8  # digits; a spreadsheet stores more than it shows
_SHARE = re.compile(r"(\d) ?[/:] ?(\d+(?:\.\d+)?)")
_SIGNS = re.compile(r"^(±|\+ ?/ ?-|(-[\d.]+ ?(dB)? ?[/~,] ?\+)|\+(?=[\d.]+ ?(dB)? ?[/~,] ?-))")
_MOST_SPREAD_DB, _MOST_DB, _MOST = 10, 200, 1e12


def tidy_text(text: str) -> str:
    """
    >>> tidy_text("2 480 ㎒, 1.2×10⁻³")
    '2480 MHz, 1.2e-3'
    """
    return re.sub(rf"(?i){_GROUPED}(?=(\.\d+)? ?(mhz|~))", r"\1\2", with_exponents(plain(text)))


def _in_cell(text: str) -> str:
    """Without remarks, and without the spaces that group decimals."""
    spelt = re.sub(r"^- (?=\d)", "-", _REMARK.sub("", tidy_text(text[:200])).strip())
    return (
        spelt.replace(" ", "") if re.fullmatch(r"-?\d+[.,]\d{3}( \d{3})* \d{1,3}", spelt) else spelt
    )


def figure_of(token: str, unit: str, text: str, has_commas: bool) -> Figure:
    """`has_commas`: the document's other figures have decimal commas."""
    is_grouped = re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?", token)
    is_thousands = is_grouped and ("." in token or not has_commas or unit == "MHz")
    number = Decimal(token.replace(",", "" if is_thousands else "."))
    if len(number.as_tuple().digits) > _LONGEST_FIGURE:
        text = text.replace(token, f"{Decimal(f'{number:.6g}'):f}")
    return Figure(
        text, float(number), 10.0 ** int(number.as_tuple().exponent), unit, kind_name(unit)
    )


def unit_in(match: re.Match[str]) -> str:
    """Of a match of `FIGURE`."""
    is_level = (match["of"] or "").lower() == "dbm" or match["after"]
    return spelt_unit(match["unit"] or match["bracketed"] or "dbm" * bool(is_level))[0]


def is_figure(text: str) -> bool:
    """
    >>> [is_figure(text) for text in ("1.26\\n(1dBi)", "<3.0", "802.11b", "f/1500", "Ant 1")]
    [True, True, False, False, False]
    """
    spelt = _SIGNS.sub("", _in_cell(text), 1)
    return bool(FIGURE.search(spelt) and _BETWEEN.fullmatch(FIGURE.sub("", spelt)))


def read_cell(column: Column, text: str, has_commas: bool) -> list[Printed] | None:
    """None where it holds figures that cannot be read for sure."""
    spelt, quantity = _in_cell(text), column.quantity
    if quantity == "frequency":
        return _frequency(column, spelt, has_commas)
    spelt = re.sub(r"(?<=[\d)%a-z]) ?[<≤].*", "", spelt)  # `0.02 < 1` repeats its limit
    if quantity == "duty_cycle" and (share := _SHARE.fullmatch(spelt)):
        percent = 100 * float(share[1]) / max(float(share[2]), 1)
        return [Printed(column._replace(unit="%"), Figure(spelt, percent, 0, "%", None))]
    if quantity in (*LEVELS, "tolerance", "") and (sign := _SIGNS.match(spelt)):
        return _tolerance(column, spelt, sign.end(), has_commas)
    if quantity in ("", "ratio", "value", "sum", "power_density") and _TERMS.fullmatch(spelt):
        column = column._replace(quantity="power_density" if "m2" in column.unit else "ratio")
        terms = (_figures(column, term, has_commas) or () for term in spelt.split("+"))
        return [printed for term in terms for printed in term]
    return _figures(column, spelt, has_commas) if is_figure(spelt) else None


def _tolerance(column: Column, spelt: str, start: int, has_commas: bool) -> list[Printed] | None:
    """Its ± says so, whatever the header."""
    if not (match := FIGURE.fullmatch(re.sub(r"[/~,] ?-.*", "", spelt[start:]).strip())):
        return None
    unit = "%" if "%" in (column.unit, unit_in(match)) else "dB"
    column = column._replace(quantity="tolerance", unit=unit, role=SPREAD)
    return [Printed(column, figure_of(match["number"], unit, spelt, has_commas))]


def _figures(column: Column, spelt: str, has_commas: bool) -> list[Printed] | None:
    """One, or the same in several units."""
    matches, units = list(FIGURE.finditer(spelt)), units_in_order(column.header)
    is_quotient = "/" in FIGURE.sub("", spelt) and not unit_in(matches[0])
    if is_quotient and len(matches) > max(len(units), 1):
        return None
    found: list[Printed] = []
    for index, match in enumerate(matches):
        unit = unit_in(match) or (units[index] if len(units) == len(matches) > 1 else column.unit)
        if (
            index
            and not unit_in(match)
            and found[0].figure.unit == "dBi"
            and unit in ("dBi", "")
            and "(" in spelt
        ):
            unit = "numeric"
        own = column if unit == column.unit else classify(column.header, unit)
        if not (printed := printed_of(own, match, has_commas)):
            return None
        if not index and spelt[0] in "<≤" and own.quantity in (*VALUES, "ratio"):
            printed = replace(
                printed, figure=printed.figure._replace(text=f"< {printed.figure.text}")
            )
        found.append(printed)
    return found if len({printed.figure.unit for printed in found}) == len(found) else None


def printed_of(column: Column, match: re.Match[str], has_commas: bool) -> Printed | None:
    """A tolerance with its own middle, like `13 ± 1`, is a power."""

    def number(name: str) -> float:
        return figure_of(match[name], column.unit, "", has_commas).number

    spread_db = top = None
    if column.quantity == "frequency":
        top = number("top") if match["top"] else None
    elif match["spread"] or match["top"]:
        if column.quantity not in (*LEVELS, "tolerance"):
            return None
        spread_db = number("spread") if match["spread"] else number("top") - number("number")
        if match["of"] == "%":
            spread_db = decibels(1 + spread_db / 100)
        elif column.unit not in ("dBm", "dB", "") and (match["of"] or "").lower() != "db":
            return None
        if not 0 <= spread_db <= _MOST_SPREAD_DB:
            return None
        if column.quantity == "tolerance" and match["top"] and number("number") == -number("top"):
            return Printed(column, figure_of(match["top"], "dB", match[0], has_commas))
        quantity = column.quantity if column.quantity in LEVELS else "power"
        unit = "dBm" if column.unit in ("dB", "") else column.unit
        column = column._replace(quantity=quantity, unit=unit, role=TARGET)
    text = match[0].strip()
    figure = figure_of(match["number"], column.unit, text, has_commas)
    return Printed(column, figure, spread_db, top) if _is_possible(figure) else None


def _is_possible(figure: Figure) -> bool:
    """A power of 0 W or 500 dBm is a misreading, or a blank."""
    if figure.kind == POWER.name:
        return POWER.least <= POWER.convert(figure.number, unit_key(figure.unit)) <= POWER.most
    is_level = figure.unit.startswith("dB")
    return abs(figure.number) < _MOST_DB if is_level else 0 <= figure.number < _MOST


def _frequency(column: Column, spelt: str, has_commas: bool) -> list[Printed] | None:
    """Several make a range. A channel's number may stand beside them."""
    numbers = re.sub(r"(?i)\b(ch(an|annel)?\.? ?\d+|low|mid(dle)?|high)\b", " ", spelt)
    numbers = re.sub(_GROUPED, r"\1\2", numbers)
    units = {spelt_unit(unit)[0] for unit in re.findall(r"(?i)[kmg]hz", numbers)}
    numbers = re.sub(r"(?i)[kmg]hz|\bto\b|\band\b", " ", numbers)
    if re.search(r"[^\W\d]", numbers) or len(units) > 1:
        return None
    unit = next(iter(units), column.unit)
    figures = [figure_of(n, unit, spelt, has_commas) for n in re.findall(UNSIGNED, numbers)]
    top = max((figure.number for figure in figures), default=0)
    if not re.search(r"[-~]|to", spelt):
        figures = [figure for figure in figures if figure.number * 8 > top]
    if not figures or not top:
        return None
    low = min(figures, key=lambda figure: figure.number)
    return [Printed(column._replace(unit=unit), low, top=top if top > low.number else None)]

"""Figures in the text: lists of labelled values, formulas with their figures, and sums."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mpe_report.reading.exhibits.cells import (
    FIGURE,
    UNSIGNED,
    figure_of,
    printed_of,
    read_cell,
    tidy_text,
    unit_in,
)
from mpe_report.reading.exhibits.columns import UNIT, classify, is_named, spelt_unit
from mpe_report.reading.exhibits.model import (
    BOUNDS,
    FORMULA,
    LEVELS,
    RESULTS,
    Column,
    Line,
    Paragraph,
    Printed,
    Table,
    Term,
    WrittenSum,
)
from mpe_report.reading.exhibits.vocabulary import says, words

_LONGEST_LABEL, _LONGEST_HEADER = 120, 60
_DUTY_SHARE = re.compile(r"(?i)duty (?:cycle|factor)\D{0,12}(\d ?[/:] ?\d+(?:\.\d+)?)")
_BOUNDS_RULE = re.compile(r"(?i)(<=?|≤|than|from|\bto|below|above|beyond) ?$")
_BAND_OF_GAIN = re.compile(r"(?i)[\d.~-]+ ?[gm]hz[^;,]{0,16}dBi")
_FARTHEST = 6  # paragraphs between two values of one list
_FILLER = re.compile(r"(?i)(?:\W|\b(?:is|are|of|or|i\.e|was|to|equals?|about|which)\b)*")
_IN_FORMULA = re.compile(r"[*×·/^√+π§]\W?$|\d ?[x-] ?$|[\w.]$")
_GOES_ON = re.compile(r"\)?\]? ?[*×·/^+]|\)? ?x ?[\d(]|[a-zA-Z]|\.\d| ?- ?\d")
_N, _OPEN, _SHUT = UNSIGNED, r"[ (\[{]*", r"[ )\]}]*"
_EXCLUSION = re.compile(
    rf"(?i)(?<![\w.])(?P<power>{_N}){_OPEN}(?:mw)?{_SHUT}"
    rf"/{_OPEN}(?P<distance>{_N}){_OPEN}(?:mm)?{_SHUT}"
    rf"[*×·x•.]?{_OPEN}(?:√|sqrt|[*×·x•]){_OPEN}(?:√|sqrt)?{_OPEN}"
    rf"(?P<frequency>{_N}){_OPEN}(?:ghz)?{_SHUT}"
    rf"(?:\^ ?\(?(?:0\.5|1/2)\)?)?{_SHUT}= ?(?P<value>{_N})(?: ?(?:<=?|≤) ?(?P<threshold>{_N}))?"
)
_FORMULA_UNITS = {"power": "mW", "distance": "mm", "frequency": "GHz", "value": "", "threshold": ""}
_FIGURE = rf"({_N}) ?({UNIT})?"
_NAME = r"(?: ?\([a-z][^()=+]*\)| ?\(\d[\d.]* ?g[^()=+]*\))?"
_SQUARED = r"(?<=[)\]]) ?\^?[2²](?![\d.,])"
_TERM = rf"[(\[]? ?{_FIGURE}(?: ?/ ?{_FIGURE})? ?[)\]]?(?:{_SQUARED})?{_NAME}"
# A sum without its terms, as in `The sum of the ratios is 0.25`.
_TOTAL = (
    r"({sum})[^=/]*?\bratios?\b[^=/]*?(\bis|=|:) ?"
    r"(?P<total>0[.,]\d+|1[.,]\d*[1-9]\d*)(?![\w.,]*\d| ?[+/*×])"
)
_TERMS = rf"{_TERM}(?: ?\+ ?{_TERM})+"
_SUM = re.compile(
    rf"(?i)(?<![\w.*×/-])(?P<terms>{_TERMS}) ?= ?(?:{_TERMS} ?= ?)?(?P<total>{_FIGURE})"
)


def sums_in(paragraphs: Sequence[Paragraph], has_commas: bool) -> Iterator[WrittenSum]:
    for index, paragraph in enumerate(paragraphs):
        text, done = tidy_text(paragraph.text), 0
        around = " ".join(own.text for own in paragraphs[max(index - 3, 0) : index + 1])
        for match in _SUM.finditer(text) if "+" in text else ():
            terms = [_term(own, has_commas) for own in re.split(r"(?<![eE])\+", match["terms"])]
            total = _term(match["total"], has_commas).figure
            figures = [total, *(term.figure for term in terms if not term.limit)]
            is_power = any(spelt_unit(own.unit)[1] in ("power", "db", "gain") for own in figures)
            are_small = [bool(term.limit) or term.figure.number < 1 for term in terms]
            is_said = says(around, "{summed}") and (total.unit or any(are_small))
            if (all(are_small) or is_said) and not is_power:
                yield WrittenSum(terms, total, paragraph, names_in(text[done : match.start()]))
            done = match.end()
        if not done and (bare := words(_TOTAL).search(text)):
            total = _term(bare["total"], has_commas).figure
            yield WrittenSum([], total, paragraph, names_in(text[: bare.start("total")]))


def names_in(text: str) -> list[str]:
    """Of the radios that it adds.

    >>> names_in("Worst case: 2.4 GHz WLAN + LTE = ")
    ['2.4 GHz WLAN', 'LTE']
    """
    parts = re.split("[:=;]", text)[::-1]
    added = next((own for joint in ("+", " and ") for own in parts if joint in own), "")
    names = [name.strip() for name in re.split(r"\+" if "+" in added else ",| and ", added)]
    return names if all(re.search(r"[^\W\d]", name) for name in names) else []


def _term(text: str, has_commas: bool) -> Term:
    match = re.search(rf"(?i){_FIGURE}(?: ?/ ?{_FIGURE})?", text)
    assert match
    figure, limit = (
        match[n] and figure_of(match[n], spelt_unit(match[n + 1] or "")[0], match[n], has_commas)
        for n in (1, 3)
    )
    assert figure
    return Term(figure, limit or None, bool(re.search(_SQUARED, text)))


class Labelled(NamedTuple):
    printed: Printed
    is_given: bool  # by `:` or `=`, as in a list


def labelled_in(text: str, has_commas: bool, label: str = "") -> Iterator[Labelled]:
    """Each figure whose label says what it is. `label` is for one that starts the text."""
    text = _SUM.sub(" ; ", tidy_text(text)) if "+" in text else tidy_text(text)
    for sentence in re.split(r"(?<=[a-z)]{2}[.;]) (?=[A-Z])|[;。]", text):
        if says(sentence, "{boilerplate}") and len(sentence) > _LONGEST_LABEL:
            continue
        if share := _DUTY_SHARE.search(sentence):
            column = Column("Duty cycle", "duty_cycle")
            yield from (
                Labelled(own, True) for own in read_cell(column, share[1], has_commas) or ()
            )
        done = 0
        for formula in _EXCLUSION.finditer(sentence):
            yield from _labelled(sentence[done : formula.start()], has_commas, label)
            done = formula.end()
            for name, unit in (own for own in _FORMULA_UNITS.items() if formula[own[0]]):
                figure = figure_of(formula[name], unit, formula[name], has_commas)
                header = name.capitalize() + f" ({unit})" * bool(unit)
                yield Labelled(Printed(Column(header, name, unit, FORMULA), figure), True)
        yield from _labelled(sentence[done:], has_commas, label)
        label = ""


def _labelled(sentence: str, has_commas: bool, label: str) -> Iterator[Labelled]:
    done, last = 0, ""
    for match in FIGURE.finditer(sentence):
        before, unit = sentence[done : match.start()], unit_in(match)
        is_given = bool(re.search(r"[:=] ?[<>≥≤]? ?$", before))
        is_term = _IN_FORMULA.search(sentence[: match.start()][-4:]) and not is_given
        is_year = not unit and re.search(r"\d{5} ?: ?$", before)
        if is_term or is_year or _GOES_ON.match(sentence, match.end()) or not (unit or is_given):
            continue
        if _BAND_OF_GAIN.match(sentence, match.start()) and not says(before, "freq"):
            continue  # it names the band of the gain that follows
        done, is_same = match.end(), bool(_FILLER.fullmatch(before))
        if re.fullmatch(r"[ )]*(<=?|≤) ?", before) and last:
            label = "Threshold" if last in LEVELS else "Limit"
        elif not is_same:
            label = re.sub(r"^\W+|\.{3,}", "", before)[-_LONGEST_LABEL:]
        column = _column(label, unit or "numeric" * (last == "gain" and is_same), sentence[done:])
        last = column.quantity if column else ""
        is_bound = last in ("distance", "frequency") and _BOUNDS_RULE.search(before)
        if column and not is_bound and (printed := printed_of(column, match, has_commas)):
            yield Labelled(printed, is_given or (is_same and "is" not in before))


def _column(label: str, unit: str, after: str) -> Column | None:
    """After `S = PG/4πR² = ...`, the name is the first part; after `P = Power (`, all of it."""
    first, *steps = re.sub(r".*, (?=\w ?= ?$)", "", label).split("=")
    is_worked = any(re.search(r"[*×/√]", step) for step in steps)
    name = first.strip(" :") + " =" * bool(steps) + ("" if is_worked else " ".join(steps))
    column = classify(name + " limit" * bool(re.match(r"\W*limit", after)), unit or None)
    if is_worked and column.quantity == "distance":
        column = column._replace(quantity="min_distance")
    is_plain = unit or column.unit or column.quantity not in ("power_density", "distance")
    if not (is_plain and is_named(column, f"{first}=")):
        return None
    whose = re.match(r" ?(for|@|\((?=\D)) ?[^,;)]*", after) if column.quantity == "gain" else None
    return column._replace(header=name.strip(" =(") + (whose[0] if whose else ""))


def lists_in(paragraphs: Sequence[Paragraph], has_commas: bool) -> Iterator[Table]:
    """Each is a table of one line."""
    table, last, label = None, 0, ""
    for index, paragraph in enumerate(paragraphs):
        found = list(labelled_in(paragraph.text, has_commas, label))
        label = paragraph.text[-_LONGEST_LABEL:] * paragraph.text.endswith((":", "=", ")"))
        label = found[-1].printed.column.header if found else label
        for printed, is_given in found:
            is_near = paragraph.place.order - last <= _FARTHEST
            last = paragraph.place.order
            if table and is_near and _repeats(printed, table.lines[0]):
                continue
            if not (table and is_near) or _starts_again(printed, table.lines[0]):
                yield from filter(None, [table])
                titles = [own.text for own in paragraphs[max(index - 2, 0) : index][::-1]]
                table = Table([Line(paragraph.place)], titles, is_list=True)
            line = table.lines[0]
            line.figures.append(printed)
            line.cells.append((printed.column.header[-_LONGEST_HEADER:], printed.figure.text))
            table.is_sentence |= not is_given and printed.quantity in (*LEVELS, *RESULTS, *BOUNDS)
    yield from filter(None, [table])


def _repeats(printed: Printed, line: Line) -> bool:
    """Does it only say again what the list has, before its result or as that?"""
    kinds = (printed.quantity, *(["limit"] * (printed.quantity == "power_density")))
    same = (own.figure for own in line.of(*kinds) if own.figure.unit == printed.figure.unit)
    is_next = line.of(*RESULTS) and printed.quantity in ("frequency", *LEVELS)
    step = printed.figure.step
    is_formula = printed.column.role == FORMULA
    return not (is_next or is_formula) and any(
        abs(own.number - printed.figure.number) <= min(own.step, step) / 2 for own in same
    )


def _starts_again(printed: Printed, line: Line) -> bool:
    """With the inputs of another mode, or with a name that it has had."""
    if line.of(*RESULTS) and printed.quantity in ("frequency", *LEVELS):
        return True

    def key(own: Printed) -> object:
        return own.figure.unit, own.column.role, own.quantity in BOUNDS and own.column.scope[:2]

    return key(printed) in map(key, line.of(printed.quantity))

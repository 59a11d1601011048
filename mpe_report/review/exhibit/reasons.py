"""Why a figure is unchecked: an input is lacking, or something unread may explain it."""

from collections.abc import Iterator, Sequence
from itertools import product

from mpe_report.device.typed import quote
from mpe_report.reading.exhibits.model import BOUNDS, FORMULA, VALUES, Printed
from mpe_report.reading.exhibits.vocabulary import says
from mpe_report.review.audit.judging import HIDDEN, is_decibels, reproduces
from mpe_report.review.audit.outcome import Check
from mpe_report.review.audit.readings import FIELDS
from mpe_report.review.exhibit.inputs import Inputs
from mpe_report.rules.physics import DIPOLE_GAIN_DBI, decibels, linear

IN_SENTENCE = "it is in a sentence, and may be for other inputs"
BORROWED = "some of its inputs were taken from another row, and may not apply to it"
COMBINED = "its row does not say how the antennas are combined"
UNKNOWN_COLUMN = "a column of its row is not understood"
BY_FIELD = "labs convert a field strength to a power in several ways"
_NO_RULE = "the exhibit names no rule that mpe-report knows: give one with --rule"
_LACKS = {
    "power": "its row gives no power",
    "gain": "no antenna gain was found for its row",
    "distance": "no distance was found: give it with --distance",
    "frequency": "its row gives no frequency and no known band name",
}
_OF_FIELD = ("power", "gain", "distance")
# What each figure needs, the likeliest to be missed first.
_NEEDS = {
    "power_density": _OF_FIELD,
    "e_field": _OF_FIELD,
    "h_field": _OF_FIELD,
    "limit": ("rule", "frequency", "distance"),
    "threshold": ("rule", "frequency", "distance"),
    "value": ("power", "rule", "frequency", "distance", "gain"),
    "min_distance": ("power", "gain", "frequency", "rule"),
}


def lacking(quantity: str, lacks: Sequence[str], inputs: Inputs) -> str:
    needs = _NEEDS.get(quantity, (*_OF_FIELD, "frequency", "rule"))
    lack = next((name for name in needs if name in lacks), "")
    if lack in _LACKS and inputs.line.unread:
        return f"{quote(inputs.line.unread[0][1])} in its row cannot be read"
    return (
        _NO_RULE if lack == "rule" else _LACKS.get(lack, "the rule has no such figure for its row")
    )


def unread_in(inputs: Inputs) -> Iterator[str]:
    """The row's figures that were not read or not understood."""
    for column, text in inputs.line.unread:
        if column.quantity not in ("other", "limit", "sum"):
            yield f"{quote(text)} in its row cannot be read"
    for unknown in inputs.of(""):
        yield f"{UNKNOWN_COLUMN}: {quote(unknown.column.header)}"


def _unused_factors(printed: Printed, inputs: Inputs) -> Iterator[tuple[float, str]]:
    """What the row prints and the check leaves out, as a factor on the figure."""
    for own in inputs.of("", "other"):
        number, why = own.figure.number, f"the column {quote(own.column.header)} may explain it"
        by_unit = {"": [number], "dB": [linear(number)], "%": [number / 100, 1 + number / 100]}
        for factor in (factor for factor in by_unit.get(own.figure.unit, ()) if factor > 0):
            yield from ((factor, why), (1 / factor, why))
    is_radiated = any(says(text, "{radiated}") for _, text in inputs.line.cells)
    if is_radiated and inputs.of("power") and printed.quantity not in BOUNDS:
        why = "its row names a radiated power, so its power may already include the gain"
        for gain_dbi, dipole_dbi in product(inputs.gains_dbi, (0, DIPOLE_GAIN_DBI)):
            yield linear(dipole_dbi - gain_dbi + inputs.losses_db[0]), why


def by_factors(printed: Printed, check: Check, inputs: Inputs) -> Iterator[str]:
    """Of the factors that were left out, those that give the printed figure."""
    quantity, figure = printed.quantity, printed.figure
    if check.cause == HIDDEN:  # which a factor of 1 would give
        return
    exponents = (1, 0.5) if quantity in (*FIELDS, "min_distance") else (1,)
    for (factor, why), exponent in product(_unused_factors(printed, inputs), exponents):
        share = factor**exponent
        value = check.computed + decibels(share) if is_decibels(figure) else check.computed * share
        if reproduces(quantity, figure, value, inputs.slack * (quantity not in BOUNDS)):
            yield why


def doubts(printed: Printed, check: Check, inputs: Inputs, is_of_limit: bool) -> Iterator[str]:
    """About a figure that does not follow from what was read."""
    if lender := inputs.lender:
        is_same_result = lender not in inputs.table.lines and lender.of(printed.quantity)
        if not (inputs.line.of("frequency") if printed.quantity in BOUNDS else is_same_result):
            yield BORROWED
    if printed.quantity in BOUNDS:
        if inputs.frequencies.is_stated and not inputs.frequencies.band:
            yield "its row gives no frequency, and the text gives several"
        if inputs.table.is_sentence and not is_of_limit:
            yield IN_SENTENCE
        return
    if printed.quantity == "max_gain" and check.effect == "overstates":
        yield "an EIRP or ERP limit, or the other radios, may allow less gain than the MPE limit"
    is_by_limit = printed.quantity in ("ratio", "min_distance") and not inputs.of(*VALUES)
    if is_by_limit and check.effect == "overstates" and not inputs.frequencies.spans:
        yield _LACKS["frequency"]
    if inputs.distance_cm is None and len(inputs.statements.tabled_distances_cm) > 1:
        yield "its row gives no distance, and the tables give several"
    yield from unread_in(inputs)
    if not inputs.gains.is_plain or inputs.powers["power"].has_chains:
        yield COMBINED
    if is_of_limit and len({round(dbi, 1) for dbi in inputs.stated_gains}) > 1:
        yield "its row gives no gain, and the text gives several"
    if inputs.may_be_radiated:
        yield _LACKS["gain"]
    if inputs.of("field_strength") and not any(own.levels for own in inputs.powers.values()):
        yield BY_FIELD
    is_explained = check.cause and inputs.of("gain", "eirp", "erp")
    if inputs.table.is_sentence and not (is_explained or printed.column.role == FORMULA):
        yield IN_SENTENCE

"""Why a figure is unchecked: an input is lacking, or something unread may explain it."""

from collections.abc import Iterator, Sequence

from mpe_report.device.typed import quote
from mpe_report.reading.exhibits.model import BOUNDS, FORMULA, VALUES, Printed
from mpe_report.review.audit.outcome import Check
from mpe_report.review.exhibit.inputs import Inputs

IN_SENTENCE = "it stands in a sentence, and may be for other inputs"
BORROWED = "some of its inputs were taken from another row, and may not be its own"
COMBINED = "its row does not say how the antennas are combined"
UNKNOWN_COLUMN = "a column of its row is not understood"
BY_FIELD = "labs turn a field strength into a power in several ways"
_NO_RULE = "it names no rule whose limits we hold: give one with --rule"
_LACKS = {
    "power": "its row prints no power",
    "gain": "no antenna gain was found for its row",
    "distance": "no distance was found: give it with --distance",
    "frequency": "its row prints no frequency, and names no band that we know",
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


def doubts(printed: Printed, check: Check, inputs: Inputs, is_of_limit: bool) -> Iterator[str]:
    """About a figure that does not follow from what was read."""
    if lender := inputs.lender:
        is_same_result = lender not in inputs.table.lines and lender.of(printed.quantity)
        if not (inputs.line.of("frequency") if printed.quantity in BOUNDS else is_same_result):
            yield BORROWED
    if printed.quantity in BOUNDS:
        if inputs.frequencies.is_stated and not inputs.frequencies.band:
            yield "the text gives several frequencies, and its row none"
        if inputs.table.is_sentence and not is_of_limit:
            yield IN_SENTENCE
        return
    if printed.quantity == "max_gain" and check.effect == "overstates":
        yield "a cap or the other radios may allow less gain than the limit does"
    is_by_limit = printed.quantity in ("ratio", "min_distance") and not inputs.of(*VALUES)
    if is_by_limit and check.effect == "overstates" and not inputs.frequencies.spans:
        yield _LACKS["frequency"]
    if inputs.distance_cm is None and len(inputs.statements.tabled_distances_cm) > 1:
        yield "the tables have several distances, and its row none"
    for column, text in inputs.line.unread:
        if column.quantity not in ("other", "limit", "sum"):
            yield f"{quote(text)} in its row cannot be read"
    for unknown in inputs.of(""):
        yield f"{UNKNOWN_COLUMN}: {quote(unknown.column.header)}"
    if not inputs.gains.is_plain or inputs.powers["power"].has_chains:
        yield COMBINED
    if is_of_limit and len({round(dbi, 1) for dbi in inputs.stated_gains}) > 1:
        yield "the text gives several gains, and its row none"
    if inputs.may_be_radiated:
        yield _LACKS["gain"]
    if inputs.of("field_strength") and not any(own.levels for own in inputs.powers.values()):
        yield BY_FIELD
    is_explained = check.cause and inputs.of("gain", "eirp", "erp")
    if inputs.table.is_sentence and not (is_explained or printed.column.role == FORMULA):
        yield IN_SENTENCE

"""What the forms know of each key. All of it comes from the key's declaration."""

import contextlib
import json
from dataclasses import Field
from enum import StrEnum
from functools import cache
from types import NoneType
from typing import Any, NamedTuple, get_args

from mpe_report.device.fields import REQUIRED, Keys, Read, Schema
from mpe_report.device.typed import Refusal
from mpe_report.editor.shapes import Shape, as_text
from mpe_report.editor.yaml_text.tree import Value
from mpe_report.report.typesetting import upper_first
from mpe_report.rules import MARKETS, RULES

# Where a key's words, spaced and with a capital, are not how the trade writes them.
_WORDS = {
    **{word: word.upper() for word in ("fcc", "ic", "id", "hvin", "pmn", "fvin", "hmn", "mimo")},
    **{word: word.upper() for word in ("eirp", "erp", "sar")},
    **{"rss102": "RSS-102", "max": "maximum", "colour": "color", "a4": "A4"},
    **{"true": "yes", "false": "no", "unknown": "not answered"},
}
_LABELS = {
    "power_source": "Source of the power values",
    "contains": "Certified modules",
    "body": "Part of the body",
    "history": "Revision history",
    "cover": "Cover page",
    "one_radio": "Its bands never transmit together",
    "per_chain": "The power is per chain",
    "gain_per_antenna": "The gain is per antenna",
    "antennas_add": "Add the antennas' powers",
    "plus_means": "Meaning of + in a power",
    "megawatt": "MW means megawatts",
    "unread_figures": "Figures in notes",
    "e_field": "Measured E-field",
    "h_field": "Measured H-field",
    "measured": "Measured power",
    "sar": "Measured SAR",
    "skip": "Left out",
    "source_based": "Source-based duty cycle",
    "simultaneous_reason": "Why radios do not transmit together",
}


class Control(StrEnum):
    LINE = "line"
    AREA = "area"
    MENU = "menu"
    CHECKS = "checks"
    FORM = "form"
    ROWS = "rows"


class Declared(NamedTuple):
    key: str
    label: str
    help: str = ""
    control: Control = Control.LINE
    shape: Shape = Shape.ANY
    example: str = ""
    choices: tuple[str, ...] = ()
    default: str = ""  # among them
    is_required: bool = False
    model: type[Keys] | None = None  # of a form, or of each row
    reader: Read | None = None

    def chosen(self, value: Value) -> list[str] | None:
        """Among its choices, however the file spells them; None if they cannot say it."""
        with contextlib.suppress(Refusal):
            found = _spelt(self.reader.read(value)) if self.reader else []
            return found if set(found) <= set(self.choices) else None
        return None


def label_of(key: str) -> str:
    """
    >>> label_of("fcc_id"), label_of("duty_cycle")
    ('FCC ID', 'Duty cycle')
    """
    if key in _LABELS:
        return _LABELS[key]
    words = " ".join(_WORDS.get(word, word) for word in key.split("_"))
    return upper_first(words)


def choice_label(key: str, choice: str) -> str:
    if key == "markets" and choice in MARKETS:
        return MARKETS[choice].name
    if key == "rules" and choice in RULES:
        return f"{RULES[choice].filed_in.short_name}, {RULES[choice].method}"
    return label_of(choice) if choice in _WORDS else choice


def keys_of(model: type[Keys]) -> dict[str, Declared]:
    return {key: _declared(key, field) for key, field in model.by_key.items()}


@cache
def _declared(key: str, field: Field[Any]) -> Declared:
    kind, reader = get_args(field.type)
    own = Declared(key, label_of(key), field.metadata["description"])
    if reader in (NoneType, Ellipsis):
        return own._replace(
            control=Control.FORM if reader is NoneType else Control.ROWS, model=kind
        )
    shape = _shape(reader)
    examples = [as_text(_value(one), shape) for one in field.metadata["examples"] or ()]
    own = own._replace(shape=shape, reader=reader, is_required=field.default is REQUIRED)
    if choices := _choices(reader):
        default = "" if own.is_required else "".join(_spelt(field.default)[:1])
        control = Control.MENU if shape == Shape.TEXT else Control.CHECKS
        return own._replace(control=control, choices=choices, default=default)
    control = Control.AREA if reader.is_long else Control.LINE
    return own._replace(control=control, example=" or ".join(f"`{one}`" for one in examples[:3]))


def _value(example: Any) -> Value:
    return example if isinstance(example, list | dict) else _spelt(example)[0]


def _spelt(value: Any) -> list[str]:
    if isinstance(value, tuple):
        return [text for one in value for text in _spelt(one)]
    if isinstance(value, bool | float):
        return [json.dumps(value).removesuffix(".0")]
    return [] if value is None else [str(value)]


def _forms(schema: Schema) -> list[Schema]:
    return [own for part in schema.get("anyOf", ()) for own in _forms(part)] or [schema]


def _shape(reader: Read) -> Shape:
    forms = _forms(reader.schema)
    if any("any_of" in form.get("properties", ()) for form in forms):
        return Shape.ANTENNAS
    if any(form.get("type") == "object" for form in forms):
        return Shape.PAIRS
    if any(form.get("type") == "array" for form in forms):
        return Shape.LINES if reader.is_long else Shape.SEVERAL
    return Shape.TEXT


def _choices(reader: Read) -> tuple[str, ...]:
    """Without the other spellings of one choice."""
    first = _forms(reader.schema)[0]
    spellings = first.get("enum", [True, False] * (first.get("type") == "boolean"))
    by_meaning: dict[object, str] = {}
    for spelling in (text for own in spellings for text in _spelt(own)):
        meaning = reader.read(spelling)
        if len(_spelt(meaning)) < 2:
            by_meaning.setdefault(meaning, spelling)
    return tuple(by_meaning.values())

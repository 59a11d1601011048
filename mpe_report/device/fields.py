"""The types of the keys: how each is read from typed text, and described in the JSON Schema."""

import dataclasses
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from typing import Any, ClassVar, TypeVar, dataclass_transform

from mpe_report.device.typed import Refusal, advice, each, plain, quote, squash

T = TypeVar("T")
Schema = dict[str, Any]
STRING: Schema = {"type": "string"}
# An editor's YAML reader takes `1.10` for a number and `NO` for false; we read the text.
SCALAR: Schema = {"type": ["string", "number", "boolean"]}
LONGEST_VALUE = 200
REQUIRED = dataclasses.MISSING
CONTROL_CHARACTER = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass_transform(kw_only_default=True)
class Keys:
    """A block of keys in a file, as a frozen dataclass.

    Pydantic turns these into the JSON Schema. Reading does without it, which halves start-up.
    """

    __pydantic_config__: ClassVar = {"extra": "forbid"}
    # Other accepted spellings of keys.
    synonyms: ClassVar[dict[str, str]] = {}
    by_key: ClassVar[dict[str, dataclasses.Field[Any]]]

    def __init_subclass__(cls) -> None:
        made: Any = dataclasses.dataclass(frozen=True, kw_only=True)(cls)
        cls.by_key = {f.metadata["alias"] or f.name: f for f in dataclasses.fields(made)}


def key(description: str, *examples: Any, default: Any = None, alias: str | None = None) -> Any:
    """A field of `Keys`. `alias` is its key in the file, where the field's name adds a unit."""
    about = {"description": description, "examples": list(examples) or None, "alias": alias}
    return dataclasses.field(default=default, metadata=about)


class Read:
    """Annotates a field with its reader and the JSON Schema of what that reader takes."""

    def __init__(self, read: Callable[[Any], Any], schema: Schema, is_long: bool = False) -> None:
        self.read = read
        self.schema = schema
        self.is_long = is_long  # a paragraph, or several

    def __get_pydantic_core_schema__(self, *_: Any) -> Schema:
        return {"type": "any"}

    def __get_pydantic_json_schema__(self, *_: Any) -> Schema:
        return dict(self.schema)


def single(parse: Callable[[str], T], longest: int = LONGEST_VALUE) -> Callable[[Any], T]:
    def read(node: Any) -> T:
        if not isinstance(node, str):
            hint = " (put text that starts with `[` or `{`, or contains `: `, in quotes)"
            raise Refusal(f"one value belongs here, not a list or a block of keys{hint}")
        if not node.strip():
            raise Refusal("the value is missing: fill it in or remove the key")
        if len(node) > longest:
            raise Refusal(f"the value is longer than {longest} characters")
        return parse(node)

    return read


def several(read: Callable[[Any], T]) -> Callable[[Any], tuple[T, ...]]:
    """One value, or a list of them."""

    def read_all(node: Any) -> tuple[T, ...]:
        if node == []:
            raise Refusal("the list is empty: fill it in or remove the key")
        return each(read, node if isinstance(node, list) else [node])

    return read_all


def one_or_list(schema: Schema) -> Schema:
    return {"anyOf": [schema, {"type": "array", "items": schema, "minItems": 1}]}


def value(parse: Callable[[str], Any], schema: Schema = STRING) -> Read:
    return Read(single(parse), schema)


def listing(item: Read) -> Read:
    return Read(several(item.read), one_or_list(item.schema), item.is_long)


def parse_paragraph(text: str) -> str:
    if CONTROL_CHARACTER.search(text):
        raise Refusal(f"{quote(text)} contains a control character: type it again")
    return unicodedata.normalize("NFC", str(text)).strip()


def parse_line(text: str) -> str:
    return " ".join(parse_paragraph(text).split())


read_line = single(parse_line, 1000)
LINE = Read(read_line, SCALAR)
PARAGRAPH = Read(single(parse_paragraph, 20_000), SCALAR, is_long=True)


def choice(options: Iterable[T], synonyms: Mapping[str, T] | None = None) -> Read:
    names = {str(option): option for option in options}
    by_form = {squash(name): option for name, option in {**names, **(synonyms or {})}.items()}

    def parse(text: str) -> T:
        if squash(text) not in by_form:
            raise Refusal(f"{quote(text)} is not one of the choices: {advice(text, names)}")
        return by_form[squash(text)]

    return value(parse, {"enum": [*names.values(), *(synonyms or {})]})


SWITCHES = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def parse_switch(text: str) -> bool:
    if squash(text) not in SWITCHES:
        raise Refusal(f"{quote(text)} is neither `true` nor `false`")
    return SWITCHES[squash(text)]


SWITCH = value(parse_switch, {"type": "boolean"})


def count(most: int) -> Read:
    def parse(text: str) -> int:
        match = re.fullmatch(r"([0-9]+)(\.0*)?", plain(text))
        if not match or not 1 <= int(match[1]) <= most:
            raise Refusal(f"{quote(text)} is not a whole number from 1 to {most}")
        return int(match[1])

    return value(parse, {"type": "integer", "minimum": 1, "maximum": most})

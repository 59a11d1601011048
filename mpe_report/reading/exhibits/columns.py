"""What a column or a labelled value holds, by its unit and its words."""

import re
from functools import lru_cache

from mpe_report.device.typed import plain
from mpe_report.device.units import DISTANCE, unit_key
from mpe_report.reading.exhibits import vocabulary
from mpe_report.reading.exhibits.model import LEVELS, Column, Scope
from mpe_report.reading.exhibits.vocabulary import says, words

# Each unit as labs print it, with its proper spelling and its kind. A PDF often loses a raised 2.
_UNITS = (
    (r"[um]? ?w ?(?:/|per)? ?cm ?\^?-?2?", "", "density"),
    (r"m?w ?/ ?m(?![a-z]) ?\^?2?", "", "density"),
    (r"w ?/ ?kg|mw ?/ ?g", "W/kg", "sar"),
    (r"db ?\(?u ?v\)?(?: ?/ ?m)?", "dBuV/m", "level"),
    (r"(?:dbm|mw) ?/ ?\d* ?[km]?hz|db ?ua ?/ ?m", "dBm/MHz", "spectral"),
    (r"v ?/ ?m", "V/m", "field"),
    (r"a ?/ ?m", "A/m", "magnetic"),
    (r"ut", "uT", "magnetic"),
    (r"dbic?", "dBi", "gain"),
    (r"dbd", "dBd", "gain"),
    (r"numeric(?:al)?|linear|num|lin|times|倍数", "numeric", "gain"),
    (r"dbm", "dBm", "power"),
    (r"dbw", "dBW", "power"),
    (r"m ?w|milliwatts?", "mW", "power"),
    (r"uw", "uW", "power"),
    (r"kw", "kW", "power"),
    (r"w(?!/)|watts?", "W", "power"),
    (r"db", "dB", "db"),
    (r"mhz", "MHz", "frequency"),
    (r"ghz", "GHz", "frequency"),
    (r"khz", "kHz", "frequency"),
    (r"mm|millimet(?:er|re)s?", "mm", "distance"),
    (r"cm|centimet(?:er|re)s?", "cm", "distance"),
    (r"m|met(?:er|re)s?", "m", "distance"),
    (r"inch(?:es)?|(?<=\()in(?=\))", "in", "distance"),
    (r"feet|foot|ft", "ft", "distance"),
    (r"%", "%", "percent"),
)
UNIT = "(?:" + "|".join(pattern for pattern, *_ in _UNITS) + ")(?![a-z])"
_UNIT = re.compile(rf"(?i)(?<![a-z]){UNIT}")
ONLY_UNIT = re.compile(rf"(?i)[(\[]? ?{UNIT} ?[)\]]?")
_AT = re.compile(
    r"(?i)(?:@|\bat\b|\b[rd] ?=)? ?\(?(?<![\w./])(?<![≤<] )(?<![≤<])"
    r"(\d+(?:,\d{3}\.\d+|[.,]\d+)?) ?(mm|cm|m)\b\)?"
)
_NAMED_BY_FIGURE = re.compile(r"(?i)(?<![\w.^])\d[\d.]* ?(?:[MG]Hz|G|mW|dBm|dBi)\b")


@lru_cache(maxsize=1024)
def spelt_unit(text: str) -> tuple[str, str]:
    """Its proper spelling, and its kind.

    >>> spelt_unit("mw/ cm"), spelt_unit("Watts")
    (('mW/cm2', 'density'), ('W', 'power'))
    """
    text = re.sub(r"\s+", " ", text.lower()).strip()
    for pattern, spelling, kind in _UNITS:
        if re.search(rf"^\(?(?:{pattern})\)?$", f"({text})"):
            prefix = re.match(r"[um]?", text)
            area = "cm2" if "c" in text else "m2"
            return spelling or f"{prefix[0] if prefix else ''}W/{area}", kind
    return "", "none"


def units_of(header: str) -> list[str]:
    """As in `Power (dBm/mW)`. Those in brackets count first."""
    text = _AT.sub(" ", _NAMED_BY_FIGURE.sub(" ", plain(header)))
    brackets = re.findall(r"[(\[][^()\[\]]*[)\]]?", text)
    for part in ([re.sub(" ", "", own) for own in brackets], brackets, [text]):
        if found := [spelt_unit(unit)[0] for own in part for unit in _UNIT.findall(own)]:
            return list(dict.fromkeys(found))
    return []


def units_in_order(header: str) -> list[str]:
    """Of a column with two figures to a cell, like `Gain dBi (numeric)`."""
    found = units_of(header)
    every = [spelt_unit(unit) for unit in _UNIT.findall(_NAMED_BY_FIGURE.sub(" ", plain(header)))]
    alike = list(
        dict.fromkeys(unit for unit, kind in every if found and kind == spelt_unit(found[0])[1])
    )
    return alike if len(alike) > len(found) else found


def _cm(number: str, unit: str) -> float:
    """
    >>> _cm("0,2", "m"), _cm("1,200", "m"), _cm("1,200", "mm")
    (20.0, 120.0, 120.0)
    """
    is_grouped = "." in number or (unit != "m" and re.fullmatch(r"[1-9]\d?,\d{3}", number))
    return DISTANCE.convert(float(number.replace(",", "" if is_grouped else ".")), unit)


def scope_of(text: str) -> Scope:
    chain, at = words("{chain}").search(text), _AT.search(text)
    return Scope(
        vocabulary.market_in(text),
        vocabulary.tier_in(re.sub(rf"(?i)[(\[] ?{UNIT} ?[)\]]", "", text)),
        says(text, "{limb}") and not says(text, "{head_or_body}"),
        _cm(at[1], unit_key(at[2])) if at else None,
        (chain[1] or chain[2]).lower() if chain else "",
    )


@lru_cache(maxsize=4096)
def classify(header: str, unit: str | None = None) -> Column:
    """`unit` is that of a cell, which counts before the header's.

    >>> [classify(own)[1:3] for own in ("Output po\\nwer (dBm)", "Limit\\n(mW\\n/\\ncm2\\n)")]
    [('power', 'dBm'), ('limit', 'mW/cm2')]
    """
    text = plain(header[:300])
    unit = next(iter(units_of(text)), "") if unit is None else unit
    kind = spelt_unit(unit)[1]
    bare = re.sub(rf"(?i)[(\[] ?{UNIT} ?[)\]]", " ", text)
    said = " ".join(bare.lower().replace("_", " ").split())
    said += f"\n{said.replace(' ', '')}"
    meaning = next(
        (
            own
            for own in vocabulary.MEANINGS
            if kind in (own.unit or kind).split() and says(said, own.has)
            if not (own.lacks and says(said, own.lacks))
        ),
        vocabulary.Meaning(),
    )
    role = meaning.role
    if meaning.quantity in LEVELS:
        role = next((name for name, pattern in vocabulary.ROLES if says(said, pattern)), "")
    if meaning.quantity in ("gain", "max_gain") and unit == "dB":
        unit = "dBi"
    return Column(text, meaning.quantity, "" if meaning.unitless else unit, role, scope_of(text))


def is_named(column: Column, text: str = "") -> bool:
    """Outside a header, a unit is not enough: the label must say what the figure is."""
    name = f"named_{column.quantity}"
    return name in vocabulary.WORDS and says(
        f"{column.header}\n{text}\n{column.unit}", f"{{{name}}}"
    )

"""`columns`: what the device file says that a table's columns hold."""

import re
from collections.abc import Container, Sequence

from mpe_report.device.mode_keys import FIELD_KEYS, POWER_KEYS
from mpe_report.device.typed import Refusal, advice, each, plain, quote, squash
from mpe_report.reading.tables.headers import AMOUNTS, Header, classify, is_unit

_KEYS = (
    *(*POWER_KEYS, "measured", "tolerance", "gain", "cable_loss", "duty_cycle", "distance"),
    *("band", "frequency", "bandwidth", "name", "radio", "antenna", "mimo", "streams"),
    *("sar", "exemption_route", "markets", "source", "power_cap", *FIELD_KEYS),
)
_ROLES = {
    "ignore": "",
    "label": "label",
    "channel": "channel",
    "note": "remark",
    "chains": "chains",
}
_SYNONYMS = {
    "mode": "name",
    "duty": "duty_cycle",
    "loss": "cable_loss",
    "technology": "name",
    "market": "markets",
}
_ROLE_WORDS = {"maximum": "max", "target": "target", "directional": "directional"}
_INHERITED = ("unit", "per", "spread", "chain", "band", "variant", "frequency", "channel")
_MATTERS = (*POWER_KEYS, "h_field", "gain", "tolerance", "duty_cycle")
_LONGEST_QUOTE = 60
_NOT = re.compile(r" not (?!incl|yet)")


def meaning_of(header: Header, unit: str) -> str:
    """As `columns` takes it.

    >>> meaning_of(classify("Maximum EIRP"), "dBm")
    'max eirp dBm'
    """
    return " ".join(filter(None, (_ROLE_WORDS.get(header.role), header.key, unit)))


def ignoring(header: str) -> str:
    """For a column named by its letter, where a new revision may put one that matters.

    >>> ignoring("Gain (dBi)"), ignoring("Code")
    ('ignore Gain (dBi)', 'ignore')
    """
    text = " ".join(header.replace("`", "").split())[:_LONGEST_QUOTE].strip()
    return f"ignore {text}" if classify(header).key in _MATTERS else "ignore"


def is_ignoring(meaning: str) -> bool:
    return list(map(squash, meaning.split()[:1])) == ["ignore"]


def _is_unit(token: str) -> bool:
    return is_unit(token) or bool(re.search(r"(?i)/\d*[km]?hz", token))


def in_unit_of(header: Header, meaning: str) -> str:
    """
    >>> in_unit_of(classify("Power (W)"), "power dBm chain 2")
    'power chain 2 W'
    """
    tokens = re.findall(r"[^\s(),]+", meaning.partition("@")[0])
    unit = header.unit + header.per.replace(" ", "")
    return " ".join([*(token for token in tokens if not _is_unit(token)), unit]).strip()


def overruling(meaning: str) -> list[str]:
    """What it says that a column is, and then what the document wrongly calls it.

    >>> overruling("eirp dBm not erp not W")
    ['eirp dBm', 'erp', 'W']
    """
    return _NOT.split(plain(meaning))


def _header(text: str) -> Header:
    """
    >>> _header("max power dBm chain 2")[1:5]
    ('power', 'dBm', 'maximum', '2')
    """
    spelt = "ignore" if is_ignoring(text) else overruling(text)[0]
    spelt = re.sub(r"(?i)\b(cable|duty|field|exemption) (?=loss|cycle|str|route)", r"\1_", spelt)
    if squash(spelt) in _ROLES:
        return Header("", None, role=_ROLES[squash(spelt)], harmless=True, is_given=True)
    spelt, _, distance = spelt.partition("@")
    tokens = re.findall(r"[^\s(),]+", spelt)
    units = list(filter(_is_unit, tokens))
    said = [_SYNONYMS.get(token.lower(), token.lower()) for token in tokens if token not in units]
    keys = [word for word in said if word in _KEYS and (word != "mimo" or said == [word])]
    key = "measured" if "measured" in keys else next(iter(keys), None)
    if not key:
        fix = advice(said[0] if said else spelt, (*_KEYS, *_ROLES))
        raise Refusal(f"{quote(text)} does not say what the column holds: {fix}")
    unit = f" ({units[0]})" if units else ""
    header = classify(" ".join(said).replace("_", " ") + unit + f" @{distance}" * bool(distance))
    if key in FIELD_KEYS:
        unit = " @ ".join(filter(None, [*units[:1], distance.strip()])) if units else ""
        header = (
            Header("", "field_strength", unit, "near")
            if key == "e_field"
            else Header("", key, unit)
        )
    elif header.key != key:
        header = Header("", key, units[0] if units else "")
    return header._replace(is_given=True)


class Naming:
    def __init__(self, columns: Sequence[tuple[str, str]] = (), exact: Container[str] = ()) -> None:
        """An entry that is `exact` names only a header with just that text."""
        self.meanings, self.exact = dict(columns), exact
        self.headers = dict(zip(self.meanings, each(_header, self.meanings.values()), strict=True))

    def __bool__(self) -> bool:
        return bool(self.headers)

    def by_text(self, *layers: str) -> str | None:
        """The entry for a header: by all of its text or a row of it, with or without the unit."""
        if not self.headers:
            return None
        texts = [" ".join(layers), *reversed(layers)]
        forms = [squash(form) for t in texts for form in (t, re.sub(r"[(\[].*?[)\]]", "", t))]
        names = [own for own in self.headers if own not in self.exact or squash(own) == forms[0]]
        return next((name for form in forms for name in names if squash(name) == form), None)

    def by_letter(self, letter: str) -> str | None:
        return next((name for name in self.headers if name.strip().upper() == letter), None)

    def applied(self, name: str, read: Header) -> Header:
        """The header's own unit serves where none is given, and so do its labels."""
        given = self.headers[name]
        labels = {
            field: getattr(read, field)
            for field in _INHERITED
            if not getattr(given, field) and given.key
        }
        if given.key in AMOUNTS and not given.statistic and read.statistic == "frame":
            labels["statistic"] = "frame"  # or else its duty cycle would be credited twice
        if given.key == "gain" and not given.statistic:
            labels["statistic"] = read.statistic
        antennas = given.antennas if any(given.antennas) else read.antennas
        return given._replace(text=read.text, antennas=antennas, **labels)

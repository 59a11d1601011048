"""Corrections to offer. Each is the user's whole text, mended, so that none drops a figure."""

import re

from mpe_report.device.typed import plain

# Further figures that share one unit, as in `13±1`, `14~16` or `23 +1/-2`.
_RUN = r"(?:(?:[ ±+/~-]|to)+[\d.,]*\d(?:[eE][+-]?\d+)?)*+"


def with_unit(text: str, token: str, unit: str, typed_unit: str = "") -> str:
    """`text` with `unit` for its number `token`, in place of `typed_unit` if it has one.

    >>> [with_unit(text, "13", "dBm") for text in ("13", "13±1", "13 +20%")]
    ['13 dBm', '13±1 dBm', '13 dBm +20%']
    """
    spelt, unit = plain(text), unit if unit == "%" else f" {unit}"
    figure = rf"(?<![A-Za-z\d.,]){re.escape(token)}(?![\d.,]?\d)"
    if typed_unit:
        return re.sub(rf"(?<=\d) ?{re.escape(typed_unit)}\b", unit, spelt, count=1)
    lacks_unit = r"(?! ?(?!to)[A-Za-z%])"
    for pattern in (figure + _RUN + lacks_unit, figure + lacks_unit):
        if match := re.search(pattern, spelt):
            head, rest = spelt[: match.end()], spelt[match.end() :]
            return head + unit + re.sub(r"^(?=[^ ),])", " ", rest)
    return spelt + unit


def has_several_figures(text: str) -> bool:
    return bool(re.search(r"\d.*(?:(?<![eE])[±+~-]|to) ?[\d.]", plain(text)))

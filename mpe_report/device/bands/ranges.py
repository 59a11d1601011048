"""A frequency, or a range of them."""

import re

from mpe_report.device.numerals import NUMBER
from mpe_report.device.typed import Refusal, plain, quote
from mpe_report.device.units import FREQUENCY, unit_key
from mpe_report.rules.spectrum import Span

_WORD = r"[A-Za-z]+"
RANGE = re.compile(
    rf"({NUMBER}) ?({_WORD})??(?: ?(?:-+|~|to) ?({NUMBER}) ?({_WORD})?)?", re.IGNORECASE
)


def span_of(match: re.Match[str], text: str) -> Span:
    def edge(token: str, unit: str) -> float:
        # Whatever the file's style, `2,412 MHz` is too likely a microwave band to read as 2.412.
        in_mhz = unit_key(unit).startswith("m")
        return FREQUENCY.read(token, unit, text, lambda fraction: in_mhz and fraction < 10)

    low, low_unit, high, high_unit = match.groups("")
    span = Span(edge(low, low_unit or high_unit), edge(high or low, high_unit or low_unit))
    if span.low_mhz > span.high_mhz:
        raise Refusal(f"{quote(text)} goes from high to low: write the lower frequency first")
    return span


def with_unit(spelt: str) -> re.Match[str] | None:
    """A match of `RANGE` that is plainly one. `5G` and `41` may be names."""
    match = RANGE.fullmatch(spelt)
    return match if match and unit_key(match[4] or match[2] or "") in FREQUENCY.units else None


def parse_frequency(text: str) -> float:
    match = RANGE.fullmatch(plain(text))
    if not match:
        FREQUENCY.refuse(text)
    if match[3]:
        raise Refusal(f"{quote(text)} is a range: write it under `band`")
    return span_of(match, text).low_mhz


def is_range(text: str) -> bool:
    match = RANGE.fullmatch(plain(text))
    return bool(match and match[3])

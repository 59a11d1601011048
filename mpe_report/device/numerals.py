"""Numbers as people write them, with a point or a comma."""

import re
from collections.abc import Callable, Iterable

from mpe_report.device.typed import Refusal, Typed, listed, plain, quote, warn

NUMBER = (
    r"(?:[0-9]{1,3}(?:[ '][0-9]{3})+(?![0-9])(?:[.,][0-9]+)?|[0-9][0-9.,]*+|[.,][0-9]+)"
    r"(?:[eE][+-]?[0-9]{1,3})?+"
)
SIGNED = rf"(?:[+-] ?)?{NUMBER}"
_THREE_DIGITS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = {
    ".": re.compile(r"[0-9]{1,3}(,[0-9]{3})+(\.[0-9]*)?"),
    ",": re.compile(r"[0-9]{1,3}(\.[0-9]{3})+(,[0-9]*)?"),
}


def with_exponents(spelt: str) -> str:
    """
    >>> with_exponents("1.4 × 10^-1 W")
    '1.4e-1 W'
    """
    return re.sub(r"(?<=\d) ?[xX×*·] ?10\^\(?([+-]?\d+)\)?", r"e\1", spelt)


def decimal_mark(quantities: Iterable[str]) -> str | None:
    """The mark that a file's unambiguous numbers use, if they all use the same."""
    marks = {
        match[1]
        for text in quantities
        for match in re.finditer(r"(?<![0-9.,])[0-9]*([.,])[0-9]+(?![0-9.,])", plain(text))
        if not _THREE_DIGITS.fullmatch(match[0])
    }
    return marks.pop() if len(marks) == 1 else None


def tidy(value: float) -> float:
    """Without the float noise of a change of unit, so that 0.2 m is exactly 20 cm."""
    return float(f"{value:.12g}")


def digits(
    token: str,
    text: str,
    possible: Callable[[float], bool],
    doubtful: Callable[[float], bool] = lambda _: False,
) -> str:
    """`token`, a number in `text`, in the spelling that `float` reads.

    `2,412` may be 2412 or 2.412. It is settled where only one of them is `possible`, or else by
    the file's other numbers, unless that leads to a `doubtful` fraction.
    """
    token = re.sub(r"[ ']", "", token)
    sign = token[0] if token[0] in "+-" else ""
    body, _, exponent = token.removeprefix(sign).lower().partition("e")
    tail = f"e{exponent}" if exponent else ""
    if body.count(".") + body.count(",") > 1:
        for mark, pattern in _GROUPED.items():
            if pattern.fullmatch(body):
                return sign + re.sub(f"[^0-9{mark}]", "", body).replace(",", ".") + tail
        raise Refusal(f"{quote(token)} is not a number: write it with one decimal point")
    if body.endswith(","):
        raise Refusal(f"{quote(token)} ends in a comma: remove it")
    fraction = sign + body.replace(",", ".") + tail
    file_mark = text.style.decimal_mark if isinstance(text, Typed) else None
    if tail or not _THREE_DIGITS.fullmatch(body) or ("." in body and file_mark != ","):
        return fraction
    thousands = sign + re.sub("[.,]", "", body)
    if not possible(float(thousands)):
        return fraction
    if not possible(float(fraction)):
        return thousands
    if "," in body and (file_mark == "." or (file_mark and not doubtful(float(fraction)))):
        reading = thousands if file_mark == "." else fraction
        why = f"the file's other numbers have a decimal {'point' if file_mark == '.' else 'comma'}"
        warn(text, "comma-settled", f"{quote(token)} is read as {reading}, since {why}")
        return reading
    mark = "comma" if "," in body else "point (the file's other numbers have decimal commas)"
    alike = rf"(?<![0-9.,])([1-9][0-9]{{0,2}})\{body[-4]}([0-9]{{3}})(?![0-9]|[.,][0-9])"
    spellings = listed(re.sub(alike, form, plain(text)) for form in (r"\1\2", r"\1.\g<2>0"))
    raise Refusal(
        f"{quote(text)} is ambiguous: the {mark} could make it {thousands} or {fraction}; "
        f"write {spellings}"
    )

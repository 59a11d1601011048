"""Dates in the spellings that cannot be misread."""

import re
from datetime import date

from mpe_report.device.typed import Refusal, plain, quote

MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)


def parse_date(text: str) -> date:
    """
    >>> parse_date("Dec. 1st, 2026") == parse_date("2026/12/01") == date(2026, 12, 1)
    True
    """
    spelt = re.sub(r"[t ]\d\d?:\d\d.*|(?<=\d)(st|nd|rd|th)\b|\bof\b", " ", plain(text).lower())
    spelt = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", spelt)
    words = [w for w in re.findall(r"[a-z]+", spelt) if not w.endswith("day")]
    parts = re.findall(r"[0-9]+", spelt)
    years = [int(part) for part in parts if len(part) == 4]
    small = [int(part) for part in parts if len(part) <= 2]
    months = [
        number
        for number, name in enumerate(MONTHS, 1)
        if len(words) == 1 and len(words[0]) >= 3 and name.lower().startswith(words[0])
    ]
    unreadable = Refusal(f"{quote(text)} is not a date: write it like `2026-12-01`")
    if len(years) != 1 or len(parts) != len(small) + 1 or len(months) != len(words):
        raise unreadable
    if len(small) + len(months) != 2:
        raise unreadable
    month, day = [*months, *small]
    if not months and len(parts[0]) != 4:
        if month != day and max(month, day) <= 12:
            raise Refusal(
                f"{quote(text)} is ambiguous: write `{years[0]}-{month:02}-{day:02}` "
                f"or `{years[0]}-{day:02}-{month:02}`"
            )
        month, day = sorted((month, day))
    try:
        return date(years[0], month, day)
    except ValueError:
        raise unreadable from None

"""LTE's categories for machines, which share its bands and must still be named in a report."""

import re
from collections.abc import Sequence

from mpe_report.device.bands.systems import system_of
from mpe_report.device.typed import plain

_CATEGORY = re.compile(
    r"(?i)(?<![a-z])(?:nb[ -]?iot|lte[ -]?m1?(?![a-z\d])|cat[ .-]?(?:m|nb)(?:[12](?!\d))?)"
)


def names_category(text: str) -> bool:
    return bool(_CATEGORY.search(plain(text)))


def categories(text: str, band_count: int) -> Sequence[str]:
    """For each band of a text. A category holds until another system is named.

    >>> categories("NB-IoT B1/3, LTE B5", 3), categories("Cat-M1/NB-IoT B12", 1)
    (['NB-IoT', 'NB-IoT', ''], ['Cat-M1/NB-IoT'])
    """
    found, current = [], ""
    for part in re.split(r"[/,;&、]| and ", plain(text)):
        if match := _CATEGORY.search(part):
            current = match[0]
        elif system_of([part]):
            current = ""
        found.append(current)
    if len(found) == band_count:
        return found
    return ["/".join(dict.fromkeys(filter(None, found)))] * band_count

"""Which system a band's neighbours speak of: its mode's name, its column, its radio's name."""

import re
from collections.abc import Sequence
from functools import lru_cache

from mpe_report.device.bands.plan import RESPELT, SYSTEMS
from mpe_report.device.typed import plain

Context = Sequence[str]  # the nearest first
ANY_CELLULAR = "cellular"
CELLULAR = frozenset([*RESPELT, ANY_CELLULAR])
_IN_A_NAME = {
    system: re.compile(rf"(?<![a-z.\d])(?:{words})(?!(?!b(?:and)? ?\d|wifi|le\b)[a-z])")
    for system, words in SYSTEMS.items()
}


@lru_cache(maxsize=1024)
def _systems_in(text: str) -> frozenset[str]:
    spelt = plain(text[:200]).lower()
    return frozenset(system for system, words in _IN_A_NAME.items() if words.search(spelt))


def system_of(context: Context) -> str | None:
    """None where nothing names one, or the nearest name speaks of several kinds."""
    found = next(filter(None, (_systems_in(str(text)) for text in context)), frozenset[str]())
    if len(found) > 1 and found <= CELLULAR:
        found = found - {ANY_CELLULAR}
        return ANY_CELLULAR if len(found) > 1 else min(found)
    return min(found) if len(found) == 1 else None

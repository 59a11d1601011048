"""The words of `vocabulary.toml`, as patterns."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from mpe_report.rules import MARKETS
from mpe_report.rules.base import Tier

_DATA = tomllib.loads(Path(__file__).with_name("vocabulary.toml").read_text("utf-8"))
ROLES: list[list[str]] = _DATA["roles"]
RULE_WORDS: dict[str, str] = _DATA["rules"]
WORDS: dict[str, str] = _DATA["words"]
# The first of these that a text names is the one meant: `between the reflector and the ground`.
STUDY_REGIONS = ("off_axis", "ground", "feed", "transition", "surface")


class Meaning(NamedTuple):
    quantity: str = ""  # empty where it is not understood
    role: str = ""
    unit: str = ""
    has: str = ""
    lacks: str = ""
    unitless: bool = False  # the header's units are those of a quotient's two parts


MEANINGS = [Meaning(**row) for row in _DATA["columns"]]


def _expanded(pattern: str) -> str:
    return re.sub(r"\{([a-z_]+)\}", lambda name: f"(?:{_expanded(WORDS[name[1]])})", pattern)


@cache
def words(pattern: str) -> re.Pattern[str]:
    return re.compile(_expanded(pattern), re.IGNORECASE | re.MULTILINE)


def says(text: str, pattern: str) -> bool:
    return bool(words(pattern).search(text))


def markets_in(text: str) -> list[str]:
    return [key for key, market in MARKETS.items() if says(text, market.cited_as)]


def market_in(text: str) -> str:
    found = markets_in(text)
    return found[0] if len(found) == 1 else ""


def tier_in(text: str) -> Tier | None:
    """
    >>> tier_in("UnControlled Environment").value, tier_in("General and occupational")
    ('general', None)
    """
    found = [tier for tier in Tier if says(text, f"{{{tier}}}")]
    is_denied = found == [Tier.OCCUPATIONAL] and says(text, "{not_occupational}")
    return found[0] if len(found) == 1 and not is_denied else None

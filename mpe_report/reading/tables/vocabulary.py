"""The words of `vocabulary.toml`, as patterns."""

import re
import tomllib
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from mpe_report.device.typed import plain
from mpe_report.rules.spectrum import Span

_DATA = tomllib.loads(Path(__file__).with_name("vocabulary.toml").read_text("utf-8"))
ROLES: list[list[str]] = _DATA["roles"]
STATISTICS: list[list[str]] = _DATA["statistics"]
GAIN_STATISTICS: list[list[str]] = _DATA["gain_statistics"]
FAMILIES: dict[str, str] = _DATA["families"]
STANDARDS: dict[str, str] = _DATA["standards"]
SPECTRUM = [(Span(*row["mhz"]), tuple(row["families"])) for row in _DATA["spectrum"]]
_ENGLISH = {word: english for english, words in _DATA["chinese"].items() for word in words.split()}
_CHINESE = re.compile("|".join(sorted(_ENGLISH, key=len, reverse=True)))


class Meaning(NamedTuple):
    all: Sequence[str] = ()
    none: str = ""
    key: str | None = None
    role: str = ""
    ask: str = ""
    columns: Sequence[str] = ()


_MEANINGS = [Meaning(**row) for row in _DATA["headers"]]


@cache
def _expanded(pattern: str) -> str:
    return re.sub(r"\{([a-z_]+)\}", lambda m: f"(?:{_expanded(_DATA['words'][m[1]])})", pattern)


@cache
def words(pattern: str) -> re.Pattern[str]:
    """
    >>> bool(words("{siso}").search("802.11n (siso)")), bool(words("{siso}").search("1 tx slot"))
    (True, False)
    """
    return re.compile(rf"(?<![^\W_])(?<!in_)(?:{_expanded(pattern)})(?![^\W_])")


def has(text: str, pattern: str) -> bool:
    return bool(words(pattern).search(text))


def first_of(choices: Sequence[Sequence[str]], text: str) -> str:
    return next((name for name, pattern in choices if has(text, pattern)), "")


def meaning(text: str, unit_word: str) -> Meaning:
    def holds(pattern: str) -> bool:
        return has(text, pattern) or ("in_" in _expanded(pattern) and has(unit_word, pattern))

    fitting = (m for m in _MEANINGS if all(map(holds, m.all)) and not (m.none and holds(m.none)))
    return next(fitting, Meaning())


def chinese_words(text: str) -> int:
    return sum(len(word) > 1 for word in _CHINESE.findall(text))


def in_english(text: str) -> str:
    """Plain, with the trade's Chinese words put into English, and the others left out.

    >>> in_english("每路目標功率（dBm）")
    'per chain target power (dBm)'
    """
    spelt = plain(text)
    if spelt.isascii():
        return spelt
    spelt = _CHINESE.sub(lambda word: f" {_ENGLISH[word[0]]} ", spelt)
    return " ".join(re.sub("[\u4e00-\u9fff]+", " ", spelt.replace("。", ". ")).split())


@lru_cache(maxsize=4096)
def _lowered(text: str) -> str:
    return in_english(text[:2000]).lower()


def lowered(text: str) -> str:
    return _lowered(str(text))

"""Markets, as people name them."""

import re
from typing import Any

from mpe_report.device import fields
from mpe_report.device.fields import Read
from mpe_report.device.typed import Refusal, each, listed, nearest, plain, quote, squash
from mpe_report.rules import MARKETS

EVERY = ("all", "all markets", "any", "global", "worldwide", "WW", "全部", "全球")
_SPELLINGS = {name: key for key, market in MARKETS.items() for name in (key, *market.spellings)}
_BY_FORM = {
    squash(name): tuple(k for k, own in MARKETS.items() if name in (k, *own.spellings))
    for name in _SPELLINGS
}
_SEPARATOR = re.compile(r"(?i) ?(?:[/,;&+、()]|\band\b) ?")


def parse_market(text: str) -> str:
    """
    >>> parse_market("FCC"), parse_market("ISED")
    ('us', 'canada')
    """
    first, *others = _markets_named(text)
    if others:
        raise Refusal(f"{quote(text)} names several markets: use {listed([first, *others])}")
    return first


def _markets_named(text: str) -> tuple[str, ...]:
    if squash(text) in _BY_FORM:
        return _BY_FORM[squash(text)]
    # Short names are alike by chance: `UAE` is no slip for `USA`.
    meant = nearest(text, (name for name in _SPELLINGS if len(name) > 3))
    fix = f"did you mean `{_SPELLINGS[meant]}`? Otherwise use" if meant else "use"
    raise Refusal(f"{quote(text)} is not a market that we cover: {fix} {listed(MARKETS)}")


def parse_markets(text: str) -> tuple[str, ...]:
    """
    >>> parse_markets("FCC / IC"), parse_markets("EU (CE)")
    (('us', 'canada'), ('eu',))
    """
    if squash(text) in _BY_FORM:
        return _BY_FORM[squash(text)]
    parts = list(filter(None, _SEPARATOR.split(plain(text.strip().replace("\n", "/"))))) or [text]
    names = (
        name
        for part in parts
        for name in (part.split() if set(map(squash, part.split())) <= _BY_FORM.keys() else [part])
    )
    return tuple(dict.fromkeys(sum(each(_markets_named, names), ())))


def parse_scope(text: str) -> tuple[str, ...]:
    """Of a mode, which may be for every market."""
    return tuple(MARKETS) if squash(text) in map(squash, EVERY) else parse_markets(text)


def _listing(parse: Any, *others: str) -> Read:
    def read(node: Any) -> tuple[str, ...]:
        return tuple(dict.fromkeys(sum(fields.several(fields.single(parse))(node), ())))

    name = {"anyOf": [{"enum": [*MARKETS, *others]}, fields.STRING]}
    return Read(read, fields.one_or_list(name))


EVALUATED = _listing(parse_markets)
SCOPE = _listing(parse_scope, EVERY[0])

"""A row's `Market` cell."""

from collections.abc import Sequence

from mpe_report.device.market_names import parse_scope
from mpe_report.device.typed import Refusal, Typed, listed, quote, warn
from mpe_report.reading.tables.cells import Cell
from mpe_report.rules import MARKETS


def scope(cells: Sequence[Cell]) -> list[Typed]:
    """A row that names a market which we do not know might be for any, so it stays in all."""
    markets: dict[str, None] = {}
    for text in (cell.text for cell in cells):
        try:
            markets |= dict.fromkeys(parse_scope(text))
        except Refusal:
            message = (
                f"the market {quote(text)} is not understood, so its rows count in every market; "
                f"write {listed(MARKETS)}, or leave the rows out with `skip`"
            )
            warn(text, "unknown-market", message)
            markets |= dict.fromkeys(MARKETS)
    return [cells[0].text.respelt(market) for market in markets]

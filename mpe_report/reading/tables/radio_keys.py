"""The radio's own keys, where its table gives the same: none is replaced in silence."""

import contextlib
from collections.abc import Sequence

from mpe_report.device.tolerance import parse_tolerance
from mpe_report.device.typed import Refusal, Style, Typed
from mpe_report.reading.intake import Intake
from mpe_report.reading.nodes import Block
from mpe_report.reading.origin import Unread
from mpe_report.reading.tables.figures import Figures
from mpe_report.reading.tables.terms import Terms
from mpe_report.reading.tables.unread import highest_in_rows_dbi


def note_replaced(
    modes: Sequence[Figures], blocks: Sequence[Block], terms: Terms, intake: Intake
) -> None:
    """Those that every row replaces. A higher gain may be the right one."""
    values, nodes = terms.defaults.values, terms.defaults.nodes
    keys = (key for key in ("gain", "duty_cycle", "distance") if key in values and modes)
    for key in (key for key in keys if all(key in mode.by_key() for mode in modes)):
        if key != "gain":
            intake.note_use(key, nodes[key].at, False)
            continue
        gain_dbi = max(own.gain_dbi for gains in values[key] for own in gains)
        figure = Unread("gain", gain_dbi, Typed(f"gain: {gain_dbi:g} dBi", nodes[key].at, Style()))
        for block in blocks if gain_dbi > highest_in_rows_dbi(modes) else ():
            block.origin = block.origin._replace(unread=(*block.origin.unread, figure))


def settle_tolerance(
    blocks: Sequence[Block], has_powers: bool, terms: Terms, intake: Intake
) -> None:
    """One that some row takes is a default, which the other rows may replace."""
    defaults = terms.defaults
    if "tolerance" not in defaults.values:
        return
    is_default = any(block.origin.takes_tolerance for block in blocks)
    for block in blocks:
        if is_default and block.origin.spare and block.origin.spare.is_radios:
            block.origin = block.origin._replace(spare=None)
    is_used = (
        is_default
        or not has_powers
        or terms.value("tolerance_included") is not None
        or any(block.origin.spare and block.origin.spare.code for block in blocks)
        or all(_tolerance_db(block) == defaults.values["tolerance"] for block in blocks)
    )
    intake.note_use("tolerance", defaults.nodes["tolerance"].at, is_used)


def _tolerance_db(block: Block) -> float | None:
    with contextlib.suppress(Refusal):
        return next((parse_tolerance(str(v)) for k, v in block.items() if k == "tolerance"), None)
    return None

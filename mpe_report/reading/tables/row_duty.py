"""The duty cycle of a mode, from its column or from a frame average beside its burst."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from mpe_report.device.duty import GSM_SLOTS, parse_duty
from mpe_report.device.typed import Typed, plain, warn
from mpe_report.device.units import AGREEMENT, POWER
from mpe_report.reading.tables import families, labels
from mpe_report.reading.tables.cells import Cell, amount, parsed, same
from mpe_report.reading.tables.figures import Figures
from mpe_report.reading.tables.surroundings import Remark
from mpe_report.reading.tables.terms import Terms
from mpe_report.reading.tables.vocabulary import lowered


class Duty(NamedTuple):
    text: Typed | None = None
    burst_share: float = 1.0  # where the power is itself an average over time
    may_be_fraction: bool = False
    average: str = ""  # the words that may mean that the power has the duty cycle in it
    is_frame_average: bool = False


def bursts_and_frames(cells: Sequence[Cell]) -> tuple[list[Cell], list[Cell]]:
    """The powers to declare, and the frame averages beside them."""
    frames = [cell for cell in cells if cell.header.statistic == "frame"]
    bursts = [cell for cell in cells if cell not in frames]
    if bursts:
        return bursts, frames
    if len({cell.header.role for cell in frames}) > 1:
        return frames, []
    # Alone, a frame average takes a tolerance whatever else its header says.
    return [cell._replace(header=cell.header._replace(role="")) for cell in frames], []


def in_row(cells: Sequence[Cell]) -> Typed | None:
    """Of a typical and a maximum one, the higher."""
    if len({lowered(cell.header.text).partition("(")[0] for cell in cells}) > 1:
        return max((cell.text for cell in cells), key=lambda text: parsed(parse_duty, text).share)
    return same(cells) if cells else None


def settle(
    figures: Figures,
    text: Typed | None,
    powers: Mapping[str, Cell],
    bursts: Sequence[Cell],
    frames: Sequence[Cell],
    remarks: Sequence[Remark],
    terms: Terms,
) -> Duty:
    """`text` is the row's own."""
    cells, power = figures.by_key().get("duty_cycle"), next(iter(powers.values()))
    is_gsm = families.system_in(figures) == "GSM"
    slots = labels.slots_in(figures.own) if is_gsm else 0
    is_needed = frames or slots
    stated = (
        parsed(parse_duty, text) if text and is_needed else terms.defaults.values.get("duty_cycle")
    )
    if power.header.statistic == "frame":
        # Without a count, one slot gives the highest burst.
        slots = slots or int(is_gsm)
        return Duty(power.text.respelt("100%"), slots / GSM_SLOTS or 1.0, is_frame_average=True)
    if frames:
        share = min(max(_share(frame, bursts) for frame in frames), 1)
        if stated and share <= stated.share * AGREEMENT and stated.share < 1:
            return Duty(text)
        is_slots = slots and share <= slots / GSM_SLOTS * AGREEMENT
        return Duty(frames[0].text.respelt(f"{slots}/{GSM_SLOTS}" if is_slots else f"{share:.4%}"))
    fewer = (count / GSM_SLOTS for count in range(1, slots))
    if stated and any(math.isclose(stated.share, share, rel_tol=0.05) for share in fewer):
        own = f"{slots}/{GSM_SLOTS}"
        message = f"a duty cycle of {stated.share:.1%} is too low for {slots} slots: {own} is used"
        warn(power.text, "table-note", message)
        return Duty(power.text.respelt(own))
    notes = (r.passage.text for r in remarks if r.claim.kind in ("over-time", "average"))
    average = power.header.text if power.header.statistic == "average" else next(notes, "")
    return Duty(text, may_be_fraction=bool(cells and _may_be_fraction(cells[0])), average=average)


def _share(frame: Cell, bursts: Sequence[Cell]) -> float:
    """Against the burst that is most like it, or else the lowest."""

    def distance(burst: Cell) -> tuple[object, ...]:
        one, other = frame.header, burst.header
        differs = one.chain != other.chain, one.role != other.role, one.channel != other.channel
        return *differs, amount(burst, POWER)

    return amount(frame, POWER) / amount(min(bursts, key=distance), POWER)


def _may_be_fraction(cell: Cell) -> bool:
    """A figure up to 1 that has its `%` from the header alone."""
    match = re.fullmatch(r"([01]?[.,]\d+|1) %", plain(cell.text))
    return bool(
        match
        and cell.is_bare
        and float(match[1].replace(",", ".")) <= 1
        and not cell.header.is_given
    )

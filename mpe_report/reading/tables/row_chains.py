"""Whether a mode's one power is each chain's, and its one gain each antenna's."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from mpe_report.device.mode_keys import POWER_KEYS
from mpe_report.device.typed import Typed
from mpe_report.reading.origin import ChainEvidence
from mpe_report.reading.tables import chains, labels
from mpe_report.reading.tables.cells import Cell
from mpe_report.reading.tables.figures import Figures
from mpe_report.reading.tables.surroundings import Remark, highest
from mpe_report.reading.tables.terms import Terms
from mpe_report.reading.tables.vocabulary import has, lowered
from mpe_report.rules.directional_gain import Mimo


class Chains(NamedTuple):
    keys: dict[str, object]  # what the table says plainly
    evidence: ChainEvidence


def settle(figures: Figures, power: Cell | None, remarks: Sequence[Remark], terms: Terms) -> Chains:
    """`power` is the mode's one power, unless it has one for each chain."""
    antennas, defaults = figures.antennas, terms.defaults.values
    named = [cell.text for cell in figures.cells if cell.header.key == "antenna"]
    is_single = not re.search("[+,;&]", named[0]) if named else figures.is_single
    is_single = is_single and not figures.may_be_per_chain
    count = 1 if is_single else antennas.chains or len(figures.chains) * bool(figures.chains[1:])
    keys: dict[str, object] = {}
    if defaults.get("streams", 1) > (1 if is_single else len(figures.chains)) > 0:
        keys["streams"] = 1
    is_noted = any(r.claim.kind == "beamforming" and r.claim.is_plain for r in remarks)
    is_other = antennas.has_no_array_gain or any(
        has(lowered(t), "non-? ?(tx ?)?b\\w+") for t in figures.own
    )
    if (
        (antennas.beamforms or (is_noted and not is_other))
        and not is_single
        and defaults.get("mimo") in (Mimo.CDD, Mimo.UNCORRELATED)
    ):
        keys["mimo"] = Mimo.CORRELATED
    per_chain, doubt = (False, None) if is_single else _per_chain(figures, power, remarks)
    # An answer holds for the table's rows, but for those that are plainly otherwise.
    if terms.value("per_chain") is (True if per_chain is False else None) and per_chain is not None:
        keys["per_chain"] = per_chain
    has_several = antennas.arrangement == "mimo" and not is_single
    gains = [cell.header for cell in figures.cells if cell.header.key == "gain"]
    is_noted = any(r.claim.kind == "gain-per-antenna" and r.claim.is_plain for r in remarks)
    is_each = any(header.antennas.per_chain or is_noted for header in gains)
    if is_single or any(header.role == "directional" for header in gains):
        keys["gain_per_antenna"] = False
    elif is_each and has_several and terms.value("gain_per_antenna") is None:
        keys["gain_per_antenna"] = True
    noted = highest(remarks, "chains")
    evidence = ChainEvidence(
        count,
        max(int(noted.claim.amount) if noted else 0, labels.count_listed(doubt or "")),
        doubt,
        has_several,
        antennas.has_no_array_gain,
    )
    return Chains(keys, evidence)


def note_listed(figures: Figures, row_has_mimo: bool) -> None:
    """One power for `ANT1/ANT2` may be that of each. Beside a MIMO one, it is for either alone."""
    powers = [cell for cell in figures.cells if cell.header.key in POWER_KEYS]
    texts = (*(cell.header.text for cell in powers), *figures.own, *figures.around)
    listed = next(filter(labels.count_listed, texts), "")
    is_either = (row_has_mimo or has(lowered(listed), "or")) and not figures.antennas.arrangement
    if listed and powers and not (figures.chains or figures.is_single or is_either):
        figures.may_be_per_chain = powers[0].text.respelt(listed)


def _per_chain(
    figures: Figures, power: Cell | None, remarks: Sequence[Remark]
) -> tuple[bool | None, Typed | None]:
    """What is plain, or else the words that leave a doubt."""
    if not power:
        return False, None
    in_row = any(labels.antennas_in(text).per_chain for text in figures.own)
    if power.header.antennas.per_chain or in_row:
        return True, None
    if power.header.antennas.is_total:
        return False, None
    says = [remark for remark in remarks if remark.claim.kind == "per-chain"]
    # A note on chains does not hold for a row that is marked as their sum.
    denies = any(remark.claim.kind == "total" for remark in remarks)
    if any(remark.claim.is_plain for remark in says) and not (denies or chains.is_sum(figures)):
        return True, None
    if says:
        return None, says[0].text
    if not (denies or power.header.chain) and has(lowered(power.header.text), "{of_one_header}"):
        return None, power.text.respelt(power.header.text)
    names = (text for text in figures.own if has(lowered(text), "{of_one_row}"))
    if not denies and figures.antennas.arrangement == "mimo" and (name := next(names, "")):
        return None, power.text.respelt(name)
    return None, None if denies else figures.may_be_per_chain

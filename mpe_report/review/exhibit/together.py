"""What a reviewer would add about radios that may transmit together."""

import re
from collections.abc import Iterator, Sequence

from mpe_report.reading.exhibits.statements import Statements
from mpe_report.reading.tables.labels import families_in
from mpe_report.review.audit.outcome import Remark
from mpe_report.review.audit.working import shown
from mpe_report.review.exhibit.fates import PlacedSum
from mpe_report.review.exhibit.part import Part
from mpe_report.review.exhibit.remarks import UNSAID, listed, share
from mpe_report.review.exhibit.transmitters import WIFI, band_of, transmitters_of
from mpe_report.rules.base import Tier
from mpe_report.rules.rounding import within

Terms = dict[str, float | None]  # by transmitter


def _term(part: Part) -> float | None:
    """An exemption has its own, such as an estimated SAR over its limit."""
    finding = part.worst_case.finding
    return finding.share if finding and part.is_worked_out and not part.is_of_limit else part.ratio


def _by_rule(parts: Sequence[Part], said: Statements) -> list[dict[Part, str]]:
    """The rows of each market and tier, with their transmitters."""
    groups: dict[object, list[Part]] = {}
    for part in (part for part in parts if part.ratio is not None):
        groups.setdefault(part.setting.scope, []).append(part)
    found = list(map(transmitters_of, groups.values()))
    for names in found if said.has_bands_together else ():
        names |= {part: f"{name} {band_of(part, name)}".strip() for part, name in names.items()}
    return found


def _worst(names: dict[Part, str], said: Statements) -> Terms:
    """Of transmitters that the text says are never on at once, only the highest."""
    terms: dict[str, list[float | None]] = {}
    for part in (part for part in names if names[part]):
        terms.setdefault(names[part], []).append(_term(part))
    worst = {n: None if None in own else max(t or 0 for t in own) for n, own in terms.items()}
    for text in (stated.value for stated in said.never_together):
        families = set(families_in(text))
        named = [
            n
            for n in worst
            if re.search(rf"\b{re.escape(n)}\b", text) or families & set(families_in(n))
        ]
        if len(named) == 1 and re.search(r"\b(the|any) other", text):  # that one is always alone
            del worst[named[0]]
            continue
        is_of_all = not (families or named or re.search(r"(?i)\d ?g(hz)?\b", text))
        is_of_antennas = "antenna" in text.lower() and all("antenna" in name for name in worst)
        apart = sorted(worst if is_of_all or is_of_antennas else named, key=lambda n: worst[n] or 0)
        if said.has_bands_together and apart and apart[-1].startswith(WIFI):
            apart = [name for name in apart[:-1] if not name.startswith(WIFI)] + apart[-1:]
        worst = {name: term for name, term in worst.items() if name not in apart[:-1]}
    return worst


def _added(terms: Terms) -> tuple[str, bool]:
    """As a working, and whether it is over 1."""
    total = sum(term or 0 for term in terms.values())
    text = " + ".join(shown(term or 0, "", 3) for term in terms.values())
    is_over = not within(total, 1)
    return f"{text} = {shown(total)}, which is {'above' if is_over else 'not above'} 1", is_over


def no_sum(parts: Sequence[Part], said: Statements) -> Iterator[Remark]:
    for names in _by_rule(parts, said):
        terms, first, is_over = _worst(names, said), next(iter(names)), False
        if len(terms) < 2:
            continue
        text = f"no sum was found for {listed(terms)}, "
        text += "and no statement that they never transmit together"
        if None not in terms.values():
            under = f" under {first.rule.citation(first.setting.conditions)}" if first.rule else ""
            under += " (occupational)" * (first.setting.tier.value == Tier.OCCUPATIONAL)
            working, is_over = _added(terms)
            text += f". Their worst cases{under} would give {working}"
        yield Remark("no-sum", text, first.line.place.page, is_over)


def over_in_sums(sums: Sequence[PlacedSum], said: Statements) -> Iterator[Remark]:
    for summed, place, passes in sums:
        total = summed.check.computed / summed.scale if summed.scale else 0
        if not within(total, 1) and (passes or (passes is None and not said.admits)):
            text = f"the sum at {place.name} comes to {share(total)} of its limit{UNSAID}"
            yield Remark("over-limit", text, place.page, True)


def short_sums(
    sums: Sequence[PlacedSum], parts: Sequence[Part], said: Statements
) -> Iterator[Remark]:
    """Where the limit is exceeded with a radio, or a radio's worst row, that no sum has."""
    if said.saying("{sums_complete}"):
        return
    added = {part for own in sums for part in own.summed.parts}
    for names in _by_rule(parts, said):
        own = [placed for placed in sums if names.keys() & set(placed.summed.parts)]
        terms = _worst(names, said)
        covered = {
            name: max((_term(p) or 0 for p in added if names.get(p) == name), default=0)
            for name in terms
        }
        left_out = [name for name in terms if not within(terms[name] or 0, covered[name] * 1.01)]
        for placed in (
            own if left_out and all(p.summed.check.computed <= p.summed.scale for p in own) else ()
        ):
            radios = {names.get(part) for part in placed.summed.parts}
            full = {n: term for n, term in terms.items() if n in radios or not covered[n]}
            working, is_over = _added(full)
            if is_over and None not in full.values() and full.keys() & set(left_out):
                missing = listed(name for name in left_out if name in full)
                text = f"no sum includes the worst case of {missing}. "
                text += f"With it, {listed(full)} would give {working}"
                yield Remark("short-sum", text, placed.place.page, True)
                break

"""Which rows are one transmitter's, and so are never added."""

from collections import Counter
from collections.abc import Sequence

from mpe_report.reading.exhibits.columns import scope_of
from mpe_report.reading.exhibits.model import VALUES
from mpe_report.reading.tables.families import wifi_band
from mpe_report.review.exhibit.part import Part

WIFI = "Wi-Fi"


def _chain(part: Part) -> str:
    headers = (own.column.header for own in part.of(*VALUES))
    texts = (part.line.name, part.line.heading, *headers, *part.inputs.table.titles[:1])
    return next(filter(None, (scope_of(text).chain for text in texts)), "")


def band_of(part: Part, name: str) -> str:
    spans = part.inputs.frequencies.spans
    return wifi_band(spans[0]) if name == WIFI and len(spans) == 1 else ""


def transmitters_of(parts: Sequence[Part]) -> dict[Part, str]:
    """By technology. Rows of a single one are two where each is for one of two antennas."""
    spellings = {part.radio.casefold(): part.radio for part in reversed(parts)}
    names = {part: spellings[part.radio.casefold()] for part in parts}
    chains = {part: _chain(part) for part in parts} if len(spellings) < 2 else {}
    if all(chains.values()) and len(set(chains.values())) > 1:
        return {part: f"{names[part]} antenna {chains[part]}".strip() for part in parts}
    return names


def radios_of(parts: Sequence[Part], sums: Sequence[Sequence[Part]]) -> dict[Part, str]:
    """For a device file. What the exhibit adds, or might have to, must be two radios there."""
    names = {part: name or "Radio" for part, name in transmitters_of(parts).items()}

    def band(part: Part) -> str:
        return band_of(part, names[part])

    def row(part: Part) -> str:
        return f"{part.title.removeprefix(names[part])} {_chain(part)}"

    has_bands = not sums and len(set(map(band, parts)) - {""}) > 1
    for suffix in (band, row):
        counts = (Counter(names[part] for part in terms if part in names) for terms in sums)
        split = {name for own in counts for name in own if own[name] > 1}
        split |= {WIFI} if has_bands and suffix is band else set()
        names |= {p: " ".join(f"{n} {suffix(p)}".split()) for p, n in names.items() if n in split}
    return names

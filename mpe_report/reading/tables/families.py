"""Technologies: which family each mode is of, and the radios that they make."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from mpe_report.device.bands import named_band
from mpe_report.device.bands.plan import UPLINKS, WIFI
from mpe_report.device.bands.systems import system_of
from mpe_report.device.typed import squash
from mpe_report.reading.tables import labels
from mpe_report.reading.tables.figures import Figures
from mpe_report.reading.tables.vocabulary import FAMILIES, SPECTRUM, has, lowered, words
from mpe_report.rules.spectrum import Span

_EDGE = 0.002  # labs round an uplink's edges outwards


def named_by(texts: Sequence[str]) -> str:
    """By the nearest text that names just one."""
    found = (labels.families_in(text) for text in texts)
    return next((families[0] for families in found if len(families) == 1), "")


def _possible(figures: Figures) -> tuple[str, ...]:
    """By its frequencies, the likeliest first."""
    if not figures.spans:
        return ()
    return _users_of(figures.spans[0], has(lowered(" ".join(figures.own)), "{not_wifi}"))


@lru_cache(maxsize=1024)
def _users_of(span: Span, is_other: bool) -> tuple[str, ...]:
    """`is_other`: its modulation is none of Wi-Fi's."""
    centre_mhz = (span.low_mhz + span.high_mhz) / 2
    found = list(next((families for own, families in SPECTRUM if own.holds(centre_mhz)), ()))
    bluetooth = named_band("Bluetooth")
    if "Bluetooth" in found and (is_other or (bluetooth and span == bluetooth.span)):
        found.remove("Wi-Fi")
    if not any(uplink.span.widened(_EDGE).covers(span) for uplink in UPLINKS.values()):
        found = [family for family in found if family != "Cellular"]
    return tuple(found)


def assign(modes: Sequence[Figures]) -> None:
    """A mode that names none joins a family of the table that its frequencies allow."""
    possible = {mode: _possible(mode) for mode in modes if not named_by(mode.own)}
    for mode in modes:
        band = mode.band.get("band")
        mode.family = named_by([*mode.own, band if isinstance(band, str) else ""])
        if not mode.family:
            allowed = possible[mode] or FAMILIES
            found = ([f for f in labels.families_in(text) if f in allowed] for text in mode.around)
            mode.family = next((families[0] for families in found if len(families) == 1), "")
    present = dict.fromkeys(mode.family for mode in modes)
    for mode in sorted((m for m in modes if not m.family), key=lambda m: len(possible[m])):
        allowed = possible[mode]
        mode.family = next((f for f in allowed if f in present), next(iter(allowed), ""))
        present[mode.family] = None


def numbered_radio(figures: Figures) -> str:
    """Such as `Radio 2`, from the row, a sub-heading, a title or the sheet's name."""
    texts = (*figures.own, *figures.around)
    found = (words("{radio_number}").search(lowered(text)) for text in texts)
    return next((f"{match[1]} {match[2]}".title() for match in found if match), "")


def transmitters(modes: Sequence[Figures]) -> dict[Figures, str]:
    """Each mode's family; or its numbered radio, where the document has several."""
    numbered = {mode: numbered_radio(mode) for mode in modes}
    if len(set(numbered.values()) - {""}) < 2:
        return {mode: mode.family for mode in modes}
    pairs = {(numbered[mode], mode.family) for mode in modes}
    counts = Counter(radio for radio, _ in pairs)
    return {
        mode: radio if radio and counts[radio] == 1 else f"{radio} {mode.family}".strip()
        for mode, radio in numbered.items()
    }


def is_name_of(family: str, name: str) -> bool:
    return squash(name) == squash(family) or named_by([name]) == family


def is_called(name: str, figures: Figures) -> bool:
    """Is `name` its radio, its family, or one of its family's names?"""
    radios = [cell.text for cell in figures.cells if cell.header.key == "radio"]
    if squash(name) in map(squash, (*radios, figures.family, numbered_radio(figures))):
        return True
    if labels.families_in(name) != (figures.family,):
        return False
    # `LTE` and `Wi-Fi 5 GHz` each name only a part of their family.
    spans = [span for band in labels.bands_in(name) for span in labels.spans_of(band)]
    is_in_band = not spans or any(span.overlaps(own) for span in spans for own in figures.spans)
    system = system_of([name])
    return is_in_band and (
        system not in ("LTE", "NR", "WCDMA", "GSM") or system_in(figures) in (system, None)
    )


def system_in(figures: Figures) -> str | None:
    bands = [band for band in figures.band.values() if isinstance(band, str)]
    band = named_band(bands[0]) if bands else None
    is_nr = band and band.label.startswith("n") and band.label[1:2].isdigit()
    texts = [text for text in (*bands, *figures.own, *figures.around) if system_of([text])]
    texts = [
        text for text in texts if not figures.family or figures.family in labels.families_in(text)
    ]
    return "NR" if is_nr else system_of(texts)


def radio_name(family: str, modes: Sequence[Figures]) -> str:
    """What the table's `Technology` column calls it, if that is one name."""
    names = {
        next((cell.text for cell in mode.cells if cell.header.role == "technology"), "")
        for mode in modes
    }
    return str(names.pop()) if len(names) == 1 and all(names) else family


def wifi_band(span: Span) -> str:
    own = next((wifi for wifi in WIFI if wifi.antenna_span.overlaps(span)), None)
    return own.band.label.removeprefix("Wi-Fi ") if own else str(span)


def parts_of(figures: Figures) -> list[str]:
    """Those parts of its family that may each have a transmitter of their own."""
    said = lowered(" | ".join((*figures.own, *figures.around)))
    if figures.family == "Wi-Fi":
        half = words("{half_band}").search(said)
        return [half[0].upper()] if half else [wifi_band(span) for span in figures.spans]
    if figures.family == "Cellular" and has(said, "scc") and not has(said, "pcc"):
        return ["SCC"]
    if figures.family == "Cellular":
        return ["NR" if system_in(figures) == "NR" else "LTE"]
    return []

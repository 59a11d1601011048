"""A device file with the inputs of a filed study, and its figures under `reported`."""

from collections.abc import Iterator

from mpe_report.review.audit.working import shown
from mpe_report.review.exhibit.saved_mode import as_printed
from mpe_report.review.exhibit.study import StudyAudit
from mpe_report.review.exhibit.study_inputs import Station
from mpe_report.rules.aperture import CM_PER_M

# These may be for either tier, for any distance, or for one carrier.
_NOT_SAVED = ("min_distance", "transition", "eirp")


def _figure(value: float, unit: str) -> str:
    return shown(value, unit, 6)


def _antenna(station: Station) -> Iterator[str]:
    for name in ("diameter", "feed_diameter"):
        if size_cm := station.value(name):
            yield f"{name}: {_figure(size_cm / CM_PER_M, 'm')}"
    if station.has_usable_gain:
        yield f"gain: {_figure(station.value('gain') or 0, 'dBi')}"
    if efficiency := station.value("efficiency"):
        yield f"efficiency: {_figure(efficiency * 100, '%')}"


def _radio(study: StudyAudit, station: Station) -> Iterator[str]:
    middle_mhz, *edges_mhz = station.frequencies_mhz
    yield f"band: {'-'.join(f'{mhz:.10g}' for mhz in edges_mhz or [middle_mhz])} MHz"
    yield f"power: {_figure(max(station.feed_w, station.after_loss_w), 'W')}  # at the feed"
    if (duty := station.value("duty_cycle") or 1) < 1:
        yield f"duty_cycle: {_figure(duty * 100, '%')}"
    figures: dict[str, str] = {}
    for own in (own for own in study.checked if own.station is station):
        if own.quantity not in (*_NOT_SAVED, *figures):
            figures[own.quantity] = as_printed(own.figure)
    yield from ["reported:"] * bool(figures)
    yield from (f"  {quantity}: {text}" for quantity, text in figures.items())


def study_sections(study: StudyAudit) -> Iterator[str]:
    """All but `device`."""
    yield "# If a region exceeds the limit, say how people are kept out of it:"
    yield "# report: {controls: ...}"
    yield from ("", "evaluation:", "  markets: us", "", "antennas:")
    numbers = [f" {n}" * bool(study.stations[1:]) for n, _ in enumerate(study.stations, 1)]
    for number, station in zip(numbers, study.stations, strict=True):
        yield from (f"  Dish{number}:", *(f"    {line}" for line in _antenna(station)))
    yield from ("", "radios:")
    for number, station in zip(numbers, study.stations, strict=True):
        yield from (f"  Uplink{number}:", f"    antenna: Dish{number}")
        yield from (f"    {line}" for line in _radio(study, station))

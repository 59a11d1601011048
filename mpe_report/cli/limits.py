from typing import TYPE_CHECKING, Annotated

import typer

from mpe_report.cli import console

if TYPE_CHECKING:
    from mpe_report.rules.spectrum import Span

_PORTABLE, _MOBILE = "5 mm", "20 cm"


def limits(
    frequency: Annotated[
        list[str],
        typer.Argument(metavar="FREQUENCY", help="Like 915MHz, a range, or a band's name."),
    ],
    distance: Annotated[
        list[str] | None,
        typer.Option(
            "--distance", "-d", help=f"For the exemptions; {_PORTABLE} and {_MOBILE} by default."
        ),
    ] = None,
) -> None:
    """Print every rule's limit and threshold at a frequency."""
    from mpe_report.device.bands import parse_bands
    from mpe_report.device.quantities import parse_distance
    from mpe_report.device.typed import Refusal

    try:
        bands = parse_bands(" ".join(frequency))
        distances_cm = {text: parse_distance(text) for text in distance or (_PORTABLE, _MOBILE)}
    except Refusal as refusal:
        raise typer.BadParameter(str(refusal)) from None
    for written in bands:
        _print_limits(written.band.span, distances_cm)


def _print_limits(span: "Span", distances_cm: dict[str, float]) -> None:
    from mpe_report.rules import RULES
    from mpe_report.rules.base import MOBILE_DISTANCE_CM, CannotJudge, Conditions, Source

    # The tiers that give the same limit share a line.
    tiers: dict[tuple[str, ...], list[str]] = {}
    for rule in RULES.values():
        for where, distance_cm in (
            {"": MOBILE_DISTANCE_CM} if rule.is_limit else distances_cm
        ).items():
            for tier in rule.tiers:
                try:
                    found = list(rule.limits_at(Source(span, distance_cm, 1, 1), Conditions(tier)))
                except CannotJudge:
                    found = [("", "The rule has no limit at this frequency.")]
                for route, limit in found:
                    tiers.setdefault((rule.name, where, route, limit), []).append(tier)
    print(f"Limits and thresholds at {span}" + ", each at its worst-case frequency" * span.is_range)
    rows = [
        (name, "both" if len(both) > 1 else both[0], *rest) for (name, *rest), both in tiers.items()
    ]
    console.print_table(("Rule", "Exposure", "At", "Route", "Limit"), rows, range(5))

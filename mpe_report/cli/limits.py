from typing import TYPE_CHECKING, Annotated

import typer

from mpe_report.cli import console, inputs
from mpe_report.cli.layout import print_table

if TYPE_CHECKING:
    from mpe_report.device.bands import Band

_PORTABLE, _MOBILE = "5 mm", "20 cm"


def limits(
    frequency: Annotated[list[str], console.argument("FREQUENCY")],
    distance: Annotated[
        list[str] | None,
        typer.Option(
            "--distance",
            "-d",
            metavar="10mm",
            help=f"The distance for the exemptions. The default is {_PORTABLE} and {_MOBILE}.",
        ),
    ] = None,
    market: console.Markets = None,
) -> None:
    """Print the limits and thresholds at a frequency.

    FREQUENCY is one frequency, a range or a band's name.

    \b
    Examples:
      mpe-report limits 915MHz --distance 10mm
      mpe-report limits LTE B12 --market canada
    """
    from mpe_report.device.bands import parse_bands
    from mpe_report.device.typed import Refusal

    distances_cm = {text: inputs.distance_cm(text) for text in distance or (_PORTABLE, _MOBILE)}
    try:
        bands = parse_bands(" ".join(frequency))
    except Refusal as refusal:
        raise typer.BadParameter(str(refusal)) from None
    for written in bands:
        _print_limits(written.band, distances_cm, inputs.markets(market))


def _print_limits(band: "Band", distances_cm: dict[str, float], markets: list[str]) -> None:
    from mpe_report.rules import RULES
    from mpe_report.rules.base import MOBILE_DISTANCE_CM, CannotJudge, Conditions, Source

    # The tiers that give the same limit share a line.
    tiers: dict[tuple[str, ...], list[str]] = {}
    span, is_every = band.span, markets in ([], [inputs.EACH])
    rules = [rule for rule in RULES.values() if is_every or rule.filed_in.key in markets]
    for rule in rules:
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
    print_table(("Rule", "Exposure", "At", "Route", "Limit"), rows, range(5))
    if (cap := band.cap) and any(rule.has_power_caps for rule in rules):
        power = f"{cap.power_mw / 1000:.3g} W {cap.kind}"
        print(f"  US cap on radiated power: {power} (47 CFR {cap.clause})")

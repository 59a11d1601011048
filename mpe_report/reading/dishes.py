"""Keeping a dish with its modes, since without it they would be judged by the far field alone."""

import math
import re
from collections.abc import Iterator, Sequence

from mpe_report.device.doubts import Doubt
from mpe_report.device.draft import Feed, Feeds
from mpe_report.device.model import Mode
from mpe_report.device.sections import Evaluation
from mpe_report.device.typed import Refusal, Typed, quote, squash
from mpe_report.engine.cautions import APERTURE_GAIN_DBI
from mpe_report.engine.rulings import some_titles
from mpe_report.errors import Location
from mpe_report.reading.antennas import Antenna, Antennas, named
from mpe_report.reading.intake import Intake
from mpe_report.reading.keys import Given
from mpe_report.rules import RULES, aperture, dish_rule
from mpe_report.rules.physics import DIPOLE_GAIN_DBI
from mpe_report.rules.spectrum import Span

# A column that may give a row another dish than the one that it is judged with.
_OF_A_DISH = re.compile(r"(?i)diamet|\bdia\b|size|aperture|efficien|直径|口径")


def kept(feeds: Feeds, defaults: Given, antennas: Antennas, cell: Typed | None) -> Feeds:
    """A mode's own gain is that of the dish that its row names, or else of its radio's."""
    inherited = (
        own for names in defaults.values.get("antenna", ()) for own in named(names, antennas)
    )
    meant = [own for own in inherited if own and own.keys.dish]
    if cell and (name := next((n for n in antennas if squash(n) == squash(cell)), None)):
        meant = list(filter(None, [antennas[name]]))
    elif cell and meant:
        how = f"describe it under `antennas`; if it is {quote(meant[0].name)}, ignore this column"
        raise Refusal(
            f"there is no antenna {quote(cell)}, and it may be another dish: {how}", cell.at
        )
    found = tuple(
        tuple(
            Feed(own.name, f.gains, own.keys.cable_loss, dish._replace(has_gain=True))
            for f in chains
        )
        for own in meant
        if (dish := own.keys.dish)
        for chains in feeds
    )
    return found or feeds


def possible_doubts(choices: Sequence[Sequence[Antenna]], span: Span) -> Iterator[Doubt]:
    """Plain dB is not dBd where no dish of that size could have so much gain."""
    for own in (antenna for choice in choices for antenna in choice):
        diameter_cm = own.keys.diameter_cm
        most_dbi = aperture.gain_dbi(diameter_cm, 1, span.high_mhz) if diameter_cm else math.inf
        if own.doubt and min(g.gain_dbi for g in own.keys.gain) + DIPOLE_GAIN_DBI <= most_dbi:
            yield own.doubt


def check_used(
    evaluation: Evaluation, antennas: Antennas, modes: Sequence[Mode], at: Location, intake: Intake
) -> None:
    """Where a dish chooses the study, one that no mode names would leave the study out."""
    used = {chain.antenna for mode in modes for chains in mode.alternatives for chain in chains}
    unused = [n for n, own in antennas.items() if own and own.keys.dish and n not in used]
    is_chosen = evaluation.markets and any(map(dish_rule, evaluation.filed_in))
    unnamed = (c for m in modes for chains in m.alternatives for c in chains if not c.antenna)
    may_be_meant = any(chain.gain_dbi >= APERTURE_GAIN_DBI for chain in unnamed)
    if unused and is_chosen and (may_be_meant or not any(mode.dish for mode in modes)):
        how = "name it as the `antenna` of its radio, or remove it"
        intake.refuse(at, f"no mode uses the dish {quote(unused[0])}: {how}")


def check(
    evaluation: Evaluation, given: Given, options: Given, modes: Sequence[Mode], intake: Intake
) -> None:
    rules = [RULES[name] for name in evaluation.rules]
    studies = [rule for rule in rules if rule.is_for_dishes]
    dishes = [mode for mode in modes if mode.dish]
    if not studies and "controls" in options.nodes:
        message = (
            "`controls` changes nothing here, since it only acts on a dish's study for the US: "
            "an antenna with a `diameter`, under `markets: us`"
        )
        intake.warn(options.places["controls"], "unused-key", message)
    if dishes and not studies:
        message = (
            f"{some_titles(dishes)}: the dish is evaluated only with the far-field formula, "
            "without its near field, reflector and feed; the full study is for the US, "
            "under `markets: us`"
        )
        intake.warn(dishes[0].place("antenna"), "dish-not-studied", message)
    for notice, header in intake.ignored_columns.items() if studies else ():
        if notice.at and _OF_A_DISH.search(header):
            how = "describe each dish under `antennas`, and name it in an `Antenna` column"
            intake.refuse(notice.at, f"{notice.message}; otherwise, {how}")
    places = [mode.place("distance") for mode in dishes if mode.distance_cm is not None]
    if "distance" in given.nodes and evaluation.distance_cm is not None and dishes == list(modes):
        places.append(given.nodes["distance"].at)
    for at in dict.fromkeys(places) if studies == rules else ():
        message = "`distance` changes nothing here, since a dish is evaluated in every region"
        intake.warn(at, "unused-key", f"{message}, and its safe distance is calculated")

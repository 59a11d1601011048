"""Keys that a dish needs, or that it leaves without effect."""

import re
from collections.abc import Sequence

from mpe_report.device.model import Mode
from mpe_report.device.sections import Evaluation
from mpe_report.engine.rulings import some_titles
from mpe_report.reading.intake import Intake
from mpe_report.reading.keys import Given
from mpe_report.rules import RULES

# A column that may give a row another dish than the one that it is judged with.
_OF_A_DISH = re.compile(
    r"(?i)`[^`]*(diamet|\bdia\b|size|aperture|efficien|直径|口径)[^`]*`, is ignored"
)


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
            f"{some_titles(dishes)}: the dish is judged only by the far-field formula, without its "
            "near field, reflector and feed; the full study is for the US, under `markets: us`"
        )
        intake.warn(dishes[0].place("antenna"), "dish-not-studied", message)
    for notice in intake.notices if studies else ():
        if notice.at and notice.code == "ignored-column" and _OF_A_DISH.search(notice.message):
            how = "describe each dish under `antennas`, and name it in an `Antenna` column"
            intake.refuse(notice.at, f"{notice.message}; otherwise, {how}")
    places = [mode.place("distance") for mode in dishes if mode.distance_cm is not None]
    if "distance" in given.nodes and evaluation.distance_cm is not None and dishes == list(modes):
        places.append(given.nodes["distance"].at)
    for at in dict.fromkeys(places) if studies == rules else ():
        message = "`distance` changes nothing here, since a dish is judged in every region"
        intake.warn(at, "unused-key", f"{message}, and its safe distance is calculated")

"""What an exhibit's text says of its distance, its rule and its tier, and where it says so."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from mpe_report.device.units import DISTANCE, unit_key
from mpe_report.reading.exhibits.cells import UNSIGNED, figure_of, tidy_text
from mpe_report.reading.exhibits.columns import spelt_unit
from mpe_report.reading.exhibits.model import Exhibit, Paragraph, Place, Printed
from mpe_report.reading.exhibits.vocabulary import RULE_WORDS, markets_in, says, tier_in, words
from mpe_report.rules import RULES
from mpe_report.rules.base import Tier
from mpe_report.rules.physics import REFLECTION_FACTORS

_LENGTH = re.compile(
    rf"(?i)(?<![\w./^])(?P<number>{UNSIGNED}) ?\(?"
    r"(?P<unit>mm|cm|m|(?:centi|milli)?met(?:er|re)s?|inch(?:es)?|feet|foot|ft)"
    r"(?![a-z/2^]| ?(?:-|to|~) ?\d)"
)
_IS_BOUND = re.compile(
    r"(?i)(<=?|≤|less than|closer than|within|below|up to|beyond"
    r"|\d ?(cm|mm|m)? ?(to|-|~)|[×*/] ?\(?) ?$"
)
_IS_INVERSE = re.compile(r"(?i)\b(not|no|never|prohibit\w*)\b")
_IMPERIAL = ("in", "ft")
_MOST_QUOTED = 110


class Stated(NamedTuple):
    value: Any
    text: str  # as it is shown
    place: Place | None = None
    source: str = ""  # the words around it, or where else it comes from

    @property
    def page(self) -> int | None:
        return self.place.page if self.place else None


def _quoted(text: str, start: int = 0, end: int = 0) -> str:
    first = max(min(start - _MOST_QUOTED // 2, len(text) - _MOST_QUOTED), 0)
    last = max(first + _MOST_QUOTED, end)
    shown = text[first:last].split()[bool(first) : -1 if last < len(text) else None]
    end_mark = "..." if last < len(text) else "." * (not text.endswith("."))
    return f'"{"..." * bool(first)}{" ".join(shown)}{end_mark}"'


@dataclass
class Statements:
    exhibit: Exhibit

    @cached_property
    def _sentences(self) -> list[Paragraph]:
        return [
            paragraph._replace(text=sentence)
            for paragraph in self.exhibit.paragraphs
            for sentence in re.split(r"(?<=[\w)]{2}[.;]) (?=[A-Z])|。", tidy_text(paragraph.text))
        ]

    def saying(self, pattern: str, value: Any = True, text: str = "") -> list[Stated]:
        found = (own for own in self._sentences if says(own.text, pattern))
        return [Stated(value, text, own.place, _quoted(own.text)) for own in found]

    @cached_property
    def distances(self) -> list[Stated]:
        """Between this device and people; not those that bound a rule, nor results."""
        minima = (
            printed
            for _, printed in self.figures("min_distance")
            if printed.figure.unit and not printed.column.role
        )
        minima_cm = {
            DISTANCE.convert(own.figure.number, unit_key(own.figure.unit)) for own in minima
        }
        found = (d for own in self._sentences for d in _distances(own, self.exhibit.has_commas))
        return [own for own in found if own.value not in minima_cm or own.value == round(own.value)]

    @cached_property
    def markets(self) -> list[Stated]:
        found = ((key, own) for own in self._sentences for key in markets_in(own.text))
        named = [Stated(key, "", own.place, _quoted(own.text)) for key, own in found]
        by_rule = [own._replace(value=RULES[own.value].filed_in.key) for own in self.rules]
        return named or by_rule or self.saying(r"\bfcc ?id", "us")

    @cached_property
    def rules(self) -> list[Stated]:
        return [own for name, pattern in RULE_WORDS.items() for own in self.saying(pattern, name)]

    @cached_property
    def tiers(self) -> list[Stated]:
        """Nearly every exhibit prints both tiers' limits, which says nothing."""
        return [stated for own in self._sentences for stated in _tier(own)]

    @cached_property
    def limbs(self) -> list[Stated]:
        """The rule's own text names both parts of the body, and yields to what the device is."""
        found = self.saying("{limb}", True, "a limb")
        own = {
            s.place
            for s in self._sentences
            if says(s.text, "{limb}") and not says(s.text, "{head_or_body}")
        }
        return [stated for stated in found if stated.place in own] or (
            [] if self.saying("{worn}") else found
        )

    @cached_property
    def reflections(self) -> list[Stated]:
        said = self.saying("{reflection}")[:1]
        return [
            own._replace(value=f, text=f"{f:g}") for own in said for f in REFLECTION_FACTORS[1:]
        ]

    @cached_property
    def issues(self) -> list[int]:
        text = " ".join(own.text for own in self._sentences)
        return [
            int(n) for n in re.findall(r"(?i)rss.?102\W{0,3}(?:\w+\W{1,3}){0,2}?issue ?(\d)", text)
        ]

    @cached_property
    def admits(self) -> bool:
        """Does it say anywhere that something does not comply?"""
        return any(
            says(s.text, "{admits}") and not says(s.text, "{conditional}") for s in self._sentences
        )

    @cached_property
    def never_together(self) -> list[Stated]:
        """Each with its whole sentence, which may be about some of the radios only."""
        found = (own for own in self._sentences if says(own.text, "{never_together}"))
        return [Stated(own.text, "", own.place, _quoted(own.text)) for own in found]

    @cached_property
    def has_workers_directive(self) -> bool:
        return bool(self.saying("{workers_directive}"))

    @cached_property
    def has_bands_together(self) -> bool:
        """Does it say that Wi-Fi transmits in two bands at once?"""
        found = (own.text for own in self._sentences if says(own.text, "{bands_together}"))
        return any(not says(text, "{never_together}") for text in found)

    @cached_property
    def _figures(self) -> dict[str, dict[object, tuple[Place, Printed]]]:
        lines = (line for table in self.exhibit.tables for line in table.lines)
        found: dict[str, dict[object, tuple[Place, Printed]]] = {}
        for place, own in (
            *self.exhibit.loose,
            *((ln.place, p) for ln in lines for p in ln.figures),
        ):
            value = own.figure.number, own.figure.unit, own.column.header
            found.setdefault(own.quantity, {}).setdefault(value, (place, own))
        return found

    def figures(self, quantity: str) -> list[tuple[Place, Printed]]:
        """Each value that the text or a table has under one name, at its first place."""
        return list(self._figures.get(quantity, {}).values())

    @cached_property
    def tabled_distances_cm(self) -> set[float]:
        tables = (table for table in self.exhibit.tables if not table.is_sentence)
        figures = (own.figure for t in tables for line in t.lines for own in line.of("distance"))
        return {DISTANCE.convert(own.number, unit_key(own.unit)) for own in figures if own.unit}

    @cached_property
    def has_one_tabled_gain(self) -> bool:
        lines = (line for table in self.exhibit.tables for line in table.lines)
        return len({own.figure.number for line in lines for own in line.of("gain")}) == 1


def _tier(sentence: Paragraph) -> Iterator[Stated]:
    """Occupational limits are the higher ones, so a sentence must plainly choose them."""
    text = sentence.text
    tier = tier_in(text)
    if not tier:
        return
    is_chosen = says(text, "{of_this_device}") and not says(text, "{hedged}")
    if tier == Tier.OCCUPATIONAL:
        is_chosen = is_chosen and says(text, "{evaluated_as_occupational}")
    named = words(f"{{{tier}}}").search(text)
    if named and (is_chosen or not says(text, "{boilerplate}")):
        yield Stated(tier, "", sentence.place, _quoted(text, *named.span()))


def _distances(sentence: Paragraph, has_commas: bool) -> Iterator[Stated]:
    text = sentence.text
    quotes_a_rule = says(text, "{boilerplate}") and not says(text, "{of_this_device}")
    if not says(text, "{separation}") or says(text, "{not_separation}") or quotes_a_rule:
        return
    matches = list(_LENGTH.finditer(re.sub(r"(?i)\((mm|cm|m)\) ?: ?([\d.]+)", r": \2 \1", text)))
    is_metric = any(spelt_unit(match["unit"])[0] not in _IMPERIAL for match in matches)
    done = 0
    for match in matches:
        before, done = match.string[done : match.start()], match.end()
        unit = spelt_unit(match["unit"])[0]
        bound = _IS_BOUND.search(match.string[: match.start()])
        is_bound = bound and not (bound[0][0].isalpha() and _IS_INVERSE.search(before))
        is_range = unit == "mm" and re.search(r"> ?$", before) and match["number"] in ("50", "200")
        is_restated = is_metric and unit in _IMPERIAL
        if is_bound or is_range or is_restated or says(before, "{calculated}"):
            continue
        number = figure_of(match["number"], unit, "", has_commas).number
        distance_cm = DISTANCE.convert(number, unit_key(unit))
        source = _quoted(match.string, match.start(), match.end())
        yield Stated(distance_cm, f"{match['number']} {unit}", sentence.place, source)

"""The `device`, `report` and `evaluation` sections, and the lab profile."""

import datetime
import re
from typing import Annotated, Any, ClassVar

from mpe_report.device import fields, market_names
from mpe_report.device.dates import parse_date
from mpe_report.device.fields import (
    LINE,
    PARAGRAPH,
    REQUIRED,
    SWITCH,
    Keys,
    Read,
    choice,
    key,
    listing,
    value,
)
from mpe_report.device.quantities import parse_distance
from mpe_report.device.typed import Refusal, listed, plain, quote, squash
from mpe_report.rules import MARKETS, RULES
from mpe_report.rules.base import Tier
from mpe_report.rules.ised_exemption import SAR_TABLES
from mpe_report.rules.markets import Market
from mpe_report.rules.physics import REFLECTION_FACTORS

Line = Annotated[str | None, LINE]
Paragraph = Annotated[str | None, PARAGRAPH]
Date = Annotated[datetime.date | None, value(parse_date)]
Paper = Annotated[str | None, choice(["letter", "a4"], {"US Letter": "letter"})]
# Of a control's words, in lower case.
_NO_CONTROL = re.compile(
    r"^(true|false|yes|no|on|off|nil|null|n ?a|to ?do|x+|\d+|unknown|pending|无|没有|)$|\btb[acd]\b"
    r"|^(none|not (yet|applicable|\w+ed)|to be|to follow)\b"
    r"|\bno (\w+ ){0,2}(control|measure|precaution|restriction)s?( (is|are|needed|required)\b|$)"
)


def _colour(text: str) -> str:
    match = re.fullmatch(r"#?([0-9a-f]{6}|[0-9a-f]{3})", plain(text).lower())
    if not match:
        raise Refusal(f'{quote(text)} is not a color: write its hex code in quotes, "#1d3a5f"')
    return "#" + (match[1] if len(match[1]) == 6 else "".join(c * 2 for c in match[1]))


def _separation(text: str) -> float | None:
    return None if squash(text) in ("minimum", "min") else parse_distance(text)


def _reflection(text: str) -> float:
    spelt = plain(text).replace(",", ".")
    if not re.fullmatch(r"[0-9]+(\.[0-9]+)?", spelt) or float(spelt) not in REFLECTION_FACTORS:
        factors = listed(f"{factor:g}" for factor in REFLECTION_FACTORS)
        raise Refusal(f"{quote(text)} is not a reflection factor: use {factors}")
    return float(spelt)


def _control(node: Any) -> str:
    """Any control turns a failure into a pass, so a placeholder must not count as one."""
    text: str = PARAGRAPH.read(node)
    words = re.sub(r"[\W_]+", " ", text.lower()).strip()
    if _NO_CONTROL.search(words):
        how = "say in a sentence how people are kept out, or remove the key"
        raise Refusal(f"{quote(node)} is not a control: {how}")
    return text


def _switch_or_names(node: Any) -> bool | tuple[str, ...]:
    if isinstance(node, str) and squash(node) in fields.SWITCHES:
        return fields.parse_switch(node)
    return fields.several(fields.read_line)(node)


def _without_repeats(item: Read) -> Read:
    many = listing(item)
    return Read(lambda node: tuple(dict.fromkeys(many.read(node))), many.schema)


class Module(Keys):
    """A certified module inside the product."""

    name: Line = key("The module's name.", "LTE module")
    fcc_id: Line = key("Its FCC ID.", "XXX-CM4")
    ic_id: Line = key("Its ISED certification number.", "00000-CM4")


class Identity(Keys):
    """What the product is."""

    synonyms: ClassVar = {"hardware_version": "hardware", "software_version": "software"}

    name: Annotated[str, LINE] = key("The product's name.", "Wi-Fi module", default=REQUIRED)
    model: Line = key("The model number.", "GW-200")
    applicant: Line = key("The company that applies for certification.", "Example Devices Inc.")
    manufacturer: Line = key("The manufacturer, if it is not the applicant.", "Example Works Ltd.")
    fcc_id: Line = key("The FCC ID.", "XXX-GW200")
    ic_id: Line = key("The ISED certification number.", "00000-GW200")
    contains: tuple[Module, ...] = key("The certified modules inside it.", default=())
    hvin: Line = key("ISED's hardware version identification number.", "GW-200")
    pmn: Line = key("ISED's product marketing name.", "Example Gateway")
    fvin: Line = key("ISED's firmware version identification number.", "1.4")
    hmn: Line = key("ISED's host marketing name.", "Example Kiosk")
    applicant_address: Annotated[tuple[str, ...], listing(PARAGRAPH)] = key(
        "The postal address.", default=()
    )
    hardware: Line = key("The hardware version.", "Rev. C")
    software: Line = key("The software version.", "1.4.2")
    description: Paragraph = key("What it does, and how it is used.")


class Signatory(Keys):
    """A blank signature line."""

    role: Line = key("The role of the person who signs.", "Approved by")
    name: Line = key("The name under the line.")
    title: Line = key("The job title under the line.", "Technical manager")


class Lab(Keys):
    """The lab that issues the report."""

    synonyms: ClassVar = dict.fromkeys(["accent", "accent_color"], "accent_colour") | {
        "paper_size": "paper",
        "footer_text": "footer",
    }

    name: Annotated[str, LINE] = key("The lab's name.", "Example Test Laboratory", default=REQUIRED)
    address: Annotated[tuple[str, ...], listing(PARAGRAPH)] = key("The postal address.", default=())
    logo: Line = key("A PNG, JPEG or SVG file, relative to the file that names it.", "logo.svg")
    accreditation: Line = key("A line under the address.")
    accent_colour: Annotated[str, value(_colour)] = key(
        "The color of headings and lines.", "#1d3a5f", default="#1d3a5f"
    )
    paper: Paper = key("The paper size. The default is Letter.")
    footer: Line = key("Text at the foot of every page.")
    signatories: tuple[Signatory, ...] = key("Who signs.", default=())


class Revision(Keys):
    """A line of the revision history."""

    synonyms: ClassVar = dict.fromkeys(["changes", "description"], "change")

    revision: Annotated[str, LINE] = key("The revision's name.", "A", default=REQUIRED)
    date: Date = key("When it was issued.", "2026-11-02")
    change: Annotated[str, PARAGRAPH] = key("What it changed.", "First issue", default=REQUIRED)


_CLASSES = ("I", "II", "III", "IV")
_CLASS_SPELLINGS = {
    spelling: roman
    for number, roman in enumerate(_CLASSES, 1)
    for spelling in (f"{number}", f"Class {number}", f"Class {roman}", f"C{number}PC")
}


class PermissiveChange(Keys):
    """A change to a product that is already certified."""

    change_class: Annotated[
        str | None, Read(choice(_CLASSES, _CLASS_SPELLINGS).read, fields.SCALAR)
    ] = key("Its class: I, II, III or IV.", "II", alias="class")
    original_grant: Line = key("The original grant's date, or its ID and date.", "2025-03-14")
    reason: Paragraph = key("What has changed.", "Adds a dipole antenna.")


class ReportOptions(Keys):
    """How the appendix looks."""

    synonyms: ClassVar = {"revision_history": "history", "paper_size": "paper"}

    appendix: Line = key("The appendix's letter.", "C")
    numbering: Line = key("The prefix of section numbers. The default is the appendix's letter.", 1)
    number: Line = key("The report's number.", "RF-0142")
    revision: Line = key("The report's revision.", "B")
    date: Date = key("The date of issue. It is not filled in automatically.", "2026-12-01")
    layout: Annotated[str, choice(["table", "per-radio", "per-mode", "worst-case"])] = key(
        "How the results are laid out.", default="table"
    )
    formula: Annotated[str, choice(["power-density", "field-strength"])] = key(
        "Which formula is printed. The results are the same.", default="power-density"
    )
    limit_tables: Annotated[str, choice(["evaluated", "both"])] = key(
        "Print the limits of the evaluated exposure category, or of both.", default="evaluated"
    )
    power_source: Line = key("The document that the powers come from.", "Test report RF-0141")
    applicant_data: Annotated[tuple[str, ...], listing(LINE)] = key(
        "Which data the applicant supplied.", ["tune-up powers", "antenna gains"], default=()
    )
    max_gain_table: Annotated[
        bool | tuple[str, ...], Read(_switch_or_names, fields.one_or_list(fields.SCALAR))
    ] = key(
        "Print each band's maximum antenna gain: `true`, or the names of radios.",
        True,
        default=False,
    )
    paper: Paper = key("The paper size; it overrides the lab's.")
    figures: Annotated[bool, SWITCH] = key("Include charts.", default=True)
    first_page: Annotated[int, fields.count(9999)] = key("The first page's number.", default=1)
    draft: Annotated[bool, SWITCH] = key("Mark every page as a draft.", default=False)
    cover: Annotated[bool, SWITCH] = key("Add a cover page.", default=False)
    variants: Annotated[tuple[str, ...], listing(LINE)] = key(
        "Other models that the report covers.", ["GW-200E"], default=()
    )
    notes: Annotated[tuple[str, ...], listing(PARAGRAPH)] = key(
        "Notes to print in the report.", default=()
    )
    history: tuple[Revision, ...] = key("The revision history.", default=())
    rows: Annotated[str, choice(["all", "worst-per-band"])] = key(
        "Which modes are printed. All are evaluated.", default="all"
    )
    simultaneous_reason: Paragraph = key(
        "Why radios do not transmit together, instead of the standard sentence.",
        "The two earbuds are worn more than 10 cm apart.",
    )
    permissive_change: PermissiveChange | None = key("For a change to a certified product.")
    controls: Annotated[tuple[str, ...], listing(Read(_control, fields.SCALAR, True))] = key(
        "How people are kept out of the regions where a dish exceeds the limit.",
        ["The site is fenced and locked."],
        default=(),
    )
    uncertainty: Paragraph = key(
        "The lab's measurement uncertainty. It is printed, but not added to the results."
    )
    decision_rule: Paragraph = key(
        "The lab's decision rule. It is printed, but does not change the verdict."
    )


TIER_SYNONYMS = {
    "uncontrolled": Tier.GENERAL,
    "general population": Tier.GENERAL,
    "general population / uncontrolled": Tier.GENERAL,
    "controlled": Tier.OCCUPATIONAL,
    "occupational / controlled": Tier.OCCUPATIONAL,
}


class Evaluation(Keys):
    """The markets, limits and separation distance of the evaluation."""

    synonyms: ClassVar = {"market": "markets"}

    markets: Annotated[tuple[str, ...], market_names.EVALUATED] = key(
        "Where the device is filed. The separation distance decides each market's method.",
        ["us", "canada", "eu"],
        default=(),
    )
    # Under `markets`, reading fills this with the rules that they choose.
    rules: Annotated[tuple[str, ...], _without_repeats(choice(RULES))] = key(
        "The methods by name, instead of `markets`.", ["fcc", "ised"], default=("fcc",)
    )
    exposure: Annotated[tuple[Tier, ...], _without_repeats(choice(Tier, TIER_SYNONYMS))] = key(
        "The exposure category: general population, occupational, or both.",
        "general",
        default=(Tier.GENERAL,),
    )
    distance_cm: Annotated[float | None, value(_separation)] = key(
        "The separation distance from people, or `minimum` to calculate it.",
        "20 cm",
        "minimum",
        default=0.0,  # where no rule uses it; a result at contact holds at any distance
        alias="distance",
    )
    body: Annotated[str, choice(["head-body", "extremity"], {"limb": "extremity"})] = key(
        "The part of the body that a portable device is near.", default="head-body"
    )
    reflection: Annotated[float, value(_reflection, {"enum": list(REFLECTION_FACTORS)})] = key(
        "The factor on power density for reflections: 1 (none), 2.56 (ground) or 4 (full).",
        default=1.0,
    )
    rss102_issue: Annotated[int, choice(SAR_TABLES)] = key("The issue of RSS-102.", default=6)
    antenna_spacing_cm: Annotated[float | None, value(parse_distance)] = key(
        "The smallest distance between antennas, for the FCC's 1 mW exemption.",
        "2 cm",
        alias="antenna_spacing",
    )

    @property
    def filed_in(self) -> list[Market]:
        if self.markets:
            return [MARKETS[key] for key in self.markets]
        return list(dict.fromkeys(RULES[name].filed_in for name in self.rules))

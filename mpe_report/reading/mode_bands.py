"""The bands of one entry, from its `band` and its `frequency`."""

from dataclasses import replace

from mpe_report.device.bands import Written, parse_bands, plan, written
from mpe_report.device.bands.categories import categories, names_category
from mpe_report.device.bands.systems import Context
from mpe_report.device.draft import Draft
from mpe_report.device.mode_keys import ModeKeys
from mpe_report.device.sections import Evaluation
from mpe_report.device.typed import Refusal, each, squash
from mpe_report.reading.intake import Intake
from mpe_report.reading.keys import Given


def read(keys: ModeKeys, given: Given, context: Context, intake: Intake) -> list[Written]:
    """Empty where they cannot be read, or `frequency` fits none of them."""
    name = "band" if keys.band else "frequency"
    if "band" in given.spoilt or name not in given.nodes:
        return []
    node = given.nodes[name]
    try:
        texts = keys.band or [node]
        bands = list(dict.fromkeys(sum(each(lambda text: parse_bands(text, context), texts), ())))
    except Refusal as refusal:
        intake.absorb(refusal, node.at, "" if node.at.cell else f"`{name}`: ")
        return []
    mhz = keys.frequency
    if not (keys.band and mhz):
        return bands
    meant = [one.meant(keys.whole_band) for one in bands]
    if not any(band.span.holds(mhz) or written.is_nickname(mhz, band) for band in meant):
        spans = ", ".join(str(band.span) for band in meant[:10])
        message = f"{mhz:.10g} MHz is not in the band {spans}: correct the frequency or the band"
        intake.refuse(given.places["frequency"], message)
        return []
    return bands


def label(keys: ModeKeys, band: Written, own: str, context: Context) -> str:
    """A row's own label, after the `NB-IoT` or `Cat-M1` that its band's name no longer says."""
    named: dict[str, None] = {}
    for text in filter(names_category, keys.band):
        bands = parse_bands(text, context)
        pairs = zip(bands, categories(text, len(bands)), strict=True)
        named |= {category: None for one, category in pairs if one == band}
    said = squash(f"{keys.name or ''} {band.band.name or ''} {own}")
    unsaid = "/".join(category for category in named if squash(category) not in said)
    return ", ".join(filter(None, [unsaid, own]))


def for_markets(draft: Draft, evaluation: Evaluation | None) -> Draft:
    """In the markets that are asked for, whose channels 2.4 GHz Wi-Fi has by its name alone."""
    if not evaluation:
        return draft
    asked, own = evaluation.filed_in, draft.keys.markets
    markets = [market for market in asked if not own or market.key in own]
    if own and markets:
        keys = () if markets == asked else tuple(market.key for market in markets)
        draft = replace(draft, keys=replace(draft.keys, markets=keys))
    band = draft.written.band
    if not (draft.written.is_name and band.span == plan.WIFI[0].band.span):
        return draft
    are_narrow = [market.has_narrow_wifi for market in markets]
    if all(are_narrow):
        return draft
    wide = draft.written._replace(band=band._replace(span=plan.WORLD_WIFI_2G4))
    if any(are_narrow):
        return replace(draft, wider=wide)
    return replace(draft, written=wide, named_span=band.span)

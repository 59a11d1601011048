"""A band's name, in any of its spellings, and what to say of one that we do not know."""

import re
from functools import lru_cache

from mpe_report.device.bands import cellular, channels, plan
from mpe_report.device.bands.plan import NAMED, ROMAN, UPLINKS, Band
from mpe_report.device.bands.systems import ANY_CELLULAR, CELLULAR, Context, system_of
from mpe_report.device.typed import listed, nearest, plain, quote, squash

_RESPELT = {
    squash(band.label): band
    for system, numbers in plan.RESPELT.items()
    for band in (plan.cellular_band(system, number) for number in numbers)
}
_UMTS = {"850": "v", "900": "viii", "1900": "ii"}
_CATEGORIES = ("catm1", "catm2", "ltem1")  # whose digit is no band
AGGREGATED = re.compile(r"(?i)(?<![a-z])(ca|(en-?)?dc)(?![a-z])")
_BY_RANGE = "give its range in MHz"


def _usual_form(form: str) -> str:
    """A squashed cellular name, spelt as its key in `_RESPELT`."""
    duplex, band = "(?:fdd|tdd)?", "(?:band|b)?"
    lte = "(?:4g)?(?:lte|eutra|ltem|(?:lte)?catm1?|nbiot)"
    if form.endswith(_CATEGORIES):
        return form
    if match := re.fullmatch(rf"{duplex}{lte}{duplex}{band}0?(\d+)", form):
        return f"lteb{match[1]}"
    if match := re.fullmatch(r"(?:band|b)(\d\d)", form):
        return f"lteb{match[1]}"
    if match := re.fullmatch(rf"(?:5g(?:nr)?|nr)(?:fr1)?{band}n?(\d+)", form):
        return f"n{match[1]}"
    if match := re.fullmatch(rf"(?:wcdma|umts|hspa\+?){duplex}{band}(\d|[iv]+)", form):
        return "wcdma" + (ROMAN.get(int(match[1]), "") if match[1].isdigit() else match[1]).lower()
    if match := re.fullmatch(r"(?:wcdma|umts)(850|900|1900)(?:mhz)?", form):
        return "wcdma" + _UMTS[match[1]]
    if match := re.fullmatch(r"(?:e?gsm|e?gprs|edge|pcs|dcs)(\d+)(?:mhz)?", form):
        return f"gsm{match[1]}"
    return form


@lru_cache(maxsize=1024)
def _respelt(form: str) -> Band | None:
    others = (n.band for n in NAMED.values() if n.respelt and re.fullmatch(n.respelt, form))
    return _RESPELT.get(_usual_form(form)) or next(others, None)


def respelt_band(text: str) -> Band | None:
    """The band of a spelling that is always printed as the band's own name."""
    return _respelt(squash(text))


def read(text: str, context: Context = ()) -> tuple[Band, ...]:
    """The bands that a name stands for; none if we do not know it."""
    spelt = plain(text)
    found = _read(spelt, system_of(context))
    channel = None if found else channels.read(spelt, context)
    return (channel,) if channel else found


@lru_cache(maxsize=1024)
def _read(spelt: str, system: str | None) -> tuple[Band, ...]:
    respelt, bands = respelt_band(spelt), cellular.read(spelt, system)
    # Squashed, `B1-3` would be band 13.
    if respelt and [band.span for band in bands] in ([], [respelt.span]):
        return (respelt,)
    if bands:
        return bands
    form = re.sub(r"[()]", "", squash(spelt)).replace("2,4", "2.4")
    if band := _other(form):
        return (band._replace(name=spelt),)
    band = _other(squash(system) + form) if system and form else None
    return (band,) if band else ()


def _other(form: str) -> Band | None:
    others = (n.band for n in NAMED.values() if n.also and re.fullmatch(n.also, form))
    return _respelt(form) or next(others, None)


def is_cellular(text: str, context: Context = ()) -> bool:
    respelt = respelt_band(text)
    return respelt in _RESPELT.values() or bool(cellular.read(plain(text), system_of(context)))


def advice(text: str) -> str:
    spelt, form, system = plain(text).lower(), squash(text), system_of([text])
    numbers = [int(number) for number in re.findall(r"(?<![\d.])\d{1,3}(?![\d.]|g)", spelt)]
    if re.search(r"\w ?\+ ?\w", spelt) or (
        len(numbers) > 1
        and (AGGREGATED.search(spelt) or re.search(r"\d[a-e]?-[bn]?\d\d?\b", spelt))
    ):
        return "give each band a mode, and name those that transmit together under `simultaneous`"
    if re.fullmatch(r"(?:band|b)[1-9](?:[/,&].*)?", form):
        as_lte = quote(f"LTE {plain(text)}")
        return f"name the technology: {as_lte} for LTE; for Wi-Fi, {_BY_RANGE}"
    if re.fullmatch(r"(2[.,]4|5|6)g", form):
        return f"name the technology, like {quote(f'Wi-Fi {plain(text)}')}, or {_BY_RANGE}"
    if re.match(r"(ch|chan|channel)s?\.?\d", form):
        examples = listed(f"{name} {plain(text)}" for name in ("Wi-Fi", "UWB"))
        return f"name the technology, like {examples}"
    if form.endswith(_CATEGORIES):
        return f"it is a device category; name each of its bands, like `LTE B12`, or {_BY_RANGE}"
    regions = [name for name in NAMED if system and name.startswith(f"{system} ")]
    if system in ("DECT", "LoRa", "Z-Wave"):
        return f"name the region, like {listed(regions)}, or {_BY_RANGE}"
    if system == "UWB":
        return f"add its channel, like `UWB channel ...`, or {_BY_RANGE}"
    if system in CELLULAR or re.match(r"(band|b|n)\d", form):
        for number in numbers:
            if number in plan.DOWNLINK_ONLY:
                return f"band {number} has no uplink; for a base station, {_BY_RANGE}"
            if number not in UPLINKS:
                return f"there is no band {number} in our list; {_BY_RANGE}"
            if system not in (None, ANY_CELLULAR, *UPLINKS[number].systems):
                own = plan.cellular_band(UPLINKS[number].systems[0], number).label
                return f"{system} has no band {number}; write `{own}`, or {_BY_RANGE}"
    names = [*(band.label for band in _RESPELT.values()), *NAMED]
    names += [plan.cellular_band(u.systems[0], number).label for number, u in UPLINKS.items()]
    if system and system not in CELLULAR:
        names = list(NAMED)
    alike = [name for name in names if re.findall(r"\d+", name) == re.findall(r"\d+", text)]
    # A band with another number is another band, however alike the names are.
    meant = nearest(text, alike)
    return f"did you mean `{meant}`? Otherwise {_BY_RANGE}" if meant else _BY_RANGE

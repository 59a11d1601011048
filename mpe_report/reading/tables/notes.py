"""What the text around a table says that bears on exposure."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from mpe_report.device.tolerance import MOST_TOLERANCE_DB, WIDEST_TOLERANCE_DB
from mpe_report.device.units import GAIN, POWER, unit_key
from mpe_report.reading.tables import labels
from mpe_report.reading.tables.vocabulary import has, lowered, words
from mpe_report.rules.physics import DIPOLE_GAIN_DBI, decibels, linear

POWER_CLAIMS = ("power", "target", "eirp")
FIGURE_CLAIMS = (*POWER_CLAIMS, "gain", "array", "extra")
UNIT_CLAIMS = ("power-unit", "gain-unit")
_NUMBER = r"(?<![\w.])\d+(?:[.,]\d{1,2}(?!\d)|\.\d+)?"
_SIGNED = rf"(?:(?<![\w)])[+-] ?)?{_NUMBER}"
_SPREAD = rf"(?:±|\+ ?/? ?-|\+) ?(?P<spread>{_NUMBER})(?: ?(?:db)? ?/ ?- ?[\d.]+)?"
_POWER = re.compile(
    rf"(?P<level>{_SIGNED}) ?(?:(?P<unit>dbm|dbw|m?w|watts?)\b(?![/-] ?[a-z]))?"
    rf"(?: ?\(?{_SPREAD} ?(?P<last>dbm|db)?\b)?"
)
_GAIN = re.compile(rf"({_SIGNED}) ?(dbi|dbd)\b")
_TOLERANCE = re.compile(rf"{_SPREAD} ?(?P<unit>dbm?\b|%|ppm|[km]?hz|°|[cv]\b|[cm]m\b|dbi)?")
_BARE_POWER = re.compile(
    r"(?:^|[:=] ?|\b(?:is|to|of|max|maximum) )([1-4]\d(?:\.\d+)?)"
    r"(?: ?± ?(\d(?:\.\d+)?))?(?=\W*$| (?:for|in|on|with|at) )"
)
_CHANNEL_POWER = re.compile(r"\b(?:ch|channel) ?\d+ ?[:=] ?[1-4]\d(?:\.\d+)?(?=\.?$| ?[),;]|\. )")
_BARE_TOLERANCE = re.compile(
    r"(?:tolerance ?(?:[:=]|is|of)?|target ?\+) ?"
    r"(\d(?:[.,]\d)?(?=\.?$)|\d\d?(?:\.\d)?(?= ?%)) ?(%?)"
)
_DECIBELS = re.compile(rf"({_SIGNED}) ?db\b")
_ANY_FIGURE = re.compile(
    r"\d ?(db[a-z]*\b|[mk]?w\b(?!/)|watts?\b|%)|(±|\+/-) ?\d(?![\d.]* ?(ppm|k?hz|°|v\b))"
)
_SENTENCES = re.compile(r"[;\n]|\. (?=[^\d(]|\d\. )|\.$")
_CLAUSES = re.compile(r",(?!\d)| and | while ")
_MOST_EXTRA_DB = 60


class Claim(NamedTuple):
    # Of chains: per-chain, total, chains, chains-add, gain-per-antenna or beamforming.
    # Of time: over-time, average or at-once.
    # A figure: tolerance, power, target, eirp, gain, array (the gain of all) or extra (in dB).
    # Of the table's figures: power-unit or gain-unit.
    kind: str
    amount: float = 0.0  # mW, dBi, dB or a count
    is_plain: bool = False  # or else it may be about something else
    included: bool | None = None  # of a tolerance: in the table's powers
    scope: str = ""  # the words that say which modes it is about
    unit: str = ""


def has_figure(text: str) -> bool:
    return any(own.search(lowered(text)) for own in (_ANY_FIGURE, _CHANNEL_POWER))


def bears_on_exposure(text: str) -> bool:
    """
    >>> [bears_on_exposure(text) for text in ("Revision 2", "at 98%", "both ports")]
    [False, True, True]
    """
    is_said = any(
        claim.kind in ("at-once", "chains-add", "beamforming") for claim in claims_in(text)
    )
    return is_said or has_figure(text) or has(lowered(text), "{bears}")


def not_understood(text: str) -> list[str]:
    """Its sentences that bear on exposure, as they were typed.

    >>> not_understood("The tolerance is 1 dB. Chain 1 has a booster.")
    ['Chain 1 has a booster.']
    """
    return [own for own in bearing_sentences(text) if not _is_claimed(own)]


def bearing_sentences(text: str) -> list[str]:
    sentences = (own.strip() for own in re.split(r"[;；。]|\. (?=[A-Z]|\d\. )", text))
    return list(filter(bears_on_exposure, sentences))


def _is_claimed(sentence: str) -> bool:
    claims = [claim for claim in claims_in(sentence) if claim.kind not in UNIT_CLAIMS]
    figures = [claim for claim in claims if claim.kind in (*FIGURE_CLAIMS, "tolerance")]
    return any(claim.amount for claim in figures) if has_figure(sentence) else bool(claims)


def is_statement(title: str) -> bool:
    """Does it say more about exposure than what its table is called?

    >>> [is_statement(t) for t in ("Table 2: Tolerance", "Tolerance: see 4.1", "At 50% duty")]
    [False, True, True]
    """
    return has_figure(title) or has(lowered(title), r"^\W*(tolerances?|duty( cycle)?|loss) ?[:=]")


@lru_cache(maxsize=4096)
def claims_in(text: str) -> tuple[Claim, ...]:
    """
    >>> [claim[:4] for claim in claims_in("Note: a tolerance of +1.5 dB is not included.")]
    [('tolerance', 1.5, True, False)]
    """
    said = re.sub(r"\b(max|min|typ|incl|excl|approx|ant|no)\.", r"\1", lowered(text))
    said = re.sub(r"plus ?(or|/) ?minus ?|\((±|\+/-)\) ?:? ?(?=\d)", "±", said)
    said = re.sub(r"(\bgain(?: |[^;]*(?:[:=]|\bis) ?)\d\d?(?:\.\d+)?)\.?$", r"\1 dbi", said)
    said = re.sub(r"target(?: power| value)? ?(?:\+|plus) ?(?=[\d.]+ ?db\b)", "tolerance +", said)
    said = _CHANNEL_POWER.sub(r"\g<0> dbm", said)
    said = _BARE_TOLERANCE.sub(r"tolerance +\1 \2", said)
    return tuple(claim for sentence in _SENTENCES.split(said) for claim in _of_sentence(sentence))


def _of_sentence(sentence: str) -> Iterator[Claim]:
    yield from _of_chains(sentence)
    yield from _of_units(sentence)
    for part in re.split(r"\b(?:but|however)\b", sentence):
        if not has(part, "{denied}"):
            yield from [_at_once(part)] if has(part, "{at_once}") else ()
            yield from [Claim("beamforming", 0, True, scope=part)] * has(part, "{beamforming}")
    if has(sentence, "{over_time}"):
        yield Claim("over-time", scope=sentence)
    elif has(sentence, r"averag\w*|avg") and not has(sentence, "burst"):
        yield Claim("average", scope=sentence)
    clauses = _CLAUSES.split(sentence)
    figures = [
        claim._replace(scope=clause if has_scope(clause) or not _is_one(clauses) else sentence)
        for clause in clauses
        for claim in _of_figures(clause, sentence)
    ]
    yield from figures
    spreads_db = [claim.amount for claim in figures if claim.kind == "tolerance"]
    if spreads_db[1:] and has(sentence, r"and\b.*\b(temperature|voltage|age?ing)"):
        yield Claim("extra", sum(spreads_db) - max(spreads_db), scope=sentence)  # they may add
    is_bare = has(sentence, "tolerances?") and all(own.kind != "tolerance" for own in figures)
    if is_bare and (included := _included(sentence)) is not None:
        yield Claim("tolerance", 0.0, True, included, sentence)


def _of_units(sentence: str) -> Iterator[Claim]:
    """Not that of a formula's symbol, as in `P is the power in mW`."""
    said = re.sub(r"\b(not|rather than|instead of) (in )?(db[a-z]|m?w|watts)\b", "", sentence)
    if "=" in said:
        return
    if has(said, "{gain_in_dbd}") and not has(said, "dbi"):
        yield Claim("gain-unit", scope=sentence, unit="dbd")
    if match := words("{power_in_unit}").search(said):
        yield Claim("power-unit", scope=sentence, unit=match["unit"])


def _at_once(text: str) -> Claim:
    """Of a radio's chains in all of its modes, or else of anything."""
    is_hedged = has_scope(text) or has(text, "can|may|only|when|if|{mimo}|{standard}|bands?")
    if has(text, "{every_chain}") and not is_hedged:
        return Claim("chains-add", 0, True, scope=text)
    return Claim("at-once", scope=text)


def has_scope(clause: str) -> bool:
    return bool(labels.families_in(clause) or labels.bands_in(clause))


def _is_one(clauses: list[str]) -> bool:
    return sum(bool(_ANY_FIGURE.search(clause)) for clause in clauses) == 1


def _of_chains(sentence: str) -> Iterator[Claim]:
    antennas = labels.antennas_in(sentence)
    if antennas.chains > 1:
        yield Claim("chains", antennas.chains, scope=sentence)
    is_power = has(sentence, "{about_power}")
    if has(sentence, "gains?|dbi") and not has(sentence, "{power}|eirp"):
        yield from [Claim("gain-per-antenna", 0, True, scope=sentence)] * antennas.per_chain
    elif antennas.per_chain:
        is_figures = is_power or len(sentence.split()) < 7
        is_procedure = has(
            sentence, r"calibrat\w*|connect\w*|adjust\w*|terminat\w*|check\w*|test\w*"
        )
        is_denied = has(sentence, r"(?:{denied})(?: \w+){0,2} (?:{per_chain})")
        # In `the total of the powers at each port`, the figure is no chain's.
        is_summed = has(
            sentence, r"(?:{total})(?: power)? (?:of|over|from|across)(?: \w+){0,5} (?:{per_chain})"
        )
        if is_denied or is_summed:
            yield Claim("total" if is_denied else "per-chain", scope=sentence)
        else:
            yield Claim("per-chain", 0, is_figures and not is_procedure, scope=sentence)
    elif has(sentence, r"(?:{denied})(?: \w+){0,2} (?:{total})") or (
        has(sentence, "{as_the_other}|{of_one}") and not has(sentence, "slots?|duty|{denied}")
    ):
        yield Claim("per-chain", scope=sentence)
    elif antennas.is_total and is_power:
        yield Claim("total", 0, True, scope=sentence)


def _included(sentence: str) -> bool | None:
    return (
        False if has(sentence, "{not_included}") else True if has(sentence, "{included}") else None
    )


def _number(text: str) -> float:
    return float(text.replace(",", ".").replace(" ", ""))


def _is_about_something_else(clause: str, sentence: str) -> bool:
    if has(clause, "{never_sent}"):
        return not has(clause, r"uncertainty\b.*\b(add\w*|plus)|(add\w*|plus)\b.*\buncertainty")
    if has(clause, "{sent}|gain"):
        return False
    # Most watts in a manual are a supply's or a load's.
    is_watts = re.search(r"\d ?w\b", clause)
    if is_watts and (has(sentence, "{elsewhere}") or not has(sentence, "{power}|{sent}")):
        return True
    return has(sentence, "{never_sent}") or has(clause, "{elsewhere}")


def _of_figures(clause: str, sentence: str) -> Iterator[Claim]:
    if _is_about_something_else(clause, sentence):
        return
    clause = re.sub(r"(?<=\d) ?[-~] ?(?=\d)", " to ", clause)
    for match in _GAIN.finditer(clause):
        gain_dbi = GAIN.convert(_number(match[1]), match[2])
        is_part = has(clause, "(array|{beamforming}) gain")
        yield Claim(
            "array" if has(clause, "directional") else "extra" if is_part else "gain", gain_dbi
        )
    clause = rest = _GAIN.sub("", clause)
    for match in _POWER.finditer(clause):
        unit = match["unit"] or (match["last"] if match["last"] == "dbm" else None)
        if unit and not clause[: match.start()].rstrip().endswith(("±", "/-")):
            spread_db = min(_number(match["spread"] or "0"), MOST_TOLERANCE_DB)
            power_mw = POWER.convert(_number(match["level"]), unit_key(unit)) * linear(spread_db)
            if 0 < power_mw < POWER.most:
                yield _power(power_mw, clause, sentence, is_maximum=bool(spread_db))
            yield from [Claim("tolerance", spread_db)] * bool(spread_db)
            rest = rest.replace(match[0], " ")
    for match in _BARE_POWER.finditer(rest) if has(sentence, "{sent}|{maximum}|hpue") else ():
        if not has(clause, r"channels?(?! \d+ )|temp\w*|units|slots?|class|level|table"):
            level_dbm = _number(match[1]) + min(_number(match[2] or "0"), MOST_TOLERANCE_DB)
            yield _power(linear(level_dbm), clause, sentence, is_maximum=bool(match[2]))
    yield from _of_decibels(rest, sentence)


def _power(power_mw: float, clause: str, sentence: str, is_maximum: bool) -> Claim:
    if has(clause, r"erp|e\.r\.p"):
        return Claim("eirp", power_mw * linear(DIPOLE_GAIN_DBI))
    if has(sentence, r"eirp|e\.i\.r\.p") and not has(clause, "conducted"):
        return Claim("eirp", power_mw)
    is_target = has(clause, "target|nominal|typical|setting|{raises}") and not has(
        clause, "max|maximum|incl\\w*"
    )
    return Claim("target" if is_target and not is_maximum else "power", power_mw)


def _of_decibels(clause: str, sentence: str) -> Iterator[Claim]:
    is_named = has(sentence, "tolerances?|tol|accuracy|variation|deviation|spread")
    is_power = is_named or has(sentence, "{about_power}") or len(sentence.split()) < 4
    is_plain = is_power and not has(clause, r"gain|loss|flatness|meter|sensor|instrument")
    for match in _TOLERANCE.finditer(clause):
        spread, unit = _number(match["spread"]), match["unit"]
        is_both_ways = not re.fullmatch(r"\+ ?[\d.,]+ ?\D*", match[0])
        if unit in ("db", "dbm") or (
            is_power and unit in (None, "%") and not has(clause, r"freq\w*")
        ):
            spread_db = decibels(1 + spread / 100) if unit == "%" else spread
            if (is_named or is_both_ways) and spread_db <= WIDEST_TOLERANCE_DB:
                yield Claim("tolerance", spread_db, is_plain, _included(sentence))
                clause = clause.replace(match[0], " ")
    for level_db in (_number(match[1]) for match in _DECIBELS.finditer(clause)):
        is_tolerance = is_named and not has(clause, "{lowers}|{on_top}")
        if is_tolerance and 0 < level_db <= WIDEST_TOLERANCE_DB:
            yield Claim("tolerance", level_db, is_plain, _included(sentence))
        elif has(clause, "ant(enna)? gain|peak gain") and not has(clause, "{raises}"):
            yield Claim("gain", level_db)
        elif 0 < level_db < _MOST_EXTRA_DB and (
            has(clause, "{raises}") or not has(sentence, "{lowers}")
        ):
            yield Claim("extra", level_db)

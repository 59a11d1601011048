"""What each market asks of an exhibit, whichever of its rules is used."""

from typing import NamedTuple


class Market(NamedTuple):
    name: str
    authority: str  # whose limits they are, in a sentence
    identifier: str  # the key under `device` that a filing goes by
    has_mobile_class: bool = False  # "mobile device" is a term of its rules
    needs_french: bool = False  # in the user manual
    has_cover_sheet: bool = False


UNITED_STATES = Market("United States", "the FCC", "fcc_id", has_mobile_class=True)
CANADA = Market("Canada", "ISED Canada (RSS-102)", "ic_id", needs_french=True, has_cover_sheet=True)
EUROPEAN_UNION = Market("European Union", "the European Union", "model")

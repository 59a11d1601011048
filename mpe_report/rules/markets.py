"""What each market asks of an exhibit, whichever of its rules is used."""

from typing import NamedTuple


class SarLimits(NamedTuple):
    """Local SAR in W/kg, for the head and trunk and for the limbs."""

    general: tuple[float, float]
    occupational: tuple[float, float]
    masses_g: tuple[int, int]  # that it is averaged over


# 47 CFR 1.1310(b) and (c). RSS-102 sets the same.
FCC_SAR = SarLimits((1.6, 4.0), (8.0, 20.0), (1, 10))
# 1999/519/EC, Annex II, Table 1; for workers, ICNIRP 1998, Table 4.
ICNIRP_SAR = SarLimits((2.0, 4.0), (10.0, 20.0), (10, 10))


class Market(NamedTuple):
    key: str
    name: str
    short_name: str  # in a table's cell
    place: str  # after "in"
    authority: str  # whose limits they are, in a sentence
    identifier: str  # the key under `device` that a filing goes by
    spellings: tuple[str, ...]
    sar_limits: SarLimits
    # Inputs that another market's exhibit leaves out, unless that market names them too.
    own_keys: tuple[str, ...] = ()
    law: str = ""  # that an exhibit answers to, where its rules' citations do not say
    has_mobile_class: bool = False  # "mobile device" is a term of its rules
    has_narrow_wifi: bool = False  # without channels 12 and 13 at 2.4 GHz
    cites_kdb: bool = False  # its authority knows the FCC's guidance
    needs_french: bool = False  # in the user manual
    has_cover_sheet: bool = False


UNITED_STATES = Market(
    key="us",
    name="United States",
    short_name="US",
    place="the United States",
    authority="the FCC",
    identifier="fcc_id",
    spellings=("USA", "U.S.", "U.S.A.", "FCC", "United States", "United States of America", "美国"),
    sar_limits=FCC_SAR,
    own_keys=("fcc_id", "permissive_change", "antenna_spacing_cm", "exemption_route", "power_cap"),
    has_mobile_class=True,
    has_narrow_wifi=True,
    cites_kdb=True,
)
CANADA = Market(
    key="canada",
    name="Canada",
    short_name="Canada",
    place="Canada",
    authority="ISED Canada (RSS-102)",
    identifier="ic_id",
    spellings=("CA", "CAN", "IC", "ISED", "ISED Canada", "Industry Canada", "ISDE", "加拿大"),
    sar_limits=FCC_SAR,
    own_keys=("ic_id", "hvin", "pmn", "fvin", "hmn", "permissive_change", "rss102_issue"),
    has_narrow_wifi=True,
    cites_kdb=True,
    needs_french=True,
    has_cover_sheet=True,
)
EUROPEAN_UNION = Market(
    key="eu",
    name="European Union",
    short_name="EU",
    place="the European Union",
    authority="the European Union",
    identifier="model",
    spellings=("CE", "RED", "CE RED", "ETSI", "EEA", "Europe", "European Union", "欧盟", "欧洲"),
    sar_limits=ICNIRP_SAR,
    law="Article 3.1(a) of Directive 2014/53/EU",
)

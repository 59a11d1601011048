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
    spellings: tuple[str, ...]  # one that two markets share names both
    cited_as: str  # a pattern for what names it in an exhibit
    sar_limits: SarLimits
    # Inputs that another market's exhibit leaves out, unless that market names them too.
    own_keys: tuple[str, ...] = ()
    law: str = ""  # that an exhibit answers to, where its rules' citations do not say
    often_under: str = ""  # the market whose rows a tune-up table often means for this one too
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
    cited_as=r"\bfcc\b(?! ?id)|united states|1\.13(07|10)|2\.109[13]|\boet\b|\bkdb\b|447498"
    r"|f ?/ ?1500",
    sar_limits=FCC_SAR,
    own_keys=(
        *("fcc_id", "permissive_change", "controls"),
        *("antenna_spacing_cm", "exemption_route", "power_cap"),
    ),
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
    cited_as=r"rss.?102|\bised\b|\bic\b(?! ?(id|no|cert|:|\d))|canada|safety code 6|0\.02619",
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
    cited_as=r"(?<!bs en )(?<!bs en iec )(62311|62479|50663|50385|50665|50364)|1999/519|2014/53"
    r"|european union|\b(eu|ce|etsi)\b|icnirp(?!.{0,12}2020)",
    sar_limits=ICNIRP_SAR,
    law="Article 3.1(a) of Directive 2014/53/EU",
)

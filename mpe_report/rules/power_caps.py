"""United States: the radiated power that the cellular service rules allow."""

from collections.abc import Iterable
from typing import NamedTuple

from mpe_report.rules.physics import DIPOLE_GAIN_DBI, linear
from mpe_report.rules.spectrum import Span


class PowerCap(NamedTuple):
    power_mw: float
    kind: str  # ERP or EIRP
    clause: str  # of 47 CFR; empty for one that the user declared
    # A cap on density is applied to the whole power, as if it all fell in this bandwidth.
    bandwidth_mhz: float | None = None

    @property
    def eirp_mw(self) -> float:
        return self.power_mw * (linear(DIPOLE_GAIN_DBI) if self.kind == "ERP" else 1)


# Hand-held stations, where the clause tells kinds of station apart: theirs is the lowest.
LOWER_700 = PowerCap(3000, "ERP", "27.50(c)(10)")
UPPER_700 = PowerCap(3000, "ERP", "27.50(b)(10)")
PUBLIC_SAFETY_700 = PowerCap(3000, "ERP", "90.542(a)(7)")
CELLULAR = PowerCap(7000, "ERP", "22.913(a)")
AWS = PowerCap(1000, "EIRP", "27.50(d)(4)")
PCS = PowerCap(2000, "EIRP", "24.232(c)")
WCS = PowerCap(250, "EIRP", "27.50(a)(3)", 5)
BRS = PowerCap(2000, "EIRP", "27.50(h)(2)")
CBRS = PowerCap(linear(23), "EIRP", "96.41(b)", 10)
BROADBAND_900 = PowerCap(3000, "ERP", "27.1507(a)(4)")
BROADBAND_900_BAND, BROADBAND_900_SPAN = 8, Span(897.5, 900.5)
# These bands reach across several services, so the frequency decides.
SHARED_BANDS = (42, 43, 77, 78)
BY_FREQUENCY = {
    Span(3450, 3550): PowerCap(1000, "EIRP", "27.50(k)(3)"),
    Span(3550, 3700): CBRS,
    Span(3700, 3980): PowerCap(1000, "EIRP", "27.50(j)(3)"),
}
# Without a range, n77 and n78 are taken to stay out of the CBRS band.
C_BAND_SPANS = tuple(span for span, cap in BY_FREQUENCY.items() if cap is not CBRS)
C_BAND = BY_FREQUENCY[C_BAND_SPANS[0]]._replace(clause="27.50(k)(3), (j)(3)")

# By 3GPP band number. A band that is not here has no cap that we know.
BY_BAND = {
    number: cap
    for numbers, cap in (
        ((12, 17, 71, 85), LOWER_700),
        ((13,), UPPER_700),
        ((14,), PUBLIC_SAFETY_700),
        ((5, 26), CELLULAR),
        ((4, 66, 70), AWS),
        ((2, 25), PCS),
        ((30,), WCS),
        ((7, 38, 41), BRS),
        ((42, 43, 48), CBRS),
        ((77, 78), C_BAND),
    )
    for number in numbers
}


def lowest(caps: Iterable[PowerCap | None]) -> PowerCap | None:
    return min(filter(None, caps), key=lambda cap: cap.eirp_mw, default=None)


def by_frequency(number: int, span: Span) -> PowerCap | None:
    """Of a band whose cap depends on the part of it that is used.

    >>> by_frequency(78, Span(3550, 3700)).clause, by_frequency(77, Span(3700, 3980)).power_mw
    ('96.41(b)', 1000)
    """
    if number in SHARED_BANDS:
        return lowest(cap for own, cap in BY_FREQUENCY.items() if own.overlaps(span))
    is_broadband = number == BROADBAND_900_BAND and BROADBAND_900_SPAN.covers(span)
    return BROADBAND_900 if is_broadband else None


def in_range(number: int, span: Span) -> PowerCap | None:
    own = by_frequency(number, span)
    return own if own or number in SHARED_BANDS else BY_BAND.get(number)

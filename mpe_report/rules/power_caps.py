"""United States: the radiated power that the cellular service rules allow."""

from typing import NamedTuple

from mpe_report.rules.physics import DIPOLE_GAIN_DBI, linear


class PowerCap(NamedTuple):
    power_mw: float
    kind: str  # ERP or EIRP
    clause: str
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
C_BAND = PowerCap(1000, "EIRP", "27.50(k)(3), (j)(3)")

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
        ((48,), CBRS),
        ((77, 78), C_BAND),
    )
    for number in numbers
}

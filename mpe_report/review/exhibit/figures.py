"""A printed figure as a number, and as it is quoted."""

from mpe_report.device.quantities import Figure
from mpe_report.device.units import DISTANCE, GAIN, POWER, unit_key
from mpe_report.reading.exhibits.model import Printed
from mpe_report.review.audit.judging import is_decibels
from mpe_report.review.audit.readings import RATIO_SCALES
from mpe_report.review.audit.working import with_unit
from mpe_report.rules.physics import DIPOLE_GAIN_DBI, linear

MOST_SLACK = 0.05  # that of a figure with two digits


def slack_of(figure: Figure) -> float:
    """The share by which rounding may have moved it. A round figure is a declared one."""
    if figure.number == round(figure.number):
        return 0.0
    half = figure.step / 2
    slack = linear(half) - 1 if is_decibels(figure) else half / abs(figure.number)
    return slack if slack < MOST_SLACK else 0.0


def quoted(figure: Figure) -> str:
    return with_unit(figure.text, figure.unit)


def from_printed(printed: Printed) -> str:
    return f"calculated from the printed {quoted(printed.figure)}, which is wrong"


def mw_of(printed: Printed) -> float:
    return POWER.convert(printed.figure.number, unit_key(printed.figure.unit))


def eirp_mw_of(printed: Printed) -> float:
    return mw_of(printed) * linear(DIPOLE_GAIN_DBI * (printed.quantity == "erp"))


def cm_of(printed: Printed) -> float | None:
    unit, number = unit_key(printed.figure.unit), printed.figure.number
    return DISTANCE.convert(number, unit) if unit in DISTANCE.units and number >= 0 else None


def dbi_of(printed: Printed, unit: str = "") -> float | None:
    unit, number = unit_key(unit or printed.figure.unit), printed.figure.number
    gain_dbi = GAIN.convert(number, unit) if unit in GAIN.units else None
    return gain_dbi if gain_dbi is not None and GAIN.least <= gain_dbi <= GAIN.most else None


def scale_of(figure: Figure) -> float:
    """100 for a figure in percent."""
    return RATIO_SCALES.get(figure.unit, 1)

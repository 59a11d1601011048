"""Units, their spellings, and the range of values that each kind of quantity can have."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NoReturn

from mpe_report.device import hints
from mpe_report.device.numerals import SIGNED, digits, tidy, with_exponents
from mpe_report.device.typed import Refusal, listed, plain, quote, warn
from mpe_report.rules.physics import DIPOLE_GAIN_DBI, UT_PER_A_M, W_M2_PER_MW_CM2, decibels, linear

UNIT = r"[A-Za-z%\"][A-Za-z0-9/^(). ]{0,30}?"
Convert = Callable[[float], float]
# What rounding can put between two spellings of one figure: 0.05 dB.
AGREEMENT = 1.012
MW_PER_MEGAWATT = 1e9


def _units(*rows: tuple[str, float | Convert]) -> dict[str, Convert]:
    def scaled(factor: float) -> Convert:
        return lambda number: tidy(number * factor)

    return {
        spelling: convert if callable(convert) else scaled(convert)
        for spellings, convert in rows
        for spelling in spellings.split()
    }


def figures_of(text: str) -> str:
    """Plain, and without remarks. `max`, `peak` and `PEP` only confirm a figure as the highest."""
    spelt, rough = re.subn(r"(?i)^(?:[~≈]|approx(?:\.|imately)?|about|ca\.) ?", "", plain(text))
    if rough:
        message = f"{quote(text)} is read as exact; write the worst-case figure instead"
        warn(text, "approximate", message)
    spelt = re.sub(r"(?i)^max\.? | ?\(?\b(max|maximum|peak|pep)\b\.?\)?$", "", spelt)
    return with_exponents(spelt)


def unit_key(unit: str) -> str:
    return re.sub(r"[ ().^]", "", plain(unit).lower())


@dataclass(frozen=True)
class Kind:
    """A kind of quantity, and how each spelling of a unit becomes the internal one."""

    name: str
    usual: tuple[str, ...]
    units: dict[str, Convert]
    least: float
    most: float
    bounds: str

    def convert(self, number: float, unit: str) -> float:
        try:
            return self.units[unit](number)
        except (OverflowError, ValueError):
            return math.nan

    def express(self, value: float, unit: str) -> float:
        """An internal value in a unit that `unit_key` has spelt.

        >>> POWER.express(100, "dbm"), GAIN.express(10, "numeric"), DISTANCE.express(20, "m")
        (20.0, 10.0, 0.2)
        """
        convert = self.units[unit]
        if self is GAIN:
            return value - convert(0) if unit.startswith("db") else linear(value)
        if not unit.startswith("db"):
            return value / convert(1)
        return decibels(value / convert(0)) * (2 if self in (E_FIELD, H_FIELD) else 1)

    def read(
        self, token: str, unit: str, text: str, doubtful: Callable[[float], bool] = lambda _: False
    ) -> float:
        """A number and a unit that were found in `text`."""
        key = unit_key(unit)
        if key not in self.units:
            self.refuse(text, token, unit)

        def possible(number: float) -> bool:
            return self.least <= self.convert(number, key) <= self.most

        number = float(digits(token, text, possible, doubtful))
        if not possible(number):
            raise Refusal(f"{quote(text)} is not a possible {self.name}: {self.bounds}")
        return self.convert(number, key) + 0.0

    def parse(self, text: str, prefix: str = "") -> float:
        """A whole text that is one number and its unit."""
        match = re.fullmatch(rf"{prefix}({SIGNED}) ?({UNIT})?", figures_of(text))
        if not match:
            self.refuse(text)
        return self.read(match[1], match[2] or "", text)

    def _spellings(self, text: str, token: str) -> str:
        """The text with each usual unit that makes its figure possible."""
        number = float(digits(token, str(text), lambda number: False))
        units = [
            unit
            for unit in self.usual
            if self.least <= self.convert(number, unit_key(unit)) <= self.most
        ] or [self.usual[0]]
        # In another unit a tolerance means something else, so only the likeliest is spelt out.
        if hints.has_several_figures(text) and units[1:]:
            first = quote(hints.with_unit(text, token, units[0]))
            return f"{first}, or the same in {' or '.join(units[1:])}"
        return listed(hints.with_unit(text, token, unit) for unit in units)

    def refuse(self, text: str, token: str = "", unit: str = "") -> NoReturn:
        how = f"give it in {listed(self.usual)}"
        if not token:
            how = f"write the worst-case figure, and {how}"
            raise Refusal(f"cannot read {quote(text)} as a {self.name}: {how}")
        if not unit:
            raise Refusal(f"{quote(text)} has no unit: write {self._spellings(text, token)}")
        # A bare `dB` only lacks its reference. Any other number would change with its unit.
        key = unit_key(unit)
        if key == "db" and (levels := [u for u in self.usual if u.startswith("dB")]):
            how = f"write {listed(hints.with_unit(text, token, u, unit) for u in levels)}"
        if self is FIELD and key in H_FIELD.units:
            how = f"it is a magnetic field, so convert it to the electric field and {how}"
            near = "for a field that was measured near the product, use `h_field`"
            raise Refusal(f"{quote(unit)} is not a unit of {self.name}: {how}; {near}")
        if other := kind_of(unit):
            raise Refusal(f"{quote(unit)} is a unit of {other.name}, not of {self.name}: {how}")
        raise Refusal(f"{quote(unit)} is not a unit of {self.name}: {how}")


POWER = Kind(  # mW
    "power",
    ("dBm", "mW", "W"),
    _units(
        ("dbm dbmw", linear),
        ("dbw", lambda dbw: linear(dbw + 30)),
        ("nw nanowatt nanowatts", 1e-6),
        ("uw microwatt microwatts", 1e-3),
        ("mw milliwatt milliwatts mwatt mwatts", 1),
        ("w watt watts", 1e3),
        ("kw kilowatt kilowatts", 1e6),
        ("megawatt megawatts", MW_PER_MEGAWATT),
    ),
    1e-15,
    1e13,
    "it must be above 0 W, between -150 and 130 dBm",
)
GAIN = Kind(  # dBi
    "gain",
    ("dBi", "dBd", "numeric"),
    _units(
        ("dbi dbic", 1),
        ("dbd", lambda dbd: tidy(dbd + DIPOLE_GAIN_DBI)),
        ("numeric numerical linear x", decibels),
    ),
    -100,
    90,
    "it must be between -100 and 90 dBi",
)
LOSS = Kind(  # dB
    "loss",
    ("dB",),
    _units(("db decibel decibels", 1)),
    0,
    100,
    "write a loss as a positive number, up to 100 dB",
)
FREQUENCY = Kind(  # MHz
    "frequency",
    ("MHz", "GHz"),
    _units(
        ("hz hertz", 1e-6), ("khz kilohertz", 1e-3), ("mhz megahertz", 1), ("ghz gigahertz", 1e3)
    ),
    0.003,
    400_000,
    "it must be between 3 kHz and 400 GHz",
)
DISTANCE = Kind(  # cm
    "distance",
    ("cm", "mm", "m"),
    _units(
        ("mm millimeter millimeters millimetre millimetres", 0.1),
        ("cm centimeter centimeters centimetre centimetres", 1),
        ("m meter meters metre metres", 100),
        ("km kilometer kilometers kilometre kilometres", 1e5),
        ('in inch inches "', 2.54),
        ("ft foot feet", 30.48),
    ),
    0,
    1e7,
    "it must be between 0 and 100 km",
)
FIELD = Kind(  # dBµV/m
    "field strength",
    ("dBuV/m",),
    _units(
        ("dbuv/m", 1),
        ("dbmv/m", lambda level: level + 60),
        ("dbv/m", lambda level: level + 120),
        ("uv/m", lambda field: 2 * decibels(field)),
        ("mv/m", lambda field: 2 * decibels(field) + 60),
        ("v/m", lambda field: 2 * decibels(field) + 120),
    ),
    -40,
    200,
    "it must be between -40 and 200 dBµV/m",
)
E_FIELD = Kind(  # V/m
    "measured electric field",
    ("V/m",),
    _units(
        *(("v/m", 1), ("kv/m", 1e3), ("mv/m", 1e-3), ("uv/m", 1e-6)),
        ("dbv/m", lambda level: linear(level / 2)),
        ("dbmv/m", lambda level: linear((level - 60) / 2)),
        ("dbuv/m", lambda level: linear((level - 120) / 2)),
    ),
    1e-9,
    1e6,
    "it must be above 0 V/m; for a reading of zero, give the probe's lowest reading",
)
H_FIELD = Kind(  # A/m
    "magnetic field",
    ("A/m", "uT", "dBuA/m"),
    _units(
        *(("a/m", 1), ("ma/m", 1e-3), ("ua/m", 1e-6)),
        *(("ut microtesla", 1 / UT_PER_A_M), ("mt", 1e3 / UT_PER_A_M), ("nt", 1e-3 / UT_PER_A_M)),
        ("dba/m", lambda level: linear(level / 2)),
        ("dbma/m", lambda level: linear((level - 60) / 2)),
        ("dbua/m", lambda level: linear((level - 120) / 2)),
    ),
    1e-12,
    1e6,
    "it must be above 0 A/m; for a reading of zero, give the probe's lowest reading",
)
SAR = Kind("SAR", ("W/kg",), _units(("w/kg mw/g", 1)), 1e-9, 1000, "it must be above 0 W/kg")
DENSITY = Kind(  # mW/cm²
    "power density",
    ("mW/cm2", "W/m2"),
    _units(
        ("mw/cm2", 1),
        ("uw/cm2", 1e-3),
        ("w/m2", 1 / W_M2_PER_MW_CM2),
        ("mw/m2", 1e-3 / W_M2_PER_MW_CM2),
    ),
    0,
    1e12,
    "it cannot be negative",
)
BANDWIDTH = Kind(  # MHz
    "bandwidth", ("MHz", "kHz"), FREQUENCY.units, 1e-6, 100_000, "it must be from 1 Hz to 100 GHz"
)
TIME = Kind(  # s
    "time",
    ("ms", "s"),
    _units(
        ("ns", 1e-9),
        ("us usec microsecond microseconds", 1e-6),
        ("ms msec millisecond milliseconds", 1e-3),
        ("s sec secs second seconds", 1),
        ("min mins minute minutes", 60),
        ("h hr hrs hour hours", 3600),
        ("day days", 86_400),
    ),
    1e-12,
    1e8,
    "it must be above 0 s",
)
# Those that a table's header or a printed figure may have.
KINDS = (POWER, GAIN, LOSS, FREQUENCY, DISTANCE, FIELD, SAR, DENSITY, H_FIELD)


def kind_of(unit: str) -> Kind | None:
    return next((kind for kind in KINDS if unit_key(unit) in kind.units), None)

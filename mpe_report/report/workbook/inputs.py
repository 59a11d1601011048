"""A mode's line of the sheet of inputs."""

from mpe_report.device.model import PowerKind
from mpe_report.engine.assessment import Row
from mpe_report.report.sheet import Cell, Formula, Given
from mpe_report.rules import MARKETS
from mpe_report.rules.physics import DIPOLE_GAIN_DBI, decibels
from mpe_report.rules.rounding import NOISE

POWER, EIRP, ERP, DISTANCE = "Average power (mW)", "EIRP (mW)", "ERP (mW)", "Distance (cm)"
RERUN = "inputs changed: run mpe-report"
WITH_CONTROLS = "pass with controls"
ONE = f"1+{NOISE:G}"


def input_line(row: Row, has_markets: bool) -> dict[str, Cell]:
    mode = row.mode
    markets = ", ".join(MARKETS[key].short_name for key in mode.markets) or "All"
    return {
        "Radio": mode.radio,
        "Mode": mode.full_name,
        **({"Markets": markets} if has_markets else {}),
        "Band from (MHz)": mode.band.span.low_mhz,
        "Band to (MHz)": mode.band.span.high_mhz,
        **(_fields(row) if mode.is_measured else _powers(row)),
    }


def _fields(row: Row) -> dict[str, Cell]:
    cells: dict[str, Cell] = {}
    for name, unit, own in (("E", "V/m", row.mode.e_field), ("H", "A/m", row.mode.h_field)):
        level, tolerance = f"{name} ({unit})", f"{name} tolerance (dB)"
        cells[level] = own and Given(own.value)
        cells[tolerance] = own and Given(own.tolerance_db)
        cells[f"{name} measured at (cm)"] = own and own.distance_cm
        cells[f"Max. {name}"] = own and Formula(f"{{{level}}}*10^({{{tolerance}}}/20)", own.maximum)
    return cells | {
        "Duty cycle": row.mode.duty_cycle,
        DISTANCE: row.source.distance_cm,
        "Source": row.mode.source,
    }


def _powers(row: Row) -> dict[str, Cell]:
    mode, budget = row.mode, row.budget
    has_gain = budget.gain_dbi is not None
    net = "10^(({Gain (dBi)}-{Cable loss (dB)})/10)"
    maximum = "{Maximum (mW)}"
    if mode.kind == PowerKind.CONDUCTED:
        power, eirp = maximum, f"{maximum}*{net}" if has_gain else None
    else:
        eirp = f"{maximum}*10^({DIPOLE_GAIN_DBI}/10)" if mode.kind == PowerKind.ERP else maximum
        power = f"{eirp}/{net}" if has_gain else ""
    measured_dbm = decibels(budget.maximum_mw) if budget.uses_measured else None
    return {
        "Declared as": mode.kind.value,
        "Nominal (dBm)": Given(decibels(sum(mode.nominal_mw))),
        "Tolerance (dB)": Given(budget.tolerance_db),
        "Measured, if higher (dBm)": Given(measured_dbm),
        "Maximum (mW)": Formula(
            "10^(MAX({Nominal (dBm)}+{Tolerance (dB)},{Measured, if higher (dBm)})/10)",
            budget.maximum_mw,
        ),
        "Gain (dBi)": Given(budget.gain_dbi) if has_gain else None,
        "Cable loss (dB)": Given(budget.cable_loss_db) if has_gain else None,
        "Duty cycle": Given(budget.duty_cycle),
        DISTANCE: None if row.study else Given(row.source.distance_cm),
        POWER: Formula(f"{power}*{{Duty cycle}}", budget.average_power_mw) if power else None,
        EIRP: Formula(f"{eirp}*{{Duty cycle}}", budget.eirp_mw) if eirp else None,
        ERP: Formula(f"{{{EIRP}}}/10^({DIPOLE_GAIN_DBI}/10)", budget.erp_mw) if eirp else None,
    }

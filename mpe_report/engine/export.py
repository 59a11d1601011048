"""Results as plain data. Programs rely on these keys: add to them, never change them."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from pathlib import PurePath
from typing import Any, Protocol

from mpe_report.device.model import Device
from mpe_report.engine import inputs
from mpe_report.engine.alternatives import Alternative, alternatives
from mpe_report.engine.assessment import Assessment, Group, Row
from mpe_report.engine.module_gain import allowed_gain_dbi
from mpe_report.engine.rulings import Ruling
from mpe_report.errors import Notice, Problem
from mpe_report.rules.base import Verdict
from mpe_report.version import FORMAT, VERSION


class Evaluated(Protocol):
    """What is needed of the results, which themselves call this module."""

    @property
    def device(self) -> Device: ...
    @property
    def assessments(self) -> Sequence[Assessment]: ...
    @property
    def warnings(self) -> Sequence[Notice]: ...
    @property
    def doubts(self) -> Sequence[Ruling]: ...
    @property
    def verdict(self) -> Verdict: ...
    @property
    def stated_distance_cm(self) -> float | None: ...


def _row(row: Row, device: Device) -> dict[str, Any]:
    finding, budget = row.finding, row.budget
    return {
        "radio": row.mode.radio,
        "mode": row.mode.name,
        "verdict": finding.verdict.value,
        "frequency_mhz": round(float(finding.frequency_mhz), 9),
        "power_mw": budget.power_mw,
        "gain_dbi": budget.gain_dbi,
        "cable_loss_db": budget.cable_loss_db,
        "duty_cycle": budget.duty_cycle,
        "eirp_mw": budget.eirp_mw,
        "distance_cm": row.distance_cm if device.has_distance else None,
        "value": finding.value,
        "limit": finding.limit,
        "unit": finding.unit or None,
        "ratio": finding.ratio,
        "whole_band_ratio": row.whole_band.ratio,
        "margin_db": row.margin_db,
        "min_distance_cm": row.min_distance_cm,
        "max_gain_dbi": row.max_gain_dbi,
        "route": finding.route,
        "unrounded": finding.unrounded,
        "threshold_mw": finding.threshold_mw,
        "reason": finding.reason,
    }


def _alternative(choice: Alternative) -> dict[str, Any]:
    return {
        "antenna": choice.name,
        "gain_dbi": choice.budget.gain_dbi,
        "cable_loss_db": choice.budget.cable_loss_db,
        "ratio": choice.ratio,
        "min_distance_cm": choice.min_distance_cm,
    }


def _group(group: Group) -> dict[str, Any]:
    return {
        "radios": [partner.radio for partner in group.radios],
        "sum": group.sum.total,
        "whole_band_sum": group.whole_band.total,
        "min_distance_cm": group.whole_band.min_distance_cm,
        "verdict": group.verdict.value,
        "reason": group.sum.reason,
        "terms": [
            {"member": str(partner), "mode": row.mode.name, "term": term.share, "basis": term.basis}
            for partner, row, term in zip(group.radios, group.rows, group.sum.terms, strict=True)
        ],
        "stimulation_e_sum": group.sum.stimulation and group.sum.stimulation[0],
        "stimulation_h_sum": group.sum.stimulation and group.sum.stimulation[1],
        "loop_sum": group.sum.loop_total,
    }


def _near_fields(row: Row) -> dict[str, Any]:
    e, h, loop = map(row.finding.working.get, ("e", "h", "loop"))
    return {
        "e_field_v_m": e and e.value,
        "e_limit_v_m": e and e.limit,
        "h_field_a_m": h and h.value,
        "h_limit_a_m": (h and h.limit) or (loop and loop.limit_a_m),
        "loop_h_a_m": loop and loop.h_a_m,
    }


def _aperture(row: Row) -> dict[str, Any] | None:
    if not (study := row.study):
        return None
    return {f"{region}_mw_cm2": density for region, density in study.densities.items()} | {
        "near_end_m": study.near_end_m,
        "far_start_m": study.far_start_m,
        "feed_power_w": study.power_w,
        "efficiency": study.efficiency,
        "wavelength_m": study.wavelength_m,
    }


def _heading(assessment: Assessment) -> dict[str, Any]:
    return {"rule": assessment.rule.name, "exposure": assessment.conditions.tier.value}


def _doubt(ruling: Ruling) -> dict[str, Any]:
    doubt = ruling.doubt
    return {
        "code": doubt.code,
        "message": ruling.message,
        "file": PurePath(doubt.at.file).name,
        "line": doubt.at.line,
        "column": doubt.at.column,
        "cell": doubt.at.cell or None,
        "decides": ruling.decides,
        "answers": [
            {
                "key": reading.key,
                "value": reading.value,
                "meaning": reading.meaning,
                "used": reading == ruling.taken and not ruling.is_open,
            }
            for reading in doubt.readings
        ],
    }


def _rows(results: Evaluated, assessment: Assessment) -> list[dict[str, Any]]:
    messages = {ruling.doubt: ruling.message for ruling in results.doubts if ruling.decides}
    return [
        _row(row, results.device)
        | {
            "doubt": ". ".join(filter(None, map(messages.get, row.mode.doubts))) or None,
            "label": row.mode.label or None,
            "allowed_gain_dbi": allowed_gain_dbi(assessment, row),
            "alternatives": list(map(_alternative, alternatives(assessment, row))),
            "method": row.method and row.method.value,
            "source": row.mode.source,
        }
        | _near_fields(row)
        | {"aperture": _aperture(row)}
        for row in assessment.rows
    ]


def records(results: Evaluated) -> list[dict[str, Any]]:
    """Flat, so that each value fits a cell."""
    notes = {own: " ".join(own.notes) or None for own in results.assessments}
    return [
        _heading(assessment)
        | row
        | {name: _as_text(row[name]) for name in ("alternatives", "aperture")}
        | {"market": assessment.rule.filed_in.key, "notes": notes[assessment]}
        for assessment in results.assessments
        for row in _rows(results, assessment)
    ]


def _as_text(items: object) -> str | None:
    return json.dumps(items, ensure_ascii=False) if items else None


def invalid(file: str | None, problems: Iterable[Problem]) -> dict[str, Any]:
    """The answer for a file that could not be evaluated; it has every key."""
    return {
        "format": FORMAT,
        "version": VERSION,
        "file": file,
        "market": None,
        "verdict": "invalid",
        "errors": [asdict(problem) for problem in problems],
        "warnings": [],
        "doubts": [],
        "stated_distance_cm": None,
        "assessments": [],
        "tables": [],
        "ledger": [],
        "fingerprint": None,
        "inputs": None,
    }


def as_dict(results: Evaluated) -> dict[str, Any]:
    device = results.device
    declared = inputs.canonical(device, results.assessments)
    return invalid(device.files[0].name if device.files else None, ()) | {
        "market": device.market and device.market.key,
        "verdict": results.verdict.value,
        "warnings": [{"code": w.code, "message": w.message} for w in results.warnings],
        "doubts": [_doubt(ruling) for ruling in results.doubts],
        "stated_distance_cm": results.stated_distance_cm,
        "assessments": [
            _heading(assessment)
            | {
                "market": assessment.rule.filed_in.key,
                "verdict": assessment.verdict.value,
                "notes": assessment.notes,
                "rows": _rows(results, assessment),
                "simultaneous": [_group(group) for group in assessment.groups],
            }
            for assessment in results.assessments
        ],
        "tables": [
            table._asdict()
            | {
                "columns": [column._asdict() for column in table.columns],
                "note_rows": list(table.note_rows),
            }
            for table in device.tables
        ],
        "ledger": [
            {"file": ledger.file, "sheet": ledger.sheet}
            | {"fate": entry.fate.value, "reason": entry.reason or None, "cells": list(entry.cells)}
            for ledger in device.ledgers
            for entry in ledger.entries
        ],
        "fingerprint": inputs.fingerprint(declared),
        "inputs": declared,
    }

"""Canada: the exemptions from routine evaluation of RSS-102."""

import bisect
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from mpe_report.errors import Notice
from mpe_report.rules.base import (
    MOBILE_DISTANCE_CM,
    SAR_TOP_MHZ,
    Conditions,
    Finding,
    Method,
    Source,
    Tier,
    Verdict,
)
from mpe_report.rules.exemption import (
    ExemptionRule,
    compare,
    failing_declared_sar,
    out_of_scope,
    use_limits_or_measure,
    with_declared_sar,
)
from mpe_report.rules.ised import NERVE_STIMULATION, NERVE_STIMULATION_TOP_MHZ, TABLES, Ised
from mpe_report.rules.markets import CANADA
from mpe_report.rules.spectrum import Span, Threshold, first_highest, thresholds

TOP_MHZ = TABLES[Tier.GENERAL][-1].span.high_mhz
# From 20 cm (Issue 5, 2.5.2; Issue 6, 6.6): e.i.r.p. in W. A row holds its lower edge only.
EIRP_THRESHOLDS_W = thresholds(
    (0, 20, "1"),
    (20, 48, "4.49/f^0.5"),
    (48, 300, "0.6"),
    (300, 6000, "0.0131 f^0.6834"),
    (6000, math.inf, "5"),
)


class SarTable(NamedTuple):
    clause: str
    eirp_clause: str
    last_column_holds_its_edge: bool
    rows_mw: dict[int, tuple[int, ...]]  # by MHz


COLUMNS_MM = (5, 10, 15, 20, 25, 30, 35, 40, 45, 50)
SAR_TABLES = {
    6: SarTable(
        "6.3, Table 11",
        "6.6",
        False,
        {
            300: (45, 116, 139, 163, 189, 216, 246, 280, 319, 362),
            450: (32, 71, 87, 104, 124, 147, 175, 208, 248, 296),
            835: (21, 32, 41, 54, 72, 96, 129, 172, 228, 298),
            1900: (6, 10, 18, 33, 57, 92, 138, 194, 257, 323),
            2450: (3, 7, 16, 32, 56, 89, 128, 170, 209, 245),
            3500: (2, 6, 15, 29, 50, 72, 94, 114, 134, 158),
            5800: (1, 5, 13, 23, 32, 41, 54, 74, 102, 128),
        },
    ),
    5: SarTable(
        "2.5.1, Table 1",
        "2.5.2",
        True,
        {
            300: (71, 101, 132, 162, 193, 223, 254, 284, 315, 345),
            450: (52, 70, 88, 106, 123, 141, 159, 177, 195, 213),
            835: (17, 30, 42, 55, 67, 80, 92, 105, 117, 130),
            1900: (7, 10, 18, 34, 60, 99, 153, 225, 316, 431),
            2450: (4, 7, 15, 30, 52, 83, 123, 173, 235, 309),
            3500: (2, 6, 16, 32, 55, 86, 124, 170, 225, 290),
            5800: (1, 6, 15, 27, 41, 56, 71, 85, 97, 106),
        },
    ),
}
# The notes to those tables: limb-worn devices and controlled use, by (tier, limbs).
FACTORS = {
    (Tier.GENERAL, False): 1.0,
    (Tier.GENERAL, True): 2.5,
    (Tier.OCCUPATIONAL, False): 5.0,
    (Tier.OCCUPATIONAL, True): 5.0,
}
# A source at its threshold is estimated at this share of the SAR limit.
ESTIMATED_SHARE = 0.25
# Closer than 20 cm and above the table, only this much is exempt.
ABOVE_TABLE = Span(SAR_TOP_MHZ, 30_000)
ABOVE_TABLE_MW = 1.0
# Notice 2021-DRS0005: the share of such a source, if it lies wholly in that range.
ABOVE_TABLE_SHARE = 0.1


class Lookup(NamedTuple):
    """A reading of the SAR table: between two (MHz, mW) points, or at one."""

    threshold_mw: float
    points: tuple[tuple[int, int], ...] = ()
    factor: float = 1.0


def eirp_row(frequency_mhz: float) -> Threshold:
    return next(row for row in EIRP_THRESHOLDS_W if frequency_mhz < row.span.high_mhz)


def look_up(frequency_mhz: float, distance_cm: float, conditions: Conditions) -> Lookup:
    """The threshold below 20 cm: linear in frequency, from the next smaller distance's column.

    >>> look_up(2450, 0.5, Conditions()).threshold_mw
    3.0
    """
    if frequency_mhz > SAR_TOP_MHZ:
        return Lookup(ABOVE_TABLE_MW)
    table = SAR_TABLES[conditions.rss102_issue]
    distance_mm = round(distance_cm * 10, 9)
    column = max(bisect.bisect_right(COLUMNS_MM, distance_mm) - 1, 0)
    if distance_mm == COLUMNS_MM[-1] and not table.last_column_holds_its_edge:
        column -= 1
    points = [(mhz, row[column]) for mhz, row in table.rows_mw.items()]
    above = min(bisect.bisect_left(list(table.rows_mw), frequency_mhz), len(points) - 1)
    (high_mhz, high_mw), (low_mhz, low_mw) = points[above], points[above - 1]
    used, threshold_mw = [points[above]], float(high_mw)
    if above and frequency_mhz != high_mhz:
        line_mw = low_mw + (high_mw - low_mw) * (frequency_mhz - low_mhz) / (high_mhz - low_mhz)
        # Past the last row, the line counts only where it is the stricter.
        if frequency_mhz < high_mhz or line_mw < high_mw:
            used, threshold_mw = points[above - 1 : above + 1], line_mw
    factor = FACTORS[conditions.tier, conditions.extremity]
    if frequency_mhz == SAR_TOP_MHZ and factor * threshold_mw > ABOVE_TABLE_MW:
        return Lookup(ABOVE_TABLE_MW)
    return Lookup(factor * threshold_mw, tuple(used), factor)


class IsedExemption(ExemptionRule):
    name = "ised-exemption"
    filed_in = CANADA
    method = "exemption"
    limits = Ised()
    next_step = use_limits_or_measure(limits)
    eirp_thresholds_w = EIRP_THRESHOLDS_W
    sar_tables = SAR_TABLES
    columns_mm = COLUMNS_MM
    factors = FACTORS
    estimated_share, above_table_share = ESTIMATED_SHARE, ABOVE_TABLE_SHARE
    above_table, above_table_mw = ABOVE_TABLE, ABOVE_TABLE_MW

    def citation(self, conditions: Conditions) -> str:
        return self.limits.citation(conditions)

    def edition(self, conditions: Conditions) -> str:
        return self.limits.edition(conditions)

    def exempt(self, source: Source, conditions: Conditions) -> Finding:
        if source.distance_cm >= MOBILE_DISTANCE_CM:
            finding = self._by_eirp(source)
        else:
            finding = with_declared_sar(self._by_table(source, conditions), source, conditions)
        if source.span.low_mhz < NERVE_STIMULATION_TOP_MHZ:
            reason = " ".join(filter(None, [finding.reason, NERVE_STIMULATION]))
            finding = replace(finding, verdict=Verdict.EVALUATION_REQUIRED, reason=reason)
        return failing_declared_sar(finding, source, conditions)

    def _by_eirp(self, source: Source) -> Finding:
        eirp_mw = self.needs_eirp(source)
        if source.span.high_mhz > TOP_MHZ:
            reason = f"RSS-102 ends at {TOP_MHZ / 1000:g} GHz."
            return out_of_scope(source.span.high_mhz, reason, eirp_mw)
        frequencies = source.span.both_sides([row.span.low_mhz for row in EIRP_THRESHOLDS_W])
        frequency_mhz = frequencies[first_highest([1 / eirp_row(f).law.at(f) for f in frequencies])]
        row = eirp_row(frequency_mhz)
        return compare({"EIRP": eirp_mw}, row.law.at(frequency_mhz) * 1000, frequency_mhz, row=row)

    def _by_table(self, source: Source, conditions: Conditions) -> Finding:
        powers_mw = {"P": self.needs_power(source), "EIRP": self.needs_eirp(source)}
        power_mw = max(powers_mw.values())
        if source.span.high_mhz > ABOVE_TABLE.high_mhz:
            reason = (
                f"Closer than {MOBILE_DISTANCE_CM:g} cm, no threshold applies above "
                f"{ABOVE_TABLE.high_mhz / 1000:g} GHz."
            )
            return out_of_scope(source.span.high_mhz, reason, power_mw)
        rows_mhz = SAR_TABLES[conditions.rss102_issue].rows_mw
        frequencies = source.span.candidates([*rows_mhz, SAR_TOP_MHZ])
        lookups = [look_up(f, source.distance_cm, conditions) for f in frequencies]
        worst = first_highest([1 / lookup.threshold_mw for lookup in lookups])
        lookup = lookups[worst]
        finding = compare(powers_mw, lookup.threshold_mw, float(frequencies[worst]), lookup=lookup)
        is_above = ABOVE_TABLE.covers(source.span) and finding.verdict == Verdict.PASS
        factor = ABOVE_TABLE_SHARE if is_above else ESTIMATED_SHARE
        return replace(
            finding,
            share=factor * power_mw / lookup.threshold_mw,
            share_basis="estimated",
            working={**finding.working, "share_factor": factor},
        )

    def cautions(
        self, source: Source, finding: Finding, conditions: Conditions
    ) -> Iterator[Notice]:
        yield from super().cautions(source, finding, conditions)
        if source.distance_cm >= MOBILE_DISTANCE_CM or finding.method != Method.EXEMPTION:
            return
        if source.span.low_mhz < ABOVE_TABLE.low_mhz < source.span.high_mhz:
            yield Notice(
                "band-crosses-6ghz",
                f"the {ABOVE_TABLE_MW:g} mW exemption is for a band that is entirely above "
                f"{ABOVE_TABLE.low_mhz / 1000:g} GHz, so this band is evaluated with the lower "
                "threshold, and with the higher ratio in a sum; check that ISED accepts this, or "
                "split the band into two modes at that frequency",
            )
        yield Notice(
            "unconfirmed-table",
            f"our copy of the {self.citation(conditions)} exemption table has not been "
            "checked against the original; compare the printed threshold with the standard",
        )

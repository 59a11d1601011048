"""The warnings that a reviewer would raise."""

from collections.abc import Iterator, Sequence

from mpe_report.device.markets import absent_radios
from mpe_report.device.model import Device
from mpe_report.device.typed import quote
from mpe_report.engine.assessment import Assessment, Row
from mpe_report.engine.rulings import some_titles
from mpe_report.errors import Notice
from mpe_report.rules import physics, usual_rule
from mpe_report.rules.base import MOBILE_DISTANCE_CM, CannotJudge, Method, Tier, Verdict
from mpe_report.rules.exemption import sar_limit_w_kg
from mpe_report.rules.markets import Market
from mpe_report.rules.physics import decibels
from mpe_report.rules.rounding import within

# From about here an antenna is a dish or a panel, with a near field that reaches far.
APERTURE_GAIN_DBI = 20.0
_LOOP = "an EIRP from a distant field strength underestimates the field near a loop antenna"


def cautions(device: Device, assessments: Sequence[Assessment]) -> Iterator[Notice]:
    if device.groups_assumed:
        yield Notice(
            "simultaneous-assumed",
            "all radios are assumed to transmit together; list the groups under `simultaneous`, "
            "or write `simultaneous: none`",
        )
    if Tier.GENERAL not in device.evaluation.exposure:
        yield Notice(
            "occupational-only",
            "only occupational exposure is evaluated; its limits apply only where everyone who "
            "is exposed knows about the exposure and can control it",
        )
    for market in device.evaluation.filed_in:
        for radio in absent_radios(device, market):
            yield Notice(
                "radio-not-in-market",
                f"{quote(radio)} has no mode for {market.place}, so the report says that it is "
                f"not used there; if it is, add `{market.key}` to the `markets` of its modes",
            )
        for radio in _unpaired_radios(device, market):
            yield Notice(
                "group-not-in-market",
                f"`simultaneous` names no band that {quote(radio)} has in {market.place}, so it is "
                "left out of that market's sums; if it transmits with other radios there, add "
                "those bands",
            )
    for rule in dict.fromkeys(assessment.rule for assessment in assessments):
        yield from rule.conflicts(device.evaluation.rules)

    # One warning names all the modes that it holds for.
    modes: dict[Notice, dict[str, Row]] = {}
    for assessment in assessments:
        for row in assessment.rows:
            for notice in row_cautions(assessment, row):
                modes.setdefault(notice, {})[row.mode.title] = row
    for notice, rows in modes.items():
        names = some_titles(row.mode for row in rows.values())
        yield Notice(notice.code, f"{names}: {notice.message}", next(iter(rows.values())).mode.at)


def _unpaired_radios(device: Device, market: Market) -> list[str]:
    selections: dict[str, set[int]] = {}
    partners = {partner for group in device.declared_groups for partner in group}
    whole = {partner.radio for partner in partners if partner.serials is None}
    for partner in (partner for partner in partners if partner.radio not in whole):
        selections.setdefault(partner.radio, set()).update(partner.serials or ())
    modes = [m for m in device.modes if m.declared_radio in selections and m.is_in(market)]
    paired = {m.declared_radio for m in modes if m.serial in selections[m.declared_radio]}
    return [r for r in dict.fromkeys(mode.declared_radio for mode in modes) if r not in paired]


def row_cautions(assessment: Assessment, row: Row) -> Iterator[Notice]:
    mode, budget, rule = row.mode, row.budget, assessment.rule
    yield from rule.cautions(row.source, row.whole_band, assessment.conditions)
    if _is_portable_and_not_exempt(assessment, row):
        yield Notice(
            "portable-above-6ghz",
            f"the device is used closer than {MOBILE_DISTANCE_CM:g} cm and is not shown to be "
            f"exempt in {rule.filed_in.place}, so a measurement is usually required in addition "
            "to this calculation",
        )
    if budget.uses_measured:
        yield Notice(
            "measured-above-tune-up",
            f"the measured power is above the tune-up maximum of "
            f"{decibels(sum(mode.maximum_mw)):.2f} dBm, so {decibels(budget.maximum_mw):.2f} dBm "
            "is used; correct the tune-up table",
        )
    limit_w_kg = sar_limit_w_kg(assessment.conditions)
    is_silent = row.verdict == Verdict.PASS or (
        assessment.conditions.market and row.verdict != Verdict.FAIL
    )
    if mode.sar_w_kg and not within(mode.sar_w_kg, limit_w_kg) and is_silent:
        whose = "the limit of" if assessment.conditions.market else "the FCC's"
        yield Notice(
            "sar-above-limit",
            f"the declared SAR is above {whose} {limit_w_kg:g} W/kg, which the rule "
            f"`{rule.name}` does not take into account",
        )
    worst_mhz = row.whole_band.frequency_mhz
    if row.off_worst:
        yield Notice(
            "frequency-not-worst",
            f"the band's worst-case frequency is {worst_mhz:g} MHz, not "
            f"{row.finding.frequency_mhz:g} MHz; the verdict is the same there",
        )
    elif mode.frequency_mhz and row.study:
        yield Notice(
            "frequency-not-worst",
            f"evaluated over the whole band, not at {mode.frequency_mhz:g} MHz, since the safe "
            "distance must be valid for all of it",
        )
    elif mode.frequency_mhz and row.finding.frequency_mhz != mode.frequency_mhz:
        yield Notice(
            "frequency-not-worst",
            f"evaluated at {worst_mhz:g} MHz, not at {mode.frequency_mhz:g} MHz, since the "
            "result must be valid for the whole band",
        )
    field = mode.field_strength
    if field and field.distance_cm < physics.near_field_cm(mode.band.span.low_mhz):
        yield Notice(
            "field-strength-near-field",
            "the field strength was measured in the near field (inside λ/2π), where its "
            "conversion to EIRP is only an estimate" + f"; {_LOOP}" * row.is_unchecked_loop,
        )
    elif row.is_unchecked_loop:
        yield Notice("loop-near-field", _LOOP)
    gain_dbi = budget.gain_dbi
    if rule.is_limit and not row.study and gain_dbi is not None and gain_dbi >= APERTURE_GAIN_DBI:
        far_field_cm = physics.aperture_far_field_cm(mode.band.span.low_mhz, gain_dbi)
        if row.source.distance_cm < far_field_cm:
            yield Notice(
                "high-gain-antenna",
                f"the far field of a {gain_dbi:.1f} dBi antenna begins at about "
                f"{far_field_cm / 100:.1f} m; closer than that, the formula gives only an "
                "upper bound",
            )
    cap, eirp_mw = mode.band.cap, (budget.peak_eirp_mw or 0) / mode.burst_share
    if rule.has_power_caps and cap and eirp_mw and not within(eirp_mw, cap.eirp_mw):
        clause = f"47 CFR {cap.clause}" if cap.clause else "`power_cap`"
        yield Notice(
            "above-power-cap",
            f"the radiated power is {decibels(eirp_mw / cap.eirp_mw):.2f} dB above the band's "
            f"cap of {cap.power_mw / 1000:.3g} W {cap.kind} ({clause})",
        )


def _is_portable_and_not_exempt(assessment: Assessment, row: Row) -> bool:
    """Where only a far-field figure passes it, which is then above 6 GHz."""
    is_calculated = assessment.rule.is_limit and row.finding.method == Method.POWER_DENSITY
    is_portable = row.source.distance_cm < MOBILE_DISTANCE_CM
    if not (is_calculated and is_portable and row.verdict == Verdict.PASS):
        return False
    exemption = usual_rule(assessment.rule.filed_in, is_limit=False)
    try:
        alone = row.source._replace(in_group=False)
        finding = exemption and exemption.judge(alone, assessment.conditions)
    except CannotJudge:
        finding = None
    return not (finding and finding.verdict == Verdict.PASS)

"""An audit in a sentence, the same on the console and in the note."""

from collections.abc import Iterable

from mpe_report.review.audit.outcome import Audit, Unchecked

NAMES = {
    "power": "Power",
    "gain": "Gain",
    "eirp": "EIRP",
    "erp": "ERP",
    "power_density": "Power density",
    "e_field": "E-field",
    "h_field": "H-field",
    "limit": "Limit",
    "threshold": "Threshold",
    "value": "Value",
    "ratio": "Ratio",
    "margin": "Margin",
    "min_distance": "Min. distance",
    "max_gain": "Max. gain",
    "estimated_sar": "Estimated SAR",
    "sum": "Sum",
    "feed": "At the feed",
    "surface": "At the reflector",
    "near_field": "Near field",
    "transition": "Transition region",
    "far_field": "Far field",
    "ground": "Toward the ground",
    "off_axis": "Off the axis",
    "near_field_end": "End of the near field",
    "far_field_start": "Start of the far field",
    "wavelength": "Wavelength",
    "efficiency": "Efficiency",
}


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."


def headline(audit: Audit) -> str:
    """It never claims more than was checked."""
    checked, wrong = len(audit.findings), len(audit.wrong)
    rows = counted(len(audit.rows), "row")
    if audit.rows_checked < len(audit.rows):
        rows = f"{audit.rows_checked} of {rows}"
    text = f"{counted(checked, 'figure')} checked in {rows}; "
    if wrong:
        text += f"{wrong} {'disagrees' if wrong == 1 else 'disagree'}"
    else:
        text += "it agrees" if checked == 1 else "these agree"
    if audit.lack:
        text = "no result was checked"
    figures = sum(bool(own.printed) for own in audit.unchecked)
    others = len(audit.unchecked) - figures
    parts = [f"{counted(figures, 'figure')} not checked"] * bool(figures)
    parts += [
        f"{counted(others, 'picture')} or {'pages' if others > 1 else 'page'} not read"
    ] * bool(others)
    parts += ["compliance is not shown: see the remarks"] * bool(audit.deciding)
    return "; ".join([text, *parts])


def by_reason(unchecked: Iterable[Unchecked]) -> dict[str, list[Unchecked]]:
    found: dict[str, list[Unchecked]] = {}
    for figure in unchecked:
        found.setdefault(figure.reason, []).append(figure)
    return found

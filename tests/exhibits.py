"""Invented exhibits. At 20 cm, S = EIRP / 5026.55 cm², and E = √(30 × EIRP in W) / 0.2 m.

EIRP in dBm    22       26       27       30       33       35       36       38
mW             158.49   398.11   501.19   1000     1995.3   3162.3   3981.1   6309.6
mW/cm²         0.03153  0.07920  0.09971  0.19894  0.39694  0.62912  0.79201  1.25525
"""

FCC = "RF exposure evaluation under 47 CFR 1.1310. The separation distance is 20 cm.\n"
HEAD = "Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | Power density (mW/cm2) | Limit (mW/cm2)"

COVER = """
Test Report
Product name: Yard Beacon
FCC ID: 2ZZZZ-YB1

Applicant | Fernhill Sensors Ltd
Report number | R-2041
Date | 2026-03-02

Limits for general population / uncontrolled exposure (47 CFR 1.1310)
Frequency range (MHz) | Electric field (V/m) | Power density (mW/cm2) | Averaging time (minutes)
30-300 | 27.5 | 0.2 | 30
300-1500 | - | f/1500 | 30
1500-100000 | - | 1.0 | 30

"""


def table(*rows, head=HEAD, text=FCC, after=""):
    return "\n".join([text, head, *rows, "", after])


def agreeing(audit, *quantities):
    found = (own for own in audit.findings if own.agrees)
    return [own.reported for own in found if not quantities or own.quantity in quantities]


def wrong(audit):
    """Each with the right figure."""
    return {own.reported: own.computed for own in audit.wrong}


def unchecked(audit):
    return [own.printed for own in audit.unchecked]


def remarks(audit):
    return [(own.code, own.decides) for own in audit.remarks]

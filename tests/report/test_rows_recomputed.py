"""Recomputes each printed row from itself, with the formulas of docs/rules.md.

A figure is a span: the least and the most that it can have been before it was rounded.
"""

import re
from decimal import Decimal
from itertools import product
from math import floor, hypot, inf, log10, pi, sqrt

import lxml.html
import pytest

from helpers import (
    SAMPLE_NAMES,
    SAMPLES,
    WIFI,
    coil,
    device,
    in_markets,
    one,
    page_html,
    sample,
    spaced,
)

# To mW, cm, mW/cm² or a plain factor. Decibels become linear.
UNITS = dict.fromkeys(["", "numeric", "MHz", "mW", "cm", "mW/cm²", "V/m", "A/m", "W/kg"], 1)
UNITS |= {"W": 1000, "m": 100, "mm": 0.1, "W/m²": 0.1, "%": 0.01}
EXACT = {"Frequency", "Distance", "Duty cycle", "Reflection factor", "Threshold factor"}
EXACT |= {"P, rounded", "Exclusion value"}
LABELS = {"Group", "Radio", "Mode", "Worst-case mode", "Basis"}
MET = {"Pass": True, "Exempt": True, "Excluded": True, "Evaluated, pass": True}
MET |= {"Fail": False, "Not exempt": False, "Not excluded": False}
DIPOLE = 10**0.215
# RSS-102 Issue 6, Table 11, at 5 mm; as the appendix prints it, since docs/rules.md does not.
ISED_5_MM = {2450: 3, 3500: 2}


def span(formula, *spans):
    values = [formula(*corner) for corner in product(*spans)]
    return min(values), max(values)


def overlap(a, b):
    low, high = max(a[0], b[0]), min(a[1], b[1])
    return (low, high) if low <= high + 1e-9 * abs(high) else None


def figure(printed, unit="", head=""):
    number = Decimal(printed.replace("−", "-"))
    value, step = float(number), 10.0 ** number.as_tuple().exponent
    ends = value - step / 2, value + step / 2
    if head in EXACT or (head, unit) in [("Limit", ""), ("Threshold", "")]:
        ends = value, value
    elif head == "Min. distance":  # rounded up
        ends = value - step, value
    elif head == "Margin":  # rounded down
        ends = value, value + step
    return span(lambda x: 10 ** (x / 10) if unit in ("dB", "dBm", "dBi") else x * UNITS[unit], ends)


class Row:
    """Cells as (head, unit, text). One head may come in two units, which must agree."""

    def __init__(self, cells):
        self.cells = [cell for cell in cells if cell[2] != "–"]
        self.heads = {head for head, _, _ in self.cells}
        self.unread = self.heads - LABELS

    def text(self, head):
        self.unread.discard(head)
        return next((text for name, _, text in self.cells if name == head), "")

    def check(self, head, value):
        """Holds a value against the column, if there is one, and narrows it to what both allow."""
        self.unread.discard(head)
        value = value if isinstance(value, tuple) else (value, value)
        for _, unit, text in (cell for cell in self.cells if cell[0] == head):
            both = overlap(value, figure(text, unit, head))
            assert both, f"{head}: printed {text} {unit}, recomputed {value[0]:.6g}–{value[1]:.6g}"
            value = both
        return value

    def get(self, head, default=None):
        assert head in self.heads or default, f"{head}: not printed"
        return self.check(head, (-inf, inf) if head in self.heads else default)

    def conclude(self, ratio):
        result = self.text("Result")
        assert MET.get(result) in {end <= 1 for end in ratio}, f"Result: {result} at {ratio}"


def lookup(f, edges, *values):
    """A shared boundary takes the stricter row."""
    return min(value for i, value in enumerate(values) if edges[i] <= f <= edges[i + 1])


def limits(rule, f, work):
    """S in mW/cm², then E and H where the rule has them."""
    r = sqrt(f)
    if rule == "fcc":
        public = 100, 180 / f**2, 180 / f**2, 0.2, f / 1500, 1
        workers = 100, 100, 900 / f**2, 1, f / 300, 5
        return [lookup(f, (0.3, 1.34, 3, 30, 300, 1500, 1e5), *(workers if work else public))]
    if rule == "ised":
        public = 2, 8.944 / r, 1.291, 1.291, 0.02619 * f**0.6834, 10, 6.67e-5 * f
        workers = 10, 44.72 / r, 6.455, 0.6455 * r, 0.6455 * r, 50, 3.33e-4 * f
        edges = 10, 20, 48, 100, 300, 6000, 1.5e5, 3e5
        return [lookup(f, edges, *(workers if work else public)) / 10]
    public = (0.2, f / 2000, 1), (28, 1.375 * r, 61), (0.073, 0.0037 * r, 0.16)
    workers = (1, f / 400, 5), (61, 3 * r, 137), (0.16, 0.008 * r, 0.36)
    return [lookup(f, (10, 400, 2000, 3e5), *values) for values in (workers if work else public)]


def powers(row):
    """Time-averaged conducted power and EIRP."""
    duty = row.get("Duty cycle", 1)
    declared = {"Max. EIRP", "Tune-up max.", "Time-average max."} & row.heads
    assert len(declared) == 1, f"one declared power is needed, not {declared}"
    radiated, power = "Max. EIRP" in declared, row.get(*declared)
    if "Max. ERP" in row.heads:
        power = row.check("Max. EIRP", span(lambda erp: erp * DIPOLE, row.get("Max. ERP")))
    if "Measured, used" in row.heads:
        assert row.get("Measured, used")[1] > power[0], "Measured, used: below the maximum"
        power = row.get("Measured, used")
    power = span(lambda p, share: p * share, power, duty)
    if radiated and "P" not in row.heads:
        row.unread.discard("Gain")  # it only works the power back
        return None, row.check("Average EIRP", row.check("EIRP", power))
    net = span(lambda gain, loss: gain / loss, row.get("Gain"), row.get("Cable loss", 1))
    p = row.check("P", span(lambda e, g: e / g, power, net) if radiated else power)
    eirp = power if radiated else span(lambda p, g: p * g, p, net)
    return p, row.check("Average EIRP", row.check("EIRP", eirp))


def density(row, rule, f, d, eirp, work):
    assert "Power density" in row.heads and row.heads & {"Limit", "MPE limit"}
    s = span(lambda e, k: k * e / (4 * pi * d**2), eirp, row.get("Reflection factor", 1))
    s = row.check("Power density", s)
    limit, *fields = limits(rule, f, work)
    row.check("MPE limit", row.check("Limit", limit))
    ratios = [span(lambda s: s / limit, s)]
    for name, impedance, most in zip("EH", (377, 1 / 377), fields, strict=False):
        row.check(f"{name} limit", most)
        field = row.check(f"{name}-field", tuple(sqrt(10 * end * impedance) for end in s))
        ratios.append(tuple((end / most) ** 2 for end in field))
    return span(lambda *each: max(each), (0, 0), *ratios)


def fcc_threshold(route, f, d):
    if route == "1 mW":
        return 1
    if route == "SAR-based":
        assert 300 <= f <= 6000 and d <= 40, "Route: out of its range"
        erp20 = 2.04 * f if f < 1500 else 3060
        return erp20 * (min(max(d, 0.5), 20) / 20) ** -log10(60 / (erp20 * sqrt(f / 1000)))
    assert route == "MPE-based" and d >= 29979.2458 / f / (2 * pi), "Route: out of its range"
    watts = lookup(f, (0.3, 1.34, 30, 300, 1500, 1e5), 1920, 3450 / f**2, 3.83, 0.0128 * f, 19.2)
    return 1000 * watts * (d / 100) ** 2


def sar_threshold(f, mm, k):
    """Steps b) and c)."""
    if f >= 100:
        return 50 * k / sqrt(f / 1000) + (mm - 50) * min(f, 1500) / 150
    at_100 = sar_threshold(100, mm, k) if mm > 50 else sar_threshold(100, 50, k) / 2
    return (1 + log10(100 / f)) * at_100


def ised_threshold(f, d):
    if d >= 20:
        watts = {0: 1, 20: 4.49 / sqrt(f), 48: 0.6, 300: 0.0131 * f**0.6834, 6000: 5}
        return 1000 * watts[max(start for start in watts if start <= f)]
    (f0, low), (f1, high) = ISED_5_MM.items()
    assert d < 1 and f0 <= f <= f1, "Threshold: outside ISED_5_MM"
    return low + (high - low) * (f - f0) / (f1 - f0)


def exemption(row, rule, f, d, p, eirp, title):
    assert "Threshold" in row.heads
    factor, _ = row.get("Threshold factor", 1)
    limb = re.search("limb|extremit", title)
    if rule == "fcc-exemption":
        route, erp = row.text("Route"), row.check("ERP", span(lambda e: e / DIPOLE, eirp))
        higher = row.check("Higher of P and ERP", span(max, p, erp))
        value = row.check("Compared", {"1 mW": p, "MPE-based": erp}.get(route, higher))
        threshold = factor * fcc_threshold(route, f, d)
    elif rule == "fcc-sar-exclusion":
        mm, root, k = d * 10, sqrt(f / 1000), 7.5 if limb else 3 * factor
        step = "c)" if f < 100 else "b)" if mm > 50 else "a)"
        assert (row.text("Step") or "a)") == step, f"Step: should be {step}"
        value, threshold = p, k if step == "a)" else sar_threshold(f, mm, k)
        if step == "a)":
            row.check("Value, unrounded", span(lambda p: p / max(mm, 5) * root, p))
            whole = row.check("P, rounded", span(lambda p: floor(p + 0.5), p))
            value = span(lambda p: floor(10 * p / max(floor(mm + 0.5), 5) * root + 0.5) / 10, whole)
            value = row.check("Exclusion value", value)
    elif rule == "ised-exemption":
        value = eirp if d >= 20 else row.check("Higher of P and EIRP", span(max, p, eirp))
        threshold = factor * ised_threshold(f, d)
    else:
        value = row.check("Higher of P and EIRP", span(max, p, eirp))
        threshold = (100 if "occupational" in title else 20) * (2 if limb else factor)
    row.check("Threshold", threshold)
    return span(lambda value: value / threshold, value)


def rule_of(row, title):
    if "Power density" in row.heads:
        fcc = any(unit == "mW/cm²" for _, unit, _ in row.cells)
        return "fcc" if fcc else "eu" if "E-field" in row.heads else "ised"
    if row.heads & {"Route", "Step", "Exclusion value"}:
        return "fcc-exemption" if "Route" in row.heads else "fcc-sar-exclusion"
    return "eu-exemption" if re.search("low-power|62479|europe", title) else "ised-exemption"


def field_limits(title, low, high):
    """The public's lowest E and H, for a band within 0.1-0.15 MHz."""
    assert 0.1 < low <= high < 0.15
    return (83, 0.73 / high) if "canada" in title else (87, 5) if "europe" in title else (614, 1.63)


def check_measured(row, title):
    """A declared SAR, or measured fields."""
    band = [float(end) for end in re.findall(r"[\d.]+", row.text("Frequency range"))]
    if "Declared SAR" in row.heads:
        limit = row.check("Limit", 2 if "europe" in title else 1.6)
        ratio = span(lambda sar, most: sar / most, row.get("Declared SAR"), limit)
        row.unread -= {"Tune-up max.", "Gain", "P"}
    else:
        shares = [
            span(
                lambda field, most: field / most,
                row.get(f"{n}-field"),
                row.check(f"{n} limit", most),
            )
            for n, most in zip("EH", field_limits(title, *band), strict=True)
        ]
        share = span(max, *shares)
        assert overlap(share, figure(row.text("Field / limit").rstrip("%"), "%"))
        assert band[0] <= row.get("Frequency")[0] <= band[-1] and row.text("Measured at")
        ratio = span(lambda share: share**2, share)
    ratio = row.check("Ratio", ratio)
    row.conclude(ratio)
    assert row.unread <= {"Distance"}, f"unknown columns: {row.unread}"
    return "measured", ratio, (0, 0)


def check_row(row, title):
    """Returns the rule, the row's term in a sum, and its minimum distance."""
    if row.heads & {"Declared SAR", "Measured at"}:
        return check_measured(row, title)
    rule, (f, _), (d, _) = rule_of(row, title), row.get("Frequency"), row.get("Distance")
    band = [float(end) for end in re.findall(r"[\d.]+", row.text("Frequency range"))] or [f]
    assert band[0] <= f <= band[-1], "Frequency: outside its range"
    p, eirp = powers(row)
    if rule in ("fcc", "ised", "eu"):
        ratio = density(row, rule, f, d, eirp, "occupational" in title)
    else:
        ratio = exemption(row, rule, f, d, p, eirp, title)
    assert "Ratio" in row.heads
    term = ratio = row.check("Ratio", ratio)
    row.check("Margin", span(lambda r: 1 / r, ratio))
    reach = row.check("Min. distance", span(lambda r: d * sqrt(r), ratio))
    row.conclude(ratio)
    assert not row.unread, f"unknown columns: {row.unread}"
    if rule == "fcc-sar-exclusion":
        term = span(lambda p: (0.4 if d > 5 else p / max(d * 10, 5) * sqrt(f / 1e3) / 7.5) / 1.6, p)
    elif rule == "ised-exemption" and d < 20:
        term = span(lambda r: r / 4, ratio)
    return rule, term, reach


def check_group(group, above):
    """Each term must also come from a row above, under the same rule."""
    first, terms, reaches = group[0], [], []
    for row in group:
        term = row.get("Ratio")
        mixed = row.text("Value / limit") or row.text("Value / threshold or limit")
        if quotient := mixed or row.text("Value / threshold"):
            *share, value, threshold = re.findall(r"\d[\d.]*(?:E-\d+)?", quotient)
            k = span(float, share or [1])
            term = span(lambda k, v, t: k * v / t, k, figure(value), figure(threshold))
            term = span(lambda t: t**2, term) if quotient.endswith(")²") else term
        elif "SAR" in row.heads:
            term = span(lambda sar: sar / 1.6, row.get("SAR"))
        term = row.check("Ratio", term)
        ends = [
            r
            for rule, t, reach in above
            if (mixed or rule == above[-1][0]) and overlap(t, term)
            for r in reach
        ]
        assert ends, f"Ratio: no row above gives {row.text('Ratio')}"
        terms.append(term)
        reaches.append((min(ends), max(ends)))
    total = first.check("Sum", tuple(map(sum, zip(*terms, strict=True))))
    first.check("Sum of SAR", span(lambda total: total * 1.6, total))
    first.check("Min. distance", span(hypot, *reaches))
    first.check("Limit", 1)
    first.conclude(total)
    assert not any(row.unread for row in group), f"unknown columns: {[r.unread for r in group]}"


def words(element):
    return spaced(element.text_content())


def groups_of(table):
    """A table's rows, in lists that share their spanning cells."""
    lines = table.xpath("tbody/tr")
    if table.find("thead") is None:
        cells = []
        for head, text in (map(words, line) for line in lines if len(line) == 2):
            both = re.fullmatch(r"(\S*\d) (\S+)(?: \((\S+) (\S+)\))?", text)
            parts = both.groups() if both and head not in {*LABELS, "Route"} else (text, "")
            cells += [(head, u, t) for t, u in zip(parts[::2], parts[1::2], strict=True) if t]
        return [[Row(cells)]]
    heads, groups = [], []
    for th in table.xpath("thead/tr[last()]/th"):
        unit = spaced(th.xpath("string(small)"))
        heads.append((words(th).removesuffix(unit).strip(), unit))
    while lines:
        spans = [int(td.get("rowspan", 1)) for td in lines[0]]
        own = [head for head, n in zip(heads, spans, strict=False) if n == 1]
        group, lines = lines[: max(spans)], lines[max(spans) :]
        pairs = [zip(own if i else heads, line, strict=True) for i, line in enumerate(group)]
        groups.append([Row([(*head, words(td)) for head, td in pair]) for pair in pairs])
    return groups


def review(html):
    """Returns how many rows and sums were checked, and what was wrong."""
    page = lxml.html.fromstring(re.sub(r"<br\s*/?>", " ", html))
    rows, sums, above, faults = 0, 0, [], []
    for table in page.xpath("//table[.//th[.='Result'] or .//td[1][.='Result']]"):
        before = "preceding-sibling::*[1][contains(@class, 'caption')]"
        caption = "".join(
            map(words, table.xpath(f"thead//td[contains(@class, 'caption')]|{before}"))
        )
        title = f"{caption} {spaced(table.xpath('string(preceding::h2[1])'))}".lower()
        for group in groups_of(table):
            try:
                if group[0].heads & {"Distance", "Measured at"}:
                    rows += 1
                    above.append(check_row(*group, title))
                elif "Sum" in group[0].heads:
                    sums += 1
                    check_group(group, above)
            except AssertionError as error:
                faults.append(f"{caption}, {group[0].cells[0][2]}: {str(error).splitlines()[0]}")
    return rows, sums, faults


def assert_recomputed(results, worst_case):
    assessments = results.to_dict()["assessments"]
    expected = sum(len(each["rows"]) for each in assessments)
    if worst_case:  # each mode that does not pass, or else the radio's worst
        modes = [(i, mode) for i, each in enumerate(assessments) for mode in each["rows"]]
        unmet = [(i, mode["radio"]) for i, mode in modes if mode["verdict"] != "pass"]
        expected = len(unmet) + len({(i, mode["radio"]) for i, mode in modes} - set(unmet))
    rows, sums, faults = review(page_html(results))
    assert rows == expected
    assert sums == sum(len(each["simultaneous"]) for each in assessments)
    assert not faults, "\n".join(faults)


def radios(*modes):
    """Each is a band, a power in dBm and any other keys."""
    return {
        f"Radio {i}": {"band": band, "power": f"{dbm} dBm", "gain": "2.7 dBi", **dict(*keys)}
        for i, (band, dbm, *keys) in enumerate(modes)
    }


def at(distance, route=None):
    return {"distance": distance} | ({"exemption_route": route} if route else {})


LOSSY = {"cable_loss": "1.5 dB", "duty_cycle": "25%"}
DENSITY, EXEMPTIONS = ["fcc", "ised", "eu"], ["fcc-exemption", "ised-exemption", "eu-exemption"]
TIERS, GROUND = {"exposure": ["general", "occupational"]}, {"reflection": 2.56}
BANDS = radios(("27 MHz", 25), ("169 MHz", 27), ("LTE B20", 24, LOSSY), ("U-NII-1", 36))
MODES = {"Multi": {"modes": list(BANDS.values())}}
NFC = {"band": "NFC", "field_strength": "60 dBuV/m @ 3 m"}
ROUTES = radios(
    ("BLE", -2, at("5 mm", "1mw")),
    ("2412-2462 MHz", 12, at("25 mm", "sar")),
    ("146 MHz", 30, at("1 m", "erp")),
    ("915 MHz", 30, at("1 cm", "sar")),
)
STEPS = radios(
    ("BLE", 5, at("5 mm")),
    ("2412-2462 MHz", 20, at("80 mm")),
    ("915 MHz", 30, at("80 mm")),
    ("27 MHz", 20, at("100 mm")),
    ("40 MHz", 20, at("10 mm")),
)
DEVICES = {
    "several modes": device(MODES, DENSITY, evaluation=TIERS),
    "reflection": device(BANDS, DENSITY, "1 m", GROUND),
    "loss and duty cycle": one(DENSITY + EXEMPTIONS, **LOSSY),
    "frame average": one(DENSITY + EXEMPTIONS, duty_cycle="1/8", duty_included=True),
    "measured": one(DENSITY + EXEMPTIONS, power="18 ± 1 dBm", measured="19.6 dBm"),
    "field strength": device({"NFC": NFC, "Wi-Fi": WIFI}, DENSITY),
    "routes": device(ROUTES, "fcc-exemption", simultaneous=[["Radio 1", "Radio 2"]]),
    "steps": device(STEPS, "fcc-sar-exclusion", "5 mm", simultaneous=[["Radio 0", "Radio 1"]]),
    "ised near": device(radios(("BLE", 0), ("2450 MHz", 6, LOSSY)), "ised-exemption", "5 mm"),
    "ised far": device(BANDS, "ised-exemption", "30 cm"),
    "by market": in_markets(
        radios(("BLE", -1), ("2450 MHz", 20, {"sar": "0.3 W/kg"}), ("LTE B20", 36, at("120 cm")))
        | {"Coil": coil(h="0.2 A/m", at="5 mm", tolerance="1 dB")},
        ["us", "canada", "eu"],
        "5 mm",
    ),
    "worst case": device(MODES | {"Wi-Fi": WIFI}, DENSITY, report={"layout": "worst-case"}),
}


# A dish has regions in place of rows, and the audit of its PDF works them out again.
@pytest.mark.parametrize("name", [name for name in SAMPLE_NAMES if name != "earth-station"])
def test_every_row_of_a_sample_follows_from_itself(name):
    source = (SAMPLES / f"{name}.yaml").read_text(encoding="utf-8")
    assert_recomputed(sample(name), re.search(r"^ *layout: worst-case", source, re.MULTILINE))


@pytest.mark.parametrize("name", DEVICES)
def test_every_row_of_another_device_follows_from_itself(judge, name):
    assert_recomputed(judge(DEVICES[name]), name == "worst case")


@pytest.mark.parametrize(
    ("right", "wrong", "fault"),
    [
        (">0.0126<", ">0.0127<", "Power density: printed 0.0127"),
        (">2.9<", ">2.8<", "Min. distance: printed 2.8"),
        (">0.0211<", ">0.0214<", "Sum: printed 0.0214"),
        (">Pass<", ">Fail<", "Result: Fail"),
        (">Frequency <br>range", ">Span", "unknown columns"),
    ],
)
def test_a_wrong_figure_is_caught(right, wrong, fault):
    *_, faults = review(page_html(sample("starter")).replace(right, wrong))
    assert fault in "\n".join(faults)

"""A user who copies a hint must not end up with a lower figure than they meant."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers import one, parse_band, parse_duty_cycle
from mpe_report.device.powers import maximum_mw, parse_power
from mpe_report.device.quantities import parse_field_strength
from mpe_report.device.tolerance import parse_tolerance
from mpe_report.device.typed import Refusal
from mpe_report.device.units import GAIN


def hints(parse, text):
    """What a refusal offers to write in place of the text."""
    with pytest.raises(Refusal) as caught:
        parse(text)
    advice = re.split(r"[:;] ", str(caught.value), maxsplit=1)[1]
    return [hint for hint in re.findall("`(.+?)`", advice) if re.search(r"\d", hint)]


@pytest.mark.parametrize(
    ("parse", "text", "offered"),
    [
        (parse_power, "13±1", ["13±1 dBm"]),
        (parse_power, "13 +/- 1 dB", ["13 dBm +/- 1 dB"]),
        (parse_power, "13 dB ± 1", ["13 dBm ± 1"]),
        (parse_power, "23 +1/-2", ["23 +1/-2 dBm"]),
        (parse_power, "14~16", ["14~16 dBm"]),
        (parse_power, "200", ["200 mW", "200 W"]),
        (parse_power, "25 W ± 1", ["25 W ± 1 dB", "25 W ± 1%"]),
        (parse_power, "20 dBm -1 dB", ["20 dBm ±1 dB"]),
        (parse_power, "1,500 W +20%", ["1500 W +20%", "1.5000 W +20%"]),
        (parse_power, "30 dBm ±1 dB e.r.p.", ["erp: 30 dBm ±1 dB"]),
        (parse_power, "20 dBm (1 W)", ["1 W"]),
        (parse_power, "TBD", []),
        (parse_power, "> 20 dBm", []),
        (GAIN.parse, "5 ± 1 dBi", []),
        (parse_duty_cycle, "half", []),
        (parse_band, "2412-2462", ["2412-2462 MHz"]),
        (parse_band, "LoRa (902-915)", ["LoRa (902-915 MHz)"]),
        (parse_band, "2,412-2,462 MHz", ["2412-2462 MHz", "2.4120-2.4620 MHz"]),
        (parse_field_strength, "80 dBuV/m", ["80 dBuV/m @ ... m"]),
        (parse_field_strength, "80 dBuV/m @ 10", ["80 dBuV/m @ 10 m"]),
        (parse_field_strength, "80 ± 3 @ 3 m", ["80 ± 3 dBuV/m @ 3 m"]),
    ],
)
def test_a_hint_is_the_typed_text_mended(parse, text, offered):
    assert hints(parse, text) == offered


tenths = lambda low, high: st.integers(low * 10, high * 10).map(lambda n: n / 10)  # noqa: E731
# Slips in writing a level `p` whose tune-up maximum is `t` dB higher, at `top`.
SLIPS = [
    *("{p}±{t}", "{p} ± {t}", "{p} +/- {t}", "{p}+{t}/-9", "{p} -9/+{t}", "{p} (±{t})"),
    *("{p} ± {t} dB", "{p}±{t}dB", "{p} dB ± {t}", "{p} dB ±{t} dB", "{p} +{t}/-9 dB"),
    *("{p}~{top}", "{p} to {top}", "{top}", "{top} dB", "max {top}", "~{top}"),
    *("{p} dBm -{t} dB", "{p} ± {t} dBm EIRP", "{p} dBm ±{t} dB (ERP)"),
]


@settings(max_examples=600)
@given(tenths(-20, 45), tenths(1, 5), st.sampled_from(SLIPS), st.booleans())
def test_following_a_hint_never_lowers_a_power(p, t, slip, comma):
    text = slip.format(p=f"{p:g}", t=f"{t:g}", top=f"{p + t:g}")
    text = text.replace(".", ",") if comma else text
    first, *others = (hint.rpartition(": ")[2] for hint in hints(parse_power, text))
    assert maximum_mw(parse_power(first)) >= 10 ** ((p + t) / 10) * (1 - 1e-9)
    # The others are the same figures in another unit, which only the user can choose.
    for hint in (first, *others):
        assert re.findall(r"[\d.,]+", hint) == re.findall(r"[\d.,]+", text)
        parse_power(hint)


@given(tenths(1, 99), st.integers(1, 19))
def test_following_a_hint_never_lowers_another_figure(figure, whole):
    def followed(parse, text):
        return [parse(hint) for hint in hints(parse, text)]

    in_db, in_percent = followed(parse_tolerance, f"+{whole}/-20")
    assert (in_db, 10 ** (in_percent / 10)) == pytest.approx((whole, 1 + whole / 100))
    in_db, in_percent = map(maximum_mw, followed(parse_power, f"{figure} W ± {whole}"))
    assert in_db == pytest.approx(figure * 1000 * 10 ** (whole / 10))
    assert in_percent == pytest.approx(figure * (1000 + 10 * whole))
    assert followed(GAIN.parse, f"{whole}")[:2] == pytest.approx([whole, whole + 2.15])
    shares = followed(parse_duty_cycle, f"{whole + 1}")
    assert min(shares) == pytest.approx((whole + 1) / 100)
    assert max(shares) >= 1 / (whole + 1)
    assert followed(parse_band, f"{whole}-{whole + figure:g}")[0].span == pytest.approx(
        (whole, whole + figure)
    )
    for text in (f"{figure}±{whole} @ {whole} m", f"{figure}±{whole} dBuV/m at {whole}"):
        assert followed(parse_field_strength, text) == [(figure, whole * 100, whole)]


@pytest.mark.parametrize(
    "content",
    [
        *(one(power=None), one(gain=None), one(band=None), one(gain={}), one(band="Foo")),
        one(gain=None, antenna="a") | {"antennas": {"a": {"type": "PIFA"}}},
        one() | {"evaluation": {"rules": "fcc"}},
        {"device": {"name": "Unit"}},
    ],
)
def test_no_figure_is_offered_for_what_is_missing(problems, content):
    assert [p.message for p in problems(content) if re.search(r"\d", p.message)] == []

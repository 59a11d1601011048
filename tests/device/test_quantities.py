from datetime import date

import pytest
from pytest import approx

from helpers import parse_band, parse_duty_cycle
from mpe_report.device.dates import parse_date
from mpe_report.device.powers import maximum_mw, parse_power
from mpe_report.device.quantities import parse_distance, parse_field_strength
from mpe_report.device.typed import Refusal
from mpe_report.device.units import GAIN, LOSS


@pytest.mark.parametrize(
    ("mw", "text"),
    [
        (mw, text)
        for mw, texts in {
            19.953: [
                "12.0±1 dBm",
                "12 dBm ± 1",
                "12 +/-1 dBm",
                "12 (±1) dBm",
                "11 ~ 13 dBm",
                "13dbm",
            ],
            0.1: ["0.1 mW (-10 dBm)", "-10 dBm (0.1 mW)", "1E-01 mW", "1 × 10^-4 W"],
            100: ["100 mW (+20 dBm)", "19 dBm (+1 dBm)", "19+1 dBm"],
            200: ["20+20 dBm", "20 dBm + 20 dBm", "2x20 dBm", "19+19 dBm ±1 dB"],
            31.623: ["12dBm +/- 3dB", "+15 dBm", "１５　ｄＢｍ", "15\u00a0DBM", "15\u202fdBm"],
            251.19: ["23 dBm +1/-2 dB", "23 dBm -2/+1 dB", "23 +1/−2 dBm"],
            30_000: ["25 W +20%", "25 W ± 5 W", "30 Watts", "0.03 kW", "30w"],
            25_119: ["14 dBW", "44 dBm max", "44 dBm (25 W)", "44 dBm PEP"],
            20: [".02 W", "2e1 mW", "20 milliwatts", "20000 µW", "20000 μW", "20 MW", "0,020 W"],
            20_900: ["2.09E+04 mW", "20 900 mW", "20,900.0 mW"],
            140: ["1.4E-01 W", "1.4e-1W", "1,4E-01 W", "1.4 × 10⁻¹ W", "1.4x10^-1 W", "1.4E+02 mW"],
            168: ["1.4E-01 W +20%", "1.0E-01 - 1.68E-01 W"],
            50_000: ["~50 W", "≈ 50 W", "approx. 50 W", "about 50 Watts", "～50W"],
            1e9: ["1 megawatt", "1 Megawatts", "1 mega watt"],
            0.50119: ["−3 dBm", "–3 dBm", "- 3 dBm"],
            108.893: ["20,37 dBm", "20,370 dBm"],
        }.items()
        for text in texts
    ],
)
def test_power(mw, text):
    assert maximum_mw(parse_power(text)) == approx(mw, rel=1e-4)


@pytest.mark.parametrize(
    ("parse", "text", "value"),
    [
        (GAIN.parse, "2 dbi", 2),
        (GAIN.parse, "3 dBd", 5.15),
        (GAIN.parse, "100 numeric", 20),
        (GAIN.parse, "−1,5dBi", -1.5),
        (parse_distance, "5 mm", 0.5),
        (parse_distance, "0.2 metres", 20),
        (parse_distance, "8 inches", 20.32),
        (parse_distance, "8”", 20.32),
        (parse_duty_cycle, ">98%", 1),
        (GAIN.parse, "3 dBic (peak)", 3),
        (parse_distance, "6 ft", 182.88),
        (parse_duty_cycle, "12,5 %", 0.125),
        (parse_duty_cycle, "1/8", 0.125),
        (parse_duty_cycle, "1:2", 0.5),
        (parse_duty_cycle, "0.25", 0.25),
    ],
)
def test_other_quantities(parse, text, value):
    assert parse(text) == approx(value)


@pytest.mark.parametrize(
    "text", ["60 dBuV/m @ 3 m", "60dBµV/m at 3m", "60 dBμV/m (@ 300 cm)", "1 mV/m (3 m)"]
)
def test_field_strength(text):
    assert parse_field_strength(text).as_eirp.nominal_mw == approx(0.0003)


@pytest.mark.parametrize(
    ("parse", "text", "says"),
    [
        (parse_power, "20", "`20 dBm`, `20 mW` or `20 W`"),
        (parse_power, "20 dBi", "unit of gain, not of power"),
        (parse_power, "20 dB", "not of power"),
        (parse_power, "NaN W", "cannot read"),
        (parse_power, "-1 W", "not a possible power"),
        (parse_power, "0 W", "not a possible power"),
        (parse_power, "9999 dBm", "not a possible power"),
        (parse_power, "1e999 mW", "not a possible power"),
        (parse_power, "1,500 W", "ambiguous"),
        (parse_power, "2¹ dBm", "cannot read"),
        (parse_power, "25 W ± 1", "tolerance has no unit"),
        (parse_power, "20 dBm -1 dB", "tolerance"),
        (parse_power, "30 dBm EIRP", "write `eirp: 30 dBm`"),
        (LOSS.parse, "-1 dB", "positive"),
        (parse_distance, "-20 cm", "not a possible distance"),
        (parse_duty_cycle, "101%", "at most 100%"),
        (parse_duty_cycle, "50", "write `50%`"),
        (parse_duty_cycle, "1/0", "not a possible"),
        (parse_field_strength, "96 dBuV/m", "measuring distance"),
        (parse_band, "2,412 MHz", "ambiguous"),
        (parse_band, "2412", "no unit"),
        (parse_band, "2462-2412 MHz", "lower frequency first"),
        (parse_band, "Bluetoth", "did you mean `Bluetooth`"),
        (parse_band, "LTE B99", "has no band 99"),
        (parse_power, "20 dBm (1 W)", "do not agree"),
        (parse_band, "Band 7", "name the technology"),
        (parse_band, "Wi-Fi 2.4 GHz (2.412-2.462 MHz)", "check the unit"),
        (parse_power, "-41.3 dBm/MHz (-14.3 dBm)", "keep the total"),
        (parse_power, "3 dBi", "give it in `dBm`"),
        (parse_field_strength, "60 dBuA/m @ 10 m", "it is a magnetic field"),
        (parse_date, "01/02/2026", "ambiguous"),
        (parse_date, "2026-02-30", "not a date"),
    ],
)
def test_refusals_name_the_cause(parse, text, says):
    with pytest.raises(Refusal) as caught:
        parse(text)
    assert says in str(caught.value)


@pytest.mark.parametrize(
    ("span", "text"),
    [
        (span, text)
        for span, texts in {
            (2412, 2462): [
                *(f"2412{dash}2462MHz" for dash in "-‐‑‒–—−~～〜∼"),
                *(
                    "2.412GHz ~ 2.462GHz",
                    "2412 to 2462 Mhz",
                    "2412 MHz - 2.462 GHz",
                    "2,412-2,462 GHz",
                ),
                *(
                    "WiFi 2.4G",
                    "2412…2462 MHz",
                    "2412-2462 MHz (802.11b)",
                    "WLAN: 2412-2462 MHz",
                    "2.4 GHz WLAN",
                ),
            ],
            (699, 716): ["LTE B12", "LTE Band 12", "lte-fdd b12", "n12", "5G NR n12"],
            (3300, 4200): ["n77"],
            (824, 849): ["GSM850", "GSM 850", "WCDMA V", "UMTS Band 5", "LTE B5"],
            (1850, 1910): ["PCS1900", "WCDMA Band II"],
            (2402, 2480): ["BLE", "Bluetooth", "bluetooth low energy"],
            (5470, 5725): ["U-NII-2C", "UNII 2c"],
            (13.56, 13.56): ["NFC", "13560 kHz"],
        }.items()
        for text in texts
    ],
)
def test_band(span, text):
    assert parse_band(text).span == span


@pytest.mark.parametrize(
    "text",
    [
        "2026-12-21",
        "2026/12/21",
        "21.12.2026",
        "12/21/2026",
        "21 Dec 2026",
        "December 21st, 2026",
        "2026年12月21日",
    ],
)
def test_date(text):
    assert parse_date(text) == date(2026, 12, 21)

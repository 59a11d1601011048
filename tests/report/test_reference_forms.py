"""Five filed lab reports, as samples: their right answers, and their form."""

import pytest
from pytest import approx

from helpers import codes, pdf_text, rows, sample, sample_pdf


def printed(name, *present, absent=()):
    text = pdf_text(sample_pdf(name))
    return [piece for piece in present if piece not in text] + [p for p in absent if p in text]


def column(name, key, assessment=0):
    return [row[key] for row in rows(sample(name), assessment)]


def test_a_table_for_each_mode():
    assert column("link-900mhz", "value") == approx([0.4666, 0.4841, 0.4612], abs=5e-5)
    assert column("link-900mhz", "limit") == approx([0.615, 0.608, 0.611], abs=5e-4)
    assert set(codes(sample("link-900mhz"))) == {"frequency-not-worst"}
    assert not printed(
        "link-900mhz",
        *("1.1 Applicable standard", "1.2 Calculation method", "1.3 Results", "Patch", "377"),
        *("Limits for occupational", "Limits for general", "0.4666", "0.4841", "0.4612"),
        *("922/1500 = 0.6147", "912/1500 = 0.6080", "917/1500 = 0.6113", "at 902 MHz"),
    )


def test_the_worst_case_alone():
    assert column("wifi-camera", "power_mw") == approx([35.645], abs=5e-4)
    assert column("wifi-camera", "value") == approx([0.01124], abs=5e-6)
    assert not printed("wifi-camera", "35.645 mW", "1.585 numeric", "0.01124 mW/cm² ≤ 1.000 mW/cm²")


def test_minimum_distances():
    reaches = [column("marine-vhf", "min_distance_cm", n)[0] for n in range(4)]
    assert reaches == approx([89, 199, 99, 248], abs=0.5)
    assert sample("marine-vhf").stated_distance_cm == 248
    assert not printed(
        "marine-vhf", "89.0 Pass", "199.0 cm", "0.99 m", "8.083", "1.291", "at least 2.48 m (98 in)"
    )


def test_eirp_only():
    assert column("access-point-6ghz", "value") == approx([0.004, 0.004, 0.005, 0.005], abs=5e-5)
    assert not printed(
        "access-point-6ghz",
        "Appendix C – RF Exposure",
        "U-NII-5 5925–6425 5925 13.00 19.95 20 0.0040 1.000",
        "U-NII-8 6875–7125 6875 14.00 25.12 20 0.0050 1.000",
        absent=("Gain", "dBi", "Duty", "occupational"),
    )


def test_a_table_for_each_radio():
    assert column("video-sender", "value") == approx([0.0164, 0.0169], abs=5e-5)
    assert not printed(
        "video-sender",
        *("16.52 44.87", "16.64 46.13", "0.0164", "0.0169", "0.0333 1", "Test report RF-0023"),
        *("exposed through their work", "tune-up"),
    )


@pytest.mark.parametrize(
    ("name", "pieces"),
    [
        ("cellular-module", ["LTE B66 1710 24.00 100 1.000 13.01", "Cellular LTE B66 6.00"]),
        ("key-fob", ["0.5213 mW", "2.613 0.344 3 0.4 3.0", "No SAR test is required"]),
        (
            "vehicle-radio",
            [
                "48000 mW × 3.273 × 0.5",
                "1.26 m",
                "50% of the time in any 6-minute period",
                "0.9 m (36 in)",
                "1.20 dB",
            ],
        ),
        ("wearable", ["= 6.793 mW", "= 7.429 mW", "KDB 447498 D04", "≤ 40.00 mW"]),
        (
            "gateway",
            ["Correlated 5.36", "E limit", "Example Test Laboratory", "Updates the tune-up"],
        ),
    ],
)
def test_the_other_samples(name, pieces):
    assert not printed(name, *pieces)

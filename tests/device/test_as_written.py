"""Powers, gains and duty cycles as people write them. 20 cm is a sphere of 5026.5 cm²."""

import pytest

from helpers import codes, device, near, one, page_text, parse_duty_cycle, rows
from mpe_report.device.typed import Refusal

WIFI_5G = "Wi-Fi (5180-5825 MHz)"
SPOTS = {"2400 MHz": "3 dBi", "2450 MHz": "3.4 dBi", "2500 MHz": "3.1 dBi"}
UWB = {"band": "6240-6739.2 MHz", "power": None, "gain": None, "eirp": "-41.3 dBm/MHz"}


@pytest.mark.parametrize(
    ("keys", "ratio"),
    [
        ({"power": "1.4E-01 W"}, 0.027852),
        ({"power": "30 dBm", "duty_cycle": "50% x 20%"}, 0.019894),
        ({"power": "30 dBm", "duty_cycle": "-9.03 dB"}, 0.024873),
        ({"power": "30 dBm", "duty_cycle": "2.5 ms / 100 ms"}, 0.0049736),
        ({"power": "20+20 dBm", "gain": "3 dBi"}, 0.15878),
        ({"power": "20+20 dBm", "gain": "3 dBi", "mimo": "uncorrelated"}, 0.079389),
        ({"power": "20+20 dBm", "gain": "3 dBi", "plus_means": "total"}, 0.079389),
        ({"power": "19+19 dBm", "gain": ["3 dBi"] * 2, "tolerance": "1 dB"}, 0.15878),
        ({"gain": {"2.4 GHz": "3 dBi", "5 GHz": "3.4 dBi"}}, 0.039694),
        ({"gain": {"2.4G": "3 dBi", "5G": "3.4 dBi"}, "band": "U-NII-3"}, 0.043524),
        ({"gain": SPOTS}, 0.043524),
        ({"gain": SPOTS | {"2500 MHz": "5 dBi", "2510 MHz": "9 dBi"}}, 0.062912),
        (
            {"band": WIFI_5G, "gain": {"5150-5350 MHz": "4.4 dBi", "5470-5850 MHz": "5 dBi"}},
            0.062912,
        ),
        ({"power": "2+2 dBm", "tolerance": "1 dB", "plus_means": "chains"}, 0.0015878),
        (UWB | {"bandwidth": "499.2 MHz"}, 7.3622e-06),
        ({"power": "10 mW/MHz", "bandwidth": "20 MHz"}, 0.039789),
        ({"power": "0 dBm/50MHz", "bandwidth": "10 MHz"}, 0.00019894),
    ],
)
def test_what_is_plain_raises_nothing(judge, keys, ratio):
    results = judge(one(**keys))
    assert (rows(results)[0]["ratio"], codes(results)) == (near(ratio), [])


@pytest.mark.parametrize(
    ("keys", "says"),
    [
        (UWB, "add `bandwidth`"),
        ({"measured": "5 dBm/MHz"}, "add `bandwidth`"),
        ({"gain": {"2000 MHz": "3 dBi", "3000 MHz": "3 dBi"}}, "no gain is given"),
        ({"gain": {"5 GHz": "3 dBi"}}, "no gain is given for 2412-2462 MHz"),
        ({"band": WIFI_5G, "gain": {"5150-5250 MHz": "4 dBi", "5470-5850 MHz": "5 dBi"}}, "5250-"),
        (
            {
                "band": "Radar (5300-5500 MHz)",
                "gain": {"5150-5350 MHz": "4 dBi", "5470-5850 MHz": "5 dBi"},
            },
            "5350-5470 MHz",
        ),
    ],
)
def test_what_is_missing_is_asked_for(problems, keys, says):
    assert says in problems(one(**keys))[0].message


@pytest.mark.parametrize(
    ("text", "share"),
    [
        ("0.5 × 0.2", 0.1),
        ("1/8 * 50%", 0.0625),
        ("500 µs every 10 ms", 0.05),
        ("1 ms on, 9 ms off", 0.1),
        ("3 x 1 ms / 100 ms", 0.03),
        ("1/8 (-9.03 dB)", 0.125),
        ("50% (3.01 dB)", 0.5),
        ("0.22 dB", 1),
    ],
)
def test_duty_cycles(text, share):
    assert parse_duty_cycle(text) == near(share)


@pytest.mark.parametrize(
    "text", ["100 ms / 2.5 ms", "2.5 ms", "50% + 20%", "50 x 20%", ">50%", "50% (100%)", "1 ms/2 W"]
)
def test_duty_cycles_that_make_no_sense(text):
    with pytest.raises(Refusal):
        parse_duty_cycle(text)


def test_each_name_is_judged_at_the_low_edge_of_its_uplink(judge):
    lowest_mhz = {"LTE B42": 3400, "n79": 4400, "n260": 37000, "LTE B40": 2300, "DCS": 1710}
    results = judge(one(band=list(lowest_mhz)))
    assert [row["frequency_mhz"] for row in rows(results)] == list(lowest_mhz.values())


def test_the_page_speaks_of_spot_gains_only_where_there_are_some(judge):
    def text(gain):
        return page_text(judge(one(gain=None, antenna="a") | {"antennas": {"a": {"gain": gain}}}))

    assert "Of gains at single frequencies" in text(SPOTS)
    by_nickname = text({"2.4 GHz": "3 dBi"})
    assert "2400–2500" in by_nickname and "Of gains at single frequencies" not in by_nickname


def test_a_density_is_shown_with_its_bandwidth(judge):
    text = page_text(judge(one(**UWB, bandwidth="499.2 MHz")))
    assert "−41.30 499.2 −14.32" in text


@pytest.mark.parametrize(
    "keys",
    [
        {"bandwidth": "499.2 MHz"},
        {"megawatt": True},
        {"gain_unit": "dBd"},
        {"whole_band": True},
        {"plus_means": "chains"},
        {"duty_basis": "20log"},
        {"tolerance": "1 dB", "tolerance_included": True},
    ],
)
def test_a_key_that_changes_nothing_is_named(judge, keys):
    assert codes(judge(one(**keys))) == ["unused-key"]


@pytest.mark.parametrize(
    ("table", "eirp_mw"),
    [
        ("Power (dBm) ±1 dB,Gain (dBi)\n19+19,0", 400),
        ("Power (mW) ±3 dB,Gain (dBi)\n1E+02,0", 199.53),
        ("Power (dBm),Directional gain (dBi)\n20+20,10", 2000),
        ("Power (W),Gain (dBi),Duty cycle (%)\n1.6E-01,0,1/8", 20),
        ("Power (dBm),Gain (dBi)\n2x20,0", 400),
        ("Power (dBm),Gain (dBd)\n20,-2.15 dB", 100),
        ("Mode,EIRP (dBm/MHz)\na,10", 200),
        ("Mode,EIRP/MHz (dBm),Bandwidth (MHz)\na,9±1,40", 400),
        ("Mode,EIRP in 1 MHz (dBm)\na,10", 200),
        ("PSD (dBm/100kHz),Gain (dBi)\n0,0", 200),
        ("Power (dBm),PSD (dBm/MHz),Gain (dBi)\n20,8,0", 100),
        ("Band,EIRP\n2412 MHz,10 dBm/MHz", 200),
    ],
)
def test_in_a_table(judge, write, table, eirp_mw):
    write(table, "t.csv")
    results = judge(
        device({"Radio": {"band": "2412 MHz", "bandwidth": "20 MHz", "modes": "t.csv"}})
    )
    assert rows(results)[0]["eirp_mw"] == near(eirp_mw)


def test_a_density_is_never_taken_for_a_total(problems, write):
    write("Ant 1 Power,Ant 2 Power,Directional gain (dBi)\n5 dBm/MHz,5 dBm/MHz,3", "t.csv")
    radio = {"band": "2412 MHz", "bandwidth": "20 MHz", "modes": "t.csv"}
    assert "is a density" in problems(device({"Radio": radio}))[0].message

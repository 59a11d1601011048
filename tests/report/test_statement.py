"""The statement for the user manual can be issued as it stands."""

import pytest

from helpers import WIFI, codes, device, one, page_text, rows, sample

CHOICE = {"antenna": {"any_of": ["whip", "yagi"]}, "band": "2412 MHz", "power": "10 W"}
ANTENNAS = {"whip": {"gain": "0 dBi"}, "yagi": {"gain": "10 dBi", "cable_loss": "1 dB"}}


def statement(results):
    return page_text(results).partition("Statement for the user manual")[2]


@pytest.mark.parametrize(
    ("content", "opening"),
    [
        (one(), "limits of the FCC for an uncontrolled environment."),
        (one(["ised", "eu"]), "of ISED Canada (RSS-102) and the European Union for an uncontr"),
        (one(evaluation={"exposure": "occupational"}), "the FCC for a controlled environment."),
    ],
)
def test_it_opens_with_whose_limits_and_for_whom(judge, content, opening):
    assert opening in statement(judge(content))[:150]


def test_a_worn_device_is_told_nothing_impossible():
    text = statement(sample("wearable"))
    assert "evaluated only for use on the hand, wrist, foot or ankle (distance used" in text
    assert [word for word in ("Keep", "keep", "antenn", "co-located") if word in text] == []


def test_a_distance_that_can_be_kept_is_asked_for(judge):
    text = statement(judge(one("fcc-exemption", "15 mm", power="1 mW")))
    assert "at 15 mm (0.6 in) from the body. Keep at least this distance" in text


@pytest.mark.parametrize(
    "content",
    [
        one("ised", integral=True),
        one("ised", power=None, gain=None, eirp="20 dBm", integral=True),
        one("ised", gain=None, antenna="a")
        | {"antennas": {"a": {"gain": "1 dBi", "integral": True}}},
        one("ised", integral=True) | {"report": {"max_gain_table": True}},
    ],
)
def test_nothing_is_said_of_an_integral_antenna(judge, content):
    text = statement(judge(content))
    assert "20 cm" in text and "antenn" not in text


def test_only_the_antenna_that_can_be_changed_is_named(judge):
    radios = {"A": WIFI | {"gain": "7 dBi", "integral": True}, "B": WIFI | {"gain": "3 dBi"}}
    text = statement(judge(device(radios)))
    assert "3.00" in text and "7.00" not in text


def test_a_radio_known_only_by_radiated_power_is_allowed_no_gain(judge):
    text = statement(judge(device({"A": WIFI, "B": {"band": "915 MHz", "erp": "1 W"}})))
    assert "A 0.00" in text and "For B, use only the antennas supplied" in text


@pytest.mark.parametrize(
    ("keys", "is_instructed"),
    [
        ({"band": "GSM850", "duty_cycle": "50%"}, False),
        ({"band": "824-849 MHz", "name": "GPRS 1 slot", "duty_cycle": "1/8.3"}, False),
        ({"band": "DECT 6.0", "duty_cycle": "1/24"}, False),
        ({"duty_cycle": "50%", "source_based": True}, False),
        ({"duty_cycle": "50%"}, True),
        ({"band": "LTE B2", "duty_cycle": "50%"}, True),
        ({"band": "GSM850", "duty_cycle": "10%"}, True),
        ({"band": "GSM850", "duty_cycle": "50%", "source_based": False}, True),
    ],
)
def test_a_source_based_duty_cycle_is_no_instruction(judge, keys, is_instructed):
    text = statement(judge(one("ised", **keys)))
    assert ("must not transmit" in text, "pas émettre" in text) == (is_instructed,) * 2


def test_a_key_at_its_default_keeps_the_fingerprint(judge):
    def fingerprint(**keys):
        return judge(one(band="GSM850", duty_cycle="25%", **keys)).fingerprint

    assert fingerprint() == fingerprint(source_based=True, integral=False)
    assert len({fingerprint(), fingerprint(source_based=False), fingerprint(integral=True)}) == 3
    assert codes(judge(one(source_based=True))) == ["unused-key"]


def test_each_antenna_has_its_own_distance(judge):
    results = judge(device({"R": CHOICE}, distance="minimum", antennas=ANTENNAS))
    # √(10,000 mW / 4π) = 28.2 cm; with 9 dB more, 79.5 cm.
    assert "whip 0.00 0.00 29 cm (12 in) yagi 10.00 1.00 80 cm (32 in)" in statement(results)
    whip, yagi = rows(results)[0]["alternatives"]
    assert (whip["antenna"], whip["gain_dbi"], yagi["cable_loss_db"]) == ("whip", 0, 1)
    assert whip["min_distance_cm"] == pytest.approx(28.21, abs=0.01)
    assert whip["ratio"] == pytest.approx((28.21 / 80) ** 2, rel=1e-3)


def test_that_distance_allows_for_the_other_radios_and_the_strictest_rule(judge):
    radios = {"R": CHOICE, "S": WIFI | {"band": "2412 MHz", "power": "10 W"}}
    text = statement(judge(device(radios, ["fcc", "ised"], "minimum", antennas=ANTENNAS)))
    # Canada's limit is 5.366 W/m²: √(20 W / 4π / 5.366) = 54.5 cm, and with 89.4 W, 115.2 cm.
    assert "whip 0.00 0.00 0.55 m" in text and "yagi 10.00 1.00 1.16 m" in text
    assert "whip 0,00 0,00 0,55 m" in text and "yagi 10,00 1,00 1,16 m" in text


@pytest.mark.parametrize(
    ("distance", "whip", "stated"),
    [("90 cm", {"gain": "0 dBi"}, "90 cm"), ("minimum", {"gain": "0 dB"}, "80 cm")],
)
def test_a_declared_distance_or_a_doubt_holds_all_to_one(judge, distance, whip, stated):
    content = device({"R": CHOICE}, distance=distance, antennas=ANTENNAS | {"whip": whip})
    assert f"whip 0.00 0.00 {stated}" in statement(judge(content))


def test_an_antenna_is_allowed_only_in_the_modes_that_had_it(judge):
    modes = [
        CHOICE | {"name": "Low", "power": "1 mW"},
        CHOICE | {"name": "High", "antenna": "whip"},
    ]
    text = statement(judge(device({"R": {"modes": modes}}, distance="1 m", antennas=ANTENNAS)))
    assert "whip All 0.00" in text and "yagi Low at 2412 MHz 10.00" in text


def test_french_wherever_canada_is_evaluated(judge):
    text = statement(judge(one(["fcc", "ised"], "1.05 m", gain="2.5 dBi", duty_cycle="12.5%")))
    french = text[text.index("Ce produit") :]
    for piece in ("CNR-102", "non contrôlé", "1,05 m de toute", "12,5 % de toute", "2,50 dBi"):
        assert piece in french
    assert "Ce produit" in statement(judge(one("ised-exemption")))
    assert "Ce produit" not in statement(judge(one(["fcc", "eu"])))


def test_unequal_chains_are_each_held_to_their_own_gain(judge):
    assert "Radio 1 2.00 Radio 2 5.00" in statement(judge(one(gain=["2 dBi", "5 dBi"])))
    assert "no more than 5.00 dBi" in statement(judge(one(gain=["5 dBi", "5 dBi"])))

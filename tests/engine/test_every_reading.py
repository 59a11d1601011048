"""A device with doubts passes only if it passes under every one of their readings.

Each reading is a device file of its own, written out without a doubt in it.
"""

import itertools
import random

import pytest

import mpe_report
from helpers import device
from mpe_report.engine.module_gain import allowed_gains
from mpe_report.rules.rounding import round_down

DEVICES_A_SEED = 25
SETTINGS = [
    (["fcc"], "20 cm", 30),
    (["fcc", "ised", "eu"], "20 cm", 27),
    (["fcc", "ised"], "minimum", 32),
    (["fcc-exemption"], "20 cm", 29),
    (["fcc-exemption"], "5 mm", -1),
    (["fcc-sar-exclusion"], "10 mm", 9),
    (["fcc-sar-exclusion", "ised-exemption", "eu-exemption"], "15 mm", 7),
    (["ised-exemption", "eu"], "20 cm", 28),
]
BANDS = [
    ("2.4 GHz", "2400 MHz", "Wi-Fi 2.4 GHz"),
    ("5 GHz", "5000 MHz", "Wi-Fi 5 GHz"),
    ("LTE B5 (1880 MHz)", "1880 MHz", "LTE B5"),
    ("LTE B2 (830 MHz)", "830 MHz", "LTE B2"),
]


class Doubtful:
    """Keys as they were typed, and then as each reading would be written."""

    def __init__(self, typed, *readings):
        self.typed, self.readings = typed, readings


def spelt(key, *texts):
    return Doubtful(*({key: text} for text in texts))


def gain(rng):
    level = f"{rng.uniform(-3, 4):.1f}"
    return spelt("gain", f"{level} dB", f"{level} dBi", f"{level} dBd")


def power(rng, dbm):
    kind, mw = rng.choice(["power", "power", "eirp"]), f"{10 ** (dbm / 10):.3f}0"
    plain, exact = {kind: f"{dbm} dBm"}, {kind: f"{dbm} dBm", "tolerance": "0 dB"}
    pulsed = {"duty_cycle": "1e-9", "tolerance": "0 dB"}
    pair = (f"{mw}+{mw} mW", f"{mw} mW +100%", [f"{mw} mW"] * 2)
    return rng.choice(
        [
            exact,
            Doubtful(plain, exact, plain | {"tolerance": "2 dB"}),
            Doubtful(exact | {"duty_cycle": "1.5 dB"}, exact, exact | {kind: f"{dbm + 1.5} dBm"}),
            Doubtful(*(exact | {"duty_cycle": t} for t in ("3 min / 12 min", "25%", "50%"))),
            Doubtful(*(pulsed | {kind: f"{mw} {unit}"} for unit in ("MW", "mW", "megawatt"))),
            Doubtful(*({"power": text, "tolerance_included": True} for text in pair)),
        ]
    )


def invent(rng):
    """A function that writes the device, given the keys for each part; and its doubtful parts."""
    rules, distance, dbm = rng.choice(SETTINGS)
    antenna = gain(rng) if rng.random() < 0.3 else {"gain": "1 dBi"}
    radios = {}
    for name in "AB"[: rng.randint(1, 2)]:
        band = spelt("band", *rng.choice(BANDS)) if rng.random() < 0.4 else {"band": "915 MHz"}
        feed = rng.choice([gain(rng), {"gain": "0 dBi"}])
        levels = [round(dbm + rng.uniform(-4, 4), 1) for _ in range(rng.randint(1, 2))]
        modes = [power(rng, level) for level in levels]
        is_paired = any("+" in str(getattr(mode, "typed", "")) for mode in modes)
        radios[name] = band, feed if is_paired or rng.random() < 0.5 else {"antenna": "whip"}, modes
    uses_antenna = any(feed == {"antenna": "whip"} for _, feed, _ in radios.values())
    has_table = "fcc" in rules and rng.random() < 0.3

    def written(keys):
        blocks = {
            name: {
                "power": "0 ± 2 dBm",
                **keys(band),
                **keys(feed),
                "modes": list(map(keys, modes)),
            }
            for name, (band, feed, modes) in radios.items()
        }
        antennas = {"whip": keys(antenna)} if uses_antenna else {}
        options = {"max_gain_table": has_table}
        return device(
            blocks, rules, distance, antennas=antennas, report=options, simultaneous="all"
        )

    parts = [part for band, feed, modes in radios.values() for part in (band, feed, *modes)]
    return written, [p for p in parts + [antenna] * uses_antenna if isinstance(p, Doubtful)]


def lowest_allowed_dbi(results):
    allowed = allowed_gains(results.device, results.assessments)
    return round_down(min((own.gain_dbi for own in allowed), default=0), 2)


def judged(judge, written, chosen):
    return judge(written(lambda part: chosen[part] if isinstance(part, Doubtful) else part))


@pytest.mark.parametrize("seed", range(6))
def test_it_passes_only_if_every_reading_does(judge, seed):
    rng, kinds = random.Random(seed), set()
    for _ in range(DEVICES_A_SEED):
        written, parts = invent(rng)
        results = judged(judge, written, {part: part.typed for part in parts})
        assert len(results.doubts) == len(parts)
        readings = [
            judged(judge, written, dict(zip(parts, choice, strict=True)))
            for choice in itertools.product(*(part.readings for part in parts))
        ]
        assert not any(reading.doubts for reading in readings)
        worst = max(reading.verdict.rank for reading in readings)
        assert results.verdict.rank >= worst
        if results.verdict == "pass":
            assert results.stated_distance_cm == max(r.stated_distance_cm for r in readings)
            alike = (r for r in readings if r.stated_distance_cm == results.stated_distance_cm)
            assert lowest_allowed_dbi(results) <= min(map(lowest_allowed_dbi, alike))
        if results.verdict != readings[0].verdict:
            assert results.deciding
        assert mpe_report.evaluate(results.device).fingerprint == results.fingerprint
        kinds.add((results.verdict == "pass", readings[0].verdict == "pass"))
    # Devices that pass, that do not, and that only a doubt keeps from passing.
    assert kinds == {(True, True), (False, False), (False, True)}


TABLE_ANSWERS = {
    "antennas_add": (False, True),
    "per_chain": (False, True),
    "duty_basis": ("percent", "fraction"),
    "unread_figures": ("ignore", "apply"),
    "one_radio": (True, False),
}


def doubtful_table(rng):
    def level():
        return round(rng.uniform(20, 32), 1)

    rows = [
        f"11g | WLAN 2.4G | Ant 1 | {level()} | 100\n11g | WLAN 2.4G | Ant 2 | {level()} | 100",
        f"11ac MIMO | U-NII-1 | Ant 1 | {level()} | 100",
        f"11a SISO | U-NII-3 | Ant 2 | {level() + 5} | 0.5",
    ]
    lines = ["Mode | Band | Antenna | Max. power (dBm) | Duty cycle (%)"]
    lines += [*rng.sample(rows, rng.randint(1, 3)), f"GFSK 1TX | BLE | Ant 1 | {level()} | 100"]
    return "\n".join(lines + ["\nNote: the booster adds 1 dB."] * rng.randrange(2))


def test_a_table_passes_only_if_it_does_with_every_answer(judge, tabled):
    rng, kinds = random.Random(0), set()
    for _ in range(12):
        content = tabled(doubtful_table(rng), gain=["0 dBi", "1 dBi"])
        results, radio, answered = judge(content), content["radios"]["Radio"], []
        for choice in itertools.product(*TABLE_ANSWERS.values()):
            answers = dict(zip(TABLE_ANSWERS, choice, strict=True))
            answered.append(judge(device({"Radio": radio | answers})))
        assert not any(own.doubts for own in answered)
        assert results.verdict.rank == max(own.verdict.rank for own in answered)
        kinds.add((results.verdict == "pass", answered[0].verdict == "pass"))
    assert kinds == {(True, True), (False, True)}

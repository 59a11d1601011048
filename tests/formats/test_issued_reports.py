"""A PDF that release 1.0 issued verifies again once its reading of a doubt is confirmed."""

import pytest

from helpers import one

MAXIMUM = "Mode,Max. Power (dBm),Tolerance (dB)\na,36,2"
AVERAGE = "Mode,Average Power (dBm),Duty Cycle (%)\na,38,50"
TABLE = {"power": None, "modes": "t.csv"}
DROPPED = {"power": "20 ± 2 dBm", "modes": [{"name": "High", "power": "36 dBm"}]}
RADAR = {"power": "1 MW", "duty_cycle": "0.18%", "gain": "34 dBi"}
NICKNAME = {"rules": "fcc-sar-exclusion", "at": "10 mm", "band": "5 GHz", "power": "13 mW"}
# The fingerprints are those that release 1.0 printed for the file without the answer.
ISSUED = [
    (DROPPED, "", {"tolerance_included": True}, "288b18142820"),
    (TABLE, MAXIMUM, {"tolerance_included": True}, "0122317ddeda"),
    (TABLE, AVERAGE, {"duty_included": False}, "e46481c83275"),
    (RADAR, "", {"megawatt": False}, "3ce3e0da9cae"),
    (NICKNAME, "", {"whole_band": False}, "8ce896b9be87"),
]


@pytest.mark.parametrize(("keys", "table", "answer", "fingerprint"), ISSUED)
def test_confirming_restores_the_fingerprint(judge, write, keys, table, answer, fingerprint):
    write(table, "t.csv")
    doubtful, confirmed = judge(one(**keys)), judge(one(**keys, **answer))
    assert doubtful.verdict != "pass" and doubtful.fingerprint != fingerprint
    assert (confirmed.verdict, confirmed.doubts, confirmed.fingerprint) == ("pass", (), fingerprint)

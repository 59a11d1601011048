"""One invented device, laid out in any way and saved in any format, has the same highest ratio."""

import math
import random

import pytest

import documents
from helpers import device

GAINS_DBI = 2.0, 4.0
BANDS = {"2412-2462": "WLAN 2.4 GHz", "5725-5850": "U-NII-3"}
# By band and mode: the maximum in dBm of each antenna alone, and of each when both are on.
POWERS = {
    ("2412-2462", "802.11b"): ((24, 22.5), None),
    ("2412-2462", "802.11n"): ((21, 20), (19.5, 19.5)),
    ("5725-5850", "802.11a"): ((23, 23.5), None),
    ("5725-5850", "802.11ac"): ((20, 21), (20.5, 20.5)),
}
WORDS = {
    "English": "Mode|Frequency (MHz)|Antenna|Ant|power (dBm)|Tolerance (dB)|"
    "Max. tune-up |Target |Min. |Measured |Not supported",
    "gbk": "模式|频率(MHz)|天线|天线|功率(dBm)|公差(dB)|最大|目标|最小|实测|不支持",
    "big5": "模式|頻率(MHz)|天線|天線|功率(dBm)|誤差(dB)|最大|目標|最小|實測|不支援",
}


def highest_ratio(powers):
    """EIRP over 4πR² at 20 cm, against 1 mW/cm². Correlated chains add in phase."""
    eirps_mw = []
    for siso, mimo in powers.values():
        alone, both = (
            [10 ** ((p + g) / 10) for p, g in zip(own or (), GAINS_DBI, strict=False)]
            for own in (siso, mimo)
        )
        eirps_mw += [*alone, sum(map(math.sqrt, both)) ** 2]
    return max(eirps_mw) / (4 * math.pi * 20**2)


class Author:
    def __init__(self, seed):
        self.random = own = random.Random(seed)
        self.form = own.choice(["xlsx", "xlsx", "csv", "docx", "docx", "pdf"])
        self.language = own.choice(["English", "English", "English", "gbk", "big5"])
        words = WORDS[self.language].split("|")
        self.mode, self.frequency, self.antenna, self.ant, self.power, self.tolerance = words[:6]
        self.maximum, self.target, self.least, self.measured, self.unsupported = words[6:]
        self.chains = own.choice(["columns", "blocks", "rows", "per chain"])
        self.figure = own.choice(["maximum", "plus-minus", "note", "column", "min-max", "measured"])
        self.bands = own.choice(["column", "sub-headings", "stacked", "side by side", "transposed"])
        # Any row may be the one that decides.
        key, index = own.choice(list(POWERS)), own.randrange(3)
        siso, mimo = POWERS[key]
        raised = (
            (siso, (26, 26))
            if mimo and index == 2
            else (tuple(p + 9 * (n == index % 2) for n, p in enumerate(siso)), mimo)
        )
        self.powers = POWERS | {key: raised}

    def kinds(self):
        """The headers of the columns that one power takes."""
        return {
            "maximum": [self.maximum + self.power],
            "column": [self.target + self.power, self.tolerance],
            "min-max": [
                self.least + self.power,
                self.target + self.power,
                self.maximum + self.power,
            ],
            "measured": [self.measured + self.power, self.maximum + self.power],
        }.get(self.figure, [self.target + self.power])

    def cells(self, dbm):
        if dbm is None:
            return ["/"] * len(self.kinds())
        numbers = {
            "maximum": [dbm],
            "plus-minus": [f"{dbm - 1.5:g}±1.5"],
            "note": [dbm - 1.5],
            "column": [dbm - 1.5, "±1.5"],
            "min-max": [dbm - 3, dbm - 1.5, dbm],
            "measured": [dbm - 0.63, dbm],
        }[self.figure]
        texts = [own if isinstance(own, str) else f"{own:g}" for own in numbers]
        if self.form != "csv" and self.random.random() < 0.1:
            texts[0] = self.random.choice([texts[0] + "{1}", "~9~ " + texts[0]])
        return texts

    def grouped(self, groups):
        """Two header rows: each group's label over the columns of its power."""
        more = len(self.kinds()) - 1
        top = [self.mode, *(text for group in groups for text in (group, *"<" * more))]
        return [top, ["^", *self.kinds() * len(groups)]]

    def table(self, band):
        """Its header, and its rows."""
        modes = {name: own for (its, name), own in self.powers.items() if its == band}
        ants = [f"{self.ant} {n}" for n in (1, 2)]
        if self.chains == "rows":
            rows = [
                [f"{name} {label}" if n == 0 else "^", ants[n], *self.cells(dbm)]
                for name, both in modes.items()
                for label, own in zip(("SISO", "MIMO"), both, strict=True)
                for n, dbm in enumerate(own or ())
            ]
            return [[self.mode, self.antenna, *self.kinds()]], rows
        if self.chains == "columns":
            return self.grouped(ants), [
                [f"{name} {label}", *self.cells(own[0]), *self.cells(own[1])]
                for name, both in modes.items()
                for label, own in zip(("SISO", "MIMO"), both, strict=True)
                if own
            ]
        mimo_labels = (
            [f"MIMO {ant}" for ant in ants] if self.chains == "blocks" else ["MIMO, per chain"]
        )
        rows = [
            [
                name,
                *(
                    c
                    for dbm in (*siso, *(mimo or (None, None))[: len(mimo_labels)])
                    for c in self.cells(dbm)
                ),
            ]
            for name, (siso, mimo) in modes.items()
        ]
        return self.grouped([*(f"SISO {ant}" for ant in ants), *mimo_labels]), rows

    def tables(self):
        (header, first), (_, second) = parts = [self.table(band) for band in BANDS]
        width = len(header[0])
        titles = [[title, *"<" * (width - 1)] for title in BANDS.values()]
        if self.random.random() < 0.3:
            second.append(["802.11ax", self.unsupported, *"<" * (width - 2)])
        if self.bands == "sub-headings":
            return [[*header, titles[0], *first, titles[1], *second]]
        if self.bands == "stacked":
            return [
                item
                for title, (_, rows) in zip(BANDS.values(), parts, strict=True)
                for item in (title, header + rows)
            ]
        if self.bands == "side by side":
            first += [[""] * width] * (len(second) - len(first))
            sides = zip([titles[0], *header, *first], [titles[1], *header, *second], strict=True)
            return [[left + right for left, right in sides]]
        table = [[self.frequency if n == 0 else "^", *row] for n, row in enumerate(header)]
        for band, (_, rows) in zip(BANDS, parts, strict=True):
            table += [[band if n == 0 else "^", *row] for n, row in enumerate(rows)]
        if self.bands == "column":
            return [table]
        swapped = {"<": "^", "^": "<"}
        return [[[swapped.get(cell, cell) for cell in line] for line in zip(*table, strict=True)]]

    def document(self):
        items = ["Example Devices Inc., tune-up procedure"] * self.random.randrange(2)
        items += self.tables()
        items += ["Note: the tune-up tolerance is ±1.5 dB."] * (self.figure == "note")
        items += [[["Prepared by:", "Approved by:"]]] * self.random.randrange(2)
        if self.form == "csv":
            return documents.as_csv(items, "utf-8" if self.language == "English" else self.language)
        if self.form == "pdf":
            return documents.as_pdf(items, self.random.choice(["ruled", "shaded"]))
        return documents.WRITERS[self.form](items)


@pytest.mark.parametrize("seed", range(150))
def test_the_highest_ratio_is_read_back(judge, write, seed):
    author = Author(seed)
    write(author.document(), f"t.{author.form}")
    gains = [f"{gain} dBi" for gain in GAINS_DBI]
    results = judge(device({"Wi-Fi": {"gain": gains, "modes": f"t.{author.form}"}}))
    assert results.worst_ratio == pytest.approx(highest_ratio(author.powers), rel=1e-6)
    assert results.doubts == ()

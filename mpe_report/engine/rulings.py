"""How a doubt was settled for one evaluation, and how that is said."""

from collections.abc import Iterable
from typing import NamedTuple

from mpe_report.device.doubts import Doubt, Reading
from mpe_report.device.model import Mode
from mpe_report.device.typed import some_of
from mpe_report.errors import Notice


def some_titles(modes: Iterable[Mode]) -> str:
    return some_of(list(dict.fromkeys(mode.title for mode in modes)))


class Ruling(NamedTuple):
    doubt: Doubt
    modes: tuple[Mode, ...]
    taken: Reading
    decides: bool  # a verdict, the stated distance or a gain that the manual allows
    is_open: bool  # so that its modes cannot pass

    @property
    def titles(self) -> str:
        return some_titles(self.modes)

    @property
    def message(self) -> str:
        doubt = self.doubt
        if self.is_open:
            effect = "It may raise the exposure, so compliance is not shown until you answer"
        elif self.decides:
            effect = f"The result depends on it, so we assume that {self.taken.meaning}"
        else:
            effect = f"We assume that {self.taken.meaning}; the verdict is the same either way"
        answers = ", or ".join(f"`{r.line}` if {r.meaning}" for r in doubt.readings)
        write = f"{doubt.home[:1].upper()}{doubt.home[1:]}, write" if doubt.home else "Write"
        return f"{self.titles}: {doubt.question}. {effect}. {write} {answers}"

    @property
    def notice(self) -> Notice:
        return Notice(self.doubt.code, self.message, self.doubt.at)

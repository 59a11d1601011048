"""What the device file says about a table, which holds for every row."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from mpe_report.device.mode_keys import AnswerKeys
from mpe_report.reading.antennas import Antennas
from mpe_report.reading.keys import Given
from mpe_report.reading.nodes import Node
from mpe_report.reading.origin import TableHome
from mpe_report.reading.tables.labels import spans_of
from mpe_report.rules.spectrum import Span


@dataclass
class Terms:
    radio: str  # empty where the table makes the radios
    defaults: Given  # the radio's keys
    beside: Given  # the keys beside `file`
    antennas: Antennas
    home: TableHome

    def value(self, key: str) -> Any:
        return self.beside.values.get(key, self.defaults.values.get(key))

    @cached_property
    def answers(self) -> Mapping[str, Node]:
        return {
            key: self.beside.nodes[key] for key in self.beside.values if key in AnswerKeys.by_key
        }

    @cached_property
    def has_band(self) -> bool:
        return not (self.defaults.lacks("band") and self.defaults.lacks("frequency"))

    @cached_property
    def spans(self) -> tuple[Span, ...]:
        """Of the radio's own band."""
        values = self.defaults.values
        texts = values.get("band") or [
            f"{values[key]} MHz" for key in values.keys() & {"frequency"}
        ]
        return tuple(span for text in texts for span in spans_of(text, [self.radio]))

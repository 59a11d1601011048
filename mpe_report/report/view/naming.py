"""What a mode is called, in a table and in a sentence."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, Protocol

from markupsafe import Markup, escape

from mpe_report.device.bands import Band
from mpe_report.device.model import Mode
from mpe_report.report import numbers
from mpe_report.report.typesetting import bind_units
from mpe_report.report.view.common import View, unique


class HasMode(Protocol):
    @property
    def mode(self) -> Mode: ...


class Some(NamedTuple):
    radio: str | None  # where they all belong to one
    names: list[Markup]
    more: int


class Naming(View):
    modes: tuple[Mode, ...]

    @cached_property
    def one_mode_each(self) -> bool:
        return len({mode.radio for mode in self.modes}) == len(self.modes)

    @cached_property
    def namesakes(self) -> set[tuple[str, str]]:
        """Radios' mode names that need their band beside them."""
        counts = Counter((m.radio, name) for m in self.modes for name in {m.name, m.full_name})
        return {names for names, count in counts.items() if count > 1}

    def band(self, band: Band) -> Markup:
        if band.name:
            return escape(bind_units(band.name))
        return Markup('<span class="whole">{}</span>').format(numbers.span_mhz(band.span))

    def name(self, mode: Mode) -> Markup:
        """Within its radio."""
        if mode.full_name == mode.band.label:
            return self.band(mode.band)
        is_shared = (mode.radio, mode.full_name) in self.namesakes
        return escape(mode.name_in_band if is_shared else mode.full_name)

    def title(self, mode: Mode) -> Markup:
        """Within the device."""
        if not mode.is_named and self.one_mode_each:
            return escape(mode.radio)
        if mode.name.startswith(mode.radio):
            return self.name(mode)
        return Markup("{}, {}").format(mode.radio, self.name(mode))

    def some(self, rows: Sequence[HasMode], most: int | None) -> Some:
        radio, *others = unique(row.mode.radio for row in rows)
        is_shared = not others and len(rows) > 1
        named = rows[:most]
        names = unique((self.name if is_shared else self.title)(row.mode) for row in named)
        return Some(radio if is_shared else None, names, len(rows) - len(named))

    def mode_cell(self, mode: Mode) -> str | None:
        if not mode.is_named:
            return None
        return self.band(mode.band) if mode.name == mode.band.name else mode.name

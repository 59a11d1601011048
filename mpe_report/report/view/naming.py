"""What a mode is called, in a table and in a sentence."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, Protocol

from markupsafe import Markup, escape

from mpe_report.device.bands import Band, named_band, plan
from mpe_report.device.bands.names import is_cellular
from mpe_report.device.model import Mode
from mpe_report.device.typed import squash
from mpe_report.report import numbers
from mpe_report.report.typesetting import bind_units, french, series
from mpe_report.report.view.common import View, unique
from mpe_report.rules import MARKETS

# Between a mode and its band, by (French, a range).
_JOINTS = {(False, True): "in", (False, False): "at", (True, True): "dans", (True, False): "à"}
_FIGURE = re.compile(r"[\d.,–]+(?=\s?[kMG]Hz)")
_MOST_UNBROKEN_LETTERS = 24
_WIFI_NAMES = {wifi.band.name for wifi in plan.WIFI}


class HasMode(Protocol):
    @property
    def mode(self) -> Mode: ...


class Some(NamedTuple):
    radio: str | None  # where they all belong to one
    names: list[Markup]
    more: int


class Naming(View):
    modes: tuple[Mode, ...]
    is_french: bool = False
    names_markets: bool = False  # where the modes of several stand together

    @cached_property
    def in_french(self) -> "Naming":
        return Naming(self.modes, True, self.names_markets)

    @cached_property
    def one_mode_each(self) -> bool:
        return len(self._mode_counts) == len(self.modes)

    @cached_property
    def _mode_counts(self) -> Counter[str]:
        return Counter(mode.radio for mode in self.modes)

    @property
    def needs_radios(self) -> bool:
        """In a column. One radio with several modes is named in the caption."""
        return self.one_mode_each or len(self._mode_counts) > 1

    @cached_property
    def namesakes(self) -> set[tuple[str, str]]:
        """Radios' mode names that need their band beside them."""
        alike: dict[tuple[str, str], list[Mode]] = {}
        for mode in self.modes:
            for name in {mode.name, mode.full_name}:
                alike.setdefault((mode.radio, name), []).append(mode)
        # A mode that stands once for each market is not told apart by its band.
        return {
            names
            for names, own in alike.items()
            if len({m.band.label for m in own}) > 1 or len({m.markets for m in own}) < len(own)
        }

    def band(self, band: Band) -> Markup:
        text = bind_units(band.name) if band.name else numbers.span_mhz(band.span)
        if self.is_french:
            text = _FIGURE.sub(lambda figure: french(figure[0]), text)
        is_short = len(text) <= _MOST_UNBROKEN_LETTERS
        return Markup('<span class="whole">{}</span>').format(text) if is_short else escape(text)

    def name(self, mode: Mode) -> Markup:
        """Within its radio."""
        name = self._name(mode)
        is_twin = self.markets(mode) and (mode.radio, mode.full_name, mode.band) in self._twins
        return Markup("{} for {}").format(name, self.markets(mode)) if is_twin else name

    def _name(self, mode: Mode) -> Markup:
        if mode.full_name == mode.band.label:
            return self.band(mode.band)
        is_shared = (mode.radio, mode.full_name) in self.namesakes
        return self.name_in_band(mode) if is_shared else escape(mode.full_name)

    def name_in_band(self, mode: Mode) -> Markup:
        if mode.name == mode.band.label:
            return escape(mode.full_name) if mode.label else self.band(mode.band)
        joint = _JOINTS[self.is_french, mode.band.span.is_range]
        return Markup("{} {} {}").format(mode.full_name, joint, self.band(mode.band))

    def title(self, mode: Mode) -> Markup:
        """Within the device."""
        if not mode.is_named and self.one_mode_each:
            return escape(mode.radio)
        if mode.name.startswith(mode.radio):
            return self.name(mode)
        return Markup("{}, {}").format(mode.radio, self.name(mode))

    def title_at(self, mode: Mode, frequency_mhz: float) -> Markup:
        """With the frequency, which then stands for its band."""
        name = mode.full_name if mode.is_named else mode.label
        title = ", ".join(filter(None, [mode.radio * (not name.startswith(mode.radio)), name]))
        return Markup("{} at {}{}MHz").format(title, numbers.mhz(frequency_mhz), numbers.NBSP)

    def some(self, rows: Sequence[HasMode], most: int | None) -> Some:
        radio, *others = unique(row.mode.radio for row in rows)
        is_shared = not others and len(rows) > 1
        named = rows[:most]
        names = unique((self.name if is_shared else self.title)(row.mode) for row in named)
        return Some(radio if is_shared else None, names, len(rows) - len(named))

    def briefly(self, rows: Sequence[HasMode]) -> list[Markup]:
        """All of these modes, and a radio's name for all of its own."""
        counts = Counter(row.mode.radio for row in rows)
        whole = {radio for radio, count in counts.items() if count == self._mode_counts[radio]}
        modes = (row.mode for row in rows)
        return unique(escape(m.radio) if m.radio in whole else self.title(m) for m in modes)

    def few(self, rows: Sequence[HasMode], most: int) -> Markup | None:
        """Their radios, where they are all the modes of a few."""
        counts = Counter(row.mode.radio for row in rows)
        is_whole = all(count == self._mode_counts[radio] for radio, count in counts.items())
        return series(counts) if is_whole and len(counts) <= most < len(rows) else None

    def by_radio(self, rows: Sequence[HasMode]) -> list[Markup]:
        """Each radio, with these of its modes in brackets unless they are all that it has."""
        modes: dict[str, list[Mode]] = {}
        for row in rows:
            modes.setdefault(row.mode.radio, []).append(row.mode)
        return [
            escape(radio)
            if len(own) == self._mode_counts[radio]
            else Markup("{} ({})").format(radio, series(unique(map(self.name, own))))
            for radio, own in modes.items()
        ]

    def mode_cell(self, mode: Mode) -> str | None:
        """Its name and label, and its band's name where that says more than its frequencies."""
        if mode.serial not in self._cells:
            self._cells[mode.serial] = self._mode_cell(mode)
        return self._cells[mode.serial]

    @cached_property
    def _cells(self) -> dict[int, str | None]:
        return {}

    def markets(self, mode: Mode) -> str | None:
        """Those that it is limited to."""
        names = (MARKETS[key].short_name for key in mode.markets if self.names_markets)
        return ", ".join(names) or None

    @cached_property
    def _twins(self) -> set[tuple[str, str, Band]]:
        """Modes that only their markets tell apart."""
        alike = {(m.radio, m.full_name, m.band, m.markets) for m in self.modes}
        return {names for names, count in Counter(own[:3] for own in alike).items() if count > 1}

    def _mode_cell(self, mode: Mode) -> str | None:
        band = mode.band.name or ""
        is_said = squash(band) in squash(f"{mode.radio}|{mode.name}") or band in _WIFI_NAMES
        is_alike = (mode.radio, mode.full_name) in self.namesakes and band != mode.name
        parts = [mode.name * mode.is_named, mode.label]
        if band and is_cellular(band):
            parts.insert(0, "" if _names_band(mode.name, mode.band) else band)
        elif not is_said or (is_alike and band not in _WIFI_NAMES):
            parts.append(band)
        return bind_units(", ".join(filter(None, parts))) or None

    def says_more_than_radio(self, mode: Mode) -> bool:
        return not self.needs_radios or self.mode_cell(mode) != bind_units(mode.radio)

    @cached_property
    def has_ranges(self) -> bool:
        return any(mode.band.span.is_range for mode in self.modes)

    @cached_property
    def needs_antennas(self) -> bool:
        """Do some modes differ in nothing else that names them?"""
        names = [(m.radio, m.full_name, m.band, m.frequency_mhz, m.markets) for m in self.modes]
        return len(set(names)) < len(names)


def _names_band(name: str, band: Band) -> bool:
    named = named_band(name)
    is_spelt_out = re.search(rf"{re.escape(squash(band.label))}(?![\div])", squash(name))
    return bool(is_spelt_out or (named and named.name == band.name))

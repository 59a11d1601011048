"""The modes of each row, with the labels of their columns, sub-headings and titles."""

import re
from collections.abc import Iterator, Sequence

from mpe_report.device.bands.systems import system_of
from mpe_report.device.typed import Style, Typed
from mpe_report.errors import Location
from mpe_report.reading.tables import chains, figures, labels, row_band
from mpe_report.reading.tables.body import Line
from mpe_report.reading.tables.cells import Cell, is_empty
from mpe_report.reading.tables.figures import Facets, Figures, chain_label
from mpe_report.reading.tables.headers import AMOUNTS, LABEL_ROLES, Header
from mpe_report.reading.tables.passages import passage_of
from mpe_report.reading.tables.row_cells import RowReader
from mpe_report.reading.tables.vocabulary import has, lowered

_NAMING_KEYS = ("name", "radio", "antenna", "band")
_BARE_LABELS = {"channel": "CH{}", "chain": "Ant {}", "chains": "{}TX", "slots": "{} Tx slots"}
# A MIMO total is seldom this much below one antenna's power.
_BELOW_SISO = 0.8


class ModeFinder:
    def __init__(self, reader: RowReader, earlier: Sequence[str]) -> None:
        """`earlier` holds the headings before the table's own, the nearest first."""
        self.reader, self.table, self.earlier = reader, reader.table, earlier
        table = reader.table
        names = (c for c, header in table.headers.items() if header.key in ("name", None))
        texts = {table.area.rows[line.row].get(c, "") for c in names for line in table.lines}
        if len(bands := row_band.of_standards(texts)) == 1:
            self.earlier = [*bands, *earlier]
        corner = next(iter(table.headers.values()))
        is_label = corner.key not in AMOUNTS and labels.is_label(corner.text)
        self.titles = [corner.text] * is_label + [title.text for title in table.block.titles]
        every = [figures.facets_of(header, True) for header in table.amounts.values()]
        variants = {facets.variant for facets in every}
        self.only_variant = variants.pop() if len(variants) == 1 else None
        self.arrangements_differ = len({facets.arrangement for facets in every}) > 1

    def modes(self) -> Iterator[Figures]:
        area = self.table.area
        for line in self.table.lines:
            at = area.at(line.row, min(area.rows[line.row]))
            with self.reader.intake.placing(at):
                yield from self._of_row(line, self.reader.cells(line), at)
        self.reader.warn_of_blanks()

    def _of_row(self, line: Line, cells: list[Cell], at: Location) -> list[Figures]:
        table, area = self.table, self.table.area
        headings = tuple(passage_of(area, row).text for row in line.headings)
        around = tuple(filter(None, (*headings, *self.titles, area.grid.sheet)))
        found: list[Figures] = []
        for facets, own in figures.split(*self._by_channel(cells, around)):
            mode = self._labelled(Figures(line, at, own, around=around), facets, headings)
            row_band.settle(mode, facets.band, self.earlier, table.terms)
            for part in figures.parted_from_total(mode) if mode.chains else [mode]:
                found += figures.apart(part) if self._are_apart(part, facets) else [part]
        if found[1:]:
            figures.with_results_on_highest(found, table.kind)
            self._note_low_totals(found)
        return found

    def _by_channel(self, cells: list[Cell], around: Sequence[str]) -> tuple[list[Cell], bool]:
        """Channels make modes of their own only where they give the band or differ in more."""
        headers = [c.header for c in cells if c.header.channel or c.header.frequency]
        if not headers:
            return cells, False
        names = [cell.text for cell in cells if cell.header.key == "name"]
        has_band = any(cell.header.key in ("band", "frequency") for cell in cells)
        has_band = has_band or any(map(labels.bands_in, (*names, *around)))
        shared = (
            c.header for c in cells if c.header.key == self.table.kind and c.header not in headers
        )
        if has_band and any(header.role for header in shared):
            # They are what was measured, beside one tune-up power for the band.
            return [_without_frequency(cell) for cell in cells], False
        is_numbered = any(re.search(r"\d", header.channel) for header in headers)
        needs_band = is_numbered and not (has_band or self.table.terms.has_band)
        return cells, needs_band or any(header.key == "tolerance" for header in headers)

    def _labelled(self, mode: Figures, facets: Facets, headings: Sequence[str]) -> Figures:
        cells = mode.cells
        amounts = [cell for cell in cells if cell.header.key in AMOUNTS]
        members = next(filter(None, (cell.header.antennas.members for cell in amounts)), ())
        driven = " + ".join(map(chain_label, members)) or facets.arrangement.upper()
        printed = list(filter(None, map(_label, cells)))
        names = [str(cell.text) for cell in cells if cell.header.key in _NAMING_KEYS]
        if not any(cell.header.key == "name" and not chains.is_antenna(cell) for cell in cells):
            # Where no column names the mode, its heading may.
            found = filter(None, map(labels.variant_in, (*headings, *self.titles[:1])))
            printed[:0] = [heading] if (heading := next(found, "")) else []
            name = f"{heading} {facets.variant}".strip()
            if name and not self.table.block.layout.is_plain:
                cells = [Cell(Header("", "name"), Typed(name, mode.at, Style())), *cells]
        if facets.frequency and not any(
            c.header.key == "frequency" and c.header.frequency for c in cells
        ):
            text = Typed(facets.frequency, amounts[0].text.at, self.reader.number_style)
            cells = [*cells, Cell(Header("", "frequency"), text)]
        # In GSM, `2 Tx` counts slots.
        is_gsm = system_of([*names, *mode.around, self.table.terms.radio]) == "GSM"
        driven = "" if is_gsm else driven
        is_mimo = figures.antennas_of([*names, *printed]).arrangement == "mimo"
        if is_mimo and facets.arrangement == "siso" and not self.arrangements_differ:
            # The one power of a MIMO row, under a header like `1TX`.
            mode.may_be_per_chain = amounts[0].text.respelt(amounts[0].header.text)
            driven, facets = "", facets._replace(variant="")
        of_columns = facets.variant, facets.channel, driven
        markets = (str(cell.text) for cell in cells if cell.header.key == "markets")
        mode.cells, mode.own = cells, (*filter(None, of_columns), *names, *printed, *markets)
        mode.antennas = figures.antennas_of(() if is_gsm else (*mode.own, *mode.around))
        mode.chains = figures.chains_of(cells) or members or chains.named_in(mode)
        printed += [facets.variant] * (facets.variant != self.only_variant) + [facets.channel]
        printed += [driven] * self.arrangements_differ
        printed += [text for text in headings if labels.antennas_in(text).arrangement][:1]
        if not (is_gsm or figures.antennas_of([*mode.own, *headings]).arrangement):
            printed.append(mode.antennas.arrangement.upper())  # of its title or sheet
        if len(mode.chains) == 1 and not any(map(chains.is_antenna, cells)):
            printed.append(chain_label(mode.chains[0]))
        mode.printed = tuple(filter(None, printed))
        return mode

    def _are_apart(self, mode: Figures, facets: Facets) -> bool:
        """Are its antennas alternatives? Without a sign of that, they add."""
        if len(figures.chains_of(mode.cells)) < 2:
            return False
        if facets.arrangement and not mode.is_overruled:
            return facets.arrangement == "siso"
        if (answer := self.table.terms.value("antennas_add")) is not None:
            mode.is_overruled = False
            return not answer
        mimo = {c: h for c, h in self.table.amounts.items() if figures.arrangement(h) == "mimo"}
        texts = [self.table.area.rows[mode.row].get(column, "") for column in mimo]
        says_none = any(texts) and all(map(is_empty, texts))
        has_own_chains = any(header.chain for header in mimo.values())
        return mode.antennas.arrangement == "siso" or says_none or has_own_chains

    def _note_low_totals(self, modes: Sequence[Figures]) -> None:
        single_mw = max((figures.total_mw(mode) for mode in modes if mode.is_single), default=0)
        for mode in (mode for mode in modes if mode.antennas.arrangement == "mimo"):
            if 0 < figures.total_mw(mode) < single_mw * _BELOW_SISO:
                power = next(cell for cell in mode.cells if cell.header.key in AMOUNTS)
                mode.may_be_per_chain = power.text.respelt(power.header.text)


def _without_frequency(cell: Cell) -> Cell:
    header = cell.header
    return cell._replace(
        header=header._replace(channel=header.channel or header.frequency, frequency="")
    )


def _label(cell: Cell) -> str:
    """A bare number means little without its header."""
    header, text = cell.header, str(cell.text)
    if header.key or header.role not in LABEL_ROLES:
        return ""
    if has(lowered(text), "^({yes}|{no})$") and header.text:
        return header.text if has(lowered(text), "{yes}") else f"non-{header.text}"
    if header.role == "channel" and has(lowered(text), "^{level}$"):
        return f"{text} channel"
    if not re.fullmatch(r"[\d.,/~ +-]+|[A-D]", text):
        return text
    if header.role in _BARE_LABELS:
        return _BARE_LABELS[header.role].format(text)
    name = re.sub(r" ?[(\[].*", "", header.text)
    return "" if has(lowered(name), "^item$") else f"{name} {text} {header.unit}".strip()

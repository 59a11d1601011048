"""Tune-up tables: from a file to blocks of mode keys, which are then read like any others."""

from pathlib import Path

from mpe_report.device.mode_keys import AnswerKeys
from mpe_report.device.typed import Refusal, Typed, advice, listed, quote, squash
from mpe_report.reading import files, keys
from mpe_report.reading.intake import Intake
from mpe_report.reading.keys import Given
from mpe_report.reading.nodes import Block, Node
from mpe_report.reading.origin import TableHome
from mpe_report.reading.tables.grid import Grid, read_separated
from mpe_report.reading.tables.layout import TITLE_ROWS, find_layout
from mpe_report.reading.tables.table import Table


def read_modes(node: Node, radio: str, defaults: Given, intake: Intake) -> list[Block]:
    table = _table(node, defaults, f"under the radio {quote(radio)}", intake)
    radios = table.radios()
    if len(radios) > 1:
        # As modes of one radio they would never be summed.
        names = listed([name for name in radios if name][:5], "and")
        raise Refusal(f"the table holds several radios ({names}): name it under `radios` instead")
    return next(iter(radios.values()), [])


def read_radios(node: Node, intake: Intake) -> dict[Typed, list[Block]]:
    where = "beside `file`" if isinstance(node, Block) else "in `radios: {file: ..., ...}`"
    table = _table(node, Given(node.at), where, intake)
    if not table.has("radio"):
        raise Refusal(
            "the table has no `Radio` column: add one, or name it under a radio's `modes`"
        )
    return {name: blocks for name, blocks in table.radios().items() if name}


def _table(node: Node, defaults: Given, where: str, intake: Intake) -> Table:
    """`where` says where the answer to one of its doubts goes."""
    given = Given(node.at, {"file": node})
    if isinstance(node, Block):
        given = keys.read(AnswerKeys, node, "a table", intake, ("file", "sheet"))
    grid = _grid(given.nodes["file"], given.nodes.get("sheet"), intake)
    return Table(grid, defaults, given, TableHome(grid.path.name, where), intake)


def _grid(node: Node, sheet: Node | None, intake: Intake) -> Grid:
    path = files.named_path(str(node), node.at, files.TABLE_SUFFIXES, "a tune-up table")
    if path.suffix.lower().startswith(".xls"):
        return _sheet(path, sheet, intake)
    if sheet is not None:
        raise Refusal("only a workbook has sheets: remove `sheet`", sheet.at)
    return read_separated(path, intake)


def _sheet(path: Path, wanted: Node | None, intake: Intake) -> Grid:
    from mpe_report.reading.tables.workbook import Workbook

    book = Workbook(path, intake)
    if wanted is not None:
        names = [name for name in book.sheets if name == wanted]
        names = names or [name for name in book.sheets if squash(name) == squash(str(wanted))]
        if len(names) != 1:
            fix = advice(str(wanted), book.sheets or ["Sheet1"])
            raise Refusal(f"the workbook has no sheet {quote(wanted)}: {fix}", wanted.at)
    else:
        names = book.visible
        if len(names) > 1:
            names = [name for name in names if find_layout(book.grid(name, TITLE_ROWS))]
        if len(names) > 1:
            example = f"{{file: {path.name}, sheet: {names[0]}}}"
            raise Refusal(f"the sheets {listed(names, 'and')} each hold a table: write `{example}`")
    return book.grid(names[0]) if names else Grid(path)

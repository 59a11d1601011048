"""Figures that only say again one that was checked, as a summary or a conclusion does."""

from collections.abc import Mapping
from typing import NamedTuple

from mpe_report.device.units import kind_of, unit_key
from mpe_report.reading.exhibits.model import BOUNDS, RESULTS, Printed, Table
from mpe_report.review.audit.sums import SUM
from mpe_report.review.exhibit.fates import Fate
from mpe_report.review.exhibit.figures import scale_of

_COARSEST = 0.06  # a figure of one digit would stand for too many


class _Size(NamedTuple):
    kind: tuple[str, bool]  # of its unit, and whether it is a limit
    value: float
    step: float


def _size(printed: Printed) -> _Size:
    figure, unit, is_bound = (
        printed.figure,
        unit_key(printed.figure.unit),
        printed.quantity in BOUNDS,
    )
    kind = None if unit == "v/m" else kind_of(unit)
    if not kind:
        scale = scale_of(figure)
        return _Size((unit.strip("%"), is_bound), figure.number / scale, figure.step / scale)
    value = kind.convert(figure.number, unit)
    step = abs(kind.convert(figure.number + figure.step, unit) - value)
    return _Size((kind.name, is_bound), value, step)


class Repeats:
    def __init__(self, fates: Mapping[Printed, Fate]) -> None:
        self.checked: dict[tuple[str, bool], list[tuple[_Size, Table]]] = {}
        for printed, fate in fates.items():
            if fate.check and printed.quantity in (*RESULTS, *BOUNDS, SUM):
                size = _size(printed)
                self.checked.setdefault(size.kind, []).append((size, fate.part.inputs.table))

    def __call__(self, printed: Printed, table: Table | None = None) -> bool:
        """`table` is its own. Of two lists that say the same, the later is the repeat."""
        size = _size(printed)
        # In running text, a limit may be read as a result.
        kinds = [size.kind] if table else [(size.kind[0], False), (size.kind[0], True)]
        for other, source in (own for kind in kinds for own in self.checked.get(kind, ())):
            is_later = (
                table
                and table.is_list
                and source.is_list
                and source.place.order > table.place.order
            )
            rounding = min(max(size.step, other.step) * 0.501, _COARSEST * abs(size.value))
            is_same = abs(size.value - other.value) <= rounding + abs(size.value) * 1e-4
            if is_same and source is not table and not is_later:
                return True
        return False

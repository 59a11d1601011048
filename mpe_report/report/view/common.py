"""What every view is made with."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import TypeVar, dataclass_transform

from mpe_report.device.model import Mode, PowerKind
from mpe_report.engine.assessment import Assessment, Row
from mpe_report.engine.budget import Budget
from mpe_report.engine.cautions import row_cautions

T = TypeVar("T", bound=Hashable)


@dataclass_transform(frozen_default=True, eq_default=False)
class View:
    """A frozen dataclass, whose properties a template reads."""

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True, eq=False)(cls)


class RowView(View):
    row: Row

    @property
    def mode(self) -> Mode:
        return self.row.mode

    @property
    def budget(self) -> Budget:
        return self.row.budget

    @property
    def is_conducted(self) -> bool:
        return self.mode.kind == PowerKind.CONDUCTED


def unique(items: Iterable[T]) -> list[T]:
    return list(dict.fromkeys(items))


def cautioned(*assessments: Assessment) -> dict[str, list[Row]]:
    """The modes that each warning holds for, by its code."""
    rows: dict[str, dict[int, Row]] = {}
    for assessment in assessments:
        for row in assessment.rows:
            for notice in row_cautions(assessment, row):
                rows.setdefault(notice.code, {})[row.mode.serial] = row
    return {code: list(by_mode.values()) for code, by_mode in rows.items()}

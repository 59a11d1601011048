"""What a table knows about a row, beyond the keys that it makes of it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from mpe_report.device.doubts import Doubt


@dataclass
class TableHome:
    """A table's rows share their doubts, and one answer settles each."""

    file: str
    where: str  # an answer goes
    doubts: dict[tuple[str, str], Doubt] = field(default_factory=dict)

    def shared(self, doubt: Doubt) -> Doubt:
        return self.doubts.setdefault((doubt.code, doubt.question), doubt)


class Origin(NamedTuple):
    table: TableHome | None = None
    band_header: str = ""
    # Beside a power that is taken for the maximum: the tolerance that is not added, or 0.
    spare_tolerance_db: float | None = None
    may_lack_tolerance: str = ""  # the power's header, where it leaves that open
    may_hold_duty: str = ""

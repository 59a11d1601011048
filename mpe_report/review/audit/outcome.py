"""What an audit gives, from a device file or from a filed exhibit."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from mpe_report.device.quantities import Figure


class Check(NamedTuple):
    """One printed figure against the right one."""

    computed: float  # in the printed figure's unit
    agrees: bool
    effect: str | None
    cause: str | None
    working: str


@dataclass(frozen=True)
class AuditFinding:
    radio: str
    mode: str
    rule: str | None
    quantity: str
    printed: str
    reported: float
    computed: float  # in the reported figure's unit
    unit: str | None
    agrees: bool
    effect: str | None  # understates or overstates
    cause: str | None
    exposure: str | None = None
    page: int | None = None
    place: str | None = None  # in the document
    working: str = ""


class Subject(NamedTuple):
    """Whose figures they are."""

    radio: str
    mode: str
    rule: str | None
    exposure: str | None
    page: int | None = None
    place: str | None = None

    def finding(self, quantity: str, figure: Figure, check: Check) -> AuditFinding:
        return AuditFinding(
            **self._asdict(),
            **check._asdict(),
            quantity=quantity,
            printed=figure.text,
            reported=figure.number,
            unit=figure.unit or None,
        )


@dataclass(frozen=True)
class AuditedRow:
    subject: Subject
    cells: Sequence[tuple[str, str]]  # as printed, each with its header
    findings: Sequence[AuditFinding]


@dataclass(frozen=True)
class Unchecked:
    page: int | None
    place: str
    printed: str
    reason: str
    would_be: str | None = None  # by the figures that were read


@dataclass(frozen=True)
class Taken:
    """Something that holds for a table, and where it comes from."""

    what: str
    value: str
    page: int | None
    source: str


@dataclass(frozen=True)
class Remark:
    """What a reviewer would add. It `decides` where a limit is exceeded, and the text denies it."""

    code: str
    message: str
    page: int | None
    decides: bool


@dataclass(frozen=True)
class Audit:
    rows: Sequence[AuditedRow]
    unchecked: Sequence[Unchecked] = ()
    taken: Sequence[Taken] = ()
    remarks: Sequence[Remark] = ()
    lack: str = ""  # why it shows nothing, where it does not

    @property
    def findings(self) -> list[AuditFinding]:
        return [finding for row in self.rows for finding in row.findings]

    @property
    def wrong(self) -> list[AuditFinding]:
        return [finding for finding in self.findings if not finding.agrees]

    @property
    def rows_checked(self) -> int:
        return sum(bool(row.findings) for row in self.rows)

    @property
    def deciding(self) -> list[Remark]:
        return [remark for remark in self.remarks if remark.decides]

"""The audit of a filed exhibit, straight from its document."""

from dataclasses import dataclass, field
from functools import cached_property

from mpe_report.reading.exhibits.model import BOUNDS, OR_CAP, RESULTS, Exhibit
from mpe_report.reading.exhibits.statements import Statements
from mpe_report.reading.exhibits.vocabulary import says
from mpe_report.review.audit.outcome import Audit, Check
from mpe_report.review.audit.sums import SUM
from mpe_report.review.exhibit import remarks, together
from mpe_report.review.exhibit.account import Account
from mpe_report.review.exhibit.fates import Fates
from mpe_report.review.exhibit.other_powers import other_power
from mpe_report.review.exhibit.part import Part
from mpe_report.review.exhibit.setting import Choices, Options
from mpe_report.review.exhibit.study import StudyAudit
from mpe_report.review.exhibit.table import TableAudit
from mpe_report.review.exhibit.taken import taken_by
from mpe_report.rules.fcc_aperture import FccAperture

__all__ = ["ExhibitAudit", "Options"]
_STUDY_RULES = (None, FccAperture.name, FccAperture.filed_in.key)


@dataclass
class ExhibitAudit:
    exhibit: Exhibit
    options: Options = field(default_factory=Options)

    @property
    def name(self) -> str:
        identity = self.exhibit.identity
        return identity.get("name") or identity.get("model", "")

    @cached_property
    def statements(self) -> Statements:
        return Statements(self.exhibit)

    @cached_property
    def _parts(self) -> list[Part]:
        choices, found = Choices(self.statements, self.options), list[Part]()
        wrong: dict[tuple[str, float], Check] = {}
        for table in self.exhibit.tables:
            own = choices.of(table) if table.has(*RESULTS, *BOUNDS, SUM) else {}
            if not (choices.is_of_exemption or self.options.rule):
                # Outside an exemption, a limit on power is that of another test.
                table.relabel(lambda c: c._replace(quantity="other") if c.role == OR_CAP else c)
            for part in TableAudit(table, self.statements).parts(own):
                part.check({} if part.has_power else wrong)
                for printed, check in part.checks.items() if part.has_power else ():
                    if (
                        not check.agrees
                        and printed.quantity in RESULTS
                        and printed not in part.doubtful
                    ):
                        wrong[printed.quantity, printed.figure.number] = check
                found.append(part)
        return found

    @cached_property
    def account(self) -> Account:
        return Account(self.exhibit, Fates(self.exhibit, self._parts))

    @cached_property
    def parts(self) -> list[Part]:
        """Of the rows that count, and have a result or a limit."""
        lines = self.account.lines
        return [part for part in self._parts if part.line in lines and part.of(*RESULTS, *BOUNDS)]

    @cached_property
    def worked(self) -> list[Part]:
        """Those with a power, or a measured field."""
        return [part for part in self.parts if part.has_power]

    @cached_property
    def study(self) -> StudyAudit | None:
        """Unless the user asks for a distance or another rule, or only its rows can be read."""
        options, lines = self.options, self.exhibit.study
        if not lines or options.distance_cm is not None or options.rule not in _STUDY_RULES:
            return None
        study = StudyAudit(self.exhibit, lines)
        is_sure = any(says(own.line.text, "{earth_station}") for own in lines)
        return None if study.audit.lack and not (self.account.lack or is_sure) else study

    @property
    def has_inputs(self) -> bool:
        """Enough to start a device file from."""
        return bool(self.study.stations if self.study else self.worked)

    @cached_property
    def audit(self) -> Audit:
        if self.study:
            return self.study.audit
        account, said, worked = self.account, self.statements, self.worked
        found = [
            *remarks.over_limit([p for p in self.parts if p.has_power or p.of(*BOUNDS)], said),
            *remarks.two_distances(worked, said),
            *remarks.too_near(worked, said),
            *remarks.other_gain(worked, said),
            *other_power(worked, self._parts, said),
            *remarks.above_tune_up(worked),
            *remarks.off_worst(worked),
            *together.over_in_sums(account.fates.sums, said),
            *together.short_sums(account.fates.sums, worked, said),
            *(() if account.has_sum else together.no_sum(worked, said)),
        ]
        taken = list(taken_by(worked, said))
        return Audit(account.rows, account.unchecked, taken, found, account.lack)

"""The table of the highest antenna gain for each band."""

from mpe_report.device.model import Device, Groups
from mpe_report.engine.assessment import Assessment
from mpe_report.engine.module_gain import GainLimit, gain_limits
from mpe_report.report.view.common import View, unique
from mpe_report.rules.power_caps import C_BAND, C_BAND_SPANS, PowerCap
from mpe_report.rules.spectrum import Span


class GainTable(View):
    limits: list[GainLimit]
    groups: Groups

    def cap(self, limit: GainLimit) -> PowerCap | None:
        return None if limit.cap_dbi is None else limit.row.mode.band.cap

    @property
    def has_several_radios(self) -> bool:
        return len({limit.row.mode.radio for limit in self.limits}) > 1

    @property
    def has_averaged_power(self) -> bool:
        return any(limit.row.mode.averaging for limit in self.limits)

    @property
    def has_shares(self) -> bool:
        return any(limit.share_left is not None for limit in self.limits)

    @property
    def has_caps(self) -> bool:
        return any(map(self.cap, self.limits))

    @property
    def has_uncapped_bands(self) -> bool:
        return not all(map(self.cap, self.limits))

    @property
    def cap_spans(self) -> tuple[Span, ...]:
        """Where a band that was named without its range has its cap."""
        return C_BAND_SPANS if C_BAND in map(self.cap, self.limits) else ()

    @property
    def bands_by_range(self) -> list[str]:
        """Those bands."""
        return unique(own.row.mode.band.label for own in self.limits if self.cap(own) == C_BAND)

    @property
    def has_a_radio_twice(self) -> bool:
        radios = {limit.row.mode.radio for limit in self.limits}
        names = ([p.radio for p in group if p.radio in radios] for group in self.groups)
        return any(len(set(own)) < len(own) for own in names)

    @property
    def has_caps_by_bandwidth(self) -> bool:
        return any(cap and cap.bandwidth_mhz for cap in map(self.cap, self.limits))


def gain_table(device: Device, assessment: Assessment) -> GainTable | None:
    limits = gain_limits(device, assessment) if assessment.rule.is_limit else []
    return GainTable(limits, assessment.partners) if limits else None

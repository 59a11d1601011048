"""The table of the highest antenna gain for each band."""

from mpe_report.device.model import Device
from mpe_report.engine.assessment import Assessment
from mpe_report.engine.module_gain import GainLimit, gain_limits
from mpe_report.report.view.common import View
from mpe_report.rules.power_caps import PowerCap


class GainTable(View):
    limits: list[GainLimit]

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
    def has_caps_by_bandwidth(self) -> bool:
        return any(cap and cap.bandwidth_mhz for cap in map(self.cap, self.limits))


def gain_table(device: Device, assessment: Assessment) -> GainTable | None:
    limits = gain_limits(device, assessment) if assessment.rule.is_limit else []
    return GainTable(limits) if limits else None

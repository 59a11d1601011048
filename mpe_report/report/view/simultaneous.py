"""Which radios transmit together. It is the same under every rule."""

from functools import cached_property

from mpe_report.device.model import Device
from mpe_report.report.view.common import View


class Simultaneous(View):
    device: Device

    @property
    def groups(self) -> tuple[tuple[str, ...], ...]:
        return self.device.groups

    @property
    def group_count(self) -> int:
        return len(self.groups)

    @cached_property
    def radios(self) -> tuple[str, ...]:
        return self.device.radios

    @property
    def radio_count(self) -> int:
        return len(self.radios)

    @property
    def is_assumed(self) -> bool:
        return self.device.groups_assumed

    @property
    def lone_radios(self) -> list[str]:
        grouped = {radio for group in self.groups for radio in group}
        return [radio for radio in self.radios if radio not in grouped]

"""The JSON Schema of a device file, for completion in editors."""

from typing import Annotated, Any

from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema

from mpe_report.device.fields import REQUIRED, Keys, choice, key
from mpe_report.device.mode_keys import AntennaKeys, ModeKeys, ReportedKeys
from mpe_report.device.sections import Evaluation, Identity, Lab, ReportOptions
from mpe_report.device.table_keys import TableKeys
from mpe_report.rules import MARKETS, RULES
from mpe_report.version import FORMAT


class Table(TableKeys):
    """A tune-up document."""


class Mode(ModeKeys):
    """One way of transmitting."""

    reported: ReportedKeys | None = key("Figures that someone else printed, for `audit`.")


class Radio(Mode):
    """A transmitter. Its keys are the defaults of its modes, which never transmit at once."""

    modes: list[Mode] | str | Table | None = key("A list, or a tune-up table.", "tune-up.xlsx")


class Report(ReportOptions):
    """How the appendix looks."""

    lab: str | Lab | None = key("A lab profile's path, or its keys in place.", "lab.yaml")


Partner = str | dict[str, str | list[str]]  # a radio, or some of its modes


class DeviceFile(Keys):
    """A radio product, for its RF exposure appendix."""

    format: Annotated[int, choice([FORMAT])] = key("The file's format.", default=FORMAT)
    device: Identity = key("What the product is.", default=REQUIRED)
    report: Report | None = key("How the appendix looks.")
    evaluation: Evaluation = key("What the device is judged against.", default=REQUIRED)
    antennas: dict[str, AntennaKeys] | None = key("Antennas, by name.")
    radios: dict[str, Radio] | str | Table = key("By name, or a table.", default=REQUIRED)
    simultaneous: Annotated[str, choice(["none", "all"])] | list[list[Partner] | Partner] | None = (
        key(
            "The groups of radios that transmit together; all of them if left out.",
            [["Wi-Fi", "Cellular"]],
            [[{"LTE": ["LTE B2", "LTE B66"]}, {"NR": "n77"}]],
            "none",
        )
    )


class _AsTyped(GenerateJsonSchema):
    """Without our internal defaults and nulls, which nobody would type."""

    def default_schema(self, schema: Any) -> dict[str, Any]:
        return self.generate_inner(schema["schema"])

    nullable_schema = default_schema

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def json_schema() -> dict[str, Any]:
    schema = TypeAdapter(DeviceFile).json_schema(schema_generator=_AsTyped)
    reported = schema["$defs"]["ReportedKeys"]["properties"]
    for name in RULES:
        reported[name] = {"$ref": "#/$defs/ReportedKeys", "description": "Under this rule."}
    for name in (name for name in MARKETS if name not in RULES):
        reported[name] = {"$ref": "#/$defs/ReportedKeys", "description": "In this market."}
    return {"$schema": _AsTyped.schema_dialect, **schema, "title": "mpe-report device file"}

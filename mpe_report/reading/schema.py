"""The JSON Schema of a device file, for completion in editors."""

from typing import Annotated, Any

from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema

from mpe_report.device.fields import REQUIRED, Keys, choice, key
from mpe_report.device.mode_keys import AntennaKeys, ModeKeys, ReportedKeys, ReportedSumKeys
from mpe_report.device.sections import Evaluation, Identity, Lab, ReportOptions
from mpe_report.device.table_keys import TableKeys
from mpe_report.reading.reported import TIERS
from mpe_report.rules import MARKETS, RULES
from mpe_report.version import FORMAT


class Table(TableKeys):
    """A tune-up document."""


class Mode(ModeKeys):
    """One way of transmitting."""

    reported: ReportedKeys | None = key("Figures that someone else printed, for `audit`.")


class Radio(Mode):
    """A transmitter. Its keys are the defaults of its modes, which never transmit together."""

    modes: list[Mode] | str | Table | None = key(
        "A list of modes, or a tune-up table.", "tune-up.xlsx"
    )


class Report(ReportOptions):
    """How the appendix looks."""

    lab: str | Lab | None = key("A lab profile's path, or its keys.", "lab.yaml")


Partner = str | dict[str, str | list[str]]  # a radio, or some of its modes


class Group(Keys):
    """Radios that transmit together, with the sum that someone printed for them."""

    radios: list[Partner] = key("Two or more radios.", ["Wi-Fi", "Cellular"], default=REQUIRED)
    reported: ReportedSumKeys | None = key("The sum that someone else printed, for `audit`.")


Groups = list[list[Partner] | Group | Partner]


class DeviceFile(Keys):
    """A radio product, for its RF exposure appendix."""

    format: Annotated[int, choice([FORMAT])] = key("The file's format.", default=FORMAT)
    device: Identity = key("What the product is.", default=REQUIRED)
    report: Report | None = key("How the appendix looks.")
    evaluation: Evaluation = key("The markets, limits and separation distance.", default=REQUIRED)
    antennas: dict[str, AntennaKeys] | None = key("Antennas, by name.")
    radios: dict[str, Radio] | str | Table = key(
        "Radios by name, or a tune-up table.", default=REQUIRED
    )
    simultaneous: Annotated[str, choice(["none", "all"])] | Groups | None = key(
        "The groups of radios that transmit together. The default is all of them.",
        [["Wi-Fi", "Cellular"]],
        [[{"LTE": ["LTE B2", "LTE B66"]}, {"NR": "n77"}]],
        "none",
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
    nested = dict.fromkeys(MARKETS, "In this market.") | dict.fromkeys(RULES, "Under this rule.")
    for model in (ReportedKeys, ReportedSumKeys):
        for name, about in (nested | dict.fromkeys(TIERS, "In this exposure category.")).items():
            again = {"$ref": f"#/$defs/{model.__name__}", "description": about}
            schema["$defs"][model.__name__]["properties"][name] = again
    return {"$schema": _AsTyped.schema_dialect, **schema, "title": "mpe-report device file"}

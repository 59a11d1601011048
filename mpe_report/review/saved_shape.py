"""What a comparison needs of a saved result. Further keys are let through."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError


class _Shape(BaseModel):
    model_config = ConfigDict(strict=True, allow_inf_nan=False)


class _Row(_Shape):
    radio: str
    mode: str
    verdict: str
    distance_cm: float
    value: float | None
    limit: float | None
    unit: str | None
    ratio: float | None
    whole_band_ratio: float | None
    unrounded: float | None
    min_distance_cm: float | None
    label: str | None = None


class _Sum(_Shape):
    radios: list[str]
    verdict: str
    sum: float | None
    whole_band_sum: float | None


class _Assessment(_Shape):
    rule: str
    exposure: str
    verdict: str
    rows: list[_Row]
    simultaneous: list[_Sum]


class _Mode(_Shape):
    radio: str
    mode: str
    band_mhz: list[float]
    band_name: str | None = None
    frequency_mhz: float | None = None
    antennas: list[list[Annotated[list[Any], Field(min_length=1)]]] = []


class _Inputs(_Shape):
    device: dict[str, Any]
    report: dict[str, Any]
    lab: dict[str, Any]
    evaluation: dict[str, Any]
    antennas: dict[str, dict[str, Any]]
    modes: list[_Mode]
    simultaneous: str | list[list[str]]


class _Doubt(_Shape):
    code: str
    message: str
    decides: bool


class _Result(_Shape):
    format: int
    verdict: str
    stated_distance_cm: float | None
    assessments: list[_Assessment]
    inputs: _Inputs
    doubts: list[_Doubt] = []


def misfit(result: dict[str, Any]) -> str | None:
    """The first key that is not as it was saved."""
    try:
        shaped = _Result.model_validate(result)
    except ValidationError as error:
        return ".".join(map(str, error.errors()[0]["loc"]))
    counts = {len(assessment.rows) for assessment in shaped.assessments}
    return None if counts == {len(shaped.inputs.modes)} else "assessments.rows"

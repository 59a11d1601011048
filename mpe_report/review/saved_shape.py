"""What a comparison needs of a saved result. Further keys are let through."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from mpe_report.review.one_market import market_of, positions
from mpe_report.rules import MARKETS
from mpe_report.rules.base import Verdict

_Market = Annotated[str, Field(pattern=f"^({'|'.join(MARKETS)})$")]


class _Shape(BaseModel):
    model_config = ConfigDict(strict=True, allow_inf_nan=False)


class _Aperture(_Shape):
    feed_mw_cm2: float | None
    surface_mw_cm2: float


class _Row(_Shape):
    radio: str
    mode: str
    verdict: str
    distance_cm: float | None
    value: float | None
    limit: float | None
    unit: str | None
    ratio: float | None
    whole_band_ratio: float | None
    unrounded: float | None
    min_distance_cm: float | None
    label: str | None = None
    aperture: _Aperture | None = None


class _Term(_Shape):
    member: str
    term: float | None
    basis: str | None


class _Sum(_Shape):
    radios: list[str]
    terms: list[_Term] = []
    stimulation_e_sum: float | None = None
    stimulation_h_sum: float | None = None
    loop_sum: float | None = None
    min_distance_cm: float | None = None
    verdict: str
    sum: float | None
    whole_band_sum: float | None


class _Assessment(_Shape):
    rule: str
    exposure: str
    market: _Market | None = None
    verdict: Annotated[str, Field(pattern=f"^({'|'.join(Verdict)})$")]
    rows: list[_Row]
    simultaneous: list[_Sum]


class _Mode(_Shape):
    radio: str
    mode: str
    band_mhz: list[float]
    band_name: str | None = None
    markets: list[_Market] = []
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
    market: _Market | None = None
    verdict: str
    stated_distance_cm: float | None
    assessments: list[_Assessment]
    inputs: _Inputs
    doubts: list[_Doubt] = []


def misfit(result: dict[str, Any]) -> str | None:
    """The first key that is not as it was saved."""
    try:
        _Result.model_validate(result)
    except ValidationError as error:
        return ".".join(map(str, error.errors()[0]["loc"]))
    fits = [
        0 < len(own["rows"]) == len(positions(result, market_of(own)))
        for own in result["assessments"]
    ]
    return None if fits and all(fits) else "assessments.rows"

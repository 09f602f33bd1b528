"""The settings of the three remaining-life models, under `components.<name>`. docs/remaining-life.md describes each."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, PositiveFloat, model_validator

from uptower.support.yaml_models import Settings


def _is_band(band: tuple[float, float]) -> tuple[float, float]:
    if not 0 <= band[0] < band[1] <= 1:
        raise ValueError("a band runs from a lower to a higher degradation, within 0 to 1. Write it as `[0.2, 0.4]`.")
    return band


Band = Annotated[tuple[float, float], AfterValidator(_is_band)]
DEFAULT_FINDINGS: dict[str, Band] = {
    "No damage": (0, 0.2),
    "Micro pitting": (0.2, 0.4),
    "Debris damage": (0.4, 0.6),
    "Edge loading": (0.6, 0.8),
    "Cage damage": (0.8, 1),
    "Coating damage": (0.2, 0.4),
    "Scour protection damage": (0.4, 0.6),
    "Substantial corrosion": (0.6, 0.8),
    "Substantial cracks": (0.8, 1),
}
"""The bearing and monopile rows of Asgarpour & Sørensen 2018, table 1."""


class Thresholds(Settings):
    """With both, the earlier holds: the hybrid threshold."""

    inspect_at_degradation: float | None = Field(default=0.7, gt=0, lt=1)
    inspect_at_rul_years: float | None = Field(default=0.5, ge=0)


class Exponential(Thresholds):
    """The settings of the exponential degradation model."""

    failure_rate: float | None = Field(default=None, ge=0.005, le=100)
    shape: float = Field(default=0.7, gt=0, le=100)
    scale_cov: float = Field(default=0.05, gt=0, le=0.3)
    reading_cov: float = Field(default=0.1, gt=0, le=1)


class Fleet(Thresholds):
    """The settings of the life model that learns from the whole fleet's parts."""

    life_years: PositiveFloat | None = None
    critical_mm: PositiveFloat | None = None
    signal: str | None = None
    signal_when_new: float = 0
    signal_at_failure: float = 1

    @model_validator(mode="after")
    def _signal_moves(self) -> Self:
        if self.signal_when_new == self.signal_at_failure:
            raise ValueError("`signal_when_new` and `signal_at_failure` are the same. Give the signal's two levels.")
        return self


class CrackGrowth(Settings):
    """The settings of the Paris-law model."""

    m: float = Field(default=3.0, gt=2, le=10)
    c: PositiveFloat = 6e-12
    mtbf_years: float | None = Field(default=None, ge=0.5, le=1000)
    stress_shape: float = Field(default=0.66, ge=0.2)
    geometry: PositiveFloat = 1
    cycles_per_year: PositiveFloat = 1e6
    initial_mm: PositiveFloat = 1
    critical_mm: PositiveFloat = 20
    load_mpa: PositiveFloat = 5.35
    load_cov: float = Field(default=0.18, gt=0, le=0.5)
    model_cov: float = Field(default=0.18, gt=0, le=0.5)
    inspection_sd_mm: PositiveFloat = 0.5
    load_signal: str | None = None
    load_mpa_per_unit: PositiveFloat = 1
    load_sd_mpa: PositiveFloat = 0.25
    pod_limit: float = Field(default=0.9, gt=0, le=1)
    pod_scale_mm: PositiveFloat = 2
    inspection_interval_years: float = Field(default=1.0, ge=0.25, le=10)
    cost_ratio: float | None = Field(default=None, gt=1)
    design_life_years: int = Field(default=20, ge=1, le=60)

    @model_validator(mode="after")
    def _starts_small(self) -> Self:
        if self.initial_mm >= self.critical_mm:
            raise ValueError("`initial_mm` must be below `critical_mm`. Correct one.")
        return self

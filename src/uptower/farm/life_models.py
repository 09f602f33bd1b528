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
    """Inspect at this damage; `null` drops it."""
    inspect_at_rul_years: float | None = Field(default=0.5, ge=0)
    """Inspect with this life left; `null` drops it. Of the two, the earlier holds."""


class Exponential(Thresholds):
    """The settings of the exponential degradation model."""

    failure_rate: float | None = Field(default=None, ge=0.005, le=100)
    """Per year. Default: the farm's own for that assembly, which also counts small repairs, so give one if you can."""
    shape: float = Field(default=0.7, gt=0, le=100)
    """The curve's exponent, per year."""
    scale_cov: float = Field(default=0.05, gt=0, le=0.3)
    """The prior's relative standard deviation."""
    reading_cov: float = Field(default=0.1, gt=0, le=1)
    """A reading's relative standard deviation."""


class Fleet(Thresholds):
    """The settings of the life model that learns from the whole fleet's parts."""

    life_years: PositiveFloat | None = None
    """The centre of a wide prior on the fleet's median life. Default: 20."""
    critical_mm: PositiveFloat | None = None
    """Lets it read `crack_mm` as a share of this."""
    signal: str | None = None
    """A SCADA column that moves in step with the damage."""
    signal_when_new: float = 0
    """Its level on a new part."""
    signal_at_failure: float = 1
    """Its level on a failing one."""

    @model_validator(mode="after")
    def _signal_moves(self) -> Self:
        if self.signal_when_new == self.signal_at_failure:
            raise ValueError("`signal_when_new` and `signal_at_failure` are the same. Give the signal's two levels.")
        return self


class CrackGrowth(Settings):
    """The settings of the Paris-law model."""

    learns_spreads: bool = True
    """Whether the fleet's own cracks and failures, once there are enough, take the place of the law's constants and spreads."""
    m: float = Field(default=3.0, gt=2, le=10)
    """Paris's law: the paper's m."""
    c: PositiveFloat = 6e-12
    """Its C."""
    mtbf_years: float | None = Field(default=None, ge=0.5, le=1000)
    """Calibrates `c` to this mean life."""
    stress_shape: float = Field(default=0.66, ge=0.2)
    """The paper's B."""
    geometry: PositiveFloat = 1
    """Its Y."""
    cycles_per_year: PositiveFloat = 1e6
    """Its N."""
    initial_mm: PositiveFloat = 1
    """The mean first size."""
    critical_mm: PositiveFloat = 20
    """The size at failure."""
    load_mpa: PositiveFloat = 5.35
    """Each quarter's mean load."""
    load_cov: float = Field(default=0.18, gt=0, le=0.5)
    """Its relative standard deviation."""
    model_cov: float = Field(default=0.18, gt=0, le=0.5)
    """That of the model's uncertainty."""
    inspection_sd_mm: PositiveFloat = 0.5
    """The error of sizing."""
    load_signal: str | None = None
    """A SCADA column whose quarterly mean measures the load."""
    load_mpa_per_unit: PositiveFloat = 1
    """The load for each unit of it."""
    load_sd_mpa: PositiveFloat = 0.25
    """The error of that measurement."""
    pod_limit: float = Field(default=0.9, gt=0, le=1)
    """The chance of detecting a large crack. The paper gives no values for the detection curve: set your method's."""
    pod_scale_mm: PositiveFloat = 2
    """The size over which that chance rises."""
    inspection_interval_years: float = Field(default=1.0, ge=0.25, le=10)
    """For the repair rule."""
    cost_ratio: float | None = Field(default=None, gt=1)
    """Of a failure to a repair. Default: from `costs`, else 5."""
    design_life_years: int = Field(default=20, ge=1, le=60)
    """For the life-cycle comparison."""

    @model_validator(mode="after")
    def _starts_small(self) -> Self:
        if self.initial_mm >= self.critical_mm:
            raise ValueError("`initial_mm` must be below `critical_mm`. Correct one.")
        return self

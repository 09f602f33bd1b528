"""A scenario as typed settings. docs/simulation.md describes each."""

from datetime import date
from itertools import pairwise
from typing import Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt, model_validator

from uptower.farm.duties import Routine
from uptower.farm.energy import AvailabilityContract
from uptower.farm.logistics import Spare
from uptower.farm.shifts import Hour, Month
from uptower.farm.sources import Source, Zone
from uptower.support.yaml_models import Settings

Points = list[tuple[NonNegativeFloat, NonNegativeFloat]]
GENERIC_POWER_CURVE: Points = [
    *((3, 0), (4, 0.025), (5, 0.063), (6, 0.118), (7, 0.194), (8, 0.295), (9, 0.424), (10, 0.57)),
    *((11, 0.715), (12, 0.848), (13, 0.945), (14, 0.988), (15, 1), (25, 1)),
]


def _require_rising(name: str, points: Points) -> None:
    if any(after[0] <= before[0] for before, after in pairwise(points)):
        raise ValueError(f"`{name}` must list its points in rising order of their first value.")


class SimulatedSite(Settings):
    turbines: int = Field(ge=1, le=2000)
    rated_power_kw: PositiveFloat
    distance_km: NonNegativeFloat = 0
    power_curve: Points = Field(default=GENERIC_POWER_CURVE, min_length=2)
    tidal_turbines: int = Field(default=0, ge=0)
    tidal_window_h: float = Field(default=7.0, ge=1, le=12.42)

    @model_validator(mode="after")
    def _can_exist(self) -> Self:
        _require_rising("power_curve", self.power_curve)
        if max(share for _, share in self.power_curve) > 1.1:
            raise ValueError("`power_curve` gives power as a share of rated, from 0 to 1.")
        if self.tidal_turbines > self.turbines:
            raise ValueError("`tidal_turbines` is more than `turbines`.")
        return self


class WeatherSettings(Settings):
    record: Source | None = None
    mode: Literal["replay", "generate"] = "generate"
    mean_wind_ms: float | None = Field(default=None, gt=0, le=30)
    mean_wave_m: float | None = Field(default=None, gt=0, le=10)
    limits_apply: bool = True


class ShiftSettings(Settings):
    start: Hour = 7
    end: Hour = 19
    technicians: int = Field(ge=1, le=2000)
    cost_per_technician_year: NonNegativeFloat = 0


class NightShift(Settings):
    months: list[Month] = Field(default=list(range(1, 13)))
    technicians: int = Field(ge=1, le=200)
    start: Hour = 19
    end: Hour = 7
    wave_limit_m: NonNegativeFloat = 1.3
    cost_per_night: NonNegativeFloat = 0


class CrewVessels(Settings):
    count: int = Field(ge=1, le=200)
    seats: int = Field(default=12, ge=1, le=200)
    speed_knots: PositiveFloat = 20
    wave_limit_m: NonNegativeFloat = 1.5
    day_rate: NonNegativeFloat = 0


class Dispatch(Settings):
    """With none of these, the dispatcher is ideal."""

    one_job_per_team: bool = False
    whole_shifts_only: bool = False
    jobs_per_vessel: int | None = Field(default=None, ge=1, le=100)
    each_job_mobilises: bool = False


class Charter(Settings):
    mobilisation_days: NonNegativeFloat
    charter_days: float = Field(ge=1)
    wave_limit_m: NonNegativeFloat
    wind_limit_ms: NonNegativeFloat = 100
    round_the_clock: bool = False
    day_rate: NonNegativeFloat = 0
    mobilisation_cost: NonNegativeFloat = 0


class Task(Settings):
    per_year: float = Field(ge=0, le=365)
    hours: float = Field(gt=0, le=10_000)
    technicians: int = Field(ge=1)
    parts_cost: NonNegativeFloat = 0


class Failure(Task):
    vessel: str = "crew"
    assembly: str | None = None
    life_shape: float | None = Field(default=None, ge=0.2, le=20)
    shows_in_signals: bool = True
    years_left: list[list[NonNegativeFloat]] = Field(default_factory=list)

    @model_validator(mode="after")
    def _only_wear_has_lives(self) -> Self:
        if self.years_left and not (self.life_shape and self.per_year):
            raise ValueError("`years_left` is for a part that wears out. Give `life_shape` and `per_year` too.")
        return self


class Scheduled(Task):
    kind: Literal["annual_service", "inspection", "retrofit"]
    per_year: float = Field(default=1, ge=0, le=52)
    months: tuple[Month, Month] = (1, 12)
    only_in_year: int | None = Field(default=None, ge=1)


class TrueHazard(Settings):
    shape: float = Field(default=1, ge=0.3, le=5)
    frailty_sd: float = Field(default=0, ge=0, le=2)
    winter_ratio: float = Field(default=1, ge=0.1, le=10)
    after_service: Points = Field(default_factory=list)
    after_inspection: Points = Field(default_factory=list)

    @model_validator(mode="after")
    def _curves_run_forwards(self) -> Self:
        _require_rising("after_service", self.after_service)
        _require_rising("after_inspection", self.after_inspection)
        return self


class FromFarm(Settings):
    path: str
    workdir: str | None = None
    take: list[Literal["failures", "power_curve", "weather"]] = Field(default=["failures", "power_curve", "weather"])


class Curtailment(Settings):
    """Spells in which the grid holds all turbines to `cap`, a share of rated power."""

    per_year: NonNegativeFloat
    hours: PositiveFloat = 8
    cap: float = Field(default=0.5, gt=0, lt=1)


class Spell(Settings):
    """`share` is a derate's cap, the power that a weak turbine loses, or how much too high an anemometer reads.
    `pitch_deg` is how far its blades are off meanwhile."""

    kind: Literal["derating", "underperformance", "anemometer_drift"]
    turbine: int = Field(ge=1)
    starts_on: date
    days: PositiveFloat
    share: float = Field(gt=0, lt=1)
    pitch_deg: float = Field(default=0, ge=-10, le=10)


class Retrofit(Settings):
    """From the day after `done_on`, its turbines make `gain` more, as far as rated power allows."""

    turbines: list[PositiveInt] = Field(min_length=1)
    done_on: date
    gain: float = Field(default=0, ge=0, le=1)
    assembly: str | None = None


class NightMode(Settings):
    """A permitted cap at `share` of rated power, on one turbine from 22:00 to 06:00."""

    turbine: int = Field(ge=1)
    starts_on: date
    days: int = Field(ge=1)
    share: float = Field(gt=0, lt=1)


class Exports(Settings):
    """What only the exports have. A study of the scenario knows nothing of it."""

    curtailment: Curtailment | None = None
    spells: list[Spell] = Field(default_factory=list)
    night_modes: list[NightMode] = Field(default_factory=list)
    retrofits: dict[str, Retrofit] = Field(default_factory=dict)
    routines: dict[str, Routine] = Field(default_factory=dict)
    spares: dict[str, Spare] = Field(default_factory=dict)
    budget_availability: float | None = Field(default=None, gt=0, le=1)
    price_swing: float | None = Field(default=None, ge=0, le=2)
    electrical_loss: float | None = Field(default=None, ge=0, lt=1)
    forecast_days: int = Field(default=0, ge=0, le=16)
    contracts: dict[str, AvailabilityContract] = Field(default_factory=dict)


class Scenario(Settings):
    """A farm, its weather, its crews and its tasks, as a scenario's YAML file gives them."""

    name: str
    years: float = Field(default=10, ge=0.05, le=50)
    start: date = Field(default=date(2021, 1, 1), ge=date(1980, 1, 1), le=date(2059, 1, 1))
    timezone: Zone = "UTC"
    seed: int = Field(default=1, ge=0, lt=2**32)
    replications: int = Field(default=20, ge=1, le=10_000)
    price_per_mwh: NonNegativeFloat = 0
    site: SimulatedSite
    weather: WeatherSettings = WeatherSettings()
    day_shift: ShiftSettings
    night_shift: NightShift | None = None
    crew_vessels: CrewVessels
    dispatch: Dispatch = Dispatch()
    charters: dict[str, Charter] = Field(default_factory=dict)
    failures: dict[str, Failure] = Field(default_factory=dict)
    scheduled: dict[str, Scheduled] = Field(default_factory=dict)
    grace_days: NonNegativeFloat = 180
    hazard: TrueHazard = TrueHazard()
    from_farm: FromFarm | None = None
    exports: Exports = Exports()

    @property
    def travel_h(self) -> float:
        return self.site.distance_km / (1.852 * self.crew_vessels.speed_knots)

    @property
    def tasks(self) -> dict[str, Failure | Scheduled]:
        return {**self.failures, **self.scheduled}

    @model_validator(mode="after")
    def _can_work(self) -> Self:
        for name in self.failures.keys() & self.scheduled.keys():
            raise ValueError(f"`{name}` is both a failure and a scheduled task. Rename one.")
        for name, task in self.tasks.items():
            vessel = task.vessel if isinstance(task, Failure) else "crew"
            needs = f"the task `{name}` needs {task.technicians} technicians"
            if vessel != "crew" and vessel not in self.charters:
                raise ValueError(f"the task `{name}` needs the vessel `{vessel}`. Add it to `charters`, or use `crew`.")
            if task.technicians > self.day_shift.technicians:
                raise ValueError(f"{needs}, but `day_shift.technicians` is {self.day_shift.technicians}. Raise that.")
            if vessel == "crew" and task.technicians > self.crew_vessels.seats:
                raise ValueError(f"{needs}, but `crew_vessels.seats` is {self.crew_vessels.seats}. Raise that.")
            if isinstance(task, Scheduled) and task.months[0] > task.months[1]:
                raise ValueError(f"the task `{name}` has its last month before its first. Turn `months` round.")
        day, night = self.day_shift, self.night_shift
        if day.end - day.start < 2 * self.travel_h + 2.5:
            raise ValueError(
                f"`day_shift` leaves under 2.5 hours on site after {self.travel_h:.1f} hours of travel each way. "
                "Lengthen it, or change `site.distance_km` or `crew_vessels.speed_knots`."
            )
        if night and not (night.start >= day.end and night.end <= day.start):
            raise ValueError("`night_shift` must start after `day_shift` ends, and end next morning before it starts.")
        return self

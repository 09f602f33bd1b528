"""Every analysis and its steps."""

from collections.abc import Iterable

from uptower.analyses.step import Step
from uptower.errors import SettingsError, suggest

# Each analysis, and those that it brings with it.
ANALYSES: dict[str, tuple[str, ...]] = {
    "catalogue": (),
    "hazard": ("catalogue",),
    "diagnostics": ("catalogue",),
    "prognostics": ("catalogue",),
    "night-shifts": ("catalogue",),
    "work-list": ("catalogue", "hazard", "diagnostics", "prognostics"),
}

STEPS = (
    Step(
        "coverage",
        "Downtime catalogue",
        "catalogue",
        "catalogue.coverage",
        ("turbine_months", "downtime_catalogue", "doubts"),
        "What the catalogue could not tell from these inputs, and what would unlock it.",
    ),
    Step(
        "failure_rates",
        "Failure rates",
        "catalogue",
        "failures.failure_rates",
        ("failures", "int_exposure", "int_definitions"),
        "Failures per turbine-year, with 90% intervals that allow for differences between turbines.",
    ),
    Step(
        "survival_fits",
        "Time between failures",
        "catalogue",
        "failures.survival",
        ("failure_gaps", "int_definitions"),
        "Kaplan-Meier, exponential and Weibull fits of the time between failures.",
    ),
    Step(
        "tidal_comparison",
        "Tidal access",
        "catalogue",
        "failures.tidal_comparison",
        ("failures", "visits", "turbines", "turbine_months", "int_exposure", "int_definitions"),
        "Tidally restricted turbines against the rest, with an interval on each difference.",
    ),
    Step(
        "hazard",
        "Hazard model",
        "hazard",
        "hazard.hazard",
        ("time_to_event", "turbines", "int_definitions", "int_data_span"),
        "The Bayesian hazard model: effects of scheduled work, season and turbine, and each turbine's chance of failing.",
        settings=("hazard",),
        has_sampler=True,
    ),
    Step(
        "diagnostics",
        "Fault diagnosis",
        "diagnostics",
        "diagnostics.diagnostics",
        ("int_signal_days", "int_component_work", "stg_inspections", "stg_turbines", "int_data_span"),
        "Each component's daily probability of a fault, its alarms and sensor faults, and a backtest against the work orders.",
        settings=("components", "diagnostics"),
    ),
    Step(
        "prognostics",
        "Remaining life",
        "prognostics",
        "prognostics.prognostics",
        (
            *("int_component_work", "stg_inspections", "stg_turbines", "int_signal_days", "int_data_span"),
            *("failures", "int_exposure", "int_definitions", "int_text_assemblies"),
        ),
        "Each part's remaining life, and when to inspect or repair it.",
        settings=("components",),
        has_sampler=True,
        runs_aside=True,
    ),
    Step(
        "night_shifts",
        "Night shifts",
        "night-shifts",
        "night_shifts.night_shifts",
        (
            "int_hourly_conditions",
            "int_repair_visits",
            "downtime_catalogue",
            "performance_records",
            "int_work_period",
            "turbines",
            "failures",
            "power_curves",
        ),
        "Whether night shifts pay, in which months and with how many people.",
        settings=("night_shifts", "price_per_mwh"),
        has_sampler=True,
    ),
    Step(
        "work_list",
        "Work list",
        "work-list",
        "work_list.work_list",
        (
            "open_work",
            "turbines",
            "turbine_months",
            "failures",
            "downtime_catalogue",
            "int_text_assemblies",
            "int_hourly_conditions",
            "int_data_span",
        ),
        "What to do next, by the expected cost of waiting.",
        settings=("components", "night_shifts", "price_per_mwh"),
        after=("failure_rates", "hazard", "diagnostics", "prognostics"),
    ),
)


def with_dependencies(only: Iterable[str]) -> list[str]:
    """All analyses if none is named."""
    wanted = set(only) or set(ANALYSES)
    for name in sorted(wanted - ANALYSES.keys()):
        raise SettingsError(f"--only {name}: there is no such analysis. {suggest(name, ANALYSES)}")
    wanted.update(*(ANALYSES[name] for name in wanted.copy()))
    return [name for name in ANALYSES if name in wanted]

"""Every analysis and its steps."""

from collections.abc import Collection, Iterable

from uptower.analyses.step import Step
from uptower.errors import SettingsError, suggest
from uptower.farm.output_contracts import output_tables

# Each analysis, and those that it brings with it.
ANALYSES: dict[str, tuple[str, ...]] = {
    "catalogue": (),
    "hazard": ("catalogue", "diagnostics"),
    "diagnostics": ("catalogue",),
    "prognostics": ("catalogue", "diagnostics"),
    "night-shifts": ("catalogue",),
    "changes": ("catalogue",),
    "year-ahead": ("catalogue", "hazard", "diagnostics", "prognostics"),
    "work-list": ("catalogue", "hazard", "diagnostics", "prognostics", "year-ahead"),
}

STEPS = (
    Step(
        "coverage",
        "Downtime catalogue",
        "catalogue",
        "downtime",
        "catalogue.coverage",
        (
            *("turbine_months", "downtime_catalogue", "doubts", "time_allocation", "energy_losses"),
            *("shortfall_limits", "reallocations", "contract_availability", "series_coverage", "mean_price"),
        ),
        "What the catalogue could not tell from these inputs, and what would unlock it.",
        settings=("price_per_mwh", "is_price_set"),
    ),
    Step(
        "failure_rates",
        "Failure rates",
        "catalogue",
        "failures",
        "failures.failure_rates",
        ("failures", "exposure", "failure_definitions"),
        "Failures per turbine-year, with 90% intervals that allow for differences between turbines.",
        settings=("failure_definition",),
    ),
    Step(
        "published_comparison",
        "Published rates",
        "catalogue",
        "failures",
        "published.published_comparison",
        ("failures", "exposure", "failure_definitions", "published_rates"),
        "Failure rates beside those of Carroll et al. 2016, and the rates that an offshore farm should expect.",
    ),
    Step(
        "survival_fits",
        "Time between failures",
        "catalogue",
        "failures",
        "failures.survival",
        ("failure_gaps", "failure_definitions"),
        "Kaplan-Meier, exponential and Weibull fits of the time between failures.",
    ),
    Step(
        "tidal_comparison",
        "Tidal access",
        "catalogue",
        "failures",
        "tides.tidal_comparison",
        ("failures", "visits", "turbines", "turbine_months", "exposure", "failure_definitions", "downtime_catalogue"),
        "Tidally restricted turbines against the rest, with an interval on each difference.",
    ),
    Step(
        "hazard",
        "Hazard model",
        "hazard",
        "failures",
        "hazard.hazard",
        ("time_to_event", "turbines", "failure_definitions", "data_span"),
        "The Bayesian hazard model: effects of scheduled work, season and turbine.",
        settings=("hazard",),
        has_sampler=True,
    ),
    Step(
        "diagnostics",
        "Fault diagnosis",
        "diagnostics",
        "condition",
        "diagnostics.diagnostics",
        (
            "signal_days",
            "component_work",
            "answers",
            "turbines",
            "data_span",
            "anemometer_drifts",
            "work_by_assembly",
            "text_assemblies",
        ),
        "Each component's daily probability of a fault, its alarms and sensor faults, and a backtest against the work orders.",
        settings=("components", "diagnostics"),
        is_scored=True,
    ),
    Step(
        "forecast",
        "Risk of failure",
        "hazard",
        "failures",
        "forecast.forecast",
        ("risk_days", "failures", "failure_definitions", "turbines", "site_hours", "forecast_hours", "data_span"),
        "Each turbine's chance of failing, by the risk model or by the plain rule that did better on the last year.",
        settings=("plan",),
        takes=("alarms",),
        is_scored=True,
    ),
    Step(
        "prognostics",
        "Remaining life",
        "prognostics",
        "condition",
        "prognostics.prognostics",
        (
            *("component_work", "inspections", "turbines", "signal_days", "data_span"),
            *("failures", "exposure", "failure_definitions", "text_assemblies", "published_rates"),
        ),
        "Each part's remaining life, and when to inspect or repair it.",
        settings=("components",),
        takes=("diagnosis_matrix", "alarms"),
        is_scored=True,
        has_sampler=True,
    ),
    Step(
        "night_shifts",
        "Night shifts",
        "night-shifts",
        "decisions",
        "night_shifts.night_shifts",
        (
            "hourly_conditions",
            "repair_visits",
            "downtime_catalogue",
            "performance_records",
            "work_period",
            "turbines",
            "failures",
            "power_curves",
            "mean_price",
            "data_span",
        ),
        "Whether night shifts pay, in which months and with how many people.",
        settings=("night_shifts",),
        has_sampler=True,
    ),
    Step(
        "changes",
        "Effects of changes",
        "changes",
        "changes",
        "changes.changes",
        (
            *("turbine_changes", "turbines", "free_hours", "running_losses", "turbine_days", "failures"),
            *("failure_definitions", "downtime_catalogue", "signal_days", "text_assemblies", "mean_price", "data_span"),
        ),
        "What each change, retrofit and major replacement did to power, faults and signals.",
        settings=("components",),
    ),
    Step(
        "year_ahead",
        "The year ahead",
        "year-ahead",
        "decisions",
        "year_ahead.year_ahead",
        (
            *("turbines", "turbine_days", "stop_days", "downtime_catalogue", "failures", "failure_definitions"),
            *("work_orders", "component_work", "work_period", "visits", "answers", "contract_stops", "contract_losses"),
            *("site_hours", "mean_price", "published_rates", "data_span"),
        ),
        "Next year's failures, cost and downtime, the spares to hold, the crane campaigns and the service months.",
        settings=("components", "contracts", "cranes", "spares", "routines", "plan", "night_shifts"),
        takes=("remaining_life", "life_draws", "hazard_curves", "hazard_spells"),
        is_scored=True,
    ),
    Step(
        "work_list",
        "Work list",
        "work-list",
        "decisions",
        "work_list.work_list",
        (
            *(
                "open_work",
                "turbines",
                "turbine_months",
                "failures",
                "downtime_catalogue",
                "text_assemblies",
                "data_span",
            ),
            *(
                "running_losses",
                "power_curves",
                "mean_price",
                "site_hours",
                "forecast_hours",
                "visits",
                "published_rates",
            ),
            *("answers", "log_warnings", "fault_stops", "cap_hours", "work_orders", "events"),
        ),
        "What to do next, by the expected cost of waiting, and on which day.",
        settings=("components", "night_shifts", "plan", "routines", "mandatory_codes", "noise_codes", "assembly_rules"),
        takes=(
            *("assembly_failure_rates", "failure_forecast", "forecast_terms"),
            *("alarms", "diagnosis_matrix", "remaining_life", "life_updates", "campaigns"),
        ),
    ),
)


def steps_before(step: Step) -> list[Step]:
    """Those whose tables it takes."""
    names = {output_tables()[table].step for table in step.takes}
    return [other for other in STEPS if other.name in names]


def steps_of(analyses: Collection[str]) -> list[Step]:
    return [step for step in STEPS if step.analysis in analyses]


def with_dependencies(only: Iterable[str]) -> list[str]:
    """All analyses if none is named."""
    wanted = set(only) or set(ANALYSES)
    for name in sorted(wanted - ANALYSES.keys()):
        raise SettingsError(f"--only {name}: there is no such analysis. {suggest(name, ANALYSES)}")
    wanted.update(*(ANALYSES[name] for name in wanted.copy()))
    return [name for name in ANALYSES if name in wanted]

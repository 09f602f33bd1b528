"""The `night-shifts` analysis."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import special

from uptower.analyses.step import Inputs, Outcome
from uptower.analyses.whole_weeks import fitted_to, monday_before
from uptower.errors import NotEnoughData
from uptower.night_shifts.business_case import BusinessCase
from uptower.night_shifts.model import WEAK_PRIOR, NightFit, fit_weeks
from uptower.night_shifts.weeks import MEASURES, ReplayedFarm, Weeks, replay_weeks
from uptower.support.arrays import steady
from uptower.support.conventions import TAIL
from uptower.support.sampling import summarise

LEAST_WEEKS, LEAST_REPAIRS = 26, 20
_LONGEST_MONTH, _YEAR = pd.Timedelta(days=31), pd.Timedelta(days=365)
# A week with such a repair would seem to gain nothing from it.
_UNTIMED_REPAIRS = "from downtime_catalogue where maintenance_type = 'corrective' and visit_evidence = 'work_orders'"


def night_shifts(inputs: Inputs) -> Outcome:
    settings, until, outcome = inputs.settings.night_shifts, _weeks_end(inputs), Outcome()
    site = _site(inputs, until)
    weeks = replay_weeks(site, settings)
    if len(weeks.month) < LEAST_WEEKS:
        raise NotEnoughData(
            f"It needs {LEAST_WEEKS} weeks with waves, SCADA power and work records, and there are {len(weeks.month)}."
        )
    settled = replace(site, hours=site.hours[site.hours.index < until])
    fit = _fit(inputs, settled, weeks, outcome) if weeks.saved[-1].sum(axis=0).all() else None
    case = BusinessCase(
        weeks,
        fit,
        settings,
        inputs.price_per_mwh,
        site.turbines["rated_power_kw"].sum() / 1000,
        inputs.settings.seed,
    )
    tables = {
        "night_shift_months": case.months(),
        "night_shift_years": case.years(),
        "night_shift_sensitivity": case.sensitivity(),
    }
    outcome.tables |= tables | {"night_shift_weeks": _weeks_table(weeks)}
    if fit:
        outcome.add_fit(
            "night_shifts",
            "the night shifts' effect",
            fit.posterior,
            **tables,
            night_shift_priors=_priors(fit),
            night_shift_checks=_checks(fit, weeks),
        )
    outcome.figures = {
        "weeks": len(weeks.month),
        "hours_without_waves": weeks.hours_without_waves,
        "repairs": site.visits["event_id"].nunique(),
        "months_with_night_work": len(weeks.night_months),
        "capacity_mw": case.capacity_mw,
        **{f"works_nights_in_month_{month}": 1 for month in weeks.night_months},
    }
    return outcome


def _weeks_end(inputs: Inputs) -> pd.Timestamp:
    """A stop's loss within a month is shared among its weeks by time, so one that goes on still moves them.

    Those weeks wait, on a farm that has a year without them.
    """
    until = fitted_to(inputs)
    earliest = until - _LONGEST_MONTH
    ((data_from, standing_since),) = inputs.frame(
        "select data_from, (select min(started_at) from downtime_catalogue where started_at < $1 and ended_at >= $1) from data_span",
        until,
    ).itertuples(index=False)
    if pd.isna(standing_since) or earliest - data_from < _YEAR:
        return until
    return monday_before(max(standing_since, earliest), inputs.settings.timezone)


def _site(inputs: Inputs, until: pd.Timestamp) -> ReplayedFarm:
    """Its hours go on beyond `until`, for the repairs that were then under way."""
    hours = inputs.frame("select * from hourly_conditions order by hour_at")
    visits = inputs.frame("select * from repair_visits where failed_at < ? order by all", until)
    lacking = ["`wave_height_m` in `weather`"] if hours["wave_height_m"].isna().all() else []
    if (repairs := visits["event_id"].nunique()) < LEAST_REPAIRS:
        lacking.append(
            f"{LEAST_REPAIRS} repairs with timed visits, from `transfers` and `work_orders` (there are {repairs})"
        )
    if lacking:
        has_untimed = len(inputs.frame(f"{_UNTIMED_REPAIRS} limit 1"))
        why = " Work orders' times do not say in which hours the work was done." * (
            has_untimed and repairs < LEAST_REPAIRS
        )
        raise NotEnoughData(f"It needs {', and '.join(lacking)}.{why}")
    records = inputs.frame(
        f"""
        select records.* from performance_records as records, work_period as work
        where period = 'week' and records.ended_at > work.started_at and records.started_at < least(work.ended_at, ?)
            and not exists (from ({_UNTIMED_REPAIRS}) as repairs where repairs.ended_at between records.started_at and records.ended_at)
        order by all""",
        until,
    )
    turbines = inputs.frame(
        """
        select turbines.*, (select count(*) from failures where is_chosen and turbine = turbines.turbine and started_at < $1)
            / date_diff('second', observed_from, least(observed_to, $1)) as failure_rate
        from turbines where observed_from < $1 order by turbine""",
        until,
    )
    hours, records = steady(hours.set_index("hour_at")), steady(records)
    return ReplayedFarm(inputs.settings.timezone, hours, turbines.set_index("turbine"), visits, records)


def _fit(inputs: Inputs, site: ReplayedFarm, weeks: Weeks, outcome: Outcome) -> NightFit:
    """In two stages: simulated weeks under the weak prior, and then the farm's under that posterior."""
    from uptower.night_shifts.simulated import fit_simulated  # the simulator takes a while to load
    from uptower.simulation.from_farm import power_curve_of

    settings, seed = inputs.settings.night_shifts, inputs.settings.seed
    prior, scale = WEAK_PRIOR, np.maximum(weeks.by_day.mean(axis=0), weeks.saved[-1].mean(axis=0))
    with outcome.unless_lacking("The simulator's prior for night shifts, so a weak one serves"):
        curve = power_curve_of(steady(inputs.frame("select * from power_curves order by all")))
        first = fit_simulated(site, curve, settings, seed)
        outcome.add_fit("night_shifts_simulated_prior", "the simulated prior of night shifts", first.posterior)
        prior, scale = first.as_prior(), first.scale
    return fit_weeks(weeks, settings.form, scale, prior, seed, has_thirds=len(site.turbines) >= 6)


def _weeks_table(weeks: Weeks) -> pd.DataFrame:
    return pd.concat(
        pd.DataFrame(
            {
                "technicians": crew,
                "started_at": weeks.started_at,
                "lost_mwh_per_mw_by_day": weeks.by_day[:, 0],
                "saved_mwh_per_mw": saved[:, 0],
                "availability_by_day": 1 - weeks.by_day[:, 1],
                "availability_gain_pp": 100 * saved[:, 1],
                "nights_worked": worked,
            }
        )
        for crew, saved, worked in zip(weeks.crews, weeks.saved, weeks.nights_worked, strict=True)
    )


def _priors(fit: NightFit) -> pd.DataFrame:
    """The year's intercept and effect at each stage, on the model's own scale."""
    keys = pd.MultiIndex.from_product([MEASURES, ["intercept", "effect"]], names=["measure", "parameter"]).to_frame(
        index=False
    )
    stages = {"posterior": summarise(fit.posterior.draws["year"])}
    priors = {"weak prior": WEAK_PRIOR}
    if fit.prior is not WEAK_PRIOR:
        priors = {"simulated prior": fit.prior} | priors
    for stage, prior in priors.items():
        mean, margin = prior.mean.ravel(), special.ndtri(1 - TAIL) * prior.sd.ravel()
        stages[stage] = pd.DataFrame({"mean": mean, "low": mean - margin, "high": mean + margin})
    return pd.concat(
        keys.assign(stage=stage).join(stages[stage]).assign(conflicts=fit.conflicts().ravel())
        for stage in reversed(stages)
    )


def _checks(fit: NightFit, weeks: Weeks) -> pd.DataFrame:
    """Each month's mean of day-only weeks, against the model's prediction of that mean."""
    predicted, months = fit.predict_by_day(weeks.month, np.random.default_rng(0)), np.unique(weeks.month)
    return pd.concat(
        summarise(
            np.column_stack([predicted[:, weeks.month == month, number].mean(axis=1) for month in months]), "predicted"
        ).assign(
            measure=measure,
            month=months + 1,
            observed=[weeks.by_day[weeks.month == month, number].mean() for month in months],
        )
        for number, measure in enumerate(MEASURES)
    )

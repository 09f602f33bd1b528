"""The Python steps of the `catalogue` analysis."""

import pandas as pd

from uptower.analyses.step import Inputs, Outcome
from uptower.reliability import Rate, failure_rate, fit_survival
from uptower.reliability.rates import HOURS_PER_YEAR
from uptower.sql import scalar


def coverage(inputs: Inputs) -> Outcome:
    months = inputs.frame("select * from turbine_months")
    outcome = Outcome(figures={"observed_h": months["observed_h"].sum(), "down_h": months["down_h"].sum()})
    if not months["observed_h"].sum():
        outcome.skipped["Downtime and availability"] = (
            "No source shows when turbines ran. Add `events`, or `scada` that was not filtered (`shows_downtime`), "
            "for a time after `commissioned_on`."
        )
    if unknown_h := months["lost_energy_unknown_h"].sum():
        outcome.skipped[f"Lost energy for {unknown_h:,.1f} hours of downtime"] = (
            "Nothing says what the turbine could have made. `scada` with `power_kw` for those hours would unlock it, "
            "or `weather` with `wind_speed_ms` for them and for a time that has SCADA."
        )
    if unclassified_h := months["unclassified_h"].sum():
        outcome.skipped[f"The category of {unclassified_h:,.1f} hours of downtime"] = (
            "They count as down in both availabilities. `iec_category` in `events` would unlock it."
        )
    return outcome


def failure_rates(inputs: Inputs) -> Outcome:
    outcome = Outcome()
    rows = []
    if scalar(inputs.connection, "select count(*) from downtime_catalogue where iec_category <> 'unclassified'"):
        turbines = inputs.frame("""
            select sum(observed_h) as observed_h,
                (select count(*) from failures where turbine = months.turbine) as count
            from turbine_months as months group by turbine order by turbine""")
        rows.append(("forced_outage", *failure_rate(turbines["count"], turbines["observed_h"] / HOURS_PER_YEAR)))
    else:
        outcome.skipped["Failure rate"] = "No stop has a category. `iec_category` in `events` would unlock it."
    outcome.tables["failure_rates"] = pd.DataFrame(rows, columns=["definition", *Rate._fields])
    return outcome


def survival(inputs: Inputs) -> Outcome:
    fit = fit_survival(inputs.frame("select * from failure_gaps order by all"))
    return Outcome({"survival_fits": fit.parameters, "survival_curves": fit.curves})

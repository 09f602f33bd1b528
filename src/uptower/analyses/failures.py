"""The steps of the `catalogue` analysis that count failures."""

import pandas as pd

from uptower.analyses.step import Inputs, Outcome
from uptower.errors import NotEnoughData
from uptower.reliability import Difference, Rate, compare_groups, failure_rate, fit_survival
from uptower.support.conventions import HOURS_PER_YEAR

CHOSEN_EXPOSURE = "(select * from exposure semi join (from failure_definitions where is_chosen) using (definition))"


def _rates(counts: pd.DataFrame, by: str) -> pd.DataFrame:
    rows = [
        (name, *failure_rate(own["failures"], own["observed_h"] / HOURS_PER_YEAR))
        for name, own in counts.groupby(by, sort=False)
    ]
    kinds = {by: "string", **dict.fromkeys(Rate._fields, float), "failures": int}
    return pd.DataFrame(rows, columns=[by, *Rate._fields]).astype(kinds)


def failure_rates(inputs: Inputs) -> Outcome:
    by_definition = inputs.frame("""
        select definition, any_value(observed_h) as observed_h, count(started_at) as failures
        from exposure left join failures using (definition, turbine)
        group by definition, turbine order by definition, turbine""")
    by_assembly = inputs.frame(f"""
        with chosen as (select turbine, coalesce(assembly, 'unassigned') as assembly from failures where is_chosen)
        select assembly, any_value(observed_h) as observed_h, count(chosen.turbine) as failures
        from {CHOSEN_EXPOSURE} cross join (select distinct assembly from chosen)
        left join chosen using (turbine, assembly)
        group by assembly, turbine order by assembly, turbine""")
    rates = _rates(by_definition, "definition")
    outcome = Outcome(
        {
            "failure_rates": rates,
            "assembly_failure_rates": _rates(by_assembly, "assembly").sort_values(
                "failures", ascending=False, kind="stable"
            ),
        },
        figures=dict(zip(rates["definition"], rates["rate_per_year"], strict=True)),
    )
    outcome.figures["failures"] = by_assembly["failures"].sum()
    lacking = inputs.frame("select * from failure_definitions where lacks is not null order by definition")
    for lacks, group in lacking.groupby("lacks"):
        names = ", ".join(f"`{name}`" for name in group["definition"])
        outcome.skipped[f"The failure rate as {names}"] = f"It needs {lacks}."
    return outcome


def require_chosen_definition(inputs: Inputs) -> str:
    ((name, lacks),) = inputs.connection.sql(
        "select definition, lacks from failure_definitions where is_chosen"
    ).fetchall()
    if lacks:
        raise NotEnoughData(f"Failures are defined as `{name}`, which needs {lacks}.")
    return str(name)


def survival(inputs: Inputs) -> Outcome:
    require_chosen_definition(inputs)
    fit = fit_survival(inputs.frame("select * from failure_gaps order by all"))
    return Outcome({"survival_fits": fit.parameters, "survival_curves": fit.curves})


def tidal_comparison(inputs: Inputs) -> Outcome:
    turbines = inputs.frame(f"""
        select coalesce(tidal_restriction <> 'none', false) as is_restricted, observed_h / {HOURS_PER_YEAR} as years,
            coalesce(columns('^(failures|downtime_h|visits|visit_h|technical_h|technical_pp)$'), 0)
        from turbines
        left join {CHOSEN_EXPOSURE} using (turbine)
        left join (select turbine, count(*) as failures, sum(downtime_h) as downtime_h
            from failures where is_chosen group by all) using (turbine)
        left join (select turbine, count(duration_h) as visits, sum(duration_h) as visit_h
            from visits where evidence = 'transfers' group by all) using (turbine)
        left join (select turbine, sum(technical_up_h + technical_down_h) as technical_h,
            100 * sum(technical_up_h) as technical_pp from turbine_months group by all) using (turbine)
        order by turbine""")
    if not turbines["is_restricted"].any():
        raise NotEnoughData("No turbine is restricted. Offshore, `tidal_restriction` in `turbines` would unlock it.")
    rows, reasons = [], []
    for measure, total, count in (
        ("downtime_per_failure_h", "downtime_h", "failures"),
        ("visit_length_h", "visit_h", "visits"),
        ("failures_per_year", "failures", "years"),
        ("availability_time_technical_pp", "technical_pp", "technical_h"),
    ):
        try:
            rows.append((measure, *compare_groups(turbines[total], turbines[count], turbines["is_restricted"])))
        except NotEnoughData as reason:
            reasons.append(reason)
    if not rows:
        raise reasons[0]
    table = pd.DataFrame(rows, columns=["measure", *Difference._fields]).rename(columns={"group": "restricted"})
    return Outcome({"tidal_comparison": table})

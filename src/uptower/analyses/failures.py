"""The steps of the `catalogue` analysis that count failures."""

import pandas as pd

from uptower.analyses.step import Inputs, Outcome
from uptower.errors import NotEnoughData
from uptower.reliability import Rate, failure_rate, fit_survival
from uptower.support.conventions import HOURS_PER_YEAR

CHOSEN_EXPOSURE = "(select * from exposure semi join (from failure_definitions where is_chosen) using (definition))"


def rates_of(counts: pd.DataFrame, *keys: str) -> pd.DataFrame:
    """`counts` has `failures` and `observed_h` for each of the keys and turbine."""
    rows = [
        (*names, *failure_rate(group["failures"], group["observed_h"] / HOURS_PER_YEAR))
        for names, group in counts.groupby(list(keys), sort=False)
    ]
    kinds = {**dict.fromkeys(keys, "string"), **dict.fromkeys(Rate._fields, float), "failures": int}
    return pd.DataFrame(rows, columns=[*keys, *Rate._fields]).astype(kinds)


def counts_by(inputs: Inputs, failures: str, *keys: str) -> pd.DataFrame:
    """Of the query's rows, by `definition`, the keys and turbine. A turbine with none of a kind has a count of 0."""
    columns = ", ".join(["definition", *keys])
    return inputs.frame(f"""
        with counted as ({failures})
        select {columns}, any_value(observed_h) as observed_h, count(counted.turbine) as failures
        from exposure join (select distinct {columns} from counted) using (definition)
        left join counted using ({columns}, turbine)
        group by {columns}, turbine order by {columns}, turbine""")


def _assembly_rates(inputs: Inputs) -> dict[str, pd.DataFrame]:
    named = "select * replace (coalesce(assembly, 'unassigned') as assembly) from failures"
    chosen = f"{named} where is_chosen"
    classed = counts_by(inputs, f"{chosen} and repair_class is not null", "assembly", "repair_class")
    return {
        "assembly_failure_rates": rates_of(counts_by(inputs, chosen, "assembly"), "assembly").sort_values(
            "failures", ascending=False, kind="stable"
        ),
        "assembly_rates_by_definition": rates_of(counts_by(inputs, named, "assembly"), "definition", "assembly"),
        "assembly_rates_by_class": rates_of(classed, "assembly", "repair_class"),
    }


def failure_rates(inputs: Inputs) -> Outcome:
    by_definition = inputs.frame("""
        select definition, any_value(observed_h) as observed_h, count(started_at) as failures
        from exposure left join failures using (definition, turbine)
        group by definition, turbine order by definition, turbine""")
    rates = rates_of(by_definition, "definition")
    outcome = Outcome(
        {"failure_rates": rates, **_assembly_rates(inputs)},
        figures=dict(zip(rates["definition"], rates["rate_per_year"], strict=True)),
    )
    outcome.figures["failures"] = outcome.tables["assembly_failure_rates"]["failures"].sum()
    passed_over = inputs.frame(
        "select is_chosen from failure_definitions where definition = 'baseline' and lacks is null"
    )
    if not (inputs.settings.failure_definition or passed_over["is_chosen"].all()):
        outcome.skipped["Counting failures by their repairs"] = (
            "The records show almost no repairs beside the faults, so fault episodes are counted. `work_orders` would unlock it."
        )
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

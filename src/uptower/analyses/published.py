"""The farm's failure rates beside those of Carroll et al. 2016, which are also an offshore farm's prior."""

import pandas as pd

from uptower.analyses.failures import counts_by, rates_of
from uptower.analyses.step import Inputs, Outcome
from uptower.errors import NotEnoughData
from uptower.reliability import failure_rate
from uptower.reliability.rates import with_prior
from uptower.support.conventions import HOURS_PER_YEAR

DEFINITION = "material_used"
WHOLE, UNASSIGNED = "Whole turbine", "Unassigned"
COST_BANDS = ("minor", "major", "replacement")
MOST_UNASSIGNED = 0.25
"""Above this share of failures with no assembly, a low rate of one group says nothing."""
_GROUPED = f"""
    select definition, turbine, severity_by_cost,
        unnest([if(assembly is null, '{UNASSIGNED}', coalesce(part_group, 'Other')), '{WHOLE}']) as part_group
    from failures left join published_rates using (assembly) where definition = '{DEFINITION}'"""


def published_comparison(inputs: Inputs) -> Outcome:
    published = inputs.frame("select distinct * exclude (assembly) from published_rates order by all")
    is_offshore, published = published.pop("is_offshore").any(), published.set_index("part_group")
    published.loc[WHOLE] = published.sum()
    years = (
        inputs.frame("select observed_h from exposure where definition = ?", DEFINITION)["observed_h"] / HOURS_PER_YEAR
    )
    outcome = Outcome()
    if len(years):
        table = published.join(_own_rates(inputs, published.index, years), how="outer")
        table["verdict"] = _verdicts(table)
    else:
        lacks = inputs.frame("select lacks from failure_definitions where definition = ?", DEFINITION)["lacks"][0]
        reason = f"They count `{DEFINITION}`, which needs {lacks or 'observed time'}."
        if not is_offshore:
            raise NotEnoughData(reason)
        table, outcome.skipped["The farm's own figures beside the published rates"] = published, reason
    table = table.join(_expected(table)) if is_offshore else table
    outcome.tables["published_comparison"] = table.sort_values(
        "published_per_year", ascending=False, kind="stable"
    ).reset_index(names="part_group")
    return outcome


def _own_rates(inputs: Inputs, groups: pd.Index, years: pd.Series) -> pd.DataFrame:
    rates = rates_of(counts_by(inputs, _GROUPED, "part_group"), "part_group").set_index("part_group")
    never_failed = pd.DataFrame([failure_rate(0 * years, years)] * len(groups), groups).drop(
        rates.index, errors="ignore"
    )
    rates, failures = pd.concat([frame for frame in (rates, never_failed) if len(frame)]), inputs.frame(_GROUPED)
    counts = pd.crosstab(failures["part_group"], failures["severity_by_cost"])
    return rates.join(
        (counts.reindex(rates.index, columns=COST_BANDS, fill_value=0) / years.sum()).add_suffix("_per_year")
    )


def _assigned_share(table: pd.DataFrame) -> pd.Series:
    """Of the failures that could be each row's."""
    share = 1 - table["failures"].get(UNASSIGNED, 0) / max(table["failures"][WHOLE], 1)
    return pd.Series(share, table.index).mask(table.index == WHOLE, 1)


def _verdicts(table: pd.DataFrame) -> pd.Series:
    published, assigned = table["published_per_year"], _assigned_share(table)
    return (
        pd.Series("no_clear_difference", table.index)
        .case_when(
            [
                (table["low"] > published, "higher"),
                (assigned < 1 - MOST_UNASSIGNED, "too_many_unassigned"),
                (table["high"] < published * assigned, "lower"),
            ]
        )
        .where(published.notna())
    )


def _expected(table: pd.DataFrame) -> pd.DataFrame:
    """Failures with no assembly are taken to fall as the others do."""
    known = table.assign(failures=table.get("failures", 0), years=table.get("turbine_years", 0))
    known = known.assign(assigned=_assigned_share(known)).dropna(subset="published_per_year")
    weights = known.apply(_weight, axis=1)
    failures, years = weights * known["failures"], weights * known["years"] * known["assigned"]
    rows = map(with_prior, known["published_per_year"], failures, years)
    return pd.DataFrame(rows, known.index, ["expected_per_year", "expected_low", "expected_high"])


def _weight(row: pd.Series) -> float:
    """Where turbines differ by more than chance, the record tells as much less as its interval is wider than Poisson's."""
    if not row["years"]:
        return 1.0
    poisson = failure_rate(row["failures"], row["years"])
    return float(((poisson.high - poisson.low) / (row["high"] - row["low"])) ** 2)

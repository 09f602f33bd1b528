"""The fleet's tables, from each farm's version."""

from collections.abc import Mapping

import pandas as pd

from uptower.books.account import Account
from uptower.books.ledger import Ledger
from uptower.farm.failures import FAULT_EPISODE
from uptower.fleet.outlook import summed_outlooks
from uptower.fleet.pooling import Estimate, pool_rates
from uptower.versions import Version
from uptower.versions.store import cautions_of

_RATE = ["failures", "turbine_years", "rate_per_year", "low", "high"]


def common_definition(versions: Mapping[str, Version]) -> str:
    """Whichever of `baseline` and `fault_episode` more farms support. Farms' own rules under that name would not compare."""
    supported = [name for version in versions.values() for name in version.table("failure_rates")["definition"]]
    is_redefined = any(
        FAULT_EPISODE in version.manifest["settings"]["failure_definitions"] for version in versions.values()
    )
    return max(("baseline", *[FAULT_EPISODE] * (not is_redefined), "forced_outage"), key=supported.count)


def compare_farms(
    versions: Mapping[str, Version], errors: Mapping[str, str], definition: str
) -> dict[str, pd.DataFrame]:
    """A farm that cannot support the definition has no rate: one under another would not compare."""
    rows, counts = [], {}
    for farm, version in versions.items():
        rates = version.table("failure_rates").query("definition == @definition")
        ledger = Ledger(version)
        figures = Account(ledger, ledger.whole).totals
        rows.append(
            {
                "farm": farm,
                "version": version.name,
                "is_simulated": version.manifest["settings"]["simulated"],
                "as_of": pd.Timestamp(version.manifest["as_of"]),
                "turbines": len(version.table("turbines")),
                "availability_time_operational": figures["operational"],
                "availability_time_technical": figures["technical"],
                "definition": definition,
                "caution": " ".join(cautions_of(version.manifest)) or None,
                **(rates[_RATE].iloc[0] if len(rates) else {}),
                "problem": errors.get(farm) or (None if len(rates) else f"Its data cannot support `{definition}`."),
            }
        )
        assemblies = version.table("failures").query("definition == @definition")["assembly"]
        # A farm whose failures mostly have no assembly would pass for one with few failures in each.
        if len(rates) and (assemblies.empty or assemblies.notna().mean() >= 0.5):
            counts[farm] = assemblies.value_counts()
    rows += [{"farm": farm, "problem": error} for farm, error in errors.items() if farm not in versions]
    columns = [
        "farm",
        "version",
        "is_simulated",
        "as_of",
        "turbines",
        "availability_time_operational",
        "availability_time_technical",
        "definition",
        *_RATE,
        "problem",
        "caution",
    ]
    farms = pd.DataFrame(rows, columns=columns).astype(
        {
            "problem": "string",
            "caution": "string",
            "version": "string",
            "is_simulated": "boolean",
            "turbines": "Int64",
            "failures": "Int64",
        }
    )
    return {
        "fleet_farms": farms,
        "fleet_year_ahead": summed_outlooks(versions),
        **_pooled(pd.DataFrame(counts).astype(float).fillna(0), farms.set_index("farm")["turbine_years"].astype(float)),
    }


def _pooled(counts: pd.DataFrame, years: pd.Series) -> dict[str, pd.DataFrame]:
    rates, priors = [], []
    for assembly, by_farm in counts.sort_index().iterrows() if len(counts.columns) > 1 else ():
        pooled = pool_rates(by_farm, years[by_farm.index])
        rates += [
            (assembly, farm, int(by_farm[farm]), years[farm], by_farm[farm] / years[farm], *estimate)
            for farm, estimate in zip(by_farm.index, pooled.farms, strict=True)
        ]
        priors.append(
            (
                assembly,
                *pooled.new_farm,
                pooled.prior_failures,
                pooled.prior_years,
                pooled.median,
                int((by_farm > 0).sum()),
            )
        )
    return {
        "fleet_assembly_rates": pd.DataFrame(
            rates, columns=["assembly", "farm", "failures", "turbine_years", "own_rate_per_year", *Estimate._fields]
        ),
        "fleet_assembly_priors": pd.DataFrame(
            priors,
            columns=[
                "assembly",
                *Estimate._fields,
                "prior_failures",
                "prior_years",
                "median_rate_per_year",
                "farms_with_failures",
            ],
        ),
    }

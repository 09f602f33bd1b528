"""The components that fail by a life model in the year ahead, and what their failures have taken."""

import numpy as np
import pandas as pd

from uptower.analyses.lives import YEAR
from uptower.analyses.past_weeks import PastWeeks
from uptower.analyses.step import Inputs
from uptower.farm.logistics import crane_of
from uptower.farm.settings import FarmSettings
from uptower.strategy.outlook import Wearing
from uptower.strategy.wear import Toll, WearingParts

MODELS = ("fleet", "crack_growth", "exponential")
"""The soundest first."""
USUAL_JOB_DAYS = 7
_COLUMNS = ["component", "model", "turbine", "draw", "rul_years", "next_life_years", "years_since", "caveat", "read"]


def read_life_draws(inputs: Inputs, until: pd.Timestamp) -> pd.DataFrame:
    """Those of each component's soundest model that converged, and that fits most of its parts.

    The exponential model has almost no doubt, so with no reading it would turn a guessed rate into firm dates.
    """
    draws, lives = inputs.results("life_draws"), inputs.results("remaining_life")
    if draws is None or lives is None:
        return pd.DataFrame(columns=_COLUMNS)
    judged = (
        lives.assign(
            is_sound=(lives["fit"] != "does_not_fit") & lives["is_converged"],
            is_guess=lives["fit"] == "prior_only",
            is_read=lives["fit"] == "fits",
        )
        .groupby(["component", "model"], as_index=False)
        .agg(
            sound=("is_sound", "mean"),
            guess=("is_guess", "mean"),
            read=("is_read", "median"),
            spreads=("rests_on", "first"),
        )
        .query("sound >= 0.5 and model in @MODELS and not (model == 'exponential' and guess > 0.5)")
        .sort_values("model", key=lambda models: models.map(MODELS.index))
        .drop_duplicates("component")
    )
    caveats = [
        "rests on its settings alone",
        "has the paper's spreads, and not this farm's",
        "gives intervals that are too narrow",
    ]
    judged["caveat"] = np.select(
        [judged["guess"] > 0.5, judged["spreads"].notna(), judged["model"] == "exponential"], caveats, ""
    )
    draws = draws.merge(judged).assign(years_since=lambda rows: (until - rows["as_of"].dt.tz_localize(None)) / YEAR)
    return draws[_COLUMNS].sort_values(_COLUMNS[:4], ignore_index=True)


def wearing_of(
    life_draws: pd.DataFrame, past: PastWeeks, turbines: int, settings: FarmSettings, chance: np.random.Generator
) -> dict[str, Wearing]:
    """A replacement's downtime is the component's own, else that of any component, else the wait for a crane."""
    items, found = past.items.dropna(subset="replaces"), {}
    stops = items.dropna(subset="swapped_at").groupby(["replaces", "turbine", "swapped_at"], as_index=False)
    swaps = stops.agg(down_h=("down_h", "sum"), goes_on=("goes_on", "any"), is_failure=("is_fault", "any"))
    swaps = swaps[swaps["is_failure"].astype(bool) & ~swaps["goes_on"].astype(bool)]
    for name, draws in life_draws.groupby("component"):
        name, first = str(name), draws.iloc[0]
        parts = WearingParts.of(draws, first["years_since"])
        own_stops, costs = swaps[swaps["replaces"] == name], settings.components[name].costs
        down_h = Toll.of(
            (own_stops if len(own_stops) else swaps)["down_h"].astype(float), 24 * _wait_days(name, settings)
        )
        cost = Toll.of(items["cost"][items["replaces"] == name].astype(float), costs.repair if costs else np.nan)
        basis = f"the life model `{first['model']}`" + f", which {first['caveat']}" * bool(first["caveat"])
        basis += ", and an assumed wait for a crane" * (not down_h.cases)
        unknown = max(turbines - len(parts.turbines), 0)
        found[name] = Wearing(
            first["model"],
            parts.with_unknown(unknown, chance),
            cost,
            down_h,
            past.potential_mw,
            basis,
            first["read"] == 1,
            first["caveat"] or None,
        )
    return found


def _wait_days(name: str, settings: FarmSettings) -> float:
    crane = settings.cranes.get(crane_of(name, settings.cranes) or "")
    return crane.notice_days + 2 * crane.days_per_job if crane else settings.plan.crane_notice_days + USUAL_JOB_DAYS

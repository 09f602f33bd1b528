"""From daily probabilities to alarm episodes, and how those fare against the failures that followed."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from uptower.farm.components import Costs, Diagnostics
from uptower.support.arrays import Floats

LEAST_LEAD_DAYS, MOST_LEAD_DAYS, SAME_ALARM_DAYS = 2, 60, 14
SILENCE_DAYS = 30
_DAY = pd.Timedelta(days=1)


class Episode(NamedTuple):
    """Day numbers: of the first sign, of the alarm, and of its end, which is None while it stands."""

    first: int
    raised: int
    ended: int | None


def cost_threshold(costs: Costs) -> float:
    """An inspection pays where the chance of a fault, times what an early repair saves, exceeds its cost."""
    return min(costs.inspection / (costs.failure - costs.repair), 0.99)


def episodes(
    total: Floats, loudest: Floats, repaired: set[int], threshold: float, settings: Diagnostics
) -> Iterator[Episode]:
    """An alarm needs `persistence_days` signs among the last two more days with a verdict.

    A sign is a total at the threshold. Under the mended rule it is also one agent's verdict a third of the way from
    there to 1, since a weighted mean hides a fault that only one agent can see. The alarm ends after `clear_days` at
    under half of those, with a repair, or after a month with no verdict.
    """
    strength = total / threshold
    if settings.rule == "mended":
        strength = np.fmax(strength, loudest / (threshold + (1 - threshold) / 3))
    recent: list[tuple[int, bool]] = []
    standing, quiet, heard = None, 0, 0
    for day, value in enumerate(strength.tolist()):
        if not math.isnan(value):
            recent, heard = [*recent[-settings.persistence_days - 1 :], (day, value >= 1)], day
            quiet = quiet + 1 if value < 0.5 else 0
            signs = [when for when, is_sign in recent if is_sign] if value >= 1 else []
            if standing is None and len(signs) >= settings.persistence_days:
                standing = Episode(signs[0], day, None)
        if day in repaired or day - heard > SILENCE_DAYS or (standing and quiet >= settings.clear_days):
            if standing and standing.raised < day:
                yield standing._replace(ended=day)
            standing, recent = None, []
    if standing:
        yield standing


def backtest(alarms: pd.DataFrame, failures: pd.DataFrame, as_of: pd.Timestamp) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The failures with their `lead_days`, and the alarms, merged where under 14 days apart, with their `outcome`.

    A failure is caught if an alarm stood 2 to 60 days before it. An alarm is false if no failure of its component follows
    within 60 days of its start, and undecided until those have passed.
    """
    keys = ["turbine", "component"]
    spans = (
        alarms[[*keys, "started_at"]]
        .assign(ended_at=alarms["ended_at"].fillna(as_of))
        .sort_values([*keys, "started_at"])
    )
    is_new = ~(spans["started_at"] - spans.groupby(keys)["ended_at"].shift() < SAME_ALARM_DAYS * _DAY)
    merged = spans[is_new].drop(columns="ended_at").reset_index(drop=True)

    pairs = failures[[*keys, "failed_at"]].reset_index(names="failure").merge(spans, on=keys)
    lead, end_lead = ((pairs["failed_at"] - pairs[name]) / _DAY for name in ("started_at", "ended_at"))
    leads = (
        lead[(lead >= LEAST_LEAD_DAYS) & (end_lead <= MOST_LEAD_DAYS)]
        .clip(upper=MOST_LEAD_DAYS)
        .groupby(pairs["failure"])
        .max()
    )

    after = merged.reset_index(names="alarm").merge(failures[[*keys, "failed_at"]], on=keys)
    is_true = merged.index.isin(
        after["alarm"][((after["failed_at"] - after["started_at"]) / _DAY).between(0, MOST_LEAD_DAYS)]
    )
    outcome = np.select([is_true, merged["started_at"] + MOST_LEAD_DAYS * _DAY > as_of], ["true", "undecided"], "false")
    return failures.assign(lead_days=leads.reindex(failures.index)), merged.assign(outcome=outcome)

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
OLD_ALARM_DAYS = 30
"""Too few stand longer to tell them apart by age."""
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


def backtest(
    alarms: pd.DataFrame,
    failures: pd.DataFrame,
    as_of: pd.Timestamp,
    verdicts: pd.DataFrame | None = None,
    *,
    are_failures_known: bool = True,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The failures with their `lead_days`, and the alarms, merged where under 14 days apart, with their `outcome`.

    A failure is caught if an alarm stood 2 to 60 days before it. An alarm is false if no failure of its component follows
    within 60 days of its start, and undecided until those have passed. `verdicts` say whether a part `has_fault` when it
    was `looked_at`: one that did makes the alarm true, and one that did not decides it at once.
    """
    keys = ["turbine", "component"]
    spans = (
        alarms[[*keys, "started_at"]]
        .assign(ended_at=alarms["ended_at"].fillna(as_of))
        .sort_values([*keys, "started_at"])
    )
    is_new = ~(spans["started_at"] - spans.groupby(keys)["ended_at"].shift() < SAME_ALARM_DAYS * _DAY)
    merged = spans[is_new].drop(columns="ended_at").reset_index(drop=True)
    last_ends = spans["ended_at"].groupby(is_new.cumsum().to_numpy()).max().to_numpy()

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
    has_fault, is_sound = _found_by_people(merged.assign(ended_at=last_ends), verdicts, as_of)
    has_run_out = (merged["started_at"] + MOST_LEAD_DAYS * _DAY <= as_of) & are_failures_known
    outcome = np.select([is_true | has_fault, is_sound | has_run_out], ["true", "false"], "undecided")
    return failures.assign(lead_days=leads.reindex(failures.index)), merged.assign(outcome=outcome)


def chance_true(was_true: pd.Series, stood: pd.Series, age: pd.Timedelta) -> float:
    """For an alarm of this age, from earlier ones and how long each `stood`. False ones tend to end sooner.

    The share of all starts from one in two, and counts as two alarms beside those that stood as long.
    """
    of_all = (was_true.sum() + 1) / (len(was_true) + 2)
    as_long = was_true[stood >= min(age, OLD_ALARM_DAYS * _DAY)]
    return float((as_long.sum() + 2 * of_all) / (len(as_long) + 2))


def _found_by_people(alarms: pd.DataFrame, verdicts: pd.DataFrame | None, as_of: pd.Timestamp) -> np.ndarray:
    """For each alarm, whether a look while it stood, or soon after, found a fault; and whether one found none."""
    if verdicts is None or verdicts.empty or alarms.empty:
        return np.zeros((2, len(alarms)), bool)
    looks = alarms.reset_index(names="alarm").merge(verdicts, on=["turbine", "component"])
    looks = looks[
        looks["looked_at"].clip(upper=as_of).between(looks["started_at"], looks["ended_at"] + SAME_ALARM_DAYS * _DAY)
    ]
    return np.array([alarms.index.isin(looks["alarm"][looks["has_fault"] == found]) for found in (True, False)])

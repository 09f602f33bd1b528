"""Finds files that tell of the same time differently. Read together, the last would stand, whichever it is."""

from itertools import combinations

from uptower.errors import DataError
from uptower.onboarding.draft import Draft
from uptower.onboarding.trial import Trial

LEAST_SHARED, MOST_DIFFERING = 0.5, 0.1
"""Of the smaller one's time, and of the readings that both have. A corrected export differs in fewer."""
SAME_POWER = 0.01
HOURS_TRIED = 7
"""Of a long record, one hour in so many is compared."""
LONG_RECORD_ROWS = 1_000_000


def settle_rival_scada(trial: Trial) -> None:
    """A coarser summary of the same time is left out. Two files of one interval that disagree are a question."""
    powered = [draft for draft in trial.of("scada") if "power_kw" in trial.columns(draft)]
    for one, other in combinations(sorted(powered, key=lambda draft: _interval_s(trial, draft)), 2):
        if _interval_s(trial, one) < _interval_s(trial, other) and _shared(trial, one, other, "turbine, time::date"):
            other.left_out_because = f"{one.path} has the same turbines and days, at a shorter interval"
    powered = [draft for draft in powered if not draft.left_out_because]
    files = {shard["shard_id"]: shard["file"] for draft in powered for shard in trial.shards[draft]}
    for first, second in _disagreeing(trial, powered) if len(files) > 1 else ():
        raise DataError(
            f"{files[first]} and {files[second]} give different power for the same turbines and times. Which holds the measured "
            "means?\nMove the other away, or name only the right files after --from, and run `init` again."
        )


def _interval_s(trial: Trial, draft: Draft) -> int:
    return int(min(shard["intervals"][0] or 0 for shard in trial.shards[draft]))


def _shared(trial: Trial, one: Draft, other: Draft, key: str) -> bool:
    rows = trial.rows if one.table == "scada" else trial.all_rows
    ones, others = (f"select distinct {key} from {rows(draft)}" for draft in (one, other))
    ((shared, size),) = trial.fetch(
        f"select count(*), (select count(*) from ({others})) from ({ones} intersect {others})"
    )
    return bool(shared > LEAST_SHARED * size)


def _disagreeing(trial: Trial, drafts: list[Draft]) -> list[tuple[int, int]]:
    rows = trial.rows(*drafts)
    ((count,),) = trial.fetch(f"select count(*) from {rows}")
    every = HOURS_TRIED if count > LONG_RECORD_ROWS else 1
    return trial.fetch(f"""
        with tried as materialized (
            select turbine, time, shard_id, power_kw from {rows} where power_kw > 0 and epoch_ms(time) // 3600000 % {every} = 0
        ),
        sizes as (select shard_id, count(*) as readings from tried group by all)
        select one.shard_id, other.shard_id
        from tried as one
        join tried as other on one.turbine = other.turbine and one.time = other.time and one.shard_id < other.shard_id
        join sizes as ones on one.shard_id = ones.shard_id join sizes as others on other.shard_id = others.shard_id
        group by all
        having count(*) > {LEAST_SHARED} * min(least(ones.readings, others.readings))
            and avg((abs(one.power_kw / other.power_kw - 1) > {SAME_POWER})::integer) > {MOST_DIFFERING}
        order by all limit 1""")


def settle_rival_prices(trial: Trial) -> None:
    """Of sources for the same days, the first is read."""
    for draft in trial.of("prices"):
        ((count, first, last),) = trial.fetch(
            f"select count(price_per_mwh), min(time), max(time) from {trial.all_rows(draft)} where fault is null"
        )
        holds = f"holds {count:,} prices" + (f", from {first:%Y-%m-%d} to {last:%Y-%m-%d}" if count else "")
        earlier = trial.of("prices")[: trial.of("prices").index(draft)]
        if rival := next((other for other in earlier if _shared(trial, other, draft, "time::date")), None):
            draft.left_out_because = f"it {holds}, but so does {rival.path}, and only one can serve"
        else:
            trial.interview.mark(draft.path, f"It {holds}. If the farm is not paid these, remove this source.")

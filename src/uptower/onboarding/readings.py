"""What SCADA's values tell `init`: their unit, the turbines' ratings, and when each turbine stood still."""

from collections import Counter
from collections.abc import Mapping

import pandas as pd

from uptower.farm.contracts import contract
from uptower.farm.settings import Downtime
from uptower.ingest.rows.header import listed_columns
from uptower.onboarding.behaviour import highest_usual
from uptower.onboarding.draft import Draft
from uptower.onboarding.trial import Trial

_LEAST_KW, _MOST_KW = contract("turbines").columns["rated_power_kw"].range or (0, 0)
WATTS_BEYOND, MEGAWATTS_BELOW = 20, 0.0016
"""As shares of the rated power."""
PLATEAU_WIDTH, LEAST_PLATEAU_SHARE = 0.03, 0.01
"""A turbine has reached its rating if this share of its readings lie so near its highest."""
TOP_QUANTILES = (0.999, 0.995)
"""Its highest is the first of these at which it flattens out, since a few spikes may lie above."""
RUNNING_SHARE = 0.01
LEAST_DAYS_TO_JUDGE, LEAST_IDLE_SHARE, MOST_FILTERED_COMPLETENESS = 30, 0.005, 0.9
_WRITTEN_POWER = "coalesce(power_kw, try_cast(replace(power_kw_emptied, ',', '.') as double))"


def settle_power_unit(trial: Trial, draft: Draft, rating_kw: float | None) -> None:
    levels = f"select distinct {_WRITTEN_POWER} as level from {trial.all_rows(draft)}"  # so that a marker counts once
    ((top,),) = trial.fetch(f"select approx_quantile(level, 0.95) from ({levels})")
    least, most = (MEGAWATTS_BELOW * rating_kw, WATTS_BEYOND * rating_kw) if rating_kw else (_LEAST_KW, _MOST_KW)
    if top and top > 0 and not least <= top <= most:
        unit = "W" if top > most else "MW"
        if trial.interview.agrees(
            draft.path, f"Its power reaches {top:,.4g}. Is that {unit}?", "If not, correct `units`."
        ):
            draft.update({"units": {"power_kw": unit}})
            trial.read(draft)


def ask_if_filtered(trial: Trial, draft: Draft) -> None:
    """Weeks of readings with many gaps and no calm or stop have had those taken out, and would show 100% availability."""
    ((is_filtered,),) = trial.fetch(f"""
        select max(days) >= {LEAST_DAYS_TO_JUDGE} and sum(idle) < {LEAST_IDLE_SHARE} * sum(readings)
            and sum(read_days) < {MOST_FILTERED_COMPLETENESS} * sum(days)
        from (
            select epoch(max(time) - min(time)) / 86400 as days, sum(interval_s) / 86400 as read_days,
                count(*) as readings, count_if(power_kw <= 0) as idle
            from {trial.all_rows(draft)} where power_kw is not null group by turbine)""")
    question = "It has many gaps, and hardly a reading with no power. Were the stops filtered out of it?"
    if is_filtered and trial.interview.agrees(draft.path, question, "If not, remove `shows_downtime`."):
        draft.update({"shows_downtime": False})


def require_main_readings(trial: Trial) -> None:
    """Other signals are of use only beside power or readiness."""
    main = set(contract("scada").one_of)
    leading = [draft for draft in trial.of("scada") if trial.columns(draft) & main]
    for draft in trial.of("scada"):
        if draft not in leading:
            shared = f"select 1 from {trial.all_rows(draft)} semi join {trial.all_rows(*leading)} using (time) limit 1"
            if not (leading and trial.fetch(shared)):
                columns = listed_columns(draft.guess.grid)
                draft.left_out_because = (
                    f"it has neither power nor readiness, and no file of the same time has. {columns} If one is the mean "
                    "active power, name it as `power_kw` under `columns`"
                )


def ratings_from_power(trial: Trial) -> dict[str, float]:
    """The level at which each turbine's power flattens out. One that never did takes the others', or the farm's highest."""
    if not trial.of("scada"):
        return {}
    counted = trial.frame(f"""
        select turbine, power_kw, count(*) as readings
        from (select turbine, round(power_kw) as power_kw from {trial.rows(*trial.of("scada"))} where power_kw is not null)
        group by all order by all""")
    found = {
        str(turbine): _plateau(own.set_index("power_kw")["readings"]) for turbine, own in counted.groupby("turbine")
    }
    levels = {turbine: _round_rating(level) for turbine, (level, _) in found.items()}
    reached = {turbine: levels[turbine] for turbine, (level, is_flat) in found.items() if is_flat and level > 0}
    usual = max(Counter(reached.values()).items(), key=lambda item: item[::-1], default=(0.0, 0))[0]
    return {
        turbine: reached.get(turbine) or max(usual or max(levels.values()), level) for turbine, level in levels.items()
    }


def _plateau(readings: pd.Series) -> tuple[float, bool]:
    """From the count of readings at each power: the level at its top, and whether power flattens out there."""
    readings = readings[readings.index <= highest_usual(readings.index.to_series())]
    tops = []
    for quantile in TOP_QUANTILES:
        top = _quantile(readings, quantile)
        near = readings[abs(readings.index - top) <= PLATEAU_WIDTH * abs(top)]
        tops.append((_quantile(near, 0.5), bool(near.sum() >= LEAST_PLATEAU_SHARE * readings.sum())))
    return next((top for top in tops if top[1]), tops[0])


def _quantile(readings: pd.Series, share: float) -> float:
    return float((readings.cumsum() >= share * readings.sum()).idxmax())


def _round_rating(power_kw: float) -> float:
    step = 50 if power_kw > 500 else 5
    return min(max(round(power_kw / step) * step, _LEAST_KW), _MOST_KW)


def states_seen(rows: str) -> str:
    """From rows of SCADA: `turbine`, `time`, `until`, and whether it is `seen` running, standing, or calm."""
    return f"""(
        select turbine, time, time + to_seconds(max(interval_s)) as until,
            case
                when max(power_kw / coalesce(rated_power_kw, 1000)) > {RUNNING_SHARE} then 'running'
                when max(ready_s / interval_s) < 0.5 then 'standing'
                when max(ready_s) is not null then if(max(power_kw) is null, 'running', 'calm')
                when max(power_kw) is not null
                    then if(max(wind_speed_ms) < {Downtime().stop_wind_ms}, 'calm', 'standing')
            end as seen
        from {rows} group by turbine, time having seen is not null)"""


def agreement_with_logs(trial: Trial, draft: Draft) -> Mapping[str, float]:
    """For SCADA of one unknown turbine: how well its stops match each turbine's logged ones, from 0 to 1."""
    if not trial.of("events"):
        return {}
    scada_rows = f"(select *, null::double as rated_power_kw from {trial.all_rows(draft)} where fault is null)"
    return dict(
        trial.fetch(f"""
            with seen as materialized (from {states_seen(scada_rows)} where seen <> 'calm'),
            stopped as (
                select distinct log.turbine, seen.time, seen.seen = 'standing' as stands
                from {trial.rows(*trial.of("events"))} as log
                join seen on seen.time >= log.started_at and seen.until <= log.ended_at
                where log.is_stop is not false
            )
            select turbine, count_if(stands) / (count_if(not stands) + (select count_if(seen = 'standing') from seen))
            from stopped group by turbine order by 2 desc, 1""")
    )

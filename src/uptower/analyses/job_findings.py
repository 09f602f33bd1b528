"""Reads the marts and the other analyses' results as findings for the work list."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from uptower.analyses.alarm_states import signal_levels
from uptower.analyses.routines import last_done_of, orders_of, turbines_of
from uptower.analyses.step import Inputs, Outcome
from uptower.farm.duties import Routine
from uptower.farm.failures import taxonomy
from uptower.planning import jobs
from uptower.planning.findings import log, losses, orders, parts, stops
from uptower.planning.jobs import Finding, Prices, records

MOST_NAMED = 5
# What a standing loss takes in the turbine's usual winds. A cap of unknown level goes on as it has.
_LOSSES = """
    select losses.*, coalesce((
        select sum(slots * if(
            losses.loss = 'derating',
            greatest(power_share * rated_power_kw, losses.cap_kw) - losses.cap_kw,
            power_share * rated_power_kw * losses.shortfall
        )) / sum(slots) / 1000
        from power_curves join turbines using (turbine)
        where turbine = losses.turbine and method = 'power_curve'
    ), lost_energy_mwh / epoch(ended_at - started_at) * 3600) as loses_mw,
        if(loss = 'derating', 1 - cap_kw / rated_power_kw, shortfall) as depth
    from running_losses as losses join turbines using (turbine), data_span
    where loss in ('derating', 'underperformance') and lost_energy_mwh > 0 and (is_standing or ended_at > as_of - interval 1 year)
    order by all"""
_REPEATS = """
    with named as (
        select turbine, unnest([1, 2]) as kind, unnest([replace(failures.assembly, '_', ' '), '"' || message || '"']) as name
        from failures join downtime_catalogue using (turbine, event_id), data_span
        where is_chosen and failures.started_at > as_of - interval 1 year
    )
    select turbine, name, count(*) as times from named where name is not null
    group by turbine, kind, name having times > 1
    qualify row_number() over (partition by turbine, kind order by times desc, name) <= 2
    order by turbine, kind, times desc, name"""


def findings_of(inputs: Inputs, prices: Prices, outcome: Outcome) -> Iterator[Finding]:
    """Before the site's answers, but for those that say when a routine was done."""
    settings, now, rates = inputs.settings, inputs.now, inputs.results("assembly_failure_rates")
    work = inputs.local_frame("select * from open_work order by all", "since", "known_until")
    past = inputs.frame(
        "select code, iec_category, duration_h from downtime_catalogue where not is_open order by event_id"
    )
    yield from stops.from_stops(work[work["is_stopped"]], past, now, prices)
    for name, routine in settings.routines.items():
        found, work = _of_routine(inputs, name, routine, work, outcome)
        yield from found
    by_assembly = {} if rates is None else dict(zip(rates["assembly"], rates["rate_per_year"], strict=True))
    yield from orders.from_orders(work, by_assembly, now, prices)
    yield from log_of(inputs, prices).findings()
    episodes = inputs.local_frame(_LOSSES, "started_at", "ended_at")
    yield from losses.from_running_losses(episodes, inputs.frame("select * from cap_hours"), now, inputs.price_per_mwh)
    yield from _of_parts(inputs, prices)


def log_of(inputs: Inputs, prices: Prices) -> log.Log:
    return log.Log(
        inputs.local_frame("select * from log_warnings order by all", "started_at", "ended_at"),
        inputs.local_frame("select * from fault_stops order by all", "started_at"),
        inputs.now,
        prices,
        inputs.settings.mandatory_codes,
        inputs.settings.noise_codes,
    )


def _of_routine(
    inputs: Inputs, name: str, routine: Routine, work: pd.DataFrame, outcome: Outcome
) -> tuple[list[Finding], pd.DataFrame]:
    """An open order for it is that turbine's job instead, and takes its date. So this also gives the open work."""
    rows, last_done = orders_of(inputs, name, routine), last_done_of(inputs, name, routine)
    turbines = turbines_of(inputs, routine)
    if (unknown := [turbine for turbine in turbines if turbine not in last_done]) and not routine.first_due:
        outcome.skipped[
            f"The routine `{name}` on {', '.join(unknown[:MOST_NAMED])}{' and more' * (len(unknown) > MOST_NAMED)}"
        ] = "No order shows when it was last done. Give its `pattern` or its `first_due` in farm.yml."
    found, work = [], work.copy()
    for finding in orders.from_routine(
        name, routine, {turbine: last_done.get(turbine) for turbine in turbines}, inputs.now
    ):
        numbers = rows["work_order"][rows["is_open"] & (rows["turbine"] == finding.turbine)]
        is_ordered = (
            (work["turbine"] == finding.turbine) & work["work_order"].isin(numbers.dropna()) & ~work["is_stopped"]
        )
        work.loc[is_ordered & work["due_by"].isna(), "due_by"] = finding.due_by
        work.loc[is_ordered & routine.is_mandatory, "is_mandatory"] = True
        found += [] if is_ordered.any() else [finding]
    return found, work


def _of_parts(inputs: Inputs, prices: Prices) -> Iterator[Finding]:
    alarms, lives, forecast = map(inputs.results, ("alarms", "remaining_life", "failure_forecast"))
    if (
        alarms is not None
        and alarms["ended_at"].isna().any()
        and (matrix := inputs.results("diagnosis_matrix")) is not None
    ):
        yield from parts.from_alarms(alarms, lives, partial(signal_levels, matrix), prices)
    if lives is not None and (updates := inputs.results("life_updates")) is not None:
        readings = updates.dropna(subset="observed").drop_duplicates(["turbine", "component", "time"])
        yield from parts.from_lives(lives, readings.assign(time=inputs.local(readings["time"])), inputs.now, prices)
    if forecast is not None:
        last = inputs.local_frame(
            "select turbine, max(started_at) as started_at from failures where is_chosen group by all", "started_at"
        )
        yield from parts.from_hazard(forecast, _alarm_ratios(inputs), _repeats(inputs), dict(last.to_numpy()), prices)


def _alarm_ratios(inputs: Inputs) -> dict[str, float]:
    alarms, terms = inputs.results("alarms"), inputs.results("forecast_terms")
    if alarms is None or terms is None:
        return {}
    ratio = terms["hazard_ratio"][terms["term"] == "alarm"].prod()
    return dict.fromkeys(alarms["turbine"][alarms["ended_at"].isna()], max(float(ratio), 1))


def _repeats(inputs: Inputs) -> dict[str, str]:
    found = inputs.frame(_REPEATS).assign(text=lambda rows: rows["name"] + " (" + rows["times"].astype(str) + " times)")
    return {
        str(turbine): "In the last year these came back: " + ", ".join(repeats["text"]) + "."
        for turbine, repeats in found.groupby("turbine")
    }


def parts_of(inputs: Inputs) -> set[str]:
    return {*inputs.settings.components, *taxonomy(), *(rule.assembly for rule in inputs.settings.assembly_rules)}


def known_subjects(inputs: Inputs) -> set[str]:
    """Those that a job on this farm has had or could have."""
    codes = inputs.frame("select distinct code, message from events")
    numbers = inputs.local_frame("select distinct work_order, opened_at from work_orders", "opened_at")
    return {
        *(
            jobs.WHOLE_TURBINE,
            jobs.DERATE,
            jobs.LOST_POWER,
            jobs.COMMON_CAUSE,
            *parts_of(inputs),
            *inputs.settings.routines,
        ),
        *(log.code_subject(row.code, row.message) for row in records(codes)),
        *(orders.order_subject(row.work_order, row.opened_at) for row in records(numbers)),
    }

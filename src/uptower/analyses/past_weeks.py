"""Reads a farm's record up to the last Monday as items, and sums them by week for each measure of the year ahead."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from uptower.analyses.step import Inputs, stacked
from uptower.strategy.years import LEAST_WEEKS, MOST_YEARS, WEEKS_A_YEAR, Record

MOST_UNKNOWN_SHARE = 0.1
"""Of a week's downtime. With more, its lost energy is not known."""
LEAST_REPAIR_H = 8
"""A failure that is over within a shift has seldom needed a part from stock."""
SCHEDULED, OTHER_STOPS, UNASSIGNED = "scheduled_work", "other_stops", "unassigned"
_COUNTED_AS = {"long_failures": "failures", "orders_with_parts": "cost"}
_SWAPS = "select * from component_work where is_replacement"
# A stop counts whole on the day on which it began. `replaces` names the component that was replaced in it.
_STOPS = f"""
    with sums as (
        select event_id, min(day) as day, sum(duration_h) as down_h, sum(lost_energy_mwh) as lost_energy_mwh,
            sum(lost_energy_unknown_h) as unknown_h
        from stop_days where day < $1::date group by event_id
    ),
    swapped as (
        select stops.event_id, min(swaps.component) as replaces, min(swaps.started_at) as swapped_at
        from downtime_catalogue as stops join ({_SWAPS}) as swaps on stops.turbine = swaps.turbine
            and stops.started_at >= swaps.started_at and stops.started_at < swaps.ended_at
            and (stops.started_at = swaps.started_at or stops.maintenance_type is not null)
        group by all
    )
    select sums.*, turbine, replaces, swapped_at, ended_at >= $2 or is_open as goes_on,
        coalesce(maintenance_type = 'corrective' or iec_category in ('forced_outage', 'planned_corrective_action'), false) as is_fault,
        maintenance_type = 'annual_service' as is_service,
        case when is_fault then coalesce(assembly, '{UNASSIGNED}')
            when maintenance_type is not null or iec_category = 'scheduled_maintenance' then '{SCHEDULED}'
            else '{OTHER_STOPS}' end as subject,
        coalesce(if(replaces is null, has_jack_up or severity = 'replacement', started_at = swapped_at), false)::int as replacements
    from sums join downtime_catalogue using (event_id) left join swapped using (event_id)
    order by turbine, started_at"""
_FAILURES = f"""
    select turbine, event_id, started_at as time, coalesce(assembly, '{UNASSIGNED}') as subject, 1 as failures,
        (least(downtime_h, epoch($1 - started_at) / 3600) >= {LEAST_REPAIR_H})::int as long_failures
    from failures where is_chosen and started_at < $1 order by turbine, started_at, subject"""
_ORDERS = f"""
    select orders.turbine, coalesce(opened_at, closed_at) as time, orders.material_cost as cost,
        (orders.material_cost > 0)::int as orders_with_parts,
        maintenance_type = 'corrective' as is_fault, if(is_fault, coalesce(assembly, '{UNASSIGNED}'), '{SCHEDULED}') as subject,
        (select min(component) from ({_SWAPS}) as swaps where swaps.turbine = orders.turbine and coalesce(
            swaps.work_order = orders.work_order,
            swaps.wording = concat_ws('. ', orders.procedure, orders.description))) as replaces
    from work_orders as orders where orders.material_cost is not null and time < $1 order by all"""
# A stop that goes on is charged for the share of it that lies before the Monday.
_CHARGED = """
    with shares as (
        select event_id, sum(duration_h) filter (day < $2::date) / nullif(sum(duration_h), 0) as of_hours,
            sum(lost_energy_mwh) filter (day < $2::date) / nullif(sum(lost_energy_mwh), 0) as of_energy
        from stop_days group by event_id
    )
    select contract, event_id, started_at as time, duration_h * coalesce(of_hours, 1) as charged_h,
        lost_energy_mwh * coalesce(of_energy, 1) as charged_mwh
    from contract_stops left join shares using (event_id) where started_at < $1
    union all by name
    select contract, started_at as time,
        lost_energy_mwh * least(epoch($1 - started_at) / nullif(epoch(ended_at - started_at), 0), 1) as charged_mwh
    from contract_losses where started_at < $1
    order by contract, time, charged_h, charged_mwh"""
_WEEKS = """
    select date_trunc('week', day)::timestamp as week, sum(observed_h) as observed_h, sum(measured_h) as measured_h,
        sum(energy_mwh) as energy_mwh
    from turbine_days where day < $1::date group by all having sum(observed_h) > 0 order by week"""


@dataclass(frozen=True)
class PastWeeks:
    """`items` are the stops, the failures, the orders and what each contract charged, with their `week` and `subject`.
    `periods` has the days from and to which a measure can be counted, where that is not all the time."""

    items: pd.DataFrame
    weeks: pd.DataFrame
    periods: dict[str, tuple[pd.Timestamp, pd.Timestamp]]

    @cached_property
    def _knows_losses(self) -> pd.Series:
        sums = self.items.groupby("week")[["unknown_h", "down_h"]].sum().reindex(self.weeks.index, fill_value=0)
        return (self.weeks["measured_h"] > 0) & (sums["unknown_h"] <= MOST_UNKNOWN_SHARE * sums["down_h"])

    def record(self, measure: str, items: pd.DataFrame) -> Record | None:
        """Of some of its items. None if too few weeks have that measure."""
        weeks = self.weeks[self._knows_losses] if measure.endswith("_mwh") else self.weeks
        if period := self.periods.get(_COUNTED_AS.get(measure, measure)):
            weeks = weeks[weeks.index.to_series().between(*period)]
        if len(weeks) < LEAST_WEEKS:
            return None
        if measure == "lost_energy_mwh":
            weeks, items = self.weeks, self._with_all_losses(items)
        amounts = items.groupby(["week", "subject"])[measure].sum().unstack(fill_value=0).astype(float)
        amounts = amounts.reindex(weeks.index, fill_value=0)
        return Record(amounts.loc[:, amounts.any()], weeks["observed_h"])

    def _with_all_losses(self, items: pd.DataFrame) -> pd.DataFrame:
        """A stop in a week with no known losses loses what an hour of a fault, or of any other stop, does in the others."""
        is_known, is_fault = items["week"].map(self._knows_losses).eq(True), items["is_fault"].eq(True)
        sums = items[is_known].groupby(is_fault)[["lost_energy_mwh", "down_h"]].sum()
        lost_mw = is_fault.map(sums["lost_energy_mwh"] / sums["down_h"]).astype(float).fillna(self.potential_mw)
        return items.assign(lost_energy_mwh=items["lost_energy_mwh"].where(is_known, items["down_h"] * lost_mw))

    @property
    def weeks_with_losses(self) -> int:
        return int(self._knows_losses.sum())

    @property
    def potential_mw(self) -> float:
        """What a turbine makes on average, if it never stops."""
        weeks = self.weeks[self._knows_losses]
        lost = self.items["lost_energy_mwh"][self.items["week"].isin(weeks.index)].sum()
        return float((weeks["energy_mwh"].sum() + lost) / weeks["measured_h"].sum()) if len(weeks) else float("nan")


def read_past_weeks(inputs: Inputs, until: pd.Timestamp, monday: pd.Timestamp) -> PastWeeks:
    """`until` is in UTC, and `monday` is that day on the site's clock."""
    stops = inputs.frame(_STOPS, monday, until)
    failures, orders = (inputs.frame(query, until) for query in (_FAILURES, _ORDERS))
    charged = inputs.frame(_CHARGED, until, monday)
    replaces = stops.set_index("event_id")["replaces"]
    timed = [
        failures.assign(replaces=failures["event_id"].map(replaces)),
        orders,
        charged.assign(replaces=charged["event_id"].map(replaces), subject=charged["contract"]),
    ]
    parts = [stops, *(rows.assign(day=inputs.local(rows["time"])).drop(columns="time") for rows in timed)]
    columns = list(dict.fromkeys(name for rows in parts for name in rows))
    items = (
        stacked([rows.dropna(axis=1, how="all") for rows in parts]).reindex(columns=columns).drop(columns="event_id")
    )
    items["week"] = _week_of(pd.to_datetime(items.pop("day")))
    weeks = inputs.frame(_WEEKS, monday).set_index("week").tail(MOST_YEARS * WEEKS_A_YEAR)
    return PastWeeks(
        items[items["week"].isin(weeks.index)].reset_index(drop=True), weeks, _periods(inputs, items, monday)
    )


def _week_of(days: pd.Series) -> pd.Series:
    return days.dt.normalize() - pd.to_timedelta(days.dt.weekday, "D")


def _periods(inputs: Inputs, items: pd.DataFrame, monday: pd.Timestamp) -> dict[str, tuple[pd.Timestamp, pd.Timestamp]]:
    """A measure with no period at all gets an empty one."""
    queries = {
        "failures": "select min(counted_from), max(counted_to) from failure_definitions where is_chosen",
        "replacements": "select min(started_at), max(ended_at) from work_period",
    }
    periods = {}
    for measure, query in queries.items():
        first, last = _week_of(inputs.local(pd.to_datetime(inputs.frame(query).iloc[0])))
        periods[measure] = (first, min(last, monday)) if pd.notna(first) else (monday, monday)
    costed, (first, last) = items["week"][items["cost"] > 0], periods["replacements"]
    if costed.empty:
        return periods | {"cost": (monday, monday)}
    return periods | {"cost": (first, last) if first < monday else (costed.min(), costed.max())}

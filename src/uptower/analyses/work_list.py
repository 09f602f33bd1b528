"""The `work-list` analysis. It takes whatever the other analyses gave."""

import numpy as np
import pandas as pd

from uptower.analyses.job_findings import findings_of, known_subjects, parts_of
from uptower.analyses.seasons import USUAL_CAPACITY_FACTOR
from uptower.analyses.step import Inputs, Outcome
from uptower.analyses.weather import Weather, read_weather
from uptower.analyses.week_plan import add_week_plan
from uptower.errors import nearest
from uptower.farm.output_contracts import output_tables
from uptower.night_shifts.replay import travel_hours
from uptower.planning import jobs
from uptower.planning.answers import Answers
from uptower.planning.week import WeekPlan
from uptower.planning.windows import Windows
from uptower.planning.work_list import rank_jobs, with_campaigns, with_dates_to_keep
from uptower.support.weather_windows import Calendar

USUAL_FAILURE_H = 24
MOST_CAUTIONS = 5
# Each turbine's share of rated power while it is up. The coming month and those beside it count most, then its own record.
_RUNNING_SHARES = """
    with months as (
        select turbine, capacity_factor / availability_time_operational as share,
            (month(month) - month(as_of + interval 15 day) + 13) % 12 <= 2 as is_in_season
        from turbine_months, data_span where availability_time_operational > 0.5
    )
    select turbines.turbine, avg(share) filter (is_in_season) as in_season, avg(share) as all_year
    from turbines left join months using (turbine) group by all order by all"""


def work_list(inputs: Inputs) -> Outcome:
    outcome, today = Outcome(), inputs.now.normalize()
    turbines = inputs.frame("select * from turbines order by turbine")
    prices, weather = prices_of(inputs, turbines, outcome), read_weather(inputs)
    given = inputs.local_frame(
        "select *, decided_at = applies_to as has_clock from answers order by applies_to, file, line, job, assembly, note",
        "applies_to",
    )
    answers = Answers(given, inputs.now, parts_of(inputs), prices, inputs.settings.routines)
    in_service = set(turbines["turbine"][turbines["is_in_service"]])
    findings = answers.obeyed(list(findings_of(inputs, prices, outcome)))
    ranked = rank_jobs((finding for finding in findings if finding.turbine in in_service), today, prices)
    listed, plan = add_week_plan(inputs, ranked, weather, prices, outcome)
    finished_on = plan.visits.groupby("rank")["day"].max()
    listed = with_dates_to_keep(listed, finished_on, today, inputs.settings.plan.crane_notice_days)
    if (campaigns := inputs.results("campaigns")) is not None:
        listed = with_campaigns(listed, campaigns)
    listed = _with_chances(listed, plan, _windows(inputs, weather, turbines), today)
    answered = answers.account(known_subjects(inputs) if inputs.settings.has_source["decisions"] else parts_of(inputs))
    outcome.tables |= {"work_list": listed[list(output_tables()["work_list"].columns)], "answered_jobs": answered}
    outcome.figures |= {"jobs": len(listed), "cost_of_waiting": listed["cost_of_waiting"].sum()}
    known = [*listed["job"], *answered["job"][answered["status"] != "unknown_job"]]
    outcome.cautions += [*_impossible(listed), *_unknown_jobs(answered, given, known)]
    return outcome


def _windows(inputs: Inputs, weather: Weather, turbines: pd.DataFrame) -> Windows | None:
    waves, shifts = weather.past["wave_height_m"].asfreq("h"), inputs.settings.night_shifts
    if waves.isna().all():
        return None
    calendar = Calendar.of(waves, inputs.settings.timezone, shifts, travel_hours(turbines, shifts))
    return Windows.of(waves, calendar, inputs.now.normalize())


def _with_chances(listed: pd.DataFrame, plan: WeekPlan, windows: Windows | None, today: pd.Timestamp) -> pd.DataFrame:
    """A planned job's chances are the plan's. Desk work has none."""
    usual = pd.DataFrame(
        [
            windows.outlook(job.hours, max((job.due_by - today).days, 0))
            if windows and job.action not in jobs.DESK_WORK
            else (np.nan, np.nan)
            for job in listed.itertuples()
        ],
        listed.index,
        ["chance", "wait"],
        float,
    )
    visits, ranks = plan.visits.groupby("rank"), listed["rank"]
    p_workable = ranks.map(visits["p_workable"].prod(min_count=1)).astype(float)
    planned_on = pd.to_datetime(ranks.map(visits["day"].min()))
    return listed.assign(
        trip=ranks.map(visits["trip"].min()).astype("Int64"),
        planned_on=planned_on,
        p_workable=p_workable,
        p_window=ranks.map(plan.p_in_time).astype(float).where(p_workable.notna(), usual["chance"]),
        expected_wait_days=(planned_on - today).dt.days.where(p_workable.notna(), usual["wait"]),
    )


def _impossible(listed: pd.DataFrame) -> list[str]:
    names = [f"{job.job} (due {jobs.day(job.due_by)})" for job in listed[listed["is_impossible"]].itertuples()]
    more = f" and {len(names) - MOST_CAUTIONS} more" * (len(names) > MOST_CAUTIONS)
    return [f"Mandatory work cannot be planned in time: {', '.join(names[:MOST_CAUTIONS])}{more}."] if names else []


def _unknown_jobs(answered: pd.DataFrame, given: pd.DataFrame, known: list[str]) -> list[str]:
    unknown = given[
        given["job"].isin(answered["job"][answered["status"] == "unknown_job"]) & (given["given_by"] == "decision")
    ]
    return [
        f'{row.file}, line {row.line:.0f}: the farm has no job "{row.job}", so this answer is kept but does nothing. '
        f"Correct its name{f'; the nearest is {nearest(row.job, known)}' if known else ''}."
        for row in unknown.tail(MOST_CAUTIONS).itertuples()
    ]


def prices_of(inputs: Inputs, turbines: pd.DataFrame, outcome: Outcome) -> jobs.Prices:
    price, components = inputs.price_per_mwh, inputs.settings.components
    shares = inputs.frame(_RUNNING_SHARES).set_index("turbine")
    season = shares["in_season"].mean() / shares["all_year"].mean()
    share = shares["in_season"].fillna(shares["all_year"] * np.nan_to_num(season, nan=1))
    share, usual_share = share.fillna(share.mean()), shares["all_year"].mean()
    if pd.isna(usual_share):
        share = usual_share = USUAL_CAPACITY_FACTOR
        outcome.skipped["The work list's own value for a stopped hour"] = (
            f"With no production on record, it takes {share:.0%} of rated power."
        )
    at_rated = turbines.set_index("turbine")["rated_power_kw"] / 1000 * price
    hourly = at_rated * usual_share
    if hourly.isna().any():
        outcome.skipped["The cost of waiting, for turbines with no rating"] = "It needs `rated_power_kw` in `turbines`."
    past = inputs.frame(
        "select turbine, failures.assembly, downtime_h, material_cost from failures left join "
        "downtime_catalogue using (turbine, event_id) where is_chosen"
    )
    past["cost"] = past["downtime_h"] * past["turbine"].map(hourly).astype(float) + past["material_cost"].fillna(0)
    usual = past["cost"].mean() if len(past) else USUAL_FAILURE_H * hourly.mean()
    named = dict(inputs.frame("select wording, assembly from text_assemblies").to_numpy())
    return jobs.Prices(
        costs={name: component.costs for name, component in components.items() if component.costs},
        assemblies={
            name: assembly
            for name, component in components.items()
            if (assembly := component.assembly or named.get(name))
        },
        failure=dict(past.groupby("assembly")["cost"].mean()) | {jobs.WHOLE_TURBINE: usual},
        stopped_day=dict(24 * at_rated * share),
    )

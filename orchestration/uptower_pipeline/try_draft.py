"""Tries the `farm.yml` that `init` wrote: it checks the exports and builds the catalogue, but publishes nothing."""

from uptower.farm.settings import Farm
from uptower.onboarding.check import Checked, check_farm
from uptower.quality.inputs import READ_AFTER
from uptower.runs.inputs import ingest
from uptower.runs.work import Work
from uptower.support.workdir import Progress, Workdir, locked
from uptower_pipeline.dbt.build import build_tables
from uptower_pipeline.dbt.project import load_project
from uptower_pipeline.process import this_code

_TURBINES = """
    select turbine,
        coalesce(strftime(timezone($zone, observed_from at time zone 'UTC'), '%Y-%m-%d') || ' to '
            || strftime(timezone($zone, (observed_to - to_seconds(1)) at time zone 'UTC'), '%Y-%m-%d'), 'no data') as period,
        format('{:,}', coalesce(stops, 0)) as stops,
        format('{:,.1f}', coalesce(down_h, 0)) as "hours down",
        coalesce(format('{:.2f}%', 100 * availability), '') as availability
    from turbines
    left join (select turbine, count(*) as stops, sum(duration_h) as down_h from downtime_catalogue group by all) using (turbine)
    left join (
        select turbine, sum(availability_time_operational * observed_h) / nullif(sum(observed_h), 0) as availability
        from turbine_months group by all
    ) using (turbine)
    order by turbine"""


def try_draft(farm: Farm, workdir: Workdir, progress: Progress) -> tuple[Checked, str]:
    """The checks' outcome and, if none blocks, each turbine's period, stops and availability. A first run builds on it."""
    work = Work(farm, workdir, this_code())
    with locked(workdir, progress):
        checked = check_farm(farm, workdir)
        if checked.is_blocked:
            return checked, ""
        for name in READ_AFTER:
            ingest(work, name)
        project = load_project(workdir, farm.own_models, farm.settings.database_memory)
        build_tables(work, project, ["turbines", "turbine_months", "downtime_catalogue"])
        with work.connect() as connection:
            turbines = connection.execute(_TURBINES, {"zone": farm.settings.timezone}).df()
    return checked, turbines.to_string(index=False)

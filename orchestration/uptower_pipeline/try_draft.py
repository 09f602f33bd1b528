"""Tries the `farm.yml` that `init` wrote: it checks the exports and builds the catalogue, but publishes nothing."""

from pathlib import Path
from tempfile import TemporaryDirectory

from uptower.farm.settings import Farm
from uptower.onboarding.check import Checked, check_into
from uptower.sql import connect
from uptower.workdir import Workdir
from uptower_pipeline.dbt_runner import DbtFailure, invoke

_MODELS = ("+turbine_months", "+downtime_catalogue")
_TURBINES = """
    select turbine,
        coalesce(strftime(timezone($zone, first_at at time zone 'UTC'), '%Y-%m-%d') || ' to '
            || strftime(timezone($zone, (last_at - to_seconds(1)) at time zone 'UTC'), '%Y-%m-%d'), 'no data') as period,
        format('{:,}', coalesce(stops, 0)) as stops,
        format('{:,.1f}', coalesce(down_h, 0)) as "hours down",
        coalesce(format('{:.2f}%', 100 * availability), '') as availability
    from stg_turbines
    left join (select turbine, min(started_at) as first_at, max(ended_at) as last_at from int_timeline group by all) using (turbine)
    left join (select turbine, count(*) as stops, sum(duration_h) as down_h from downtime_catalogue group by all) using (turbine)
    left join (
        select turbine, sum(availability_time_operational * observed_h) / nullif(sum(observed_h), 0) as availability
        from turbine_months group by all
    ) using (turbine)
    order by turbine"""


def try_draft(farm: Farm, workdir: Workdir) -> tuple[Checked, str]:
    """The checks' outcome and, if none blocks, a table of each turbine's period, stops and availability."""
    workdir.parquet.mkdir(parents=True, exist_ok=True)
    memory = farm.settings.database_memory
    with TemporaryDirectory(dir=workdir.state) as scratch:
        own = Workdir(Path(scratch))
        own.state.mkdir()
        with connect(own.warehouse, memory) as connection:
            checked = check_into(connection, farm, workdir.parquet)
        if checked.is_blocked:
            return checked, ""
        only_tables = ["--resource-type", "model", "--resource-type", "seed"]
        for result in invoke(own, ["build", "--select", *_MODELS, *only_tables], memory).results:
            if result.status == "error":
                raise DbtFailure(result.message)
        with connect(own.warehouse, memory) as connection:
            turbines = connection.execute(_TURBINES, {"zone": farm.settings.timezone}).df()
    return checked, turbines.to_string(index=False)

-- One row per day with SCADA: a digest of its files, in the order in which they correct each other, and of all the
-- settings with which its readings are read.
with shards as (
    select
        date_trunc('day', first_at) as day,
        file_no,
        hash(shard_id, shows_downtime, sum(readings), bit_xor(hash(turbine, block, steps))) as digest
    from {{ ref('stg_scada_blocks') }}
    group by day, file_no, shard_id, shows_downtime
),

shared as (
    select hash(
        (
            select
                list(
                    (machines.machine, machines.rated_power_kw, machines.started_at, machines.ended_at)
                    order by machines.machine
                )
            from {{ ref('stg_machines') }} as machines
        ),
        (select list(turbines order by turbines.turbine) from {{ ref('stg_turbines') }} as turbines),
        (select list(signals order by signals.signal) from {{ ref('stg_signals') }} as signals),
        (
            select [grid.slot_s, grid.origin_s, grid.fit_every, if(grid.is_regular, 1, 0)]
            from {{ ref('int_slot_grid') }} as grid
        ),
        (
            select hash(settings.timezone, settings.stop_wind_ms, settings.cut_in_wind_ms)
            from {{ ref('stg_settings') }} as settings
        )
    ) as digest
)

select
    shards.day,
    hash(list(shards.digest order by shards.file_no, shards.digest), shared.digest) as digest
from shards
cross join shared
group by shards.day, shared.digest

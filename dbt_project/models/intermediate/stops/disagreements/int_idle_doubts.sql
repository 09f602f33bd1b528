-- One row per block in which a turbine is ready, has wind and no stop, and yet makes nothing.
-- Those with no production between them are one doubt, if they add up to more than a night's stop for bats or noise.
{{ config(materialized='view_in_place') }}
{% set least_idle_h = 12 %}

with blocks as (
    select
        blocks.turbine,
        min(blocks.first_at) as started_at,
        max(blocks.last_at) + to_seconds(max(blocks.interval_s)) as ended_at,
        max(blocks.most_power_kw / turbines.rated_power_kw) <= {{ var('idle_share') }} as is_idle,
        min(blocks.least_wind_speed_ms) >= any_value(settings.stop_wind_ms)
        and max(blocks.most_wind_speed_ms) < {{ var('storm_stop_wind_ms') }} as has_wind
    from {{ ref('stg_scada_blocks') }} as blocks
    inner join {{ ref('stg_turbines') }} as turbines on blocks.turbine = turbines.turbine
    cross join {{ ref('stg_settings') }} as settings
    where blocks.shows_downtime
    group by blocks.turbine, blocks.block
),

idle as (
    select
        *,
        count_if(not is_idle) over (partition by turbine order by started_at) as spell
    from blocks
    qualify is_idle and has_wind
),

stops as (
    select
        turbine,
        started_at,
        ended_at
    from {{ ref('int_scada_stops') }}
    union all
    select
        turbine,
        started_at,
        ended_at
    from {{ ref('int_logged_stops') }}
),

unexplained as (
    select
        idle.*,
        sum({{ hours('idle.started_at', 'idle.ended_at') }}) over (partition by idle.turbine, idle.spell) as spell_h
    from ({{ apart_from('idle', 'stops') }}) as idle
)

select
    'idle_while_ready' as kind,
    turbine,
    started_at,
    ended_at,
    true as may_hide_in_scada,
    cast(spell as text) as shared_by,
    printf('It is ready and has wind for %,.0f h, but makes no power; ', spell_h)
    || 'that time counts as generating, and its energy is in no loss.' as finding,
    started_at as maybe_down_from,
    ended_at as maybe_down_to
from unexplained
where spell_h >= {{ least_idle_h }}

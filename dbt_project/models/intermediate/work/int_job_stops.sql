-- One row per intervention, with its job: the first stop of that job. Stops of one turbine, kind and procedure are one
-- job if they share a work order, or if scheduled work goes on within a few days, as a service does after each night.
{{ config(materialized='view_in_place') }}
{% set longest_pause_h = 96 %}

with interventions as (
    select
        stops.event_id,
        stops.turbine,
        stops.started_at,
        stops.ended_at,
        work.maintenance_type,
        work.is_scheduled,
        -- A service's stop bears the procedure of any repair that was slipped into it.
        if(work.is_scheduled, null, {{ squash('work.procedure') }}) as procedure,
        string_split(work.work_orders, '; ') as orders
    from {{ ref('int_interventions') }} as work
    inner join {{ ref('int_stops') }} as stops on work.event_id = stops.event_id
),

marked as (
    select
        *,
        coalesce(list_has_any(orders, lag(orders) over alike), false)
        or coalesce(is_scheduled and started_at <= lag(ended_at) over alike + to_hours({{ longest_pause_h }}), false)
            as goes_on
    from interventions
    window alike as (partition by turbine, maintenance_type, procedure order by started_at)
)

select
    event_id,
    last_value(if(goes_on, null, event_id) ignore nulls)
        over (partition by turbine, maintenance_type, procedure order by started_at) as job_id
from marked

-- One row per definition and failure, with the energy that its stops lost. A repair with no stop lost none.
with members as (
    select
        failure_id,
        unnest(event_ids) as event_id
    from {{ ref('int_failures') }}
),

losses as (
    select
        members.failure_id,
        sum(if(members.event_id is null, 0, stops.lost_energy_mwh)) as lost_energy_mwh,
        sum(coalesce(stops.lost_energy_unknown_h, 0)) as lost_energy_unknown_h
    from members
    left join {{ ref('downtime_catalogue') }} as stops on members.event_id = stops.event_id
    group by members.failure_id
)

select
    failures.* exclude (failure_id, event_ids),  -- noqa: RF02
    losses.lost_energy_mwh,
    losses.lost_energy_unknown_h
from {{ ref('int_failures') }} as failures
inner join losses on failures.failure_id = losses.failure_id

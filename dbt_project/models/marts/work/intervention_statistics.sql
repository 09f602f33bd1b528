-- One row per maintenance type, procedure, assembly and severity. An intervention counts under each procedure and each
-- assembly worked on in it, so those rows do not add up. `mean_time_between_h` is running time per intervention: for
-- corrective work, the MTBF.
with events as (
    select * from {{ ref('downtime_catalogue') }}
    where visits > 0
),

labels as (
    select
        event_id,
        unnest(['maintenance_type', 'severity']) as grouped_by,
        unnest([maintenance_type, severity]) as label
    from events
    union
    select
        event_id,
        'procedure' as grouped_by,
        min(procedure) over (partition by {{ squash('procedure') }}) as label
    from {{ ref('int_event_jobs') }}
    union
    select
        event_id,
        'assembly' as grouped_by,
        coalesce(assembly, 'unassigned') as label
    from {{ ref('int_event_jobs') }}
    where kind = 'corrective'
),

exposure as (
    select
        sum(observed_h) as observed_h,
        sum(up_h) as up_h
    from {{ ref('int_exposure') }}
    where definition = 'baseline'
)

select
    labels.grouped_by,
    labels.label,
    count(*) as interventions,
    count(*) * 8760 / any_value(exposure.observed_h) as per_turbine_year,
    any_value(exposure.up_h) / count(*) as mean_time_between_h,
    avg(events.duration_h) as mean_downtime_h,
    avg(events.active_repair_h) filter (where events.is_repair_time_known) as mean_active_repair_h,
    avg(events.technicians) as mean_technicians,
    avg(events.visits) as mean_visits,
    sum(events.duration_h) as downtime_h,
    sum(events.lost_energy_mwh) as lost_energy_mwh,
    sum(events.lost_energy_unknown_h) as lost_energy_unknown_h
from labels
inner join events on labels.event_id = events.event_id
cross join exposure
where labels.label is not null
group by labels.grouped_by, labels.label

-- One row per maintenance type, procedure, assembly, severity and class of repair. An intervention counts under each
-- procedure and each assembly worked on in it, so those rows do not add up. `mean_time_between_h` is running time per
-- intervention: for corrective work, the MTBF. One is `alone` if it had no other procedure or, for an assembly's row,
-- named no other assembly (Anderson 2024, figures 4.7 and 4.11).
with events as (
    select * from {{ ref('downtime_catalogue') }}
    where visits > 0
),

labels as (
    select
        event_id,
        unnest(['maintenance_type', 'severity', 'repair_class']) as grouped_by,
        unnest([maintenance_type, severity, repair_class]) as label
    from events
    union
    select
        event_id,
        'procedure' as grouped_by,
        min(procedure) over (partition by {{ squash('procedure') }}) as label
    from {{ ref('int_stop_tasks') }}
    union
    select
        event_id,
        'assembly' as grouped_by,
        coalesce(assembly, 'unassigned') as label
    from {{ ref('int_stop_tasks') }}
    where kind = 'corrective'
),

members as (
    select
        labels.grouped_by,
        labels.label,
        events.*,
        if(labels.grouped_by = 'assembly', not events.has_several_assemblies, events.procedures <= 1) as is_alone
    from labels
    inner join events on labels.event_id = events.event_id
    where labels.label is not null
),

exposure as (
    select
        sum(observed_h) as observed_h,
        sum(up_h) as up_h
    from {{ ref('exposure') }}
    where definition = 'baseline'
)

select
    members.grouped_by,
    members.label,
    count(*) as interventions,
    count(*) * {{ hours_per_year() }} / any_value(exposure.observed_h) as per_turbine_year,
    any_value(exposure.up_h) / count(*) as mean_time_between_h,
    avg(members.duration_h) as mean_downtime_h,
    avg(members.active_repair_h) filter (where members.is_repair_time_known) as mean_active_repair_h,
    avg(members.technicians) as mean_technicians,
    avg(members.visits) as mean_visits,
    sum(members.duration_h) as downtime_h,
    sum(members.lost_energy_mwh) as lost_energy_mwh,
    sum(members.lost_energy_unknown_h) as lost_energy_unknown_h,
    count(distinct members.job_id) as jobs,
    sum(members.duration_h) / count(distinct members.job_id) as downtime_per_job_h,
    count(*) filter (where members.is_alone) as alone,
    avg(members.duration_h) filter (where members.is_alone) as mean_downtime_alone_h,
    avg(members.duration_h) filter (where not members.is_alone) as mean_downtime_shared_h
from members
cross join exposure
group by members.grouped_by, members.label

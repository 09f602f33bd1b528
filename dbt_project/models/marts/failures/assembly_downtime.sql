-- One row per assembly or other cause of forced outage; `unassigned` where nothing names one.
-- Repair work speaks for the whole stop. Otherwise each second goes to its own alarm.
with forced as (
    select
        timeline.*,
        coalesce(
            if(stops.maintenance_type = 'corrective' and stops.assembly_from <> 'alarm', stops.assembly, null),
            texts.assembly,
            'unassigned'
        ) as cause
    from {{ ref('int_priced_timeline') }} as timeline
    left join {{ ref('int_explained_stops') }} as stops on timeline.event_id = stops.event_id
    left join {{ ref('text_assemblies') }} as texts on timeline.message = texts.wording
    where timeline.iec_category = 'forced_outage'
)

select
    forced.cause as assembly,
    assemblies.subsystem,
    count(distinct forced.event_id) as events,
    sum(forced.duration_h) as forced_outage_h,
    sum(forced.lost_energy_mwh) as lost_energy_mwh,
    sum(forced.lost_energy_unknown_h) as lost_energy_unknown_h
from forced
left join {{ ref('stg_assemblies') }} as assemblies on forced.cause = assemblies.assembly
group by forced.cause, assemblies.subsystem

-- One row per failure definition: its rules, the time over which it can be counted, and what the data lacks for it.
-- The default is to count repairs. But records that show almost none, beside many days with a fault, miss most of them.
{% set many_fault_days = 10 %}
{% set least_repairs_per_fault_day = 0.1 %}
{% set least_repairs_per_year = 1 %}
{% set least_repairs = 5 %}

with recorded as (
    select timeline.* from {{ ref('int_timeline') }} as timeline
    inner join {{ ref('work_period') }} as work_period
        on timeline.started_at >= work_period.started_at and timeline.started_at < work_period.ended_at
    where timeline.iec_category <> 'information_unavailable'
),

repaired as (
    select count(distinct event_id) as repairs from {{ ref('int_stop_tasks') }}
    where kind = 'corrective'
),

faulted as (
    select
        count(distinct turbine || cast(started_at as date)) filter (where iec_category = 'forced_outage') as fault_days,
        sum(duration_h) / {{ hours_per_year() }} as years
    from recorded
),

record as (
    select
        faulted.fault_days >= {{ many_fault_days }}
        and repaired.repairs < {{ least_repairs_per_fault_day }} * faulted.fault_days
        and repaired.repairs < greatest({{ least_repairs_per_year }} * faulted.years, {{ least_repairs }})
            as misses_repairs
    from repaired
    cross join faulted
),

facts as (
    select
        (select count(*) > 0 from {{ ref('int_observed_stretches') }}) as has_time,
        (
            select count(*) > 0 from {{ ref('int_timeline') }} as timeline
            where timeline.event_id is not null and timeline.iec_category <> 'unclassified'
        ) as has_categories,
        (select count(done.kind) > 0 from {{ ref('int_stop_tasks') }} as done) as has_done_tasks,
        (select count(done.task_id) > 0 from {{ ref('int_stop_tasks') }} as done) as has_orders,
        (select count(done.assembly) > 0 from {{ ref('int_stop_tasks') }} as done) as has_assemblies,
        (
            select count(*) > 0 from {{ ref('int_visits') }} as visits
            where visits.evidence = 'transfers'
        ) as has_transfers,
        (
            select count(*) > 0 from {{ ref('int_stop_alarms') }} as alarms
            where alarms.is_fault
        ) as has_fault_alarms,
        count(material_cost) > 0 as has_costs,
        count(coalesce(procedure, description)) > 0 as has_texts,
        count(*) = count(kind) or count(*) filter (where kind = 'corrective') > 0 as knows_corrective
    from {{ ref('int_tasks') }}
),

judged as (
    select
        rules.*,
        case
            when not facts.has_time then 'downtime, from `events` or unfiltered `scada`'
            when rules.counts = 'forced_outage' and not facts.has_categories
                then '`iec_category` in `events`, or work records'
            when
                not facts.knows_corrective
                and (rules.counts <> 'forced_outage' or (facts.has_done_tasks and not facts.has_fault_alarms))
                then 'the corrective types under `task_types`'
            when not facts.has_done_tasks and (rules.counts <> 'forced_outage' or rules.min_repair_h > 0)
                then 'visits: `work_orders` with `transfers` or with times, or `visit_codes`'
            when rules.counts = 'material_used' and not facts.has_costs then '`material_cost` in `work_orders`'
            when
                rules.counts = 'corrective_work' and rules.either_transfer and not facts.has_transfers
                then '`transfers`'
            when (rules.with_opportunistic or rules.with_balance_of_plant) and not facts.has_orders then '`work_orders`'
            when
                (rules.without_retrofit_or_service or rules.without_fault_finding)
                and not (facts.has_orders and facts.has_texts)
                then '`procedure` or `description` in `work_orders`'
            when
                (rules.without_unassigned or rules.per_assembly)
                and rules.counts <> 'forced_outage'
                and not facts.has_assemblies
                then 'work that names an assembly, or `assembly_rules`'
        end as lacks
    from {{ ref('stg_failure_definitions') }} as rules
    cross join facts
)

select
    judged.* exclude (without_outside_causes),  -- noqa: RF02
    judged.definition = coalesce(
        settings.failure_definition,
        if(
            bool_or(judged.definition = 'baseline' and judged.lacks is null) over () and not record.misses_repairs,
            'baseline',
            'fault_episode'
        )
    ) as is_chosen,
    if(judged.counts = 'forced_outage', span.data_from, work_period.started_at) as counted_from,
    if(judged.counts = 'forced_outage', span.as_of + to_seconds(1), work_period.ended_at) as counted_to,
    judged.without_outside_causes
from judged
cross join record
cross join {{ ref('stg_settings') }} as settings
cross join {{ ref('work_period') }} as work_period
cross join {{ ref('data_span') }} as span

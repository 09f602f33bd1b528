-- One row per span of SCADA that is blank or no measurement, and per machine whose power steps above its old ceiling.
-- A ceiling is the highest power of two months or more, if many days reached it.
{{ config(materialized='view_in_place') }}
{% set least_days_before = 60 %}
{% set least_days_at_ceiling = 10 %}
{% set ceiling_width = 0.05 %}
{% set least_step = 1.1 %}
{% set least_days_above = 3 %}

with days as (
    select
        machines.turbine,
        machines.machine,
        date_trunc('day', blocks.first_at) as day,
        max(blocks.most_power_kw) as top_kw
    from {{ ref('stg_scada_blocks') }} as blocks
    {{ join_machine('blocks.turbine', 'blocks.first_at') }}
    where blocks.most_power_kw > 0
    group by all
),

-- The third highest, so that a stray reading sets no ceiling.
steps as (
    select
        machine,
        day,
        list_min(max(top_kw, {{ least_days_above }}) over earlier) as ceiling_kw
    from days
    window earlier as (partition by machine order by day rows between unbounded preceding and 1 preceding)
    qualify count(*) over earlier >= {{ least_days_before }} and top_kw > {{ least_step }} * ceiling_kw
),

stepped as (
    select
        days.turbine,
        days.machine,
        steps.day as stepped_at,
        steps.ceiling_kw,
        min(days.day) as started_at,
        max(days.top_kw) as top_kw
    from steps
    inner join days on steps.machine = days.machine
    group by days.turbine, days.machine, steps.day, steps.ceiling_kw
    having
        count_if(days.day < steps.day and days.top_kw >= (1 - {{ ceiling_width }}) * steps.ceiling_kw)
        >= {{ least_days_at_ceiling }}
        and count_if(days.day >= steps.day and days.top_kw > {{ least_step }} * steps.ceiling_kw)
        >= {{ least_days_above }}
    qualify row_number() over (partition by days.machine order by steps.day) = 1
)

select
    gaps.kind,
    gaps.turbine,
    gaps.started_at,
    gaps.ended_at,
    gaps.hours,
    printf('SCADA has a gap of %,.1f h in %,d row(s). In the first, %s.', gaps.hours, gaps.readings, gaps.reason)
        as finding,
    gaps.file,
    gaps.line
from {{ ref('stg_scada_gaps') }} as gaps
semi join {{ ref('stg_machines') }} as machines
    on gaps.turbine = machines.turbine and gaps.started_at < machines.ended_at and gaps.ended_at > machines.started_at
union all by name
select
    'ceiling_step' as kind,
    turbine,
    started_at,
    stepped_at as ended_at,
    {{ hours('started_at', 'stepped_at') }} as hours,
    printf(
        'Its power stays at or under %,.0f kW until %s, and then reaches %,.0f kW; '
        || 'it is read as one machine, so its earlier months may show losses that it did not have.',
        ceiling_kw, strftime(stepped_at, '%Y-%m-%d'), top_kw
    ) as finding
from stepped

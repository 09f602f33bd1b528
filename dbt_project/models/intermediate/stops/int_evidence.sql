-- One row per turbine and stretch of time in which no source changes what it says.
-- Every span's two ends cut the turbine's time; each span is then laid over the stretches between its cuts.
-- A stop with no stated end vouches for its own first weeks, since a stopped turbine may well send nothing.
{% set self_covered_days = 30 %}

with logged as (
    select * from {{ ref('int_logged_stops') }}
),

endless as (
    select
        turbine,
        started_at,
        least(ended_at, started_at + to_days({{ self_covered_days }})) as ended_at
    from logged
    where not has_stated_end
),

blind as (
    select
        turbine,
        started_at,
        ended_at
    from {{ ref('stg_events') }}
    where iec_category = 'information_unavailable' and ended_at is not null
    union all
    select
        turbine,
        started_at,
        ended_at
    from {{ ref('int_log_silences') }}
    where is_before_first_entry
),

power_due as (
    select * from {{ ref('int_idle_spans') }}
    where is_sure
),

spans as (
    select
        'month' as kind,
        machines.turbine,
        months.month,
        greatest(months.started_at, machines.started_at) as started_at,
        least(months.ended_at, machines.ended_at) as ended_at
    from {{ ref('int_months') }} as months
    inner join {{ ref('stg_machines') }} as machines
        on months.started_at < machines.ended_at and months.ended_at > machines.started_at
    {% for kind, relation, details in [
        ('log', 'logged', ['iec_category', 'row_id', 'file', 'line', 'has_stated_end']),
        ('alarm', ref('int_named_stops'), ['iec_category', 'row_id']),
        ('timer', ref('int_timed_stops'), ['iec_category']),
        ('reallocation', ref('stg_reallocated_spans'), ['iec_category']),
        ('scada_stop', ref('int_scada_stops'), ['evidence']),
        ('power_due', 'power_due', []),
        ('scada_cover', ref('int_scada_coverage'), []),
        ('log_cover', ref('int_log_coverage'), []),
        ('log_cover', 'endless', []),
        ('log_blind', 'blind', []),
    ] %}
        union all by name
        select
            '{{ kind }}' as kind,
            {% for column in details %}
                {{ column }},
            {% endfor %}
            turbine,
            started_at,
            ended_at
        from {{ relation }}
    {% endfor %}
),

cuts as (
    select distinct
        turbine,
        unnest([started_at, ended_at]) as cut_at
    from spans
),

stretches as (
    select
        turbine,
        cut_at as started_at,
        lead(cut_at) over (partition by turbine order by cut_at) as ended_at
    from cuts
),

laid as (
    select
        stretches.*,
        spans.* exclude (turbine, started_at, ended_at, day_no),  -- noqa: RF02
        spans.started_at as span_started_at,
        categories.priority
    from {{ by_day('stretches') }} as stretches
    inner join {{ by_day('spans') }} as spans on {{ overlaps('stretches', 'spans') }}
    left join {{ ref('iec_categories') }} as categories on spans.iec_category = categories.iec_category
),

stacked as (
    select
        turbine,
        started_at,
        ended_at,
        max(month) as month,
        bool_or(kind = 'scada_cover') as has_scada,
        (bool_or(kind = 'log' and not has_stated_end) and has_scada) or bool_or(kind = 'log_cover') as is_logged,
        bool_or(kind = 'log_blind') as is_log_blind,
        is_logged and bool_or(kind = 'log') as has_logged_stop,
        bool_or(kind = 'log' and priority is null) as has_uncategorised_stop,
        bool_or(kind = 'log' and {{ is_scheduled() }}) as has_scheduled_stop,
        max(evidence) as scada_evidence,
        bool_or(kind = 'power_due' or evidence is not distinct from 'ready_s') as is_seen_stopped,
        max(iec_category) filter (where kind = 'reallocation') as reallocated_to,
        max(priority) filter (where kind = 'log') as log_priority,
        coalesce(max(priority) filter (where kind = 'timer'), max(priority) filter (where kind = 'alarm'))
            as scada_priority,
        arg_min(row_id, (-coalesce(priority, 0), span_started_at, file, line)) filter (where kind = 'log')
            as log_row_id,
        any_value(row_id) filter (where kind = 'alarm') as alarm_row_id
    from laid
    group by turbine, started_at, ended_at
)

select * from stacked
where month is not null

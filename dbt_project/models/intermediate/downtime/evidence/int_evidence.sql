-- One row per turbine and stretch of time in which no source changes what it says.
-- Every span's two ends cut the turbine's time; each span is then laid over the stretches between its cuts.
-- A stop with no stated end vouches for its own first weeks, since a stopped turbine may well send nothing.
{% set self_covered_days = 30 %}

with logged as (
    select
        stops.*,
        categories.priority
    from {{ ref('int_logged_stops') }} as stops
    left join {{ ref('iec_categories') }} as categories on stops.iec_category = categories.iec_category
),

named as (
    {% for kind, model in [('timer', 'int_timed_stops'), ('alarm', 'int_named_stops')] %}
        select
            '{{ kind }}' as kind,
            stops.*,
            categories.priority
        from {{ ref(model) }} as stops
        left join {{ ref('iec_categories') }} as categories on stops.iec_category = categories.iec_category
        {{ 'union all by name' if not loop.last }}
    {% endfor %}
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

due as (
    select * from {{ ref('int_idle_spans') }}
    where is_sure
),

spans as (
    select
        'log' as kind,
        *
    from logged
    union all by name
    select * from named
    union all by name
    select
        'reallocation' as kind,
        turbine,
        started_at,
        ended_at,
        iec_category
    from {{ ref('int_reallocations') }}
    {% for kind, relation in [
        ('log_cover', ref('int_log_coverage')),
        ('log_cover', 'endless'),
        ('log_blind', 'blind'),
        ('scada_cover', ref('int_scada_coverage')),
        ('ready_s', ref('int_ready_stops')),
        ('inferred', ref('int_inferred_stops')),
        ('power_due', 'due'),
    ] %}
        union all by name
        select
            '{{ kind }}' as kind,
            turbine,
            started_at,
            ended_at
        from {{ relation }}
    {% endfor %}
    union all by name
    select
        'month' as kind,
        turbines.turbine,
        months.month,
        greatest(months.started_at, turbines.commissioned_at) as started_at,
        months.ended_at
    from {{ ref('int_months') }} as months
    cross join {{ ref('stg_turbines') }} as turbines
),

cuts as (
    select
        turbine,
        cut_at,
        lead(cut_at) over in_order as next_at,
        row_number() over in_order as cut_no
    from (select distinct
        turbine,
        unnest([started_at, ended_at]) as cut_at
    from spans) as edges
    window in_order as (partition by turbine order by cut_at)
),

laid as (
    select
        spans.*,
        unnest(range(first_cut.cut_no, last_cut.cut_no)) as cut_no
    from spans
    inner join cuts as first_cut on spans.turbine = first_cut.turbine and spans.started_at = first_cut.cut_at
    inner join cuts as last_cut on spans.turbine = last_cut.turbine and spans.ended_at = last_cut.cut_at
),

stacked as (
    select
        turbine,
        cut_no,
        max(month) as month,
        bool_or(kind = 'scada_cover') as has_scada,
        bool_or(kind = 'log' and not has_stated_end) and has_scada or bool_or(kind = 'log_cover') as is_logged,
        bool_or(kind = 'log_blind') as is_log_blind,
        bool_or(kind = 'log') as has_logged_stop,
        bool_or(kind = 'log' and priority is null) as has_uncategorised_stop,
        bool_or(kind = 'log' and {{ is_scheduled() }}) as has_scheduled_stop,
        max(kind) filter (where kind in ('ready_s', 'inferred')) as scada_evidence,
        bool_or(kind in ('ready_s', 'power_due')) as is_seen_stopped,
        max(priority) filter (where kind = 'log') as priority,
        max(iec_category) filter (where kind = 'reallocation') as reallocated_to,
        coalesce(max(priority) filter (where kind = 'timer'), max(priority) filter (where kind = 'alarm'))
            as scada_priority,
        any_value(struct_pack(code, message, file, line)) filter (where kind = 'alarm') as scada_cause,
        arg_min(struct_pack(code, message, file, line), (-coalesce(priority, 0), started_at, file, line))
        filter (where kind = 'log') as cause
    from laid
    group by turbine, cut_no
)

select
    stacked.* exclude (cut_no, has_logged_stop),  -- noqa: RF02
    stacked.is_logged and stacked.has_logged_stop as has_logged_stop,
    cuts.cut_at as started_at,
    cuts.next_at as ended_at
from stacked
inner join cuts on stacked.turbine = cuts.turbine and stacked.cut_no = cuts.cut_no
where stacked.month is not null

-- One row per turbine and stretch of time in which nothing changes, from its first observed second to its last.
-- Every span's two ends cut the turbine's time; each span is then laid over the segments between its cuts.
with logged as (
    select
        stops.*,
        categories.priority
    from {{ ref('int_logged_stops') }} as stops
    left join {{ ref('iec_categories') }} as categories on stops.iec_category = categories.iec_category
),

spans as (
    select
        'log_cover' as kind,
        *
    from {{ ref('int_log_coverage') }}
    union all by name
    select
        'scada_cover' as kind,
        *
    from {{ ref('int_scada_coverage') }}
    union all by name
    select
        'log' as kind,
        *
    from logged
    union all by name
    select
        'ready_s' as kind,
        *
    from {{ ref('int_ready_stops') }}
    union all by name
    select
        'inferred' as kind,
        *
    from {{ ref('int_inferred_stops') }}
    union all by name
    select
        'log_blind' as kind,
        turbine,
        started_at,
        ended_at
    from {{ ref('stg_events') }}
    where iec_category = 'information_unavailable' and ended_at is not null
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
        bool_or(kind = 'log_cover' or has_end is false) as is_logged,
        bool_or(kind = 'log_blind') as is_log_blind,
        bool_or(kind = 'scada_cover') as has_scada,
        bool_or(kind = 'log') as has_logged_stop,
        bool_or(kind = 'log' and priority is null) as has_uncategorised_stop,
        max(kind) filter (where kind in ('ready_s', 'inferred')) as scada_evidence,
        max(priority) as priority,
        first(
            struct_pack(code, message, file, line) order by priority desc nulls last, started_at asc, file asc, line asc
        )
        filter (where kind = 'log') as cause
    from laid
    group by turbine, cut_no
),

judged as (
    select
        stacked.*,
        cuts.cut_at as started_at,
        cuts.next_at as ended_at,
        case
            when stacked.is_logged and stacked.has_logged_stop then 'log'
            when not stacked.is_logged or stacked.is_log_blind then stacked.scada_evidence
        end as evidence,
        stacked.has_scada
        or (stacked.is_logged and (stacked.has_logged_stop or not stacked.is_log_blind)) as is_observed
    from stacked
    inner join cuts on stacked.turbine = cuts.turbine and stacked.cut_no = cuts.cut_no
    where stacked.month is not null
)

select
    turbine,
    started_at,
    ended_at,
    month,
    is_observed,
    evidence,
    if(evidence = 'log', priority, null) as priority,
    evidence <> 'log' or has_uncategorised_stop as lacks_category,
    if(evidence = 'log', cause['code'], null) as code,
    if(evidence = 'log', cause['message'], null) as message,
    if(evidence = 'log', cause['file'], null) as file,
    if(evidence = 'log', cause['line'], null) as line
from judged
qualify
    started_at >= min(if(is_observed, started_at, null)) over (partition by turbine)
    and ended_at <= max(if(is_observed, ended_at, null)) over (partition by turbine)

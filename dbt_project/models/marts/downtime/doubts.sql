-- One row per disagreement between the sources, settled or not, and per figure that is a probable misread.
with unsettled as (
    select
        doubt_id,
        sum(if(is_stopped, {{ hours() }}, 0)) as maybe_up_h,
        sum(if(is_stopped, 0, {{ hours() }})) as maybe_down_h
    from (select distinct * from {{ ref('int_doubtful_time') }}) as pieces
    group by doubt_id
),

found as (
    select
        spans.named_turbine as turbine,
        spans.kind,
        min(spans.started_at) as started_at,
        max(spans.ended_at) as ended_at,
        sum(spans.hours) as hours,
        min(spans.finding) as finding,
        min(spans.cure) as cure,
        spans.file,
        spans.line,
        sum(spans.overruled_h) as overruled_h,
        any_value(unsettled.maybe_up_h) as maybe_up_h,
        any_value(unsettled.maybe_down_h) as maybe_down_h
    from {{ ref('int_doubt_spans') }} as spans
    left join unsettled on spans.doubt_id = unsettled.doubt_id
    group by spans.doubt_id, spans.named_turbine, spans.kind, spans.file, spans.line
    union all by name
    select * from {{ ref('int_work_doubts') }}
    union all by name
    select * from {{ ref('int_misreads') }}
)

select
    found.turbine,
    found.kind,
    found.started_at,
    found.ended_at,
    cast(found.hours as double) as hours,
    found.finding,
    coalesce(found.cure, kinds.cure) as cure,
    found.file,
    found.line,
    cast(coalesce(found.overruled_h, 0) as double) as overruled_h,
    coalesce(found.maybe_up_h, 0) as maybe_up_h,
    coalesce(found.maybe_down_h, 0) as maybe_down_h,
    kinds.is_probable_misread
from found
left join {{ ref('doubt_kinds') }} as kinds on found.kind = kinds.kind

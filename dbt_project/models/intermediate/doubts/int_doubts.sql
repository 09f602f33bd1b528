-- One row per doubt, of any kind. The models beside this one give only the columns that they need. Any other column
-- passes through here, so that a misspelt one breaks this model's contract.
with unsettled as (
    select
        doubt_id,
        sum(if(is_stopped, {{ hours() }}, 0)) as maybe_up_h,
        sum(if(is_stopped, 0, {{ hours() }})) as maybe_down_h
    from (select distinct * from {{ ref('int_doubtful_time') }}) as pieces
    group by doubt_id
)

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
from {{ ref('int_disagreements') }} as spans
left join unsettled on spans.doubt_id = unsettled.doubt_id
group by spans.doubt_id, spans.named_turbine, spans.kind, spans.file, spans.line
{% for model in ['int_work_doubts', 'int_reading_doubts', 'int_meter_doubts', 'int_misreads'] %}
    union all by name
    select * from {{ ref(model) }}
{% endfor %}

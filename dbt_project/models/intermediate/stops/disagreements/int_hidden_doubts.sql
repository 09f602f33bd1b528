-- One row per span in which a log that is known to lack stops may lack more, and SCADA cannot tell.
-- On real data power finds about two thirds of the downtime, so a turbine's longest calms are in doubt for half as many
-- hours as it found. So are short gaps in its SCADA, since a stopped turbine often sends nothing. Other time with no
-- SCADA is in doubt by the share of unlogged stops in the time that has it.
{{ config(materialized='view_in_place') }}
{% set hidden_share = 0.5 %}
{% set short_gap_days = 7 %}

with found as (
    select
        turbine,
        sum({{ hours() }}) as found_h,
        {{ hidden_share }} * sum(if(is_inferred, {{ hours() }}, 0)) as hidden_h
    from {{ ref('int_unlogged_stops') }}
    where is_lasting and not is_frozen and offset_id is null
    group by turbine
),

idle as (
    select marks.* from {{ ref('int_scada_marks') }} as marks
    semi join found on marks.turbine = found.turbine
    where marks.is_idle
),

idle_runs as (
    {{ merge_spans('idle') }}
),

stopped as (
    select * from {{ ref('int_segments') }}
    where evidence is not null
    union all by name
    select * from {{ ref('int_unlogged_stops') }}
),

calms as (
    select
        runs.*,
        coalesce(sum({{ hours('runs.started_at', 'runs.ended_at') }}) over (
            partition by runs.turbine order by runs.ended_at - runs.started_at desc, runs.started_at asc
            rows between unbounded preceding and 1 preceding
        ), 0) as longer_h
    from ({{ apart_from('idle_runs', 'stopped') }}) as runs
),

short_gaps as (
    select
        scada.turbine,
        scada.ended_at as started_at,
        lead(scada.started_at) over in_order as ended_at
    from {{ ref('int_scada_coverage') }} as scada
    semi join found on scada.turbine = found.turbine
    window in_order as (partition by scada.turbine order by scada.started_at)
    qualify lead(scada.started_at) over in_order <= scada.ended_at + to_days({{ short_gap_days }})
),

unlogged as (
    select
        (select sum(found.found_h + found.hidden_h) from found)
        / sum({{ hours('stretches.started_at', 'stretches.ended_at') }}) as share
    from {{ ref('int_evidence') }} as stretches
    where stretches.is_logged and stretches.has_scada
),

spans as (
    select
        calms.turbine,
        calms.started_at,
        least(calms.ended_at, {{ plus_hours('calms.started_at', '(found.hidden_h - calms.longer_h)') }}) as ended_at
    from calms
    inner join found on calms.turbine = found.turbine
    union all
    select * from short_gaps
    union all
    select
        segments.turbine,
        segments.started_at,
        {{ plus_hours(
            'segments.started_at', 'least(unlogged.share, 1) * ' ~ hours('segments.started_at', 'segments.ended_at')
        ) }} as ended_at
    from ({{ apart_from(ref('int_segments'), 'short_gaps') }}) as segments
    inner join unlogged on unlogged.share > 0
    where segments.is_observed and segments.evidence is null and not segments.has_scada
)

select
    'hidden_stops' as kind,
    *,
    'its turbine' as shared_by,
    'The log lacks stops, and SCADA cannot show those in a calm or where it has no readings; that time counts as '
    || 'generating.' as finding,
    started_at as maybe_down_from,
    ended_at as maybe_down_to,
    true as may_hide_in_scada
from spans
where ended_at > started_at

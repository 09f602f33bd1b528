-- One row per span in which the log lacks what SCADA shows, or is silent.
-- Disagreements too brief to settle are one doubt for a turbine and month, where they add up. Those beside a logged
-- stop are its run-down and run-up, and no disagreement.
{{ config(materialized='view_in_place') }}
{% set least_brief_h = 2 %}

with unlogged as (
    select
        if(is_frozen, 'frozen_scada', 'unlogged_stop') as kind,
        turbine,
        started_at,
        ended_at,
        offset_id,
        if(is_counted, {{ hours() }}, 0) as overruled_h,
        'SCADA shows a stop of ' || {{ hours_text('started_at', 'ended_at') }} || ' that the log lacks; ' || case
            when is_frozen then 'its readings are frozen, so the log stands.'
            when not is_counted then 'the log stands.'
            when iec_category is null then 'it counts as a stop.'
            else 'it counts as a stop, in the category of the row ' || {{ row_name() }} || '.'
        end as finding,
        idle_from as maybe_down_from,
        idle_to as maybe_down_to,
        true as may_hide_in_scada,
        file,
        line
    from {{ ref('int_unlogged_stops') }}
    where is_lasting
),

beside_stops as (
    select
        stops.turbine,
        stops.started_at - to_seconds(grid.slot_s) as started_at,
        stops.ended_at + to_seconds(grid.slot_s) as ended_at
    from {{ ref('int_logged_stops') }} as stops
    cross join {{ ref('int_slot_grid') }} as grid
),

brief_stops as (
    select * from {{ ref('int_unlogged_stops') }}
    where not is_lasting
),

lone_stops as (
    select * from ({{ apart_from('brief_stops', 'beside_stops') }}) as apart
    where offset_id is null
    union all
    select * from brief_stops
    where offset_id is not null
),

brief_spans as (
    select
        stops.turbine,
        stops.started_at,
        stops.ended_at,
        stops.offset_id,
        stops.seen_h as hours,
        stops.started_at as maybe_down_from,
        stops.ended_at as maybe_down_to
    from lone_stops as stops
    union all by name
    select
        signs.turbine,
        signs.started_at,
        signs.ended_at,
        stops.offset_id,
        {{ hours('signs.started_at', 'signs.ended_at') }} as hours,
        signs.started_at as maybe_up_from,
        signs.ended_at as maybe_up_to
    from {{ ref('int_stop_signs') }} as signs
    inner join {{ ref('int_settled_stops') }} as stops on signs.row_id = stops.row_id
    where
        signs.sign = 'running'
        and signs.started_at < stops.ended_at
        and (stops.ran_at is null or stops.ending = 'power')
),

brief as (
    select
        'brief_disagreements' as kind,
        *,
        true as may_hide_in_scada,
        cast(date_trunc('month', started_at) as text) as shared_by,
        printf(
            'SCADA and the log disagree %,d times for %,.1f h in all, each too briefly to settle; the log stands.',
            count(*) over same_month, sum(hours) over same_month
        ) as finding
    from brief_spans
    window same_month as (partition by turbine, date_trunc('month', started_at), offset_id)
    qualify offset_id is not null or sum(hours) over same_month >= {{ least_brief_h }}
),

silent as (
    select
        if(is_before_first_entry, 'late_first_entry', 'silent_log') as kind,
        turbine,
        started_at,
        ended_at,
        if(is_before_first_entry, {{ hours() }}, 0) as overruled_h,
        printf('The log is silent for %,.0f days', {{ hours() }} / 24) || if(
            is_before_first_entry,
            ' before its first entry, and then writes daily; that time is not observed.',
            ', with no SCADA; that time counts as generating.'
        ) as finding,
        if(is_unusual and not is_before_first_entry, started_at, null) as maybe_down_from,
        ended_at as maybe_down_to
    from {{ ref('int_log_silences') }}
)

select * from unlogged  -- noqa: AM07
union all by name
select * from brief
union all by name
select * from silent

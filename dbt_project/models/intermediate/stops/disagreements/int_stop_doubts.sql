-- One row per logged stop whose end is missing, not credible, or contradicted by SCADA.
{{ config(materialized='view_in_place') }}
{% set least_moved_h = 1 %}
{% set long_wait_h = 24 %}
{% set least_usual_days = 2 %}
{% set unconfirmed_open_days = 2 %}

with stops as (
    select
        *,
        'The stop ' || {{ row_name() }} as subject,
        case ending
            when 'power' then 'SCADA shows the turbine running'
            when 'restart_row' then 'the log has its next restart'
            else 'the data ends'
        end as what_ends_it,
        'after ' || {{ hours_text('started_at', 'ended_at') }} || ', where ' || what_ends_it as outcome
    from {{ ref('int_settled_stops') }}
),

finished as (
    select * from stops
    where stated_end is not null and ending = 'stated' and not {{ is_scheduled() }}
),

longest as (
    select greatest(max(ended_at - started_at), to_days(1)) as length from stops
    where ending = 'stated'
),

contradicted as (
    select
        'production_in_stop' as kind,
        stops.turbine,
        stops.ran_at as started_at,
        coalesce(stops.resumed_at, stops.claimed_end) as ended_at,
        stops.offset_id,
        if(stops.is_beyond_question, stops.ran_h, {{ hours('ran_at', 'coalesce(resumed_at, claimed_end)') }}) as hours,
        if(stops.is_beyond_question, 0, hours) as overruled_h,
        stops.subject || ' is logged for ' || {{ hours_text('stops.started_at', 'claimed_end') }}
        || printf(', but SCADA shows %,.1f h of production in it; ', stops.ran_h)
        || if(stops.is_beyond_question, 'the log stands.', 'SCADA decides from the first production on.') as finding,
        stops.started_at as maybe_up_from,
        if(stops.resumed_at is null, stops.ended_at, stops.claimed_end) as maybe_up_to,
        stops.ended_at as maybe_down_from,
        stops.claimed_end as maybe_down_to,
        stops.file,
        stops.line
    from stops
    where stops.has_firm_end and stops.ran_at is not null
),

-- It was over by its turbine's next fault on another day, and no longer than the farm's longest stop.
lost as (
    select
        'lost_end' as kind,
        stops.turbine,
        stops.started_at,
        least(stops.claimed_end, later.started_at, stops.started_at + longest.length) as latest_end,
        latest_end as ended_at,
        stops.subject || ' has no credible end, but the log goes on as usual for weeks; it adds no time.' as finding,
        stops.started_at as maybe_down_from,
        latest_end as maybe_down_to,
        stops.file,
        stops.line
    from stops
    cross join longest
    asof left join finished as later
        on stops.turbine = later.turbine and stops.started_at + to_days(1) <= later.started_at
    where stops.ending = 'lost'
),

missing as (
    select
        'missing_end' as kind,
        turbine,
        started_at,
        ended_at,
        subject || ' has no end; it ends ' || outcome || '.' as finding,
        if(ending = 'power' or usual_days > 0, started_at, null) as maybe_up_from,
        ended_at as maybe_up_to,
        file,
        line
    from stops
    where stated_end is null and not has_firm_end and ending in ('power', 'restart_row')
),

-- A log that has restart rows confirms an open stop by their absence.
unconfirmed as (
    select
        'open_stop' as kind,
        turbine,
        started_at,
        ended_at,
        subject || ' has not ended after ' || {{ hours_text('started_at', 'ended_at') }}
        || ', and no other source confirms that; it counts as still open.' as finding,
        started_at as maybe_up_from,
        ended_at as maybe_up_to,
        file,
        line
    from stops
    where
        ending = 'open' and not is_watched and ended_at >= started_at + to_days({{ unconfirmed_open_days }})
        and (stated_end is null or stated_end > ended_at + to_days({{ var('late_end_days') }}))
        and turbine not in (select restarts.turbine from {{ ref('int_restart_rows') }} as restarts)
),

moved as (
    select
        'moved_end' as kind,
        stops.turbine,
        least(stops.stated_end, stops.ended_at) as started_at,
        greatest(stops.stated_end, stops.ended_at) as ended_at,
        abs({{ hours('stops.stated_end', 'stops.ended_at') }}) as overruled_h,
        stops.subject || ' is logged for ' || {{ hours_text('stops.started_at', 'stated_end') }}
        || if(stops.outlasts_export, ', to beyond the end of the export', '')
        || '; it ends ' || stops.outcome || '.' as finding,
        case
            when stops.ending = 'power' then stops.started_at
            when stops.ended_at > stops.stated_end + to_hours({{ long_wait_h }}) then stops.stated_end
        end as maybe_up_from,
        stops.ended_at as maybe_up_to,
        stops.file,
        stops.line
    from stops
    where
        overruled_h >= {{ least_moved_h }} and (
            stops.ending = 'restart_row' or (stops.ending = 'power' and not stops.has_firm_end)
            or (stops.ending = 'open' and stops.ended_at > stops.stated_end)
        )
),

suspect as (
    select
        'suspect_end' as kind,
        turbine,
        started_at,
        ended_at,
        restarted_at <= ended_at - to_hours({{ least_moved_h }}) and ran_h is null as spans_restart,
        subject || ' is logged for ' || {{ hours_text('started_at', 'ended_at') }} || ', though the log '
        || if(spans_restart, 'has a restart in it', 'goes on as usual in it') || '; its end stands.' as finding,
        if(spans_restart, restarted_at, started_at) as maybe_up_from,
        ended_at as maybe_up_to,
        file,
        line
    from stops
    where
        ending = 'stated'
        and ran_at is null
        and not is_watched
        and (spans_restart or usual_days >= {{ least_usual_days }})
)

select * exclude (latest_end, spans_restart) from (
    {% for found in ['contradicted', 'lost', 'missing', 'unconfirmed', 'moved', 'suspect'] %}
        select * from {{ found }}
        {{ 'union all by name' if not loop.last }}
    {% endfor %}
) as doubts

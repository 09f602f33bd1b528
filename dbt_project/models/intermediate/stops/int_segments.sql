-- One row per turbine and stretch of time in which nothing changes, from its first observed second to its last.
-- `evidence` is what shows it stopped: the log; else SCADA, where no log covers it or the log lacks a lasting stop.
-- Stop timers give the category where the log gives none. A stop that the site reallocates to a category that is
-- no stop's loses its evidence here; `int_timeline` applies the other reallocations.
with unlogged as (
    select
        stops.*,
        categories.priority
    from {{ ref('int_unlogged_stops') }} as stops
    left join {{ ref('iec_categories') }} as categories on stops.iec_category = categories.iec_category
    where stops.is_counted
),

judged as (
    select
        stretches.*,
        coalesce(stretches.started_at < unlogged.ended_at, false) as is_unlogged_stop,
        case
            when stretches.has_logged_stop then 'log'
            when is_unlogged_stop or not stretches.is_logged or stretches.is_log_blind then stretches.scada_evidence
        end as evidence,
        case
            when stretches.has_logged_stop then coalesce(stretches.log_priority, stretches.scada_priority)
            when is_unlogged_stop then coalesce(stretches.scada_priority, unlogged.priority)
            when evidence is not null then stretches.scada_priority
        end as priority,
        case
            when stretches.has_logged_stop then stretches.log_row_id
            when is_unlogged_stop then unlogged.row_id
            when evidence is not null then stretches.alarm_row_id
        end as row_id,
        stretches.has_scada or evidence is not null or (stretches.is_logged and not stretches.is_log_blind)
            as is_observed
    from {{ ref('int_evidence') }} as stretches
    asof left join unlogged on stretches.turbine = unlogged.turbine and stretches.started_at >= unlogged.started_at
),

reallocated as (
    select
        * replace (
            if(evidence is null, null, reallocated_to) as reallocated_to,
            if(reallocated_to in ('generating', 'information_unavailable'), null, evidence) as evidence,
            is_observed and (evidence is null or reallocated_to is distinct from 'information_unavailable')
                as is_observed
        )
    from judged
)

select
    turbine,
    started_at,
    ended_at,
    month,
    is_observed,
    evidence,
    reallocated_to,
    is_logged,
    has_scada,
    scada_evidence is not null as has_scada_stop,
    priority,
    has_logged_stop and has_scheduled_stop as has_scheduled_stop,
    if(has_logged_stop, has_uncategorised_stop and scada_priority is null, priority is null) as lacks_category,
    row_id
from reallocated
qualify
    started_at >= min(if(is_observed or reallocated_to is not null, started_at, null)) over (partition by turbine)
    and ended_at <= max(if(is_observed or reallocated_to is not null, ended_at, null)) over (partition by turbine)

-- One row per log entry. A stop's category is null where the log gives none that a stop can have.
-- `is_restart` is null in a log whose restart rows are not named. In a log that does not show downtime no row is a
-- stop, and one that would be `names_stop`. A row `is_on_site` if its code says that someone was there for its time.
-- A row about the whole site becomes one for each turbine.
{% set most_turbines = 10000 %}

with turbines as (
    select
        turbine,
        turbine as named,
        0 as turbine_no
    from {{ ref('stg_turbines') }}
    union all
    select
        turbine,
        '*' as named,
        row_number() over (order by turbine) as turbine_no
    from {{ ref('stg_turbines') }}
),

events as (
    select
        logged.* exclude (is_stop, turbine),  -- noqa: RF02
        turbines.turbine,
        turbines.turbine_no,
        {{ is_stop() }} as is_stop
    from {{ source('raw', 'events') }} as logged
    inner join turbines on logged.turbine = turbines.named
),

visit_codes as (
    select distinct {{ plain_code('code') }} as code from {{ source('raw', 'visit_codes') }}
)

select
    ({{ row_id('events') }}) * {{ most_turbines }} + events.turbine_no as row_id,
    events.turbine,
    events.started_at,
    events.ended_at,
    events.code,
    events.message,
    events.is_stop and files.shows_downtime as is_stop,
    events.is_stop and not files.shows_downtime as names_stop,
    files.state_changes as is_from_states,
    events.is_restart,
    events.is_warning,
    events.is_cleared,
    events.running_loss,
    case
        when not events.is_stop then events.iec_category
        when {{ names_a_stop('events.iec_category') }} then events.iec_category
    end as iec_category,
    visit_codes.code is not null and coalesce(events.ended_at > events.started_at, false) as is_on_site,
    events.turbine_no > 0 as is_site_wide,
    files.file,
    events.line
from events
inner join {{ source('raw', 'events_files') }} as files on events.file_no = files.file_no
left join visit_codes on {{ plain_code('events.code') }} = visit_codes.code

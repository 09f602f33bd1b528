-- One row per logged stop that stands as it is logged, though other evidence speaks against it.
{{ config(materialized='view_in_place') }}
{% set least_late_ends = 3 %}
{% set long_calm_h = 6 %}

with stops as (
    select
        *,
        'The stop ' || {{ row_name() }} as subject
    from {{ ref('int_settled_stops') }}
),

scada_stops as (
    select * from {{ ref('int_scada_stops') }}
),

late_logs as (
    select
        file,
        turbine
    from stops
    where has_firm_end and ran_at > started_at
    group by file, turbine
    having count(*) >= {{ least_late_ends }}
),

-- No production can show that an end is late while there is no wind.
becalmed as (
    select
        'suspect_end' as kind,
        stops.turbine,
        stops.started_at,
        stops.ended_at,
        stops.offset_id,
        stops.subject || ' is logged for ' || {{ hours_text('stops.started_at', 'stops.ended_at') }}
        || ' and ends in a calm, in a log whose ends are often late; its end stands.' as finding,
        stops.started_at as maybe_up_from,
        stops.ended_at as maybe_up_to,
        stops.file,
        stops.line
    from stops
    inner join late_logs on stops.file = late_logs.file and stops.turbine = late_logs.turbine
    asof left join scada_stops on stops.turbine = scada_stops.turbine and stops.ended_at > scada_stops.started_at
    asof inner join {{ ref('int_scada_coverage') }} as scada
        on stops.turbine = scada.turbine and stops.ended_at >= scada.started_at
    where
        stops.ending = 'stated' and stops.ran_at is null
        and greatest(stops.started_at, scada_stops.ended_at) + to_hours({{ long_calm_h }}) <= stops.ended_at
        and stops.ended_at <= scada.ended_at
),

-- A turbine may well be ready while it is stopped on request, but not with a fault.
ready as (
    select
        'ready_in_stop' as kind,
        stops.turbine,
        min(signs.started_at) as started_at,
        max(signs.ended_at) as ended_at,
        stops.offset_id,
        stops.subject || ' makes no power, but SCADA shows the turbine ready; the log stands.' as finding,
        min(signs.started_at) as maybe_up_from,
        max(signs.ended_at) as maybe_up_to,
        stops.file,
        stops.line
    from stops
    inner join {{ ref('int_stop_signs') }} as signs on stops.row_id = signs.row_id
    cross join {{ ref('stg_settings') }} as settings
    where
        signs.sign = 'ready' and stops.ending in ('stated', 'open') and stops.ran_at is null
        and ({{ is_fault('stops.iec_category') }} or stops.iec_category is null)
        and {{ hours('signs.started_at', 'signs.ended_at') }} >= settings.lasting_stop_h
    group by stops.turbine, stops.subject, stops.offset_id, stops.file, stops.line
),

services as (
    select
        'fault_into_service' as kind,
        pieces.turbine,
        pieces.started_at,
        pieces.ended_at,
        fault.subject || ' runs on into ' || {{ row_name('service.message', 'service.code') }} || ' with no restart; '
        || if(settings.log_has_last_word, 'the log''s categories stand.', 'that time is part of the fault''s outage.')
            as finding,
        service.file,
        service.line
    from {{ ref('int_logged_stops') }} as pieces
    inner join stops as service on pieces.service_row_id = service.row_id
    inner join stops as fault on pieces.fault_row_id = fault.row_id
    cross join {{ ref('stg_settings') }} as settings
    where pieces.ended_at > fault.ended_at
)

{% for found in ['becalmed', 'ready', 'services'] %}
    select * from {{ found }}
    {{ 'union all by name' if not loop.last }}
{% endfor %}

-- One row per visit that only an order's times show, and stop that it joins.
-- An order may be opened after its stop and closed long after the work, so its span is only where to look.
--
-- A corrective order joins one stop: one with a visit code before any other, and a fault before the rest. Of those it
-- takes the stop in which it opens, else one that ended just before and has no order of its own, else the next.
-- A scheduled order joins the scheduled stops that it spans, but leaves to a later order those that they share. With
-- none, it takes the stop of no set kind that it overlaps most and, if it is short, those that are long: a service
-- pauses overnight. Any other stop, such as a loss of the grid, takes an order only if it holds most of it.
{{ config(materialized='view_in_place') }}
{% set opened_within_h = 24 %}
{% set short_order_days = 7 %}
{% set long_stop_h = 1 %}

-- An order's span reaches back to the stops that ended just before it opened.
with orders as (
    select
        visits.visit_id,
        visits.turbine,
        visits.from_at as work_from,
        visits.to_at as ended_at,
        min(tasks.started_at) as opened_at,
        min(tasks.started_at) - to_hours({{ opened_within_h }}) as started_at,
        max(tasks.opened_by) as opened_by,
        bool_or(coalesce(tasks.kind in ('annual_service', 'inspection', 'retrofit'), false)) as is_scheduled
    from {{ ref('int_visits') }} as visits
    inner join {{ ref('int_visit_tasks') }} as links on visits.visit_id = links.visit_id
    inner join {{ ref('stg_work_orders') }} as tasks on links.task_id = tasks.task_id
    where visits.evidence = 'work_orders'
    group by visits.visit_id, visits.turbine, visits.from_at, visits.to_at
),

on_site as (
    select * from {{ ref('stg_events') }}
    where is_on_site
),

unvisited as (
    {{ apart_from(ref('int_stops'), 'on_site') }}
),

stops as (
    select
        stops.*,
        list_has_any(stops.categories, ['forced_outage', 'planned_corrective_action']) or stops.categories = []
            as may_be_fault,
        list_contains(stops.categories, 'scheduled_maintenance') and coalesce(stops.began_as, '') <> 'corrective'
            as is_scheduled,
        list_has_all(['requested_shutdown', 'technical_standby'], stops.categories) as has_no_set_kind,
        unvisited.event_id is null as has_visit_code
    from {{ ref('int_stops') }} as stops
    left join unvisited on stops.event_id = unvisited.event_id
),

near as (
    select
        orders.visit_id,
        orders.is_scheduled as is_scheduled_order,
        orders.opened_at,
        orders.ended_at <= orders.work_from + to_days({{ short_order_days }}) as is_short,
        stops.*,
        greatest({{ hours(
            'greatest(orders.work_from, stops.started_at)', 'least(orders.ended_at, stops.ended_at)'
        ) }}, 0) as shared_h,
        shared_h >= {{ hours('orders.work_from', 'orders.ended_at') }} / 2 as holds_most,
        stops.started_at <= orders.opened_by and stops.ended_at > orders.opened_at as opens_in,
        stops.ended_at <= orders.opened_at as ended_before
    from {{ by_day('orders') }} as orders
    inner join {{ by_day('stops') }} as stops
        on
            {{ meet_once('orders', 'stops') }}
            and orders.ended_at > stops.started_at and orders.started_at <= stops.ended_at
),

repair_options as (
    select * from near
    where
        not is_scheduled_order
        and (may_be_fault or holds_most or shared_h > 0 and (has_visit_code or is_scheduled or has_no_set_kind))
    qualify not (ended_before and bool_or(opens_in) over (partition by event_id))
),

repairs as (
    select * from repair_options
    qualify
        row_number() over (
            partition by visit_id
            order by
                has_visit_code desc, may_be_fault and not is_scheduled desc, opens_in desc, ended_before desc,
                if(opens_in, shared_h, 0) desc, abs(epoch(started_at - opened_at)) asc, event_id asc
        ) = 1
),

service_options as (
    select
        near.*,
        case
            when near.is_scheduled then 1
            when near.has_no_set_kind and near.event_id not in (select repairs.event_id from repairs) then 2
            when near.holds_most or near.opens_in and near.has_no_set_kind then 3
        end as fit
    from near
    where near.is_scheduled_order and near.shared_h > 0 and fit is not null
    qualify fit = min(fit) over (partition by near.visit_id)
),

services as (
    select * from service_options
    qualify
        row_number() over (partition by visit_id order by if(fit = 1, 0, shared_h) desc, event_id asc) = 1
        or (fit = 1 or fit = 2 and is_short and shared_h >= {{ long_stop_h }})
        and (is_short or opened_at = max(opened_at) over (partition by event_id))
),

spanned as (
    select
        visit_id,
        count_if(shared_h > 0) as stops_spanned
    from near
    group by visit_id
)

select
    joined.visit_id,
    joined.event_id,
    if(joined.is_scheduled_order, null, spanned.stops_spanned) as stops_spanned,
    case
        when joined.has_visit_code then 'that has a visit code'
        when joined.opens_in then 'in which it opens'
        when joined.ended_before then 'that ended just before it opened'
        else 'that is the first to fit'
    end as reason
from (
    select * from repairs
    union all by name
    select * from services
) as joined
inner join spanned on joined.visit_id = spanned.visit_id

-- One row per log entry whose code says that someone was on site.
{{ config(materialized='view') }}

select events.* from {{ ref('stg_events') }} as events
semi join {{ source('raw', 'visit_codes') }} as codes on ltrim(lower(events.code), '0') = ltrim(lower(codes.code), '0')
where events.ended_at > events.started_at

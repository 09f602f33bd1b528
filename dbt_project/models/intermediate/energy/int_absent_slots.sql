-- One row per turbine and slot in which it was stopped or held back. It then trains nothing, and is nobody's reference.
{{ config(materialized='view_in_place') }}

{% for model in ['int_stopped_seconds', 'int_restrained_slots'] %}
    select
        turbine,
        slot
    from {{ ref(model) }}
    {{ 'union all' if not loop.last }}
{% endfor %}
